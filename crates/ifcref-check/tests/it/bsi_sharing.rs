//! buildingSMART's rules on long parts that many instances share, and the limits that they meet.

use ifcref_schema::Release::{self, Ifc4, Ifc4x3};

use crate::sketch::{Found, file, selected_in, with_code};

fn each(count: u64, record: impl Fn(u64) -> String) -> String {
    (0..count).map(record).collect()
}

fn list(count: u64, member: impl Fn(u64) -> String) -> String {
    Vec::from_iter((0..count).map(member)).join(",")
}

/// The points #1000000 and on, one apart along the X axis, and a list of them.
fn points_in_line(count: u64) -> (String, String) {
    let id = |number| format!("#{}", 1_000_000 + number);
    (each(count, |x| format!("{}=IFCCARTESIANPOINT(({x}.,0.));\n", id(x))), list(count, id))
}

/// The findings of one rule, which are the same on one thread and on several.
fn found(release: Release, records: &str, rule: &str) -> Vec<Found> {
    let text = file(release, records);
    let [alone, together] = [1, 4].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        let mut found = pool.install(|| selected_in(&text, &[rule]));
        found.retain(|it| it.instance != 0);
        found
    });
    assert!(alone.iter().map(|it| &it.message).eq(together.iter().map(|it| &it.message)));
    alone
}

#[test]
fn a_curve_under_many_offset_curves() {
    const COUNT: u64 = 5000;
    let (points, members) = points_in_line(10 * COUNT);
    let placements = each(COUNT, |x| {
        let [curve, point, axes, location, position, placement] =
            [0, 1, 2, 3, 4, 5].map(|number| 10 + 6 * x + number);
        let y = if x == 7 { 4 } else { 3 };
        format!(
            "#{curve}=IFCOFFSETCURVEBYDISTANCES(#1,(#2),$);
            #{point}=IFCPOINTBYDISTANCEEXPRESSION(IFCLENGTHMEASURE({x}.),$,$,$,#{curve});
            #{axes}=IFCAXIS2PLACEMENTLINEAR(#{point},$,$);#{location}=IFCCARTESIANPOINT(({x}.,{y}.,0.));
            #{position}=IFCAXIS2PLACEMENT3D(#{location},$,$);
            #{placement}=IFCLINEARPLACEMENT($,#{axes},#{position});\n"
        )
    });
    let records = format!(
        "#1=IFCPOLYLINE(({members}));#2=IFCPOINTBYDISTANCEEXPRESSION(IFCLENGTHMEASURE(0.),3.,$,$,#1);
        {points}{placements}"
    );
    let found = found(Ifc4x3, &records, "bsi/LIP002");
    assert_eq!((found.len(), with_code(&found, "bsi/LIP002")), (1, vec![10 + 6 * 7 + 5]));
}

#[test]
fn an_outline_of_many_profiles() {
    let (points, members) = points_in_line(5000);
    let profiles =
        each(5000, |id| format!("#{}=IFCARBITRARYCLOSEDPROFILEDEF(.AREA.,$,#1);\n", 10 + id));
    let records = format!(
        "#1=IFCCOMPOSITECURVE((#2),.F.);#2=IFCCOMPOSITECURVESEGMENT(.CONTINUOUS.,.T.,#3);
        #3=IFCPOLYLINE(({members},#1000000));{points}{profiles}"
    );
    assert_eq!(
        with_code(&found(Ifc4, &records, "bsi/SWE001"), "bsi/SWE001"),
        Vec::from_iter(10..5010)
    );
}

#[test]
fn an_outline_is_drawn_up_to_the_limit() {
    let (points, members) = points_in_line(1001);
    let records = format!(
        "#1=IFCARBITRARYCLOSEDPROFILEDEF(.AREA.,$,#2);#2=IFCCOMPOSITECURVE(({}),.F.);
        #3=IFCCOMPOSITECURVESEGMENT(.CONTINUOUS.,.T.,#4);#4=IFCPOLYLINE(({members}));{points}",
        list(1000, |_| "#3".to_owned())
    );
    let found = found(Ifc4, &records, "bsi/SWE001");
    assert!(
        matches!(&found[..], [only] if only.message.contains("more than 1000000 points")),
        "{found:#?}"
    );
}

#[test]
fn the_values_of_a_property_in_many_sets() {
    let values = "IFCLABEL('NEW'),".repeat(100_000);
    let property = |id, last| {
        format!("#{id}=IFCPROPERTYENUMERATEDVALUE('Status',$,({values}IFCLABEL('{last}')),$);")
    };
    let sets = each(5000, |id| {
        format!("#{}=IFCPROPERTYSET($,$,'Pset_SlabCommon',$,(#{}));\n", 10 + id, 1 + id % 2)
    });
    let found = found(Ifc4, &(property(1, "OTHER") + &property(2, "OLD") + &sets), "bsi/PSE001");
    assert_eq!(with_code(&found, "bsi/PSE001"), Vec::from_iter((11..5010).step_by(2)));
    assert!(found.iter().all(|it| it.message.contains("\"OLD\"")));
}

#[test]
fn each_user_of_a_point_list_is_told_of_its_extreme_coordinate() {
    let curves = each(30_000, |id| {
        format!("#{}=IFCINDEXEDPOLYCURVE(#1,(IFCLINEINDEX((1,2))),$);\n", 10 + id)
    });
    let points = list(2000, |x| format!("({x}.,0.)"));
    let records = format!("#1=IFCCARTESIANPOINTLIST2D(({points},(1.E31,0.)));{curves}");
    let found = found(Ifc4, &records, "bsi/GEM112");
    assert_eq!(with_code(&found, "limit/rule"), Vec::from_iter(10..30_010));
    assert!(found.iter().all(|it| it.message.contains("beyond 1e30")));
}

#[test]
fn the_steps_of_a_model_go_to_its_first_instances() {
    let shapes = list(10_000, |_| "#3".to_owned());
    let spaces = each(100, |id| format!("#{}=IFCSPACE($,$,$,$,$,$,#1,$,$,$,$);\n", 10 + id));
    let records = format!(
        "#1=IFCPRODUCTDEFINITIONSHAPE($,$,(#2,#2,{shapes}));#2=IFCSHAPEREPRESENTATION($,'Body',$,());
        #3=IFCSHAPEREPRESENTATION($,$,$,());{spaces}"
    );
    let steps = 5_000_000 + file(Ifc4, &records).len();
    let first_undecided = 10 + steps as u64 / (16 * 10_002);
    let found = found(Ifc4, &records, "bsi/GEM003");
    assert_eq!(with_code(&found, "bsi/GEM003"), Vec::from_iter(10..first_undecided));
    assert_eq!(with_code(&found, "limit/rule"), Vec::from_iter(first_undecided..110));
    assert!(found[99].message.contains(&format!("the {steps} steps")), "{found:#?}");
}

#[test]
fn a_slip_in_the_name_of_a_set_is_found_among_all_standard_ones() {
    for (name, meant) in [
        ("Pset_WALLcommon", true),
        ("Pset_WlalComon", true),
        ("Pset_WxllCxmmxn", true),
        ("Pset_CommonWall", false),
    ] {
        let found = found(Ifc4, &format!("#1=IFCPROPERTYSET($,$,'{name}',$,());"), "bsi/PSE001");
        assert_eq!(found[0].help.contains("\"Pset_WallCommon\""), meant, "{found:#?}");
    }
}
