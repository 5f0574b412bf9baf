//! Parses one table. `tables/README.md` describes the format.

use std::collections::{BTreeMap, BTreeSet};

pub(crate) type Words<'a> = Vec<&'a str>;

/// A top-level line and the indented lines below it.
pub(crate) struct Declaration<'a> {
    pub(crate) keyword: &'a str,
    pub(crate) name: &'a str,
    pub(crate) arguments: Words<'a>,
    lines: Vec<Words<'a>>,
}

impl<'a> Declaration<'a> {
    pub(crate) fn is_entity(&self) -> bool {
        matches!(self.keyword, "entity" | "abstract")
    }

    pub(crate) fn lines(&self, keywords: &'static [&str]) -> impl Iterator<Item = &Words<'a>> {
        self.lines.iter().filter(move |line| keywords.contains(&line[0]))
    }
}

pub(crate) struct Table<'a>(pub(crate) BTreeMap<&'a str, Declaration<'a>>);

impl<'a> Table<'a> {
    pub(crate) fn parse(text: &'a str) -> Self {
        let mut declarations: Vec<Declaration> = Vec::new();
        for line in text.lines() {
            let words: Words = line.split_whitespace().collect();
            match declarations.last_mut() {
                Some(open) if line.starts_with(' ') => open.lines.push(words),
                _ => declarations.push(Declaration {
                    keyword: words[0],
                    name: words[1],
                    arguments: words[2..].to_vec(),
                    lines: Vec::new(),
                }),
            }
        }
        Self(declarations.into_iter().map(|declared| (declared.name, declared)).collect())
    }

    /// The supertypes of an entity, or the types under a defined type, from the root down to `name`.
    pub(crate) fn lineage(&self, name: &str) -> Vec<&Declaration<'a>> {
        let mut lineage: Vec<_> = std::iter::successors(self.0.get(name), |declared| {
            let inherits = declared.is_entity() || declared.keyword == "type";
            self.0.get(declared.arguments.first().filter(|_| inherits)?)
        })
        .collect();
        lineage.reverse();
        lineage
    }

    /// For each name, everything that may stand where it is asked for.
    pub(crate) fn families(&self) -> BTreeMap<&'a str, BTreeSet<&'a str>> {
        let mut families: BTreeMap<_, BTreeSet<_>> = BTreeMap::new();
        for &name in self.0.keys() {
            for ancestor in self.lineage(name) {
                families.entry(ancestor.name).or_default().insert(name);
            }
        }
        for select in self.0.values().filter(|declared| declared.keyword == "select") {
            let mut family = BTreeSet::new();
            let mut members = select.arguments.clone();
            while let Some(member) = members.pop() {
                match &self.0[member] {
                    nested if nested.keyword == "select" => members.extend(&nested.arguments),
                    entity if entity.is_entity() => family.extend(&families[member]),
                    // A typed value must name the very type that the select lists.
                    _ => family.extend([member]),
                }
            }
            families.insert(select.name, family);
        }
        families
    }
}
