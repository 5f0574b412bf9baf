//! The rules about a model as a whole.

use ifcref_schema::Release::{self, Ifc4};

use crate::sketch::{findings, flagged};

pub(crate) const ONE_PROJECT: &str = "IfcSingleProjectInstance.WR1";
pub(crate) const SAME_SYSTEM: &str = "IfcRepresentationContextSameWCS.WR1";

#[test]
fn each_further_project_is_reported() {
    for &release in Release::ALL {
        assert_eq!(flagged(release, ONE_PROJECT, "IfcWall()"), [0; 0]);
        assert_eq!(flagged(release, ONE_PROJECT, "IfcProject()"), [0; 0]);
        assert_eq!(flagged(release, ONE_PROJECT, &"IfcProject();".repeat(3)), [2, 3]);
    }
    assert_eq!(flagged(Ifc4, ONE_PROJECT, "IfcProject(); IfcProjectLibrary()"), [0; 0]);
}

#[test]
fn contexts_share_a_coordinate_system() {
    let second_contexts = [
        ("0.5", "#3", true),
        ("1.E-5", "IfcAxis2Placement3D(point3)", true),
        ("1.0005E-5", "IfcAxis2Placement3D(point3)", true),
        ("1.E-5", "IfcAxis2Placement2D(point2)", true),
        ("1.E-5", "IfcAxis2Placement3D(point3, up, IfcDirection((2.,0.,1.)))", true),
        ("1.E-5", "IfcAxis2Placement3D(IfcCartesianPoint((0.,0.,1.E-6)))", true),
        ("1.E-4", "IfcAxis2Placement3D(point3)", false),
        ("$", "IfcAxis2Placement3D(point3)", false),
        ("1.E-5", "IfcAxis2Placement3D(point3, up, IfcDirection((0.,1.,0.)))", false),
        // Before IFC4X3 the published rule compares an origin with itself.
        ("1.E-5", "IfcAxis2Placement3D(IfcCartesianPoint((0.,0.,1.)))", false),
    ];
    for &release in Release::ALL {
        for (precision, system, keeps) in second_contexts {
            let sketch = format!(
                "IfcGeometricRepresentationContext($, $, 3, 1.E-5, #3);
                 IfcGeometricRepresentationContext($, $, 3, {precision}, {system});
                 IfcAxis2Placement3D(point3);
                 IfcGeometricRepresentationSubContext(ParentContext=#1)"
            );
            let wanted = if keeps { vec![] } else { vec![2] };
            assert_eq!(flagged(release, SAME_SYSTEM, &sketch), wanted, "{release} {sketch}");
        }
    }
}

#[test]
fn a_sub_context_has_another_default_precision() {
    assert_eq!(flagged(Ifc4, SAME_SYSTEM, "context; context"), [0; 0]);
    let sketch = "context; context; IfcGeometricRepresentationSubContext(ParentContext=#2)";
    let found = findings(Ifc4, sketch).into_iter().find(|found| found.code == SAME_SYSTEM).unwrap();
    assert!(found.message.contains("$ counts as 0.000001, and as 0.00001 in a sub-context"));
}

#[test]
fn a_context_is_reported_once_with_its_sub_contexts() {
    let sub_contexts = "IfcGeometricRepresentationSubContext(ParentContext=#2);".repeat(2);
    let sketch = format!("context; IfcGeometricRepresentationContext($,$,3,0.1); {sub_contexts}");
    assert_eq!(flagged(Ifc4, SAME_SYSTEM, &sketch), [2]);
}
