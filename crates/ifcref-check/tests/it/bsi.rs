//! Each of buildingSMART's rules is broken and kept, in every release that has it.
//!
//! A line in `cases/bsi/` is a rule's label and, if not all, the releases; then a colon and a
//! [sketch](crate::sketch). Of the choices in `<a|b|c>` the first breaks the rule once, and the others keep it.
//! `old :: new` instead of a sketch changes the text of an empty file. A line `NAME = text` defines an
//! abbreviation, in which `%1` and so on stand for the arguments in `NAME[…;…]`.

use std::collections::BTreeSet;

use ifcref_check::catalogue;
use ifcref_schema::Release::{self, Ifc4, Ifc4x3};

use crate::sketch::{Found, file, records, selected_in, variants};

macro_rules! topics {
    ($($topic:ident),*) => {
        const TABLES: &[&str] = &[$(include_str!(concat!("cases/bsi/", stringify!($topic), ".txt"))),*];
        $(#[test]
        fn $topic() {
            run(stringify!($topic), include_str!(concat!("cases/bsi/", stringify!($topic), ".txt")));
        })*
    };
}

/// What a sketch may have without being malformed.
const TOLERATED: [&str; 3] = ["schema/inverse-count", "schema/global-id", "syntax/loose-escape"];

topics!(alignments, files, geometry, objects, representations, sets);

/// Each case's code, the words after it, and its sketch with the abbreviations written out.
fn cases(table: &str) -> impl Iterator<Item = (String, &str, String)> {
    let lines = || table.lines().filter(|line| !line.is_empty() && !line.starts_with("//"));
    let abbreviations: Vec<_> = lines().filter_map(|line| line.split_once(" = ")).collect();
    lines().filter(|line| !line.contains(" = ")).map(move |line| {
        let (head, mut sketch) =
            line.split_once(": ").map(|(head, sketch)| (head, sketch.to_owned())).unwrap();
        // The last bracket that opens has no other within it.
        while let Some(open) = sketch.rfind('[').filter(|_| !sketch.contains("::")) {
            let close = open + sketch[open..].find(']').unwrap();
            let &(name, text) =
                abbreviations.iter().find(|(name, _)| sketch[..open].ends_with(name)).expect(line);
            let arguments = sketch[open + 1..close].split(';').zip(1..);
            let text = arguments.fold(text.to_owned(), |text, (argument, number)| {
                text.replace(&format!("%{number}"), argument.trim())
            });
            sketch.replace_range(open - name.len()..=close, &text);
        }
        let (label, releases) = head.split_once(' ').unwrap_or((head, ""));
        (format!("bsi/{label}"), releases, sketch)
    })
}

#[test]
fn every_rule_has_a_case() {
    let covered: BTreeSet<_> =
        TABLES.iter().flat_map(|table| cases(table)).map(|(code, ..)| code).collect();
    let rules: Vec<_> = catalogue().into_iter().filter(|it| it.code.is_bsi()).collect();
    assert_eq!(covered, rules.iter().map(|it| it.code.to_string()).collect());
    assert_eq!(rules.iter().filter(|it| it.background.unwrap().version.is_some()).count(), 69);
}

/// Also compares the wording of each finding with the snapshot of the `topic`.
fn run(topic: &str, table: &str) {
    let (catalogue, mut faults, mut wordings) = (catalogue(), Vec::new(), BTreeSet::new());
    for (code, named, sketch) in cases(table) {
        let rule =
            catalogue.iter().find(|it| it.code.to_string() == code).unwrap().background.unwrap();
        let releases = Vec::from_iter(
            rule.releases
                .iter()
                .filter(|it| named.is_empty() || named.split(' ').any(|name| name == it.name())),
        );
        assert!(!releases.is_empty(), "{code} {named}");
        for (&release, (choice, sketch)) in releases.into_iter().flat_map(|it| {
            variants(&sketch).into_iter().enumerate().map(move |variant| (it, variant))
        }) {
            let text = match sketch.split_once(" :: ") {
                Some((old, new)) => file(release, "").replacen(old, new, 1),
                None => file(release, &records(release, &sketch)),
            };
            let found = selected_in(&text, &[&code]);
            let own = Vec::from_iter(found.iter().filter(|it| it.code == code));
            // A malformed sketch could keep a rule by being skipped.
            let checked = selected_in(&text, &[&code, "syntax", "schema", "limit"]);
            let malformed =
                checked.iter().find(|it| it.code != code && !TOLERATED.contains(&&*it.code));
            wordings.extend(own.iter().map(|it| {
                format!("{code}: {}\n  at: {}\n  help: {}\n", it.message, it.at, it.help)
            }));
            if let Some(found) = malformed {
                faults.push(format!("{code} {release} {sketch}: {}", found.message));
            } else if own.len() != usize::from(choice == 0) {
                faults.push(format!("{code} {release} {sketch}: broken {} times", own.len()));
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    insta::assert_snapshot!(topic, String::from_iter(wordings));
}

fn found(release: Release, sketch: &str, codes: &[&str]) -> Vec<Found> {
    selected_in(&file(release, &records(release, sketch)), codes)
}

#[test]
fn a_fault_that_has_another_code_is_listed_once() {
    for (sketch, rule, twin) in [
        ("IfcGroup('4000000000000000000000')", "bsi/PJS003", "schema/global-id"),
        ("IfcProject(); IfcProject()", "bsi/PJS101", "IfcSingleProjectInstance.WR1"),
        ("IfcWall(PredefinedType=.USERDEFINED.)", "bsi/OJT001", "IfcWall.CorrectPredefinedType"),
        ("IfcSite()", "bsi/SPS002", "IfcSpatialStructureElement.WR41"),
        (
            "IfcPolyLoop((#2,#2,IfcCartesianPoint((1.,0.,0.)))); point3",
            "bsi/GEM111",
            "schema/duplicate-member",
        ),
        ("IfcProjectedCRS()", "bsi/GRF006", "IfcCoordinateReferenceSystem.NameOrWKT"),
        (
            "IfcRigidOperation(FirstCoordinate=IFCAREAMEASURE(1.))",
            "bsi/GRF008",
            "IfcRigidOperation.SameCoordinateType",
        ),
        (
            "IfcGroup(); IfcRelAssignsToGroup(RelatedObjects=(#1), RelatingGroup=#1)",
            "bsi/GRP001",
            "IfcRelAssignsToGroup.NoSelfReference",
        ),
    ] {
        let codes = |selected: &[&str]| {
            Vec::from_iter(
                found(Ifc4x3, sketch, selected)
                    .into_iter()
                    .map(|it| it.code)
                    .filter(|code| code != "limit/rule"),
            )
        };
        assert_eq!(codes(&[rule, twin]), [twin]);
        assert_eq!(codes(&[rule]), [rule]);
    }
}

#[test]
fn what_cannot_be_worked_out_is_not_passed_in_silence() {
    let profile = "IfcArbitraryClosedProfileDef(OuterCurve=#2);";
    for (rule, sketch, reason) in [
        (
            "SWE001",
            format!(
                "{profile} IfcCompositeCurve((#3,#3,#3)); IfcCompositeCurveSegment(ParentCurve=#2)"
            ),
            "more than 16 curves",
        ),
        (
            "SWE001",
            format!("{profile} IfcTrimmedCurve(#2, (point2), (point2))"),
            "more than 16 curves",
        ),
        ("SWE001", format!("{profile} IfcLine()"), "cannot be worked out"),
        ("SWE001", format!("{profile} IfcBSplineCurveWithKnots(26)"), "a degree above 25"),
        (
            "GEM111",
            "IfcPolyline((point2, IfcCartesianPoint((1.E300,0.))))".to_owned(),
            "a coordinate beyond",
        ),
        (
            "GEM112",
            "IfcIndexedPolyCurve(IfcCartesianPointList2D(), (IFCLINEINDEX((1,9))))".to_owned(),
            "not among its 1 point",
        ),
        (
            "GEM001",
            "IfcTriangulatedFaceSet(Closed=.T., CoordIndex=((1,2,3)))".to_owned(),
            "no such point",
        ),
        ("GEM111", "IfcPolyline((point2, #999))".to_owned(), "pass over what is damaged"),
    ] {
        let found = found(Ifc4, &sketch, &[&format!("bsi/{rule}")]);
        assert!(
            matches!(&found[..], [only] if only.code == "limit/rule" && only.message.contains(reason)),
            "{found:#?}"
        );
    }
}

#[test]
fn the_allowlist_has_the_type_of_a_transformer() {
    let broken = |kind| {
        let sketch = format!(
            "IfcTransformer(); IfcRelDefinesByType(RelatedObjects=(#1), RelatingType={kind}())"
        );
        found(Ifc4, &sketch, &["IfcTransformer.CorrectTypeAssigned"]).len()
    };
    assert_eq!(["IfcTransformerType", "IfcWallType"].map(broken), [0, 1]);
}

#[test]
fn unused_instances_are_reported_by_their_roots() {
    let sketch = "IfcPolyline((point2, point2)); IfcStyledItem(#1, (IfcCurveStyle())); \
        IfcClassificationReference(ReferencedSource=#4); IfcClassification(); IfcClassificationReference(ReferencedSource=#3); \
        IfcLocalPlacement(#7, #8); IfcLocalPlacement(#6, #8); IfcAxis2Placement2D()";
    let messages = found(Ifc4, sketch, &["bsi/IFC106"]).into_iter().map(|it| it.message);
    assert_eq!(
        Vec::from_iter(messages),
        [
            "IfcPolyline #1 is not used by any object, nor are 4 instances under it",
            "IfcClassification #4 \"A\" is not used by any object, nor are 2 instances under it",
            "IfcLocalPlacement #6 is not used by any object, nor are 3 instances under it",
        ]
    );
}
