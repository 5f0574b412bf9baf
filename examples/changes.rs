//! Lists the properties that differ between two versions of a model.
//!
//! `cargo run --example changes -- old.ifc new.ifc`

use std::error::Error;

use ifcref::{Aspect, Model, Source};

fn main() -> Result<(), Box<dyn Error>> {
    let mut paths = std::env::args_os().skip(1);
    let (old, new) = paths.next().zip(paths.next()).ok_or("name two IFC models")?;
    let (old, new) = (Source::open(old)?, Source::open(new)?);
    let diff = ifcref::diff(&Model::read(&old), &Model::read(&new))?;
    for change in &diff.changes {
        for detail in change.details.iter().filter(|it| it.aspect == Aspect::Property) {
            println!("{change}: {detail}");
        }
    }
    println!("{} objects differ in all", diff.changes.len());
    Ok(())
}
