//! The limits on an IDS file, which may come from a stranger. `docs/limits.md` explains them to users.

use std::fmt;

/// The size of the file, in bytes.
pub const FILE_BYTES: u64 = 32 << 20;

/// How deeply its elements, and the groups and classes of a pattern, may nest. IDS needs about ten levels.
pub(crate) const NESTING_DEPTH: usize = 64;

/// The number of its distinct restrictions that have patterns.
pub(crate) const PATTERNS: usize = 10_000;

/// The size of one restriction's patterns: their characters, with each repeat written out.
pub(crate) const PATTERN_SIZE: usize = 200_000;

/// The size of all of the file's patterns.
pub(crate) const TOTAL_PATTERN_SIZE: usize = 1_000_000;

/// How often a pattern with look-ahead may backtrack on one value.
pub(crate) const BACKTRACKS: usize = 100_000;

/// How many wholes, containers and groups are looked at for one instance.
pub(crate) const ANCESTORS: usize = 1000;

/// One relationship may exceed this in its objects or in its property sets, but not in both.
pub(crate) const RELATED: usize = 256;

/// The number of notices that are kept for the file.
pub(crate) const NOTICES: usize = 100;

/// A limit that kept a facet from being decided for an instance. It displays as a clause.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[allow(missing_docs)]
pub enum Limit {
    Backtracks,
    Ancestors,
    Related,
}

impl Limit {
    /// What would let the instance be checked.
    pub fn help(self) -> &'static str {
        match self {
            Self::Backtracks => "ask the author of the IDS for a pattern without nested repeats",
            Self::Ancestors => "see whether its wholes and groups are nested by mistake",
            Self::Related => "give each property set a relationship of its own",
        }
    }
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Backtracks => write!(f, "a pattern backtracks over {BACKTRACKS} times on it"),
            Self::Ancestors => write!(f, "it has over {ANCESTORS} wholes, hosts and groups"),
            Self::Related => {
                write!(f, "one relationship gives over {RELATED} sets to over {RELATED} objects")
            }
        }
    }
}

/// How many instances are looked at to say why specifications apply to nothing, besides four times the model's.
pub(crate) const NO_MATCH_STEPS: usize = 100_000;
