//! Holds the instances of one model against specifications.

use std::sync::{Mutex, PoisonError};

use ifcref_model::{Instance, Model};
use ifcref_schema::{NameSet, Release};

use crate::{
    Cardinality, Failure, Specification,
    limits::Limit,
    memo::Memos,
    shortlist::Shortlist,
    subject::{Conversions, Subject},
};

/// Specifications, prepared for one model.
pub struct Matcher<'s, 'm> {
    specifications: Vec<&'s Specification>,
    release: Release,
    conversions: Conversions,
    shortlist: Shortlist<'s>,
    /// Those that no thread is using.
    memos: Mutex<Vec<Memos<'m>>>,
}

/// How one instance does by a specification that applies to it.
pub struct InstanceResult<'j, 'm> {
    /// The specification's place.
    pub specification: usize,
    /// The place of each requirement that it fails.
    pub failed: &'j [usize],
    /// What kept a facet from being decided, so that even the applicability is in doubt.
    pub limit: Option<Limit>,
    of: &'j Specification,
    subject: &'j Subject<'m, 'j>,
}

impl<'m> InstanceResult<'_, 'm> {
    /// The instance that was checked.
    pub fn instance(&self) -> Instance<'m> {
        self.subject.it
    }

    /// Why it fails the requirement at one of the [`failed`](Self::failed) places.
    pub fn failure(&self, place: usize) -> Failure<'m> {
        let requirement = &self.of.requirements[place];
        requirement.facet.failure(requirement.cardinality, self.subject)
    }
}

impl<'s, 'm> Matcher<'s, 'm> {
    /// `None` if the model is not IFC.
    pub fn new(model: &'m Model, specifications: Vec<&'s Specification>) -> Option<Self> {
        let release = model.release()?;
        let (shortlist, conversions) =
            (Shortlist::new(&specifications, release), Conversions::new(model));
        Some(Self { specifications, release, conversions, shortlist, memos: Mutex::default() })
    }

    /// The entities whose instances some specification can apply to.
    pub fn entities(&self) -> NameSet {
        self.shortlist.entities()
    }

    /// Hands `report` the result of each specification that applies to one of the instances.
    pub fn check(
        &self,
        instances: impl Iterator<Item = Instance<'m>>,
        mut report: impl FnMut(InstanceResult<'_, 'm>),
    ) {
        let idle = || self.memos.lock().unwrap_or_else(PoisonError::into_inner);
        let memos = idle().pop().unwrap_or_default();
        let mut failed = Vec::new();
        for it in instances {
            let subject = &Subject::new(it, self.release, &self.conversions, &memos);
            for specification in self.shortlist.of(subject) {
                let of = self.specifications[specification];
                subject.work.take_limit();
                let applies =
                    of.applicability.iter().all(|it| it.is_kept(Cardinality::Required, subject));
                let requirements = of.requirements.iter().enumerate().take_while(|_| applies);
                let broken =
                    requirements.filter(|(_, it)| !it.facet.is_kept(it.cardinality, subject));
                failed.clear();
                failed.extend(broken.map(|(place, _)| place));
                let limit = subject.work.take_limit();
                if applies || limit.is_some() {
                    let failed = if limit.is_some() { &[] } else { &failed[..] };
                    report(InstanceResult { specification, failed, limit, of, subject });
                }
            }
        }
        idle().push(memos);
    }
}
