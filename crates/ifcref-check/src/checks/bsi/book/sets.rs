//! Standard property and quantity sets.

use ifcref_model::views::properties;
use ifcref_schema::Type;

use super::*;
use crate::checks::bsi::tables::sets::{self, StandardMember, StandardSet};

pub(super) const RULES: &[Rule] = &[
    normative(
        "PSE001",
        3,
        "A property set whose name begins with Pset_ is one of the standard's: on the objects that it is for, and with only its own properties, of their types and values.",
        "Programs find a fire rating or a U-value by these names and types, and miss one that differs.",
        Each(&[e::IfcPropertySet], |it, run| {
            standard_set(it, &name_with_prefix(it, "Pset_")?, run)
        }),
    ),
    practice(
        "PSE002",
        1,
        "The name of a custom property set does not begin with \"pset\" in any letter case.",
        "It would be taken for one of the standard's sets.",
        Each(&[e::IfcPropertySet], |it, run| {
            let name = it.get(a::Name).text()?;
            broken_if(name.get(..4)?.eq_ignore_ascii_case("pset") && !name.starts_with("Pset_"))?;
            let standard = format!("Pset_{}", name[4..].trim_start_matches(['_', ' ', '-']));
            let help = match sets::find(run.release, &standard) {
                Some(_) => format!("name it {} if it is that standard set", quoted(&standard)),
                None => OWN_PREFIX.to_owned(),
            };
            run.fault(
                it,
                it.get(a::Name),
                "has a name that looks like a standard one, but does not begin with \"Pset_\"",
                help,
            )
        }),
    ),
    normative(
        "QTY001",
        1,
        "A quantity set whose name begins with Qto_ is one of the standard's: on the objects that it is for, with only its own quantities, and with the MethodOfMeasurement BaseQuantities.",
        "Cost estimates take quantities by these names, and rely on how the standard measures them.",
        Each(&[e::IfcElementQuantity], |it, run| {
            let name = name_with_prefix(it, "Qto_")?;
            if is_none_of(it.get(a::MethodOfMeasurement), &["BaseQuantities"]) {
                let predicate = format!(
                    "has {}, where \"BaseQuantities\" is needed",
                    labelled(it, a::MethodOfMeasurement)
                );
                run.fault(
                    it,
                    it.get(a::MethodOfMeasurement),
                    predicate,
                    "set MethodOfMeasurement to 'BaseQuantities'",
                );
            }
            // IFC2X3 has no standard quantity sets to compare with.
            broken_if(run.release != Ifc2x3)?;
            standard_set(it, &name, run)
        }),
    ),
];

const OWN_PREFIX: &str = "give a set of your own another prefix, such as that of your company";

#[inline]
fn name_with_prefix<'m>(set: Instance<'m>, prefix: &str) -> Option<Cow<'m, str>> {
    set.get(a::Name).text().filter(|name| name.starts_with(prefix))
}

fn standard_set<'m>(it: Instance<'m>, name: &str, run: &mut Run<'m, '_>) -> Outcome {
    let Some(standard) = sets::find(run.release, name) else {
        let release = run.release;
        let help = run.shared.advice.get_or_insert_with(("", name.to_owned()), || {
            let elsewhere = Release::ALL.iter().find(|&&other| sets::find(other, name).is_some());
            match (words::nearest(name, sets::names(release)), elsewhere) {
                (Some(nearest), _) => {
                    format!("did you mean {}? If not, {OWN_PREFIX}", quoted(nearest))
                }
                (None, Some(other)) => {
                    format!("it is a set of {other}; use the sets of {release}, or {OWN_PREFIX}")
                }
                (None, None) => OWN_PREFIX.to_owned(),
            }
        });
        return run.fault(
            it,
            it.get(a::Name),
            format!("is no standard set of {release}, but has the prefix of one"),
            help,
        );
    };
    for member in properties::members(it).instances() {
        standard_member(it, member, standard, run);
    }
    let mut misfits = properties::holders(it)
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
    let predicate = format!(
        "is attached to {}{others}, but is for {}{only}",
        mention(first),
        joined(kinds, "or")
    );
    run.fault(it, it.get(a::Name), predicate, "use the standard set for that kind of object, or export the object as the entity that this set is for")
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
                properties::predefined_type(holder)
                    .is_some_and(|own| own.eq_ignore_ascii_case(kind))
            })
    };
    let may_have_it = if is_type { standard.is_for_types } else { standard.is_for_occurrences };
    may_have_it && (standard.applicable.is_empty() || standard.applicable.iter().any(fits))
}

fn standard_member<'m>(
    set: Instance<'m>,
    it: Instance<'m>,
    standard: &StandardSet,
    run: &mut Run<'m, '_>,
) -> Outcome {
    let name = it.get(a::Name).text()?;
    let Some(StandardMember { entity, data_type, enumeration, .. }) =
        standard.members.iter().find(|member| member.name == name)
    else {
        let help = run.shared.advice.get_or_insert_with((standard.name, name.to_string()), || {
            match words::nearest(&name, standard.members.iter().map(|member| member.name)) {
                Some(nearest) => format!("did you mean {}?", quoted(nearest)),
                None => "move it to a set of your own, with another prefix".to_owned(),
            }
        });
        return run.fault(
            set,
            it.get(a::Name),
            format!("holds {}, which the standard set does not have", quoted(&name)),
            help,
        );
    };
    if let Some(entity) = entity.filter(|&entity| !it.is(entity)) {
        let values = Some(enumeration)
            .filter(|values| !values.is_empty())
            .map(|values| format!(" with one of {}", joined(values, "or")));
        let predicate =
            format!("holds {name} as an {}, where the standard has an {entity}", it.entity());
        return run.fault(
            set,
            it.get(a::Name),
            predicate,
            format!("export it as an {entity}{}", values.unwrap_or_default()),
        );
    }
    if let Some(wanted) = *data_type {
        let value = it.get(a::NominalValue);
        let actual = value.type_name().filter(|&actual| !is_based_on(actual, wanted, run))?;
        let predicate = format!("holds {name} as an {actual}, where the standard has an {wanted}");
        return run.fault(
            set,
            value,
            predicate,
            format!("map it to the type {wanted} in the export settings"),
        );
    }
    broken_if(!enumeration.is_empty())?;
    let odd = it.get(a::EnumerationValues).members().find(|value| {
        value.is_set() && value.text().is_none_or(|text| !enumeration.contains(&&*text))
    })?;
    let text = odd.text().unwrap_or_default();
    let written = if text.is_empty() { shown(odd) } else { quoted(&text) };
    run.fault(
        set,
        odd,
        format!("has {written} as its {name}, which is none of the standard's values"),
        correction(&text, enumeration),
    )
}

/// Whether a type is `wanted`, or narrows it as IfcPositiveLengthMeasure does IfcLengthMeasure.
fn is_based_on(actual: Name, wanted: Name, run: &Run) -> bool {
    let underlying = |&name: &Name| match run.model.schema().declared(name)? {
        Type::Defined(defined) => defined.underlying.name(),
        _ => None,
    };
    std::iter::successors(Some(actual), underlying).any(|name| name == wanted)
}
