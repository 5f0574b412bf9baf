//! ifcref.toml.

use std::{
    fmt,
    ops::Range,
    path::{Path, PathBuf},
    sync::Arc,
};

use anyhow::{Context, Result};
use foldhash::HashMap;
use globset::{GlobBuilder, GlobMatcher};
use ifcref::{Encoding, Selector, UnknownSelector};
use ifcref_check::words;
use toml::{
    Spanned,
    de::{DeTable, DeValue},
};

use crate::{
    excerpt::Excerpt,
    file_names,
    git::{self, Sparse},
    input::relative_name,
    report::snippet::Snippet,
    terminal,
};

pub(crate) const FILE_NAME: &str = "ifcref.toml";

const KEYS: [&str; 9] = [
    "select",
    "ignore",
    "deny",
    "strict",
    "encoding",
    "include",
    "exclude",
    "per-file-ignores",
    "links",
];
pub(crate) const ENCODING_ADVICE: &str =
    "use a name such as utf-8, windows-1251, iso-8859-2, gbk or shift_jis; UTF-16 needs no naming";
const LINK_KEYS: [&str; 2] = ["ignore", "timeout"];
/// A repository may come from a stranger, so these are for the command line alone.
const FLAGS_ONLY: [&str; 3] = ["online", "allow-private", "root"];

#[derive(Default)]
pub(crate) struct Config {
    /// Where the file is; `None` for the defaults.
    pub(crate) folder: Option<PathBuf>,
    pub(crate) select: Vec<Selector>,
    pub(crate) ignore: Vec<Selector>,
    pub(crate) deny: Option<Vec<Selector>>,
    pub(crate) strict: bool,
    pub(crate) encoding: Option<Encoding>,
    include: Vec<GlobMatcher>,
    exclude: Vec<GlobMatcher>,
    per_file_ignores: Vec<(GlobMatcher, Vec<Selector>)>,
    ignored_links: Vec<GlobMatcher>,
    pub(crate) timeout: Option<u64>,
}

impl Config {
    /// Whether a search or a hook takes this file for a model.
    pub(crate) fn is_model(&self, file: &Path) -> bool {
        file_names::is_ifc(file)
            || file_names::is_step(file)
                && self.include.iter().any(|pattern| self.matches(pattern, file))
    }

    pub(crate) fn excludes(&self, model: &Path) -> bool {
        self.exclude.iter().any(|pattern| self.matches(pattern, model))
    }

    pub(crate) fn ignores_in(&self, model: &Path) -> impl Iterator<Item = Selector> {
        let matching =
            self.per_file_ignores.iter().filter(move |(pattern, _)| self.matches(pattern, model));
        matching.flat_map(|(_, selectors)| selectors.iter().copied())
    }

    #[inline]
    pub(crate) fn ignores_link(&self, location: &str) -> bool {
        self.ignored_links.iter().any(|pattern| pattern.is_match(location))
    }

    /// A pattern that matches a folder covers all below it.
    fn matches(&self, pattern: &GlobMatcher, model: &Path) -> bool {
        let name = self.folder.as_ref().and_then(|folder| relative_name(model, folder));
        name.is_some_and(|name| {
            Path::new(&name)
                .ancestors()
                .any(|part| !part.as_os_str().is_empty() && pattern.is_match(part))
        })
    }
}

/// Finds the nearest configuration above each folder, reading each file once.
#[derive(Default)]
pub(crate) struct Configs {
    by_folder: HashMap<PathBuf, (Arc<Config>, Arc<Sparse>)>,
    sparse_by_top: HashMap<PathBuf, Arc<Sparse>>,
}

impl Configs {
    /// Also returns what the folder's checkout leaves out, which may be the configuration itself.
    pub(crate) fn for_folder(&mut self, folder: &Path) -> Result<(Arc<Config>, Arc<Sparse>)> {
        if let Some(known) = self.by_folder.get(folder) {
            return Ok(known.clone());
        }
        let sparse = git::top_above(folder).map_or_else(Arc::default, |top| self.sparse(top));
        let config = match (folder.join(FILE_NAME), folder.parent()) {
            (path, _) if sparse.has_file(&path) => Arc::new(read(&path, &sparse)?),
            (_, Some(parent)) => self.for_folder(parent)?.0,
            (_, None) => Arc::default(),
        };
        self.by_folder.insert(folder.to_owned(), (config.clone(), sparse.clone()));
        Ok((config, sparse))
    }

    fn sparse(&mut self, top: &Path) -> Arc<Sparse> {
        self.sparse_by_top.entry(top.to_owned()).or_insert_with(|| Sparse::of(top).into()).clone()
    }
}

/// A mistake in a configuration file, drawn with its source line.
#[derive(Debug)]
pub(crate) struct ConfigError(pub(crate) String);

impl fmt::Display for ConfigError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for ConfigError {}

/// Reads a small text file as editors save it: UTF-8 or UTF-16, with or without a byte-order mark.
pub(crate) fn read_text(path: &Path, sparse: &Sparse) -> Result<String> {
    let bytes = sparse.read(path).with_context(|| format!("cannot read {}", path.display()))?;
    let (text, _, is_garbled) = encoding_rs::UTF_8.decode(&bytes);
    anyhow::ensure!(!is_garbled, "{} is not UTF-8 text; save it as UTF-8", path.display());
    Ok(text.into_owned())
}

fn read(path: &Path, sparse: &Sparse) -> Result<Config> {
    let text = read_text(path, sparse)?;
    let config = parse(&text).map_err(|Mistake { at, message, help }| {
        let line = text[..at.start].matches('\n').count() + 1;
        let excerpts =
            Excerpt::around(text.as_bytes(), b'\n', vec![(at.into(), None)], |_| line, 100);
        let snippet = Snippet {
            path: &terminal::shown(path),
            code: None,
            is_error: true,
            message: &message,
            help: &help,
            excerpts,
        };
        ConfigError(snippet.render(false, 100))
    })?;
    Ok(Config { folder: path.parent().map(Path::to_owned), ..config })
}

struct Mistake {
    at: Range<usize>,
    message: String,
    help: String,
}

fn mistake<T>(
    at: Range<usize>,
    message: impl AsRef<str>,
    help: impl AsRef<str>,
) -> Result<T, Mistake> {
    Err(Mistake {
        at,
        message: words::printable(message.as_ref()).into(),
        help: words::printable(help.as_ref()).into(),
    })
}

type Value<'t> = Spanned<DeValue<'t>>;

fn parse(text: &str) -> Result<Config, Mistake> {
    let help = "this file is TOML: write lines such as ignore = [\"link/backslash\"]";
    let root = DeTable::parse(text)
        .or_else(|error| mistake(error.span().unwrap_or(0..0), error.message(), help))?;
    let mut config = Config::default();
    for (key, value) in root.get_ref() {
        match &**key.get_ref() {
            "select" => config.select = selectors(value)?,
            "ignore" => config.ignore = selectors(value)?,
            "deny" => config.deny = Some(selectors(value)?),
            "strict" => config.strict = expect(value, value.get_ref().as_bool(), "true or false")?,
            "encoding" => config.encoding = Some(encoding(value)?),
            "include" => config.include = strings(value, included_pattern)?,
            "exclude" => config.exclude = strings(value, file_pattern)?,
            "per-file-ignores" => {
                for (pattern, codes) in table(value)? {
                    config.per_file_ignores.push((
                        file_pattern(pattern.get_ref(), pattern.span())?,
                        selectors(codes)?,
                    ));
                }
            }
            "links" => link_settings(table(value)?, &mut config)?,
            unknown => return unknown_key(unknown, key.span(), &KEYS),
        }
    }
    Ok(config)
}

fn link_settings(settings: &DeTable, config: &mut Config) -> Result<(), Mistake> {
    for (key, value) in settings {
        match &**key.get_ref() {
            "ignore" => {
                config.ignored_links = strings(value, |pattern, at| {
                    glob(GlobBuilder::new(pattern).backslash_escape(false), at)
                })?
            }
            "timeout" => {
                let seconds = value
                    .get_ref()
                    .as_integer()
                    .and_then(|number| u64::from_str_radix(number.as_str(), number.radix()).ok());
                config.timeout = Some(expect(
                    value,
                    seconds.filter(|seconds| (1..=600).contains(seconds)),
                    "from 1 to 600 seconds",
                )?);
            }
            unknown => return unknown_key(unknown, key.span(), &LINK_KEYS),
        }
    }
    Ok(())
}

fn unknown_key<T>(key: &str, at: Range<usize>, known: &[&str]) -> Result<T, Mistake> {
    if let Some(flag) = FLAGS_ONLY.iter().find(|flag| **flag == key.replace('_', "-")) {
        let help = format!(
            "a repository must not decide what is contacted or read; pass --{flag} on the command line"
        );
        return mistake(at, format!("`{key}` cannot be set in a configuration file"), help);
    }
    let help = words::nearest(key, known)
        .map_or(format!("the keys here are {}", known.join(", ")), |key| {
            format!("did you mean `{key}`?")
        });
    mistake(at, format!("unknown key `{key}`"), help)
}

fn expect<T>(value: &Value, found: Option<T>, wanted: &str) -> Result<T, Mistake> {
    found.map_or_else(
        || {
            mistake(
                value.span(),
                format!("this {} is not {wanted}", value.get_ref().type_str()),
                format!("make it {wanted}"),
            )
        },
        Ok,
    )
}

fn table<'v, 't>(value: &'v Value<'t>) -> Result<&'v DeTable<'t>, Mistake> {
    expect(value, value.get_ref().as_table(), "a table")
}

fn strings<T>(
    value: &Value,
    parse: impl Fn(&str, Range<usize>) -> Result<T, Mistake>,
) -> Result<Vec<T>, Mistake> {
    let items = expect(value, value.get_ref().as_array(), "a list in square brackets")?;
    items
        .iter()
        .map(|item| parse(expect(item, item.get_ref().as_str(), "text in quotes")?, item.span()))
        .collect()
}

fn selectors(value: &Value) -> Result<Vec<Selector>, Mistake> {
    strings(value, |code, at| {
        code.parse().or_else(|error: UnknownSelector| {
            mistake(at, format!("unknown code `{code}`"), error.advice())
        })
    })
}

fn encoding(value: &Value) -> Result<Encoding, Mistake> {
    let label = expect(value, value.get_ref().as_str(), "text in quotes")?;
    Encoding::for_label(label).map_or_else(
        || mistake(value.span(), format!("unknown code page `{label}`"), ENCODING_ADVICE),
        Ok,
    )
}

/// Letter case does not count, as it does not in `.ifc`. An ending alone, such as `.stp`, stands for `*.stp`.
fn included_pattern(pattern: &str, at: Range<usize>) -> Result<GlobMatcher, Mistake> {
    let ending = format!(".{}", pattern.trim_start_matches('.')).to_lowercase();
    let pattern =
        if file_names::MODEL_ENDINGS.contains(&&*ending) { &format!("*{ending}") } else { pattern };
    let exact = file_pattern(pattern, at.clone())?;
    glob(GlobBuilder::new(exact.glob().glob()).literal_separator(true).case_insensitive(true), at)
}

/// As in .gitignore, a pattern without a slash inside matches at any depth.
fn file_pattern(pattern: &str, at: Range<usize>) -> Result<GlobMatcher, Mistake> {
    if pattern.starts_with('!') {
        return mistake(at, "a pattern cannot be negated with `!`", "list only what is to match");
    }
    let pattern = pattern.replace('\\', "/");
    let pattern = pattern.trim_end_matches('/');
    let anywhere = if pattern.contains('/') { "" } else { "**/" };
    glob(
        GlobBuilder::new(&format!(
            "{anywhere}{}",
            pattern.trim_start_matches("./").trim_start_matches('/')
        ))
        .literal_separator(true),
        at,
    )
}

fn glob(builder: &GlobBuilder, at: Range<usize>) -> Result<GlobMatcher, Mistake> {
    let help = "patterns are globs, such as \"archive/**\" or \"*-draft.ifc\"";
    builder
        .build()
        .map(|glob| glob.compile_matcher())
        .or_else(|error| mistake(at, error.kind().to_string(), help))
}
