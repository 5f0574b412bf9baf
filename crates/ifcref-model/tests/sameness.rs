//! Digests, and the lookup by GlobalId.

use fastrand::Rng;
use ifcref_model::{Digest, Instance, Model};
use ifcref_spf::Source;

fn source(records: &str) -> Source {
    Source::from_bytes(format!(
        "ISO-10303-21;HEADER;FILE_SCHEMA(('IFC4'));ENDSEC;DATA;\n{records}\nENDSEC;END-ISO-10303-21;"
    ))
}

fn digests(records: &str, ids: impl IntoIterator<Item = u64>) -> Vec<Digest> {
    let source = source(records);
    let model = Model::read(&source);
    ids.into_iter().map(|id| model.instance(id).unwrap().digest()).collect()
}

/// Each row spells one value, and no two rows the same.
const SPELLINGS: [&[&str]; 14] = [
    &["1", "1.", "+01.0", "10.E-1"],
    &["0.", "-0.", "0"],
    &["0.5", "5.E-1"],
    &["'ü'", r"'\X\FC'", r"'\X2\00FC\X0\'", r"'\S\|'"],
    &["'1'", r"'\X2\0031\X0\'"],
    &[".T.", ".t."],
    &["$"],
    &["*"],
    &["((1),2)", "( (1.) /* c */, 2 )"],
    &["((1,2))"],
    &["IFCLABEL('1')", "IfcLabel('1')"],
    &["IFCTEXT('1')"],
    &["OWN('1')", "own('1')"],
    &["OTHER('1')"],
];

#[test]
fn digests_are_equal_exactly_if_the_contents_are() {
    const COUNT: usize = 24;
    let mut equal_pairs = 0;
    for seed in 0..100 {
        let rng = &mut Rng::with_seed(seed);
        // Each instance has an entity, a value and earlier instances, and `contents` writes all of that out.
        let (mut plan, mut contents) = (Vec::new(), Vec::<String>::new());
        for place in 0..COUNT {
            let (entity, row) =
                (rng.choice(["A", "B", "IFCWALL"]).unwrap(), rng.usize(..SPELLINGS.len()));
            let parts = Vec::from_iter((0..rng.usize(..3).min(place)).map(|_| rng.usize(..place)));
            contents.push(format!(
                "{entity}{row}({})",
                String::from_iter(parts.iter().map(|&it| &*contents[it]))
            ));
            plan.push((entity, row, parts));
        }
        let [one, other] = [(); 2].map(|()| {
            let mut ids = Vec::from_iter(1..=COUNT as u64);
            rng.shuffle(&mut ids);
            let mut records =
                Vec::from_iter(plan.iter().zip(&ids).map(|((entity, row, parts), id)| {
                    let parts =
                        Vec::from_iter(parts.iter().map(|&it| format!("#{}", ids[it]))).join(",");
                    format!(
                        "#{id}={entity}({},SET(({parts})));",
                        rng.choice(SPELLINGS[*row]).unwrap()
                    )
                }));
            rng.shuffle(&mut records);
            digests(&records.concat(), ids)
        });
        for (left, right) in (0..COUNT * COUNT).map(|pair| (pair / COUNT, pair % COUNT)) {
            let is_same = contents[left] == contents[right];
            assert_eq!(one[left].equals(other[right]), Some(is_same), "seed {seed}");
            equal_pairs += usize::from(is_same && left != right);
        }
    }
    assert!(equal_pairs > 20, "{equal_pairs}");
}

#[test]
fn a_deep_chain_of_shared_parts_is_hashed_to_its_end() {
    let chain = |end: u8| {
        let links = (2..=30_000).map(|id| format!("#{id}=A(#{0},#{0});", id - 1));
        digests(&format!("#1=A({end});{}", String::from_iter(links)), [30_000])[0]
    };
    let first = chain(1);
    assert_eq!([first.equals(chain(1)), first.equals(chain(2))], [Some(true), Some(false)]);
}

#[test]
fn cycles_and_damage_leave_open_what_depends_on_them() {
    let cycle = "#1=A(1,#2);#2=A(2,#3);#3=A(3,#1);";
    let (forward, backward) = (digests(cycle, [1, 2, 3]), digests(cycle, [3, 2, 1]));
    assert!(forward.iter().all(|digest| digest.is_circular()));
    assert_eq!(
        [0, 1, 2].map(|at| forward[0].equals(backward[at])),
        [Some(false), Some(false), None]
    );

    let all = digests("#1=A(#9);#2=A(#9);#3=B(#1);#4=B(#1);#5=B(#2);", [3, 4, 5]);
    assert_eq!([all[0].equals(all[1]), all[0].equals(all[2])], [Some(true), None]);
}

#[test]
fn a_global_id_finds_every_instance_that_has_it() {
    let rng = &mut Rng::with_seed(1);
    let numbers = Vec::from_iter((0..300).map(|_| rng.usize(..200)));
    let wall = |(id, number): (usize, &usize)| {
        let zero = rng.choice(["0", r"\X\30"]).unwrap();
        format!("#{id}=IFCWALL('{zero}{number:021}',$,$,$,$,$,$,$,$);")
    };
    let walls = String::from_iter(numbers.iter().enumerate().map(wall));
    let source = source(&format!("{walls}#999=IFCMATERIAL('{:022}',$,$);", 7));
    let model = Model::read(&source);
    for number in 0..200 {
        let found =
            Vec::from_iter(model.with_global_id(&format!("{number:022}")).map(Instance::id));
        assert_eq!(found, Vec::from_iter((0..300).filter(|&id| numbers[id as usize] == number)));
    }
}
