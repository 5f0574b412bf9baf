//! Takes the facts that `ifcref-schema` needs from an EXPRESS schema.
//!
//! The output format is described in `crates/ifcref-schema/tables/README.md`.

use std::collections::BTreeMap;

use anyhow::{Context, Result, bail, ensure};
use logos::Logos;

#[derive(Logos)]
#[logos(skip r"\s+")]
#[logos(skip r"\(\*([^*]|\*+[^*)])*\*+\)")]
#[logos(skip(r"--[^\n]*", allow_greedy = true))]
enum Token {
    #[regex(r"[A-Za-z0-9_]+|'[^']*'|[^A-Za-z0-9_'\s]")]
    Any,
}

const CLAUSES: [&str; 4] = ["DERIVE", "INVERSE", "UNIQUE", "WHERE"];

/// Returns the schema's name and its table.
pub(crate) fn facts(express: &str) -> Result<(String, String)> {
    let tokens: Vec<&str> = Token::lexer(express).spanned().map(|(_, at)| &express[at]).collect();
    let ["SCHEMA", release, ";", body @ ..] = &tokens[..] else {
        bail!("it does not begin with a schema declaration");
    };
    let mut declarations = BTreeMap::new();
    let mut rest = body;
    while let [keyword @ ("TYPE" | "ENTITY" | "RULE" | "FUNCTION"), name, tail @ ..] = rest {
        let closer = format!("END_{keyword}");
        let end = tail.iter().position(|token| *token == closer);
        let end = end.with_context(|| format!("{name} has no {closer}"))?;
        let statements: Vec<&[&str]> = tail[..end].split(|token| *token == ";").collect();
        let lines = match *keyword {
            "TYPE" => named_type(name, &statements),
            "ENTITY" => entity(name, &statements),
            "RULE" => Ok(global_rule(name, &statements)),
            _ => Ok(String::new()),
        };
        declarations.insert(*name, lines.with_context(|| format!("in {name}"))?);
        rest = tail.get(end + 2..).unwrap_or_default();
    }
    ensure!(rest.first() == Some(&"END_SCHEMA"), "unexpected {:?}", rest.first());
    Ok((release.to_string(), declarations.into_values().collect()))
}

/// Pairs each statement after the first with the clause that it stands in.
fn clauses<'a>(statements: &[&'a [&'a str]]) -> Vec<(&'a str, &'a [&'a str])> {
    let mut clause = "";
    let mut paired = Vec::new();
    for &statement in &statements[1..] {
        match statement {
            [] => {}
            [first, rest @ ..] if CLAUSES.contains(first) => {
                clause = first;
                paired.push((clause, rest));
            }
            _ => paired.push((clause, statement)),
        }
    }
    paired
}

fn rule_labels(statements: &[&[&str]]) -> String {
    let rules = clauses(statements).into_iter().filter(|(clause, _)| *clause == "WHERE");
    rules.map(|(_, rule)| format!("  rule {}\n", rule[0])).collect()
}

fn names(tokens: &[&str]) -> String {
    let names = tokens.iter().filter(|token| !matches!(**token, "(" | ")" | ","));
    names.copied().collect::<Vec<_>>().join(" ")
}

fn named_type(name: &str, statements: &[&[&str]]) -> Result<String> {
    let head = match statements[0] {
        ["=", "ENUMERATION", "OF", items @ ..] => format!("enum {name} {}", names(items)),
        ["=", "SELECT", members @ ..] => format!("select {name} {}", names(members)),
        ["=", underlying @ ..] => format!("type {name} {}", format_type(underlying)?),
        other => bail!("unexpected {other:?}"),
    };
    Ok(format!("{head}\n{}", rule_labels(statements)))
}

fn global_rule(name: &str, statements: &[&[&str]]) -> String {
    format!("global {name}\n{}", rule_labels(statements))
}

fn entity(name: &str, statements: &[&[&str]]) -> Result<String> {
    let head = statements[0];
    let mut lines =
        format!("{} {name}", if head.contains(&"ABSTRACT") { "abstract" } else { "entity" });
    if let Some(at) = head.iter().position(|token| *token == "SUBTYPE") {
        let ["OF", "(", supertype, ")"] = head[at + 1..] else {
            bail!("several supertypes are not supported");
        };
        lines += &format!(" {supertype}");
    }
    lines.push('\n');
    for clause in clauses(statements) {
        let fact = match clause {
            ("", [name, ":", "OPTIONAL", kind @ ..]) => {
                format!("may {name} {}", format_type(kind)?)
            }
            ("", [name, ":", kind @ ..]) => format!("has {name} {}", format_type(kind)?),
            ("DERIVE", ["SELF", "\\", _, ".", name, ..]) => format!("derives {name}"),
            ("DERIVE" | "WHERE", _) => continue,
            ("INVERSE", [name, ":", source, "FOR", attribute]) => {
                format!("inverse {name} 1..1 {source} {attribute}")
            }
            (
                "INVERSE",
                [name, ":", "SET", "[", min, ":", max, "]", "OF", source, "FOR", attribute],
            ) => {
                format!("inverse {name} {} {source} {attribute}", bounds(min, max))
            }
            ("UNIQUE", [label, ":", attributes @ ..]) => {
                format!("unique {label} {}", names(attributes))
            }
            other => bail!("unexpected {other:?}"),
        };
        lines += &format!("  {fact}\n");
    }
    Ok(lines + &rule_labels(statements))
}

fn bounds(min: &str, max: &str) -> String {
    format!("{min}..{}", max.trim_start_matches('?'))
}

fn format_type(tokens: &[&str]) -> Result<String> {
    Ok(match tokens {
        ["ARRAY", "[", low, ":", high, "]", "OF", element @ ..] => {
            let size = high.parse::<i64>()? - low.parse::<i64>()? + 1;
            format!("list {size}..{size} {}", format_type(element)?)
        }
        ["SET", "[", min, ":", max, "]", "OF", element @ ..] => {
            format!("set {} {}", bounds(min, max), format_type(element)?)
        }
        ["LIST", "[", min, ":", max, "]", "OF", "UNIQUE", element @ ..] => {
            format!("distinct {} {}", bounds(min, max), format_type(element)?)
        }
        ["LIST" | "BAG", "[", min, ":", max, "]", "OF", element @ ..] => {
            format!("list {} {}", bounds(min, max), format_type(element)?)
        }
        [sized @ ("STRING" | "BINARY"), "(", width, ")", fixed @ ..] => {
            let min = if fixed == ["FIXED"] { width } else { "0" };
            format!("{} {}", sized.to_lowercase(), bounds(min, width))
        }
        [sized @ ("STRING" | "BINARY")] => format!("{} 0..", sized.to_lowercase()),
        [simple @ ("INTEGER" | "REAL" | "NUMBER" | "BOOLEAN" | "LOGICAL")] => simple.to_lowercase(),
        [name] => name.to_string(),
        other => bail!("unexpected type {other:?}"),
    })
}

#[cfg(test)]
mod tests {
    use super::facts;

    #[test]
    fn keeps_the_facts_and_drops_the_expressions() {
        let (name, table) = facts(
            "(* a toy *) SCHEMA Toy;
            TYPE Code = STRING(4) FIXED; WHERE Filled : SELF <> ';'; END_TYPE;
            ENTITY Box SUBTYPE OF (Thing); -- a remark
              Sides : OPTIONAL LIST [1:?] OF UNIQUE ARRAY [0:2] OF REAL;
              DERIVE SELF\\Thing.Size : INTEGER := 3;
              INVERSE Holder : Shelf FOR Boxes;
              UNIQUE Once : Sides;
            END_ENTITY; END_SCHEMA;",
        )
        .unwrap();
        assert_eq!(name, "Toy");
        assert_eq!(
            table,
            "entity Box Thing\n  may Sides distinct 1.. list 3..3 real\n  derives Size\n  \
             inverse Holder 1..1 Shelf Boxes\n  unique Once Sides\n\
             type Code string 4..4\n  rule Filled\n"
        );
    }

    #[test]
    fn refuses_what_it_cannot_represent() {
        let error = facts("SCHEMA Toy; ENTITY A SUBTYPE OF (B, C); END_ENTITY; END_SCHEMA;");
        assert!(format!("{:#}", error.unwrap_err()).contains("several supertypes"));
    }
}
