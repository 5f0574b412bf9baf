//! Addresses in the buildingSMART Data Dictionary that disagree with their reference.

use ifcref_model::Reference;
use ifcref_schema::a;
use percent_encoding::percent_decode_str;

use crate::{Finding, codes, words::quoted};

#[inline]
pub(super) fn mismatch(reference: Reference<'_>) -> Option<Finding<'_>> {
    let location = reference.location()?;
    let (version, class) = version_and_class(&location)?;
    let agrees = |part: &str, text: &str| {
        let text = text.trim();
        text.is_empty()
            || part.eq_ignore_ascii_case(text)
            || percent_decode_str(part).decode_utf8_lossy().to_lowercase() == text.to_lowercase()
    };
    let it = reference.instance();
    let finding = |predicate: String, help: &'static str| {
        Some(
            Finding::about(codes::REF_BSDD_MISMATCH, it, predicate, help)
                .at(reference.location_value().written()?),
        )
    };
    if let Some(key) = reference.identification().filter(|key| !agrees(class, key)) {
        let predicate = format!(
            "has the bSDD address of class {}, but the identification {}",
            quoted(class),
            quoted(&key)
        );
        let finding =
            finding(predicate, "pick the class in bSDD again, so that both name the same one")?;
        return Some(
            finding.see(reference.identification_value().written()?.span(), "identification"),
        );
    }
    let system = reference.system().filter(|_| version != "latest")?;
    let edition = system.edition().filter(|edition| !agrees(version, edition))?;
    let predicate = format!(
        "has a bSDD address in version {}, but its system's Edition is {}",
        quoted(version),
        quoted(&edition)
    );
    let finding = finding(predicate, "use the class from that edition, or correct the Edition")?;
    Some(finding.see(system.instance().get(a::Edition).written()?.span(), "Edition"))
}

/// Takes apart an address that ends `/uri/ORG/DICTIONARY/VERSION/class/CODE`.
fn version_and_class(location: &str) -> Option<(&str, &str)> {
    let mut parts = location.trim().split(['?', '#']).next()?.trim_end_matches('/').rsplit('/');
    let (class, marker, version) = (parts.next()?, parts.next()?, parts.next()?);
    (marker == "class" && parts.nth(2)? == "uri").then_some((version, class))
}
