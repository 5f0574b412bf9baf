//! `ifcref merge` on three files: what is a conflict, and what stays of the text.

use encoding_rs::WINDOWS_1251;
use ifcref::Side;
use serde_json::json;

use crate::{
    compressed::gzip,
    merge_properties::{changes, errors, merged},
    modeller::PAVILION,
    repository::exported_again,
    support::{Folder, encoded, linking},
    zips::zip,
};

/// Replacements in the pavilion. Replacing nothing adds records, and replacing a record's start with nothing removes it.
type Edit<'e> = &'e [(&'e str, &'e str)];

pub(crate) fn pavilion(edit: Edit) -> String {
    edit.iter().fold(PAVILION.to_owned(), |text, &(old, new)| {
        assert!(text.contains(old), "{old}");
        match (old, new) {
            ("", _) => text.replace("ENDSEC;\nEND", &format!("{new}\nENDSEC;\nEND")),
            (_, "") if old.ends_with('=') => {
                text.split_inclusive('\n').filter(|it| !it.starts_with(old)).collect()
            }
            _ => text.replace(old, new),
        }
    })
}

const NO_PUMP: Edit = &[("#93=", ""), ("#92=", ""), ("#91=", ""), ("#106=", ""), (",#93)", ")")];
const NO_SOUTH_WALL: Edit = &[
    ("#45=", ""),
    ("#44=", ""),
    ("#43=", ""),
    ("#77=", ""),
    ("#76=", ""),
    ("#75=", ""),
    ("#94=", ""),
    ("#95=", ""),
    (",#45,", ","),
];
const BENCH: &str = "#124=IFCBUILDINGELEMENTPROXY('0000000000000000000124',$,'Bench',$,$,$,$,$,$);";

/// Ours, theirs, and how their one conflict begins: name, aspect, detail, and the three values.
const CONFLICTS: &[(Edit, Edit, &str)] = &[
    (
        &[("EI 30", "EI 60")],
        &[("EI 30", "EI 90")],
        "Entrance door|property|Pset_DoorCommon.FireRating|EI 30|EI 60|EI 90",
    ),
    (
        &[("'Heat pump'", "'A'")],
        &[("'Heat pump'", "'B'")],
        "Heat pump|attribute|Name|Heat pump|A|B",
    ),
    (
        &[("(4.5,1.,0.)", "(5.5,1.,0.)")],
        &[("(4.5,1.,0.)", "(4.5,3.,0.)")],
        "Heat pump|placement|placement|(4.5, 1, 0)|(5.5, 1, 0), moved by 1 m|(4.5, 3, 0), moved by 2 m",
    ),
    (&[("#8,0.8)", "#8,0.9)")], &[("0.4,0.9", "0.5,0.9")], "Heat pump|shape|shape"),
    (
        &[("'Larch'", "'Oak'")],
        &[("'Larch'", "'Ash'")],
        "Timber wall 300|material|IfcMaterial 'Oak': Name|Larch|Oak|Ash",
    ),
    (
        &[("$,'B',#1", "$,'C',#1")],
        &[("$,'B',#1", "$,'D',#1")],
        "Fire report|document|Revision|B|C|D",
    ),
    (
        &[("boards',.BOTH.", "boards',.POSITIVE.")],
        &[("boards',.BOTH.", "boards',.NEGATIVE.")],
        "Entrance door|shape|IfcSurfaceStyle 'Larch boards': Side|BOTH|POSITIVE|NEGATIVE",
    ),
    (
        &[("(#69),#115", "(#69),#113")],
        &[("(#69),#115", "(#69),#114")],
        "Green roof|classification|classification|2.3 Roofs (Element codes)|2 Envelope (Element codes)|2.1 External walls (Element codes)",
    ),
    (
        &[("IFCUNITARYEQUIPMENT", "IFCCHILLER"), (".SPLITSYSTEM.", "$")],
        &[("IFCUNITARYEQUIPMENT", "IFCBOILER"), (".SPLITSYSTEM.", "$")],
        "Heat pump|entity|entity|IfcUnitaryEquipment|IfcChiller|IfcBoiler",
    ),
    (NO_PUMP, &[("'Heat pump'", "'B'")], "Heat pump|attribute|Name|Heat pump|removed|B"),
    (
        NO_PUMP,
        &[("(4.5,1.,0.)", "(4.5,3.,0.)")],
        "Heat pump|placement|placement|(4.5, 1, 0)|removed|(4.5, 3, 0), moved by 2 m",
    ),
    (
        NO_PUMP,
        &[("(#69),#110", "(#69,#93),#110")],
        "Heat pump|document|document||removed|Roof care",
    ),
    (
        NO_SOUTH_WALL,
        &[(
            "",
            "#124=IFCOPENINGELEMENT('0000000000000000000124',$,'Hatch',$,$,$,$,$,$);\n#125=IFCRELVOIDSELEMENT('0000000000000000000125',$,$,$,#45,#124);",
        )],
        "South wall|relationship|IfcRelVoidsElement||removed|tied to IfcOpeningElement 'Hatch'",
    ),
    (
        &[("#101=", ""), ("#101,", "")],
        &[("EI 30", "EI 90")],
        "Entrance door|property|Pset_DoorCommon.FireRating|EI 30||EI 90",
    ),
    (
        &[("#110=", ""), ("#111=", "")],
        &[("roof-care", "roof")],
        "Green roof|document|IfcDocumentReference 'Roof care': Location|docs/roof-care.txt|removed|docs/roof.txt",
    ),
    // The id of the removed document is given to another.
    (
        &[
            ("#110=", ""),
            ("#111=", ""),
            ("", "#110=IFCDOCUMENTREFERENCE('x.pdf','X','Other',$,$);"),
        ],
        &[("", "#124=IFCRELASSOCIATESDOCUMENT('0000000000000000000124',$,$,$,(#37),#110);")],
        "Green roof|document|IfcDocumentReference 'Roof care'|docs/roof-care.txt, M-02, Roof care|removed|newly used",
    ),
    (
        &[
            (",#93)", ")"),
            (
                "",
                "#124=IFCRELCONTAINEDINSPATIALSTRUCTURE('0000000000000000000124',$,$,$,(#93),#14);",
            ),
        ],
        &[
            (",#93)", ")"),
            (
                "",
                "#124=IFCRELCONTAINEDINSPATIALSTRUCTURE('0000000000000000000125',$,$,$,(#93),#16);",
            ),
        ],
        "Heat pump|container|container|IfcBuildingStorey 'Ground floor'|IfcSite 'North lawn'|IfcBuilding 'Pavilion'",
    ),
    (
        &[(
            "",
            "#124=IFCPROPERTYSET('0000000000000000000124',$,'Site',$,(#101));\n#125=IFCRELDEFINESBYPROPERTIES('0000000000000000000125',$,$,$,(#93),#124);",
        )],
        &[(
            "",
            "#124=IFCPROPERTYSET('0000000000000000000126',$,'Site',$,(#102));\n#125=IFCRELDEFINESBYPROPERTIES('0000000000000000000127',$,$,$,(#93),#124);",
        )],
        "Heat pump|property|Site||Site.FireRating EI 30|Site.IsExternal true",
    ),
    (&[("", BENCH)], &[("", BENCH), ("'Bench'", "'Seat'")], "Bench|attribute|Name||Bench|Seat"),
    (
        &[("'Design office',$,$,$)", "'A',$,$,$)")],
        &[("'Design office',$,$,$)", "'B',$,$,$)")],
        "Design office|attribute|Name|Design office|A|B",
    ),
    // Each edit is valid alone.
    (
        &[("#102=", ""), (",#102", "")],
        &[("#101=", ""), ("#101,", "")],
        "Entrance door|property|together they break schema/aggregate-size",
    ),
    (
        &[("'M-01','Heat pump manual',$,$", "'M-01',$,$,#107")],
        &[("#107=", ""), ("#108=", ""), ("#109=", "")],
        "Fire report|document|IfcDocumentInformation 'Fire report'",
    ),
];

#[test]
fn each_conflict_is_named_with_its_values_and_leaves_one_side_standing() {
    for &(ours, theirs, wanted) in CONFLICTS {
        let (ours, theirs) = (pavilion(ours), pavilion(theirs));
        for (prefer, winner) in [(None, &ours), (Some(Side::Theirs), &theirs)] {
            let (result, conflicts) = merged([PAVILION, &ours, &theirs], prefer);
            let [it] = &conflicts[..] else { panic!("{wanted}: {conflicts:?}") };
            let [name, base, ours, theirs] = [&it.name, &it.base, &it.ours, &it.theirs]
                .map(|it| it.as_deref().unwrap_or_default());
            let told = [name, it.aspect.as_str(), &it.detail, base, ours, theirs]
                .join("|")
                .replace('"', "'");
            assert!(told.starts_with(wanted) && it.decided == prefer, "{told}");
            assert_eq!((changes(winner, &result), errors(&result)), Default::default(), "{wanted}");
        }
    }
}

const NESTS: &str = "#124=IFCRELNESTS('0000000000000000000124',$,$,$,#14,(#29,#37));";
const HISTORY: &str = "#124=IFCPERSON('1',$,$,$,$,$,$,$);\n#125=IFCPERSONANDORGANIZATION(#124,#1,$);\n\
    #126=IFCAPPLICATION(#1,'1','A','a');\n#127=IFCOWNERHISTORY(#125,#126,$,.MODIFIED.,10,$,$,1);";

/// What all three have, and what ours and theirs do to that. The result is the text with both edits.
const AGREEMENTS: &[(Edit, Edit, Edit)] = &[
    (&[], &[("'Entrance door'", "'Main door'")], &[("_LEFT", "_RIGHT")]),
    (&[], &[("EI 30", "EI 60")], &[("IFCBOOLEAN(.T.)", "IFCBOOLEAN(.F.)")]),
    (
        &[],
        &[("IFCUNITARYEQUIPMENT", "IFCCHILLER"), (".SPLITSYSTEM.", "$")],
        &[("'Heat pump'", "'Chiller'")],
    ),
    (&[], &[("3Wy8DtgdkaQU42c0fLhUCG", "0Wy8DtgdkaQU42c0fLhUCG")], &[("#8,0.8)", "#8,0.9)")]),
    (&[], &[("(#37,#45,#53", "(#45,#53")], &[(",#61),#97", "),#97")]),
    (&[], &[("09:30", "10:30")], &[("DesignTransferView", "ReferenceView")]),
    // The other walls still have the type, so this is no edit of the removed one.
    (&[], NO_SOUTH_WALL, &[("'Larch'", "'Oak'"), ("wall 300", "wall 320")]),
    (&[("", NESTS)], &[("#14,(#29", "#14,(#53,#29")], &[("#37));", "#37,#61));")]),
    (&[("", NESTS)], &[("#14,(#29,#37", "#14,(#37,#29")], &[("124',$,$", "124',$,'Steps'")]),
];

#[test]
fn edits_that_can_both_hold_give_the_text_with_both_in_either_order() {
    for &(start, one, other) in AGREEMENTS {
        let [base, ours, theirs] = [&[][..], one, other].map(|it| pavilion(&[start, it].concat()));
        let both = (pavilion(&[start, one, other].concat()), vec![]);
        assert_eq!(merged([&base, &ours, &theirs], None), both, "{one:?}");
        assert_eq!(merged([&base, &theirs, &ours], None), both, "{one:?}");
    }
}

#[test]
fn a_property_is_decided_alone_although_its_name_begins_like_another() {
    let names: Edit =
        &[("Pset_DoorCommon", "1.2: Door"), ("FireRating", "Fire.Class"), ("IsExternal", "Fire")];
    let version = |edit: Edit| pavilion(&[names, edit].concat());
    let inside = ("IFCBOOLEAN(.T.)", "IFCBOOLEAN(.F.)");
    let (ours, theirs) = (("EI 30", "EI 60"), ("EI 30", "EI 90"));
    let [base, one, other] = [&[][..], &[ours], &[theirs, inside]].map(version);
    let (result, conflicts) = merged([&base, &one, &other], None);
    assert_eq!(Vec::from_iter(conflicts.iter().map(|it| &it.detail)), ["1.2: Door.Fire.Class"]);
    assert_eq!(result, version(&[ours, inside]));
}

#[test]
fn a_list_that_both_extend_at_one_place_is_a_conflict() {
    let [base, ours, theirs] =
        ["#37));", "#37,#53));", "#37,#61));"].map(|it| pavilion(&[("", NESTS), ("#37));", it)]));
    let (result, conflicts) = merged([&base, &ours, &theirs], None);
    assert_eq!((result, conflicts.len()), (ours, 1));
    assert!(
        conflicts[0].theirs.as_ref().unwrap().ends_with("\"North wall\", IfcWall \"West wall\"")
    );
}

#[test]
fn the_later_owner_history_and_our_header_stand_without_conflict() {
    let [base, early, late] = ["10", "20", "40"].map(|time| {
        let date = format!(".,{time},$,$,1)");
        pavilion(&[
            ("", HISTORY),
            ("cwq',$", "cwq',#127"),
            (".,10,$,$,1)", &date),
            ("09:30", &format!("09:{time}")),
        ])
    });
    assert_eq!(merged([&base, &late, &early], None), (late.clone(), vec![]));
    assert_eq!(merged([&base, &early, &late], None), (late.replace("09:40", "09:20"), vec![]));
}

#[test]
fn an_edit_follows_its_element_and_not_an_id_that_went_to_another() {
    let ours = pavilion(&[
        ("(#86,$,$)", "(#124,$,$)"),
        ("", "#124=IFCCARTESIANPOINT((4.5,1.,0.));"),
        ("#62=", ""),
        ("(#62,$,$)", "(#86,$,$)"),
    ]);
    let (result, conflicts) =
        merged([PAVILION, &ours, &pavilion(&[("(4.5,1.,0.)", "(4.5,3.,0.)")])], None);
    assert_eq!(
        (Vec::from_iter(changes(&ours, &result)), conflicts),
        (vec!["3Wy8DtgdkaQU42c0fLhUCG moved by 2 m".to_owned()], vec![])
    );
}

#[test]
fn equal_shapes_that_each_side_leaves_behind_stay_two() {
    let [ours, theirs] = [("#53=", ",#53"), ("#61=", ",#61")]
        .map(|(wall, member)| pavilion(&[(wall, ""), (member, "")]));
    let (result, conflicts) = merged([PAVILION, &ours, &exported_again(&theirs, 1)], None);
    assert_eq!(
        (result.matches("DEFINITIONSHAPE").count(), conflicts),
        (PAVILION.matches("DEFINITIONSHAPE").count(), vec![])
    );
}

fn three(contents: [impl AsRef<[u8]>; 3]) -> Folder {
    let folder = Folder::new();
    ["base.ifc", "ours.ifc", "theirs.ifc"]
        .into_iter()
        .zip(contents)
        .for_each(|(name, it)| folder.write(name, it));
    folder
}

const MERGE: &str = "merge base.ifc ours.ifc theirs.ifc";

#[test]
fn new_records_keep_their_text_and_comments_and_take_our_line_ends() {
    let base = linking("a.pdf");
    let add = |records: &str| base.replace("ENDSEC;\nEND", &format!("{records}\nENDSEC;\nEND"));
    let ours =
        add("#4=IFCMATERIAL('Oak',$,$);\n#9=IFCMATERIALLIST((#4,#5));").replace('\n', "\r\n");
    let theirs =
        add("/* not #4 */\n#4 = IFCMATERIAL('#4',/* #4 */$,$);\n#5=IFCMATERIALLIST(\n(#4));");
    let new = "/* not #4 */\r\n#10 = IFCMATERIAL('#4',/* #4 */$,$);\r\n#11=IFCMATERIALLIST(\r\n(#10));\r\nENDSEC;\r\nEND";
    // Ours refers to a #5 that it lacks, and that must stay so.
    let run = three([&base, &ours, &theirs]).run(MERGE);
    assert_eq!((run.status, run.out), (0, ours.replace("ENDSEC;\r\nEND", new)));
}

#[test]
fn new_records_that_hang_only_on_each_other_are_kept() {
    for circle in [
        "#124=IFCRELASSOCIATESDOCUMENT('0000000000000000000124',$,$,$,(#124),#105);",
        "#124=IFCSTYLEDITEM(#125,(#122),$);\n#125=IFCSTYLEDITEM(#124,(#122),$);",
        "#124=IFCSTYLEDITEM(#125,(#125),$);\n#125=IFCCARTESIANPOINT((7.,7.));",
    ] {
        let (circle, renaming) = (("", circle), ("'Heat pump'", "'A'"));
        let [one, other, both] = [&[circle][..], &[renaming], &[circle, renaming]].map(pavilion);
        for [ours, theirs] in [[&one, &other], [&other, &one]] {
            assert_eq!(three([PAVILION, ours, theirs]).run(MERGE).out, both);
        }
    }
}

#[test]
fn a_reworded_comment_takes_the_place_of_the_old_one_and_a_dropped_one_stays() {
    let with = |first: &str, second: &str| {
        linking("a.pdf")
            .replace("#1=", &format!("{first}#1="))
            .replace("#2=", &format!("{second}#2="))
    };
    let (base, theirs) = (with("/* old */\n", "/* kept */ "), with("/* new */\n", ""));
    assert_eq!(three([&base, &base, &theirs]).run(MERGE).out, base.replace("old", "new"));
}

#[test]
fn text_is_carried_into_our_code_page_and_never_guessed() {
    let (base, in_1251) = (linking("План.pdf"), |text: &str| encoded(text, WINDOWS_1251));
    let [ours, theirs] = [base.replace("Wall", "Стена"), base.replace("Manual", "Схема")];
    let both = ours.replace("Manual", "Схема");
    for flags in ["", "--encoding windows-1251"] {
        let folder = three([&base, &ours, &theirs].map(|it| in_1251(it)));
        assert_eq!(folder.run(&format!("{MERGE} -o ours.ifc {flags}")).status, 0);
        assert_eq!(folder.bytes("ours.ifc"), in_1251(&both));
    }
    let base = linking("a.pdf");
    let folder = three([
        base.clone().into(),
        base.replace("Wall", "Стена").into(),
        in_1251(&base.replace("Manual", "Схема")),
    ]);
    assert!(
        folder
            .run(MERGE)
            .err
            .contains("cannot merge theirs.ifc: the text on line 9 is in a code page")
    );
    folder.write("ifcref.toml", "encoding = 'windows-1251'");
    assert!(folder.run(MERGE).out.contains(r"'\X2\042104450435043C0430\X0\'"));
}

#[test]
fn compressed_models_stay_so_and_no_other_member_is_lost() {
    let [base, ours, theirs] =
        [linking("a.pdf"), linking("b.pdf"), linking("a.pdf").replace("Wall", "Screen")];
    let folder = three([&base, &ours, &theirs].map(|it| gzip(it.as_bytes())));
    folder.run(&format!("{MERGE} -o ours.ifc"));
    let text = std::io::read_to_string(flate2::read::GzDecoder::new(&folder.bytes("ours.ifc")[..]));
    assert_eq!(text.unwrap(), ours.replace("Wall", "Screen"));

    let packed = |model: &str, manual: &str| zip(&[("m.ifc", model), ("a.pdf", manual)]);
    let folder = three([packed(&base, "1"), packed(&ours, "2"), packed(&theirs, "1")]);
    folder.run(&format!("{MERGE} -o out.ifczip"));
    assert_eq!(folder.member("out.ifczip", "a.pdf"), b"2");
    assert_eq!(folder.member("out.ifczip", "m.ifc"), ours.replace("Wall", "Screen").as_bytes());
    folder.write("theirs.ifc", packed(&theirs, "3"));
    assert!(folder.run(MERGE).err.contains("it has changed \"a.pdf\" in its archive"));
}

#[test]
fn what_cannot_be_merged_is_refused_with_its_cause_and_changes_nothing() {
    let ours = pavilion(&[("EI 30", "EI 60")]);
    let refusals = [
        (PAVILION[..5000].to_owned(), "it is damaged"),
        (
            pavilion(&[("('IFC4')", "('IFC4X3_ADD2')")]),
            "its schema is IFC4X3_ADD2, and that of ours is IFC4",
        ),
        (pavilion(&[("('IFC4')", "('IFC4X1')")]), "is not built in"),
        (format!("{PAVILION}SIGNATURE\nTUlJ\nENDSEC;\n"), "it is signed"),
        (
            pavilion(&[("$,.METRE.", ".MILLI.,.METRE.")]),
            "its length unit is millimetre and that of ours is metre",
        ),
        ("version https://git-lfs.github.com/spec/v1\n".to_owned(), "Git LFS pointer"),
    ];
    for (theirs, cause) in refusals {
        let folder = three([PAVILION, &ours, &theirs]);
        let run = folder.run(&format!("{MERGE} -o ours.ifc"));
        assert!(
            run.status == 2 && run.err.contains("theirs.ifc") && run.err.contains(cause),
            "{run:?}"
        );
        assert_eq!(folder.read("ours.ifc"), ours);
    }
    let folder = three([PAVILION; 3]);
    for wrong in [
        "-o base.ifc",
        "-o theirs.ifc",
        "--format json",
        "--prefer mine",
        "--prefer ours --prefer theirs",
    ] {
        assert_eq!(folder.run(&format!("{MERGE} {wrong}")).status, 2, "{wrong}");
    }
}

#[test]
fn a_preference_decides_one_element_and_the_report_says_what_is_left() {
    let [ours, theirs] = [("EI 60", "'A'"), ("EI 90", "'\u{1b}[2J'")]
        .map(|it| pavilion(&[("EI 30", it.0), ("'Heat pump'", it.1)]));
    let folder = three([PAVILION, &ours, &theirs]);
    let arguments = format!("{MERGE} -o out.ifc --prefer theirs:1qeaToa6Wu62evTj0YZcwq");
    let run = folder.run(&arguments);
    insta::assert_snapshot!("conflicts", run.out);
    assert_eq!((run.status, folder.read("out.ifc")), (1, ours.replace("EI 60", "EI 90")));
    let report = folder.run(&format!("{arguments} --prefer ours --format json"));
    assert_eq!(
        (report.status, &report.json()["summary"]),
        (0, &json!({"conflicts": 2, "open": 0}))
    );
    let door = json!({"entity": "IfcDoor", "global_id": "1qeaToa6Wu62evTj0YZcwq", "name": "Entrance door", "aspect": "property",
        "detail": "Pset_DoorCommon.FireRating", "base": "EI 30", "ours": "EI 60", "theirs": "EI 90", "decided": "theirs"});
    assert_eq!(report.json()["conflicts"][0], door);
    assert!(
        folder
            .run(&format!("{MERGE} --prefer ours:nobody"))
            .err
            .contains("nobody, which is in no conflict")
    );
}

#[test]
fn a_preference_may_name_an_element_by_its_new_global_id() {
    let [old, new] = ["1qeaToa6Wu62evTj0YZcwq", "1qeaToa6Wu62evTj0YZcw0"];
    let folder = Folder::with("base.ifc", PAVILION);
    folder.write("ours.ifc", pavilion(&[("EI 30", "EI 60")]));
    folder.write("theirs.ifc", pavilion(&[("EI 30", "EI 90"), (old, new)]));
    let run = folder.run(&format!("merge base.ifc ours.ifc theirs.ifc --prefer theirs:{new}"));
    assert!(
        run.status == 0 && run.out.contains("EI 90") && !run.err.contains("warning"),
        "{run:?}"
    );
}
