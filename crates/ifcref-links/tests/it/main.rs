//! Tests through the public interface. Those of the network are in `src/online/tests.rs`.

mod classify;
mod disk;
mod judge;
mod relink;

use ifcref_links::{Holder, Role, Verdict};

const DOCUMENT: Holder = Holder::new(Role::Document);

fn codes(verdict: &Verdict) -> String {
    let codes: Vec<_> =
        verdict.problems.iter().map(|problem| &problem.code.as_str()["link/".len()..]).collect();
    codes.join(" ")
}
