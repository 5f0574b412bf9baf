//! The entity of an instance, and its predefined type.

use std::{borrow::Cow, sync::OnceLock};

use ifcref_model::{
    Instance,
    views::properties::{USER_DEFINED_TYPE, type_of},
};
use ifcref_schema::{Name, NameSet, Release, Schema, a, e};
use ifcref_words::quoted;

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
    /// In IFC2X3, the types whose occurrences count as the later entity of that name, each with the entity that
    /// such an occurrence must be of.
    mapped: Vec<(Name, Name)>,
    /// The families of those entities.
    typed: NameSet,
}

impl std::fmt::Debug for Resolved {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("Resolved").finish_non_exhaustive()
    }
}

/// Where the standard's table for IFC2X3 names another occurrence than the type's supertypes do. Both count.
const ALSO_MAPPED: [(Name, Name); 2] = [
    (e::IfcSpaceHeaterType, e::IfcFlowTerminal),
    (e::IfcVibrationIsolatorType, e::IfcElementComponent),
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
    pub(crate) fn named_and_subtypes(&self, release: Release) -> (NameSet, NameSet) {
        let (schema, own) = (Schema::of(release), self.resolved(release).own);
        let below = schema.entities().filter(|it| {
            !own.contains(it.name) && it.lineage().any(|above| own.contains(above.name))
        });
        (own, below.map(|it| it.name).collect())
    }

    fn resolved(&self, release: Release) -> &Resolved {
        self.resolved[release as usize].get_or_init(|| {
            let schema = Schema::of(release);
            let allows =
                |keyword: &str| self.name.allows(&Datum::Text(keyword.into())) == Some(true);
            let own =
                schema.entities().map(|it| it.name).filter(|name| allows(name.keyword())).collect();
            let types = schema.entities().filter(|it| {
                release == Release::Ifc2x3 && schema.family(e::IfcTypeProduct).contains(it.name)
            });
            let mut mapped =
                Vec::from_iter(types.filter_map(|it| Some((it.name, occurrence(schema, it)?))));
            mapped.extend(ALSO_MAPPED.iter().filter(|_| release == Release::Ifc2x3));
            mapped.retain(|&(name, _)| occurrence_keyword(name).is_some_and(allows));
            let typed = schema.families(mapped.iter().map(|&(_, occurrence)| occurrence));
            Box::new(Resolved { own, mapped, typed })
        })
    }

    fn has_entity(&self, it: Instance, release: Release) -> bool {
        let resolved = self.resolved(release);
        let is_mapped = |its: Instance| {
            resolved
                .mapped
                .iter()
                .any(|&(name, occurrence)| its.entity() == name && it.is(occurrence))
        };
        resolved.own.contains(it.entity())
            || resolved.typed.contains(it.entity()) && type_of(it).is_some_and(is_mapped)
    }

    /// Why `it` is not of the entity.
    fn wrong_entity<'m>(&self, it: Instance, release: Release) -> Failure<'m> {
        let (resolved, entity) = (self.resolved(release), it.entity());
        let is_miswritten = self.name.near_miss(entity.keyword()).is_some()
            || self.name.allows(&Datum::Text(entity.as_str().into())) == Some(true);
        if is_miswritten {
            return Failure {
                at: None,
                clause: format!(
                    "the IDS is at fault: it asks for {}, but must write the entity as {}",
                    self.name,
                    entity.keyword()
                )
                .into(),
                help: "tell the author of the IDS; the model needs no change".to_owned(),
                fix_in: FixIn::Requirements,
            };
        }
        let mut lineage = it.declaration().into_iter().flat_map(|entity| entity.lineage());
        let hint = match resolved.mapped.first() {
            _ if lineage.any(|above| resolved.own.contains(above.name)) => {
                Some("in IDS, a subtype does not count".to_owned())
            }
            Some((name, occurrence))
                if self.name.exact().is_some() && !resolved.own.contains(*occurrence) =>
            {
                Some(format!("in IFC2X3, that is an {occurrence} of an {name}"))
            }
            _ => None,
        };
        Failure {
            at: None,
            clause: Sentence::new(format!(
                "it is an {FOUND}, but must be {REQUIRED}{}",
                aside(hint)
            ))
            .found(entity)
            .required(self.noun()),
            help: "export it as that entity".to_owned(),
            ..Failure::default()
        }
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

/// The entity that is named like a type or its nearest supertype: IfcFlowMovingDevice for IfcPumpType in IFC2X3.
fn occurrence(schema: &Schema, type_entity: &'static ifcref_schema::Entity) -> Option<Name> {
    let keywords = type_entity.lineage().filter_map(|it| occurrence_keyword(it.name));
    let mut names = keywords.map(|keyword| Name::from_keyword(keyword.as_bytes()));
    names.find(|&name| schema.entity(name).is_some())
}

/// That of its type, or else its own. A user-defined one counts both as its name and as USERDEFINED.
fn predefined_types<'m>(it: Instance<'m>) -> Vec<(Cow<'m, str>, Value<'m>)> {
    let of = |holder: Instance<'m>| {
        let (item, label) = (holder.get(a::PredefinedType), holder.get_any(&USER_DEFINED_TYPE));
        // Where an entity has no PredefinedType, as many in IFC2X3, the name alone says what it is.
        let is_named = item.written().is_none() || item.is_item("USERDEFINED") == Some(true);
        match label.text().filter(|text| is_named && !text.is_empty()) {
            Some(name) => vec![(name, label), ("USERDEFINED".into(), label)],
            None => Vec::from_iter(item.item().map(|text| (text, item))),
        }
    };
    let of_type = type_of(it).map(of).unwrap_or_default();
    if of_type.first().is_some_and(|(kind, _)| kind != "NOTDEFINED") {
        return of_type;
    }
    Some(of(it)).filter(|own| !own.is_empty()).unwrap_or(of_type)
}

impl Check for Entity {
    fn is_kept(&self, cardinality: Cardinality, subject: &Subject) -> bool {
        let standing = match self.is_met_by(subject.it, subject) {
            true => Standing::Met,
            false if self.has_entity(subject.it, subject.release) => Standing::Wrong,
            false => Standing::Absent,
        };
        standing.keeps(cardinality)
    }

    fn failure<'m>(&self, cardinality: Cardinality, subject: &Subject<'m, '_>) -> Failure<'m> {
        let it = subject.it;
        if cardinality == Cardinality::Prohibited {
            return Failure {
                at: None,
                clause: Sentence::new(format!("it is {FOUND}, which is not allowed"))
                    .found(self.noun()),
                help: "export it as something else".to_owned(),
                ..Failure::default()
            };
        }
        match (
            self.predefined_type.as_ref().filter(|_| self.has_entity(it, subject.release)),
            predefined_types(it).into_iter().next(),
        ) {
            (Some(wanted), Some((own, at))) => {
                let hint = aside(wanted.near_miss(&own));
                let words = format!("its predefined type is {FOUND}, but must be {REQUIRED}{hint}");
                let clause = Sentence::new(words).found(quoted(&own)).required(wanted);
                Failure {
                    at: Some(at),
                    clause,
                    help: "correct the predefined type of it or of its type".to_owned(),
                    ..Failure::default()
                }
            }
            (Some(wanted), None) => Failure {
                at: None,
                clause: Sentence::new(format!(
                    "it has no predefined type, which must be {REQUIRED}"
                ))
                .required(wanted),
                help: "give it or its type that predefined type".to_owned(),
                ..Failure::default()
            },
            (None, _) => self.wrong_entity(it, subject.release),
        }
    }

    fn on_value(&self) -> Option<&Constraint> {
        self.predefined_type.as_ref()
    }

    fn compared<'s, 'm>(&'s self, subject: &'s Subject<'m, '_>) -> Data<'s, 'm> {
        Box::new(predefined_types(subject.it).into_iter().map(|(kind, _)| Datum::Text(kind)))
    }

    fn topic(&self) -> String {
        String::new()
    }

    fn description(&self) -> String {
        format!("that is {}", self.noun())
    }
}
