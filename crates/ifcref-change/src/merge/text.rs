//! Turns an assembly into edits of ours, so that all else there stays byte for byte.

use foldhash::{HashMap, HashSet};
use ifcref_model::{Instance, Model, Normalized};
use ifcref_schema::{Name, Presence};
use ifcref_spf::{Edits, Kind, Span, Transplant, WriteError};

use super::{
    MergeError, Version,
    assembly::Assembly,
    comments::{self, Comments},
    graph::{Graph, Node, Three, is_set_at},
    record::{Choice, MergedRecord, Sourced},
    roles::{is_same_form, values},
};

type NewIds<T> = HashMap<T, u64>;

/// The edits, and the instances that they bring in, by their ids in the result.
pub(super) struct Text {
    pub(super) edits: Edits,
    adopted: HashMap<u64, Node>,
}

impl Text {
    pub(super) fn new<'m>(graph: &Graph<'m>, assembly: &Assembly<'m>) -> Result<Self, MergeError> {
        let ours = graph.model(Version::Ours).document();
        let (ids, of_missing) = new_ids(graph, assembly)?;
        let transplants = graph.models.map(|it| Transplant::new(it.document(), ours));
        let writer = TextWriter { graph, transplants, ids, of_missing };
        let (mut edits, mut comments) = (Edits::default(), comments::of_theirs(graph));
        let mut new = Vec::new();
        for &node in &assembly.touched {
            match (graph.at(node, Version::Ours), assembly.records.get(&node)) {
                (Some(own), Some(record)) => writer.edit(own, record, &mut edits)?,
                (Some(own), None) => {
                    comments.remove(&node);
                    edits.remove(ours, own.record().span());
                }
                (None, Some(record)) => new.push((writer.ids[&node], node, record)),
                (None, None) => {}
            }
        }
        new.sort_unstable_by_key(|it| it.0);
        let mut lines = Vec::new();
        for &(id, node, record) in &new {
            writer.comments(comments.remove(&node).unwrap_or_default().added, &mut lines)?;
            writer.record(id, record, &mut lines)?;
            lines.extend(ours.line_end().bytes());
        }
        if !lines.is_empty() {
            edits.append_records(ours, lines).map_err(MergeError::of(Version::Ours))?;
        }
        for (node, Comments { added, replaced }) in comments {
            let Some(at) = graph.at(node, Version::Ours).map(|it| it.record().start()) else {
                continue;
            };
            let mut text = Vec::new();
            writer.comments(added, &mut text)?;
            replaced.into_iter().for_each(|span| edits.remove(ours, span));
            edits.replace((at..at).into(), text);
        }
        writer.header(&mut edits)?;
        Ok(Self { edits, adopted: new.into_iter().map(|(id, node, _)| (id, node)).collect() })
    }

    /// The instance that has this id in the result.
    pub(super) fn node(&self, graph: &Graph, id: u64) -> Option<Node> {
        let own = || Some(graph.node(graph.model(Version::Ours).instance(id)?));
        self.adopted.get(&id).copied().or_else(own)
    }
}

/// Ids for the instances that ours lacks, and for what their references miss. Each keeps its own where that is free.
fn new_ids(graph: &Graph, assembly: &Assembly) -> Result<(NewIds<Node>, NewIds<u64>), MergeError> {
    let ours = graph.model(Version::Ours);
    // A reference to nothing must not come to mean something.
    let [of_ours, of_theirs] = graph.deltas.each_ref().map(|delta| {
        let missing = |&it: &Instance| {
            let ids = it.record().values().references().map(|id| id.0);
            Vec::from_iter(ids.filter(|&id| it.model().instance(id).is_none()))
        };
        Vec::from_iter(delta.changed.iter().chain(&delta.added).flat_map(missing))
    });
    let mut missing = Vec::from_iter(graph.missing.iter().copied().chain(of_ours).chain(of_theirs));
    missing.sort_unstable();
    missing.dedup();
    let mut taken = HashSet::from_iter(missing.iter().copied());

    let highest = |model: &Model| {
        model
            .map_blocks(|block| model.block(block).map(Instance::id).max())
            .into_iter()
            .flatten()
            .max()
    };
    let mut last = None;
    let mut fresh = || {
        let all =
            || graph.models.into_iter().filter_map(highest).chain(missing.last().copied()).max();
        last = last.or_else(all).and_then(|it: u64| it.checked_add(1));
        let beyond = || WriteError::Unspellable("an id beyond 64 bits".to_owned());
        last.ok_or_else(|| MergeError::of(Version::Theirs)(beyond()))
    };
    let mut ids = HashMap::default();
    let adopted = assembly
        .touched
        .iter()
        .filter(|&&it| assembly.records.contains_key(&it) && graph.at(it, Version::Ours).is_none());
    for &node in adopted {
        let own = graph.first(node).id();
        let is_free = ours.instance(own).is_none()
            && graph.model(Version::Base).instance(own).is_none_or(|it| graph.node(it) == node)
            && taken.insert(own);
        ids.insert(node, if is_free { own } else { fresh()? });
    }
    let in_use = missing.iter().filter(|&&id| ours.instance(id).is_some());
    Ok((ids, in_use.map(|&id| Ok((id, fresh()?))).collect::<Result<_, MergeError>>()?))
}

struct TextWriter<'w, 'm> {
    graph: &'w Graph<'m>,
    transplants: Three<Transplant<'m>>,
    ids: NewIds<Node>,
    of_missing: NewIds<u64>,
}

impl<'m> TextWriter<'_, 'm> {
    fn copy(&self, version: Version, span: Span, out: &mut Vec<u8>) -> Result<(), MergeError> {
        let renumber =
            |id| match self.graph.model(version).instance(id).map(|it| self.graph.node(it)) {
                Some(node) => {
                    self.graph.at(node, Version::Ours).map_or_else(|| self.ids[&node], Instance::id)
                }
                None => self.of_missing.get(&id).copied().unwrap_or(id),
            };
        self.transplants[version as usize]
            .copy(span, renumber, out)
            .map_err(MergeError::of(version))
    }

    fn comments(&self, spans: Vec<Span>, out: &mut Vec<u8>) -> Result<(), MergeError> {
        for span in spans {
            self.copy(Version::Theirs, span, out)?;
            out.extend(self.graph.model(Version::Ours).document().line_end().bytes());
        }
        Ok(())
    }

    fn joined(&self, values: &[Sourced], out: &mut Vec<u8>) -> Result<(), MergeError> {
        for (place, &(version, value)) in values.iter().enumerate() {
            out.extend((place > 0).then_some(b','));
            self.copy(version, value.span().unwrap_or_default(), out)?;
        }
        Ok(())
    }

    fn value(
        &self,
        record: &MergedRecord,
        position: usize,
        out: &mut Vec<u8>,
    ) -> Result<(), MergeError> {
        let declared = record.form.declaration().and_then(|it| it.attributes.get(position));
        match &record.choices[position] {
            Choice::Whole(value) => self.joined(&[*value], out)?,
            Choice::Members(none)
                if none.is_empty()
                    && declared.is_some_and(|it| it.presence == Presence::Optional) =>
            {
                out.push(b'$')
            }
            Choice::Members(members) => {
                out.push(b'(');
                self.joined(members, out)?;
                out.push(b')');
            }
        }
        Ok(())
    }

    /// Whether a choice comes to just the value that a record has.
    fn is_as_written(choice: &Choice, version: Version, own: ifcref_model::Value) -> bool {
        let start = |it: ifcref_model::Value| it.written().map(|it| it.start());
        let chosen = choice.values().iter().map(|it| (it.0, start(it.1)));
        match choice {
            Choice::Whole(_) => chosen.eq([(version, start(own))]),
            Choice::Members(_) => chosen.eq(own.members().map(|it| (version, start(it)))),
        }
    }

    fn record(
        &self,
        id: u64,
        record: &MergedRecord<'m>,
        out: &mut Vec<u8>,
    ) -> Result<(), MergeError> {
        let (form, version) = (record.form, self.graph.version(record.form));
        if record
            .choices
            .iter()
            .zip(values(form))
            .all(|(it, own)| Self::is_as_written(it, version, own))
        {
            return self.copy(version, form.record().span(), out);
        }
        let keyword = if form.entity() == Name::UNKNOWN {
            form.entity_name()
        } else {
            form.entity().keyword()
        };
        out.extend(format!("#{id}={keyword}(").bytes());
        for position in 0..record.choices.len() {
            // The parts of a complex instance have no commas between them.
            out.extend((position > 0 && !keyword.is_empty()).then_some(b','));
            self.value(record, position, out)?;
        }
        out.extend(b");");
        Ok(())
    }

    fn edit(
        &self,
        own: Instance<'m>,
        record: &MergedRecord<'m>,
        edits: &mut Edits,
    ) -> Result<(), MergeError> {
        let mut text = Vec::new();
        if !is_same_form(own, record.form) {
            self.record(own.id(), record, &mut text)?;
            edits.replace(own.record().span(), text);
            return Ok(());
        }
        for (position, (choice, old)) in record.choices.iter().zip(values(own)).enumerate() {
            let is_set = is_set_at(own, position);
            let Some(written) =
                old.written().filter(|_| !Self::is_as_written(choice, Version::Ours, old))
            else {
                continue;
            };
            let kept = choice.values().iter().take_while(|it| it.0 == Version::Ours).count();
            match choice {
                Choice::Whole((_, new)) if self.graph.is_same([old, *new], is_set) => {}
                Choice::Members(members) if is_set && kept > 0 && written.kind() == Kind::List => {
                    let starts = HashSet::from_iter(members[..kept].iter().map(|it| it.1.span()));
                    let is_kept =
                        Vec::from_iter(old.members().map(|it| starts.contains(&it.span())));
                    self.joined(&members[kept..], &mut text)?;
                    edits.change_members(
                        own.model().document().text(),
                        written,
                        &is_kept,
                        &std::mem::take(&mut text),
                    );
                }
                _ => {
                    self.value(record, position, &mut text)?;
                    edits.replace(written.span(), std::mem::take(&mut text));
                }
            }
        }
        Ok(())
    }

    /// Takes each field that only theirs has changed.
    fn header(&self, edits: &mut Edits) -> Result<(), MergeError> {
        let [base, ours, theirs] = self.graph.models.map(|it| {
            let fields = it.document().header().flat_map(|record| {
                (0..)
                    .zip(record.values())
                    .map(move |(at, value)| ((record.keyword().to_uppercase(), at), value))
            });
            HashMap::from_iter(fields)
        });
        for (field, own) in ours {
            if let (Some(&was), Some(&new)) = (base.get(&field), theirs.get(&field))
                && Normalized::of(own) == Normalized::of(was)
                && Normalized::of(own) != Normalized::of(new)
                && !new.alone().contains(Kind::Reference)
            {
                let mut text = Vec::new();
                self.copy(Version::Theirs, new.span(), &mut text)?;
                edits.replace(own.span(), text);
            }
        }
        Ok(())
    }
}
