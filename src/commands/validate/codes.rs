//! The flags that choose codes.

use std::path::PathBuf;

use clap::Args;
use ifcref_check::Selector;
use ifcref_project::{CodeFlags, clock};

use crate::args::DictionaryFlag;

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

    /// Add the rules of buildingSMART's Validation Service, and give its verdict
    #[arg(long)]
    bsi: bool,

    /// Leave those rules out, whatever the configuration's `bsi` says
    #[arg(long, overrides_with = "bsi")]
    no_bsi: bool,

    /// Check the requirements of this IDS file, or of those in this folder; may be repeated
    #[arg(long, value_name = "PATH")]
    ids: Vec<PathBuf>,

    #[command(flatten)]
    dictionaries: DictionaryFlag,

    /// Take the models as one project: compare them, and let a required specification apply in any of them
    #[arg(long)]
    delivery: bool,

    /// Judge each model alone, whatever the configuration's `delivery` says
    #[arg(long, overrides_with = "delivery")]
    no_delivery: bool,

    /// Make every warning an error
    #[arg(long)]
    strict: bool,

    /// Let warnings be warnings, whatever the configuration's `strict` says
    #[arg(long, overrides_with = "strict")]
    no_strict: bool,
}

impl Codes {
    pub(super) fn flags(&self, online: bool) -> CodeFlags {
        CodeFlags {
            select: self.select.clone(),
            ignore: self.ignore.clone(),
            deny: self.deny.clone(),
            bsi: (self.bsi || self.no_bsi).then_some(self.bsi),
            delivery: (self.delivery || self.no_delivery).then_some(self.delivery),
            ids: self.ids.clone(),
            dictionaries: self.dictionaries.paths.clone(),
            online,
            now: Some(clock::now()),
            strict: (self.strict || self.no_strict).then_some(self.strict),
        }
    }
}
