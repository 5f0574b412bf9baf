//! The EPSG codes of coordinate reference systems.

use std::sync::LazyLock;

use super::table;

/// What the EPSG dataset says of a system.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct System {
    pub(crate) is_deprecated: bool,
    pub(crate) has_height: bool,
    /// For a projected system, the metres in its unit.
    pub(crate) metres: Option<f64>,
}

/// The system with a name such as `EPSG:25832`.
pub(crate) fn find(name: &str) -> Option<System> {
    static RUNS: LazyLock<Vec<&str>> = LazyLock::new(|| table!("epsg").lines().collect());
    let digits = name.strip_prefix("EPSG:").filter(|digits| !digits.starts_with(['0', '+']))?;
    let code = digits.parse::<u32>().ok()?;
    let cell = |run: &'static str, column| run.split('\t').nth(column);
    let number = |run, column| cell(run, column)?.parse::<u32>().ok();
    let run = *RUNS[..RUNS.partition_point(|run| number(run, 0) <= Some(code))].last()?;
    (code <= number(run, 1)?).then(|| System {
        is_deprecated: cell(run, 2) == Some("deprecated"),
        has_height: cell(run, 2) == Some("height"),
        metres: cell(run, 3).and_then(|metres| metres.parse().ok()),
    })
}
