//! Replaces the content of one member of a ZIP archive, and copies all else byte for byte.
//!
//! The `zip` crate's writer would give a legacy name that has a Unicode twin the twin's bytes,
//! and drop members whose names repeat. The layout of the records is in PKWARE's APPNOTE, section 4.3.

use std::io::{self, BufWriter, Cursor, Write};

use flate2::{Compression, CrcWriter, write::DeflateEncoder};
use zip::ZipArchive;

use super::WriteError;

const CENTRAL_SIGNATURE: &[u8] = b"PK\x01\x02";
const ZIP64_FIELD: u64 = 1;
/// Stands in a field of four bytes for a number that is in the ZIP64 field.
const TOO_LARGE: u64 = u32::MAX as u64;
/// Of the flags, only the one that marks the name as UTF-8 still holds for new content.
const UTF8_FLAG: u8 = 1 << 3;
const DEFLATED: u8 = 8;

/// A member, as the central directory describes it.
struct Entry<'z> {
    /// Where the description begins in the old archive.
    start: usize,
    fixed: [u8; 46],
    name: &'z [u8],
    /// Its extra fields, without the ZIP64 one.
    extra: Vec<u8>,
    comment: &'z [u8],
    size: u64,
    compressed_size: u64,
    offset: u64,
}

/// An offset that does not fit a `usize` lies beyond the end of any archive in memory.
fn offset(stored: u64) -> usize {
    stored.try_into().unwrap_or(usize::MAX)
}

fn number(bytes: &[u8]) -> u64 {
    bytes.iter().rev().fold(0, |number, &byte| number << 8 | u64::from(byte))
}

/// Encodes each number in the width that is paired with it, little-endian, or as all ones if it does not fit.
fn fields(numbers: &[(u64, usize)]) -> Vec<u8> {
    let field = |&(number, width): &(u64, usize)| {
        number.min(u64::MAX >> (64 - 8 * width)).to_le_bytes().into_iter().take(width)
    };
    numbers.iter().flat_map(field).collect()
}

impl<'z> Entry<'z> {
    /// Takes an entry off the front of `rest`, which is the end of `archive`.
    fn read(archive: &[u8], rest: &mut &'z [u8]) -> Option<Self> {
        let start = archive.len() - rest.len();
        let fixed: [u8; 46] = rest.split_off(..46)?.try_into().ok()?;
        let mut part = |at: usize| rest.split_off(..number(&fixed[at..at + 2]) as usize);
        let (name, mut old_extra, comment) = (part(28)?, part(30)?, part(32)?);
        let (mut extra, mut wide) = (Vec::new(), &[][..]);
        while let Some(length) = old_extra.get(2..4)
            && let Some(field) = old_extra.split_off(..4 + number(length) as usize)
        {
            match number(&field[..2]) {
                ZIP64_FIELD => wide = &field[4..],
                _ => extra.extend(field),
            }
        }
        let mut field = |at: usize| match number(&fixed[at..at + 4]) {
            TOO_LARGE => wide.split_off(..8).map(number),
            narrow => Some(narrow),
        };
        let (size, compressed_size, offset) = (field(24)?, field(20)?, field(42)?);
        Some(Self { start, fixed, name, extra, comment, size, compressed_size, offset })
    }

    /// What both headers have in common, from the version needed to the name's length, and the extra fields.
    fn header(&self, wide: &[u64]) -> (Vec<u8>, Vec<u8>) {
        let (mut header, mut extra) = (self.fixed[6..20].to_vec(), self.extra.clone());
        let mut sizes = [(self.compressed_size, 4), (self.size, 4)];
        if wide.iter().any(|&number| number >= TOO_LARGE) {
            header[0] = header[0].max(45);
            sizes = [(TOO_LARGE, 4); 2];
            extra.extend(fields(&[(ZIP64_FIELD, 2), (8 * wide.len() as u64, 2)]));
            extra.extend(wide.iter().flat_map(|number| number.to_le_bytes()));
        }
        header.extend(fields(&sizes));
        header.extend(fields(&[(self.name.len() as u64, 2), (extra.len() as u64, 2)]));
        (header, extra)
    }

    fn local_header(&self) -> Vec<u8> {
        let (header, extra) = self.header(&[self.size, self.compressed_size]);
        [b"PK\x03\x04", &header[..], self.name, &extra].concat()
    }

    fn central_header(&self) -> Vec<u8> {
        let (header, extra) = self.header(&[self.size, self.compressed_size, self.offset]);
        let offset =
            fields(&[(if extra.len() > self.extra.len() { TOO_LARGE } else { self.offset }, 4)]);
        [&self.fixed[..6], &header, &self.fixed[32..42], &offset, self.name, &extra, self.comment]
            .concat()
    }

    /// Compresses new content, and updates the entry's sizes and checksum for it.
    fn refill(
        &mut self,
        write: impl FnOnce(&mut dyn Write) -> Result<(), WriteError>,
    ) -> Result<Vec<u8>, WriteError> {
        let mut content = CrcWriter::new(DeflateEncoder::new(Vec::new(), Compression::default()));
        write(&mut content)?;
        let (checksum, size) = (content.crc().sum(), content.get_ref().total_in());
        let compressed = content.into_inner().finish()?;
        let flags = self.fixed[9] & UTF8_FLAG;
        self.fixed[6..12].copy_from_slice(&[20, 0, 0, flags, DEFLATED, 0]);
        self.fixed[16..20].copy_from_slice(&checksum.to_le_bytes());
        (self.size, self.compressed_size) = (size, compressed.len() as u64);
        Ok(compressed)
    }
}

/// Writes the archive `old` to `out`, with what `write` gives as the content of the member with this number.
pub(crate) fn replace_member(
    old: &[u8],
    member: usize,
    out: impl Write,
    write: impl FnOnce(&mut dyn Write) -> Result<(), WriteError>,
) -> Result<(), WriteError> {
    let damaged = || io::Error::other("the directory of the ZIP archive is damaged");
    let mut zip = ZipArchive::new(Cursor::new(old)).map_err(io::Error::from)?;
    let replaced = zip.by_index_raw(member).map_err(io::Error::from)?.central_header_start();
    let directory = zip.central_directory_start();
    let (mut entries, mut rest) = (Vec::new(), old.get(offset(directory)..).ok_or_else(damaged)?);
    while rest.starts_with(CENTRAL_SIGNATURE) {
        entries.push(Entry::read(old, &mut rest).ok_or_else(damaged)?);
    }
    let place = entries
        .iter()
        .position(|entry| entry.start as u64 == replaced && zip.offset() == 0)
        .ok_or_else(damaged)?;

    // The old member reaches up to whatever comes next in the file.
    let start = entries[place].offset;
    let end = entries
        .iter()
        .map(|entry| entry.offset)
        .filter(|&offset| offset > start)
        .fold(directory, u64::min);
    let content = entries[place].refill(write)?;
    let header = entries[place].local_header();
    let moved = |offset: u64| offset - end + start + (header.len() + content.len()) as u64;
    let kept = |from: u64, to: u64| old.get(offset(from)..offset(to)).ok_or_else(damaged);
    let mut out = BufWriter::new(out);
    [kept(0, start)?, &header, &content, kept(end, directory)?]
        .iter()
        .try_for_each(|part| out.write_all(part))?;

    let mut length = 0;
    for entry in &mut entries {
        entry.offset = if (end..directory).contains(&entry.offset) {
            moved(entry.offset)
        } else {
            entry.offset
        };
        let header = entry.central_header();
        length += header.len() as u64;
        out.write_all(&header)?;
    }
    out.write_all(&end_records(entries.len() as u64, length, moved(directory), zip.comment()))?;
    Ok(out.flush()?)
}

/// What follows a central directory of `count` entries and `length` bytes that begins at `start`.
fn end_records(count: u64, length: u64, start: u64, comment: &[u8]) -> Vec<u8> {
    let mut end = Vec::new();
    if count >= u16::MAX.into() || start + length >= TOO_LARGE {
        end.extend(b"PK\x06\x06");
        end.extend(fields(&[
            (44, 8),
            (45, 2),
            (45, 2),
            (0, 8),
            (count, 8),
            (count, 8),
            (length, 8),
            (start, 8),
        ]));
        end.extend(b"PK\x06\x07");
        end.extend(fields(&[(0, 4), (start + length, 8), (1, 4)]));
    }
    end.extend(b"PK\x05\x06");
    end.extend(fields(&[
        (0, 4),
        (count, 2),
        (count, 2),
        (length, 4),
        (start, 4),
        (comment.len() as u64, 2),
    ]));
    end.extend(comment);
    end
}
