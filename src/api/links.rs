//! Validation that also looks at what links point to.

use std::{io, path::PathBuf, sync::Arc};

use ifcref_check::{LinkResolver, archive_files};
use ifcref_links::{Answers, Holder, Links, Resolution};
use ifcref_project::{
    disk,
    paths::{absolute, repository_above},
};

use crate::{Model, Report, Selection};

/// Where [`validate_with_links`] looks for the targets of links.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct LinkOptions {
    /// The model's folder, from which relative links start. The links of a model in an archive stay inside that.
    pub folder: PathBuf,
    /// Ask each web server whether its links are alive.
    #[cfg(feature = "online")]
    pub online: bool,
    /// Let [`online`](Self::online) contact loopback, private and link-local addresses.
    #[cfg(feature = "online")]
    pub allow_private: bool,
}

impl LinkOptions {
    /// For a model in `folder`, without the network.
    pub fn new(folder: impl Into<PathBuf>) -> Self {
        Self {
            folder: folder.into(),
            #[cfg(feature = "online")]
            online: false,
            #[cfg(feature = "online")]
            allow_private: false,
        }
    }
}

/// Like [`validate`](crate::validate), and checks the target of each link. It reads no `ifcref.toml`.
///
/// It fails if the model's folder cannot be read.
pub fn validate_with_links<'m>(
    model: &'m Model<'m>,
    selection: &Selection,
    options: &LinkOptions,
) -> io::Result<Report<'m>> {
    let links = match archive_files(model.0.document().source()) {
        Some((files, folder)) => Arc::new(files).links_from(folder),
        None => {
            // The parent of a bare file name is the empty path, which this turns into the current folder.
            let folder = absolute(&options.folder.join("."))?;
            folder.read_dir()?;
            Arc::new(disk::files(repository_above(&folder).unwrap_or(&folder))?).links_from(folder)
        }
    };
    let answers = Answers::default();
    #[cfg(feature = "online")]
    let answers = if options.online { ask_servers(model, &links, options) } else { answers };
    Ok(Report::new(model, selection, Some(Box::new(LinksAndAnswers(links, answers)))))
}

#[cfg(feature = "online")]
fn ask_servers(model: &Model, links: &Links, options: &LinkOptions) -> Answers {
    let urls = Vec::from_iter(ifcref_check::web_addresses(&model.0, links));
    let mut client = ifcref_project::online::Options::default();
    client.allow_private = options.allow_private;
    ifcref_project::online::check(urls.iter().map(String::as_str), &client, |_, _| {})
}

struct LinksAndAnswers(Links, Answers);

impl LinkResolver for LinksAndAnswers {
    fn resolve<'l>(&self, location: &'l str, holder: Holder) -> Resolution<'l> {
        let mut resolution = self.0.resolve(location, holder);
        self.1.apply(&mut resolution);
        resolution
    }
}
