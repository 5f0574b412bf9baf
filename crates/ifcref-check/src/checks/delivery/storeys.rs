//! Models whose storeys differ in height or name.

use foldhash::{HashMap, HashSet};
use ifcref_geometry::DVec3;
use ifcref_model::{Instance, views::structure};
use ifcref_schema::{a, e};
use ifcref_words::{FOUND, REQUIRED, Sentence, quoted};

use super::{
    Fault, Faults, codes,
    outline::{Source, Surveyor, claims},
    position::{LENGTH_TOLERANCE, metres},
    vote::{Claim, by_topic, dissents, groups},
};

/// A millimetre, and a little for the noise of converting it.
const HEIGHT_TOLERANCE: f64 = 0.001_001;

/// The storeys of one building, or those of none.
pub(super) struct Building {
    global_id: Option<String>,
    name: Option<String>,
    /// Where it is in the world and seen from its site, in metres.
    origins: Option<[DVec3; 2]>,
    is_the_only_one: bool,
    storeys: Vec<Storey>,
}

struct Storey {
    source: Source,
    name: String,
    /// In metres: in the world, above its site, and on the map.
    heights: [f64; 3],
}

fn label(text: Option<impl AsRef<str>>) -> Option<String> {
    Some(text?.as_ref().trim().to_owned()).filter(|text| !text.is_empty())
}

/// `height_on_map` is that of the world's origin.
pub(super) fn buildings(
    all: &[Instance],
    height_on_map: f64,
    surveyor: &mut Surveyor,
) -> Vec<Building> {
    let (mut places, mut storeys) = (HashMap::default(), Vec::<(_, Vec<_>)>::new());
    for &storey in all {
        let building = structure::wholes(storey).find(|it| it.is(e::IfcBuilding));
        let place = *places.entry(building.map(Instance::handle)).or_insert_with(|| {
            storeys.push((building, Vec::new()));
            storeys.len() - 1
        });
        storeys[place].1.push(storey);
    }
    let is_the_only_one = storeys.len() == 1;
    let building = |(it, storeys): (Option<Instance>, Vec<Instance>)| {
        let site = structure::wholes(storeys[0]).filter(|it| it.is(e::IfcSite)).last();
        let site = site.and_then(|it| surveyor.place(it)).unwrap_or_default();
        let origin = it.and_then(|it| surveyor.place(it)).map(|it| it.translation);
        let heights = heights(&storeys, origin.map_or(0., |it| it.z), surveyor);
        let storey = |(it, height): (Instance, Option<f64>)| {
            let heights = [0., -site.translation.z, height_on_map]
                .map(|base| base + height.unwrap_or(f64::NAN));
            let name = label(it.name()).filter(|_| heights[0].is_finite())?;
            Some(Storey { source: Source::of(it), name, heights })
        };
        Building {
            global_id: label(it.and_then(Instance::global_id)),
            name: label(it.and_then(Instance::name)),
            origins: origin.map(|it| [it, site.inverse().transform_point3(it)]),
            is_the_only_one,
            storeys: storeys.into_iter().zip(heights).filter_map(storey).collect(),
        }
    };
    storeys.into_iter().map(building).collect()
}

/// A storey is where its placement is. Some exporters place all at one height, and then only Elevation tells.
fn heights(storeys: &[Instance], building: f64, surveyor: &mut Surveyor) -> Vec<Option<f64>> {
    let placed = Vec::from_iter(storeys.iter().map(|&it| Some(surveyor.place(it)?.translation.z)));
    let elevation =
        |it: &Instance| Some(building + it.get(a::Elevation).number()? * surveyor.metres?);
    let stated = Vec::from_iter(storeys.iter().map(elevation));
    let is_level = |heights: &[Option<f64>]| heights.iter().all(|&it| it == heights[0]);
    if is_level(&placed) && !is_level(&stated) {
        return stated;
    }
    placed.into_iter().zip(stated).map(|(placed, stated)| placed.or(stated)).collect()
}

impl Building {
    /// Disciplines name one building differently, so two that stand alone at one spot are the same too.
    fn is_same(&self, other: &Self) -> bool {
        let is_at_one_spot = self.origins.zip(other.origins).is_none_or(|(own, its)| {
            own.iter()
                .zip(its)
                .any(|(own, its)| (*own - its).truncate().length() <= LENGTH_TOLERANCE)
        });
        self.global_id.is_some() && self.global_id == other.global_id
            || self.name.is_some() && self.name == other.name
            || self.is_the_only_one && other.is_the_only_one && is_at_one_spot
    }
}

impl Storey {
    /// One that has only moved with its site is at the right height.
    fn is_level_with(&self, other: &Self) -> bool {
        self.heights
            .iter()
            .zip(other.heights)
            .any(|(own, its)| (own - its).abs() <= HEIGHT_TOLERANCE)
    }
}

pub(super) fn compare(faults: &mut Faults) {
    for building in groups(claims(faults.outlines, |it| &it.buildings), Building::is_same) {
        let of_model =
            building.iter().flat_map(|&(model, it)| it.storeys.iter().map(move |it| (model, it)));
        let mut storeys = Vec::from_iter(of_model);
        let names = HashSet::from_iter(storeys.iter().map(|&(model, it)| (model, &*it.name)));
        let misplaced = compare_heights(&mut storeys, faults);
        storeys.retain(|&(model, it)| !misplaced.contains(&(model, &*it.name)));
        compare_names(&mut storeys, &names, faults);
    }
}

/// Returns the model and the name of each storey at fault.
fn compare_heights<'o>(
    storeys: &mut [Claim<'o, Storey>],
    faults: &mut Faults,
) -> HashSet<(usize, &'o str)> {
    let mut misplaced = HashSet::default();
    let of_one_name = by_topic(storeys, |it| &it.name);
    for dissent in of_one_name.flat_map(|it| dissents(it.iter().copied(), Storey::is_level_with)) {
        let ((model, own), (_, other)) = (dissent.own, dissent.other);
        let words = format!(
            "is at a height of {FOUND} here, but of {REQUIRED} in {}",
            faults.majority(&dissent)
        );
        let predicate =
            Sentence::new(words).found(metres(own.heights[0])).required(metres(other.heights[0]));
        let help = "give the storey the same height in every model";
        faults.push(
            &dissent,
            other.source,
            Fault {
                code: codes::STOREY,
                instance: own.source.id,
                attribute: None,
                topic: own.name.clone(),
                predicate,
                help,
            },
        );
        misplaced.insert((model, &*own.name));
    }
    misplaced
}

fn compare_names(
    storeys: &mut [Claim<Storey>],
    names: &HashSet<(usize, &str)>,
    faults: &mut Faults,
) {
    storeys.sort_by(|one, other| one.1.heights[0].total_cmp(&other.1.heights[0]));
    for level in
        storeys.chunk_by_mut(|low, high| high.1.heights[0] - low.1.heights[0] <= HEIGHT_TOLERANCE)
    {
        level.sort_by_key(|&(model, _)| model);
        for dissent in dissents(level.iter().copied(), |one, other| one.name == other.name) {
            let (own, (model, other)) = (dissent.own.1, dissent.other);
            // The other model has this name too, and the heights of the two have been compared.
            if names.contains(&(model, &*own.name)) {
                continue;
            }
            let (height, majority) = (metres(own.heights[0]), faults.majority(&dissent));
            let words = format!(
                "is at a height of {height}, where the storey is named {REQUIRED} in {majority}"
            );
            let predicate =
                Sentence::new(words).found(quoted(&own.name)).required(quoted(&other.name));
            faults.push(
                &dissent,
                other.source,
                Fault {
                    code: codes::STOREY,
                    instance: own.source.id,
                    attribute: Some(a::Name),
                    topic: own.name.clone(),
                    predicate,
                    help: "give the storey the same name in every model",
                },
            );
        }
    }
}
