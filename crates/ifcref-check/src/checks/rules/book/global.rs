//! The two rules about a model as a whole.

use foldhash::{HashMap, HashSet};

use super::{
    vectors::{self, Vector},
    *,
};
use crate::Code;

/// What the standard assumes where a context gives no Precision, and where its sub-context has none to inherit.
const DEFAULT_PRECISION: f64 = 1e-6;
const SUB_CONTEXT_PRECISION: f64 = 1e-5;

/// The code of a second IfcProject.
pub(crate) const SINGLE_PROJECT: Code = Code::of_rule(e::IfcSingleProjectInstance, "WR1");
/// The code of a geometric context with another coordinate system than the first.
pub const SAME_COORDINATE_SYSTEM: Code = Code::of_rule(e::IfcRepresentationContextSameWCS, "WR1");

pub(super) const RULES: &[Rule] = &[
    rule_of_all(&[e::IfcProject], "WR1", "A model has at most one IfcProject.", further_projects)
        .global(e::IfcSingleProjectInstance),
    rule_of_all(
        &[e::IfcGeometricRepresentationContext],
        "WR1",
        "All geometric contexts share one world coordinate system, or have equal ones and the same precision.",
        odd_contexts,
    ).global(e::IfcRepresentationContextSameWCS),
];

fn further_projects(projects: &[Instance], run: Run) -> Outcome {
    let (&first, rest) = projects.split_first()?;
    let is_settled = |it: &&Instance| !run.model.document().is_in_conflict(it.record().start());
    rest.iter().filter(is_settled).try_for_each(|&project| {
        let (it, help) = (
            run.on(project),
            "keep one IfcProject, and move the sites and buildings of the other under it",
        );
        it.fault_of_whole(format!("is a second project, beside {}", mention(first)), help);
        it.see_instance(first, "the first")
    })
}

/// A context's coordinate system and precision, which a sub-context has from its topmost parent.
#[derive(Clone, Copy)]
struct Setting<'m> {
    root: Instance<'m>,
    precision: Option<f64>,
}

fn odd_contexts(contexts: &[Instance], run: Run) -> Outcome {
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
    let (first, mut reported) = (settings.next()?, HashSet::default());
    for setting in settings {
        if !reported.contains(&setting.root.handle())
            && difference(&run.on(setting.root), first, setting).is_some()
        {
            reported.insert(setting.root.handle());
        }
    }
    None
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

fn difference(it: &Subject, first: Setting, other: Setting) -> Outcome {
    let [system, other_system] =
        [first, other].map(|setting| setting.root.get(a::WorldCoordinateSystem));
    if system.instance()? == other_system.instance()? {
        return None;
    }
    let first_name = mention(first.root);
    let (attribute, predicate) = match (first.precision, other.precision) {
        (Some(one), Some(two))
            if !(0. < one && one <= 1.001 * two && two <= 1.001 * one && two < 1.) =>
        {
            let (one, two) = (number(one), number(two));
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
    it.fault(Some(it.get(attribute)).filter(|at| at.written().is_some())?, predicate, help);
    it.see_instance(first.root, "the first context")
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
