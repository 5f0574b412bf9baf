//! Takes models as one project: which they are, and which of them must be looked at again once all are checked.

use std::{collections::BTreeMap, path::PathBuf};

use ifcref_check::delivery::{Disagreements, Outline, compare};
use ifcref_model::Model;

use crate::{Checker, CodeFlags, Input};

/// Tells the deliveries of a run apart: the folder of the configuration that asks for one, or none for the flag's.
pub(crate) type DeliveryName = Option<PathBuf>;

impl CodeFlags {
    /// The delivery that a model belongs to, if any.
    pub(crate) fn delivery_of(&self, input: &Input) -> Option<DeliveryName> {
        match self.delivery {
            _ if input.is_links_only && !input.is_context => None,
            Some(is_on) => is_on.then_some(None),
            None => input.config.delivery.then(|| input.config.folder.clone()),
        }
    }

    /// Whether any of these models belongs to a delivery.
    pub fn has_delivery(&self, inputs: &[Input]) -> bool {
        inputs.iter().any(|input| self.delivery_of(input).is_some())
    }
}

/// What is kept of a model of a delivery.
pub struct Outlined {
    pub(crate) outline: Outline,
    pub(crate) size: (usize, usize),
}

/// Enough to notice that a model was exported again in the middle of a run.
pub(crate) fn size(model: &Model) -> (usize, usize) {
    (model.document().text().len(), model.instance_count())
}

/// A model that may have late findings, or accepted ones that are gone.
pub struct SecondLook<'i> {
    /// The model.
    pub input: &'i Input,
    pub(crate) outlined: Outlined,
    pub(crate) disagreements: Disagreements,
}

impl AsRef<Input> for SecondLook<'_> {
    fn as_ref(&self) -> &Input {
        self.input
    }
}

impl Checker {
    /// Compares the models of each delivery.
    pub fn compare<'i>(&self, models: Vec<(&'i Input, Outlined)>) -> Vec<SecondLook<'i>> {
        let mut deliveries = BTreeMap::<_, Vec<_>>::new();
        for model in models {
            deliveries.entry(self.codes.delivery_of(model.0)).or_default().push(model);
        }
        let mut looks = Vec::new();
        for mut models in deliveries.into_values() {
            // The order decides a tie, and a baseline must hold whichever models a commit changes.
            if self.is_hook {
                models.sort_by_key(|(input, _)| &input.path.absolute);
            }
            let (known, outlines): (Vec<_>, Vec<_>) =
                models.into_iter().map(|(input, it)| ((input, it.size), it.outline)).unzip();
            let all = compare(&outlines).into_iter().zip(outlines).zip(known);
            looks.extend(all.map(|((disagreements, outline), (input, size))| SecondLook {
                input,
                outlined: Outlined { outline, size },
                disagreements,
            }));
        }
        looks.retain(|SecondLook { input, disagreements, .. }| {
            disagreements.change_the_report(&self.codes.selection(input, self.is_hook))
                || !input.is_context && self.baselines.has_late_findings(input)
        });
        looks
    }
}
