//! Compares the attributes, properties, shape and materials of one object.

use ifcref_model::{
    Handle, Instance,
    views::{across, materials, properties},
};
use ifcref_schema::{AttributeName, a, e};
use ifcref_words::{bare, property_value};

use super::{
    Aspect, Detail,
    content::{Both, Difference, Versions},
    facts::unequal,
    fingerprints::is_set,
    resources::unit_name,
};

/// These are noise, or are compared under another aspect.
const NO_ATTRIBUTES: [AttributeName; 8] = [
    a::GlobalId,
    a::OwnerHistory,
    a::ObjectPlacement,
    a::Representation,
    a::RepresentationMaps,
    a::HasPropertySets,
    a::UnitsInContext,
    a::RepresentationContexts,
];
/// How deep complex properties are taken apart, and into how many. The rest are compared as wholes.
const COMPLEX_DEPTH: usize = 4;
const COMPLEX_PARTS: usize = 10_000;

impl Difference {
    fn detail(self, aspect: Aspect, name: &str) -> Detail {
        let name =
            if self.place.is_empty() { name.to_owned() } else { format!("{name}: {}", self.place) };
        Detail::new(aspect, name, self.values)
    }
}

/// Its properties and quantities, each with the name of its set before its own.
fn named_properties(holder: Instance<'_>) -> Vec<(String, Instance<'_>)> {
    let (mut all, mut pending) = (Vec::new(), Vec::new());
    for set in properties::own_sets(holder) {
        let name = set.name().unwrap_or(set.entity_name().into()).into_owned();
        match properties::members(set) {
            members if members.size().is_some() => pending.push((name, members, 0)),
            // A set such as IfcDoorLiningProperties has attributes instead.
            _ => all.push((set.entity_name().to_owned(), set)),
        }
    }
    while let Some((above, members, depth)) = pending.pop() {
        for it in members.instances() {
            let name = format!("{above}.{}", it.name().unwrap_or_default());
            let parts = it.get_any(&[a::HasProperties, a::HasQuantities]);
            match parts.size().is_some()
                && depth < COMPLEX_DEPTH
                && all.len() + pending.len() < COMPLEX_PARTS
            {
                true => pending.push((name, parts, depth + 1)),
                false => all.push((name, it)),
            }
        }
    }
    all
}

fn property_text(it: Instance) -> String {
    let unit = it.get(a::Unit).instance().map(|unit| format!(" {}", unit_name(unit)));
    it.get(a::NominalValue).text().map_or_else(|| property_value(it), Into::into)
        + &unit.unwrap_or_default()
}

/// Its shapes or, for a type, those that it lends, each with its identifier.
fn shapes(it: Instance<'_>) -> Vec<(String, Instance<'_>)> {
    let own = it.get(a::Representation).get(a::Representations).instances().map(|it| (it, it));
    let maps = it.get(a::RepresentationMaps).instances();
    let lent = maps.map(|map| (map.get(a::MappedRepresentation).instance().unwrap_or(map), map));
    let name = |shape: Instance| {
        Some(bare(shape.get(a::RepresentationIdentifier))).filter(|it| !it.is_empty())
    };
    own.chain(lent)
        .map(|(shape, whole)| {
            (name(shape).map_or("Shape".to_owned(), |it| format!("{it} shape")), whole)
        })
        .collect()
}

/// `Brick 100, Wool 80`
fn material_text(it: Instance) -> String {
    let set = it.get_any(&[a::ForLayerSet, a::ForProfileSet]).instance().unwrap_or(it);
    let mut names = Vec::<String>::new();
    let mut thickness = None;
    for part in materials::definitions(set) {
        match part.is(e::IfcMaterial) {
            true => names.push(
                bare(part.get(a::Name))
                    + &thickness.take().map(|it| format!(" {it}")).unwrap_or_default(),
            ),
            false => thickness = part.get(a::LayerThickness).number().map(ifcref_words::number),
        }
    }
    if names.is_empty() { it.entity_name().to_owned() } else { names.join(", ") }
}

impl<'m> Versions<'m> {
    /// Those of the attributes that both have, by name, as their places differ between releases.
    pub(super) fn attributes(
        &self,
        pair @ [old, new]: Both<Instance<'m>>,
        aspect: Aspect,
        details: &mut Vec<Detail>,
    ) {
        let (Some(one), Some(other)) = (old.declaration(), new.declaration()) else {
            let values = old.values().zip(new.values()).enumerate().skip(2);
            let found = values.filter_map(|(at, (one, other))| {
                Some((at, self.difference_in(old, [one, other], false)?))
            });
            return details
                .extend(found.map(|(at, it)| it.detail(aspect, &format!("attribute {}", at + 1))));
        };
        let is_shared = |name| {
            other.attributes.iter().any(|it| it.name == name) && !NO_ATTRIBUTES.contains(&name)
        };
        for attribute in one.attributes.iter().filter(|it| is_shared(it.name)) {
            let found = self.difference_in(
                old,
                pair.map(|it| it.get(attribute.name)),
                is_set(attribute.kind),
            );
            details.extend(found.map(|it| it.detail(aspect, attribute.name.as_str())));
        }
    }

    pub(super) fn properties(&self, pair: Both<Instance<'m>>, details: &mut Vec<Detail>) {
        if self.are_all_twins(pair.map(properties::own_sets)) {
            return;
        }
        for (name, found) in unequal(pair.map(named_properties), |it| self.difference(it).is_none())
        {
            match found {
                [Some(old), Some(new)] if old.is(e::IfcRoot) => {
                    let first = details.len();
                    self.attributes([old, new], Aspect::Property, details);
                    details[first..]
                        .iter_mut()
                        .for_each(|it| it.name.insert_str(0, &format!("{name}.")));
                }
                _ => details.push(self.worded(Aspect::Property, &name, found, property_text)),
            }
        }
    }

    pub(super) fn shape(&self, pair: Both<Instance<'m>>, details: &mut Vec<Detail>) {
        let parts =
            |it: Instance<'m>| it.get_any(&[a::Representation, a::RepresentationMaps]).instances();
        if self.are_all_twins(pair.map(parts)) {
            return;
        }
        let kind = |it: Instance| {
            bare(
                it.get(a::MappedRepresentation).instance().unwrap_or(it).get(a::RepresentationType),
            )
        };
        let lent = self.lent(pair);
        let is_same = |it| self.difference_besides(it, &lent).is_none();
        for (name, found) in unequal(pair.map(shapes), is_same) {
            details.push(self.worded(Aspect::Shape, &name, found, kind));
        }
    }

    pub(super) fn materials(&self, pair: Both<Instance<'m>>, details: &mut Vec<Detail>) {
        let of =
            |it| across(it, e::IfcRelAssociatesMaterial, a::RelatedObjects, a::RelatingMaterial);
        if self.are_all_twins(pair.map(of)) {
            return;
        }
        let lent = self.lent(pair);
        let is_same = |it| self.difference_besides(it, &lent).is_none();
        for ((), found) in unequal(pair.map(|it| of(it).map(|it| ((), it)).collect()), is_same) {
            details.push(self.worded(Aspect::Material, "material", found, material_text));
        }
    }

    /// The shapes and materials of the type that an object has in both versions.
    fn lent(&self, pair: Both<Instance<'m>>) -> Vec<Both<Handle>> {
        let [Some(old), Some(new)] = pair.map(properties::type_of) else { return Vec::new() };
        let lists = [old, new].map(|it| {
            let maps = shapes(it).into_iter().map(|(name, map)| (Some(name), map));
            let all = maps.chain(materials::associated(it).map(|it| (None, it)));
            all.filter(|_| self.are_twins([old, new])).collect()
        });
        let pairs = unequal(lists, |_| false).into_iter();
        pairs.filter_map(|(_, [old, new])| Some([old?.handle(), new?.handle()])).collect()
    }

    /// Gives the `text` of both or, where that hides the difference, the place of it.
    pub(super) fn worded(
        &self,
        aspect: Aspect,
        name: &str,
        found: Both<Option<Instance<'m>>>,
        text: impl Fn(Instance) -> String,
    ) -> Detail {
        let texts = found.map(|it| it.map(&text));
        let hidden = found[0].zip(found[1]).filter(|_| texts[0] == texts[1]);
        match hidden.and_then(|(old, new)| self.difference([old, new])) {
            Some(difference) => difference.detail(aspect, name),
            None => Detail::new(aspect, name, texts),
        }
    }
}
