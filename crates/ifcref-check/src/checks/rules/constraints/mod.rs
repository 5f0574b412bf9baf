//! The shapes that many rules have. Each words its own fault.

mod amounts;
mod dimensions;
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

use super::{dimension::Dimension, subject::Subject};
use crate::{
    checks::rulebook::{Outcome, applies_if, broken_if, first_wrong, sentence},
    words::{self, FOUND, OTHER, REQUIRED, count, joined, number, shown},
};
