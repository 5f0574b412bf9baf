//! What is said of one reference, in every format.

use std::borrow::Cow;

use foldhash::HashMap;
use ifcref_check::{LinkResolver, holder_of};
use ifcref_model::{Attachment, Instance, Reference, ReferenceKind};
use ifcref_schema::{a, e};
use serde::{Serialize, Serializer, ser::SerializeMap};

use super::shared::Shared;
use crate::named::Named;

type Text<'m> = Option<Cow<'m, str>>;

#[derive(Serialize)]
pub(crate) struct Row<'m> {
    #[serde(skip)]
    pub(crate) reference: Reference<'m>,
    pub(crate) file: &'m str,
    pub(crate) line: usize,
    pub(crate) id: u64,
    pub(crate) entity: &'m str,
    pub(crate) kind: &'static str,
    pub(crate) location: Text<'m>,
    pub(crate) identification: Text<'m>,
    pub(crate) name: Text<'m>,
    pub(crate) description: Text<'m>,
    pub(crate) source: Option<Shared<Named<'m>>>,
    /// With `--by-object`, only the row's own object.
    pub(crate) objects: Vec<Named<'m>>,
    pub(crate) resources: Vec<Named<'m>>,
    pub(crate) used_by: Vec<Named<'m>>,
    #[serde(flatten)]
    pub(crate) attachment: Option<Attached<'m>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) document: Option<Box<Document<'m>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) library: Option<Box<Library<'m>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) classification: Option<Classification<'m>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) code_status: Option<&'static str>,
    #[serde(flatten)]
    pub(crate) link: Option<Link>,
    /// With `--by-object`, for a reference without a location: that of its document or library.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) inherited: Option<Box<Inherited<'m>>>,
}

#[derive(Serialize)]
pub(crate) struct Inherited<'m> {
    pub(crate) location: Cow<'m, str>,
    #[serde(flatten)]
    pub(crate) link: Option<Link>,
}

#[derive(Serialize)]
pub(crate) struct Attached<'m> {
    pub(crate) object: Named<'m>,
    pub(crate) via_type: Option<Named<'m>>,
}

#[derive(Serialize)]
pub(crate) struct Document<'m> {
    pub(crate) revision: Text<'m>,
    pub(crate) owner: Option<String>,
    pub(crate) format: Text<'m>,
    pub(crate) valid_from: Text<'m>,
    pub(crate) valid_until: Text<'m>,
    pub(crate) status: Text<'m>,
    pub(crate) confidentiality: Text<'m>,
    pub(crate) related: Vec<Named<'m>>,
}

#[derive(Serialize)]
pub(crate) struct Library<'m> {
    pub(crate) version: Text<'m>,
    pub(crate) version_date: Text<'m>,
    pub(crate) publisher: Option<String>,
    pub(crate) language: Text<'m>,
}

pub(crate) struct Classification<'m> {
    pub(crate) branch: Shared<Branch<'m>>,
    /// The reference's own step in the path. A system has none.
    pub(crate) label: Text<'m>,
}

/// What a classification reference has in common with its siblings.
pub(crate) struct Branch<'m> {
    pub(crate) system: Text<'m>,
    pub(crate) publisher: Text<'m>,
    pub(crate) edition: Text<'m>,
    pub(crate) edition_date: Text<'m>,
    /// From the top down: each ancestor's identification, or else its name.
    pub(crate) ancestors: Vec<Cow<'m, str>>,
}

/// The parts of rows that were made for a source, by its id. A library has many references to each.
#[derive(Default)]
pub(crate) struct Sources<'m> {
    named: HashMap<u64, Shared<Named<'m>>>,
    branches: HashMap<u64, Shared<Branch<'m>>>,
}

#[derive(Serialize)]
pub(crate) struct Link {
    /// `None` where there is no location.
    pub(crate) status: Option<&'static str>,
    pub(crate) problems: Vec<String>,
}

impl<'m> Row<'m> {
    /// A row without its objects. With a `resolver`, the row has its link's status.
    pub(crate) fn new(
        file: &'m str,
        line: usize,
        reference: Reference<'m>,
        resolver: Option<&dyn LinkResolver>,
        sources: &mut Sources<'m>,
    ) -> Self {
        let (instance, kind, location) =
            (reference.instance(), reference.kind(), reference.location());
        let (source, is_used) = (reference.source(), is_used(reference));
        let identification = reference.identification();
        let classification = (kind == ReferenceKind::Classification).then(|| Classification {
            branch: sources.branch(reference, source),
            label: (instance.entity() != e::IfcClassification)
                .then(|| identification.clone().unwrap_or_else(|| label(reference))),
        });
        Self {
            reference,
            file,
            line,
            id: instance.id(),
            entity: instance.entity_name(),
            kind: kind.as_str(),
            link: resolver.map(|resolver| Link::new(location.as_deref(), reference, resolver)),
            location,
            identification,
            name: reference.name(),
            description: reference.description(),
            source: source.map(|source| sources.named(source)),
            objects: Vec::new(),
            resources: if is_used { Named::all(reference.resources()) } else { Vec::new() },
            used_by: if is_used { Named::all(reference.users()) } else { Vec::new() },
            attachment: None,
            code_status: None,
            inherited: None,
            document: (kind == ReferenceKind::Document)
                .then(|| Document::new(reference))
                .flatten()
                .map(Box::new),
            library: (kind == ReferenceKind::Library).then(|| Library::new(reference).into()),
            classification,
        }
    }

    pub(crate) fn add_objects(&mut self, reference: Reference<'m>) {
        if reference.kind() != ReferenceKind::Classification || is_used(reference) {
            self.objects = Named::all(reference.objects());
        }
    }

    /// A document has no row of its own beside an object that has only a reference to it.
    pub(crate) fn inherit_location(&mut self, resolver: Option<&dyn LinkResolver>) {
        self.inherited = self.inheritance(resolver).map(Box::new);
    }

    /// For a reference without a location, that of its document or library.
    pub(crate) fn inheritance(&self, resolver: Option<&dyn LinkResolver>) -> Option<Inherited<'m>> {
        let (reference, location) =
            (self.reference, self.reference.inherited_location()?.location()?);
        let link = resolver.map(|resolver| Link::new(Some(&location), reference, resolver));
        Some(Inherited { location, link })
    }

    /// Its location, or else the one that it inherits.
    pub(crate) fn known_location(&self) -> Option<&str> {
        self.inherited.as_ref().map(|it| &*it.location).or(self.location.as_deref())
    }

    /// The status of [`known_location`](Self::known_location).
    pub(crate) fn known_link(&self) -> Option<&Link> {
        self.inherited.as_ref().map_or(&self.link, |it| &it.link).as_ref()
    }

    /// Makes it the row of one object.
    pub(crate) fn attach(&mut self, attachment: Attachment<'m>) {
        let object = Named::new(attachment.object);
        self.objects = vec![object.clone()];
        self.attachment = Some(Attached { object, via_type: attachment.via_type.map(Named::new) });
    }
}

impl<'m> Document<'m> {
    fn new(reference: Reference<'m>) -> Option<Self> {
        let document = reference.document()?;
        Some(Self {
            revision: document.revision(),
            owner: document.owner(),
            format: document.format(),
            valid_from: document.valid_from(),
            valid_until: document.valid_until(),
            status: document.status(),
            confidentiality: document.confidentiality(),
            related: Named::all(document.related_documents()),
        })
    }
}

impl<'m> Library<'m> {
    fn new(reference: Reference<'m>) -> Self {
        let library = reference.library();
        Self {
            version: library.and_then(|library| library.version()),
            version_date: library.and_then(|library| library.version_date()),
            publisher: library.and_then(|library| library.publisher()),
            language: reference.language(),
        }
    }
}

impl Classification<'_> {
    pub(crate) fn path(&self) -> String {
        let steps = self.branch.ancestors.iter().chain(&self.label);
        steps.map(|step| &**step).collect::<Vec<_>>().join(" > ")
    }
}

impl Serialize for Classification<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Branch { system, publisher, edition, edition_date, ancestors } = &*self.branch;
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("system", system)?;
        map.serialize_entry("publisher", publisher)?;
        map.serialize_entry("edition", edition)?;
        map.serialize_entry("edition_date", edition_date)?;
        map.serialize_entry("path", &Vec::from_iter(ancestors.iter().chain(&self.label)))?;
        map.end()
    }
}

impl<'m> Sources<'m> {
    fn named(&mut self, source: Instance<'m>) -> Shared<Named<'m>> {
        self.named.entry(source.id()).or_insert_with(|| Shared::new(Named::new(source))).clone()
    }

    fn branch(&mut self, reference: Reference<'m>, source: Option<Instance>) -> Shared<Branch<'m>> {
        if let Some(ancestors) = reference.parent_codes() {
            return Shared::new(Branch { ancestors, ..Branch::new(reference) });
        }
        if let Some(known) = source.and_then(|source| self.branches.get(&source.id())) {
            return known.clone();
        }
        let branch = Shared::new(Branch::new(reference));
        // Without a system the chain may be a loop, which each sibling sees from its own place.
        if let Some(source) = source.filter(|_| branch.system.is_some()) {
            self.branches.insert(source.id(), branch.clone());
        }
        branch
    }
}

impl<'m> Branch<'m> {
    fn new(reference: Reference<'m>) -> Self {
        let (system, ancestry) = (reference.system(), reference.ancestry());
        let is_cut = ancestry.len() == ifcref_model::limits::CLASSIFICATION_PATH
            && ancestry
                .last()
                .and_then(|top| top.source())
                .is_some_and(|above| above.entity() == reference.instance().entity());
        Self {
            system: system.and_then(|system| system.instance().name()),
            publisher: system.and_then(|system| system.publisher()),
            edition: system.and_then(|system| system.edition()),
            edition_date: system.and_then(|system| system.edition_date()),
            ancestors: is_cut
                .then_some("…".into())
                .into_iter()
                .chain(ancestry.into_iter().skip(1).rev().map(label))
                .collect(),
        }
    }
}

/// Whether anything but its children refers to it. In a library, little else does.
fn is_used(reference: Reference) -> bool {
    reference.instance().referrers().any(|(attribute, _)| attribute != a::ReferencedSource)
}

fn label(step: Reference<'_>) -> Cow<'_, str> {
    step.identification()
        .or_else(|| step.name())
        .unwrap_or_else(|| format!("#{}", step.instance().id()).into())
}

impl Link {
    fn new(location: Option<&str>, reference: Reference, resolver: &dyn LinkResolver) -> Self {
        let resolution = location.map(|location| resolver.resolve(location, holder_of(reference)));
        Self {
            status: resolution.as_ref().map(|resolution| resolution.status.as_str()),
            problems: resolution
                .into_iter()
                .flat_map(|resolution| resolution.problems)
                .map(|problem| problem.message)
                .collect(),
        }
    }
}
