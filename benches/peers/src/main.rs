//! Gives the Rust peers a command line, so that `compare.py` can time each as a process.

use std::{error::Error, fs::File, hint::black_box, path::Path};

use ifc_lite_core::{EntityDecoder, EntityScanner};
use ifc_model::Codec;
use rayon::prelude::*;

fn main() -> Result<(), Box<dyn Error>> {
    let mut arguments = std::env::args().skip(1);
    let (Some(job), Some(path)) = (arguments.next(), arguments.next()) else {
        return Err("usage: peers (lite-decode | lite-references | ifc-validate) MODEL".into());
    };
    let count = match job.as_str() {
        "lite-decode" => decode_with_lite(&path, |_| true)?,
        "lite-references" => decode_with_lite(&path, is_about_references)?,
        "ifc-validate" => validate(&path)?,
        unknown => return Err(format!("there is no job {unknown}").into()),
    };
    println!("{count}");
    Ok(())
}

/// This runs in the peer's time, for each record, so it must be cheap.
fn is_about_references(keyword: &str) -> bool {
    let topic = keyword
        .strip_prefix("IFCRELASSOCIATES")
        .or(keyword.strip_prefix("IFC"))
        .unwrap_or_default();
    ["DOCUMENT", "CLASSIFICATION", "LIBRARY", "EXTERNAL"].iter().any(|word| topic.starts_with(word))
}

/// The scanner is sequential; decoding is spread over all cores.
fn decode_with_lite(path: &str, is_wanted: impl Fn(&str) -> bool) -> Result<usize, Box<dyn Error>> {
    // SAFETY: nothing writes to a model while it is being timed.
    let text = unsafe { memmap2::Mmap::map(&File::open(path)?)? };
    let mut scanner = EntityScanner::new(&text[..]);
    let records = std::iter::from_fn(|| scanner.next_entity());
    let wanted: Vec<_> = records
        .filter(|record| is_wanted(record.1))
        .map(|(_, _, start, end)| (start, end))
        .collect();
    let decode = |decoder: &mut EntityDecoder, &(start, end): &(usize, usize)| {
        usize::from(black_box(decoder.decode_at_uncached(start, end)).is_ok())
    };
    Ok(wanted.par_iter().map_init(|| EntityDecoder::new(&text[..]), decode).sum())
}

fn validate(path: &str) -> Result<usize, Box<dyn Error>> {
    let model = ifc_step::StepCodec.read_path(Path::new(path))?;
    let version =
        model.header().schema_token().and_then(ifc_schema::SchemaVersion::from_header_token);
    let schema = ifc_schema::for_version(version.ok_or("the peer does not know this schema")?)?;
    let options = ifc_validate::ValidateOptions::new().budget(ifc_validate::Budget::UNLIMITED);
    Ok(ifc_validate::validate_with_options(&model, schema, &options).findings().len())
}
