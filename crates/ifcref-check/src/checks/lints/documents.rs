//! The dates and revisions of documents.

use std::time::SystemTime;

use foldhash::HashMap;
use ifcref_model::{Instance, Model, Reference};
use ifcref_schema::{a, e};
use ifcref_words::{FOUND, REQUIRED, Sentence, folded, quoted};

use super::codes;
use crate::{Draft, checks::delivery::Version};

/// How many different documents of one identification are kept, for later ones to be compared with.
const NAMESAKES: usize = 64;

/// `20260131` for an ISO 8601 date.
fn day(date: &str) -> Option<u32> {
    let digits: String = date.chars().filter(|&character| character != '-').take(8).collect();
    digits.parse().ok().filter(|_| digits.len() == 8)
}

pub(super) fn validity(reference: Reference<'_>) -> Option<Draft<'_>> {
    let it = Some(reference.instance()).filter(|it| it.entity() == e::IfcDocumentInformation)?;
    let document = reference.document()?;
    let (from, until) = (document.valid_from()?, document.valid_until()?);
    if day(&until)? >= day(&from)? {
        return None;
    }
    let predicate = format!(
        "is valid until {}, which is before it becomes valid on {}",
        quoted(&until),
        quoted(&from)
    );
    let finding =
        Draft::about(codes::REF_VALIDITY, it, predicate, "correct one of the dates, or swap them");
    Some(
        finding
            .at(it.get(a::ValidUntil).written()?)
            .see(it.get(a::ValidFrom).written()?.span(), "ValidFrom"),
    )
}

fn all<'m>(model: &'m Model<'m>) -> impl Iterator<Item = Instance<'m>> {
    model.all_of(model.schema().family(e::IfcDocumentInformation)).into_iter()
}

/// ValidUntil is the last day on which a document is valid, and today is that of UTC.
pub(super) fn expired<'m>(
    model: &'m Model<'m>,
    now: SystemTime,
) -> impl Iterator<Item = Draft<'m>> {
    let today = day(&humantime::format_rfc3339_seconds(now).to_string());
    all(model).filter_map(move |it| {
        let until = Reference::direct(it)?.document()?.valid_until()?;
        (day(&until)? < today?).then(|| {
            let predicate =
                Sentence::new(format!("was valid only until {FOUND}")).found(quoted(&until));
            let help = "refer to the document that replaces it, or extend its validity";
            Draft::about(codes::REF_EXPIRED, it, predicate, help)
                .at_any(Some(it.get(a::ValidUntil)))
        })
    })
}

pub(super) fn conflicts<'m>(model: &'m Model<'m>) -> impl Iterator<Item = Draft<'m>> {
    let mut known = HashMap::<String, Vec<(Instance, Version)>>::default();
    all(model).filter_map(move |it| {
        let own = Version::of(it, a::Revision)?;
        let namesakes = known.entry(own.key.clone()).or_default();
        let Some((first, other)) = namesakes.iter().find(|(_, other)| own.is_of_same(other)) else {
            namesakes.extend((namesakes.len() < NAMESAKES).then_some((it, own)));
            return None;
        };
        (folded(&own.version) != folded(&other.version)).then(|| {
            let words = format!(
                "has the revision {FOUND}, but #{} gives the same document {REQUIRED}",
                first.id()
            );
            let predicate =
                Sentence::new(words).found(quoted(&own.version)).required(quoted(&other.version));
            let help = "find out which revision is current, and refer to that alone";
            let finding = Draft::about(codes::REF_CONFLICT, it, predicate, help);
            finding
                .at_any(Some(it.get(a::Revision)))
                .see(first.record().head(), "the other revision")
        })
    })
}
