//! Instances that nothing uses.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use ifcref_model::Model;
use ifcref_spf::{Condition, side_table};

use super::*;

pub(super) const RULES: &[Rule] = &[practice(
    "IFC106",
    1,
    "Every instance without a GlobalId can be reached from one that has one.",
    "Importers start from the objects, so what they cannot reach is lost, or only makes the file larger.",
    All(&[], |_, run| unreachable(run)),
)];

/// The inverses through which an instance reaches those that refer to it.
const FOLLOWED: [AttributeName; 26] = [
    a::StyledByItem,
    a::LayerAssignment,
    a::LayerAssignments,
    a::HasCoordinateOperation,
    a::HasSubContexts,
    a::HasProperties,
    a::HasRepresentation,
    a::HasColours,
    a::HasTextures,
    a::HasShapeAspects,
    a::WellKnownText,
    a::Relates,
    a::RelatesTo,
    a::IsRelatedBy,
    a::IsRelatedWith,
    a::IsPointedTo,
    a::IsPointer,
    a::ApprovedResources,
    a::HasApprovals,
    a::HasConstraints,
    a::PropertiesForConstraint,
    a::PropertyDependsOn,
    a::PropertyForDependance,
    a::ExternalReferenceForResources,
    a::HasExternalReference,
    a::HasExternalReferences,
];

/// A mark for each instance, which threads can set at once.
struct Marks<'m>(&'m Model<'m>, Vec<AtomicBool>);

impl<'m> Marks<'m> {
    fn new(model: &'m Model<'m>) -> Self {
        Self(model, side_table(model.document().ordinal_count()))
    }

    #[inline]
    fn has(&self, it: Instance) -> bool {
        self.1[self.0.document().ordinal(it.handle())].load(Relaxed)
    }

    #[inline]
    fn set(&self, it: Instance) {
        self.1[self.0.document().ordinal(it.handle())].store(true, Relaxed);
    }

    /// Marks `start` and all that it reaches, and counts those that were not marked before.
    fn spread(&self, start: Instance<'m>, pending: &mut Vec<Instance<'m>>) -> usize {
        let mut count = 0;
        self.set(start);
        pending.push(start);
        while let Some(it) = pending.pop() {
            count += 1;
            // The service goes no further than a relationship between resources.
            if it.is(e::IfcResourceLevelRelationship) {
                continue;
            }
            let mut reach = |next: Instance<'m>| {
                if !self.has(next) && !next.is(e::IfcRoot) {
                    self.set(next);
                    pending.push(next);
                }
            };
            referred_to(it).for_each(&mut reach);
            if it.referrer_count() > 0 && !it.is(e::IfcRoot) {
                let inverses = it.declaration().map_or(&[][..], |entity| entity.inverses);
                for inverse in inverses.iter().filter(|inverse| FOLLOWED.contains(&inverse.name)) {
                    it.referred_by(inverse.source, inverse.attribute).for_each(&mut reach);
                }
            }
        }
        count
    }
}

#[inline]
fn referred_to(it: Instance<'_>) -> impl Iterator<Item = Instance<'_>> {
    it.record().values().references().filter_map(move |id| it.model().instance(id.0))
}

/// Reports each instance that is not reached, unless another such instance leads to it.
fn unreachable(run: &mut Run) -> Outcome {
    let model = run.model;
    // The lost part of a file may have used anything.
    broken_if(!model.document().is_cut_short())?;
    let reached = Marks::new(model);
    model.map_blocks(|number| {
        let mut pending = Vec::new();
        for it in model.block(number) {
            let is_damaged =
                it.record().condition() != Condition::Sound || it.declaration().is_none();
            if is_damaged {
                for mentioned in it.mentions(a::Name) {
                    reached.spread(model.at(mentioned), &mut pending);
                }
            }
            if is_damaged || it.is(e::IfcRoot) {
                reached.spread(it, &mut pending);
            }
        }
    });
    let left = model
        .map_blocks(|number| {
            Vec::from_iter(model.block(number).filter(|&it| !reached.has(it)).map(Instance::handle))
        })
        .concat();
    broken_if(!left.is_empty())?;

    let (left, is_used) = (left.iter().map(|&handle| model.at(handle)), Marks::new(model));
    // A style, a layer or a relationship belongs to what it refers to, rather than the other way round.
    let is_annex = |it: &Instance| {
        it.is_any(&[
            e::IfcStyledItem,
            e::IfcPresentationLayerAssignment,
            e::IfcResourceLevelRelationship,
        ])
    };
    for it in left.clone() {
        let is_part = |part: &Instance| {
            !is_annex(&it)
                || part.is_any(&[e::IfcPresentationStyle, e::IfcPresentationStyleAssignment])
        };
        referred_to(it).filter(is_part).for_each(|part| is_used.set(part));
    }
    let is_root = |it: &Instance| !is_used.has(*it) && !is_annex(it);
    let mut pending = Vec::new();
    // What is left after the roots is a style of nothing, or lies on a circle.
    let annexes = left.clone().filter(is_annex);
    for it in left.clone().filter(is_root).chain(annexes).chain(left) {
        if !reached.has(it) {
            report(it, reached.spread(it, &mut pending) - 1, run);
        }
    }
    None
}

fn report<'m>(it: Instance<'m>, below: usize, run: &mut Run<'m, '_>) -> Outcome {
    let others = match below {
        0 => String::new(),
        _ => format!(
            ", and neither {} only it leads to",
            if below == 1 {
                "is 1 instance that".to_owned()
            } else {
                format!("are {below} instances that")
            }
        ),
    };
    let help = match it
        .referrers()
        .any(|(_, referrer)| referrer.is(e::IfcResourceLevelRelationship))
    {
        true => {
            "only a relationship between resources has it, which the service does not follow; associate it with the project too"
        }
        false => {
            "attach it to the object that it is meant for, or have the exporter leave out what is unused"
        }
    };
    run.fault_of_whole(it, format!("is not used by any object{others}"), help)
}
