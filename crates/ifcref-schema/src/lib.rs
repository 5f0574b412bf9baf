//! What each IFC release declares, as static tables.
//!
//! The facts come from the schemas that buildingSMART International publishes.
//! This crate is a part of `ifcref`, and only what that crate re-exports is a stable interface.

mod declarations;
mod hash;
mod names;

use std::fmt;

pub use declarations::{
    Aggregate, AggregateKind, Attribute, Bounds, Defined, Entity, Enumeration, Inverse, Positions,
    Presence, Select, Type, UniqueRule,
};
pub use names::{AttributeName, Name, NameSet, a, e};

macro_rules! release_tables {
    ($($module:ident from $file:literal),*) => {$(
        #[allow(non_upper_case_globals)]
        mod $module {
            use crate::*;
            use std::sync::OnceLock;
            include!(concat!(env!("OUT_DIR"), "/", $file));
        }
    )*};
}
release_tables!(ifc2x3 from "IFC2X3.rs", ifc4 from "IFC4.rs", ifc4x3 from "IFC4X3_ADD2.rs");

/// An IFC release that is built in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Release {
    /// IFC2X3 TC1.
    Ifc2x3,
    /// IFC4 ADD2 TC1.
    Ifc4,
    /// IFC4X3 ADD2.
    Ifc4x3,
}

impl Release {
    /// Every built-in release, oldest first.
    pub const ALL: &[Self] = &[Self::Ifc2x3, Self::Ifc4, Self::Ifc4x3];

    /// The identifier that a file's header gives.
    pub fn name(self) -> &'static str {
        Schema::of(self).name
    }
}

// `ifcref` publishes `Release` as it is, so this is no method of that.
impl Schema {
    /// The declarations of a release.
    #[inline]
    pub fn of(release: Release) -> &'static Self {
        match release {
            Release::Ifc2x3 => &ifc2x3::SCHEMA,
            Release::Ifc4 => &ifc4::SCHEMA,
            Release::Ifc4x3 => &ifc4x3::SCHEMA,
        }
    }
}

impl fmt::Display for Release {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(self.name())
    }
}

/// How well a built-in release suits the schema that a file names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fit {
    /// It is that schema.
    Exact,
    /// It is a later edition of that schema, and is checked in its place.
    Edition,
    /// It is only the nearest one: good for reading references, not for a verdict.
    Nearest,
}

/// The release to read a schema identifier as, or `None` if it is not IFC.
pub fn identify(identifier: &str) -> Option<(Release, Fit)> {
    // An object identifier in braces may follow the name.
    let name = identifier.split('{').next()?.trim().to_ascii_uppercase();
    if let Some(&release) = Release::ALL.iter().find(|release| release.name() == name) {
        return Some((release, Fit::Exact));
    }
    let starts = |prefixes: &[&str]| prefixes.iter().any(|prefix| name.starts_with(prefix));
    Some(match name.as_str() {
        "IFC4X3" | "IFC4X3_ADD1" | "IFC4X3_TC1" => (Release::Ifc4x3, Fit::Edition),
        _ if starts(&["IFC2X4", "IFC4_", "IFC4X0", "IFC4X1", "IFC4X2"]) => {
            (Release::Ifc4, Fit::Nearest)
        }
        _ if starts(&["IFC1", "IFC2"]) => (Release::Ifc2x3, Fit::Nearest),
        _ if starts(&["IFC"]) => (Release::Ifc4x3, Fit::Nearest),
        _ => return None,
    })
}

/// The declarations of one release.
pub struct Schema {
    name: &'static str,
    types: &'static [Option<Type>; Name::COUNT],
    families: &'static [&'static NameSet; Name::COUNT],
}

impl Schema {
    /// What this release declares under `name`.
    #[inline]
    pub fn declared(&self, name: Name) -> Option<Type> {
        *self.types.get(usize::from(name.number()))?
    }

    /// The entity called `name`.
    #[inline]
    pub fn entity(&self, name: Name) -> Option<&'static Entity> {
        match self.declared(name)? {
            Type::Entity(entity) => Some(entity),
            _ => None,
        }
    }

    /// Every entity, by name.
    pub fn entities(&self) -> impl Iterator<Item = &'static Entity> {
        Name::all().filter_map(|name| self.entity(name))
    }

    /// Everything that may stand where `name` is asked for: subtypes, or the choices of a select.
    #[inline]
    pub fn family(&self, name: Name) -> &'static NameSet {
        self.families[usize::from(name.number())]
    }

    /// Everything in the [`family`](Self::family) of any of these.
    pub fn families(&self, names: impl IntoIterator<Item = Name>) -> NameSet {
        names.into_iter().fold(NameSet::default(), |all, name| all.union(self.family(name)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_keyword_finds_its_name() {
        for name in Name::all() {
            assert_eq!(Name::from_keyword(name.keyword().as_bytes()), name);
        }
        assert_eq!(Name::from_keyword(b"IFCWALLS"), Name::UNKNOWN);
    }

    #[test]
    fn the_releases_are_whole() {
        for (release, counts) in Release::ALL.iter().zip([(653, 363), (776, 677), (876, 777)]) {
            let schema = Schema::of(*release);
            let rules = Name::all().map(|name| match schema.declared(name) {
                Some(Type::Entity(entity)) => entity.rules.len(),
                Some(Type::Defined(defined)) => defined.rules.len(),
                _ => 0,
            });
            assert_eq!((schema.entities().count(), rules.sum()), counts, "{release}");
        }
    }

    #[test]
    fn attributes_are_inherited_and_can_become_derived() {
        let unit = Schema::of(Release::Ifc4).entity(e::IfcSIUnit).unwrap();
        assert_eq!(unit.positions().of(a::Name), Some(3));
        assert_eq!(unit.positions().of(a::GlobalId), None);
        assert_eq!(unit.attributes[0].presence, Presence::Derived);
    }

    #[test]
    fn families_reach_through_subtypes_and_selects() {
        let schema = Schema::of(Release::Ifc4);
        assert!(schema.family(e::IfcRoot).contains(e::IfcWall));
        assert!(schema.family(e::IfcValue).contains(e::IfcLabel));
        assert!(!schema.family(e::IfcValue).contains(e::IfcWall));
        assert!(!schema.family(e::IfcExternalReference).contains(e::IfcExternallyDefinedSymbol));
    }

    #[test]
    fn identifiers_map_to_releases() {
        assert_eq!(identify("ifc4 { 1 2 }"), Some((Release::Ifc4, Fit::Exact)));
        assert_eq!(identify("IFC4X3_TC1"), Some((Release::Ifc4x3, Fit::Edition)));
        assert_eq!(identify("IFC4X3_RC2"), Some((Release::Ifc4x3, Fit::Nearest)));
        assert_eq!(identify("IFC4X1"), Some((Release::Ifc4, Fit::Nearest)));
        assert_eq!(identify("IFC2X2_FINAL"), Some((Release::Ifc2x3, Fit::Nearest)));
        assert_eq!(identify("AUTOMOTIVE_DESIGN"), None);
    }
}
