//! Gathers the integers that stand for reals, which make one finding and one fix.

use ifcref_spf::Span;

use crate::{Draft, Fix, checks::syntax::codes::INTEGER_FOR_REAL, words::count};

#[derive(Default)]
pub(super) struct WholeReals {
    count: usize,
    first: Span,
    /// Stretches of the text, each with its decimal points put in. Neighbours in a list share one, as an edit for
    /// each would take many times the memory of the list.
    edits: Vec<(Span, String)>,
}

/// How much was gathered at some point.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    count: usize,
    edits: usize,
    /// The stretch of the last edit, and the length of its new text.
    last: (Span, usize),
}

impl WholeReals {
    /// Integers must come in the order of the `text`.
    pub(super) fn add(&mut self, text: &[u8], integer: Span) {
        if self.count == 0 {
            self.first = integer;
        }
        self.count += 1;
        let joins = |last: &Span| text.get(last.end..integer.start).is_some_and(needs_no_edit);
        if !self.edits.last().is_some_and(|(last, _)| joins(last)) {
            self.edits.push(((integer.start..integer.start).into(), String::new()));
        }
        if let Some((span, new)) = self.edits.last_mut() {
            *new += &String::from_utf8_lossy(&text[span.end..integer.end]);
            new.push('.');
            span.end = integer.end;
        }
    }

    pub(super) fn mark(&self) -> Mark {
        let last = self.edits.last().map(|(span, new)| (*span, new.len())).unwrap_or_default();
        Mark { count: self.count, edits: self.edits.len(), last }
    }

    pub(super) fn forget_since(&mut self, mark: Mark) {
        self.count = mark.count;
        self.edits.truncate(mark.edits);
        if let Some((span, new)) = self.edits.last_mut() {
            *span = mark.last.0;
            new.truncate(mark.last.1);
        }
    }

    pub(super) fn append(&mut self, mut later: Self) {
        if self.count == 0 {
            *self = later;
        } else {
            self.count += later.count;
            self.edits.append(&mut later.edits);
        }
    }

    pub(super) fn finding<'m>(self) -> Option<Draft<'m>> {
        let numbers = count(Some(self.count).filter(|&count| count > 0)?, "number");
        let message = format!("reals are written as integers, without a decimal point ({numbers})");
        let finding = Draft::new(INTEGER_FOR_REAL, self.first, message, "write them as in `1.`");
        Some(finding.fixed_by(Fix::Replace(self.edits)))
    }
}

/// Whether the text between two integers is short, and only plain reals and punctuation, which no other fix changes.
fn needs_no_edit(between: &[u8]) -> bool {
    const LONGEST: usize = 256;
    let is_plain_real = |word: &[u8]| {
        let digits = word.strip_prefix(b"-").unwrap_or(word);
        let whole = digits.iter().take_while(|byte| byte.is_ascii_digit()).count();
        matches!(&digits[whole..], [b'.', rest @ ..] if whole > 0 && rest.iter().all(u8::is_ascii_digit))
    };
    let mut words = between.split(|byte| b"(), \t\r\n".contains(byte));
    between.len() <= LONGEST && words.all(|word| word.is_empty() || is_plain_real(word))
}
