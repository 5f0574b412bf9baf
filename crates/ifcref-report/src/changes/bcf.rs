//! Changes as BCF: a topic for what was added, what was removed and what changed in each storey.

use std::{collections::BTreeMap, io};

use ifcref_change::{Change, ChangeKind};
use ifcref_model::{
    Model,
    views::{properties::occurrences, units},
};
use ifcref_words::{count, excerpt};

use super::Compared;
use crate::{
    ModelPath,
    findings::bcf::{Bcf, DESCRIBED, Topic, global_id, viewpoint},
};

pub(super) fn add(
    bcf: &mut Bcf,
    file: &Compared,
    path: &ModelPath,
    models: Option<[&Model; 2]>,
) -> io::Result<()> {
    let Some([old, new]) = models else {
        return file
            .result
            .as_ref()
            .err()
            .map_or(Ok(()), |error| bcf.add_failure(path, "compared", error));
    };
    let mut groups = BTreeMap::<_, Vec<&Change>>::new();
    file.changes().iter().for_each(|it| groups.entry((&it.storey, it.kind)).or_default().push(it));
    let file_name = path.absolute.file_name().unwrap_or_default().to_string_lossy();
    for ((storey, kind), changes) in groups {
        // What was removed can be seen only in the old version.
        let model = if kind == ChangeKind::Removed { old } else { new };
        let objects =
            changes.iter().filter_map(|it| model.with_global_id(it.global_id.as_ref()?).next());
        let shown = objects
            .flat_map(|it| [it].into_iter().chain(occurrences(it)))
            .filter(|&it| global_id(it).is_some());
        let elements = Vec::from_iter(shown.take(viewpoint::ELEMENTS));
        let lines = changes
            .iter()
            .take(DESCRIBED)
            .map(|it| format!("{it}: {}", ifcref_change::clauses(it, DESCRIBED).join("; ")));
        let more =
            (changes.len() > DESCRIBED).then(|| format!("And {} more.", changes.len() - DESCRIBED));
        let description = Vec::from_iter(lines.chain(more)).join("\n\n");
        let place =
            storey.as_ref().map(|it| format!("{} of ", excerpt(it.as_bytes()))).unwrap_or_default();
        let topic = Topic {
            // Other changes are another topic, and do not overwrite this one.
            identity: format!("{} {place}\n{description}", kind.as_str()),
            title: format!(
                "{} {} in {place}{file_name}",
                count(changes.len(), "object"),
                kind.as_str()
            ),
            description,
            kind: "Info",
            labels: vec![kind.as_str().to_owned()],
            viewpoint: (!elements.is_empty())
                .then(|| viewpoint::of(&elements, model.project().and_then(units::length))),
        };
        bcf.add_topic(path, model.project().and_then(global_id).as_deref(), &topic)?;
    }
    Ok(())
}
