//! One thing that is wrong with a model, as plain data that outlives the model.
//!
//! A model can have millions of findings, of which a run may show only a few. So a finding shares all
//! that it can with others of its kind, and its message is made from its fields when somebody asks.

use std::{
    fmt::{self, Write},
    hash::Hash,
    sync::Arc,
};

use compact_str::CompactString;
use foldhash::HashSet;
use ifcref_model::{Instance, Model, Reference, ReferenceId};
use ifcref_schema::AttributeName;
use ifcref_spf::Span;
use ifcref_words::{self as words, FixIn, Mention, Sentence};

use crate::{
    Code, Fix, Origin, Severity,
    draft::{Draft, Text},
};

/// The name that the caller gave a file.
pub type FileName = Arc<str>;

/// One thing that is wrong with a model. Its texts hold no control characters.
#[derive(Clone)]
pub struct Finding {
    wording: Arc<Wording>,
    span: Span,
    pub(crate) line: usize,
    instance: Option<Mention>,
    /// The element that the instance is a part of.
    pub(crate) owner: Option<Arc<Mention>>,
    /// The found value and then, after a line break, the other instance.
    values: CompactString,
    related: Box<[Span]>,
    details: Option<Box<Details>>,
}

/// What findings share that differ only in their place and in the value that was found.
#[derive(PartialEq, Eq, Hash)]
struct Wording {
    class: Arc<Class>,
    words: Box<str>,
    required: Option<Box<str>>,
}

/// What most findings of one code share.
#[derive(PartialEq, Eq, Hash)]
struct Class {
    file: FileName,
    code: Code,
    severity: Severity,
    attribute: Option<AttributeName>,
    has_subject: bool,
    undecided: Option<Code>,
    is_listed: bool,
    origin: Option<Origin>,
    fix_in: Option<FixIn>,
    help: Text,
    label: Option<Text>,
    /// The label of each related place.
    related: Vec<Text>,
}

/// The fields that few findings need, boxed to keep the others small.
#[derive(Clone)]
struct Details {
    target: Option<Box<str>>,
    link: Option<ReferenceId>,
    repeats: Box<[u32]>,
    fix: Option<(FileName, Fix)>,
    counterpart: Option<Box<Counterpart>>,
}

/// The place in another model that a finding disagrees with.
#[derive(Clone, Debug)]
pub struct Counterpart {
    /// That model's file.
    pub file: FileName,
    /// The line there, from 1, if it is known.
    pub line: Option<usize>,
    /// The id of the instance there.
    pub instance: u64,
}

/// A stretch of a file that a finding points at.
#[derive(Clone, Copy, Debug)]
pub struct Place<'f> {
    /// The file.
    pub file: &'f str,
    /// The stretch of its [text](ifcref_spf::Source::text).
    pub span: Span,
    /// A few words to print under it.
    pub label: Option<&'f str>,
}

impl Finding {
    fn class(&self) -> &Class {
        &self.wording.class
    }

    /// The kind of finding.
    pub fn code(&self) -> Code {
        self.class().code
    }

    /// Whether it fails a run.
    pub fn severity(&self) -> Severity {
        self.class().severity
    }

    /// What is wrong.
    pub fn message(&self) -> String {
        let mut text = self.statement();
        if let Some(owner) = &self.owner {
            write!(text, "; it belongs to {}", owner.as_element())
                .expect("a string takes any text");
        }
        text
    }

    /// Its message, without the element that the instance belongs to.
    pub fn statement(&self) -> String {
        let mut text = String::with_capacity(self.wording.words.len() + 256);

        if let Some(subject) = self.instance().filter(|_| self.class().has_subject) {
            let space = self.space_after_subject();
            write!(text, "{}{space}", subject.as_subject()).expect("a string takes any text");
        }
        self.fill(&self.wording.words, text)
    }

    /// What would fix it.
    pub fn help(&self) -> String {
        self.fill(&self.class().help, String::new())
    }

    fn fill(&self, words: &str, mut text: String) -> String {
        words::fill(words, [self.found(), self.required(), self.other()], &mut text);
        text
    }

    /// Its message without the subject, and with gaps for its values.
    pub(crate) fn words(&self) -> &str {
        &self.wording.words
    }

    /// Its help, with gaps for its values.
    pub(crate) fn help_words(&self) -> &str {
        &self.class().help
    }

    pub(crate) fn space_after_subject(&self) -> &'static str {
        if self.words().starts_with(':') { "" } else { " " }
    }

    pub(crate) fn has_subject(&self) -> bool {
        self.class().has_subject
    }

    pub(crate) fn other(&self) -> Option<&str> {
        Some(&self.values[self.end_of_found()? + 1..])
    }

    fn end_of_found(&self) -> Option<usize> {
        memchr::memchr(b'\n', self.values.as_bytes())
    }

    pub(crate) fn fix_in(&self) -> Option<FixIn> {
        self.class().fix_in
    }

    /// What the model has, where that is a value.
    pub fn found(&self) -> Option<&str> {
        let end = self.end_of_found().unwrap_or(self.values.len());
        (end > 0).then(|| &self.values[..end])
    }

    /// What it should have, where that can be said.
    pub fn required(&self) -> Option<&str> {
        self.wording.required.as_deref()
    }

    /// The part of the file's [text](ifcref_spf::Source::text) that is at fault.
    pub fn span(&self) -> Span {
        self.span
    }

    /// The line on which that begins, from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// Its span, with its file and its label.
    pub fn place(&self) -> Place<'_> {
        let Class { file, label, .. } = self.class();
        Place { file, span: self.span, label: label.as_deref().or(self.attribute()) }
    }

    /// Other places in its file that explain it.
    pub fn related(&self) -> impl Iterator<Item = Place<'_>> {
        let Class { file, related: labels, .. } = self.class();
        self.related.iter().zip(labels).map(|(&span, label)| Place {
            file,
            span,
            label: Some(label),
        })
    }

    /// For a finding about a delivery, what it disagrees with.
    pub fn counterpart(&self) -> Option<&Counterpart> {
        self.details.as_ref()?.counterpart.as_deref()
    }

    /// The object that it is about, or those that its reference is attached to.
    pub fn objects<'m>(
        &self,
        model: &'m Model<'m>,
    ) -> impl Iterator<Item = Instance<'m>> + use<'m> {
        let [instance, element] =
            [self.instance(), self.element()].map(|it| Some(model.at(it?.handle)));
        let own = instance.into_iter().chain(element).find(|it| it.is_object());
        let reference =
            || self.link().map_or_else(|| Reference::new(instance?), |it| model.reference(it));
        let attached = own.is_none().then(reference).flatten().map(Reference::objects);
        own.into_iter().chain(attached.unwrap_or_default())
    }

    /// The instance at fault, if the fault lies in one.
    pub fn instance(&self) -> Option<&Mention> {
        self.instance.as_ref()
    }

    /// The attribute at fault, if the fault lies in one.
    pub fn attribute(&self) -> Option<&'static str> {
        self.class().attribute.map(AttributeName::as_str)
    }

    /// The element that the instance belongs to or, for a requirement of an IDS, that fails it.
    pub fn element(&self) -> Option<&Mention> {
        let failing =
            self.instance().filter(|it| self.origin().is_some() && it.global_id().is_some());
        self.owner.as_deref().or(failing)
    }

    /// For a finding about an IDS file's specification, which that is.
    pub fn origin(&self) -> Option<Origin> {
        self.class().origin
    }

    /// For a link, what it points to, however it is written. For a header finding, the entity.
    pub(crate) fn target(&self) -> Option<&str> {
        self.details.as_ref()?.target.as_deref()
    }

    /// For a link, the first reference that has it.
    pub(crate) fn link(&self) -> Option<ReferenceId> {
        self.details.as_ref()?.link
    }

    /// Where the other members of a list begin that have the same fault.
    pub fn repeats(&self) -> impl ExactSizeIterator<Item = usize> {
        let distances = self.details.as_ref().map_or(&[][..], |details| &details.repeats);
        distances.iter().map(|&distance| self.span.start + distance as usize)
    }

    /// The edit that fixes it, and the file that this changes.
    pub fn fix(&self) -> Option<(&str, &Fix)> {
        self.details.as_ref()?.fix.as_ref().map(|(file, fix)| (&**file, fix))
    }

    /// Whether it has a [`fix`](Self::fix).
    pub fn is_fixable(&self) -> bool {
        self.fix().is_some()
    }

    pub(crate) fn forget_fix(&mut self) {
        self.details.iter_mut().for_each(|details| details.fix = None);
    }

    pub(crate) fn undecided(&self) -> Option<Code> {
        self.class().undecided
    }

    pub(crate) fn is_listed(&self) -> bool {
        self.class().is_listed
    }
}

impl fmt::Debug for Finding {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Finding")
            .field("code", &format_args!("{}", self.code()))
            .field("severity", &self.severity())
            .field("span", &self.span)
            .field("message", &self.message())
            .finish_non_exhaustive()
    }
}

/// Turns drafts into findings that share what they can.
#[derive(Default)]
pub(crate) struct Interner {
    classes: HashSet<Arc<Class>>,
    wordings: HashSet<Arc<Wording>>,
    /// The findings of one instance come one after another.
    last_instance: Option<Mention>,
}

fn intern<T: Hash + Eq>(known: &mut HashSet<Arc<T>>, value: T) -> Arc<T> {
    // What is not met again soon is seldom met again, so the set need not grow with the findings.
    const MOST: usize = 1 << 14;
    known.get(&value).cloned().unwrap_or_else(|| {
        if known.len() == MOST {
            known.clear();
        }
        let new = Arc::new(value);
        known.insert(new.clone());
        new
    })
}

impl Interner {
    fn mention(&mut self, it: Instance) -> Mention {
        self.last_instance.take_if(|last| last.handle != it.handle());
        self.last_instance.get_or_insert_with(|| Mention::of(it)).clone()
    }

    pub(crate) fn finding(&mut self, file: &FileName, draft: Draft, severity: Severity) -> Finding {
        let Draft { code, attribute, has_subject, undecided, is_listed, origin, .. } = draft;
        let Draft { span, help, label, target, link, repeats, fix, fix_in, .. } = draft;
        let (spans, related): (Vec<_>, _) = draft.related.into_iter().unzip();
        let counterpart = draft.counterpart.map(Box::new);
        let class = Class {
            file: file.clone(),
            code,
            severity,
            attribute,
            has_subject,
            undecided,
            is_listed,
            origin,
            fix_in,
            help,
            label,
            related,
        };
        let Sentence { words, found, required, other } = draft.message;
        let (class, required) = (intern(&mut self.classes, class), required.map(Into::into));
        let mut values = found.unwrap_or_default();
        values.extend(other.iter().flat_map(|other| ["\n", other]));
        let has_details = target.is_some()
            || link.is_some()
            || !repeats.is_empty()
            || fix.is_some()
            || counterpart.is_some();
        let fix = fix.map(|fix| (file.clone(), fix));
        Finding {
            wording: intern(&mut self.wordings, Wording { class, words: words.into(), required }),
            span,
            line: 0,
            instance: draft.instance.map(|it| self.mention(it)),
            owner: None,
            values: values.as_str().into(),
            related: spans.as_slice().into(),
            details: has_details.then(|| {
                Details { target, link, repeats: repeats.into(), fix, counterpart }.into()
            }),
        }
    }
}

#[cfg(test)]
mod tests {
    use ifcref_words::{FOUND, REQUIRED};

    use super::*;

    #[test]
    fn findings_of_one_kind_are_small_and_share_their_words() {
        let (file, mut interner) = (FileName::from("a.ifc"), Interner::default());
        let [one, other] = [1, 23456].map(|size| {
            let message = Sentence::new(format!("has {FOUND} members")).found(size).required("2");
            let help = format!("give it {REQUIRED}");
            let draft = Draft::new(crate::limits::LIMIT_RULE, Span::default(), message, help);
            interner.finding(&file, draft, Severity::Error)
        });
        assert!(size_of::<Finding>() <= 128 && !other.values.is_heap_allocated());
        assert!(Arc::ptr_eq(&one.wording, &other.wording));
        assert_eq!(
            (other.message(), other.help()),
            ("has 23456 members".into(), "give it 2".into())
        );
        assert_eq!(
            (other.found(), other.required(), other.place().file),
            (Some("23456"), Some("2"), "a.ifc")
        );
    }
}
