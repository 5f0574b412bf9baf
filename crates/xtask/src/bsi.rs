//! Takes the facts that buildingSMART's rules need out of the tables that it publishes with them.
//!
//! `crates/ifcref-check/tables/README.md` describes the result.

use std::{fs, path::Path};

use anyhow::{Context, Result};
use ifcref_schema::{Name, Release, Schema};
use regex_lite::Regex;

/// Each release, as buildingSMART names its folder.
const FOLDERS: [(Release, &str); 3] =
    [(Release::Ifc2x3, "IFC2X3"), (Release::Ifc4, "IFC4"), (Release::Ifc4x3, "IFC4X3")];

const LISTS: [(&str, &str); 4] = [
    ("identifier", "valid_ShapeRepresentationIdentifier"),
    ("shape", "valid_ShapeRepresentationType"),
    ("topology", "valid_TopologyRepresentationType"),
    ("declared", "valid_ProjectDeclaration"),
];

/// The name and text of each table, from the rules' folder of resources.
pub(crate) fn tables(resources: &Path) -> Result<Vec<(String, String)>> {
    let (mut tables, mut lists) = (Vec::new(), String::new());
    for (release, folder) in FOLDERS {
        let path = |name: &str| {
            Some(resources.join(folder).join(format!("{name}.csv"))).filter(|path| path.exists())
        };
        let definitions = ["pset_definitions", "qto_definitions"].into_iter().filter_map(path);
        tables.push((
            format!("sets-{release}"),
            definitions.map(|path| sets(&path, release)).collect::<Result<_>>()?,
        ));
        for (list, path) in LISTS.iter().filter_map(|(list, file)| Some((list, path(file)?))) {
            lists.extend(rows(&path)?.iter().map(|row| format!("{list}\t{release}\t{}\n", row[0])));
        }
    }
    for (list, file) in
        [("spatial", "spatial_CompositionTable.csv"), ("stair", "stair_CompositionTable.csv")]
    {
        lists.extend(
            rows(&resources.join(file))?[1..]
                .iter()
                .map(|row| format!("{list}\t{}\t{}\n", row[0], row[1])),
        );
    }
    let units = rows(&resources.join("valid_ConversionBasedUnits.csv"))?;
    lists.extend(units[1..].iter().map(|row| format!("unit\t{}\n", row[..5].join("\t"))));
    tables.push(("lists".to_owned(), lists));
    Ok(tables)
}

fn rows(path: &Path) -> Result<Vec<Vec<String>>> {
    let reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .trim(csv::Trim::All)
        .from_path(path);
    let mut reader = reader.with_context(|| format!("cannot read {}", path.display()))?;
    reader.records().map(|row| Ok(row?.iter().map(str::to_owned).collect())).collect()
}

/// The cells hold Python literals, some of them malformed, so their facts are picked out by patterns.
fn sets(path: &Path, release: Release) -> Result<String> {
    let pattern = |text| Regex::new(text).expect("the pattern is valid");
    let (quoted, name, entity) = (
        pattern("'([^']*)'"),
        pattern("'property_name': '([^']*)'"),
        pattern(r"'property_type': '(\w+)'"),
    );
    let (data_type, values) =
        (pattern(r"'instance': '? ?(\w+)"), pattern(r"'values': \[([^\]]*)\]"));
    let strings = |list: &str| {
        Vec::from_iter(
            quoted.captures_iter(list).map(|found| found[1].replace(r"\n", "").trim().to_owned()),
        )
    };
    let first = |pattern: &Regex, text: &str| {
        pattern.captures(text).map_or(String::new(), |found| found[1].to_owned())
    };
    let is_declared = |name: &str| Schema::of(release).declared(Name::from_text(name)).is_some();

    let (rows, mut table) = (rows(path)?, String::new());
    for row in &rows[1..] {
        let cell =
            |column| rows[0].iter().position(|name| name == column).map_or("", |place| &row[place]);
        let holders = match cell("template_type").split_once('_').unwrap_or_default().1 {
            "TYPEDRIVENONLY" => "types",
            "OCCURRENCEDRIVEN" | "PERFORMANCEDRIVEN" => "occurrences",
            _ => "both",
        };
        let mut applicable = strings(cell("applicable_entities"));
        if let Some((_, kinds)) = cell("applicable_type_value").split_once(".PredefinedType=") {
            let kinds = || kinds.split(',').map(|kind| kind.trim_matches([' ', '.']));
            applicable = applicable
                .iter()
                .flat_map(|entity| kinds().map(move |kind| format!("{entity}/{kind}")))
                .collect();
        }
        table += format!("{}\t{holders}\t{}", cell("Name"), applicable.join("\t")).trim_end();
        for property in outermost_braces(cell("property_definitions")) {
            let entity = first(&entity, property);
            let details = match entity.as_str() {
                "IfcPropertySingleValue" => Vec::from_iter(
                    Some(first(&data_type, property)).filter(|name| is_declared(name)),
                ),
                "IfcPropertyEnumeratedValue" => strings(&first(&values, property)),
                _ => Vec::new(),
            };
            table += format!("\n\t{}\t{entity}\t{}", first(&name, property), details.join("\t"))
                .trim_end();
        }
        table += "\n";
    }
    Ok(table)
}

fn outermost_braces(text: &str) -> impl Iterator<Item = &str> {
    let mut depth = 0;
    let ends_one = move |character| {
        depth += i32::from(character == '{') - i32::from(character == '}');
        character == '}' && depth == 0
    };
    text.split(ends_one).filter(|part| part.contains('{'))
}

/// What each release deprecates, from the rows and single values in the definition of the rule IFC102.
pub(crate) fn deprecations(definition: &Path) -> Result<String> {
    let text = fs::read_to_string(definition)
        .with_context(|| format!("cannot read {}", definition.display()))?;
    let mut lines = Vec::new();
    for scenario in text.split("Scenario").skip(1) {
        let title = scenario.lines().next().unwrap_or_default().replace("4.3", "4X3");
        let &(release, _) = FOLDERS
            .iter()
            .find(|(_, name)| title.trim_end().ends_with(name))
            .with_context(|| format!("no release in {title}"))?;
        let rows = scenario.lines().filter_map(|line| line.trim().strip_prefix('|'));
        let mut rows = Vec::from_iter(rows.skip(1).map(|row| {
            Vec::from_iter(row.split('|').map(str::trim).filter(|cell| !cell.is_empty()))
        }));
        if rows.is_empty() {
            // Such a scenario has its entity and attribute between full stops, and ends in the value.
            let names = scenario
                .split_whitespace()
                .filter_map(|word| word.strip_prefix('.')?.strip_suffix('.'));
            rows.push(names.chain(scenario.split_whitespace().last()).collect());
        }
        for row in
            rows.iter().filter(|row| Schema::of(release).entity(Name::from_text(row[0])).is_some())
        {
            let (attribute, values) = match row[1..] {
                [values] if values.starts_with('\'') => ("PredefinedType", values),
                [attribute] => (attribute, ""),
                [attribute, values] => (attribute, values),
                _ => ("", ""),
            };
            let values = values.split(" or ").map(|value| value.trim_matches('\''));
            let entity = Name::from_text(row[0]);
            lines.extend(values.map(|value| {
                format!("{release}\t{entity}\t{attribute}\t{value}").trim_end().to_owned() + "\n"
            }));
        }
    }
    lines.sort();
    lines.dedup();
    Ok(lines.concat())
}
