//! Writes text as a string literal.

use std::fmt::Write;

/// Quotes and escapes text.
pub fn encode_string(text: &str) -> String {
    if text.bytes().all(|byte| matches!(byte, b' '..=b'~') && byte != b'\'' && byte != b'\\') {
        return ["'", text, "'"].concat();
    }
    let digits = |character: &char| match character {
        ' '..='~' => 0,
        '\u{10000}'.. => 8,
        _ => 4,
    };
    let mut literal = String::from('\'');
    for run in text.chars().collect::<Vec<_>>().chunk_by(|one, next| digits(one) == digits(next)) {
        let width = digits(&run[0]);
        if width > 0 {
            literal += if width == 4 { r"\X2\" } else { r"\X4\" };
        }
        for &character in run {
            match character {
                '\'' | '\\' => literal.extend([character; 2]),
                _ if width == 0 => literal.push(character),
                _ => drop(write!(literal, "{:0width$X}", u32::from(character))),
            }
        }
        if width > 0 {
            literal += r"\X0\";
        }
    }
    literal + "'"
}
