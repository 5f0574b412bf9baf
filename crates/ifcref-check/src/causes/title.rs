//! Says in one line what the findings of a cause have in common.

use ifcref_words::{self as words, FOUND, OTHER, joined};

use ifcref_schema::{Name, Release};

use super::{Cause, service_rules};
use crate::{Code, Finding, catalogue::meaning};

/// How many different found values a title names.
const NAMED_VALUES: usize = 3;

/// In what the findings of a cause differ from its first.
#[derive(Default)]
pub(super) struct Shared<'r> {
    /// The first few different found values, and one more if there are more.
    found: Vec<Option<&'r str>>,
    has_other_words: bool,
    has_other_entities: bool,
    has_other_names: bool,
}

impl<'r> Shared<'r> {
    pub(super) fn add(&mut self, first: &Finding, finding: &'r Finding) {
        if self.found.len() <= NAMED_VALUES && !self.found.contains(&finding.found()) {
            self.found.push(finding.found());
        }
        if !self.has_other_words {
            let words = |it| (Finding::words(it), it.required(), it.other());
            let [one, other] = [first, finding].map(Finding::instance);
            self.has_other_words = words(first) != words(finding);
            self.has_other_entities |= one.map(|it| it.entity()) != other.map(|it| it.entity());
            self.has_other_names |= one.map(|it| it.name()) != other.map(|it| it.name());
        }
    }
}

impl Cause<'_> {
    /// What is wrong, in words that hold for each of its findings.
    pub fn title(&self) -> String {
        let (first, shared) = (self.first, &self.shared);
        if first.origin().is_some() && first.has_subject() {
            let subject = first.other().map_or("An element", |its_type| its_type);
            let named = shared.found.iter().take(NAMED_VALUES).flatten().copied();
            let more = (shared.found.len() > NAMED_VALUES).then_some("something else");
            return self.sentence(subject, Some(&joined(named.chain(more), "or")));
        }
        if self.findings == 1 {
            return first.message();
        }
        let is_alike = !shared.has_other_words
            && !shared.has_other_entities
            && (shared.found.len() == 1 || !first.words().contains([FOUND, OTHER]));
        match first.instance().filter(|_| is_alike && first.has_subject()) {
            Some(it) if it.name().is_some() && !shared.has_other_names => {
                self.sentence(&it.known_as().to_string(), first.found())
            }
            Some(it) => self.sentence(&format!("An {}", it.entity()), first.found()),
            None => headline(first.code(), self.release),
        }
    }

    fn sentence(&self, subject: &str, found: Option<&str>) -> String {
        let first = self.first;
        let mut text = [subject, first.space_after_subject()].concat();
        words::fill(first.words(), [found, first.required(), first.other()], &mut text);
        text
    }
}

/// What is wrong wherever a finding has this code, whatever its values.
pub fn headline(code: Code, release: Release) -> String {
    if let Some((_, headline)) = service_rules::of(code) {
        return headline.to_owned();
    }
    // A rule is explained by what must hold, and any other code by what is wrong.
    let meaning = meaning(code, release);
    match ifcref_schema::Schema::of(release).declared(Name::from_text(code.family())) {
        _ if !code.is_rule() => meaning,
        Some(_) => format!("An {} breaks this rule: {meaning}", code.family()),
        None => format!("The model breaks this rule: {meaning}"),
    }
}
