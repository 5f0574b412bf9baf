//! Findings about the targets of links.

use foldhash::{HashMap, HashSet};
use ifcref_links::{self as links, Holder, Problem, Role, Verdict};
use ifcref_model::{Instance, Reference, ReferenceKind};
use ifcref_schema::{Release, e};

use crate::{Code, Finding, codes, finding::Fix, words};

/// Says what is wrong with a location.
pub type Judge<'j> = dyn for<'l> Fn(&'l str, Holder) -> Verdict<'l> + Sync + 'j;

/// What kind of place a reference's location stands in.
pub fn holder_of(reference: Reference) -> Holder {
    let role = match reference.kind() {
        _ if reference.is_drawing_asset() => Role::Asset,
        _ if reference.is_part_file() => Role::File,
        ReferenceKind::Classification => Role::Classification,
        ReferenceKind::Library => Role::Library,
        ReferenceKind::Style => Role::Style,
        ReferenceKind::Texture => Role::Texture,
        _ => Role::Document,
    };
    Holder::new(role)
        .typed_as_label(reference.instance().model().release() == Some(Release::Ifc2x3))
}

/// A reference whose location has problems.
pub(crate) struct Faulty<'m> {
    reference: Reference<'m>,
    key: String,
    problems: Vec<Problem>,
    fix: Option<String>,
}

#[inline(always)]
pub(crate) fn examine<'m>(reference: Reference<'m>, judge: &Judge) -> Option<Faulty<'m>> {
    let location = reference.location()?;
    let Verdict { key, problems, fix, .. } = judge(&location, holder_of(reference));
    (!problems.is_empty()).then(|| Faulty { reference, key: key.into_owned(), problems, fix })
}

/// One finding for each problem of each distinct target.
pub(crate) fn findings(faulty: Vec<Faulty<'_>>) -> Vec<Finding<'_>> {
    let mut groups: HashMap<_, Vec<_>> = HashMap::default();
    for link in &faulty {
        for problem in &link.problems {
            groups.entry((problem.code, &link.key)).or_default().push((link, problem));
        }
    }
    let mut findings: Vec<_> = groups.into_values().filter_map(|group| finding(&group)).collect();
    findings.sort_by_cached_key(|finding| (finding.span, finding.code, finding.target.clone()));
    findings
}

fn finding<'m>(group: &[(&Faulty<'m>, &Problem)]) -> Option<Finding<'m>> {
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
        Some((link.reference, new))
    };
    let relocations: Vec<_> = group.iter().filter_map(relocation).collect();
    let finding = Finding {
        instance: Some(first.reference.instance()),
        target: Some(first.key.as_str().into()),
        link: Some(first.reference.into()),
        fix: (!relocations.is_empty()).then(|| Fix::Relocate(relocations).into()),
        ..Finding::new(code(problem.code), Default::default(), message, problem.help.clone())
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

fn code(code: links::Code) -> Code {
    match code {
        links::Code::MissingFile => codes::LINK_MISSING_FILE,
        links::Code::MissingAsset => codes::LINK_MISSING_ASSET,
        links::Code::WrongCase => codes::LINK_WRONG_CASE,
        links::Code::Backslash => codes::LINK_BACKSLASH,
        links::Code::AbsolutePath => codes::LINK_ABSOLUTE_PATH,
        links::Code::MalformedUrl => codes::LINK_MALFORMED_URL,
        links::Code::Dead => codes::LINK_DEAD,
        links::Code::Unverified => codes::LINK_UNVERIFIED,
    }
}
