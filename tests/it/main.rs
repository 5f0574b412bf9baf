//! Runs the built `ifcref` as a user would.

mod baseline;
mod bcf;
mod bsi;
mod causes;
mod checkouts;
mod compressed;
mod config;
mod delivery;
mod editing;
mod extract;
mod hooks;
mod ids;
mod in_memory;
mod indirect;
#[cfg(unix)]
mod interrupts;
mod library;
mod links;
mod lossless;
mod mutations;
mod one_finding;
mod output;
mod packing;
mod pushes;
mod reports;
mod repository;
mod requirements;
mod robustness;
mod snapshots;
mod structure;
mod support;
mod validate;
mod walk;
mod worklist;
mod zips;
