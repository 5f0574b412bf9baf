//! Turns the tables of facts into static data, so that a schema costs nothing at start-up.

#![allow(clippy::disallowed_methods, reason = "it runs while building")]

mod facts;
#[path = "../src/hash.rs"]
mod hash;
mod release;

use std::{collections::BTreeSet, env, fs, io, path::PathBuf};

use facts::Table;

const RELEASES: [&str; 3] = ["IFC2X3", "IFC4", "IFC4X3_ADD2"];

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=tables");
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    let texts = RELEASES.map(|release| fs::read_to_string(format!("tables/{release}.txt")));
    let texts = texts.into_iter().collect::<io::Result<Vec<_>>>()?;
    let tables: Vec<Table> = texts.iter().map(|text| Table::parse(text)).collect();

    // Releases share one numbering, so that code can name an entity without naming a release.
    let declarations = || tables.iter().flat_map(|table| table.0.values());
    let names = numbered(declarations().map(|declared| declared.name));
    let attributes = declarations().flat_map(|declared| declared.lines(&["has", "may", "inverse"]));
    let attributes = numbered(attributes.map(|line| line[1]));

    let keywords: Vec<String> = names.iter().map(|name| name.to_uppercase()).collect();
    let name_tables = format!(
        "const NAME_COUNT: usize = {};
        static NAMES: [&str; NAME_COUNT] = {names:?};
        static KEYWORDS: [&str; NAME_COUNT] = {keywords:?};
        static BUCKETS: [u16; {}] = {:?};
        static ATTRIBUTE_NAMES: [&str; {}] = {attributes:?};",
        names.len(),
        hash::BUCKET_COUNT,
        buckets(&keywords),
        attributes.len(),
    );
    fs::write(out.join("name_tables.rs"), name_tables)?;
    fs::write(out.join("e.rs"), constants("Name", &names))?;
    fs::write(out.join("a.rs"), constants("AttributeName", &attributes))?;
    for (release, table) in RELEASES.iter().zip(&tables) {
        fs::write(out.join(format!("{release}.rs")), release::statics(release, table, &names))?;
    }
    Ok(())
}

/// The distinct names in order, after the empty one that stands for "unknown".
fn numbered<'a>(names: impl Iterator<Item = &'a str>) -> Vec<&'a str> {
    names.chain([""]).collect::<BTreeSet<_>>().into_iter().collect()
}

fn constants(kind: &str, names: &[&str]) -> String {
    let named = names.iter().enumerate().skip(1);
    named
        .map(|(number, name)| {
            format!("pub const {name}: super::{kind} = super::{kind}({number});\n")
        })
        .collect()
}

fn buckets(keywords: &[String]) -> Vec<usize> {
    let mut buckets = vec![0; hash::BUCKET_COUNT];
    for (number, keyword) in keywords.iter().enumerate().skip(1) {
        let free = hash::probes(keyword.as_bytes()).find(|&bucket| buckets[bucket] == 0);
        buckets[free.expect("probing does not end")] = number;
    }
    buckets
}
