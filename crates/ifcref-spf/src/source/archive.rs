//! Finds and unpacks the model in an .ifczip.

use std::io::{Cursor, Read};

use zip::ZipArchive;

use crate::limits;

pub(super) struct Member {
    pub(super) number: usize,
    pub(super) name: String,
    pub(super) content: Vec<u8>,
    /// Every file in the archive.
    pub(super) all_names: Vec<String>,
}

pub(super) fn is_zip(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"PK\x05\x06")
}

/// Finder stores metadata in files that are named like the ones they describe.
fn is_metadata(name: &str) -> bool {
    name.split('/').any(|part| part == "__MACOSX" || part.starts_with("._"))
}

pub(super) fn is_model(name: &str) -> bool {
    let extension = name.rsplit_once('.').map_or("", |(_, extension)| extension);
    !is_metadata(name)
        && ["ifc", "stp", "step", "p21"].iter().any(|known| extension.eq_ignore_ascii_case(known))
}

/// The error is a sentence for the user.
pub(super) fn unpack(bytes: &[u8]) -> Result<Member, String> {
    let damaged = |error: &dyn std::fmt::Display| {
        format!("the ZIP archive is damaged or cut short ({error})")
    };
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(|error| damaged(&error))?;
    if archive.len() > limits::ARCHIVE_MEMBERS {
        return Err(format!(
            "the ZIP archive has {} members; the limit is {}",
            archive.len(),
            limits::ARCHIVE_MEMBERS
        ));
    }
    let name_of = |number| Some((number, archive.name_for_index(number)?.ok()?.replace('\\', "/")));
    let files: Vec<(usize, String)> =
        (0..archive.len()).filter_map(name_of).filter(|(_, name)| !name.ends_with('/')).collect();
    let (number, name) = choose(&files)?.clone();

    let member = archive
        .by_index(number)
        .map_err(|error| format!("{name} cannot be unpacked from the ZIP archive ({error})"))?;
    let size = member.size();
    let allowed = (bytes.len() as u64 * limits::ARCHIVE_EXPANSION)
        .clamp(limits::ARCHIVE_EXPANSION_GRACE, limits::UNMAPPED_BYTES);
    if size > allowed {
        return Err(format!(
            "{name} would expand to {size} bytes, past the limit of {allowed} for this archive: unpack it yourself if you trust it"
        ));
    }
    let mut content = Vec::new();
    content
        .try_reserve_exact(size as usize + 1)
        .map_err(|_| format!("there is not enough memory to unpack {name} ({size} bytes)"))?;
    member.take(size + 1).read_to_end(&mut content).map_err(|error| damaged(&error))?;
    if content.len() as u64 != size {
        return Err(damaged(&format_args!("{name} does not have its stated size")));
    }
    Ok(Member {
        number,
        name,
        content,
        all_names: files.into_iter().map(|(_, name)| name).collect(),
    })
}

/// The first of the models nearest the top, with .ifc before other STEP files; or else the only file.
fn choose(files: &[(usize, String)]) -> Result<&(usize, String), String> {
    let rank = |(_, name): &&(usize, String)| {
        (!name.to_ascii_lowercase().ends_with(".ifc"), name.matches('/').count())
    };
    let visible: Vec<_> = files.iter().filter(|(_, name)| !is_metadata(name)).collect();
    match (
        visible.iter().copied().filter(|(_, name)| is_model(name)).min_by_key(rank),
        &visible[..],
    ) {
        (Some(model), _) | (None, &[model]) => Ok(model),
        (None, []) => Err("the ZIP archive is empty".to_owned()),
        (None, _) => {
            let some: Vec<&str> = visible.iter().take(3).map(|(_, name)| name.as_str()).collect();
            Err(format!(
                "the ZIP archive holds no .ifc model, but files such as {}",
                some.join(", ")
            ))
        }
    }
}
