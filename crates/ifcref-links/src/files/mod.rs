//! The places where targets are looked up. Every lookup goes through folder listings, so letter case
//! is judged alike on all platforms and no text from a model is ever handed to the file system.

mod listing;
mod suggest;
mod system;

use std::{
    borrow::Cow,
    collections::HashMap,
    fmt, io,
    path::{Component, Path, PathBuf},
    sync::{Arc, OnceLock, PoisonError, RwLock},
};

use self::listing::Listing;
pub(crate) use self::suggest::Suggestion;
pub use self::system::{EntryType, FileSystem};
use crate::{
    limits,
    path::{SEPARATORS, composed, folded},
};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Origin {
    Disk,
    Archive,
    Index,
}

type IsIgnored = Box<dyn Fn(&Path, bool) -> bool + Send + Sync>;
type ReadSymlink = Box<dyn Fn(&Path) -> Option<PathBuf> + Send + Sync>;

/// The files that links may point to, under a root: a repository, a model's folder or an archive.
///
/// It remembers what it has seen, so share one among models and threads, and make a new one after
/// files have changed.
pub struct Files {
    pub(crate) origin: Origin,
    /// Only a disk has one; the others are listed from the start.
    pub(crate) system: Option<Box<dyn FileSystem>>,
    /// Free of symlinks on disk; empty for an archive.
    pub(crate) root: PathBuf,
    /// The root as the caller gave it, which absolute links may use too.
    alias: PathBuf,
    /// `None` stands for a folder that cannot be read.
    listings: RwLock<HashMap<PathBuf, Option<Arc<Listing>>>>,
    by_name: OnceLock<suggest::ByName>,
    is_ignored: Option<IsIgnored>,
    read_symlink: Option<ReadSymlink>,
    pub(crate) has_legacy_names: bool,
}

/// What a path leads to.
pub(crate) enum Lookup {
    Found(Match),
    /// Only other letter case finds it; `is_unique` unless several files match so.
    WrongCase {
        found: Match,
        is_unique: bool,
    },
    Missing,
    /// It leads where these files cannot tell.
    Unknown,
}

pub(crate) struct Match {
    pub(crate) path: PathBuf,
    /// The names that were looked up, as they really are.
    pub(crate) names: Vec<String>,
    pub(crate) is_folder: bool,
    is_exact: bool,
    /// Where it is listed. In an index, that differs from `path` behind a symlink.
    listed_at: PathBuf,
}

impl Files {
    /// A disk. `root` is the absolute path of the model's repository, or else of its folder.
    ///
    /// Relative links may leave the root. Absolute links, the search for moved files and
    /// [`Links::local_file`](crate::Links::local_file) stay inside it.
    ///
    /// # Errors
    /// If `root` cannot be resolved.
    pub fn disk(system: impl FileSystem + 'static, root: PathBuf) -> io::Result<Self> {
        let files = Self::new(Origin::Disk, system.canonical(&root)?, root);
        Ok(Self { system: Some(Box::new(system)), ..files })
    }

    /// The members of an archive, by name. A link that leaves the archive is missing.
    pub fn archive(members: impl IntoIterator<Item: AsRef<str>>) -> Self {
        // Some Windows tools write member names with backslashes.
        Self::new(Origin::Archive, PathBuf::new(), PathBuf::new()).with_list(members, &SEPARATORS)
    }

    /// The paths in the git index of the work tree at the absolute path `root`, which is never read.
    ///
    /// A target outside `root`, or below a listed path (a submodule), is [`Unchecked`](crate::LinkStatus::Unchecked).
    pub fn index(root: impl AsRef<Path>, paths: impl IntoIterator<Item: AsRef<str>>) -> Self {
        let root = root.as_ref().to_owned();
        Self::new(Origin::Index, root.clone(), root).with_list(paths, &['/'])
    }

    /// Makes some missing targets no fault.
    ///
    /// `is_ignored` is given a target's path from the root, and whether the link may mean a folder.
    #[must_use]
    pub fn ignoring(
        self,
        is_ignored: impl Fn(&Path, bool) -> bool + Send + Sync + 'static,
    ) -> Self {
        Self { is_ignored: Some(Box::new(is_ignored)), ..self }
    }

    /// For an index: `read` gives the content of the symlink at a path from the root, if that is one.
    #[must_use]
    pub fn with_symlinks(
        self,
        read: impl Fn(&Path) -> Option<PathBuf> + Send + Sync + 'static,
    ) -> Self {
        Self { read_symlink: Some(Box::new(read)), ..self }
    }

    /// For an archive: says whether some names are in a code page that had to be guessed.
    #[must_use]
    pub fn with_legacy_names(self, has_legacy_names: bool) -> Self {
        Self { has_legacy_names, ..self }
    }

    /// The full path of a folder among these files.
    pub(crate) fn resolve(&self, folder: impl AsRef<Path>) -> PathBuf {
        let folder = folder.as_ref();
        match &self.system {
            Some(system) => system.canonical(folder).unwrap_or_else(|_| folder.to_owned()),
            None => without_dots(&self.root.join(folder)),
        }
    }

    fn new(origin: Origin, root: PathBuf, alias: PathBuf) -> Self {
        Self {
            origin,
            system: None,
            root,
            alias,
            listings: RwLock::default(),
            by_name: OnceLock::new(),
            is_ignored: None,
            read_symlink: None,
            has_legacy_names: false,
        }
    }

    fn with_list(self, paths: impl IntoIterator<Item: AsRef<str>>, separators: &[char]) -> Self {
        let listings = listing::from_paths(&self.root, paths, separators);
        let listings =
            listings.map(|(folder, listing)| (folder, Some(Arc::new(listing)))).collect();
        Self { listings: RwLock::new(listings), ..self }
    }

    fn listing(&self, folder: &Path) -> Option<Arc<Listing>> {
        if let Some(known) =
            self.listings.read().unwrap_or_else(PoisonError::into_inner).get(folder)
        {
            return known.clone();
        }
        let listing = Listing::read(self.system.as_deref()?, folder).ok().map(Arc::new);
        self.listings
            .write()
            .unwrap_or_else(PoisonError::into_inner)
            .entry(folder.to_owned())
            .or_insert(listing)
            .clone()
    }

    /// Follows `names` down from `start`.
    pub(crate) fn look_up(&self, start: &Path, names: &[Cow<str>]) -> Lookup {
        self.look_up_within(start, names, &mut { limits::SYMLINKS })
    }

    /// Where an entry of an index leads, and whether that is a folder. The error says that it is missing, or not known.
    fn follow(&self, entry: PathBuf, symlinks_left: &mut usize) -> io::Result<(PathBuf, bool)> {
        let read = self.read_symlink.as_ref().zip(entry.strip_prefix(&self.root).ok());
        let Some(content) = read.and_then(|(read, name)| read(name)) else {
            return Ok((entry, false));
        };
        *symlinks_left = symlinks_left.checked_sub(1).ok_or(io::ErrorKind::NotFound)?;
        let target = without_dots(&entry.with_file_name(content));
        let inside = target.strip_prefix(&self.root).map_err(|_| io::ErrorKind::Unsupported)?;
        let names: Vec<_> = inside.iter().map(|name| name.to_string_lossy()).collect();
        match self.look_up_within(&self.root, &names, symlinks_left) {
            Lookup::Found(found) => Ok((found.listed_at, found.is_folder)),
            Lookup::Missing | Lookup::WrongCase { .. } if !self.ignores(&target, true) => {
                Err(io::ErrorKind::NotFound.into())
            }
            _ => Err(io::ErrorKind::Unsupported.into()),
        }
    }

    fn look_up_within(
        &self,
        start: &Path,
        names: &[Cow<str>],
        symlinks_left: &mut usize,
    ) -> Lookup {
        let mut matches = vec![Match {
            path: start.to_owned(),
            listed_at: start.to_owned(),
            names: Vec::new(),
            is_folder: true,
            is_exact: true,
        }];
        let mut is_unknown = false;
        for name in names {
            let (key, name) = (folded(name), composed(name));
            let mut next = Vec::new();
            for parent in &matches {
                let Some(listing) =
                    parent.is_folder.then(|| self.listing(&parent.listed_at)).flatten()
                else {
                    is_unknown |= parent.is_folder || self.origin == Origin::Index;
                    continue;
                };
                for entry in listing.named(&key) {
                    let place = parent.listed_at.join(&entry.name);
                    let followed = match (entry.entry_type, &self.system) {
                        (EntryType::Folder, _) => Ok((place, true)),
                        (EntryType::Symlink, Some(system)) => {
                            system.leads_to_folder(&place).map(|is_folder| (place, is_folder))
                        }
                        _ => self.follow(place, symlinks_left),
                    };
                    match followed {
                        Ok((listed_at, is_folder)) => next.push(Match {
                            path: parent.path.join(&entry.name),
                            listed_at,
                            names: parent.names.iter().chain([&entry.name]).cloned().collect(),
                            is_folder,
                            is_exact: parent.is_exact && composed(&entry.name) == name,
                        }),
                        Err(error) => is_unknown |= error.kind() != io::ErrorKind::NotFound,
                    }
                }
            }
            next.sort_by_key(|found| !found.is_exact);
            next.truncate(limits::CASE_VARIANTS);
            matches = next;
        }
        let is_unique = matches.len() == 1;
        match matches.into_iter().next() {
            Some(found) if found.is_exact => Lookup::Found(found),
            _ if is_unknown => Lookup::Unknown,
            Some(found) => Lookup::WrongCase { found, is_unique },
            None => Lookup::Missing,
        }
    }

    /// How many leading names of an absolute path are the root, if it lies under it.
    pub(crate) fn root_depth_in(&self, names: &[Cow<str>]) -> Option<usize> {
        if self.origin == Origin::Archive {
            return None;
        }
        let same = |a: &str, b: &str| {
            if cfg!(windows) { folded(a) == folded(b) } else { composed(a) == composed(b) }
        };
        [&self.root, &self.alias].into_iter().find_map(|root| {
            let root: Vec<_> =
                root.components().filter(|part| *part != Component::RootDir).collect();
            let start = names.get(..root.len())?;
            root.iter()
                .zip(start)
                .all(|(part, name)| same(&part.as_os_str().to_string_lossy(), name))
                .then_some(root.len())
        })
    }

    pub(crate) fn ignores(&self, path: &Path, may_be_folder: bool) -> bool {
        let from_root = path.strip_prefix(&self.root).ok();
        self.is_ignored
            .as_ref()
            .zip(from_root)
            .is_some_and(|(is_ignored, path)| is_ignored(path, may_be_folder))
    }
}

impl fmt::Debug for Files {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Files")
            .field("origin", &self.origin)
            .field("root", &self.root)
            .finish_non_exhaustive()
    }
}

fn without_dots(path: &Path) -> PathBuf {
    let mut clean = PathBuf::new();
    for part in path.components() {
        match part {
            Component::CurDir => {}
            Component::ParentDir => _ = clean.pop(),
            _ => clean.push(part),
        }
    }
    clean
}

/// The names that lead from `folder` to `path`, starting with any `..`.
pub(crate) fn route<'a>(folder: &Path, path: &'a Path) -> Vec<Cow<'a, str>> {
    let shared = shared_depth(folder, path);
    let ups = folder.components().skip(shared).map(|_| Cow::Borrowed(".."));
    ups.chain(path.iter().skip(shared).map(|name| name.to_string_lossy())).collect()
}

fn shared_depth(a: &Path, b: &Path) -> usize {
    a.components().zip(b.components()).take_while(|(a, b)| a == b).count()
}
