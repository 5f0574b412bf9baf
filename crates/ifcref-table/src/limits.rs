//! The limits on a table that is read, which may come from a stranger. `docs/limits.md` explains them to users.

/// The size of a file, and of what a workbook unpacks to.
pub const FILE_BYTES: u64 = 1 << 30;

/// How many rows that are not empty may stand above the header.
pub(crate) const TITLE_ROWS: usize = 100;

/// How many columns are read.
pub(crate) const COLUMNS: usize = 1024;

/// How many sheets a workbook may have.
pub(crate) const SHEETS: usize = 256;

/// How much text the columns that are used may hold. A workbook can repeat a long text at little cost.
pub(crate) const TEXT_BYTES: usize = 1 << 30;
