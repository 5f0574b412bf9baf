//! A finding as a check writes it.

use std::borrow::Cow;

use ifcref_model::{Instance, ReferenceId, Value};
use ifcref_schema::AttributeName;
use ifcref_spf::{self as spf, Span};
use ifcref_words::{FixIn, Sentence};

use crate::{Code, Counterpart, Fix, Origin};

pub(crate) type Text = Cow<'static, str>;

/// A finding as a check writes it. The [`Sink`](crate::sink::Sink) keeps it in a smaller form.
///
/// Its texts must hold no control characters: text from a model passes through [`words`](crate::words).
pub(crate) struct Draft<'m> {
    pub(crate) code: Code,
    pub(crate) message: Sentence,
    /// Whether the instance's entity, id and name are to be put before the message, which may then begin with a colon.
    pub(crate) has_subject: bool,
    pub(crate) help: Text,
    pub(crate) span: Span,
    pub(crate) label: Option<Text>,
    pub(crate) related: Vec<(Span, Text)>,
    pub(crate) instance: Option<Instance<'m>>,
    pub(crate) attribute: Option<AttributeName>,
    pub(crate) target: Option<Box<str>>,
    pub(crate) link: Option<ReferenceId>,
    pub(crate) counterpart: Option<Counterpart>,
    /// How far after the span the other members with the same fault begin. The limit on a record lets 32 bits hold that.
    pub(crate) repeats: Vec<u32>,
    pub(crate) fix: Option<Fix>,
    /// For `limit/rule`, the code of buildingSMART or of IDS that was not decided, whose severity it takes.
    pub(crate) undecided: Option<Code>,
    /// `false` if a finding with another code reports the same fault. It then only counts in the [`Verdict`](crate::Verdict).
    pub(crate) is_listed: bool,
    pub(crate) origin: Option<Origin>,
    /// Where it is put right, if the check knows that better than its code says.
    pub(crate) fix_in: Option<FixIn>,
}

impl<'m> Draft<'m> {
    /// A finding about the file rather than an instance.
    pub(crate) fn new(
        code: Code,
        span: Span,
        message: impl Into<Sentence>,
        help: impl Into<Text>,
    ) -> Self {
        Self {
            code,
            has_subject: false,
            message: message.into(),
            help: help.into(),
            span,
            label: None,
            related: Vec::new(),
            instance: None,
            attribute: None,
            target: None,
            link: None,
            counterpart: None,
            repeats: Vec::new(),
            fix: None,
            undecided: None,
            is_listed: true,
            origin: None,
            fix_in: None,
        }
    }

    /// A finding whose message is the instance, then `predicate`. It points at the instance's id and name.
    pub(crate) fn about(
        code: Code,
        instance: Instance<'m>,
        predicate: impl Into<Sentence>,
        help: impl Into<Text>,
    ) -> Self {
        Self {
            instance: Some(instance),
            has_subject: true,
            ..Self::new(code, instance.record().head(), predicate, help)
        }
    }

    /// Points at a value of the instance.
    pub(crate) fn at(self, value: spf::Value) -> Self {
        let attribute = self.instance.and_then(|instance| attribute_at(instance, value.start()));
        Self { span: value.span(), attribute, ..self }
    }

    /// Points at a value, if there is one, which may lie in another record than the instance's.
    pub(crate) fn at_any(self, value: Option<Value>) -> Self {
        let (Some(it), Some(at)) = (self.instance, value.and_then(Value::written)) else {
            return self;
        };
        match it.model().instance_at(at.start()) {
            Some(holder) if holder != it => {
                let label =
                    attribute_at(holder, at.start()).map(|attribute| attribute.as_str().into());
                Self { span: at.span(), label, ..self }
            }
            _ => self.at(at),
        }
    }

    pub(crate) fn labelled(self, label: impl Into<Text>) -> Self {
        Self { label: Some(label.into()), ..self }
    }

    pub(crate) fn see(mut self, span: Span, label: impl Into<Text>) -> Self {
        self.related.push((span, label.into()));
        self
    }

    pub(crate) fn fixed_by(self, fix: Fix) -> Self {
        Self { fix: Some(fix), ..self }
    }
}

/// The attribute whose value begins last at or before `offset`.
pub(crate) fn attribute_at(instance: Instance, offset: usize) -> Option<AttributeName> {
    let pairs = instance.record().values().zip(instance.declaration()?.attributes);
    let begun = pairs.filter(|(value, _)| value.start() <= offset);
    begun.max_by_key(|(value, _)| value.start()).map(|(_, attribute)| attribute.name)
}
