//! Decides which models are at fault where several disagree.

use std::rc::Rc;

/// How many different opinions a claim is compared with, which keeps the work linear.
const OPINIONS: usize = 256;

/// The place of a model, and something that it says.
pub(super) type Claim<'o, T> = (usize, &'o T);

/// A claim that differs from the one that most models make.
pub(super) struct Dissent<'o, T> {
    pub(super) own: Claim<'o, T>,
    /// The first of the claims that prevail.
    pub(super) other: Claim<'o, T>,
    /// The models that make those.
    pub(super) majority: Rc<[usize]>,
}

/// Puts each claim, in order, into the first group whose first member is `alike`.
pub(super) fn groups<'o, T>(
    claims: impl IntoIterator<Item = Claim<'o, T>>,
    alike: impl Fn(&T, &T) -> bool,
) -> Vec<Vec<Claim<'o, T>>> {
    let mut groups: Vec<Vec<Claim<T>>> = Vec::new();
    for claim in claims {
        match groups.iter_mut().take(OPINIONS).find(|group| alike(group[0].1, claim.1)) {
            Some(group) => group.push(claim),
            None => groups.push(vec![claim]),
        }
    }
    groups
}

/// Of claims about one thing, in the order of their models: the first of each model that has none which most
/// models agree with. In a tie, the earlier model prevails.
pub(super) fn dissents<'o, T>(
    claims: impl IntoIterator<Item = Claim<'o, T>>,
    agree: impl Fn(&T, &T) -> bool,
) -> Vec<Dissent<'o, T>> {
    let groups = groups(claims, agree);
    if groups.len() < 2 {
        return Vec::new();
    }
    let models = |group: &[Claim<T>]| {
        Rc::<[usize]>::from_iter(group.chunk_by(|one, next| one.0 == next.0).map(|run| run[0].0))
    };
    let supported = groups.iter().map(|group| (group[0], models(group)));
    let (other, majority) =
        supported.rev().max_by_key(|(_, models)| models.len()).expect("there are two");
    let mut dissenting = groups.concat();
    dissenting.retain(|claim| majority.binary_search(&claim.0).is_err());
    dissenting.sort_by_key(|claim| claim.0);
    dissenting.dedup_by_key(|claim| claim.0);
    dissenting.into_iter().map(|own| Dissent { own, other, majority: majority.clone() }).collect()
}

/// Sorts claims by what they are about, and gives those about each thing, still in the order of their models.
pub(super) fn by_topic<'c, 'o, T, K: Ord>(
    claims: &'c mut [Claim<'o, T>],
    topic: impl Fn(&'o T) -> K,
) -> impl Iterator<Item = &'c [Claim<'o, T>]> {
    claims.sort_by_key(|claim| topic(claim.1));
    claims.chunk_by(move |one, next| topic(one.1) == topic(next.1))
}
