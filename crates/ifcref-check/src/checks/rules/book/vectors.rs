//! The little geometry that rules need.

use ifcref_model::Value;
use ifcref_schema::a;

pub(super) type Vector = [f64; 3];

/// Two or three numbers, with zero for a missing third.
#[inline]
pub(super) fn padded(list: Value) -> Option<Vector> {
    let mut numbers = list.members().map(Value::number);
    Some([numbers.next()??, numbers.next()??, numbers.next().unwrap_or(Some(0.))?])
}

#[derive(Clone, Copy)]
pub(super) struct Direction {
    ratios: Vector,
    is_3d: bool,
}

impl Direction {
    #[inline]
    pub(super) fn of(direction: Value) -> Option<Self> {
        let ratios = direction.get(a::DirectionRatios);
        Some(Self { ratios: padded(ratios)?, is_3d: ratios.size()? == 3 })
    }
}

/// The ratios of a direction that is 3D.
#[inline]
pub(super) fn direction_3d(direction: Value) -> Option<Vector> {
    Direction::of(direction).filter(|direction| direction.is_3d).map(|direction| direction.ratios)
}

/// `None` for a vector of no length.
pub(super) fn unit(vector: Vector) -> Option<Vector> {
    let length = dot(vector, vector).sqrt();
    (length > 0.).then(|| vector.map(|part| part / length))
}

fn dot(one: Vector, other: Vector) -> f64 {
    one.iter().zip(other).map(|(x, y)| x * y).sum()
}

pub(super) fn cross([x, y, z]: Vector, [u, v, w]: Vector) -> Vector {
    [y * w - z * v, z * u - x * w, x * v - y * u]
}

/// The derived X and Y axes of an IfcAxis2Placement2D.
pub(super) fn axes_2d(reference: Option<Direction>) -> [Option<Vector>; 2] {
    match reference.and_then(|given| Some((unit(given.ratios)?, given.is_3d))) {
        Some((x, is_3d)) => [Some(x), (!is_3d).then_some([-x[1], x[0], 0.])],
        None => [Some([1., 0., 0.]), Some([0., 1., 0.])],
    }
}

/// The derived X and Y axes of an IfcAxis2Placement3D.
pub(super) fn axes_3d(
    axis: Option<Direction>,
    reference: Option<Direction>,
) -> Option<[Vector; 2]> {
    if [axis, reference].iter().flatten().any(|given| !given.is_3d) {
        return None;
    }
    let z = axis.and_then(|given| unit(given.ratios)).unwrap_or([0., 0., 1.]);
    let toward = match reference {
        Some(given) => unit(given.ratios)?,
        None if z == [1., 0., 0.] => [0., 1., 0.],
        None => [1., 0., 0.],
    };
    let x = unit(std::array::from_fn(|part| toward[part] - dot(toward, z) * z[part]))?;
    Some([x, unit(cross(z, x))?])
}
