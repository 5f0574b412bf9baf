//! The flags that choose codes.

use clap::Args;
use ifcref::Selector;
use ifcref_project::CodeFlags;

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
    pub(super) fn flags(&self) -> CodeFlags {
        CodeFlags {
            select: self.select.clone(),
            ignore: self.ignore.clone(),
            deny: self.deny.clone(),
            strict: (self.strict || self.no_strict).then_some(self.strict),
        }
    }
}
