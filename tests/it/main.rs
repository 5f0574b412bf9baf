//! Runs the built `ifcref` as a user would.

mod baseline;
mod config;
mod editing;
mod extract;
mod hooks;
mod links;
mod mutations;
mod reports;
mod repository;
mod robustness;
mod structure;
mod support;
mod validate;
mod walk;
