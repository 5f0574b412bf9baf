//! What a row of the register says of a reference, apart from any model.

use std::{fmt, ops::Range};

use ifcref_model::{Reference, ReferenceKind};
use ifcref_words::{folded, quoted};

/// A column of the register that can be edited.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[allow(missing_docs)]
pub enum Column {
    Identification,
    Name,
    Location,
    Description,
    Language,
    System,
    Edition,
    Revision,
    ValidFrom,
    ValidUntil,
    Status,
    Format,
    Owner,
    Version,
}

impl Column {
    /// Those by which people know a reference.
    pub(crate) const KEYS: [Self; 3] = [Self::Identification, Self::Name, Self::Location];
    /// Those that make it the reference that it is.
    pub(crate) const OWN: [Self; 6] = [
        Self::Identification,
        Self::Name,
        Self::Location,
        Self::Description,
        Self::Language,
        Self::System,
    ];
    /// Those of its document, system or library, which other references may share.
    pub(crate) const SHARED: [Self; 8] = [
        Self::Edition,
        Self::Revision,
        Self::ValidFrom,
        Self::ValidUntil,
        Self::Status,
        Self::Format,
        Self::Owner,
        Self::Version,
    ];

    pub(crate) fn all() -> impl Iterator<Item = Self> {
        Self::OWN.into_iter().chain(Self::SHARED)
    }
}

/// Its heading.
impl fmt::Display for Column {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::Identification => "identification",
            Self::Name => "name",
            Self::Location => "location",
            Self::Description => "description",
            Self::Language => "language",
            Self::System => "system",
            Self::Edition => "edition",
            Self::Revision => "revision",
            Self::ValidFrom => "valid_from",
            Self::ValidUntil => "valid_until",
            Self::Status => "document_status",
            Self::Format => "format",
            Self::Owner => "owner",
            Self::Version => "version",
        })
    }
}

/// The kind of a reference, and its value in each column.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Description {
    pub(crate) kind: ReferenceKind,
    /// All values in a row. A sheet can ask for a hundred thousand, and one string is cheap to copy and to hash.
    text: String,
    /// Where each column's value ends in it.
    ends: [u32; Column::OWN.len() + Column::SHARED.len()],
}

impl Description {
    /// One without values.
    pub fn new(kind: ReferenceKind) -> Self {
        Self { kind, text: String::new(), ends: Default::default() }
    }

    pub(crate) fn of(it: Reference) -> Self {
        let mut description = Self::new(it.kind());
        let location =
            it.inherited_location().and_then(|it| it.location()).or_else(|| it.location());
        let own = [it.identification(), it.name(), location, it.description(), it.language()];
        Column::OWN.into_iter().zip(own).for_each(|(column, value)| description.set(column, value));
        if let Some(system) = it.system().filter(|_| it.kind() == ReferenceKind::Classification) {
            description.set(Column::System, system.instance().name());
            description.set(Column::Edition, system.edition());
        }
        if let Some(it) = it.document() {
            let shared = [
                it.revision(),
                it.valid_from(),
                it.valid_until(),
                it.status(),
                it.format(),
                it.owner().map(Into::into),
            ];
            Column::SHARED[1..]
                .iter()
                .zip(shared)
                .for_each(|(&column, value)| description.set(column, value));
        }
        description.set(Column::Version, it.library().and_then(|library| library.version()));
        description
    }

    /// Blank text is no value, as a sheet cannot tell the two apart.
    pub fn set(&mut self, column: Column, value: Option<impl AsRef<str>>) {
        let value = value
            .as_ref()
            .map(AsRef::as_ref)
            .filter(|it| !it.trim().is_empty())
            .unwrap_or_default();
        let old = self.range(column);
        if !old.is_empty() || !value.is_empty() {
            let moved = |end: u32| (end as usize + value.len() - old.len()) as u32;
            self.ends[column as usize..].iter_mut().for_each(|end| *end = moved(*end));
            self.text.replace_range(old, value);
        }
    }

    fn range(&self, column: Column) -> Range<usize> {
        let start = (column as usize).checked_sub(1).map_or(0, |before| self.ends[before]);
        start as usize..self.ends[column as usize] as usize
    }

    pub(crate) fn get(&self, column: Column) -> Option<&str> {
        Some(self.range(column)).filter(|it| !it.is_empty()).map(|range| &self.text[range])
    }

    /// Whether the two have the same value. In a system's name, letter case and spaces do not count.
    pub(crate) fn agrees(&self, other: &Self, column: Column) -> bool {
        self.get(column) == other.get(column)
            || column == Column::System
                && self.get(column).map(folded) == other.get(column).map(folded)
    }

    /// The columns among these in which it has another value than `old`.
    pub(crate) fn changes<'d>(
        &'d self,
        old: &'d Self,
        among: &'d [Column],
    ) -> impl Iterator<Item = Column> + 'd {
        among.iter().copied().filter(|&column| !self.agrees(old, column))
    }
}

/// `document "M-01" "Pump manual"`
impl fmt::Display for Description {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.kind.as_str())?;
        let keys = Column::KEYS.iter().filter_map(|&column| self.get(column));
        keys.take(2).try_for_each(|value| write!(f, " {}", quoted(value)))
    }
}
