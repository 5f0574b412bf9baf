//! What a `Location` means, and whether its target exists.
//!
//! This crate knows nothing of IFC models. It takes a decoded location and a word on its [`Holder`].
//! It reads no folder and asks no server: the caller supplies a [`FileSystem`] or a list of names, and the answers.
//!
//! | to | use |
//! |---|---|
//! | tell a URL from a path from prose | [`classify`] |
//! | say where targets are looked up | [`Files::disk`], [`Files::archive`], [`Files::index`] |
//! | resolve a location without the network | [`Files::links_from`], then [`Links::resolve`] |
//! | add what web servers said | [`Answers`] |
//! | replace a prefix | [`relink`] |
//! | bundle targets | [`Links::local_file`] and [`location_of`] |
//!
//! ```
//! use ifcref_links::{ProblemKind, Files, Holder, Role, LinkStatus};
//!
//! // Make one `Files` for all models of a repository or archive, and share it among threads.
//! let files = std::sync::Arc::new(Files::archive(["models/house.ifc", "docs/Manual.pdf"]));
//! let links = files.links_from("models");
//! let document = Holder::new(Role::Document);
//!
//! assert_eq!(links.resolve("https://example.org/a.pdf", document).status, LinkStatus::Unchecked);
//! assert_eq!(links.resolve("ask the architect", document).status, LinkStatus::Text);
//!
//! let resolution = links.resolve(r"..\docs\manual.pdf#page=3", document);
//! let kinds: Vec<ProblemKind> = resolution.problems.iter().map(|problem| problem.kind).collect();
//! assert_eq!(kinds, [ProblemKind::WrongCase, ProblemKind::Backslash]);
//! assert_eq!(resolution.key, "docs/Manual.pdf");
//! assert_eq!(resolution.fix.as_deref(), Some("../docs/Manual.pdf#page=3"));
//! ```

mod answers;
mod classify;
mod extensions;
mod files;
mod limits;
mod location;
mod pack;
mod path;
mod problem;
mod relative;
mod relink;
mod resolution;
mod resolve;
mod web;

pub use answers::{Answer, Answers, Doubt};
pub use classify::{Holder, Kind, Role, classify};
pub use files::{EntryType, FileSystem, Files};
pub use location::location_of;
pub use pack::{LocalFile, Refusal};
pub use problem::{Problem, ProblemKind};
pub use relative::{relative_name, relative_to};
pub use relink::relink;
pub use resolution::{LinkStatus, Resolution};
pub use resolve::Links;
