//! The time that reports state.

use std::time::{Duration, SystemTime};

/// The present, or `SOURCE_DATE_EPOCH`: that convention of reproducible builds lets a run give the same bytes again.
pub fn now() -> SystemTime {
    let fixed =
        std::env::var("SOURCE_DATE_EPOCH").ok().and_then(|seconds| seconds.parse::<u32>().ok());
    fixed.map_or_else(SystemTime::now, |seconds| {
        SystemTime::UNIX_EPOCH + Duration::from_secs(seconds.into())
    })
}
