//! A classification reference's place in its system.

use std::borrow::Cow;

use foldhash::{HashMap, HashSet};
use ifcref_schema::{a, e};
use ifcref_spf::Handle;

use super::{Reference, information::date};
use crate::{Instance, Model, limits, prelude::*};

/// An IfcClassification, such as Uniclass or OmniClass.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ClassificationSystem<'m>(Instance<'m>);

impl<'m> ClassificationSystem<'m> {
    /// The instance itself.
    pub fn instance(self) -> Instance<'m> {
        self.0
    }

    /// Its publisher: the attribute Source.
    pub fn publisher(self) -> Option<Cow<'m, str>> {
        self.0.get(a::Source).text()
    }

    /// Its Edition.
    pub fn edition(self) -> Option<Cow<'m, str>> {
        self.0.get(a::Edition).text()
    }

    /// Its EditionDate, as `YYYY-MM-DD`.
    pub fn edition_date(self) -> Option<Cow<'m, str>> {
        date(self.0.get(a::EditionDate))
    }
}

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

#[inline]
fn parent(child: Instance) -> Option<Instance> {
    child.get(a::ReferencedSource).instance()
}

fn deep_roots(model: &Model) -> DeepRoots {
    let mut roots = DeepRoots::default();
    for start in model.instances().filter(|instance| instance.is(e::IfcClassificationReference)) {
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

impl<'m> Reference<'m> {
    /// The classification system that it is, or belongs to through any number of parents.
    pub fn system(self) -> Option<ClassificationSystem<'m>> {
        let root = match root_of(self.instance) {
            _ if self.facet().is_some() => self.source(),
            Root::At(root) => Some(self.instance.model.at(root)),
            Root::Loop(_) => None,
        };
        root.filter(|root| root.is(e::IfcClassification)).map(ClassificationSystem)
    }

    /// A classification reference, then its parent and so on, up to but without the system.
    ///
    /// It ends before it would repeat itself, or after 32 references.
    pub fn ancestry(self) -> Vec<Reference<'m>> {
        let mut ancestry = Vec::with_capacity(8);
        let mut next = Some(self.instance);
        while let Some(at) = next.filter(|at| at.entity() == e::IfcClassificationReference) {
            let reference = Self { instance: at, ..self };
            if ancestry.len() == limits::CLASSIFICATION_PATH || ancestry.contains(&reference) {
                break;
            }
            ancestry.push(reference);
            next = parent(at);
        }
        ancestry
    }
}
