//! The rules of buildingSMART's Validation Service, which are in [`book`].

mod book;
mod caches;
mod geometry;
mod grammar;

pub(crate) mod parts;
mod precision;
pub(crate) mod tables;

pub(crate) use self::book::{
    file::{OFFICIAL_SCHEMA, REFUSED_SYNTAX},
    reachability::UNUSED_INSTANCE,
};
use super::rulebook::Book;
use crate::{
    Code, Draft, Severity,
    checks::structure::codes::{DUPLICATE_MEMBER, GLOBAL_ID, WIDTH},
    code::Kind,
    damage::damage,
    family::Context,
    limits::LIMIT_RULE,
    words,
};

pub(super) static BOOK: Book<caches::Caches> =
    Book { topics: book::TOPICS, caveat: unreported_damage };

/// Rules pass over what is damaged. Where the checks that report the damage are not selected, this says so instead.
fn unreported_damage<'m>(context: Context<'m, '_>) -> Option<Draft<'m>> {
    let Context { model, selection, .. } = context;
    let is_damage = |code: Code| {
        matches!(code.kind, Kind::Syntax | Kind::Schema | Kind::Limit)
            && code.severity == Severity::Error
            && ![GLOBAL_ID, WIDTH, DUPLICATE_MEMBER].contains(&code)
            && !selection.admits(code, false)
            && !selection.ignores(code)
    };
    let codes = BOOK.with_codes().map(|(code, _)| code);
    let gravest = codes
        .filter(|&code| selection.may_report(code))
        .max_by_key(|code| (code.severity, code.kind))?;
    let selects_all = selection.select.is_empty()
        || selection.select.iter().any(|selector| selector.is_default());
    if selects_all {
        return None;
    }
    let mut found = damage(context.file, model, |_| true, is_damage);
    found.retain(|finding| is_damage(finding.code()));
    let first = found.first()?;
    let message = format!(
        "buildingSMART's rules pass over what is damaged, and the model has {} of syntax or schema, such as: {}",
        words::count(found.len(), "error"),
        first.message()
    );
    let help = "run `ifcref validate --bsi` without `--select` to list them, and fix those first";
    Some(Draft { undecided: Some(gravest), ..Draft::new(LIMIT_RULE, first.span(), message, help) })
}
