//! The two rules about a model as a whole.

use foldhash::{HashMap, HashSet};
use ifcref_model::{Instance, Value, prelude::*};
use ifcref_schema::{Name, a, e};

use super::book::vectors::{self, Vector};
use crate::{Code, Draft, words};

/// What the standard assumes where a context gives no Precision, and where its sub-context has none to inherit.
const DEFAULT_PRECISION: f64 = 1e-6;
const SUB_CONTEXT_PRECISION: f64 = 1e-5;

/// The code of a second IfcProject.
pub const SINGLE_PROJECT: Code = Code::of_rule(e::IfcSingleProjectInstance, "WR1");
/// The code of a geometric context with another coordinate system than the first.
pub const SAME_COORDINATE_SYSTEM: Code = Code::of_rule(e::IfcRepresentationContextSameWCS, "WR1");

/// A rule about all instances of one entity together.
pub(super) struct Rule {
    pub(super) code: Code,
    pub(super) entity: Name,
    pub(super) text: &'static str,
    pub(super) check: for<'m> fn(&[Instance<'m>]) -> Vec<Draft<'m>>,
}

pub(super) const RULES: [Rule; 2] = [
    Rule {
        code: SINGLE_PROJECT,
        entity: e::IfcProject,
        text: "A model has at most one IfcProject.",
        check: further_projects,
    },
    Rule {
        code: SAME_COORDINATE_SYSTEM,
        entity: e::IfcGeometricRepresentationContext,
        text: "All geometric contexts share one world coordinate system, or have equal ones and the same precision.",
        check: odd_contexts,
    },
];

fn further_projects<'m>(projects: &[Instance<'m>]) -> Vec<Draft<'m>> {
    let Some((&first, rest)) = projects.split_first() else { return Vec::new() };
    let report = |&project: &Instance<'m>| {
        let predicate = format!("is a second project, beside {}", words::mention(first));
        let help = "keep one IfcProject, and move the sites and buildings of the other under it";
        Draft::about(SINGLE_PROJECT, project, predicate, help)
            .see(first.record().head(), "the first")
    };
    rest.iter()
        .filter(|project| !project.model().document().is_in_conflict(project.record().start()))
        .map(report)
        .collect()
}

/// A context's coordinate system and precision, which a sub-context has from its topmost parent.
#[derive(Clone, Copy)]
struct Setting<'m> {
    root: Instance<'m>,
    precision: Option<f64>,
}

fn odd_contexts<'m>(contexts: &[Instance<'m>]) -> Vec<Draft<'m>> {
    let mut roots = HashMap::default();
    let mut settings = contexts.iter().filter_map(|&context| {
        let root = root_of(context, &mut roots)?;
        let default = if root == context { DEFAULT_PRECISION } else { SUB_CONTEXT_PRECISION };
        let precision = root.get(a::Precision);
        Some(Setting {
            root,
            precision: precision.number().or(precision.is_unset().then_some(default)),
        })
    });
    let Some(first) = settings.next() else { return Vec::new() };
    let mut reported = HashSet::default();
    let findings = settings.filter_map(|setting| difference(first, setting));
    findings.filter(|finding| reported.insert(finding.instance.map(Instance::handle))).collect()
}

/// `None` where the chain is broken or circular, which IfcGeometricRepresentationSubContext's own rule reports.
fn root_of<'m>(
    context: Instance<'m>,
    known: &mut HashMap<ifcref_spf::Handle, Option<Instance<'m>>>,
) -> Option<Instance<'m>> {
    let (mut trail, mut at) = (Vec::new(), Some(context));
    while let Some(sub) = at.filter(|it| it.is(e::IfcGeometricRepresentationSubContext)) {
        if let Some(&root) = known.get(&sub.handle()) {
            at = root;
            break;
        }
        known.insert(sub.handle(), None);
        trail.push(sub.handle());
        at = sub.get(a::ParentContext).instance();
    }
    known.extend(trail.into_iter().map(|sub| (sub, at)));
    at
}

fn difference<'m>(first: Setting<'m>, other: Setting<'m>) -> Option<Draft<'m>> {
    let [system, other_system] =
        [first, other].map(|setting| setting.root.get(a::WorldCoordinateSystem));
    if system.instance()? == other_system.instance()? {
        return None;
    }
    let first_name = words::mention(first.root);
    let (attribute, predicate) = match (first.precision, other.precision) {
        (Some(one), Some(two))
            if !(0. < one && one <= 1.001 * two && two <= 1.001 * one && two < 1.) =>
        {
            let (one, two) = (words::number(one), words::number(two));
            let mut precisions = format!(
                "their precisions ({two} and {one}) are not the same value between 0 and 1"
            );
            if [first, other].iter().any(|setting| setting.root.get(a::Precision).is_unset()) {
                precisions += &format!(
                    "; $ counts as {DEFAULT_PRECISION}, and as {SUB_CONTEXT_PRECISION} in a sub-context"
                );
            }
            (
                a::Precision,
                format!("has another world coordinate system than {first_name}, and {precisions}"),
            )
        }
        _ => {
            let (tolerance, frames) = (first.precision?, [frame(system)?, frame(other_system)?]);
            let differs = |one: Vector, two: Vector| {
                one.iter().zip(two).any(|(x, y)| x + tolerance <= y || *x >= y + tolerance)
            };
            // The rule asks that "they differ" is FALSE, so here UNKNOWN breaks it too.
            let mut parts =
                ["origin", "X axis", "Y axis"].into_iter().zip(frames[0]).zip(frames[1]);
            let problem = parts.find_map(|((part, one), two)| match one.zip(two) {
                Some((one, two)) => differs(one, two).then(|| format!("whose {part} differs from")),
                None => Some(format!(
                    "whose {part}, for want of suitable directions, cannot be compared with"
                )),
            })?;
            (
                a::WorldCoordinateSystem,
                format!("has a world coordinate system {problem} that of {first_name}"),
            )
        }
    };

    let help =
        format!("use #{} as the WorldCoordinateSystem of every context", system.instance()?.id());
    Some(
        Draft::about(SAME_COORDINATE_SYSTEM, other.root, predicate, help)
            .at(other.root.get(attribute).written()?)
            .see(first.root.record().head(), "the first context"),
    )
}

/// A placement's origin, X axis and Y axis, each `None` where it is indeterminate. `None` altogether after damage.
fn frame(placement: Value) -> Option<[Option<Vector>; 3]> {
    let given = |attribute| match placement.get(attribute) {
        direction if direction.exists()? => Some(Some(vectors::Direction::of(direction)?)),
        _ => Some(None),
    };
    let (location, reference) = (placement.get(a::Location), given(a::RefDirection)?);
    let origin = if location.is(e::IfcCartesianPoint)? {
        Some(vectors::padded(location.get(a::Coordinates))?)
    } else {
        None
    };
    let [x, y] = match placement.is(e::IfcAxis2Placement2D)? {
        true => vectors::axes_2d(reference),
        false => {
            vectors::axes_3d(given(a::Axis)?, reference).map_or([None; 2], |axes| axes.map(Some))
        }
    };
    Some([origin, x, y])
}
