//! The shapes that many rules have. Each words its own breach.

mod amounts;
mod dimensions;
mod long_lists;
mod presence;
mod referrers;
mod targets;

use std::{
    hash::{BuildHasher, Hash},
    ops::RangeInclusive,
};

use foldhash::{HashMap, fast::FixedState};
use ifcref_model::Value;
use ifcref_schema::{AttributeName, Name, a, e};

use super::{
    dimension::Dimension,
    subject::{Breach, See, Subject, breach, breach_of_whole, broken_if},
};
use crate::words::{self, count, joined, number, shown};

type Outcome = Option<Breach>;

/// The first member of a list for which `is_wrong` is TRUE. A `$` has its own finding.
#[inline]
pub(in crate::checks::rules) fn first_wrong<'m>(
    list: Value<'m>,
    is_wrong: impl Fn(Value<'m>) -> Option<bool>,
) -> Option<Value<'m>> {
    list.members().find(|&member| is_wrong(member) == Some(true) && !member.is_unset())
}
