//! Follows classification references and items up to the top of their system.

use foldhash::{HashMap, HashSet};
use ifcref_schema::{a, e};
use ifcref_spf::Handle;

use crate::{Instance, Model, limits};

/// Where a chain of ReferencedSource ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Root {
    /// At an instance that has no further source, which is normally an IfcClassification.
    At(Handle),
    /// It goes round for ever. This is the earliest instance on the loop.
    Loop(Handle),
}

/// The root of every classification reference, worked out once a long chain is met.
pub(crate) type DeepRoots = HashMap<Handle, Root>;

pub(crate) fn parent_item(item: Instance<'_>) -> Option<Instance<'_>> {
    let mut relationships = item.referred_by(e::IfcClassificationItemRelationship, a::RelatedItems);
    relationships.find_map(|relationship| relationship.get(a::RelatingItem).instance())
}

#[inline]
pub(super) fn parent(child: Instance) -> Option<Instance> {
    match child.entity() {
        e::IfcClassificationItem => parent_item(child),
        _ => child.get(a::ReferencedSource).instance(),
    }
}

fn deep_roots(model: &Model) -> DeepRoots {
    let mut roots = DeepRoots::default();
    let kinds = [e::IfcClassificationReference, e::IfcClassificationItem];
    for start in model.instances().filter(|instance| instance.is_any(&kinds)) {
        let (mut trail, mut on_trail, mut at) = (Vec::new(), HashSet::default(), start);
        let root = loop {
            if let Some(&known) = roots.get(&at.handle) {
                break known;
            }
            if !on_trail.insert(at.handle) {
                break Root::Loop(
                    trail
                        .iter()
                        .copied()
                        .skip_while(|&seen| seen != at.handle)
                        .fold(at.handle, Handle::min),
                );
            }
            trail.push(at.handle);
            match parent(at) {
                Some(next) => at = next,
                None => break Root::At(at.handle),
            }
        };
        roots.extend(trail.into_iter().map(|handle| (handle, root)));
    }
    roots
}

/// Where the chain of ReferencedSource ends that begins at `start`.
pub fn root_of(start: Instance) -> Root {
    let mut at = start;
    for _ in 0..limits::CLASSIFICATION_PATH {
        match parent(at) {
            Some(next) => at = next,
            None => return Root::At(at.handle),
        }
    }
    let model = start.model;
    model.deep_roots.get_or_init(|| deep_roots(model))[&start.handle]
}
