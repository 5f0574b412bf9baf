//! What a `Location` means, and whether its target exists.
//!
//! This crate knows nothing of IFC models. It takes a decoded location and a word on its [`Holder`].
//!
//! | to | use |
//! |---|---|
//! | tell a URL from a path from prose | [`classify`] |
//! | say where targets are looked up | [`Files::disk`], [`Files::archive`], [`Files::index`] |
//! | judge a location without the network | [`Files::links_from`], then [`Links::judge`] |
//! | ask web servers | `online::check`, with the feature `online` |
//! | replace a prefix | [`relink`] |
//! | bundle targets | [`Links::local_file`] and [`location_of`] |
//!
//! ```
//! use ifcref_links::{Code, Files, Holder, Role, Status};
//!
//! // Make one `Files` for all models of a repository or archive, and share it among threads.
//! let files = std::sync::Arc::new(Files::archive(["models/house.ifc", "docs/Manual.pdf"]));
//! let links = files.links_from("models");
//! let document = Holder::new(Role::Document);
//!
//! assert_eq!(links.judge("https://example.org/a.pdf", document).status, Status::Unchecked);
//! assert_eq!(links.judge("ask the architect", document).status, Status::Text);
//!
//! let verdict = links.judge(r"..\docs\manual.pdf#page=3", document);
//! let codes: Vec<Code> = verdict.problems.iter().map(|problem| problem.code).collect();
//! assert_eq!(codes, [Code::WrongCase, Code::Backslash]);
//! assert_eq!(verdict.key, "docs/Manual.pdf");
//! assert_eq!(verdict.fix.as_deref(), Some("../docs/Manual.pdf#page=3"));
//! ```

mod answers;
mod classify;
mod extensions;
mod files;
mod judge;
mod limits;
pub mod local_paths;
mod location;
#[cfg(feature = "online")]
pub mod online;
mod pack;
mod path;
mod problem;
mod relink;
mod verdict;
mod web;

pub use answers::Answers;
pub use classify::{Holder, Kind, Role, classify};
pub use files::Files;
pub use judge::Links;
pub use location::location_of;
pub use pack::{LocalFile, Refusal};
pub use problem::{Code, Problem};
pub use relink::relink;
pub use verdict::{Status, Verdict};
