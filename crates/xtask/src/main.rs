//! Regenerates the files that are derived from others, builds the page for browsers, and runs buildingSMART's test suites.

mod bsi;
mod conformance;
mod docs;
mod epsg;
mod tables;
mod web;

use std::{fs, path::Path};

use anyhow::{Context, Result, bail};

const USAGE: &str = "usage: cargo xtask docs [--check]
       cargo xtask web
       cargo xtask tables [--check] SCHEMA.exp...
       cargo xtask bsi [--check] RESOURCES_FOLDER
       cargo xtask deprecations [--check] IFC102.feature
       cargo xtask epsg [--check] proj.db
       cargo xtask conformance FOLDER";

fn main() -> Result<()> {
    let mut arguments: Vec<String> = std::env::args().skip(1).collect();
    let check = arguments.iter().any(|argument| argument == "--check");
    arguments.retain(|argument| argument != "--check");
    let table = |name: &str, facts: &str| {
        update(&format!("crates/ifcref-check/tables/{name}.tsv"), facts, check)
    };
    match arguments.split_first() {
        Some((task, [])) if task == "docs" => {
            docs::pages().iter().try_for_each(|(file, page)| update(file, page, check))
        }
        Some((task, [])) if task == "web" => {
            web::build(root()).map(|page| println!("wrote {}", page.display()))
        }
        Some((task, schemas)) if task == "tables" && !schemas.is_empty() => {
            schemas.iter().try_for_each(|path| {
                let express = fs::read(path).with_context(|| format!("cannot read {path}"))?;
                let (release, facts) = tables::facts(&String::from_utf8_lossy(&express))
                    .with_context(|| format!("cannot understand {path}"))?;
                update(&format!("crates/ifcref-schema/tables/{release}.txt"), &facts, check)
            })
        }
        Some((task, [folder])) if task == "bsi" => {
            bsi::tables(folder.as_ref())?.iter().try_for_each(|(name, facts)| table(name, facts))
        }
        Some((task, [file])) if task == "deprecations" => {
            table("deprecations", &bsi::deprecations(file.as_ref())?)
        }
        Some((task, [database])) if task == "epsg" => table("epsg", &epsg::table(database)?),
        Some((task, [folder])) if task == "conformance" => conformance::run(folder.as_ref()),
        _ => bail!(USAGE),
    }
}

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).expect("the crate is in `crates`")
}

/// Writes a file of the workspace or, with `check`, fails if it is stale.
fn update(file: &str, content: &str, check: bool) -> Result<()> {
    let path = root().join(file);
    if !check {
        return fs::write(path, content).with_context(|| format!("cannot write {file}"));
    }
    if !fs::read_to_string(path).is_ok_and(|current| current.lines().eq(content.lines())) {
        bail!("{file} is stale; run the same task without --check");
    }
    Ok(())
}
