//! Which findings are reported, and which of them are errors.

use std::{fmt, str::FromStr};

use ifcref_model::Instance;

use crate::{Code, Finding, Severity, codes, words};

/// A code, a family of codes (`syntax`, `link`, `IfcWall`), or one of `rules`, `refs` and `default`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Selector(Scope);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Scope {
    Code(Code),
    Family(&'static str),
    Rules,
    References,
    Default,
}

const GROUPS: [(&str, Scope); 3] =
    [("rules", Scope::Rules), ("refs", Scope::References), ("default", Scope::Default)];

impl Scope {
    fn all() -> impl Iterator<Item = Self> {
        let named = codes::all().flat_map(|code| [Self::Family(code.family()), Self::Code(code)]);
        GROUPS.into_iter().map(|(_, scope)| scope).chain(named)
    }

    fn is_spelled(self, text: &str) -> bool {
        match self {
            Self::Code(code) => code.is_spelled(text),
            Self::Family(family) => family.eq_ignore_ascii_case(text),
            group => Selector(group).to_string().eq_ignore_ascii_case(text),
        }
    }

    /// Whether it names some of the standard's rules, but not all.
    fn is_among_rules(self) -> bool {
        match self {
            Self::Code(code) => code.is_rule(),
            Self::Family(family) => Code::is_rule_family(family),
            _ => false,
        }
    }
}

/// Text that names no [`Selector`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{} is no code; {}", words::quoted(.text), self.advice())]
pub struct UnknownSelector {
    text: String,
    nearest: Option<String>,
}

impl UnknownSelector {
    #[doc(hidden)]
    pub fn advice(&self) -> String {
        self.nearest.as_ref().map_or("`ifcref explain` lists them".to_owned(), |nearest| {
            format!("did you mean `{nearest}`?")
        })
    }
}

impl FromStr for Selector {
    type Err = UnknownSelector;

    fn from_str(text: &str) -> Result<Self, UnknownSelector> {
        let text = text.trim().trim_end_matches(['/', '.']);
        if let Some(scope) = Scope::all().find(|scope| scope.is_spelled(text)) {
            return Ok(Self(scope));
        }
        let names = || Scope::all().map(|scope| Self(scope).to_string());
        let lacks_family =
            |name: &String| name.split_once('/').is_some_and(|(_, label)| label == text);
        Err(UnknownSelector {
            text: text.to_owned(),
            nearest: words::nearest(text, names()).or_else(|| names().find(lacks_family)),
        })
    }
}

impl fmt::Display for Selector {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.0 {
            Scope::Code(code) => code.fmt(f),
            Scope::Family(family) => f.write_str(family),
            group => GROUPS
                .iter()
                .filter(|(_, scope)| *scope == group)
                .try_for_each(|(name, _)| f.write_str(name)),
        }
    }
}

impl Selector {
    /// The one code that it names, if it names just one.
    #[doc(hidden)]
    pub fn code(self) -> Option<Code> {
        match self.0 {
            Scope::Code(code) => Some(code),
            _ => None,
        }
    }

    /// Whether it is `other`, or covers the one code that `other` names.
    #[doc(hidden)]
    pub fn includes(self, other: Self) -> bool {
        self == other || other.code().is_some_and(|code| self.covers(code, false))
    }

    /// Whether it covers `code` in a finding that is, or is not, on a reference.
    #[doc(hidden)]
    pub fn covers(self, code: Code, is_on_reference: bool) -> bool {
        match self.0 {
            Scope::Code(named) => named == code,
            Scope::Family(family) => code.family() == family,
            Scope::Rules => code.is_rule() || code == codes::LIMIT_RULE,
            Scope::References => is_on_reference || matches!(code.family(), "ref" | "link"),
            Scope::Default => true,
        }
    }
}

/// Which findings are reported, and which of them are errors. By default: all but the opt-in ones.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Selection {
    /// If not empty, only these are reported.
    pub select: Vec<Selector>,
    /// These are not reported.
    pub ignore: Vec<Selector>,
    /// These are errors.
    pub deny: Vec<Selector>,
    /// Every warning is an error.
    pub strict: bool,
}

impl Selection {
    /// Whether findings with this code are reported, where they are or are not on a reference.
    #[doc(hidden)]
    pub fn admits(&self, code: Code, is_on_reference: bool) -> bool {
        let among = |selectors: &[Selector]| {
            selectors.iter().any(|selector| selector.covers(code, is_on_reference))
        };
        let is_selected = match code {
            // A narrow selection must not make an unread file look clean.
            codes::NOT_STEP | codes::LIMIT_FINDINGS => true,
            codes::LIMIT_RULE if self.select.iter().any(|selector| selector.0.is_among_rules()) => {
                true
            }
            _ if code.is_opt_in() => {
                self.select.iter().chain(&self.deny).any(|selector| selector.0 == Scope::Code(code))
            }
            _ => self.select.is_empty() || among(&self.select),
        };
        is_selected && !among(&self.ignore)
    }

    pub(crate) fn apply<'m>(&self, mut finding: Finding<'m>) -> Option<Finding<'m>> {
        let is_on_reference = finding.instance.is_some_and(Instance::concerns_references);
        if self.strict
            || self.deny.iter().any(|selector| selector.covers(finding.code, is_on_reference))
        {
            finding.severity = Severity::Error;
        }
        self.admits(finding.code, is_on_reference).then_some(finding)
    }
}
