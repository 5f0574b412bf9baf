//! Which of the service's parts a fault of syntax or schema counts against.
//!
//! Its syntax check is a grammar that also counts the fields of the header. Its schema check is IfcOpenShell's, with
//! the rule on official schemas.

use ifcref_model::{Instance, Model};
use ifcref_schema::{Release, e};
use ifcref_spf::FaultKind;

use super::{
    OFFICIAL_SCHEMA, REFUSED_SYNTAX,
    grammar::{Escape, escape},
};
use crate::{
    Code, Finding, Part, Severity,
    checks::{
        header::{self, FieldFault, codes::*},
        structure::codes::{DUPLICATE_MEMBER, ENUMERATION, UNKNOWN_ENTITY, WIDTH},
        syntax::codes::{BAD_ESCAPE, BAD_NUMBER, DECIMAL_COMMA, INTEGER_FOR_REAL},
    },
    code::Kind,
};

/// The part that a code counts against as a rule, whatever severity the user gives it.
fn part_of_code(code: Code) -> Option<Part> {
    let is_refused = code.severity == Severity::Error || REFUSED_SYNTAX.contains(&code);
    match code.kind {
        _ if [WIDTH, DUPLICATE_MEMBER].contains(&code) => None,
        _ if [OFFICIAL_SCHEMA, INTEGER_FOR_REAL].contains(&code) => Some(Part::Schema),
        _ if [HEADER_MISSING, HEADER_UNEXPECTED].contains(&code) => Some(Part::Syntax),
        Kind::Syntax if is_refused => Some(Part::Syntax),
        Kind::Schema | Kind::Rule if is_refused => Some(Part::Schema),
        Kind::UniqueRule => [e::IfcRoot, e::IfcApplication]
            .iter()
            .any(|entity| entity.as_str() == code.family())
            .then_some(Part::Schema),
        Kind::Normative => Some(Part::NormativeRules),
        Kind::Practice => Some(Part::IndustryPractices),
        _ => None,
    }
}

/// Whether some findings with a code count against `part`, so that it is not all checked without that code.
pub(crate) fn may_count_against(code: Code, part: Part) -> bool {
    let may_too = match code {
        HEADER_FIELD => Some(Part::Syntax),
        DECIMAL_COMMA | DUPLICATE_MEMBER => Some(Part::Schema),
        _ => None,
    };
    [part_of_code(code), may_too].contains(&Some(part))
}

/// The part that a finding counts against. For a few codes that depends on what is written.
pub(crate) fn part_of_finding(model: &Model, finding: &Finding) -> Option<Part> {
    let (code, span, document) = (finding.code(), finding.span(), model.document());
    let text = || document.text().get(span.range()).unwrap_or_default();
    let is_read_as = |kind: FaultKind| {
        let faults = document.faults();
        let from = faults.partition_point(|fault| fault.span.start < span.start);
        let mut here = faults[from..].iter().take_while(|fault| fault.span.start == span.start);
        here.any(|fault| fault.kind == kind)
    };
    // In the service's grammar a name begins with a letter.
    let has_odd_name = |it: Instance| matches!(it.record().raw_keyword(), [b'!' | b'_', ..]);
    match code {
        HEADER_FIELD => match header::field_fault_at(model, span.start)? {
            FieldFault::Count => Some(Part::Syntax),
            FieldFault::Kind => Some(Part::Schema),
            FieldFault::Length => None,
        },
        // Outside a typed value, the halves are read as two values.
        DECIMAL_COMMA if !is_read_as(FaultKind::DecimalComma) => Some(Part::Schema),
        BAD_NUMBER if is_read_as(FaultKind::NumberTooLarge) => None,
        BAD_ESCAPE if has_only_well_formed_escapes(text()) => None,
        DUPLICATE_MEMBER if repeats_a_name(model, finding) => Some(Part::Schema),
        UNKNOWN_ENTITY
            if finding.instance().map(|it| model.at(it.handle)).is_some_and(has_odd_name) =>
        {
            Some(Part::Syntax)
        }
        ENUMERATION if text().starts_with(b"._") => Some(Part::Syntax),
        _ => part_of_code(code),
    }
}

/// Whether a repeated member is in a set whose names or unit types must differ. The service finds that rule broken,
/// where ifcref reports only the member.
fn repeats_a_name(model: &Model, finding: &Finding) -> bool {
    match finding.attribute() {
        Some("HasProperties" | "Units") => true,
        Some("Quantities" | "HasQuantities" | "HasPropertySets" | "HasPropertyTemplates") => {
            model.release() != Some(Release::Ifc2x3)
        }
        _ => false,
    }
}

/// The service does not ask whether an escape names a character.
fn has_only_well_formed_escapes(mut string: &[u8]) -> bool {
    while let Some(at) = memchr::memchr(b'\\', string) {
        let Escape::WellFormed(length) = escape(&string[at..]) else { return false };
        string = &string[at + length..];
    }
    true
}
