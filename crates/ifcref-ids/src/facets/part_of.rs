//! What an instance is a part of.

use foldhash::HashSet;
use ifcref_model::{Instance, views::structure};
use ifcref_words::{mention, some_of};

use super::*;
use crate::limits::{self, Limit};

/// Asks for a whole, a container or a group, at any distance.
#[derive(Debug)]
pub struct PartOf {
    pub(crate) entity: Entity,
    /// `None` for any, in any mixture.
    pub(crate) relation: Option<Relation>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Relation {
    Aggregates,
    AssignsToGroup,
    ContainedInSpatialStructure,
    Nests,
    VoidsOrFills,
}

impl Relation {
    /// Each, as IDS writes it. Baselines store these.
    pub(crate) const ALL: [(Self, &str); 5] = [
        (Self::Aggregates, "IFCRELAGGREGATES"),
        (Self::AssignsToGroup, "IFCRELASSIGNSTOGROUP"),
        (Self::ContainedInSpatialStructure, "IFCRELCONTAINEDINSPATIALSTRUCTURE"),
        (Self::Nests, "IFCRELNESTS"),
        (Self::VoidsOrFills, "IFCRELVOIDSELEMENT IFCRELFILLSELEMENT"),
    ];

    fn parents<'m>(self, it: Instance<'m>, subject: &Subject) -> Vec<Instance<'m>> {
        Vec::from_iter(match self {
            Self::AssignsToGroup => {
                return structure::groups(it).take(limits::ANCESTORS + 1).collect();
            }
            Self::Aggregates => structure::whole(it),
            Self::Nests => structure::host(it),
            Self::VoidsOrFills => structure::voided_or_filled(it),
            Self::ContainedInSpatialStructure => {
                // A part is where its whole is.
                let holder = |it| {
                    structure::whole(it)
                        .or_else(|| structure::host(it))
                        .or_else(|| structure::voided_or_filled(it))
                };
                let mut holders = structure::chain(it, holder);
                let found = holders.by_ref().take(limits::ANCESTORS).find_map(structure::container);
                if found.is_none() && holders.next().is_some() {
                    subject.work.meet(Limit::Ancestors);
                }
                found
            }
        })
    }
}

impl PartOf {
    /// Nearest first.
    fn ancestors<'m>(relation: Option<Relation>, subject: &Subject<'m, '_>) -> Vec<Instance<'m>> {
        let (mut found, mut seen, mut next) =
            (vec![subject.it], HashSet::from_iter([subject.it.handle()]), 0);
        while let Some(&it) = found.get(next) {
            if found.len() > limits::ANCESTORS {
                subject.work.meet(Limit::Ancestors);
                break;
            }
            for (own, _) in Relation::ALL
                .into_iter()
                .filter(|&(own, _)| relation.is_none_or(|wanted| wanted == own))
            {
                // Where all relations count, the walk reaches the whole's container by itself.
                let is_direct = relation.is_none() && own == Relation::ContainedInSpatialStructure;
                let parents = if is_direct {
                    Vec::from_iter(structure::container(it))
                } else {
                    own.parents(it, subject)
                };
                found.extend(parents.into_iter().filter(|parent| seen.insert(parent.handle())));
            }
            // Only the nearest container counts: a space is a part of its storey, and not contained in it.
            if relation == Some(Relation::ContainedInSpatialStructure) {
                break;
            }
            next += 1;
        }
        found.split_off(1)
    }

    fn verb(&self) -> &'static str {
        match self.relation {
            None | Some(Relation::Aggregates) => "a part of",
            Some(Relation::AssignsToGroup) => "a member of",
            Some(Relation::ContainedInSpatialStructure) => "contained in",
            Some(Relation::Nests) => "nested in",
            Some(Relation::VoidsOrFills) => "in an opening of",
        }
    }
}

impl Check for PartOf {
    fn is_kept(&self, cardinality: Cardinality, subject: &Subject) -> bool {
        let standing = match &Self::ancestors(self.relation, subject)[..] {
            [] => Standing::Absent,
            all if all.iter().any(|&it| self.entity.is_met_by(it, subject)) => Standing::Met,
            _ => Standing::Wrong,
        };
        standing.keeps(cardinality)
    }

    fn failure<'m>(&self, _: Cardinality, subject: &Subject<'m, '_>) -> Failure<'m> {
        let (ancestors, verb, wanted) =
            (Self::ancestors(self.relation, subject), self.verb(), self.entity.noun());
        let is_met = |it: &Instance| self.entity.is_met_by(*it, subject);
        if let Some(met) = ancestors.iter().copied().find(is_met) {
            return Failure {
                at: None,
                clause: Sentence::new(format!("it is {verb} {FOUND}, which is not allowed"))
                    .found(mention(met)),
                help: "take it out of that".to_owned(),
                ..Failure::default()
            };
        }
        let otherwise = Self::ancestors(None, subject)
            .into_iter()
            .find(is_met)
            .map(|it| format!("it belongs to {}, but by another relationship", mention(it)));
        let actual = if ancestors.is_empty() {
            "nothing".to_owned()
        } else {
            some_of(&ancestors, |&it| mention(it))
        };
        let words =
            format!("it is {verb} {FOUND}, but must be {verb} {REQUIRED}{}", aside(otherwise));
        Failure {
            at: None,
            clause: Sentence::new(words).found(actual).required(&wanted),
            help: format!("see that it is {verb} {wanted}"),
            ..Failure::default()
        }
    }

    fn on_value(&self) -> Option<&Constraint> {
        None
    }

    fn compared<'s, 'm>(&'s self, _subject: &'s Subject<'m, '_>) -> Data<'s, 'm> {
        Box::new(std::iter::empty())
    }

    fn topic(&self) -> String {
        let relation = Relation::ALL
            .iter()
            .find(|&&(own, _)| Some(own) == self.relation)
            .map_or("", |(_, keyword)| keyword);
        format!("{relation} {}", self.entity.name.key()).trim_start().to_owned()
    }

    fn description(&self) -> String {
        format!("that is {} {}", self.verb(), self.entity.noun())
    }
}
