//! The identifiers and types of a product's representations.

use foldhash::HashSet;

use super::*;
use crate::checks::bsi::tables::lists;

pub(super) const RULES: &[Rule] = &[
    normative(
        "BBX001",
        1,
        "A representation has the identifier Box if, and only if, it has the type BoundingBox.",
        "A box under another name is drawn as if it were the element itself.",
        Each(&[e::IfcProduct], |it, run| {
            for shape in representations(it) {
                let [identifier, kind] = [a::RepresentationIdentifier, a::RepresentationType];
                let (is_box, is_bounding) =
                    (is(shape.get(identifier), "Box"), is(shape.get(kind), "BoundingBox"));
                let (odd, wanted) =
                    if is_box { (kind, "BoundingBox") } else { (identifier, "Box") };
                if is_box != is_bounding && shape.get(odd).exists().is_some() {
                    let predicate = format!(
                        "has a representation with {} and {}",
                        labelled(shape, identifier),
                        labelled(shape, kind)
                    );
                    run.fault(
                        it,
                        shape.get(odd),
                        predicate,
                        format!("set its {odd} to '{wanted}'"),
                    );
                }
            }
            None
        }),
    ),
    normative(
        "GEM002",
        2,
        "A space has a Body of the type SweptSolid, Clipping, Brep or Tessellation. With a Brep it also has a FootPrint.",
        "Areas, volumes and room plans are worked out from these shapes.",
        Each(&[e::IfcSpace], space_body),
    ),
    normative(
        "GEM003",
        1,
        "No two representations of a product have the same identifier.",
        "An importer takes one Body, and drops the geometry in the other.",
        Each(&[e::IfcProduct], |it, run| {
            broken_if(representations(it).nth(1).is_some())?;
            let mut seen = HashSet::default();
            let mut identifiers =
                representations(it).map(|shape| shape.get(a::RepresentationIdentifier));
            let repeat = identifiers
                .find(|identifier| identifier.text().is_some_and(|text| !seen.insert(text)))?;
            run.fault(
                it,
                repeat,
                format!("has two representations with the identifier {}", shown(repeat)),
                "put their items in one representation",
            )
        }),
    ),
    normative(
        "GEM004",
        3,
        "The identifier and the type of a product's representation are among those that the standard lists.",
        "Importers pass over a representation whose identifier or type they do not know.",
        Each(&[e::IfcProduct], standard_names),
    ),
    normative(
        "MPD001",
        1,
        "The representations that one representation maps have its identifier, and all have the same type.",
        "Otherwise an axis or a footprint is shown as the body, or the other way round.",
        Each(&[e::IfcShapeRepresentation], mapped_shapes),
    ),
    practice(
        "SPS008",
        1,
        "A storey has no shape of its own. Nor has a site from IFC4 on, or a bridge, road, railway or marine facility.",
        "They only hold elements, and many importers drop their geometry.",
        Each(
            &[
                e::IfcBuildingStorey,
                e::IfcSite,
                e::IfcBridge,
                e::IfcRoad,
                e::IfcRailway,
                e::IfcMarineFacility,
            ],
            |it, run| {
                broken_if(
                    it.get(a::Representation).is_set()
                        && !(it.is(e::IfcSite) && run.release == Ifc2x3),
                )?;
                let help = if it.is(e::IfcSite) {
                    "export the terrain as an IfcGeographicElement in the site"
                } else {
                    "give the geometry to an element that it contains"
                };
                run.fault(it, it.get(a::Representation), "has a shape of its own", help)
            },
        ),
    ),
];

fn is(value: Value, text: &str) -> bool {
    value.text().is_some_and(|own| own == text)
}

fn space_body<'m>(it: Instance<'m>, run: &mut Run<'m, '_>) -> Outcome {
    const TYPES: [&str; 4] = ["SweptSolid", "Clipping", "Brep", "Tessellation"];
    let shape = it.get(a::Representation);
    shape.exists()?;
    let named = |identifier| {
        representations(it).filter(move |it| is(it.get(a::RepresentationIdentifier), identifier))
    };
    let Some(body) = named("Body").next() else {
        return run.fault(
            it,
            shape,
            "has no Body representation",
            "export the space with its volume; a room that is not enclosed has none",
        );
    };
    let mut kinds = named("Body").map(|body| body.get(a::RepresentationType));
    if !named("Body").any(|body| !is_none_of(body.get(a::RepresentationType), &TYPES)) {
        let predicate = format!("has a Body with {}", labelled(body, a::RepresentationType));
        return run.fault(
            it,
            body.get(a::RepresentationType),
            predicate,
            format!("export its volume as {}", joined(TYPES, "or")),
        );
    }
    let brep =
        kinds.find(|&kind| is(kind, "Brep")).filter(|_| named("FootPrint").next().is_none())?;
    run.fault(
        it,
        brep,
        "has a Brep as its Body, but no FootPrint",
        "export its outline as a FootPrint representation too",
    )
}

fn standard_names<'m>(it: Instance<'m>, run: &mut Run<'m, '_>) -> Outcome {
    let allowed = lists::allowed(run.release);
    for shape in representations(it) {
        let types = match shape.entity() {
            e::IfcShapeRepresentation => &allowed.shape_types[..],
            e::IfcTopologyRepresentation => &allowed.topology_types,
            _ => &[],
        };
        for (attribute, allowed) in [
            (a::RepresentationIdentifier, &allowed.identifiers[..]),
            (a::RepresentationType, types),
        ] {
            let value = shape.get(attribute);
            if let Some(text) = value.text().filter(|text| {
                !text.is_empty() && !allowed.is_empty() && !allowed.contains(&&**text)
            }) {
                let predicate = format!(
                    "has a representation with {}, which is no standard one",
                    labelled(shape, attribute)
                );
                run.fault(it, value, predicate, correction(&text, allowed));
            }
        }
    }
    None
}

fn mapped_shapes<'m>(it: Instance<'m>, run: &mut Run<'m, '_>) -> Outcome {
    let mapped_items =
        it.get(a::Items).instances().filter(|item| item.entity() == e::IfcMappedItem);
    let mut mapped = mapped_items
        .filter_map(|item| item.get(a::MappingSource).get(a::MappedRepresentation).instance())
        .peekable();
    let first = *mapped.peek()?;
    let differ = |one: Instance, other: Instance, attribute| {
        let [one, other] = [one, other].map(|shape| shape.get(attribute).text());
        one.is_some() && other.is_some() && one != other
    };
    let odd = mapped.find(|&shape| {
        differ(shape, it, a::RepresentationIdentifier)
            || differ(shape, first, a::RepresentationType)
    })?;
    if differ(odd, it, a::RepresentationIdentifier) {
        let predicate = format!(
            "has {}, but maps #{}, which has {}",
            labelled(it, a::RepresentationIdentifier),
            odd.id(),
            shown(odd.get(a::RepresentationIdentifier))
        );
        return run.fault(
            it,
            it.get(a::RepresentationIdentifier),
            predicate,
            "give both the same identifier, or map it in another representation",
        );
    }
    let [one, other] = [first, odd]
        .map(|shape| format!("{} (#{})", shown(shape.get(a::RepresentationType)), shape.id()));
    run.fault(
        it,
        it.get(a::Items),
        format!("maps representations of the types {one} and {other}"),
        "export all of them with one kind of geometry",
    )
}
