//! The limits on an IDS file, which may come from a stranger. `docs/limits.md` explains them to users.

/// The size of the file, in bytes.
pub const FILE_BYTES: u64 = 32 << 20;

/// How deeply its elements may nest. IDS needs about ten levels.
pub(crate) const NESTING_DEPTH: usize = 64;

/// The number of its distinct patterns.
pub(crate) const PATTERNS: usize = 5000;

/// The memory of a compiled pattern.
pub(crate) const PATTERN_BYTES: usize = 256 << 10;

/// How many patterns may take more than that, and how much.
pub(crate) const LARGE_PATTERNS: usize = 32;
pub(crate) const LARGE_PATTERN_BYTES: usize = 32 << 20;

/// How often a pattern with look-ahead may backtrack on one value.
pub(crate) const BACKTRACKS: usize = 100_000;

/// How many wholes, containers and groups are looked at for one instance.
pub(crate) const ANCESTORS: usize = 1000;

/// The number of notices that are kept for the file.
pub(crate) const NOTICES: usize = 100;
