//! What makes a finding the same one after the model is exported again.
//!
//! Users store these keys, so how they are made must never change within a version of the file.
//! They hold no id, no line, and no wording of a message.

use std::{cell::OnceCell, path::Path};

use ifcref::{Finding, Instance, Model, Report};
use ifcref_check::{Judge, holder_of};
use ifcref_model::Owners;
use ifcref_schema::{a, e};
use ifcref_spf::{Kind, Value};
use serde::{Deserialize, Serialize};

use crate::input::{Input, relative_name, seen_from};

/// Longer values are cut, and end in a hash of the whole.
const VALUE_CHARACTERS: usize = 120;
/// Which member of the group gets the finding depends on their order in the file.
const ABOUT_A_GROUP: [&str; 4] = [
    "IfcRepresentationContextSameWCS.WR1",
    "IfcSingleProjectInstance.WR1",
    "ref/cycle",
    "ref/duplicate",
];

#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(super) struct Key {
    pub(super) code: String,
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
    /// Contexts are compared with the first in the file, so even their number depends on the order.
    pub(super) fn is_counted(&self) -> bool {
        self.code != "IfcRepresentationContextSameWCS.WR1"
    }
}

/// Makes the keys of one report's findings.
pub(super) struct Keys<'k> {
    input: &'k Input,
    judge: &'k Judge<'k>,
    report: &'k Report<'k>,
    owners: OnceCell<Owners<'k>>,
    /// One relationship can have a million findings, and is described once.
    described: Option<(Instance<'k>, Key)>,
}

impl<'k> Keys<'k> {
    pub(super) fn new(input: &'k Input, judge: &'k Judge<'k>, report: &'k Report<'k>) -> Self {
        Self { input, judge, report, owners: OnceCell::new(), described: None }
    }

    pub(super) fn of(&mut self, finding: &Finding<'k>) -> Key {
        self.at(finding, finding.span().start)
    }

    /// The key of a finding about the value at `offset`, which is its own or one of its repeats.
    pub(super) fn at(&mut self, finding: &Finding<'k>, offset: usize) -> Key {
        let (report, model) = (self.report, self.report.model());
        let parts =
            || report.unlocated().iter().filter_map(Finding::instance).map(Instance::entity);
        let owners = || self.owners.get_or_init(|| Owners::new(model, parts().collect()));
        let code = finding.code().to_string();
        let (Some(it), None) = (finding.instance(), finding.target()) else {
            let target = link(self.input, self.judge, finding);
            let value = shortened(target.as_deref().or(finding.target()).unwrap_or_default());
            return Key { code, value, ..Key::default() };
        };
        if ABOUT_A_GROUP.contains(&code.as_str()) {
            return Key { code, ..Key::default() };
        }
        let at_fault = it.record().value_at(offset);
        let at_fault =
            shortened(&at_fault.map(|value| spell(model, value, false)).unwrap_or_default());
        // Which of two rivals is reported depends on their order in the file.
        if is_uniqueness_rule(&code) {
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

/// The key that earlier releases gave a broken `\S\` escape, which they took for a lone backslash.
pub(super) fn former(model: &Model, finding: &Finding) -> Option<Key> {
    let mut places = model.document().text()[finding.span().range()].windows(4);
    let is_broken_shift = finding.code().to_string() == "syntax/bad-escape"
        && places.any(|place| place.starts_with(br"\S\") && !matches!(place[3], b' '..=b'~'));
    is_broken_shift.then(|| Key { code: "syntax/lone-backslash".to_owned(), ..Key::default() })
}

fn is_uniqueness_rule(code: &str) -> bool {
    code.rsplit_once(".UR").is_some_and(|(_, number)| number.parse::<u8>().is_ok())
}

/// A link's local target, in a form that holds wherever the models are, in a repository or not.
fn link(input: &Input, judge: &Judge, finding: &Finding) -> Option<String> {
    let reference = finding.link()?;
    let location = reference.location()?;
    if finding.code().to_string() == "link/absolute-path" {
        return Some(location.replace('\\', "/").to_lowercase());
    }
    // Within an archive, a target is relative already.
    let target = judge(&location, holder_of(reference)).target;
    let route = seen_from(input.folder(), &target.filter(|target| target.is_absolute())?);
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
                .map(|value| spell(model, value, true))
                .collect::<Vec<_>>()
                .join(",")
        ),
    }
}

/// Spells a value the same however the file does. `in_outline` leaves out what references point to.
fn spell(model: &Model, value: Value, in_outline: bool) -> String {
    let nested = |inner| spell(model, inner, true);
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
        _ => String::from_utf8_lossy(value.spelling()).to_ascii_uppercase(),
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
