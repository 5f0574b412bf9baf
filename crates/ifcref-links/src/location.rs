//! Writes the location that leads to a file.

use std::{borrow::Cow, path::Path};

use crate::{
    Holder, Kind, Role, classify,
    files::route,
    path::{encode, escape_at},
};

/// The location by which a model in `folder` links to `file`, followed by `fragment`.
///
/// Both paths start from the same place and have no `..`. Only what would be misread is percent-encoded,
/// because many authoring tools open a location as a plain path.
///
/// ```
/// assert_eq!(ifcref_links::location_of("models", "docs/Room #3.pdf", "#page=2"), "../docs/Room %233.pdf#page=2");
/// ```
pub fn location_of(folder: impl AsRef<Path>, file: impl AsRef<Path>, fragment: &str) -> String {
    location_of_names(&route(folder.as_ref(), file.as_ref()), fragment, |_| false)
}

pub(crate) fn location_of_names(
    names: &[Cow<str>],
    fragment: &str,
    also_escape: impl Fn(char) -> bool,
) -> String {
    let path = names.join("/");
    let mut location = encode(&path, |at, c| match c {
        '/' => false,
        '#' | '?' | '\\' => true,
        '%' if escape_at(&path, at).is_some() => true,
        _ => {
            c.is_control()
                || also_escape(c)
                || c.is_whitespace() && (at == 0 || at + c.len_utf8() == path.len())
        }
    });
    location.push_str(fragment);
    // With `./` it is read as a path whatever its holder.
    if classify(&location, Holder::new(Role::Classification)) != Kind::Relative {
        location.insert_str(0, "./");
    }
    location
}
