//! Decides which locations become links, and where they lead.

use std::path::{Component, Path, PathBuf};

use ifcref_check::holder_of;
use ifcref_links::{Kind, LinkStatus, relative_to};
use ifcref_words::is_unsafe;
use percent_encoding::{AsciiSet, utf8_percent_encode};

use crate::{Register, Run, register::Row, uri};

const ESCAPED_IN_FRAGMENT: &AsciiSet = &uri::ESCAPED.remove(b'=').remove(b'&').remove(b'%');

pub(super) struct Hrefs<'r> {
    register: &'r Register<'r>,
    /// The model's path from where the page is saved. What is in an archive cannot be linked to.
    model: Option<PathBuf>,
}

impl<'r> Hrefs<'r> {
    pub(super) fn new(register: &'r Register<'r>, page: Option<&Path>, run: &Run) -> Self {
        let Register { path, model, .. } = register;
        let is_loose = path.archive.is_none() && model.document().source().archive().is_none();
        let model = is_loose.then(|| match page.and_then(Path::parent) {
            Some(folder) => relative_to(folder, &path.absolute),
            None => run.relative(&path.given).to_owned(),
        });
        Self { register, model }
    }

    pub(super) fn of(&self, row: &Row) -> Option<String> {
        self.of_location(row, row.location.as_deref()?)
    }

    pub(super) fn of_location(&self, row: &Row, location: &str) -> Option<String> {
        let location = location.trim();
        // Browsers drop tabs and line breaks, so the link would not be what is shown.
        if location.contains(is_unsafe) {
            return None;
        }

        let resolution = self.register.resolver?.resolve(location, holder_of(row.reference));
        match resolution.kind {
            Kind::Web if resolution.status != LinkStatus::Malformed => {
                let (scheme, _) = location.split_once("://")?;
                let is_web = ["http", "https"].iter().any(|web| scheme.eq_ignore_ascii_case(web));
                is_web.then(|| location.to_owned())
            }
            // This is Blender's way to say "beside the model" only if the file is there.
            Kind::Relative if location.starts_with("//") && resolution.status != LinkStatus::Ok => {
                None
            }
            Kind::Relative => self.of_file(&resolution.target?, location),
            _ => None,
        }
    }

    /// The address of a local file. It is made from the target's path, as the location could pass for a scheme or a
    /// host.
    fn of_file(&self, target: &Path, location: &str) -> Option<String> {
        let (ups, down) = (self.register.path.folder().ancestors().enumerate())
            .find_map(|(ups, above)| Some((ups, target.strip_prefix(above).ok()?)))?;
        let mut path = self.model.as_ref()?.parent()?.to_owned();
        path.extend(std::iter::repeat_n(Component::ParentDir, ups).chain(down.components()));
        let start = if path.has_root() { "" } else { "./" };
        let marks_in_name = down.to_string_lossy().matches('#').count();
        let fragment = location.splitn(marks_in_name + 2, '#').nth(marks_in_name + 1);
        let fragment = fragment.map_or(String::new(), |fragment| {
            format!("#{}", utf8_percent_encode(fragment, ESCAPED_IN_FRAGMENT))
        });
        Some(format!("{start}{}{fragment}", uri::of_path(&path)))
    }
}
