//! The metadata of documents, libraries and classification systems.

use std::borrow::Cow;

use ifcref_schema::{a, e};

use crate::{Instance, Value, instance::distinct};

/// An IfcDocumentInformation. Dates are ISO 8601 text in every release.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DocumentInformation<'m>(pub(super) Instance<'m>);

impl<'m> DocumentInformation<'m> {
    /// The instance itself.
    pub fn instance(self) -> Instance<'m> {
        self.0
    }

    /// Its Revision.
    pub fn revision(self) -> Option<Cow<'m, str>> {
        self.0.get(a::Revision).text()
    }

    /// The name of the person or organization that owns it.
    pub fn owner(self) -> Option<String> {
        actor(self.0.get(a::DocumentOwner))
    }

    /// Its media type, or failing that its file extension.
    pub fn format(self) -> Option<Cow<'m, str>> {
        let format = self.0.get(a::ElectronicFormat);
        match (format.get(a::MimeContentType).text(), format.get(a::MimeSubtype).text()) {
            (Some(kind), Some(subtype)) => Some(format!("{kind}/{subtype}").into()),
            (kind, _) => format.text().or(kind).or_else(|| format.get(a::FileExtension).text()),
        }
    }

    /// The day on which it becomes valid.
    pub fn valid_from(self) -> Option<Cow<'m, str>> {
        date(self.0.get(a::ValidFrom))
    }

    /// The last day on which it is valid.
    pub fn valid_until(self) -> Option<Cow<'m, str>> {
        date(self.0.get(a::ValidUntil))
    }

    /// Its Status, such as `DRAFT` or `FINAL`.
    pub fn status(self) -> Option<Cow<'m, str>> {
        self.0.get(a::Status).item()
    }

    /// Its Confidentiality, such as `PUBLIC` or `RESTRICTED`.
    pub fn confidentiality(self) -> Option<Cow<'m, str>> {
        self.0.get(a::Confidentiality).item()
    }

    /// The documents that it points to, each once.
    pub fn related_documents(self) -> Vec<Instance<'m>> {
        let relationships =
            self.0.referred_by(e::IfcDocumentInformationRelationship, a::RelatingDocument);
        distinct(
            relationships
                .flat_map(|relationship| relationship.get(a::RelatedDocuments).instances()),
        )
    }
}

/// An IfcLibraryInformation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Library<'m>(pub(super) Instance<'m>);

impl<'m> Library<'m> {
    /// The instance itself.
    pub fn instance(self) -> Instance<'m> {
        self.0
    }

    /// Its Version.
    pub fn version(self) -> Option<Cow<'m, str>> {
        self.0.get(a::Version).text()
    }

    /// The date of that version, as ISO 8601 text.
    pub fn version_date(self) -> Option<Cow<'m, str>> {
        date(self.0.get(a::VersionDate))
    }

    /// The name of the person or organization that publishes it.
    pub fn publisher(self) -> Option<String> {
        actor(self.0.get(a::Publisher))
    }
}

/// An IfcClassification, such as Uniclass or OmniClass.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ClassificationSystem<'m>(pub(super) Instance<'m>);

impl<'m> ClassificationSystem<'m> {
    /// The instance itself.
    pub fn instance(self) -> Instance<'m> {
        self.0
    }

    /// Its publisher: the attribute Source.
    pub fn publisher(self) -> Option<Cow<'m, str>> {
        self.0.get(a::Source).text()
    }

    /// Its Edition.
    pub fn edition(self) -> Option<Cow<'m, str>> {
        self.0.get(a::Edition).text()
    }

    /// Its EditionDate, as `YYYY-MM-DD`.
    pub fn edition_date(self) -> Option<Cow<'m, str>> {
        date(self.0.get(a::EditionDate))
    }
}

/// IFC2X3 has an entity for what later releases write as text.
fn date(value: Value<'_>) -> Option<Cow<'_, str>> {
    value.text().or_else(|| {
        let [year, month, day] = [a::YearComponent, a::MonthComponent, a::DayComponent]
            .map(|part| value.get(part).integer());
        Some(format!("{:04}-{:02}-{:02}", year?, month?, day?).into())
    })
}

fn actor(value: Value) -> Option<String> {
    let (person, organization) = match value.type_name()? {
        e::IfcPersonAndOrganization => (value.get(a::ThePerson), value.get(a::TheOrganization)),
        _ => (value, value),
    };
    let text = |value: Value| value.text().map(Cow::into_owned).filter(|text| !text.is_empty());
    let join = |parts: [Option<String>; 2], glue| {
        parts.into_iter().flatten().reduce(|first, second| first + glue + &second)
    };
    let full_name = join([text(person.get(a::GivenName)), text(person.get(a::FamilyName))], " ");
    let key = || {
        text(
            person
                .instance()
                .filter(|it| it.is(e::IfcPerson))?
                .get_any(&[a::Identification, a::Id]),
        )
    };
    join([full_name.or_else(key), text(organization.get(a::Name))], ", ")
}
