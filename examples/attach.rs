//! Replaces the documents of each door with one schedule, and saves the result as a new file.
//!
//! `cargo run --example attach -- testdata/pavilion/pavilion.ifc attached.ifc`

use std::error::Error;

use ifcref::{Model, NewReference, ReferenceKind, Source};

fn main() -> Result<(), Box<dyn Error>> {
    let mut paths = std::env::args_os().skip(1);
    let (input, output) =
        paths.next().zip(paths.next()).ok_or("name an IFC model and a new file")?;
    let source = Source::load(input)?;
    let model = Model::read(&source);
    let mut schedule = NewReference::new(ReferenceKind::Document);
    schedule.name = Some("Door schedule".into());
    schedule.location = Some("docs/doors.pdf".into());

    let mut editor = model.edit_references()?;
    for document in model.references().filter(|it| it.kind() == ReferenceKind::Document) {
        for door in document.objects().into_iter().filter(|it| it.is_a("IfcDoor")) {
            editor.remove(door, document)?;
        }
    }
    for door in model.instances_of("IfcDoor").ok_or("this is no IFC model")? {
        editor.attach(door, &schedule)?;
        println!("attached the schedule to {door}");
    }
    Ok(editor.finish()?.save(output)?)
}
