//! The identifiers and types of a product's representations.

use foldhash::HashSet;

use super::*;
use crate::checks::bsi::tables::lists;

pub(super) const RULES: &[Rule] = &[
    rule(
        &[e::IfcProduct],
        "BBX001",
        "A representation has the identifier Box if, and only if, it has the type BoundingBox.",
        box_is_bounding,
    ).normative(1, "A box under another name is drawn as if it were the element itself."),
    rule(
        &[e::IfcSpace],
        "GEM002",
        "A space has a Body of the type SweptSolid, Clipping, Brep or Tessellation. With a Brep it also has a FootPrint.",
        space_body,
    ).normative(2, "Areas, volumes and room plans are worked out from these shapes."),
    rule(
        &[e::IfcProduct],
        "GEM003",
        "No two representations of a product have the same identifier.",
        distinct_identifiers,
    ).normative(1, "An importer takes one Body, and drops the geometry in the other."),
    rule(
        &[e::IfcProduct],
        "GEM004",
        "The identifier and the type of a product's representation are among those that the standard lists.",
        standard_names,
    ).normative(3, "Importers pass over a representation whose identifier or type they do not know."),
    rule(
        &[e::IfcShapeRepresentation],
        "MPD001",
        "The representations that one representation maps have its identifier, and all have the same type.",
        mapped_shapes,
    ).normative(1, "Otherwise an axis or a footprint is shown as the body, or the other way round."),
    rule(
        &[
                e::IfcBuildingStorey,
                e::IfcSite,
                e::IfcBridge,
                e::IfcRoad,
                e::IfcRailway,
                e::IfcMarineFacility,
            ],
        "SPS008",
        "A storey has no shape of its own. Nor has a site from IFC4 on, or a bridge, road, railway or marine facility.",
        |it| {
                broken_if(
                    it.get(a::Representation).is_set()
                        && !(it.is(e::IfcSite) && it.run.release == Ifc2x3),
                )?;
                let help = if it.is(e::IfcSite) {
                    "export the terrain as an IfcGeographicElement in the site"
                } else {
                    "give the geometry to an element that it contains"
                };
                it.fault(it.get(a::Representation), "has a shape of its own", help)
            },
    ).practice(1, "They only hold elements, and many importers drop their geometry."),
];

fn is(value: Value, text: &str) -> bool {
    label(value).is_some_and(|own| own == text)
}

fn box_is_bounding(it: &Subject) -> Outcome {
    for shape in representations(it)? {
        let [identifier, kind] = [a::RepresentationIdentifier, a::RepresentationType];
        let (is_box, is_bounding) =
            (is(shape.get(identifier), "Box"), is(shape.get(kind), "BoundingBox"));
        let (odd, wanted) = if is_box { (kind, "BoundingBox") } else { (identifier, "Box") };
        if is_box != is_bounding && shape.get(odd).exists().is_some() {
            let words = format!(
                "has a representation with {} and {}",
                labelled(shape, identifier),
                labelled(shape, kind)
            );
            let found = shape.get(odd).is_set().then(|| shown(shape.get(odd)));
            let predicate = Sentence { found, ..Sentence::new(words).required(quoted(wanted)) };
            it.fault(shape.get(odd), predicate, format!("set its {odd} to '{wanted}'"));
        }
    }
    None
}

fn space_body(it: &Subject) -> Outcome {
    const TYPES: [&str; 4] = ["SweptSolid", "Clipping", "Brep", "Tessellation"];
    let shape = it.get(a::Representation);
    shape.exists()?;
    let shapes = representations(it)?;
    let named = |identifier| {
        shapes.clone().filter(move |it| is(it.get(a::RepresentationIdentifier), identifier))
    };
    let Some(body) = named("Body").next() else {
        return it.fault(
            shape,
            "has no Body representation",
            "export the space with its volume; a room that is not enclosed has none",
        );
    };
    let mut kinds = named("Body").map(|body| body.get(a::RepresentationType));
    if !named("Body").any(|body| !is_none_of(body.get(a::RepresentationType), &TYPES)) {
        let predicate = with_value("has a Body with", body, a::RepresentationType, "")
            .required(joined(TYPES, "or"));
        return it.fault(
            body.get(a::RepresentationType),
            predicate,
            format!("export its volume as {REQUIRED}"),
        );
    }
    let brep =
        kinds.find(|&kind| is(kind, "Brep")).filter(|_| named("FootPrint").next().is_none())?;
    it.fault(
        brep,
        "has a Brep as its Body, but no FootPrint",
        "export its outline as a FootPrint representation too",
    )
}

fn distinct_identifiers(it: &Subject) -> Outcome {
    let shapes = representations(it)?;
    applies_if(shapes.clone().nth(1).is_some())?;
    let mut seen = HashSet::default();
    let mut identifiers = shapes.map(|shape| shape.get(a::RepresentationIdentifier));
    let repeat =
        identifiers.find(|&identifier| label(identifier).is_some_and(|text| !seen.insert(text)))?;
    it.fault(
        repeat,
        sentence!("has two representations with the identifier {FOUND}").found(shown(repeat)),
        "put their items in one representation",
    )
}

fn standard_names(it: &Subject) -> Outcome {
    let allowed = lists::allowed(it.run.release);
    for shape in representations(it)? {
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
            if let Some(text) = label(value).filter(|text| {
                !text.is_empty() && !allowed.is_empty() && !allowed.contains(&&**text)
            }) {
                let predicate = with_value(
                    "has a representation with",
                    shape,
                    attribute,
                    ", which is no standard one",
                )
                .required(joined(allowed, "or"));
                it.fault(value, predicate, correction(&text, allowed));
            }
        }
    }
    None
}

fn mapped_shapes(it: &Subject) -> Outcome {
    let mapped_items =
        it.get(a::Items).instances().filter(|item| item.entity() == e::IfcMappedItem);
    let mut mapped = mapped_items
        .filter_map(|item| item.get(a::MappingSource).get(a::MappedRepresentation).instance())
        .peekable();
    let first = *mapped.peek()?;
    let differ = |one: Instance, other: Instance, attribute| {
        let [one, other] = [one, other].map(|shape| label(shape.get(attribute)));
        one.is_some() && other.is_some() && one != other
    };
    let odd = mapped.find(|&shape| {
        differ(shape, it.instance, a::RepresentationIdentifier)
            || differ(shape, first, a::RepresentationType)
    })?;
    if differ(odd, it.instance, a::RepresentationIdentifier) {
        let predicate = sentence!(
            "has {}, but maps #{OTHER}, which has {FOUND}",
            labelled(it.instance, a::RepresentationIdentifier)
        )
        .found(shown(odd.get(a::RepresentationIdentifier)))
        .required(shown(it.get(a::RepresentationIdentifier)))
        .other(odd.id());
        return it.fault(
            it.get(a::RepresentationIdentifier),
            predicate,
            "give both the same identifier, or map it in another representation",
        );
    }
    let [one, other] = [first, odd]
        .map(|shape| format!("{} (#{})", shown(shape.get(a::RepresentationType)), shape.id()));
    it.fault(
        it.get(a::Items),
        format!("maps representations of the types {one} and {other}"),
        "export all of them with one kind of geometry",
    )
}
