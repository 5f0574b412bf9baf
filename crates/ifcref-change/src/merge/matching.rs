//! Decides which instance of one version each of another is.
//!
//! An id alone proves nothing, as it may have been freed and used again. So the search goes down from the instances that
//! have a GlobalId, and an instance is known by the place where its holder has it.

use std::hash::Hash;

use foldhash::HashSet;
use ifcref_model::{Handle, Instance, Model, Value, views::properties};
use ifcref_schema::{a, e};
use ifcref_spf::Kind;

use super::roles::{Roles, is_same_entity, values};
use crate::diff::{Both, Fingerprints, Pairing, Versions, context_label, places_by_key};

/// Pairs of instances of two models.
pub(super) struct Matching<'m> {
    models: Both<&'m Model<'m>>,
    /// For each model, the bits of each instance's partner, by ordinal. `None` where partners have the same id.
    partners: Option<Both<Vec<u32>>>,
}

impl<'m> Matching<'m> {
    pub(super) fn by_id(models: Both<&'m Model<'m>>) -> Self {
        Self { models, partners: None }
    }

    /// The instances of model number `side` that have no partner, in file order.
    pub(super) fn unpaired(&self, side: usize) -> Vec<Instance<'m>> {
        let (model, is_alone) =
            (self.models[side], |&it: &Instance| self.partner_handle(side, it).is_none());
        model.map_blocks(|block| Vec::from_iter(model.block(block).filter(is_alone))).concat()
    }

    /// What the other model has for an instance of model number `side`.
    #[inline]
    pub(super) fn partner(&self, side: usize, it: Instance) -> Option<Instance<'m>> {
        Some(self.models[1 - side].at(self.partner_handle(side, it)?))
    }

    /// Like [`partner`](Self::partner), without a look at its record, which is seldom in the cache.
    #[inline]
    fn partner_handle(&self, side: usize, it: Instance) -> Option<Handle> {
        match &self.partners {
            Some(partners) => {
                Handle::from_bits(partners[side][self.models[side].document().ordinal(it.handle())])
            }
            None => self.models[1 - side].document().find(it.record().id()),
        }
    }
}

/// Gives the instance of the base that one of either side is.
type Origin<'s> = &'s (dyn Fn(usize, Instance) -> Option<Handle> + Sync);

pub(super) struct Matcher<'s, 'm> {
    found: Matching<'m>,
    roles: &'s Roles,
    prints: Both<&'s Fingerprints<'m>>,
    /// Given when the two sides are matched. Only what both added is then left to pair, and ids say nothing.
    origin: Option<Origin<'s>>,
    /// Pairs whose parts have not been looked at.
    pending: Vec<Both<Instance<'m>>>,
    /// Values of paired holders whose parts may be paired by content, once ids have said all that they can.
    deferred: Vec<Both<Value<'m>>>,
    /// The instances without a partner, as of the last look.
    rest: Both<Vec<Instance<'m>>>,
}

impl<'s, 'm> Matcher<'s, 'm> {
    pub(super) fn new(
        models: Both<&'m Model<'m>>,
        prints: Both<&'s Fingerprints<'m>>,
        roles: &'s Roles,
    ) -> Self {
        let partners = Some(models.map(|it| vec![0; it.document().ordinal_count()]));
        let (pending, deferred, rest) = Default::default();
        Self {
            found: Matching { models, partners },
            roles,
            prints,
            origin: None,
            pending,
            deferred,
            rest,
        }
    }

    /// Matches the base with a side. `is_disputed` says whether the other side has changed or removed an instance of the base.
    pub(super) fn match_side(mut self, is_disputed: impl Fn(Instance) -> bool) -> SideMatch<'m> {
        let models = self.found.models;
        self.rest = models.map(|it| it.all_of(it.schema().family(e::IfcRoot)));
        self.pair_by(false, |_, _, it| Some((it.id(), it.global_id()?)));
        self.pair_by(true, |_, _, it| Some((it.global_id()?, it.is_object())));
        if self.rest.iter().all(|rest| rest.iter().any(|it| it.is_object())) {
            Pairing::new(&Versions::new(models)).pairs.into_iter().for_each(|it| self.pair(it));
        }
        // Exporters give property sets and relationships new GlobalIds.
        self.pair_by(true, |this, side, it| {
            let holders = properties::holders(it);
            Some((it.entity(), it.name()?, holders.filter_map(|it| this.token(side, it)).min()?))
        });
        self.descend();

        self.rest = [0, 1].map(|side| self.found.unpaired(side));
        self.pair_attachments();
        let held = [0, 1].map(|side| self.held(side));
        // An equal part under another holder may be a new one, which the other side's edit must not reach.
        self.pair_by(false, |this, side, it| {
            let is_held_part =
                side == 1 && this.roles.of(it).is_part && held[1].contains(&it.handle());
            let is_unsafe = is_held_part && models[0].instance(it.id()).is_some_and(&is_disputed);
            (this.is_plain(it) && !is_unsafe)
                .then(|| (it.id(), it.entity(), this.prints[side].of(it)))
        });
        self.pair_placements();
        self.pair_by_content(held.each_ref());
        // Some programs leave the shape of a removed element behind.
        self.pair_by_content([&HashSet::default(), &held[1]]);
        self.pair_by(true, |this, _, it| label(it).filter(|_| this.is_resource(it)));
        self.pair_attachments();
        self.pair_by(true, |this, side, it| {
            let anchor = this.anchor_token(side, it).filter(|_| !it.is(e::IfcRoot))?;
            Some((it.entity(), it.name(), anchor))
        });
        self.pair_by(false, |this, side, it| {
            Some((this.end_token(side, it)?, this.anchor_token(side, it)?))
        });
        self.pair_by(true, |this, side, it| {
            this.end_token(side, it).filter(|_| this.roles.is_collective(it))
        });

        // If both sides wrote over a loose instance, it is safer to take that for a conflict than to keep both.
        let doubtful = self.pair_by(false, |this, side, it| {
            let is_loose = this.is_resource(it) && !held[side].contains(&it.handle());
            (is_loose && (side == 1 || is_disputed(it))).then(|| (it.id(), it.entity()))
        });
        self.descend();
        SideMatch { matching: self.found, doubtful }
    }

    /// Pairs what both sides `added` alike, also below the pairs that both have `changed`.
    pub(super) fn match_additions(
        mut self,
        origin: Origin<'s>,
        added: Both<Vec<Instance<'m>>>,
        changed: Vec<Both<Instance<'m>>>,
        held: Both<&HashSet<Handle>>,
    ) -> Matching<'m> {
        (self.origin, self.rest, self.pending) = (Some(origin), added, changed);
        self.pair_by(false, |_, _, it| Some((it.global_id()?, it.is_object())));
        // The schema allows each identifier once, and owner histories must not conflict.
        self.pair_by(false, |_, _, it| it.get(a::ApplicationIdentifier).text());
        self.pair_placements();
        self.pair_by_content(held);
        self.descend();
        self.found
    }

    /// An object's placement is the frame that others are placed in, also when it is written anew.
    fn pair_placements(&mut self) {
        self.pair_by(true, |this, side, it| {
            let placed = it.referred_by(e::IfcProduct, a::ObjectPlacement);
            placed.filter_map(|it| this.token(side, it)).min().zip(Some(it.entity()))
        });
    }

    /// Those of the rest that some instance holds.
    fn held(&self, side: usize) -> HashSet<Handle> {
        let model = self.found.models[side];
        let of_block = |block| {
            let parts = model.block(block).flat_map(|it| self.roles.held(it));
            Vec::from_iter(
                parts
                    .filter(|&it| self.found.partner_handle(side, it).is_none())
                    .map(Instance::handle),
            )
        };
        let has_rest = self.rest.iter().all(|it| !it.is_empty());
        has_rest.then(|| model.map_blocks(of_block)).into_iter().flatten().flatten().collect()
    }

    /// Pairs equal instances that are no part of another. Holders go first, so that each of several equal parts stays with its own.
    fn pair_by_content(&mut self, held: Both<&HashSet<Handle>>) {
        self.pair_by(false, |this, side, it| {
            let is_loose = this.is_plain(it) && !held[side].contains(&it.handle());
            is_loose.then(|| this.prints[side].of(it))?
        });
        self.pair_attachments();
        self.pair_by(false, |this, side, it| {
            this.is_resource(it).then(|| this.prints[side].of(it))?
        });
        self.pair_attachments();
    }

    fn pair_attachments(&mut self) {
        let anchor = |this: &Self, side, it: Instance| {
            this.anchor_token(side, it).filter(|_| !it.is(e::IfcRoot))
        };
        self.pair_by(false, |this, side, it| {
            Some((anchor(this, side, it)?, it.entity(), it.id())).filter(|_| this.origin.is_none())
        });
        self.pair_by(false, |this, side, it| {
            Some((anchor(this, side, it)?, this.prints[side].of(it)?))
        });
    }

    /// Whether it has neither a GlobalId nor an anchor to be known by.
    fn is_plain(&self, it: Instance) -> bool {
        it.global_id().is_none() && self.roles.of(it).anchor.is_none()
    }

    /// Whether it is a thing of its own, such as a material, a document or a unit.
    fn is_resource(&self, it: Instance) -> bool {
        !self.roles.of(it).is_part && self.is_plain(it)
    }

    /// Equal for instances that are known to be the same.
    fn token(&self, side: usize, it: Instance) -> Option<(bool, Handle)> {
        if let Some(handle) = self.origin.and_then(|origin| origin(side, it)) {
            return Some((true, handle));
        }
        Some((false, [it.handle(), self.found.partner_handle(side, it)?][side]))
    }

    fn anchor_token(&self, side: usize, it: Instance) -> Option<(bool, Handle)> {
        self.roles.anchor(it)?.instances().filter_map(|it| self.token(side, it)).min()
    }

    fn end_token(&self, side: usize, it: Instance) -> Option<impl Eq + Hash + use<>> {
        Some((it.entity(), self.token(side, self.roles.relating(it)?)?))
    }

    fn is_free(&self, side: usize, it: Instance) -> bool {
        self.token(side, it).is_none()
    }

    fn pair(&mut self, pair: Both<Instance<'m>>) {
        if self.is_free(0, pair[0]) && self.is_free(1, pair[1]) {
            for (side, partners) in self.found.partners.iter_mut().flatten().enumerate() {
                let ordinal = self.found.models[side].document().ordinal(pair[side].handle());
                partners[ordinal] = pair[1 - side].handle().bits();
            }
            // Points, which are a third of a model, have no parts.
            let has_parts = pair[0].record().values().contains(Kind::Reference);
            self.pending.extend(has_parts.then_some(pair));
        }
    }

    /// Pairs those of the rest that have one key, and returns the first of each pair.
    fn pair_by<K: Eq + Hash>(
        &mut self,
        must_be_unique: bool,
        key: impl Fn(&Self, usize, Instance<'m>) -> Option<K>,
    ) -> Vec<Handle> {
        // Instances with a GlobalId are all paired before any part is.
        if self.origin.is_some() || self.rest.iter().flatten().any(|it| !it.is(e::IfcRoot)) {
            self.descend();
        }
        let mut rest = std::mem::take(&mut self.rest);
        (0..).zip(&mut rest).for_each(|(side, all)| all.retain(|&it| self.is_free(side, it)));
        let places = places_by_key(&rest, must_be_unique, |side, it| key(self, side, it));
        places.iter().for_each(|&[one, other]| self.pair([rest[0][one], rest[1][other]]));
        let paired = places.iter().map(|&[one, _]| rest[0][one].handle()).collect();
        self.rest = rest;
        paired
    }

    /// Pairs the parts of all new pairs, and theirs in turn.
    fn descend(&mut self) {
        loop {
            if let Some(pair) = self.pending.pop() {
                self.pair_parts_by_id(pair);
            } else if let Some(values) = self.deferred.pop() {
                self.pair_parts_by_content(values);
            } else {
                return;
            }
        }
    }

    fn pair_parts_by_id(&mut self, [one, other]: Both<Instance<'m>>) {
        // Where a holder's own id has moved, equal ids below it are chance.
        let trusts_ids = self.origin.is_none() && one.id() == other.id();
        let anchor = self.roles.of(one).anchor;
        for (position, (old, new)) in values(one).zip(values(other)).enumerate() {
            let ids = |value: Value<'m>| value.written().into_iter().flat_map(|it| it.references());
            if Some(position) == anchor || ids(old).next().is_none() {
                continue;
            }
            let is_same = trusts_ids && ids(old).eq(ids(new));
            let others = (trusts_ids && !is_same).then(|| HashSet::from_iter(ids(new)));
            let kept =
                ids(old).filter(|id| is_same || others.as_ref().is_some_and(|it| it.contains(id)));
            let mut is_settled = is_same;
            for id in kept {
                let [Some(was), Some(is)] = self.found.models.map(|it| it.instance(id.0)) else {
                    continue;
                };
                let is_alike = is_same_entity(was, is)
                    && !was.is(e::IfcRoot)
                    && (old.size().is_none() || was.name() == is.name());
                if is_alike {
                    self.pair([was, is]);
                }
                is_settled &= is_alike || was.is(e::IfcRoot);
            }
            self.deferred.extend((!is_settled).then_some([old, new]));
        }
    }

    fn pair_parts_by_content(&mut self, values: Both<Value<'m>>) {
        let free = [0, 1].map(|side| {
            let parts = values[side].instances();
            Vec::from_iter(parts.filter(|&it| self.is_free(side, it) && !it.is(e::IfcRoot)))
        });
        let print = |side: usize, it| self.prints[side].of(it);
        let places = match (&free[0][..], &free[1][..]) {
            (&[one], &[other]) => Vec::from_iter(
                print(0, one).filter(|&it| Some(it) == print(1, other)).map(|_| [0, 0]),
            ),
            _ => places_by_key(&free, false, print),
        };
        places.into_iter().for_each(|[one, other]| self.pair([free[0][one], free[1][other]]));
    }
}

pub(super) struct SideMatch<'m> {
    pub(super) matching: Matching<'m>,
    /// Instances of the base that have only their id and entity in common with their partners.
    pub(super) doubtful: Vec<Handle>,
}

/// What a resource is still known by after its other values were edited.
fn label(it: Instance<'_>) -> Option<impl Eq + Hash + use<'_>> {
    let code = it.get_any(&[a::Identification, a::ItemReference, a::DocumentId]).text();
    let own = match () {
        () if it.is(e::IfcRepresentationContext) => context_label(it).into(),
        () if it.is(e::IfcUnitAssignment) => "".into(),
        () => code.or_else(|| it.name())?,
    };
    Some((it.entity(), own, it.get(a::ReferencedSource).get(a::Name).text()))
}
