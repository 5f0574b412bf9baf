//! Who refers to whom, for the attributes where that is asked.

use ifcref_schema::{AttributeName, Name, a};
use ifcref_spf::{Condition, Handle};
use rayon::prelude::*;

use crate::{Instance, Model, references};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Edge {
    target: Handle,
    pub(crate) attribute: AttributeName,
    pub(crate) source: Handle,
}

#[derive(Default)]
pub(crate) struct Inverses {
    /// Sorted.
    edges: Vec<Edge>,
    /// For each block with any edges, where those of each of its instances begin, and where the last ones end.
    starts: Vec<Box<[u32]>>,
    /// Sorted: each instance that a damaged record names, with that record's entity.
    mentions: Vec<(Handle, Name)>,
    is_cut_short: bool,
}

impl Inverses {
    pub(crate) fn new(model: &Model) -> Self {
        let indexed = indexed_positions(model);
        let (edges, mentions): (Vec<_>, Vec<_>) =
            model.map_blocks(|number| collect(model, number, &indexed)).into_iter().unzip();
        let (mut edges, mut mentions) = (edges.concat(), mentions.concat());
        // The sort must keep sources in file order, and is quick on the long runs that real files have.
        edges.par_sort_by_key(|edge| (edge.target, edge.attribute));
        mentions.sort_unstable();
        mentions.dedup();

        let starts = model.map_blocks(|number| {
            let first = edges.partition_point(|edge| edge.target.block() < number);
            let own = &edges[first..]
                [..edges[first..].partition_point(|edge| edge.target.block() == number)];
            let Some(last) = own.last() else { return Box::default() };
            let mut starts = Vec::with_capacity(last.target.place() + 2);
            for (position, edge) in (first as u32..).zip(own) {
                starts.resize(edge.target.place() + 1, position);
            }
            starts.push((first + own.len()) as u32);
            starts.into()
        });
        Self { edges, starts, mentions, is_cut_short: model.document.is_cut_short() }
    }

    #[inline]
    pub(crate) fn edges_to(&self, target: Handle) -> &[Edge] {
        let starts =
            self.starts.get(target.block() - 1).and_then(|starts| starts.get(target.place()..));
        match starts {
            Some(&[start, end, ..]) => &self.edges[start as usize..end as usize],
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
fn indexed_positions(model: &Model) -> Vec<u64> {
    let mut positions = vec![0; Name::COUNT];
    for entity in model.schema.entities() {
        for (position, attribute) in entity.attributes.iter().enumerate() {
            // One rule asks which callouts hold a curve, although there is no inverse for that.
            let is_indexed = attribute.has_inverse
                || attribute.name == a::Contents
                || references::is_linking(entity.name, attribute.name);
            positions[usize::from(entity.name.number())] |= u64::from(is_indexed) << position;
        }
    }
    positions
}

fn collect(model: &Model, block: usize, indexed: &[u64]) -> (Vec<Edge>, Vec<(Handle, Name)>) {
    let (mut edges, mut mentions) = (Vec::new(), Vec::new());
    for instance in model.block(block) {
        let (record, positions) =
            (instance.record, indexed[usize::from(instance.entity().number())]);
        let is_suspect = instance.entity() == Name::UNKNOWN && model.release().is_some();
        if positions == 0 && !is_suspect
            || matches!(record.condition(), Condition::Skimmed | Condition::Elsewhere)
        {
            continue;
        }
        let attributes = instance.declaration().map_or(&[][..], |entity| entity.attributes);
        if record.condition() != Condition::Sound
            || record.arity() != attributes.len()
            || is_suspect
        {
            mentions.extend(mentioned(instance).map(|target| (target, instance.entity())));
        }
        for (_, attribute) in
            attributes.iter().enumerate().filter(|(position, _)| positions >> position & 1 == 1)
        {
            let first = edges.len();
            let targets = instance.get(attribute.name).instances().map(|target| target.handle);
            edges.extend(targets.map(|target| Edge {
                target,
                attribute: attribute.name,
                source: instance.handle,
            }));
            // An inverse is a set, even where the attribute repeats a member.
            if !edges[first..].is_sorted_by(|earlier, later| earlier < later) {
                let mut own = edges.split_off(first);
                own.sort_unstable();
                own.dedup();
                edges.append(&mut own);
            }
        }
    }
    (edges, mentions)
}

/// Each instance whose id stands anywhere in a damaged record's text.
fn mentioned<'m>(damaged: Instance<'m>) -> impl Iterator<Item = Handle> + 'm {
    let text = &damaged.model.document.text()[damaged.record.span().range()];
    memchr::memchr_iter(b'#', text).skip(1).filter_map(move |hash| {
        let digits = text[hash + 1..].split(|byte| !byte.is_ascii_digit()).next()?;
        Some(damaged.model.instance(str::from_utf8(digits).ok()?.parse().ok()?)?.handle)
    })
}
