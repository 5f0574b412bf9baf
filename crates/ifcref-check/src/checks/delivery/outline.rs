//! The little that is kept of each model of a delivery.

use std::{
    collections::BTreeMap,
    fmt,
    sync::{Mutex, PoisonError},
};

use ifcref_geometry::{DAffine3, DVec3};
use ifcref_ids::{Specification, entity_counts};
use ifcref_model::{
    Instance, Model,
    views::{placements::Placements, units},
};
use ifcref_schema::{Name, NameSet, Release, e};

use super::{
    elements::{Element, Reader},
    position::Position,
    references::{self, Version},
    storeys::{self, Building},
    units::Unit,
    vote::Claim,
};
use crate::{
    FileName, SpecificationResult,
    family::{Block, Context, PerBlock, Visitor},
    sink::Sink,
};

/// What the other models of a delivery are compared with. It takes about a hundred bytes for each object.
pub struct Outline {
    /// Whether the model is only there to be compared with, as one that a commit leaves alone.
    pub is_context: bool,
    pub(super) file: FileName,
    pub(super) specifications: Vec<SpecificationResult>,
    /// Its release and its number of objects of each entity, if some specification applies to nothing.
    objects: Option<(Release, BTreeMap<Name, usize>)>,
    pub(super) unit: Option<Unit>,
    pub(super) position: Position,
    pub(super) buildings: Vec<Building>,
    pub(super) elements: Vec<Element>,
    pub(super) documents: Vec<Version>,
    pub(super) systems: Vec<Version>,
}

/// Where a model says something.
#[derive(Clone, Copy)]
pub(super) struct Source {
    pub(super) id: u64,
    /// An element has none, as counting the lines up to each would double the cost of an outline.
    pub(super) line: Option<usize>,
}

impl Source {
    pub(super) fn of(it: Instance) -> Self {
        Self { id: it.id(), line: Some(it.model().document().locator().line(it.record().start())) }
    }
}

/// Reads places in metres.
pub(super) struct Surveyor {
    placements: Placements,
    /// The size of the length unit. Without one, nothing has a place that could be compared.
    pub(super) metres: Option<f64>,
}

impl Surveyor {
    pub(super) fn new(metres: Option<f64>) -> Self {
        Self { placements: Placements::default(), metres }
    }

    pub(super) fn origin(&mut self, product: Instance) -> Option<DVec3> {
        Some(self.placements.origin(product)? * self.metres?)
    }

    pub(super) fn place(&mut self, product: Instance) -> Option<DAffine3> {
        let mut world = self.placements.of(product)?;
        world.translation *= self.metres?;
        Some(world)
    }
}

/// Outlines a model while it is checked, as its records are then in the processor's cache.
pub(super) struct Outliner<'m> {
    model: &'m Model<'m>,
    file: FileName,
    project: Option<Instance<'m>>,
    metres: Option<f64>,
    /// Those that no thread is using.
    readers: Mutex<Vec<Reader>>,
    instances: PerBlock<Instance<'m>>,
    elements: PerBlock<Element>,
}

impl<'m> Outliner<'m> {
    pub(super) fn new(Context { model, file, .. }: Context<'m, '_>) -> Self {
        let (project, instances, elements) =
            (model.project(), PerBlock::new(model), PerBlock::new(model));
        let metres = project.and_then(units::length);
        Self {
            model,
            file: file.clone(),
            project,
            metres,
            readers: Mutex::default(),
            instances,
            elements,
        }
    }
}

impl<'m> Visitor<'m> for Outliner<'m> {
    fn entities(&self) -> NameSet {
        let versioned = NameSet::from_iter([e::IfcDocumentInformation, e::IfcClassification]);
        versioned.union(self.model.schema().family(e::IfcObjectDefinition))
    }

    fn visit(&self, block: Block<'m, '_>, _sink: &mut Sink) {
        let idle = || self.readers.lock().unwrap_or_else(PoisonError::into_inner);
        let mut reader = idle().pop().unwrap_or_else(|| Reader::new(self.metres));
        let instances = Vec::from_iter(block.instances());
        let objects = instances.iter().filter(|it| it.is_object());
        self.elements.set(block, objects.filter_map(|&it| reader.element(it)).collect());
        self.instances.set(block, instances);
        idle().push(reader);
    }

    fn counts_past_limit(&self) -> bool {
        true
    }

    fn finish(self: Box<Self>, sink: &mut Sink) {
        let Self { model, file, project, metres, instances, elements, .. } = *self;
        let (objects, versioned): (Vec<_>, Vec<_>) =
            instances.into_vec().into_iter().partition(|it| it.is_object());
        let of =
            |entity| Vec::from_iter(objects.iter().copied().filter(|it| it.entity() == entity));
        let mut surveyor = Surveyor::new(metres);
        let position = Position::of(project, &of(e::IfcSite), &mut surveyor);
        let (documents, systems) = references::versions(&versioned);
        let may_be_unmet = sink.specifications.iter().any(|it| it.applicable == 0);
        sink.outline = Some(Outline {
            is_context: false,
            file,
            specifications: sink.specifications.clone(),
            objects: model
                .release()
                .filter(|_| may_be_unmet)
                .map(|release| (release, entity_counts(&objects))),
            unit: project.and_then(Unit::of),
            buildings: storeys::buildings(
                &of(e::IfcBuildingStorey),
                position.height_on_map(),
                &mut surveyor,
            ),
            position,
            elements: elements.into_vec(),
            documents,
            systems,
        });
    }
}

impl fmt::Debug for Outline {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Outline").field("file", &self.file).finish_non_exhaustive()
    }
}

impl Outline {
    /// How many of its objects are of an entity that the specification is about.
    pub(super) fn candidates(&self, specification: &Specification) -> usize {
        self.objects.as_ref().map_or(0, |(release, counts)| {
            let entities = specification.concerns(*release);
            counts
                .iter()
                .filter(|(entity, _)| entities.contains(**entity))
                .map(|(_, count)| count)
                .sum()
        })
    }
}

/// What each model says of something, in the order of the models.
pub(super) fn claims<'o, T: 'o, I: IntoIterator<Item = &'o T>>(
    outlines: &'o [Outline],
    of: impl Fn(&'o Outline) -> I,
) -> Vec<Claim<'o, T>> {
    let of_model = |(model, outline)| of(outline).into_iter().map(move |it| (model, it));
    outlines.iter().enumerate().flat_map(of_model).collect()
}
