//! The families of checks, one in each folder.

pub(crate) mod bsi;
pub(crate) mod header;
pub(crate) mod ids;
pub(crate) mod links;
pub(crate) mod lints;
pub(crate) mod rules;
pub(crate) mod structure;
pub(crate) mod syntax;

use crate::family::Family;

/// Every family. `ifcref explain` lists their codes in this order.
pub(crate) static FAMILIES: &[&dyn Family] = &[
    &syntax::Syntax,
    &header::Header,
    &structure::Structure,
    &rules::Rules,
    &lints::Lints,
    &links::Links,
    &bsi::Bsi,
    &ids::Ids,
];
