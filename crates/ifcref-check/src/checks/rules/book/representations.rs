//! Contexts, representations, and the items that each type of them takes.

use super::*;
use crate::checks::rules::dimension::Dimension;

const SHAPE: &[Name] = &[e::IfcShapeRepresentation];
const SUB_CONTEXT: &[Name] = &[e::IfcGeometricRepresentationSubContext];
const SUITS_TYPE: &str = "Its items are of the kinds that its RepresentationType stands for.";
const HAS_TYPE: &str = "It has a RepresentationType.";

pub(super) const RULES: &[Rule] = &[
    rule(&[e::IfcGeometricRepresentationContext], "North2D", "TrueNorth is 2D.", north),
    rule(SUB_CONTEXT, "WR31 ParentNoSub", "Sub-contexts do not nest.", |it| {
        it.must_not_be(
            a::ParentContext,
            e::IfcGeometricRepresentationSubContext,
            "refer to the main context",
        )
    }),
    rule(
        SUB_CONTEXT,
        "NoCoordOperation",
        "A sub-context has no map conversion of its own.",
        |it| {
            it.inverse_is_empty(
                a::HasCoordinateOperation,
                "has a coordinate operation of its own",
                "make the main context the SourceCRS",
            )
        },
    ),
    rule(
        &[e::IfcProductDefinitionShape],
        "WR11 OnlyShapeModel",
        "A product's shape holds only shape and topology representations.",
        |it| it.members_must_be(a::Representations, &[e::IfcShapeModel]),
    ),
    rule(
        &[e::IfcMaterialDefinitionRepresentation],
        "WR11 OnlyStyledRepresentations",
        "A material's representation holds only styled representations.",
        |it| it.members_must_be(a::Representations, &[e::IfcStyledRepresentation]),
    ),
    rule(
        &[e::IfcStyledRepresentation],
        "WR21 OnlyStyledItems",
        "A styled representation holds only styled items.",
        |it| it.members_must_be(a::Items, &[e::IfcStyledItem]),
    ),
    rule(
        &[e::IfcRepresentationMap],
        "ApplicableMappedRepr",
        "What is mapped is a shape or topology representation.",
        |it| it.must_be(a::MappedRepresentation, &[e::IfcShapeModel]),
    ),
    rule(
        &[e::IfcShapeModel],
        "WR11",
        "A representation belongs to exactly one product shape, representation map or shape aspect.",
        |it| {
            it.used_in_one_of(
                [a::OfProductRepresentation, a::RepresentationMap, a::OfShapeAspect],
                "product shape, representation map or shape aspect",
            )
        },
    ),
    rule(SHAPE, "WR21 CorrectContext", "A shape's context is a geometric one.", |it| {
        it.must_be(a::ContextOfItems, &[e::IfcGeometricRepresentationContext])
    }),
    rule(
        SHAPE,
        "WR22 NoTopologicalItem",
        "A shape holds no topological items but vertex points, edge curves and face surfaces.",
        |it| {
            let with_geometry = [e::IfcVertexPoint, e::IfcEdgeCurve, e::IfcFaceSurface];
            let odd = first_wrong(it.get(a::Items), |item| {
                Some(
                    item.is(e::IfcTopologicalRepresentationItem)?
                        && !item.is_any(&with_geometry)?,
                )
            })?;
            it.fault(
                odd,
                format!("has the topological {} in Items", shown(odd)),
                "wrap it in a B-rep or surface model, or use an IfcTopologyRepresentation",
            )
        },
    ),
    rule(SHAPE, "WR23 HasRepresentationType", HAS_TYPE, |it| it.needs(a::RepresentationType)),
    rule(
        SHAPE,
        "HasRepresentationIdentifier",
        "It has a RepresentationIdentifier, such as 'Body'.",
        |it| it.needs(a::RepresentationIdentifier),
    ),
    rule(SHAPE, "WR24 CorrectItemsForType", SUITS_TYPE, shape_items),
    rule(
        &[e::IfcTopologyRepresentation],
        "WR21",
        "A topology representation holds only topological items.",
        |it| it.members_must_be(a::Items, &[e::IfcTopologicalRepresentationItem]),
    ),
    rule(&[e::IfcTopologyRepresentation], "WR22", HAS_TYPE, |it| it.needs(a::RepresentationType)),
    rule(&[e::IfcTopologyRepresentation], "WR23", SUITS_TYPE, |it| {
        let kinds: &[Name] = match &*it.get(a::RepresentationType).text()? {
            "Vertex" => &[e::IfcVertex],
            "Edge" => &[e::IfcEdge],
            "Path" => &[e::IfcPath],
            "Face" => &[e::IfcFace],
            "Shell" => &[e::IfcOpenShell, e::IfcClosedShell],
            _ => return None,
        };
        only_kinds(it, kinds)
    }),
];

/// A sub-context derives its TrueNorth from its parent's, or else makes a 2D one.
fn north(it: &Subject) -> Outcome {
    let parents = std::iter::successors(Some(it.instance), |context| {
        context.get(a::ParentContext).instance()
    });
    // A longer chain, or a circle, breaks ParentNoSub and is reported there.
    let root = parents.take(FOLLOWED).last()?;
    let north = root.get(a::TrueNorth);
    let dim = it.dim(north).filter(|&dim| dim != 2)?;
    let help = "give TrueNorth two ratios, leaving out Z";
    match root == it.instance {
        true => it.fault(north, format!("has a {dim}D TrueNorth"), help),
        false => {
            it.fault(
                it.get(a::ParentContext),
                format!("inherits a {dim}D TrueNorth from {}", mention(root)),
                help,
            );
            it.see(north, "TrueNorth")
        }
    }
}

/// The items that a RepresentationType takes. The standard leaves other words open.
fn kinds_for(representation_type: &str, release: Release) -> Option<&'static [Name]> {
    Some(match (representation_type, release) {
        ("MappedRepresentation", _) => &[e::IfcMappedItem],
        ("BoundingBox", _) => &[e::IfcBoundingBox],
        ("Curve2D", _) => &[e::IfcCurve],
        ("SolidModel", _) => &[e::IfcSolidModel],
        ("SectionedSpine", _) => &[e::IfcSectionedSpine],
        ("GeometricSet", _) => &[e::IfcGeometricSet, e::IfcPoint, e::IfcCurve, e::IfcSurface],
        ("GeometricCurveSet", _) => &[e::IfcGeometricSet, e::IfcPoint, e::IfcCurve],
        ("Annotation2D", _) => &[
            e::IfcPoint,
            e::IfcCurve,
            e::IfcGeometricCurveSet,
            e::IfcAnnotationFillArea,
            e::IfcTextLiteral,
            e::IfcDefinedSymbol,
            e::IfcDraughtingCallout,
        ],
        ("Brep", _) => &[e::IfcFacetedBrep, e::IfcFacetedBrepWithVoids],

        ("SurfaceModel", Ifc2x3) => &[
            e::IfcShellBasedSurfaceModel,
            e::IfcFaceBasedSurfaceModel,
            e::IfcFacetedBrep,
            e::IfcFacetedBrepWithVoids,
        ],
        ("SweptSolid", Ifc2x3) => &[e::IfcSweptAreaSolid],
        ("AdvancedSweptSolid", Ifc2x3) => &[e::IfcSurfaceCurveSweptAreaSolid, e::IfcSweptDiskSolid],
        ("CSG", Ifc2x3) => &[e::IfcBooleanResult],
        ("Clipping", Ifc2x3) => &[e::IfcBooleanClippingResult],
        (_, Ifc2x3) => return None,

        ("Point", Ifc4) => &[e::IfcPoint],
        ("Point", _) => &[e::IfcPoint, e::IfcCartesianPointList],
        ("PointCloud", _) => &[e::IfcCartesianPointList3D],
        ("Curve" | "Curve3D", _) => &[e::IfcCurve],
        ("Surface" | "Surface2D" | "Surface3D", _) => &[e::IfcSurface],
        ("Segment", Ifc4x3) => &[e::IfcSegment],
        ("SectionedSurface", Ifc4x3) => &[e::IfcSectionedSurface],
        ("FillArea", _) => &[e::IfcAnnotationFillArea],
        ("Text", _) => &[e::IfcTextLiteral],
        ("AdvancedSurface", _) => &[e::IfcBSplineSurface],
        ("Tessellation", _) => &[e::IfcTessellatedItem],
        ("SurfaceModel", _) => {
            &[e::IfcTessellatedItem, e::IfcShellBasedSurfaceModel, e::IfcFaceBasedSurfaceModel]
        }
        ("SurfaceOrSolidModel", _) => &[
            e::IfcTessellatedItem,
            e::IfcShellBasedSurfaceModel,
            e::IfcFaceBasedSurfaceModel,
            e::IfcSolidModel,
        ],
        ("SweptSolid", _) => &[e::IfcExtrudedAreaSolid, e::IfcRevolvedAreaSolid],
        ("AdvancedSweptSolid", _) => {
            &[e::IfcSweptAreaSolid, e::IfcSweptDiskSolid, e::IfcSectionedSolidHorizontal]
        }
        ("CSG", _) => &[e::IfcBooleanResult, e::IfcCsgPrimitive3D, e::IfcCsgSolid],
        ("Clipping", _) => &[e::IfcBooleanClippingResult, e::IfcCsgSolid],
        ("AdvancedBrep", _) => &[e::IfcManifoldSolidBrep],
        ("LightSource", _) => &[e::IfcLightSource],
        _ => return None,
    })
}

fn shape_items(it: &Subject) -> Outcome {
    let (label, items) = (it.get(a::RepresentationType).text()?, it.get(a::Items));
    only_kinds(it, kinds_for(&label, it.model().release()?)?).or_else(|| {
        let lacks_dim = |wanted| {
            first_wrong(items, |item| {
                Some(matches!(it.dimension(item.instance()?), Dimension::Of(dim) if dim != wanted))
            })
        };
        let holds_surface = |set: Value| {
            Some(
                it.first_wrong_in_shared(set.get(a::Elements), |element| element.is(e::IfcSurface))
                    .is_some(),
            )
        };
        let (item, takes) = match &*label {
            "Curve2D" | "Surface2D" => {
                let in_space = || {
                    first_wrong(items, |item| {
                        Some(it.dimension(item.instance()?) == Dimension::Undefined)
                    })
                };
                (lacks_dim(2).or_else(in_space)?, "only 2D items")
            }
            "Curve3D" | "Surface3D" => (lacks_dim(3)?, "only 3D items"),
            "BoundingBox" => (items.members().nth(1)?, "only one box"),
            "GeometricCurveSet" => {
                (first_wrong(items, holds_surface)?, "no set that holds a surface")
            }
            "SweptSolid" => (
                first_wrong(items, |item| {
                    item.is_any(&[e::IfcExtrudedAreaSolidTapered, e::IfcRevolvedAreaSolidTapered])
                })?,
                "no tapered solids",
            ),
            _ => return None,
        };
        unsuited(it, item, takes)
    })
}

fn only_kinds(it: &Subject, kinds: &[Name]) -> Outcome {
    let odd = first_wrong(it.get(a::Items), |item| Some(!item.is_any(kinds)?))?;
    unsuited(it, odd, &format!("only {}", it.either(kinds)))
}

fn unsuited(it: &Subject, item: Value, takes: &str) -> Outcome {
    let label = it.get(a::RepresentationType);
    let predicate = sentence!(
        "has {FOUND} in Items, but its RepresentationType {} takes {REQUIRED}",
        shown(label)
    )
    .found(shown(item))
    .required(takes);
    it.fault(
        item,
        predicate,
        "set RepresentationType to one that suits the items, or split the representation",
    );
    it.see(label, "RepresentationType")
}
