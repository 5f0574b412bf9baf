//! Finds relationships that lead in a circle.

use foldhash::HashMap;
use ifcref_model::{Instance, Value};
use ifcref_schema::{AttributeName, Name};

/// A step of a relationship that leads back to where a walk has been.
pub(crate) struct ClosingStep<'m> {
    pub(crate) relationship: Instance<'m>,
    pub(crate) from: Instance<'m>,
    /// The member that it leads to.
    pub(crate) to: Value<'m>,
}

/// Walks depth first from each start, through relationships of one `entity`, from their one end to their related ones.
pub(crate) fn closing_steps<'m>(
    starts: impl Iterator<Item = Instance<'m>>,
    entity: Name,
    [relating, related]: [AttributeName; 2],
) -> Vec<ClosingStep<'m>> {
    let steps = |from: Instance<'m>| {
        from.referred_by(entity, relating).flat_map(move |relationship| {
            relationship.get(related).members().map(move |to| ClosingStep {
                relationship,
                from,
                to,
            })
        })
    };
    let (mut closing, mut is_on_path) = (Vec::new(), HashMap::default());
    for start in starts {
        if is_on_path.contains_key(&start.handle()) {
            continue;
        }
        is_on_path.insert(start.handle(), true);
        let mut path = vec![(start, steps(start))];
        while let Some((at, rest)) = path.last_mut() {
            let Some(step) = rest.next() else {
                is_on_path.insert(at.handle(), false);
                path.pop();
                continue;
            };
            let Some(next) = step.to.instance() else { continue };
            match is_on_path.get(&next.handle()) {
                Some(true) => closing.push(step),
                Some(false) => {}
                None => {
                    is_on_path.insert(next.handle(), true);
                    path.push((next, steps(next)));
                }
            }
        }
    }
    closing
}
