//! Reads the files in this crate's `tables` folder, each when it is first needed. Its README gives their columns.

pub(super) mod deprecations;
pub(super) mod epsg;
pub(super) mod lists;
pub(crate) mod sets;

/// The cells of each line.
fn rows(table: &'static str) -> impl Iterator<Item = Vec<&'static str>> {
    table.lines().map(|line| line.split('\t').collect())
}

macro_rules! table {
    ($name:literal) => {
        include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/tables/", $name, ".tsv"))
    };
}
use table;
