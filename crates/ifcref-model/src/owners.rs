//! Finds the element that a piece of geometry or a property belongs to.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use ifcref_schema::{NameSet, a, e};
use ifcref_spf::{Handle, limits};

use crate::{Instance, Model};

/// Set on a claim that an object makes, which beats any other.
const BY_OBJECT: u32 = 1 << 31;

/// For each instance, the first that holds it. Building this reads the whole model.
pub struct Owners<'m> {
    model: &'m Model<'m>,
    /// The greatest claim wins, so the handle in it is inverted: an earlier holder beats a later one.
    claims: Vec<AtomicU32>,
}

impl<'m> Owners<'m> {
    /// Finds every instance's holder.
    pub fn new(model: &'m Model<'m>) -> Self {
        let owners = Self { model, claims: bytemuck::zeroed_vec(model.instance_count()) };
        let family = |name| model.schema.family(name);
        let bystanders = [
            e::IfcPresentationLayerAssignment,
            e::IfcShapeAspect,
            e::IfcIndexedColourMap,
            e::IfcTextureCoordinate,
        ];
        let attaching = [e::IfcRelDefinesByProperties, e::IfcRelAssociates, e::IfcStyledItem];
        let special = bystanders.iter().chain(&attaching).map(|&name| family(name));
        let special = special.fold(NameSet::default(), |all, family| all.union(family));
        model.map_blocks(|number| {
            for instance in model.block(number) {
                if !special.contains(instance.entity()) {
                    owners.claim_parts(instance, instance);
                } else if instance.is_any(&attaching) {
                    let holder = instance.get_any(&[a::RelatedObjects, a::Item]).instances().next();
                    owners.claim_parts(instance, holder.unwrap_or(instance));
                    holder.inspect(|&holder| owners.claim(instance.handle, holder));
                }
            }
        });
        owners
    }

    #[inline]
    fn claim_parts(&self, of: Instance, holder: Instance) {
        let parts = of.record.values().references().filter_map(|id| self.model.document.find(id));
        parts.filter(|&part| part != holder.handle).for_each(|part| self.claim(part, holder));
    }

    #[inline]
    fn claim(&self, part: Handle, holder: Instance) {
        let claim =
            !holder.handle.bits() & !BY_OBJECT | if holder.is_object() { BY_OBJECT } else { 0 };
        let best = &self.claims[self.model.document.ordinal(part)];
        if best.load(Relaxed) < claim {
            best.fetch_max(claim, Relaxed);
        }
    }

    fn holder(&self, part: Instance) -> Option<Instance<'m>> {
        let claim = self.claims[self.model.document.ordinal(part.handle)].load(Relaxed);
        Handle::from_bits(!claim & !BY_OBJECT)
            .filter(|_| claim != 0)
            .map(|handle| self.model.at(handle))
    }

    /// The nearest object above `part` or, failing that, the nearest instance with a GlobalId.
    pub fn of(&self, part: Instance<'m>) -> Option<Instance<'m>> {
        // Every object shares a few owner histories, so they lead to none in particular.
        let goes_on = |held: &Instance| {
            !held.is_any(&[e::IfcObjectDefinition, e::IfcRelationship, e::IfcOwnerHistory])
        };
        let chain =
            std::iter::successors(Some(part), |held| self.holder(*held).filter(|_| goes_on(held)));
        chain.take(limits::OWNER_DISTANCE).skip(1).filter(|holder| holder.is(e::IfcRoot)).last()
    }
}
