//! Decides which locations become links, and where they lead.

use std::path::{Component, Path, PathBuf};

use ifcref_check::{holder_of, words::is_unsafe};
use ifcref_links::{
    Kind, Status,
    local_paths::{absolute, relative_to, repository_above},
};
use ifcref_model::prelude::*;
use percent_encoding::{AsciiSet, utf8_percent_encode};

use crate::{Register, register::Row, uri};

const ESCAPED_IN_FRAGMENT: &AsciiSet = &uri::ESCAPED.remove(b'=').remove(b'&').remove(b'%');

pub(super) struct Hrefs<'r> {
    register: &'r Register<'r>,
    /// The model's absolute folder, and the top of its repository. What is in an archive cannot be linked to.
    folders: Option<(PathBuf, PathBuf)>,
    /// The model's path from where the page is saved.
    model: PathBuf,
}

impl<'r> Hrefs<'r> {
    pub(super) fn new(register: &'r Register<'r>, page: Option<&Path>) -> Self {
        let is_loose = register.model.document().source().archive().is_none();
        let model = absolute(Path::new(register.file)).ok().filter(|_| is_loose);
        let folders = model.as_deref().and_then(Path::parent).map(|folder| {
            (folder.to_owned(), repository_above(folder).unwrap_or(folder).to_owned())
        });
        let seen_from_page = page
            .and_then(Path::parent)
            .zip(model)
            .map(|(folder, model)| relative_to(folder, &model));
        Self { register, folders, model: seen_from_page.unwrap_or(register.file.into()) }
    }

    pub(super) fn of(&self, row: &Row) -> Option<String> {
        let location = row.location.as_deref()?.trim();
        // Browsers drop tabs and line breaks, so the link would not be what is shown.
        if location.contains(is_unsafe) {
            return None;
        }

        let verdict = self.register.judge?.judge(location, holder_of(row.reference));
        match verdict.kind {
            Kind::Web if verdict.status != Status::Malformed => {
                let (scheme, _) = location.split_once("://")?;
                let is_web = ["http", "https"].iter().any(|web| scheme.eq_ignore_ascii_case(web));
                is_web.then(|| location.to_owned())
            }
            // This is Blender's way to say "beside the model" only if the file is there.
            Kind::Relative if location.starts_with("//") && verdict.status != Status::Ok => None,
            Kind::Relative => self.of_file(&verdict.target?, location),
            _ => None,
        }
    }

    /// The address of a local file. It is made from the target's path, as the location could pass for a scheme or a
    /// host.
    fn of_file(&self, target: &Path, location: &str) -> Option<String> {
        let (folder, top) = self.folders.as_ref()?;
        // In git's index, a target is named from the top.
        let target = top.join(target);
        let (ups, down) = (folder.ancestors().enumerate())
            .find_map(|(ups, above)| Some((ups, target.strip_prefix(above).ok()?)))?;
        let mut path = self.model.parent()?.to_owned();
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
