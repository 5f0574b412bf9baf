//! What a model points to outside itself, with the same answers for every release.

mod assets;
mod attachments;
mod entry;
mod indirect;
mod information;
mod kind;
pub(crate) mod notation;
mod part_files;
mod reading;
mod reference;
mod relocation;
mod roots;

pub use attachments::Attachment;
pub(crate) use indirect::{Indirect, SOUGHT};
pub use information::{ClassificationSystem, DocumentInformation, Library};
pub use kind::{ReferenceKind, reference_entities};
pub(crate) use part_files::product_name;
pub use reading::concerns_references;
pub(crate) use reading::{WANTED, decode_attached, linking_attributes};
pub use reference::{Reference, ReferenceId};
pub use relocation::relocate;
pub(crate) use roots::{DeepRoots, parent_item};
pub use roots::{Root, root_of};
