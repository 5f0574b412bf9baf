//! Paths as URI references.

use std::path::{Component, Path, Prefix};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_encode};

/// With the colon escaped, no name can pass for a scheme.
pub(crate) const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_').remove(b'~');

/// `docs/a%20b.pdf`, `/home/a.ifc`, `/C:/a.ifc` or `//server/share/a.ifc`.
pub(crate) fn of_path(path: &Path) -> String {
    let escape =
        |name: &std::ffi::OsStr| percent_encode(name.as_encoded_bytes(), ESCAPED).to_string();
    let mut segments = Vec::new();
    for component in path.components() {
        match component {
            Component::Prefix(prefix) => segments.push(match prefix.kind() {
                Prefix::Disk(letter) | Prefix::VerbatimDisk(letter) => {
                    format!("/{}:", char::from(letter))
                }
                Prefix::UNC(server, share) | Prefix::VerbatimUNC(server, share) => {
                    format!("//{}/{}", escape(server), escape(share))
                }
                _ => format!("/{}", escape(prefix.as_os_str())),
            }),
            Component::RootDir if segments.is_empty() => segments.push(String::new()),
            Component::RootDir | Component::CurDir => {}
            Component::ParentDir | Component::Normal(_) => {
                segments.push(escape(component.as_os_str()));
            }
        }
    }
    segments.join("/")
}
