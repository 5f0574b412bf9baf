//! What is long enough to be remembered must give each instance that shares it its own result.

use super::*;

const MANY: usize = 300;

fn many(item: impl Fn(usize) -> String) -> String {
    Vec::from_iter((0..MANY).map(item)).join(",")
}

fn of_type(sets: &str) -> String {
    format!(
        "IfcWall(); IfcWall(); IfcWall(); IfcRelDefinesByType(RelatedObjects=(#1,#2,#3),RelatingType=IfcWallType(HasPropertySets=({sets})));"
    )
}

#[test]
fn an_own_property_overrides_one_of_a_long_shared_set() {
    let value = |number| if number == 200 { "IFCLABEL('bad')" } else { "IFCLABEL('good')" };
    let own = |name, property| defines(2, &set(name, &single(property, value(0))));
    let long_set =
        of_type(&set("S", &many(|it| single(&format!("P{it}"), value(it))))) + &own("S", "P200");
    let many_sets =
        of_type(&many(|it| set(&format!("S{it}"), &single("P", value(it))))) + &own("S200", "P");
    for (sketch, set, name) in [
        (&long_set, "[S]", "[P200]"),
        (&long_set, "[S]", "{<pattern value='P.*'/>}"),
        (&many_sets, "[S200]", "[P]"),
        (&many_sets, "{<pattern value='S.*'/>}", "[P]"),
    ] {
        let facet = format!(
            "<property><propertySet>{set}</propertySet><baseName>{name}</baseName><value>[good]</value></property>"
        );
        assert_eq!(of_walls(Ifc4, sketch, &facet).failed(), [1, 3], "{facet}");
    }
}

#[test]
fn a_long_list_of_materials_is_searched_to_its_end() {
    let sketch = format!(
        "IfcWall(); IfcWall(); IfcRelAssociatesMaterial(RelatedObjects=(#1,#2),RelatingMaterial=IfcMaterialList(({})))",
        many(|it| format!("IfcMaterial('M{it}')"))
    );
    let facets =
        "<material><value>[M299]</value></material><material><value>[M300]</value></material>";
    let clause = r#"its material has the names and categories "M0", "M1" and many more, of which one must be "M300" (the nearest is "M30")"#;
    of_walls(Ifc4, &sketch, facets).assert("ids/material", &[(1, clause), (2, clause)]);
}

#[test]
fn parents_count_at_any_depth_and_on_a_loop() {
    let facet = "<classification><value>[c10]</value></classification>";
    let reference =
        |id: usize, parent| format!("IfcClassificationReference($,'c{id}',$,#{parent});");
    let classify = |wall, by: &str| {
        format!(
            "IfcRelAssociatesClassification(RelatedObjects=(#{wall}),RelatingClassification={by});"
        )
    };
    let start = "IfcWall(); IfcWall(); IfcWall(); IfcClassification(Name='Codes');";
    for (top, expected) in [(4, &[1, 2][..]), (100, &[1, 2, 3])] {
        let chain = (5..=100).map(|id| reference(id, if id == 5 { top } else { id - 1 }));
        let uses = classify(1, "#100") + &classify(2, "#90") + &classify(3, "#9");
        assert_eq!(
            selected(Ifc4, &(start.to_owned() + &String::from_iter(chain) + &uses), facet),
            expected
        );
    }

    let item = |id| {
        let system = if id == 5 { "#4" } else { "$" };
        format!("IfcClassificationItem(IfcClassificationNotationFacet('c{id}'),{system});")
    };
    let items = String::from_iter((5..100).map(item))
        + "IfcClassificationItem(#101); IfcClassificationNotationFacet('c100');";
    let links =
        (6..=100).map(|id| format!("IfcClassificationItemRelationship(#{},(#{id}));", id - 1));
    let sketch = [
        start,
        &items,
        &String::from_iter(links),
        &classify(1, "IfcClassificationNotation((#101))"),
    ];
    let in_system = facet.replace("</value>", "</value><system>[Codes]</system>");
    assert_eq!(selected(Ifc2x3, &sketch.concat(), &in_system), [1]);
}

#[test]
fn a_relationship_that_is_long_on_both_sides_meets_a_named_limit() {
    let sketch = "IfcWall();".repeat(MANY)
        + &format!(
            "IfcRelDefinesByProperties(RelatedObjects=({}),RelatingPropertyDefinition=IFCPROPERTYSETDEFINITIONSET(({})))",
            many(|it| format!("#{}", it + 1)),
            many(|it| format!("IfcPropertySet(Name='S{it}')"))
        );
    let outcome = of_walls(
        Ifc4,
        &sketch,
        &format!("<property cardinality='prohibited'>{FIRE_RATING}</property>"),
    );
    assert_eq!(outcome.codes, ["limit/rule"; MANY]);
    assert!(outcome.failures[0].1.ends_with("over 256 sets to over 256 objects"));
}

#[test]
fn specifications_that_select_by_patterns_or_bounds_each_get_their_own() {
    let sketch =
        String::from_iter(["ab-1", "x-12", "7", "12.5"].map(|it| format!("IfcWall(Name='{it}');")));
    let restrictions = [
        ("<pattern value='.*-1.*'/>", &[1, 2][..]),
        ("<pattern value='x-1?2'/><pattern value='abc?-1'/>", &[1, 2]),
        ("<pattern value='ab-1|7'/>", &[1, 3]),
        ("<pattern value='(?i)X-.*'/>", &[2]),
        ("<minInclusive value='7'/><maxExclusive value='12.5'/>", &[3]),
        ("<minExclusive value='7'/>", &[4]),
        ("<maxInclusive value='12.5'/>", &[3, 4]),
        ("<maxInclusive value='1'/>", &[]),
    ];
    let specifications = restrictions.map(|(restriction, _)| {
        format!("<applicability maxOccurs='0'><attribute><name>[Name]</name><value>{{{restriction}}}</value></attribute></applicability>")
    });
    let mut expected = restrictions.map(|(_, ids)| ids).concat();
    expected.sort_unstable();
    let outcome =
        judge(Ifc4, &sketch, &specifications.join("</specification><specification name='S'>"));
    assert_eq!(outcome.failed(), expected);
}
