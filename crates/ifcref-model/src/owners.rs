//! Finds the element that a piece of geometry or a property belongs to.

use std::sync::atomic::{AtomicU8, AtomicU32, Ordering::Relaxed};

use ifcref_schema::{NameSet, Schema, Type, a, e};
use ifcref_spf::{Handle, side_table};

use crate::{Instance, Model, limits};

/// Set in `claims` where the holder is an object, which is preferred to any other holder.
const BY_OBJECT: u32 = 1 << 31;

/// For each instance, the first instance that refers to it, which is called its holder.
pub struct Owners<'m> {
    model: &'m Model<'m>,
    /// Each instance's holder. Threads keep the maximum, so the handle is inverted to let an earlier holder win.
    claims: Vec<AtomicU32>,
    /// For each instance, one bit says that several objects hold it, and another that several other instances do.
    rivalries: Vec<AtomicU8>,
}

impl<'m> Owners<'m> {
    /// Finds the holders of instances of the entities in `parts`, and theirs in turn.
    pub fn new(model: &'m Model<'m>, parts: NameSet) -> Self {
        let count = model.document.ordinal_count();
        let owners = Self { model, claims: side_table(count), rivalries: side_table(count) };
        let non_owners = [
            e::IfcPresentationLayerAssignment,
            e::IfcShapeAspect,
            e::IfcIndexedColourMap,
            e::IfcTextureCoordinate,
        ];
        let attaching =
            [e::IfcRelDefinesByProperties, e::IfcRelAssociatesMaterial, e::IfcStyledItem];
        let special = model.schema.families(non_owners.into_iter().chain(attaching));
        let holders = possible_holders(model.schema, parts);
        model.map_blocks(|number| {
            for instance in model.block_where(number, |entity| holders.contains(entity)) {
                if !special.contains(instance.entity()) {
                    let claim = claim_of(instance);
                    let parts = instance
                        .record
                        .values()
                        .references()
                        .filter_map(|id| model.document.find(id));
                    parts
                        .filter(|&part| part != instance.handle)
                        .for_each(|part| owners.claim(part, claim));
                } else if instance.is_any(&attaching) {
                    // Two holders are enough to show that a part is shared.
                    for holder in
                        instance.get_any(&[a::RelatedObjects, a::Item]).instances().take(2)
                    {
                        let attached =
                            [a::RelatingPropertyDefinition, a::RelatingMaterial, a::Styles];
                        let parts = instance.get_any(&attached).instances().chain([instance]);
                        parts.for_each(|part| owners.claim(part.handle, claim_of(holder)));
                    }
                }
            }
        });
        owners
    }

    #[inline]
    fn claim(&self, part: Handle, claim: u32) {
        let ordinal = self.model.document.ordinal(part);
        let known = self.claims[ordinal].load(Relaxed);
        let rival =
            if known < claim { self.claims[ordinal].fetch_max(claim, Relaxed) } else { known };
        let (rivalries, rank) = (&self.rivalries[ordinal], rank(claim));
        if rival != 0
            && rival != claim
            && (rival ^ claim) & BY_OBJECT == 0
            && rivalries.load(Relaxed) & rank == 0
        {
            rivalries.fetch_or(rank, Relaxed);
        }
    }

    fn holder(&self, part: Instance) -> Option<Instance<'m>> {
        let claim = self.claims[self.model.document.ordinal(part.handle)].load(Relaxed);
        Handle::from_bits(!claim & !BY_OBJECT)
            .filter(|_| claim != 0)
            .map(|handle| self.model.at(handle))
    }

    /// `part`, then each holder in turn up to the nearest object or relationship.
    fn chain(&self, part: Instance<'m>) -> impl Iterator<Item = Instance<'m>> {
        // Every object shares a few owner histories, so they lead to none in particular.
        let goes_on = |held: &Instance| {
            !held.is_any(&[e::IfcObjectDefinition, e::IfcRelationship, e::IfcOwnerHistory])
        };
        std::iter::successors(Some(part), move |held| self.holder(*held).filter(|_| goes_on(held)))
            .take(limits::OWNER_DISTANCE)
    }

    /// The nearest object above `part` or, failing that, the nearest instance with a GlobalId.
    pub fn of(&self, part: Instance<'m>) -> Option<Instance<'m>> {
        let roots = || self.chain(part).skip(1).filter(|holder| holder.is(e::IfcRoot));
        // Without an object, an instance that has a GlobalId is the easiest for a user to find.
        roots()
            .find(|root| root.is_object())
            .or_else(|| roots().next().filter(|_| part.global_id().is_none()))
    }

    /// The object above `part`, if nothing on the way is shared. Unlike [`of`](Self::of), this holds in any order of records.
    pub fn sole(&self, part: Instance<'m>) -> Option<Instance<'m>> {
        let is_shared = |held: &Instance| {
            let ordinal = self.model.document.ordinal(held.handle);
            self.rivalries[ordinal].load(Relaxed) & rank(self.claims[ordinal].load(Relaxed)) != 0
        };
        self.chain(part)
            .find(|held| held.is_object() || is_shared(held))
            .filter(|held| held.is_object())
    }
}

/// The entities through which the schema lets an instance be reached. Most of a model is geometry that holds no property.
fn possible_holders(schema: &Schema, parts: NameSet) -> NameSet {
    fn admits(kind: Type, names: &NameSet) -> bool {
        match kind.base() {
            Type::Entity(entity) => entity.family.intersects(names),
            Type::Select(select) => select.family.intersects(names),
            Type::Aggregate(aggregate) => admits(aggregate.element, names),
            _ => false,
        }
    }
    // Chains end at objects and relationships, so nothing above those counts.
    let ends = schema.family(e::IfcObjectDefinition).union(schema.family(e::IfcRelationship));
    let (mut reached, mut rest): (_, Vec<_>) =
        (parts, schema.entities().filter(|entity| !ends.contains(entity.name)).collect());
    let mut holders = ends.union(schema.family(e::IfcStyledItem));
    loop {
        let before = rest.len();
        let found = rest.extract_if(.., |entity| {
            entity.attributes.iter().any(|attribute| admits(attribute.kind, &reached))
        });
        let found = NameSet::from_iter(found.map(|entity| entity.name));
        (reached, holders) = (reached.union(&found), holders.union(&found));
        if rest.len() == before {
            return holders;
        }
    }
}

#[inline]
fn claim_of(holder: Instance) -> u32 {
    !holder.handle.bits() & !BY_OBJECT | if holder.is_object() { BY_OBJECT } else { 0 }
}

#[inline]
fn rank(claim: u32) -> u8 {
    if claim & BY_OBJECT == 0 { 1 } else { 2 }
}
