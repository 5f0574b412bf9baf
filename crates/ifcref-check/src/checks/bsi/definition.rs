//! How one of buildingSMART's rules is written down.

use ifcref_model::Instance;
use ifcref_schema::{Name, Release};

use super::run::Run;
use crate::{Background, Code, code::Kind};

/// A check reports through its [`Run`]. Its result only lets `?` leave it where a value is unset or damaged.
pub(super) type Outcome = Option<()>;

type OfInstance = for<'m> fn(Instance<'m>, &mut Run<'m, '_>) -> Outcome;
type OfInstances = for<'m> fn(&[Instance<'m>], &mut Run<'m, '_>) -> Outcome;
type OfFile = for<'m> fn(&mut Run<'m, '_>) -> Outcome;

/// What a rule looks at. An entity stands for its subtypes too.
#[derive(Clone, Copy)]
pub(super) enum Check {
    /// Each instance of these entities.
    Each(&'static [Name], OfInstance),
    /// Each instance of the entities that a table lists for the release.
    EachListed(fn(Release) -> Vec<Name>, OfInstance),
    /// All instances of these entities together, in file order.
    All(&'static [Name], OfInstances),
    /// The file, even if its schema is not built in.
    File(OfFile),
}

pub(super) struct Rule {
    pub(super) code: Code,
    pub(super) text: &'static str,
    pub(super) background: Background,
    pub(super) check: Check,
}

/// A rule whose breach makes a model invalid, with the version of its definition, what it asks for, and why.
pub(super) const fn normative(
    label: &'static str,
    version: u8,
    text: &'static str,
    reason: &'static str,
    check: Check,
) -> Rule {
    unnumbered(Code::of_service(label, Kind::Normative), text, reason, check).version(version)
}

/// Like [`normative`], for an industry practice.
pub(super) const fn practice(
    label: &'static str,
    version: u8,
    text: &'static str,
    reason: &'static str,
    check: Check,
) -> Rule {
    unnumbered(Code::of_service(label, Kind::Practice), text, reason, check).version(version)
}

/// A check that the service makes outside its numbered rules.
pub(super) const fn unnumbered(
    code: Code,
    text: &'static str,
    reason: &'static str,
    check: Check,
) -> Rule {
    Rule {
        code,
        text,
        background: Background { version: None, releases: Release::ALL, reason },
        check,
    }
}

impl Rule {
    pub(super) const fn version(mut self, version: u8) -> Self {
        self.background.version = Some(version);
        self
    }

    pub(super) const fn only_in(mut self, releases: &'static [Release]) -> Self {
        self.background.releases = releases;
        self
    }
}
