//! Connects a model's references to the crate that looks their targets up.

use ifcref_links::{Files, Holder, Links, Resolution, Role};
use ifcref_model::{Model, Reference, ReferenceKind};
use ifcref_schema::Release;
use ifcref_spf::Source;

/// Says what is wrong with the locations of one model.
pub trait LinkResolver: Send + Sync {
    /// All that is known of one location.
    fn resolve<'l>(&self, location: &'l str, holder: Holder) -> Resolution<'l>;
}

impl LinkResolver for Links {
    fn resolve<'l>(&self, location: &'l str, holder: Holder) -> Resolution<'l> {
        Links::resolve(self, location, holder)
    }
}

/// What kind of place a reference's location stands in.
pub fn holder_of(reference: Reference) -> Holder {
    let role = match reference.kind() {
        _ if reference.is_drawing_asset() => Role::Asset,
        _ if reference.is_part_file() => Role::File,
        ReferenceKind::Classification => Role::Classification,
        ReferenceKind::Library => Role::Library,
        ReferenceKind::Style => Role::Style,
        ReferenceKind::Texture => Role::Texture,
        _ => Role::Document,
    };
    Holder::new(role)
        .typed_as_label(reference.instance().model().release() == Some(Release::Ifc2x3))
}

/// The files of the archive that a model is in, and the model's folder among them.
pub fn archive_files(source: &Source) -> Option<(Files, String)> {
    let archive = source.archive()?;
    let files = Files::archive(archive.link_targets().map(|(_, name)| name))
        .with_legacy_names(archive.has_legacy_names());
    Some((files, archive.model_name().rsplit_once('/').map_or("", |(folder, _)| folder).to_owned()))
}

/// The address of each of a model's links to the web, some of them more than once.
pub fn web_addresses(model: &Model, resolver: &dyn LinkResolver) -> impl Iterator<Item = String> {
    model.references().filter_map(|reference| {
        resolver.resolve(&reference.location()?, holder_of(reference)).url().map(str::to_owned)
    })
}
