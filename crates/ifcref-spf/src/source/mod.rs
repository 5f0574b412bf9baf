//! The bytes of a model, however they are stored.

mod archive;
mod encoding;
mod gzip;
mod member_names;
mod members;
mod origin;
mod sniff;

use std::{
    collections::BTreeMap,
    fmt,
    fs::File,
    io::{self, Read},
    ops::Deref,
    path::Path,
};

pub use archive::Archive;
pub use encoding::Encoding;
pub use members::Members;
use memmap2::Mmap;
use origin::Origin;

pub use self::sniff::LFS_POINTER;
use crate::{Deviation, Span, in_use, limits, strings};

/// Below this size, reading a file is quicker than mapping it.
const MAP_FROM: u64 = 1 << 20;
const BYTE_ORDER_MARK: &[u8] = "\u{FEFF}".as_bytes();

enum Bytes {
    Mapped(Mmap),
    Owned(Vec<u8>),
}

impl Bytes {
    fn of_file(path: &Path, map_from: u64) -> io::Result<(Self, Origin)> {
        let file = File::open(path).map_err(in_use::on_open)?;
        let metadata = file.metadata()?;
        // SAFETY: another program may change the file under the map. Changed bytes only change what
        // is read, as every access is bounds-checked and no `str` is made without validation. A file
        // that shrinks raises SIGBUS, which the documentation of `open` passes on to the caller.
        #[allow(unsafe_code)]
        let map =
            (metadata.is_file() && metadata.len() >= map_from).then(|| unsafe { Mmap::map(&file) });
        let bytes = match map {
            Some(Ok(map)) => Self::Mapped(map),
            // Some network and virtual file systems cannot map.
            _ => Self::of_stream(file).map_err(in_use::on_open)?,
        };
        Ok((bytes, Origin::new(path, metadata)?))
    }

    fn of_stream(reader: impl Read) -> io::Result<Self> {
        let mut reader = reader.take(sniff::WINDOW as u64);
        let mut bytes = Vec::new();
        reader.read_to_end(&mut bytes)?;
        // An endless stream of something else is not worth reading to the limit.
        let is_hopeless = bytes.len() == sniff::WINDOW && bytes.iter().all(|&byte| byte == 0);
        if !is_hopeless {
            reader.set_limit(limits::UNMAPPED_BYTES);
            reader.read_to_end(&mut bytes)?;
        }
        if bytes.len() as u64 > limits::UNMAPPED_BYTES {
            let message = format!(
                "a model that is piped or edited may hold at most {} GiB",
                limits::UNMAPPED_BYTES >> 30
            );
            return Err(io::Error::new(io::ErrorKind::FileTooLarge, message));
        }
        Ok(Self::Owned(bytes))
    }
}

impl Deref for Bytes {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        match self {
            Self::Mapped(map) => map,
            Self::Owned(bytes) => bytes,
        }
    }
}

/// The text of a model: a mapped file, or what was unpacked or decoded from one.
///
/// Content that is no STEP file is not an error here; validation reports what it is.
pub struct Source {
    stored: Bytes,
    origin: Option<Origin>,
    archive: Option<Archive>,
    /// The model's bytes, where they are stored in a ZIP archive or with gzip.
    unpacked: Option<Vec<u8>>,
    /// The text as UTF-8, where it is stored in another encoding.
    decoded: Option<(Encoding, Vec<u8>)>,
    refusal: Option<String>,
    line_break: u8,
}

impl Source {
    /// Opens a STEP file, which may be compressed with gzip or lie in a ZIP archive.
    ///
    /// A large file is mapped, so it must not be shortened while the source lives.
    pub fn open(path: impl AsRef<Path>) -> io::Result<Self> {
        Self::from_path(path.as_ref(), MAP_FROM)
    }

    /// Like [`open`](Self::open), but copies the file into memory.
    ///
    /// Use this to save over the file later, as Windows cannot replace one that is mapped.
    pub fn load(path: impl AsRef<Path>) -> io::Result<Self> {
        Self::from_path(path.as_ref(), u64::MAX)
    }

    fn from_path(path: &Path, map_from: u64) -> io::Result<Self> {
        let (stored, origin) = Bytes::of_file(path, map_from)?;
        Ok(Self { origin: Some(origin), ..Self::new(stored) })
    }

    /// Reads a model from a stream.
    pub fn from_reader(reader: impl Read) -> io::Result<Self> {
        Bytes::of_stream(reader).map(Self::new)
    }

    /// Takes a model, or an archive that holds one, from memory.
    pub fn from_bytes(bytes: impl Into<Vec<u8>>) -> Self {
        Self::new(Bytes::Owned(bytes.into()))
    }

    fn unread(stored: Bytes) -> Self {
        Self {
            stored,
            origin: None,
            archive: None,
            unpacked: None,
            decoded: None,
            refusal: None,
            line_break: b'\n',
        }
    }

    fn new(stored: Bytes) -> Self {
        let allowed = limits::unpacked_bytes(stored.len());
        Self::within(stored, allowed)
    }

    /// If the bytes are compressed, they may expand to `allowed`.
    fn within(stored: Bytes, allowed: u64) -> Self {
        let mut source = Self::unread(stored);
        if let Err(refusal) = source.unpack(allowed) {
            return Self { refusal: Some(refusal), ..source };
        }
        if let Some(encoding) = Encoding::detect_utf16(source.undecoded()) {
            source.decode(encoding);
        }
        source.refusal = source.refusal.take().or_else(|| sniff::refusal(source.text()));
        if source.refusal.is_none() {
            let start = &source.text()[..source.text().len().min(sniff::WINDOW)];
            source.line_break =
                if start.contains(&b'\r') && !start.contains(&b'\n') { b'\r' } else { b'\n' };
        }
        source
    }

    fn unpack(&mut self, allowed: u64) -> Result<(), String> {
        if archive::is_zip(&self.stored) {
            let mut zip = archive::open(&self.stored[..])?;
            let mut archive = Archive::list(&zip);
            archive.model = archive.first_model()?;
            self.unpacked = Some(archive.unpack(&mut zip, archive.model, allowed)?);
            self.archive = Some(archive);
        } else if gzip::is_gzip(&self.stored) {
            self.unpacked = Some(gzip::unpack(&self.stored, allowed)?);
        }
        Ok(())
    }

    /// Reads unescaped text beyond ASCII in `encoding`, unless the file marks itself as Unicode.
    ///
    /// Without this, a string is read as UTF-8 where it is valid as such, and otherwise as Windows-1252.
    #[must_use]
    pub fn with_encoding(mut self, encoding: Encoding) -> Self {
        if self.refusal.is_none() && self.deviation().is_none() && !self.text().is_ascii() {
            self.decode(encoding);
        }
        self.with_member_encoding(encoding)
    }

    fn with_member_encoding(mut self, encoding: Encoding) -> Self {
        self.archive.iter_mut().for_each(|archive| archive.stated_encoding = Some(encoding));
        self
    }

    fn decode(&mut self, encoding: Encoding) {
        match encoding.decode(self.undecoded()) {
            Ok(text) => self.decoded = Some((encoding, text)),
            Err(refusal) => self.refusal = Some(refusal),
        }
    }

    /// The text that a [`Span`] refers to: unpacked, and as UTF-8 if the file is in UTF-16 or a named code page.
    ///
    /// It is empty if the content is no STEP file.
    #[inline]
    pub fn text(&self) -> &[u8] {
        match (&self.refusal, &self.decoded) {
            (Some(_), _) => &[],
            (None, Some((_, text))) => text,
            (None, None) => self.undecoded(),
        }
    }

    /// Whether any raw text in the file is meant as UTF-8.
    pub(crate) fn is_utf8(&self) -> bool {
        self.stored_encoding().is_none_or(Encoding::is_utf8)
    }

    /// Where the text begins, after any byte-order mark.
    pub(crate) fn first_byte(&self) -> usize {
        if self.text().starts_with(BYTE_ORDER_MARK) { BYTE_ORDER_MARK.len() } else { 0 }
    }

    pub(crate) fn deviation(&self) -> Option<Deviation> {
        match self.decoded {
            Some((encoding, _)) if encoding.is_utf16() && self.refusal.is_none() => {
                Some(Deviation::Utf16)
            }
            _ => (self.first_byte() > 0).then_some(Deviation::ByteOrderMark),
        }
    }

    pub(crate) fn was_read_from(&self, path: &Path) -> bool {
        self.origin.as_ref().is_some_and(|origin| origin.is_at(path))
    }

    pub(crate) fn has_changed(&self) -> io::Result<bool> {
        self.origin.as_ref().map_or(Ok(false), |origin| origin.has_changed(&self.stored))
    }

    pub(crate) fn stored_encoding(&self) -> Option<Encoding> {
        self.decoded.as_ref().map(|(encoding, _)| *encoding)
    }

    /// Some code pages have two encodings for a character.
    pub(crate) fn encodes_back(&self) -> bool {
        (self.decoded.as_ref()).is_none_or(|(encoding, text)| {
            encoding.encode(&String::from_utf8_lossy(text)) == self.undecoded()
        })
    }

    /// How many bytes a span of the text takes in the model's own encoding.
    pub(crate) fn stored_length(&self, span: Span) -> usize {
        match &self.decoded {
            Some((encoding, text)) => encoding.encoded_length(&text[span.range()]),
            None => span.end - span.start,
        }
    }
}

impl fmt::Debug for Source {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Source")
            .field("bytes", &self.text().len())
            .field("refusal", &self.refusal)
            .finish_non_exhaustive()
    }
}

impl Source {
    /// Like [`with_encoding`](Source::with_encoding), but text that is all valid as UTF-8 is read as that.
    pub fn with_fallback_encoding(self, encoding: Encoding) -> Source {
        match strings::is_utf8(self.text()) {
            true => self.with_member_encoding(encoding),
            false => self.with_encoding(encoding),
        }
    }

    /// The model's bytes, unpacked but in their own encoding.
    #[inline]
    pub fn undecoded(&self) -> &[u8] {
        self.unpacked.as_deref().unwrap_or(&self.stored)
    }

    /// Why this is not read as a STEP file, as a sentence that says what it is.
    pub fn refusal(&self) -> Option<&str> {
        self.refusal.as_deref()
    }

    /// The ZIP archive that the model is in.
    pub fn archive(&self) -> Option<&Archive> {
        self.archive.as_ref()
    }

    /// Another member of the archive that the model is in, by its number.
    pub fn sibling(&self, number: usize) -> io::Result<Source> {
        let archive = self.archive.as_ref().ok_or(io::ErrorKind::NotFound)?;
        let allowed = limits::unpacked_bytes(self.stored.len());
        let content = archive::open(&self.stored[..])
            .and_then(|mut zip| archive.unpack(&mut zip, number, allowed));
        content.map(Self::from_bytes).map_err(io::Error::other)
    }

    /// The checksum of each other file in the archive that the model is in, by its name.
    pub fn other_members(&self) -> BTreeMap<String, u32> {
        let (Some(archive), Ok(mut zip)) = (&self.archive, archive::open(&self.stored[..])) else {
            return BTreeMap::new();
        };
        let others = archive.contents().filter(|&(number, _)| number != archive.model);
        others
            .filter_map(|(number, name)| Some((name, zip.by_index_raw(number).ok()?.crc32())))
            .collect()
    }

    /// Whether it is in a ZIP archive or compressed with gzip, so that the file itself has no lines.
    pub fn is_compressed(&self) -> bool {
        self.unpacked.is_some()
    }

    /// The byte that ends a line.
    pub fn line_break(&self) -> u8 {
        self.line_break
    }

    /// Whether the file's size or time stamp has changed since it was opened.
    pub fn is_outdated(&self) -> bool {
        self.origin.as_ref().is_some_and(Origin::is_outdated)
    }

    /// The bytes as they are stored, before any unpacking.
    pub fn stored(&self) -> &[u8] {
        &self.stored
    }
}
