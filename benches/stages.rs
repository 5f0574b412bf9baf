//! Times each stage on a model that it makes itself: `cargo bench`.

use std::{fmt::Write, sync::LazyLock};

use divan::{Bencher, counter::BytesCount};
use ifcref::{Model, ReadOptions, Selection, Source};

const WALLS: u64 = 5_000;
const FACES_PER_WALL: u64 = 12;

static SOURCE: LazyLock<Source> = LazyLock::new(|| Source::from_bytes(generate()));

/// Walls with faceted geometry, a property set and a document each, as exporters write them.
fn generate() -> String {
    let (mut rng, mut records, mut last_id) = (fastrand::Rng::with_seed(1), String::new(), 0_u64);
    let mut add = |record: String| {
        last_id += 1;
        let global_id = format!("'{last_id:022}'");
        writeln!(records, "#{last_id}={};", record.replace("GUID", &global_id)).unwrap();
        format!("#{last_id}")
    };
    let origin = add("IFCCARTESIANPOINT((0.,0.,0.))".into());
    let axes = add(format!("IFCAXIS2PLACEMENT3D({origin},$,$)"));
    let context = add(format!("IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,1.E-05,{axes},$)"));
    for wall in 0..WALLS {
        let mut face = |_| {
            let mut point = || {
                add(format!(
                    "IFCCARTESIANPOINT(({:.12},{:.12},{:.12}))",
                    rng.f64(),
                    rng.f64(),
                    rng.f64()
                ))
            };
            let points = [point(), point(), point()].join(",");
            let outline = add(format!("IFCPOLYLOOP(({points}))"));
            let bound = add(format!("IFCFACEOUTERBOUND({outline},.T.)"));
            add(format!("IFCFACE(({bound}))"))
        };
        let faces = (0..FACES_PER_WALL).map(&mut face).collect::<Vec<_>>().join(",");
        let shell = add(format!("IFCCLOSEDSHELL(({faces}))"));
        let solid = add(format!("IFCFACETEDBREP({shell})"));
        let body = add(format!("IFCSHAPEREPRESENTATION({context},'Body','Brep',({solid}))"));
        let shape = add(format!("IFCPRODUCTDEFINITIONSHAPE($,$,({body}))"));
        let placement = add(format!("IFCLOCALPLACEMENT($,{axes})"));
        let element =
            add(format!("IFCWALL(GUID,$,'Wall {wall}',$,$,{placement},{shape},$,.SOLIDWALL.)"));
        let property =
            add(r"IFCPROPERTYSINGLEVALUE('H\X2\00F6\X0\he',$,IFCPOSITIVELENGTHMEASURE(2.75),$)"
                .into());
        let set = add(format!("IFCPROPERTYSET(GUID,$,'Sizes',$,({property}))"));
        add(format!("IFCRELDEFINESBYPROPERTIES(GUID,$,$,$,({element}),{set})"));
        let sheet =
            add(format!("IFCDOCUMENTREFERENCE('https://example.org/{wall}.pdf',$,'Sheet',$,$)"));
        add(format!("IFCRELASSOCIATESDOCUMENT(GUID,$,$,$,({element}),{sheet})"));
    }
    format!(
        "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\nFILE_NAME('','',(''),(''),'','','');\n\
         FILE_SCHEMA(('IFC4'));\nENDSEC;\nDATA;\n{records}ENDSEC;\nEND-ISO-10303-21;\n"
    )
}

fn time(bencher: Bencher, stage: impl Fn() -> usize + Sync) {
    bencher.counter(BytesCount::of_slice(SOURCE.text())).bench(stage);
}

#[divan::bench(sample_count = 20)]
fn lex_on_one_thread(bencher: Bencher) {
    time(bencher, || ifcref_spf::count_tokens(SOURCE.text()));
}

#[divan::bench(sample_count = 20)]
fn decode(bencher: Bencher) {
    time(bencher, || Model::read(&SOURCE).instance_count());
}

#[divan::bench(sample_count = 20)]
fn decode_and_validate(bencher: Bencher) {
    time(bencher, || {
        ifcref::validate(&Model::read(&SOURCE), &Selection::default()).findings().len()
    });
}

#[divan::bench(sample_count = 20)]
fn decode_references_only(bencher: Bencher) {
    let mut options = ReadOptions::default();
    options.references_only = true;
    time(bencher, || Model::read_with(&SOURCE, options).references().count());
}

fn main() {
    let findings = ifcref::validate(&Model::read(&SOURCE), &Selection::default()).findings().len();
    assert_eq!(findings, 0, "the generated model is meant to be valid");
    divan::main();
}
