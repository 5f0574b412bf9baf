//! Reads a location as a path. Authors write both URI references and plain file names, so `#`, `?`
//! and `%` may be syntax or part of a name, and a location can have several readings.

use std::{borrow::Cow, fmt::Write};

use percent_encoding::percent_decode_str;
use unicode_normalization::UnicodeNormalization;

use crate::extensions::{extension, has_file_extension};

pub(crate) const SEPARATORS: [char; 2] = ['/', '\\'];

pub(crate) fn strip_prefix_ignoring_case<'a>(text: &'a str, prefix: &str) -> Option<&'a str> {
    let (start, rest) = text.split_at_checked(prefix.len())?;
    start.eq_ignore_ascii_case(prefix).then_some(rest)
}

pub(crate) fn has_drive(text: &str) -> bool {
    matches!(text.as_bytes(), [letter, b':', b'/' | b'\\', ..] if letter.is_ascii_alphabetic())
}

/// Whether the path starts with `~` or with a variable, as in `%USERPROFILE%\` and `$HOME/`.
pub(crate) fn starts_at_home(text: &str) -> bool {
    let Some((first, _)) = text.split_once(SEPARATORS) else { return false };
    let windows = first.strip_prefix('%').and_then(|name| name.strip_suffix('%'));
    let unix = first.strip_prefix('$').map(|name| name.trim_matches(['{', '}']));
    let is_variable =
        |name: &str| name.len() > 2 && name.bytes().all(|b| b.is_ascii_alphabetic() || b == b'_');
    first == "~" || windows.or(unix).is_some_and(is_variable)
}

/// The byte that a `%XX` at this offset stands for.
pub(crate) fn escape_at(text: &str, at: usize) -> Option<u8> {
    let digits =
        text.get(at + 1..at + 3).filter(|digits| digits.bytes().all(|b| b.is_ascii_hexdigit()))?;
    u8::from_str_radix(digits, 16).ok()
}

/// Undoes percent-encoding. Escapes that are not UTF-8 are read as Latin-1, as old tools wrote them.
pub(crate) fn decode(text: &str) -> Cow<'_, str> {
    let bytes = percent_decode_str(text);
    bytes.clone().decode_utf8().unwrap_or_else(|_| bytes.map(char::from).collect())
}

/// One form for names that differ only in how accents are composed, as macOS and Windows do.
pub(crate) fn composed(name: &str) -> Cow<'_, str> {
    if name.is_ascii() { Cow::Borrowed(name) } else { name.nfc().collect() }
}

/// One form for names that Windows and macOS take to be the same.
pub(crate) fn folded(name: &str) -> String {
    if name.is_ascii() {
        return name.to_ascii_lowercase();
    }
    name.nfc().flat_map(char::to_lowercase).collect()
}

/// Where the fragment or query most likely starts: `a.pdf#page=3` has one, `Room #3.pdf` has none.
pub(crate) fn end_of_path(text: &str) -> usize {
    let mut marks = text.match_indices(['#', '?']).map(|(at, _)| at);
    let Some(first) = marks.clone().next() else { return text.len() };
    if let Some(at) = marks.find(|&at| has_file_extension(&text[..at])) {
        at
    } else if has_file_extension(text)
        || extension(text).is_some() && extension(&text[..first]).is_none()
    {
        text.len()
    } else {
        first
    }
}

/// The part of a `file:` URL that is a path.
pub(crate) enum FileUrl<'a> {
    Remote,
    Rooted(&'a str),
    Relative(&'a str),
}

impl<'a> FileUrl<'a> {
    pub(crate) fn parse(url: &'a str) -> Self {
        let rest = strip_prefix_ignoring_case(url, "file:").unwrap_or(url);
        let bare = rest.trim_start_matches(SEPARATORS);
        let slashes = rest.len() - bare.len();
        if slashes == 2
            && let Some(local) = strip_prefix_ignoring_case(bare, "localhost/")
        {
            return Self::Rooted(local);
        }
        match slashes {
            _ if has_drive(bare) => Self::Rooted(bare),
            0 => Self::Relative(bare),
            2 if bare.starts_with('.') => Self::Relative(bare),
            1 | 3 => Self::Rooted(bare),
            _ => Self::Remote,
        }
    }
}

/// One way to understand a location as a path.
pub(crate) struct ParsedPath<'a> {
    /// What stands between the separators, as written.
    segments: Vec<&'a str>,
    /// The fragment or query, with its mark.
    pub(crate) suffix: &'a str,
    /// How many folders the path climbs before it descends.
    pub(crate) ups: usize,
    /// The names that it then descends by.
    pub(crate) names: Vec<Cow<'a, str>>,
    /// The segment that each name comes from.
    origins: Vec<usize>,
    /// The bytes that the author percent-encoded, so that a fixed name is encoded in the same way.
    escaped: Vec<u8>,
}

impl<'a> ParsedPath<'a> {
    /// The likeliest way to parse `text`, and the others, which count only if their target exists.
    pub(crate) fn all(text: &'a str) -> (Self, Vec<Self>) {
        let end = end_of_path(text);
        let mut others = Vec::new();
        if text[..end].contains('%') {
            others.push(Self::new(text, end, false));
        }
        if end < text.len() {
            others.extend([Self::new(text, text.len(), true), Self::new(text, text.len(), false)]);
        }
        (Self::new(text, end, true), others)
    }

    fn new(text: &'a str, end: usize, is_encoded: bool) -> Self {
        let (path, suffix) = text.split_at(end);
        let segments: Vec<&str> = path.split(SEPARATORS).collect();
        let (mut ups, mut names, mut origins) = (0, Vec::new(), Vec::new());
        for (origin, &segment) in segments.iter().enumerate() {
            let name = if is_encoded { decode(segment) } else { Cow::Borrowed(segment) };
            match &*name {
                "" | "." => {}
                ".." => ups += usize::from(names.pop().and(origins.pop()).is_none()),
                _ => {
                    names.push(name);
                    origins.push(origin);
                }
            }
        }
        let escapes = path.match_indices('%').filter_map(|(at, _)| escape_at(path, at));
        let mut escaped: Vec<u8> =
            escapes.filter(|b| is_encoded && !b.is_ascii_alphanumeric() && *b != b'.').collect();
        escaped.sort_unstable();
        escaped.dedup();
        Self { segments, suffix, ups, names, origins, escaped }
    }

    pub(crate) fn has_backslash(&self, text: &str) -> bool {
        text[..text.len() - self.suffix.len()].contains('\\')
    }

    /// The location with forward slashes, and with the `actual` names where they differ.
    pub(crate) fn with_names(&self, actual: &[String]) -> String {
        let mut segments: Vec<Cow<str>> =
            self.segments.iter().copied().map(Cow::Borrowed).collect();
        for ((name, actual), &origin) in self.names.iter().zip(actual).zip(&self.origins) {
            if composed(name) != composed(actual) {
                segments[origin] = encode(actual, |_, c| self.escapes(c)).into();
            }
        }
        segments.join("/") + self.suffix
    }

    /// Whether the author percent-encodes this character.
    pub(crate) fn escapes(&self, c: char) -> bool {
        if c.is_ascii() { self.escaped.contains(&(c as u8)) } else { !self.escaped.is_ascii() }
    }
}

/// Percent-encodes the characters that `escape` picks by offset and value.
pub(crate) fn encode(name: &str, escape: impl Fn(usize, char) -> bool) -> String {
    let mut encoded = String::with_capacity(name.len());
    for (at, c) in name.char_indices() {
        if escape(at, c) {
            for byte in c.encode_utf8(&mut [0; 4]).bytes() {
                let _ = write!(encoded, "%{byte:02X}");
            }
        } else {
            encoded.push(c);
        }
    }
    encoded
}
