//! Gives references new locations. Several may share a value, so they are changed together.

use std::collections::BTreeMap;

use ifcref_schema::a;
use ifcref_spf::{Edits, Handle, WriteError, encode_string};

use super::{assets, entry::Form, part_files::Address, reference::Reference};
use crate::{Instance, Model, Value};

/// The edits that give each reference its new location.
pub fn relocate<'m>(
    model: &'m Model<'m>,
    changes: impl IntoIterator<Item = (Reference<'m>, String)>,
) -> Result<Edits, WriteError> {
    let mut relocation = Relocation::default();
    for (reference, new) in changes {
        if reference.location().is_some_and(|old| old != new) {
            reference.ensure_certain()?;
            relocation.add(reference, new);
        }
    }
    relocation.finish(model)
}

#[derive(Default)]
struct Relocation<'m> {
    edits: Edits,
    /// For each property, the new paths by their places in its list.
    assets: BTreeMap<Handle, BTreeMap<usize, String>>,
    sources: BTreeMap<Handle, SourceChange<'m>>,
    /// For each DOCUMENT_FILE whose id repeats a file name, the id and its new text. Of several names, the last counts.
    document_ids: BTreeMap<Handle, (Value<'m>, String)>,
}

/// The changes that the new locations need in one EXTERNAL_SOURCE.
struct SourceChange<'m> {
    text: Value<'m>,
    /// By assignment: its reference to the source, and the text that it needs there.
    wanted: BTreeMap<Handle, (Value<'m>, String)>,
}

fn set(edits: &mut Edits, value: Value, text: &str) {
    if let Some(old) = value.content().filter(|old| old.string().is_some_and(|old| old != text)) {
        edits.replace(old.span(), encode_string(text));
    }
}

impl<'m> Relocation<'m> {
    fn add(&mut self, reference: Reference<'m>, new: String) {
        match reference.form() {
            Some(Form::Asset { place, .. }) => {
                self.assets.entry(reference.instance.handle).or_default().insert(place, new);
            }
            Some(Form::PartFile { assignment }) => {
                let address = Address::new(reference.instance, assignment);
                let ((old_source, _), (source, name)) = (address.texts(), address.texts_for(&new));
                set(&mut self.edits, address.name, &name);
                // Some readers take the file's name from the document.
                if address.document_id.text() == address.name.text() {
                    self.document_ids
                        .insert(reference.instance.handle, (address.document_id, name));
                }
                if let Some((assignment, (link, text))) = assignment.zip(address.source)
                    && let Some(holder) = link.instance().filter(|_| source != old_source)
                {
                    let change = self
                        .sources
                        .entry(holder.handle)
                        .or_insert(SourceChange { text, wanted: BTreeMap::new() });
                    change.wanted.insert(assignment, (link, source));
                }
            }
            _ => set(&mut self.edits, reference.location_value(), &new),
        }
    }

    fn finish(mut self, model: &'m Model<'m>) -> Result<Edits, WriteError> {
        for (&property, new) in &self.assets {
            let property = model.at(property);
            set(&mut self.edits, property.get(a::NominalValue), &with_paths(property, new));
        }
        if !self.sources.is_empty() {
            self.change_sources(model)?;
        }
        let mut document_ids = Edits::default();
        self.document_ids.values().for_each(|(id, name)| set(&mut document_ids, *id, name));
        self.edits.add_unless_covered(document_ids);
        Ok(self.edits)
    }

    /// A source is changed in place if all its users want the same. Otherwise they get new ones.
    fn change_sources(&mut self, model: &Model) -> Result<(), WriteError> {
        let (mut users, mut last_id) = (BTreeMap::<Handle, usize>::new(), 0);
        for record in model.document.records() {
            last_id = last_id.max(record.id().0);
            for target in record.values().references() {
                last_id = last_id.max(target.0);
                if let Some(source) =
                    model.document.find(target).filter(|it| self.sources.contains_key(it))
                {
                    *users.entry(source).or_default() += 1;
                }
            }
        }
        for (source, SourceChange { text, wanted }) in &self.sources {
            let mut texts = wanted.values().map(|(_, text)| text);
            if let Some(first) = texts.next()
                && texts.all(|other| other == first)
                && users[source] == wanted.len()
            {
                set(&mut self.edits, *text, first);
                continue;
            }
            for (&assignment, (link, text)) in wanted {
                last_id = last_id
                    .checked_add(1)
                    .ok_or_else(|| WriteError::Unspellable("an id beyond 64 bits".to_owned()))?;
                let (end, line_end) =
                    (model.at(assignment).record.span().end, model.document.line_end());
                self.edits.replace(
                    (end..end).into(),
                    format!(
                        "{line_end}#{last_id}=EXTERNAL_SOURCE(IDENTIFIER({}));",
                        encode_string(text)
                    ),
                );
                link.written()
                    .inspect(|link| self.edits.replace(link.span(), format!("#{last_id}")));
            }
        }
        Ok(())
    }
}

/// A property's value with some of its paths replaced, and the spaces around them kept.
fn with_paths(property: Instance, new: &BTreeMap<usize, String>) -> String {
    let (old, is_list) =
        (property.get(a::NominalValue).text().unwrap_or_default(), assets::holds_list(property));
    let paths =
        assets::paths(property, &old).enumerate().map(|(place, path)| match new.get(&place) {
            Some(new) if is_list => path.replacen(path.trim(), &new.replace(',', "%2C"), 1),
            Some(new) => path.replacen(path.trim(), new, 1),
            None => path.to_owned(),
        });
    paths.collect::<Vec<_>>().join(",")
}
