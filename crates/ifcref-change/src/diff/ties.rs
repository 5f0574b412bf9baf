//! Compares an object's type, container and other relationships. Each is told on its related side alone.

use foldhash::HashSet;
use ifcref_model::{Handle, Instance, views::structure};
use ifcref_schema::{AttributeName, Name, a, e};
use ifcref_words::{quoted, some_of};

use super::{
    Aspect, Detail,
    content::{Both, Versions},
    facts::unequal,
};

/// In the order in which they are tried. The words stand before the other end.
const KINDS: [(Name, Aspect, &str); 12] = [
    (e::IfcRelDefinesByType, Aspect::Type, "type"),
    (e::IfcRelContainedInSpatialStructure, Aspect::Container, "container"),
    (e::IfcRelAggregates, Aspect::Container, "part of"),
    (e::IfcRelNests, Aspect::Relationship, "nested in"),
    (e::IfcRelVoidsElement, Aspect::Relationship, "opening in"),
    (e::IfcRelFillsElement, Aspect::Relationship, "fills"),
    (e::IfcRelAssignsToGroup, Aspect::Relationship, "member of"),
    (e::IfcRelSpaceBoundary, Aspect::Relationship, "bounds"),
    (e::IfcRelConnectsElements, Aspect::Relationship, "connected to"),
    (e::IfcRelConnectsPorts, Aspect::Relationship, "connected to"),
    (e::IfcRelReferencedInSpatialStructure, Aspect::Relationship, "referenced in"),
    (e::IfcRelSequence, Aspect::Relationship, "follows"),
];

/// These have aspects of their own.
const TOLD_ELSEWHERE: [(Name, Aspect); 5] = [
    (e::IfcRelDefinesByProperties, Aspect::Property),
    (e::IfcRelAssociatesMaterial, Aspect::Material),
    (e::IfcRelAssociatesDocument, Aspect::Document),
    (e::IfcRelAssociatesClassification, Aspect::Classification),
    (e::IfcRelAssociatesLibrary, Aspect::Library),
];

fn is_end(name: AttributeName, side: &str) -> bool {
    name.as_str().starts_with(side)
}

/// What the object is tied to. A connection comes and goes with the element at its other end, which is told as added or removed.
fn ties<'m>(
    it: Instance<'m>,
    unpaired: &HashSet<Handle>,
) -> Vec<((Aspect, &'static str), Instance<'m>)> {
    let own = it.referrers().filter(|&(attribute, holder)| {
        holder.is(e::IfcRelationship)
            && is_end(attribute, "Related")
            && !TOLD_ELSEWHERE.iter().any(|kind| holder.is(kind.0))
    });
    let tie = |(_, relationship): (_, Instance<'m>)| {
        let ends =
            relationship.declaration()?.attributes.iter().filter(|it| is_end(it.name, "Relating"));
        let other = ends.filter_map(|it| relationship.get(it.name).instance()).next()?;
        let known = KINDS.iter().find(|kind| relationship.is(kind.0)).map(|kind| (kind.1, kind.2));
        let name = known.unwrap_or((Aspect::Relationship, relationship.entity().as_str()));
        let goes_along = name.0 == Aspect::Relationship && relationship.is(e::IfcRelConnects);
        (!goes_along || !unpaired.contains(&other.handle())).then_some((name, other))
    };
    own.filter_map(tie).collect()
}

/// The aspect that a relationship is told under.
pub(crate) fn aspect_of(relationship: Instance) -> Aspect {
    let mut told = TOLD_ELSEWHERE.into_iter().chain(KINDS.map(|kind| (kind.0, kind.1)));
    told.find(|kind| relationship.is(kind.0)).map_or(Aspect::Relationship, |it| it.1)
}

fn named(it: Instance) -> String {
    let name = it.name().filter(|it| !it.is_empty()).or_else(|| it.global_id());
    [it.entity_name().to_owned()]
        .into_iter()
        .chain(name.map(|it| quoted(&it)))
        .collect::<Vec<_>>()
        .join(" ")
}

impl<'m> Versions<'m> {
    pub(super) fn ties(
        &self,
        pair: Both<Instance<'m>>,
        unpaired: &Both<HashSet<Handle>>,
        details: &mut Vec<Detail>,
    ) {
        // An object may have thousands of ties of one kind, so the other end is a part of each one's name.
        let lists = [0, 1].map(|side| {
            let identity =
                |other: Instance| self.fingerprints[side].of(other).filter(|_| other.is_object());
            let all = ties(pair[side], &unpaired[side]).into_iter();
            Vec::from_iter(all.map(|(name, other)| ((name, identity(other)), other)))
        });
        let mut rest: Both<Vec<_>> = Default::default();
        for ((name, _), found) in unequal(lists, |it| self.difference(it).is_none()) {
            rest.iter_mut()
                .zip(found)
                .for_each(|(rest, it)| rest.extend(it.map(|other| (name, other))));
        }
        rest.iter_mut().for_each(|rest| rest.sort_by_cached_key(|&(_, other)| named(other)));
        for ((aspect, name), found) in unequal(rest, |_| false) {
            let mut texts = found.map(|it| it.map(named));
            if texts[0] == texts[1] {
                texts = found.map(|it| {
                    Some(format!("{} ({})", named(it?), it?.global_id().unwrap_or_default()))
                });
            }
            details.push(Detail::new(aspect, name, texts));
        }
        self.order(pair, unpaired, details);
    }

    /// The order of what it nests, which for an alignment or a task is its meaning.
    fn order(
        &self,
        pair: Both<Instance<'m>>,
        unpaired: &Both<HashSet<Handle>>,
        details: &mut Vec<Detail>,
    ) {
        let has_one_list =
            |it: &Instance| it.referred_by(e::IfcRelNests, a::RelatingObject).count() == 1;
        let is_ordered =
            self.models.iter().all(|it| it.release() != Some(ifcref_schema::Release::Ifc2x3));
        if !is_ordered || !pair.iter().all(has_one_list) {
            return;
        }
        let kept = [0, 1].map(|side| {
            Vec::from_iter(
                structure::nested(pair[side]).filter(|it| !unpaired[side].contains(&it.handle())),
            )
        });
        let is_reordered = self.are_all_twins(kept.each_ref().map(|it| it.iter().copied()))
            && kept[0].iter().zip(&kept[1]).any(|(&old, &new)| !self.are_twins([old, new]));
        let texts = || kept.each_ref().map(|all| Some(some_of(all, |&it| named(it))));
        details.extend(
            is_reordered
                .then(|| Detail::new(Aspect::Relationship, "order of nested objects", texts())),
        );
    }
}
