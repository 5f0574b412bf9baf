//! IDS files as people write them: what is read, what is warned of, and what is refused.

use ifcref_ids::{Cardinality, decode, parse};

const WALL: &str = "<entity><name><simpleValue>IFCWALL</simpleValue></name></entity>";

fn file(specification: &str) -> String {
    format!("<ids><specifications>{specification}</specifications></ids>")
}

fn requiring(facet: &str) -> String {
    file(&format!(
        "<specification name='S' ifcVersion='IFC4'><applicability>{WALL}</applicability><requirements>{facet}</requirements></specification>"
    ))
}

fn simple(element: &str, value: &str) -> String {
    format!("<{element}><simpleValue>{value}</simpleValue></{element}>")
}

fn entity(name: &str, predefined_type: &str) -> String {
    let kind = if predefined_type.is_empty() {
        String::new()
    } else {
        simple("predefinedType", predefined_type)
    };
    requiring(&format!("<entity>{}{kind}</entity>", simple("name", name)))
}

fn attribute(name: &str, value: &str) -> String {
    requiring(&format!("<attribute>{}{value}</attribute>", simple("name", name)))
}

fn restricted(parts: &str) -> String {
    attribute("Name", &format!("<value><restriction>{parts}</restriction></value>"))
}

fn property(attributes: &str, value: &str) -> String {
    let names = simple("propertySet", "Set") + &simple("baseName", "A");
    requiring(&format!("<property {attributes}>{names}{}</property>", simple("value", value)))
}

#[test]
fn any_encoding_and_any_prefix_is_read() {
    let plain = requiring("").replace("'S'", "'Tür'");
    let prefixed = plain.replace('<', "<x:").replace("<x:/", "</x:").replacen(
        "<x:ids",
        "<x:ids xmlns:x='urn:any'",
        1,
    );
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| Vec::from_iter(text.encode_utf16().flat_map(bytes));
    let declared = format!("<?xml version='1.0' encoding='ISO-8859-1'?>{plain}");
    for bytes in [
        plain.clone().into_bytes(),
        prefixed.into_bytes(),
        format!("\u{FEFF}\r\n<?xml version='1.0'?>{plain}").into_bytes(),
        utf16(&format!("\u{FEFF}{plain}"), u16::to_le_bytes),
        utf16(&plain, u16::to_be_bytes),
        declared.chars().map(|it| it as u8).collect(),
        declared.into_bytes(),
    ] {
        let ids = parse(&decode(&bytes).unwrap()).unwrap();
        assert_eq!((&*ids.specifications[0].name, ids.notices), ("Tür", vec![]));
    }
    assert!(decode(b"<ids>\xFF</ids>").unwrap_err().contains("not valid UTF-8"));
}

#[test]
fn the_occurrences_of_the_drafts_keep_their_meaning() {
    for (occurs, expected) in [
        ("minOccurs='0' maxOccurs='unbounded'", Cardinality::Optional),
        ("minOccurs='0' maxOccurs='0'", Cardinality::Prohibited),
        ("minOccurs='1' maxOccurs='1'", Cardinality::Required),
    ] {
        let on_specification = parse(&requiring("").replace("name='S'", occurs)).unwrap();
        let on_facet =
            parse(&requiring(&format!("<material {occurs}/><material {occurs}/>"))).unwrap();
        assert_eq!(on_specification.specifications[0].cardinality, expected);
        assert_eq!(on_facet.specifications[0].requirements[1].cardinality, expected);
        assert_eq!((on_specification.notices.len(), on_facet.notices.len()), (1, 1));
    }
}

/// Each notice with the text at its place.
fn remarks(texts: &[String], expect_error: bool) -> String {
    let line = |text: &String| {
        let remarks = match parse(text) {
            Ok(ids) if !expect_error => ids.notices,
            Err(error) if expect_error => vec![error],
            other => panic!("{text} gave {other:?}"),
        };
        let [notice] = &remarks[..] else { panic!("{text} gave {remarks:?}") };
        format!("[{}] {}; {}\n", &text[notice.at.clone()], notice.message, notice.help)
    };
    texts.iter().map(line).collect()
}

#[test]
fn what_is_certain_is_read_with_one_warning() {
    let with_info = |info| requiring("").replace("<ids>", &format!("<ids><info>{info}</info>"));
    let files = [
        with_info("<title>T</title><author>The client</author>"),
        with_info("<version>1</version><title>T</title>"),
        requiring("").replace("IFC4", "IFC4X3"),
        requiring("").replace("IFCWALL", "IfcWall"),
        property("dataType='IFCBOOLEAN'", "True"),
        property("datatype='IfcLabel'", "a"),
        property("cardinalty='optional'", "a"),
        property("", "a").replace("baseName", "name"),
        property("", "\n  a\n"),
        property("", ""),
        restricted("<pattern value='^a$'/><pattern value='^b'/>"),
        restricted("<pattern value='(?!a).*'/>"),
    ];
    insta::assert_snapshot!(remarks(&files, false));
}

#[test]
fn what_can_never_match_is_warned_of() {
    let files = [
        entity("IFCWAL", ""),
        entity("IfcWall", ""),
        entity("IFCROAD", ""),
        entity("IFCELEMENT", ""),
        entity("IFCWALL", "SHAER"),
        attribute("Nmae", ""),
        attribute("IsTypedBy", ""),
        attribute("PredefinedType", &simple("value", "shear")),
        attribute("OwnerHistory", &simple("value", "a")),
        property("dataType='IFCLABLE'", "a"),
        property("dataType='IFCBOOLEAN'", "yes"),
        property("dataType='IFCINTEGER'", "1.5"),
        property("dataType='IFCLENGTHMEASURE'", "2,4"),
        file("<specification name='S'><applicability/></specification>"),
    ];
    insta::assert_snapshot!(remarks(&files, false));
}

#[test]
fn what_is_uncertain_is_refused_with_its_place() {
    let files = [
        "<html/>".to_owned(),
        "ISO-10303-21;".to_owned(),
        requiring("")[..60].to_owned(),
        file(""),
        file("<specification name='S'/>"),
        format!("<!DOCTYPE ids [<!ENTITY a SYSTEM 'other.txt'>]>{}", attribute("&a;", "")),
        "<a>".repeat(100),
        requiring("<proprety/>"),
        requiring("<attribute/>"),
        requiring("<material cardinality='maybe'/>"),
        requiring("<material minOccurs='2'/>"),
        requiring(&format!("<partOf relation='IFCRELAGREGATES'>{WALL}</partOf>")),
        requiring("").replace(WALL, "<material cardinality='prohibited'/>"),
        attribute("Name", &simple("value", "a").repeat(2)),
        restricted("<totalDigits value='2'/>"),
        restricted("<minInclusive value='2,4'/>"),
        restricted("<pattern value='*'/>"),
        restricted("<pattern value='((a{999}){999}){999}'/>"),
    ];
    insta::assert_snapshot!(remarks(&files, true));
}
