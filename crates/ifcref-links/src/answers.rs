//! What web servers said of links.

use std::collections::HashMap;

use crate::{Problem, Status, Verdict};

/// For each URL that was tried, its problem if it has one.
#[derive(Debug, Default)]
pub struct Answers(pub(crate) HashMap<String, Option<Problem>>);

impl Answers {
    /// Adds the answer for a verdict's URL to its status and problems. Other verdicts stay as they are.
    pub fn apply(&self, verdict: &mut Verdict<'_>) {
        match verdict.url().and_then(|url| self.0.get(url)) {
            Some(Some(problem)) if !verdict.problems.contains(problem) => {
                verdict.add(problem.clone())
            }
            Some(None) if verdict.problems.is_empty() => verdict.status = Status::Ok,
            _ => {}
        }
    }
}
