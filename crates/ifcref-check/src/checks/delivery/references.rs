//! Models that differ in the revision of a document, or in the edition of a classification system.

use ifcref_model::Instance;
use ifcref_schema::{AttributeName, a};
use ifcref_words::{FOUND, REQUIRED, Sentence, folded, quoted};

use super::{
    Fault, Faults, codes,
    outline::{Source, claims},
    vote::{by_topic, dissents, groups},
};

/// A document or a system, and the version of it that a model states.
pub(crate) struct Version {
    source: Source,
    /// A document's identification or else its name, or a system's name. Like the next two, it is [`folded`].
    pub(crate) key: String,
    name: String,
    location: String,
    pub(crate) version: String,
}

impl Version {
    pub(crate) fn of(it: Instance, version: AttributeName) -> Option<Self> {
        let version = it.get(version).text()?.trim().to_owned();
        let text = |names| folded(&it.get_any(names).text().unwrap_or_default());
        let name = text(&[a::Name]);
        let identification =
            Some(text(&[a::Identification, a::DocumentId])).filter(|it| !it.is_empty());
        let key = identification.unwrap_or_else(|| name.clone());
        let is_stated = !key.is_empty() && !version.is_empty();
        is_stated.then(|| Self {
            source: Source::of(it),
            key,
            name,
            location: text(&[a::Location]),
            version,
        })
    }

    /// Disciplines may number their documents each from 1, so the key alone does not make two the same.
    pub(crate) fn is_of_same(&self, other: &Self) -> bool {
        self.name == other.name
            || self.name.is_empty()
            || other.name.is_empty()
            || self.location == other.location && !self.location.is_empty()
    }
}

/// Those of a model's documents, and those of its classification systems.
pub(super) fn versions(all: &[Instance]) -> (Vec<Version>, Vec<Version>) {
    let stating = |version| all.iter().filter_map(|&it| Version::of(it, version)).collect();
    (stating(a::Revision), stating(a::Edition))
}

pub(super) fn compare(faults: &mut Faults) {
    let kinds = [
        (
            codes::DOCUMENT,
            a::Revision,
            claims(faults.outlines, |it| &it.documents),
            "revision",
            "find out which revision is current, and refer to that in every model",
        ),
        (
            codes::CLASSIFICATION,
            a::Edition,
            claims(faults.outlines, |it| &it.systems),
            "edition",
            "classify all models by the edition that the project agreed on",
        ),
    ];
    for (code, attribute, mut claims, noun, help) in kinds {
        let things = by_topic(&mut claims, |it| &it.key)
            .flat_map(|it| groups(it.iter().copied(), Version::is_of_same));
        let agree = |one: &Version, other: &Version| folded(&one.version) == folded(&other.version);
        for dissent in things.flat_map(|claims| dissents(claims, agree)) {
            let (own, other) = (dissent.own.1, dissent.other.1);
            let words = format!(
                "has the {noun} {FOUND} here, but {REQUIRED} in {}",
                faults.majority(&dissent)
            );
            let predicate =
                Sentence::new(words).found(quoted(&own.version)).required(quoted(&other.version));
            faults.push(
                &dissent,
                other.source,
                Fault {
                    code,
                    instance: own.source.id,
                    attribute: Some(attribute),
                    topic: own.key.clone(),
                    predicate,
                    help,
                },
            );
        }
    }
}
