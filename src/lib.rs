//! Reads, validates and writes IFC models, and tells what they refer to outside themselves.
//!
//! What this crate exports is stable. The `ifcref-*` crates under it are internal.
//!
//! Two features are on by default: `cli` builds the command, and `online` adds the HTTP client. A
//! program that only reads and checks files can do without both.
//!
//! # Read instances, attributes and inverses
//!
//! ```
//! use ifcref::{Model, Source};
//!
//! let source = Source::open("testdata/pavilion/pavilion.ifc")?;
//! let model = Model::read(&source);
//!
//! let door = model.instances_of("IfcDoor").unwrap().next().unwrap();
//! assert_eq!(door.value("Name").unwrap().text().unwrap(), "Entrance door");
//!
//! let containment = door.inverse("ContainedInStructure").unwrap().next().unwrap();
//! let storey = containment.value("RelatingStructure").unwrap().instance().unwrap();
//! assert!(storey.is_a("IfcSpatialStructureElement"));
//! # Ok::<(), std::io::Error>(())
//! ```
//!
//! A file of any other schema gives its [header](Model::header), and each instance its
//! [values](Instance::values) by position.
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
//! # Check links, write a report and apply fixes
//!
//! ```
//! use ifcref::{LinkOptions, Model, ReportFormat, Selection, Source};
//!
//! # let folder = tempfile::tempdir()?;
//! # let fixed_path = folder.path().join("fixed.ifc");
//! let path = std::path::Path::new("testdata/pavilion/pavilion.ifc");
//! let source = Source::open(path)?;
//! let model = Model::read(&source);
//! let links = LinkOptions::new("testdata/pavilion");
//! let report = ifcref::validate_with_links(&model, &Selection::default(), &links)?;
//! ifcref::write_report(&mut std::io::stdout(), ReportFormat::Concise, &[(path, &report)])?;
//!
//! let fixed = report.fix()?;
//! assert_eq!(fixed.count(), 1);
//! fixed.save(&fixed_path)?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Check bytes against an IDS, and keep the results
//!
//! ```
//! use ifcref::{CheckOptions, Ids};
//!
//! let mut options = CheckOptions::default();
//! options.ids.push(Ids::read("client.ids", &std::fs::read("testdata/pavilion.ids")?)?);
//! let outcome = ifcref::check("pavilion.ifc", std::fs::read("testdata/pavilion/pavilion.ifc")?, &options);
//!
//! let rating = outcome.findings.iter().find(|it| it.specification() == Some(0)).unwrap();
//! assert_eq!(rating.found(), Some(r#""EI 30""#));
//! assert!(!outcome.specifications[0].passes());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! An [`OwnedModel`] keeps a model and its source together, for a struct or another thread.
//!
//! # Compare two versions
//!
//! ```
//! use ifcref::{Aspect, Model, Source};
//!
//! let text = std::fs::read_to_string("testdata/pavilion/pavilion.ifc")?;
//! let (old, new) = (Source::from_bytes(&*text), Source::from_bytes(text.replace("EI 30", "EI 60")));
//! let diff = ifcref::diff(&Model::read(&old), &Model::read(&new))?;
//!
//! let [door] = &diff.changes[..] else { panic!() };
//! assert_eq!(door.name.as_deref(), Some("Entrance door"));
//! assert_eq!((door.details[0].aspect, door.details[0].new.as_deref()), (Aspect::Property, Some("EI 60")));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Merge two versions
//!
//! ```
//! use ifcref::{Model, Preferences, Source};
//!
//! let text = std::fs::read_to_string("testdata/pavilion/pavilion.ifc")?;
//! let theirs = text.replace("EI 30", "EI 90").replace("Entrance door", "Main door");
//! let sources = [text.clone(), text.replace("EI 30", "EI 60"), theirs].map(Source::from_bytes);
//! let [base, ours, theirs] = sources.each_ref().map(Model::read);
//! let merged = ifcref::merge(Some(&base), &ours, &theirs, &Preferences::default())?;
//!
//! let [rating] = merged.conflicts() else { panic!() };
//! assert_eq!((rating.ours.as_deref(), rating.theirs.as_deref()), (Some("EI 60"), Some("EI 90")));
//! let mut result = Vec::new();
//! merged.write_to(&mut result)?;
//! assert_eq!(result, text.replace("EI 30", "EI 60").replace("Entrance door", "Main door").as_bytes());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Attach a reference
//!
//! ```
//! use ifcref::{Model, NewReference, ReferenceKind, Source};
//!
//! let source = Source::open("testdata/pavilion/pavilion.ifc")?;
//! let model = Model::read(&source);
//! let mut code = NewReference::new(ReferenceKind::Classification);
//! code.system = Some("Uniclass".into());
//! code.identification = Some("EF_25_10".into());
//!
//! let mut editor = model.edit_references()?;
//! for wall in model.instances_of("IfcWall").unwrap() {
//!     editor.attach(wall, &code)?;
//! }
//! let mut text = Vec::new();
//! editor.finish()?.write_to(&mut text)?;
//! assert_eq!(String::from_utf8_lossy(&text).matches("'EF_25_10'").count(), 1);
//! # Ok::<(), ifcref::WriteError>(())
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

mod api;

pub use api::{
    check::{CheckOptions, Ids, IdsError, Outcome, OwnedFinding, SpecificationResult, check},
    diff::diff,
    editor::{NewReference, ReferenceEditor},
    instance::{Instance, SimpleRecord, Value},
    links::{LinkOptions, validate_with_links},
    merge::{Merged, merge},
    model::{Model, OwnedModel, Source},
    reference::{Attachment, ClassificationSystem, DocumentInformation, Library, Reference},
    report::{Finding, FixedModel, Report, validate, write_report},
    selection::{Code, Selection, Selector, UnknownSelector},
    writer::{Replacement, Writer},
};
// These are plain data, all of which is promised.
#[doc(inline)]
pub use ifcref_change::{
    Aspect, Change, ChangeKind, Conflict, Detail, Diff, DiffError, MergeError, Preferences, Side,
    Version,
};
#[doc(inline)]
pub use ifcref_check::{Part, PartResult, PartStatus, Severity, Verdict};
#[doc(inline)]
pub use ifcref_model::{ReadOptions, ReferenceKind};
#[doc(inline)]
pub use ifcref_report::ReportFormat;
#[doc(inline)]
pub use ifcref_schema::Release;
#[doc(inline)]
pub use ifcref_spf::{Encoding, Header, Kind as ValueKind, Parameter, Position, Span, WriteError};
