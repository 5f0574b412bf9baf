//! What an IDS file asks for.

use std::ops::Range;

use ifcref_schema::{NameSet, Release};

use crate::{Facet, Message, shortlist::candidates};

/// The content of an IDS file.
#[derive(Debug)]
pub struct Ids {
    /// In the file's order.
    pub specifications: Vec<Specification>,
    /// What was read leniently, and what can never match, in the file's order.
    pub notices: Vec<Message>,
}

/// Some instances, and what they must have.
#[derive(Debug)]
pub struct Specification {
    /// Its name, as the author wrote it.
    pub name: String,
    /// The author's key for it.
    pub identifier: Option<String>,
    /// What it is for.
    pub description: Option<String>,
    /// What a modeller is to do.
    pub instructions: Option<String>,
    /// The releases that it is written for; empty if it names none.
    pub releases: Vec<Release>,
    /// Whether it must, may or must not apply to some instance.
    pub cardinality: Cardinality,
    /// It applies to the instances that meet all of these.
    pub applicability: Vec<Facet>,
    /// What those must meet.
    pub requirements: Vec<Requirement>,
    pub(crate) at: Range<usize>,
}

impl Specification {
    /// The entities whose instances it may apply to, and the subtypes that its author may have meant too.
    pub fn concerns(&self, release: Release) -> NameSet {
        let own = candidates(self, release);
        match self.applicability.first() {
            Some(Facet::Entity(entity)) => own.union(&entity.named_and_subtypes(release).1),
            _ => own,
        }
    }
}

/// A facet that applicable instances are held to.
#[derive(Debug)]
pub struct Requirement {
    /// What it is about.
    pub facet: Facet,
    /// Whether they must meet it, must meet it only if they have such a value, or must not meet it.
    pub cardinality: Cardinality,
    /// What a modeller is to do.
    pub instructions: Option<String>,
}

/// Whether something must be there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Cardinality {
    Required,
    Optional,
    Prohibited,
}
