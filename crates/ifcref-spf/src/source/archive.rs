//! Finds and unpacks the model in an .ifczip.

use std::{
    fmt::Display,
    io::{Cursor, Read, Seek},
};

use zip::ZipArchive;

use super::{
    Encoding,
    member_names::{likeliest, readings},
};
use crate::limits;

/// The files of a ZIP archive that holds a model.
pub struct Archive {
    /// The members' names, by their numbers in the archive. A folder has none.
    names: Vec<Option<Name>>,
    /// The number of the member that is read.
    pub(crate) model: usize,
    pub(super) stated_encoding: Option<Encoding>,
}

enum Name {
    Unicode(String),
    /// In a code page that the archive does not name.
    Legacy(Vec<u8>),
}

pub(super) fn is_zip(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"PK\x05\x06")
}

/// Finder stores metadata in files that are named like the ones they describe.
fn is_metadata(name: &str) -> bool {
    name.split('/').any(|part| part == "__MACOSX" || part.starts_with("._"))
}

fn is_model(name: &str) -> bool {
    let extension = name.rsplit_once('.').map_or("", |(_, extension)| extension);
    !is_metadata(name)
        && ["ifc", "stp", "step", "p21"].iter().any(|known| extension.eq_ignore_ascii_case(known))
}

fn damaged(error: impl Display) -> String {
    format!("the ZIP archive is damaged or cut short ({error})")
}

/// Reads the directory of an archive. The error is a sentence for the user.
pub(super) fn open<B: AsRef<[u8]>>(bytes: B) -> Result<ZipArchive<Cursor<B>>, String> {
    let zip = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    if zip.len() > limits::ARCHIVE_MEMBERS {
        return Err(format!(
            "the ZIP archive has {} members; the limit is {}",
            zip.len(),
            limits::ARCHIVE_MEMBERS
        ));
    }
    Ok(zip)
}

impl Archive {
    pub(super) fn list(zip: &ZipArchive<impl Read + Seek>) -> Self {
        let name = |raw: &[u8]| match str::from_utf8(raw) {
            Ok(name) if name.ends_with(['/', '\\']) => None,
            // Some Windows programs store names with backslashes.
            Ok(name) => Some(Name::Unicode(name.replace('\\', "/"))),
            Err(_) => (!raw.ends_with(b"/")).then(|| Name::Legacy(raw.to_vec())),
        };
        Self { names: zip.file_names_raw().map(name).collect(), model: 0, stated_encoding: None }
    }

    /// The number of the member that is read where the archive is taken for one model.
    pub fn first_model(&self) -> Result<usize, String> {
        choose(self.contents().collect())
    }

    /// The number and name of each file, but for Finder's metadata.
    pub fn contents(&self) -> impl Iterator<Item = (usize, String)> {
        self.files().filter(|(_, name)| !is_metadata(name))
    }

    /// The likeliest reading of a member's name.
    fn name(&self, number: usize) -> Option<String> {
        match self.names[number].as_ref()? {
            Name::Unicode(name) => Some(name.clone()),
            Name::Legacy(raw) => Some(likeliest(raw, self.stated_encoding)),
        }
    }

    fn files(&self) -> impl Iterator<Item = (usize, String)> {
        (0..self.names.len()).filter_map(|number| Some((number, self.name(number)?)))
    }

    /// The name of the member that is read.
    pub fn model_name(&self) -> String {
        self.name(self.model).unwrap_or_default()
    }

    /// The other models, which are not read, with their numbers.
    pub fn other_models(&self) -> impl Iterator<Item = (usize, String)> {
        self.files().filter(|(number, name)| *number != self.model && is_model(name))
    }

    /// Whether some name is in a code page that the archive does not state.
    pub fn has_legacy_names(&self) -> bool {
        self.names.iter().any(|name| matches!(name, Some(Name::Legacy(_))))
    }

    /// Each name that a link may know a file by, with the file's number.
    ///
    /// A legacy name comes once for each likely code page. The folders that it shares with the model
    /// keep one reading, so that a path from the model's folder finds it in any.
    pub fn link_targets(&self) -> impl Iterator<Item = (usize, String)> {
        self.link_targets_of(self.model)
    }

    /// Like [`link_targets`](Self::link_targets), for the model with this number.
    pub fn link_targets_of(&self, model: usize) -> impl Iterator<Item = (usize, String)> {
        let model = self.name(model).unwrap_or_default();
        self.files().flat_map(move |(number, likeliest)| {
            let mut names = vec![likeliest.clone()];
            if let Some(Name::Legacy(raw)) = &self.names[number] {
                let shared: Vec<_> = likeliest
                    .split('/')
                    .zip(model.split('/'))
                    .take_while(|(own, models)| own == models)
                    .map(|(own, _)| own)
                    .take(model.matches('/').count())
                    .collect();
                names.extend(readings(raw).map(|reading| {
                    shared
                        .iter()
                        .copied()
                        .chain(reading.split('/').skip(shared.len()))
                        .collect::<Vec<_>>()
                        .join("/")
                }));
            }
            names.into_iter().map(move |name| (number, name))
        })
    }

    /// The content of a member, if it has at most `allowed` bytes. The error is a sentence for the user.
    pub(super) fn unpack(
        &self,
        zip: &mut ZipArchive<impl Read + Seek>,
        number: usize,
        allowed: u64,
    ) -> Result<Vec<u8>, String> {
        let name = self.name(number).unwrap_or_default();
        let member = zip
            .by_index(number)
            .map_err(|error| format!("{name} cannot be unpacked from the ZIP archive ({error})"))?;
        let size = member.size();
        if size > allowed {
            return Err(format!(
                "{name} would expand to {size} bytes, past the limit of {allowed} for this archive: unpack it yourself if you trust it"
            ));
        }
        let mut content = Vec::new();
        content
            .try_reserve_exact(usize::try_from(size + 1).unwrap_or(usize::MAX))
            .map_err(|_| format!("there is not enough memory to unpack {name} ({size} bytes)"))?;
        member.take(size + 1).read_to_end(&mut content).map_err(damaged)?;
        if content.len() as u64 != size {
            return Err(damaged(format_args!("{name} does not have its stated size")));
        }
        Ok(content)
    }
}

/// The first of the models nearest the top, with .ifc before other STEP files; or else the only file.
fn choose(files: Vec<(usize, String)>) -> Result<usize, String> {
    let rank = |(_, name): &&(usize, String)| {
        (!name.to_ascii_lowercase().ends_with(".ifc"), name.matches('/').count())
    };
    match (files.iter().filter(|(_, name)| is_model(name)).min_by_key(rank), &files[..]) {
        (Some((number, _)), _) | (None, [(number, _)]) => Ok(*number),
        (None, []) => Err("the ZIP archive is empty".to_owned()),
        (None, _) => {
            let some: Vec<&str> = files.iter().take(3).map(|(_, name)| name.as_str()).collect();
            Err(format!(
                "the ZIP archive holds no .ifc model, but files such as {}",
                some.join(", ")
            ))
        }
    }
}
