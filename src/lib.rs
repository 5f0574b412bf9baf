//! Reads, validates and writes IFC models, and tells what they refer to outside themselves.
//!
//! What this crate documents is stable. The `ifcref-*` crates under it are not meant to be used directly.
//!
//! # List references and validate
//!
//! ```
//! use ifcref::{Model, ReferenceKind, Selection, Source};
//!
//! let source = Source::open("testdata/pavilion/pavilion.ifc")?;
//! let model = Model::read(&source);
//!
//! let manual = model.references().find(|reference| reference.name().as_deref() == Some("Heat pump manual")).unwrap();
//! assert_eq!(manual.kind(), ReferenceKind::Document);
//! assert_eq!(manual.location().as_deref(), Some("docs/heat-pump-manual.txt"));
//!
//! let report = ifcref::validate(&model, &Selection::default());
//! for (finding, position) in report.findings() {
//!     println!("line {}: {}: {}", position.line, finding.code(), finding.message());
//! }
//! assert!(report.has_errors());
//! # Ok::<(), std::io::Error>(())
//! ```
//!
//! # Write a model, then edit it
//!
//! ```
//! use ifcref::{Header, Model, Parameter::{Reference, Unset}, Source, Writer};
//!
//! # let folder = tempfile::tempdir()?;
//! # let path = folder.path().join("manual.ifc");
//! let mut writer = Writer::new(Header::new("IFC4"));
//! let manual = writer.add("IfcDocumentReference", ["old/manual.pdf".into(), Unset, "Türen".into(), Unset, Unset])?;
//! let oak = writer.add("IfcMaterial", ["Oak".into(), Unset, Unset])?;
//! writer.add("IfcExternalReferenceRelationship", [Unset, Unset, Reference(manual), vec![Reference(oak)].into()])?;
//! writer.save(&path)?;
//!
//! let source = Source::load(&path)?;
//! let model = Model::read(&source);
//! let location = model.instance(manual).unwrap().position("Location").unwrap();
//! let mut writer = model.edit()?;
//! writer.set(manual, location, "docs/manual.pdf")?;
//! writer.save(&path)?;
//!
//! let text = std::fs::read_to_string(&path)?;
//! assert!(text.contains(r"#1=IFCDOCUMENTREFERENCE('docs/manual.pdf',$,'T\X2\00FC\X0\ren',$,$);"));
//! # Ok::<(), ifcref::WriteError>(())
//! ```

#[doc(inline)]
pub use ifcref_check::{
    Code, Finding, Report, Selection, Selector, Severity, UnknownSelector, validate,
};
#[doc(inline)]
pub use ifcref_model::{
    Attachment, ClassificationSystem, DocumentInformation, Instance, Library, Model, ReadOptions,
    Reference, ReferenceKind,
};
#[doc(inline)]
pub use ifcref_schema::Release;
#[doc(inline)]
pub use ifcref_spf::{Encoding, Header, Parameter, Position, Source, WriteError, Writer};
