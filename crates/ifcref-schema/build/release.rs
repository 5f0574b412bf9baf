//! Generates the statics of one release.

use crate::facts::{Declaration, Table};

pub(crate) fn statics(release: &str, table: &Table, names: &[&str]) -> String {
    let mut code: String = table.0.values().map(|declared| declaration(table, declared)).collect();
    let families = table.families();
    let by_name =
        list(names.iter().map(|name| match table.0.get(name).map(|declared| declared.keyword) {
            None | Some("global") => "None".to_owned(),
            Some(_) => format!("Some({})", type_expression(table, &[name])),
        }));
    for (name, family) in &families {
        let mut bits = vec![0u64; names.len().div_ceil(64)];
        for number in family.iter().filter_map(|member| names.binary_search(member).ok()) {
            bits[number / 64] |= 1 << (number % 64);
        }
        code += &format!("const FAMILY_{name}: &NameSet = &NameSet({bits:?});\n");
    }
    let families = list(names.iter().map(|name| match families.contains_key(name) {
        true => format!("FAMILY_{name}"),
        false => "&NameSet::EMPTY".to_owned(),
    }));
    code + &format!(
        "pub(crate) static SCHEMA: Schema = Schema {{
            name: {release:?}, types: {by_name}, families: {families} }};"
    )
}

fn list(items: impl Iterator<Item = String>) -> String {
    format!("&[{}]", items.collect::<Vec<_>>().join(", "))
}

fn labels(declared: &Declaration) -> String {
    list(declared.lines(&["rule"]).map(|line| format!("{:?}", line[1])))
}

fn declaration(table: &Table, declared: &Declaration) -> String {
    let Declaration { name, arguments, .. } = declared;
    let (kind, fields) = match declared.keyword {
        "global" => return String::new(),
        "enum" => ("Enumeration", format!("items: &{arguments:?}")),
        "select" => {
            let members = list(arguments.iter().map(|member| format!("e::{member}")));
            ("Select", format!("members: {members}, family: FAMILY_{name}"))
        }
        "type" => {
            let underlying = type_expression(table, arguments);
            ("Defined", format!("underlying: {underlying}, rules: {}", labels(declared)))
        }
        _ => ("Entity", entity_fields(table, declared)),
    };
    format!("static {name}: {kind} = {kind} {{ name: e::{name}, {fields} }};\n")
}

fn entity_fields(table: &Table, entity: &Declaration) -> String {
    let lineage = table.lineage(entity.name);
    let inherited = |keywords| lineage.iter().flat_map(move |declared| declared.lines(keywords));
    let mirrored: Vec<&str> = (table.0.values().flat_map(|declared| declared.lines(&["inverse"])))
        .filter(|inverse| lineage.iter().any(|declared| declared.name == inverse[3]))
        .map(|inverse| inverse[4])
        .collect();
    let attributes = list(inherited(&["has", "may"]).map(|line| {
        let presence = match line[0] {
            _ if inherited(&["derives"]).any(|derived| derived[1] == line[1]) => "Derived",
            "may" => "Optional",
            _ => "Required",
        };
        format!(
            "Attribute {{ name: a::{}, kind: {}, presence: Presence::{presence}, has_inverse: {} }}",
            line[1],
            type_expression(table, &line[2..]),
            mirrored.contains(&line[1]),
        )
    }));
    let inverses = list(inherited(&["inverse"]).map(|line| {
        let (name, bounds, source, attribute) = (line[1], bounds(line[2]), line[3], line[4]);
        format!("Inverse {{ name: a::{name}, bounds: {bounds}, source: e::{source}, attribute: a::{attribute} }}")
    }));
    let unique_rules = list(entity.lines(&["unique"]).map(|line| {
        let attributes = list(line[2..].iter().map(|name| format!("a::{name}")));
        format!("UniqueRule {{ label: {:?}, attributes: {attributes} }}", line[1])
    }));
    format!(
        "supertype: {}, is_abstract: {}, attributes: {attributes}, inverses: {inverses},
        rules: {}, unique_rules: {unique_rules}, family: FAMILY_{}, positions: OnceLock::new()",
        entity.arguments.first().map_or("None".to_owned(), |name| format!("Some(&{name})")),
        entity.keyword == "abstract",
        labels(entity),
        entity.name,
    )
}

fn bounds(text: &str) -> String {
    let (min, max) = text.split_once("..").expect("bounds are MIN..MAX");
    format!("Bounds {{ min: {min}, max: {} }}", if max.is_empty() { "u32::MAX" } else { max })
}

fn type_expression(table: &Table, words: &[&str]) -> String {
    let capitalised = |word: &str| word[..1].to_uppercase() + &word[1..];
    match words {
        [sized @ ("string" | "binary"), width] => {
            format!("Type::{}({})", capitalised(sized), bounds(width))
        }
        [kind, size, element @ ..] => format!(
            "Type::Aggregate(&Aggregate {{ kind: AggregateKind::{}, bounds: {}, element: {} }})",
            capitalised(kind),
            bounds(size),
            type_expression(table, element),
        ),
        [name] => match table.0.get(name).map(|declared| declared.keyword) {
            None => format!("Type::{}", capitalised(name)),
            Some("enum") => format!("Type::Enumeration(&{name})"),
            Some("select") => format!("Type::Select(&{name})"),
            Some("type") => format!("Type::Defined(&{name})"),
            Some(_) => format!("Type::Entity(&{name})"),
        },
        [] => panic!("a table lacks a type"),
    }
}
