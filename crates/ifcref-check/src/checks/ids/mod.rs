//! Holds a model against the project's own requirements, which IDS files state.

pub(crate) mod codes;
mod results;

use std::sync::{
    Arc,
    atomic::{AtomicUsize, Ordering::Relaxed},
};

use foldhash::HashSet;
use ifcref_ids::{
    Cardinality, Facet, Failure, InstanceResult, Matcher, NoMatch, Requirement, Specification,
};
use ifcref_model::Model;
use ifcref_schema::{NameSet, Release};
use ifcref_words::{FixIn, Sentence};

pub use self::results::{IdsError, IdsFile, Origin, SpecificationResult};
use crate::{
    Code, Draft,
    checks::bsi::tables::sets,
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
        let misspelt = specifications.iter().enumerate().flat_map(|(number, it)| {
            let places = it.requirements.iter().enumerate();
            places
                .filter(|(_, it)| is_misspelt(it, context.release()))
                .map(move |(place, _)| (number, place))
        });
        Some(Box::new(IdsVisitor {
            context,
            misspelt: misspelt.collect(),
            matcher,
            counts: specifications.into_iter().map(Counts::new).collect(),
        }))
    }
}

struct IdsVisitor<'m, 'c> {
    context: Context<'m, 'c>,
    matcher: Matcher<'c, 'm>,
    counts: Vec<Counts<'c>>,
    /// The places of the requirements that [`is_misspelt`] holds for, each after that of its specification.
    misspelt: HashSet<(usize, usize)>,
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
        let (model, mut reasons) = (self.context.model, None);
        for (number, ((file, place), counts)) in places.zip(self.counts).enumerate() {
            let result = SpecificationResult {
                file: file.clone(),
                place,
                applicable: counts.applicable.into_inner(),
                failed: counts.failed.into_inner(),
                must_apply: counts.specification.cardinality == Cardinality::Required
                    && !self.context.is_in_delivery,
            };
            if result.applicable == 0 && !result.passes() {
                let reasons = reasons.get_or_insert_with(|| NoMatch::new(model));
                sink.push(no_match((number, counts.specification), "model", model, reasons));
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
            let Failure { at, clause, help, fix_in } = result.failure(place);
            let requirement = &specification.requirements[place];
            let help =
                with_instructions(help, [&requirement.instructions, &specification.instructions]);
            let predicate =
                Sentence { words: ["fails ", name, ": ", &clause.words].concat(), ..clause };
            let draft = Draft::about(code_of(&requirement.facet), it, predicate, help);
            let fix_in =
                if self.misspelt.contains(&(number, place)) { FixIn::Requirements } else { fix_in };
            sink.push(from(
                number,
                Some(place),
                Draft { fix_in: Some(fix_in), ..draft.at_any(at) },
            ));
        }
    }
}

fn from(specification: usize, requirement: Option<usize>, draft: Draft<'_>) -> Draft<'_> {
    Draft { origin: Some(Origin { specification, requirement }), ..draft }
}

/// Whether it asks a standard set for a property that this lacks, but that is a slip away from one which it has.
fn is_misspelt(requirement: &Requirement, release: Release) -> bool {
    let Facet::Property(property) = &requirement.facet else { return false };
    let Some((set, name)) = property.exact_names() else { return false };
    sets::find(release, set).is_some_and(|set| {
        let names = || set.members.iter().map(|member| member.name);
        requirement.cardinality == Cardinality::Required
            && names().all(|own| own != name)
            && words::nearest(name, names()).is_some()
    })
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
    let cut = text.char_indices().nth(INSTRUCTION_CHARACTERS).map_or(text.len(), |(at, _)| at);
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

/// The finding about a required specification that applies to nothing in `whole`: the model, or its delivery.
pub(crate) fn no_match<'m>(
    (number, specification): (usize, &Specification),
    whole: &str,
    model: &'m Model<'m>,
    reasons: &mut Option<NoMatch<'m>>,
) -> Draft<'m> {
    let reason = reasons.as_mut().and_then(|reasons| reasons.explain(specification));
    let wanted = if specification.applicability.is_empty() {
        "that its empty applicability selects".to_owned()
    } else {
        selected_by(specification)
    };
    let (name, is_alone) = (quoted(&specification.name), whole == "model");
    let message = format!(
        "the {whole} fails {name}: it has nothing {wanted}{}",
        reason
            .map(|it| format!(" ({} has {it})", if is_alone { "it" } else { "this model" }))
            .unwrap_or_default()
    );
    let help = format!(
        "model what is required, and see that the export includes it; if it belongs in another {whole}, tell the author of the IDS"
    );
    let span = model.document().header_keyword().unwrap_or_default();
    let help = with_instructions(help, [&specification.instructions]);
    from(number, None, Draft::new(codes::IDS_NO_MATCH, span, message, help))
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
