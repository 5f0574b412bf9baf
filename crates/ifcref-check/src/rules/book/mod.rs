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
const MOST_STEPS: usize = ifcref_spf::limits::RULE_STEPS;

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
