//! Single records that the sides edited in two ways, or that one edited or used and the other removed.

use ifcref_model::{Instance, Value, views::properties};
use ifcref_schema::{a, e};
use ifcref_words::known_as;

use super::Judge;
use crate::{
    Aspect,
    diff::{aspect_of, shown},
    merge::{
        Side, Version,
        assembly::Assembly,
        facet::Facet,
        graph::{Node, Three},
        record::{is_bookkeeping, value_for},
    },
};

/// The aspect of its element that a record is a part of.
pub(super) fn aspect_of_record(it: Instance) -> Aspect {
    let kinds = [
        (&[e::IfcObjectPlacement][..], Aspect::Placement),
        (
            &[
                e::IfcRepresentationItem,
                e::IfcRepresentation,
                e::IfcProductRepresentation,
                e::IfcProfileDef,
                e::IfcPresentationStyle,
            ],
            Aspect::Shape,
        ),
        (&[e::IfcPropertyDefinition, e::IfcProperty, e::IfcPhysicalQuantity], Aspect::Property),
        (&[e::IfcMaterialSelect], Aspect::Material),
        (&[e::IfcDocumentSelect], Aspect::Document),
        (&[e::IfcClassification, e::IfcClassificationReference], Aspect::Classification),
        (&[e::IfcLibrarySelect], Aspect::Library),
    ];
    match kinds.iter().find(|kind| it.is_any(kind.0)) {
        Some(kind) => kind.1,
        None if it.is(e::IfcRelationship) => aspect_of(it),
        None => Aspect::Attribute,
    }
}

impl<'m> Judge<'_, 'm> {
    pub(in crate::merge) fn settle_clashes(&mut self, assembly: &Assembly<'m>) {
        for node in &assembly.touched {
            for &position in assembly.records.get(node).iter().flat_map(|it| &it.clashes) {
                self.settle_clash(*node, position);
            }
        }
    }

    pub(in crate::merge) fn settle_removed_records(&mut self, assembly: &Assembly<'m>) {
        for &node in &assembly.touched {
            let keeper = Side::BOTH.into_iter().find(|&side| {
                self.graph.is_removed_by(node, side.other()) && self.graph.at(node, side).is_some()
            });
            if let Some(keeper) =
                keeper.filter(|_| !self.covered.contains(&node) && self.pins.record(node).is_none())
            {
                self.settle_removal(node, keeper, assembly.records.contains_key(&node));
            }
        }
    }

    /// What a value of a record is called, and what each version has there.
    pub(super) fn described(
        &self,
        node: Node,
        position: Option<usize>,
    ) -> (String, Three<Option<String>>) {
        let versions = self.graph.versions(node);
        let form = versions[1].unwrap_or(self.graph.first(node));
        let attribute = position.map(|at| {
            let declared = form.declaration().and_then(|it| it.attributes.get(at));
            declared
                .map_or_else(|| format!("attribute {}", at + 1), |it| it.name.as_str().to_owned())
        });
        let values = versions.map(|it| match position {
            Some(at) => value_for(it?, form, at).filter(|it| !it.is_unset()).map(listed),
            None if form.is_object() => Some(it?.entity_name().to_owned()),
            None => {
                Some(Vec::from_iter(it?.values().filter(|it| it.is_set()).map(shown)).join(", "))
            }
        });
        let holder = (self.element_of(node) != node || position.is_none() && !form.is_object())
            .then(|| known_as(form));
        let name = Vec::from_iter(holder.into_iter().chain(attribute)).join(": ");
        (if name.is_empty() { "entity".to_owned() } else { name }, values)
    }

    fn settle_clash(&mut self, node: Node, position: Option<usize>) {
        let (it, (detail, values)) = (self.graph.first(node), self.described(node, position));
        let aspect = match position {
            None if it.is_object() => Aspect::Entity,
            Some(0) if it.is_object() => Aspect::GlobalId,
            _ => aspect_of_record(it),
        };
        if it.is_object() {
            let facet = position.map_or(Facet::Whole(aspect), |_| Facet::Attribute(detail.clone()));
            self.settled.insert((node, facet));
        }
        let element = self.element_of(node);
        let is_told = aspect == Aspect::Shape
            && self.graph.roles.of(it).is_part
            && self.reshaped.contains(&element);
        let winner = match is_told {
            true => self.preferred(element).unwrap_or(Side::Ours),
            false => self.report(element, aspect, detail, values),
        };
        match position {
            Some(position) => self.pins.pin_value(node, position, winner),
            None => self.pins.pin_record(node, winner),
        }
    }

    fn settle_removal(&mut self, node: Node, keeper: Side, stays: bool) {
        let graph = self.graph;
        let (was, Some(is)) = (graph.first(node), graph.at(node, keeper)) else { return };
        let anchor = graph.roles.of(is).anchor.filter(|_| graph.roles.is_collective(is));
        let edit =
            graph.differences([was, is]).find(|&at| !is_bookkeeping(is, at) && Some(at) != anchor);
        // A point or a unit is merely purged when the last use goes. These are removed on purpose.
        let is_deliberate = is.is_any(&[e::IfcPropertySetDefinition, e::IfcMaterial])
            || is.concerns_references() && !is.is(e::IfcRelationship);
        let is_disputed = if stays { is_deliberate } else { edit.is_some() && !is.is_object() };
        if !is_disputed || self.is_accounted_for(node) {
            return;
        }
        let (detail, mut values) = self.described(node, edit);
        values[Version::from(keeper.other()) as usize] = Some("removed".to_owned());
        if edit.is_none() {
            values[Version::from(keeper) as usize] = Some("newly used".to_owned());
        }
        let winner = self.report(self.element_of(node), aspect_of_record(is), detail, values);
        // What leads to it comes back with it, or cannot stay as it is without it.
        let follows = |&holder: &Instance| match winner == keeper {
            true => graph.is_removed_by(graph.node(holder), keeper.other()),
            false => graph.roles.of(holder).anchor.is_none(),
        };
        let mut pending = vec![is];
        while let Some(it) = pending.pop() {
            if !it.is_object() && self.covered.insert(graph.node(it)) {
                self.pins.pin_record(graph.node(it), winner);
                pending.extend(it.referrers().map(|it| it.1).filter(follows));
            }
        }
    }

    /// Whether a record came or went with an element whose removal is decided.
    fn is_accounted_for(&self, node: Node) -> bool {
        let it = self.graph.first(node);
        let holders = properties::holders(it);
        let users =
            it.referrers().flat_map(|(_, holder)| holder.get(a::RelatedObjects).instances());
        let mut elements =
            holders.chain(users).map(|it| self.graph.node(it)).chain([self.element_of(node)]);
        elements.any(|element| {
            element != node
                && (self.covered.contains(&element) || self.pins.record(element).is_some())
        })
    }
}

/// A list of instances by their names, as its order may be what is disputed.
fn listed(value: Value) -> String {
    match value.member(0).instance() {
        Some(_) => Vec::from_iter(value.instances().map(known_as)).join(", "),
        None => shown(value),
    }
}
