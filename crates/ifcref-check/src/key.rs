//! What makes a finding the same one after the model is exported again.
//!
//! Users store these keys, so how they are made must never change within a version of the file.
//! They hold no id, no line, and no wording of a message.

use std::{cell::OnceCell, path::Path};

use ifcref_ids::Specification;
use ifcref_links::{relative_name, relative_to};
use ifcref_model::{Instance, Model, Nested, Normalized, Owners};
use ifcref_schema::{a, e};
use ifcref_spf::Value;
use serde::{Deserialize, Serialize};

use crate::{
    Code, Finding, LinkResolver, Origin, Report,
    checks::{
        links::codes as links, lints::codes as lints, rules::global, syntax::codes as syntax,
    },
    holder_of,
};

/// Longer values are cut, and end in a hash of the whole.
const VALUE_CHARACTERS: usize = 120;
/// Which member of the group gets the finding depends on their order in the file.
const ABOUT_A_GROUP: [Code; 5] = [
    global::SAME_COORDINATE_SYSTEM,
    global::SINGLE_PROJECT,
    lints::REF_CYCLE,
    lints::REF_DUPLICATE,
    lints::REF_CONFLICT,
];

/// What a baseline stores of a finding. SARIF's fingerprints are hashes of its JSON.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Deserialize, Serialize)]
pub struct Key {
    /// As text, since a later release may have written it.
    pub code: String,
    /// For a finding about an IDS file, the specification.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub specification: String,
    /// The GlobalId of the object that is at fault, or that the fault belongs to.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    element: String,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    entity: String,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    attribute: String,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    value: String,
}

impl Key {
    /// How a key names a specification: by its identifier, if it has one, and its name.
    pub fn of_specification(it: &Specification) -> String {
        shortened(
            &Vec::from_iter(it.identifier.iter().chain([&it.name]).map(String::as_str)).join(" "),
        )
    }

    /// The key that earlier releases gave a broken `\S\` escape, which they took for a lone backslash.
    pub fn former(model: &Model, finding: &Finding) -> Option<Self> {
        let mut places = model.document().text()[finding.span().range()].windows(4);
        let is_broken_shift = finding.code() == syntax::BAD_ESCAPE
            && places.any(|place| place.starts_with(br"\S\") && !matches!(place[3], b' '..=b'~'));
        is_broken_shift
            .then(|| Self { code: syntax::LONE_BACKSLASH.to_string(), ..Self::default() })
    }
}

/// Makes the keys of one report's findings.
pub struct Keys<'k> {
    folder: &'k Path,
    model: &'k Model<'k>,
    links: Option<&'k dyn LinkResolver>,
    report: &'k Report,
    owners: OnceCell<Owners<'k>>,
    /// One relationship can have a million findings, and is described once.
    described: Option<(Instance<'k>, Key)>,
    /// So is a requirement, whose topic may list thousands of names.
    requirements: foldhash::HashMap<Origin, Key>,
}

impl<'k> Keys<'k> {
    /// `folder` is the absolute path of the model's folder.
    pub fn new(
        folder: &'k Path,
        model: &'k Model<'k>,
        links: Option<&'k dyn LinkResolver>,
        report: &'k Report,
    ) -> Self {
        Self {
            folder,
            model,
            links,
            report,
            owners: OnceCell::new(),
            described: None,
            requirements: Default::default(),
        }
    }

    /// The key of a finding.
    pub fn of(&mut self, finding: &Finding) -> Key {
        self.at(finding, finding.span().start)
    }

    /// The key of a finding about the value at `offset`, which is its own or one of its repeats.
    pub fn at(&mut self, finding: &Finding, offset: usize) -> Key {
        let (report, model) = (self.report, self.model);
        let instance = |finding: &Finding| Some(model.at(finding.instance()?.handle));
        let parts = || report.findings.iter().filter_map(instance).map(Instance::entity);
        let owners = || self.owners.get_or_init(|| Owners::new(model, parts().collect()));
        let code = finding.code().to_string();
        if let Some(origin) = finding.origin() {
            let key =
                self.requirements.entry(origin).or_insert_with(|| of_requirement(report, origin));
            let it = instance(finding);
            return match it.and_then(Instance::global_id) {
                Some(global_id) => Key { code, element: shortened(&global_id), ..key.clone() },
                None => {
                    let value = it.map(|it| shortened(&content(model, it))).unwrap_or_default();
                    Key { code, value, ..key.clone() }
                }
            };
        }
        let (Some(it), None) = (instance(finding), finding.target()) else {
            let target = link(self.folder, model, self.links, finding);
            let value = shortened(target.as_deref().or(finding.target()).unwrap_or_default());
            return Key { code, value, ..Key::default() };
        };
        if ABOUT_A_GROUP.contains(&finding.code()) {
            return Key { code, ..Key::default() };
        }
        // One of buildingSMART's rules may point into another record, such as a property of a set.
        let holder = model.instance_at(offset).filter(|_| finding.code().is_bsi());
        let at_fault = holder.unwrap_or(it).record().value_at(offset);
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

/// It holds no value, so a finding stays accepted for as long as the element fails that requirement.
fn of_requirement(report: &Report, origin: Origin) -> Key {
    let specification = report.specifications[origin.specification].specification();
    let topic = origin.requirement.map(|place| specification.requirements[place].facet.topic());
    Key {
        specification: Key::of_specification(specification),
        attribute: shortened(&topic.unwrap_or_default()),
        ..Key::default()
    }
}

/// A link's local target, in a form that holds wherever the models are, in a repository or not.
fn link(
    folder: &Path,
    model: &Model,
    links: Option<&dyn LinkResolver>,
    finding: &Finding,
) -> Option<String> {
    let reference = model.reference(finding.link()?)?;
    let location = reference.location()?;
    if finding.code() == links::LINK_ABSOLUTE_PATH {
        return Some(location.replace('\\', "/").to_lowercase());
    }
    // Within an archive, a target is relative already.
    let target = links?.resolve(&location, holder_of(reference)).target;
    let route = relative_to(folder, &target.filter(|target| target.has_root())?);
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
    let nested = |inner: Nested| {
        Vec::from_iter(inner.0.map(|value| canonical(model, value, true))).join(",")
    };
    match Normalized::of(value) {
        Normalized::Reference(_) if in_outline => "#".to_owned(),
        Normalized::Reference(id) => match model.instance(id) {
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
        Normalized::List(_) if value.references().next().is_some() => "(#)".to_owned(),
        Normalized::List(members) => format!("({})", nested(members)),
        Normalized::Typed(name, content) => format!("{name}({})", nested(content)),
        Normalized::Text(_) => format!("'{}'", value.string().unwrap_or_default()),
        // Exporters differ in the last digits from run to run.
        Normalized::Integer(_) | Normalized::Real(_) => {
            let rounded = format!("{:.8e}", value.number().unwrap_or_default())
                .parse::<f64>()
                .unwrap_or_default();
            format!("{}", if rounded.abs() < 1e-12 { 0. } else { rounded })
        }
        Normalized::Word(word) => String::from_utf8_lossy(&word).into_owned(),
        Normalized::Unset => "$".to_owned(),
        Normalized::Derived => "*".to_owned(),
        Normalized::Unreadable => "?".to_owned(),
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
