//! Asks web servers whether linked pages exist.
//!
//! ```no_run
//! use ifcref_links::{Files, Holder, Role, online};
//!
//! let files = Files::disk(".")?;
//! let links = files.links_from(".");
//! let mut verdicts = [links.judge("https://example.org/manual.pdf", Holder::new(Role::Document))];
//!
//! let urls = verdicts.iter().filter_map(|verdict| verdict.url());
//! let answers = online::check(urls, &online::Options::default(), |done, total| eprintln!("{done}/{total}"));
//! verdicts.iter_mut().for_each(|verdict| answers.apply(verdict));
//! # Ok::<(), std::io::Error>(())
//! ```

mod client;
mod guard;
mod hosts;
mod outcome;
mod proxy;
#[cfg(test)]
mod tests;

use std::collections::{BTreeMap, HashMap, HashSet};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, mpsc};
use std::thread;
use std::time::Duration;

use url::Url;

use self::client::Client;
use self::guard::Guard;
use self::outcome::{Doubt, Outcome};
use self::proxy::Proxies;
use crate::limits::online as limits;
use crate::{Status, Verdict};

/// How to check.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Options {
    /// Whether loopback, private and link-local addresses may be contacted. By default they may not.
    pub allow_private: bool,
    /// The time for one request, from DNS to the end of the headers.
    pub timeout: Duration,
    /// The pause before the first retry, where the server names none. It doubles for each further one.
    backoff: Duration,
    /// By default, those of the environment.
    proxies: Proxies,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            allow_private: false,
            timeout: limits::TIMEOUT,
            backoff: limits::BACKOFF,
            proxies: Proxies::from_env(),
        }
    }
}

/// What the servers said.
#[derive(Debug, Default)]
pub struct Answers(HashMap<String, Outcome>);

impl Answers {
    /// Adds the answer for a verdict's URL to its status and problems. Other verdicts stay as they are.
    pub fn apply(&self, verdict: &mut Verdict<'_>) {
        let Some((url, outcome)) = verdict.url().and_then(|url| self.0.get_key_value(url)) else {
            return;
        };
        match outcome.problem(url) {
            Some(problem) if !verdict.problems.contains(&problem) => verdict.add(problem),
            None if verdict.problems.is_empty() => verdict.status = Status::Ok,
            _ => {}
        }
    }
}

/// Checks each distinct URL once, several at a time. The URLs come from [`Verdict::url`].
///
/// `progress` is called on this thread with the number done and the total: at the start, and after each URL.
pub fn check<'a>(
    urls: impl IntoIterator<Item = &'a str>,
    options: &Options,
    progress: impl FnMut(usize, usize),
) -> Answers {
    let guard =
        (!options.allow_private).then(|| Guard(Arc::new(|address| guard::is_public(address.ip()))));
    check_with(urls, &Client::new(options, guard), progress)
}

fn check_with<'a>(
    urls: impl IntoIterator<Item = &'a str>,
    client: &Client,
    mut progress: impl FnMut(usize, usize),
) -> Answers {
    let mut answers = Answers::default();
    let mut spellings: BTreeMap<Url, Vec<&str>> = BTreeMap::new();
    for text in urls.into_iter().collect::<HashSet<_>>() {
        match client::request_url(Url::parse(text)) {
            Some(url) => spellings.entry(url).or_default().push(text),
            None => _ = answers.0.insert(text.to_owned(), Outcome::Unverified(Doubt::Unusable)),
        }
    }
    let queue = by_turns(spellings.keys());
    let next = AtomicUsize::new(0);
    progress(0, queue.len());
    thread::scope(|scope| {
        let (sender, receiver) = mpsc::channel();
        for sender in std::iter::repeat_n(sender, limits::WORKERS.min(queue.len())) {
            let (queue, next) = (&queue, &next);
            scope.spawn(move || {
                while let Some(&url) = queue.get(next.fetch_add(1, Ordering::Relaxed))
                    && sender.send((url, client.check(url))).is_ok()
                {}
            });
        }
        for (done, (url, outcome)) in receiver.into_iter().enumerate() {
            answers.0.extend(spellings[url].iter().map(|&text| (text.to_owned(), outcome.clone())));
            progress(done + 1, queue.len());
        }
    });
    answers
}

/// Orders URLs so that hosts take turns, and workers do not all queue for one.
fn by_turns<'a>(urls: impl Iterator<Item = &'a Url>) -> Vec<&'a Url> {
    let mut counts: HashMap<&str, usize> = HashMap::new();
    let mut turns: Vec<_> = urls
        .map(|url| (*counts.entry(url.authority()).and_modify(|n| *n += 1).or_default(), url))
        .collect();
    turns.sort_unstable();
    turns.into_iter().map(|(_, url)| url).collect()
}
