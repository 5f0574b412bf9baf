//! Every code of every family, to explain it or to find it by name.

use std::{collections::BTreeMap, str::FromStr};

use ifcref_schema::Release;

pub use crate::family::Background;
use crate::{
    Code, Selector, Severity,
    checks::FAMILIES,
    family::explanations_of,
    limits,
    selection::{GROUPS, Scope},
    words,
};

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
    /// For one of buildingSMART's rules, what else is known of it.
    pub background: Option<Background>,
}

/// Every code: ifcref's own, then the rules by name. A rule that differs between releases is there once for each meaning.
pub fn catalogue() -> Vec<Explanation> {
    let explain = |(code, text): (Code, String), releases| Explanation {
        code,
        severity: code.severity,
        releases,
        text,
        background: FAMILIES.iter().find_map(|family| family.background(code)),
    };
    let (mut own, mut meanings) = (Vec::new(), BTreeMap::<_, Vec<Release>>::new());
    for &release in Release::ALL {
        let of_families = FAMILIES.iter().flat_map(|family| family.explanations(release));
        for meaning in of_families.chain(explanations_of(limits::EXPLAINED)) {
            if meaning.0.is_rule() {
                meanings.entry(meaning).or_default().push(release);
            } else if release == Release::Ifc4x3 {
                own.push(meaning);
            }
        }
    }
    let mut rules: Vec<_> =
        meanings.into_iter().map(|(meaning, releases)| explain(meaning, releases)).collect();
    rules.sort_by_key(|rule| (rule.code, rule.releases[0]));
    own.into_iter().map(|meaning| explain(meaning, Vec::new())).chain(rules).collect()
}

/// The text of a code's [`Explanation`]. This is much quicker than the [`catalogue`].
pub fn meaning(code: Code, release: Release) -> String {
    let of_limit = limits::EXPLAINED.iter().find(|(own, _)| *own == code);
    let of_family = || FAMILIES.iter().rev().find_map(|family| family.explanation(code, release));
    let text = of_limit.map(|(_, text)| (*text).to_owned()).or_else(of_family);
    text.unwrap_or_else(|| code.to_string())
}

/// Every selector, some of them more than once. This is much quicker than the [`catalogue`].
fn selectors() -> impl Iterator<Item = Selector> {
    let of_families = FAMILIES
        .iter()
        .flat_map(|family| Release::ALL.iter().flat_map(|&release| family.codes(release)));
    let codes = limits::EXPLAINED.iter().map(|&(code, _)| code).chain(of_families);
    let named = codes.flat_map(|code| {
        [Scope::Family { name: code.family(), is_of_rules: code.is_rule() }, Scope::Code(code)]
    });
    GROUPS.into_iter().map(|(_, scope)| scope).chain(named).map(Selector)
}

fn is_named(selector: Selector, text: &str) -> bool {
    match selector.0 {
        Scope::Code(code) => code.is_named(text),
        Scope::Family { name, .. } => name.eq_ignore_ascii_case(text),
        _ => selector.to_string().eq_ignore_ascii_case(text),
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
    /// What to write instead.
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
        if let Some(selector) = selectors().find(|&selector| is_named(selector, text)) {
            return Ok(selector);
        }
        let names = || selectors().map(|selector| selector.to_string());
        let lacks_family =
            |name: &String| name.split_once('/').is_some_and(|(_, label)| label == text);
        Err(UnknownSelector {
            text: text.to_owned(),
            nearest: words::nearest(text, names()).or_else(|| names().find(lacks_family)),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_code_that_a_family_can_report_is_explained() {
        let catalogue = catalogue();
        for (family, &release) in FAMILIES
            .iter()
            .flat_map(|family| Release::ALL.iter().map(move |release| (family, release)))
        {
            for code in family.codes(release) {
                let explains = |it: &Explanation| {
                    it.code == code && (!code.is_rule() || it.releases.contains(&release))
                };
                let listed = catalogue.iter().find(|it| explains(it)).map(|it| &it.text);
                assert!(listed == Some(&meaning(code, release)), "{release} {code}");
            }
        }
    }
}
