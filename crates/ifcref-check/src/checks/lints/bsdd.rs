//! Addresses in the buildingSMART Data Dictionary that disagree with their reference.

use ifcref_model::Reference;
use ifcref_schema::{a, e};
use percent_encoding::percent_decode_str;

use super::codes;
use crate::{Draft, words::quoted};

pub(super) fn mismatch(reference: Reference<'_>) -> Option<Draft<'_>> {
    let it =
        Some(reference.instance()).filter(|it| it.entity() == e::IfcClassificationReference)?;
    let location = reference.location().filter(|location| location.contains("/class/"))?;
    let Address { versions, class } = Address::parse(&location)?;

    let agrees = |part: &str, text: &str| {
        let text = text.trim();
        text.is_empty()
            || part.eq_ignore_ascii_case(text)
            || percent_decode_str(part).decode_utf8_lossy().to_lowercase() == text.to_lowercase()
    };
    let finding = |predicate: String, help: &'static str| {
        Some(
            Draft::about(codes::REF_BSDD_MISMATCH, it, predicate, help)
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
    let version = *versions.first()?;
    let system = reference.system().filter(|_| version != "latest")?;
    let edition = system
        .edition()
        .filter(|edition| !versions.iter().any(|version| agrees(version, edition)))?;
    let predicate = format!(
        "has a bSDD address in version {}, but its system's Edition is {}",
        quoted(version),
        quoted(&edition)
    );
    let finding = finding(predicate, "use the class from that edition, or correct the Edition")?;
    Some(finding.see(system.instance().get(a::Edition).written()?.span(), "Edition"))
}

struct Address<'l> {
    /// What may be the version, the likeliest first. Names and versions can both hold hyphens.
    versions: Vec<&'l str>,
    class: &'l str,
}

impl<'l> Address<'l> {
    /// Takes apart an address that ends `/uri/ORG/NAME/VERSION/class/CODE` or, in the older form, `/uri/ORG/NAME-VERSION/class/CODE`.
    fn parse(location: &'l str) -> Option<Self> {
        let mut parts = location.trim().split(['?', '#']).next()?.trim_end_matches('/').rsplit('/');
        let (class, dictionary) =
            (parts.next()?, parts.next().filter(|&marker| marker == "class").and(parts.next())?);
        let versions = match (parts.nth(1)?, parts.next()) {
            (_, Some("uri")) => vec![dictionary],
            ("uri", _) => {
                let ends = dictionary.match_indices('-').map(|(at, _)| &dictionary[at + 1..]);
                ends.filter(|end| {
                    *end == "latest"
                        || end
                            .trim_start_matches('v')
                            .starts_with(|first: char| first.is_ascii_digit())
                })
                .collect()
            }
            _ => return None,
        };
        Some(Self { versions, class })
    }
}
