//! Asks web servers whether linked pages exist.

mod client;
mod guard;
mod hosts;
mod limits;
mod proxy;
#[cfg(test)]
mod tests;

use std::{
    collections::{BTreeMap, HashMap, HashSet},
    sync::{
        Arc,
        atomic::{AtomicUsize, Ordering},
        mpsc,
    },
    thread,
    time::Duration,
};

use ifcref_links::{Answer, Answers, Doubt};
use url::Url;

use self::{client::Client, guard::Guard, proxy::Proxies};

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

/// Checks each distinct URL once, several at a time. The URLs come from [`Resolution::url`](ifcref_links::Resolution::url).
///
/// `progress` is called on this thread with the number done and the total: at the start, and after each URL.
pub fn check<'a>(
    urls: impl IntoIterator<Item = &'a str>,
    options: &Options,
    progress: impl FnMut(usize, usize),
) -> Answers {
    check_with(urls, &client_for(options), progress).into_iter().collect()
}

fn client_for(options: &Options) -> Client<'_> {
    let guard =
        (!options.allow_private).then(|| Guard(Arc::new(|address| guard::is_public(address.ip()))));
    Client::new(options, guard)
}

fn check_with<'a>(
    urls: impl IntoIterator<Item = &'a str>,
    client: &Client,
    mut progress: impl FnMut(usize, usize),
) -> HashMap<String, Answer> {
    let mut answers = HashMap::new();
    let mut written_as: BTreeMap<Url, Vec<&str>> = BTreeMap::new();
    for text in urls.into_iter().collect::<HashSet<_>>() {
        match client::request_url(Url::parse(text)) {
            Some(url) => written_as.entry(url).or_default().push(text),
            None => _ = answers.insert(text.to_owned(), Answer::Unverified(Doubt::Unusable)),
        }
    }
    let queue = by_turns(written_as.keys());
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
        for (done, (url, answer)) in receiver.into_iter().enumerate() {
            answers.extend(written_as[url].iter().map(|&text| (text.to_owned(), answer.clone())));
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
