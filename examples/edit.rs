//! Gives each door that has no description one, and saves the result as a new file.
//!
//! `cargo run --example edit -- testdata/pavilion/pavilion.ifc edited.ifc`

use std::error::Error;

use ifcref::{Model, Source};

fn main() -> Result<(), Box<dyn Error>> {
    let mut paths = std::env::args_os().skip(1);
    let (input, output) =
        paths.next().zip(paths.next()).ok_or("name an IFC model and a new file")?;
    let source = Source::load(input)?;
    let model = Model::read(&source);
    let mut writer = model.edit()?;
    for door in model.instances_of("IfcDoor").ok_or("this is no IFC model")? {
        if let Some(position) = door.position("Description")
            && door.value("Description").is_some_and(|value| value.is_unset())
        {
            writer.set(door.id(), position, "To be described")?;
            println!("changed {door}");
        }
    }
    Ok(writer.save(output)?)
}
