//! Geometric contexts.

use super::*;
use crate::checks::bsi::tables::lists;

pub(super) const RULES: &[Rule] = &[
    practice(
        "GEM051", 2,
        "The project has a geometric context, and each of its contexts is of the type Model, Plan or NotDefined.",
        "Importers pick the 3D model or the plan by that type.",
        All(&[e::IfcProject, e::IfcContext], project_contexts),
    ),
    practice(
        "GEM052", 2,
        "Each geometric context has a sub-context, and each sub-context has one of the standard identifiers, such as Body.",
        "Viewers switch bodies, axes and footprints on and off by their sub-contexts.",
        Each(&[e::IfcGeometricRepresentationContext], |it, run| {
            if !it.is(e::IfcGeometricRepresentationSubContext) {
                broken_if(first_in(it, a::HasSubContexts)?.is_none())?;
                return run.fault_of_whole(it, "has no sub-context", "add an IfcGeometricRepresentationSubContext such as Body for its shapes, or leave out a context that has none");
            }
            let (identifier, allowed) = (it.get(a::ContextIdentifier), &lists::allowed(run.release).identifiers);
            broken_if(is_none_of(identifier, allowed))?;
            let predicate = format!("has {}, where a standard one is needed", labelled(it, a::ContextIdentifier));
            run.fault(it, identifier, predicate, correction(&identifier.text().unwrap_or_default(), allowed))
        }),
    )
    .only_in(FROM_IFC4),
];

fn project_contexts<'m>(owners: &[Instance<'m>], run: &mut Run<'m, '_>) -> Outcome {
    const TYPES: [&str; 3] = ["Model", "Plan", "NotDefined"];
    let lists = || owners.iter().map(|owner| owner.get(a::RepresentationContexts));
    if lists().all(|list| list.is_unset() || list.size() == Some(0)) {
        let help =
            "list an IfcGeometricRepresentationContext of the type Model in RepresentationContexts";
        return run.fault(*owners.first()?, lists().next()?, "has no geometric context", help);
    }
    for it in lists().flat_map(Value::instances).filter(|it| it.is(e::IfcRepresentationContext)) {
        let kind = it.get(a::ContextType);
        if run.claim(it).is_none() {
            continue;
        } else if !it.is(e::IfcGeometricRepresentationContext) {
            run.fault_of_whole(
                it,
                "is a context of the project, but no geometric one",
                "export it as an IfcGeometricRepresentationContext",
            );
        } else if is_none_of(kind, &TYPES) {
            let predicate = format!(
                "has {}, where {} is needed",
                labelled(it, a::ContextType),
                any_text(&TYPES)
            );
            run.fault(
                it,
                kind,
                predicate,
                "set ContextType to 'Model' for 3D shapes, and to 'Plan' for drawings",
            );
        }
    }
    None
}
