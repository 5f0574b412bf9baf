//! Reads one pattern, and writes it in the regex crate's dialect.

use std::{borrow::Cow, iter::Peekable, str::Chars};

use super::{
    PatternError,
    alphabet::{Alphabet, ClassId, Classes},
    within_limit,
};
use crate::limits;

/// A pattern that was read, and what it had that XML Schema does not.
#[derive(Default)]
pub(crate) struct Parsed {
    pub(super) source: String,
    pub(super) pieces: Vec<Piece>,
    /// Its characters, with each repeat written out.
    pub(super) size: usize,
    pub(super) looks_around: bool,
    /// The characters that it always matches as they are, with a line break for whatever else lies between.
    plain: String,
    has_branches: bool,
    pub(crate) has_anchors: bool,
    pub(crate) has_special_groups: bool,
}

pub(super) enum Piece {
    Syntax(Cow<'static, str>),
    Ascii(char),
    Class(ClassId),
}

/// A group that is still open, or the whole pattern.
#[derive(Clone, Copy, Default)]
struct Group {
    size: usize,
    /// The size of what a quantifier would repeat here; zero if there is nothing.
    repeatable: usize,
    ignores_case: bool,
}

type Rest<'s> = Peekable<Chars<'s>>;

impl Piece {
    pub(super) fn class(&self) -> Option<ClassId> {
        if let Self::Class(class) = *self { Some(class) } else { None }
    }
}

impl Parsed {
    pub(super) fn of(source: &str, classes: &mut Classes) -> Result<Self, PatternError> {
        let mut it = Self { source: source.to_owned(), ..Self::default() };
        let (mut group, mut outer) = (Group::default(), Vec::new());
        let (mut rest, mut begins_branch) = (source.chars().peekable(), true);
        while let Some(character) = rest.next() {
            let ends_branch = matches!(rest.peek(), None | Some('|' | ')'));
            let syntax = |text: &'static str| Piece::Syntax(text.into());
            let (piece, size) = match character {
                '^' if begins_branch => (it.anchor(r"\A"), 0),
                '$' if ends_branch => (it.anchor(r"\z"), 0),
                '|' => (syntax("|"), 0),
                '(' => {
                    let (opening, ignores_case) = it.opening(&mut rest)?;
                    let ignores_case = ignores_case.unwrap_or(group.ignores_case);
                    if opening.is_empty() {
                        group.ignores_case = ignores_case;
                    } else if outer.len() == limits::NESTING_DEPTH {
                        let reason = format!("it has over {} levels", limits::NESTING_DEPTH);
                        return Err(PatternError::TooLarge(reason));
                    } else {
                        outer.push(group);
                        group = Group { ignores_case, ..Group::default() };
                    }
                    (syntax(opening), 0)
                }
                ')' => {
                    let size = group.size;
                    group = outer.pop().ok_or("a `)` closes no group")?;
                    (syntax(")"), size)
                }
                '?' | '*' | '+' | '{' if group.repeatable == 0 => {
                    return Err(PatternError::Malformed(format!("`{character}` repeats nothing")));
                }
                '?' | '*' | '+' | '{' => {
                    let (quantifier, times) = quantifier(character, &mut rest)?;
                    group.size -= group.repeatable;
                    (Piece::Syntax(quantifier.into()), group.repeatable.saturating_mul(times))
                }
                '.' | '\\' | '[' => {
                    let expression = match character {
                        '.' => r"[^\n\r]".to_owned(),
                        '[' => class(&mut rest, 0)?,
                        _ => escape(&mut rest)?,
                    };
                    (Piece::Class(classes.add(expression, group.ignores_case)?), 1)
                }
                _ if character.is_ascii() && !group.ignores_case => (Piece::Ascii(character), 1),
                _ => (Piece::Class(classes.add(literal(character), group.ignores_case)?), 1),
            };
            let is_plain =
                outer.is_empty() && !group.ignores_case && !"^$|().\\[?*+{\n".contains(character);
            if matches!(character, '?' | '*' | '+' | '{') {
                it.plain.pop();
            }
            it.plain.push(if is_plain { character } else { '\n' });
            it.has_branches |= character == '|' && outer.is_empty();
            group.repeatable = size;
            group.size = within_limit(group.size.saturating_add(size.max(1)))?;
            it.pieces.push(piece);
            begins_branch = matches!(character, '(' | '|');
        }
        it.size = group.size;
        if outer.is_empty() { Ok(it) } else { Err("a `(` is not closed".into()) }
    }

    /// The longest text that every match holds.
    pub(super) fn needle(&self) -> Option<String> {
        let longest = self.plain.split('\n').max_by_key(|run| run.len())?;
        (!longest.is_empty() && !self.has_branches).then(|| longest.to_owned())
    }

    fn anchor(&mut self, expression: &'static str) -> Piece {
        self.has_anchors = true;
        Piece::Syntax(expression.into())
    }

    /// What follows a `(`: how its group opens, or nothing for a bare flag, and whether letter case is then ignored.
    fn opening(&mut self, rest: &mut Rest) -> Result<(&'static str, Option<bool>), PatternError> {
        const FORMS: [(&str, &str, Option<bool>); 9] = [
            ("?:", "(?:", None),
            ("?=", "(?=", None),
            ("?!", "(?!", None),
            ("?<=", "(?<=", None),
            ("?<!", "(?<!", None),
            ("?i:", "(?:", Some(true)),
            ("?-i:", "(?:", Some(false)),
            ("?i)", "", Some(true)),
            ("?-i)", "", Some(false)),
        ];
        if rest.peek() != Some(&'?') {
            return Ok(("(?:", None));
        }
        let ahead = String::from_iter(rest.clone().take(4));
        let (written, opening, ignores_case) =
            FORMS.into_iter().find(|form| ahead.starts_with(form.0)).ok_or(
                "of the groups that begin with `(?`, only `(?:`, `(?i)`, look-ahead and look-behind are read",
            )?;
        rest.nth(written.len() - 1);
        self.has_special_groups = true;
        self.looks_around |= written.ends_with(['=', '!']);
        Ok((opening, ignores_case))
    }

    pub(super) fn expression(&self, alphabet: &Alphabet) -> String {
        let mut text = String::new();
        for piece in &self.pieces {
            match *piece {
                Piece::Syntax(ref syntax) => text += syntax,
                Piece::Ascii(plain) if plain.is_ascii_alphanumeric() => text.push(plain),
                Piece::Ascii(other) => text += &literal(other),
                Piece::Class(class) => text += alphabet.expression(class),
            }
        }
        text
    }
}

/// A quantifier that begins with `first`, and how many copies an engine makes for it.
fn quantifier(first: char, rest: &mut Rest) -> Result<(String, usize), PatternError> {
    if first != '{' {
        return Ok((first.into(), 1));
    }
    let inside = String::from_iter(std::iter::from_fn(|| rest.next_if(|&it| it != '}')));
    let (least, most) = inside.split_once(',').unwrap_or((&inside, &inside));
    let counts = [least, if most.is_empty() { least } else { most }];
    match (counts.map(|count| count.trim().parse::<usize>()), rest.next()) {
        ([Ok(least), Ok(most)], Some(_)) if least <= most => {
            Ok((format!("{{{}}}", inside.replace(' ', "")), most.max(1)))
        }
        _ => Err("a `{` begins no count such as {2}, {2,} or {2,4}".into()),
    }
}

/// What follows a backslash. The result means the same inside a class as outside.
fn escape(rest: &mut Rest) -> Result<String, PatternError> {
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
                Some(name) => block(name).ok_or(&*format!("{name} is no block of Unicode"))?,
                None if name.bytes().all(|byte| byte.is_ascii_alphabetic()) => {
                    format!(r"\p{{{name}}}")
                }
                None => return Err((*format!("{name} is no category of characters")).into()),
            }
        }
        _ if matches!(letter, 'n' | 'r' | 't') => return Ok(format!(r"\{letter}")),
        _ if letter.is_ascii_alphanumeric() => {
            return Err((*format!(r"`\{letter}` means nothing in an XML Schema pattern")).into());
        }
        _ => return Ok(literal(letter)),
    };
    Ok(format!("[{}{members}]", if letter.is_ascii_uppercase() { "^" } else { "" }))
}

/// The range of the Unicode block with this name, whatever its letter case, spaces and hyphens.
fn block(name: &str) -> Option<String> {
    use std::sync::LazyLock;

    fn plain(name: &str) -> String {
        name.replace([' ', '-', '_'], "").to_ascii_lowercase()
    }
    static RANGES: LazyLock<foldhash::HashMap<String, String>> = LazyLock::new(|| {
        // Every block begins at a multiple of 16.
        let starts = ('\0'..=char::MAX).step_by(16);
        let mut blocks = Vec::from_iter(starts.filter_map(unicode_blocks::find_unicode_block));
        blocks.dedup();
        let range = |it: &unicode_blocks::UnicodeBlock| {
            (plain(it.name()), format!(r"\x{{{:X}}}-\x{{{:X}}}", it.start(), it.end()))
        };
        blocks.iter().map(range).collect()
    });
    // XML Schema 1.0 has the names that these had in Unicode 3.1.
    let name = match name {
        "Greek" => "Greek and Coptic",
        "CombiningMarksforSymbols" => "Combining Diacritical Marks for Symbols",
        "PrivateUse" => "Private Use Area",
        name => name,
    };
    RANGES.get(&plain(name)).cloned()
}

fn literal(character: char) -> String {
    format!(r"\x{{{:X}}}", u32::from(character))
}

/// What follows a `[`, up to its `]`.
fn class(rest: &mut Rest, depth: usize) -> Result<String, PatternError> {
    const UNCLOSED: &str = "a `[` is not closed";
    let negation = rest.next_if_eq(&'^').map_or("", |_| "^");
    let (mut members, mut may_begin_range) = (String::new(), false);
    loop {
        let member = match rest.next().ok_or(UNCLOSED)? {
            ']' if members.is_empty() => return Err("a class is empty".into()),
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
