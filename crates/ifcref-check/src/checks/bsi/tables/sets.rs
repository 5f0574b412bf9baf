//! The standard property and quantity sets.

use std::sync::{LazyLock, OnceLock};

use foldhash::HashMap;
use ifcref_schema::{Name, Release, e};

use super::{rows, table};

pub(crate) struct StandardSet {
    pub(crate) name: &'static str,
    pub(crate) is_for_types: bool,
    pub(crate) is_for_occurrences: bool,
    /// The entities that it is for, each with the predefined type that it asks of them. Empty where that is not known.
    pub(crate) applicable: Vec<(Name, Option<&'static str>)>,
    pub(crate) members: Vec<StandardMember>,
}

/// A property or quantity.
pub(crate) struct StandardMember {
    pub(crate) name: &'static str,
    /// Such as IfcPropertySingleValue, if it is known.
    pub(crate) entity: Option<Name>,
    /// The type of a single value, if it is known.
    pub(crate) data_type: Option<Name>,
    /// The values of an enumerated property, if they are known.
    pub(crate) enumeration: Vec<&'static str>,
}

/// The lines of each set, by its name, and what they say once that was asked.
type Sets = HashMap<&'static str, (&'static str, OnceLock<StandardSet>)>;

pub(crate) fn find(release: Release, name: &str) -> Option<&'static StandardSet> {
    let (lines, set) = sets(release).get(name)?;
    Some(set.get_or_init(|| read(lines)))
}

/// The names of a release's sets, in no fixed order.
pub(crate) fn names(release: Release) -> impl Iterator<Item = &'static str> {
    sets(release).keys().copied()
}

fn sets(release: Release) -> &'static Sets {
    static IFC2X3: LazyLock<Sets> = LazyLock::new(|| index(table!("sets-IFC2X3")));
    static IFC4: LazyLock<Sets> = LazyLock::new(|| index(table!("sets-IFC4")));
    static IFC4X3: LazyLock<Sets> = LazyLock::new(|| index(table!("sets-IFC4X3_ADD2")));
    match release {
        Release::Ifc2x3 => &IFC2X3,
        Release::Ifc4 => &IFC4,
        _ => &IFC4X3,
    }
}

fn index(table: &'static str) -> Sets {
    let line_ends = memchr::memchr_iter(b'\n', table.as_bytes()).map(|end| end + 1);
    let (mut sets, mut start) = (Sets::default(), 0);
    for end in line_ends.filter(|&end| !table[end..].starts_with('\t')) {
        let lines = &table[std::mem::replace(&mut start, end)..end];
        sets.extend(lines.split('\t').next().map(|name| (name, (lines, OnceLock::new()))));
    }
    sets
}

fn read(lines: &'static str) -> StandardSet {
    let mut rows = rows(lines);
    let head = rows.next().expect("a set has a first line");
    let applicable = head[2..].iter().map(|cell| match cell.split_once('/') {
        Some((entity, predefined)) => (Name::from_text(entity), Some(predefined)),
        None => (Name::from_text(cell), None),
    });
    let member = |row: Vec<&'static str>| {
        let entity = row.get(2).map(|name| Name::from_text(name));
        let (is_single, details) =
            (entity == Some(e::IfcPropertySingleValue), row.get(3..).unwrap_or_default());
        StandardMember {
            name: row[1],
            entity,
            data_type: details.first().filter(|_| is_single).map(|name| Name::from_text(name)),
            enumeration: if is_single { Vec::new() } else { details.into() },
        }
    };
    StandardSet {
        name: head[0],
        is_for_types: head[1] != "occurrences",
        is_for_occurrences: head[1] != "types",
        applicable: applicable.filter(|&(entity, _)| entity != Name::UNKNOWN).collect(),
        members: rows.map(member).collect(),
    }
}
