//! References that are legal but useless.

mod bsdd;
mod cycles;

use foldhash::HashMap;
use ifcref_model::{Instance, Model, Reference, ReferenceKind};
use ifcref_schema::{a, e};

use crate::{Finding, Selection, codes, sink::Sink, words};

/// The lints that look at one reference.
#[inline]
pub(crate) fn reference<'m>(reference: Reference<'m>, sink: &mut Sink<'m, '_>) {
    let it = reference.instance();
    let mut report =
        |finding: Option<Finding<'m>>| finding.into_iter().for_each(|finding| sink.push(finding));
    if it.is(e::IfcExternalReference) {
        report(blank(reference));
    }
    match it.entity() {
        e::IfcClassificationReference => {
            match it.get(a::ReferencedSource).instance() {
                Some(parent) => report(cycles::in_classification(reference, parent)),
                None => report(no_source(it)),
            }
            report(bsdd::mismatch(reference));
        }
        e::IfcDocumentInformation => report(validity(reference)),
        _ => {}
    }
}

/// The lints that compare references.
pub(crate) fn across<'m>(
    model: &'m Model<'m>,
    selection: &Selection,
    notable: &[Instance<'m>],
) -> Vec<Finding<'m>> {
    let mut findings = cycles::among_documents(notable);
    let references =
        || model.references().filter(|reference| reference.instance().is(e::IfcExternalReference));
    if selection.admits(codes::REF_UNUSED, true) {
        findings.extend(references().filter_map(unused));
    }
    if selection.admits(codes::REF_DUPLICATE, true) {
        findings.extend(duplicates(references()));
    }
    findings
}

#[inline]
fn blank(reference: Reference<'_>) -> Option<Finding<'_>> {
    let it = reference.instance();
    // Most names begin with a letter or digit, which settles it without decoding.
    if it
        .get(a::Name)
        .written()
        .and_then(|name| name.spelled_string()?.first())
        .is_some_and(u8::is_ascii_alphanumeric)
    {
        return None;
    }
    let mut blanks = Vec::new();
    for attribute in [a::Location, a::Identification, a::ItemReference, a::Name] {
        let value = it.get(attribute);
        if value.exists()? {
            value.text().filter(|text| text.trim().is_empty())?;
            blanks.push(attribute);
        }
    }
    let first = it.get(*blanks.first()?).written()?;
    let predicate =
        format!("identifies nothing: it has only an empty {}", words::joined(&blanks, "and"));
    let help = "give it a location, an identification or a name, or delete it";
    Some(Finding::about(codes::REF_BLANK, it, predicate, help).at(first))
}

#[inline]
fn no_source(it: Instance<'_>) -> Option<Finding<'_>> {
    let source =
        it.get(a::ReferencedSource).written().filter(|_| it.get(a::ReferencedSource).is_unset())?;
    let key = Reference::new(it)?
        .identification()
        .or_else(|| it.name())
        .filter(|key| !key.trim().is_empty());
    let predicate = format!(
        "{}belongs to no classification system",
        key.map_or(String::new(), |key| format!("({}) ", words::quoted(&key)))
    );
    let help = "set ReferencedSource to the IfcClassification that defines the code";
    Some(Finding::about(codes::REF_NO_SOURCE, it, predicate, help).at(source))
}

fn validity(reference: Reference<'_>) -> Option<Finding<'_>> {
    let (it, document) = (reference.instance(), reference.document()?);
    let (from, until) = (document.valid_from()?, document.valid_until()?);
    let day = |date: &str| -> Option<u32> {
        let digits: String = date.chars().filter(|&character| character != '-').take(8).collect();
        digits.parse().ok().filter(|_| digits.len() == 8)
    };
    if day(&until)? >= day(&from)? {
        return None;
    }
    let predicate = format!(
        "is valid until {}, which is before it becomes valid on {}",
        words::quoted(&until),
        words::quoted(&from)
    );
    let finding = Finding::about(
        codes::REF_VALIDITY,
        it,
        predicate,
        "correct one of the dates, or swap them",
    );
    Some(
        finding
            .at(it.get(a::ValidUntil).written()?)
            .see(it.get(a::ValidFrom).written()?.span(), "ValidFrom"),
    )
}

fn unused(reference: Reference<'_>) -> Option<Finding<'_>> {
    // Being a part of a document or library is no use in itself.
    let membership =
        [a::DocumentReferences, a::LibraryReference, a::ReferencedDocument, a::ReferencedLibrary];
    let is_used = |it: Instance| {
        it.referrers().any(|(attribute, referrer)| {
            !membership.contains(&attribute) || referrer.is(e::IfcReferencesValueDocument)
        })
    };
    let it = reference.instance();
    let whole = reference
        .source()
        .filter(|_| reference.kind() != ReferenceKind::Classification)
        .and_then(Reference::new);
    let is_whole_used = |whole: Reference| {
        let relationships = [
            (e::IfcRelAssociatesDocument, a::RelatingDocument),
            (e::IfcRelAssociatesLibrary, a::RelatingLibrary),
        ];
        relationships.iter().any(|&(entity, attribute)| {
            whole.instance().referred_by(entity, attribute).next().is_some()
        })
    };
    let is_unused =
        !is_used(it) && !whole.is_some_and(is_whole_used) && !it.may_have_lost(e::IfcRelAssociates);
    is_unused.then(|| {
        Finding::about(
            codes::REF_UNUSED,
            it,
            "is not attached to anything",
            "associate it with an object, or delete it",
        )
    })
}

fn duplicates<'m>(
    references: impl Iterator<Item = Reference<'m>>,
) -> impl Iterator<Item = Finding<'m>> {
    let mut firsts = HashMap::default();
    references.filter_map(move |reference| {
        let it = reference.instance();
        let [location, key] = [reference.location(), reference.identification()]
            .map(|text| text.filter(|text| !text.trim().is_empty()));
        // One address often serves a whole classification or library, whose items differ by key.
        let is_keyed = location.is_none()
            || matches!(reference.kind(), ReferenceKind::Classification | ReferenceKind::Library);
        let key = key.filter(|_| is_keyed);
        // A key alone names no target: every enumeration in a property library has its OTHER.
        let (value, source) = match location {
            Some(_) => (reference.location_value(), None),
            None => (
                reference.identification_value(),
                Some(key.as_ref().and(reference.source())?.handle()),
            ),
        };
        let target = (it.entity(), location.clone(), key.clone(), source, reference.language());
        let first = Some(*firsts.entry(target).or_insert(it)).filter(|&first| first != it)?;
        let parts: Vec<_> = key.iter().chain(&location).map(|part| words::quoted(part)).collect();
        let predicate = format!("points to {}, as #{} does", parts.join(" at "), first.id());
        let finding =
            Finding::about(codes::REF_DUPLICATE, it, predicate, "use one reference for both");
        Some(finding.at(value.written()?).see(first.record().head(), "the first"))
    })
}
