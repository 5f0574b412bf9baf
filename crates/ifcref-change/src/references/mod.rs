//! Attaches, changes and removes references, with records that suit the model's release and break no rule.

pub(crate) mod associations;
pub(crate) mod catalogue;
mod description;
mod making;
pub(crate) mod records;

use foldhash::HashMap;
use ifcref_model::{Instance, Model, Reference};
use ifcref_schema::e;
use ifcref_spf::{WriteError, Writer};

pub use self::description::{Column, Description};
use self::{
    associations::Associations,
    catalogue::{Catalogue, Place, Wanted},
    records::{Record, Records, Refusal},
};

type Edition = Option<Box<str>>;

/// Gathers changes to the references of one model.
pub struct Editor<'m> {
    pub(crate) records: Records<'m>,
    pub(crate) catalogue: Catalogue<'m>,
    pub(crate) associations: Associations<'m>,
    /// The classification systems of each folded name.
    systems: HashMap<String, Vec<(Edition, Record)>>,
    /// What has been found, as thousands of objects may ask for the same.
    pub(crate) found: HashMap<Wanted, Place>,
}

impl<'m> Editor<'m> {
    /// It fails if the guard on edits does, or the model's schema is not built in.
    pub fn new(model: &'m Model<'m>) -> Result<Self, WriteError> {
        let writer = model.edit()?;
        let release = model.release().filter(|_| model.has_built_in_schema());
        let release = release.ok_or_else(|| {
            std::io::Error::other("references are edited only in IFC2X3, IFC4 and IFC4X3")
        })?;
        let (catalogue, mut systems) = (Catalogue::of(model), HashMap::<_, Vec<_>>::default());
        for it in catalogue.entries.iter().filter(|it| it.record.entity == e::IfcClassification) {
            let name = ifcref_words::folded(it.description.get(Column::Name).unwrap_or_default());
            systems
                .entry(name)
                .or_default()
                .push((it.description.get(Column::Edition).map(Into::into), it.record));
        }
        let records = Records { model, release, writer };
        Ok(Self {
            records,
            catalogue,
            associations: Associations::default(),
            systems,
            found: HashMap::default(),
        })
    }

    /// Gives an object a reference with these values. One that the model has is used again.
    pub fn attach(&mut self, object: Instance<'m>, description: Description) -> Result<(), String> {
        self.ensure_own(object)?;
        ensure_takes_references(object)?;
        let wanted = Wanted { description, is_complete: false, within: None };
        let place = self.find(&wanted)?.map_or_else(|| self.make(&wanted), Ok)?;
        let entry = &self.catalogue.entries[place];
        let stated = Column::SHARED.into_iter().filter(|&it| wanted.description.get(it).is_some());
        if let Some(column) =
            wanted.description.changes(&entry.description, &Vec::from_iter(stated)).next()
        {
            return Err(format!("the model has this {} with another {column}", entry.description));
        }
        self.associations.attach(object, entry.record.id, wanted.description.kind);
        Ok(())
    }

    /// Takes a reference from an object, and says whether the object itself had it.
    pub fn remove(
        &mut self,
        object: Instance<'m>,
        reference: Reference<'m>,
    ) -> Result<bool, String> {
        self.ensure_own(object)?;
        let has_it = reference.objects().contains(&object);
        if has_it {
            self.detach(object, reference)?;
        }
        Ok(self.associations.withdraw(object, reference.instance().id(), reference.kind())
            || has_it)
    }

    fn ensure_own(&self, object: Instance) -> Result<(), Refusal> {
        let is_own = std::ptr::eq(object.model(), self.records.model);
        is_own.then_some(()).ok_or_else(|| format!("#{} belongs to another model", object.id()))
    }

    pub(crate) fn detach(
        &mut self,
        object: Instance<'m>,
        reference: Reference<'m>,
    ) -> Result<(), Refusal> {
        let it = reference.instance();
        if it.get(ifcref_schema::a::NotationFacets).size() > Some(1) {
            return Err(format!(
                "#{} is a notation of several codes, which cannot be parted",
                it.id()
            ));
        }
        associations::relationship(reference.kind())
            .ok_or_else(|| cannot_edit(reference.kind()))?;
        self.associations.detach(object, it.id(), reference.kind());
        Ok(())
    }

    pub(crate) fn find(&mut self, wanted: &Wanted) -> Result<Option<Place>, Refusal> {
        if let Some(&place) = self.found.get(wanted) {
            return Ok(Some(place));
        }
        Ok(self
            .catalogue
            .find(wanted)?
            .inspect(|&place| _ = self.found.insert(wanted.clone(), place)))
    }

    /// A writer with all the changes.
    pub fn finish(self) -> Result<Writer<'m>, String> {
        self.associations.write(self.records)
    }
}

fn cannot_edit(kind: ifcref_model::ReferenceKind) -> Refusal {
    format!(
        "only documents, classifications and library references can be edited, and this is a {}",
        kind.as_str()
    )
}

pub(crate) fn ensure_takes_references(object: Instance) -> Result<(), Refusal> {
    let takes_them = object.is_any(&[e::IfcObjectDefinition, e::IfcPropertyDefinition]);
    takes_them.then_some(()).ok_or_else(|| {
        format!("an {} cannot have references", ifcref_words::printable(object.entity_name()))
    })
}
