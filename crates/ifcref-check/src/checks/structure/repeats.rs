//! Makes one finding of a fault that many members of one attribute have.

use foldhash::HashMap;
use ifcref_model::Instance;
use ifcref_spf::{Kind, Value};

use super::codes;
use crate::{Code, Draft, checks::syntax, limits, words};

/// What two values must share, beside the code, for theirs to be the same fault.
#[derive(PartialEq, Eq, Hash)]
enum Cause<'m> {
    Any,
    Size(usize),
    /// The entity of a referenced instance, or the type of a typed value.
    Named(u16),
    MissingId(u64),
    Item(&'m [u8]),
    Kind(u8),
}

impl<'m> Cause<'m> {
    fn of(code: Code, holder: Instance<'m>, value: Value<'m>) -> Self {
        match (value.kind(), value.reference(), value.typed()) {
            _ if code == syntax::codes::DECIMAL_COMMA => Self::Any,
            (_, Some(id), _) => holder
                .model()
                .instance(id.0)
                .map_or(Self::MissingId(id.0), |target| Self::Named(target.entity().number())),
            (.., Some((tag, _))) => Self::Named(tag.0),
            (Kind::List, ..) if code == codes::AGGREGATE_SIZE => {
                Self::Size(value.size().unwrap_or_default())
            }
            (Kind::Enumeration, ..) => Self::Item(value.item().unwrap_or_default()),
            (kind, ..) => Self::Kind(kind as u8),
        }
    }
}

/// The findings of the attribute that is being checked.
#[derive(Default)]
pub(super) struct Repeats<'m> {
    findings: Vec<Draft<'m>>,
    places: HashMap<(Code, Cause<'m>), usize>,
}

impl<'m> Repeats<'m> {
    /// `finding` is only called for the first value that has the fault.
    pub(super) fn add(
        &mut self,
        code: Code,
        holder: Instance<'m>,
        value: Value<'m>,
        finding: impl FnOnce() -> Draft<'m>,
    ) {
        let next = self.findings.len();
        let mut key = (code, Cause::of(code, holder, value));
        if next >= limits::FAULTS_IN_ATTRIBUTE && !self.places.contains_key(&key) {
            key.1 = Cause::Any;
        }
        match *self.places.entry(key).or_insert(next) {
            first if first < next => {
                let first = &mut self.findings[first];
                first.repeats.push((value.start() - first.span.start) as u32);
            }
            _ => self.findings.push(finding()),
        }
    }

    #[inline]
    pub(super) fn is_empty(&self) -> bool {
        self.findings.is_empty()
    }

    /// Takes the findings, each of which now says how many values have its fault.
    pub(super) fn take(&mut self, attribute: Value) -> impl Iterator<Item = Draft<'m>> + use<'m> {
        let mut findings = std::mem::take(self).findings;
        for finding in findings.iter_mut().filter(|finding| !finding.repeats.is_empty()) {
            let faulty = finding.repeats.len() + 1;
            let starts =
                || [0].iter().chain(&finding.repeats).map(|&it| finding.span.start + it as usize);
            let is_all = attribute.size() == Some(faulty)
                && attribute.members().into_iter().flatten().map(Value::start).eq(starts());
            finding.message.words += &match is_all {
                true => format!("; all {faulty} members have this fault"),
                false => format!("; the same holds in {}", words::count(faulty - 1, "more place")),
            };
            finding.label = Some("the first".into());
        }
        findings.into_iter()
    }
}
