//! `validate --delivery`

use crate::support::{Folder, model, needs_git, walls_need};

/// A site with a building, whose storey at 3 m has a wall, and a document and a classification system.
const HOUSE: &str = "#1=IFCPROJECT('0000000000000000000001',$,'P',$,$,$,$,(#4),#2);#2=IFCUNITASSIGNMENT((#3));
    #3=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.);#4=IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,$,#11,#5);
    #5=IFCDIRECTION((0.,1.));#6=IFCPROJECTEDCRS('EPSG:25832',$,$,$,$,$,#8);#8=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.) ;
    #7=IFCMAPCONVERSION(#4,#6,500000.,6000000.,10.,0.866025,0.5,$);
    #10=IFCCARTESIANPOINT((0.,0.,0.));#11=IFCAXIS2PLACEMENT3D(#10,$,$);#12=IFCLOCALPLACEMENT($,#11);
    #13=IFCSITE('0000000000000000000013',$,'Site',$,$,#12,$,$,$,(55,30,0),(9,0,0),$,$,$);
    #14=IFCCARTESIANPOINT((0.,0.,0.) );#15=IFCAXIS2PLACEMENT3D(#14,$,$);#16=IFCLOCALPLACEMENT(#12,#15);
    #17=IFCBUILDING('0000000000000000000017',$,'House',$,$,#16,$,$,$,$,$,$);
    #20=IFCCARTESIANPOINT((0.,0.,3.));#21=IFCAXIS2PLACEMENT3D(#20,$,$);#22=IFCLOCALPLACEMENT(#16,#21);
    #23=IFCBUILDINGSTOREY('0000000000000000000023',$,'First',$,$,#22,$,$,$,$);
    #30=IFCCARTESIANPOINT((6.,0.,0.));#31=IFCAXIS2PLACEMENT3D(#30,$,$);#32=IFCLOCALPLACEMENT(#22,#31);
    #33=IFCWALL('0000000000000000000033',$,'Wall',$,$,#32,$,$,$);
    #40=IFCRELAGGREGATES('0000000000000000000040',$,$,$,#1,(#13));
    #41=IFCRELAGGREGATES('0000000000000000000041',$,$,$,#13,(#17));
    #42=IFCRELAGGREGATES('0000000000000000000042',$,$,$,#17,(#23));
    #43=IFCRELCONTAINEDINSPATIALSTRUCTURE('0000000000000000000043',$,$,$,(#33),#23);
    #50=IFCDOCUMENTINFORMATION('D1','Fire report',$,$,$,$,$,'B',$,$,$,$,$,$,$,$,$);
    #51=IFCCLASSIFICATION($,'2015',$,'Uniclass',$,$,$);";

type Edits<'e> = &'e [(&'e str, &'e str)];

const RAISED: Edits = &[("(0.,0.,3.)", "(0.,0.,3.15)")];
const NO_WALL: Edits = &[("IFCWALL('0000000000000000000033'", "IFCSLAB('0000000000000000000034'")];

fn house(edits: Edits) -> String {
    model(&edits.iter().fold(HOUSE.to_owned(), |text, (old, new)| {
        assert_eq!(text.matches(old).count(), 1, "{old}");
        text.replace(old, new)
    }))
}

fn delivery(models: &[Edits]) -> Folder {
    let folder = Folder::new();
    ('a'..).zip(models).for_each(|(name, edits)| folder.write(format!("{name}.ifc"), house(edits)));
    folder
}

/// Each finding as `b storey`.
fn found(folder: &Folder, arguments: &str) -> Vec<String> {
    let run = folder.run(&format!("validate --format concise {arguments}"));
    let short = |line: &str| format!("{} {}", &line[..1], line.split(['/', ':']).nth(4).unwrap());
    run.out.lines().map(short).collect()
}

#[test]
fn each_disagreement_is_one_finding_and_what_follows_from_it_is_none() {
    let feet: Edits = &[
        ("#3=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.);", "#3=IFCCONVERSIONBASEDUNIT(#60,.LENGTHUNIT.,'foot',#61);
          #60=IFCDIMENSIONALEXPONENTS(1,0,0,0,0,0,0);#61=IFCMEASUREWITHUNIT(IFCLENGTHMEASURE(0.3048),#8);"),
        ("(0.,0.,3.)", "(0.,0.,9.8425)"),
        ("(6.,0.,0.)", "(19.685,0.,0.)"),
        ("0.5,$)", "0.5,0.3048)"),
    ];
    let cases: &[(Edits, &str)] = &[
        (&[], ""),
        (feet, "units"),
        (RAISED, "storey"),
        (&[("(0.,0.,3.)", "(0.,0.,3.0004)")], ""),
        (&[("'First'", "'Level 1'")], "storey"),
        (&[("17',$,'House'", "18',$,'Default'"), RAISED[0]], "storey"),
        // Another building has storeys of its own.
        (
            &[
                ("17',$,'House'", "18',$,'Barn'"),
                ("(0.,0.,0.) ", "(50.,0.,0.)"),
                RAISED[0],
                NO_WALL[0],
            ],
            "",
        ),
        (&[("'Wall'", "'Other wall'")], "global-id"),
        (&[("IFCWALL(", "IFCSLAB(")], "global-id"),
        (&[("IFCWALL(", "IFCWALLSTANDARDCASE(")], ""),
        (&[("(6.,0.,0.)", "(7.,0.,0.)")], "global-id"),
        (&[("'P'", "'Project'"), ("'Site'", "'Plot'"), ("'House'", "'Default'")], ""),
        (&[("500000.", "500005.")], "position"),
        (&[("500000.", "500000.004"), ("0.866025,0.5", "1.7321,1.")], ""),
        (&[("0.866025,0.5", "1.,0."), ("((0.,1.))", "((0.5,0.866))")], "position"),
        (&[("((0.,1.))", "((0.1,1.))")], "position"),
        (&[("25832", "25833")], "position"),
        (&[("#7=IFCMAPCONVERSION(#4,#6,500000.,6000000.,10.,0.866025,0.5,$);", "")], ""),
        (&[("((0.,0.,0.));#11", "((20.,0.,3.));#11")], "position"),
        (&[("(55,30,0)", "(55,30,0,250000)")], ""),
        (&[("(55,30,0)", "(55,30,1)")], "position"),
        (&[("(55,30,0),(9,0,0)", "(0,0,0),(0,0,0)")], ""),
        (&[("'B'", "'C'")], "document"),
        (&[("'B'", "$")], ""),
        (&[("'B'", "'C'"), ("Fire report", "Pump manual")], ""),
        (&[("'2015',$,'Uniclass'", "'2024',$,'UNICLASS '")], "classification"),
    ];
    for (edits, code) in cases {
        let expected = Vec::from_iter((!code.is_empty()).then(|| format!("b {code}")));
        assert_eq!(
            found(&delivery(&[&[], edits]), "--delivery --select delivery"),
            expected,
            "{edits:?}"
        );
    }
}

#[test]
fn a_finding_stands_in_the_model_that_differs_from_most_and_points_to_another() {
    let folder = delivery(&[RAISED, &[], &[]]);
    let run = folder.run("validate --delivery --select delivery --format json");
    let [finding] = &run.findings()[..] else { panic!("{run:?}") };
    assert!(
        finding["message"]
            .as_str()
            .unwrap()
            .ends_with("3.15 m here, but of 3 m in b.ifc and 1 other model")
    );
    assert_eq!(
        finding["counterpart"],
        serde_json::json!({"path": "b.ifc", "line": 17, "instance": 23})
    );
    assert_eq!((run.status, &run.json()["summary"]["files"]), (0, &3.into()));
    assert!(found(&folder, "--select delivery").is_empty());
    folder.write("ifcref.toml", "delivery = true\nselect = ['delivery']");
    assert_eq!(found(&folder, ""), ["a storey"]);
    assert!(found(&folder, "--no-delivery").is_empty());
}

#[test]
fn late_findings_take_their_place_among_a_files_causes() {
    let walls = |name| {
        String::from_iter(
            (100..103).map(|id| format!("#{id}=IFCWALL('{id:022}',$,'{name}',$,$,$,$,$,$);")),
        )
    };
    let folder = Folder::with("a.ifc", model(&walls("A")));
    folder.write("b.ifc", model(&(walls("B") + "#1=IFCDIRECTION((0.,0.));")));
    let json = folder.run("validate --delivery --format json a.ifc b.ifc gone.ifc").json();
    let file = &json["files"][1];
    assert_eq!(
        (&file["causes"][0]["code"], &file["causes"][0]["findings"]),
        (&"delivery/global-id".into(), &3.into())
    );
    for finding in file["diagnostics"].as_array().unwrap() {
        assert_eq!(
            file["causes"][finding["cause"].as_u64().unwrap() as usize]["code"],
            finding["code"]
        );
    }
    assert!(file["diagnostics"][3].is_object() && json["files"][2]["error"].is_string());
}

#[test]
fn a_required_specification_must_apply_in_some_model() {
    let folder = delivery(&[&[], NO_WALL]);
    folder.write("a.ids", walls_need("Name"));
    assert_eq!(found(&folder, "--select ids --ids a.ids"), ["b no-match"]);
    let run = folder.run("validate --delivery --select ids --ids a.ids --format json");
    let total = &run.json()["specifications"][0];
    assert_eq!((run.status, &total["passes"], &total["applicable"]), (0, &true.into(), &1.into()));

    // It stands where the nearest miss is.
    folder.write("a.ifc", house(&[("IFCWALL(", "IFCWALLSTANDARDCASE(")]));
    assert_eq!(found(&folder, "--delivery --select ids --ids a.ids"), ["a no-match"]);
    let run = folder.run("validate --delivery --select ids --ids a.ids");
    assert!(run.status == 1 && run.out.contains("failed  applies to nothing"), "{run:?}");
}

#[test]
fn a_baseline_keeps_late_findings_beside_the_others() {
    let folder = delivery(&[&[], &[RAISED[0], ("((0.,1.))", "((0.,0.))")]]);
    let summary = |arguments: &str| {
        let json = folder.run(&format!("validate --format json {arguments}")).json();
        ["errors", "warnings", "hidden", "mended"].map(|key| json["summary"][key].as_u64().unwrap())
    };
    let [errors, warnings, ..] = summary("--delivery");
    folder.run("validate --delivery --write-baseline");
    folder.run("validate --write-baseline");
    assert_eq!(summary("--delivery"), [0, 0, errors + warnings, 0]);
    folder.write("a.ifc", house(RAISED));
    assert_eq!(summary("--delivery"), [0, 0, errors + warnings - 1, 1]);
    folder.run("validate --delivery --write-baseline");
    let baseline = folder.read("ifcref-baseline.json");
    assert!(!baseline.contains("delivery/") && baseline.contains("IfcDirection"));
}

#[test]
fn the_hook_compares_a_staged_model_with_the_others_in_the_index() {
    needs_git!();
    let folder = delivery(&[&[], NO_WALL, NO_WALL]);
    folder.write("a.ids", walls_need("Name").replace("IFC4", "IFC2X3"));
    folder.write("ifcref.toml", "delivery = true\nids = 'a.ids'\nselect = ['delivery', 'ids']");
    let git = |arguments: &str| {
        let mut command = folder.command("git");
        command.args(["-c", "user.name=a", "-c", "user.email=a@example.com"]);
        assert!(command.args(arguments.split(' ')).output().unwrap().status.success());
    };
    ["init", "add ."].into_iter().for_each(git);
    let clean = folder.run("validate --staged");
    assert_eq!((clean.status, (clean.out + &clean.err).lines().count()), (0, 2));
    git("commit -m start");

    folder.write("b.ifc", house(&[NO_WALL[0], RAISED[0]]));
    git("add .");
    folder.write("a.ifc", house(RAISED));
    assert_eq!(found(&folder, "--staged"), ["b storey"]);
    git("commit -m raise");

    // What two other models disagree on is not this commit's fault.
    folder.write("c.ifc", house(NO_WALL) + "\n");
    git("add c.ifc");
    assert!(found(&folder, "--staged").is_empty());
    git("commit -m touch");
    git("rm -f a.ifc");
    assert!(found(&folder, "--staged").contains(&"c no-match".to_owned()));
}

#[test]
fn a_folder_is_packed_with_its_models_and_their_files() {
    let folder = Folder::with("in/site/a.ifc", crate::support::linking("../../manuals/a.txt"));
    folder.write("in/b.ifc", crate::support::linking("site/b.txt"));
    ["manuals/a.txt", "in/site/b.txt", "in/unlinked.txt"]
        .iter()
        .for_each(|name| folder.write(name, "text"));
    let run = folder.run("pack in --root . -o out.zip");
    assert!(run.status == 0 && run.err.contains("2 models and 2 linked files"), "{run:?}");
    let mut members = folder.members("out.zip");
    members.sort();
    assert_eq!(members, ["b.ifc", "manuals/a.txt", "site/a.ifc", "site/b.txt"]);
    assert!(
        folder
            .run("validate --delivery --strict out.zip")
            .out
            .starts_with("No findings in 2 files")
    );
    assert_eq!(
        (folder.run("pack in -o out.zip").status, folder.run("pack in -o out.ifczip").status),
        (1, 2)
    );
}
