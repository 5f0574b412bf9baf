//! Every bound on the work that a model, a folder or a server can cause.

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

#[cfg(feature = "online")]
pub(crate) mod online {
    use std::time::Duration;

    /// Requests under way at once.
    pub(crate) const WORKERS: usize = 16;
    /// Requests under way at once to one host.
    pub(crate) const PER_HOST: usize = 2;
    /// Redirects followed from one URL.
    pub(crate) const REDIRECTS: usize = 10;
    /// Repeats of a GET that failed in a way that may pass.
    pub(crate) const RETRIES: u32 = 2;
    /// The default time for one request, from DNS to the end of the headers.
    pub(crate) const TIMEOUT: Duration = Duration::from_secs(15);
    /// The default pause before the first retry; it doubles for each further one.
    pub(crate) const BACKOFF: Duration = Duration::from_secs(1);
    /// The longest pause. A host that asks for more is not asked again.
    pub(crate) const PAUSE: Duration = Duration::from_secs(30);
    /// Requests in a row that a host may leave unanswered or throttle before it is given up.
    pub(crate) const FAILURES_IN_A_ROW: u32 = 12;
}
