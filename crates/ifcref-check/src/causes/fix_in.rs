//! Where each kind of finding is put right. Where nothing points elsewhere, that is the model.

use ifcref_model::Model;
use ifcref_schema::{Name, e};
use ifcref_words::FixIn;

use super::service_rules;
use crate::{
    Code, Finding,
    checks::{
        delivery::codes as delivery, header::codes as header, links::codes as links,
        syntax::codes as syntax,
    },
    code::Kind,
    limits::LIMIT_RECORD,
};

const BY_CODE: [(FixIn, &[Code]); 4] = [
    // These befall a file after its export.
    (
        FixIn::Model,
        &[syntax::NOT_STEP, syntax::TRUNCATED, syntax::MERGE_CONFLICT, syntax::DUPLICATE_ID],
    ),
    (FixIn::ExportSettings, &[header::OTHER_EDITION, header::UNCHECKED, delivery::UNITS]),
    (FixIn::Exporter, &[LIMIT_RECORD]),
    (
        FixIn::LinkedFiles,
        &[
            links::LINK_MISSING_FILE,
            links::LINK_MISSING_ASSET,
            links::LINK_DEAD,
            links::LINK_UNVERIFIED,
        ],
    ),
];

/// What a modeller does not edit, so that the program answers for a rule of the standard that it breaks.
const WRITTEN_BY_EXPORTER: [Name; 10] = [
    e::IfcRepresentationItem,
    e::IfcRepresentation,
    e::IfcProductRepresentation,
    e::IfcRepresentationMap,
    e::IfcRepresentationContext,
    e::IfcObjectPlacement,
    e::IfcRelationship,
    e::IfcOwnerHistory,
    e::IfcNamedUnit,
    e::IfcDerivedUnit,
];

pub(super) fn of(finding: &Finding, model: &Model) -> FixIn {
    let code = finding.code();
    let by_kind = || match code.kind {
        _ if let Some((fix_in, _)) = service_rules::of(code) => fix_in,
        Kind::Rule | Kind::UniqueRule => match finding.instance() {
            Some(it) if model.at(it.handle).is_any(&WRITTEN_BY_EXPORTER) => FixIn::Exporter,
            _ => FixIn::Model,
        },
        Kind::Syntax | Kind::Schema => listed(code).unwrap_or(FixIn::Exporter),
        _ => listed(code).unwrap_or(FixIn::Model),
    };
    finding.fix_in().unwrap_or_else(by_kind)
}

fn listed(code: Code) -> Option<FixIn> {
    BY_CODE.iter().find(|(_, codes)| codes.contains(&code)).map(|&(fix_in, _)| fix_in)
}
