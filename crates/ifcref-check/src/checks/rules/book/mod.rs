//! Every rule of the standard, by topic. A rule's labels, explanation and check stand together.

mod annotation;
mod booleans;
mod curves;
mod doors;
mod elements;
pub(crate) mod global;
mod groups;
mod objects;
mod people;
mod placements;
mod presentation;
mod profiles;
mod properties;
mod references;
mod relationships;
mod representations;
mod solids;
mod splines;
mod structural;
mod surfaces;
mod topology;
mod units;
mod user_defined;
mod vectors;

use ifcref_model::{Instance, Value};
use ifcref_schema::{
    AttributeName, Name,
    Release::{self, *},
    a, e,
};

use super::{
    caches::Caches,
    subject::{Run, SIMPLIFY_IT, Subject},
};
use crate::{
    checks::rulebook::{
        self, Book, Outcome, applies_if, broken_if, first_wrong, rule, rule_of_all, sentence,
    },
    limits::FOLLOWED,
    words::{FOUND, REQUIRED, count, joined, mention, number, shown},
};

type Rule = rulebook::Rule<Caches>;

pub(crate) static BOOK: Book<Caches> = Book { topics: TOPICS, caveat: |_| None };

const TOPICS: &[&[Rule]] = &[
    annotation::RULES,
    booleans::RULES,
    curves::RULES,
    doors::RULES,
    elements::RULES,
    global::RULES,
    groups::RULES,
    objects::RULES,
    people::RULES,
    placements::RULES,
    presentation::RULES,
    profiles::RULES,
    properties::RULES,
    references::RULES,
    relationships::RULES,
    representations::RULES,
    solids::RULES,
    splines::RULES,
    structural::RULES,
    surfaces::RULES,
    topology::RULES,
    units::RULES,
    user_defined::RULES,
];

#[cfg(test)]
mod tests {
    use ifcref_schema::Schema;

    use super::*;

    #[test]
    fn no_label_is_claimed_twice_and_no_claim_is_idle() {
        let mut used = Vec::new();
        for &release in Release::ALL {
            for entity in Schema::of(release).entities() {
                for &label in entity.rules {
                    let claims =
                        BOOK.rules().filter(|rule| rule.names(release, entity.name, label)).count();
                    assert!(
                        claims <= 1,
                        "{release} {}.{label} has {claims} implementations",
                        entity.name
                    );
                    used.extend(
                        BOOK.find(release, entity, label).map(|rule| (rule, entity, label)),
                    );
                }
            }
        }
        for rule in BOOK.rules().filter(|rule| rule.code.is_none()) {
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
