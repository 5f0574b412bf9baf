//! One thing that is wrong with a model.
//!
//! A model can have millions of findings, of which a run may show only a few. So a finding shares all
//! that it can with others of its kind, and is put into words only when somebody asks.

use std::{
    fmt::{self, Write},
    sync::{Arc, OnceLock},
};

use compact_str::CompactString;
use foldhash::HashMap;
use ifcref_model::{Instance, Model, Reference, prelude::*};
use ifcref_schema::AttributeName;
use ifcref_spf::{Handle, Span};

use crate::{
    Code, Origin, Severity,
    draft::{Draft, Fix},
    template, words,
};

/// One thing that is wrong with a model. Its texts hold no control characters.
#[derive(Clone)]
pub struct Finding<'m> {
    common: Arc<Common<'m>>,
    /// What fills the template.
    values: CompactString,
    span: Span,
    instance: Option<Handle>,
    pub(crate) element: Option<Handle>,
    extras: Option<Box<Extras<'m>>>,
    wording: OnceLock<Box<Wording>>,
}

/// What many findings have in common.
struct Common<'m> {
    model: &'m Model<'m>,
    class: Class,
    /// One line each for the message, the help, the label and every related place.
    template: Box<str>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Class {
    code: Code,
    severity: Severity,
    attribute: Option<AttributeName>,
    has_subject: bool,
    undecided: Option<Code>,
    is_listed: bool,
    origin: Option<Origin>,
}

/// The fields that few findings need, boxed to keep the others small.
#[derive(Clone)]
struct Extras<'m> {
    target: Option<Box<str>>,
    link: Option<Reference<'m>>,
    repeats: Box<[usize]>,
    fix: Option<Fix<'m>>,
}

/// The texts of a finding.
#[derive(Clone, Debug)]
pub struct Wording {
    /// What is wrong.
    pub message: String,
    /// What would fix it.
    pub help: String,
    /// A few words to print under the span.
    pub label: Option<String>,
    /// Other places that explain it, each with a label.
    pub related: Vec<(Span, String)>,
}

impl<'m> Finding<'m> {
    /// The kind of finding.
    pub fn code(&self) -> Code {
        self.common.class.code
    }

    /// Whether it fails a run.
    pub fn severity(&self) -> Severity {
        self.common.class.severity
    }

    /// What is wrong. The wording may change between versions.
    pub fn message(&self) -> &str {
        &self.kept_wording().message
    }

    /// What would fix it.
    pub fn help(&self) -> &str {
        &self.kept_wording().help
    }

    /// The part of the source's [text](ifcref_spf::Source::text) that is at fault.
    pub fn span(&self) -> Span {
        self.span
    }

    /// The instance at fault, if the fault lies in one.
    pub fn instance(&self) -> Option<Instance<'m>> {
        Some(self.common.model.at(self.instance?))
    }

    /// The attribute at fault, if the fault lies in one.
    pub fn attribute(&self) -> Option<&'static str> {
        self.common.class.attribute.map(AttributeName::as_str)
    }

    /// The element that the instance belongs to, where it is geometry, a property or the like.
    pub fn element(&self) -> Option<Instance<'m>> {
        Some(self.common.model.at(self.element?))
    }

    /// Whether [`Report::fix`](crate::Report::fix) fixes it.
    pub fn is_fixable(&self) -> bool {
        self.fix().is_some()
    }

    fn kept_wording(&self) -> &Wording {
        self.wording.get_or_init(|| self.wording().into())
    }

    pub(crate) fn undecided(&self) -> Option<Code> {
        self.common.class.undecided
    }

    pub(crate) fn is_listed(&self) -> bool {
        self.common.class.is_listed
    }

    pub(crate) fn fix(&self) -> Option<&Fix<'m>> {
        self.extras.as_ref()?.fix.as_ref()
    }

    pub(crate) fn forget_fix(&mut self) {
        self.extras.iter_mut().for_each(|extras| extras.fix = None);
    }
}

/// What the other crates of ifcref need of a [`Finding`].
#[easy_ext::ext(FindingExt)]
pub impl<'m> Finding<'m> {
    /// Its texts. Unlike [`Finding::message`], this keeps no copy, so it suits a pass over all findings.
    fn wording(&self) -> Wording {
        let text = template::fill(&self.common.template, &self.values);
        let mut lines = text.split('\n');
        let [predicate, help, label] = [(); 3].map(|()| lines.next().unwrap_or_default());
        let subject = self.instance().filter(|_| self.common.class.has_subject);
        let mut message =
            subject.map_or_else(String::new, |it| words::subject(it) + " ") + predicate;
        if let Some(element) = self.element() {
            message.extend(["; it belongs to ", &words::element(element)]);
        }
        let label = Some(label).filter(|label| !label.is_empty()).or(self.attribute());
        Wording {
            message,
            help: help.to_owned(),
            label: label.map(str::to_owned),
            related: lines.filter_map(related_place).collect(),
        }
    }

    /// For a link, what it points to, however it is written. For a header finding, the entity.
    fn target(&self) -> Option<&str> {
        self.extras.as_ref()?.target.as_deref()
    }

    /// For a finding about an IDS file's specification, which that is.
    fn origin(&self) -> Option<Origin> {
        self.common.class.origin
    }

    /// For a link, the first reference that has it.
    fn link(&self) -> Option<Reference<'m>> {
        self.extras.as_ref()?.link
    }

    /// Where the other members of a list begin that have the same fault.
    fn repeats(&self) -> &[usize] {
        self.extras.as_ref().map_or(&[], |extras| &extras.repeats)
    }
}

/// Reads a line that [`Packer::pack`] wrote.
fn related_place(line: &str) -> Option<(Span, String)> {
    let mut words = line.splitn(3, ' ');
    let span = Span { start: words.next()?.parse().ok()?, end: words.next()?.parse().ok()? };
    Some((span, words.next()?.to_owned()))
}

impl fmt::Debug for Finding<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Finding")
            .field("code", &format_args!("{}", self.code()))
            .field("severity", &self.severity())
            .field("span", &self.span)
            .field("message", &self.wording().message)
            .finish_non_exhaustive()
    }
}

/// Turns drafts into findings that share what they can.
#[derive(Default)]
pub(crate) struct Packer<'m> {
    by_template: HashMap<(Class, String), Arc<Common<'m>>>,
}

impl<'m> Packer<'m> {
    pub(crate) fn pack(
        &mut self,
        model: &'m Model<'m>,
        draft: Draft<'m>,
        severity: Severity,
    ) -> Finding<'m> {
        let Draft { code, attribute, has_subject, undecided, is_listed, origin, .. } = draft;
        let Draft { span, target, link, repeats, fix, .. } = draft;
        let class = Class { code, severity, attribute, has_subject, undecided, is_listed, origin };
        let mut text =
            [&draft.message, &*draft.help, draft.label.as_deref().unwrap_or_default()].join("\n");
        for (Span { start, end }, label) in &draft.related {
            write!(text, "\n{start} {end} {label}").expect("a string takes any text");
        }
        let (mut template, mut values) =
            (String::with_capacity(text.len()), String::with_capacity(text.len()));
        template::split(&text, &mut template, &mut values);
        let has_extras = target.is_some() || link.is_some() || !repeats.is_empty() || fix.is_some();
        Finding {
            common: self.common(model, class, template),
            values: values.as_str().into(),
            span,
            instance: draft.instance.map(Instance::handle),
            element: None,
            extras: has_extras
                .then(|| Extras { target, link, repeats: repeats.into(), fix }.into()),
            wording: OnceLock::new(),
        }
    }

    fn common(&mut self, model: &'m Model<'m>, class: Class, template: String) -> Arc<Common<'m>> {
        let common = |(_, template): &(Class, String)| {
            Arc::new(Common { model, class, template: template.as_str().into() })
        };
        self.by_template.entry((class, template)).or_insert_with_key(common).clone()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn findings_of_one_kind_are_small_and_share_their_text() {
        let source = ifcref_spf::Source::from_bytes("");
        let (model, mut packer) = (Model::read(&source), Packer::default());
        let [one, other] = [1, 23456].map(|id| {
            let message = format!("refers to #{id}, which the file does not define");
            let draft =
                Draft::new(crate::limits::LIMIT_RULE, Span::default(), message, "define it");
            packer.pack(&model, draft, Severity::Error)
        });
        assert!(size_of::<Finding>() <= 96 && !other.values.is_heap_allocated());
        assert!(Arc::ptr_eq(&one.common, &other.common));
        assert_eq!(other.message(), "refers to #23456, which the file does not define");
    }
}
