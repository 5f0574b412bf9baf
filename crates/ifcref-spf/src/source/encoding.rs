//! Files whose text is not ASCII or UTF-8.

use encoding_rs::{DecoderResult, UTF_8, UTF_16BE, UTF_16LE};

/// A character encoding in which a file may be saved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding(pub(super) &'static encoding_rs::Encoding);

impl Encoding {
    /// Finds a code page by one of its usual names, such as `windows-1251`, `gbk` or `shift_jis`.
    ///
    /// UTF-16 needs no naming, as it is recognised by content.
    pub fn for_label(label: &str) -> Option<Self> {
        encoding_rs::Encoding::for_label(label.as_bytes())
            .filter(|found| found.is_ascii_compatible())
            .map(Self)
    }

    /// Its name, which [`for_label`](Self::for_label) takes.
    pub fn name(self) -> &'static str {
        self.0.name()
    }

    pub(super) fn detect_utf16(bytes: &[u8]) -> Option<Self> {
        match bytes {
            [0xFF, 0xFE, 0, 0, ..] => None,
            [0xFF, 0xFE, ..] | [1..0x80, 0, 1..0x80, 0, 1..0x80, 0, ..] => Some(Self(UTF_16LE)),
            [0xFE, 0xFF, ..] | [0, 1..0x80, 0, 1..0x80, 0, 1..0x80, ..] => Some(Self(UTF_16BE)),
            _ => None,
        }
    }

    pub(super) fn is_utf8(self) -> bool {
        self.0 == UTF_8
    }

    pub(super) fn is_utf16(self) -> bool {
        self.0 == UTF_16LE || self.0 == UTF_16BE
    }

    /// A byte-order mark is kept, so that offsets map back. Half a character at the very end is dropped.
    pub(super) fn decode(self, bytes: &[u8]) -> Result<Vec<u8>, String> {
        let mut decoder = self.0.new_decoder_without_bom_handling();
        let (mut text, mut buffer, mut done) = (Vec::new(), [0; 1 << 14], 0);
        loop {
            let (result, read, written) =
                decoder.decode_to_utf8_without_replacement(&bytes[done..], &mut buffer, false);
            text.try_reserve(written)
                .map_err(|_| "there is not enough memory to decode the file")?;
            text.extend_from_slice(&buffer[..written]);
            done += read;
            match result {
                DecoderResult::InputEmpty => return Ok(text),
                DecoderResult::OutputFull => {}
                DecoderResult::Malformed(..) => {
                    let line = memchr::memchr_iter(b'\n', &text).count() + 1;
                    return Err(format!(
                        "line {line} is not text in the {} encoding",
                        self.0.name()
                    ));
                }
            }
        }
    }

    pub(crate) fn encode(self, text: &str) -> Vec<u8> {
        match self.0 {
            order if order == UTF_16LE => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            order if order == UTF_16BE => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            code_page => code_page.encode(text).0.into_owned(),
        }
    }

    pub(super) fn encoded_length(self, text: &[u8]) -> usize {
        self.encode(&String::from_utf8_lossy(text)).len()
    }
}
