//! Adds, changes and removes instances.

use std::{
    collections::{BTreeMap, btree_map::Entry},
    fmt::{self, Write},
    io,
    path::Path,
    sync::LazyLock,
};

use foldhash::HashSet;
use rayon::prelude::*;

use super::{
    Edits, Parameter, Rewrite, Signature, WriteError,
    global_id::GlobalIdMaker,
    list::ListChange,
    parameter::{keyword, serialize_list},
};
use crate::{
    Condition, Document, InstanceId, Kind, ParseOptions, Record, Source, Span, Value,
    encode_string,
    lexer::{Lexer, Token},
    limits,
};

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

    fn entities(&self) -> Result<String, WriteError> {
        let Self {
            schema,
            description,
            name,
            time_stamp,
            author,
            organization,
            originating_system,
        } = self;
        let fields =
            [schema, description, name, time_stamp, author, organization, originating_system];
        if fields.iter().any(|text| text.chars().count() > limits::HEADER_CHARACTERS) {
            return Err(WriteError::Unspellable(format!(
                "a header field of over {} characters",
                limits::HEADER_CHARACTERS
            )));
        }
        let [schema, description, name, time_stamp, author, organization, system] =
            fields.map(|text| encode_string(text));
        Ok(format!(
            "FILE_DESCRIPTION(({description}),'2;1');\n\
             FILE_NAME({name},{time_stamp},({author}),({organization}),'ifcref',{system},'');\n\
             FILE_SCHEMA(({schema}));\n"
        ))
    }
}

const BLANK_START: &str = "ISO-10303-21;\nHEADER;\n";
static BLANK_SOURCE: LazyLock<Source> = LazyLock::new(|| {
    Source::from_bytes(format!("{BLANK_START}ENDSEC;\nDATA;\nENDSEC;\nEND-ISO-10303-21;\n"))
});
static BLANK: LazyLock<Document> =
    LazyLock::new(|| Document::read(&BLANK_SOURCE, ParseOptions::default()));

/// Builds a STEP file, or edits one that was read. Bytes that no edit touches stay as they were.
///
/// It keeps the syntax and the ids sound. Whether the result suits its schema is for validation to say.
pub struct Writer<'d> {
    document: &'d Document<'d>,
    signature: Signature,
    header: Option<Header>,
    added: BTreeMap<u64, (String, Vec<Parameter>)>,
    changed: BTreeMap<(u64, usize), Change<'d>>,
    removed: HashSet<u64>,
    last_id: Option<u64>,
    global_ids: GlobalIdMaker,
    /// Where a value is written to learn whether it can be.
    scratch: String,
}

/// What becomes of an attribute that the file has.
enum Change<'d> {
    Whole(Span, Parameter),
    Members(ListChange<'d>),
}

/// An attribute whose members are about to change.
enum List<'w, 'd> {
    /// One that the caller gave, and that is a list or unset.
    Given(&'w mut Parameter),
    Stored(&'w mut ListChange<'d>),
}

impl Writer<'static> {
    /// Begins a file with no instances.
    pub fn new(header: Header) -> Self {
        Self { header: Some(header), ..Self::over(&BLANK) }
    }
}

impl<'d> Writer<'d> {
    /// Begins an edit. Taking a [`Rewrite`] proves that the document may be rewritten.
    pub fn edit(unchanged: &Rewrite<'d>, signature: Signature) -> Writer<'d> {
        Self { signature, ..Self::over(unchanged.document) }
    }
}

impl fmt::Debug for Writer<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Writer")
            .field("added", &self.added.len())
            .field("changed", &self.changed.len())
            .field("removed", &self.removed.len())
            .finish_non_exhaustive()
    }
}

impl<'d> Writer<'d> {
    fn over(document: &'d Document<'d>) -> Self {
        Self {
            document,
            signature: Signature::Keep,
            header: None,
            added: BTreeMap::new(),
            changed: BTreeMap::new(),
            removed: HashSet::default(),
            last_id: None,
            global_ids: GlobalIdMaker::default(),
            scratch: String::new(),
        }
    }

    /// Adds an instance at the end, with an id above all others, and returns that id.
    pub fn add(
        &mut self,
        entity: &str,
        attributes: impl IntoIterator<Item = Parameter>,
    ) -> Result<u64, WriteError> {
        let (entity, attributes) = (keyword(entity)?, Vec::from_iter(attributes));
        self.scratch.clear();
        serialize_list(&attributes, &mut self.scratch, 0)?;
        // A reference to a missing instance must not come to mean the new one.
        let highest =
            |it: Record| it.values().references().map(|id| id.0).fold(it.id().0, u64::max);
        let last_in = |block| self.document.block(block).map(|(_, it)| highest(it)).max();
        let last = self
            .last_id
            .or_else(|| self.document.blocks().into_par_iter().filter_map(last_in).max());
        let id = last
            .unwrap_or(0)
            .checked_add(1)
            .ok_or_else(|| WriteError::Unspellable("an id beyond 64 bits".to_owned()))?;
        self.last_id = Some(id);
        attributes.iter().for_each(|value| self.global_ids.reserve(value));
        self.added.insert(id, (entity, attributes));
        Ok(id)
    }

    /// Sets the attribute at `position`, counting from zero.
    ///
    /// In a complex instance, positions run on from each part to the next.
    pub fn set(
        &mut self,
        id: u64,
        position: usize,
        value: impl Into<Parameter>,
    ) -> Result<(), WriteError> {
        let (value, no_attribute) = (value.into(), WriteError::NoAttribute { id, position });
        let depth = self.depth_in(id);
        self.scratch.clear();
        value.serialize(&mut self.scratch, depth)?;
        self.global_ids.reserve(&value);
        if let Some((_, attributes)) = self.added.get_mut(&id) {
            *attributes.get_mut(position).ok_or(no_attribute)? = value;
        } else {
            let span = self.attribute(id, position)?.span();
            self.changed.insert((id, position), Change::Whole(span, value));
        }
        Ok(())
    }

    /// Adds a member at the end of the list at `position`. An unset attribute becomes a list.
    pub fn add_to_list(
        &mut self,
        id: u64,
        position: usize,
        member: impl Into<Parameter>,
    ) -> Result<(), WriteError> {
        let member = member.into();
        let text = member.text(self.depth_in(id) + 1)?;
        match self.list(id, position)? {
            List::Stored(list) => list.add(member, text),
            List::Given(Parameter::List(members)) => members.push(member),
            List::Given(unset) => *unset = vec![member].into(),
        }
        Ok(())
    }

    /// Removes each member of the list at `position` that has this value, and says whether there was one.
    pub fn remove_from_list(
        &mut self,
        id: u64,
        position: usize,
        member: impl Into<Parameter>,
    ) -> Result<bool, WriteError> {
        let text = member.into().text(0)?;
        let is_equal = |other: &mut Parameter| other.text(0).is_ok_and(|other| other == text);
        Ok(match self.list(id, position)? {
            List::Stored(list) => list.remove(&text),
            List::Given(Parameter::List(members)) => members.extract_if(.., is_equal).count() > 0,
            List::Given(_) => false,
        })
    }

    /// A GlobalId that neither the file nor this writer has used. The same calls give the same ones.
    pub fn make_global_id(&mut self, seed: &[u8]) -> String {
        self.global_ids.make(self.document, seed)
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
        self.preview()?.write_to(out)
    }

    /// Saves the file. Over the one that was read, it is stored as that was; elsewhere, as a ZIP archive
    /// if `path` ends in `.ifczip`, and with gzip if it ends in `.gz` or `.stpZ`.
    ///
    /// The file at `path` is replaced whole or not at all, and keeps its permissions, attributes and symlinks.
    /// An archive keeps its other members. If the file was read from `path` and has changed since, this fails.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), WriteError> {
        self.preview()?.save(path.as_ref())
    }

    fn stored(&self, id: u64) -> Result<Record<'d>, WriteError> {
        let handle = self.document.find(InstanceId(id)).filter(|_| !self.removed.contains(&id));
        handle.map(|handle| self.document.record(handle)).ok_or(WriteError::NoInstance(id))
    }

    fn attribute(&self, id: u64, position: usize) -> Result<Value<'d>, WriteError> {
        self.stored(id)?.parameters().nth(position).ok_or(WriteError::NoAttribute { id, position })
    }

    /// The parts of a complex instance take one level of nesting.
    fn depth_in(&self, id: u64) -> usize {
        self.stored(id).is_ok_and(|record| record.keyword().is_empty()).into()
    }

    fn list(&mut self, id: u64, position: usize) -> Result<List<'_, 'd>, WriteError> {
        let (stored, no_list) =
            (self.attribute(id, position), || WriteError::NoList { id, position });
        let given = if let Some((_, attributes)) = self.added.get_mut(&id) {
            attributes.get_mut(position).ok_or(WriteError::NoAttribute { id, position })?
        } else {
            let change = match (self.changed.entry((id, position)), stored?) {
                (Entry::Occupied(known), _) => known.into_mut(),
                (Entry::Vacant(new), unset) if unset.kind() == Kind::Unset => {
                    new.insert(Change::Whole(unset.span(), Parameter::Unset))
                }
                (Entry::Vacant(new), list) => {
                    new.insert(Change::Members(ListChange::new(list).ok_or_else(no_list)?))
                }
            };
            match change {
                Change::Members(list) => return Ok(List::Stored(list)),
                Change::Whole(_, given) => given,
            }
        };
        let is_list = matches!(given, Parameter::List(_) | Parameter::Unset);
        is_list.then_some(List::Given(given)).ok_or_else(no_list)
    }

    /// Whether it builds a file, rather than editing one.
    pub fn is_new(&self) -> bool {
        self.header.is_some()
    }

    /// What would be written, and which stretches of the text that changes.
    pub fn preview(&self) -> Result<Rewrite<'d>, WriteError> {
        self.check_references()?;
        let mut edits = Edits::default();
        if let Some(header) = &self.header {
            edits.replace((BLANK_START.len()..BLANK_START.len()).into(), header.entities()?);
        }
        for change in self.changed.values() {
            match change {
                Change::Whole(span, value) => edits.replace(*span, value.text(0)?),
                Change::Members(list) => list.add_edits(self.document.text(), &mut edits),
            }
        }
        for &id in &self.removed {
            let record = self.document.find(InstanceId(id)).ok_or(WriteError::NoInstance(id))?;
            edits.remove(self.document, self.document.record(record).span());
        }
        if !self.added.is_empty() {
            edits.append_records(self.document, self.additions()?.into())?;
        }
        Rewrite::new(self.document, edits, self.signature)
    }

    fn additions(&self) -> Result<String, WriteError> {
        let line_end = self.document.line_end();
        let mut text = String::new();
        for (id, (entity, attributes)) in &self.added {
            _ = write!(text, "#{id}={entity}");
            serialize_list(attributes, &mut text, 0)?;
            text.extend([";", line_end]);
        }
        Ok(text)
    }

    fn check_references(&self) -> Result<(), WriteError> {
        let is_missing =
            |target: u64| self.stored(target).is_err() && !self.added.contains_key(&target);
        let check = |holder, value: &Parameter| {
            value
                .find_reference(&is_missing)
                .map_or(Ok(()), |target| Err(WriteError::Dangling { holder, target }))
        };
        for (&id, (_, attributes)) in &self.added {
            attributes.iter().try_for_each(|value| check(id, value))?;
        }
        for (&(id, _), change) in &self.changed {
            match change {
                Change::Whole(_, value) => check(id, value)?,
                Change::Members(list) => {
                    list.added().try_for_each(|(value, _)| check(id, value))?
                }
            }
        }
        let blocks = if self.removed.is_empty() { 0..0 } else { self.document.blocks() };
        let checks: Vec<_> = blocks.into_par_iter().map(|block| self.check_kept(block)).collect();
        checks.into_iter().collect::<Result<(), _>>().and_then(|()| self.check_anchors())
    }

    /// Fails if a record of this block that stays refers to one that is removed.
    fn check_kept(&self, block: usize) -> Result<(), WriteError> {
        let kept = self.document.block(block).map(|(_, record)| record);
        for record in kept.filter(|record| !self.removed.contains(&record.id().0)) {
            let holder = record.id().0;
            let removed_in =
                |value: Value| value.references().find(|id| self.removed.contains(&id.0));
            let target = record.parameters().enumerate().find_map(|(position, value)| {
                match self.changed.get(&(holder, position)) {
                    None => removed_in(value),
                    Some(Change::Members(list)) => list.kept().find_map(removed_in),
                    Some(Change::Whole(..)) => None,
                }
            });
            if let Some(InstanceId(target)) = target {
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

    /// An ANCHOR section names instances for other files to refer to.
    fn check_anchors(&self) -> Result<(), WriteError> {
        for (_, section) in self.document.skipped_sections().filter(|(name, _)| *name == "ANCHOR") {
            let mut lexer = Lexer::new(&self.document.text()[..section.end], section.start);
            let mut is_in_name = false;
            loop {
                match (lexer.next(), lexer.slice()) {
                    (Token::End, _) => break,
                    (Token::Unknown, [bracket @ (b'<' | b'>')]) => is_in_name = *bracket == b'<',
                    (Token::Id, _)
                        if !is_in_name
                            && let Some(id) = InstanceId::from_token(&lexer.word())
                            && self.removed.contains(&id.0) =>
                    {
                        return Err(WriteError::Unspellable(format!(
                            "an anchor to {id}, which is removed,"
                        )));
                    }
                    _ => {}
                }
            }
        }
        Ok(())
    }
}
