//! Where each kind of finding is put right. Where nothing points elsewhere, that is the model.

use ifcref_model::Model;
use ifcref_schema::{Name, e};
use ifcref_words::FixIn;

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

/// buildingSMART's rules on what a user chooses. The others are on how a program writes that down.
const BY_SERVICE_RULE: [(FixIn, &[&str]); 2] = [
    (FixIn::ExportSettings, &["GEM002", "IFC101", "PSE001", "PSE002", "view-definition"]),
    (
        FixIn::Model,
        &[
            "ALB010", "ALS016", "ALS017", "BLT003", "GRF003", "GRF004", "GRF006", "GRF007",
            "GRP001", "OJT001", "SPS001", "SPS002", "SPS005", "SPS007", "SPS008", "SWE001",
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
        Kind::Normative | Kind::Practice => {
            listed(&BY_SERVICE_RULE, &code.label()).unwrap_or(FixIn::Exporter)
        }
        Kind::Rule | Kind::UniqueRule => match finding.instance() {
            Some(it) if model.at(it.handle).is_any(&WRITTEN_BY_EXPORTER) => FixIn::Exporter,
            _ => FixIn::Model,
        },
        Kind::Syntax | Kind::Schema => listed(&BY_CODE, &code).unwrap_or(FixIn::Exporter),
        _ => listed(&BY_CODE, &code).unwrap_or(FixIn::Model),
    };
    finding.fix_in().unwrap_or_else(by_kind)
}

fn listed<T: PartialEq>(table: &[(FixIn, &[T])], wanted: &T) -> Option<FixIn> {
    table.iter().find(|(_, members)| members.contains(wanted)).map(|&(fix_in, _)| fix_in)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_listed_rule_exists() {
        for label in BY_SERVICE_RULE.iter().flat_map(|(_, labels)| *labels) {
            assert!(format!("bsi/{label}").parse::<crate::Selector>().is_ok(), "{label}");
        }
    }
}
