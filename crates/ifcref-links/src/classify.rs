//! Tells addresses and paths from the prose and codes that real models also keep in `Location`.

use crate::{
    extensions::{extension, has_file_extension, is_listed},
    path::{self, SEPARATORS, strip_prefix_ignoring_case},
    web,
};

/// What the entity that holds a location stands for.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Role {
    /// A document or a reference to one.
    Document,
    /// A library or a reference into one.
    Library,
    /// A classification or a reference into one.
    Classification,
    /// An externally defined hatch style, surface style or font.
    Style,
    /// An image texture.
    Texture,
    /// Something whose location is a path whatever it looks like, such as the file of a part.
    File,
    /// A file that a drawing needs. Its location is a path too.
    Asset,
}

/// Where a location was found, which decides how readily unclear text counts as a link.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Holder {
    pub(crate) role: Role,
    label: bool,
}

impl Holder {
    /// A holder in a release that types the location as a URI.
    pub const fn new(role: Role) -> Self {
        Self { role, label: false }
    }

    /// Says whether the release types the location as a label, as IFC2X3 does.
    #[must_use]
    pub const fn typed_as_label(self, label: bool) -> Self {
        Self { label, ..self }
    }

    fn is_always_path(self) -> bool {
        matches!(self.role, Role::File | Role::Asset)
    }

    fn expects_link(self) -> bool {
        match self.role {
            Role::Texture | Role::File | Role::Asset => true,
            Role::Classification => false,
            Role::Document | Role::Library | Role::Style => !self.label,
        }
    }
}

/// What a location is.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// An http or https address, well-formed or not.
    Web,
    /// A URI of another scheme, such as `urn:` or `mailto:`.
    Uri,
    /// A `file:` URL.
    FileUrl,
    /// A path from the model's folder, with or without Blender's `//` prefix.
    Relative,
    /// A path from the root of a file system or from a user's home.
    Absolute,
    /// A Windows path with a drive letter.
    Drive,
    /// A path on a file server: `\\server\share`.
    Unc,
    /// A place within something else: `#section-3`.
    Fragment,
    /// Prose, a code, or nothing.
    Text,
}

impl Kind {
    /// The word for this kind in reports.
    pub const fn as_str(self) -> &'static str {
        match self {
            Self::Web => "web",
            Self::Uri => "uri",
            Self::FileUrl => "file-url",
            Self::Relative => "relative",
            Self::Absolute => "absolute",
            Self::Drive => "drive",
            Self::Unc => "unc",
            Self::Fragment => "fragment",
            Self::Text => "text",
        }
    }
}

/// Says what a decoded location is from its text alone, without allocating.
///
/// [`Links::resolve`](crate::Links::resolve) may know better: `README` is text unless that file exists.
#[inline]
pub fn classify(location: &str, holder: Holder) -> Kind {
    if web::after_scheme(location).is_some() {
        Kind::Web
    } else {
        classify_other(location.trim(), holder)
    }
}

fn classify_other(text: &str, holder: Holder) -> Kind {
    if web::is_attempted(text) {
        return Kind::Web;
    }
    if text.starts_with('#') && !has_file_extension(text) {
        return Kind::Fragment;
    }
    if text.starts_with(r"\\") {
        return Kind::Unc;
    }
    if path::has_drive(text) {
        return Kind::Drive;
    }
    if let Some(kind) = by_scheme(text) {
        return kind;
    }
    if web::lacks_scheme(text) && !holder.is_always_path() {
        // As a classification's source, `www.example.org` is a fair citation.
        return if holder.expects_link() { Kind::Web } else { Kind::Text };
    }
    if let Some(rest) = text.strip_prefix("//") {
        let (first, _) = rest.split_once('/').unwrap_or_default();
        if web::resembles_host(first) {
            return Kind::Unc;
        }
        if !rest.starts_with(SEPARATORS) {
            return if reads_as_path(rest, holder) { Kind::Relative } else { Kind::Text };
        }
    }
    if path::starts_at_home(text) {
        Kind::Absolute
    } else if !reads_as_path(text, holder) {
        Kind::Text
    } else if text.starts_with(SEPARATORS) {
        Kind::Absolute
    } else {
        Kind::Relative
    }
}

/// Schemes without `//` are listed, because `Uniclass:Ss_25` and `ISO:9001` have the form of a URI too.
const OPAQUE_SCHEMES: &[&str] =
    &["blob", "cid", "data", "doi", "geo", "isbn", "mailto", "tag", "tel", "urn", "uuid"];

fn by_scheme(text: &str) -> Option<Kind> {
    let (scheme, rest) = text.split_once(':')?;
    let is_scheme = scheme.starts_with(|c: char| c.is_ascii_alphabetic())
        && scheme.bytes().all(|b| b.is_ascii_alphanumeric() || b"+-.".contains(&b));
    if !is_scheme || rest.is_empty() || rest.starts_with(' ') {
        None
    } else if strip_prefix_ignoring_case(text, "file:").is_some() {
        Some(Kind::FileUrl)
    } else {
        (rest.starts_with("//") || is_listed(scheme, OPAQUE_SCHEMES)).then_some(Kind::Uri)
    }
}

fn reads_as_path(text: &str, holder: Holder) -> bool {
    if ["./", "../", ".\\", "..\\"].iter().any(|start| text.starts_with(start)) {
        return true;
    }
    if holder.is_always_path() {
        return !text.is_empty();
    }
    let path = &text[..path::end_of_path(text)];
    // No Windows file name has these; sentences do.
    if path.contains(|c: char| c.is_control() || "<>|\"*".contains(c))
        || !has_colons_of_a_name(path)
    {
        return false;
    }
    if has_file_extension(path) {
        return true;
    }
    if !holder.expects_link() || path.contains(char::is_whitespace) {
        return false;
    }
    let has_folder = path.contains(SEPARATORS);
    match extension(path) {
        // An e-mail address, `J.Smith` and `A.1.b` are no files.
        Some(extension) if extension.starts_with(|c: char| c.is_ascii_alphabetic()) => {
            let is_usual =
                (3..=4).contains(&extension.len()) && !extension.contains(char::is_uppercase);
            !path.contains('@') && (is_usual || has_folder && extension.len() > 1)
        }
        // `docs/sheets` is a folder; `N/A`, `and/or` and `12/03/2020` are not.
        _ => {
            let is_word = |name: &str| name.len() > 2 && name.contains(char::is_lowercase);
            has_folder && path.trim_matches(SEPARATORS).split(SEPARATORS).all(is_word)
        }
    }
}

/// Whether any colons are a part of a file's name, as in `Plan 1:50.svg`, and not of a label or a scheme.
fn has_colons_of_a_name(path: &str) -> bool {
    let first_separator = path.find(SEPARATORS).unwrap_or(path.len());
    let starts_with_folder = !path[..first_separator].contains(char::is_whitespace);

    path.match_indices(':').all(|(at, _)| match path.as_bytes()[at.saturating_sub(1)..] {
        [b'0'..=b'9', b':', b'0'..=b'9', ..] => true,
        [_, b':', b'/' | b'\\', ..] => false,
        [_, b':', b' ', ..] => at > first_separator && starts_with_folder,
        _ => at > first_separator,
    }) && (!path.contains(':') || has_file_extension(path))
}
