//! The kinds of link problems, and the words for those found offline.

use std::fmt::{self, Display, Write};

use crate::{
    files::{Origin, Suggestion},
    limits,
};

/// The kind of a problem. Graver ones sort first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum ProblemKind {
    /// The linked file does not exist.
    MissingFile,
    /// A file that a drawing needs does not exist.
    MissingAsset,
    /// The web address cannot be opened as written.
    MalformedUrl,
    /// The server answers 404 or 410.
    Dead,
    /// The file's name differs from the link in letter case.
    WrongCase,
    /// The server left it open whether the page exists.
    Unverified,
    /// The path holds only on one computer or network.
    AbsolutePath,
    /// Folders are separated by `\`.
    Backslash,
}

impl ProblemKind {
    /// The code of its findings, as reports and `--select` write it.
    pub const fn as_str(self) -> &'static str {
        match self {
            Self::MissingFile => "link/missing-file",
            Self::MissingAsset => "link/missing-asset",
            Self::MalformedUrl => "link/malformed-url",
            Self::Dead => "link/dead",
            Self::WrongCase => "link/wrong-case",
            Self::Unverified => "link/unverified",
            Self::AbsolutePath => "link/absolute-path",
            Self::Backslash => "link/backslash",
        }
    }
}

/// One thing that is wrong with a location. Its texts hold no control characters.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Problem {
    /// The kind of problem.
    pub kind: ProblemKind,
    /// What is wrong.
    pub message: String,
    /// What to do about it.
    pub help: String,
    /// Whether [`Resolution::fix`](crate::Resolution::fix) fixes it.
    pub fixable: bool,
    /// A location that was probably meant. It is a guess, for a person to confirm.
    pub suggestion: Option<String>,
}

impl Problem {
    pub(crate) fn new(kind: ProblemKind, message: String, help: impl Into<String>) -> Self {
        Self { kind, message, help: help.into(), fixable: false, suggestion: None }
    }

    fn fixed_by(mut self, fix: Option<&str>, otherwise: &str) -> Self {
        self.fixable = fix.is_some();
        let _ = match fix {
            Some(fix) => write!(self.help, "; write {}", Quoted(fix)),
            None => write!(self.help, "; {otherwise}"),
        };
        self
    }

    pub(crate) fn missing(
        location: &str,
        origin: Origin,
        guess: Option<(Suggestion, String)>,
    ) -> Self {
        let (place, remedy) = match origin {
            Origin::Disk => ("does not exist", "put the file back"),
            Origin::Archive => ("is not in the archive", "add the file to the archive"),
            Origin::Index => ("is not in the commit", "add the file with `git add`"),
        };
        let help = match &guess {
            Some((Suggestion::Moved, to)) => format!(
                "a file of that name is at {}; if it has moved, link to it there",
                Quoted(to)
            ),
            Some((Suggestion::Similar, to)) => {
                format!("did you mean {}? If not, {remedy}", Quoted(to))
            }
            None => {
                format!("{remedy}, or correct the location, which starts from the model's folder")
            }
        };
        let message = format!("the linked file {} {place}", Quoted(location));
        Self {
            suggestion: guess.map(|(_, to)| to),
            ..Self::new(ProblemKind::MissingFile, message, help)
        }
    }

    /// For a file that is missing from an archive in which some names could not be read for sure.
    pub(crate) fn among_legacy_names(mut self) -> Self {
        self.help = format!(
            "the archive has names in a legacy code page, which may be the cause: name it with `--encoding`, or zip the files again with UTF-8 names. Otherwise, {}",
            self.help
        );
        self
    }

    pub(crate) fn wrong_case(location: &str, actual: &str, fix: Option<&str>) -> Self {
        let message = format!(
            "{} differs in upper and lower case from the file {}",
            Quoted(location),
            Quoted(actual)
        );
        Self::new(ProblemKind::WrongCase, message, "such a link fails on Linux and on most servers")
            .fixed_by(fix, "spell it exactly as the file that is meant")
    }

    pub(crate) fn backslash(location: &str, fix: &str) -> Self {
        let message = format!("{} separates folders with backslashes", Quoted(location));
        Self::new(
            ProblemKind::Backslash,
            message,
            "forward slashes work on every system, Windows included",
        )
        .fixed_by(Some(fix), "")
    }

    pub(crate) fn absolute(location: &str, fix: Option<&str>, suggestion: Option<String>) -> Self {
        let message = format!("{} is a path on one particular computer", Quoted(location));
        let otherwise = match &suggestion {
            Some(to) => format!("if {} is the same file, link to that", Quoted(to)),
            None => {
                "keep the file with the model, and link to it from the model's folder".to_owned()
            }
        };
        let problem = Self::new(
            ProblemKind::AbsolutePath,
            message,
            "it will not open for others who get the model",
        );
        Self { suggestion, ..problem.fixed_by(fix, &otherwise) }
    }

    pub(crate) fn remote(location: &str) -> Self {
        let message = format!("{} is a path on a file server", Quoted(location));
        let help = "it opens only inside that network, and was not checked; keep the file with the model, or link to a web address";
        Self::new(ProblemKind::AbsolutePath, message, help)
    }

    pub(crate) fn malformed(location: &str, reason: &str, suggestion: Option<String>) -> Self {
        let message = format!("{} is not a valid web address: {reason}", Quoted(location));
        let help = match &suggestion {
            Some(to) => format!("did you mean {}?", Quoted(to)),
            None => "open the page in a browser, and copy its address from there".to_owned(),
        };
        Self { suggestion, ..Self::new(ProblemKind::MalformedUrl, message, help) }
    }
}

/// Foreign text in a message: quoted, of bounded length, and unable to steer a terminal.
pub(crate) struct Quoted<'a>(pub(crate) &'a str);

impl Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_char('"')?;
        let (mut chars, mut before) = (self.0.chars(), ['\0'; 2]);
        for c in chars.by_ref().take(limits::QUOTED_CHARS) {
            match c {
                // CI runners take `##[` for a command anywhere in a log.
                '[' if before == ['#'; 2] => write!(f, "{}", c.escape_unicode())?,
                _ if c.is_control() || is_of_layout(c) => write!(f, "{}", c.escape_default())?,
                _ => f.write_char(c)?,
            }
            before = [before[1], c];
        }
        f.write_str(if chars.next().is_some() { "…\"" } else { "\"" })
    }
}

/// Whether it reorders a line, or starts a new one.
fn is_of_layout(c: char) -> bool {
    matches!(c, '\u{61C}' | '\u{200E}' | '\u{200F}' | '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}
