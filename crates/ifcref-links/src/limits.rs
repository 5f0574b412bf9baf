//! Every bound on the work that a model or a folder can cause.

/// Longer text is not looked up as a path: no file system holds one.
pub(crate) const PATH_BYTES: usize = 32 * 1024;
/// Names in a path that is looked up or listed.
pub(crate) const PATH_DEPTH: usize = 128;
/// Symlinks followed in a row.
pub(crate) const SYMLINKS: usize = 40;
/// Paths followed at once where names differ only in letter case.
pub(crate) const CASE_VARIANTS: usize = 16;
/// Directory entries read in the one search for moved files.
pub(crate) const SEARCHED_ENTRIES: usize = 100_000;
/// Files of one name among which a suggestion is chosen.
pub(crate) const NAMESAKES: usize = 32;
/// Names compared with a missing one, on each side of its place in alphabetical order.
pub(crate) const NEIGHBOURS: usize = 16;
/// Typing slips by which a suggested name may differ.
pub(crate) const NAME_EDITS: usize = 2;
/// Longer names are not compared for typing slips.
pub(crate) const NAME_BYTES: usize = 255;
/// Characters of a location that a message quotes.
pub(crate) const QUOTED_CHARS: usize = 200;
