//! Which codes are reported and which are errors, by the flags and each model's configuration.

use std::{path::PathBuf, time::SystemTime};

use ifcref_check::{Code, Configured, Selection, Selector, codes};

use crate::{DictionaryPath, Input};

/// What stops a commit besides errors, unless `deny` is configured.
const DENIED_IN_HOOKS: [Code; 2] = [codes::LINK_MISSING_FILE, codes::LINK_WRONG_CASE];

/// What the command line says of codes.
#[derive(Default)]
pub struct CodeFlags {
    /// Report only these.
    pub select: Vec<Selector>,
    /// Do not report these.
    pub ignore: Vec<Selector>,
    /// Make these errors.
    pub deny: Vec<Selector>,
    /// Whether every warning is an error; `None` leaves that to the configuration.
    pub strict: Option<bool>,
    /// Whether buildingSMART's rules are added; `None` leaves that to the configuration.
    pub bsi: Option<bool>,
    /// Whether the models are one delivery; `None` leaves that to the configuration.
    pub delivery: Option<bool>,
    /// IDS files and folders, instead of those of the configuration.
    pub ids: Vec<PathBuf>,
    /// Dictionaries, instead of those of the configuration.
    pub dictionaries: Vec<DictionaryPath>,
    /// Whether web servers are asked about links.
    pub online: bool,
    /// The present, by which a document may have expired.
    pub now: Option<SystemTime>,
}

impl CodeFlags {
    /// A flag replaces the configuration's key of the same name, and no other key takes away what it asks for.
    pub(crate) fn selection(&self, input: &Input, is_hook: bool) -> Selection {
        let (config, mut selection) = (&input.config, Selection::default());
        let mut configured = Configured { asked: self.asked(), ..Configured::default() };
        let is_allowed = |it: &&Selector| self.bsi != Some(false) || !it.is_bsi();

        selection.select.clone_from(&self.select);
        if self.select.is_empty() {
            selection.select.extend(config.select.iter().filter(is_allowed));
            if !selection.select.is_empty() {
                selection.select.extend(&configured.asked);
            }
        }
        // Like an IDS file, a dictionary that a flag names is added to whatever is selected.
        let lacks_dictionary = !self.select.is_empty() && !self.selects_dictionary();
        selection.select.extend(
            (lacks_dictionary && !self.dictionaries.is_empty()).then_some(Selector::DICTIONARY),
        );

        selection.ignore.clone_from(&self.ignore);
        if self.ignore.is_empty() {
            configured.ignore.extend(&config.ignore);
        }
        configured.ignore.extend(config.ignores_in(&input.path.absolute));

        selection.deny.clone_from(&self.deny);
        if self.deny.is_empty() {
            configured.deny.extend(config.deny.iter().flatten());
            if self.keeps_default() {
                selection.deny.extend(configured.deny.iter().filter(is_allowed));
            }
        }
        if is_hook && config.deny.is_none() {
            selection.deny.extend(DENIED_IN_HOOKS.map(Selector::of));
        }
        selection.strict = self.strict.unwrap_or(config.strict);
        selection.bsi = self.bsi.unwrap_or(config.bsi && self.keeps_default());
        selection.ids = input.ids.clone();
        selection.now = self.now;
        selection.configured = configured;
        selection
    }

    /// The codes that the flags ask for. In `--select`, `default` stands for what would be reported without it.
    fn asked(&self) -> Vec<Selector> {
        let named = self.select.iter().chain(&self.deny).filter(|it| !it.is_default()).copied();
        let online = [codes::LINK_DEAD, codes::LINK_UNVERIFIED].map(Selector::of);
        named
            .chain((!self.ids.is_empty()).then_some(Selector::IDS))
            .chain((!self.dictionaries.is_empty()).then_some(Selector::DICTIONARY))
            .chain((self.bsi == Some(true)).then_some(Selector::BSI))
            .chain((self.delivery == Some(true)).then_some(Selector::DELIVERY))
            .chain(online.into_iter().filter(|_| self.online))
            .collect()
    }

    /// The IDS files and folders to hold a model to. Those of a configuration are absolute, but not resolved.
    pub(crate) fn ids_paths(&self, input: &Input) -> Vec<PathBuf> {
        if !self.ids.is_empty() {
            return self.ids.clone();
        }
        let is_wanted =
            self.keeps_default() || self.selects_ids() || self.deny.iter().any(|it| it.is_ids());
        input.config.ids_for(&input.path.absolute).filter(|_| is_wanted).collect()
    }

    /// Whether `--select` names a code that needs a dictionary.
    pub fn selects_dictionary(&self) -> bool {
        self.select.iter().any(|it| it.is_dictionary())
    }

    pub(crate) fn selects_ids(&self) -> bool {
        self.select.iter().any(|it| it.is_ids())
    }

    /// What the configuration adds with `bsi` and `ids` is a part of the default, from which `--select` narrows down.
    fn keeps_default(&self) -> bool {
        self.select.is_empty() || self.select.iter().any(|it| it.is_default())
    }
}
