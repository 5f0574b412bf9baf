//! Holds the instances of one model against specifications.

use ifcref_model::{Instance, Model};
use ifcref_schema::{NameSet, Release};

use crate::{
    Cardinality, Failure, Specification,
    shortlist::Shortlist,
    subject::{Conversions, Subject},
};

/// Specifications, prepared for one model.
pub struct Checker<'s> {
    specifications: Vec<&'s Specification>,
    release: Release,
    conversions: Conversions,
    shortlist: Shortlist<'s>,
}

/// How one instance does by a specification that applies to it.
#[derive(Debug)]
pub struct Judgement<'m> {
    /// The specification's place.
    pub specification: usize,
    /// The place of each requirement that it fails, and why.
    pub failures: Vec<(usize, Failure<'m>)>,
    /// Whether a limit kept a facet from being decided, so that even the applicability is in doubt.
    pub is_undecided: bool,
}

impl<'s> Checker<'s> {
    /// `None` if the model is not IFC.
    pub fn new(model: &Model, specifications: Vec<&'s Specification>) -> Option<Self> {
        let release = model.release()?;
        let shortlist = Shortlist::new(&specifications, release);
        Some(Self { specifications, release, conversions: Conversions::new(model), shortlist })
    }

    /// The entities whose instances some specification can apply to.
    pub fn entities(&self) -> NameSet {
        self.shortlist.entities()
    }

    /// Hands `judged` the result of each specification that applies to an instance.
    pub fn check<'m>(&self, it: Instance<'m>, mut judged: impl FnMut(Judgement<'m>)) {
        let subject = Subject::new(it, self.release, &self.conversions);
        for place in self.shortlist.of(&subject) {
            let specification = self.specifications[place];
            let applies = specification
                .applicability
                .iter()
                .all(|facet| facet.is_kept(Cardinality::Required, &subject));
            let failed = specification
                .requirements
                .iter()
                .enumerate()
                .take_while(|_| applies)
                .filter(|(_, it)| !it.facet.is_kept(it.cardinality, &subject));
            let failures: Vec<_> =
                failed.map(|(place, it)| (place, it.facet.failure(&subject))).collect();
            let is_undecided = subject.is_undecided.take();
            if applies || is_undecided {
                judged(Judgement {
                    specification: place,
                    failures: if is_undecided { Vec::new() } else { failures },
                    is_undecided,
                });
            }
        }
    }
}
