//! A rule is skipped only where it needs a value that is damaged, and that fault is reported once.

use ifcref_schema::Release::{self, Ifc2x3, Ifc4};

use crate::sketch::{findings, flagged};

#[test]
fn damage_nearby_hides_nothing() {
    let cases = [
        ("IfcPolyline.SameDim", "IfcPolyline((point2, #999, point3))"),
        ("IfcPolyline.SameDim", "IfcPolyline((#999, point2, point3))"),
        ("IfcPolyline.SameDim", "IfcPolyline((IfcCartesianPoint($), point2, point3))"),
        (
            "IfcTable.WR1",
            "IfcTable(Rows=(#999, #2, #3)); IFCTABLEROW((IFCREAL(1.)),$); IFCTABLEROW((IFCREAL(1.),IFCREAL(2.)),$)",
        ),
        ("IfcProject.HasName", "IfcProject(OwnerHistory=#999, Description=1)"),
        ("IfcVector.MagGreaterOrEqualZero", "IfcVector(#999, -1.)"),
        ("IfcPositiveLengthMeasure.WR1", "IfcCircle(?, 0.)"),
        (
            "IfcRoundedRectangleProfileDef.ValidRadius",
            "IfcRoundedRectangleProfileDef(XDim=?, RoundingRadius=9.)",
        ),
        ("IfcGeometricCurveSet.NoSurfaces", "IfcGeometricCurveSet((#999, IfcPlane(#998)))"),
        ("IfcStyledRepresentation.OnlyStyledItems", "IfcStyledRepresentation(Items=($, curve2))"),
        (
            "IfcPropertySet.UniquePropertyNames",
            "IfcPropertySet(HasProperties=(IfcProperty($), IfcProperty('A'), IfcProperty('A')))",
        ),
        (
            "IfcRelNests.NoSelfReference",
            "IfcRelNests(RelatingObject=#2, RelatedObjects=(#999,#2)); IfcWall()",
        ),
        ("IfcDocumentReference.WR1", "IfcDocumentReference(Location=?)"),
        ("IfcSpatialStructureElement.WR41", "IfcSite(); IfcWall(Name=?)"),
    ];
    for (code, sketch) in cases {
        assert_eq!(flagged(Ifc4, code, sketch), [1], "{sketch}");
    }
}

#[test]
fn one_fault_gives_one_finding() {
    let cases: &[(Release, &str, &str)] = &[
        (Ifc4, "schema/missing-instance", "IfcAxis2Placement3D(#999)"),
        (Ifc4, "schema/missing-instance", "IfcAxis2Placement3D(point3, #999, up)"),
        (
            Ifc4,
            "schema/missing-instance",
            "IfcCompositeCurveSegment(ParentCurve=#999); IfcCompositeCurve((#1))",
        ),
        (Ifc4, "schema/missing-value", "IfcPolyline((point2, $))"),
        (Ifc4, "schema/aggregate-size", "IfcCartesianPoint(()); IfcAxis2Placement3D(#1)"),
        (
            Ifc4,
            "schema/aggregate-size",
            "IfcCartesianPoint((0.,0.,0.,0.)); IfcAxis2Placement3D(#1)",
        ),
        (Ifc4, "syntax/bad-value", "IfcProject(Name=?)"),
        (Ifc4, "syntax/bad-value", "IfcDirection((0.,?))"),
        (Ifc4, "schema/unknown-entity", "IfcGeometricCurveSet((#2)); IFCSQUIGGLE()"),
        (
            Ifc4,
            "schema/missing-value",
            "IfcZone(); IfcRelAssignsToGroup(RelatingGroup=#1, RelatedObjects=($))",
        ),
        (
            Ifc4,
            "schema/wrong-type",
            "IfcWall(); IfcRelDefinesByType(RelatedObjects=(#1), RelatingType=point2)",
        ),
        (
            Ifc4,
            "schema/missing-instance",
            "IfcSite(); IfcRelAggregates(RelatingObject=#999, RelatedObjects=(#1))",
        ),
        (
            Ifc4,
            "schema/missing-instance",
            "IfcWallStandardCase(); IfcRelAssociatesMaterial(RelatedObjects=(#1), RelatingMaterial=#999)",
        ),
        (Ifc2x3, "syntax/bad-value", "IfcCalendarDate(29, 2, ?)"),
    ];
    for &(release, code, sketch) in cases {
        let codes: Vec<_> = findings(release, sketch).into_iter().map(|found| found.code).collect();
        assert_eq!(codes, [code], "{sketch}");
    }
}
