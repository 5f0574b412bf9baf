//! Models that lie elsewhere than the others: by their map conversion, their site or their true north.

use foldhash::HashSet;
use ifcref_geometry::{DVec2, DVec3};
use ifcref_model::{
    Instance, Value,
    views::{placements::direction, structure, units},
};
use ifcref_schema::{AttributeName, a, e};
use ifcref_words::{FOUND, REQUIRED, Sentence, excerpt, number};

use super::{
    Fault, Faults, codes,
    outline::{Source, Surveyor, claims},
    units::is_same_size,
    vote::{dissents, groups},
};

/// In metres. People round the coordinates of a survey to centimetres.
pub(super) const LENGTH_TOLERANCE: f64 = 0.010_001;
/// In metres, for latitude and longitude.
const GLOBE_TOLERANCE: f64 = 10.;
/// In degrees. A direction that is rounded to four places is well within it.
const ANGLE_TOLERANCE: f64 = 0.02;
const METRES_IN_A_DEGREE: f64 = 111_195.;

/// All that a model says about where it is. What it does not state is not compared.
#[derive(Default)]
pub(super) struct Position(Vec<Statement>);

struct Statement {
    aspect: Aspect,
    source: Source,
    attribute: Option<AttributeName>,
    value: Stated,
    /// The site that it is about.
    site: Option<Site>,
}

/// In the order in which they are compared. A model gets one finding, for the first that differs.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Aspect {
    System,
    MapOrigin,
    MapRotation,
    MapScale,
    SiteOrigin,
    SiteRotation,
    SiteOnGlobe,
    SiteElevation,
    TrueNorth,
}

const ASPECTS: [(Aspect, &str); 9] = [
    (Aspect::System, "names the coordinate system"),
    (Aspect::MapOrigin, "puts the origin on the map at"),
    (Aspect::MapRotation, "turns the model on the map by"),
    (Aspect::MapScale, "scales the model on the map by"),
    (Aspect::SiteOrigin, "has its origin at"),
    (Aspect::SiteRotation, "is turned by"),
    (Aspect::SiteOnGlobe, "has the latitude and longitude"),
    (Aspect::SiteElevation, "has the elevation"),
    (Aspect::TrueNorth, "has true north at"),
];

enum Stated {
    Code(String),
    /// In metres. A map without a unit should have the project's, but often has metres, so there are two readings.
    Point([DVec3; 2]),
    Height(f64),
    /// In degrees, anticlockwise.
    Angle(f64),
    /// As it is written, and without the part that only converts units. Exporters disagree on whether it has that.
    Scale([f64; 2]),
    /// Latitude and longitude in degrees.
    OnGlobe(DVec2),
}

#[derive(Clone)]
struct Site {
    global_id: Option<String>,
    name: Option<String>,
    /// Whether all other sites of the model are parts of it.
    is_outermost: bool,
}

/// `12.5 m`, to the millimetre.
pub(super) fn metres(length: f64) -> String {
    format!("{} m", rounded(length, 3))
}

fn rounded(value: f64, places: usize) -> String {
    number(format!("{value:.places$}").parse().unwrap_or(value) + 0.)
}

impl Stated {
    fn agrees(&self, other: &Self) -> bool {
        fn any_pair<T: Copy>(own: &[T], its: &[T], agree: impl Fn(T, T) -> bool) -> bool {
            own.iter().any(|&own| its.iter().any(|&its| agree(own, its)))
        }
        let turn = |degrees: f64| ((degrees + 180.).rem_euclid(360.) - 180.).abs();
        match (self, other) {
            (Self::Code(own), Self::Code(its)) => own == its,
            (Self::Point(own), Self::Point(its)) => {
                any_pair(own, its, |own, its| (own - its).abs().max_element() <= LENGTH_TOLERANCE)
            }
            (Self::Height(own), Self::Height(its)) => (own - its).abs() <= LENGTH_TOLERANCE,
            (Self::Angle(own), Self::Angle(its)) => turn(own - its) <= ANGLE_TOLERANCE,
            (Self::Scale(own), Self::Scale(its)) => any_pair(own, its, is_same_size),
            (Self::OnGlobe(own), Self::OnGlobe(its)) => {
                let east = turn(own.y - its.y) * own.x.to_radians().cos();
                (own.x - its.x).hypot(east) * METRES_IN_A_DEGREE <= GLOBE_TOLERANCE
            }
            _ => true,
        }
    }

    fn shown(&self) -> String {
        match self {
            Self::Code(code) => excerpt(code.as_bytes()),
            Self::Point([point, _]) => {
                format!("({}) m", point.to_array().map(|it| rounded(it, 3)).join(", "))
            }
            Self::Height(height) => metres(*height),
            Self::Angle(degrees) => format!("{}°", rounded(*degrees, 3)),
            Self::Scale([scale, _]) => number(*scale),
            Self::OnGlobe(place) => format!("{}°, {}°", rounded(place.x, 6), rounded(place.y, 6)),
        }
    }
}

impl Position {
    pub(super) fn of(
        project: Option<Instance>,
        sites: &[Instance],
        surveyor: &mut Surveyor,
    ) -> Self {
        let mut position = Self::default();
        let mut contexts = Vec::from_iter(
            project.iter().flat_map(|it| it.get(a::RepresentationContexts).instances()),
        );
        contexts.sort_by_key(|it| it.get(a::CoordinateSpaceDimension).integer() != Some(3));
        let conversion =
            contexts.iter().find_map(|it| it.referred_by(e::IfcMapConversion, a::SourceCRS).next());
        if let Some((conversion, unit)) = conversion.zip(surveyor.metres) {
            position.read_conversion(conversion, unit);
        }
        let is_outer = |&it: &Instance| !structure::whole(it).is_some_and(|it| it.is(e::IfcSite));
        let has_outermost = sites.iter().copied().filter(is_outer).count() == 1;
        sites
            .iter()
            .for_each(|it| position.read_site(*it, has_outermost && is_outer(it), surveyor));
        if let Some((context, north)) =
            contexts.iter().find_map(|it| Some((*it, direction(it.get(a::TrueNorth))?)))
        {
            let angle = Stated::Angle((-north.x).atan2(north.y).to_degrees());
            position.add(Aspect::TrueNorth, context, Some(a::TrueNorth), Some(angle));
        }
        position
    }

    /// How high on the map the model's origin is, in metres.
    pub(super) fn height_on_map(&self) -> f64 {
        let origin = self.0.iter().find(|it| it.aspect == Aspect::MapOrigin);
        origin.map_or(0., |it| if let Stated::Point([point, _]) = it.value { point.z } else { 0. })
    }

    fn add(
        &mut self,
        aspect: Aspect,
        it: Instance,
        attribute: Option<AttributeName>,
        value: Option<Stated>,
    ) {
        self.0.extend(value.map(|value| Statement {
            aspect,
            source: Source::of(it),
            attribute,
            value,
            site: None,
        }));
    }

    fn read_conversion(&mut self, it: Instance, project_unit: f64) {
        let (system, number) = (it.get(a::TargetCRS), |name| it.get(name).number());
        let name = system
            .get(a::Name)
            .text()
            .map(|name| String::from_iter(name.split_whitespace()).to_uppercase());
        let code = name.filter(|name| {
            name.strip_prefix("EPSG:").is_some_and(|code| code.parse::<u32>().is_ok())
        });
        self.add(
            Aspect::System,
            system.instance().unwrap_or(it),
            Some(a::Name),
            code.map(Stated::Code),
        );

        let map_unit = system.get(a::MapUnit).instance().and_then(units::size);
        let map_units = map_unit.map_or([project_unit, 1.], |unit| [unit; 2]);
        let origin = || {
            Some(DVec3::new(
                number(a::Eastings)?,
                number(a::Northings)?,
                number(a::OrthogonalHeight)?,
            ))
        };
        self.add(
            Aspect::MapOrigin,
            it,
            None,
            origin().map(|it| Stated::Point(map_units.map(|unit| it * unit))),
        );
        let angle =
            number(a::XAxisOrdinate).unwrap_or(0.).atan2(number(a::XAxisAbscissa).unwrap_or(1.));
        self.add(
            Aspect::MapRotation,
            it,
            Some(a::XAxisAbscissa),
            Some(Stated::Angle(angle.to_degrees())),
        );
        let scale = number(a::Scale)
            .map(|it| Stated::Scale([it, it * map_unit.unwrap_or(1.) / project_unit]));
        self.add(Aspect::MapScale, it, Some(a::Scale), scale);
    }

    /// Exporters write zero for a latitude, longitude or elevation that nobody has entered.
    fn read_site(&mut self, it: Instance, is_outermost: bool, surveyor: &mut Surveyor) {
        let (first, place) = (self.0.len(), surveyor.place(it));
        self.add(
            Aspect::SiteOrigin,
            it,
            Some(a::ObjectPlacement),
            place.map(|it| Stated::Point([it.translation; 2])),
        );
        let angle = place.map(|it| Stated::Angle(it.x_axis.y.atan2(it.x_axis.x).to_degrees()));
        self.add(Aspect::SiteRotation, it, Some(a::ObjectPlacement), angle);
        let on_globe = degrees(it.get(a::RefLatitude)).zip(degrees(it.get(a::RefLongitude)));
        let on_globe = on_globe.map(DVec2::from).filter(|it| *it != DVec2::ZERO);
        self.add(Aspect::SiteOnGlobe, it, Some(a::RefLatitude), on_globe.map(Stated::OnGlobe));
        let elevation =
            it.get(a::RefElevation).number().filter(|it| *it != 0.).zip(surveyor.metres);
        self.add(
            Aspect::SiteElevation,
            it,
            Some(a::RefElevation),
            elevation.map(|(it, unit)| Stated::Height(it * unit)),
        );

        let [global_id, name] = [it.global_id(), it.name_start()].map(|it| it.map(Into::into));
        let site = Site { global_id, name, is_outermost };
        self.0[first..].iter_mut().for_each(|statement| statement.site = Some(site.clone()));
    }
}

/// Degrees, minutes, seconds and millionths of a second. Some exporters give only the first of them the sign.
fn degrees(compound: Value) -> Option<f64> {
    let parts = compound.members().take(4).map(Value::number).collect::<Option<Vec<_>>>()?;
    let sign = parts.iter().find(|part| **part != 0.).map_or(1., |part| part.signum());
    let sum: f64 =
        parts.iter().zip([1., 60., 3600., 3.6e9]).map(|(part, size)| part.abs() / size).sum();
    (!parts.is_empty()).then_some(sign * sum)
}

impl Statement {
    fn is_about_same(&self, other: &Self) -> bool {
        self.site.as_ref().zip(other.site.as_ref()).is_none_or(|(own, its)| {
            own.global_id.is_some() && own.global_id == its.global_id
                || own.name.is_some() && own.name == its.name
                || own.is_outermost && its.is_outermost
        })
    }
}

pub(super) fn compare(faults: &mut Faults) {
    const HELP: &str =
        "take the project's shared coordinates into this model, and export it with them";
    let mut misplaced = HashSet::default();
    for (aspect, verb) in ASPECTS {
        let all =
            claims(faults.outlines, |it| it.position.0.iter().filter(|it| it.aspect == aspect));
        let things = groups(all, Statement::is_about_same);
        for dissent in things
            .into_iter()
            .flat_map(|it| dissents(it, |one, other| one.value.agrees(&other.value)))
        {
            let ((model, own), (_, other)) = (dissent.own, dissent.other);
            if misplaced.insert(model) {
                let words =
                    format!("{verb} {FOUND} here, but {REQUIRED} in {}", faults.majority(&dissent));
                let predicate =
                    Sentence::new(words).found(own.value.shown()).required(other.value.shown());
                faults.push(
                    &dissent,
                    other.source,
                    Fault {
                        code: codes::POSITION,
                        instance: own.source.id,
                        attribute: own.attribute,
                        topic: String::new(),
                        predicate,
                        help: HELP,
                    },
                );
            }
        }
    }
}
