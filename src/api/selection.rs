//! Codes, and which of them are reported.

use std::str::FromStr;

/// Names a kind of finding: `syntax/truncated`, or one of the standard's rules, `IfcRoot.UR1`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Code(pub(crate) ifcref_check::Code);

impl Code {
    forward! {
        /// The part before the slash, or the entity or type that declares the rule.
        fn family(self) -> &'static str;
        /// Whether it names one of the standard's rules.
        fn is_rule(self) -> bool;
    }
}

/// A code, a family of codes (`syntax`, `link`, `IfcWall`), or one of `rules`, `refs`, `bsi`, `ids` and `default`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Selector(ifcref_check::Selector);

impl FromStr for Selector {
    type Err = UnknownSelector;

    fn from_str(text: &str) -> Result<Self, UnknownSelector> {
        text.parse().map(Self).map_err(UnknownSelector)
    }
}

/// Text that names no [`Selector`].
#[derive(Clone, PartialEq, Eq)]
pub struct UnknownSelector(ifcref_check::UnknownSelector);

impl std::error::Error for UnknownSelector {}

format_as_wrapped!(Debug: Code, Selector, UnknownSelector);
format_as_wrapped!(Display: Code, Selector, UnknownSelector);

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
    /// Adds the rules of buildingSMART's Validation Service, and makes errors of the syntax that it refuses.
    ///
    /// If `select` names some of those rules, only they are added.
    pub bsi: bool,
}

impl Selection {
    pub(crate) fn unwrapped(&self) -> ifcref_check::Selection {
        let [select, ignore, deny] =
            [&self.select, &self.ignore, &self.deny].map(|all| all.iter().map(|it| it.0).collect());
        let (strict, bsi) = (self.strict, self.bsi);
        let now = Some(ifcref_project::clock::now());
        ifcref_check::Selection { select, ignore, deny, strict, bsi, now, ..Default::default() }
    }
}
