//! One thing that is wrong with a model.

use std::borrow::Cow;

use ifcref_model::{Instance, Reference};
use ifcref_schema::AttributeName;
use ifcref_spf::{self as spf, Habit, Span};

use crate::Code;

/// Whether a finding fails a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// It does not.
    Warning,
    /// It does.
    Error,
}

impl Severity {
    /// `warning` or `error`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Warning => "warning",
            Self::Error => "error",
        }
    }
}

pub(crate) type Text = Cow<'static, str>;

/// An edit that mends a finding and loses nothing.
#[derive(Clone, Debug)]
pub(crate) enum Fix<'m> {
    Respell(Habit),
    Relocate(Vec<(Reference<'m>, String)>),
    Replace(Vec<(Span, String)>),
}

/// One thing that is wrong with a model. Its texts hold no control characters.
#[derive(Clone, Debug)]
pub struct Finding<'m> {
    pub(crate) code: Code,
    pub(crate) severity: Severity,
    pub(crate) message: String,
    pub(crate) help: Text,
    pub(crate) span: Span,
    pub(crate) label: Option<Text>,
    pub(crate) related: Vec<(Span, Text)>,
    pub(crate) instance: Option<Instance<'m>>,
    pub(crate) attribute: Option<AttributeName>,
    pub(crate) element: Option<Instance<'m>>,
    pub(crate) target: Option<Box<str>>,
    pub(crate) link: Option<Box<Reference<'m>>>,
    pub(crate) repeats: Vec<usize>,
    pub(crate) fix: Option<Box<Fix<'m>>>,
}

impl<'m> Finding<'m> {
    /// The kind of finding.
    pub fn code(&self) -> Code {
        self.code
    }

    /// Whether it fails a run.
    pub fn severity(&self) -> Severity {
        self.severity
    }

    /// What is wrong. The wording may change between versions.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// What would mend it.
    pub fn help(&self) -> &str {
        &self.help
    }

    /// The instance at fault, if the fault lies in one.
    pub fn instance(&self) -> Option<Instance<'m>> {
        self.instance
    }

    /// The attribute at fault, if the fault lies in one.
    pub fn attribute(&self) -> Option<&'static str> {
        self.attribute.map(AttributeName::as_str)
    }

    /// The element that the instance belongs to, where it is geometry, a property or the like.
    pub fn element(&self) -> Option<Instance<'m>> {
        self.element
    }
}

/// For the `ifcref` command.
#[doc(hidden)]
impl<'m> Finding<'m> {
    /// The text at fault.
    pub fn span(&self) -> Span {
        self.span
    }

    /// A few words to print under the span.
    pub fn label(&self) -> Option<&str> {
        self.label.as_deref().or(self.attribute())
    }

    /// Other places that explain it.
    pub fn related(&self) -> impl Iterator<Item = (Span, &str)> {
        self.related.iter().map(|(span, label)| (*span, &**label))
    }

    /// For a link, what it points to, however it is spelled. For a header finding, the entity and field.
    pub fn target(&self) -> Option<&str> {
        self.target.as_deref()
    }

    /// For a link, the first reference that has it.
    pub fn link(&self) -> Option<Reference<'m>> {
        self.link.as_deref().copied()
    }

    /// Where the other members of a list begin that have the same fault.
    pub fn repeats(&self) -> &[usize] {
        &self.repeats
    }

    pub fn is_fixable(&self) -> bool {
        self.fix.is_some()
    }
}

impl<'m> Finding<'m> {
    /// A finding about the file rather than an instance.
    pub(crate) fn new(
        code: Code,
        span: Span,
        message: impl Into<String>,
        help: impl Into<Text>,
    ) -> Self {
        Self {
            code,
            severity: code.default_severity(),
            message: message.into(),
            help: help.into(),
            span,
            label: None,
            related: Vec::new(),
            instance: None,
            attribute: None,
            element: None,
            target: None,
            link: None,
            repeats: Vec::new(),
            fix: None,
        }
    }

    /// A finding whose message is the instance, then `predicate`. It points at the instance's id and name.
    pub(crate) fn about(
        code: Code,
        instance: Instance<'m>,
        predicate: impl AsRef<str>,
        help: impl Into<Text>,
    ) -> Self {
        let message = format!("{} {}", crate::words::subject(instance), predicate.as_ref());
        Self {
            instance: Some(instance),
            ..Self::new(code, instance.record().head(), message, help)
        }
    }

    /// Points at a value of the instance.
    pub(crate) fn at(self, value: spf::Value) -> Self {
        let attribute = self.instance.and_then(|instance| attribute_at(instance, value.start()));
        Self { span: value.span(), attribute, ..self }
    }

    pub(crate) fn labelled(self, label: impl Into<Text>) -> Self {
        Self { label: Some(label.into()), ..self }
    }

    pub(crate) fn see(mut self, span: Span, label: impl Into<Text>) -> Self {
        self.related.push((span, label.into()));
        self
    }

    pub(crate) fn fixed_by(self, fix: Fix<'m>) -> Self {
        Self { fix: Some(fix.into()), ..self }
    }
}

/// The attribute whose value begins last at or before `offset`.
pub(crate) fn attribute_at(instance: Instance, offset: usize) -> Option<AttributeName> {
    let pairs = instance.record().values().zip(instance.declaration()?.attributes);
    let begun = pairs.filter(|(value, _)| value.start() <= offset);
    begun.max_by_key(|(value, _)| value.start()).map(|(_, attribute)| attribute.name)
}
