//! References that are legal but useless.

mod bsdd;
pub(crate) mod codes;
mod cycles;
mod documents;

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use foldhash::HashMap;
use ifcref_model::{Instance, Model, Reference, ReferenceKind};
use ifcref_schema::{NameSet, Release, a, e};
use ifcref_spf::Kind;
use memchr::{memchr_iter, memchr3};

use crate::{
    Code, Draft,
    family::{Block, Context, Family, PerBlock, Visitor, explanations_of},
    sink::Sink,
    words,
};

pub(crate) struct Lints;

impl Family for Lints {
    fn explanations(&self, _release: Release) -> Vec<(Code, String)> {
        explanations_of(codes::EXPLAINED)
    }

    fn start<'m: 'c, 'c>(
        &self,
        context: Context<'m, 'c>,
        _sink: &mut Sink,
    ) -> Option<Box<dyn Visitor<'m> + 'c>> {
        let is_on = |code| context.selection.may_report(code);
        Some(Box::new(LintVisitor {
            model: context.model,
            runs: OF_EACH_REFERENCE.map(|(code, _)| is_on(code)),
            document_relationships: PerBlock::new(context.model),
            has_documents: AtomicBool::new(false),
            selection: context.selection,
        }))
    }
}

type Lint = for<'m> fn(Reference<'m>) -> Option<Draft<'m>>;

/// The lints that look at one reference at a time.
const OF_EACH_REFERENCE: [(Code, Lint); 5] = [
    (codes::REF_BLANK, blank),
    (codes::REF_CYCLE, cycles::in_classification),
    (codes::REF_NO_SOURCE, no_source),
    (codes::REF_BSDD_MISMATCH, bsdd::mismatch),
    (codes::REF_VALIDITY, documents::validity),
];

struct LintVisitor<'m, 'c> {
    model: &'m Model<'m>,
    selection: &'c crate::Selection,
    /// Whether each of [`OF_EACH_REFERENCE`] is selected.
    runs: [bool; OF_EACH_REFERENCE.len()],
    document_relationships: PerBlock<Instance<'m>>,
    /// Most models have none, and are spared a search for them.
    has_documents: AtomicBool,
}

impl<'m> Visitor<'m> for LintVisitor<'m, '_> {
    fn entities(&self) -> NameSet {
        let wanted = ifcref_model::reference_entities()
            .union(self.model.schema().family(e::IfcDocumentInformationRelationship));
        if self.model.has_built_in_schema() { wanted } else { NameSet::default() }
    }

    fn visit(&self, block: Block<'m, '_>, sink: &mut Sink) {
        let mut relationships = Vec::new();
        for instance in block.instances().filter(|&it| !is_plain_code(it)) {
            let Some(reference) = Reference::direct(instance) else {
                relationships.push(instance);
                continue;
            };
            if instance.entity() == e::IfcDocumentInformation {
                self.has_documents.store(true, Relaxed);
            }
            for (&(_, lint), runs) in OF_EACH_REFERENCE.iter().zip(self.runs) {
                if runs && let Some(finding) = lint(reference) {
                    sink.push(finding);
                }
            }
        }
        self.document_relationships.set(block, relationships);
    }

    fn finish(self: Box<Self>, sink: &mut Sink) {
        let Self { model, selection, document_relationships, has_documents, .. } = *self;
        let references = || {
            model.references().filter(|reference| reference.instance().is(e::IfcExternalReference))
        };
        if selection.may_report(codes::REF_CYCLE) {
            sink.extend(cycles::among_documents(&document_relationships.into_vec()));
        }
        if selection.may_report(codes::REF_CONFLICT) && has_documents.into_inner() {
            sink.extend(documents::conflicts(model));
        }
        if let Some(now) = selection.now.filter(|_| selection.may_report(codes::REF_EXPIRED)) {
            sink.extend(documents::expired(model, now));
        }
        if selection.may_report(codes::REF_UNUSED) {
            sink.extend(references().filter_map(unused));
        }
        if selection.may_report(codes::REF_DUPLICATE) {
            sink.extend(duplicates(references()));
        }
    }
}

/// Whether it is a classification reference that no lint has anything to say about, as nearly all of a library's are:
/// it has a name, an earlier source, and no address of bSDD. This reads its record once, and decodes nothing.
fn is_plain_code(it: Instance) -> bool {
    let is_plain = || {
        let mut values = it.record().values();
        let [location, _, name, source] = [(); 4].map(|()| values.next());
        let address = location
            .filter(|it| it.kind() != Kind::Unset)
            .map_or(Some(&[][..]), |it| it.raw_string())?;
        // An escape or a line break may hide a part of it.
        let has_class = memchr3(b'\\', b'\r', b'\n', address).is_some()
            || memchr_iter(b'/', address).any(|at| address[at..].starts_with(b"/class/"));
        let source = it.model().instance(source?.reference()?.0)?;
        Some(
            name?.raw_string()?.first()?.is_ascii_alphanumeric()
                && source.handle() < it.handle()
                && !has_class,
        )
    };
    it.entity() == e::IfcClassificationReference && is_plain() == Some(true)
}

fn blank(reference: Reference<'_>) -> Option<Draft<'_>> {
    let it = Some(reference.instance()).filter(|it| it.is(e::IfcExternalReference))?;
    // A name that begins with a letter or digit is not blank, which spares decoding most names.
    if it
        .get(a::Name)
        .written()
        .and_then(|name| name.raw_string()?.first())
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
    Some(Draft::about(codes::REF_BLANK, it, predicate, help).at(first))
}

fn no_source(reference: Reference<'_>) -> Option<Draft<'_>> {
    let it = reference.instance();
    let source =
        it.get(a::ReferencedSource).written().filter(|source| source.kind() == Kind::Unset)?;
    let key = reference.identification().or_else(|| it.name()).filter(|key| !key.trim().is_empty());
    let predicate = format!(
        "{}belongs to no classification system",
        key.map_or(String::new(), |key| format!("({}) ", words::quoted(&key)))
    );
    let help = "set ReferencedSource to the IfcClassification that defines the code";
    Some(Draft::about(codes::REF_NO_SOURCE, it, predicate, help).at(source))
}

fn unused(reference: Reference<'_>) -> Option<Draft<'_>> {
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
        Draft::about(
            codes::REF_UNUSED,
            it,
            "is not attached to anything",
            "associate it with an object, or delete it",
        )
    })
}

fn duplicates<'m>(
    references: impl Iterator<Item = Reference<'m>>,
) -> impl Iterator<Item = Draft<'m>> {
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
            Draft::about(codes::REF_DUPLICATE, it, predicate, "use one reference for both");
        Some(finding.at(value.written()?).see(first.record().head(), "the first"))
    })
}
