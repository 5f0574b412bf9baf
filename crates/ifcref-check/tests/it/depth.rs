//! Circles and very long chains neither hang nor overflow the stack.

use ifcref_schema::Release::Ifc4;

use crate::sketch::{Found, findings_in, flagged, with_code};

const DEEP: u64 = 100_000;
const LIMIT: &str = "limit/rule";

/// #1 to #`length` are the `links` in turn, in which `NEXT` is the following id. Then comes `end`.
fn chain(length: u64, links: &[&str], end: &str) -> Vec<Found> {
    let links = links.iter().map(|link| link.split_once("NEXT").unwrap()).cycle();
    let records: String = (1..=length)
        .zip(links)
        .map(|(id, (before, after))| format!("#{id}={before}#{}{after};\n", id + 1))
        .collect();
    findings_in(Ifc4, &format!("{records}#{}={end};\n{PARTS}", length + 1))
}

const PARTS: &str = "#900001=IFCCARTESIANPOINT((0.,0.,0.));
#900002=IFCCARTESIANPOINT((1.,0.,0.));
#900003=IFCAXIS2PLACEMENT3D(#900001,$,$);
#900004=IFCSPHERE(#900003,1.);
#900005=IFCVERTEX();
";

/// The standard's rule looks one level up, and says nothing about a circle.
#[test]
fn placements_are_not_followed() {
    for (length, top) in [(DEEP, "$"), (3, "#1")] {
        let end = format!("IFCLOCALPLACEMENT({top},#900003)");
        let found = chain(length, &["IFCLOCALPLACEMENT(NEXT,#900003)"], &end);
        assert!(found.is_empty(), "{:?}", found[0]);
    }
}

#[test]
fn a_deep_boolean_tree_is_decided() {
    let found = chain(DEEP, &["IFCBOOLEANRESULT(.UNION.,NEXT,#900004)"], "IFCSPHERE(#900003,1.)");
    assert!(found.is_empty(), "{:?}", found[0]);
}

#[test]
fn the_dimension_of_a_deep_curve_is_found() {
    let links =
        ["IFCCOMPOSITECURVE((NEXT),.F.)", "IFCCOMPOSITECURVESEGMENT(.CONTINUOUS.,.T.,NEXT)"];
    let end = "IFCPOLYLINE((#900001,#900002));\n#900009=IFCOFFSETCURVE2D(#1,1.,.F.)";
    let found = chain(DEEP, &links, end);
    assert_eq!(with_code(&found, "IfcOffsetCurve2D.DimIs2D"), [900_009]);
    assert_eq!(found.len(), 1);
}

#[test]
fn a_long_circle_in_a_classification_is_reported_once() {
    let link = "IFCCLASSIFICATIONREFERENCE($,$,'A',NEXT,$,$)";
    let found = chain(DEEP, &[link], &link.replace("NEXT", &format!("#{}", DEEP / 2)));
    assert_eq!(with_code(&found, "ref/cycle"), [DEEP / 2]);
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
    let of_length =
        |length| with_code(&chain(length, &["IFCORIENTEDEDGE(*,*,NEXT,.F.)"], end), LIMIT);
    assert_eq!(of_length(200), [0; 0]);
    assert_eq!(of_length(300), [900_009]);
}

#[test]
fn circular_surfaces_cannot_be_compared() {
    let sketch = "IfcIntersectionCurve(AssociatedGeometry=(IfcPcurve(#2), IfcPcurve(#3)));
        IfcRectangularTrimmedSurface(#2); IfcRectangularTrimmedSurface(#3)";
    assert_eq!(flagged(Ifc4, "limit/rule", sketch), [1]);
}

#[test]
fn a_circle_of_contexts_is_reported_as_nesting() {
    let sketch = "IfcGeometricRepresentationSubContext(ParentContext=#1); context";
    assert_eq!(flagged(Ifc4, "IfcGeometricRepresentationSubContext.ParentNoSub", sketch), [1]);
}
