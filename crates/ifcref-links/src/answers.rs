//! What web servers said of links, and the words for it.

use std::collections::HashMap;

use crate::{LinkStatus, Problem, ProblemKind, Resolution, problem::Quoted};

/// For each URL that was tried, its problem if it has one.
#[derive(Debug, Default)]
pub struct Answers(HashMap<String, Option<Problem>>);

impl FromIterator<(String, Answer)> for Answers {
    fn from_iter<I: IntoIterator<Item = (String, Answer)>>(answers: I) -> Self {
        Self(answers.into_iter().map(|(url, answer)| (url.clone(), answer.problem(&url))).collect())
    }
}

impl Answers {
    /// Adds the answer for a resolution's URL to its status and problems. Other resolutions stay as they are.
    pub fn apply(&self, resolution: &mut Resolution<'_>) {
        match resolution.url().and_then(|url| self.0.get(url)) {
            Some(Some(problem)) if !resolution.problems.contains(problem) => {
                resolution.add(problem.clone())
            }
            Some(None) if resolution.problems.is_empty() => resolution.status = LinkStatus::Ok,
            _ => {}
        }
    }
}

/// What came of asking for one URL.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Answer {
    /// The page exists.
    Alive,
    /// The server says with this status that it does not.
    Dead(u16),
    /// It is not known.
    Unverified(Doubt),
}

/// Why it is not known whether a page exists.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Doubt {
    /// This HTTP status leaves it open.
    Status(u16),
    /// The server did not answer in time.
    Timeout,
    /// The server's name was not found.
    UnknownHost,
    /// The address is private, and was not contacted.
    Private,
    /// The redirects do not end.
    TooManyRedirects,
    /// A redirect leads to no web address.
    BadRedirect,
    /// No request can be made from the URL.
    Unusable,
    /// The proxy setting cannot be used.
    BadProxy,
    /// The connection failed or broke.
    Connection(String),
    /// TLS, the proxy or the server's HTTP is at fault, which a retry does not change.
    Protocol(String),
}

impl Doubt {
    /// Whether the server asks for fewer requests.
    pub fn is_throttling(&self) -> bool {
        matches!(self, Self::Status(429 | 503))
    }

    /// Whether a later request may fare better.
    pub fn may_pass(&self) -> bool {
        matches!(
            self,
            Self::Status(408 | 429 | 500 | 502..=504) | Self::Timeout | Self::Connection(_)
        )
    }

    fn reason_and_help(&self) -> (String, &'static str) {
        const BROWSER: &str = "the link may well work; open it in a browser to be sure";
        const LATER: &str = "the link may well work; try again later, or open it in a browser";
        match self {
            Self::Status(status @ (401 | 403)) => (
                format!("the server wants a login or turns programs away (HTTP {status})"),
                BROWSER,
            ),
            Self::Status(429) => ("the server asks for fewer requests (HTTP 429)".into(), LATER),
            Self::Status(status @ 500..) => {
                (format!("the server has a fault (HTTP {status})"), LATER)
            }
            Self::Status(status) => {
                (format!("the server gives an unusual answer (HTTP {status})"), BROWSER)
            }
            Self::Timeout => ("the server did not answer in time".into(), LATER),
            Self::UnknownHost => (
                "the server's name was not found".into(),
                "check its spelling and your connection; the site may have closed. If only your proxy can look up names, give --allow-private",
            ),
            Self::Private => (
                "it leads to this computer or a private network, which was not contacted".into(),
                "if you trust the model, give --allow-private",
            ),
            Self::TooManyRedirects => ("it redirects too many times".into(), BROWSER),
            Self::BadRedirect => {
                ("it redirects to something that is no web address".into(), BROWSER)
            }
            Self::Unusable => ("no request can be made from it".into(), BROWSER),
            Self::BadProxy => (
                "the proxy setting cannot be used".into(),
                "set https_proxy, http_proxy and all_proxy to an http:// or https:// address, or unset them",
            ),
            Self::Connection(cause) => {
                (format!("the connection failed with {}", Quoted(cause)), LATER)
            }
            Self::Protocol(cause) => {
                (format!("the request failed with {}", Quoted(cause)), BROWSER)
            }
        }
    }
}

impl Answer {
    fn problem(&self, url: &str) -> Option<Problem> {
        let url = || Quoted(&without_credentials(url)).to_string();
        match self {
            Self::Alive => None,
            Self::Dead(status) => Some(Problem::new(
                ProblemKind::Dead,
                format!("the server says that {} does not exist (HTTP {status})", url()),
                "find the page's new address, or keep a copy of the document with the model and link to that",
            )),
            Self::Unverified(doubt) => {
                let (reason, help) = doubt.reason_and_help();
                Some(Problem::new(
                    ProblemKind::Unverified,
                    format!("{} could not be checked: {reason}", url()),
                    help,
                ))
            }
        }
    }
}

fn without_credentials(url: &str) -> String {
    let Some((scheme, rest)) = url.split_once("://") else { return url.to_owned() };
    let authority = rest.split(['/', '?']).next().unwrap_or(rest);
    format!("{scheme}://{}", &rest[authority.rfind('@').map_or(0, |at| at + 1)..])
}
