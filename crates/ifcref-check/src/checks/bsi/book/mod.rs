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
pub(super) mod reachability;
mod representations;
mod sets;
mod shells;

use std::borrow::Cow;

use ifcref_model::{Instance, Value, views::structure};
use ifcref_schema::{
    AttributeName, Name,
    Release::{self, Ifc2x3, Ifc4, Ifc4x3},
    a, e,
};

use super::caches::{Caches, Run, Subject};
use crate::{
    Code,
    checks::rulebook::{
        self, Outcome, applies_if, broken_if,
        limits::{LOOK_AT_IT, Limit},
        rule, rule_of_all, rule_of_file, sentence,
    },
    words::{self, FOUND, OTHER, REQUIRED, Sentence, count, joined, mention, quoted, shown},
};

type Rule = rulebook::Rule<Caches>;

const FROM_IFC4: &[Release] = &[Ifc4, Ifc4x3];
const IFC4X3: &[Release] = &[Ifc4x3];

pub(super) const TOPICS: &[&[Rule]] = &[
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

/// The steps that are spent on an instance that may get findings of its own, which take long to word.
const STEPS_FOR_A_PART: usize = 16;

/// The representations of a product. `None` if the steps for them have run out.
#[inline]
fn representations<'m>(
    product: &Subject<'m>,
) -> Option<impl Iterator<Item = Instance<'m>> + Clone + use<'m>> {
    let list = product.get(a::Representation).get(a::Representations);
    product.run.spend(STEPS_FOR_A_PART * list.size().unwrap_or(0))?;
    Some(list.members().filter_map(Value::instance))
}

/// Like [`representations`], for a rule that reads their items too.
fn representations_with_items<'m>(
    product: &Subject<'m>,
) -> Option<impl Iterator<Item = Instance<'m>> + Clone + use<'m>> {
    let shapes = representations(product)?;
    let items: usize = shapes.clone().filter_map(|shape| shape.get(a::Items).size()).sum();
    product.run.spend(items.saturating_mul(STEPS_FOR_A_PART))?;
    Some(shapes)
}

/// The items of a product's representations.
fn items<'m>(product: &Subject<'m>) -> Option<impl Iterator<Item = Instance<'m>> + use<'m>> {
    Some(representations_with_items(product)?.flat_map(|shape| shape.get(a::Items).instances()))
}

/// The text of a label that many may share. One that is far too long for a label is known by its start.
#[inline]
fn label(value: Value<'_>) -> Option<Cow<'_, str>> {
    let written = value.written()?;
    written.typed().map_or(written, |(_, content)| content).string_start()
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
    label(value).map_or(value.is_unset(), |text| !allowed.contains(&&*text))
}

/// `the Name "A"`, or `no Name`.
fn labelled(it: Instance, attribute: AttributeName) -> String {
    match it.get(attribute) {
        unset if unset.is_unset() => format!("no {attribute}"),
        value => format!("the {attribute} {}", shown(value)),
    }
}

/// A sentence with what [`labelled`] says between two texts, in which the attribute's value is the one found.
fn with_value(before: &str, it: Instance, attribute: AttributeName, after: &str) -> Sentence {
    match it.get(attribute) {
        unset if unset.is_unset() => sentence!("{before} no {attribute}{after}"),
        value => sentence!("{before} the {attribute} {FOUND}{after}").found(shown(value)),
    }
}

/// `"A", "B" or "C"`
fn any_text(allowed: &[&str]) -> String {
    joined(allowed.iter().map(|text| quoted(text)), "or")
}

/// The candidates that have nearly the letters of `word`, in any order. That is far quicker to find than the nearest.
fn alike<'c>(word: &str, candidates: impl Iterator<Item = &'c str>) -> Vec<&'c str> {
    const MOST_SLIPS: usize = 3;
    let letters = |text: &str| {
        let mut counts = [0_u8; 32];
        for letter in text.chars() {
            // The five lowest bits are the same in both cases.
            let count = &mut counts[letter as usize % 32];
            *count = count.saturating_add(1);
        }
        counts
    };
    let own = letters(word);
    let is_alike = |candidate: &&str| {
        let differences = || {
            letters(candidate)
                .into_iter()
                .zip(own)
                .map(|(one, other)| usize::from(one.abs_diff(other)))
        };
        // A slip takes away one letter and adds one, at most.
        candidate.len().abs_diff(word.len()) <= MOST_SLIPS
            && differences().sum::<usize>() <= 2 * MOST_SLIPS
    };
    candidates.filter(is_alike).collect()
}

/// What to write instead of a text that is not allowed: the nearest that is, or else all of them.
fn correction(text: &str, allowed: &[&str]) -> String {
    match words::nearest(text, alike(text, allowed.iter().copied())) {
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
