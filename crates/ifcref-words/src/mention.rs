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
    /// Its entity, which is [`Name::UNKNOWN`] if no release declares it.
    pub kind: Name,
    global_id_length: u16,
    /// The GlobalId, the name and, after a line break, the keyword of an unknown entity: printable and shortened.
    /// Findings come by the million, and one string is a third of the size of three.
    texts: CompactString,
}

impl Mention {
    /// Copies no more of a long name than is ever shown.
    pub fn of(it: Instance) -> Self {
        let [global_id, name] = [it.global_id(), it.name_start()].map(Option::unwrap_or_default);
        let (global_id, name) = (shortened(&global_id), shortened(&name));
        let mut texts = CompactString::with_capacity(global_id.len() + name.len());
        texts.push_str(&global_id);
        texts.push_str(&name);
        if it.entity() == Name::UNKNOWN {
            texts.extend(["\n", &excerpt(it.record().raw_keyword())]);
        }
        let global_id_length = global_id.len() as u16;
        Self { id: it.id(), handle: it.handle(), kind: it.entity(), global_id_length, texts }
    }

    /// The GlobalId, the name and the keyword.
    fn texts(&self) -> [Option<&str>; 3] {
        let (global_id, rest) = self.texts.split_at(self.global_id_length.into());
        let parted = (self.kind == Name::UNKNOWN).then(|| rest.split_once('\n')).flatten();
        let (name, keyword) = parted.unwrap_or((rest, ""));
        [global_id, name, keyword].map(|text| Some(text).filter(|it| !it.is_empty()))
    }

    /// Its GlobalId, if it has one.
    pub fn global_id(&self) -> Option<&str> {
        self.texts()[0]
    }

    /// Its name, if it has one.
    pub fn name(&self) -> Option<&str> {
        self.texts()[1]
    }

    /// Its entity, or `instance` for a complex one.
    pub fn entity(&self) -> &str {
        match self.kind {
            Name::UNKNOWN => self.texts()[2].unwrap_or("instance"),
            known => known.as_str(),
        }
    }

    /// How a message begins: `IfcWall #12 "North"`, or `document reference #10`.
    pub fn as_subject(&self) -> impl Display {
        fmt::from_fn(|f| {
            let plain = match self.kind {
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
