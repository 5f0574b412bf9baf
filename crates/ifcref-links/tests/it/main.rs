//! Tests through the public interface. Those of the disk and the network are in `ifcref-project`.

mod classify;
mod relink;
mod resolve;

use ifcref_links::{Holder, Resolution, Role};

const DOCUMENT: Holder = Holder::new(Role::Document);

fn codes(resolution: &Resolution) -> String {
    let codes: Vec<_> =
        resolution.problems.iter().map(|problem| &problem.kind.as_str()["link/".len()..]).collect();
    codes.join(" ")
}
