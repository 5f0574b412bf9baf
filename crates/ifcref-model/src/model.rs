//! A document, read as a model of one IFC release.

use std::{fmt, sync::OnceLock};

use ifcref_cache::Cache;
use ifcref_schema::{Entity, Fit, Name, NameSet, Release, Schema};
use ifcref_spf::{Condition, Document, Handle, InstanceId, ParseOptions, Record, Source, Tag};
use memchr::memmem::Finder;
use rayon::prelude::*;

use crate::{
    Digest, Instance, SimpleRecord, complex, global_ids::GlobalIds, inverses::Inverses, references,
};

/// How to read a [`Model`].
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The release to read the model as, whatever its header says.
    pub release: Option<Release>,
    /// Decode only the external references and what they are attached to.
    ///
    /// This is several times faster. Other instances can be found by id, but have no readable attributes and are not listed.
    pub references_only: bool,
    /// Let an edit take out the file's digital signature. Without this, a signed file is not changed.
    pub drop_signature: bool,
}

/// An IFC model or any other ISO 10303-21 file, with its references resolved. It borrows the text of its [`Source`].
pub struct Model<'s> {
    pub(crate) document: Document<'s>,
    declared: Option<String>,
    release: Option<(Release, Fit)>,
    pub(crate) schema: &'static Schema,
    pub(crate) inverses: Inverses,
    pub(crate) deep_roots: OnceLock<references::DeepRoots>,
    pub(crate) indirect: references::Indirect,
    pub(crate) options: ReadOptions,
    pub(crate) is_damaged: OnceLock<bool>,
    pub(crate) digests: Cache<Handle, Digest>,
    pub(crate) global_ids: OnceLock<GlobalIds>,
}

impl<'s> Model<'s> {
    /// Reads as much of a model as can be read. Validation reports what could not.
    pub fn read(source: &'s Source) -> Self {
        Self::read_with(source, ReadOptions::default())
    }

    /// Like [`read`](Self::read), with options.
    pub fn read_with(source: &'s Source, options: ReadOptions) -> Self {
        let wanted = options.references_only.then(|| &*references::WANTED);
        let is_wanted =
            wanted.as_ref().map(|wanted| |tag: Tag| wanted.contains(Name::from_number(tag.0)));
        let sought =
            references::SOUGHT.map(|(entity, word)| (Tag(entity.number()), Finder::new(word)));
        let mut document = Document::read(
            source,
            ParseOptions {
                tag: |keyword| Tag(Name::from_keyword(keyword).number()),
                wanted: is_wanted.as_ref().map(|is_wanted| is_wanted as _),
                sought: &sought,
                ..ParseOptions::default()
            },
        );
        let declared = declared_schema(&document);
        let release = match (options.release, &declared) {
            (Some(release), _) => Some((release, Fit::Exact)),
            (None, Some(declared)) => ifcref_schema::identify(declared),
            (None, None) => likeliest_release(&document).map(|release| (release, Fit::Nearest)),
        };
        // Which records of another schema matter is not known by their tags.
        if release.is_none() && options.references_only {
            return Self::read_with(source, ReadOptions { references_only: false, ..options });
        }
        let schema = Schema::of(release.map_or(Release::Ifc4x3, |(release, _)| release));
        if release.is_some() {
            complex::flatten(&mut document, schema);
        }
        let mut model = Self {
            document,
            declared,
            release,
            schema,
            inverses: Inverses::default(),
            deep_roots: OnceLock::new(),
            indirect: references::Indirect::default(),
            options,
            is_damaged: OnceLock::new(),
            digests: Cache::default(),
            global_ids: OnceLock::new(),
        };
        if options.references_only {
            references::decode_attached(&mut model);
        }
        model.inverses = Inverses::new(&model, options.references_only);
        model.indirect = references::Indirect::new(&model);
        model
    }

    /// The schema that the header names.
    pub fn declared_schema(&self) -> Option<&str> {
        self.declared.as_deref()
    }

    /// The built-in release that the model is read as; `None` if it is not IFC.
    pub fn release(&self) -> Option<Release> {
        self.release.map(|(release, _)| release)
    }

    /// The release whose declarations it is read with, which outside IFC is the latest.
    pub fn release_or_latest(&self) -> Release {
        self.release().unwrap_or(Release::Ifc4x3)
    }

    /// The number of instances.
    pub fn instance_count(&self) -> usize {
        self.document.instance_count()
    }

    /// The instance with the id `#id`.
    #[inline]
    pub fn instance(&self, id: u64) -> Option<Instance<'_>> {
        self.document.find(InstanceId(id)).map(|handle| self.at(handle))
    }

    /// Every instance, in file order.
    pub fn instances(&self) -> impl Iterator<Item = Instance<'_>> {
        self.document.blocks().flat_map(|number| self.block(number))
    }

    /// The instances of an IFC entity and its subtypes, in file order. Letter case does not count.
    ///
    /// `None` if the model's release has no such entity. Outside IFC, filter [`instances`](Self::instances) by their [`parts`](Instance::parts).
    pub fn instances_of(
        &self,
        entity: &str,
    ) -> Option<impl Iterator<Item = Instance<'_>> + use<'_, 's>> {
        let family = self.release.and(self.schema.entity(Name::from_text(entity)))?.family;
        Some(self.document.blocks().flat_map(move |number| {
            self.block_where(number, move |entity| family.contains(entity))
        }))
    }

    /// Its first IfcProject.
    pub fn project(&self) -> Option<Instance<'_>> {
        self.instances_of("IfcProject")?.next()
    }

    /// The entities of the header section, in file order.
    pub fn header(&self) -> impl Iterator<Item = SimpleRecord<'_>> {
        self.document.header().map(|record| SimpleRecord::new(self, record))
    }

    /// The instances of the given entities, in file order.
    pub(crate) fn handles_of(&self, entities: &NameSet) -> Vec<Handle> {
        let of_block = |number| {
            self.block_where(number, |entity| entities.contains(entity)).map(Instance::handle)
        };
        self.map_blocks(|number| of_block(number).collect::<Vec<_>>()).concat()
    }
}

impl fmt::Debug for Model<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Model")
            .field("schema", &self.declared)
            .field("instances", &self.instance_count())
            .finish_non_exhaustive()
    }
}

impl<'s> Model<'s> {
    /// Its records, as the file has them.
    #[inline]
    pub fn document(&self) -> &Document<'s> {
        &self.document
    }

    /// How well its release suits the schema that the header names.
    pub fn fit(&self) -> Option<Fit> {
        self.release.map(|(_, fit)| fit)
    }

    /// The release that it is read as if that fits exactly, or else the schema that the header names.
    pub fn schema_name(&self) -> Option<&str> {
        match self.release {
            Some((release, Fit::Exact)) => Some(release.name()),
            _ => self.declared_schema(),
        }
    }

    /// The declarations of its release. Outside IFC, those of the latest.
    #[inline]
    pub fn schema(&self) -> &'static Schema {
        self.schema
    }

    /// The instance that a handle of its document names.
    #[inline]
    pub fn at(&self, handle: Handle) -> Instance<'_> {
        Instance { model: self, handle, record: self.document.record(handle) }
    }

    /// The instance in whose record an offset of the text lies.
    pub fn instance_at(&self, offset: usize) -> Option<Instance<'_>> {
        Some(self.at(self.document.instance_at(offset)?))
    }

    /// The instances of one of the document's blocks, without those that were skimmed or whose id was taken.
    #[inline]
    pub fn block(&self, number: usize) -> impl Iterator<Item = Instance<'_>> {
        self.block_where(number, |_| true)
    }

    /// Those of a [`block`](Self::block) whose entity is wanted.
    #[inline]
    pub fn block_where(
        &self,
        number: usize,
        wanted: impl Fn(Name) -> bool,
    ) -> impl Iterator<Item = Instance<'_>> {
        let records = self.document.decoded_in(number, move |tag| wanted(Name::from_number(tag.0)));
        records.map(|(handle, record)| Instance { model: self, handle, record })
    }

    /// The instances of the given entities, in file order. They are sought on all cores.
    pub fn all_of(&self, entities: &NameSet) -> Vec<Instance<'_>> {
        self.handles_of(entities).into_iter().map(|handle| self.at(handle)).collect()
    }

    /// Runs `work` on the number of each block, on all cores. A small model starts no threads.
    pub fn map_blocks<T: Send>(&self, work: impl Fn(usize) -> T + Send + Sync) -> Vec<T> {
        match self.document.blocks() {
            few if few.len() <= 1 => few.map(work).collect(),
            many => many.into_par_iter().with_max_len(1).map(work).collect(),
        }
    }

    /// Runs two jobs at once, unless the model is small.
    pub fn join<A: Send, B: Send>(
        &self,
        one: impl FnOnce() -> A + Send,
        other: impl FnOnce() -> B + Send,
    ) -> (A, B) {
        if self.document.blocks().len() <= 1 { (one(), other()) } else { rayon::join(one, other) }
    }

    /// Whether its schema is built in, so that entities, attributes and rules can be checked.
    pub fn has_built_in_schema(&self) -> bool {
        matches!(self.fit(), Some(Fit::Exact | Fit::Edition))
    }
}

fn declared_schema(document: &Document) -> Option<String> {
    let identifiers = document.header_value("FILE_SCHEMA", 0)?;
    let first = identifiers.members().and_then(|mut list| list.next()).unwrap_or(identifiers);
    Some(first.string()?.trim().to_owned()).filter(|name| !name.is_empty())
}

/// For a file that names no schema: the release in which the most records have the right length or,
/// if they were skimmed, a known entity.
fn likeliest_release(document: &Document) -> Option<Release> {
    let score = |release: &Release| {
        let entities = document.records().filter_map(|record| {
            Some((Schema::of(*release).entity(Name::from_number(record.tag().0))?, record))
        });
        let fits = |(entity, record): &(&Entity, Record)| {
            record.condition() == Condition::Skimmed || entity.attributes.len() == record.arity()
        };
        entities.filter(fits).count()
    };
    let scored = Release::ALL.iter().map(|release| (score(release), *release));
    scored.max().filter(|(score, _)| *score > 0).map(|(_, release)| release)
}
