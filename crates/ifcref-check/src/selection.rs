//! Which findings are reported, and which of them are errors.

use std::{fmt, sync::Arc, time::SystemTime};

use ifcref_dictionary::Dictionary;

use crate::{
    Code, IdsFile,
    checks::{bsi, dictionary},
    code::{Activation, Kind},
    limits::LIMIT_RULE,
};

/// A code, a family of codes (`syntax`, `link`, `IfcWall`), or one of `rules`, `refs`, `bsi`, `ids` and `default`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Selector(pub(crate) Scope);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scope {
    Code(Code),
    Family { name: &'static str, is_of_rules: bool },
    Bsi,
    Ids,
    Rules,
    References,
    Default,
}

pub(crate) const GROUPS: [(&str, Scope); 5] = [
    ("ids", Scope::Ids),
    ("bsi", Scope::Bsi),
    ("rules", Scope::Rules),
    ("refs", Scope::References),
    ("default", Scope::Default),
];

impl fmt::Display for Selector {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.0 {
            Scope::Code(code) => code.fmt(f),
            Scope::Family { name, .. } => f.write_str(name),
            group => GROUPS
                .iter()
                .filter(|(_, scope)| *scope == group)
                .try_for_each(|(name, _)| f.write_str(name)),
        }
    }
}

impl Selector {
    /// `ids`
    pub const IDS: Selector = Selector(Scope::Ids);
    /// `bsi`
    pub const BSI: Selector = Selector(Scope::Bsi);
    /// `delivery`
    pub const DELIVERY: Selector = Selector(Scope::Family { name: "delivery", is_of_rules: false });
    /// `dictionary`
    pub const DICTIONARY: Selector =
        Selector(Scope::Family { name: "dictionary", is_of_rules: false });

    /// The selector of one code.
    pub fn of(code: Code) -> Selector {
        Self(Scope::Code(code))
    }

    /// The one code that it names, if it names just one.
    pub fn code(self) -> Option<Code> {
        match self.0 {
            Scope::Code(code) => Some(code),
            _ => None,
        }
    }

    /// Whether it names the requirements of IDS files, or one kind of them.
    pub fn is_ids(self) -> bool {
        self.0 == Scope::Ids || self.code().is_some_and(Code::is_ids)
    }

    /// Whether it names the checks against dictionaries, or one of them.
    pub fn is_dictionary(self) -> bool {
        self == Self::DICTIONARY || self.code().is_some_and(Code::is_of_dictionary)
    }

    /// Whether it is `default`.
    pub fn is_default(self) -> bool {
        self.0 == Scope::Default
    }

    /// Whether it names buildingSMART's rules, or one of them.
    pub fn is_bsi(self) -> bool {
        self.0 == Scope::Bsi || self.code().is_some_and(Code::is_bsi)
    }

    /// Whether it covers `code` in a finding that is, or is not, on a reference.
    pub fn covers(self, code: Code, is_on_reference: bool) -> bool {
        match self.0 {
            Scope::Code(named) => named == code,
            Scope::Family { name, .. } => code.family() == name,
            Scope::Rules => code.is_rule() || code == LIMIT_RULE,
            Scope::References => is_on_reference || code.kind == Kind::Reference,
            Scope::Bsi => code.is_bsi(),
            Scope::Ids => code.is_ids(),
            Scope::Default => true,
        }
    }

    /// Whether it names some of the standard's rules, but not all.
    fn is_among_rules(self) -> bool {
        match self.0 {
            Scope::Code(code) => code.is_rule(),
            Scope::Family { is_of_rules, .. } => is_of_rules,
            _ => false,
        }
    }
}

/// Which findings are reported, and which of them are errors. By default: all but the opt-in ones.
#[derive(Clone, Debug, Default)]
pub struct Selection {
    /// If not empty, only these are reported.
    pub select: Vec<Selector>,
    /// These are not reported.
    pub ignore: Vec<Selector>,
    /// These are errors.
    pub deny: Vec<Selector>,
    /// Every warning is an error.
    pub strict: bool,
    /// Adds the rules of buildingSMART's Validation Service, and makes errors of the syntax that it refuses.
    ///
    /// If `select` names some of those rules, only they are added.
    pub bsi: bool,
    /// The specifications of these files are added to whatever is selected.
    pub ids: Vec<Arc<IdsFile>>,
    /// The classification systems whose codes are looked up.
    pub dictionaries: Vec<Arc<Dictionary>>,
    /// The present, without which no document has expired.
    pub now: Option<SystemTime>,
    /// What a configuration says.
    pub configured: Configured,
}

/// What a configuration adds to a selection. It gives way to the flags code by code, as selectors overlap.
#[derive(Clone, Debug, Default)]
pub struct Configured {
    /// These are not reported, unless they are `asked` for.
    pub ignore: Vec<Selector>,
    /// These are errors where they are reported. Unlike [`Selection::deny`], they turn no check on.
    pub deny: Vec<Selector>,
    /// What the flags ask for.
    pub asked: Vec<Selector>,
}

impl Configured {
    fn ignores(&self, code: Code, is_on_reference: bool) -> bool {
        // Whoever asks for a check must learn that it could not be made.
        let says_unchecked = || {
            code.activation == Activation::Always && !self.asked.is_empty()
                || code == LIMIT_RULE && self.asked.iter().any(|it| it.is_among_rules())
        };
        any_covers(&self.ignore, code, is_on_reference)
            && !any_covers(&self.asked, code, is_on_reference)
            && !says_unchecked()
    }
}

fn any_covers(selectors: &[Selector], code: Code, is_on_reference: bool) -> bool {
    selectors.iter().any(|selector| selector.covers(code, is_on_reference))
}

impl Selection {
    /// Whether findings with this code are reported, where they are or are not on a reference.
    pub(crate) fn admits(&self, code: Code, is_on_reference: bool) -> bool {
        let is_selected = match code.activation {
            Activation::Always => true,
            Activation::OptIn => {
                self.select.iter().chain(&self.deny).any(|selector| selector.code() == Some(code))
            }
            Activation::Bsi => {
                let mut asked =
                    self.select.iter().chain(&self.deny).filter(|selector| selector.is_bsi());
                asked.any(|selector| selector.covers(code, false))
                    || self.bsi && !self.select.iter().any(|selector| selector.is_bsi())
            }
            Activation::Ids => {
                let mut named = self.select.iter().filter(|selector| selector.is_ids());
                !self.ids.is_empty()
                    && (named.clone().next().is_none()
                        || named.any(|selector| selector.covers(code, false)))
            }
            // Whoever selects a rule must learn that it could not be decided.
            Activation::Default
                if code == LIMIT_RULE
                    && self.select.iter().any(|selector| selector.is_among_rules()) =>
            {
                true
            }
            Activation::Default => {
                self.select.is_empty() || any_covers(&self.select, code, is_on_reference)
            }
        };
        is_selected && !self.ignores_at(code, is_on_reference)
    }

    /// Whether some findings with this code are reported, so that its check has to run.
    pub(crate) fn may_report(&self, code: Code) -> bool {
        self.admits(code, false) || self.admits(code, true)
    }

    /// Whether a rule of an entity has to run. Selecting `limit/rule` asks which rules cannot be decided.
    pub(crate) fn runs_rule(&self, rule: Code, is_on_reference: bool) -> bool {
        self.admits(rule, is_on_reference)
            || any_covers(&self.select, LIMIT_RULE, is_on_reference)
                && !self.ignores_at(rule, is_on_reference)
    }

    /// Whether findings with this code are errors, whatever its own severity.
    pub(crate) fn denies(&self, code: Code, is_on_reference: bool) -> bool {
        self.strict
            || any_covers(&self.deny, code, is_on_reference)
            || any_covers(&self.configured.deny, code, is_on_reference)
            || self.predicts_service() && bsi::REFUSED_SYNTAX.contains(&code)
    }

    pub(crate) fn ignores(&self, code: Code) -> bool {
        self.ignores_at(code, false) && self.ignores_at(code, true)
    }

    fn ignores_at(&self, code: Code, is_on_reference: bool) -> bool {
        any_covers(&self.ignore, code, is_on_reference)
            || self.configured.ignores(code, is_on_reference)
    }

    /// Whether buildingSMART's rules are asked for as a whole, so that a report says what its service would.
    pub(crate) fn predicts_service(&self) -> bool {
        self.bsi || self.select.iter().chain(&self.deny).any(|selector| selector.0 == Scope::Bsi)
    }

    /// Whether it has a use for dictionaries.
    pub fn looks_up_codes(&self) -> bool {
        dictionary::codes::EXPLAINED.iter().any(|&(code, _)| self.may_report(code))
    }

    /// Whether every finding with this code is reported, wherever it is.
    pub fn reports_all(&self, code: Code) -> bool {
        self.admits(code, false) && self.admits(code, true)
    }
}
