//! Holds the instances of one model against specifications.

use foldhash::HashMap;
use ifcref_model::{Instance, Model, prelude::*};
use ifcref_schema::{Name, NameSet, Release, e};

use crate::{
    Cardinality, Facet, Failure, Specification,
    subject::{Conversions, Subject},
};

/// Specifications, arranged so that an instance meets only those that could apply to it.
pub struct Checker<'s> {
    specifications: Vec<&'s Specification>,
    release: Release,
    conversions: Conversions,
    /// The entities that each specification can apply to.
    candidates: Vec<NameSet>,
    /// By entity, the places of the specifications that are not in `by_set`.
    by_entity: Vec<Vec<usize>>,
    /// The places of those that apply only to holders of a property set, by its name.
    by_set: HashMap<&'s str, Vec<usize>>,
    /// The entities that those can apply to.
    set_holders: NameSet,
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
        let candidates: Vec<_> = specifications.iter().map(|it| candidates(it, release)).collect();
        let (mut by_entity, mut by_set, mut set_holders) =
            (vec![Vec::new(); Name::COUNT], HashMap::<_, Vec<_>>::default(), NameSet::default());
        for (place, (specification, entities)) in specifications.iter().zip(&candidates).enumerate()
        {
            let set = specification.applicability.iter().find_map(|facet| {
                if let Facet::Property(it) = facet { it.set.exact() } else { None }
            });
            match set {
                Some(set) => {
                    by_set.entry(set).or_default().push(place);
                    set_holders = set_holders.union(entities);
                }
                None => Name::all()
                    .filter(|&name| entities.contains(name))
                    .for_each(|name| by_entity[usize::from(name.number())].push(place)),
            }
        }
        Some(Self {
            specifications,
            release,
            conversions: Conversions::new(model),
            candidates,
            by_entity,
            by_set,
            set_holders,
        })
    }

    /// The entities whose instances some specification can apply to.
    pub fn entities(&self) -> NameSet {
        self.candidates.iter().fold(NameSet::default(), NameSet::union)
    }

    /// Hands `judged` the result of each specification that applies to an instance.
    pub fn check<'m>(&self, it: Instance<'m>, mut judged: impl FnMut(Judgement<'m>)) {
        let subject = Subject::new(it, self.release, &self.conversions);
        let mut of_sets = Vec::new();
        if self.set_holders.contains(it.entity()) {
            let places =
                subject.sets().iter().filter_map(|(name, _)| self.by_set.get(&**name)).flatten();
            of_sets.extend(places.filter(|&&place| self.candidates[place].contains(it.entity())));
            of_sets.sort_unstable();
            of_sets.dedup();
        }
        for &place in self.by_entity[usize::from(it.entity().number())].iter().chain(of_sets) {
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

/// The entities that its first facet allows, which is its entity facet if it has one.
fn candidates(specification: &Specification, release: Release) -> NameSet {
    let schema = release.schema();
    let families = |names: &[Name]| {
        names.iter().fold(NameSet::default(), |all, &name| all.union(schema.family(name)))
    };
    match specification.applicability.first() {
        None => NameSet::default(),
        Some(Facet::Entity(entity)) => entity.candidates(release),
        Some(Facet::Attribute(attribute)) => attribute.candidates(release),
        Some(Facet::Property(_)) => families(&[
            e::IfcObjectDefinition,
            e::IfcMaterialDefinition,
            e::IfcMaterial,
            e::IfcProfileDef,
        ]),
        Some(Facet::Classification(_) | Facet::Material(_) | Facet::PartOf(_)) => {
            families(&[e::IfcObjectDefinition])
        }
    }
}
