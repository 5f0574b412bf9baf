//! Runs the built `ifcref` as a user would.

mod baseline;
mod bcf;
mod bsi;
mod checkouts;
mod compressed;
mod config;
mod editing;
mod extract;
mod hooks;
mod ids;
mod indirect;
mod library;
mod links;
mod lossless;
mod mutations;
mod one_finding;
mod packing;
mod reports;
mod repository;
mod robustness;
mod snapshots;
mod structure;
mod support;
mod validate;
mod walk;
