//! Where an object is, in the project's length unit.

use foldhash::HashMap;
use ifcref_geometry::{DAffine3, DVec3};
use ifcref_schema::{a, e};

use super::structure;
use crate::{Handle, Instance, Value};

/// Turns placements into world coordinates, and remembers those that others are relative to.
#[derive(Default)]
pub struct Placements(HashMap<Handle, Option<DAffine3>>);

impl Placements {
    /// What takes a product's own coordinates to the world's.
    ///
    /// `None` if it has no placement, one that is damaged or circular, or one on a grid or along a curve that does
    /// not also state its position.
    pub fn of(&mut self, product: Instance) -> Option<DAffine3> {
        let own = product.get(a::ObjectPlacement).instance()?;
        Some(self.above(own)? * frame(relative(own))?).filter(|it| it.is_finite())
    }

    /// Where [`of`](Self::of) puts the product's origin. This spares reading its axes.
    pub fn origin(&mut self, product: Instance) -> Option<DVec3> {
        let own = product.get(a::ObjectPlacement).instance()?;
        let location = vector(relative(own).get(a::Location).get(a::Coordinates))?;
        Some(self.above(own)?.transform_point3(location)).filter(|it| it.is_finite())
    }

    /// That of the placement which this one is relative to.
    fn above(&mut self, placement: Instance) -> Option<DAffine3> {
        let parent = placement.get(a::PlacementRelTo);
        let Some(parent) = parent.instance() else {
            return parent.is_unset().then_some(DAffine3::IDENTITY);
        };
        let mut unknown = Vec::new();
        let mut above = structure::chain(parent, |it| it.get(a::PlacementRelTo).instance());
        let known = above.find_map(|it| {
            let known = self.0.get(&it.handle()).copied();
            unknown.extend(known.is_none().then_some(it));
            known
        });
        let is_at_top = || unknown.last().is_some_and(|top| top.get(a::PlacementRelTo).is_unset());
        let mut world = known.unwrap_or_else(|| is_at_top().then_some(DAffine3::IDENTITY));
        for &it in unknown.iter().rev() {
            world = world.and_then(|above| Some(above * frame(relative(it))?));
            self.0.insert(it.handle(), world);
        }
        world
    }
}

fn relative(placement: Instance<'_>) -> Value<'_> {
    placement.get_any(&[a::CartesianPosition, a::RelativePlacement])
}

/// A list of two or three numbers.
pub(super) fn vector(list: Value) -> Option<DVec3> {
    let mut numbers = list.members().map(Value::number);
    Some(DVec3::new(numbers.next()??, numbers.next()??, numbers.next().unwrap_or(Some(0.))?))
}

/// An IfcDirection, with the length 1.
pub fn direction(it: Value) -> Option<DVec3> {
    vector(it.get(a::DirectionRatios))?.try_normalize()
}

/// An IfcAxis2Placement2D or IfcAxis2Placement3D.
pub(super) fn frame(it: Value) -> Option<DAffine3> {
    axes(it.get(a::Location), it.get(a::RefDirection), it.get(a::Axis))
}

/// An IfcCartesianTransformationOperator, without any mirroring.
pub(super) fn operator(it: Value) -> Option<DAffine3> {
    let scale = it.get(a::Scale).number().unwrap_or(1.);
    let [y, z] = [a::Scale2, a::Scale3].map(|name| it.get(name).number().unwrap_or(scale));
    let placed = axes(it.get(a::LocalOrigin), it.get(a::Axis1), it.get(a::Axis3))?;
    Some(placed * DAffine3::from_scale(DVec3::new(scale, y, z)))
}

fn axes(origin: Value, x: Value, z: Value) -> Option<DAffine3> {
    let origin = origin.instance().filter(|it| it.is(e::IfcCartesianPoint))?;
    let z = direction(z).unwrap_or(DVec3::Z);
    let across = |x: DVec3| x.reject_from_normalized(z).try_normalize();
    let x = direction(x).and_then(across).or_else(|| across(DVec3::X)).unwrap_or(DVec3::Y);
    Some(DAffine3::from_cols(x, z.cross(x), z, vector(origin.get(a::Coordinates))?))
}
