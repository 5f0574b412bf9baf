//! How a rule is written down.

use ifcref_model::Instance;
use ifcref_schema::{Bounds, Entity, Name, Release, Schema};

use super::subject::{BookCaches, Check, Outcome, Run};
use crate::{Code, Draft, code::Kind, family::Context};

type CheckOfAll<C> = for<'m> fn(&[Instance<'m>], Run<'m, C>) -> Outcome;

/// What a rule's check looks at.
pub(super) enum LooksAt<C: BookCaches> {
    Each(Check<C>),
    All(CheckOfAll<C>),
    File(fn(Run<C>) -> Outcome),
}

/// One meaning, the check for it, and where it holds.
pub(crate) struct Rule<C: BookCaches> {
    pub(crate) entities: &'static [Name],
    pub(super) listed: fn(Release) -> Vec<Name>,
    labels: &'static str,
    /// `None` where the schema declares the rule, so that each entity and label make a code.
    pub(crate) code: Option<Code>,
    pub(super) releases: &'static [Release],
    is_family: bool,
    pub(super) kept_sizes: Bounds,
    pub(crate) text: &'static str,
    pub(super) version: Option<u8>,
    pub(super) reason: Option<&'static str>,
    pub(super) looks_at: LooksAt<C>,
}

/// A rule about each instance of the `entities` and their subtypes, under one of the space-separated `labels`.
///
/// IFC2X3 numbers its rules and later releases name them, so most of the standard's have two labels.
pub(crate) const fn rule<C: BookCaches>(
    entities: &'static [Name],
    labels: &'static str,
    text: &'static str,
    check: Check<C>,
) -> Rule<C> {
    Rule {
        entities,
        listed: |_| Vec::new(),
        labels,
        code: None,
        releases: Release::ALL,
        is_family: false,
        kept_sizes: Bounds::NONE,
        text,
        version: None,
        reason: None,
        looks_at: LooksAt::Each(check),
    }
}

/// A rule about all those instances together, in file order.
pub(crate) const fn rule_of_all<C: BookCaches>(
    entities: &'static [Name],
    label: &'static str,
    text: &'static str,
    check: CheckOfAll<C>,
) -> Rule<C> {
    Rule { looks_at: LooksAt::All(check), ..rule(entities, label, text, |_| None) }
}

/// A rule about the file, which is checked even if its schema is not built in. It has no steps to spend.
pub(crate) const fn rule_of_file<C: BookCaches>(
    label: &'static str,
    text: &'static str,
    check: fn(Run<C>) -> Outcome,
) -> Rule<C> {
    Rule { looks_at: LooksAt::File(check), ..rule(&[], label, text, |_| None) }
}

impl<C: BookCaches> Rule<C> {
    /// For a rule that other releases lack, or whose label means something else there.
    pub(crate) const fn only_in(self, releases: &'static [Release]) -> Self {
        Self { releases, ..self }
    }

    /// For a rule that many subtypes declare again. A rule that names a subtype itself goes first.
    pub(crate) const fn and_subtypes(self) -> Self {
        Self { is_family: true, ..self }
    }

    /// Adds the entities that a table lists for the release.
    pub(crate) const fn and_listed(self, listed: fn(Release) -> Vec<Name>) -> Self {
        Self { listed, ..self }
    }

    /// Skips the check for records that have from `min` to `max` values, members included, as those keep the rule.
    pub(crate) const fn kept_by_size(self, min: u32, max: u32) -> Self {
        Self { kept_sizes: Bounds { min, max }, ..self }
    }

    /// For a rule that the standard declares outside any entity, under this name.
    pub(crate) const fn global(self, name: Name) -> Self {
        Self { code: Some(Code::of_rule(name, self.labels)), ..self }
    }

    /// For a rule of buildingSMART that a valid model keeps, with the version of its definition and why it matters.
    pub(crate) const fn normative(self, version: u8, reason: &'static str) -> Self {
        Self { version: Some(version), ..self.of_service(Kind::Normative, reason) }
    }

    /// Like [`normative`](Self::normative), for an industry practice.
    pub(crate) const fn practice(self, version: u8, reason: &'static str) -> Self {
        Self { version: Some(version), ..self.of_service(Kind::Practice, reason) }
    }

    /// For a check that buildingSMART's service makes outside its numbered rules.
    pub(crate) const fn of_service(self, kind: Kind, reason: &'static str) -> Self {
        Self { code: Some(Code::of_service(self.labels, kind)), reason: Some(reason), ..self }
    }

    pub(crate) fn labels(&self) -> impl Iterator<Item = &'static str> + use<C> {
        self.labels.split(' ')
    }

    /// Whether it is the rule that `entity` declares under `label`.
    pub(crate) fn names(&self, release: Release, entity: Name, label: &str) -> bool {
        self.entities.contains(&entity)
            && self.code.is_none()
            && self.releases.contains(&release)
            && self.labels().any(|own| own == label)
    }

    pub(super) fn covers_as_family(
        &self,
        release: Release,
        entity: &'static Entity,
        label: &str,
    ) -> bool {
        self.is_family && entity.lineage().any(|ancestor| self.names(release, ancestor.name, label))
    }
}

/// Rules from one source, which share the caches `C`.
pub(crate) struct Book<C: BookCaches> {
    pub(crate) topics: &'static [&'static [Rule<C>]],
    /// What must be said before any rule's finding can be trusted.
    pub(crate) caveat: for<'m> fn(Context<'m, '_>) -> Option<Draft<'m>>,
}

impl<C: BookCaches> Book<C> {
    pub(crate) fn rules(&self) -> impl Iterator<Item = &'static Rule<C>> + use<C> {
        self.topics.iter().copied().flatten()
    }

    /// The rules that have a code of their own.
    pub(crate) fn with_codes(&self) -> impl Iterator<Item = (Code, &'static Rule<C>)> + use<C> {
        self.rules().filter_map(|rule| Some((rule.code?, rule)))
    }

    /// Whether they are the rules that the schemas' entities declare.
    pub(super) fn are_declared(&self) -> bool {
        self.rules().any(|rule| rule.code.is_none())
    }

    /// The rule that `entity` declares under `label`.
    pub(crate) fn find(
        &self,
        release: Release,
        entity: &'static Entity,
        label: &str,
    ) -> Option<&'static Rule<C>> {
        self.rules()
            .find(|rule| rule.names(release, entity.name, label))
            .or_else(|| self.rules().find(|rule| rule.covers_as_family(release, entity, label)))
    }

    /// Each label that an entity of the release declares for a rule of this book.
    pub(super) fn declared(
        &self,
        release: Release,
    ) -> impl Iterator<Item = (&'static Entity, &'static str)> {
        let entities = self.are_declared().then(|| Schema::of(release).entities());
        let labels = |entity: &'static Entity| entity.rules.iter().map(move |&it| (entity, it));
        entities.into_iter().flatten().flat_map(labels)
    }
}
