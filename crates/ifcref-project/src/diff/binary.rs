//! Git's binary patch: the whole new file, compressed, in base 85.

use std::io::{self, Write};

use flate2::{Compression, write::ZlibEncoder};
use sha1::Sha1;
use sha2::{Digest, Sha256};

const DIGITS: &[u8; 85] =
    b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz!#$%&()*+-;<=>?@^_`{|}~";
/// A line begins with a letter that says how many bytes it holds, from `A` for 1 to `z` for 52.
const BYTES_A_LINE: usize = 52;

/// Writes what follows the line `diff --git`.
pub(super) fn write(
    out: &mut impl Write,
    old: &[u8],
    new: &[u8],
    uses_sha256: bool,
) -> io::Result<()> {
    let blob_id = if uses_sha256 { blob_id::<Sha256> } else { blob_id::<Sha1> };
    writeln!(
        out,
        "index {}..{}\nGIT binary patch\nliteral {}",
        blob_id(old),
        blob_id(new),
        new.len()
    )?;
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(new)?;
    for line in encoder.finish()?.chunks(BYTES_A_LINE) {
        out.write_all(&[DIGITS[9 + line.len()]])?;
        for group in line.chunks(4) {
            let number = u32::from_be_bytes(std::array::from_fn(|place| {
                group.get(place).copied().unwrap_or(0)
            }));
            out.write_all(
                &[4, 3, 2, 1, 0].map(|power| DIGITS[(number / 85_u32.pow(power) % 85) as usize]),
            )?;
        }
        writeln!(out)?;
    }
    writeln!(out)
}

fn blob_id<D: Digest>(content: &[u8]) -> String {
    let hash = D::new_with_prefix(format!("blob {}\0", content.len())).chain_update(content);
    hash.finalize().iter().map(|byte| format!("{byte:02x}")).collect()
}
