//! The rules, by topic. Each has its code, the version of its definition, what it asks for, why, and its check.
//!
//! buildingSMART defines them in its repository ifc-gherkin-rules. `docs/bsi.md` lists where ifcref decides otherwise.

mod alignment_agreement;
mod alignment_curves;
mod alignment_layouts;
mod alignment_shapes;
mod containment;
mod contexts;
mod curves;
mod decomposition;
mod deprecated;
pub(super) mod file;
mod georeferencing;
mod header;
mod objects;
mod profiles;
mod project;
mod reachability;
mod representations;
mod sets;
mod shells;

use std::borrow::Cow;

use ifcref_model::{Instance, Value, prelude::*, views::structure};
use ifcref_schema::{
    AttributeName, Name,
    Release::{self, Ifc2x3, Ifc4, Ifc4x3},
    a, e,
};

use super::{
    definition::{Check::*, Outcome, Rule, normative, practice},
    run::Run,
};
use crate::{
    Code,
    words::{self, count, joined, mention, quoted, shown},
};

const FROM_IFC4: &[Release] = &[Ifc4, Ifc4x3];
const IFC4X3: &[Release] = &[Ifc4x3];

pub(super) fn rules() -> impl Iterator<Item = &'static Rule> {
    const TOPICS: &[&[Rule]] = &[
        alignment_agreement::RULES,
        alignment_curves::RULES,
        alignment_layouts::RULES,
        alignment_shapes::RULES,
        containment::RULES,
        contexts::RULES,
        curves::RULES,
        decomposition::RULES,
        deprecated::RULES,
        file::RULES,
        georeferencing::RULES,
        header::RULES,
        objects::RULES,
        profiles::RULES,
        project::RULES,
        reachability::RULES,
        representations::RULES,
        sets::RULES,
        shells::RULES,
    ];
    TOPICS.iter().copied().flatten()
}

/// `Some` if the rule is broken, so that `?` leaves a rule that is kept.
#[inline]
fn broken_if(condition: bool) -> Outcome {
    condition.then_some(())
}

/// The representations of a product.
fn representations(product: Instance<'_>) -> impl Iterator<Item = Instance<'_>> {
    product.get(a::Representation).get(a::Representations).instances()
}

/// The items of all those.
fn items(product: Instance<'_>) -> impl Iterator<Item = Instance<'_>> {
    representations(product).flat_map(|representation| representation.get(a::Items).instances())
}

/// The first relationship in an inverse attribute. The outer `None` says that damage may have cost it one.
fn first_in(it: Instance<'_>, inverse: AttributeName) -> Option<Option<Instance<'_>>> {
    it.referrers_in(inverse).map(|mut relationships| relationships.next())
}

/// Whether a value says something. The service takes zero and empty text for no value.
fn is_filled(value: Value) -> bool {
    value.is_set()
        && value.number() != Some(0.)
        && value.size() != Some(0)
        && value.text().is_none_or(|text| !text.is_empty())
}

/// Whether a value is known to be none of the given texts.
fn is_none_of(value: Value, allowed: &[&str]) -> bool {
    value.text().map_or(value.is_unset(), |text| !allowed.contains(&&*text))
}

/// `the Name "A"`, or `no Name`.
fn labelled(it: Instance, attribute: AttributeName) -> String {
    match it.get(attribute) {
        unset if unset.is_unset() => format!("no {attribute}"),
        value => format!("the {attribute} {}", shown(value)),
    }
}

/// `"A", "B" or "C"`
fn any_text(allowed: &[&str]) -> String {
    joined(allowed.iter().map(|text| quoted(text)), "or")
}

/// What to write instead of a text that is not allowed: the nearest that is, or else all of them.
fn correction(text: &str, allowed: &[&str]) -> String {
    match words::nearest(text, allowed) {
        Some(nearest) => format!("did you mean {}?", quoted(nearest)),
        None => format!("use one of {}", joined(allowed, "or")),
    }
}

/// Each member that the `relationship`s of `it` relate to it, as a value to point at and as an instance.
fn related<'m>(
    it: Instance<'m>,
    relationship: Name,
) -> impl Iterator<Item = (Value<'m>, Instance<'m>)> {
    let members = it
        .referred_by(relationship, a::RelatingObject)
        .flat_map(|found| found.get(a::RelatedObjects).members());
    members.filter_map(|member| {
        Some((member, member.instance().filter(|it| it.declaration().is_some())?))
    })
}

/// The code of the standard's rule with this label, if the instance's entity has one.
fn standard_rule(it: Instance, label: &'static str) -> Option<Code> {
    let owner = it.declaration()?.lineage().find(|entity| entity.rules.contains(&label))?;
    Some(Code::of_rule(owner.name, label))
}
