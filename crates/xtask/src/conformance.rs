//! Scores ifcref on buildingSMART's IDS suite and Gherkin test files, whose names say what is expected.

use std::{collections::BTreeSet, fs, path::Path, process};

use anyhow::{Context, Result, ensure};
use ifcref::{CheckOptions, Ids, Model, Selector, Source};
use walkdir::WalkDir;

pub(crate) fn run(folder: &Path) -> Result<()> {
    let (mut total, mut differing, mut skipped, mut unknown_rules) = (0, 0, 0, BTreeSet::new());
    for entry in WalkDir::new(folder).sort_by_file_name() {
        let path = entry?.into_path();
        let name = path.file_stem().unwrap_or_default().to_string_lossy();
        let Some((label @ ("pass" | "na" | "fail" | "invalid"), rest)) = name.split_once('-')
        else {
            continue;
        };
        let outcome = match path.extension().and_then(|it| it.to_str()) {
            Some("ids") => ids_outcome(&path),
            Some("ifc") if !path.with_extension("ids").exists() => {
                let rule = rest.split(['-', '_']).next().unwrap_or(rest).to_uppercase();
                let code = format!("bsi/{rule}");
                if code.parse::<Selector>().is_err() {
                    skipped += 1;
                    unknown_rules.insert(rule);
                    continue;
                }
                outcome(&path, &code, Vec::new())
            }
            _ => continue,
        };
        total += 1;
        // An invalid IDS may be refused or fail, and a rule that does not apply finds nothing.
        let got = match (label, outcome) {
            ("pass" | "na", Ok(Outcome::Passes))
            | ("fail" | "invalid", Ok(Outcome::Fails(_)))
            | ("invalid", Ok(Outcome::Refused(_))) => continue,
            (_, Ok(Outcome::Passes)) => "passes".to_owned(),
            (_, Ok(Outcome::Fails(message))) => format!("fails: {message}"),
            (_, Ok(Outcome::Refused(reason))) => format!("is refused: {reason}"),
            (_, Err(error)) => format!("cannot be run: {error:#}"),
        };
        differing += 1;
        println!("{} {got}", path.display());
    }
    if skipped > 0 {
        let rules = Vec::from_iter(unknown_rules).join(", ");
        println!("skipped {skipped}, as ifcref has no such rule: {rules}");
    }
    ensure!(total > 0, "{} has no pass-, na-, fail- or invalid- case to run", folder.display());
    println!("{} of {total} cases agree", total - differing);
    if differing > 0 {
        process::exit(1);
    }
    Ok(())
}

enum Outcome {
    Passes,
    /// With the message of the first finding.
    Fails(String),
    /// The IDS is not accepted, for this reason.
    Refused(String),
}

fn ids_outcome(path: &Path) -> Result<Outcome> {
    match Ids::read(&path.to_string_lossy(), &fs::read(path)?) {
        Ok(ids) => outcome(&path.with_extension("ifc"), "ids", vec![ids]),
        Err(error) => Ok(Outcome::Refused(error.to_string())),
    }
}

/// Only the codes of `selector` count, so that a case cannot fail for another reason than its own.
fn outcome(path: &Path, selector: &str, ids: Vec<Ids>) -> Result<Outcome> {
    let bytes = fs::read(path).with_context(|| format!("cannot read {}", path.display()))?;
    let source = Source::from_bytes(bytes);
    let model = Model::read(&source);
    ensure!(model.header().next().is_some(), "the model is no STEP file");
    let mut options = CheckOptions::default();
    (options.selection.select, options.ids) = (vec![selector.parse()?], ids);
    let findings = model.check(&path.to_string_lossy(), &options).findings;
    let first = findings.iter().find(|it| it.code().to_string().starts_with(selector));
    Ok(first.map_or(Outcome::Passes, |finding| Outcome::Fails(finding.message())))
}
