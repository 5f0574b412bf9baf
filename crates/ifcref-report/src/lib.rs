//! Writes findings, changes, conflicts, and the register of a model's references, in each of ifcref's formats.
//!
//! This crate is a part of `ifcref`, and only what that crate re-exports is a stable interface.

mod changes;
mod conflicts;
mod excerpt;
mod explanation;
mod findings;
mod formats;
pub mod html;
mod instance;
pub mod json;
mod model_path;
mod named;
mod out;
mod parallel;
mod register;
mod run;
mod snippet;
mod uri;

pub use changes::{ChangeFormat, ChangeReport, Compared};
pub use conflicts::ConflictReport;
pub use explanation::write_explanations;
pub use findings::{BaselineEffect, Checked, Reporter, Summary};
pub use formats::{RegisterFormat, ReportFormat, printer, reporter, write_report};
pub use instance::{is_misshapen, write_instance};
pub use model_path::{ModelPath, shown};
pub use out::{Medium, Out};
pub use register::{Layout, ObjectEntity, Printer, Register};
pub use run::{Run, Spool};
pub use snippet::render_error;
