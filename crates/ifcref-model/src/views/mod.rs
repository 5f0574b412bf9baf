//! What a model says of an object through its relationships, in every release.
//!
//! Each function leaves out what is damaged or missing, and none loops on a model that is cyclic.

pub mod classifications;
pub mod extent;
pub mod materials;
pub mod placements;
pub mod properties;
pub mod structure;
pub mod units;

use ifcref_schema::{AttributeName, Name};

use crate::Instance;

/// What the `relationship`s that have `it` in one attribute have in another, in file order.
pub fn across<'m>(
    it: Instance<'m>,
    relationship: Name,
    own: AttributeName,
    other: AttributeName,
) -> impl Iterator<Item = Instance<'m>> {
    it.referred_by(relationship, own).flat_map(move |found| found.get(other).instances())
}
