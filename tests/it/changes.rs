//! `ifcref diff` on two files, and what it takes for a change.

use fastrand::Rng;
use ifcref::{ChangeKind, Diff, Model, Source};

use crate::support::{Folder, model, model_in};

const PAVILION: &str = include_str!("../../testdata/pavilion/pavilion.ifc");

/// Each replaces one text of the pavilion, and then has these words in its one change.
const EDITS: [(&str, &str, &str); 23] = [
    ("'larch','L", "'oak','L", "IfcLibraryReference \"Lärche\": identification larch → oak"),
    ("larch.mtl", "oak.mtl", "location textures/larch.mtl → textures/oak.mtl"),
    (
        "#95=",
        "#201=IFCRELCONNECTSELEMENTS('0000000000000000000201',$,$,$,$,#37,#29);\n#95=",
        "now connected to IfcWall \"North wall\"",
    ),
    ("EI 30", "EI 60", "IfcDoor \"Entrance door\": Pset_DoorCommon.FireRating EI 30 → EI 60"),
    ("IFCLABEL('EI 30')", "IFCTEXT('EI 30')", "NominalValue IfcLabel → IfcText"),
    ("(#101,#102)", "(#101)", "Pset_DoorCommon.IsExternal removed, was true"),
    ("'Heat pump'", "'Air pump'", "Name \"Heat pump\" → \"Air pump\""),
    ("(4.5,1.,0.)", "(4.65,1.,0.)", "\"Heat pump\": moved by 150 mm"),
    ("#8,0.8)", "#8,0.9)", "Body shape: IfcExtrudedAreaSolid.Depth 0.8 → 0.9"),
    (
        "'Larch'",
        "'Oak'",
        "IfcWallType \"Timber wall 300\": material Larch → Oak; reaches 4 elements",
    ),
    ("(#37,#45,#53,#61),#97", "(#37,#45,#53),#97", "\"West wall\": type removed"),
    (
        "#85,#93),#18",
        "#85),#18",
        "\"Heat pump\": container removed, was IfcBuildingStorey \"Ground floor\"",
    ),
    ("$,'B',#1", "$,'C',#1", "\"Entrance door\": Fire report: revision B → C"),
    (
        "'2.3','Roofs'",
        "'2.4','Green'",
        "classification 2.3 Roofs (Element codes) → 2.4 Green (Element codes)",
    ),
    (
        "office','2026'",
        "office','2027'",
        "IfcClassification \"Element codes\": edition 2026 → 2027",
    ),
    ("'4.2'", "'4.3'", "version 4.2 → 4.3"),
    ("3Wy8DtgdkaQU42c0fLhUCG", "0Wy8DtgdkaQU42c0fLhUCG", "GlobalId 3Wy8DtgdkaQU42c0fLhUCG → 0Wy8"),
    ("IFCUNITARYEQUIPMENT", "IFCCHILLER", "entity IfcUnitaryEquipment → IfcChiller"),
    ("$,#45,#77)", "$,#53,#77)", "opening in IfcWall \"South wall\" → IfcWall \"East wall\""),
    ("$,.METRE.", ".MILLI.,.METRE.", "IfcUnitAssignment: length unit metre → millimetre"),
    ("'Larch boards',.BOTH.", "'Larch boards',.POSITIVE.", "Side BOTH → POSITIVE"),
    ("(#69),#110", "(#69),#105", "\"Green roof\": document Roof care → Heat pump manual"),
    (
        "#123=",
        "#200=IFCDOCUMENTREFERENCE('a.pdf',$,'Loose',$,$);\n#123=",
        "IfcDocumentReference \"Loose\": added",
    ),
];

fn diff(old: &str, new: &str) -> Diff {
    let (old, new) = (Source::from_bytes(old), Source::from_bytes(new));
    ifcref::diff(&Model::read(&old), &Model::read(&new)).unwrap()
}

fn lines(old: &str, new: &str) -> Vec<String> {
    diff(old, new)
        .changes
        .iter()
        .map(|it| format!("{it}: {}", ifcref_change::clauses(it, usize::MAX).join("; ")))
        .collect()
}

/// The same model with other ids, its records and sets in another order, and other spellings and rounding.
fn exported_again(text: &str, random: &mut Rng) -> String {
    let (head, data) = text.split_once("DATA;\n").unwrap();
    let mut ids = Vec::from_iter(1..300);
    random.shuffle(&mut ids);
    let mut records =
        Vec::from_iter(data.lines().filter(|line| line.starts_with('#')).map(|line| {
            let mut line = line.to_owned();
            let quote = line
                .find('\'')
                .filter(|_| line.contains("=IFCREL") || line.contains("=IFCPROPERTYSET"));
            quote.inspect(|at| {
                line.replace_range(at + 5..at + 9, &format!("{:04}", random.usize(..9999)))
            });
            if let Some(start) = line.rfind(",(#").filter(|_| quote.is_some()) {
                let list = start + 2..start + line[start..].find(')').unwrap();
                let mut members = Vec::from_iter(line[list.clone()].split(','));
                random.shuffle(&mut members);
                let members = members.join(",");
                line.replace_range(list, &members);
            }
            if line.contains("=IFCCARTESIANPOINT") && random.bool() {
                line = line.replace(".,", ".0000000001,").replace(".)", ".E0)");
            }
            let mut parts = line.split('#');
            let renumbered = |part: &str| {
                let digits = part.find(|it: char| !it.is_ascii_digit()).unwrap();
                format!("#{}{}", ids[part[..digits].parse::<usize>().unwrap()], &part[digits..])
            };
            parts.next();
            String::from_iter(parts.map(renumbered)).replace("'Green roof'", r"'\X\47reen roof'")
        }));
    random.shuffle(&mut records);
    format!("{head}DATA;\n{}\nENDSEC;\nEND-ISO-10303-21;\n", records.join("\n"))
}

#[test]
fn one_edit_is_one_change_in_a_modellers_words() {
    for (seed, (old, new, words)) in (0..).zip(EDITS) {
        assert!(PAVILION.contains(old), "{old}");
        let found = lines(
            PAVILION,
            &exported_again(&PAVILION.replace(old, new), &mut Rng::with_seed(seed)),
        );
        // A library and the reference into it both have its version.
        let expected = if old == "'4.2'" { 2 } else { 1 };
        assert!(found.len() == expected && found[0].contains(words), "{old}: {found:#?}");
    }
}

#[test]
fn a_renumbered_and_shuffled_model_has_no_change() {
    for seed in 0..50 {
        assert_eq!(
            lines(PAVILION, &exported_again(PAVILION, &mut Rng::with_seed(seed))),
            [""; 0],
            "seed {seed}"
        );
    }
}

#[test]
fn swapping_the_sides_swaps_the_result() {
    let facts = |diff: Diff, is_swapped: bool| {
        let mut all = Vec::from_iter(diff.changes.into_iter().map(|it| {
            let kind = match it.kind {
                ChangeKind::Added if is_swapped => ChangeKind::Removed,
                ChangeKind::Removed if is_swapped => ChangeKind::Added,
                kind => kind,
            };
            let values = it.details.into_iter().map(|it| {
                if is_swapped { (it.aspect, it.new, it.old) } else { (it.aspect, it.old, it.new) }
            });
            let global_id = it.old_global_id.filter(|_| is_swapped).or(it.global_id);
            (kind, global_id, std::collections::BTreeSet::from_iter(values))
        }));
        all.sort();
        all
    };
    for seed in 0..50 {
        let random = &mut Rng::with_seed(seed);
        let edits = Vec::from_iter(EDITS.iter().filter(|_| random.usize(..4) == 0));
        let edited = exported_again(
            &edits.iter().fold(PAVILION.to_owned(), |text, it| text.replace(it.0, it.1)),
            random,
        );
        assert_eq!(
            facts(diff(PAVILION, &edited), false),
            facts(diff(&edited, PAVILION), true),
            "seed {seed}"
        );
    }
}

/// A storey at a height, with two walls that are placed on it or, as some programs do, in the world.
fn storey(height: f64, is_relative: bool) -> String {
    let (base, own) = if is_relative { ("#2", 0.) } else { ("$", height) };
    model(&format!(
        "#1=IFCBUILDINGSTOREY('s',$,'First',$,$,#2,$,$,$,$);#2=IFCLOCALPLACEMENT($,#3);#3=IFCAXIS2PLACEMENT3D(#4,$,$);
        #4=IFCCARTESIANPOINT((0.,0.,{height:?}));#5=IFCLOCALPLACEMENT({base},#6);#6=IFCAXIS2PLACEMENT3D(#7,$,$);
        #7=IFCCARTESIANPOINT((1.,0.,{own:?}));#8=IFCWALL('a',$,$,$,$,#5,$,$,$);#9=IFCWALL('b',$,$,$,$,#5,$,$,$);
        #10=IFCRELCONTAINEDINSPATIALSTRUCTURE('r',$,$,$,(#8,#9),#1);"
    ))
}

#[test]
fn the_move_of_a_storey_is_told_once() {
    for is_relative in [true, false] {
        let found = lines(&storey(3., true), &storey(4.5, is_relative));
        assert_eq!(found, ["IfcBuildingStorey \"First\": moved by 1.5 m; reaches 2 elements"]);
    }
    assert_eq!(lines(&storey(3., true), &storey(3., false)), [""; 0]);
}

#[test]
fn a_types_material_is_told_once_for_its_own_occurrences_only() {
    let ties = "#200=IFCRELASSOCIATESMATERIAL('r',$,$,$,(#37,#85),#99);\n#123=";
    let old = PAVILION.replace("#123=", ties);
    let changes = diff(&old, &old.replace("'Larch'", "'Oak'")).changes;
    assert_eq!(Vec::from_iter(changes.iter().map(|it| &*it.entity)), ["IfcDoor", "IfcWallType"]);
}

#[test]
fn rounding_is_no_change_but_a_tiny_value_can_be() {
    let with = |value: &str| PAVILION.replace("IFCLABEL('EI 30')", &format!("IFCREAL({value})"));
    for (old, new, changes) in [
        ("12.", "12.0000004", 0),
        ("0.25", "0.255", 1),
        ("1.E-12", "2.E-12", 1),
        ("0.", "1.E-16", 0),
    ] {
        assert_eq!(lines(&with(old), &with(new)).len(), changes, "{old} and {new}");
    }
}

#[test]
fn lost_global_ids_are_matched_only_where_that_is_certain_and_repeated_ones_lose_no_object() {
    let walls = |all: &[(&str, &str, &str)]| {
        let wall = |((id, name, tag), number): (&(_, _, _), usize)| {
            format!("#{number}=IFCWALL('{id}',$,'{name}',$,$,$,$,'{tag}',$);")
        };
        model(&String::from_iter(all.iter().zip(1..).map(wall)))
    };
    let old = walls(&[
        ("a", "A", "1"),
        ("b", "Twin", ""),
        ("c", "Twin", ""),
        ("r", "R1", ""),
        ("r", "R2", ""),
        ("r", "R3", ""),
    ]);
    let new = walls(&[("r", "R3", ""), ("r", "R1", ""), ("x", "B", "1"), ("y", "Twin", "")]);
    let found = lines(&old, &new).join("\n").replace("IfcWall ", "");
    let expected = "\"B\": GlobalId a → x; Name A → B\n\"R2\": removed\n\"Twin\": removed\n\"Twin\": removed\n\"Twin\": added";
    assert_eq!(found, expected);
}

#[test]
fn cycles_and_deep_chains_are_compared_to_their_end() {
    const DEPTH: usize = 30_000;
    let chain = |end: &str| {
        let links = String::from_iter(
            (10..DEPTH).map(|id| format!("#{id}=IFCBOOLEANRESULT(.UNION.,#{0},#{0});", id + 1)),
        );
        model(&format!(
            "#1=IFCWALL('a',$,$,$,$,$,#2,$,$);#2=IFCPRODUCTDEFINITIONSHAPE($,$,(#3));#3=IFCSHAPEREPRESENTATION($,$,$,(#10));
            {links}#{DEPTH}=IFCBOOLEANRESULT(.{end}.,#10,#3);"
        ))
    };
    assert_eq!(lines(&chain("UNION"), &chain("UNION")), [""; 0]);
    assert_eq!(
        lines(&chain("UNION"), &chain("DIFFERENCE")),
        ["IfcWall: Shape: IfcBooleanResult.Operator UNION → DIFFERENCE"]
    );
}

#[test]
fn two_releases_are_compared_by_the_names_of_their_attributes() {
    let old = model_in("IFC2X3", "#1=IFCDOOR('a',$,'Door',$,$,$,$,$,2.,1.);");
    let found = diff(&old, &model("#1=IFCDOOR('a',$,'Door',$,$,$,$,$,2.1,1.,.DOOR.,$,$);"));
    assert_eq!(ifcref_change::clauses(&found.changes[0], 9), ["OverallHeight 2 → 2.1"]);
    assert!(found.notices[0].contains("IFC2X3"));
}

#[test]
fn damage_and_other_schemas_are_trouble() {
    let folder = Folder::with("old.ifc", PAVILION);
    let damaged = [
        PAVILION[..PAVILION.len() / 2].to_owned(),
        PAVILION.replace("#123=", "#122="),
        PAVILION.replace("#123=", "<<<<<<< ours\n#123="),
        PAVILION.replace("'Larch',", "'Larch',,"),
        include_str!("../../testdata/bracket.stp").to_owned(),
        String::new(),
    ];
    for text in damaged {
        folder.write("new.ifc", text);
        let run = folder.run("diff old.ifc new.ifc --format json");
        assert!(run.status == 2 && run.err.contains("cannot compare new.ifc"), "{run:?}");
        assert_eq!(run.json()["summary"]["removed"], 0);
    }
    folder.write(
        "new.ifc",
        PAVILION.replace("(#82,(#122)", "(#999,(#122)").replace(".ROOF.", ".HAT."),
    );
    assert_eq!(folder.run("diff old.ifc new.ifc").status, 1);
}

#[test]
fn each_format_keeps_text_as_text() {
    let folder = Folder::with("old.ifc", PAVILION);
    let name = r"=1|`@a` <b>\X\1B";
    folder.write(
        "new.ifc",
        PAVILION.replace("'Heat pump'", &format!("'{name}'")).replace("EI 30", "EI 60"),
    );
    let run = |arguments: &str| folder.run(&format!("diff old.ifc new.ifc {arguments}"));
    insta::assert_snapshot!(
        ["human", "markdown", "csv", "json"]
            .map(|it| run(&format!("--format {it}")).out)
            .join("\n")
            .replace('\r', "")
    );
    assert!(!run("--format html").out.contains("<b>"));
    assert_eq!(run("-o a.bcf").status, 1);
    assert!(folder.members("a.bcf").iter().any(|it| it.ends_with("viewpoint.bcfv")));
    assert_eq!(
        [
            run("--only shape").status,
            run("--ignore property,attribute").status,
            run("--only property").status
        ],
        [0, 0, 1]
    );
}

#[test]
fn long_lists_are_cut_for_a_terminal_and_a_comment() {
    let walls = String::from_iter(
        (1..=3000).map(|id| format!("#{id}=IFCWALL('{id:022}',$,'Wall {id}',$,$,$,$,$,$);")),
    );
    let folder = Folder::with("old.ifc", model(""));
    folder.write("new.ifc", model(&walls));
    let run = |arguments: &str| folder.run(&format!("diff old.ifc new.ifc {arguments}")).out;
    assert!(run("").contains("… 2995 more IfcWall") && run("--all").lines().count() > 3000);
    let comment = run("--format markdown");
    assert!(comment.len() < 65_536 && comment.contains("more changes did not fit here"));
}
