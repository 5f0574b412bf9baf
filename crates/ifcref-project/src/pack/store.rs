//! Where the files to pack come from: the disk, or the archive that the model is in.

use std::{
    fs::File,
    io::{self, Cursor, Read, Seek, Write},
    path::{Path, PathBuf},
    sync::Arc,
};

use foldhash::HashMap;
use ifcref_links::{Files, Links, LocalFile};
use ifcref_spf::{Source, archive_options};
use zip::{ZipArchive, ZipWriter};

/// How a file begins that stands for content which was never fetched, and what to do about it.
const POINTERS: [(&[u8], &str); 2] = [
    (ifcref_spf::LFS_POINTER, "it is a Git LFS pointer, not the file itself: run `git lfs pull`"),
    (b"/annex/objects/", "it is a git-annex pointer, not the file itself: run `git annex get`"),
];

pub(super) struct Store<'s> {
    files: Arc<Files>,
    place: Place<'s>,
}

enum Place<'s> {
    Disk {
        root: PathBuf,
    },
    Archive {
        source: &'s Source,
        zip: ZipArchive<Cursor<&'s [u8]>>,
        numbers: HashMap<String, usize>,
    },
}

impl<'s> Store<'s> {
    /// `root` counts only if `source` is no archive.
    pub(super) fn new(source: Option<&'s Source>, root: &Path) -> io::Result<Self> {
        let in_archive = |source: &'s Source| {
            Some((source, source.archive()?, ifcref_check::archive_files(source)?.0))
        };
        let Some((source, archive, files)) = source.and_then(in_archive) else {
            return Ok(Self {
                files: crate::disk::files(root)?.into(),
                place: Place::Disk { root: root.to_owned() },
            });
        };
        let numbers =
            archive.link_targets().map(|(number, name)| (without_dots(&name), number)).collect();
        Ok(Self {
            files: files.into(),
            place: Place::Archive {
                source,
                zip: ZipArchive::new(Cursor::new(source.stored()))?,
                numbers,
            },
        })
    }

    pub(super) fn is_on_disk(&self) -> bool {
        matches!(self.place, Place::Disk { .. })
    }

    /// `folder` is a path from the root.
    pub(super) fn links_from(&self, folder: &str) -> Links {
        match &self.place {
            Place::Disk { root } => self.files.links_from(root.join(folder)),
            Place::Archive { .. } => self.files.links_from(folder),
        }
    }

    /// Why the file's content is not there, if it is only a pointer.
    pub(super) fn unfetched(&self, file: &LocalFile) -> Option<&'static str> {
        let mut start = Vec::new();
        let mut read = |content: &mut dyn Read| content.take(64).read_to_end(&mut start).ok();
        match &self.place {
            Place::Disk { .. } => read(&mut File::open(&file.path).ok()?)?,
            Place::Archive { zip, numbers, .. } => {
                read(&mut zip.clone().by_index(*numbers.get(&file.name)?).ok()?)?
            }
        };
        POINTERS.iter().find(|(mark, _)| start.starts_with(mark)).map(|(_, reason)| *reason)
    }

    pub(super) fn open(&self, file: &LocalFile) -> io::Result<Source> {
        match &self.place {
            Place::Disk { .. } => Source::open(&file.path),
            Place::Archive { source, numbers, .. } => source.sibling(number(numbers, file)?),
        }
    }

    /// A member of an archive is not unpacked, so one of any size costs only what it takes there.
    pub(super) fn copy(
        &self,
        file: &LocalFile,
        to: &mut ZipWriter<impl Write + Seek>,
        name: &str,
    ) -> io::Result<()> {
        match &self.place {
            Place::Disk { .. } => {
                let mut content = File::open(&file.path)?;
                to.start_file(name, archive_options(content.metadata()?.len()))?;
                io::copy(&mut content, to).map(drop)
            }
            Place::Archive { zip, numbers, .. } => Ok(
                to.raw_copy_file_rename(zip.clone().by_index_raw(number(numbers, file)?)?, name)?
            ),
        }
    }
}

fn number(numbers: &HashMap<String, usize>, file: &LocalFile) -> io::Result<usize> {
    numbers.get(&file.name).copied().ok_or(io::ErrorKind::NotFound.into())
}

/// A member's name as lookups give it back.
pub(super) fn without_dots(name: &str) -> String {
    name.split('/').filter(|part| !matches!(*part, "" | ".")).collect::<Vec<_>>().join("/")
}
