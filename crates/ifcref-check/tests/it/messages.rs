//! A finding points at the value, gives the actual values, and says what would fix it.

use ifcref_schema::Release::Ifc4;

use crate::sketch::findings;

#[track_caller]
fn assert_says(code: &str, sketch: &str, [at, message, help]: [&str; 3]) {
    let found = findings(Ifc4, sketch).into_iter().find(|found| found.code == code).unwrap();
    assert_eq!([found.at, found.message, found.help], [at, message, help]);
}

#[test]
fn a_bound_is_worked_out() {
    assert_says(
        "IfcIShapeProfileDef.ValidFlangeThickness",
        "IfcIShapeProfileDef(OverallDepth=0.3, FlangeThickness=0.2)",
        [
            "0.2",
            "IfcIShapeProfileDef #1 has the FlangeThickness 0.2, which must be less than half the OverallDepth (0.15)",
            "make FlangeThickness less than half the OverallDepth (0.15)",
        ],
    );
}

#[test]
fn a_comparison_gives_both_values() {
    let found = findings(Ifc4, "IfcVector(up, -1.)");
    let values = found[0].values.each_ref().map(Option::as_deref);
    assert_eq!(values, [Some("-1"), Some("0 or more")]);
}

#[test]
fn a_type_rule_points_into_a_list() {
    assert_says(
        "IfcPositiveInteger.WR1",
        "IfcTriangulatedFaceSet(CoordIndex=((1,2,3),(4,-5,6)))",
        [
            "-5",
            "IfcTriangulatedFaceSet #1 has -5 in CoordIndex, but an IfcPositiveInteger must be greater than 0",
            "correct CoordIndex: it must be greater than 0",
        ],
    );
}

#[test]
fn a_fault_in_geometry_names_its_element() {
    assert_says(
        "IfcAxis2Placement3D.AxisToRefDirPosition",
        "IfcAxis2Placement3D(point3, up, #2); IfcDirection((0.,0.,-2.));
         IfcWall('1kTvXnbbzCWw8lcMd1dR4o', Name='North', ObjectPlacement=IfcLocalPlacement($, #1))",
        [
            "#2",
            "IfcAxis2Placement3D #1 has the Axis (0, 0, 1) and the RefDirection (0, 0, -2), which span no plane; \
             it belongs to IfcWall \"North\" (1kTvXnbbzCWw8lcMd1dR4o)",
            "make RefDirection perpendicular to Axis",
        ],
    );
}

#[test]
fn a_reference_names_what_it_is_attached_to() {
    assert_says(
        "IfcDocumentReference.WR1",
        "IfcDocumentReference(Name='Manual', ReferencedDocument=IfcDocumentInformation());
         IfcRelAssociatesDocument(RelatedObjects=(IfcWall(Name='Wall')), RelatingDocument=#1)",
        [
            "'Manual'",
            "document reference #1 has both a name and a referenced document",
            "set Name to $; it is attached to IfcWall \"Wall\"",
        ],
    );
}

#[test]
fn a_fault_in_no_value_points_at_the_instance() {
    assert_says(
        "IfcWallStandardCase.HasMaterialLayerSetUsage",
        "IfcWallStandardCase(Name='North')",
        [
            "#1=IFCWALLSTANDARDCASE",
            "IfcWallStandardCase #1 \"North\" has no material, but needs an IfcMaterialLayerSetUsage",
            "associate exactly one IfcMaterialLayerSetUsage with it, or export it as a plain IfcWall",
        ],
    );
}

#[test]
fn control_characters_are_escaped() {
    assert_says(
        "IfcPropertySet.UniquePropertyNames",
        r"IfcPropertySet(HasProperties=(#2,#3)); IfcProperty('\X\1B'); IfcProperty('\X\1B')",
        [
            "#3",
            r#"IfcPropertySet #1 has two properties named "\u{1b}": #2 and #3"#,
            "rename one of them, or merge the two",
        ],
    );
}

#[test]
fn a_blank_reference_says_what_is_empty() {
    assert_says(
        "ref/blank",
        "IfcLibraryReference(' ', Name='')",
        [
            "' '",
            "library reference #1 identifies nothing: it has only an empty Location and Name",
            "give it a location, an identification or a name, or delete it",
        ],
    );
}
