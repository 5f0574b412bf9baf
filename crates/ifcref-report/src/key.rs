//! What makes a finding the same one after the model is exported again.
//!
//! Users store these keys, so how they are made must never change within a version of the file.
//! They hold no id, no line, and no wording of a message.

use std::{cell::OnceCell, collections::BTreeMap, path::Path};

use ifcref_check::{
    Code, CodeExt, Finding, FindingExt, Origin, Report, ReportExt, codes, holder_of,
};
use ifcref_ids::Specification;
use ifcref_links::local_paths::{relative_name, relative_to};
use ifcref_model::{Instance, Model, Owners, prelude::*};
use ifcref_schema::{a, e};
use ifcref_spf::{Kind, Value};
use ring::digest::{SHA256, digest};
use serde::Deserialize;

use crate::json::{self, ToJson, append_field, append_object};

/// Longer values are cut, and end in a hash of the whole.
const VALUE_CHARACTERS: usize = 120;
/// Which member of the group gets the finding depends on their order in the file.
const ABOUT_A_GROUP: [Code; 4] =
    [codes::SAME_COORDINATE_SYSTEM, codes::SINGLE_PROJECT, codes::REF_CYCLE, codes::REF_DUPLICATE];

/// What a baseline stores of a finding.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
pub struct Key {
    /// As text, since a later release may have written it.
    pub code: String,
    /// For a finding about an IDS file, the specification.
    #[serde(default)]
    pub specification: String,
    /// The GlobalId of the object that is at fault, or that the fault belongs to.
    #[serde(default)]
    element: String,
    #[serde(default)]
    entity: String,
    #[serde(default)]
    attribute: String,
    #[serde(default)]
    value: String,
}

impl Key {
    /// Appends its fields to a JSON object, but for the empty ones.
    pub fn append_fields(&self, out: &mut Vec<u8>) {
        let Self { code, specification, element, entity, attribute, value } = self;
        let fields = [
            ("code", code),
            ("specification", specification),
            ("element", element),
            ("entity", entity),
            ("attribute", attribute),
            ("value", value),
        ];
        for (name, text) in
            fields.into_iter().filter(|(name, text)| !text.is_empty() || *name == "code")
        {
            append_field(out, name, text);
        }
    }

    /// How a key names a specification: by its identifier, if it has one, and its name.
    pub fn of_specification(it: &Specification) -> String {
        shortened(
            &Vec::from_iter(it.identifier.iter().chain([&it.name]).map(String::as_str)).join(" "),
        )
    }

    /// The key that earlier releases gave a broken `\S\` escape, which they took for a lone backslash.
    pub fn former(model: &Model, finding: &Finding) -> Option<Self> {
        let mut places = model.document().text()[finding.span().range()].windows(4);
        let is_broken_shift = finding.code() == codes::BAD_ESCAPE
            && places.any(|place| place.starts_with(br"\S\") && !matches!(place[3], b' '..=b'~'));
        is_broken_shift.then(|| Self { code: codes::LONE_BACKSLASH.to_string(), ..Self::default() })
    }
}

impl ToJson for Key {
    fn append(&self, out: &mut Vec<u8>) {
        append_object(out, |out| self.append_fields(out));
    }
}

/// Makes the keys of one report's findings.
pub struct Keys<'k> {
    folder: &'k Path,
    report: &'k Report<'k>,
    owners: OnceCell<Owners<'k>>,
    /// One relationship can have a million findings, and is described once.
    described: Option<(Instance<'k>, Key)>,
}

impl<'k> Keys<'k> {
    /// `folder` is the absolute path of the model's folder.
    pub fn new(folder: &'k Path, report: &'k Report<'k>) -> Self {
        Self { folder, report, owners: OnceCell::new(), described: None }
    }

    /// The key of a finding.
    pub fn of(&mut self, finding: &Finding<'k>) -> Key {
        self.at(finding, finding.span().start)
    }

    /// The key of a finding about the value at `offset`, which is its own or one of its repeats.
    pub fn at(&mut self, finding: &Finding<'k>, offset: usize) -> Key {
        let (report, model) = (self.report, self.report.model());
        let parts = || report.as_slice().iter().filter_map(Finding::instance).map(Instance::entity);
        let owners = || self.owners.get_or_init(|| Owners::new(model, parts().collect()));
        let code = finding.code().to_string();
        if let Some(origin) = finding.origin() {
            return of_requirement(report, finding, origin);
        }
        let (Some(it), None) = (finding.instance(), finding.target()) else {
            let target = link(self.folder, report, finding);
            let value = shortened(target.as_deref().or(finding.target()).unwrap_or_default());
            return Key { code, value, ..Key::default() };
        };
        if ABOUT_A_GROUP.contains(&finding.code()) {
            return Key { code, ..Key::default() };
        }
        // One of buildingSMART's rules may point into another record, such as a property of a set.
        let holder = model.document().instance_at(offset).filter(|_| finding.code().is_bsi());
        let at_fault = holder.map_or(it, |holder| model.at(holder)).record().value_at(offset);
        let at_fault =
            shortened(&at_fault.map(|value| canonical(model, value, false)).unwrap_or_default());
        // Which of two instances with the same value is reported depends on their order in the file.
        if finding.code().is_unique_rule() {
            return Key { code, value: at_fault, ..Key::default() };
        }
        self.described.take_if(|(last, _)| *last != it);
        let (_, of_instance) = self.described.get_or_insert_with(|| {
            let element = if finding.element().is_some() { owners().sole(it) } else { anchor(it) };
            let key = Key {
                element: shortened(&element.and_then(Instance::global_id).unwrap_or_default()),
                entity: shortened(it.entity_name()),
                value: shortened(&content(model, it)),
                ..Key::default()
            };
            (it, key)
        });
        Key {
            code,
            attribute: finding.attribute().unwrap_or_default().to_owned(),
            value: format!("{} {at_fault}", of_instance.value).trim().to_owned(),
            ..of_instance.clone()
        }
    }
}

/// For each finding, a text that stays the same when the model is exported again, and that no other finding of the model has.
pub(crate) fn fingerprints<'k>(
    folder: &'k Path,
    report: &'k Report<'k>,
) -> impl Iterator<Item = String> {
    let (mut keys, mut seen) = (Keys::new(folder, report), BTreeMap::<String, usize>::new());
    report.as_slice().iter().map(move |finding| {
        let key = json::to_bytes(&keys.of(finding));
        let hash: String =
            digest(&SHA256, &key).as_ref()[..8].iter().map(|byte| format!("{byte:02x}")).collect();
        let occurrence = seen.entry(hash.clone()).or_default();
        *occurrence += 1;
        format!("{hash}:{occurrence}")
    })
}

/// It holds no value, so a finding stays accepted for as long as the element fails that requirement.
fn of_requirement(report: &Report, finding: &Finding, origin: Origin) -> Key {
    let specification = report.specifications()[origin.specification].specification();
    let (it, topic) = (
        finding.instance(),
        origin.requirement.map(|place| specification.requirements[place].facet.topic()),
    );
    let global_id = it.and_then(Instance::global_id);
    Key {
        code: finding.code().to_string(),
        specification: Key::of_specification(specification),
        element: shortened(global_id.as_deref().unwrap_or_default()),
        entity: String::new(),
        attribute: shortened(&topic.unwrap_or_default()),
        value: it
            .filter(|_| global_id.is_none())
            .map(|it| shortened(&content(report.model(), it)))
            .unwrap_or_default(),
    }
}

/// A link's local target, in a form that holds wherever the models are, in a repository or not.
fn link(folder: &Path, report: &Report, finding: &Finding) -> Option<String> {
    let reference = finding.link()?;
    let location = reference.location()?;
    if finding.code() == codes::LINK_ABSOLUTE_PATH {
        return Some(location.replace('\\', "/").to_lowercase());
    }
    // Within an archive, a target is relative already.
    let target = report.judge()?.judge(&location, holder_of(reference)).target;
    let route = relative_to(folder, &target.filter(|target| target.is_absolute())?);
    relative_name(&route, Path::new(""))
}

/// Exporters keep the GlobalIds of objects, but often not those of relationships and property sets.
fn anchor(it: Instance) -> Option<Instance> {
    let attributes = it.declaration().map_or(&[][..], |entity| entity.attributes);
    let relating =
        attributes.iter().filter(|attribute| attribute.name.as_str().starts_with("Relating"));
    let relating = relating.filter_map(|attribute| it.get(attribute.name).instance());
    [it].into_iter()
        .chain(relating)
        .find(|candidate| candidate.is_object() || candidate.declaration().is_none())
}

/// What tells an instance from others of its entity, where no GlobalId does.
fn content(model: &Model, it: Instance) -> String {
    match it.declaration() {
        _ if it.is_object() || it.is(e::IfcRelationship) => String::new(),
        _ if it.is(e::IfcRoot) => format!("'{}'", it.get(a::Name).text().unwrap_or_default()),
        // Its time stamps change with every export.
        _ if it.is(e::IfcOwnerHistory) => String::new(),
        None if it.global_id().is_some() => String::new(),
        _ => format!(
            "({})",
            it.record()
                .values()
                .map(|value| canonical(model, value, true))
                .collect::<Vec<_>>()
                .join(",")
        ),
    }
}

/// A value as text that does not depend on how the file writes it. `in_outline` leaves out what references point to.
fn canonical(model: &Model, value: Value, in_outline: bool) -> String {
    let nested = |inner| canonical(model, inner, true);
    match value.kind() {
        Kind::Reference if in_outline => "#".to_owned(),
        Kind::Reference => match value.reference().and_then(|id| model.instance(id.0)) {
            Some(target) if target.is_object() => {
                format!("#{}", target.global_id().unwrap_or_default())
            }
            Some(target) => {
                format!("#{} {}", target.entity_name(), target.name().unwrap_or_default())
                    .trim_end()
                    .to_owned()
            }
            None => "#".to_owned(),
        },
        Kind::List if value.references().next().is_some() => "(#)".to_owned(),
        Kind::List => format!(
            "({})",
            value.members().into_iter().flatten().map(nested).collect::<Vec<_>>().join(",")
        ),
        Kind::Typed => {
            let content = value.typed().map(|(_, content)| nested(content));
            format!(
                "{}({})",
                value.keyword().unwrap_or_default().to_ascii_uppercase(),
                content.unwrap_or_default()
            )
        }
        Kind::String => format!("'{}'", value.string().unwrap_or_default()),
        // Exporters differ in the last digits from run to run.
        Kind::Integer | Kind::Real => {
            let rounded = format!("{:.8e}", value.number().unwrap_or_default())
                .parse::<f64>()
                .unwrap_or_default();
            format!("{}", if rounded.abs() < 1e-12 { 0. } else { rounded })
        }
        Kind::Unreadable => "?".to_owned(),
        _ => String::from_utf8_lossy(value.raw_text()).to_ascii_uppercase(),
    }
}

fn shortened(text: &str) -> String {
    let Some((cut, _)) = text.char_indices().nth(VALUE_CHARACTERS) else { return text.to_owned() };
    // FNV-1a, because it is fixed for good.
    let hash = text.bytes().fold(0xCBF2_9CE4_8422_2325_u64, |hash, byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01B3)
    });
    format!("{}…{hash:016x}", &text[..cut])
}
