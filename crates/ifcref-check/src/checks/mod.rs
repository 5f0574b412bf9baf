//! The families of checks, one in each folder, and the [`rulebook`] that two of them are written with.

pub(crate) mod bsi;
pub(crate) mod delivery;
pub(crate) mod dictionary;
pub(crate) mod header;
pub(crate) mod ids;
pub(crate) mod links;
pub(crate) mod lints;
mod rulebook;
pub(crate) mod rules;
pub(crate) mod structure;
pub(crate) mod syntax;

use crate::family::Family;

/// Every family. `ifcref explain` lists their codes in this order.
pub(crate) static FAMILIES: &[&dyn Family] = &[
    &syntax::Syntax,
    &header::Header,
    &structure::Structure,
    &rules::BOOK,
    &lints::Lints,
    &links::Links,
    &dictionary::Dictionaries,
    &bsi::BOOK,
    &ids::Ids,
    &delivery::Delivery,
];
