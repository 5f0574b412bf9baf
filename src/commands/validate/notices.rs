//! The notices about IDS files and models, which would be the same at every commit.

use std::sync::{Mutex, PoisonError};

use crate::terminal;

/// Prints notices at once or, in a hook, holds them back until it is known whether the commit is clean.
pub(super) struct Notices {
    is_hook: bool,
    held: Mutex<Vec<String>>,
}

impl Notices {
    pub(super) fn new(is_hook: bool) -> Self {
        Self { is_hook, held: Mutex::default() }
    }

    pub(super) fn push(&self, notice: &str) {
        match self.is_hook {
            true => {
                self.held.lock().unwrap_or_else(PoisonError::into_inner).push(notice.to_owned())
            }
            false => terminal::notice(notice),
        }
    }

    /// Prints what was held back, which for a clean commit is one line at most.
    pub(super) fn release(&self, is_clean: bool) {
        match &std::mem::take(&mut *self.held.lock().unwrap_or_else(PoisonError::into_inner))[..] {
            [first, more @ ..] if is_clean && !more.is_empty() => terminal::notice(format_args!(
                "{first} (and {} more; `ifcref validate` shows all)",
                more.len()
            )),
            all => all.iter().for_each(terminal::notice),
        }
    }
}

impl Drop for Notices {
    fn drop(&mut self) {
        self.release(false);
    }
}
