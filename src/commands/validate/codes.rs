//! Which codes are reported and which are errors, by the flags and each model's configuration.

use clap::Args;
use ifcref::{Selection, Selector};

use crate::input::Input;

/// What stops a commit besides errors, unless `deny` is configured.
const DENIED_IN_HOOKS: [&str; 2] = ["link/missing-file", "link/wrong-case"];

#[derive(Args)]
pub(super) struct Codes {
    /// Report only these
    #[arg(long, value_name = "CODES", value_delimiter = ',')]
    select: Vec<Selector>,

    /// Do not report these
    #[arg(long, value_name = "CODES", value_delimiter = ',')]
    ignore: Vec<Selector>,

    /// Make these errors
    #[arg(long, value_name = "CODES", value_delimiter = ',')]
    deny: Vec<Selector>,

    /// Make every warning an error
    #[arg(long)]
    strict: bool,

    /// Let warnings be warnings, whatever the configuration's `strict` says
    #[arg(long, overrides_with = "strict")]
    no_strict: bool,
}

impl Codes {
    /// A flag replaces the configuration's key of the same name.
    pub(super) fn selection(&self, input: &Input, is_hook: bool) -> Selection {
        let (config, mut selection) = (&input.config, Selection::default());
        selection.select = flag_or(&self.select, &config.select);

        let mut ignored = config.ignore.clone();
        ignored.retain(|&ignored| !self.asks_for(ignored));
        selection.ignore = flag_or(&self.ignore, &ignored);
        selection.ignore.extend(config.ignores_in(&input.absolute));

        selection.deny = flag_or(&self.deny, config.deny.as_deref().unwrap_or_default());
        if is_hook && config.deny.is_none() {
            selection.deny.extend(DENIED_IN_HOOKS.iter().flat_map(|code| code.parse::<Selector>()));
        }
        selection.strict = self.strict || config.strict && !self.no_strict;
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
