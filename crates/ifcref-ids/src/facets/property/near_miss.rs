//! Finds what an instance has that the author of a property facet probably meant.

use ifcref_words::{quoted, slips};

use super::*;

/// How far off something is, and a clause that says what it is.
pub(crate) type NearMiss = (usize, String);

/// Being in another set counts as so many slips.
const ELSEWHERE: usize = 1;
/// A set of nearly the right name that lacks the property is the last resort.
const SET_ALONE: usize = 100;

pub(super) fn of<'m>(facet: &Property, subject: &Subject<'m, '_>) -> Option<String> {
    let (wanted, sets, memo) = (facet.name.exact()?, subject.sets(), &subject.memos.near_misses);
    let of_set = |set: &NamedSet<'m>| {
        memo.of(facet, set.1, &subject.work, || in_set(facet, wanted, set, subject))
    };
    let of_type = sets.of_type.as_ref().and_then(|(its_type, inherited)| {
        memo.of(facet, *its_type, &subject.work, || inherited.iter().filter_map(of_set).min())
    });
    let all = sets.own.iter().take(SAMPLE).filter_map(of_set).chain(of_type);
    all.min_by_key(|(distance, _)| *distance).map(|(_, clause)| clause)
}

fn in_set<'m>(
    facet: &Property,
    wanted: &str,
    (set_name, set): &NamedSet<'m>,
    subject: &Subject<'m, '_>,
) -> Option<NearMiss> {
    subject.work.step(1);
    let is_right_set = subject.allows_text(&facet.set, set_name);
    let rated = members(*set, Some(wanted), subject).filter_map(|it| {
        let distance = slips(wanted.trim(), it.name.trim())?;
        // An empty property where the facet looks is the fault itself.
        let is_the_fault =
            is_right_set && it.name == wanted && it.readings(subject).next().is_none();
        (!is_the_fault).then_some((distance, it.name))
    });
    let Some((distance, name)) = rated.min() else {
        let is_near = !is_right_set && slips(facet.set.exact()?, set_name).is_some();
        return is_near.then(|| (SET_ALONE, format!("it has the set {}", quoted(set_name))));
    };
    let (set, shown) = (quoted(set_name), quoted(&name));
    let how = |miss: Option<&str>| miss.map(|miss| format!(", where {miss}")).unwrap_or_default();
    let clause = match (is_right_set, name == wanted, facet.set.near_miss(set_name)) {
        (true, true, _) if facet.set.exact().is_some() => return None,
        (true, true, _) => format!("the set {set} has it, but each set that matches must"),
        (true, false, _) if facet.set.exact().is_some() => {
            format!("the set has {shown}{}", how(facet.name.near_miss(&name)))
        }
        (false, true, miss @ Some(_)) => format!("it is in the set {set}{}", how(miss)),
        _ => format!("the set {set} has {shown}{}", how(facet.name.near_miss(&name))),
    };
    Some((distance + if is_right_set { 0 } else { ELSEWHERE }, clause))
}
