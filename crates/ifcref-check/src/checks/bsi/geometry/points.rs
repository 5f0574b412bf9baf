//! Coordinates, directions and placements.

use std::{cell::RefMut, sync::Arc};

use ifcref_geometry::{DVec2, DVec3, LARGEST_COORDINATE, Pose, Vertex};
use ifcref_model::{Instance, Value};
use ifcref_schema::{a, e};
use ifcref_spf as spf;

use crate::checks::{
    bsi::caches::Run,
    rulebook::{Outcome, limits::Limit},
};

/// How many points are remembered. Each is a corner of several faces, which stand near each other in a file.
const REMEMBERED: usize = 4096;

#[derive(Clone, Copy)]
pub(super) struct KnownPoint {
    id: u64,
    pub(super) position: DVec3,
    /// The vertex that it was in the last shell that had it.
    pub(super) vertex: Option<Vertex>,
}

/// The points that were read last, each in the place that its id gives it.
#[derive(Default)]
pub(crate) struct LatestPoints(Vec<Option<KnownPoint>>);

impl LatestPoints {
    /// The IfcCartesianPoint that a value refers to. A 2D point has a Z of zero.
    #[inline]
    pub(super) fn get(&mut self, run: Run, reference: spf::Value) -> Option<&mut KnownPoint> {
        let id = reference.reference()?.0;
        let place = id as usize % REMEMBERED;
        if !matches!(self.0.get(place), Some(Some(known)) if known.id == id) {
            self.read(run, id)?;
        }
        self.0[place].as_mut()
    }

    #[inline(never)]
    fn read(&mut self, run: Run, id: u64) -> Outcome {
        let it = run.model.instance(id).filter(|it| it.entity() == e::IfcCartesianPoint)?;
        let position = run.coordinates(it.record().value(0)?)?;
        if self.0.is_empty() {
            self.0 = vec![None; REMEMBERED];
        }
        self.0[id as usize % REMEMBERED] = Some(KnownPoint { id, position, vertex: None });
        Some(())
    }
}

impl Run<'_> {
    /// The IfcCartesianPoint that a value refers to.
    pub(crate) fn point(self, reference: Value) -> Option<DVec3> {
        Some(self.scratch.points.borrow_mut().get(self, reference.written()?)?.position)
    }

    /// Those that a list refers to; `None` unless all can be read.
    pub(crate) fn points(self, list: Value) -> Option<Vec<DVec3>> {
        let mut points = Vec::new();
        self.add_points(list, &mut points).map(|()| points)
    }

    /// Like [`points`](Self::points), in the one buffer that the run has for loops and faces.
    #[inline]
    pub(crate) fn corners(&self, list: Value) -> Option<RefMut<'_, Vec<DVec3>>> {
        let mut corners = self.scratch.corners.borrow_mut();
        corners.clear();
        self.add_points(list, &mut corners).map(|()| corners)
    }

    /// Adds nothing unless all can be read.
    pub(crate) fn add_points(self, list: Value, points: &mut Vec<DVec3>) -> Outcome {
        let (mut latest, before) = (self.scratch.points.borrow_mut(), points.len());
        for member in list.written_members()? {
            let Some(known) = latest.get(self, member) else {
                points.truncate(before);
                return None;
            };
            points.push(known.position);
        }
        Some(())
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
