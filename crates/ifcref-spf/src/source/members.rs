//! A ZIP archive whose models are read one by one.

use std::{
    io::{self, Cursor, Read},
    path::Path,
    sync::Arc,
};

use zip::ZipArchive;

use super::{Archive, Bytes, Encoding, MAP_FROM, Origin, Source, archive};
use crate::{Rewrite, WriteError, limits, write::replace_member};

/// The members of a ZIP archive. Its directory is read once, and threads unpack members side by side.
pub struct Members {
    stored: SharedBytes,
    origin: Option<Origin>,
    zip: ZipArchive<Cursor<SharedBytes>>,
    names: Archive,
    /// The stored and the unpacked size of all members that will be read.
    totals: (u64, u64),
}

#[derive(Clone)]
struct SharedBytes(Arc<Bytes>);

impl AsRef<[u8]> for SharedBytes {
    fn as_ref(&self) -> &[u8] {
        &self.0
    }
}

impl Members {
    /// `None` if the file is no sound archive; a [`Source`] says why. `encoding` is that of legacy names.
    pub fn open(path: &Path, encoding: Option<Encoding>) -> io::Result<Option<Self>> {
        let (stored, origin) = Bytes::of_file(path, MAP_FROM)?;
        Ok(Self::new(stored, Some(origin), encoding))
    }

    /// Like [`open`](Self::open), for the bytes that a source has.
    pub fn of(source: Source, encoding: Option<Encoding>) -> Option<Self> {
        Self::new(source.stored, source.origin, encoding)
    }

    /// Like [`open`](Self::open), for bytes in memory.
    pub fn from_bytes(bytes: Vec<u8>) -> Option<Self> {
        Self::new(Bytes::Owned(bytes), None, None)
    }

    fn new(stored: Bytes, origin: Option<Origin>, encoding: Option<Encoding>) -> Option<Self> {
        let stored = SharedBytes(archive::is_zip(&stored).then_some(stored)?.into());
        let zip = archive::open(stored.clone()).ok()?;
        let mut names = Archive::list(&zip);
        names.stated_encoding = encoding;
        Some(Self { stored, origin, zip, names, totals: (0, 0) })
    }

    /// The members' names.
    pub fn names(&self) -> &Archive {
        &self.names
    }

    /// The bytes of the archive.
    pub fn stored(&self) -> &[u8] {
        self.stored.as_ref()
    }

    /// The size that a member claims to have when it is unpacked.
    pub fn size(&self, number: usize) -> u64 {
        self.sizes(number).1
    }

    fn sizes(&self, number: usize) -> (u64, u64) {
        let mut zip = self.zip.clone();
        zip.by_index_raw(number).map_or((0, 0), |member| (member.compressed_size(), member.size()))
    }

    /// Says which members will be read. They share the limit on expansion, which many small ones would else multiply.
    pub fn share_limit(&mut self, numbers: impl Iterator<Item = usize>) {
        self.totals = numbers.map(|number| self.sizes(number)).fold((0, 0), |sum, sizes| {
            (sizes.0.saturating_add(sum.0), sizes.1.saturating_add(sum.1))
        });
    }

    /// A member, as if it were a file. One that cannot be unpacked gives a source that says why.
    pub fn source(&self, number: usize) -> Source {
        let (stored, (all_stored, all_unpacked)) = (self.stored.0.len(), self.totals);
        let (for_one, for_all) = (limits::unpacked_bytes(stored), limits::expansion(stored));
        let share =
            u128::from(for_all) * u128::from(self.sizes(number).0) / u128::from(all_stored.max(1));
        let share = share.min(for_one.into()) as u64;
        let allowed = if all_unpacked <= for_all { for_one } else { share };
        match self.names.unpack(&mut self.zip.clone(), number, allowed) {
            Ok(content) => Source::within(Bytes::Owned(content), share),
            Err(refusal) => {
                Source { refusal: Some(refusal), ..Source::unread(Bytes::Owned(Vec::new())) }
            }
        }
    }

    /// At most so many bytes of a member, and no more than the archive may expand to.
    pub fn start_of(&self, number: usize, most: u64) -> io::Result<Vec<u8>> {
        let (mut zip, mut bytes) = (self.zip.clone(), Vec::new());
        let most = most.min(limits::unpacked_bytes(self.stored.0.len()));
        zip.by_index(number)?.take(most).read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    /// The bytes of the archive with one member rewritten.
    pub fn rewritten(&self, number: usize, rewrite: &Rewrite) -> Result<Vec<u8>, WriteError> {
        let mut bytes = Vec::new();
        replace_member(&self.stored.0, number, &mut bytes, |out| rewrite.write_as_stored(out))?;
        Ok(bytes)
    }

    /// Whether the file's size or time stamp has changed since it was opened.
    pub fn is_outdated(&self) -> bool {
        self.origin.as_ref().is_some_and(Origin::is_outdated)
    }
}
