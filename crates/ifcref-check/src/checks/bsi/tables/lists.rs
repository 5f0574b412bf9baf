//! The short lists of what is allowed.

use std::sync::LazyLock;

use ifcref_schema::{Name, Release};

use super::{rows, table};

/// The lists that differ between releases.
pub(crate) struct Allowed {
    /// Empty in IFC2X3, which leaves them open.
    pub(crate) identifiers: Vec<&'static str>,
    pub(crate) shape_types: Vec<&'static str>,
    pub(crate) topology_types: Vec<&'static str>,
    /// What a project may declare.
    pub(crate) declared: Vec<Name>,
}

/// A part, and a whole that it may be aggregated into.
pub(crate) type Composition = (Name, Name);

/// A unit that is defined by a factor and an SI unit.
pub(crate) struct Unit {
    pub(crate) name: &'static str,
    pub(crate) unit_type: &'static str,
    pub(crate) factor: f64,
    pub(crate) si_prefix: Option<&'static str>,
    pub(crate) si_name: &'static str,
}

pub(crate) static SPATIAL: LazyLock<Vec<Composition>> = LazyLock::new(|| compositions("spatial"));
pub(crate) static STAIR: LazyLock<Vec<Composition>> = LazyLock::new(|| compositions("stair"));

pub(crate) static UNITS: LazyLock<Vec<Unit>> = LazyLock::new(|| {
    let unit = |row: Vec<&'static str>| Unit {
        name: row[1],
        unit_type: row[2],
        factor: row[3].parse().expect("the table has a number"),
        si_prefix: Some(row[4]).filter(|prefix| !prefix.is_empty()),
        si_name: row[5],
    };
    list("unit").map(unit).collect()
});

pub(crate) fn allowed(release: Release) -> &'static Allowed {
    static ALL: LazyLock<Vec<Allowed>> = LazyLock::new(|| {
        let of_release = |release: &Release| {
            let values = |name| list(name).filter(|row| row[1] == release.name()).map(|row| row[2]);
            Allowed {
                identifiers: values("identifier").collect(),
                shape_types: values("shape").collect(),
                topology_types: values("topology").collect(),
                declared: values("declared").map(Name::from_text).collect(),
            }
        };
        Release::ALL.iter().map(of_release).collect()
    });
    &ALL[release as usize]
}

fn list(name: &'static str) -> impl Iterator<Item = Vec<&'static str>> {
    table!("lists").lines().filter(move |line| line.starts_with(name)).flat_map(rows)
}

fn compositions(name: &'static str) -> Vec<Composition> {
    list(name).map(|row| (Name::from_text(row[1]), Name::from_text(row[2]))).collect()
}
