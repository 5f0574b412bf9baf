//! The distance below which two points of a piece of geometry are one.

use std::sync::OnceLock;

use ifcref_model::{Instance, Model};
use ifcref_schema::{a, e};

/// What the rules assume where no context gives a Precision.
const DEFAULT: f64 = 1e-5;

/// Geometry has the largest Precision among the contexts of the representations that it is in.
pub(crate) struct Precisions {
    smallest: f64,
    largest: f64,
    /// Each instance's precision, by its ordinal; NaN outside any representation.
    of_instances: OnceLock<Vec<f32>>,
}

impl Precisions {
    pub(crate) fn new(contexts: &[Instance]) -> Self {
        let all = || contexts.iter().copied().map(of_context);
        let [smallest, largest] =
            [f64::min, f64::max].map(|pick| all().reduce(pick).unwrap_or(DEFAULT));
        Self { smallest, largest, of_instances: OnceLock::new() }
    }

    /// What `find` gives with the precision of `it`, and that precision. It must find no less with a larger one.
    #[inline]
    pub(crate) fn too_close<T>(
        &self,
        it: Instance,
        find: impl Fn(f64) -> Option<T>,
    ) -> Option<(T, f64)> {
        self.confirm(it, self.largest, find)
    }

    /// Like [`too_close`](Self::too_close), where `find` finds no less with a smaller precision.
    #[inline]
    pub(crate) fn too_far<T>(
        &self,
        it: Instance,
        find: impl Fn(f64) -> Option<T>,
    ) -> Option<(T, f64)> {
        self.confirm(it, self.smallest, find)
    }

    /// Most geometry passes with any of the model's precisions, which spares working out its own.
    #[inline]
    fn confirm<T>(
        &self,
        it: Instance,
        strictest: f64,
        find: impl Fn(f64) -> Option<T>,
    ) -> Option<(T, f64)> {
        let found = find(strictest)?;
        let own = self.of(it);
        Some((if own == strictest { found } else { find(own)? }, own))
    }

    pub(crate) fn of(&self, it: Instance) -> f64 {
        if self.smallest == self.largest {
            return self.largest;
        }
        let own = self.of_instances.get_or_init(|| Self::spread(it.model()))
            [it.model().document().ordinal(it.handle())];
        if own.is_nan() { DEFAULT.clamp(self.smallest, self.largest) } else { own.into() }
    }

    /// Hands each representation's precision down to its items, the largest first.
    fn spread(model: &Model) -> Vec<f32> {
        let document = model.document();
        let representations = model.instances().filter(|it| it.is(e::IfcRepresentation));
        let mut tops: Vec<_> = representations
            .filter_map(|it| Some((of_context(it.get(a::ContextOfItems).instance()?), it)))
            .collect();
        tops.sort_by(|one, other| other.0.total_cmp(&one.0));
        let mut precisions = vec![f32::NAN; document.ordinal_count()];
        for (precision, representation) in tops {
            let mut pending = vec![representation];
            while let Some(it) = pending.pop() {
                for part in it.record().values().references().filter_map(|id| model.instance(id.0))
                {
                    let own = &mut precisions[document.ordinal(part.handle())];
                    if own.is_nan() && !part.is(e::IfcRepresentation) {
                        *own = precision as f32;
                        pending.push(part);
                    }
                }
            }
        }
        precisions
    }
}

fn of_context(context: Instance) -> f64 {
    let top = context.get(a::ParentContext).instance().unwrap_or(context);
    top.get(a::Precision).number().map_or(DEFAULT, |precision| precision.clamp(0., f32::MAX.into()))
}
