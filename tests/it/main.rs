//! Runs the built `ifcref` as a user would.

mod editing;
mod extract;
mod links;
mod mutations;
mod robustness;
mod structure;
mod support;
mod validate;
