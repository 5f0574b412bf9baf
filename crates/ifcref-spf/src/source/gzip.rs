//! Unpacks a model that is compressed with gzip, such as an .stpZ or .ifc.gz.

use std::io::{ErrorKind, Read};

use flate2::bufread::MultiGzDecoder;

pub(super) fn is_gzip(bytes: &[u8]) -> bool {
    bytes.starts_with(b"\x1F\x8B")
}

/// The error is a sentence for the user.
pub(super) fn unpack(bytes: &[u8], allowed: u64) -> Result<Vec<u8>, String> {
    // Gzip states the size only modulo 2³², and it need not be true, so the limit is enforced while unpacking.
    let mut content = Vec::new();
    match MultiGzDecoder::new(bytes).take(allowed + 1).read_to_end(&mut content) {
        Ok(size) if size as u64 > allowed => Err(format!(
            "the gzip file expands past the limit of {allowed} bytes for its size: unpack it yourself if you trust it"
        )),
        Ok(_) => Ok(content),
        Err(error) if error.kind() == ErrorKind::OutOfMemory => {
            Err("there is not enough memory to unpack the gzip file".to_owned())
        }
        Err(error) => Err(format!("the gzip file is damaged or cut short ({error})")),
    }
}
