//! Compares documents, classifications and library references, and the files that they link to.

use std::borrow::Cow;

use foldhash::HashSet;
use ifcref_model::{
    Instance, Reference, ReferenceKind,
    views::{across, structure},
};
use ifcref_schema::{Release, a, e};
use ifcref_words::{folded, quoted};

use super::{
    Aspect, Change, ChangeKind, Detail,
    content::{Both, Versions},
    facts::unequal,
};
use crate::{Column, Description, references::associations::relationship};

const KINDS: [ReferenceKind; 3] =
    [ReferenceKind::Document, ReferenceKind::Classification, ReferenceKind::Library];

fn aspect(kind: ReferenceKind) -> Aspect {
    match kind {
        ReferenceKind::Document => Aspect::Document,
        ReferenceKind::Classification => Aspect::Classification,
        ReferenceKind::Library => Aspect::Library,
        _ => Aspect::Attribute,
    }
}

fn location(it: Reference<'_>) -> Option<Cow<'_, str>> {
    it.inherited_location().unwrap_or(it).location().filter(|it| !it.trim().is_empty())
}

/// What people call it: `Fire report`, or `EF_25_10 Walls`.
fn title(it: Reference) -> String {
    let name = it.name().or_else(|| it.document()?.instance().name()).filter(|it| !it.is_empty());
    let parts = match it.kind() {
        ReferenceKind::Classification => [it.identification(), name],
        _ => [name.or_else(|| it.identification()).or_else(|| location(it)), None],
    };
    Vec::from_iter(parts.into_iter().flatten()).join(" ").trim().to_owned()
}

/// What stays when its other values are edited.
fn key(it: Reference) -> (ReferenceKind, String, String) {
    let whole = it.system().map(|it| it.instance()).or(it.source()).and_then(Instance::name);
    let own = [it.identification(), it.name(), it.location()]
        .into_iter()
        .flatten()
        .find(|it| !it.is_empty());
    (it.kind(), folded(&whole.unwrap_or_default()), own.unwrap_or_default().into_owned())
}

fn attached(object: Instance<'_>) -> impl Iterator<Item = Instance<'_>> {
    KINDS
        .into_iter()
        .filter_map(relationship)
        .flat_map(move |(entity, attribute)| across(object, entity, a::RelatedObjects, attribute))
}

impl<'m> Versions<'m> {
    /// A system's edition is told for the system, and not for each of its codes.
    fn edits(&self, pair: Both<Reference<'m>>) -> Vec<Detail> {
        let ([old, new], kind) = (pair.map(Description::of), pair[1].kind());
        let is_system = pair[1].instance().is(e::IfcClassification);
        let columns = Column::all().filter(|&it| is_system || it != Column::Edition);

        let name = title(pair[1]);
        let edit = |column| {
            Detail::new(
                aspect(kind),
                format!("{name}: {column}"),
                [&old, &new].map(|it| it.get(column).map(Into::into)),
            )
        };
        let mut edits = Vec::from_iter(columns.filter(|&it| !old.agrees(&new, it)).map(edit));
        // In IFC2X3 a document lists its references, so one more would change it for all.
        let has_plain_content = self.is_one_release()
            && (is_system
                || kind != ReferenceKind::Classification
                    && self.models[0].release() != Some(Release::Ifc2x3));
        let instances = pair.map(Reference::instance);
        if edits.is_empty() && has_plain_content && self.difference(instances).is_some() {
            edits.push(self.worded(aspect(kind), &name, instances.map(Some), |_| String::new()));
        }
        edits
    }

    pub(super) fn references(
        &self,
        pair: Both<Instance<'m>>,
        changed_files: &HashSet<String>,
        details: &mut Vec<Detail>,
    ) {
        let shows_all = self.models[0].release() != Some(Release::Ifc2x3);
        if shows_all && changed_files.is_empty() && self.are_all_twins(pair.map(attached)) {
            return;
        }
        let lists = pair.map(|it| Vec::from_iter(attached(it).filter_map(Reference::new)));
        let mut rest: Both<Vec<_>> = Default::default();
        let keyed = lists.each_ref().map(|all| all.iter().map(|&it| (key(it), it)).collect());
        for (_, found) in unequal(keyed, |it| self.edits(it).is_empty()) {
            match found {
                [Some(old), Some(new)] => details.extend(self.edits([old, new])),
                alone => rest
                    .iter_mut()
                    .zip(alone)
                    .for_each(|(rest, it)| rest.extend(it.map(|it| (it.kind(), it)))),
            }
        }
        let text = |it: Reference| {
            let system = it
                .system()
                .and_then(|it| it.instance().name())
                .filter(|_| it.identification().is_some());
            title(it) + &system.map(|name| format!(" ({name})")).unwrap_or_default()
        };
        for (kind, found) in unequal(rest, |_| false) {
            let texts = found.map(|it| it.map(text));
            match found {
                [Some(old), Some(new)] if texts[0] == texts[1] => {
                    details.extend(self.edits([old, new]))
                }
                _ => details.push(Detail::new(aspect(kind), kind.as_str(), texts)),
            }
        }
        details.extend(linked_files(&lists, changed_files));
    }

    /// Those that no object has, and that lead to none. A system is told even if its codes are in use.
    pub(super) fn loose_references(&self, changed_files: &HashSet<String>) -> Vec<Change> {
        let prints = [0, 1].map(|side| {
            self.models[side]
                .pick_references(|it| Some(self.fingerprints[side].of(it.instance()).unwrap_or(0)))
        });
        // Most are written alike, and in the same order.
        if changed_files.is_empty() && prints[0] == prints[1] && !prints[0].contains(&0) {
            return Vec::new();
        }
        let in_use = self.models.map(|model| {
            let mut handles = HashSet::default();
            for it in model.pick_references(|it| (!it.objects().is_empty()).then_some(it)) {
                let above = structure::chain(it.instance(), |it| Reference::new(it)?.source());
                above.take_while(|it| handles.insert(it.handle())).for_each(drop);
            }
            handles
        });
        let is_used = |side: usize, it: Reference| in_use[side].contains(&it.instance().handle());
        let keyed = [0, 1].map(|side| {
            let others = HashSet::from_iter(&prints[1 - side]);
            let is_new = |it: &Reference| {
                self.fingerprints[side].of(it.instance()).is_none_or(|it| !others.contains(&it))
            };
            self.models[side]
                .pick_references(|it| is_new(&it).then(|| ((it.instance().entity(), key(it)), it)))
        });
        let change = |kind, it: Reference, mut details: Vec<Detail>| {
            // Here the reference is the subject, and is not named again.
            let (name, prefix) = (title(it), title(it) + ": ");
            for detail in details.iter_mut().filter(|it| it.name.starts_with(&prefix)) {
                detail.name.drain(..prefix.len());
            }
            Change {
                name: Some(name).filter(|it| !it.is_empty()),
                ..Change::of(kind, it.instance(), details)
            }
        };
        let is_told = |side, it: Reference| {
            is_used(side, it)
                && (it.kind() != ReferenceKind::Classification || !it.objects().is_empty())
        };
        let (paired, alone): (Vec<_>, Vec<_>) = unequal(keyed, |it| self.edits(it).is_empty())
            .into_iter()
            .map(|it| it.1)
            .partition(|it| it.iter().all(Option::is_some));
        // One whose identification was edited is still known by its title.
        let titled = [0, 1].map(|side| {
            alone
                .iter()
                .filter_map(|it| it[side])
                .map(|it| ((it.instance().entity(), title(it)), it))
                .collect()
        });
        let found = paired
            .into_iter()
            .chain(unequal(titled, |it| self.edits(it).is_empty()).into_iter().map(|it| it.1));
        let mut changes = Vec::from_iter(found.filter_map(|found| {
            match found {
                [Some(old), Some(new)] if is_told(0, old) && is_told(1, new) => None,
                [Some(old), Some(new)] => {
                    Some(change(ChangeKind::Changed, new, self.edits([old, new])))
                }
                [Some(old), None] => {
                    (!is_used(0, old)).then(|| change(ChangeKind::Removed, old, Vec::new()))
                }
                [None, new] => new
                    .filter(|&it| !is_used(1, it))
                    .map(|it| change(ChangeKind::Added, it, Vec::new())),
            }
        }));
        let mut linking = self.models[1].pick_references(|it| {
            Some((location(it).filter(|it| changed_files.contains(&**it))?, it))
        });
        // A file that an object has is told there, and any other once.
        linking.sort_by_key(|(file, it)| (file.clone(), !is_used(1, *it)));
        linking.dedup_by_key(|(file, _)| file.clone());
        let loose = linking.into_iter().filter(|&(_, it)| !is_used(1, it));
        changes.extend(
            loose.map(|(file, it)| change(ChangeKind::Changed, it, vec![linked_file(&file, None)])),
        );
        changes
    }
}

fn linked_file(location: &str, same_revision: Option<Cow<str>>) -> Detail {
    let but = same_revision.map(|it| format!(", but its revision is still {}", quoted(&it)));
    Detail::new(
        Aspect::LinkedFile,
        format!("{location} has other content{}", but.unwrap_or_default()),
        [None, None],
    )
}

fn linked_files(lists: &Both<Vec<Reference>>, changed_files: &HashSet<String>) -> Vec<Detail> {
    let [old, new] = lists.each_ref().map(|all| {
        let linked = all
            .iter()
            .filter_map(|&it| Some((location(it)?, it.document().and_then(|it| it.revision()))));
        std::collections::BTreeMap::from_iter(linked.filter(|it| changed_files.contains(&*it.0)))
    });
    let detail = |(location, revision): (Cow<str>, Option<Cow<str>>)| {
        let before = old.get(&*location)?;
        Some(linked_file(&location, revision.filter(|it| Some(&**it) == before.as_deref())))
    };
    new.into_iter().filter_map(detail).collect()
}
