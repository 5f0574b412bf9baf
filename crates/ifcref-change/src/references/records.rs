//! Writes the value of a column into a record, in the form that the model's release has for it.

use ifcref_model::{Instance, Model};
use ifcref_schema::{Attribute, AttributeName, Name, Presence, Release, Schema, Type, a, e};
use ifcref_spf::{Parameter, WriteError, Writer};
use ifcref_words::{joined, quoted};

use super::Column;

/// Why a change cannot be made, as a clause.
pub(crate) type Refusal = String;

/// An instance that the model has, or that is being added.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Record {
    pub(crate) id: u64,
    pub(crate) entity: Name,
}

impl From<Instance<'_>> for Record {
    fn from(it: Instance) -> Self {
        Self { id: it.id(), entity: it.entity() }
    }
}

/// The attributes that may hold a column's value. An entity has one of them at most.
fn attributes(column: Column) -> &'static [AttributeName] {
    match column {
        Column::Identification => &[a::Identification, a::ItemReference, a::DocumentId],
        Column::Name => &[a::Name],
        Column::Location => &[a::Location, a::Specification],
        Column::Description => &[a::Description],
        Column::Language => &[a::Language],
        Column::System => &[a::ReferencedSource],
        Column::Edition => &[a::Edition],
        Column::Revision => &[a::Revision],
        Column::ValidFrom => &[a::ValidFrom],
        Column::ValidUntil => &[a::ValidUntil],
        Column::Status => &[a::Status],
        Column::Format => &[a::ElectronicFormat],
        Column::Owner => &[a::DocumentOwner],
        Column::Version => &[a::Version],
    }
}

pub(crate) struct Records<'m> {
    pub(crate) model: &'m Model<'m>,
    pub(crate) release: Release,
    pub(crate) writer: Writer<'m>,
}

pub(crate) fn refusal(error: WriteError) -> Refusal {
    error.to_string()
}

impl Records<'_> {
    fn declared(&self, entity: Name) -> &'static [Attribute] {
        Schema::of(self.release).entity(entity).map_or(&[], |entity| entity.attributes)
    }

    /// Where the entity has one of these attributes.
    pub(crate) fn position(&self, entity: Name, names: &[AttributeName]) -> Option<usize> {
        self.declared(entity).iter().position(|attribute| names.contains(&attribute.name))
    }

    pub(crate) fn has_place(&self, entity: Name, column: Column) -> bool {
        self.position(entity, attributes(column)).is_some()
    }

    /// Adds an instance with these values. Any other text that it must have is empty.
    pub(crate) fn add(
        &mut self,
        entity: Name,
        given: &[(AttributeName, Parameter)],
    ) -> Result<Record, Refusal> {
        let values = self.declared(entity).iter().map(|attribute| {
            given
                .iter()
                .find(|(name, _)| *name == attribute.name)
                .map_or_else(|| nothing(attribute), |(_, value)| value.clone())
        });
        Ok(Record { id: self.writer.add(entity.keyword(), values).map_err(refusal)?, entity })
    }

    /// Adds an instance with the values of one that the model has.
    pub(crate) fn copy(&mut self, it: Instance) -> Result<Record, Refusal> {
        self.ensure_well_formed(it)?;
        it.record()
            .values()
            .try_for_each(|value| self.model.document().ensure_certain(value.span()))
            .map_err(refusal)?;
        let values =
            it.record().values().map(|value| value.to_parameter()).collect::<Option<Vec<_>>>();
        let values =
            values.ok_or_else(|| format!("#{} has a value that cannot be read", it.id()))?;
        Ok(Record {
            id: self.writer.add(it.entity().keyword(), values).map_err(refusal)?,
            entity: it.entity(),
        })
    }

    /// Fails if the places of its values may not be those of its attributes.
    pub(crate) fn ensure_well_formed(&self, it: Instance) -> Result<(), Refusal> {
        let is_whole = it.record().arity() == self.declared(it.entity()).len()
            && !it.record().keyword().is_empty();
        is_whole.then_some(()).ok_or_else(|| {
            format!(
                "#{} does not have the attributes of an {} in {}",
                it.id(),
                it.entity(),
                self.release
            )
        })
    }

    pub(crate) fn set(
        &mut self,
        record: Record,
        name: AttributeName,
        value: Parameter,
    ) -> Result<(), Refusal> {
        let position = self
            .position(record.entity, &[name])
            .ok_or_else(|| format!("an {} has no {name}", record.entity))?;
        self.model.instance(record.id).iter().try_for_each(|&it| self.ensure_well_formed(it))?;
        self.writer.set(record.id, position, value).map_err(refusal)
    }

    /// Gives a record a column's value, or none.
    pub(crate) fn put(
        &mut self,
        record: Record,
        column: Column,
        value: Option<&str>,
    ) -> Result<(), Refusal> {
        let Some(position) = self.position(record.entity, attributes(column)) else {
            let no_place = || {
                format!("an {} has no place for the {column} in {}", record.entity, self.release)
            };
            return value.map_or(Ok(()), |_| Err(no_place()));
        };
        let attribute = &self.declared(record.entity)[position];
        // The new text was probably made from the old, as that was read.
        let old = self.model.instance(record.id).and_then(|it| it.get(attribute.name).span());
        old.iter()
            .try_for_each(|&span| self.model.document().ensure_certain(span))
            .map_err(refusal)?;
        let value = value.map_or_else(
            || Ok(nothing(attribute)),
            |text| self.parameter(attribute, column, text),
        )?;
        self.set(record, attribute.name, value)
    }

    fn parameter(
        &mut self,
        attribute: &Attribute,
        column: Column,
        text: &str,
    ) -> Result<Parameter, Refusal> {
        let part = match attribute.kind.base() {
            Type::String(width) if width.allows(text.chars().count()) => return Ok(text.into()),
            Type::String(width) => {
                return Err(format!(
                    "the {column} is longer than the {} characters that {} allows",
                    width.max, self.release
                ));
            }
            Type::Enumeration(all) if all.items.contains(&text) => {
                return Ok(Parameter::Enumeration(text.to_owned()));
            }
            Type::Enumeration(all) => {
                return Err(format!(
                    "the {column} is {}, but must be {}",
                    quoted(text),
                    joined(all.items, "or")
                ));
            }
            Type::Entity(entity) if entity.name == e::IfcCalendarDate => {
                let numbers =
                    text.split('-').map_while(|number| number.parse().ok()).map(Parameter::Integer);
                let parts = Vec::from_iter(
                    [a::YearComponent, a::MonthComponent, a::DayComponent].into_iter().zip(numbers),
                );
                (parts.len() == 3)
                    .then(|| self.add(entity.name, &parts))
                    .ok_or_else(|| format!("the {column} is no date"))??
            }
            Type::Entity(entity) if entity.name == e::IfcDocumentElectronicFormat => {
                match text.split_once('/') {
                    Some((kind, subtype)) => self.add(
                        entity.name,
                        &[(a::MimeContentType, kind.into()), (a::MimeSubtype, subtype.into())],
                    )?,
                    None => self.add(entity.name, &[(a::FileExtension, text.into())])?,
                }
            }
            _ => {
                return Err(format!(
                    "the {column} is a record of its own, which a sheet cannot make or change"
                ));
            }
        };
        Ok(Parameter::Reference(part.id))
    }
}

fn nothing(attribute: &Attribute) -> Parameter {
    match attribute.kind.base() {
        Type::String(_) if attribute.presence != Presence::Optional => "".into(),
        _ => Parameter::Unset,
    }
}
