//! From the bytes of a text file to its characters.

use std::borrow::Cow;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1250, WINDOWS_1252};

/// The text of a file.
pub struct Decoded<'b> {
    /// Without its byte-order mark.
    pub text: Cow<'b, str>,
    /// The code page that it was taken to be in, if neither the file nor the caller says.
    pub guessed_encoding: Option<&'static str>,
    /// Whether what is not ASCII may well be other characters.
    pub(crate) is_uncertain: bool,
}

/// Reads Unicode as such, and other text in the code page that `encoding` names or else in the likeliest.
pub fn decode<'b>(bytes: &'b [u8], encoding: Option<&str>) -> Result<Decoded<'b>, String> {
    let known = Encoding::for_bom(bytes).or_else(|| match bytes {
        [1..0x80, 0, _, 0, ..] => Some((UTF_16LE, 0)),
        [0, 1..0x80, 0, ..] => Some((UTF_16BE, 0)),
        _ if str::from_utf8(bytes).is_ok() => Some((UTF_8, 0)),
        _ => Some((Encoding::for_label(encoding?.as_bytes())?, 0)),
    });
    let (encoding, mark) = known.unwrap_or_else(|| (likeliest(bytes), 0));
    let text = encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..]);
    let text = text.filter(|text| !text.contains('\0'));
    Ok(Decoded {
        text: text
            .ok_or_else(|| format!("it is no text in {}, and no workbook", encoding.name()))?,
        guessed_encoding: known.is_none().then(|| encoding.name()),
        is_uncertain: known.is_none() && (encoding != WINDOWS_1252 || has_unicode(bytes)),
    })
}

fn likeliest(bytes: &[u8]) -> &'static Encoding {
    // A few accents that are the same in western and central Europe are too little for a detector, and need none.
    let is_common = |byte: &u8| {
        let [western, central] =
            [WINDOWS_1252, WINDOWS_1250].map(|it| it.decode(std::slice::from_ref(byte)).0);
        western == central
    };
    let mut runs = bytes.split(u8::is_ascii).filter(|run| !run.is_empty());
    if runs.all(|run| run.len() <= 2 && run.iter().all(is_common)) {
        return WINDOWS_1252;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, true);
    detector.guess(None, Utf8Detection::Deny)
}

/// Whether a part of it is UTF-8, as where two files were joined.
fn has_unicode(bytes: &[u8]) -> bool {
    bytes.utf8_chunks().any(|chunk| !chunk.valid().is_ascii())
}
