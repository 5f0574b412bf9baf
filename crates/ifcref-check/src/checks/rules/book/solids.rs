//! Swept and sectioned solids.

use super::{
    placements::dim_is,
    vectors::{direction_3d, padded, unit},
    *,
};

const SECTIONED_SURFACE: &[Name] = &[e::IfcSectionedSurface];

pub(super) const RULES: &[Rule] = &[
    rule(
        &[e::IfcSweptAreaSolid],
        "WR22 SweptAreaType",
        "A solid is swept from an AREA profile.",
        |it| it.part_has_item(a::SweptArea, a::ProfileType, "AREA"),
    ),
    rule(
        &[e::IfcExtrudedAreaSolid],
        "WR31 ValidExtrusionDirection",
        "The direction of extrusion leaves the plane of the profile.",
        |it| {
            let direction = it.get(a::ExtrudedDirection);
            let ratios = direction_3d(direction)?;
            broken_if(unit(ratios)?[2] == 0.)?;
            let help =
                "give ExtrudedDirection a Z that is not 0; it is relative to the solid's Position";
            it.fault(
                direction,
                format!(
                    "is extruded along {}, in the plane of its own profile",
                    crate::words::point(ratios)
                ),
                help,
            )
        },
    ),
    rule(
        &[e::IfcRevolvedAreaSolid],
        "WR31 AxisStartInXY",
        "The axis of revolution begins at a Cartesian point in the plane of the profile.",
        |it| {
            let (axis, start) = (it.get(a::Axis), it.get(a::Axis).get(a::Location));
            let z = start.get(a::Coordinates).member(2);
            let problem = if start.is(e::IfcCartesianPoint)? {
                format!("Z = {}", number(z.number().filter(|&z| z != 0.)?))
            } else {
                mention(start.instance()?)
            };
            it.fault(
                axis,
                format!("has an Axis that begins at {problem}"),
                "begin the axis at a Cartesian point whose Z is 0",
            );
            it.see(z, "Z")
        },
    ),
    rule(
        &[e::IfcRevolvedAreaSolid],
        "WR32 AxisDirectionInXY",
        "The axis of revolution lies in the plane of the profile.",
        |it| {
            let axis = it.get(a::Axis).instance()?.get(a::Axis);
            let given =
                if axis.exists()? { unit(padded(axis.get(a::DirectionRatios))?) } else { None };
            let direction = given.unwrap_or([0., 0., 1.]);
            broken_if(direction[2] != 0.)?;
            let predicate = format!(
                "revolves about the direction {}, which leaves the plane of its profile",
                crate::words::point(direction)
            );
            it.fault(
                it.get(a::Axis),
                predicate,
                "give the axis a direction whose Z is 0; without one it points along Z",
            )
        },
    ),
    rule(
        &[e::IfcExtrudedAreaSolidTapered, e::IfcRevolvedAreaSolidTapered],
        "CorrectProfileAssignment",
        "The end profile is derived from the start profile, or both are parameterized profiles of one entity.",
        |it| {
            let (start, end) = (it.get(a::SweptArea).instance()?, it.get(a::EndSweptArea));
            broken_if(match end.is(e::IfcDerivedProfileDef)? {
                true => end.get(a::ParentProfile).instance()? != start,
                false => {
                    !start.is(e::IfcParameterizedProfileDef) || end.type_name()? != start.entity()
                }
            })?;
            let help =
                "derive the end profile from the start, or use two of one parameterized entity";
            it.fault(
                end,
                format!(
                    "tapers from {} to {}, which do not correspond",
                    mention(start),
                    shown(end)
                ),
                help,
            );
            it.see(it.get(a::SweptArea), "SweptArea")
        },
    ),
    rule(
        &[
            e::IfcSweptDiskSolid,
            e::IfcSurfaceCurveSweptAreaSolid,
            e::IfcFixedReferenceSweptAreaSolid,
            e::IfcDirectrixCurveSweptAreaSolid,
        ],
        "DirectrixBounded",
        "A sweep along a curve without ends has a StartParam and an EndParam.",
        |it| {
            let directrix = it.get(a::Directrix);
            let missing =
                [a::StartParam, a::EndParam].into_iter().find(|&end| it.get(end).is_unset())?;
            broken_if(
                directrix.is_set() && !directrix.is_any(&[e::IfcConic, e::IfcBoundedCurve])?,
            )?;
            let help = "set StartParam and EndParam, or trim the directrix";
            it.fault(
                it.get(missing),
                format!("is swept along the unbounded {}, but has no {missing}", shown(directrix)),
                help,
            );
            it.see(directrix, "Directrix")
        },
    ),
    dim_is!(
        IfcSweptDiskSolid | IfcSectionedSolid | IfcSectionedSurface,
        "WR1 DirectrixDim DirectrixIs3D",
        Directrix,
        3
    ),
    rule(
        &[e::IfcSweptDiskSolid],
        "WR2 InnerRadiusSize",
        "InnerRadius is less than Radius.",
        |it| it.below(a::InnerRadius, it.number(a::Radius), "Radius"),
    ),
    rule(
        &[e::IfcSweptDiskSolidPolygonal],
        "CorrectRadii",
        "FilletRadius is at least Radius.",
        |it| it.not_above(a::Radius, it.number(a::FilletRadius), "FilletRadius"),
    ),
    rule(
        &[e::IfcSweptDiskSolidPolygonal],
        "DirectrixIsPolyline",
        "The directrix is a polyline, or an indexed poly curve without Segments.",
        |it| {
            let directrix = it.get(a::Directrix);
            broken_if(
                !directrix.is(e::IfcPolyline)?
                    && (!directrix.is(e::IfcIndexedPolyCurve)?
                        || directrix.get(a::Segments).exists()?),
            )?;
            it.fault(
                directrix,
                format!("is swept along {}, which is no plain polyline", shown(directrix)),
                "use an IfcPolyline, or a plain IfcSweptDiskSolid",
            )
        },
    ),
    dim_is!(IfcSectionedSpine, "WR3 SpineCurveDim", SpineCurve, 3),
    rule(
        &[e::IfcSectionedSpine, e::IfcSectionedSolidHorizontal, e::IfcSectionedSurface],
        "WR1 CorrespondingSectionPositions",
        "There is one position for each cross section.",
        |it| it.same_size(a::CrossSectionPositions, a::CrossSections),
    ),
    rule(
        &[e::IfcSectionedSpine, e::IfcSectionedSolid],
        "WR2 ConsistentProfileTypes",
        "The cross sections are all AREA profiles, or all CURVE profiles.",
        |it| super::profiles::share_profile_type(it, a::CrossSections),
    ),
    rule(
        &[e::IfcSectionedSolid, e::IfcSectionedSurface],
        "SectionsSameType",
        "The cross sections are all of one entity.",
        |it| it.members_share_type(a::CrossSections),
    ),
    rule(
        &[e::IfcSectionedSolidHorizontal],
        "NoLongitudinalOffsets",
        "No cross section is offset along the directrix.",
        |it| no_offsets(it, &[a::OffsetLongitudinal]),
    ),
    rule(SECTIONED_SURFACE, "NoOffsets", "No cross section is offset from the directrix.", |it| {
        no_offsets(it, &[a::OffsetLateral, a::OffsetVertical, a::OffsetLongitudinal])
    }),
    rule(
        SECTIONED_SURFACE,
        "AreaProfileTypes",
        "At least one cross section is a CURVE profile.",
        |it| {
            let sections = it.get(a::CrossSections);
            broken_if(
                sections.is_set()
                    && sections
                        .members()
                        .all(|section| section.get(a::ProfileType).is_item("CURVE") == Some(false)),
            )?;
            it.fault(
                sections,
                "has only AREA profiles as cross sections",
                "use CURVE profiles for a surface",
            )
        },
    ),
    rule(
        &[e::IfcTriangulatedIrregularNetwork],
        "NotClosed",
        "A terrain network is not Closed.",
        |it| {
            broken_if(it.get(a::Closed).boolean()?)?;
            it.fault(it.get(a::Closed), "is marked as Closed", "set Closed to .F.")
        },
    ),
];

fn no_offsets(it: &Subject, offsets: &[AttributeName]) -> Outcome {
    it.get(a::CrossSectionPositions).members().find_map(|position| {
        let point = position.get(a::Location);
        let &offset = offsets.iter().find(|&&offset| point.get(offset).is_set())?;
        let predicate = format!(
            "has a cross section at {}, with the {offset} {}",
            shown(position),
            shown(point.get(offset))
        );
        it.fault(position, predicate, format!("unset {offset}"));
        it.see(point.get(offset), offset.as_str())
    })
}
