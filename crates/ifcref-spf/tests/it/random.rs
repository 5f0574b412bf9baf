//! Seeded makers of values, files and damage.

use fastrand::Rng;
use ifcref_spf::{Parameter, encode_string};

use crate::HEADER;

/// Text that looks like syntax, to fool whoever guesses where records begin.
const DECOYS: [&str; 16] = [
    ";\n#7=A(1);",
    "');#8=B('",
    "'",
    "\\",
    "\\S\\",
    "\\X2\\",
    "\\X0\\",
    "/*",
    "*/",
    "ENDSEC;",
    "\n<<<<<<< a\n",
    "ü",
    "🏠",
    "\0",
    "a",
    " ",
];

pub(crate) fn text(rng: &mut Rng) -> String {
    (0..rng.usize(..5))
        .map(|_| {
            if rng.u8(..8) == 0 {
                rng.char(..).to_string()
            } else {
                rng.choice(DECOYS).unwrap().to_owned()
            }
        })
        .collect()
}

pub(crate) fn parameter(rng: &mut Rng, last_id: u64, depth: usize) -> Parameter {
    match rng.u8(..if depth < 3 { 12 } else { 9 }) {
        0 => rng.choice([Parameter::Unset, Parameter::Derived]).unwrap(),
        1 => Parameter::Integer(rng.i64(..) >> rng.u8(..64)),
        2 => Parameter::Real(
            Some(f64::from_bits(rng.u64(..))).filter(|real| real.is_finite()).unwrap_or(-0.),
        ),
        3 => Parameter::Real(f64::from(rng.i32(..)) / 1024.),
        4 | 5 => Parameter::String(text(rng)),
        6 => Parameter::Enumeration(rng.choice(["T", "ENDSEC", "A_1"]).unwrap().to_owned()),
        7 => Parameter::Binary(rng.choice(["0", "0FF", "31"]).unwrap().to_owned()),
        8 if last_id == 0 => Parameter::Unset,
        8 => Parameter::Reference(rng.u64(1..=last_id)),
        9 => Parameter::Typed("MEASURE".to_owned(), parameter(rng, last_id, depth + 1).into()),
        _ => Parameter::List(
            (0..rng.usize(..4)).map(|_| parameter(rng, last_id, depth + 1)).collect(),
        ),
    }
}

fn gap(rng: &mut Rng) -> String {
    match rng.u8(..12) {
        0 => format!("/*{} */", text(rng).replace("*/", "* /")),
        1 => rng.choice([" ", "\n", "\r\n", "\t"]).unwrap().to_owned(),
        _ => String::new(),
    }
}

fn value_text(rng: &mut Rng, depth: usize) -> String {
    let value = match rng.u8(..if depth < 2 { 7 } else { 5 }) {
        0 => encode_string(&text(rng)),
        1 => rng
            .choice([r"'a\S\'b'", "'one;\n#9=A(2);\n'", "'Tür'", r"'C:\a'", "'x;#9=A('"])
            .unwrap()
            .to_owned(),
        2 => format!("#{}", rng.u64(1..40)),
        3 | 4 => rng
            .choice(["$", "*", "007", "+1.50", "1E-05", ".t.", "\"0F\"", "-2.E+300"])
            .unwrap()
            .to_owned(),
        5 => format!("Kind({})", value_text(rng, depth + 1)),
        _ => list_text(rng, depth + 1),
    };
    format!("{}{value}{}", gap(rng), gap(rng))
}

fn list_text(rng: &mut Rng, depth: usize) -> String {
    format!(
        "({})",
        (0..rng.usize(..4)).map(|_| value_text(rng, depth)).collect::<Vec<_>>().join(",")
    )
}

/// A file without faults, whose instances are `#1` to `#40`, in every layout that the standard allows.
pub(crate) fn sound_file(rng: &mut Rng) -> String {
    let line_end = rng.choice(["", "\n", "\r\n"]).unwrap();
    let mut file = format!("{HEADER}DATA;{line_end}");
    for id in 1..=40 {
        let keyword = rng.choice(["A", "B"]).unwrap();
        file += &format!(
            "{}#{id}{}={}{keyword}{}{};{line_end}",
            gap(rng),
            gap(rng),
            gap(rng),
            list_text(rng, 0),
            gap(rng)
        );
        if rng.u8(..30) == 0 {
            file += "ENDSEC;DATA('more',('TOY'));";
        }
    }
    file + "ENDSEC;\nEND-ISO-10303-21;\n"
}

pub(crate) fn damaged(rng: &mut Rng, file: String) -> Vec<u8> {
    let mut bytes = file.into_bytes();
    for _ in 0..rng.usize(1..4) {
        let at = rng.usize(..bytes.len());
        match rng.u8(..5) {
            0 => bytes[at] = rng.u8(..),
            1 => bytes[at] = rng.choice(*b"';()#=,/*\\\n").unwrap(),
            2 => drop(bytes.splice(at..at, rng.choice(DECOYS).unwrap().bytes())),
            3 => drop(bytes.drain(at..(bytes.len() - 1).min(at + rng.usize(..20)))),
            _ => bytes.truncate(at + 1),
        }
    }
    bytes
}
