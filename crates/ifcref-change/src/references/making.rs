//! Makes the record for a reference that the model lacks: a new one, a changed one, or a changed copy.

use ifcref_model::{Instance, ReferenceKind};
use ifcref_schema::{Release, a, e};
use ifcref_spf::Parameter::{self, Reference};
use ifcref_words::{folded, quoted};

use super::{
    Column, Description, Editor, cannot_edit,
    catalogue::{Entry, Place, Wanted},
    records::{Record, Refusal, refusal},
};

fn ensure_identified(it: &Description) -> Result<(), Refusal> {
    let has_key = Column::KEYS.iter().any(|&column| it.get(column).is_some());
    has_key.then_some(()).ok_or_else(|| "it has no identification, name or location".to_owned())
}

const NEEDS_NAME: &str = "a document needs a name";

impl<'m> Editor<'m> {
    /// Adds a reference. Where it has a revision, a version or the like, it is the document or library itself.
    pub(crate) fn make(&mut self, wanted: &Wanted) -> Result<Place, Refusal> {
        let mut description = wanted.description.clone();
        ensure_identified(&description)?;
        let is_whole = Column::SHARED[1..].iter().any(|&column| description.get(column).is_some());
        let entity = match (description.kind, is_whole) {
            (ReferenceKind::Document, false) => e::IfcDocumentReference,
            (ReferenceKind::Document, true) => e::IfcDocumentInformation,
            (ReferenceKind::Classification, _) => e::IfcClassificationReference,
            (ReferenceKind::Library, false) => e::IfcLibraryReference,
            (ReferenceKind::Library, true) => e::IfcLibraryInformation,
            (other, _) => return Err(cannot_edit(other)),
        };
        // The standard asks for a name. The file's own says no more than the row does.
        if description.get(Column::Name).is_none()
            && (is_whole || entity == e::IfcDocumentReference)
        {
            let file = description
                .get(Column::Location)
                .and_then(|it| it.rsplit(['/', '\\']).find(|it| !it.is_empty()));
            let name =
                file.or(description.get(Column::Identification)).filter(|_| !wanted.is_complete);
            description.set(Column::Name, Some(name.ok_or(NEEDS_NAME)?.to_owned()));
        }
        let system = (entity == e::IfcClassificationReference)
            .then(|| self.system(&description))
            .transpose()?
            .flatten();
        let record = self.records.add(
            entity,
            &Vec::from_iter(system.map(|it| (a::ReferencedSource, Reference(it.id)))),
        )?;
        for column in Column::all().filter(|&column| description.get(column).is_some()) {
            match column {
                Column::System | Column::Edition if system.is_some() => {}
                Column::Location if is_whole && !self.records.has_place(entity, column) => {
                    self.add_location(record, &description)?
                }
                _ => self.records.put(record, column, description.get(column))?,
            }
        }
        let whole = system.or(is_whole.then_some(record));
        let place = self.catalogue.push(Entry {
            stored: None,
            record,
            whole,
            description,
            inherited_name: None,
        });
        self.found.insert(wanted.clone(), place);
        Ok(place)
    }

    /// IFC2X3 keeps the location of a document or a library in a reference that this lists.
    fn add_location(&mut self, whole: Record, description: &Description) -> Result<(), Refusal> {
        let (entity, list) = match whole.entity {
            e::IfcDocumentInformation => (e::IfcDocumentReference, a::DocumentReferences),
            _ => (e::IfcLibraryReference, a::LibraryReference),
        };
        let part = self.records.add(entity, &[])?;
        self.records.put(part, Column::Location, description.get(Column::Location))?;
        self.records.set(whole, list, vec![Reference(part.id)].into())
    }

    /// The system that a description names, which is added if the model lacks it in that edition.
    fn system(&mut self, description: &Description) -> Result<Option<Record>, Refusal> {
        let (Some(name), edition) =
            (description.get(Column::System), description.get(Column::Edition))
        else {
            return Ok(None);
        };
        let editions = self.systems.entry(folded(name)).or_default();
        if let Some(&(_, known)) =
            editions.iter().find(|(own, _)| edition.is_none() || own.as_deref() == edition)
        {
            return Ok(Some(known));
        }
        let system = self.records.add(e::IfcClassification, &[])?;
        editions.push((edition.map(Into::into), system));
        self.records.put(system, Column::Name, Some(name))?;
        self.records.put(system, Column::Edition, edition)?;
        Ok(Some(system))
    }

    /// Whether a reference's own record, or a copy of it, could take these values.
    pub(crate) fn can_become(&self, place: Place, new: &Description, is_in_place: bool) -> bool {
        let Entry { stored, record, whole, description: old, .. } = &self.catalogue.entries[place];
        let inherits_location = stored.is_some_and(|it| it.inherited_location().is_some());
        let has_place = |column| {
            self.records.has_place(record.entity, column)
                || column == Column::Location && is_in_place && inherits_location
        };
        // In IFC2X3 a reference is listed by one document at most, so the list cannot be copied.
        let can_be_copied = self.records.release != Release::Ifc2x3 || *whole != Some(*record);
        super::associations::relationship(old.kind).is_some()
            && record.entity != e::IfcClassificationNotation
            && (is_in_place || can_be_copied)
            && new.changes(old, &Column::OWN).all(has_place)
            && (whole.is_some() || new.changes(old, &Column::SHARED[1..]).next().is_none())
    }

    /// Gives a stored reference, or a copy of it, the wanted values of its own. It must [be able to](Self::can_become).
    pub(crate) fn change(
        &mut self,
        place: Place,
        wanted: &Wanted,
        is_in_place: bool,
    ) -> Result<Place, Refusal> {
        let Entry { stored, whole, description: old, inherited_name, .. } =
            &self.catalogue.entries[place];
        let (stored, mut whole) = (stored.expect("only a stored reference is changed"), *whole);
        let (old, inherited_name, it) = (old.clone(), inherited_name.clone(), stored.instance());
        let mut new = wanted.description.clone();
        ensure_identified(&new)?;
        if !is_in_place || !new.agrees(&old, Column::Name) {
            settle_name(&mut new, it, inherited_name.as_deref())?;
        }

        let record = if is_in_place { it.into() } else { self.records.copy(it)? };
        if let Some(source) = stored.source().filter(|_| !is_in_place)
            && let Some(list) = self
                .records
                .position(source.entity(), &[a::DocumentReferences, a::LibraryReference])
        {
            self.records
                .writer
                .add_to_list(source.id(), list, Reference(record.id))
                .map_err(refusal)?;
        }
        for column in new.changes(&old, &Column::OWN).filter(|&column| column != Column::System) {
            // Where nothing else shares the location that it inherits, the file has moved.
            let holder = stored
                .inherited_location()
                .filter(|_| column == Column::Location)
                .map(|it| it.instance());
            match holder {
                Some(holder)
                    if is_in_place
                        && (holder.referrer_count() <= 1
                            || !self.records.has_place(record.entity, column)) =>
                {
                    self.records.put(holder.into(), column, new.get(column))?;
                }
                Some(holder) if new.get(column).is_none() => {
                    return Err(format!(
                        "the location is that of #{}, which others share",
                        holder.id()
                    ));
                }
                _ => self.records.put(record, column, new.get(column))?,
            }
        }
        if !new.agrees(&old, Column::System) {
            whole = self.system(&new)?;
            self.records.set(
                record,
                a::ReferencedSource,
                whole.map_or(Parameter::Unset, |it| Reference(it.id)),
            )?;
        } else {
            // What others share is not changed here.
            Column::SHARED.into_iter().for_each(|column| new.set(column, old.get(column)));
            if let Some(system) = whole.filter(|_| leaves_its_parent(it, &old, &new)) {
                self.records.set(record, a::ReferencedSource, Reference(system.id))?;
            }
        }
        let whole = whole.map(|whole| if whole.id == it.id() { record } else { whole });
        let entry = Entry {
            stored: is_in_place.then_some(stored),
            record,
            whole,
            description: new,
            inherited_name,
        };
        let place = if is_in_place {
            self.catalogue.entries[place] = entry;
            self.catalogue.index(place);
            place
        } else {
            self.catalogue.push(entry)
        };
        self.found.insert(wanted.clone(), place);
        Ok(place)
    }
}

/// By WR1, a document reference has a name if, and only if, it is no part of a document.
fn settle_name(
    new: &mut Description,
    it: Instance,
    inherited: Option<&str>,
) -> Result<(), Refusal> {
    match (inherited, new.get(Column::Name)) {
        (Some(document), Some(name)) if name != document => {
            return Err(format!(
                "it is a part of the document {}, so it cannot have a name of its own",
                quoted(document)
            ));
        }
        (Some(_), _) => new.set(Column::Name, None::<&str>),
        (None, None) if new.kind == ReferenceKind::Document => return Err(NEEDS_NAME.to_owned()),
        (None, None) if !it.is(e::IfcExternalReference) => {
            return Err(format!("an {} needs a name", it.entity()));
        }
        (None, _) => {}
    }
    Ok(())
}

/// Whether a new code does not begin with the code above it, so that nothing says it still belongs there.
fn leaves_its_parent(it: Instance, old: &Description, new: &Description) -> bool {
    let parent =
        it.get(a::ReferencedSource).instance().filter(|parent| parent.entity() == it.entity());
    let is_below =
        |code: &str| new.get(Column::Identification).is_some_and(|own| own.starts_with(code));
    !new.agrees(old, Column::Identification)
        && parent.is_some_and(|parent| {
            !parent.get(a::Identification).text().is_some_and(|code| is_below(&code))
        })
}
