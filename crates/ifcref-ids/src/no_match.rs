//! Says why a specification applies to nothing: which facet left nothing, and what came close.

use std::collections::BTreeMap;

use ifcref_model::{Instance, Model};
use ifcref_schema::{Name, NameSet, Release, e};
use ifcref_words as words;

use crate::{
    Cardinality, Facet, Specification, limits,
    literal::Datum,
    memo::Memos,
    shortlist::candidates,
    subject::{Conversions, Subject},
};

/// How many of the instances that a facet refuses are searched for something close.
const SEARCHED: usize = 2000;
/// How many values of each are.
const VALUES_OF_EACH: usize = 16;

/// Explains, for one model, the specifications that apply to nothing in it.
pub struct NoMatch<'m> {
    model: &'m Model<'m>,
    release: Release,
    conversions: Conversions,
    memos: Memos<'m>,
    /// How many objects it has of each entity.
    objects: BTreeMap<Name, usize>,
    /// How many more instances may be looked at, for all specifications together.
    steps_left: usize,
}

/// How many of the instances are of each entity.
pub fn entity_counts(instances: &[Instance]) -> BTreeMap<Name, usize> {
    let mut counts = BTreeMap::new();
    for it in instances {
        *counts.entry(it.entity()).or_insert(0) += 1;
    }
    counts
}

impl<'m> NoMatch<'m> {
    /// `None` if the model is not IFC.
    pub fn new(model: &'m Model<'m>) -> Option<Self> {
        Some(Self {
            model,
            release: model.release()?,
            conversions: Conversions::new(model),
            memos: Memos::default(),
            objects: entity_counts(&model.all_of(model.schema().family(e::IfcObjectDefinition))),
            steps_left: limits::NO_MATCH_STEPS + 4 * model.instance_count(),
        })
    }

    /// What the model has instead, such as `4 IfcWall, but none whose material is "Lerch"; the nearest is "Larch"`.
    pub fn explain(&mut self, specification: &Specification) -> Option<String> {
        if let Facet::Entity(entity) = specification.applicability.first()? {
            let (named, subtypes) = entity.named_and_subtypes(self.release);
            if let (None, Some(below)) = (self.listed(named), self.listed(subtypes)) {
                return Some(format!("{below}, but in IDS a subtype does not count"));
            }
        }
        // Finding the candidates is a glance at every instance.
        self.spend(self.model.instance_count() / 64)?;
        let mut left = self.model.all_of(&candidates(specification, self.release));
        for (place, facet) in specification.applicability.iter().enumerate() {
            self.spend(left.len())?;
            let meets =
                |&it: &Instance<'m>| facet.is_kept(Cardinality::Required, &self.subject(it));
            let kept = Vec::from_iter(left.iter().copied().filter(meets));
            if kept.is_empty() {
                return self.refused(&left, facet, place);
            }
            left = kept;
        }
        None
    }

    fn spend(&mut self, steps: usize) -> Option<()> {
        self.steps_left = self.steps_left.checked_sub(steps)?;
        Some(())
    }

    fn subject(&self, it: Instance<'m>) -> Subject<'m, '_> {
        Subject::new(it, self.release, &self.conversions, &self.memos)
    }

    fn listed(&self, entities: NameSet) -> Option<String> {
        counted(self.objects.iter().filter(|(entity, _)| entities.contains(**entity)))
    }

    /// `left` met the facets before `place`, and none meets this one.
    fn refused(&self, left: &[Instance<'m>], facet: &Facet, place: usize) -> Option<String> {
        let close = self.close(&left[..left.len().min(SEARCHED)], facet);
        let (have, lacked) = (counted(entity_counts(left).iter())?, facet.description());
        match (place, facet) {
            (0, Facet::Entity(_)) | (1.., _) => {
                let so_far = if place > 1 { " that get as far" } else { "" };
                let close = close.map(|close| format!("; {close}")).unwrap_or_default();
                Some(format!("{have}{so_far}, but none {lacked}{close}"))
            }
            (0, _) => close.map(|close| format!("nothing {lacked}; {close}")),
        }
    }

    /// The value that the author probably meant, or else the commonest ones, or else a near miss in a name.
    fn close(&self, refused: &[Instance<'m>], facet: &Facet) -> Option<String> {
        let mut counts = BTreeMap::new();
        for &it in refused.iter().filter(|_| facet.on_value().is_some()) {
            let subject = self.subject(it);
            let values = facet.compared(&subject).take(VALUES_OF_EACH);
            for datum in values.filter(|it| *it != Datum::Other) {
                let is_near = |text| facet.on_value().is_some_and(|it| it.nearest(text).is_some());
                let entry = counts.entry(datum.to_string());
                entry.or_insert_with(|| (datum.text().is_some_and(is_near), 0)).1 += 1;
            }
        }
        let mut values = Vec::from_iter(counts);
        values.sort_by_key(|&(_, rank)| std::cmp::Reverse(rank));
        match values.first() {
            Some((value, (true, _))) => Some(format!("the nearest is {value}")),
            Some(_) => {
                Some(format!("what they have is {}", words::some_of(&values, |it| it.0.clone())))
            }
            None => refused.iter().find_map(|&it| {
                let miss = facet.near_miss(&self.subject(it))?;
                Some(format!("for {}, {miss}", words::known_as(it)))
            }),
        }
    }
}

/// `4 IfcWall and 1 IfcSlab`, if there are any.
fn counted<'c>(counts: impl Iterator<Item = (&'c Name, &'c usize)>) -> Option<String> {
    let counts = Vec::from_iter(counts);
    (!counts.is_empty())
        .then(|| words::some_of(&counts, |(entity, count)| format!("{count} {entity}")))
}
