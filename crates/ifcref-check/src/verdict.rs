//! A model's result in the four parts that buildingSMART's Validation Service shows.

use ifcref_model::Model;

use crate::{
    Code, Finding, Selection,
    checks::{FAMILIES, bsi::parts},
    code::Kind,
    limits::LIMIT_RULE,
};

/// One of the things that the service judges.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Part {
    /// The text, by ISO 10303-21.
    Syntax,
    /// The header, the instances and the standard's rules.
    Schema,
    /// Implementer agreements and informal propositions.
    NormativeRules,
    /// Good practice, which fails no model.
    IndustryPractices,
}

/// How a model does in one [`Part`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PartStatus {
    /// All of it was checked, and nothing found.
    Passed,
    /// An industry practice is not kept.
    Warnings,
    /// The service would call the model invalid.
    Failed,
    /// Nothing was found, but some checks were off or could not be decided.
    Incomplete,
    /// None of its checks ran.
    Unchecked,
}

/// The result of one [`Part`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct PartResult {
    /// Which it is.
    pub part: Part,
    /// How the model does.
    pub status: PartStatus,
    /// How many faults count against it, including those that a baseline hides or another code lists.
    pub findings: usize,
}

/// What the service would say of a model.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Verdict {
    parts: [PartResult; 4],
}

impl Part {
    const ALL: [Self; 4] =
        [Self::Syntax, Self::Schema, Self::NormativeRules, Self::IndustryPractices];

    /// Its name in lower case.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Syntax => "syntax",
            Self::Schema => "schema",
            Self::NormativeRules => "normative rules",
            Self::IndustryPractices => "industry practices",
        }
    }
}

impl PartStatus {
    /// Its name in lower case.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Passed => "passed",
            Self::Warnings => "warnings",
            Self::Failed => "failed",
            Self::Incomplete => "incomplete",
            Self::Unchecked => "unchecked",
        }
    }
}

impl Verdict {
    /// The result of each part, in the service's order.
    pub fn parts(&self) -> &[PartResult] {
        &self.parts
    }

    /// Whether the service would accept the model; `None` if that is not known.
    pub fn passes(&self) -> Option<bool> {
        let mut deciding =
            self.parts.iter().filter(|it| it.part != Part::IndustryPractices).map(|it| it.status);
        match deciding.clone().any(|status| status == PartStatus::Failed) {
            true => Some(false),
            false => deciding.all(|status| status == PartStatus::Passed).then_some(true),
        }
    }

    pub(crate) fn new(model: &Model, findings: &[Finding], selection: &Selection) -> Self {
        let release = model.release_or_latest();
        let codes: Vec<_> = FAMILIES.iter().flat_map(|family| family.codes(release)).collect();
        let counted = Vec::from_iter(findings.iter().map(|it| parts::part_of_finding(model, it)));
        let parts = Part::ALL.map(|part| {
            let is_own = |code: Code| parts::may_count_against(code, part);
            let selected = || {
                codes
                    .iter()
                    .filter(|&&code| is_own(code))
                    .map(|&code| selection.admits(code, false))
            };
            let is_cut_short = |finding: &Finding| match finding.undecided() {
                Some(rule) => is_own(rule),
                None if finding.code() == LIMIT_RULE => part == Part::Schema,
                None => finding.code().kind == Kind::Limit,
            };
            let count = counted.iter().filter(|&&own| own == Some(part)).count();
            let status = match count {
                1.. if part == Part::IndustryPractices => PartStatus::Warnings,
                1.. => PartStatus::Failed,
                0 if part != Part::Syntax && !model.has_built_in_schema() => PartStatus::Unchecked,
                0 if !selected().any(|is_on| is_on) => PartStatus::Unchecked,
                0 if !selected().all(|is_on| is_on) || findings.iter().any(is_cut_short) => {
                    PartStatus::Incomplete
                }
                0 => PartStatus::Passed,
            };
            PartResult { part, status, findings: count }
        });
        Self { parts }
    }
}
