//! Resolves locations without the network.

use std::{
    borrow::Cow,
    path::{Path, PathBuf},
    sync::Arc,
};

use crate::{
    Files, Holder, Kind, LinkStatus, Problem, ProblemKind, Resolution, Role, classify,
    extensions::has_file_extension,
    files::{Lookup, Origin, route},
    limits,
    location::{location_of, location_of_names},
    path::{self, FileUrl, ParsedPath, SEPARATORS, composed},
    web::{self, Address},
};

/// Resolves the links of the models in one folder. Made by [`Files::links_from`].
#[derive(Debug, Clone)]
pub struct Links {
    pub(crate) files: Arc<Files>,
    pub(crate) folder: PathBuf,
}

impl Files {
    /// Prepares to resolve the links of a model in `folder`.
    ///
    /// On disk that is an absolute path. For an archive or index it starts from the root, which is `""`.
    pub fn links_from(self: &Arc<Self>, folder: impl AsRef<Path>) -> Links {
        Links { files: self.clone(), folder: self.resolve(folder) }
    }
}

/// Where a location leads.
pub(crate) enum Destination<'a> {
    Web,
    /// Text, a fragment or a URI that names no file.
    Nowhere,
    /// A file server.
    Remote,
    /// An absolute path outside the root. It may be on a network drive, so it is not looked at.
    Elsewhere(ParsedPath<'a>),
    Local(Local<'a>),
}

pub(crate) struct Local<'a> {
    /// `//` or `file:` before a relative path; `None` for an absolute one.
    prefix: Option<&'a str>,
    pub(crate) parsed: ParsedPath<'a>,
    /// Where the path leads as written. `None` if it climbs out of the archive or file system.
    pub(crate) expected: Option<PathBuf>,
    pub(crate) lookup: Lookup,
}

impl Local<'_> {
    fn exists(&self) -> bool {
        matches!(self.lookup, Lookup::Found(_) | Lookup::WrongCase { .. })
    }
}

impl Links {
    /// Resolves a decoded location. An ordinary web URL costs no allocation and no lookup.
    #[inline]
    pub fn resolve<'a>(&self, location: &'a str, holder: Holder) -> Resolution<'a> {
        if web::is_plain(location) {
            Resolution::new(Kind::Web, LinkStatus::Unchecked, location)
        } else {
            self.resolve_other(location.trim(), holder)
        }
    }

    fn resolve_other<'a>(&self, text: &'a str, holder: Holder) -> Resolution<'a> {
        let (kind, destination) = self.locate(text, holder);
        let unchecked = |key| Resolution::new(kind, LinkStatus::Unchecked, key);
        match destination {
            Destination::Web => resolve_web(text),
            Destination::Nowhere if kind == Kind::Text => {
                Resolution::new(kind, LinkStatus::Text, text)
            }
            Destination::Nowhere => unchecked(Cow::Borrowed(text)),
            Destination::Remote => unchecked(foreign_key(text)).with(Problem::remote(text)),
            Destination::Elsewhere(parsed) => {
                let namesake = self.files.namesake(&descend(&self.folder, &parsed.names));
                let suggestion =
                    namesake.map(|file| location_of(&self.folder, &file, parsed.suffix));
                unchecked(foreign_key(text)).with(Problem::absolute(text, None, suggestion))
            }
            Destination::Local(local) => self.resolve_local(text, kind, holder, &local),
        }
    }

    /// Follows a trimmed location. Where the text alone is unclear, the files that exist decide.
    pub(crate) fn locate<'a>(&self, text: &'a str, holder: Holder) -> (Kind, Destination<'a>) {
        let kind = classify(text, holder);
        let destination = match kind {
            Kind::Web if web::is_attempted(text) => Destination::Web,
            Kind::Uri | Kind::Fragment => Destination::Nowhere,
            _ if text.len() > limits::PATH_BYTES => return (Kind::Text, Destination::Nowhere),
            Kind::Text if holder.role == Role::Classification || text.starts_with(SEPARATORS) => {
                Destination::Nowhere
            }
            Kind::Web | Kind::Text => {
                let local = self.follow(Some(""), text);
                let is_file = matches!(&local.lookup, Lookup::Found(found) if !found.is_folder);
                if is_file || kind == Kind::Web && !self.lacks_first_name(&local) {
                    return (Kind::Relative, Destination::Local(local));
                }
                if kind == Kind::Web { Destination::Web } else { Destination::Nowhere }
            }
            Kind::Unc => Destination::Remote,
            Kind::Absolute | Kind::Drive => self.follow_absolute(text),
            Kind::FileUrl => match FileUrl::parse(text) {
                FileUrl::Remote => Destination::Remote,
                FileUrl::Rooted(path) => self.follow_absolute(path),
                FileUrl::Relative(path) => {
                    Destination::Local(self.follow(Some(&text[..text.len() - path.len()]), path))
                }
            },
            Kind::Relative => {
                let (prefix, path) = text.split_at(if text.starts_with("//") { 2 } else { 0 });
                let local = self.follow(Some(prefix), path);
                if !prefix.is_empty() && holder.role != Role::Texture && self.may_be_share(&local) {
                    return (Kind::Unc, Destination::Remote);
                }
                Destination::Local(local)
            }
        };
        (kind, destination)
    }

    /// Whether `//a/b/c` is rather a share on the server `a` than Blender's path to a local file.
    fn may_be_share(&self, local: &Local) -> bool {
        let ParsedPath { ups, names, .. } = &local.parsed;
        *ups == 0
            && names.len() >= 3
            && self.lacks_first_name(local)
            && local.expected.as_ref().is_some_and(|path| {
                self.files.namesake(path).is_none() && !self.files.ignores(path, false)
            })
    }

    fn lacks_first_name(&self, local: &Local) -> bool {
        let first = local.parsed.names.get(..1);
        first.is_none_or(|first| {
            matches!(self.files.look_up(&self.folder, first), Lookup::Missing | Lookup::Unknown)
        })
    }

    fn follow_absolute<'a>(&self, path: &'a str) -> Destination<'a> {
        let (parsed, others) = ParsedPath::all(path);
        let is_under_root = |parsed: &ParsedPath| self.files.root_depth_in(&parsed.names).is_some();
        if !path::starts_at_home(path)
            && (is_under_root(&parsed) || others.iter().any(is_under_root))
        {
            Destination::Local(self.follow(None, path))
        } else {
            Destination::Elsewhere(parsed)
        }
    }

    /// Takes the first reading whose target exists, or else the likeliest.
    fn follow<'a>(&self, prefix: Option<&'a str>, path: &'a str) -> Local<'a> {
        let (likeliest, others) = ParsedPath::all(path);
        let mut best = self.follow_reading(prefix, likeliest);
        for parsed in others {
            if matches!(best.lookup, Lookup::Found(_)) {
                break;
            }
            let other = self.follow_reading(prefix, parsed);
            if matches!(other.lookup, Lookup::Found(_)) || other.exists() && !best.exists() {
                best = other;
            }
        }
        best
    }

    fn follow_reading<'a>(&self, prefix: Option<&'a str>, parsed: ParsedPath<'a>) -> Local<'a> {
        let start = match prefix {
            Some(_) => {
                self.folder.ancestors().nth(parsed.ups).map(|start| (start, &parsed.names[..]))
            }
            None => self
                .files
                .root_depth_in(&parsed.names)
                .map(|depth| (&*self.files.root, &parsed.names[depth..])),
        };
        let lookup = match start {
            Some((start, names)) if names.len() <= limits::PATH_DEPTH => {
                self.files.look_up(start, names)
            }
            None if self.files.origin == Origin::Index => Lookup::Unknown,
            _ => Lookup::Missing,
        };
        let expected = start.map(|(start, names)| descend(start, names));
        Local { prefix, parsed, expected, lookup }
    }

    fn resolve_local<'a>(
        &self,
        text: &'a str,
        kind: Kind,
        holder: Holder,
        local: &Local,
    ) -> Resolution<'a> {
        let Local { prefix, parsed, expected, lookup } = local;
        let may_be_folder = !has_file_extension(&text[..text.len() - parsed.suffix.len()]);
        let (target, status) = match lookup {
            Lookup::Found(found) | Lookup::WrongCase { found, .. } => {
                (Some(&found.path), LinkStatus::Ok)
            }
            Lookup::Unknown => (expected.as_ref(), LinkStatus::Unchecked),
            Lookup::Missing
                if expected
                    .as_ref()
                    .is_some_and(|path| self.files.ignores(path, may_be_folder)) =>
            {
                (expected.as_ref(), LinkStatus::Ignored)
            }
            Lookup::Missing => (expected.as_ref(), LinkStatus::Missing),
        };
        let key = match target {
            Some(path) => composed(&route(&self.files.root, path).join("/")).into_owned().into(),
            None => foreign_key(text),
        };
        let mut resolution =
            Resolution { target: target.cloned(), ..Resolution::new(kind, status, key) };
        let is_ambiguous = matches!(lookup, Lookup::WrongCase { is_unique: false, .. });
        let has_backslash = parsed.has_backslash(text);

        let mut fix = match (prefix, lookup) {
            (None, _) if status == LinkStatus::Missing || is_ambiguous => None,
            (None, _) => target.map(|path| self.relative_location(path, parsed)),
            (Some(prefix), Lookup::WrongCase { found, is_unique: true }) => {
                Some((*prefix).to_owned() + &parsed.with_names(&found.names))
            }
            (Some(prefix), _) => {
                has_backslash.then(|| prefix.replace('\\', "/") + &parsed.with_names(&[]))
            }
        };
        // With other slashes or case a path may look like something else: `example.org/a.pdf`.
        if let (Some(prefix), Some(fix)) = (prefix, &mut fix)
            && classify(fix, holder) != kind
        {
            fix.insert_str(prefix.len(), "./");
        }
        if status == LinkStatus::Missing {
            let guess = target.and_then(|path| self.files.suggest(path));
            let guess =
                guess.map(|(how, file)| (how, location_of(&self.folder, &file, parsed.suffix)));
            let mut problem = Problem::missing(text, self.files.origin, guess);
            if self.files.has_legacy_names && !parsed.names.iter().all(|name| name.is_ascii()) {
                problem = problem.among_legacy_names();
            }
            let problem_kind =
                if holder.role == Role::Asset { ProblemKind::MissingAsset } else { problem.kind };
            resolution.add(Problem { kind: problem_kind, ..problem });
        }
        if let Lookup::WrongCase { found, .. } = lookup {
            let actual = route(&self.folder, &found.path).join("/");
            resolution.add(Problem::wrong_case(
                text,
                &actual,
                fix.as_deref().filter(|_| !is_ambiguous),
            ));
        }
        if prefix.is_none() {
            resolution.add(Problem::absolute(text, fix.as_deref(), None));
        } else if has_backslash && let Some(fix) = &fix {
            resolution.add(Problem::backslash(text, fix));
        }
        Resolution { fix, ..resolution }
    }

    /// The relative location of `path`, percent-encoded as the absolute one was.
    fn relative_location(&self, path: &Path, parsed: &ParsedPath) -> String {
        location_of_names(&route(&self.folder, path), parsed.suffix, |c| parsed.escapes(c))
    }
}

fn resolve_web(text: &str) -> Resolution<'_> {
    match Address::parse(text) {
        Ok(address) => {
            let resolution = Resolution::new(Kind::Web, LinkStatus::Unchecked, address.key(text));
            match address.without_backslashes() {
                Some(fix) => Resolution {
                    fix: Some(fix.clone()),
                    ..resolution.with(Problem::backslash(text, &fix))
                },
                None => resolution,
            }
        }
        Err(reason) => Resolution::new(Kind::Web, LinkStatus::Malformed, text)
            .with(Problem::malformed(text, reason, web::meant(text))),
    }
}

/// The key of a path that cannot be resolved here.
fn foreign_key(text: &str) -> Cow<'static, str> {
    text[..path::end_of_path(text)].replace('\\', "/").into()
}

/// Appends names as text, since `Path::join` would start afresh at a name such as `C:` or a decoded `/etc`.
fn descend(start: &Path, names: &[Cow<str>]) -> PathBuf {
    let mut path = start.as_os_str().to_owned();
    for name in names {
        if !path.is_empty() {
            path.push(std::path::MAIN_SEPARATOR_STR);
        }
        path.push(path::encode(name, |_, c| SEPARATORS.contains(&c)));
    }
    path.into()
}
