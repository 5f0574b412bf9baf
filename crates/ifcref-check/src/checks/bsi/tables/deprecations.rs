//! What each release deprecates.

use std::sync::LazyLock;

use ifcref_schema::{AttributeName, Name, Release, Schema};

use super::{rows, table};

pub(crate) enum Deprecated {
    /// The entity itself, but not its subtypes.
    Entity,
    Attribute(AttributeName),
    Value(AttributeName, &'static str),
}

/// Each deprecation, with the entity that it concerns.
pub(crate) fn of(release: Release) -> &'static [(Name, Deprecated)] {
    static ALL: LazyLock<Vec<Vec<(Name, Deprecated)>>> =
        LazyLock::new(|| Release::ALL.iter().copied().map(read).collect());
    &ALL[release as usize]
}

fn read(release: Release) -> Vec<(Name, Deprecated)> {
    let deprecation = |row: Vec<&'static str>| {
        let entity = Schema::of(release).entity(Name::from_text(row[1]))?;
        let attribute =
            |name| entity.attributes.iter().map(|it| it.name).find(|it| it.as_str() == name);
        let deprecated = match row[2..] {
            [name] => Deprecated::Attribute(attribute(name)?),
            [name, value] => Deprecated::Value(attribute(name)?, value),
            _ => Deprecated::Entity,
        };
        Some((entity.name, deprecated))
    };
    rows(table!("deprecations"))
        .filter(|row| row[0] == release.name())
        .filter_map(deprecation)
        .collect()
}
