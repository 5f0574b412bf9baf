//! Models that give one GlobalId to different elements.

use std::hash::BuildHasher;

use foldhash::quality::FixedState;
use ifcref_geometry::DVec3;
use ifcref_model::{Instance, Model, views::structure};
use ifcref_schema::{Name, Release, Schema, a, e};
use ifcref_words::{FOUND, Mention, OTHER, Sentence, rough};

use super::{
    Fault, Faults, codes,
    outline::{Source, Surveyor, claims},
    position::LENGTH_TOLERANCE,
    vote::{by_topic, dissents},
};

/// An object or a type. There is one for each in every model, so it is kept small.
pub(super) struct Element {
    mention: Mention,
    entity: Name,
    line: usize,
    /// Hashes of its GlobalId, which sorts quicker than the text, and of its whole name.
    key: u64,
    name: u32,
    /// Its origin in metres. It is not finite where that is not known.
    origin: DVec3,
    /// A hash of the name of the spatial element that it is in, and its origin seen from there.
    container: u32,
    offset: [f32; 3],
}

fn hash(text: Option<impl AsRef<str>>) -> u64 {
    FixedState::default().hash_one(text.as_ref().map_or("", |text| text.as_ref().trim()))
}

pub(super) fn of(model: &Model, metres: Option<f64>) -> Vec<Element> {
    let objects = model.schema().family(e::IfcObjectDefinition);
    let of_block = |number| {
        let (mut surveyor, mut locator) = (Surveyor::new(metres), model.document().locator());
        let mut last_container = None;
        let element = |it: Instance| {
            let origin = surveyor.place(it).map_or(DVec3::NAN, |place| place.translation);
            let mut around = structure::surroundings(it).take_while(|_| origin.is_finite());
            let container = around.find(|it| it.is(e::IfcSpatialStructureElement));
            last_container.take_if(|(last, _)| *last != container.map(Instance::handle));
            let (_, (container, seen_from)) = *last_container.get_or_insert_with(|| {
                let seen_from = container.and_then(|it| surveyor.place(it)).map(|it| it.inverse());
                let name = hash(container.and_then(Instance::name_start)) as u32;
                (container.map(Instance::handle), (name, seen_from))
            });
            let offset = seen_from.map_or(origin, |it| it.transform_point3(origin));
            Some(Element {
                key: hash(Some(it.global_id().filter(|id| !id.trim().is_empty())?)),
                mention: Mention::of(it),
                entity: it.entity(),
                line: locator.line(it.record().start()),
                name: hash(it.name()) as u32,
                origin,
                container,
                offset: offset.to_array().map(|it| it as f32),
            })
        };
        Vec::from_iter(
            model.block_where(number, |entity| objects.contains(entity)).filter_map(element),
        )
    };
    let blocks = model.map_blocks(of_block);
    let mut all = Vec::with_capacity(blocks.iter().map(Vec::len).sum());
    all.extend(blocks.into_iter().flatten());
    all
}

impl Element {
    /// A model of an older release may have only a supertype of the entity, or a subtype that was given up.
    fn has_entity_of(&self, other: &Self) -> bool {
        let is_below = |one: Name, other: Name| {
            Release::ALL.iter().any(|&release| Schema::of(release).family(other).contains(one))
        };
        self.entity == other.entity
            || is_below(self.entity, other.entity)
            || is_below(other.entity, self.entity)
    }

    /// How far it is from the other. One that has only moved with its storey or site is where it belongs.
    fn distance(&self, other: &Self) -> Option<f64> {
        let [own, its] = [self, other].map(|it| DVec3::from_array(it.offset.map(f64::from)));
        let rounding = own.length() * f64::from(f32::EPSILON);
        let has_moved_along =
            self.container == other.container && own.distance(its) <= LENGTH_TOLERANCE + rounding;
        Some(self.origin.distance(other.origin))
            .filter(|&it| it > LENGTH_TOLERANCE && !has_moved_along)
    }

    /// Each discipline has its own copy of the project, site, building and storeys, and other checks compare those.
    fn is_same(&self, other: &Self) -> bool {
        let has_name = self.name == other.name;
        self.has_entity_of(other)
            && match self.entity {
                e::IfcProject | e::IfcSite => true,
                e::IfcBuilding => self.distance(other).is_none(),
                e::IfcBuildingStorey => has_name || self.distance(other).is_none(),
                _ => has_name && self.distance(other).is_none(),
            }
    }
}

pub(super) fn compare(faults: &mut Faults) {
    const HELP: &str = "if they are different elements, give this one a new GlobalId; if they are one, update the copy that is out of date";
    let mut all = claims(faults.outlines, |it| &it.elements);
    let shared = by_topic(&mut all, |it| it.key).filter(|claims| claims.len() > 1);
    for dissent in shared.flat_map(|claims| dissents(claims.iter().copied(), Element::is_same)) {
        let (own, other) = (dissent.own.1, dissent.other.1);
        let Some(global_id) =
            own.mention.global_id().filter(|&it| Some(it) == other.mention.global_id())
        else {
            continue;
        };
        let is_alike = own.has_entity_of(other) && own.name == other.name;
        let away =
            own.distance(other).filter(|_| is_alike).map(|it| format!(", {} m away", rough(it)));
        let words = format!(
            "has the GlobalId {FOUND} of {OTHER} in {}{}",
            faults.majority(&dissent),
            away.unwrap_or_default()
        );
        let predicate = Sentence::new(words).found(global_id).other(&other.mention);
        faults.push(
            &dissent,
            Source { id: other.mention.id, line: other.line },
            Fault {
                code: codes::GLOBAL_ID,
                instance: own.mention.id,
                attribute: Some(a::GlobalId),
                topic: global_id.to_owned(),
                predicate,
                help: HELP,
            },
        );
    }
}
