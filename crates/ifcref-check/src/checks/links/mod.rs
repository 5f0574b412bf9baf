//! Findings about the targets of links.

pub(crate) mod codes;

use foldhash::HashSet;
use ifcref_links::{Problem, ProblemKind, Resolution};
use ifcref_model::{Instance, Model, Reference, reference_entities};
use ifcref_schema::{NameSet, Release, e};
use ifcref_words::Sentence;

use crate::{
    Code, Draft, Fix, LinkResolver,
    family::{Block, Context, Family, PerBlock, Visitor, explanations_of},
    holder_of,
    sink::Sink,
    words,
};

pub(crate) struct Links;

impl Family for Links {
    fn explanations(&self, _release: Release) -> Vec<(Code, String)> {
        explanations_of(codes::EXPLAINED)
    }

    fn start<'m: 'c, 'c>(
        &self,
        context: Context<'m, 'c>,
        _sink: &mut Sink,
    ) -> Option<Box<dyn Visitor<'m> + 'c>> {
        let Context { model, resolver, .. } = context;
        Some(Box::new(LinkVisitor { model, resolver: resolver?, faulty: PerBlock::new(model) }))
    }
}

struct LinkVisitor<'m, 'c> {
    model: &'m Model<'m>,
    resolver: &'c dyn LinkResolver,
    faulty: PerBlock<Faulty<'m>>,
}

impl<'m> Visitor<'m> for LinkVisitor<'m, '_> {
    fn entities(&self) -> NameSet {
        if self.model.release().is_some() { reference_entities() } else { NameSet::default() }
    }

    fn visit(&self, block: Block<'m, '_>, _sink: &mut Sink) {
        let references = block.instances().filter_map(Reference::direct);
        self.faulty.set(
            block,
            references.filter_map(|reference| examine(reference, self.resolver)).collect(),
        );
    }

    /// Makes one finding for each problem of each distinct target.
    fn finish(self: Box<Self>, sink: &mut Sink) {
        let mut faulty = self.faulty.into_vec();
        faulty.extend(
            self.model
                .indirect_references()
                .filter_map(|reference| examine(reference, self.resolver)),
        );
        let mut problems: Vec<_> = faulty
            .iter()
            .flat_map(|link| link.problems.iter().map(move |problem| (link, problem)))
            .collect();
        problems.sort_by_key(|&(link, problem)| (problem.kind, &link.key));
        let groups = problems.chunk_by(|(one, first), (next, second)| {
            first.kind == second.kind && one.key == next.key
        });
        sink.extend(groups.filter_map(finding));
    }
}

/// A reference whose location has problems.
struct Faulty<'m> {
    reference: Reference<'m>,
    key: String,
    problems: Vec<Problem>,
    fix: Option<String>,
}

#[inline(always)]
fn examine<'m>(reference: Reference<'m>, resolver: &dyn LinkResolver) -> Option<Faulty<'m>> {
    let location = reference.location()?;
    let Resolution { key, problems, fix, .. } = resolver.resolve(&location, holder_of(reference));
    (!problems.is_empty()).then(|| Faulty { reference, key: key.into_owned(), problems, fix })
}

fn finding<'m>(group: &[(&Faulty<'m>, &Problem)]) -> Option<Draft<'m>> {
    let &(first, problem) = group.first()?;
    let mut message = problem.message.clone();
    if group.len() > 1 {
        message += &format!("; {} references link to it", group.len());
    }
    let mut seen = HashSet::default();
    let dependants = group.iter().flat_map(|(link, _)| dependants(link.reference));
    let dependants: Vec<_> =
        dependants.filter(|dependant| seen.insert(dependant.handle())).collect();
    if !dependants.is_empty() {
        message += &format!(
            "; it is used by {}",
            words::some_of(&dependants, |&dependant| words::known_as(dependant))
        );
    }
    let relocation = |&(link, problem): &(&Faulty<'m>, &Problem)| {
        let new = link
            .fix
            .clone()
            .filter(|_| problem.fixable && link.reference.ensure_certain().is_ok())?;
        Some((link.reference.id(), new))
    };
    let relocations: Vec<_> = group.iter().filter_map(relocation).collect();
    let message = Sentence::new(message).found(words::quoted(&first.reference.location()?));
    let finding = Draft {
        instance: Some(first.reference.instance()),
        target: Some(first.key.as_str().into()),
        link: Some(first.reference.id()),
        fix: (!relocations.is_empty()).then_some(Fix::Relocate(relocations)),
        ..Draft::new(code(problem.kind), Default::default(), message, problem.help.clone())
    };
    Some(finding.at(first.reference.location_value().written()?))
}

/// A document or library is also needed by all that its references are attached to.
fn dependants(reference: Reference<'_>) -> Vec<Instance<'_>> {
    let parts = reference.instance().referrers().map(|(_, part)| part);
    let parts = parts
        .filter(|part| part.is_any(&[e::IfcDocumentReference, e::IfcLibraryReference]))
        .filter_map(Reference::new);
    [reference]
        .into_iter()
        .chain(parts)
        .flat_map(|it| [it.objects(), it.resources(), it.users()])
        .flatten()
        .collect()
}

fn code(kind: ProblemKind) -> Code {
    match kind {
        ProblemKind::MissingFile => codes::LINK_MISSING_FILE,
        ProblemKind::MissingAsset => codes::LINK_MISSING_ASSET,
        ProblemKind::WrongCase => codes::LINK_WRONG_CASE,
        ProblemKind::Backslash => codes::LINK_BACKSLASH,
        ProblemKind::AbsolutePath => codes::LINK_ABSOLUTE_PATH,
        ProblemKind::MalformedUrl => codes::LINK_MALFORMED_URL,
        ProblemKind::Dead => codes::LINK_DEAD,
        ProblemKind::Unverified => codes::LINK_UNVERIFIED,
    }
}
