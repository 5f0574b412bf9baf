//! Checks a model against an IDS from bytes alone, as a server or a browser would.
//!
//! `cargo run --example requirements`

use ifcref::{CheckOptions, Ids, IdsError};

const MODEL: &[u8] = include_bytes!("../testdata/pavilion/pavilion.ifc");
const IDS: &[u8] = include_bytes!("../testdata/pavilion.ids");

fn main() -> Result<(), IdsError> {
    let mut options = CheckOptions::default();
    options.ids.push(Ids::read("pavilion.ids", IDS)?);
    let outcome = ifcref::check("pavilion.ifc", MODEL, &options);

    for (place, result) in outcome.specifications.iter().enumerate() {
        println!("{}: {}", if result.passes() { "passed" } else { "failed" }, result.name());
        for finding in outcome.findings.iter().filter(|it| it.specification() == Some(place)) {
            println!("  {}:{}: {}", finding.file(), finding.line(), finding.message());
        }
    }
    Ok(())
}
