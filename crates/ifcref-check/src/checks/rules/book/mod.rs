//! Every rule of an entity, by topic. A rule's labels, explanation and check stand together.

mod annotation;
mod booleans;
mod curves;
mod doors;
mod elements;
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
pub(super) mod vectors;

use ifcref_model::{Instance, Value};
use ifcref_schema::{AttributeName, Entity, Name, Release, Release::*, a, e};

use super::{
    constraints::first_wrong,
    definition::{Rule, rule},
    subject::{Breach, See, Subject, breach, breach_of_whole, broken_if},
};
use crate::words::{count, joined, mention, number, shown};

/// How many instances a rule follows where the work could grow without end.
const MOST_STEPS: usize = crate::limits::RULE_STEPS;

static TOPICS: [&[Rule]; 22] = [
    annotation::RULES,
    booleans::RULES,
    curves::RULES,
    doors::RULES,
    elements::RULES,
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

pub(super) fn all() -> impl Iterator<Item = &'static Rule> {
    TOPICS.into_iter().flatten()
}

pub(super) fn find(
    release: Release,
    entity: &'static Entity,
    label: &str,
) -> Option<&'static Rule> {
    all()
        .find(|rule| rule.names(release, entity.name, label))
        .or_else(|| all().find(|rule| rule.covers_as_family(release, entity, label)))
}

#[cfg(test)]
mod tests {
    use ifcref_schema::ReleaseExt;

    use super::*;

    #[test]
    fn no_label_is_claimed_twice_and_no_claim_is_idle() {
        let mut used = Vec::new();
        for &release in Release::ALL {
            for entity in release.schema().entities() {
                for &label in entity.rules {
                    let claims =
                        all().filter(|rule| rule.names(release, entity.name, label)).count();
                    assert!(
                        claims <= 1,
                        "{release} {}.{label} has {claims} implementations",
                        entity.name
                    );
                    used.extend(find(release, entity, label).map(|rule| (rule, entity, label)));
                }
            }
        }
        for rule in all() {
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
