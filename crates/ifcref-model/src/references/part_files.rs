//! The files of parts that a mechanical model (AP203, AP214, AP242) links to.
//!
//! These schemas are not built in, so the few attributes that matter are listed here.

use std::borrow::Cow;

use foldhash::{HashMap, HashSet};
use ifcref_spf::{self as spf, Condition, Handle};

use super::entry::{Entry, Form};
use crate::{Instance, Model, Value};

/// Where an attribute stands: in a simple instance, and in a complex one's part for the entity that declares it.
struct Attribute {
    position: usize,
    declared_by: &'static str,
    position_in_part: usize,
}

const fn attribute(
    position: usize,
    declared_by: &'static str,
    position_in_part: usize,
) -> Attribute {
    Attribute { position, declared_by, position_in_part }
}

const DOCUMENT_FILE: &str = "DOCUMENT_FILE";
const ASSIGNMENT: &str = "APPLIED_EXTERNAL_IDENTIFICATION_ASSIGNMENT";
const DEFINITION_WITH_DOCUMENTS: &str = "PRODUCT_DEFINITION_WITH_ASSOCIATED_DOCUMENTS";
const REPRESENTATION_TYPE: &str = "DOCUMENT_REPRESENTATION_TYPE";
/// The entities that tie a document to products. The second is from the first edition of AP203.
const DOCUMENT_REFERENCES: [&str; 2] =
    ["APPLIED_DOCUMENT_REFERENCE", "CC_DESIGN_SPECIFICATION_REFERENCE"];

const DOCUMENT_ID: Attribute = attribute(0, "DOCUMENT", 0);
const DOCUMENT_NAME: Attribute = attribute(1, "DOCUMENT", 1);
const DOCUMENT_DESCRIPTION: Attribute = attribute(2, "DOCUMENT", 2);
const ASSIGNED_ID: Attribute = attribute(0, "IDENTIFICATION_ASSIGNMENT", 0);
const SOURCE: Attribute = attribute(2, "EXTERNAL_IDENTIFICATION_ASSIGNMENT", 0);
const ASSIGNED_ITEMS: Attribute = attribute(3, ASSIGNMENT, 0);
const SOURCE_ID: Attribute = attribute(0, "EXTERNAL_SOURCE", 0);
const ASSIGNED_DOCUMENT: Attribute = attribute(0, "DOCUMENT_REFERENCE", 0);
const DOCUMENTATION: Attribute = attribute(4, DEFINITION_WITH_DOCUMENTS, 0);
const FORMATION: Attribute = attribute(2, "PRODUCT_DEFINITION", 2);
const OF_PRODUCT: Attribute = attribute(2, "PRODUCT_DEFINITION_FORMATION", 2);
const PRODUCT_ID: Attribute = attribute(0, "PRODUCT", 0);
const PRODUCT_NAME: Attribute = attribute(1, "PRODUCT", 1);
const REPRESENTATION_NAME: Attribute = attribute(0, REPRESENTATION_TYPE, 0);
const REPRESENTED_DOCUMENT: Attribute = attribute(1, REPRESENTATION_TYPE, 1);

/// No file system has a longer path, and many files may share one source.
const LONGEST_PATH: usize = 32 << 10;
pub(super) const SEPARATORS: [char; 2] = ['/', '\\'];

fn part<'m>(it: Instance<'m>, entity: &str) -> Option<spf::Value<'m>> {
    let mut parts = it.record.values().take_while(|_| it.record.condition() == Condition::Complex);
    parts.find(|part| part.keyword().is_some_and(|own| own.eq_ignore_ascii_case(entity)))
}

fn is(it: Instance, entity: &str) -> bool {
    it.record.raw_keyword().eq_ignore_ascii_case(entity.as_bytes()) || part(it, entity).is_some()
}

fn get<'m>(it: Instance<'m>, attribute: &Attribute) -> Value<'m> {
    let written = match it.record.condition() {
        Condition::Complex => part(it, attribute.declared_by)
            .and_then(|part| part.typed()?.1.members()?.nth(attribute.position_in_part)),
        _ => it.record.value(attribute.position),
    };
    written.map_or(Value::unreadable(it.model), |written| Value::new(it.model, written))
}

/// The trimmed text, as exporters write a space for an empty string.
fn text(value: Value) -> String {
    let is_short =
        value.content().and_then(spf::Value::raw_string).is_some_and(|it| it.len() <= LONGEST_PATH);
    is_short.then(|| value.text()).flatten().unwrap_or_default().trim().to_owned()
}

/// The values that say where the file of a DOCUMENT_FILE is.
pub(super) struct Address<'m> {
    pub(super) document_id: Value<'m>,
    /// The file's name: the assigned id or, without an assignment, the document's.
    pub(super) name: Value<'m>,
    /// The assignment's reference to its EXTERNAL_SOURCE, and that one's text.
    pub(super) source: Option<(Value<'m>, Value<'m>)>,
}

/// What an exporter has put in EXTERNAL_SOURCE.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Layout {
    Nothing,
    /// The file's name again, or its whole path.
    Path,
    Folder,
}

impl<'m> Address<'m> {
    pub(super) fn new(file: Instance<'m>, assignment: Option<Handle>) -> Self {
        let (document_id, assignment) =
            (get(file, &DOCUMENT_ID), assignment.map(|it| file.model.at(it)));
        let assigned =
            assignment.map(|it| get(it, &ASSIGNED_ID)).filter(|id| !text(*id).is_empty());
        let source = assignment
            .map(|it| get(it, &SOURCE))
            .and_then(|link| Some((link, get(link.instance()?, &SOURCE_ID))));
        Self { document_id, name: assigned.unwrap_or(document_id), source }
    }

    /// The source's text and the name.
    pub(super) fn texts(&self) -> (String, String) {
        (self.source.map(|(_, id)| text(id)).unwrap_or_default(), text(self.name))
    }

    fn layout(source: &str, name: &str) -> Layout {
        let is_rooted = name.starts_with(SEPARATORS) || name.contains(":/") || name.contains(":\\");
        if source.is_empty() || is_rooted && source != name {
            Layout::Nothing
        } else if name.is_empty() || folder_before(source, name).is_some() {
            Layout::Path
        } else {
            Layout::Folder
        }
    }

    fn location(&self) -> Option<String> {
        let (source, name) = self.texts();
        let location = match Self::layout(&source, &name) {
            Layout::Nothing => name,
            Layout::Path => source,
            Layout::Folder if source.ends_with(SEPARATORS) => source + &name,
            Layout::Folder => {
                format!("{source}{}{name}", if source.contains('\\') { '\\' } else { '/' })
            }
        };
        Some(location).filter(|location| !location.is_empty())
    }

    /// The source's text and the name that together give `location`, divided the way that the exporter did.
    pub(super) fn texts_for(&self, location: &str) -> (String, String) {
        let (source, name) = self.texts();
        let folder = folder_before(location, &name)
            .unwrap_or(location.trim_end_matches(|c| !SEPARATORS.contains(&c)));
        let file = location[folder.len()..].to_owned();
        match Self::layout(&source, &name) {
            Layout::Nothing if source.is_empty() => (source, location.to_owned()),
            Layout::Nothing => (String::new(), location.to_owned()),
            Layout::Path if source == name => (location.to_owned(), location.to_owned()),
            Layout::Path => (location.to_owned(), if name.is_empty() { name } else { file }),
            Layout::Folder if source.ends_with(SEPARATORS) || folder.len() < 2 => {
                (folder.to_owned(), file)
            }
            Layout::Folder => (folder[..folder.len() - 1].to_owned(), file),
        }
    }
}

/// What stands before `name` in a path that ends with it, up to and with the separator.
fn folder_before<'p>(path: &'p str, name: &str) -> Option<&'p str> {
    path.strip_suffix(name).filter(|folder| folder.is_empty() || folder.ends_with(SEPARATORS))
}

/// The products that each DOCUMENT_FILE describes.
pub(super) type Products = HashMap<Handle, Vec<Handle>>;

pub(super) fn find(model: &Model) -> (Vec<Entry>, Products) {
    let entities = [
        DOCUMENT_FILE,
        ASSIGNMENT,
        DEFINITION_WITH_DOCUMENTS,
        REPRESENTATION_TYPE,
        DOCUMENT_REFERENCES[0],
        DOCUMENT_REFERENCES[1],
    ];
    let of_block = |number| {
        let entity_of =
            |it: Instance| Some((it.handle, *entities.iter().find(|entity| is(it, entity))?));
        model.block(number).filter_map(entity_of).collect::<Vec<_>>()
    };
    let (mut files, mut on_paper) = (Vec::new(), HashSet::default());
    let (mut assignments, mut products) = (HashMap::<_, Vec<_>>::default(), Products::default());
    for (handle, entity) in model.map_blocks(of_block).concat() {
        let it = model.at(handle);
        match entity {
            DOCUMENT_FILE => files.push(it),
            ASSIGNMENT => get(it, &ASSIGNED_ITEMS)
                .instances()
                .for_each(|file| assignments.entry(file.handle).or_default().push(Some(handle))),
            REPRESENTATION_TYPE if text(get(it, &REPRESENTATION_NAME)) == "physical" => {
                on_paper.extend(get(it, &REPRESENTED_DOCUMENT).instances().map(Instance::handle));
            }
            REPRESENTATION_TYPE => {}
            DEFINITION_WITH_DOCUMENTS => {
                get(it, &DOCUMENTATION)
                    .instances()
                    .for_each(|file| products.entry(file.handle).or_default().push(product_of(it)));
            }
            reference => {
                let items = get(it, &attribute(2, reference, 0)).instances().map(product_of);
                if let Some(file) = get(it, &ASSIGNED_DOCUMENT).instance() {
                    products.entry(file.handle).or_default().extend(items);
                }
            }
        }
    }
    let mut entries = Vec::new();
    for file in files.into_iter().filter(|file| !on_paper.contains(&file.handle)) {
        for assignment in assignments.remove(&file.handle).unwrap_or(vec![None]) {
            let location = Address::new(file, assignment).location();
            entries.push(Entry {
                holder: file.handle,
                form: Form::PartFile { assignment },
                location,
            });
        }
    }
    (entries, products)
}

/// The product that an item is a version or a definition of, or else the item.
fn product_of(item: Instance) -> Handle {
    let formation = get(item, &FORMATION).instance();
    let above = [formation.and_then(|formation| get(formation, &OF_PRODUCT).instance()), formation];
    above.into_iter().flatten().find(|&it| is(it, "PRODUCT")).unwrap_or(item).handle
}

/// A PRODUCT's name or, where the exporter left that blank, its id.
pub(crate) fn product_name(it: Instance<'_>) -> Option<Cow<'_, str>> {
    let attributes = (it.model.release().is_none() && is(it, "PRODUCT"))
        .then_some([PRODUCT_NAME, PRODUCT_ID])?;
    attributes
        .iter()
        .filter_map(|attribute| get(it, attribute).text())
        .find(|name| !name.trim().is_empty())
}

pub(super) fn name(file: Instance<'_>) -> Option<Cow<'_, str>> {
    get(file, &DOCUMENT_NAME).text()
}

pub(super) fn description(file: Instance<'_>) -> Option<Cow<'_, str>> {
    get(file, &DOCUMENT_DESCRIPTION).text()
}
