//! References and documents that lead back to themselves.

use ifcref_model::{Instance, Reference, Root};
use ifcref_schema::{a, e};

use super::codes;
use crate::{
    Draft,
    circles::{ClosingStep, closing_steps},
    words,
};

/// Reports a loop once, on its earliest reference.
pub(super) fn in_classification(reference: Reference<'_>) -> Option<Draft<'_>> {
    let it = reference.instance();
    let parent = it.get(a::ReferencedSource).instance()?;
    // The earliest reference of a loop has no earlier parent, so most references are ruled out at once.
    if parent.handle() < it.handle() || ifcref_model::root_of(it) != Root::Loop(it.handle()) {
        return None;
    }
    let through = words::some_of(&reference.ancestry()[1..], |ancestor| {
        format!("#{}", ancestor.instance().id())
    });
    let predicate = if parent == it {
        "is its own source".to_owned()
    } else {
        format!("is its own ancestor, through {through}")
    };
    let help = "set the ReferencedSource of the topmost one to its IfcClassification";
    Some(
        Draft::about(codes::REF_CYCLE, it, predicate, help)
            .at(it.get(a::ReferencedSource).written()?),
    )
}

/// Reports each pointer that closes a circle, in a depth-first walk.
pub(super) fn among_documents<'m>(relationships: &[Instance<'m>]) -> Vec<Draft<'m>> {
    let starts = relationships.iter().filter_map(|it| it.get(a::RelatingDocument).instance());
    let steps = closing_steps(
        starts,
        e::IfcDocumentInformationRelationship,
        [a::RelatingDocument, a::RelatedDocuments],
    );
    let finding = |step: &ClosingStep<'m>| {
        Some(circle(step.relationship, step.from, step.to.instance()?).at(step.to.written()?))
    };
    steps.iter().filter_map(finding).collect()
}

fn circle<'m>(relationship: Instance<'m>, from: Instance, to: Instance) -> Draft<'m> {
    let predicate = match from == to {
        true => format!("makes {} point to itself", words::mention(from)),
        false => format!(
            "makes {} point to {}, which already leads to it",
            words::mention(from),
            words::mention(to)
        ),
    };
    Draft::about(
        codes::REF_CYCLE,
        relationship,
        predicate,
        "take one of the documents out of RelatedDocuments",
    )
}
