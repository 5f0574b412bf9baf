//! Adds, changes and removes instances.

use std::{
    collections::{BTreeMap, BTreeSet},
    io,
    path::Path,
    sync::LazyLock,
};

use super::{
    Parameter, Rewrite, WriteError,
    parameter::{keyword, spell_list},
    spell_string,
};
use crate::{Condition, Document, InstanceId, Reading, Record, Source, Span, tape::Mark};

/// The header of a new file.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Header {
    /// The schema identifier, such as `IFC4`.
    pub schema: String,
    /// For IFC, the model view: `ViewDefinition [ReferenceView]`.
    pub description: String,
    /// The name of the file.
    pub name: String,
    /// When it was made, in ISO 8601. The writer never reads the clock, so that output is reproducible.
    pub time_stamp: String,
    /// Who made it.
    pub author: String,
    /// Where they work.
    pub organization: String,
    /// The program that made it.
    pub originating_system: String,
}

impl Header {
    /// A header for `schema` with every other field empty.
    pub fn new(schema: impl Into<String>) -> Self {
        Self { schema: schema.into(), ..Self::default() }
    }

    fn entities(&self) -> String {
        let Self {
            schema,
            description,
            name,
            time_stamp,
            author,
            organization,
            originating_system,
        } = self;
        let [schema, description, name, time_stamp, author, organization, system] =
            [schema, description, name, time_stamp, author, organization, originating_system]
                .map(|text| spell_string(text));
        format!(
            "FILE_DESCRIPTION(({description}),'2;1');\n\
             FILE_NAME({name},{time_stamp},({author}),({organization}),'ifcref',{system},'');\n\
             FILE_SCHEMA(({schema}));\n"
        )
    }
}

const BLANK_START: &str = "ISO-10303-21;\nHEADER;\n";
static BLANK_SOURCE: LazyLock<Source> = LazyLock::new(|| {
    Source::from_bytes(format!("{BLANK_START}ENDSEC;\nDATA;\nENDSEC;\nEND-ISO-10303-21;\n"))
});
static BLANK: LazyLock<Document> =
    LazyLock::new(|| Document::read(&BLANK_SOURCE, Reading::default()));

/// Builds a STEP file, or edits one that was read. Bytes that no edit touches stay as they were.
///
/// It keeps the syntax and the ids sound. Whether the result suits its schema is for validation to say.
pub struct Writer<'d> {
    document: &'d Document<'d>,
    header: Option<Header>,
    added: BTreeMap<u64, (String, Vec<Parameter>)>,
    changed: BTreeMap<(u64, usize), (Span, Parameter)>,
    removed: BTreeSet<u64>,
    last_id: Option<u64>,
}

impl Writer<'static> {
    /// Begins a file with no instances.
    pub fn new(header: Header) -> Self {
        Self { header: Some(header), ..Self::over(&BLANK) }
    }
}

impl<'d> Writer<'d> {
    #[doc(hidden)]
    pub fn edit(document: &'d Document<'d>) -> Result<Self, WriteError> {
        document.is_sound().then(|| Self::over(document)).ok_or(WriteError::Damaged)
    }

    fn over(document: &'d Document<'d>) -> Self {
        Self {
            document,
            header: None,
            added: BTreeMap::new(),
            changed: BTreeMap::new(),
            removed: BTreeSet::new(),
            last_id: None,
        }
    }

    /// Adds an instance at the end, with an id above all others, and returns that id.
    pub fn add(
        &mut self,
        entity: &str,
        attributes: impl IntoIterator<Item = Parameter>,
    ) -> Result<u64, WriteError> {
        let (entity, attributes) = (keyword(entity)?, Vec::from_iter(attributes));
        spell_list(&attributes, &mut String::new(), 0)?;
        let last =
            self.last_id.or_else(|| self.document.records().map(|record| record.id().0).max());
        let id = last
            .unwrap_or(0)
            .checked_add(1)
            .ok_or_else(|| WriteError::Unspellable("an id beyond 64 bits".to_owned()))?;
        self.last_id = Some(id);
        self.added.insert(id, (entity, attributes));
        Ok(id)
    }

    /// Sets the attribute at `position`, counting from zero.
    pub fn set(
        &mut self,
        id: u64,
        position: usize,
        value: impl Into<Parameter>,
    ) -> Result<(), WriteError> {
        let (value, no_attribute) = (value.into(), WriteError::NoAttribute { id, position });
        value.spell(&mut String::new(), 0)?;
        if let Some((_, attributes)) = self.added.get_mut(&id) {
            *attributes.get_mut(position).ok_or(no_attribute)? = value;
        } else {
            let span = self.stored(id)?.value(position).ok_or(no_attribute)?.span();
            self.changed.insert((id, position), (span, value));
        }
        Ok(())
    }

    /// Removes an instance. Writing fails while another still refers to it.
    pub fn remove(&mut self, id: u64) -> Result<(), WriteError> {
        if self.added.remove(&id).is_none() {
            self.stored(id)?;
            self.removed.insert(id);
            self.changed.extract_if((id, 0)..=(id, usize::MAX), |_, _| true).for_each(drop);
        }
        Ok(())
    }

    /// Writes the file's text.
    pub fn write_to(&self, out: impl io::Write) -> Result<(), WriteError> {
        self.rewrite()?.write_to(out)
    }

    /// Saves the file, as a ZIP archive if `path` ends in `.ifczip` or is the archive that was read.
    ///
    /// The file at `path` is replaced whole or not at all, and keeps its permissions and the symlinks to it.
    /// An archive keeps its other members. If the file was read from `path` and has changed since, this fails.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), WriteError> {
        self.rewrite()?.save(path.as_ref())
    }

    fn stored(&self, id: u64) -> Result<Record<'d>, WriteError> {
        let handle = self.document.find(InstanceId(id)).filter(|_| !self.removed.contains(&id));
        handle.map(|handle| self.document.record(handle)).ok_or(WriteError::NoInstance(id))
    }

    fn rewrite(&self) -> Result<Rewrite<'d>, WriteError> {
        self.check_references()?;
        let mut rewrite = Rewrite::new(self.document);
        if let Some(header) = &self.header {
            rewrite.replace((BLANK_START.len()..BLANK_START.len()).into(), header.entities());
        }
        for (span, value) in self.changed.values() {
            let mut spelled = String::new();
            value.spell(&mut spelled, 0)?;
            rewrite.replace(*span, spelled);
        }
        for &id in &self.removed {
            let record = self.document.find(InstanceId(id)).ok_or(WriteError::NoInstance(id))?;
            rewrite.replace(
                with_its_line(self.document.text(), self.document.record(record).span()),
                "",
            );
        }
        if !self.added.is_empty() {
            let (at, text) = self.additions()?;
            rewrite.replace((at..at).into(), text);
        }
        Ok(rewrite)
    }

    /// The new records, and the place before the end of the last DATA section where they go.
    fn additions(&self) -> Result<(usize, String), WriteError> {
        let line_end = self.document.line_end();
        let mut text = String::new();
        for (id, (entity, attributes)) in &self.added {
            text += &format!("#{id}={entity}");
            spell_list(attributes, &mut text, 0)?;
            text += &format!(";{line_end}");
        }
        let marks = &self.document.marks;
        match marks.iter().rposition(|(mark, _)| *mark == Mark::Data) {
            Some(data) => Ok((marks[data + 1].1.start, text)),
            None => {
                let (_, end) =
                    marks.iter().find(|(mark, _)| *mark == Mark::End).ok_or(WriteError::Damaged)?;
                Ok((end.start, format!("DATA;{line_end}{text}ENDSEC;{line_end}")))
            }
        }
    }

    fn check_references(&self) -> Result<(), WriteError> {
        let added = self
            .added
            .iter()
            .flat_map(|(&id, (_, attributes))| attributes.iter().map(move |value| (id, value)));
        for (holder, value) in
            added.chain(self.changed.iter().map(|(&(id, _), (_, value))| (id, value)))
        {
            let is_missing =
                |target: &u64| !self.added.contains_key(target) && self.stored(*target).is_err();
            if let Some(target) = value.references().into_iter().find(is_missing) {
                return Err(WriteError::Dangling { holder, target });
            }
        }
        let kept = self.document.records().take_while(|_| !self.removed.is_empty());
        for record in kept.filter(|record| !self.removed.contains(&record.id().0)) {
            let holder = record.id().0;
            let untouched = record
                .values()
                .enumerate()
                .filter(|&(position, _)| !self.changed.contains_key(&(holder, position)));
            let mut targets = untouched.flat_map(|(_, value)| value.references());
            if let Some(InstanceId(target)) =
                targets.find(|target| self.removed.contains(&target.0))
            {
                return Err(WriteError::Dangling { holder, target });
            }
            if record.condition() == Condition::Skimmed {
                return Err(io::Error::other(
                    "an instance cannot be removed from a model that was read only in part",
                )
                .into());
            }
        }
        Ok(())
    }
}

/// Widens a record's span to its whole line, where nothing else stands on it.
fn with_its_line(text: &[u8], span: Span) -> Span {
    let is_blank = |byte: &&u8| matches!(byte, b' ' | b'\t');
    let start = span.start - text[..span.start].iter().rev().take_while(is_blank).count();
    let end = span.end + text[span.end..].iter().take_while(is_blank).count();
    match (&text[..start], &text[end..]) {
        ([.., b'\n' | b'\r'], [b'\r', b'\n', ..]) => (start..end + 2).into(),
        ([.., b'\n' | b'\r'], [b'\n' | b'\r', ..]) => (start..end + 1).into(),
        _ => span,
    }
}
