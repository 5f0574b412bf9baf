//! The codes that findings carry.

use std::fmt;

use ifcref_schema::Name;

/// Whether a finding fails a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// It does not.
    Warning,
    /// It does.
    Error,
}

impl Severity {
    /// `warning` or `error`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Warning => "warning",
            Self::Error => "error",
        }
    }
}

/// Names a kind of finding: `syntax/truncated`, or one of the standard's rules, `IfcRoot.UR1`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Code {
    family: &'static str,
    label: &'static str,
    pub(crate) kind: Kind,
    /// Its severity unless the user says otherwise.
    pub(crate) severity: Severity,
    pub(crate) activation: Activation,
}

/// What a code is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Kind {
    /// A WHERE rule or a global rule of the standard.
    Rule,
    /// A UNIQUE rule of the standard.
    UniqueRule,
    /// One of ifcref's own checks on external references. The selector `refs` covers it.
    Reference,
    /// A fault in the text.
    Syntax,
    /// A header or an instance that does not have the shape that its schema declares.
    Schema,
    /// A requirement of an IDS file.
    Requirement,
    /// A disagreement between the models of a delivery.
    Delivery,
    /// Something that could not be checked.
    Limit,
    /// One of buildingSMART's normative rules.
    Normative,
    /// One of its industry practices, or its policy for headers.
    Practice,
}

/// When findings with a code are reported, unless it is ignored.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Activation {
    /// Unless only other codes are selected.
    Default,
    /// Only if it is asked for by name.
    OptIn,
    /// Only if buildingSMART's rules are asked for.
    Bsi,
    /// Only if an IDS file is given.
    Ids,
    /// Whatever is selected, because a file that was not checked must not look clean.
    Always,
}

impl Code {
    /// The part before the slash, or the entity or type that declares the rule.
    pub fn family(self) -> &'static str {
        self.family
    }

    /// The part after the slash or the dot.
    pub(crate) fn label(self) -> &'static str {
        self.label
    }

    /// Whether it is about several models together.
    pub fn is_of_delivery(self) -> bool {
        self.kind == Kind::Delivery
    }

    /// Whether it needs a dictionary.
    pub fn is_of_dictionary(self) -> bool {
        self.family == "dictionary"
    }

    /// Whether it names one of the standard's rules.
    pub fn is_rule(self) -> bool {
        matches!(self.kind, Kind::Rule | Kind::UniqueRule)
    }

    pub(crate) const fn new(
        family: &'static str,
        label: &'static str,
        kind: Kind,
        severity: Severity,
    ) -> Self {
        Self { family, label, kind, severity, activation: Activation::Default }
    }

    pub(crate) const fn of_rule(owner: Name, label: &'static str) -> Self {
        Self::new(owner.as_str(), label, Kind::Rule, Severity::Error)
    }

    pub(crate) const fn of_unique_rule(owner: Name, label: &'static str) -> Self {
        Self::new(owner.as_str(), label, Kind::UniqueRule, Severity::Error)
    }

    pub(crate) const fn opt_in(self) -> Self {
        Self { activation: Activation::OptIn, ..self }
    }

    pub(crate) const fn with_ids(self) -> Self {
        Self { activation: Activation::Ids, ..self }
    }

    pub(crate) const fn always_on(self) -> Self {
        Self { activation: Activation::Always, ..self }
    }

    /// The code of a check that buildingSMART's Validation Service makes.
    pub(crate) const fn of_service(label: &'static str, kind: Kind) -> Self {
        let severity =
            if matches!(kind, Kind::Practice) { Severity::Warning } else { Severity::Error };
        Self { activation: Activation::Bsi, ..Self::new("bsi", label, kind, severity) }
    }

    /// Whether a user who types `text`, in any letter case, means this code.
    pub(crate) fn is_named(self, text: &str) -> bool {
        text.split_once(self.separator()).is_some_and(|(family, label)| {
            family.eq_ignore_ascii_case(self.family) && label.eq_ignore_ascii_case(self.label)
        })
    }

    fn separator(self) -> char {
        if self.is_rule() { '.' } else { '/' }
    }

    /// Whether it is reported only when asked for by name.
    pub fn is_opt_in(self) -> bool {
        self.activation == Activation::OptIn
    }

    /// Whether it is reported only when buildingSMART's rules are asked for.
    pub fn is_bsi(self) -> bool {
        self.activation == Activation::Bsi
    }

    /// Whether it is reported only when an IDS file is given.
    pub fn is_ids(self) -> bool {
        self.activation == Activation::Ids
    }

    /// Whether it names one of the standard's UNIQUE rules.
    pub(crate) fn is_unique_rule(self) -> bool {
        self.kind == Kind::UniqueRule
    }
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}{}{}", self.family, self.separator(), self.label)
    }
}

/// Declares a constant for each code, and `EXPLAINED`, which lists them with what `ifcref explain` says.
macro_rules! codes {
    ($kind:expr; $($name:ident = $family:ident / $label:literal, $severity:ident $(, $activation:ident)?: $text:literal;)*) => {
        $(
            #[doc = $text]
            #[allow(unreachable_pub, reason = "only some codes are needed outside this crate")]
            pub const $name: $crate::Code =
                $crate::Code::new(stringify!($family), $label, $kind, $crate::Severity::$severity)$(.$activation())?;
        )*
        pub(crate) const EXPLAINED: &[($crate::Code, &str)] = &[$(($name, $text)),*];
    };
}
pub(crate) use codes;
