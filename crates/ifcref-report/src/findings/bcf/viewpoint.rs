//! A viewpoint that shows some elements alone, from close by.

use foldhash::HashSet;
use ifcref_geometry::DVec3;
use ifcref_model::{
    Instance,
    views::{extent, structure},
};
use ifcref_schema::e;

use super::global_id;

/// BCF's guide asks for at most 1,000 components, and each element is listed twice: as selected, and as visible.
pub(crate) const ELEMENTS: usize = 500;
const COMPONENTS: usize = 1000;
/// In degrees. BCF 2.1 allows 45 to 60.
const FIELD_OF_VIEW: f64 = 60.;
/// In metres, so that a small element or one without a shape is still seen with some room.
const LEAST_RADIUS: f64 = 1.;

/// The content of a VisualizationInfo. The elements have well-formed GlobalIds, and `metres` is the length unit.
pub(crate) fn of(elements: &[Instance], metres: Option<f64>) -> String {
    // A stair or a roof often has no shape but that of its parts.
    let mut seen = HashSet::from_iter(elements.iter().map(|it| it.handle()));
    let parts =
        elements.iter().filter(|it| it.is(e::IfcElement)).flat_map(|&it| structure::parts(it));
    let parts = parts.filter(|it| seen.insert(it.handle())).take(COMPONENTS - 2 * elements.len());
    let visible = Vec::from_iter(elements.iter().copied().chain(parts));
    let has = |entity| visible.iter().any(|it| it.is(entity));
    let (spaces, openings) = (has(e::IfcSpace), has(e::IfcOpeningElement));

    // To hide all but a storey or a type would leave nothing to see.
    let visibility = match has(e::IfcElement) || spaces {
        true => format!(
            "DefaultVisibility=\"false\"><Exceptions>\n{}</Exceptions></Visibility>",
            components(&visible)
        ),
        false => "DefaultVisibility=\"true\"/>".to_owned(),
    };
    let corners = extent::around(visible.iter().copied()).zip(metres);
    let camera =
        corners.and_then(|(corners, metres)| camera(corners.map(|corner| corner * metres)));
    format!(
        "<Components>\n\
         <ViewSetupHints SpacesVisible=\"{spaces}\" SpaceBoundariesVisible=\"false\" OpeningsVisible=\"{openings}\"/>\n\
         <Selection>\n{}</Selection>\n<Visibility {visibility}\n</Components>\n{}",
        components(elements),
        camera.unwrap_or_default()
    )
}

fn components(elements: &[Instance]) -> String {
    elements
        .iter()
        .copied()
        .filter_map(global_id)
        .map(|id| format!("<Component IfcGuid=\"{id}\"/>\n"))
        .collect()
}

/// Looks at a box from above its south-east corner, from where all of it is in view.
fn camera([low, high]: [DVec3; 2]) -> Option<String> {
    let radius = (low.distance(high) / 2.).max(LEAST_RADIUS);
    let direction = DVec3::new(-2., 3., -2.).normalize();
    let eye =
        low.midpoint(high) - direction * 1.1 * radius / (FIELD_OF_VIEW / 2.).to_radians().sin();
    let up = DVec3::Z.reject_from_normalized(direction).normalize();
    let vector = |name, DVec3 { x, y, z }| {
        format!("<{name}><X>{x:.6}</X><Y>{y:.6}</Y><Z>{z:.6}</Z></{name}>\n")
    };
    let vectors = [
        vector("CameraViewPoint", eye),
        vector("CameraDirection", direction),
        vector("CameraUpVector", up),
    ];
    eye.is_finite().then(|| {
        format!("<PerspectiveCamera>\n{}<FieldOfView>{FIELD_OF_VIEW}</FieldOfView>\n</PerspectiveCamera>\n", vectors.concat())
    })
}
