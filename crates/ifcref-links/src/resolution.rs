//! The outcome of resolving one location.

use std::{borrow::Cow, path::PathBuf};

use crate::{Kind, Problem, ProblemKind};

/// All that is known of one location.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Resolution<'a> {
    /// What the location is.
    pub kind: Kind,
    /// The outcome in a word.
    pub status: LinkStatus,
    /// The same for locations with the same target: a URL without its fragment, or a path from the
    /// root of the [`Files`](crate::Files). Report a problem once for each kind and key.
    pub key: Cow<'a, str>,
    /// Where a local target is, or ought to be. In an archive this is the member's name.
    pub target: Option<PathBuf>,
    /// What is wrong, gravest first.
    pub problems: Vec<Problem>,
    /// A location that loses nothing and fixes every problem that is [`fixable`](Problem::fixable).
    /// Two locations with the same key may have different fixes.
    pub fix: Option<String>,
}

impl<'a> Resolution<'a> {
    #[inline]
    pub(crate) fn new(kind: Kind, status: LinkStatus, key: impl Into<Cow<'a, str>>) -> Self {
        Self { kind, status, key: key.into(), target: None, problems: Vec::new(), fix: None }
    }

    /// Adds a problem. The gravest one gives the status.
    pub(crate) fn with(mut self, problem: Problem) -> Self {
        self.add(problem);
        self
    }

    pub(crate) fn add(&mut self, problem: Problem) {
        self.problems.push(problem);
        self.problems.sort_by_key(|problem| problem.kind);
        self.status = match self.problems[0].kind {
            ProblemKind::MissingFile | ProblemKind::MissingAsset => LinkStatus::Missing,
            ProblemKind::MalformedUrl => LinkStatus::Malformed,
            ProblemKind::Dead => LinkStatus::Dead,
            ProblemKind::WrongCase => LinkStatus::WrongCase,
            ProblemKind::Unverified => LinkStatus::Unverified,
            ProblemKind::AbsolutePath | ProblemKind::Backslash => LinkStatus::NotPortable,
        };
    }

    /// The address to check online, if this is a well-formed web URL.
    pub fn url(&self) -> Option<&str> {
        (self.kind == Kind::Web && self.status != LinkStatus::Malformed).then_some(&self.key)
    }
}

/// The outcome of a check in a word.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum LinkStatus {
    /// The target exists.
    Ok,
    /// The location is no link.
    Text,
    /// Nothing is known against the link, and its target was not looked for.
    Unchecked,
    /// The target is not in the index, and git ignores it.
    Ignored,
    /// The file does not exist.
    Missing,
    /// The file's name differs in letter case.
    WrongCase,
    /// The link is absolute or has backslashes.
    NotPortable,
    /// The web address cannot be opened as written.
    Malformed,
    /// The server says that the page is gone.
    Dead,
    /// The server was tried and left it open whether the page exists.
    Unverified,
}

impl LinkStatus {
    /// The word for this status in reports.
    pub const fn as_str(self) -> &'static str {
        match self {
            Self::Ok => "ok",
            Self::Text => "text",
            Self::Unchecked => "unchecked",
            Self::Ignored => "ignored",
            Self::Missing => "missing",
            Self::WrongCase => "wrong-case",
            Self::NotPortable => "not-portable",
            Self::Malformed => "malformed",
            Self::Dead => "dead",
            Self::Unverified => "unverified",
        }
    }
}
