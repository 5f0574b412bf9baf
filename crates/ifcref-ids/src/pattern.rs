//! Patterns in XML Schema's dialect, with what authors bring to it from other dialects.

use std::{iter::Peekable, str::Chars};

use crate::limits;

/// Unicode blocks, which the regex crate does not know by name.
const BLOCKS: [(&str, &str); 12] = [
    ("BasicLatin", r"\x00-\x7F"),
    ("Latin-1Supplement", r"\x80-\xFF"),
    ("LatinExtended-A", r"\u0100-\u017F"),
    ("LatinExtended-B", r"\u0180-\u024F"),
    ("Greek", r"\u0370-\u03FF"),
    ("Cyrillic", r"\u0400-\u04FF"),
    ("Hebrew", r"\u0590-\u05FF"),
    ("Arabic", r"\u0600-\u06FF"),
    ("Hiragana", r"\u3040-\u309F"),
    ("Katakana", r"\u30A0-\u30FF"),
    ("CJKUnifiedIdeographs", r"\u4E00-\u9FFF"),
    ("HangulSyllables", r"\uAC00-\uD7A3"),
];

/// A pattern that a whole value must match.
#[derive(Debug)]
pub(crate) struct Pattern {
    pub(crate) source: String,
    engine: Engine,
}

#[derive(Debug)]
enum Engine {
    Linear(regex::Regex),
    Backtracking(fancy_regex::Regex),
}

#[derive(Debug, PartialEq)]
pub(crate) enum PatternError {
    TooLarge,
    Malformed(String),
}

/// A pattern in the regex crate's dialect, and what it had that XML Schema does not.
#[derive(Default)]
pub(crate) struct Translation {
    text: String,
    pub(crate) has_anchors: bool,
    pub(crate) has_special_groups: bool,
    looks_around: bool,
}

impl Pattern {
    pub(crate) fn new(
        source: &str,
        translation: &Translation,
        most_bytes: usize,
    ) -> Result<Self, PatternError> {
        let whole = format!(r"\A(?:{})\z", translation.text);
        let engine = if translation.looks_around {
            let built = fancy_regex::RegexBuilder::new(&whole)
                .backtrack_limit(limits::BACKTRACKS)
                .delegate_size_limit(most_bytes)
                .build();
            // Its error does not tell a part that is too large from one that is wrong.
            Engine::Backtracking(built.map_err(|error| match most_bytes {
                limits::PATTERN_BYTES => PatternError::TooLarge,
                _ => PatternError::Malformed(error.to_string()),
            })?)
        } else {
            Engine::Linear(
                regex::RegexBuilder::new(&whole).size_limit(most_bytes).build().map_err(
                    |error| match error {
                        regex::Error::CompiledTooBig(_) => PatternError::TooLarge,
                        other => PatternError::Malformed(
                            other
                                .to_string()
                                .rsplit("error: ")
                                .next()
                                .unwrap_or_default()
                                .to_owned(),
                        ),
                    },
                )?,
            )
        };
        Ok(Self { source: source.to_owned(), engine })
    }

    /// `None` if it backtracked too often to tell.
    pub(crate) fn matches(&self, text: &str) -> Option<bool> {
        match &self.engine {
            Engine::Linear(regex) => Some(regex.is_match(text)),
            Engine::Backtracking(regex) => regex.is_match(text).ok(),
        }
    }
}

impl Translation {
    pub(crate) fn of(source: &str) -> Result<Self, String> {
        let (mut it, mut rest) = (Self::default(), source.chars().peekable());
        let (mut begins_branch, mut open_groups) = (true, 0_usize);
        while let Some(character) = rest.next() {
            let ends_branch = matches!(rest.peek(), None | Some('|' | ')'));
            match character {
                '^' if begins_branch => (it.has_anchors, it.text) = (true, it.text + r"\A"),
                '$' if ends_branch => (it.has_anchors, it.text) = (true, it.text + r"\z"),
                '^' | '$' => it.text.extend(['\\', character]),
                '.' => it.text += r"[^\n\r]",
                '\\' => it.text += &escape(&mut rest)?,
                '[' => it.text += &class(&mut rest, 0)?,
                '(' => {
                    open_groups += 1;
                    it.group(&mut rest)?;
                }
                ')' => {
                    open_groups = open_groups.checked_sub(1).ok_or("a `)` closes no group")?;
                    it.text.push(')');
                }
                _ => it.text.push(character),
            }
            begins_branch = matches!(character, '(' | '|');
        }
        if open_groups > 0 { Err("a `(` is not closed".to_owned()) } else { Ok(it) }
    }

    fn group(&mut self, rest: &mut Peekable<Chars>) -> Result<(), String> {
        if rest.peek() != Some(&'?') {
            self.text += "(?:";
            return Ok(());
        }
        let ahead: String = rest.clone().take(3).collect();
        let opening =
            ["?:", "?=", "?!", "?<=", "?<!"].into_iter().find(|opening| ahead.starts_with(opening));
        let opening = opening.ok_or(
            "of the groups that begin with `(?`, only `(?:`, look-ahead and look-behind are read",
        )?;
        rest.nth(opening.len() - 1);
        self.text.extend(["(", opening]);
        self.has_special_groups = true;
        self.looks_around |= opening != "?:";
        Ok(())
    }
}

/// What follows a backslash. The result means the same inside a class as outside.
fn escape(rest: &mut Peekable<Chars>) -> Result<String, String> {
    let letter = rest.next().ok_or("it ends in a backslash")?;
    let members = match letter.to_ascii_lowercase() {
        'd' => r"\p{Nd}".to_owned(),
        's' => r" \t\n\r".to_owned(),
        // XML Schema leaves out the underscore, which no author expects.
        'w' => r"\p{L}\p{M}\p{N}\p{S}_".to_owned(),
        'i' => r"\p{L}_:".to_owned(),
        'c' => r"\p{L}\p{M}\p{Nd}_:.\-\xB7".to_owned(),
        'p' => {
            rest.next_if_eq(&'{').ok_or(r"`\p` needs a name in braces")?;
            let name: String = rest.by_ref().take_while(|&it| it != '}').collect();
            match name.strip_prefix("Is") {
                Some(block) => BLOCKS
                    .iter()
                    .find(|(known, _)| *known == block)
                    .ok_or(format!("the block {block} is not known; give its range"))?
                    .1
                    .to_owned(),
                None if name.bytes().all(|byte| byte.is_ascii_alphabetic()) => {
                    format!(r"\p{{{name}}}")
                }
                None => return Err(format!("{name} is no category of characters")),
            }
        }
        _ if matches!(letter, 'n' | 'r' | 't') => return Ok(format!(r"\{letter}")),
        _ if letter.is_ascii_alphanumeric() => {
            return Err(format!(r"`\{letter}` means nothing in an XML Schema pattern"));
        }
        _ => return Ok(literal(letter)),
    };
    Ok(format!("[{}{members}]", if letter.is_ascii_uppercase() { "^" } else { "" }))
}

fn literal(character: char) -> String {
    format!(r"\x{{{:X}}}", u32::from(character))
}

/// What follows a `[`, up to its `]`.
fn class(rest: &mut Peekable<Chars>, depth: usize) -> Result<String, String> {
    const UNCLOSED: &str = "a `[` is not closed";
    let negation = rest.next_if_eq(&'^').map_or("", |_| "^");
    let (mut members, mut may_begin_range) = (String::new(), false);
    loop {
        let member = match rest.next().ok_or(UNCLOSED)? {
            ']' if members.is_empty() => return Err("a class is empty".to_owned()),
            ']' => return Ok(format!("[{negation}{members}]")),
            '-' if !members.is_empty()
                && depth < limits::NESTING_DEPTH
                && rest.next_if_eq(&'[').is_some() =>
            {
                let excluded = class(rest, depth + 1)?;
                rest.next_if_eq(&']').ok_or(UNCLOSED)?;
                return Ok(format!("[[{negation}{members}]--{excluded}]"));
            }
            '-' if may_begin_range && rest.peek() != Some(&']') => "-".to_owned(),
            '\\' => escape(rest)?,
            character => literal(character),
        };
        may_begin_range = member.starts_with('\\') && !members.ends_with('-');
        members += &member;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn pattern(source: &str) -> Result<Pattern, PatternError> {
        Pattern::new(
            source,
            &Translation::of(source).map_err(PatternError::Malformed)?,
            limits::LARGE_PATTERN_BYTES,
        )
    }

    #[test]
    fn patterns_mean_what_their_authors_do() {
        for (source, matching, other) in [
            ("DT[0-9]{2}|X", "DT01", "DT012"),
            (r"^\d+\.\d$", "10.5", "^10.5$"),
            ("a^b$c", "a^b$c", "abc"),
            (r"\$5", "$5", "5"),
            ("^(?:a|b)$|^c$", "c", "ac"),
            ("[a-z-[aeiou]]+", "xyz", "xaz"),
            ("[^a-c-[x]]", "y", "x"),
            ("[a&&b~~]+", "&~", "c"),
            (r"[\w-.]+", "Ä_-.", "a b"),
            ("[+-][a-c-e]", "--", "+d"),
            (r"\i\c*", "_a.b", "1a"),
            (r"\p{IsBasicLatin}\P{Lu}", "aä", "aÄ"),
            (r"[\S\s]+\/", "a\nb/", "a"),
            (".", "ä", "\r"),
            ("(?!.*tmp).+", "wall", "a tmp"),
            (r"\w{1,255}", "a", ""),
        ] {
            let pattern = pattern(source).unwrap();
            assert_eq!(
                (pattern.matches(matching), pattern.matches(other)),
                (Some(true), Some(false)),
                "{source}"
            );
        }
    }

    #[test]
    fn what_is_malformed_or_unclear_is_refused() {
        for source in [
            "(a",
            "a)|(b",
            "[a",
            "[]",
            "[z-a]",
            "*a",
            r"a\",
            r"\b",
            r"(a)\1",
            "(?i)a",
            r"\p{IsKlingon}",
        ] {
            assert!(matches!(pattern(source), Err(PatternError::Malformed(_))), "{source}");
        }
        assert_eq!(pattern("((a{999}){999}){999}").unwrap_err(), PatternError::TooLarge);
    }

    #[test]
    fn backtracking_is_limited() {
        assert_eq!(pattern("((?=a)a|a)*b").unwrap().matches(&"a".repeat(60)), None);
    }
}
