//! The facts of a model that buildingSMART's rules share.

use std::{
    cell::{Cell, RefCell},
    sync::Arc,
};

use ifcref_cache::Cache;
use ifcref_geometry::{DVec2, DVec3, Segment, SelfIntersection, Shell};
use ifcref_model::{Instance, Model, views::units};
use ifcref_schema::{a, e};
use ifcref_spf::Handle;

use super::{geometry::LatestPoints, precision::Precisions};
use crate::{
    checks::rulebook::{self, BookCaches, Memo},
    words,
};

pub(super) type Subject<'m> = rulebook::Subject<'m, Caches>;
pub(super) type Run<'m> = rulebook::Run<'m, Caches>;

pub(crate) struct Caches {
    pub(super) precisions: Precisions,
    /// The model's first project.
    pub(super) project: Option<Handle>,
    /// The symbol of the project's length unit.
    symbol: Option<String>,
    /// The metres in that unit.
    pub(super) metres: f64,
    /// The radians in its angle unit.
    pub(super) radians: f64,
    pub(super) point_lists: Memo<Arc<[DVec3]>>,
    pub(super) routes: Routes,
    /// Where each long outline meets itself.
    pub(super) outlines: Memo<Option<SelfIntersection>>,

    /// What to do about an unknown name, by the standard set that it is in, if any. Finding the nearest name is slow.
    pub(super) advice: Cache<(&'static str, String), String>,
}

/// The parts of routes, each by the instance that lists it, since many curves may be based on one.
#[derive(Default)]
pub(super) struct Routes {
    pub(super) stretches: Memo<Arc<[Stretch]>>,
    pub(super) gradients: Memo<Arc<[Segment]>>,
    pub(super) tilts: Memo<f64>,
    pub(super) offsets: Memo<Arc<[(f64, DVec2)]>>,
}

pub(super) struct Stretch {
    /// The distance along the route at which it begins.
    pub(super) begins: f64,
    pub(super) segment: Segment,
    /// For a straight in 3D, the direction in which it climbs: ahead, and up.
    pub(super) slope: DVec2,
}

#[derive(Default)]
pub(crate) struct Scratch {
    pub(super) points: RefCell<LatestPoints>,
    /// The points of one loop or face at a time.
    pub(super) corners: RefCell<Vec<DVec3>>,
    /// One shell at a time.
    pub(super) shell: RefCell<Shell>,
    /// The instance that this shell was read from, as the next rule often asks for the same.
    pub(super) shell_source: Cell<Option<Handle>>,
}

impl BookCaches for Caches {
    type Scratch = Scratch;

    fn new(model: &Model) -> Self {
        let family = |entity| model.schema().family(entity);
        let mut contexts = model
            .all_of(&family(e::IfcGeometricRepresentationContext).union(family(e::IfcProject)));
        let project = contexts.extract_if(.., |it| it.is(e::IfcProject)).reduce(|first, _| first);
        let [length, angle] =
            ["LENGTHUNIT", "PLANEANGLEUNIT"].map(|kind| units::assigned(project?, kind));
        let size = |unit: Option<Instance>| {
            unit.and_then(units::size).filter(|size| size.is_normal() && *size > 0.).unwrap_or(1.)
        };
        Self {
            precisions: Precisions::new(&contexts),
            project: project.map(Instance::handle),
            symbol: length.and_then(symbol),
            metres: size(length),
            radians: size(angle),
            point_lists: Cache::default(),
            routes: Routes::default(),
            outlines: Cache::default(),

            advice: Cache::default(),
        }
    }
}

impl Run<'_> {
    /// A length with the project's unit, as in `2.5 mm`.
    pub(super) fn length(self, length: f64) -> String {
        let number = words::rough(length);
        self.caches.symbol.iter().fold(number, |number, symbol| number + " " + symbol)
    }
}

fn symbol(unit: Instance) -> Option<String> {
    match unit.get(a::Prefix).item().as_deref() {
        _ if !unit.is(e::IfcSIUnit) => {
            unit.name().map(|name| words::excerpt(name.to_lowercase().as_bytes()))
        }
        Some("MILLI") => Some("mm".to_owned()),
        Some("CENTI") => Some("cm".to_owned()),
        Some(_) => None,
        None => Some("m".to_owned()),
    }
}
