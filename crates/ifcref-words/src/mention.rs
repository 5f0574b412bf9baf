//! What is needed to speak of an instance once its model is gone.

use std::fmt::{self, Display};

use compact_str::CompactString;
use ifcref_model::{Handle, Instance};
use ifcref_schema::{Name, e};

use crate::{excerpt, shortened};

/// An instance's id, entity, GlobalId and name. It displays as `IfcWall #12 "North"`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mention {
    /// The number after its `#`.
    pub id: u64,
    /// Where it is in its model.
    pub handle: Handle,
    entity: Name,
    /// The GlobalId, the name, and the keyword of an unknown entity: printable, shortened, and parted by
    /// line breaks. Findings come by the million, and one string is a third of the size of three.
    texts: CompactString,
}

impl Mention {
    /// Copies no more of a long name than is ever shown.
    pub fn of(it: Instance) -> Self {
        let keyword = (it.entity() == Name::UNKNOWN).then(|| excerpt(it.record().raw_keyword()));
        let mut texts = String::with_capacity(128);
        for text in [it.global_id(), it.name_start()] {
            texts.extend([&*shortened(&text.unwrap_or_default()), "\n"]);
        }
        texts.extend(keyword);
        Self {
            id: it.id(),
            handle: it.handle(),
            entity: it.entity(),
            texts: texts.trim_end_matches('\n').into(),
        }
    }

    fn text(&self, place: usize) -> Option<&str> {
        self.texts.split('\n').nth(place).filter(|text| !text.is_empty())
    }

    /// Its GlobalId, if it has one.
    pub fn global_id(&self) -> Option<&str> {
        self.text(0)
    }

    /// Its name, if it has one.
    pub fn name(&self) -> Option<&str> {
        self.text(1)
    }

    /// Its entity, or `instance` for a complex one.
    pub fn entity(&self) -> &str {
        match self.entity {
            Name::UNKNOWN => self.text(2).unwrap_or("instance"),
            known => known.as_str(),
        }
    }

    /// How a message begins: `IfcWall #12 "North"`, or `document reference #10`.
    pub fn as_subject(&self) -> impl Display {
        fmt::from_fn(|f| {
            let plain = match self.entity {
                e::IfcDocumentReference => "document reference",
                e::IfcClassificationReference => "classification reference",
                e::IfcLibraryReference => "library reference",
                _ => return self.fmt(f),
            };
            write!(f, "{plain} #{}", self.id)
        })
    }

    /// `IfcWall "North"`, or `IfcWall #12` if it has no name.
    pub fn known_as(&self) -> impl Display {
        fmt::from_fn(|f| match self.name() {
            Some(name) => write!(f, "{} \"{name}\"", self.entity()),
            None => write!(f, "{} #{}", self.entity(), self.id),
        })
    }

    /// `IfcWall "North" (1kTvXnbbzCWw8lcMd1dR4o)`
    pub fn as_element(&self) -> impl Display {
        fmt::from_fn(|f| {
            self.known_as().fmt(f)?;
            self.global_id().map_or(Ok(()), |id| write!(f, " ({id})"))
        })
    }
}

impl Display for Mention {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} #{}", self.entity(), self.id)?;
        self.name().map_or(Ok(()), |name| write!(f, " \"{name}\""))
    }
}
