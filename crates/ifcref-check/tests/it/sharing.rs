//! A long part that many instances share is judged for each. Were it read for each, these would take hours.

use ifcref_schema::Release::Ifc4;

use crate::sketch::{Found, findings_in, with_code};

const LONG: usize = 1_000_000;
const USERS: std::ops::Range<u64> = 10..10_000;

/// In `user`, `SHARED` is #1 for an even id and #2 for an odd one.
fn with_users(shared: &str, user: &str) -> Vec<Found> {
    let user =
        |id: u64| format!("#{id}={};\n", user.replace("SHARED", &format!("#{}", 1 + id % 2)));
    findings_in(Ifc4, &USERS.map(user).fold(shared.to_owned(), |all, user| all + &user))
}

fn users_of_the_second() -> Vec<u64> {
    USERS.filter(|id| id % 2 == 1).collect()
}

#[test]
fn a_shell() {
    let faces = "#3,".repeat(LONG / 10);
    let shells = format!(
        "#1=IFCCLOSEDSHELL(({faces}#3));#2=IFCCLOSEDSHELL(({faces}#4));
        #3=IFCADVANCEDFACE($,$,$);#4=IFCFACE($);"
    );
    let found = with_users(&shells, "IFCADVANCEDBREP(SHARED)");
    assert_eq!(with_code(&found, "IfcAdvancedBrep.HasAdvancedFaces"), users_of_the_second());
}

#[test]
fn a_composite_curve_on_a_surface() {
    let segments = "#3,".repeat(LONG / 10);
    let curves = format!(
        "#1=IFCCOMPOSITECURVESEGMENT($,$,#10001);#10001=IFCCOMPOSITECURVEONSURFACE(({segments}#3),$);
        #2=IFCCOMPOSITECURVESEGMENT($,$,#10002);#10002=IFCCOMPOSITECURVEONSURFACE(({segments}#4),$);
        #3=IFCCOMPOSITECURVESEGMENT($,$,#5);#5=IFCPCURVE(#7,$);#7=IFCPLANE($);
        #4=IFCCOMPOSITECURVESEGMENT($,$,#6);#6=IFCPCURVE(#8,$);#8=IFCPLANE($);"
    );
    let found = with_users(&curves, "IFCCOMPOSITECURVEONSURFACE((SHARED),$)");
    let expected = [users_of_the_second(), vec![10002]].concat();
    assert_eq!(with_code(&found, "IfcCompositeCurveOnSurface.SameSurface"), expected);
}

#[test]
fn two_surfaces() {
    let points = "#7,".repeat(LONG / 10);
    let surface =
        |id, last| format!("#{id}=IFCBSPLINESURFACEWITHKNOTS(1,1,((#{last},{points}#{last})));");
    let shared = "#1=IFCPCURVE(#4,$);#2=IFCPCURVE(#5,$);#3=IFCPCURVE(#6,$);
        #7=IFCCARTESIANPOINT((0.,1.));#8=IFCCARTESIANPOINT((0.,1.0));#9=IFCCARTESIANPOINT((0.,2.));";
    let shared = [shared.to_owned(), surface(4, 8), surface(5, 9), surface(6, 7)].concat();
    let found = with_users(&shared, "IFCSEAMCURVE($,(#3,SHARED),$)");
    assert_eq!(with_code(&found, "IfcSeamCurve.SameSurface"), users_of_the_second());
}

#[test]
fn a_name() {
    let start = "n".repeat(LONG);
    let properties = format!(
        r"#1=IFCPROPERTYSINGLEVALUE('{start}B',$,$,$);#2=IFCPROPERTYSINGLEVALUE('{start}\X\41',$,$,$);
        #3=IFCPROPERTYSINGLEVALUE('{start}A',$,$,$);"
    );
    let found = with_users(&properties, "IFCCOMPLEXPROPERTY('a',$,'b',(SHARED,#3))");
    assert_eq!(with_code(&found, "IfcComplexProperty.WR22"), users_of_the_second());
}

#[test]
fn the_name_of_a_document() {
    let name = r"\X\E4".repeat(LONG / 5);
    let documents = [1, 2]
        .map(|id| format!("#{id}=IFCDOCUMENTINFORMATION('{id}','{name}'{});", ",$".repeat(15)));
    let found = with_users(&documents.concat(), "IFCDOCUMENTREFERENCE($,$,'a',$,SHARED)");
    assert_eq!(with_code(&found, "IfcDocumentReference.WR1"), Vec::from_iter(USERS));
}

#[test]
fn a_row_of_typed_values() {
    let cells = "IFCREAL(1.),".repeat(LONG / 10);
    let row = |id, last| format!("#{id}=IFCTABLEROW(({cells}{last}),.F.);");
    let rows = row(1, "IFCREAL(1.)") + &row(2, "IFCREAL(1.),IFCREAL(2.)") + &row(3, "IFCREAL(3.)");
    let found = with_users(&rows, "IFCTABLE($,(#3,SHARED),$)");
    assert_eq!(with_code(&found, "IfcTable.WR1"), users_of_the_second());
}

#[test]
fn a_real() {
    let zeros = "0".repeat(LONG);
    let directions = format!(
        "#1=IFCDIRECTION((1.{zeros},0.,0.));#2=IFCDIRECTION((0.{zeros},0.,1.));
        #3=IFCDIRECTION((0.,0.,1.));#4=IFCCARTESIANPOINT((0.,0.,0.));"
    );
    let found = with_users(&directions, "IFCAXIS2PLACEMENT3D(#4,#3,SHARED)");
    assert_eq!(
        with_code(&found, "IfcAxis2Placement3D.AxisToRefDirPosition"),
        users_of_the_second()
    );
}

#[test]
fn an_integer() {
    let zeros = "0".repeat(LONG);
    let exponents = format!(
        "#1=IFCDIMENSIONALEXPONENTS({zeros}1,0,0,0,0,0,0);#2=IFCDIMENSIONALEXPONENTS(-{zeros}1,0,0,0,0,0,0);"
    );
    let found = with_users(&exponents, "IFCCONTEXTDEPENDENTUNIT(SHARED,.LENGTHUNIT.,'a')");
    assert_eq!(with_code(&found, "IfcNamedUnit.WR1"), users_of_the_second());
}

#[test]
fn property_sets_are_compared_up_to_the_limit() {
    let codes_of_first = |objects: u64, sets: u64| {
        let list =
            |ids: std::ops::Range<u64>| Vec::from_iter(ids.map(|id| format!("#{id}"))).join(",");
        let (objects, sets) = (1..1 + objects, 1000..1000 + sets);
        let mut records = format!(
            "#9000=IFCRELDEFINESBYPROPERTIES($,$,$,$,({}),IFCPROPERTYSETDEFINITIONSET(({})));",
            list(objects.clone()),
            list(sets.clone())
        );
        records.extend(objects.map(|id| format!("#{id}=IFCGROUP($,$,$,$,$);")));
        records.extend(sets.map(|id| format!("#{id}=IFCPROPERTYSET($,$,'a',$,$);")));
        let found = findings_in(Ifc4, &records);
        ["IfcObject.UniquePropertySetNames", "limit/rule"]
            .map(|code| with_code(&found, code).contains(&1))
    };
    assert_eq!(codes_of_first(256, 257), [true, false]);
    assert_eq!(codes_of_first(257, 256), [true, false]);
    assert_eq!(codes_of_first(257, 257), [false, true]);
}
