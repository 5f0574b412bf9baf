//! A repository of models: configuration, finding the models, git, baselines, patches and packing.
//!
//! This crate serves the `ifcref` command, and is not a stable interface.

mod baseline;
mod check;
mod commit;
mod config;
pub mod diff;
pub mod file_names;
mod git;
pub mod hook;
mod input;
mod limits;
#[cfg(feature = "online")]
mod online;
mod pack;
mod refusal;
mod requirements;
mod selection;
mod targets;
pub mod threads;
mod walk;

pub use baseline::{Baselines, Update};
pub use check::{Checker, Fixes, Outcome};
pub use commit::Commit;
pub use config::{ConfigError, ENCODING_ADVICE};
pub use input::{Input, ReadSettings};
pub use pack::{Packed, pack};
pub use refusal::refusal_reason;
pub use requirements::load_ids;
pub use selection::CodeFlags;
pub use targets::Targets;
pub use walk::Search;

/// Takes a line that the user should see beside the result. This crate prints nothing itself.
pub type Notify<'n> = &'n dyn Fn(&str);
