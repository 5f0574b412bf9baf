//! What differs between two versions of a model, as plain data.

use std::{fmt, str::FromStr};

use ifcref_model::{Handle, Instance, views::structure};
use ifcref_words::{count, printable, quoted};

/// What happened to an object.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum ChangeKind {
    /// Only the new version has it.
    Added,
    /// Only the old version has it.
    Removed,
    /// Both have it, and they differ.
    Changed,
}

impl ChangeKind {
    /// `added`, `removed` or `changed`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Added => "added",
            Self::Removed => "removed",
            Self::Changed => "changed",
        }
    }
}

/// The side of an object that has changed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Aspect {
    /// Its IFC entity.
    Entity,
    /// It was recognised under a new GlobalId.
    GlobalId,
    /// One of its own attributes.
    Attribute,
    /// A property or a quantity.
    Property,
    /// Its position or direction.
    Placement,
    /// The definition of its shape.
    Shape,
    /// Which type it has.
    Type,
    /// What it is made of.
    Material,
    /// The storey, space or whole that it is in.
    Container,
    /// One of its documents.
    Document,
    /// One of its classifications.
    Classification,
    /// One of its library references.
    Library,
    /// The content of a file that it links to.
    LinkedFile,
    /// Any other relationship.
    Relationship,
}

const ASPECTS: [(Aspect, &str); 14] = [
    (Aspect::Entity, "entity"),
    (Aspect::GlobalId, "global_id"),
    (Aspect::Attribute, "attribute"),
    (Aspect::Property, "property"),
    (Aspect::Placement, "placement"),
    (Aspect::Shape, "shape"),
    (Aspect::Type, "type"),
    (Aspect::Material, "material"),
    (Aspect::Container, "container"),
    (Aspect::Document, "document"),
    (Aspect::Classification, "classification"),
    (Aspect::Library, "library"),
    (Aspect::LinkedFile, "linked_file"),
    (Aspect::Relationship, "relationship"),
];

impl Aspect {
    /// As reports and flags write it.
    pub fn as_str(self) -> &'static str {
        ASPECTS[self as usize].1
    }
}

/// What `--only` and `--ignore` name: an aspect, or objects that come or go.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Topic {
    /// Changes to this aspect.
    Aspect(Aspect),
    /// Added or removed objects.
    Whole(ChangeKind),
}

impl FromStr for Topic {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let wholes =
            [ChangeKind::Added, ChangeKind::Removed].map(|it| (Self::Whole(it), it.as_str()));
        let all = ASPECTS.iter().map(|&(it, name)| (Self::Aspect(it), name)).chain(wholes);
        let (text, names) =
            (text.trim().to_lowercase().replace('-', "_"), all.clone().map(|it| it.1));
        let found = all.clone().find(|it| it.1 == text).map(|it| it.0);
        found.ok_or_else(|| format!("the aspects are {}", ifcref_words::joined(names, "and")))
    }
}

/// One way in which an object differs. It displays as `Pset_DoorCommon.FireRating EI 30 → EI 60`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Detail {
    /// The side of the object.
    pub aspect: Aspect,
    /// What differs. Its wording may change.
    pub name: String,
    /// What the old version has, if anything.
    pub old: Option<String>,
    /// What the new version has, if anything.
    pub new: Option<String>,
}

impl Detail {
    pub(crate) fn new(
        aspect: Aspect,
        name: impl Into<String>,
        [old, new]: [Option<String>; 2],
    ) -> Self {
        Self { aspect, name: name.into(), old, new }
    }
}

impl fmt::Display for Detail {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let shown = |text: &String| match text.trim() {
            "" => quoted(text),
            // Without quotes, a name with spaces would run into the words around it.
            _ if self.aspect == Aspect::Attribute
                && text.contains(' ')
                && !text.starts_with('(') =>
            {
                format!("\"{}\"", printable(text))
            }
            _ => printable(text).into_owned(),
        };
        let name = printable(&self.name);
        match [&self.old, &self.new].map(|it| it.as_ref().map(shown)) {
            [None, None] => f.write_str(&name),
            _ if self.aspect == Aspect::Placement => f.write_str(&name),
            [Some(old), Some(new)] => write!(f, "{name} {old} → {new}"),
            [None, Some(new)] if self.aspect == Aspect::Relationship => {
                write!(f, "now {name} {new}")
            }
            [Some(old), None] if self.aspect == Aspect::Relationship => {
                write!(f, "no longer {name} {old}")
            }
            [None, Some(new)] => write!(f, "{name} added: {new}"),
            [Some(old), None] => write!(f, "{name} removed, was {old}"),
        }
    }
}

/// One object that was added, removed or changed. It displays as `IfcDoor "Entrance door"`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Change {
    /// What happened to it.
    pub kind: ChangeKind,
    /// Like the next three, that of the new version unless it was removed.
    pub entity: String,
    /// `None` for what belongs to no object: units, contexts, styles and references that nothing has.
    pub global_id: Option<String>,
    /// Its name.
    pub name: Option<String>,
    /// The name of the storey that it is in.
    pub storey: Option<String>,
    /// The GlobalId that it had, if that was another.
    pub old_global_id: Option<String>,
    /// Empty unless it was changed.
    pub details: Vec<Detail>,
    /// How many elements have this type, or were moved along with this object.
    pub reaches: usize,
    pub(crate) handle: Handle,
}

impl Change {
    pub(crate) fn of(kind: ChangeKind, it: Instance, details: Vec<Detail>) -> Self {
        Self {
            kind,
            entity: it.entity_name().to_owned(),
            global_id: it.global_id().map(Into::into),
            name: it.name().filter(|name| !name.is_empty()).map(Into::into),
            storey: structure::storey(it).and_then(Instance::name).map(Into::into),
            old_global_id: None,
            details,
            reaches: 0,
            handle: it.handle(),
        }
    }
}

/// A clause for each thing that happened to an object, or for the `most` that come first of each aspect.
pub fn clauses(change: &Change, most: usize) -> Vec<String> {
    let mut clauses =
        Vec::from_iter(change.details.is_empty().then(|| change.kind.as_str().to_owned()));
    for run in change.details.chunk_by(|one, next| one.aspect == next.aspect) {
        clauses.extend(run.iter().take(most).map(Detail::to_string));
        let noun = format!("more {} change", run[0].aspect.as_str().replace('_', " "));
        clauses.extend((run.len() > most).then(|| format!("… {}", count(run.len() - most, &noun))));
    }
    clauses.extend(
        (change.reaches > 0).then(|| format!("reaches {}", count(change.reaches, "element"))),
    );
    clauses
}

impl fmt::Display for Change {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write_subject(f, &self.entity, self.name.as_deref())
    }
}

/// `IfcDoor "Entrance door"`
pub(crate) fn write_subject(
    f: &mut fmt::Formatter,
    entity: &str,
    name: Option<&str>,
) -> fmt::Result {
    f.write_str(&printable(entity))?;
    name.map_or(Ok(()), |name| write!(f, " {}", quoted(name)))
}

/// All that differs between two versions of a model. It borrows nothing.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diff {
    /// By storey, entity, name and GlobalId.
    pub changes: Vec<Change>,
    /// What limits the comparison.
    pub notices: Vec<String>,
}

#[cfg(test)]
mod tests {
    #[test]
    fn each_aspect_stands_at_its_own_place() {
        assert!(super::ASPECTS.iter().enumerate().all(|(place, it)| it.0 as usize == place));
    }
}
