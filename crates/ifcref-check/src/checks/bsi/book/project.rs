//! The project, its units and what it declares.

use ifcref_model::views::units;

use super::*;
use crate::checks::{bsi::tables::lists, rules::global::SINGLE_PROJECT};

pub(super) const RULES: &[Rule] = &[
    rule(
        &[e::IfcProject],
        "PJS001",
        "A unit of the project that is defined by conversion has a standard name and its factor, and is converted to the SI unit of its kind.",
        |it| {
            let assignment = it.get(a::UnitsInContext).instance()?;
            it.run.claim(assignment)?;
            let units = assignment.get(a::Units).instances();
            for unit in units.filter(|unit| unit.entity() == e::IfcConversionBasedUnit) {
                it.run.claim(unit).and_then(|()| converted_unit(&it.on(unit)));
            }
            None
        },
    ).normative(2, "Some importers go by the name and others by the factor, so the model changes size where they disagree."),
    rule(
        &[e::IfcRelDeclares],
        "PJS002",
        "A project declares only types, templates, libraries, actors, controls, groups, processes and resources.",
        |it| {
            applies_if(it.get(a::RelatingContext).is(e::IfcProject)?)?;
            let allowed = &lists::allowed(it.run.release).declared;
            for member in it
                .get(a::RelatedDefinitions)
                .members()
                .filter(|member| member.is_any(allowed) == Some(false))
            {
                let help = "take it out of the IfcRelDeclares; an element belongs in a spatial structure, and a property set with an object";
                member.instance().and_then(|declared| {
                    it.on(declared).fault(member, "is declared by the project, which cannot declare such an object", help)
                });
            }
            None
        },
    ).normative(2, "Products reach the project through the spatial structure, where importers look for them."),
    rule_of_all(
        &[e::IfcProject],
        "PJS101",
        "The model has exactly one IfcProject.",
        |projects, run| match *projects {
            [] => {
                let span = run.model.document().header_keyword().unwrap_or_default();
                run.fault_of_file(span, "the model has no IfcProject", "add one, with the units and the geometric context; only a library can do without")
            }
            [_] => None,
            [first, second, ..] => {
                let predicate =
                    format!("is one of {} projects, beside {}", projects.len(), mention(first));
                let help =
                    "keep one IfcProject, and move the sites and buildings of the others under it";
                let it = run.on(second);
                it.fault_of_whole(predicate, help);
                it.covered_by(Some(SINGLE_PROJECT))
            }
        },
    ).practice(1, "The project holds the units and contexts, without which the numbers in a model have no meaning."),
];

/// The kinds of unit whose names are restricted, each with its SI unit.
const SI_UNITS: [(&str, &str); 4] = [
    ("LENGTHUNIT", "METRE"),
    ("AREAUNIT", "SQUARE_METRE"),
    ("VOLUMEUNIT", "CUBIC_METRE"),
    ("PLANEANGLEUNIT", "RADIAN"),
];

fn converted_unit(it: &Subject) -> Outcome {
    const RELATIVE_TOLERANCE: f64 = 1e-6;
    let (unit_type, name) = (it.get(a::UnitType).item()?, it.get(a::Name).text()?);
    let of_its_kind = || lists::UNITS.iter().filter(|unit| unit.unit_type == unit_type);
    let standard = of_its_kind().find(|unit| unit.name.eq_ignore_ascii_case(&name));
    let si_name = SI_UNITS.iter().find(|(kind, _)| *kind == unit_type).map(|&(_, name)| name);
    if standard.is_none() && si_name.is_some() {
        let metric = "; a metric unit is an IfcSIUnit";
        let help = correction(&name, &Vec::from_iter(of_its_kind().map(|unit| unit.name)));
        let help = if help.ends_with('?') { help } else { help + metric };
        it.fault(it.get(a::Name), format!("has a name that no standard {unit_type} has"), help);
    }

    let [factor, base] =
        [a::ValueComponent, a::UnitComponent].map(|part| it.get(a::ConversionFactor).get(part));
    let wanted = si_name.or(standard.map(|unit| unit.si_name));
    if !base.is(e::IfcSIUnit)?
        || wanted.is_some_and(|name| base.get(a::Name).is_item(name) == Some(false))
    {
        let base_name = base
            .get(a::Name)
            .item()
            .map_or_else(|| shown(base), |name| format!("the {}", words::excerpt(name.as_bytes())));
        let help = format!(
            "give its ConversionFactor in an IfcSIUnit{}",
            wanted.map_or(String::new(), |name| format!(" named {name}"))
        );
        return it.fault(
            base,
            format!("is converted to {base_name}, which is not the SI unit of its kind"),
            help,
        );
    }
    let standard = standard?;
    let expected = standard.factor * units::si_size(standard.si_prefix, standard.si_name)?
        / units::size(base.instance()?)?;
    broken_if((factor.number()? - expected).abs() > RELATIVE_TOLERANCE * expected)?;
    let (actual, expected) = (words::number(factor.number()?), words::number(expected));
    it.fault(
        factor,
        sentence!(
            "has the conversion factor {FOUND}, but that of the {} is {REQUIRED}",
            standard.name
        )
        .found(actual)
        .required(&expected),
        format!("set the factor to {expected}"),
    )
}
