//! Spaces, print directives, and line breaks inside names and numbers.
//!
//! ISO 10303-21 ignores line breaks wherever they stand, and some writers wrap at a fixed column.

/// Whether a byte separates tokens.
#[inline]
pub(crate) fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t'..=b'\r')
}

/// `text` without the spaces and print directives at its start.
pub(crate) fn skip_spaces(mut text: &[u8]) -> &[u8] {
    loop {
        text = &text[text.iter().take_while(|&&byte| is_space(byte)).count()..];
        match after_directive(text) {
            Some(rest) => text = rest,
            None => return text,
        }
    }
}

#[inline]
pub(crate) fn is_line_break(byte: u8) -> bool {
    matches!(byte, b'\r' | b'\n')
}

/// Whether a byte can stand in a name, number, enumeration item or binary, after its first byte.
#[inline]
fn is_in_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'.' | b'+' | b'-' | b'"')
}

/// Whether a token that this byte follows could be longer than it seems.
#[inline]
pub(crate) fn may_continue(byte: u8) -> bool {
    is_in_word(byte) || is_line_break(byte) || byte == b'\\'
}

pub(crate) fn without_first_breaks(text: &[u8]) -> &[u8] {
    &text[text.iter().take_while(|&&byte| is_line_break(byte)).count()..]
}

pub(crate) fn without_last_breaks(text: &[u8]) -> &[u8] {
    &text[..text.len() - text.iter().rev().take_while(|&&byte| is_line_break(byte)).count()]
}

/// What follows `word` at the very start of `text`, in any letter case and with any line breaks inside it.
pub(crate) fn after_word<'t>(text: &'t [u8], word: &str) -> Option<&'t [u8]> {
    text.first().filter(|&&first| !is_line_break(first))?;
    word.bytes().try_fold(text, |rest, expected| {
        let (byte, rest) = without_first_breaks(rest).split_first()?;
        byte.eq_ignore_ascii_case(&expected).then_some(rest)
    })
}

/// What follows a print directive at the start of `text`.
pub(crate) fn after_directive(text: &[u8]) -> Option<&[u8]> {
    let [b'N' | b'F', rest @ ..] = without_first_breaks(text.strip_prefix(b"\\")?) else {
        return None;
    };
    without_first_breaks(rest).strip_prefix(b"\\")
}

/// Where the word that begins at `start` ends, if line breaks are passed over.
pub(crate) fn end_of_word(text: &[u8], start: usize) -> usize {
    // After a missing semicolon or a record that breaks off, these still begin a line of their own.
    let begins_section = |line: &[u8]| {
        let mut after = ["HEADER", "DATA", "ENDSEC", "END-ISO-10303-21"]
            .iter()
            .filter_map(|word| after_word(line, word));
        after.any(|rest| rest.starts_with(b";"))
    };
    let (mut end, mut rest) = (start + 1, &text[start + 1..]);
    loop {
        rest = match rest {
            [byte, after @ ..] if is_in_word(*byte) => {
                end = text.len() - after.len();
                after
            }
            [b'\r' | b'\n', after @ ..] if !begins_section(after) => after,
            _ if text[start] == b'"'
                && let Some(after) = after_directive(rest) =>
            {
                after
            }
            _ => return end,
        };
    }
}

/// A word without its line breaks, and a binary without its print directives too.
pub(crate) fn joined(mut written: &[u8]) -> Vec<u8> {
    let mut word = Vec::with_capacity(written.len());
    while let Some((&byte, rest)) = written.split_first() {
        written = after_directive(written).unwrap_or_else(|| {
            word.extend((!is_line_break(byte)).then_some(byte));
            rest
        });
    }
    word
}
