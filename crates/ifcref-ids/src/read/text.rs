//! From the bytes of an IDS file to its XML.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use roxmltree::Document;

use crate::{Message, limits};

/// The text of a file, by its byte-order mark or its XML declaration. The error says why it has none.
pub fn decode(bytes: &[u8]) -> Result<String, String> {
    if bytes.len() as u64 > limits::FILE_BYTES {
        return Err(format!("it is larger than {} MiB", limits::FILE_BYTES >> 20));
    }
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| match bytes {
        [b'<', 0, ..] => (UTF_16LE, 0),
        [0, b'<', ..] => (UTF_16BE, 0),
        // Editors often save as UTF-8 whatever the declaration says.
        _ if str::from_utf8(bytes).is_ok() => (UTF_8, 0),
        _ => (declared_encoding(bytes).map_or(UTF_8, Encoding::output_encoding), 0),
    });
    let text = encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..]);
    text.map(Into::into).ok_or_else(|| {
        format!("it is not valid {}; an IDS file is XML, best saved as UTF-8", encoding.name())
    })
}

fn declared_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let declaration = String::from_utf8_lossy(
        bytes.trim_ascii_start().strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?,
    );
    Encoding::for_label(declaration.split_once("encoding")?.1.split(['"', '\'']).nth(1)?.as_bytes())
}

/// The XML of a text, and how many spaces before it were passed over.
pub(super) fn xml(text: &str) -> Result<(Document<'_>, usize), Message> {
    let content = text.trim_start();
    let skipped = text.len() - content.len();
    if let Some(at) = too_deep(content) {
        return Err(Message::new(
            skipped + at..skipped + at + 1,
            format!("elements nest more than {} deep", limits::NESTING_DEPTH),
            "an IDS needs about ten levels",
        ));
    }
    let document = Document::parse(content).map_err(|error| {
        let line = content
            .split_inclusive('\n')
            .take(error.pos().row as usize - 1)
            .map(str::len)
            .sum::<usize>();
        let at = content[line..]
            .char_indices()
            .nth(error.pos().col as usize - 1)
            .map_or(content.len(), |(at, _)| line + at);
        let (at, message, help) = match error {
            roxmltree::Error::DtdDetected => (
                content.find("<!DOCTYPE").unwrap_or(at),
                "the file has a DOCTYPE, which is not read".to_owned(),
                "delete it; an IDS needs none",
            ),
            roxmltree::Error::UnexpectedEndOfStream | roxmltree::Error::UnclosedRootNode => (
                content.trim_end().len(),
                "the XML breaks off".to_owned(),
                "the file may be incomplete; get it again",
            ),
            other => (
                at,
                format!("this is not well-formed XML: {other}"),
                "an IDS file is XML; correct it here, or save it again from an IDS editor",
            ),
        };
        Message::new(skipped + at..skipped + at, message, help)
    })?;
    Ok((document, skipped))
}

/// Where an element opens beyond the limit. This comes before parsing, which would recurse that deep.
fn too_deep(text: &str) -> Option<usize> {
    let (mut depth, mut at) = (0_usize, 0);
    loop {
        at += text[at..].find('<')?;
        let rest = &text[at..];
        let past = |ending: &str| Some(rest.find(ending)? + ending.len());
        at += match rest.as_bytes().get(1)? {
            b'!' if rest.starts_with("<!--") => rest[4..].find("-->")? + 7,
            b'!' => past("]]>")?,
            b'?' => past("?>")?,
            b'/' => {
                depth = depth.saturating_sub(1);
                2
            }
            _ if depth == limits::NESTING_DEPTH => return Some(at),
            _ => {
                let mut quote = None;
                let end = rest.find(|character| {
                    if matches!(character, '"' | '\'') && quote.is_none_or(|open| open == character)
                    {
                        quote = quote.xor(Some(character));
                    }
                    character == '>' && quote.is_none()
                })?;
                depth += usize::from(!rest[..end].ends_with('/'));
                end
            }
        };
    }
}
