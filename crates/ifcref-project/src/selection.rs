//! Which codes are reported and which are errors, by the flags and each model's configuration.

use ifcref_check::{Code, Selection, Selector, SelectorExt, codes};

use crate::Input;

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
        // The configuration's `bsi` is a part of the default, from which `--select` narrows down.
        let keeps_default = self.select.is_empty() || self.select.iter().any(|it| it.is_default());
        selection.bsi = self.bsi.unwrap_or(config.bsi && keeps_default);
        selection
    }

    /// Asking for a code on the command line beats ignoring it in the configuration.
    fn asks_for(&self, ignored: Selector) -> bool {
        self.select.iter().chain(&self.deny).any(|&asked| ignored.includes(asked))
    }
}

fn flag_or(flag: &[Selector], configured: &[Selector]) -> Vec<Selector> {
    if flag.is_empty() { configured } else { flag }.to_vec()
}
