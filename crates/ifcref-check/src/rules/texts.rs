//! Numbers that stand for texts, so that a long text is read once however often it is compared.

use std::sync::{Mutex, PoisonError};

use foldhash::HashMap;
use ifcref_model::Value;
use ifcref_spf as spf;

/// Whether it is a string that is too long to read for each comparison.
#[inline]
pub(super) fn is_long(value: spf::Value) -> bool {
    value.spelled_string().is_some_and(|spelling| spelling.len() > 1024)
}

#[derive(Default)]
pub(super) struct Texts(Mutex<Numbers>);

#[derive(Default)]
struct Numbers {
    by_offset: HashMap<usize, usize>,
    by_text: HashMap<Box<str>, usize>,
}

impl Texts {
    /// Two strings have the same number just if they have the same text.
    pub(super) fn number_of(&self, value: Value) -> Option<usize> {
        let offset = value.written()?.start();
        let mut numbers = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(&number) = numbers.by_offset.get(&offset) {
            return Some(number);
        }
        let number = *numbers.by_text.entry(value.text()?.into()).or_insert(offset);
        numbers.by_offset.insert(offset, number);
        Some(number)
    }
}
