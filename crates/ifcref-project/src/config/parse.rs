//! Reads the text of an ifcref.toml, and says where it is wrong.

use std::{
    ops::Range,
    path::{Component, PathBuf},
};

use globset::{GlobBuilder, GlobMatcher};
use ifcref_check::{Selector, UnknownSelector};
use ifcref_spf::Encoding;
use ifcref_words as words;
use toml::{
    Spanned,
    de::{DeTable, DeValue},
};

use super::{Config, Governing};
use crate::{DictionaryPath, file_names};

const KEYS: [&str; 13] = [
    "select",
    "ignore",
    "deny",
    "strict",
    "bsi",
    "ids",
    "dictionaries",
    "delivery",
    "encoding",
    "include",
    "exclude",
    "per-file-ignores",
    "links",
];
/// What to say of a code page that is not known.
pub const ENCODING_ADVICE: &str =
    "use a name such as utf-8, windows-1251, iso-8859-2, gbk or shift_jis; UTF-16 needs no naming";
const LINK_KEYS: [&str; 2] = ["ignore", "timeout"];
/// A repository may come from a stranger, so these are for the command line alone.
const FLAGS_ONLY: [&str; 3] = ["online", "allow-private", "root"];

pub(super) struct Mistake {
    pub(super) at: Range<usize>,
    pub(super) message: String,
    pub(super) help: String,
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

pub(super) fn parse(text: &str) -> Result<Config, Mistake> {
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
            "bsi" => config.bsi = expect(value, value.get_ref().as_bool(), "true or false")?,
            "delivery" => {
                config.delivery = expect(value, value.get_ref().as_bool(), "true or false")?
            }
            "ids" => config.ids = ids(value)?,
            "dictionaries" => config.dictionaries = dictionaries(value)?,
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

/// One path, a list of paths, or a table that gives each path the patterns of its models.
fn ids(value: &Value) -> Result<Vec<Governing>, Mistake> {
    let for_all = |path: &str, at| Ok((ids_path(path, at)?, None));
    match value.get_ref() {
        DeValue::String(path) => Ok(vec![for_all(path, value.span())?]),
        DeValue::Table(paths) => {
            let mut paths = Vec::from_iter(paths);
            paths.sort_by_key(|(path, _)| path.span().start);
            paths
                .into_iter()
                .map(|(path, models)| {
                    Ok((
                        ids_path(path.get_ref(), path.span())?,
                        Some(strings(models, file_pattern)?),
                    ))
                })
                .collect()
        }
        _ => strings(value, for_all),
    }
}

/// A table that gives each system's name one path or several, or a list of paths that name their own systems.
fn dictionaries(value: &Value) -> Result<Vec<DictionaryPath>, Mistake> {
    let paths = |name: Option<&str>, value: &Value| {
        let one = |text: &str, at| match allowed_path(text, &ifcref_dictionary::ENDINGS) {
            Some(path) => Ok(DictionaryPath { name: name.map(str::to_owned), path }),
            None => mistake(
                at,
                "this is no path of a dictionary",
                "outside this folder, name a file with the ending of its format, or a folder with a closing /",
            ),
        };
        match value.get_ref() {
            DeValue::String(path) => Ok(vec![one(path, value.span())?]),
            _ => strings(value, one),
        }
    };
    let Some(systems) = value.get_ref().as_table() else { return paths(None, value) };
    let all = systems.iter().map(|(name, value)| paths(Some(name.get_ref()), value));
    Ok(all.collect::<Result<Vec<_>, _>>()?.concat())
}

fn ids_path(text: &str, at: Range<usize>) -> Result<PathBuf, Mistake> {
    let help = "outside this folder, name a file that ends in .ids, or a folder with a closing /";
    allowed_path(text, &[".ids"]).map_or_else(|| mistake(at, "this is no path of an IDS", help), Ok)
}

/// Messages show parts of the file, so a stranger's repository must not be able to name just any.
fn allowed_path(text: &str, endings: &[&'static str]) -> Option<PathBuf> {
    let path = PathBuf::from(text.replace('\\', "/"));
    let stays_below =
        path.components().all(|part| matches!(part, Component::Normal(_) | Component::CurDir));
    let is_allowed =
        stays_below || file_names::has_ending(&path, endings) || text.ends_with(['/', '\\']);
    (is_allowed && !text.is_empty()).then_some(path)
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
    let pattern = if file_names::MODEL_ENDINGS.contains(&&*ending) || ending == ".zip" {
        &format!("*{ending}")
    } else {
        pattern
    };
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
