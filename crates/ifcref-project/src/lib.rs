//! The outside world: files, the network, the clock and threads. No crate below this one touches them.
//!
//! With the feature `repository`, it also has what the command needs: configuration, finding the models, git,
//! baselines, patches and packing. This crate is a part of `ifcref`, and is not a stable interface.

pub mod clock;
pub mod disk;
#[cfg(feature = "online")]
pub mod online;
pub mod paths;

#[cfg(feature = "repository")]
mod baseline;
#[cfg(feature = "repository")]
mod bundle;
#[cfg(feature = "repository")]
mod check;
#[cfg(feature = "repository")]
mod commit;
#[cfg(feature = "repository")]
mod config;
#[cfg(feature = "repository")]
mod delivery;
#[cfg(feature = "repository")]
mod dictionaries;
#[cfg(feature = "repository")]
pub mod diff;
#[cfg(feature = "repository")]
pub mod drivers;
#[cfg(feature = "repository")]
pub mod file_names;
#[cfg(feature = "repository")]
mod git;
#[cfg(feature = "repository")]
pub mod hook;
#[cfg(feature = "repository")]
mod input;
#[cfg(feature = "repository")]
mod limits;
#[cfg(feature = "repository")]
mod own_files;
#[cfg(feature = "repository")]
mod pack;
#[cfg(feature = "repository")]
mod refusal;
#[cfg(feature = "repository")]
mod requirements;
#[cfg(feature = "repository")]
mod scheduler;
#[cfg(feature = "repository")]
mod selection;
#[cfg(feature = "repository")]
mod stage;
#[cfg(feature = "repository")]
mod standards;
#[cfg(feature = "repository")]
mod targets;
#[cfg(feature = "repository")]
pub mod threads;
#[cfg(feature = "repository")]
mod versions;
#[cfg(feature = "repository")]
mod walk;
#[cfg(feature = "repository")]
mod zips;

#[cfg(feature = "repository")]
pub use self::{
    baseline::{Baselines, Update},
    bundle::{Bundle, Contents, Job, Listed, Role},
    check::{Checker, Fixes, Outcome},
    commit::Commit,
    config::{ConfigError, ENCODING_ADVICE},
    delivery::{Outlined, SecondLook},
    dictionaries::{DictionaryPath, load_dictionaries, unused_dictionaries},
    input::{Input, ReadSettings},
    own_files::ensure_no_input,
    pack::{Packed, pack, pack_folder},
    refusal::{first_syntax_error, refusal_reason, syntax_findings},
    requirements::load_ids,
    selection::CodeFlags,
    stage::Stage,
    standards::{Shelf, read_at_most},
    targets::Targets,
    versions::{Comparer, Pair, Version, VersionSearch},
    walk::{Models, Search},
};

/// Takes a line that the user should see beside the result. This crate prints nothing itself.
pub type Notify<'n> = &'n (dyn Fn(&str) + Sync);
