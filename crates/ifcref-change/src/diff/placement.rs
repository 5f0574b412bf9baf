//! Tells whether an object has moved, and whether it only went along with another.

use foldhash::HashMap;
use ifcref_geometry::{DAffine3, DVec3};
use ifcref_model::{
    Handle, Instance,
    views::{placements::Placements, structure},
};
use ifcref_schema::{a, e};
use ifcref_words::{number, point};

use super::{
    Aspect, Detail,
    content::{Both, Versions},
};

pub(super) enum Move {
    Own(Detail),
    /// It kept its place on this object of the new version, which moved.
    Along(Handle),
}

/// The objects whose move it would follow: the one that it is placed on, and the one that it is in.
fn carriers(it: Instance<'_>) -> impl Iterator<Item = Instance<'_>> {
    let base = it.get(a::ObjectPlacement).get(a::PlacementRelTo).instance();
    let placed = base.and_then(|base| base.referred_by(e::IfcProduct, a::ObjectPlacement).next());
    placed.into_iter().chain(structure::surroundings(it).next())
}

/// To a thousandth, or to three digits if it is smaller.
fn rounded(value: f64) -> String {
    if value < 0.1 { ifcref_words::rough(value) } else { number((value * 1000.).round() / 1000.) }
}

impl<'m> Versions<'m> {
    /// `origins` has the old version of each object of the new.
    pub(super) fn placement(
        &self,
        pair: Both<Instance<'m>>,
        origins: &HashMap<Handle, Instance<'m>>,
        placements: &mut Both<Placements>,
    ) -> Option<Move> {
        let values = pair.map(|it| it.get(a::ObjectPlacement));
        if self.are_all_twins(values.map(|it| it.instances())) {
            return None;
        }
        let mut frames =
            |[old, new]: Both<Instance>| Some([placements[0].of(old)?, placements[1].of(new)?]);
        let Some(own @ [old, new]) = frames(pair) else {
            let found = self.difference_in(pair[0], values, false)?;
            return Some(Move::Own(Detail::new(
                Aspect::Placement,
                "placed differently",
                found.values,
            )));
        };
        if self.is_same_frame(own) {
            return None;
        }
        let carries = |carrier: &Instance<'m>| {
            let Some(its) = origins.get(&carrier.handle()).and_then(|&was| frames([was, *carrier]))
            else {
                return false;
            };
            !self.is_same_frame(its)
                && self.is_same_frame([its[0].inverse() * old, its[1].inverse() * new])
        };
        let carrier = carriers(pair[1]).filter(|&it| it != pair[1]).find(carries);
        Some(carrier.map_or_else(|| Move::Own(self.own_move(own)), |it| Move::Along(it.handle())))
    }

    fn is_same_point(&self, [old, new]: Both<DVec3>) -> bool {
        (0..3).all(|axis| self.is_same_length([old[axis], new[axis]]))
    }

    fn is_same_turn(&self, frames: Both<DAffine3>) -> bool {
        let [old, new] = frames.map(|it| it.matrix3.to_cols_array());
        old.into_iter().zip(new).all(|(old, new)| self.is_same_ratio([old, new]))
    }

    fn is_same_frame(&self, frames: Both<DAffine3>) -> bool {
        self.is_same_point(frames.map(|it| it.translation)) && self.is_same_turn(frames)
    }

    fn own_move(&self, frames @ [old, new]: Both<DAffine3>) -> Detail {
        let origins = frames.map(|it| it.translation);
        let moved = (!self.is_same_point(origins)).then(|| {
            match (origins[0] * self.metres[0]).distance(origins[1] * self.metres[1]) {
                metres if metres < 1. => format!("moved by {} mm", rounded(metres * 1000.)),
                metres => format!("moved by {} m", rounded(metres)),
            }
        });
        let turned = (!self.is_same_turn(frames)).then(|| {
            // Two frames that are an angle apart differ by √8 times the sine of its half.
            let squares: f64 =
                (new.matrix3 - old.matrix3).to_cols_array().iter().map(|it| it * it).sum();
            format!(
                "turned by {}°",
                rounded((2. * (squares / 8.).sqrt().min(1.).asin()).to_degrees())
            )
        });
        let shown = origins.map(|it| Some(point(it.to_array().map(|it| (it * 1e6).round() / 1e6))));
        Detail::new(
            Aspect::Placement,
            ifcref_words::joined(moved.into_iter().chain(turned), "and"),
            shown,
        )
    }
}
