//! Complex instances that merely list one entity and its supertypes.

use ifcref_schema::{Entity, Name, Schema};
use ifcref_spf::{Condition, Document, Record, Tag};

/// Rewrites each such instance as the simple one that it means.
pub(crate) fn flatten(document: &mut Document, schema: &Schema) {
    for handle in document.complex_instances() {
        let record = document.record(handle);
        if let Some((entity, order)) =
            single_lineage(record, schema).filter(|_| record.condition() == Condition::Complex)
        {
            document.flatten(handle, Tag(entity.name.number()), &order);
        }
    }
}

/// The most specific entity, and the positions of the parts from its root down.
fn single_lineage(record: Record, schema: &Schema) -> Option<(&'static Entity, Vec<usize>)> {
    let parts = record.values().map(|part| schema.entity(Name::from_number(part.typed()?.0.0)));
    let parts: Vec<&'static Entity> = parts.collect::<Option<_>>()?;
    let leaf = *parts.iter().max_by_key(|part| part.lineage().count())?;
    let positions =
        leaf.lineage().map(|entity| parts.iter().position(|part| part.name == entity.name));
    let mut order: Vec<usize> = positions.collect::<Option<_>>()?;
    order.reverse();
    (order.len() == parts.len()).then_some((leaf, order))
}
