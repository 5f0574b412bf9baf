//! Lists a model's documents, and the objects that each is attached to.
//!
//! `cargo run --example documents -- testdata/pavilion/pavilion.ifc`

use std::error::Error;

use ifcref::{Model, Source};

fn main() -> Result<(), Box<dyn Error>> {
    let source = Source::open(std::env::args_os().nth(1).ok_or("name an IFC model")?)?;
    let model = Model::read(&source);
    for document in model.instances_of("IfcDocumentReference").ok_or("this is no IFC model")? {
        // Debug formatting escapes any control characters that the model's text may have.
        println!("{document}");
        for (name, value) in document.attributes() {
            if let Some(text) = value.text() {
                println!("  {name}: {text:?}");
            }
        }
        // IFC2X3 has no such inverse; `Model::references` gives the objects in every release.
        for relationship in document.inverse("DocumentRefForObjects").into_iter().flatten() {
            for object in
                relationship.value("RelatedObjects").iter().flat_map(|objects| objects.instances())
            {
                println!("  attached to {object} {:?}", object.name().unwrap_or_default());
            }
        }
    }
    Ok(())
}
