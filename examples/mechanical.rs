//! Reads a mechanical STEP file, whose schema is not built in: its header, products and units.
//!
//! `cargo run --example mechanical -- testdata/bracket.stp`

use std::error::Error;

use ifcref::{Model, Source};

fn main() -> Result<(), Box<dyn Error>> {
    let source = Source::open(std::env::args_os().nth(1).ok_or("name a STEP file")?)?;
    let model = Model::read(&source);
    for entity in model.header() {
        println!("{entity:?}");
    }
    // A unit is a complex instance, with one part for each entity that it is of.
    for part in model.instances().flat_map(|instance| instance.parts()) {
        let values: Vec<_> = part.values().collect();
        match (part.keyword(), &values[..]) {
            ("PRODUCT", [id, name, ..]) => println!(
                "product {:?}: {:?}",
                id.text().unwrap_or_default(),
                name.text().unwrap_or_default()
            ),
            ("SI_UNIT", [.., prefix, name]) => println!(
                "unit {}{}",
                prefix.item().unwrap_or_default(),
                name.item().unwrap_or_default()
            ),
            _ => {}
        }
    }
    Ok(())
}
