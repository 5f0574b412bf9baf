//! Roughly how much room products take, without meshing them.

use ifcref_geometry::{DAffine3, DVec3};
use ifcref_schema::{a, e};

use super::placements::{Placements, direction, frame, operator, vector};
use crate::{Instance, Value, limits};

/// The lowest and the highest corner of a box around the products, in world coordinates and the project's unit.
///
/// One without a shape that can be read counts as its origin. `None` if none of them has a place.
pub fn around<'m>(products: impl IntoIterator<Item = Instance<'m>>) -> Option<[DVec3; 2]> {
    let (mut placements, mut all) = (Placements::default(), None);
    for product in products {
        let Some(world) = placements.of(product) else { continue };
        let mut search = Search { corners: None, steps_left: 4 * limits::EXTENT_STEPS };
        let shapes = product.get(a::Representation).get(a::Representations).instances();
        let is_body = |it: &Instance| {
            it.get(a::RepresentationIdentifier).text().is_some_and(|name| name == "Body")
        };
        let (bodies, others): (Vec<_>, Vec<_>) =
            shapes.take(limits::EXTENT_DEPTH).partition(is_body);
        for shape in if bodies.is_empty() { others } else { bodies } {
            search.add_all(
                shape.get(a::Items),
                world,
                Share { steps: limits::EXTENT_STEPS, depth: 0 },
            );
        }
        for corner in search.corners.unwrap_or([world.translation; 2]) {
            include(&mut all, corner);
        }
    }
    all
}

fn include(corners: &mut Option<[DVec3; 2]>, point: DVec3) {
    if point.is_finite() {
        let [low, high] = corners.unwrap_or([point; 2]);
        *corners = Some([low.min(point), high.max(point)]);
    }
}

/// How much may be read of one part of a shape.
#[derive(Clone, Copy)]
struct Share {
    steps: usize,
    depth: usize,
}

/// About what it takes to get from a face to its points.
const STEPS_OF_A_FACE: usize = 8;

struct Search {
    corners: Option<[DVec3; 2]>,
    steps_left: usize,
}

impl Search {
    fn add_point(&mut self, point: Option<DVec3>, to_world: DAffine3) {
        point.inspect(|&point| include(&mut self.corners, to_world.transform_point3(point)));
    }

    /// Members that are spread evenly over a list, and the share of each.
    fn sample<'m>(&mut self, list: Value<'m>, share: Share) -> (Vec<Value<'m>>, Share) {
        let size = list.size().unwrap_or(1).max(1);
        let number = size.min(share.steps.div_ceil(STEPS_OF_A_FACE).max(1));
        let is_allowed = self.steps_left > 0 && share.depth < limits::EXTENT_DEPTH;
        // Passing over a member costs little, but not nothing.
        self.steps_left = self.steps_left.saturating_sub(number + size / 256);
        let members = match list.size() {
            _ if !is_allowed => Vec::new(),
            Some(_) => list.members().step_by(size.div_ceil(number)).collect(),
            None => vec![list],
        };
        (members, Share { steps: share.steps / number, depth: share.depth + 1 })
    }

    fn add_all(&mut self, items: Value, to_world: DAffine3, share: Share) {
        if items.instances().next().is_some() {
            let (members, share) = self.sample(items, share);
            for member in members {
                match member.instance() {
                    Some(item) => _ = self.add(item, to_world, share),
                    None => self.add_all(member, to_world, share),
                }
            }
        }
    }

    fn add(&mut self, it: Instance, to_world: DAffine3, share: Share) -> Option<()> {
        let placed = to_world * frame(it.get(a::Position)).unwrap_or(DAffine3::IDENTITY);
        if it.is(e::IfcCartesianPoint) {
            self.add_point(vector(it.get(a::Coordinates)), to_world);
        } else if it.is(e::IfcCartesianPointList) {
            for point in self.sample(it.get(a::CoordList), share).0 {
                self.add_point(vector(point), to_world);
            }
        } else if it.is(e::IfcMappedItem) {
            let map = it.get(a::MappingSource);
            let moved = operator(it.get(a::MappingTarget))? * frame(map.get(a::MappingOrigin))?;
            self.add_all(map.get(a::MappedRepresentation).get(a::Items), to_world * moved, share);
        } else if it.is(e::IfcExtrudedAreaSolid) {
            let sweep = direction(it.get(a::ExtrudedDirection))? * it.get(a::Depth).number()?;
            self.add_all(it.get(a::SweptArea), placed, share);
            self.add_all(it.get(a::SweptArea), placed * DAffine3::from_translation(sweep), share);
        } else if it.is(e::IfcBooleanResult) {
            // What is cut off may be far larger than what is left.
            self.add_all(it.get(a::FirstOperand), to_world, share);
        } else if it.is(e::IfcParameterizedProfileDef) {
            let size = |names| it.get_any(names).number();
            let diameter = size(&[a::Radius, a::SemiAxis1]).map(|radius| 2. * radius);
            let x = size(&[a::XDim, a::OverallWidth, a::FlangeWidth, a::Width]).or(diameter);
            let y = size(&[a::YDim, a::OverallDepth, a::Depth]).or(diameter);
            let half = DVec3::new(x.unwrap_or(0.), y.unwrap_or(0.), 0.) / 2.;
            for (x, y) in [(1., 1.), (1., -1.), (-1., 1.), (-1., -1.)] {
                self.add_point(Some(half * DVec3::new(x, y, 0.)), placed);
            }
        } else if !it.is_any(&[e::IfcPlacement, e::IfcConic, e::IfcLine, e::IfcElementarySurface]) {
            // The centre of a flat arc, like the origin of a line or plane, can be anywhere. Lists of lists hold
            // only indices, but for a surface's control points.
            let parts = it
                .values()
                .filter(|value| value.member(0).size().is_none() || it.is(e::IfcSurface));
            parts.for_each(|value| self.add_all(value, placed, share));
        }
        Some(())
    }
}
