//! Versions that cannot be merged at all.

use ifcref_model::Model;
use ifcref_spf::WriteError;
use ifcref_words::{printable, quoted};

use super::{Version, graph::Graph};
use crate::{DiffError, diff::Versions, ensure_comparable};

/// Why three versions cannot be merged. It displays as a clause about [the one at fault](Self::version).
#[derive(Debug, thiserror::Error)]
#[error("{cause}")]
pub struct MergeError {
    version: Version,
    cause: Cause,
}

#[derive(Debug, thiserror::Error)]
enum Cause {
    #[error("it is no IFC model, and only those can be merged")]
    NotIfc,
    #[error(transparent)]
    Incomparable(DiffError),
    #[error(transparent)]
    Unwritable(WriteError),
    #[error("its schema is {0}, and that of ours is {1}")]
    OtherSchema(String, String),
    #[error("its schema, {0}, is not built in, so the result could not be checked")]
    UnknownSchema(String),
    #[error(
        "it has anchors or references to other files, as edition 3 of ISO 10303-21 allows, and those are not merged"
    )]
    Edition3,
    #[error(
        "its {0} is {2} and that of ours is {1}, so the numbers of one would be misread in the other"
    )]
    OtherUnit(String, String, String),
    #[error(
        "it has changed {0} in its archive, and only the model can be merged; unpack the archives, and merge the files"
    )]
    OtherMember(String),
}

/// Why the text of the version at fault cannot be written, if that is the cause.
pub fn write_error(error: &MergeError) -> Option<&WriteError> {
    if let Cause::Unwritable(error) = &error.cause { Some(error) } else { None }
}

impl MergeError {
    /// The version at fault.
    pub fn version(&self) -> Version {
        self.version
    }

    pub(super) fn of(version: Version) -> impl Fn(WriteError) -> Self {
        move |error| Self { version, cause: Cause::Unwritable(error) }
    }
}

pub(super) fn ensure_mergeable(
    base: Option<&Model>,
    ours: &Model,
    theirs: &Model,
) -> Result<(), MergeError> {
    let schema = |it: &Model| printable(it.schema_name().unwrap_or_default()).into_owned();
    let cause = |version, it: &Model| match ensure_comparable(it) {
        Err(DiffError::NotIfc) => Some(Cause::NotIfc),
        Err(error) => Some(Cause::Incomparable(error)),
        _ if version != Version::Base
            && let Err(error) = it.ensure_editable() =>
        {
            Some(Cause::Unwritable(error))
        }
        _ if !it.has_built_in_schema() => Some(Cause::UnknownSchema(schema(it))),
        _ if it.release() != ours.release() => Some(Cause::OtherSchema(schema(it), schema(ours))),
        _ => it
            .document()
            .skipped_sections()
            .any(|it| it.0 != "SIGNATURE")
            .then_some(Cause::Edition3),
    };
    for (version, model) in
        [(Version::Ours, Some(ours)), (Version::Theirs, Some(theirs)), (Version::Base, base)]
    {
        model
            .and_then(|it| cause(version, it))
            .map_or(Ok(()), |cause| Err(MergeError { version, cause }))?;
    }

    // The result is stored in ours' archive, with ours' other files.
    let [base, ours, theirs] = [base, Some(ours), Some(theirs)]
        .map(|it| it.map(|it| it.document().source().other_members()).unwrap_or_default());
    let is_lost =
        |name: &&String| [&base, &ours].iter().all(|it| it.get(*name) != theirs.get(*name));
    let lost = theirs.keys().chain(base.keys()).find(is_lost);
    lost.map_or(Ok(()), |name| {
        Err(MergeError { version: Version::Theirs, cause: Cause::OtherMember(quoted(name)) })
    })
}

/// A side that changed a unit has changed the meaning of every number that the other side wrote.
pub(super) fn ensure_same_units(graph: &Graph) -> Result<(), MergeError> {
    let changes = graph
        .do_both_edit()
        .then(|| Versions::new([graph.models[1], graph.models[2]]).unit_changes());
    let cause = changes
        .into_iter()
        .flatten()
        .find_map(|it| Some(Cause::OtherUnit(it.name, it.old?, it.new?)));
    cause.map_or(Ok(()), |cause| Err(MergeError { version: Version::Theirs, cause }))
}
