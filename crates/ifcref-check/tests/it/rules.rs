//! Every rule is broken and kept, in every release that has it.
//!
//! A line in `cases/` is the entities or types, the labels and, if not all, the releases; then a
//! colon and a [sketch](crate::sketch), in which `@` stands for the entity. Of the choices in
//! `<a|b|c>` the first breaks the rule on #1, and the others keep it.

use std::{collections::BTreeSet, sync::LazyLock};

use ifcref_check::catalogue;
use ifcref_schema::{Release, a};

use crate::sketch::{entity, findings, variants};

/// An owner, a label and a release.
type Rule = (&'static str, String, Release);

static RULES: LazyLock<BTreeSet<Rule>> = LazyLock::new(|| {
    let rules = catalogue().into_iter().flat_map(|rule| {
        let label = rule.code.to_string().split_off(rule.code.family().len() + 1);
        rule.releases.into_iter().map(move |release| (rule.code.family(), label.clone(), release))
    });
    rules.collect()
});

macro_rules! topics {
    ($($topic:ident),*) => {
        const TABLES: &[&str] = &[$(include_str!(concat!("cases/", stringify!($topic), ".txt"))),*];
        $(#[test]
        fn $topic() {
            run(stringify!($topic), include_str!(concat!("cases/", stringify!($topic), ".txt")));
        })*
    };
}

topics!(
    annotation,
    curves,
    objects,
    presentation,
    profiles,
    properties,
    relationships,
    representations,
    resources,
    slips,
    solids,
    structural,
    topology,
    types
);

#[test]
fn user_defined_predefined_types() {
    run("predefined_types", &predefined_type_cases());
}

#[test]
fn matching_types() {
    run("matching_types", &matching_type_cases());
}

#[test]
fn every_rule_has_a_case() {
    let tables = [TABLES.concat(), predefined_type_cases(), matching_type_cases()].concat();
    let covered: BTreeSet<_> = cases(&tables).flat_map(|(rules, _)| rules).collect();
    let is_elsewhere = |(owner, label, _): &Rule| {
        let code = format!("{owner}.{label}");
        label.starts_with("UR") || [&GLOBAL[..], &UNBREAKABLE].concat().contains(&code.as_str())
    };
    let missing = RULES.iter().filter(|rule| !covered.contains(rule) && !is_elsewhere(rule));
    let missing: Vec<_> = missing.collect();
    assert!(missing.is_empty(), "{missing:?}");
}

const GLOBAL: [&str; 2] = [crate::global::ONE_PROJECT, crate::global::SAME_SYSTEM];

/// No well-typed instance can break these.
const UNBREAKABLE: [&str; 4] = [
    // An inverse set always exists.
    "IfcAppliedValue.WR1",
    // Every operand is 3D.
    "IfcBooleanResult.WR1",
    "IfcBooleanResult.SameDim",
    // From IFC4 on, every context is a geometric one.
    "IfcShapeRepresentation.CorrectContext",
];

#[test]
fn what_cannot_be_broken_is_kept() {
    let sketch = "IfcBooleanResult(FirstOperand=IfcHalfSpaceSolid(), SecondOperand=IfcSphere()); \
        IfcCostValue(); IfcShapeRepresentation(IfcGeometricRepresentationSubContext())";
    for &release in Release::ALL {
        let found = findings(release, sketch);
        assert!(!found.iter().any(|found| UNBREAKABLE.contains(&&*found.code)), "{found:#?}");
    }
}

fn predefined_type_cases() -> String {
    let case = |(owner, label, release): &Rule| {
        let is_family = match release {
            Release::Ifc2x3 => owner.ends_with("Type") && label.starts_with("WR"),
            _ => {
                ["CorrectPredefinedType", "HasObjectType", "HasPredefinedType"].contains(&&**label)
            }
        };
        let entity = is_family.then(|| entity(*release, owner))?;
        entity.positions().of(a::PredefinedType)?;
        let text = [a::ObjectType, a::ElementType, a::ResourceType, a::ProcessType]
            .into_iter()
            .find(|&text| entity.positions().of(text).is_some())?;
        let choices = format!("PredefinedType=.USERDEFINED., {text}=<$|'A'>");
        Some(format!("{owner} {label} {release}: @({choices})\n"))
    };
    RULES.iter().filter_map(case).collect()
}

fn matching_type_cases() -> String {
    let is_family = |(owner, label, _): &&Rule| {
        ["CorrectTypeAssigned", "CorrectStyleAssigned"].contains(&&**label) && *owner != "IfcEvent"
    };
    let typing = "IfcRelDefinesByType(RelatedObjects=(#1), RelatingType=<IfcTypeProduct|@Type>())";
    let case =
        |(owner, label, release): &Rule| format!("{owner} {label} {release}: @(); {typing}\n");
    RULES.iter().filter(is_family).map(case).collect()
}

fn cases(table: &str) -> impl Iterator<Item = (Vec<&'static Rule>, &str)> {
    table.lines().filter(|line| !line.is_empty() && !line.starts_with("//")).map(|line| {
        let (head, sketch) = line.split_once(": ").unwrap();
        let words: Vec<_> = head.split(' ').collect();
        let is_named = |release: &Release| words.contains(&release.name());
        let is_meant = |(owner, label, release): &&Rule| {
            words.contains(owner)
                && words.contains(&label.as_str())
                && (is_named(release) || !Release::ALL.iter().any(is_named))
        };
        let rules: Vec<_> = RULES.iter().filter(is_meant).collect();
        for &word in &words {
            let has_word =
                |(owner, label, release): &&Rule| [*owner, label, release.name()].contains(&word);
            assert!(rules.iter().any(has_word), "{word} names no rule in {head}");
        }
        (rules, sketch)
    })
}

/// Also compares the wording of each finding with the snapshot of the `topic`.
fn run(topic: &str, table: &str) {
    let (mut faults, mut wordings) = (Vec::new(), BTreeSet::new());
    for (rules, sketch) in cases(table) {
        for (owner, label, release) in rules {
            let code = format!("{owner}.{label}");
            for (choice, sketch) in variants(&sketch.replace('@', owner)).iter().enumerate() {
                let found = findings(*release, sketch);
                // A malformed sketch could keep a rule by being skipped.
                let malformed = found.iter().find(|found| {
                    ["syntax/", "schema/", "limit/"].iter().any(|bad| found.code.starts_with(bad))
                        && found.code != "schema/inverse-count"
                });
                let own = || found.iter().filter(|found| found.code == code && found.instance == 1);
                let times = own().count();
                wordings.extend(
                    own().map(|found| {
                        format!("{code}: {}\n  help: {}\n", found.message, found.help)
                    }),
                );
                if let Some(found) = malformed {
                    faults.push(format!("{release} {sketch}: {}", found.message));
                } else if times != usize::from(choice == 0) {
                    faults.push(format!("{release} {sketch}: breaks {code} {times} times"));
                }
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    insta::assert_snapshot!(topic, String::from_iter(wordings));
}
