//! Which codes are reported and which are errors, by the flags and each model's configuration.

use std::path::PathBuf;

use ifcref_check::{Code, Selection, SelectionExt, Selector, SelectorExt, codes};

use crate::{Input, requirements::from_here};

/// What stops a commit besides errors, unless `deny` is configured.
const DENIED_IN_HOOKS: [Code; 2] = [codes::LINK_MISSING_FILE, codes::LINK_WRONG_CASE];

/// What the command line says of codes.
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
    /// IDS files and folders, instead of those of the configuration.
    pub ids: Vec<PathBuf>,
}

impl CodeFlags {
    /// A flag replaces the configuration's key of the same name.
    pub(crate) fn selection(&self, input: &Input, is_hook: bool) -> Selection {
        let (config, mut selection) = (&input.config, Selection::default());
        selection.select = flag_or(&self.select, &config.select);

        let mut ignored = config.ignore.clone();
        ignored.retain(|&ignored| !self.asks_for(ignored));
        selection.ignore = flag_or(&self.ignore, &ignored);
        selection.ignore.extend(config.ignores_in(&input.path.absolute));

        selection.deny = flag_or(&self.deny, config.deny.as_deref().unwrap_or_default());
        if is_hook && config.deny.is_none() {
            selection.deny.extend(DENIED_IN_HOOKS.map(Selector::of));
        }
        selection.strict = self.strict.unwrap_or(config.strict);
        selection.bsi = self.bsi.unwrap_or(config.bsi && self.keeps_default());
        selection.set_ids(input.ids.clone());
        selection
    }

    /// The IDS files and folders to hold a model to.
    pub(crate) fn ids_paths(&self, input: &Input) -> Vec<PathBuf> {
        if !self.ids.is_empty() {
            return self.ids.clone();
        }
        let configured = input
            .config
            .ids_for(&input.path.absolute)
            .filter(|_| self.keeps_default() || self.selects_ids());
        configured.map(|path| from_here(&path)).collect()
    }

    pub(crate) fn selects_ids(&self) -> bool {
        self.select.iter().any(|it| it.is_ids())
    }

    /// What the configuration adds with `bsi` and `ids` is a part of the default, from which `--select` narrows down.
    fn keeps_default(&self) -> bool {
        self.select.is_empty() || self.select.iter().any(|it| it.is_default())
    }

    /// Asking for a code on the command line beats ignoring it in the configuration.
    fn asks_for(&self, ignored: Selector) -> bool {
        self.select.iter().chain(&self.deny).any(|&asked| ignored.includes(asked))
    }
}

fn flag_or(flag: &[Selector], configured: &[Selector]) -> Vec<Selector> {
    if flag.is_empty() { configured } else { flag }.to_vec()
}
