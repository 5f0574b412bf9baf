//! Asks web servers about the links of all models at once.

use std::{collections::BTreeSet, time::Duration};

use ifcref_check::web_addresses;
use ifcref_links::online;

use crate::{Input, ReadSettings, Targets};

impl Targets {
    /// Asks about each distinct URL, so that later verdicts have the answers. `progress` gets the number done and the total.
    ///
    /// Without a `timeout` in seconds, the longest that any model's configuration has applies.
    pub fn ask_servers(
        &mut self,
        inputs: &[Input],
        settings: ReadSettings,
        allow_private: bool,
        timeout: Option<u64>,
        progress: impl FnMut(usize, usize),
    ) {
        let mut urls = BTreeSet::new();
        for input in inputs.iter().filter(|input| !input.is_links_only) {
            // An input that cannot be read is reported when its turn comes.
            if let Ok(source) = input.open(settings)
                && let Ok(judge) = self.judge(input, &source)
            {
                urls.extend(web_addresses(&settings.references(&source), &*judge));
            }
        }
        let mut options = online::Options::default();
        options.allow_private = allow_private;
        let timeout =
            timeout.or_else(|| inputs.iter().filter_map(|input| input.config.timeout).max());
        options.timeout = timeout.map_or(options.timeout, Duration::from_secs);
        self.answers =
            Some(online::check(urls.iter().map(String::as_str), &options, progress).into());
    }
}
