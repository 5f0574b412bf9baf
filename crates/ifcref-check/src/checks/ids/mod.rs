//! Holds a model against the project's own requirements, which IDS files state.

pub(crate) mod codes;
mod results;

use std::{
    collections::BTreeMap,
    sync::{
        Arc,
        atomic::{AtomicUsize, Ordering::Relaxed},
    },
};

use ifcref_ids::{Cardinality, Facet, Failure, InstanceResult, Matcher, Specification};
use ifcref_model::Model;
use ifcref_schema::{Name, NameSet, Release, e};
use ifcref_words::Sentence;

pub use self::results::{IdsError, IdsFile, Origin, SpecificationResult};
use crate::{
    Code, Draft,
    family::{Block, Context, Family, Visitor, explanations_of},
    limits::LIMIT_RULE,
    sink::Sink,
    words::{self, count, joined, quoted},
};

/// How much of an author's instructions a finding repeats.
const INSTRUCTION_CHARACTERS: usize = 400;

pub(crate) struct Ids;

impl Family for Ids {
    fn explanations(&self, _release: Release) -> Vec<(Code, String)> {
        explanations_of(codes::EXPLAINED)
    }

    fn start<'m: 'c, 'c>(
        &self,
        context: Context<'m, 'c>,
        sink: &mut Sink,
    ) -> Option<Box<dyn Visitor<'m> + 'c>> {
        let specifications: Vec<_> =
            context.selection.ids.iter().flat_map(|file| &file.ids.specifications).collect();
        let Some(matcher) = Matcher::new(context.model, specifications.clone()) else {
            // A mechanical part in the same repository is no fault, but a model that names no schema must not pass.
            let is_unknown = context.model.declared_schema().is_none()
                && context.model.document().source().refusal().is_none();
            let draft = Draft::new(
                codes::IDS_NO_MATCH,
                Default::default(),
                "the file is no IFC model, so no specification applies to it",
                "name the schema in its header",
            );
            sink.extend(is_unknown.then_some(draft));
            return None;
        };
        Some(Box::new(IdsVisitor {
            context,
            matcher,
            counts: specifications.into_iter().map(Counts::new).collect(),
        }))
    }
}

struct IdsVisitor<'m, 'c> {
    context: Context<'m, 'c>,
    matcher: Matcher<'c, 'm>,
    counts: Vec<Counts<'c>>,
}

/// One specification's counts.
struct Counts<'c> {
    specification: &'c Specification,
    /// Its name, as messages show it.
    name: String,
    applicable: AtomicUsize,
    failed: AtomicUsize,
}

impl<'c> Counts<'c> {
    fn new(specification: &'c Specification) -> Self {
        Self {
            specification,
            name: quoted(&specification.name),
            applicable: AtomicUsize::new(0),
            failed: AtomicUsize::new(0),
        }
    }
}

impl<'m> Visitor<'m> for IdsVisitor<'m, '_> {
    fn entities(&self) -> NameSet {
        self.matcher.entities()
    }

    fn visit(&self, block: Block<'m, '_>, sink: &mut Sink) {
        self.matcher.check(block.instances(), |result| self.report(result, sink));
    }

    fn counts_past_limit(&self) -> bool {
        true
    }

    fn finish(self: Box<Self>, sink: &mut Sink) {
        let places =
            self.context.selection.ids.iter().flat_map(|file| {
                (0..file.ids.specifications.len()).map(move |place| (file, place))
            });
        let mut present = None;
        for (number, ((file, place), counts)) in places.zip(self.counts).enumerate() {
            let result = SpecificationResult {
                file: file.clone(),
                place,
                applicable: counts.applicable.into_inner(),
                failed: counts.failed.into_inner(),
            };
            if result.applicable == 0 && !result.passes() {
                let present = present.get_or_insert_with(|| entity_counts(self.context.model));
                sink.push(from(
                    number,
                    None,
                    no_match(counts.specification, present, self.context),
                ));
            }
            sink.specifications.push(result);
        }
    }
}

impl<'m> IdsVisitor<'m, '_> {
    fn report(&self, result: InstanceResult<'_, 'm>, sink: &mut Sink) {
        let (it, number) = (result.instance(), result.specification);
        let Counts { specification, name, applicable, failed } = &self.counts[number];
        let is_prohibited = specification.cardinality == Cardinality::Prohibited;
        applicable.fetch_add(1, Relaxed);
        if result.failed.is_empty() && !is_prohibited && result.limit.is_none() {
            return;
        }
        failed.fetch_add(1, Relaxed);
        if sink.has_overflowed() {
            return;
        }

        if let Some(limit) = result.limit {
            let predicate = format!("cannot be checked against {name}, because {limit}");
            let draft = Draft::about(LIMIT_RULE, it, predicate, limit.help());
            let stands_for = codes::EXPLAINED
                .iter()
                .map(|&(code, _)| code)
                .find(|&code| self.context.selection.may_report(code));
            sink.push(from(number, None, Draft { undecided: stands_for, ..draft }));
        } else if is_prohibited {
            let predicate =
                format!("fails {name}: the model must have nothing {}", selected_by(specification));
            let help = with_instructions(
                "remove it, or export it as something else".to_owned(),
                [&specification.instructions],
            );
            sink.push(from(number, None, Draft::about(codes::IDS_PROHIBITED, it, predicate, help)));
        }
        for &place in result.failed {
            let Failure { at, clause, help } = result.failure(place);
            let requirement = &specification.requirements[place];
            let help =
                with_instructions(help, [&requirement.instructions, &specification.instructions]);
            let predicate =
                Sentence { words: ["fails ", name, ": ", &clause.words].concat(), ..clause };
            let draft = Draft::about(code_of(&requirement.facet), it, predicate, help);
            sink.push(from(number, Some(place), draft.at_any(at)));
        }
    }
}

fn from(specification: usize, requirement: Option<usize>, draft: Draft<'_>) -> Draft<'_> {
    Draft { origin: Some(Origin { specification, requirement }), ..draft }
}

fn code_of(facet: &Facet) -> Code {
    match facet {
        Facet::Entity(_) => codes::IDS_ENTITY,
        Facet::Attribute(_) => codes::IDS_ATTRIBUTE,
        Facet::Classification(_) => codes::IDS_CLASSIFICATION,
        Facet::Property(_) => codes::IDS_PROPERTY,
        Facet::Material(_) => codes::IDS_MATERIAL,
        Facet::PartOf(_) => codes::IDS_PART_OF,
    }
}

/// The first of the author's instructions that there are, on one line, after our own help.
fn with_instructions<const N: usize>(help: String, instructions: [&Option<String>; N]) -> String {
    let Some(text) = instructions.into_iter().flatten().next() else { return help };
    let cut = text.floor_char_boundary(INSTRUCTION_CHARACTERS);
    let line = Vec::from_iter(text[..cut].split_whitespace()).join(" ");
    format!(
        "{help}. The IDS says: {}{}",
        words::printable(&line),
        if cut < text.len() { "…" } else { "" }
    )
}

fn selected_by(specification: &Specification) -> String {
    joined(specification.applicability.iter().map(Facet::description), "and")
}

fn entity_counts(model: &Model) -> BTreeMap<Name, usize> {
    let of_block = |number| {
        let mut counts = BTreeMap::new();
        let objects = model.schema().family(e::IfcObjectDefinition);
        model
            .block_where(number, |entity| objects.contains(entity))
            .for_each(|it| *counts.entry(it.entity()).or_insert(0) += 1);
        counts
    };
    let mut all = BTreeMap::new();
    model
        .map_blocks(of_block)
        .into_iter()
        .flatten()
        .for_each(|(entity, count)| *all.entry(entity).or_insert(0) += count);
    all
}

fn no_match<'m>(
    specification: &Specification,
    present: &BTreeMap<Name, usize>,
    context: Context<'m, '_>,
) -> Draft<'m> {
    let near_miss = specification.applicability.first().and_then(|facet| {
        let Facet::Entity(entity) = facet else { return None };
        let (named, subtypes) = entity.named_and_subtypes(context.release());
        let among = |wanted: NameSet| {
            Vec::from_iter(present.iter().filter(|(entity, _)| wanted.contains(**entity)))
        };
        let listed = |found: &[(&Name, &usize)]| {
            words::some_of(found, |(entity, count)| format!("{count} {entity}"))
        };
        match (&among(named)[..], &among(subtypes)[..]) {
            ([], []) => None,
            ([], below) => {
                Some(format!(" (it has {}, but in IDS a subtype does not count)", listed(below)))
            }
            (own, _) => Some(format!(" (it has {} without the rest of that)", listed(own))),
        }
    });
    let wanted = if specification.applicability.is_empty() {
        "that its empty applicability selects".to_owned()
    } else {
        selected_by(specification)
    };
    let message = format!(
        "the model fails {}: it has nothing {wanted}{}",
        quoted(&specification.name),
        near_miss.unwrap_or_default()
    );
    let help = "model what is required, and see that the export includes it; if it belongs in another model, tell the author of the IDS";
    let span = context.model.document().header_keyword().unwrap_or_default();
    Draft::new(
        codes::IDS_NO_MATCH,
        span,
        message,
        with_instructions(help.to_owned(), [&specification.instructions]),
    )
}

/// What a reader of the results should know about how they came about.
pub(crate) fn notices(model: &Model, results: &[SpecificationResult]) -> Vec<String> {
    let Some(release) = model.release().filter(|_| !results.is_empty()) else { return Vec::new() };
    let mut notices = Vec::new();
    for of_file in results.chunk_by(|one, next| Arc::ptr_eq(&one.file, &next.file)) {
        let named = of_file.iter().map(|it| &it.specification().releases);
        let others = Vec::from_iter(
            named.filter(|releases| !releases.is_empty() && !releases.contains(&release)),
        );
        let releases = Release::ALL
            .iter()
            .filter(|release| others.iter().any(|named| named.contains(release)));
        if !others.is_empty() {
            let (path, specifications) =
                (words::printable(&of_file[0].file.path), count(others.len(), "specification"));
            notices.push(format!("the model is {release}, and is also held to {specifications} that {path} has for {}", joined(releases, "or")));
        }
    }
    if !model.document().is_sound() {
        notices.push(
            "the model is damaged, so the specifications may miss some of its instances".to_owned(),
        );
    }
    notices
}
