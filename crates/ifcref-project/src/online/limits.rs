//! Every bound on the work that a server can cause.

use std::time::Duration;

/// Requests under way at once.
pub(super) const WORKERS: usize = 16;
/// Requests under way at once to one host.
pub(super) const PER_HOST: usize = 2;
/// Redirects followed from one URL.
pub(super) const REDIRECTS: usize = 10;
/// Repeats of a GET that failed in a way that may pass.
pub(super) const RETRIES: u32 = 2;
/// The default time for one request, from DNS to the end of the headers.
pub(super) const TIMEOUT: Duration = Duration::from_secs(15);
/// The default pause before the first retry; it doubles for each further one.
pub(super) const BACKOFF: Duration = Duration::from_secs(1);
/// The longest pause. A host that asks for more is not asked again.
pub(super) const PAUSE: Duration = Duration::from_secs(30);
/// Requests in a row that a host may leave unanswered or throttle before it is given up.
pub(super) const FAILURES_IN_A_ROW: u32 = 12;
