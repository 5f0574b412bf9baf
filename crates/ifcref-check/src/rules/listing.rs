//! The rules that each release has, and what they ask for.

use ifcref_schema::{Name, Release, Type};

use super::{book, definition::Rule, global, rules_of_type};
use crate::{Code, words};

/// The code of each rule that a release declares.
pub(crate) fn declared_codes(release: Release) -> impl Iterator<Item = Code> {
    let schema = release.schema();
    let of_name = move |name| {
        let (rules, unique_rules) = match schema.declared(name) {
            Some(Type::Entity(entity)) => (entity.rules, entity.unique_rules),
            Some(Type::Defined(kind)) => (kind.rules, &[][..]),
            _ => Default::default(),
        };
        let labels = rules.iter().copied().chain(unique_rules.iter().map(|rule| rule.label));
        labels.map(move |label| Code::of_rule(name, label))
    };
    let globals = schema
        .global_rules
        .iter()
        .flat_map(|&(name, labels)| labels.iter().map(move |label| Code::of_rule(name, label)));
    Name::all().flat_map(of_name).chain(globals)
}

/// Each rule of a release that has an implementation, and what it asks for.
pub(crate) fn explanations(release: Release) -> Vec<(Code, String)> {
    let mut all = Vec::new();
    for name in Name::all() {
        let mut add = |label, text: Option<String>| {
            all.extend(text.map(|text| (Code::of_rule(name, label), text)))
        };
        match release.schema().declared(name) {
            Some(Type::Entity(entity)) => {
                for &label in entity.rules {
                    add(
                        label,
                        book::find(release, entity, label).map(|rule: &Rule| rule.text.to_owned()),
                    );
                }
                for rule in entity.unique_rules {
                    add(
                        rule.label,
                        Some(format!(
                            "No two instances have the same {}.",
                            words::joined(rule.attributes, "and")
                        )),
                    );
                }
            }
            Some(Type::Defined(kind)) => {
                for (label, rule) in rules_of_type(kind) {
                    add(label, Some(format!("A value of this type must {}.", rule.requirement())));
                }
            }
            _ => {}
        }
    }
    let globals = release
        .schema()
        .global_rules
        .iter()
        .flat_map(|&(name, labels)| labels.iter().map(move |&label| (name, label)));
    all.extend(globals.filter_map(|(name, label)| {
        Some((Code::of_rule(name, label), global::explanation(name)?.to_owned()))
    }));
    all
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_label_in_the_tables_has_an_implementation() {
        for &release in Release::ALL {
            let implemented: Vec<Code> =
                explanations(release).into_iter().map(|(code, _)| code).collect();
            let missing = declared_codes(release).filter(|code| !implemented.contains(code));
            assert_eq!(
                missing.map(|code| code.to_string()).collect::<Vec<_>>(),
                [""; 0],
                "{release}"
            );
        }
    }

    #[test]
    fn no_label_is_claimed_twice_and_no_claim_is_idle() {
        let mut used = Vec::new();
        for &release in Release::ALL {
            for entity in release.schema().entities() {
                for &label in entity.rules {
                    let claims =
                        book::all().filter(|rule| rule.names(release, entity.name, label)).count();
                    assert!(
                        claims <= 1,
                        "{release} {}.{label} has {claims} implementations",
                        entity.name
                    );
                    used.extend(
                        book::find(release, entity, label).map(|rule| (rule, entity, label)),
                    );
                }
            }
        }
        for rule in book::all() {
            let uses = || used.iter().filter(|(user, ..)| std::ptr::eq(*user, rule));
            for label in rule.labels() {
                assert!(
                    uses().any(|(_, _, used)| *used == label),
                    "{:?} never has {label}",
                    rule.entities
                );
            }
            for name in rule.entities {
                assert!(
                    uses().any(|(_, entity, _)| entity.lineage().any(|owner| owner.name == *name)),
                    "{name}: {}",
                    rule.text
                );
            }
        }
    }
}
