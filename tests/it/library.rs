//! Uses the library as a program would.

use std::{fmt::Debug, path::Path};

use ifcref::{
    Finding, FixedModel, Instance, LinkOptions, Model, ReadOptions, Report, ReportFormat,
    Selection, SimpleRecord, Source, Value, ValueKind, WriteError, Writer,
};

use crate::support::{Folder, IFCREF, Run, linking, model, model_in};

fn source(name: &str) -> Source {
    Source::open(Path::new(env!("CARGO_MANIFEST_DIR")).join("testdata").join(name)).unwrap()
}

fn ids<'m>(instances: impl Iterator<Item = Instance<'m>>) -> Vec<u64> {
    instances.map(Instance::id).collect()
}

fn codes(report: &Report) -> Vec<String> {
    report.findings().map(|(finding, _)| finding.code().to_string()).collect()
}

#[test]
fn any_step_file_gives_its_header_and_values() {
    let source = source("bracket.stp");
    let model = Model::read(&source);
    let header: Vec<SimpleRecord> = model.header().collect();
    assert_eq!(
        Vec::from_iter(header.iter().map(SimpleRecord::keyword)),
        ["FILE_DESCRIPTION", "FILE_NAME", "FILE_SCHEMA"]
    );
    assert_eq!(header[2].values().next().unwrap().member(0).text().unwrap(), "AUTOMOTIVE_DESIGN");

    let product: Vec<Value> = model.instance(3).unwrap().values().collect();
    assert!(matches!(product[1].text(), Some(std::borrow::Cow::Borrowed("Wall bracket"))));
    assert_eq!((product[2].kind(), product[3].member(0).id()), (ValueKind::Unset, Some(2)));
    assert_eq!(&source.text()[product[3].span().unwrap().range()], b"(#2)");

    let measure = model.instance(7).unwrap().values().next().unwrap();
    assert_eq!(
        (measure.kind(), measure.keyword(), measure.number()),
        (ValueKind::Typed, Some("LENGTH_MEASURE"), Some(1e-5))
    );
}

#[test]
fn a_complex_instance_gives_its_parts() {
    let source = source("bracket.stp");
    let model = Model::read(&source);
    let unit = model.instance(5).unwrap();
    let parts: Vec<_> = unit.parts().map(|part| (part.keyword(), part.values().count())).collect();
    assert_eq!(parts, [("LENGTH_UNIT", 0), ("NAMED_UNIT", 1), ("SI_UNIT", 2)]);
    assert_eq!(unit.values().nth(2).unwrap().item().unwrap(), "METRE");
    assert_eq!(
        Vec::from_iter(model.instance(3).unwrap().parts().map(|part| part.keyword())),
        ["PRODUCT"]
    );
}

#[test]
fn a_complex_instance_of_one_ifc_entity_is_one_part() {
    let source =
        Source::from_bytes(model("#1=(IFCNAMEDUNIT(*,.LENGTHUNIT.)IFCSIUNIT($,.METRE.));"));
    let model = Model::read(&source);
    let parts = model.instance(1).unwrap().parts();
    assert_eq!(
        Vec::from_iter(parts.map(|part| (part.keyword(), part.values().count()))),
        [("IFCSIUNIT", 4)]
    );
}

#[test]
fn nothing_of_ifc_is_invented_in_another_schema() {
    let records = "#1=CONTEXT('Fittings of a pavilion',$,'Third');\n#2=IFCGROUP('0000000000000000000002',$,'Group',$,$);";
    let source = Source::from_bytes(model_in("AUTOMOTIVE_DESIGN", records));
    let model = Model::read(&source);
    assert_eq!(model.instance_count(), 2);
    for it in model.instances() {
        assert_eq!((it.global_id(), it.name(), it.attributes().count()), (None, None, 0));
        assert!(!it.is_a("IfcRoot") && it.inverse("HasAssociations").is_none());
    }
    assert!(model.instances_of("IfcGroup").is_none());
}

#[test]
fn instances_are_listed_with_their_subtypes_and_read_by_name() {
    let source = Source::from_bytes(linking("a.pdf"));
    let model = Model::read(&source);
    assert_eq!(ids(model.instances_of("IfcRoot").unwrap()), [1, 3]);
    assert_eq!(ids(model.instances_of("ifcelement").unwrap()), [1]);
    assert!(model.instances_of("IfcWal").is_none() && model.instances_of("IfcBridge").is_none());

    let relationship = model.instance(3).unwrap();
    assert!(
        relationship.is_a("IfcRelAssociates")
            && !relationship.is_a("IfcObject")
            && !relationship.is_a("Nothing")
    );
    let document = relationship.value("RelatingDocument").unwrap().instance().unwrap();
    let set =
        document.attributes().filter_map(|(name, value)| Some(format!("{name}={}", value.text()?)));
    assert_eq!(Vec::from_iter(set), ["Location=a.pdf", "Name=Manual"]);
    assert!(document.value("Height").is_none());
}

#[test]
fn inverses_are_read_by_name() {
    let source = Source::from_bytes(model(
        "#1=IFCMATERIAL('Oak',$,$);
#2=IFCDOCUMENTREFERENCE('a.pdf',$,'A',$,$);
#3=IFCEXTERNALREFERENCERELATIONSHIP($,$,#2,(#1));
#4=IFCGROUP('0000000000000000000004',$,$,$,$);
#5=IFCRELASSOCIATESDOCUMENT('0000000000000000000005',$,$,$,(#4),#2);",
    ));
    let mut options = ReadOptions::default();
    for references_only in [false, true] {
        options.references_only = references_only;
        let model = Model::read_with(&source, options);
        let inverse = |id, name| model.instance(id).unwrap().inverse(name).map(ids);
        assert_eq!(inverse(2, "ExternalReferenceForResources"), Some(vec![3]));
        assert_eq!(inverse(2, "DocumentRefForObjects"), Some(vec![5]));
        assert_eq!(inverse(2, "HasAssociations"), None);
        assert_eq!(inverse(4, "HasAssociations"), (!references_only).then_some(vec![5]));
        assert_eq!(inverse(4, "IsGroupedBy"), (!references_only).then_some(vec![]));
    }
}

#[test]
fn links_are_checked_and_fixed() {
    let folder = Folder::with("models/a.ifc", linking(r"..\\docs\\manual.pdf"));
    folder.write("docs/Manual.pdf", "");
    let (path, options) = (folder.path("models/a.ifc"), LinkOptions::new(folder.path("models")));
    let source = Source::load(&path).unwrap();
    let model = Model::read(&source);
    assert_eq!(codes(&ifcref::validate(&model, &Selection::default())), [""; 0]);

    let report = ifcref::validate_with_links(&model, &Selection::default(), &options).unwrap();
    assert_eq!(codes(&report), ["link/backslash", "link/wrong-case"]);
    let (finding, _) = report.findings().next().unwrap();
    assert_eq!(&source.text()[finding.span().range()], br"'..\\docs\\manual.pdf'");
    let fixed = report.fix().unwrap();
    fixed.save(&path).unwrap();
    assert_eq!((fixed.count(), folder.read("models/a.ifc")), (2, linking("../docs/Manual.pdf")));

    let nowhere = LinkOptions::new(folder.path("nowhere"));
    assert!(ifcref::validate_with_links(&model, &Selection::default(), &nowhere).is_err());
}

#[test]
fn a_damaged_or_signed_model_is_not_fixed() {
    let refusal = |text: String| {
        let source = Source::from_bytes(text);
        let model = Model::read(&source);
        ifcref::validate(&model, &Selection::default()).fix().unwrap_err()
    };
    let lower_case = model("#1=ifcMaterial('Oak',$,$);");
    assert!(matches!(refusal(lower_case.replace("$);", "$")), WriteError::Damaged));
    assert!(matches!(refusal(lower_case + "/* SIGNATURE; AAAA ENDSEC; */\n"), WriteError::Signed));
}

/// A page has the second at which it was written, and the library's clock cannot be set from a test.
fn undated(report: &str) -> String {
    match report.split_once(r#""date":""#) {
        Some((before, rest)) => [before, rest.split_once('"').unwrap().1].concat(),
        None => report.to_owned(),
    }
}

#[test]
fn reports_are_those_of_the_command() {
    let folder = Folder::pavilion();
    let path = folder.path("pavilion.ifc");
    let source = Source::open(&path).unwrap();
    let model = Model::read(&source);
    let report = ifcref::validate_with_links(
        &model,
        &Selection::default(),
        &LinkOptions::new(folder.path("")),
    )
    .unwrap();
    use ReportFormat::*;
    for format in [Human, Concise, Json, Github, Sarif, Html] {
        let (mut written, name) = (Vec::new(), format!("{format:?}").to_lowercase());
        ifcref::write_report(&mut written, format, &[(&path, &report)]).unwrap();
        let mut command = folder.command(IFCREF);
        command.args(["validate", "--all", "--format", &name]).arg(&path);
        let printed = Run::of(&mut command, b"").out;
        assert_eq!(undated(&String::from_utf8(written).unwrap()), undated(&printed), "{name}");
    }
}

#[test]
fn a_preview_gives_what_is_written() {
    use ifcref::Parameter::{Reference, Unset};
    let source = Source::from_bytes(linking("a.pdf"));
    let model = Model::read(&source);
    for seed in 0..20 {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let (mut writer, mut text) = (model.edit().unwrap(), source.text().to_vec());
        assert_eq!(writer.preview().unwrap(), []);
        for _ in 0..rng.usize(..3) {
            let attributes =
                [writer.make_global_id("wall").into()].into_iter().chain(vec![Unset; 8]);
            let wall = writer.add("IfcWall", attributes).unwrap();
            writer.add_to_list(3, 4, Reference(wall)).unwrap();
        }
        assert!(!writer.remove_from_list(3, 4, Reference(2)).unwrap());
        if rng.bool() {
            assert!(writer.remove_from_list(3, 4, Reference(1)).unwrap());
            writer.remove(1).unwrap();
        }
        for replacement in writer.preview().unwrap().into_iter().rev() {
            text.splice(replacement.span.range(), replacement.text);
        }
        let mut written = Vec::new();
        writer.write_to(&mut written).unwrap();
        assert_eq!(text, written, "seed {seed}");
    }
    let (new, mut written) = (Writer::new(ifcref::Header::new("IFC4")), Vec::new());
    new.write_to(&mut written).unwrap();
    assert!(
        matches!(&new.preview().unwrap()[..], [all] if all.span.end == 0 && all.text == written)
    );
}

#[test]
fn public_types_can_be_printed_and_shared_among_threads() {
    fn holds<T: Debug + Send + Sync>() {}
    holds::<(Source, Model, Instance, Value, SimpleRecord, Writer)>();
    holds::<(Report, Finding, FixedModel, LinkOptions, ReportFormat)>();
    let source = source("bracket.stp");
    let model = Model::read(&source);
    assert_eq!(
        format!("{model:?}"),
        r#"Model { schema: Some("AUTOMOTIVE_DESIGN"), instances: 7, .. }"#
    );
}

#[test]
fn removing_a_reference_undoes_attaching_it() {
    let source = Source::from_bytes(crate::support::linking("a.pdf"));
    let model = Model::read(&source);
    let (wall, stored) = (model.instance(1).unwrap(), model.references().next().unwrap());
    let mut again = ifcref::NewReference::new(ifcref::ReferenceKind::Document);
    again.location = Some("a.pdf".into());
    let (mut editor, mut text) = (model.edit_references().unwrap(), Vec::new());
    editor.attach(wall, &again).unwrap();
    assert!(editor.remove(wall, stored).unwrap());
    editor.finish().unwrap().write_to(&mut text).unwrap();
    assert!(!String::from_utf8(text).unwrap().contains("IFCRELASSOCIATESDOCUMENT"));
}
