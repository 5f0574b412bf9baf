//! Circles and very long chains neither hang nor overflow the stack.

use ifcref_schema::Release::Ifc4;

use crate::sketch::{Found, findings_in, flagged, with_code};

const DEEP: u64 = 100_000;
const LIMIT: &str = "limit/rule";

/// #1 to #`length` are `link`, in which `NEXT` is the following id. `end` is the one after them.
fn chain(length: u64, link: &str, end: &str) -> Vec<Found> {
    let (before, after) = link.split_once("NEXT").unwrap();
    let links: String =
        (1..=length).map(|id| format!("#{id}={before}#{}{after};\n", id + 1)).collect();
    findings_in(Ifc4, &format!("{links}#{}={end};\n{PARTS}", length + 1))
}

const PARTS: &str = "#900001=IFCCARTESIANPOINT((0.,0.,0.));
#900002=IFCCARTESIANPOINT((1.,0.,0.));
#900003=IFCAXIS2PLACEMENT3D(#900001,$,$);
#900004=IFCSPHERE(#900003,1.);
#900005=IFCVERTEX();
";

#[test]
fn deep_and_circular_placements() {
    let placement = "IFCLOCALPLACEMENT(NEXT,#900003)";
    for end in ["IFCLOCALPLACEMENT($,#900003)", "IFCLOCALPLACEMENT(#1,#900003)"] {
        let found = chain(DEEP, placement, end);
        assert!(found.is_empty(), "{:?}", found[0]);
    }
}

#[test]
fn a_deep_boolean_tree_is_decided() {
    let found = chain(DEEP, "IFCBOOLEANRESULT(.UNION.,NEXT,#900004)", "IFCSPHERE(#900003,1.)");
    assert!(found.is_empty(), "{:?}", found[0]);
}

#[test]
fn a_fault_at_the_end_of_a_deep_curve_is_found() {
    let link = "IFCTRIMMEDCURVE(NEXT,(#900001),(#900002),.T.,.CARTESIAN.)";
    let end = "IFCPOLYLINE((#900001,#900002));\n#900009=IFCOFFSETCURVE2D(#1,1.,.F.)";
    let found = chain(DEEP, link, end);
    assert_eq!(with_code(&found, "IfcOffsetCurve2D.DimIs2D"), [900_009]);
    assert_eq!(with_code(&found, LIMIT), []);
}

#[test]
fn a_deep_classification_is_fine_until_it_closes() {
    let link = "IFCCLASSIFICATIONREFERENCE($,'A',$,NEXT,$,$)";
    let open = chain(DEEP, link, "IFCCLASSIFICATION($,$,$,'S',$,$,$)");
    assert_eq!(with_code(&open, "ref/cycle"), []);
    let closed = chain(DEEP, link, &link.replace("NEXT", "#1"));
    assert_eq!(with_code(&closed, "ref/cycle"), [1]);
}

#[test]
fn geometry_that_is_defined_by_itself_is_undecided() {
    let cases = [
        "IfcBooleanResult(FirstOperand=#1)",
        "IfcOffsetCurve2D(#2); IfcTrimmedCurve(#3); IfcTrimmedCurve(#2)",
        "IfcCompositeCurve((IfcCompositeCurveSegment(ParentCurve=#1)))",
        "IfcCompositeCurveOnSurface((IfcCompositeCurveSegment(ParentCurve=#1)))",
        "IfcEdgeLoop((#2)); IfcOrientedEdge(EdgeElement=#2)",
    ];
    for sketch in cases {
        assert!(flagged(Ifc4, LIMIT, sketch).contains(&1), "{sketch}");
    }
}

#[test]
fn edges_are_followed_up_to_the_limit() {
    let end = "IFCEDGE(#900005,#900005);\n#900009=IFCEDGELOOP((#1))";
    let of_length = |length| with_code(&chain(length, "IFCORIENTEDEDGE(*,*,NEXT,.F.)", end), LIMIT);
    assert_eq!(of_length(200), []);
    assert_eq!(of_length(300), [900_009]);
}

#[test]
fn circular_surfaces_can_be_compared() {
    let sketch = "IfcIntersectionCurve(AssociatedGeometry=(IfcPcurve(#2), IfcPcurve(#3)));
        IfcRectangularTrimmedSurface(#2); IfcRectangularTrimmedSurface(#3)";
    assert_eq!(flagged(Ifc4, "IfcIntersectionCurve.DistinctSurfaces", sketch), [1]);
}

#[test]
fn a_circle_of_contexts_is_reported_as_nesting() {
    let sketch = "IfcGeometricRepresentationSubContext(ParentContext=#1); context";
    assert_eq!(flagged(Ifc4, "IfcGeometricRepresentationSubContext.ParentNoSub", sketch), [1]);
}
