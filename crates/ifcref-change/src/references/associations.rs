//! Puts objects into the relationships that attach references, and takes them out.

use std::collections::BTreeMap;

use foldhash::HashSet;
use ifcref_model::{Instance, ReferenceKind};
use ifcref_schema::{AttributeName, Name, Release, a, e};
use ifcref_spf::{
    Parameter::{self, Reference},
    Writer,
};

use super::records::{Records, Refusal, refusal};

/// The relationship that attaches a kind of reference, and its attribute for that.
pub(crate) fn relationship(kind: ReferenceKind) -> Option<(Name, AttributeName)> {
    match kind {
        ReferenceKind::Document => Some((e::IfcRelAssociatesDocument, a::RelatingDocument)),
        ReferenceKind::Classification => {
            Some((e::IfcRelAssociatesClassification, a::RelatingClassification))
        }
        ReferenceKind::Library => Some((e::IfcRelAssociatesLibrary, a::RelatingLibrary)),
        _ => None,
    }
}

/// The objects that each reference gains and loses, by its id and kind. An object that does both keeps it.
#[derive(Default)]
pub(crate) struct Associations<'m>(BTreeMap<(u64, ReferenceKind), Change<'m>>);

#[derive(Default)]
struct Change<'m> {
    gained: Vec<Instance<'m>>,
    lost: HashSet<u64>,
}

impl<'m> Associations<'m> {
    pub(crate) fn attach(&mut self, object: Instance<'m>, reference: u64, kind: ReferenceKind) {
        self.0.entry((reference, kind)).or_default().gained.push(object);
    }

    pub(crate) fn detach(&mut self, object: Instance, reference: u64, kind: ReferenceKind) {
        self.0.entry((reference, kind)).or_default().lost.insert(object.id());
    }

    /// Undoes an [`attach`](Self::attach), and says whether there was one.
    pub(crate) fn withdraw(
        &mut self,
        object: Instance,
        reference: u64,
        kind: ReferenceKind,
    ) -> bool {
        let change = self.0.get_mut(&(reference, kind));
        change.is_some_and(|it| it.gained.extract_if(.., |it| it.id() == object.id()).count() > 0)
    }

    pub(crate) fn write(self, mut records: Records<'m>) -> Result<Writer<'m>, Refusal> {
        let (mut history, mut holders) = (None, HashSet::default());
        for ((reference, kind), Change { mut gained, mut lost }) in self.0 {
            let (entity, relating) = relationship(kind)
                .ok_or_else(|| format!("no relationship attaches a {}", kind.as_str()))?;
            let stored = records.model.instance(reference);
            let relationships =
                Vec::from_iter(stored.into_iter().flat_map(|it| it.referred_by(entity, relating)));
            let members = |it: &Instance<'m>| {
                it.get(a::RelatedObjects).members().filter_map(|member| member.id())
            };
            gained.iter().for_each(|object| _ = lost.remove(&object.id()));
            holders.extend(relationships.iter().flat_map(members));
            gained.retain(|object| holders.insert(object.id()));
            // Clearing costs as much as the set has ever held.
            holders.clear();
            holders.shrink_to(16);

            // A description says something about the objects that a relationship has, which may not hold for others.
            let fitting = relationships
                .iter()
                .filter(|it| it.get(a::Description).text().is_none_or(|it| it.is_empty()));
            let joined =
                fitting.min_by_key(|it| it.name().is_some()).filter(|_| !gained.is_empty());
            let position = records.position(entity, &[a::RelatedObjects]).unwrap_or_default();
            for it in &relationships {
                let (leaving, is_joined) = (
                    Vec::from_iter(members(it).filter(|id| lost.contains(id))),
                    Some(it) == joined,
                );
                if leaving.is_empty() && !is_joined {
                    continue;
                }
                records.ensure_well_formed(*it)?;
                let writer = &mut records.writer;
                if leaving.len() == members(it).count() && !is_joined {
                    writer.remove(it.id()).map_err(refusal)?;
                    continue;
                }
                leaving
                    .into_iter()
                    .try_for_each(|id| {
                        writer.remove_from_list(it.id(), position, Reference(id)).map(drop)
                    })
                    .map_err(refusal)?;
                gained
                    .iter()
                    .filter(|_| is_joined)
                    .try_for_each(|object| {
                        writer.add_to_list(it.id(), position, Reference(object.id()))
                    })
                    .map_err(refusal)?;
            }
            if let (None, Some(&first)) = (joined, gained.first()) {
                let seed =
                    format!("{} {entity} {reference}", first.global_id().unwrap_or_default());
                let values = [
                    (a::GlobalId, records.writer.make_global_id(seed.as_bytes()).into()),
                    (a::OwnerHistory, owner_history(first, &records, &mut history)?),
                    (
                        a::RelatedObjects,
                        Vec::from_iter(gained.iter().map(|it| Reference(it.id()))).into(),
                    ),
                    (relating, Reference(reference)),
                ];
                records.add(entity, &values)?;
            }
        }
        Ok(records.writer)
    }
}

/// IFC2X3 needs one. It is the object's own, or else the model's `first`.
fn owner_history(
    object: Instance,
    records: &Records,
    first: &mut Option<u64>,
) -> Result<Parameter, Refusal> {
    if records.release != Release::Ifc2x3 {
        return Ok(Parameter::Unset);
    }
    let own = object.get(a::OwnerHistory).instance().filter(|it| it.is(e::IfcOwnerHistory));
    if own.is_none() && first.is_none() {
        *first = records
            .model
            .instances_of("IfcOwnerHistory")
            .and_then(|mut all| all.next())
            .map(Instance::id);
    }
    own.map(Instance::id).or(*first).map(Reference).ok_or_else(|| {
        "a new relationship needs an IfcOwnerHistory in IFC2X3, and the model has none".to_owned()
    })
}
