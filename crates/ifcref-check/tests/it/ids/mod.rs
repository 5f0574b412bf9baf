//! Each facet of IDS in each release. In the XML, `[x]` stands for a simple value and `{…}` for a restriction.

mod cardinality;
mod sharing;
mod values;

use std::sync::Arc;

use ifcref_check::{IdsFile, Request, Selection, check};
use ifcref_model::Model;
use ifcref_schema::Release::{self, Ifc2x3, Ifc4};
use ifcref_spf::Source;

use crate::sketch::{file, records};

const WALL: &str = "<entity><name>[IFCWALL]</name></entity>";
const FIRE_RATING: &str = "<propertySet>[Pset]</propertySet><baseName>[FireRating]</baseName>";

#[derive(Debug)]
struct Outcome {
    applicable: usize,
    /// Each finding's instance, and what follows the specification's name in its message.
    failures: Vec<(u64, String)>,
    codes: Vec<String>,
    /// The text under each finding's span.
    places: Vec<String>,
    elements: Vec<Option<u64>>,
}

impl Outcome {
    fn failed(&self) -> Vec<u64> {
        self.failures.iter().map(|(id, _)| *id).collect()
    }

    #[track_caller]
    fn assert(&self, code: &str, expected: &[(u64, &str)]) {
        assert_eq!(Vec::from_iter(self.failures.iter().map(|(id, text)| (*id, &**text))), expected);
        assert!(self.codes.iter().all(|own| own == code), "{self:?}");
    }
}

fn judge(release: Release, sketch: &str, specification: &str) -> Outcome {
    let xml = [
        ("[", "<simpleValue>"),
        ("]", "</simpleValue>"),
        ("{", "<restriction>"),
        ("}", "</restriction>"),
    ]
    .iter()
    .fold(specification.to_owned(), |xml, (short, long)| xml.replace(short, long));
    let xml = format!(
        "<ids><specifications><specification name='S'>{xml}</specification></specifications></ids>"
    );
    let ids = vec![Arc::new(IdsFile::read("", xml.as_bytes()).unwrap())];
    let selection = Selection { select: vec!["ids".parse().unwrap()], ids, ..Selection::default() };

    let text = file(release, &records(release, sketch));
    let source = Source::from_bytes(&*text);
    let model = Model::read(&source);
    let report = check(&model, Request::new("", &selection));
    let mut found = Vec::from_iter(&report.findings);
    found.sort_by_key(|it| it.instance().map(|it| it.id));
    let clause = |message: &str| {
        message.split_once("\"S\": ").map_or(message, |(_, clause)| clause).to_owned()
    };
    Outcome {
        applicable: report.specifications[0].applicable,
        failures: found
            .iter()
            .map(|it| (it.instance().map_or(0, |it| it.id), clause(&it.message())))
            .collect(),
        elements: found.iter().map(|it| it.element().map(|it| it.id)).collect(),
        codes: found.iter().map(|it| it.code().to_string()).collect(),
        places: found.iter().map(|it| text[it.span().start..it.span().end].to_owned()).collect(),
    }
}

fn require(release: Release, sketch: &str, applicability: &str, requirement: &str) -> Outcome {
    judge(
        release,
        sketch,
        &format!(
            "<applicability>{applicability}</applicability><requirements>{requirement}</requirements>"
        ),
    )
}

fn of_walls(release: Release, sketch: &str, requirement: &str) -> Outcome {
    require(release, sketch, WALL, requirement)
}

/// The instances that some facets select.
fn selected(release: Release, sketch: &str, facets: &str) -> Vec<u64> {
    judge(
        release,
        sketch,
        &format!("<applicability minOccurs='0' maxOccurs='0'>{facets}</applicability>"),
    )
    .failed()
}

/// A relationship that gives an instance a set.
fn defines(id: u64, set: &str) -> String {
    format!("IfcRelDefinesByProperties(RelatedObjects=(#{id}),RelatingPropertyDefinition={set});")
}

fn set(name: &str, property: &str) -> String {
    format!("IfcPropertySet(Name='{name}',HasProperties=({property}))")
}

fn single(name: &str, value: &str) -> String {
    format!("IfcPropertySingleValue('{name}',$,{value})")
}

#[test]
fn an_entity_has_the_predefined_type_of_its_type_or_else_its_own() {
    let sketch = "IfcSlab(PredefinedType=.ROOF.); IfcSlab(PredefinedType=.FLOOR.); IfcSlab();
        IfcSlab(PredefinedType=.FLOOR.); IfcSlab(ObjectType='DECK',PredefinedType=.USERDEFINED.);
        IfcSlab(PredefinedType=.ROOF.); IfcSlab(ObjectType='DECK');
        IfcRelDefinesByType(RelatedObjects=(#4),RelatingType=IfcSlabType(PredefinedType=.ROOF.));
        IfcRelDefinesByType(RelatedObjects=(#6),RelatingType=IfcSlabType(PredefinedType=.NOTDEFINED.))";
    let slab = |kind| {
        format!("<entity><name>[IFCSLAB]</name><predefinedType>[{kind}]</predefinedType></entity>")
    };
    for &release in Release::ALL {
        assert_eq!(selected(release, sketch, &slab("ROOF")), [1, 4, 6]);
        assert_eq!(selected(release, sketch, &slab("DECK")), [5]);
        assert_eq!(selected(release, sketch, &slab("USERDEFINED")), [5]);
        require(release, sketch, "<entity><name>[IFCSLAB]</name></entity>", &slab("ROOF")).assert(
            "ids/entity",
            &[
                (2, r#"its predefined type is "FLOOR", but must be "ROOF""#),
                (3, r#"it has no predefined type, which must be "ROOF""#),
                (5, r#"its predefined type is "DECK", but must be "ROOF""#),
                (7, r#"it has no predefined type, which must be "ROOF""#),
            ],
        );
    }
}

#[test]
fn userdefined_and_notdefined_are_predefined_types_too() {
    let sketch = "IfcWall(PredefinedType=.USERDEFINED.); IfcWall(); IfcWall(); IfcWall(PredefinedType=.SHEAR.);
        IfcRelDefinesByType(RelatedObjects=(#2,#4),RelatingType=IfcWallType(PredefinedType=.NOTDEFINED.))";
    let wall = |kind| {
        WALL.replace("</name>", &format!("</name><predefinedType>[{kind}]</predefinedType>"))
    };
    assert_eq!(selected(Ifc4, sketch, &wall("USERDEFINED")), [1]);
    assert_eq!(selected(Ifc4, sketch, &wall("NOTDEFINED")), [2]);
    // Without the attribute, the name alone counts.
    assert_eq!(selected(Ifc2x3, "IfcWall(ObjectType='Screen')", &wall("Screen")), [1]);
    assert_eq!(selected(Ifc2x3, "IfcWall(ObjectType='Screen')", &wall("USERDEFINED")), [1]);
}

#[test]
fn in_ifc2x3_a_type_counts_only_on_its_own_kind_of_occurrence() {
    let sketch =
        "IfcFlowMovingDevice(); IfcFlowTerminal(); IfcFlowTerminal(); IfcEnergyConversionDevice();
        IfcRelDefinesByType(RelatedObjects=(#1,#2),RelatingType=IfcPumpType());
        IfcRelDefinesByType(RelatedObjects=(#3,#4),RelatingType=IfcSpaceHeaterType())";
    let either = "<entity><name>{<enumeration value='IFCPUMP'/><enumeration value='IFCSPACEHEATER'/>}</name></entity>";
    assert_eq!(selected(Ifc2x3, sketch, either), [1, 3, 4]);
    let [terminal, pump] = ["IFCFLOWTERMINAL", "IFCPUMP"].map(|name| WALL.replace("IFCWALL", name));
    assert_eq!(
        require(Ifc2x3, sketch, &terminal, &pump).failures[0].1,
        "it is an IfcFlowTerminal, but must be an IFCPUMP (in IFC2X3, that is an IfcFlowMovingDevice of an IfcPumpType)"
    );
}

#[test]
fn a_miswritten_entity_is_blamed_on_the_ids() {
    for name in ["[IfcWall]", "{<pattern value='IfcW.*'/>}"] {
        let outcome = of_walls(Ifc4, "IfcWall()", &format!("<entity><name>{name}</name></entity>"));
        assert!(outcome.failures[0].1.starts_with("the IDS is at fault"), "{outcome:?}");
    }
}

#[test]
fn a_subtype_does_not_count_and_is_named_as_a_near_miss() {
    for &release in Release::ALL {
        of_walls(release, "IfcWallStandardCase()", "").assert(
            "ids/no-match",
            &[(0, "it has nothing that is an IFCWALL (it has 1 IfcWallStandardCase, but in IDS a subtype does not count)")],
        );
    }
}

#[test]
fn in_ifc2x3_a_type_says_what_its_occurrences_are() {
    let sketch = "IfcFlowTerminal(); IfcFlowTerminal(); IfcFlowTerminal(); IfcWallStandardCase(); IfcColumn();
        IfcRelDefinesByType(RelatedObjects=(#1),RelatingType=IfcAirTerminalType(PredefinedType=.GRILLE.));
        IfcRelDefinesByType(RelatedObjects=(#2),RelatingType=IfcLampType());
        IfcRelDefinesByType(RelatedObjects=(#4,#5),RelatingType=IfcWallType())";
    let grille =
        "<entity><name>[IFCAIRTERMINAL]</name><predefinedType>[GRILLE]</predefinedType></entity>";
    assert_eq!(selected(Ifc2x3, sketch, grille), [1]);
    assert_eq!(
        selected(Ifc2x3, sketch, "<entity><name>[IFCFLOWTERMINAL]</name></entity>"),
        [1, 2, 3]
    );
    assert_eq!(selected(Ifc2x3, sketch, WALL), [4]);
    assert_eq!(selected(Ifc4, sketch, grille), [0; 0]);
}

#[test]
fn an_attribute_is_required_optional_or_prohibited() {
    let sketch =
        "IfcWall(Name='W'); IfcWall(Name='w'); IfcWall(); IfcWall(Name=''); IfcWall(Name='W ')";
    let name = |cardinality| {
        format!(
            "<attribute cardinality='{cardinality}'><name>[Name]</name><value>[W]</value></attribute>"
        )
    };
    for &release in Release::ALL {
        let required = of_walls(release, sketch, &name("required"));
        required.assert(
            "ids/attribute",
            &[
                (2, r#"Name is "w", but must be "W" (only the letter case differs)"#),
                (3, r#"Name is not set, and must be "W""#),
                (4, r#"Name is empty, and must be "W""#),
                (5, r#"Name is "W ", but must be "W" (it has a space at its start or end)"#),
            ],
        );
        assert_eq!(required.places, ["'w'", "$", "''", "'W '"]);
        assert_eq!(required.elements, [2, 3, 4, 5].map(Some));
        assert_eq!(of_walls(release, sketch, &name("optional")).failed(), [2, 4, 5]);
        of_walls(release, sketch, &name("prohibited"))
            .assert("ids/attribute", &[(1, r#"Name is "W", which is not allowed"#)]);
        assert_eq!(selected(release, sketch, &name("required")), [1]);
    }
}

#[test]
fn a_classification_comes_from_the_instance_or_else_its_type() {
    let sketch = "IfcWall(); IfcWall(); IfcWall(); IfcWall(); IfcWall(); IfcWallType(); IfcClassification(Name='Codes');
        IfcRelDefinesByType(RelatedObjects=(#1,#2),RelatingType=#6);
        IfcRelAssociatesClassification(RelatedObjects=(#3,#6),RelatingClassification=IfcClassificationReference($,'21',$,#7));
        IfcRelAssociatesClassification(RelatedObjects=(#2),RelatingClassification=IfcClassificationReference($,'22',$,#7));
        IfcRelAssociatesClassification(RelatedObjects=(#4),
            RelatingClassification=IfcClassificationReference($,'21',$,IfcClassification(Name='codes')))";
    let facet = "<classification><value>[21]</value><system>[Codes]</system></classification>";
    for &release in Release::ALL {
        of_walls(release, sketch, facet).assert(
            "ids/classification",
            &[(2, r#"its code in Codes is "22", but must be "21""#), (4, r#"it is not classified in Codes, where its code must be "21" (it is classified in "codes", where only the letter case differs)"#), (5, r#"it is not classified in Codes, where its code must be "21""#)],
        );
        assert_eq!(selected(release, sketch, facet), [1, 3, 6]);
    }
}

#[test]
fn the_code_of_a_parent_reference_counts() {
    let sketch = "IfcWall(); IfcRelAssociatesClassification(RelatedObjects=(#1),RelatingClassification=
        IfcClassificationReference($,'21.1',$,IfcClassificationReference($,'21',$,IfcClassification(Name='Codes'))))";
    for &release in &Release::ALL[1..] {
        for (code, expected) in [("21", &[1][..]), ("21.1", &[1]), ("2", &[])] {
            let facet = format!(
                "<classification><value>[{code}]</value><system>[Codes]</system></classification>"
            );
            assert_eq!(selected(release, sketch, &facet), expected);
        }
    }
}

#[test]
fn a_property_comes_from_the_instance_or_else_its_type() {
    let rated = |value| set("Pset", &single("FireRating", value));
    let sketch = [
        "IfcWall();".repeat(8),
        format!("IfcRelDefinesByType(RelatedObjects=(#1,#2),RelatingType=IfcWallType(HasPropertySets=({})));", rated("IFCLABEL('EI30')")),
        defines(2, &rated("IFCLABEL('30')")),
        defines(3, &rated("IFCTEXT('EI30')")),
        defines(4, &rated("$")),
        defines(5, &set("Other", &single("FireRating", "IFCLABEL('EI30')"))),
        defines(6, &set("Pset", &single("Firerating", "IFCLABEL('EI30')"))),
        defines(7, &rated("IFCLABEL('EI60')")),
    ]
    .concat();
    let facet = |cardinality| {
        format!(
            "<property dataType='IFCLABEL' cardinality='{cardinality}'>{FIRE_RATING}<value>{{<enumeration value='EI30'/><enumeration value='EI60'/>}}</value></property>"
        )
    };
    for &release in Release::ALL {
        let required = of_walls(release, &sketch, &facet("required"));
        required.assert("ids/property", &[
            (2, r#"Pset.FireRating is "30", but must be one of "EI30" or "EI60""#),
            (3, "Pset.FireRating is an IFCTEXT, but must be an IFCLABEL"),
            (4, r#"Pset.FireRating has no value, and must be one of "EI30" or "EI60""#),
            (5, r#"Pset.FireRating is missing, and must be one of "EI30" or "EI60" (the set "Other" has "FireRating")"#),
            (6, r#"Pset.FireRating is missing, and must be one of "EI30" or "EI60" (the set has "Firerating", where only the letter case differs)"#),
            (8, r#"Pset.FireRating is missing, and must be one of "EI30" or "EI60""#),
        ]);
        assert_eq!(required.places[0], "IFCLABEL('30')");
        assert_eq!(of_walls(release, &sketch, &facet("optional")).failed(), [2, 3, 4]);
        assert_eq!(of_walls(release, &sketch, &facet("prohibited")).failed(), [1, 7]);
        assert_eq!(selected(release, &sketch, &(facet("required") + WALL)), [1, 7]);
    }
}

#[test]
fn measures_are_compared_in_si_units_with_the_tolerance() {
    let foot = "IfcConversionBasedUnit(UnitType=.LENGTHUNIT.,ConversionFactor=
        IfcMeasureWithUnit(IFCRATIOMEASURE(0.3048),IfcSIUnit(UnitType=.LENGTHUNIT.,Name=.METRE.)))";
    let width = |value: &str| set("Pset", &single("Width", value));
    let sketch = [
        "IfcWall();".repeat(5),
        "IfcProject(UnitsInContext=IfcUnitAssignment((IfcSIUnit(UnitType=.LENGTHUNIT.,Prefix=.MILLI.,Name=.METRE.))));".to_owned(),
        defines(1, &width("IFCLENGTHMEASURE(304.801)")),
        defines(2, &width("IFCLENGTHMEASURE(304.81)")),
        defines(3, &width(&format!("IFCLENGTHMEASURE(1.),{foot}"))),
        defines(4, "IfcElementQuantity(Name='Pset',Quantities=(IfcQuantityLength(Name='Width',LengthValue=304.8)))"),
        defines(5, &width("IFCREAL(304.8)")),
    ]
    .concat();
    let facet = "<property><propertySet>[Pset]</propertySet><baseName>[Width]</baseName><value>[0.3048]</value></property>";
    for &release in Release::ALL {
        of_walls(release, &sketch, facet).assert("ids/property", &[
            (2, r#"Pset.Width is 0.30481 in SI units (304.81 in the model), but must be "0.3048""#),
            (5, r#"Pset.Width is 304.8, but must be "0.3048""#),
        ]);
    }
}

#[test]
fn every_restriction_allows_and_refuses() {
    let list = |values| format!("IfcPropertyListValue('FireRating',$,({values}))");
    let one = |value| single("FireRating", value);
    for (restriction, allowed, refused) in [
        ("<minInclusive value='2'/>", one("IFCREAL(2.)"), one("IFCREAL(1.9999999)")),
        ("<minExclusive value='2'/>", one("IFCINTEGER(3)"), one("IFCINTEGER(2)")),
        (
            "<maxInclusive value='2'/>",
            list("IFCREAL(1.),IFCREAL(2.)"),
            list("IFCREAL(1.),IFCREAL(3.)"),
        ),
        (
            "<maxExclusive value='2020-02-01'/>",
            one("IFCDATE('2020-01-31')"),
            one("IFCDATE('2020-02-01')"),
        ),
        (
            "<minInclusive value='PT2H30M'/>",
            one("IFCDURATION('P1D')"),
            one("IFCDURATION('PT149M')"),
        ),
        ("<maxInclusive value='P1M'/>", one("IFCDURATION('P4W')"), one("IFCDURATION('soon')")),
        ("<length value='2'/>", one(r"IFCLABEL('\X2\00E400E4\X0\')"), one("IFCLABEL('abc')")),
        (
            "<minLength value='2'/><maxLength value='3'/>",
            one("IFCLABEL('abc')"),
            one("IFCLABEL('a')"),
        ),
        (
            r"<pattern value='EI\d+'/><pattern value='none'/>",
            one("IFCLABEL('none')"),
            one("IFCLABEL('REI30')"),
        ),
        ("<enumeration value='a'/>", list("IFCLABEL('b'),IFCLABEL('a')"), list("IFCLABEL('b')")),
        ("<enumeration value='False'/>", one("IFCBOOLEAN(.F.)"), one("IFCBOOLEAN(.T.)")),
    ] {
        let sketch = format!(
            "IfcWall(); IfcWall(); {}{}",
            defines(1, &set("Pset", &allowed)),
            defines(2, &set("Pset", &refused))
        );
        let facet = format!("<property>{FIRE_RATING}<value>{{{restriction}}}</value></property>");
        assert_eq!(of_walls(Ifc4, &sketch, &facet).failed(), [2], "{restriction}");
    }
}

#[test]
fn a_material_has_properties_too() {
    let facet = format!("<property>{FIRE_RATING}</property>");
    let property = single("FireRating", "IFCLABEL('A1')");
    for &release in Release::ALL {
        let holder = match release {
            Ifc2x3 => "IfcExtendedMaterialProperties(Name='Pset',Material=#1,ExtendedProperties",
            _ => "IfcMaterialProperties(Name='Pset',Material=#1,Properties",
        };
        assert_eq!(
            selected(
                release,
                &format!("IfcMaterial(); IfcMaterial(); {holder}=({property}))"),
                &facet
            ),
            [1]
        );
    }
}

#[test]
fn a_material_is_found_in_layers_lists_and_types() {
    let sketch = "IfcWall(); IfcWall(); IfcWall(); IfcWall(); IfcWall(); IfcWallType(); IfcMaterial('Oak');
        IfcRelDefinesByType(RelatedObjects=(#3,#4),RelatingType=#6);
        IfcRelAssociatesMaterial(RelatedObjects=(#1),RelatingMaterial=IfcMaterialLayerSetUsage(IfcMaterialLayerSet((IfcMaterialLayer(#7)))));
        IfcRelAssociatesMaterial(RelatedObjects=(#2),RelatingMaterial=IfcMaterialList((IfcMaterial('Ash'),#7)));
        IfcRelAssociatesMaterial(RelatedObjects=(#6),RelatingMaterial=#7);
        IfcRelAssociatesMaterial(RelatedObjects=(#4),RelatingMaterial=IfcMaterial('Ash'))";
    let oak = "<material><value>[Oak]</value></material>";
    for &release in Release::ALL {
        of_walls(release, sketch, oak).assert(
            "ids/material",
            &[
                (4, r#"its material is "Ash", but must be "Oak""#),
                (5, r#"its material is missing, and must be "Oak""#),
            ],
        );
        assert_eq!(of_walls(release, sketch, "<material/>").failed(), [5]);
        assert_eq!(selected(release, sketch, oak), [1, 2, 3, 6]);
    }
}

const STRUCTURE: &str =
    "IfcBuilding(); IfcBuildingStorey(); IfcWall(); IfcMember(); IfcOpeningElement(); IfcDoor();
    IfcDiscreteAccessory(); IfcSystem(); IfcWall();
    IfcRelAggregates(RelatingObject=#1,RelatedObjects=(#2));
    IfcRelContainedInSpatialStructure(RelatedElements=(#3),RelatingStructure=#2);
    IfcRelAggregates(RelatingObject=#3,RelatedObjects=(#4));
    IfcRelVoidsElement(RelatingBuildingElement=#3,RelatedOpeningElement=#5);
    IfcRelFillsElement(RelatingOpeningElement=#5,RelatedBuildingElement=#6);
    IfcRelNests(RelatingObject=#6,RelatedObjects=(#7));
    IfcRelAssignsToGroup(RelatedObjects=(#9),RelatingGroup=#8)";

fn part_of(relation: &str, entity: &str) -> String {
    format!("<partOf relation='{relation}'><entity><name>[{entity}]</name></entity></partOf>")
}

#[test]
fn part_of_selects_by_each_relation() {
    for &release in Release::ALL {
        for (relation, entity, expected) in [
            ("IFCRELAGGREGATES", "IFCBUILDING", &[2][..]),
            ("IFCRELAGGREGATES", "IFCWALL", &[4]),
            ("IFCRELCONTAINEDINSPATIALSTRUCTURE", "IFCBUILDINGSTOREY", &[3, 4, 5, 6, 7]),
            ("IFCRELVOIDSELEMENT IFCRELFILLSELEMENT", "IFCWALL", &[5, 6]),
            ("IFCRELNESTS", "IFCDOOR", &[7]),
            ("IFCRELASSIGNSTOGROUP", "IFCSYSTEM", &[9]),
            ("", "IFCBUILDING", &[2, 3, 4, 5, 6, 7]),
        ] {
            assert_eq!(
                selected(release, STRUCTURE, &part_of(relation, entity)),
                expected,
                "{release} {relation}"
            );
        }
        assert_eq!(selected(release, STRUCTURE, &(part_of("", "IFCBUILDING") + WALL)), [3]);
    }
}

#[test]
fn part_of_says_where_an_instance_is_instead() {
    for &release in Release::ALL {
        of_walls(release, STRUCTURE, &part_of("IFCRELAGGREGATES", "IFCBUILDINGSTOREY")).assert("ids/part-of", &[
            (3, "it is a part of nothing, but must be a part of an IFCBUILDINGSTOREY (it belongs to IfcBuildingStorey #2, but by another relationship)"),
            (9, "it is a part of nothing, but must be a part of an IFCBUILDINGSTOREY"),
        ]);
    }
}

#[test]
fn a_cycle_of_wholes_ends() {
    let sketch = "IfcWall(); IfcWall(); IfcRelAggregates(RelatingObject=#1,RelatedObjects=(#2));
        IfcRelAggregates(RelatingObject=#2,RelatedObjects=(#1))";
    for relation in ["", "IFCRELAGGREGATES", "IFCRELCONTAINEDINSPATIALSTRUCTURE"] {
        assert_eq!(of_walls(Ifc4, sketch, &part_of(relation, "IFCSITE")).failed(), [1, 2]);
    }
}

#[test]
fn a_specification_is_required_optional_or_prohibited() {
    for (occurs, without, with) in [
        ("", &["ids/no-match"][..], &[][..]),
        ("minOccurs='0' maxOccurs='unbounded'", &[], &[]),
        ("minOccurs='0' maxOccurs='0'", &[], &["ids/prohibited"]),
    ] {
        let specification = format!("<applicability {occurs}>{WALL}</applicability>");
        let [slab, wall] =
            ["IfcSlab()", "IfcWall()"].map(|sketch| judge(Ifc4, sketch, &specification));
        assert_eq!((slab.applicable, wall.applicable), (0, 1));
        assert_eq!(slab.codes, without);
        assert_eq!(wall.codes, with);
    }
}

#[test]
fn specifications_that_select_by_the_same_value_each_get_their_own() {
    let values = ["IFCLABEL('1')", "IFCLABEL('2')", "IFCREAL(2.)", "IFCLABEL('3')"];
    let sets = (1..)
        .zip(values)
        .map(|(id, value)| defines(id, &set("Pset", &single("FireRating", value))));
    let sketch =
        "IfcWall(); IfcSlab(); IfcWall(); IfcWall();".to_owned() + &String::from_iter(sets);
    let prohibiting = |(entity, value)| {
        format!(
            "<applicability maxOccurs='0'>{entity}<property>{FIRE_RATING}<value>[{value}]</value></property></applicability>"
        )
    };
    let specifications =
        [("", "1"), ("", "2"), (WALL, "2"), ("", "2.0"), ("", "4")].map(prohibiting);
    let outcome =
        judge(Ifc4, &sketch, &specifications.join("</specification><specification name='S'>"));
    assert_eq!(outcome.failed(), [1, 2, 3, 3, 3]);
}

#[test]
fn a_pattern_that_cannot_be_decided_does_not_pass() {
    let facet = "<attribute cardinality='prohibited'><name>[Name]</name><value>{<pattern value='((?=a)a|a)*b'/>}</value></attribute>";
    of_walls(Ifc4, &format!("IfcWall(Name='{}')", "a".repeat(60)), facet).assert(
        "limit/rule",
        &[(1, &format!(r#"IfcWall #1 "{}" cannot be checked against "S", because a pattern backtracks over 100000 times on it"#, "a".repeat(60)))],
    );
}
