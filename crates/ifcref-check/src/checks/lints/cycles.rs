//! References and documents that lead back to themselves.

use foldhash::HashMap;
use ifcref_model::{Instance, Reference, Root, prelude::*};
use ifcref_schema::{a, e};

use super::codes;
use crate::{Draft, words};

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
    let pointers = |document: Instance<'m>| {
        let relationships =
            document.referred_by(e::IfcDocumentInformationRelationship, a::RelatingDocument);
        relationships.flat_map(|relationship| {
            relationship
                .get(a::RelatedDocuments)
                .members()
                .map(move |member| (relationship, member))
        })
    };

    let (mut findings, mut is_on_path) = (Vec::new(), HashMap::default());
    for start in relationships
        .iter()
        .filter_map(|relationship| relationship.get(a::RelatingDocument).instance())
    {
        if is_on_path.contains_key(&start.handle()) {
            continue;
        }
        is_on_path.insert(start.handle(), true);
        let mut path = vec![(start, pointers(start))];
        while let Some((document, rest)) = path.last_mut() {
            let Some((relationship, member)) = rest.next() else {
                is_on_path.insert(document.handle(), false);
                path.pop();
                continue;
            };
            let (Some(next), Some(written)) = (member.instance(), member.written()) else {
                continue;
            };
            match is_on_path.get(&next.handle()) {
                Some(true) => findings.push(circle(relationship, *document, next).at(written)),
                Some(false) => {}
                None => {
                    is_on_path.insert(next.handle(), true);
                    path.push((next, pointers(next)));
                }
            }
        }
    }
    findings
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
