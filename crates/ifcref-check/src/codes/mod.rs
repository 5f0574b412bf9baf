//! The codes that findings carry.

mod fixed;

use std::{collections::BTreeMap, fmt};

pub(crate) use fixed::*;
use ifcref_schema::{Name, Release};

use crate::{Severity, rules};

/// Names a kind of finding: `syntax/truncated`, or one of the standard's rules, `IfcRoot.UR1`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Code {
    family: &'static str,
    label: &'static str,
}

impl Code {
    pub(crate) fn of_rule(owner: Name, label: &'static str) -> Self {
        Self { family: owner.as_str(), label }
    }

    /// The part before the slash, or the entity or type that declares the rule.
    pub fn family(self) -> &'static str {
        self.family
    }

    /// Whether it names one of the standard's rules.
    pub fn is_rule(self) -> bool {
        Self::is_rule_family(self.family)
    }

    pub(crate) fn is_rule_family(family: &str) -> bool {
        family.starts_with("Ifc")
    }

    /// Whether `text` spells it, in any letter case.
    pub(crate) fn is_spelled(self, text: &str) -> bool {
        text.split_once(self.separator()).is_some_and(|(family, label)| {
            family.eq_ignore_ascii_case(self.family) && label.eq_ignore_ascii_case(self.label)
        })
    }

    fn separator(self) -> char {
        if self.is_rule() { '.' } else { '/' }
    }

    pub(crate) fn default_severity(self) -> Severity {
        FIXED
            .iter()
            .find(|(code, ..)| *code == self)
            .map_or(Severity::Error, |(_, severity, _)| *severity)
    }

    /// Whether it is reported only when asked for by name.
    #[doc(hidden)]
    pub fn is_opt_in(self) -> bool {
        self == REF_UNUSED || self == REF_DUPLICATE
    }
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}{}{}", self.family, self.separator(), self.label)
    }
}

/// Every code, some of them more than once. This is much quicker than the [`catalogue`].
pub(crate) fn all() -> impl Iterator<Item = Code> {
    let rules = Release::ALL.iter().flat_map(|&release| rules::declared_codes(release));
    FIXED.iter().map(|(code, ..)| *code).chain(rules)
}

/// What a code means.
#[derive(Clone, Debug)]
pub struct Explanation {
    /// The code.
    pub code: Code,
    /// Its severity unless the user says otherwise.
    pub severity: Severity,
    /// For a rule, the releases in which it means this.
    pub releases: Vec<Release>,
    /// One or two sentences.
    pub text: String,
}

/// Every code: ifcref's own, then the rules by name. A rule that differs between releases is there once for each meaning.
pub fn catalogue() -> Vec<Explanation> {
    let own = FIXED.iter().map(|&(code, severity, text)| Explanation {
        code,
        severity,
        releases: Vec::new(),
        text: text.to_owned(),
    });
    let mut meanings: BTreeMap<(Code, String), Vec<Release>> = BTreeMap::new();
    for &release in Release::ALL {
        for meaning in rules::explanations(release) {
            meanings.entry(meaning).or_default().push(release);
        }
    }
    let mut rules: Vec<_> = (meanings.into_iter())
        .map(|((code, text), releases)| Explanation {
            code,
            severity: Severity::Error,
            releases,
            text,
        })
        .collect();
    rules.sort_by_key(|rule| (rule.code, rule.releases[0]));
    own.chain(rules).collect()
}
