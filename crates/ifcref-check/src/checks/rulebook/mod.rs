//! The one way to write and run a rule. The standard's rules and buildingSMART's are each a [`Book`] of them.

mod definition;
mod effort;
mod family;
mod faults;
pub(crate) mod limits;
mod lists;
mod subject;
mod visitor;

pub(crate) use self::{
    definition::{Book, Rule, rule, rule_of_all, rule_of_file},
    effort::Memo,
    faults::sentence,
    lists::first_wrong,
    subject::{BookCaches, Outcome, Run, Subject, applies_if, broken_if},
};
