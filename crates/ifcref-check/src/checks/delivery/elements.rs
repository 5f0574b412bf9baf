//! Models that give one GlobalId to different elements.

use std::hash::BuildHasher;

use foldhash::{HashMap, quality::FixedState};
use ifcref_geometry::{DAffine3, DVec3};
use ifcref_model::{Handle, Instance, views::structure};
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

/// Reads the elements of one model, and remembers what they share.
pub(super) struct Reader {
    surveyor: Surveyor,
    /// The hash of each container's name, and what takes the world's coordinates to its own.
    containers: HashMap<Option<Handle>, (u32, Option<DAffine3>)>,
}

impl Reader {
    pub(super) fn new(metres: Option<f64>) -> Self {
        Self { surveyor: Surveyor::new(metres), containers: HashMap::default() }
    }

    /// `None` if it has no GlobalId.
    pub(super) fn element(&mut self, it: Instance) -> Option<Element> {
        let (mention, surveyor) = (Mention::of(it), &mut self.surveyor);
        let origin = surveyor.origin(it).unwrap_or(DVec3::NAN);
        let mut around = structure::surroundings(it).take_while(|_| origin.is_finite());
        let container = around.find(|it| it.is(e::IfcSpatialStructureElement));
        let (container, seen_from) =
            *self.containers.entry(container.map(Instance::handle)).or_insert_with(|| {
                let seen_from = container.and_then(|it| surveyor.place(it)).map(|it| it.inverse());
                (hash(container.and_then(Instance::name_start)) as u32, seen_from)
            });
        let is_shortened = mention.name().is_some_and(|name| name.ends_with('…'));
        Some(Element {
            key: hash(Some(mention.global_id().filter(|id| !id.trim().is_empty())?)),
            name: if is_shortened { hash(it.name()) } else { hash(mention.name()) } as u32,
            mention,
            entity: it.entity(),
            origin,
            container,
            offset: seen_from
                .map_or(origin, |it| it.transform_point3(origin))
                .to_array()
                .map(|it| it as f32),
        })
    }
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
            Source { id: other.mention.id, line: None },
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
