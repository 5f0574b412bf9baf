//! The bytes are edits to three copies of a model. Whatever they do, a merge is sound and adds no dangling reference.
#![no_main]

use ifcref_change::{Preferences, Side, merge};
use ifcref_model::Model;
use ifcref_spf::Source;

const PAVILION: &str = include_str!("../../testdata/pavilion/pavilion.ifc");

/// Each line, cut after each comma, bracket and equals sign.
type Lines = Vec<Vec<String>>;

fn edit(lines: &mut Lines, [kind, line, piece, other]: [usize; 4]) {
    let (at, from) = (line % lines.len(), lines[other % lines.len()].clone());
    let place = piece % lines[at].len();
    let old = lines[at][place].clone();
    let (value, end) = old.split_at(old.len() - 1);
    match kind % 10 {
        0 if lines.len() > 1 => drop(lines.remove(at)),
        1 => lines.push([vec![format!("#{}=", 124 + piece % 8)], from[1..].to_vec()].concat()),
        2 => lines[at].splice(1.., from[1..].to_vec()).for_each(drop),
        3 => lines[at][place] = format!("#{}{end}", other % 132),
        4 => lines[at].insert(place, format!("#{},", other % 132)),
        5 if lines[at].len() > 1 => drop(lines[at].remove(place)),
        6 => lines[at][place] = from.get(place).unwrap_or(&old).clone(),
        7 if value.starts_with('\'') => lines[at][place] = format!("'{other:022}'{end}"),
        8 => lines[at][place] = format!("{}{end}", ["$", "1.", "2.", "()"][other % 4]),
        _ => {
            let ids = [piece, other].map(|id| format!("#{}", id % 132));
            for text in lines.iter_mut().flatten() {
                let (value, end) = text.split_at(text.len() - 1);
                if let Some(found) = ids.iter().position(|id| id == value) {
                    *text = format!("{}{end}", ids[1 - found]);
                }
            }
        }
    }
}

fn dangling(model: &Model) -> usize {
    let ids = model.instances().flat_map(|it| it.record().values().references());
    ids.filter(|id| model.instance(id.0).is_none()).count()
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((&choice, steps)) = bytes.split_first() else { return };
    let records = PAVILION.lines().filter(|line| line.starts_with('#'));
    let cut = |line: &str| line.split_inclusive([',', '(', ')', '=']).map(Into::into).collect();
    let start = Lines::from_iter(records.map(cut));
    let mut versions = [(); 3].map(|()| start.clone());
    for step in steps.as_chunks::<5>().0.iter().take(32) {
        let targets = [&[1][..], &[2], &[1], &[2], &[1, 2], &[0, 1, 2]][usize::from(step[0]) % 6];
        let numbers = [step[1], step[2], step[3], step[4]].map(usize::from);
        targets.iter().for_each(|&it| edit(&mut versions[it], numbers));
    }
    let head = PAVILION.split_inclusive("DATA;\n").next().unwrap();
    let texts = versions.map(|lines| {
        let records = String::from_iter(lines.iter().map(|line| line.concat() + "\n"));
        format!("{head}{records}ENDSEC;\nEND-ISO-10303-21;\n")
    });
    let sources = texts.each_ref().map(|it| Source::from_bytes(&**it));
    let [base, ours, theirs] = sources.each_ref().map(Model::read);
    let mut preferences = Preferences::default();
    preferences.others = [None, Some(Side::Theirs)][usize::from(choice & 1)];
    let base = Some(&base).filter(|_| choice < 224);
    let Ok(merged) = merge(base, &ours, &theirs, &preferences) else { return };

    let source = Source::from_bytes(Vec::from_iter(merged.rewrite.pieces()).concat());
    let result = Model::read(&source);
    assert!(result.document().is_sound());
    assert!(dangling(&result) <= dangling(&ours) + dangling(&theirs));
    if base.is_some() && texts[0] == texts[2] {
        assert!(merged.conflicts.is_empty() && merged.rewrite.is_empty());
    }
});
