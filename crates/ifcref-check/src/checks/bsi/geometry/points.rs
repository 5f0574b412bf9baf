//! Coordinates, directions and placements.

use std::{array, cell::Cell, sync::Arc};

use ifcref_geometry::{DVec2, DVec3, LARGEST_COORDINATE, Pose};
use ifcref_model::{Instance, Value};
use ifcref_schema::{a, e};
use ifcref_spf as spf;

use crate::checks::{
    bsi::caches::{REMEMBERED, Run},
    rulebook::limits::Limit,
};

/// A 2D point has a Z of zero.
impl Run<'_> {
    /// The IfcCartesianPoint that a value refers to.
    #[inline]
    pub(crate) fn point(self, reference: Value) -> Option<DVec3> {
        let id = reference.id()?;
        let latest =
            self.scratch.points.get_or_init(|| Box::new(array::from_fn(|_| Cell::new(None))));
        let place = &latest[id as usize % REMEMBERED];
        match place.get() {
            Some((known, point)) if known == id => Some(point),
            _ => {
                let it = reference.instance().filter(|it| it.entity() == e::IfcCartesianPoint)?;
                let point = self.coordinates(it.record().value(0)?)?;
                place.set(Some((id, point)));
                Some(point)
            }
        }
    }

    /// Those that a list refers to; `None` unless all can be read.
    #[inline]
    pub(crate) fn points(self, list: Value) -> Option<Vec<DVec3>> {
        let mut points = Vec::with_capacity(list.size()?);
        for member in list.members() {
            points.push(self.point(member)?);
        }
        Some(points)
    }

    /// The location and the X axis of a placement, as seen from above.
    pub(crate) fn pose(self, placement: Value) -> Option<Pose> {
        let point = self.point(placement.get(a::Location))?.truncate();
        let axis = placement.get(a::RefDirection);
        Some(Pose { point, direction: if axis.is_unset() { DVec2::X } else { direction(axis)? } })
    }

    #[inline]
    fn coordinates(self, list: spf::Value) -> Option<DVec3> {
        let mut point = [0.; 3];
        for (place, member) in list.members()?.enumerate() {
            *point.get_mut(place)? = member.number()?;
        }
        let point = DVec3::from(point);
        if point.abs().max_element() > LARGEST_COORDINATE {
            self.meet_first(Some(Limit::Coordinate));
            return None;
        }
        Some(point)
    }
}

/// The IfcDirection that a value refers to, as a unit vector seen from above.
pub(crate) fn direction(reference: Value) -> Option<DVec2> {
    let ratios = reference.get(a::DirectionRatios);
    DVec2::new(ratios.member(0).number()?, ratios.member(1).number()?).try_normalize()
}

/// The points of an IfcCartesianPointList.
pub(crate) struct PointList(pub(crate) Arc<[DVec3]>);

impl PointList {
    /// Reads the list that `user` refers to. One that is much larger than its user is kept, as many others share it.
    pub(crate) fn read(run: Run, user: Instance, list: Value) -> Option<Self> {
        const SMALL: usize = 1024;
        let list = list.instance()?;
        let read = || {
            list.get(a::CoordList)
                .written()?
                .members()?
                .map(|point| run.coordinates(point))
                .collect()
        };
        let size = list.record().total_values();
        if size > user.record().total_values().saturating_mul(16).saturating_add(SMALL) {
            return run.read_once(&run.caches.point_lists, list, read).map(Self);
        }
        run.spend(size / 4)?;
        read().map(Self)
    }

    /// The point with an index that counts from one.
    #[inline]
    pub(crate) fn get(&self, index: Value) -> Option<DVec3> {
        self.0.get(usize::try_from(index.integer()?).ok()?.checked_sub(1)?).copied()
    }
}
