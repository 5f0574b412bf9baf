//! Pins what each command prints, so that a change of wording or layout shows in a diff.

use crate::support::{Folder, model};

/// One record or more for each finding on syntax and structure.
const DAMAGED: &str = r"#1=IFCCARTESIANPOINT((1,5,2,5,3,5));
    #2=IFCCARTESIANPOINT((1.#INF,0.));
    #3=IFCMATERIAL('It's',$,$);
    #4=IFCMATERIAL('\X2\00\X0\',$,$);
    #5=IFCMATERIAL('C:\a',$);
    #6=IFCMATERIAL($,*,1);
    #6=IFCMATERIAL('Twice',$,$);;
    #7=IFCDIRECTION((1,.5))
    #8=IFCPRODUCT('short',$,$,$,$,$,$);
    #9=IFCCARTESIANPOINTLIST2D(((0.,0.,0.),(1.,0.,0.)));
    #10=IFCGEOMETRICSET((#7,#7));
    #11=IFCSIUNIT($,.LENGTHUNIT.,$,.METER.);
    #12=(IFCWALL()IFCSLAB());
    stray words
    #13=IFCOPENINGELEMENT('0000000000000000000013',$,$,$,$,$,$,$,$);
    #14=IFCMATERIAL('Oak',,$);";

/// The pavilion, with a model that has many kinds of fault, and one that is damaged.
fn repository() -> Folder {
    let folder = Folder::pavilion();
    folder.write("faults.ifc", include_str!("../../testdata/stored-v1/models/faults.ifc"));
    folder.write("damaged.ifc", model(DAMAGED));
    folder.write("pavilion.ids", include_str!("../../testdata/pavilion.ids"));
    folder
}

fn printed(folder: &Folder, arguments: &str) -> String {
    let run = folder.run(arguments);
    // A page's script and style are files of their own, and only its data is generated.
    let data = run.out.split_once(r#"<script id="data""#).map(|(_, rest)| rest);
    let out = data.and_then(|data| data.split("</script>").next()).unwrap_or(&run.out);
    let text =
        format!("$ ifcref {arguments}\n{out}\n--- stderr\n{}--- status {}", run.err, run.status);
    text.replace(env!("CARGO_PKG_VERSION"), "[version]")
}

#[test]
fn findings_in_every_format() {
    let folder = repository();
    for format in ["human", "concise", "json", "github", "sarif", "html", "csv"] {
        let arguments = format!("validate --format {format} pavilion.ifc faults.ifc damaged.ifc");
        insta::assert_snapshot!(format!("validate-{format}"), printed(&folder, &arguments));
    }
}

#[test]
fn the_register_in_every_format() {
    let folder = repository();
    for format in ["table", "json", "jsonl", "csv", "locations", "html"] {
        let arguments = format!("extract --check --format {format} pavilion.ifc faults.ifc");
        insta::assert_snapshot!(format!("extract-{format}"), printed(&folder, &arguments));
    }
}

#[test]
fn the_other_commands() {
    let folder = repository();
    for (name, arguments) in [
        ("by-object", "extract --by-object pavilion.ifc"),
        ("damaged-register", "extract damaged.ifc"),
        ("show", "show pavilion.ifc 108"),
        ("show-element", "show pavilion.ifc 1qeaToa6Wu62evTj0YZcwq"),
        ("explain-one", "explain IfcDocumentReference.WR1"),
        ("explain-family", "explain link"),
        ("explain-bsi", "explain bsi/SPS007"),
        ("bsi-human", "validate --bsi pavilion.ifc"),
        ("bsi-json", "validate --select bsi --format json pavilion.ifc"),
        ("ids-human", "validate --select ids --ids pavilion.ids pavilion.ifc"),
        ("ids-json", "validate --select ids --ids pavilion.ids --format json pavilion.ifc"),
        ("fix-preview", "validate --diff faults.ifc"),
        ("relink-preview", "relink pavilion.ifc --from docs --to documents --diff"),
        ("refused-edit", "fmt damaged.ifc"),
        ("pack", "pack pavilion.ifc -o handover.ifczip"),
    ] {
        insta::assert_snapshot!(name, printed(&folder, arguments));
    }
}
