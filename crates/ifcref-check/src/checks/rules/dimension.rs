//! The derived attribute Dim, without recursion.

use foldhash::HashSet;
use ifcref_cache::Cache;
use ifcref_model::{Instance, Value};
use ifcref_schema::{AttributeName, Name, Release, a, e};
use ifcref_spf::Handle;

/// Longer chains are remembered, so that a deep tree is walked once.
const SHORT_CHAIN: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Dimension {
    Of(u8),
    /// The standard gives this kind of item no dimension.
    Undefined,
    /// It depends on something damaged or missing.
    Unreadable,
    /// It depends on itself.
    Circular,
}

#[derive(Default)]
pub(super) struct Dimensions {
    remembered: Cache<Handle, Dimension>,
}

impl Dimensions {
    #[inline]
    pub(super) fn of(&self, item: Instance) -> Dimension {
        // A point's or direction's one attribute needs no looking up.
        let only_value = item
            .record()
            .value(0)
            .filter(|_| matches!(item.entity(), e::IfcCartesianPoint | e::IfcDirection));
        only_value.map_or_else(
            || self.of_chain(item),
            |coordinates| count(Value::new(item.model(), coordinates)),
        )
    }

    #[inline(never)]
    fn of_chain(&self, item: Instance) -> Dimension {
        let end = (0..SHORT_CHAIN).try_fold(item, |at, _| step(at));
        end.map_or_else(|known| known, |_| self.of_long_chain(item))
    }

    #[cold]
    fn of_long_chain(&self, mut at: Instance) -> Dimension {
        let mut trail = HashSet::default();
        let dimension = loop {
            if let Some(known) = self.remembered.get(&at.handle()) {
                break known;
            }
            match step(at) {
                _ if !trail.insert(at.handle()) => break Dimension::Circular,
                Ok(next) => at = next,
                Err(known) => break known,
            }
        };
        self.remembered.extend(trail.into_iter().map(|item| (item, dimension)));
        dimension
    }
}

/// A list of the wrong length has its own finding, and says nothing about the geometry.
#[inline]
fn count(coordinates: Value) -> Dimension {
    match coordinates.size() {
        Some(size @ 1..=3) => Dimension::Of(size as u8),
        _ => Dimension::Unreadable,
    }
}

const ALWAYS_2D: [Name; 2] = [e::IfcOffsetCurve2D, e::IfcCartesianPointList2D];

const ALWAYS_3D: [Name; 10] = [
    e::IfcSolidModel,
    e::IfcHalfSpaceSolid,
    e::IfcCsgPrimitive3D,
    e::IfcTessellatedFaceSet,
    e::IfcCartesianPointList3D,
    e::IfcOffsetCurve3D,
    e::IfcOffsetCurveByDistances,
    e::IfcPcurve,
    e::IfcGradientCurve,
    e::IfcSegmentedReferenceCurve,
];

/// The attribute from which an item has its dimension; of a list, the first member counts.
const INHERITED: [(Name, AttributeName); 22] = [
    (e::IfcPolyline, a::Points),
    (e::IfcPlacement, a::Location),
    (e::IfcCompositeCurve, a::Segments),
    (e::IfcCompositeCurveSegment, a::ParentCurve),
    (e::IfcCurveSegment, a::ParentCurve),
    (e::IfcTrimmedCurve, a::BasisCurve),
    (e::IfcConic, a::Position),
    (e::IfcIndexedPolyCurve, a::Points),
    (e::IfcBooleanResult, a::FirstOperand),
    (e::IfcLine, a::Pnt),
    (e::IfcVector, a::Orientation),
    (e::IfcBSplineCurve, a::ControlPointsList),
    (e::IfcSpiral, a::Position),
    (e::IfcPolynomialCurve, a::Position),
    (e::IfcCartesianTransformationOperator, a::LocalOrigin),
    (e::IfcPointOnCurve, a::BasisCurve),
    (e::IfcPointByDistanceExpression, a::BasisCurve),
    (e::IfcPointOnSurface, a::BasisSurface),
    // Later releases give every surface three dimensions, so this entry matters only in IFC2X3.
    (e::IfcElementarySurface, a::Position),
    (e::IfcSweptSurface, a::Position),
    (e::IfcCurveBoundedPlane, a::BasisSurface),
    (e::IfcRectangularTrimmedSurface, a::BasisSurface),
];

/// The instance from which an item has its dimension or, as the error, the dimension itself.
fn step(item: Instance<'_>) -> Result<Instance<'_>, Dimension> {
    Err(match item.entity() {
        e::IfcCartesianPoint => count(item.get(a::Coordinates)),
        e::IfcDirection => count(item.get(a::DirectionRatios)),
        e::IfcPolynomialCurve if item.get(a::CoefficientsZ).is_set() => Dimension::Of(3),
        _ if item.is_any(&ALWAYS_2D) => Dimension::Of(2),
        _ if item.is_any(&ALWAYS_3D) => Dimension::Of(3),
        _ if item.is(e::IfcSurface) && item.model().release() != Some(Release::Ifc2x3) => {
            Dimension::Of(3)
        }
        _ => match INHERITED.iter().find(|(entity, _)| item.is(*entity)) {
            Some(&(_, attribute)) => {
                let value = item.get(attribute);
                return value
                    .members()
                    .next()
                    .unwrap_or(value)
                    .instance()
                    .ok_or(Dimension::Unreadable);
            }
            None if item.is_any(&[e::IfcSurfaceCurve, e::IfcBoundedSurface]) => {
                Dimension::Undefined
            }
            None => Dimension::Unreadable,
        },
    })
}
