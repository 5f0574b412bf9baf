//! The little geometry that rules need.

use ifcref_model::Value;
use ifcref_schema::a;

pub(in crate::rules) type Vector = [f64; 3];

/// Two or three numbers, with zero for a missing third.
#[inline]
pub(in crate::rules) fn padded(list: Value) -> Option<Vector> {
    let mut numbers = list.members().map(Value::number);
    Some([numbers.next()??, numbers.next()??, numbers.next().unwrap_or(Some(0.))?])
}

/// The ratios of a direction that is 3D.
#[inline]
pub(super) fn direction_3d(direction: Value) -> Option<Vector> {
    let ratios = direction.get(a::DirectionRatios);
    padded(ratios).filter(|_| ratios.size() == Some(3))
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

/// A direction at unit length, or `default` where it is unset or has no length.
fn unit_or(direction: Value, default: Vector) -> Option<Vector> {
    match direction.exists()? {
        true => Some(unit(padded(direction.get(a::DirectionRatios))?).unwrap_or(default)),
        false => Some(default),
    }
}

/// The derived X and Y axes of an IfcAxis2Placement2D.
pub(in crate::rules) fn axes_2d(placement: Value) -> Option<[Vector; 2]> {
    let x = unit_or(placement.get(a::RefDirection), [1., 0., 0.])?;
    Some([x, [-x[1], x[0], 0.]])
}

/// The derived X and Y axes of an IfcAxis2Placement3D.
pub(in crate::rules) fn axes_3d(placement: Value) -> Option<[Vector; 2]> {
    let (z, reference) =
        (unit_or(placement.get(a::Axis), [0., 0., 1.])?, placement.get(a::RefDirection));
    let toward = match reference.exists()? {
        true => unit(direction_3d(reference)?)?,
        false if z == [1., 0., 0.] => [0., 1., 0.],
        false => [1., 0., 0.],
    };
    let x = unit(std::array::from_fn(|part| toward[part] - dot(toward, z) * z[part]))?;
    Some([x, unit(cross(z, x))?])
}
