//! Instances that nothing uses.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use ifcref_model::Model;
use ifcref_schema::{Inverse, NameSet};
use ifcref_spf::{Condition, Handle, Record, side_table};

use super::*;
use crate::{Code, code::Kind};

/// The code of an instance that nothing uses.
pub(crate) const UNUSED_INSTANCE: Code = Code::of_service("IFC106", Kind::Practice);

pub(super) const RULES: &[Rule] = &[rule_of_file(
        "IFC106",
        "Every instance without a GlobalId can be reached from one that has one.",
        unreachable,
    ).practice(1, "Importers start from the objects, so what they cannot reach is lost, or only makes the file larger.")];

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
struct Marks<'m> {
    model: &'m Model<'m>,
    marks: Vec<AtomicBool>,
}

impl<'m> Marks<'m> {
    fn new(model: &'m Model<'m>) -> Self {
        Self { model, marks: side_table(model.document().ordinal_count()) }
    }

    #[inline]
    fn has(&self, handle: Handle) -> bool {
        self.marks[self.model.document().ordinal(handle)].load(Relaxed)
    }

    /// The instances of a block that have no mark.
    fn unmarked(&self, block: usize) -> Vec<Handle> {
        let mut all = self.model.document().block(block).peekable();
        let first = all.peek().map_or(0, |&(it, _)| self.model.document().ordinal(it));
        let unmarked = all.zip(&self.marks[first..]).filter(|(_, mark)| !mark.load(Relaxed));
        let is_decoded =
            |it: Record| !matches!(it.condition(), Condition::Shadowed | Condition::Skimmed);
        unmarked.filter_map(|((it, record), _)| is_decoded(record).then_some(it)).collect()
    }

    /// Whether the mark is new. Two threads may both think so, which only repeats a little work.
    #[inline]
    fn set(&self, handle: Handle) -> bool {
        let mark = &self.marks[self.model.document().ordinal(handle)];
        let is_new = !mark.load(Relaxed);
        if is_new {
            mark.store(true, Relaxed);
        }
        is_new
    }
}

/// Marks what can be reached.
struct Walk<'w, 'm> {
    reached: &'w Marks<'m>,
    rooted: &'static NameSet,
    /// The service goes no further than a relationship between resources.
    dead_ends: &'static NameSet,
    /// Whether a classification also leads to its items, which makes an unused one a single finding.
    lists_items: bool,
    pending: Vec<Handle>,
}

impl<'w, 'm> Walk<'w, 'm> {
    fn new(reached: &'w Marks<'m>, lists_items: bool) -> Self {
        let [rooted, dead_ends] = [e::IfcRoot, e::IfcResourceLevelRelationship]
            .map(|entity| reached.model.schema().family(entity));
        Self { reached, rooted, dead_ends, lists_items, pending: Vec::new() }
    }

    /// Marks all that `start` reaches, and counts those that were not marked before.
    fn start_at(&mut self, start: Instance<'m>) -> usize {
        let mut count = 0;
        self.reached.set(start.handle());
        self.step(start);
        while let Some(handle) = self.pending.pop() {
            count += 1;
            let it = self.reached.model.at(handle);
            // An object is a start of its own.
            if !self.rooted.contains(it.entity()) {
                self.step(it);
            }
        }
        count
    }

    #[inline(always)]
    fn step(&mut self, it: Instance<'m>) {
        if self.dead_ends.contains(it.entity()) {
            return;
        }
        for handle in referred_to(it) {
            if self.reached.set(handle) {
                self.pending.push(handle);
            }
        }
        if it.referrer_count() > 0 && !self.rooted.contains(it.entity()) {
            self.step_back(it);
        }
    }

    fn step_back(&mut self, it: Instance<'m>) {
        let inverses = it.declaration().map_or(&[][..], |entity| entity.inverses);
        for (attribute, referrer) in
            it.referrers().filter(|(_, referrer)| !self.rooted.contains(referrer.entity()))
        {
            let mirrors = |inverse: &Inverse| {
                inverse.attribute == attribute
                    && referrer.is(inverse.source)
                    && FOLLOWED.contains(&inverse.name)
            };
            let is_followed = self.lists_items && attribute == a::ReferencedSource
                || inverses.iter().any(mirrors);
            if is_followed && self.reached.set(referrer.handle()) {
                self.pending.push(referrer.handle());
            }
        }
    }
}

#[inline]
fn referred_to(it: Instance<'_>) -> impl Iterator<Item = Handle> {
    it.record().values().references().filter_map(move |id| it.model().document().find(id))
}

/// Reports each instance that is not reached, unless another such instance leads to it.
fn unreachable(run: Run) -> Outcome {
    let model = run.model;
    // The lost part of a file may have used anything.
    applies_if(model.has_built_in_schema() && !model.document().is_cut_short())?;
    let reached = Marks::new(model);
    model.map_blocks(|number| {
        let mut walk = Walk::new(&reached, false);
        for it in model.block(number) {
            // A damaged record may have been an object, and may have used whatever it names.
            let is_damaged =
                it.record().condition() != Condition::Sound || it.declaration().is_none();
            if is_damaged {
                let mentioned =
                    it.mentions(a::Name).into_iter().filter(|&handle| reached.set(handle));
                walk.pending.extend(mentioned);
            }
            if is_damaged || walk.rooted.contains(it.entity()) {
                walk.start_at(it);
            }
        }
    });
    let left = model.map_blocks(|number| reached.unmarked(number));
    applies_if(left.iter().any(|it| !it.is_empty()))?;
    let annexes = model.schema().families([
        e::IfcStyledItem,
        e::IfcPresentationLayerAssignment,
        e::IfcResourceLevelRelationship,
    ]);
    let styles =
        model.schema().families([e::IfcPresentationStyle, e::IfcPresentationStyleAssignment]);
    let (is_annex, has_user) = (|it: &Instance| annexes.contains(it.entity()), Marks::new(model));
    let mark_parts = |&handle: &Handle| {
        let it = model.at(handle);
        // An item belongs to its classification, and a style to its geometry, although they are the ones that refer.
        if it.entity() == e::IfcClassificationReference {
            referred_to(it)
                .filter(|&source| !reached.has(source))
                .for_each(|_| _ = has_user.set(handle));
        } else {
            let is_part =
                |&part: &Handle| !is_annex(&it) || styles.contains(model.at(part).entity());
            referred_to(it).filter(is_part).for_each(|part| _ = has_user.set(part));
        }
    };
    model.map_blocks(|number| {
        left[number - model.document().blocks().start].iter().for_each(mark_parts)
    });

    let left = || left.iter().flatten().filter(|&&it| !reached.has(it));
    let roots =
        left().filter(|&&it| !has_user.has(it)).map(|&it| model.at(it)).filter(|it| !is_annex(it));
    // What the roots leave is a style of nothing, or lies on a circle.
    let (rest, mut walk) = (|| left().map(|&it| model.at(it)), Walk::new(&reached, true));
    for it in roots.chain(rest().filter(is_annex)).chain(rest()) {
        report(&run.on(it), walk.start_at(it));
    }
    None
}

fn report(it: &Subject, below: usize) -> Outcome {
    if it.referrers().any(|(_, referrer)| referrer.is(e::IfcResourceLevelRelationship)) {
        let predicate = "is attached only to other resources, which buildingSMART's service does not count as a use";
        return it.fault_of_whole(predicate, "associate it with the project or an object too");
    }
    let predicate = match below {
        0 => "is not used by any object".to_owned(),
        1 => "is not used by any object, nor is 1 instance under it".to_owned(),
        _ => format!("is not used by any object, nor are {below} instances under it"),
    };
    let help = "attach it to the object that it is meant for, or have the exporter leave out what is unused";
    it.fault_of_whole(predicate, help)
}
