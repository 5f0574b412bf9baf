//! The reader and the writer, through their public interface.

mod chunking;
mod composing;
mod damage;
mod plain;
mod random;
#[allow(clippy::disallowed_methods, clippy::disallowed_types)]
mod saving;
mod sources;
mod syntax;
mod wrapping;
mod writing;

use ifcref_spf::{
    Document, Edits, FaultKind, Parameter, ParseOptions, Record, Rewrite, Signature, Source, Writer,
};

const HEADER: &str = "ISO-10303-21;\nHEADER;\nFILE_SCHEMA(('TOY'));\nENDSEC;\n";

/// A whole file around these records, the first of which is on line 6.
fn file(records: &str) -> String {
    format!("{HEADER}DATA;\n{records}\nENDSEC;\nEND-ISO-10303-21;\n")
}

fn read(source: &Source) -> Document<'_> {
    Document::read(source, ParseOptions::default())
}

fn edit<'d>(document: &'d Document<'d>) -> Writer<'d> {
    Writer::edit(
        &Rewrite::new(document, Edits::default(), Signature::Keep).unwrap(),
        Signature::Keep,
    )
}

fn parameters(record: Record) -> Vec<Option<Parameter>> {
    record.values().map(|value| value.to_parameter()).collect()
}

/// Each instance's id, keyword and values.
fn contents(document: &Document) -> Vec<(u64, String, Vec<Option<Parameter>>)> {
    document
        .records()
        .map(|record| (record.id().0, record.keyword().to_uppercase(), parameters(record)))
        .collect()
}

/// Each fault's kind and line.
fn faults(document: &Document) -> Vec<(FaultKind, usize)> {
    document
        .faults()
        .iter()
        .map(|fault| (fault.kind, document.locator().line(fault.span.start)))
        .collect()
}
