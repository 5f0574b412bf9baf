//! Who refers to whom, for the attributes where that is asked.

use ifcref_schema::{AttributeName, Name, a, e};
use ifcref_spf::{Condition, Handle};

use crate::{Instance, Model, references};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Edge {
    pub(crate) attribute: AttributeName,
    pub(crate) source: Handle,
}

/// A reference, with the instance that it refers to.
type TargetAndEdge = (Handle, Edge);

/// The references to the instances of one block.
#[derive(Default)]
struct Incoming {
    /// By target, then by attribute, then in file order.
    edges: Box<[Edge]>,
    /// Where the edges of each instance begin in `edges`, and then where the last ones end.
    starts: Box<[u32]>,
}

#[derive(Default)]
pub(crate) struct Inverses {
    blocks: Vec<Incoming>,
    /// Each instance whose id stands in a damaged record, with that record's entity, sorted.
    mentions: Vec<(Handle, Name)>,
    is_cut_short: bool,
}

impl Incoming {
    /// A counting sort of runs that are in file order.
    fn new(runs: &[&[TargetAndEdge]]) -> Self {
        let pairs = || runs.iter().copied().flatten();
        let Some(&(last, filler)) = pairs().max_by_key(|(target, _)| *target) else {
            return Self::default();
        };
        let mut starts = vec![0; last.place() + 2];
        pairs().for_each(|(target, _)| starts[target.place()] += 1);
        let total = starts.iter_mut().fold(0, |before, count| {
            *count += before;
            *count
        });
        let mut edges = vec![filler; total as usize];
        for &(target, edge) in pairs().rev() {
            starts[target.place()] -= 1;
            edges[starts[target.place()] as usize] = edge;
        }
        starts.windows(2).for_each(|own| edges[own[0] as usize..own[1] as usize].sort_unstable());
        Self { edges: edges.into(), starts: starts.into() }
    }
}

impl Inverses {
    pub(crate) fn new(model: &Model, references_only: bool) -> Self {
        let indexed = indexed_positions(model, references_only);
        let (outgoing, mentions): (Vec<_>, Vec<_>) =
            model.map_blocks(|number| collect(model, number, &indexed)).into_iter().unzip();
        let mut mentions = mentions.concat();
        mentions.sort_unstable();
        mentions.dedup();

        let mut runs = vec![Vec::new(); model.document.blocks().end];
        for mut rest in outgoing.iter().map(|pairs| &pairs[..]) {
            while let Some(block) = rest.first().map(|(target, _)| target.block()) {
                runs[block].extend(
                    rest.split_off(..rest.partition_point(|(target, _)| target.block() == block)),
                );
            }
        }
        let blocks = model.map_blocks(|number| Incoming::new(&runs[number]));
        Self { blocks, mentions, is_cut_short: model.document.is_cut_short() }
    }

    #[inline]
    pub(crate) fn edges_to(&self, target: Handle) -> &[Edge] {
        let Some(block) = self.blocks.get(target.block() - 1) else { return &[] };
        match block.starts.get(target.place()..) {
            Some(&[start, end, ..]) => &block.edges[start as usize..end as usize],
            _ => &[],
        }
    }

    #[inline]
    pub(crate) fn edges_through(&self, target: Handle, attribute: AttributeName) -> &[Edge] {
        let edges = self.edges_to(target);
        let edges = &edges[edges.partition_point(|edge| edge.attribute < attribute)..];
        &edges[..edges.partition_point(|edge| edge.attribute == attribute)]
    }

    #[inline]
    pub(crate) fn may_have_lost(&self, target: Instance, source: Name) -> bool {
        let first = self.mentions.partition_point(|(mentioned, _)| *mentioned < target.handle);
        let mut mentions =
            self.mentions[first..].iter().take_while(|(mentioned, _)| *mentioned == target.handle);
        let schema = target.model.schema;
        self.is_cut_short
            || mentions.any(|&(_, entity)| {
                schema.entity(entity).is_none() || schema.family(source).contains(entity)
            })
    }
}

/// For each entity, a bit for each position whose references are indexed.
fn indexed_positions(model: &Model, references_only: bool) -> Vec<u64> {
    let mut positions = vec![0; Name::COUNT];
    // In an IFC file, a record of no known entity may be a misspelled relationship.
    positions[usize::from(Name::UNKNOWN.number())] = model.release().map_or(0, |_| u64::MAX);
    for entity in model.schema.entities() {
        for (position, attribute) in entity.attributes.iter().enumerate() {
            // The reference view never goes from an object to its relationships.
            let is_unused = references_only && attribute.name == a::RelatedObjects;
            positions[usize::from(entity.name.number())] |=
                u64::from(attribute.has_inverse && !is_unused) << position;
        }
    }
    // The views follow these backwards in every release, although not every release declares an inverse.
    let of_views = [
        (e::IfcExtendedMaterialProperties, a::Material),
        (e::IfcMaterialClassificationRelationship, a::ClassifiedMaterial),
    ];
    for (holder, attribute) in references::linking_attributes().chain(of_views) {
        let position = model.schema.entity(holder).and_then(|it| it.positions().of(attribute));
        positions[usize::from(holder.number())] |= position.map_or(0, |position| 1 << position);
    }
    positions
}

/// The references that one block makes, sorted by the block of their target, and the ids in its damaged records.
fn collect(
    model: &Model,
    block: usize,
    indexed: &[u64],
) -> (Box<[TargetAndEdge]>, Vec<(Handle, Name)>) {
    let (mut edges, mut mentions) = (Vec::new(), Vec::new());
    let is_of_interest = |entity: Name| indexed[usize::from(entity.number())] != 0;
    for instance in model.block_where(block, is_of_interest) {
        let (record, positions) =
            (instance.record, indexed[usize::from(instance.entity().number())]);
        if record.condition() == Condition::Elsewhere {
            continue;
        }
        let attributes = instance.declaration().map_or(&[][..], |entity| entity.attributes);
        let is_damaged = is_damaged(instance);
        if is_damaged {
            mentions.extend(mentioned(instance).map(|target| (target, instance.entity())));
        }
        for position in set_bits(positions).take_while(|&position| position < attributes.len()) {
            let (first, attribute) = (edges.len(), &attributes[position]);
            let value = if is_damaged {
                instance.get(attribute.name).written()
            } else {
                record.value(position)
            };
            let Some(ids) = value.map(|value| value.references()) else { continue };
            let targets = ids.filter_map(|id| model.document.find(id));
            for target in targets {
                edges.push((target, Edge { attribute: attribute.name, source: instance.handle }));
            }
            // An inverse is a set, even where the attribute repeats a member.
            if !edges[first..].is_sorted_by(|earlier, later| earlier < later) {
                let mut own = edges.split_off(first);
                own.sort_unstable();
                own.dedup();
                edges.append(&mut own);
            }
        }
    }
    edges.sort_by_key(|(target, _)| target.block());
    (edges.into(), mentions)
}

/// The places of the bits that are set, lowest first.
#[inline]
fn set_bits(bits: u64) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(bits), |rest| Some(rest & rest.wrapping_sub(1)))
        .take_while(|&rest| rest != 0)
        .map(|rest| rest.trailing_zeros() as usize)
}

/// Whether the values of a record cannot all be matched to attributes.
#[inline]
pub(crate) fn is_damaged(instance: Instance) -> bool {
    instance.record.condition() != Condition::Sound
        || instance
            .declaration()
            .is_none_or(|entity| instance.record.arity() != entity.attributes.len())
}

/// Each instance whose id stands anywhere in a damaged record's text.
pub(crate) fn mentioned<'m>(damaged: Instance<'m>) -> impl Iterator<Item = Handle> + 'm {
    let text = &damaged.model.document.text()[damaged.record.span().range()];
    memchr::memchr_iter(b'#', text).skip(1).filter_map(move |hash| {
        let digits = text[hash + 1..].split(|byte| !byte.is_ascii_digit()).next()?;
        Some(damaged.model.instance(str::from_utf8(digits).ok()?.parse().ok()?)?.handle)
    })
}
