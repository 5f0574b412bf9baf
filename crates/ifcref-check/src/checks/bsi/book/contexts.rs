//! Geometric contexts.

use super::*;
use crate::checks::bsi::tables::lists;

pub(super) const RULES: &[Rule] = &[
    rule_of_all(
        &[e::IfcProject, e::IfcContext],
        "GEM051",
        "The project has a geometric context, and each of its contexts is of the type Model, Plan or NotDefined.",
        project_contexts,
    ).practice(2, "Importers pick the 3D model or the plan by that type."),
    rule(
        &[e::IfcGeometricRepresentationContext],
        "GEM052",
        "Each geometric context has a sub-context, and each sub-context has one of the standard identifiers, such as Body.",
        |it| {
            if !it.is(e::IfcGeometricRepresentationSubContext) {
                broken_if(first_in(it.instance, a::HasSubContexts)?.is_none())?;
                return it.fault_of_whole("has no sub-context", "add an IfcGeometricRepresentationSubContext such as Body for its shapes, or leave out a context that has none");
            }
            let (identifier, allowed) = (it.get(a::ContextIdentifier), &lists::allowed(it.run.release).identifiers);
            broken_if(is_none_of(identifier, allowed))?;
            let predicate = with_value("has", it.instance, a::ContextIdentifier, ", where a standard one is needed");
            let predicate = predicate.required(joined(allowed, "or"));
            it.fault(identifier, predicate, correction(&identifier.text().unwrap_or_default(), allowed))
        },
    ).practice(2, "Viewers switch bodies, axes and footprints on and off by their sub-contexts.")
    .only_in(FROM_IFC4),
];

fn project_contexts(owners: &[Instance], run: Run) -> Outcome {
    const TYPES: [&str; 3] = ["Model", "Plan", "NotDefined"];
    let lists = || owners.iter().map(|owner| owner.get(a::RepresentationContexts));
    if lists().all(|list| list.is_unset() || list.size() == Some(0)) {
        let help =
            "list an IfcGeometricRepresentationContext of the type Model in RepresentationContexts";
        return run.on(*owners.first()?).fault(lists().next()?, "has no geometric context", help);
    }
    for it in lists().flat_map(Value::instances).filter(|it| it.is(e::IfcRepresentationContext)) {
        let kind = it.get(a::ContextType);
        if run.claim(it).is_none() {
            continue;
        } else if !it.is(e::IfcGeometricRepresentationContext) {
            run.on(it).fault_of_whole(
                "is a context of the project, but no geometric one",
                "export it as an IfcGeometricRepresentationContext",
            );
        } else if is_none_of(kind, &TYPES) {
            let predicate =
                with_value("has", it, a::ContextType, &format!(", where {REQUIRED} is needed"))
                    .required(any_text(&TYPES));
            run.on(it).fault(
                kind,
                predicate,
                "set ContextType to 'Model' for 3D shapes, and to 'Plan' for drawings",
            );
        }
    }
    None
}
