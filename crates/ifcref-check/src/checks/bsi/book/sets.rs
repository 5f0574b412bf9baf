//! Standard property and quantity sets.

use ifcref_model::views::properties;
use ifcref_schema::Type;

use super::*;
use crate::checks::bsi::tables::sets::{self, StandardMember, StandardSet};

pub(super) const RULES: &[Rule] = &[
    rule(
        &[e::IfcPropertySet],
        "PSE001",
        "A property set whose name begins with Pset_ is one of the standard's: on the objects that it is for, and with only its own properties, of their types and values.",
        |it| {
            let name = name_with_prefix(it.instance, "Pset_")?;
            spend_on_holders(it)?;
            standard_set(it, &name)
        },
    ).normative(3, "Programs find a fire rating or a U-value by these names and types, and miss one that differs."),
    rule(
        &[e::IfcPropertySet],
        "PSE002",
        "The name of a custom property set does not begin with \"pset\" in any letter case.",
        |it| {
            let name = it.get(a::Name).text()?;
            broken_if(name.get(..4)?.eq_ignore_ascii_case("pset") && !name.starts_with("Pset_"))?;
            let standard = format!("Pset_{}", name[4..].trim_start_matches(['_', ' ', '-']));
            let help = match sets::find(it.run.release, &standard) {
                Some(_) => format!("name it {} if it is that standard set", quoted(&standard)),
                None => OWN_PREFIX.to_owned(),
            };
            it.fault(it.get(a::Name), Sentence::new(LOOKS_STANDARD).found(quoted(&name)), help)
        },
    ).practice(1, "It would be taken for one of the standard's sets."),
    rule(
        &[e::IfcElementQuantity],
        "QTY001",
        "A quantity set whose name begins with Qto_ is one of the standard's: on the objects that it is for, with only its own quantities, and with the MethodOfMeasurement BaseQuantities.",
        |it| {
            let name = name_with_prefix(it.instance, "Qto_")?;
            spend_on_holders(it)?;
            if is_none_of(it.get(a::MethodOfMeasurement), &["BaseQuantities"]) {
                let needed = format!(", where {REQUIRED} is needed");
                let predicate = with_value("has", it.instance, a::MethodOfMeasurement, &needed).required(quoted("BaseQuantities"));
                it.fault(it.get(a::MethodOfMeasurement), predicate, "set MethodOfMeasurement to 'BaseQuantities'");
            }
            // IFC2X3 has no standard quantity sets to compare with.
            applies_if(it.run.release != Ifc2x3)?;
            standard_set(it, &name)
        },
    ).normative(1, "Cost estimates take quantities by these names, and rely on how the standard measures them."),
];

const LOOKS_STANDARD: &str =
    "has a name that looks like a standard one, but does not begin with \"Pset_\"";
const OWN_PREFIX: &str = "give a set of your own another prefix, such as that of your company";

#[inline]
fn name_with_prefix<'m>(set: Instance<'m>, prefix: &str) -> Option<Cow<'m, str>> {
    set.get(a::Name).text().filter(|name| name.starts_with(prefix))
}

/// One relationship may give many sets to many objects.
fn spend_on_holders(set: &Subject) -> Outcome {
    let relationships =
        set.referred_by(e::IfcRelDefinesByProperties, a::RelatingPropertyDefinition);
    set.run.spend(
        relationships
            .filter_map(|it| it.get(a::RelatedObjects).size())
            .sum::<usize>()
            .saturating_mul(2),
    )
}

fn standard_set(it: &Subject, name: &str) -> Outcome {
    let Some(standard) = sets::find(it.run.release, name) else {
        let release = it.run.release;
        let help = it.caches.advice.get_or_insert_with(("", name.to_owned()), || {
            let elsewhere = Release::ALL.iter().find(|&&other| sets::find(other, name).is_some());
            let mut candidates = alike(name, sets::names(release));
            candidates.sort_unstable();
            match (words::nearest(name, candidates), elsewhere) {
                (Some(nearest), _) => {
                    format!("did you mean {}? If not, {OWN_PREFIX}", quoted(nearest))
                }
                (None, Some(other)) => {
                    format!("it is a set of {other}; use the sets of {release}, or {OWN_PREFIX}")
                }
                (None, None) => OWN_PREFIX.to_owned(),
            }
        });
        return it.fault(
            it.get(a::Name),
            sentence!("is no standard set of {release}, but has the prefix of one")
                .found(quoted(name)),
            help,
        );
    };
    for member in properties::members(it.instance).instances() {
        standard_member(it, member, standard);
    }
    let mut misfits = properties::holders(it.instance)
        .filter(|holder| holder.declaration().is_some() && !is_for(standard, *holder));
    let first = misfits.next()?;
    let others = Some(misfits.count())
        .filter(|&others| others > 0)
        .map_or(String::new(), |others| format!(" and {}", count(others, "other object")));
    let kinds = standard.applicable.iter().map(|(entity, kind)| {
        kind.map_or(entity.to_string(), |kind| format!("{entity} of the predefined type {kind}"))
    });
    let only = match (standard.is_for_occurrences, standard.is_for_types) {
        (true, false) => ", and not for types",
        (false, true) => ", and only for types",
        _ => "",
    };
    let predicate = sentence!("is attached to {FOUND}{others}, but is for {REQUIRED}{only}")
        .found(mention(first))
        .required(joined(kinds, "or"));
    it.fault(it.get(a::Name), predicate, "use the standard set for that kind of object, or export the object as the entity that this set is for")
}

fn is_for(standard: &StandardSet, holder: Instance) -> bool {
    let is_type = holder.is(e::IfcTypeObject);
    // The tables often name only the occurrence's entity, which stands for its type too.
    let is_type_of = |entity: Name| {
        is_type
            && ["Type", "Style"]
                .iter()
                .any(|ending| holder.is(Name::from_text(&format!("{entity}{ending}"))))
    };
    let fits = |&(entity, kind): &(Name, Option<&str>)| {
        (holder.is(entity) || is_type_of(entity))
            && kind.is_none_or(|kind| {
                predefined_type(holder).is_some_and(|own| own.eq_ignore_ascii_case(kind))
            })
    };
    let may_have_it = if is_type { standard.is_for_types } else { standard.is_for_occurrences };
    may_have_it && (standard.applicable.is_empty() || standard.applicable.iter().any(fits))
}

/// Its own or else that of its type, with USERDEFINED replaced by what it stands for.
fn predefined_type(it: Instance<'_>) -> Option<Cow<'_, str>> {
    [it].into_iter().chain(properties::type_of(it)).find_map(|holder| {
        let item = holder.get(a::PredefinedType).item()?;
        let named = || label(holder.get_any(&properties::USER_DEFINED_TYPE));
        Some((item == "USERDEFINED").then(named).flatten().unwrap_or(item))
    })
}

fn standard_member(set: &Subject, it: Instance, standard: &StandardSet) -> Outcome {
    let name = label(it.get(a::Name))?;
    applies_if(!is_on_allowlist(standard, &name, set.run.release))?;
    let Some(StandardMember { entity, data_type, enumeration, .. }) =
        standard.members.iter().find(|member| member.name == name)
    else {
        let help = set.caches.advice.get_or_insert_with((standard.name, name.to_string()), || {
            match words::nearest(
                &name,
                alike(&name, standard.members.iter().map(|member| member.name)),
            ) {
                Some(nearest) => format!("did you mean {}?", quoted(nearest)),
                None => "move it to a set of your own, with another prefix".to_owned(),
            }
        });
        return set.fault(
            it.get(a::Name),
            sentence!("holds {FOUND}, which the standard set does not have").found(quoted(&name)),
            help,
        );
    };
    if let Some(entity) = entity.filter(|&entity| !it.is(entity)) {
        let values = Some(enumeration)
            .filter(|values| !values.is_empty())
            .map(|values| format!(" with one of {}", joined(values, "or")));
        let predicate =
            sentence!("holds {name} as an {FOUND}, where the standard has an {REQUIRED}")
                .found(it.entity())
                .required(entity);
        return set.fault(
            it.get(a::Name),
            predicate,
            format!("export it as an {entity}{}", values.unwrap_or_default()),
        );
    }
    if let Some(wanted) = *data_type {
        let value = it.get(a::NominalValue);
        let actual = value.type_name().filter(|&actual| !is_based_on(actual, wanted, set.run))?;
        let predicate =
            sentence!("holds {name} as an {FOUND}, where the standard has an {REQUIRED}")
                .found(actual)
                .required(wanted);
        return set.fault(
            value,
            predicate,
            format!("map it to the type {wanted} in the export settings"),
        );
    }
    applies_if(!enumeration.is_empty())?;
    let odd = set.first_wrong_by(standard.name, it.get(a::EnumerationValues), |value| {
        Some(value.is_set() && label(value).is_none_or(|text| !enumeration.contains(&&*text)))
    })?;
    let text = label(odd).unwrap_or_default();
    let written = if text.is_empty() { shown(odd) } else { quoted(&text) };
    set.fault(
        odd,
        sentence!("has {FOUND} as its {name}, which is none of the standard's values")
            .found(written)
            .required(joined(enumeration, "or")),
        correction(&text, enumeration),
    )
}

/// The service passes these quantities, whose name or kind is a slip in the standard's own table.
fn is_on_allowlist(standard: &StandardSet, member: &str, release: Release) -> bool {
    release == Ifc4
        && matches!(
            (standard.name, member),
            ("Qto_BuildingStoreyBaseQuantities", "NetHeight")
                | ("Qto_BuildingElementProxyQuantities", "NetSurfaceArea" | "NetVolume")
        )
}

/// Whether a type is `wanted`, or narrows it as IfcPositiveLengthMeasure does IfcLengthMeasure.
fn is_based_on(actual: Name, wanted: Name, run: Run) -> bool {
    let underlying = |&name: &Name| match run.model.schema().declared(name)? {
        Type::Defined(defined) => defined.underlying.name(),
        _ => None,
    };
    std::iter::successors(Some(actual), underlying).any(|name| name == wanted)
}
