//! What spatial elements and assemblies are made of.

use super::{header::view_definitions, *};
use crate::checks::bsi::tables::lists::{self, Composition};

pub(super) const RULES: &[Rule] = &[
    rule_of_all(
        &[e::IfcSite, e::IfcBuilding],
        "SPS001",
        "In the Coordination View 2.0 there is at most one site and at least one building, which is a part of the site or, without one, of the project.",
        coordination_view,
    ).normative(2, "Importers that are certified for this view expect no other structure.")
    .only_in(&[Ifc2x3]),
    rule(
        &[e::IfcSpatialElement, e::IfcProject],
        "SPS002",
        "Each spatial element is a part of a project or spatial element of a kind that can hold it: a storey of a building, a road part of a road.",
        |it| {
            spatial_whole(it);
            // A part that has its own entry in the table reports the fault itself.
            odd_parts(it, &lists::SPATIAL, |part| part.is(e::IfcSpatialElement) && !wholes_for(part).is_empty())
        },
    ).normative(3, "Importers build their levels and navigation from this tree.")
    .only_in(FROM_IFC4),
    rule(
        &[e::IfcStair],
        "BLT003",
        "A stair is made up of flights, slabs and railings.",
        |it| odd_parts(it, &lists::STAIR, |_| false),
    ).practice(2, "Programs that rebuild or measure a stair look for just these parts."),
    rule(
        &[e::IfcElement],
        "OJP001",
        "A part of an element has a local placement that is relative to the placement of that element.",
        placed_in_whole,
    ).normative(3, "The parts then move with the whole.")
    .only_in(&[Ifc2x3, Ifc4]),
];

fn coordination_view(all: &[Instance], run: Run) -> Outcome {
    // The service applies the rule only where no add-on view is named.
    applies_if(
        matches!(&view_definitions(run.model)[..], [view] if view.eq_ignore_ascii_case("CoordinationView_V2.0")),
    )?;
    let (sites, buildings): (Vec<Instance>, Vec<_>) = all.iter().partition(|it| it.is(e::IfcSite));
    for &site in sites.iter().skip(1) {
        let predicate = format!(
            "is a further site beside {}, and the Coordination View 2.0 allows one",
            mention(sites[0])
        );
        run.on(site)
            .fault_of_whole(predicate, "merge the sites, or export each as a model of its own");
    }
    if buildings.is_empty() {
        let span = run
            .caches
            .project
            .map(|project| run.model.at(project).record().head())
            .unwrap_or_default();
        run.fault_of_file(
            span,
            "the model has no IfcBuilding, which the Coordination View 2.0 needs",
            "add a building, and put the storeys in it",
        );
    }
    let wanted = if sites.is_empty() { e::IfcProject } else { e::IfcSite };
    for building in buildings {
        let whole = first_in(building, a::Decomposes)
            .flatten()
            .map(|relationship| relationship.get(a::RelatingObject));
        if let Some(whole) = whole.filter(|whole| whole.is(wanted) == Some(false)) {
            run.on(building).fault(
                whole,
                sentence!("is a part of {FOUND}, and not of the {REQUIRED}")
                    .found(shown(whole))
                    .required(wanted),
                format!("aggregate it into the {wanted}"),
            );
        }
    }
    None
}

/// Those of `names` that the release has, without repeats or subtypes of others.
fn distinct(it: Instance, names: impl Iterator<Item = Name>) -> Vec<Name> {
    let schema = it.model().schema();
    let mut names: Vec<_> = names.filter(|&name| schema.entity(name).is_some()).collect();
    names.sort_by_key(|name| name.as_str());
    names.dedup();
    let is_covered = |name: Name| {
        names.iter().any(|&other| other != name && schema.family(other).contains(name))
    };
    names.iter().copied().filter(|&name| !is_covered(name)).collect()
}

fn wholes_for(part: Instance) -> Vec<Name> {
    distinct(
        part,
        lists::SPATIAL.iter().filter(|(kind, _)| part.is(*kind)).map(|&(_, whole)| whole),
    )
}

fn spatial_whole(it: &Subject) -> Outcome {
    let allowed = Some(wholes_for(it.instance)).filter(|allowed| !allowed.is_empty())?;
    let whole = first_in(it.instance, a::Decomposes)?
        .map(|relationship| relationship.get(a::RelatingObject));
    broken_if(whole.is_none_or(|whole| whole.is_any(&allowed) == Some(false)))?;
    let predicate = whole.map_or("is a part of nothing".to_owned(), |whole| {
        format!("is a part of {}, which cannot hold it", shown(whole))
    });
    let keeps_standard = whole.is_some_and(|whole| {
        whole.is_any(&[e::IfcProject, e::IfcSpatialStructureElement]) == Some(true)
    });
    let twin = standard_rule(it.instance, "WR41").filter(|_| !keeps_standard);
    let help = format!("aggregate it into an {}", joined(allowed, "or"));
    match whole {
        Some(whole) => it.fault(whole, predicate, help),
        None => it.fault_of_whole(predicate, help),
    };
    it.covered_by(twin)
}

fn odd_parts(
    it: &Subject,
    table: &[Composition],
    reports_itself: impl Fn(Instance) -> bool,
) -> Outcome {
    let allowed = distinct(
        it.instance,
        table.iter().filter(|(_, whole)| it.is(*whole)).map(|&(part, _)| part),
    );
    applies_if(!allowed.is_empty())?;
    // The service looks at the first aggregation only, and its own valid examples have other parts in later ones.
    let members = first_in(it.instance, a::IsDecomposedBy)??.get(a::RelatedObjects).members();
    let is_odd = |member: &Value| {
        member.is_any(&allowed) == Some(false) && !member.instance().is_some_and(&reports_itself)
    };
    for member in members.filter(is_odd) {
        let help = format!(
            "its parts can be {}; export the part as one of those, or contain it in the spatial structure instead",
            joined(&allowed, "or")
        );
        it.fault(
            member,
            sentence!("has {FOUND} as a part, which it cannot be made of")
                .found(shown(member))
                .required(joined(&allowed, "or")),
            help,
        );
    }
    None
}

fn placed_in_whole(it: &Subject) -> Outcome {
    let whole = structure::whole(it.instance).filter(|whole| whole.is(e::IfcElement))?;
    let (own, wanted) = (it.get(a::ObjectPlacement), whole.get(a::ObjectPlacement));
    let help = match wanted.id() {
        Some(id) => format!(
            "give it an IfcLocalPlacement whose PlacementRelTo is #{id}, with its position relative to that"
        ),
        None => "give the whole a placement, and place the part relative to it".to_owned(),
    };
    if !own.is(e::IfcLocalPlacement)? {
        return it.fault(
            own,
            format!("is a part of {}, but has no local placement", mention(whole)),
            help,
        );
    }
    let basis = own.get(a::PlacementRelTo);
    broken_if((basis.exists()?, basis.id()) != (wanted.exists()?, wanted.id()))?;
    let actual = basis.id().map_or("the world".to_owned(), |id| format!("#{id}"));
    it.fault(
        basis,
        format!("is a part of {}, but is placed relative to {actual}", mention(whole)),
        help,
    )
}
