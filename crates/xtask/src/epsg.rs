//! Takes the EPSG codes of coordinate reference systems out of PROJ's database.

use std::process::Command;

use anyhow::{Context, Result, ensure};

/// Each code, what it names, and for a projected system the metres in its unit.
const QUERY: &str = "
    WITH units AS (
        SELECT crs.code, min(unit.conv_factor) AS metres FROM projected_crs crs
        JOIN axis ON axis.coordinate_system_auth_name = 'EPSG' AND axis.coordinate_system_code = crs.coordinate_system_code
        JOIN unit_of_measure unit ON unit.auth_name = 'EPSG' AND unit.code = axis.uom_code
        WHERE crs.auth_name = 'EPSG' GROUP BY crs.code)
    SELECT CAST(crs.code AS INTEGER) AS number,
        CASE WHEN crs.deprecated THEN 'deprecated' WHEN crs.type IN ('vertical', 'compound') THEN 'height' ELSE 'position' END,
        CASE WHEN NOT crs.deprecated THEN units.metres END
    FROM crs_view crs
    LEFT JOIN compound_crs compound ON compound.auth_name = 'EPSG' AND compound.code = crs.code
    LEFT JOIN units ON units.code = coalesce(compound.horiz_crs_code, crs.code)
    WHERE crs.auth_name = 'EPSG' ORDER BY number";

/// Needs the `sqlite3` command. Consecutive codes that are alike share a line.
pub(crate) fn table(database: &str) -> Result<String> {
    let output = Command::new("sqlite3")
        .args(["-readonly", "-tabs", database, QUERY])
        .output()
        .context("cannot run sqlite3")?;
    ensure!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let text = String::from_utf8(output.stdout)?;
    let mut codes = Vec::new();
    for line in text.lines() {
        let (code, facts) = line.split_once('\t').context("sqlite3 printed no columns")?;
        codes.push((code.parse::<u32>()?, facts.trim_end()));
    }
    let runs = codes.chunk_by(|one, next| (one.0 + 1, one.1) == *next);
    Ok(runs.map(|run| format!("{}\t{}\t{}\n", run[0].0, run[run.len() - 1].0, run[0].1)).collect())
}
