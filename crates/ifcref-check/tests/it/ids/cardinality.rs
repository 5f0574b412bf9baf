//! Optional and prohibited facets, where an instance has several values or an empty one.

use super::*;

fn property(cardinality: &str, set: &str, rest: &str) -> String {
    format!(
        "<property cardinality='{cardinality}'><propertySet>{set}</propertySet><baseName>[Cost]</baseName>{rest}</property>"
    )
}

const ANY_SET: &str = "{<pattern value='.*'/>}";

#[test]
fn nothing_masks_a_prohibited_property() {
    let (cost, other) = (|value| single("Cost", value), single("Other", "IFCREAL(1.)"));
    let sketch = [
        "IfcWall();".repeat(6),
        defines(1, &set("A", &other)) + &defines(1, &set("B", &cost("IFCREAL(9.)"))),
        defines(2, &set("A", &cost("IFCREAL(1.)"))) + &defines(2, &set("A", &cost("IFCREAL(9.)"))),
        defines(3, &set("A", "IfcPropertyListValue('Cost',$,(IFCREAL(1.),IFCREAL(9.)))")),
        defines(4, &set("A", &cost("$"))),
        defines(5, &set("A", &cost("IFCREAL(1.)"))),
        defines(6, &set("A", &other)),
        format!(
            "IfcRelDefinesByType(RelatedObjects=(#5),RelatingType=IfcWallType(HasPropertySets=({})))",
            set("A", &cost("IFCREAL(9.)"))
        ),
    ]
    .concat();
    let any = of_walls(Ifc4, &sketch, &property("prohibited", ANY_SET, ""));
    assert_eq!(any.failed(), [1, 2, 3, 4, 5]);
    assert_eq!(any.failures[3].1, "A.Cost is there, which is not allowed even without a value");
    let high = property("prohibited", ANY_SET, "<value>{<minInclusive value='5'/>}</value>");
    assert_eq!(of_walls(Ifc4, &sketch, &high).failed(), [1, 2, 3]);
}

#[test]
fn nothing_masks_a_prohibited_attribute_or_material() {
    let attribute = "<attribute cardinality='prohibited'><name>{<pattern value='Name|Tag'/>}</name><value>[x]</value></attribute>";
    of_walls(Ifc4, "IfcWall(Name='a',Tag='x'); IfcWall(Name='a')", attribute)
        .assert("ids/attribute", &[(1, r#"Tag is "x", which is not allowed"#)]);
    let sketch = "IfcWall(); IfcRelAssociatesMaterial(RelatedObjects=(#1),RelatingMaterial=IfcMaterial('Ash'));
        IfcRelAssociatesMaterial(RelatedObjects=(#1),RelatingMaterial=IfcMaterialList((IfcMaterial('Lead'))))";
    of_walls(Ifc4, sketch, "<material cardinality='prohibited'><value>[Lead]</value></material>")
        .assert("ids/material", &[(1, r#"its material is "Lead", which is not allowed"#)]);
}

#[test]
fn an_entity_is_optional_or_prohibited() {
    let sketch = "IfcWall(Name='x'); IfcSlab(Name='x',PredefinedType=.ROOF.); IfcSlab(Name='x')";
    let named = "<attribute><name>[Name]</name><value>[x]</value></attribute>";
    for (cardinality, name, kind, expected) in [
        ("optional", "IFCSLAB", "[ROOF]", &[3][..]),
        ("prohibited", "IFCSLAB", "[ROOF]", &[2]),
        ("prohibited", "IfcSlab", "", &[2, 3]),
    ] {
        let facet = format!(
            "<entity cardinality='{cardinality}'><name>[{name}]</name><predefinedType>{kind}</predefinedType></entity>"
        );
        assert_eq!(require(Ifc4, sketch, named, &facet).failed(), expected, "{facet}");
    }
}

#[test]
fn a_hint_says_which_set_has_the_property() {
    let sketch = "IfcWall();".to_owned()
        + &defines(1, &set("A", &single("Other", "IFCREAL(1.)")))
        + &defines(1, &set("B", &single("Cost", "IFCREAL(1.)")));
    of_walls(Ifc4, &sketch, &property("required", ANY_SET, "")).assert(
        "ids/property",
        &[(1, r#"A.Cost is missing (the set "B" has it, but each set that matches must)"#)],
    );
}
