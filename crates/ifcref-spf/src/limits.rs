//! Every limit on what ifcref reads and reports. `docs/limits.md` explains them to users.

/// How deeply lists and typed values may nest. IFC needs three levels.
pub const NESTING_DEPTH: usize = 64;

/// The length that ISO 10303-21 allows a string in FILE_DESCRIPTION and FILE_NAME.
pub const HEADER_CHARACTERS: usize = 256;

/// The size of one record, in bytes.
pub const RECORD_BYTES: usize = 1_000_000_000;

/// The size of a model that is unpacked, decoded or read from a pipe, and so is held in memory.
pub const UNMAPPED_BYTES: u64 = 8 << 30;

/// How many times larger than its archive a model may be. Real models reach about 20.
pub const ARCHIVE_EXPANSION: u64 = 200;

/// A model below this size may expand by any factor.
pub const ARCHIVE_EXPANSION_GRACE: u64 = 64 << 20;

/// How large a model may be that is unpacked from a file of this size.
pub(crate) fn unpacked_bytes(stored: usize) -> u64 {
    (stored as u64 * ARCHIVE_EXPANSION).clamp(ARCHIVE_EXPANSION_GRACE, UNMAPPED_BYTES)
}

/// The number of members in an archive.
pub const ARCHIVE_MEMBERS: usize = 100_000;

/// The number of findings kept for one file.
pub const FINDINGS: usize = 2_000_000;

/// How much text is read at once when several files are checked. A larger file is checked alone.
pub const BYTES_IN_FLIGHT: u64 = 512 << 20;

/// The number of threads that may be asked for.
pub const THREADS: usize = 1024;

/// How many nested composite curves, oriented edges or sub-contexts a rule follows.
/// One relationship may also exceed it in its objects or in its property sets, but not in both.
pub const RULE_STEPS: usize = 256;

/// How many instances a rule compares to tell whether two surfaces are equal.
pub const COMPARED_INSTANCES: usize = 100_000;

/// How many levels of a classification path are shown.
pub const CLASSIFICATION_PATH: usize = 32;

/// How many references are followed upward to name the element that a fault belongs to.
pub const OWNER_DISTANCE: usize = 64;
