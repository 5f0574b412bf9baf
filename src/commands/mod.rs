//! One file for each command.

pub(crate) mod completions;
pub(crate) mod editing;
pub(crate) mod explain;
pub(crate) mod extract;
pub(crate) mod fmt;
pub(crate) mod hook;
pub(crate) mod pack;
pub(crate) mod relink;
pub(crate) mod show;
pub(crate) mod validate;
