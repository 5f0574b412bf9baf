//! Writes a JSON string, and escapes the control characters that JSON would let through too.

use ifcref_words::is_unsafe;

use super::append::ToJson;

/// Whether eight bytes are printable ASCII without a quote or backslash.
#[inline]
fn is_plain_word(word: &[u8; 8]) -> bool {
    const EACH: u64 = u64::MAX / 0xFF;
    let word = u64::from_ne_bytes(*word);
    let has_below = |word: u64, limit: u8| word.wrapping_sub(EACH * u64::from(limit)) & !word;
    let has = |byte: u8| has_below(word ^ (EACH * u64::from(byte)), 1);
    (word | has_below(word, b' ') | has(b'"') | has(b'\\') | has(0x7F)) & (EACH * 0x80) == 0
}

#[inline]
fn is_plain(text: &[u8]) -> bool {
    match text.last_chunk() {
        Some(tail) => is_plain_word(tail) && text.as_chunks().0.iter().all(is_plain_word),
        None => {
            text.iter().all(|byte| matches!(byte, b' '..=b'~') && !matches!(byte, b'"' | b'\\'))
        }
    }
}

impl ToJson for str {
    #[inline]
    fn append(&self, out: &mut Vec<u8>) {
        out.push(b'"');
        match is_plain(self.as_bytes()) {
            true => out.extend_from_slice(self.as_bytes()),
            false => append_escaped(self, out),
        }
        out.push(b'"');
    }
}

fn append_escaped(mut text: &str, out: &mut Vec<u8>) {
    let is_special =
        |&(_, character): &(usize, char)| matches!(character, '"' | '\\') || is_unsafe(character);
    let first_special = |text: &str| {
        let plain =
            8 * text.as_bytes().as_chunks().0.iter().take_while(|word| is_plain_word(word)).count();
        text[plain..].char_indices().find(is_special).map(|(at, character)| (plain + at, character))
    };
    while let Some((at, character)) = first_special(text) {
        out.extend_from_slice(&text.as_bytes()[..at]);
        match character {
            '"' | '\\' => out.extend([b'\\', character as u8]),
            '\u{8}' => out.extend(br"\b"),
            '\t' => out.extend(br"\t"),
            '\n' => out.extend(br"\n"),
            '\u{C}' => out.extend(br"\f"),
            '\r' => out.extend(br"\r"),
            _ => out.extend(format!("\\u{:04x}", u32::from(character)).bytes()),
        }
        text = &text[at + character.len_utf8()..];
    }
    out.extend_from_slice(text.as_bytes());
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_character_at_every_place_is_written_as_serde_does() {
        for special in ('\0'..='\u{A0}').chain(['\u{202E}', '😀']) {
            for place in 0..18 {
                let text = format!("{}{special}a", "a".repeat(place));
                let (mut quick, mut full) = (Vec::new(), Vec::new());
                text.append(&mut quick);
                crate::json::write(&mut full, &text).unwrap();
                assert_eq!(quick, full);
                let json = String::from_utf8(quick).unwrap();
                assert_eq!(serde_json::from_str::<String>(&json).unwrap(), text);
                assert!(!json.contains(is_unsafe), "{json:?}");
            }
        }
    }
}
