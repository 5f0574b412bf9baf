//! Phrases that messages share. All text from a model passes through [`printable`] here.

mod fix_in;
mod mention;
mod property;
mod sentence;

use std::{borrow::Cow, fmt::Display};

use ifcref_model::{Instance, Value};
use ifcref_spf::{self as spf, Kind};

pub use self::{
    fix_in::FixIn,
    mention::Mention,
    property::{bare, property_value},
    sentence::{FOUND, OTHER, REQUIRED, Sentence, fill},
};

const QUOTED_CHARACTERS: usize = 80;
const LISTED_ITEMS: usize = 3;

/// Whether a character could move the cursor, reorder a line, or start a new one.
#[inline]
pub fn is_unsafe(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{61C}' | '\u{200E}' | '\u{200F}' | '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

/// Text with each [unsafe](is_unsafe) character escaped, as in `\u{1b}`.
///
/// So is the bracket of `##[`, which CI runners take for a command anywhere in a log.
pub fn printable(text: &str) -> Cow<'_, str> {
    let is_plain = text
        .bytes()
        .fold(true, |is_plain, byte| is_plain & matches!(byte, b' '..=b'~') & (byte != b'['));
    if is_plain || !text.chars().any(is_unsafe) && !text.contains("##[") {
        return text.into();
    }
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '[' if escaped.ends_with("##") => escaped.extend(character.escape_unicode()),
            _ if is_unsafe(character) => escaped.extend(character.escape_default()),
            _ => escaped.push(character),
        }
    }
    escaped.into()
}

/// Like [`printable`], for a place where text may have several lines.
pub fn printable_lines(text: &str) -> String {
    Vec::from_iter(text.lines().map(printable)).join("\n")
}

fn shortened(text: &str) -> Cow<'_, str> {
    match (text.len() > QUOTED_CHARACTERS)
        .then(|| text.char_indices().nth(QUOTED_CHARACTERS))
        .flatten()
    {
        Some((cut, _)) => format!("{}…", printable(&text[..cut])).into(),
        None => printable(text),
    }
}

/// Printable text in double quotes, shortened if it is long.
pub fn quoted(text: &str) -> String {
    ["\"", &shortened(text), "\""].concat()
}

/// A stretch of the file, shortened if it is long.
pub fn excerpt(text: &[u8]) -> String {
    shortened(&String::from_utf8_lossy(&text[..text.len().min(QUOTED_CHARACTERS * 5)])).into_owned()
}

/// `IfcWall #12 "North"`
pub fn mention(instance: Instance) -> String {
    Mention::of(instance).to_string()
}

/// `IfcWall "North"`, or `IfcWall #12` if it has no name.
pub fn known_as(instance: Instance) -> String {
    Mention::of(instance).known_as().to_string()
}

/// A value as a reader would say it: text decoded, and a reference as the instance that it names.
pub fn shown(value: Value) -> String {
    match (value.instance(), value.written()) {
        (Some(instance), _) => mention(instance),
        (None, Some(written)) => literal(written),
        (None, None) => "$".to_owned(),
    }
}

/// A value as the file writes it, with a string decoded and an item without its dots.
pub fn literal(value: spf::Value) -> String {
    match (value.string_start(), value.kind()) {
        (Some(text), _) => quoted(&text),
        (None, Kind::Enumeration) => excerpt(value.item().unwrap_or_default()),
        (None, Kind::Real) => {
            excerpt(value.raw_text().strip_suffix(b".").unwrap_or(value.raw_text()))
        }
        (None, _) => excerpt(value.raw_text()),
    }
}

/// A number that was computed, without the noise of binary fractions.
pub fn number(value: f64) -> String {
    with_digits(value, 12)
}

/// A measured number, to three digits.
pub fn rough(value: f64) -> String {
    with_digits(value, 3)
}

fn with_digits(value: f64, digits: usize) -> String {
    // Arithmetic is several times quicker than rounding through text, and as good while the power of ten is exact.
    let rounded = match digits as f64 - 1. - value.abs().log10().floor() {
        decimals @ 0.0..=18.0 => {
            let scale = 10_u64.pow(decimals as u32) as f64;
            (value * scale).round_ties_even() / scale
        }
        _ if value == 0. => value,
        _ => format!("{value:.*e}", digits - 1).parse().unwrap_or(value),
    };
    if rounded == 0. || (1e-6..1e15).contains(&rounded.abs()) {
        rounded.to_string()
    } else {
        format!("{rounded:e}")
    }
}

/// `(1, 2.5, 0)`
pub fn point(coordinates: impl AsRef<[f64]>) -> String {
    format!(
        "({})",
        Vec::from_iter(coordinates.as_ref().iter().map(|&coordinate| number(coordinate + 0.)))
            .join(", ")
    )
}

/// `a, b or c`
pub fn joined(items: impl IntoIterator<Item: Display>, conjunction: &str) -> String {
    let mut items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    match items.pop() {
        Some(last) if !items.is_empty() => format!("{} {conjunction} {last}", items.join(", ")),
        only => only.unwrap_or_default(),
    }
}

/// `a, b, c and 4 more`
pub fn some_of<T>(items: &[T], phrase: impl Fn(&T) -> String) -> String {
    let more = (items.len() > LISTED_ITEMS).then(|| format!("{} more", items.len() - LISTED_ITEMS));
    joined(items.iter().take(LISTED_ITEMS).map(phrase).chain(more), "and")
}

/// `1 string`, `2 strings`
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// Text without its letter case and spaces, in which people are not consistent.
pub fn folded(text: &str) -> String {
    text.chars()
        .filter(|it| !it.is_whitespace() && *it != '\u{FEFF}')
        .flat_map(char::to_lowercase)
        .collect()
}

/// The letters and digits of a text, in lower case.
pub fn letters(text: &str) -> String {
    text.chars().filter(|it| it.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// Text without spaces and stray byte-order marks at its ends.
pub fn trimmed(text: &str) -> &str {
    text.trim_matches(|it: char| it.is_whitespace() || it == '\u{FEFF}')
}

/// Ends a text with an ellipsis after so many characters, and returns whether it was longer.
pub fn cut(text: &mut String, characters: usize) -> bool {
    let end = text.char_indices().nth(characters);
    end.inspect(|&(end, _)| text.replace_range(end.., "…")).is_some()
}

/// The candidate that `word` is most likely a slip for.
pub fn nearest<T: AsRef<str>>(word: &str, candidates: impl IntoIterator<Item = T>) -> Option<T> {
    let rated = candidates.into_iter().filter_map(|it| Some((slips(word, it.as_ref())?, it)));
    rated.min_by_key(|(slips, _)| *slips).map(|(_, candidate)| candidate)
}

/// How many slips of typing turn `word` into `other`, if they are few for its length. Letter case does not count.
pub fn slips(word: &str, other: &str) -> Option<usize> {
    const LONGEST: usize = 200;
    let most = (word.len() / 4).clamp(1, 3);
    if word.len() > LONGEST || word.len().abs_diff(other.len()) > most {
        return None;
    }
    // Each slip takes away or brings in at most two letters, which rules out most pairs at little cost.
    let letters = |text: &str| text.bytes().fold(0_u32, |seen, byte| seen | 1 << (byte % 32));
    if word.is_ascii() && (letters(word) ^ letters(other)).count_ones() as usize > 2 * most {
        return None;
    }
    let slips = strsim::osa_distance(&word.to_ascii_lowercase(), &other.to_ascii_lowercase());
    (slips <= most).then_some(slips)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_lose_their_noise_at_any_size() {
        let cases = [
            (0.1 + 0.2, "0.3", "0.3"),
            (-1_234.567_890_123_456, "-1234.56789012", "-1230"),
            (999.999_999_999_999_9, "1000", "1000"),
            (2.345_678e-9, "2.345678e-9", "2.35e-9"),
            (1.234_567_890_123_456e20, "1.23456789012e20", "1.23e20"),
            (0., "0", "0"),
            (f64::INFINITY, "inf", "inf"),
        ];
        for (value, in_full, roughly) in cases {
            assert_eq!((&*number(value), &*rough(value)), (in_full, roughly));
        }
    }
}
