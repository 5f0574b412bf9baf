//! Says what changed between two versions of a model, object by object.

mod change;
mod content;
mod facts;
mod fingerprints;
mod objects;
mod pairing;
mod placement;
mod references;
mod resources;
mod ties;

use foldhash::{HashMap, HashSet};
use ifcref_model::{
    Handle, Instance, Model, Reference, ReferenceKind,
    views::{placements::Placements, properties::occurrences},
};
use ifcref_schema::a;
use rayon::prelude::*;

pub use self::change::{Aspect, Change, ChangeKind, Detail, Diff, Topic, clauses};
use self::placement::Move;
pub(crate) use self::{
    change::write_subject,
    content::{Both, Versions, context_label, shown},
    fingerprints::{Fingerprints, is_set},
    pairing::{Pairing, places_by_key},
    ties::aspect_of,
};

/// Why a model cannot be compared.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum DiffError {
    /// Records may be lost, which would look like removals.
    #[error("it is damaged, so what it lacks would look as if it had been removed")]
    Damaged,
    /// It is no STEP file, or one of another schema.
    #[error("it is no IFC model, and only those can be compared")]
    NotIfc,
    /// It was read with `references_only`.
    #[error("only its references were read")]
    ReadInPart,
}

/// Fails for a model that [`diff`] would misjudge.
pub fn ensure_comparable(model: &Model) -> Result<(), DiffError> {
    match model.release() {
        _ if model.is_skimmed() => Err(DiffError::ReadInPart),
        _ if model.document().source().refusal().is_some() => Err(DiffError::NotIfc),
        _ if model.is_damaged() => Err(DiffError::Damaged),
        None => Err(DiffError::NotIfc),
        Some(_) => Ok(()),
    }
}

/// Says whether the file that a reference of each version links to, at one location, has other content.
pub type FileTest<'t> = &'t dyn Fn(&str, Both<Reference>) -> bool;

/// Compares two models that are [comparable](ensure_comparable). Without `has_changed`, linked files are not.
pub fn diff<'m>(old: &'m Model<'m>, new: &'m Model<'m>, has_changed: Option<FileTest>) -> Diff {
    let versions = Versions::new([old, new]);
    let pairing @ Pairing { pairs, rest } = &Pairing::new(&versions);
    let changed_files = has_changed.map(|test| changed_files([old, new], test)).unwrap_or_default();
    let comparison = Comparison::new(&versions, pairing, changed_files);
    let (changed, carriers) = comparison.of_all(pairs);
    let followers = followers(pairs, &carriers);

    let mut changes = Vec::from_iter(changed.into_iter().flatten());
    changes.iter_mut().for_each(|it| it.reaches += followers.get(&it.handle).copied().unwrap_or(0));
    for (kind, all) in [ChangeKind::Removed, ChangeKind::Added].into_iter().zip(rest) {
        changes.par_extend(all.par_iter().map(|&it| Change::of(kind, it, Vec::new())));
    }
    changes.extend(versions.resources());
    changes.extend(versions.loose_references(&comparison.changed_files));
    changes.par_sort_by(|one, other| order(one).cmp(&order(other)));
    Diff { changes, notices: notices(&versions) }
}

/// How those objects of the old version that are `wanted`, and that the new one has too, have changed.
pub(crate) fn changed_objects<'m>(
    models: Both<&'m Model<'m>>,
    wanted: impl Fn(Instance) -> bool,
) -> Vec<Change> {
    let versions = Versions::new(models);
    let pairing = Pairing::new(&versions);
    let pairs = Vec::from_iter(pairing.pairs.iter().copied().filter(|pair| wanted(pair[0])));
    let (changed, _) = Comparison::new(&versions, &pairing, HashSet::default()).of_all(&pairs);
    changed.into_iter().flatten().collect()
}

/// What is in no storey, such as types, comes last.
fn order(it: &Change) -> impl Ord {
    (it.storey.is_none(), &it.storey, &it.entity, &it.name, &it.global_id, it.kind)
}

/// The locations that both versions have, and whose files differ.
fn changed_files<'m>(models: Both<&'m Model<'m>>, has_changed: FileTest) -> HashSet<String> {
    let [old, new] = models.map(|model| {
        let linking = |it: Reference<'m>| {
            Some((it.location().filter(|_| it.kind() != ReferenceKind::Classification)?, it))
        };
        HashMap::from_iter(model.pick_references(linking))
    });
    let changed = new.into_iter().filter(|(location, it)| {
        old.get(&**location).is_some_and(|&was| has_changed(location, [was, *it]))
    });
    changed.map(|(location, _)| location.into_owned()).collect()
}

/// How many objects went along with each that moved by itself.
fn followers(pairs: &[Both<Instance>], carriers: &[Option<Handle>]) -> HashMap<Handle, usize> {
    let carried = HashMap::from_iter(
        pairs.iter().zip(carriers).filter_map(|(pair, &by)| Some((pair[1].handle(), by?))),
    );
    let mut counts = HashMap::default();
    for &carrier in carried.values() {
        let above = std::iter::successors(Some(carrier), |it| carried.get(it).copied());
        *counts
            .entry(above.take(ifcref_model::limits::DECOMPOSITION_DEPTH).last().unwrap_or(carrier))
            .or_default() += 1;
    }
    counts
}

fn notices(versions: &Versions) -> Vec<String> {
    let [old, new] =
        versions.models.map(|it| it.release().map(|it| it.to_string()).unwrap_or_default());
    let releases = (old != new).then(|| {
        format!("the old version is {old} and the new one {new}; only what both releases have is compared, and shapes may differ in form alone")
    });
    let [old, new] = versions.metres;
    let units = ((old / new - 1.).abs() > 1e-9
        && versions.models.iter().all(|it| it.project().is_some()))
    .then(|| {
        "the length unit differs; a length counts as unchanged if its number or its size is"
            .to_owned()
    });
    releases.into_iter().chain(units).collect()
}

struct Comparison<'c, 'm> {
    versions: &'c Versions<'m>,
    /// The old version of each object of the new.
    origins: HashMap<Handle, Instance<'m>>,
    /// The removed objects, and the added ones.
    unpaired: Both<HashSet<Handle>>,
    changed_files: HashSet<String>,
}

impl<'c, 'm> Comparison<'c, 'm> {
    fn new(
        versions: &'c Versions<'m>,
        pairing: &Pairing<'m>,
        changed_files: HashSet<String>,
    ) -> Self {
        Self {
            versions,
            origins: pairing.pairs.iter().map(|&[old, new]| (new.handle(), old)).collect(),
            unpaired: pairing.rest.each_ref().map(|all| all.iter().map(|it| it.handle()).collect()),
            changed_files,
        }
    }

    fn of_all(&self, pairs: &[Both<Instance<'m>>]) -> (Vec<Option<Change>>, Vec<Option<Handle>>) {
        let compare = |placements: &mut _, &pair| self.of(pair, placements);
        pairs.par_iter().map_init(<Both<Placements>>::default, compare).unzip()
    }

    /// How an object has changed, and what it was moved along with.
    fn of(
        &self,
        pair @ [old, new]: Both<Instance<'m>>,
        placements: &mut Both<Placements>,
    ) -> (Option<Change>, Option<Handle>) {
        let (versions, mut details, mut carrier) = (self.versions, Vec::new(), None);
        if !old.entity_name().eq_ignore_ascii_case(new.entity_name()) {
            details.push(Detail::new(
                Aspect::Entity,
                "entity",
                pair.map(|it| Some(it.entity_name().to_owned())),
            ));
        }
        let old_global_id =
            old.global_id().filter(|_| old.global_id() != new.global_id()).map(Into::into);
        if old_global_id.is_some() {
            details.push(Detail::new(
                Aspect::GlobalId,
                "GlobalId",
                pair.map(|it| it.get(a::GlobalId).text().map(Into::into)),
            ));
        }
        versions.attributes(pair, Aspect::Attribute, &mut details);
        versions.properties(pair, &mut details);
        match versions.placement(pair, &self.origins, placements) {
            Some(Move::Own(detail)) => details.push(detail),
            Some(Move::Along(other)) => carrier = Some(other),
            None => {}
        }
        versions.shape(pair, &mut details);
        versions.materials(pair, &mut details);
        versions.ties(pair, &self.unpaired, &mut details);
        versions.references(pair, &self.changed_files, &mut details);
        details.sort_by_key(|it| it.aspect);
        let change = (!details.is_empty()).then(|| Change {
            old_global_id,
            reaches: occurrences(new).count(),
            ..Change::of(ChangeKind::Changed, new, details)
        });
        (change, carrier)
    }
}
