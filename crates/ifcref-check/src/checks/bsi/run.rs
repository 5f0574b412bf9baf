//! What a check is given: the facts of the model that rules share, and the means to report.

use std::sync::Arc;

use ifcref_geometry::{DVec3, LARGEST_COORDINATE, Shell};
use ifcref_model::{Instance, Model, Value, prelude::*, views::units};
use ifcref_schema::{Release, a, e};
use ifcref_spf::{Cache, Handle, Span};

use super::{
    definition::Outcome,
    geometry::{PointReader, Precisions, Route},
};
use crate::{Code, Draft, Selection, draft::Text, family::Context, limits::LIMIT_RULE, words};

/// What all threads share while they check one model.
pub(super) struct Shared<'m, 'c> {
    model: &'m Model<'m>,
    selection: &'c Selection,
    release: Release,
    pub(super) precisions: Precisions<'m>,
    project: Option<Instance<'m>>,
    /// The project's length unit.
    length: Option<Instance<'m>>,
    /// The metres in that unit.
    pub(super) metres: f64,
    /// The radians in its angle unit.
    pub(super) radians: f64,
    pub(super) point_lists: Cache<Handle, Option<Arc<[DVec3]>>>,
    pub(super) routes: Cache<Handle, Option<Arc<Route>>>,
    /// What to do about an unknown name, by the standard set that it is in, if any. Finding the nearest name is slow.
    pub(super) advice: Cache<(&'static str, String), String>,
    claims: Cache<(Code, Handle), ()>,
}

impl<'m, 'c> Shared<'m, 'c> {
    pub(super) fn new(context: Context<'m, 'c>) -> Self {
        let Context { model, selection, .. } = context;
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
            model,
            selection,
            release: context.release(),
            precisions: Precisions::new(model, &contexts),
            project,
            length,
            metres: size(length),
            radians: size(angle),
            point_lists: Cache::default(),
            routes: Cache::default(),
            advice: Cache::default(),
            claims: Cache::default(),
        }
    }
}

/// One thread's run of rules.
pub(super) struct Run<'m, 'r> {
    pub(super) model: &'m Model<'m>,
    pub(super) release: Release,
    pub(super) shared: &'r Shared<'m, 'r>,
    /// The rule that is being checked.
    pub(super) code: Code,
    pub(super) points: PointReader,
    /// Scratch space for one shell at a time.
    pub(super) shell: Shell,
    out: &'r mut dyn FnMut(Draft<'m>),
}

impl<'m, 'r> Run<'m, 'r> {
    pub(super) fn new(shared: &'r Shared<'m, 'r>, out: &'r mut dyn FnMut(Draft<'m>)) -> Self {
        let Shared { model, release, .. } = *shared;
        Self {
            model,
            release,
            shared,
            code: LIMIT_RULE,
            points: PointReader::default(),
            shell: Shell::default(),
            out,
        }
    }

    /// Reports that `it` breaks the rule. The value at fault may lie in another record.
    #[cold]
    pub(super) fn fault(
        &mut self,
        it: Instance<'m>,
        at: Value,
        predicate: impl Into<String>,
        help: impl Into<Text>,
    ) -> Outcome {
        self.report(self.draft(it, Some(at), predicate, help))
    }

    /// Reports a fault that lies in no one value, but in how other instances refer to `it`.
    #[cold]
    pub(super) fn fault_of_whole(
        &mut self,
        it: Instance<'m>,
        predicate: impl Into<String>,
        help: impl Into<Text>,
    ) -> Outcome {
        self.report(self.draft(it, None, predicate, help))
    }

    /// Reports a fault that lies in no instance.
    #[cold]
    pub(super) fn fault_of_file(
        &mut self,
        span: Span,
        message: impl Into<String>,
        help: impl Into<Text>,
    ) -> Outcome {
        self.report(Draft::new(self.code, span, message, help))
    }

    /// A finding to add to before it is reported.
    #[cold]
    pub(super) fn draft(
        &self,
        it: Instance<'m>,
        at: Option<Value>,
        predicate: impl Into<String>,
        help: impl Into<Text>,
    ) -> Draft<'m> {
        Draft::about(self.code, it, predicate, help).at_any(at)
    }

    pub(super) fn report(&mut self, draft: Draft<'m>) -> Outcome {
        (self.out)(draft);
        Some(())
    }

    /// Reports a fault, but lists it only if the code that also covers it, if any, is not selected.
    pub(super) fn report_unless(&mut self, twin: Option<Code>, draft: Draft<'m>) -> Outcome {
        let is_listed = !twin.is_some_and(|twin| self.shared.selection.admits(twin, false));
        self.report(Draft { is_listed, ..draft })
    }

    /// Says that the rule cannot be decided on `it`.
    #[cold]
    pub(super) fn give_up<T>(&mut self, it: Instance<'m>, reason: impl AsRef<str>) -> Option<T> {
        let predicate =
            format!("cannot be checked against {}, because {}", self.code, reason.as_ref());
        let help = "look at this geometry in a viewer, and correct it if it is wrong";
        self.report(Draft {
            undecided: Some(self.code),
            ..Draft::about(LIMIT_RULE, it, predicate, help)
        });
        None
    }

    /// Gives up on `it` if a point was passed over for its size since the last call.
    #[inline]
    pub(super) fn report_extreme_coordinates(&mut self, it: Instance<'m>) {
        if self.points.has_met_extreme.take() {
            self.give_up::<()>(it, format!("it has a coordinate beyond {LARGEST_COORDINATE:e}"));
        }
    }

    /// `Some` the first time that the rule asks about an instance, which keeps a shared one from being checked again.
    pub(super) fn claim(&self, it: Instance) -> Outcome {
        let mut is_first = None;
        self.shared.claims.get_or_insert_with((self.code, it.handle()), || is_first = Some(()));
        is_first
    }

    /// The model's first project.
    pub(super) fn project(&self) -> Option<Instance<'m>> {
        self.shared.project
    }

    /// A length with the project's unit, as in `2.5 mm`.
    pub(super) fn length(&self, length: f64) -> String {
        let symbol = |unit: Instance| match unit.get(a::Prefix).item().as_deref() {
            _ if !unit.is(e::IfcSIUnit) => {
                unit.name().map(|name| words::excerpt(name.to_lowercase().as_bytes()))
            }
            Some("MILLI") => Some("mm".to_owned()),
            Some("CENTI") => Some("cm".to_owned()),
            Some(_) => None,
            None => Some("m".to_owned()),
        };
        let symbol = self.shared.length.and_then(symbol).map(|symbol| format!(" {symbol}"));
        words::rough(length) + &symbol.unwrap_or_default()
    }
}
