//! The entity of an instance, and its predefined type.

use std::{borrow::Cow, sync::OnceLock};

use ifcref_model::{
    Instance,
    prelude::*,
    views::properties::{USER_DEFINED_TYPE, type_of},
    words::quoted,
};
use ifcref_schema::{Name, NameSet, Release, Schema, a, e};

use super::*;

/// Asks for an entity, without its subtypes.
#[derive(Debug)]
pub struct Entity {
    pub(crate) name: Constraint,
    pub(crate) predefined_type: Option<Constraint>,
    /// By release.
    resolved: [OnceLock<Box<Resolved>>; Release::ALL.len()],
}

/// The entities of one release that a facet's name allows.
struct Resolved {
    own: NameSet,
    /// In IFC2X3, the types whose occurrences count as the later entity of that name.
    types: NameSet,
    /// The entities that such an occurrence can be of.
    typed: NameSet,
}

impl std::fmt::Debug for Resolved {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("Resolved").finish_non_exhaustive()
    }
}

/// IFC2X3 tells these apart only by their types.
const GENERIC: [Name; 4] = [
    e::IfcDistributionElement,
    e::IfcFurnishingElement,
    e::IfcElementComponent,
    e::IfcEquipmentElement,
];

impl Entity {
    pub(crate) fn new(name: Constraint, predefined_type: Option<Constraint>) -> Self {
        Self { name, predefined_type, resolved: Default::default() }
    }

    /// The entities whose instances may meet it.
    pub(crate) fn candidates(&self, release: Release) -> NameSet {
        let resolved = self.resolved(release);
        resolved.own.union(&resolved.typed)
    }

    /// The entities that it names, and those that it does not but are subtypes of them.
    pub fn named_and_subtypes(&self, release: Release) -> (NameSet, NameSet) {
        let (schema, own) = (release.schema(), self.resolved(release).own);
        let below = schema.entities().filter(|it| {
            !own.contains(it.name) && it.lineage().any(|above| own.contains(above.name))
        });
        (own, below.map(|it| it.name).collect())
    }

    fn resolved(&self, release: Release) -> &Resolved {
        self.resolved[release as usize].get_or_init(|| {
            let schema = release.schema();
            let allows =
                |keyword: &str| self.name.allows(&Datum::Text(keyword.into())) == Some(true);
            let own =
                schema.entities().map(|it| it.name).filter(|name| allows(name.keyword())).collect();
            let mut resolved =
                Resolved { own, types: NameSet::default(), typed: NameSet::default() };
            let types = schema.entities().map(|it| it.name).filter(|&name| {
                release == Release::Ifc2x3 && schema.family(e::IfcTypeProduct).contains(name)
            });
            for (name, occurrence) in types.filter_map(|name| {
                Some((name, occurrence_keyword(name).filter(|keyword| allows(keyword))?))
            }) {
                resolved.types = resolved.types.union(&NameSet::from_iter([name]));
                resolved.typed = resolved.typed.union(&occurrences(schema, occurrence));
            }
            Box::new(resolved)
        })
    }

    fn has_entity(&self, it: Instance, release: Release) -> bool {
        let resolved = self.resolved(release);
        resolved.own.contains(it.entity())
            || resolved.typed.contains(it.entity())
                && type_of(it).is_some_and(|its| resolved.types.contains(its.entity()))
    }

    /// Whether `it`, which may be another instance than the subject, meets the facet.
    pub(super) fn is_met_by(&self, it: Instance, subject: &Subject) -> bool {
        self.has_entity(it, subject.release)
            && self.predefined_type.as_ref().is_none_or(|wanted| {
                predefined_types(it).iter().any(|(own, _)| subject.allows_text(wanted, own))
            })
    }

    /// `an IFCWALL of the predefined type SHEAR`
    pub(super) fn noun(&self) -> String {
        let name = self
            .name
            .exact()
            .map_or(self.name.to_string(), |_| format!("an {}", self.name.as_name()));
        self.predefined_type.as_ref().map_or(name.clone(), |kind| {
            format!("{name} of the predefined type {}", kind.as_name())
        })
    }
}

/// `IFCPUMP` for IfcPumpType.
fn occurrence_keyword(type_entity: Name) -> Option<&'static str> {
    ["TYPE", "STYLE"].iter().find_map(|ending| type_entity.keyword().strip_suffix(ending))
}

fn occurrences(schema: &Schema, keyword: &str) -> NameSet {
    match schema.entity(Name::from_keyword(keyword.as_bytes())) {
        Some(entity) => *entity.family,
        None => GENERIC
            .iter()
            .fold(NameSet::default(), |all, &generic| all.union(schema.family(generic))),
    }
}

/// That of its type, or else its own. A user-defined one counts both as its name and as USERDEFINED.
fn predefined_types(it: Instance<'_>) -> Vec<(Cow<'_, str>, Value<'_>)> {
    let of = |holder| {
        let (item, label) = (
            Instance::get(&holder, a::PredefinedType),
            Instance::get_any(&holder, &USER_DEFINED_TYPE),
        );
        let is_open = item.item().is_none_or(|item| item == "USERDEFINED");
        let label =
            label.text().filter(|text| is_open && !text.is_empty()).map(|text| (text, label));
        match label {
            Some((text, at)) => vec![(text, at), ("USERDEFINED".into(), at)],
            None => Vec::from_iter(item.item().map(|text| (text, item))),
        }
    };
    let says_something =
        |kinds: &Vec<(Cow<str>, Value)>| kinds.iter().any(|(kind, _)| kind != "NOTDEFINED");
    type_of(it).map(of).filter(says_something).unwrap_or_else(|| of(it))
}

impl Check for Entity {
    fn standing(&self, subject: &Subject) -> Standing {
        if self.is_met_by(subject.it, subject) { Standing::Met } else { Standing::Wrong }
    }

    fn failure<'m>(&self, subject: &Subject<'m, '_>) -> Failure<'m> {
        let it = subject.it;
        match (
            self.predefined_type.as_ref().filter(|_| self.has_entity(it, subject.release)),
            predefined_types(it).into_iter().next(),
        ) {
            (Some(wanted), Some((own, at))) => {
                let clause = format!(
                    "its predefined type is {}, but must be {wanted}{}",
                    quoted(&own),
                    aside(wanted.near_miss(&own))
                );
                Failure {
                    at: Some(at),
                    clause,
                    help: "correct the predefined type of it or of its type".to_owned(),
                }
            }
            (Some(wanted), None) => Failure {
                at: None,
                clause: format!("it has no predefined type, which must be {wanted}"),
                help: "give it or its type that predefined type".to_owned(),
            },
            (None, _) => {
                let is_subtype = it.declaration().is_some_and(|entity| {
                    entity
                        .lineage()
                        .any(|above| self.resolved(subject.release).own.contains(above.name))
                });
                let hint = aside(is_subtype.then_some("in IDS, a subtype does not count"));
                Failure {
                    at: None,
                    clause: format!("it is an {}, but must be {}{hint}", it.entity(), self.noun()),
                    help: "export it as that entity".to_owned(),
                }
            }
        }
    }

    fn on_value(&self) -> Option<&Constraint> {
        self.predefined_type.as_ref()
    }

    fn compared<'m>(&self, subject: &Subject<'m, '_>) -> Vec<Datum<'m>> {
        predefined_types(subject.it).into_iter().map(|(kind, _)| Datum::Text(kind)).collect()
    }

    fn topic(&self) -> String {
        String::new()
    }

    fn description(&self) -> String {
        format!("that is {}", self.noun())
    }
}
