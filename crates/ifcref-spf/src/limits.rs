//! The limits on what is read. `docs/limits.md` explains them to users.

/// How deeply lists and typed values may nest. IFC needs three levels.
pub const NESTING_DEPTH: usize = 64;

/// The length that ISO 10303-21 allows a string in FILE_DESCRIPTION and FILE_NAME.
pub const HEADER_CHARACTERS: usize = 256;

/// How many symlinks are followed for one path: as many as Linux follows.
pub const SYMLINKS: usize = 40;

/// The size of one record, in bytes.
pub const RECORD_BYTES: usize = 1_000_000_000;

/// The size of a model that is unpacked, decoded or read from a pipe, and so is held in memory.
pub(crate) const UNMAPPED_BYTES: u64 = 8 << 30;

/// How many times larger than its archive a model may be. Real models reach about 20.
pub(crate) const ARCHIVE_EXPANSION: u64 = 200;

/// A model below this size may expand by any factor.
pub(crate) const ARCHIVE_EXPANSION_GRACE: u64 = 64 << 20;

/// How large a model may be that is unpacked from a file of this size.
pub(crate) fn unpacked_bytes(stored: usize) -> u64 {
    expansion(stored).min(UNMAPPED_BYTES)
}

/// How large the models may be together that are unpacked from a file of this size.
pub(crate) fn expansion(stored: usize) -> u64 {
    (stored as u64 * ARCHIVE_EXPANSION).max(ARCHIVE_EXPANSION_GRACE)
}

/// The number of members in an archive.
pub(crate) const ARCHIVE_MEMBERS: usize = 100_000;
