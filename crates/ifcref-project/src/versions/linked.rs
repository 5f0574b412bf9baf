//! Tells whether a file that two versions of a model link to has the same content in both.

use std::{
    fs::File,
    io::{self, Cursor, Read},
    path::{Path, PathBuf},
    sync::Arc,
};

use anyhow::Result;
use flate2::Crc;
use foldhash::HashMap;
use ifcref_check::{LinkResolver, holder_of};
use ifcref_model::Reference;
use ifcref_spf::{Archive, Source};
use zip::ZipArchive;

use super::Version;
use crate::Targets;

/// A file's size and checksum, which is what an archive records of it.
#[derive(Clone, Copy, Default)]
struct Content {
    whole: (u64, u32),
    /// The checksum of a text without its carriage returns, which git may add to a checkout.
    lines: Option<u32>,
}

impl Content {
    fn of(mut file: impl Read) -> io::Result<Self> {
        let (mut whole, mut lines, mut size, mut buffer) =
            (Crc::new(), Some(Crc::new()), 0, vec![0; 1 << 16]);
        while let length @ 1.. = file.read(&mut buffer)? {
            let bytes = &buffer[..length];
            whole.update(bytes);
            size += length as u64;
            lines.take_if(|_| bytes.contains(&0));
            lines
                .iter_mut()
                .for_each(|lines| bytes.split(|&it| it == b'\r').for_each(|it| lines.update(it)));
        }
        Ok(Self { whole: (size, whole.sum()), lines: lines.map(|it| it.sum()) })
    }
}

fn members(stored: &[u8], names: &Archive) -> HashMap<PathBuf, Content> {
    let Ok(mut zip) = ZipArchive::new(Cursor::new(stored)) else { return HashMap::default() };
    let content = |(number, name): (usize, String)| {
        let member = zip.by_index_raw(number).ok()?;
        Some((name.into(), Content { whole: (member.size(), member.crc32()), lines: None }))
    };
    names.link_targets().filter_map(content).collect()
}

/// The files that one version links to.
pub(super) struct LinkedFiles<'v> {
    version: &'v Version,
    resolver: Arc<dyn LinkResolver>,
    /// By name, if the model is in an archive.
    members: Option<HashMap<PathBuf, Content>>,
}

impl<'v> LinkedFiles<'v> {
    /// `source` is what the version's input gave.
    pub(super) fn new(version: &'v Version, source: &Source, targets: &Targets) -> Result<Self> {
        let members = match (source.archive(), version.input.member()) {
            (Some(names), _) => Some(members(source.stored(), names)),
            (None, Some(member)) => {
                Some(member.zip.with_members(|it| members(it.stored(), it.names()))?)
            }
            (None, None) => None,
        };
        Ok(Self { version, resolver: targets.resolver(&version.input, source)?, members })
    }

    fn is_on_disk(&self) -> bool {
        self.members.is_none()
            && self.version.snapshot.is_none()
            && self.version.input.bundle().is_none()
    }

    fn content(&self, target: &Path) -> Option<Content> {
        match (&self.members, &self.version.snapshot) {
            (Some(members), _) => members.get(target).copied(),
            (None, Some(snapshot)) => {
                let source = snapshot.blob(target).ok()??.read().ok()?;
                let is_pointer = source.stored().starts_with(ifcref_spf::LFS_POINTER);
                Content::of(source.stored()).ok().filter(|_| !is_pointer)
            }
            (None, None) if let Some(bundle) = self.version.input.bundle() => {
                Content::of(&bundle.linked_file(&self.version.input, target)?[..]).ok()
            }
            // Reading a pipe or a device could hang.
            (None, None) => Content::of(target.is_file().then(|| File::open(target).ok())??).ok(),
        }
    }

    /// `false` where either file is missing or cannot be read, which is for `validate` to say.
    pub(super) fn have_changed(
        [old, new]: [&Self; 2],
        location: &str,
        references: [Reference; 2],
    ) -> bool {
        let target =
            |it: &Self, reference| it.resolver.resolve(location, holder_of(reference)).target;
        let Some((one, other)) = target(old, references[0]).zip(target(new, references[1])) else {
            return false;
        };
        if one == other && old.is_on_disk() && new.is_on_disk() {
            return false;
        }
        let differ = |(one, other): (Content, Content)| {
            one.whole != other.whole && (one.lines.is_none() || one.lines != other.lines)
        };
        old.content(&one).and_then(|one| Some((one, new.content(&other)?))).is_some_and(differ)
    }
}
