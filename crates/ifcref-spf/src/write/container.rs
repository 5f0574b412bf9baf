//! Saves a model as plain text, with gzip, or in a ZIP archive.

use std::{
    fs::File,
    io::{self, BufWriter, Write},
    path::Path,
};

use flate2::{Compression, GzBuilder, bufread::GzDecoder};
use zip::{CompressionMethod, DateTime, System, ZipWriter, write::SimpleFileOptions};

use super::{Rewrite, WriteError, file, zip_splice};

pub(super) fn save(rewrite: &Rewrite, path: &Path) -> Result<(), WriteError> {
    let source = rewrite.document.source();
    let is_origin = source.was_read_from(path);
    let is_named = |extensions: &[&str]| {
        path.extension().is_some_and(|own| extensions.iter().any(|it| own.eq_ignore_ascii_case(it)))
    };
    let write = |file: &mut File| match source.archive() {
        _ if is_origin => write_as_stored(rewrite, file),
        Some(_) if is_named(&["ifczip", "zip"]) => write_as_stored(rewrite, file),
        None if is_named(&["ifczip", "zip"]) => write_new_archive(rewrite, path, file),
        _ if is_named(&["gz", "stpz"]) => write_gzip(rewrite, file),
        _ => rewrite.write_to(file),
    };
    file::replace(path, write, || {
        if is_origin && source.has_changed()? { Err(WriteError::Changed) } else { Ok(()) }
    })
}

pub(super) fn write_as_stored(rewrite: &Rewrite, out: impl Write) -> Result<(), WriteError> {
    let source = rewrite.document.source();
    match source.archive() {
        Some(archive) => zip_splice::replace_member(source.stored(), archive.model, out, |out| {
            rewrite.write_to(out)
        }),
        None if source.is_compressed() => write_gzip(rewrite, out),
        None => rewrite.write_to(out),
    }
}

/// Keeps the name, comment and time that the old file's gzip header holds.
fn write_gzip(rewrite: &Rewrite, out: impl Write) -> Result<(), WriteError> {
    let mut builder = GzBuilder::new();
    if let Some(old) = GzDecoder::new(rewrite.document.source().stored()).header() {
        builder = builder.mtime(old.mtime());
        builder = old.filename().into_iter().fold(builder, GzBuilder::filename);
        builder = old.comment().into_iter().fold(builder, GzBuilder::comment);
    }
    let mut encoder = builder.write(out, Compression::default());
    rewrite.write_to(&mut encoder)?;
    Ok(encoder.finish()?.flush()?)
}

/// Options that give a member of `size` bytes the same form on every run and platform.
pub fn archive_options(size: u64) -> SimpleFileOptions {
    SimpleFileOptions::default()
        .compression_method(CompressionMethod::Deflated)
        .last_modified_time(DateTime::default())
        .system(System::Unix)
        .unix_permissions(0o644)
        .large_file(size >= 1 << 31)
}

fn write_new_archive(rewrite: &Rewrite, path: &Path, file: &mut File) -> Result<(), WriteError> {
    let options = archive_options(rewrite.pieces().map(|piece| piece.len() as u64).sum());
    let mut archive = ZipWriter::new(BufWriter::new(file));
    let name = format!("{}.ifc", path.file_stem().unwrap_or_default().to_string_lossy());
    archive.start_file(name, options).map_err(io::Error::from)?;
    rewrite.write_to(&mut archive)?;
    Ok(archive.finish().map_err(io::Error::from)?.flush()?)
}
