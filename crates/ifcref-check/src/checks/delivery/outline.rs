//! The little that is kept of each model of a delivery.

use std::collections::BTreeMap;

use ifcref_ids::{Specification, object_counts};
use ifcref_model::{
    Instance, Model,
    views::{placements::Placements, units},
};
use ifcref_schema::{Name, Release};

use super::{
    elements::{self, Element},
    position::Position,
    references::{self, Version},
    storeys::{self, Building},
    units::Unit,
    vote::Claim,
};
use crate::{FileName, Report, SpecificationResult};

/// What the other models of a delivery are compared with. It takes about a hundred bytes for each object.
#[derive(Default)]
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
    pub(super) line: usize,
}

impl Source {
    pub(super) fn of(it: Instance) -> Self {
        Self { id: it.id(), line: it.model().document().locator().line(it.record().start()) }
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

    pub(super) fn place(&mut self, product: Instance) -> Option<ifcref_geometry::DAffine3> {
        let mut world = self.placements.of(product)?;
        world.translation *= self.metres?;
        Some(world)
    }
}

impl Outline {
    /// Outlines a model that has been checked. One that is not IFC disagrees with nothing.
    pub fn of(model: &Model, report: &Report) -> Self {
        let named = Self { file: report.file.clone(), ..Self::default() };
        let Some(release) = model.release() else { return named };
        let project = model.project();
        let mut surveyor = Surveyor::new(project.and_then(units::length));
        let position = Position::of(model, project, &mut surveyor);
        let (documents, systems) = references::versions(model);
        let may_be_unmet = report.specifications.iter().any(|it| it.applicable == 0);
        Self {
            specifications: report.specifications.clone(),
            objects: may_be_unmet.then(|| (release, object_counts(model))),
            unit: project.and_then(Unit::of),
            buildings: storeys::buildings(model, position.height_on_map(), &mut surveyor),
            elements: elements::of(model, surveyor.metres),
            position,
            documents,
            systems,
            ..named
        }
    }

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
