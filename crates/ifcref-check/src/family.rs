//! What a family of checks gives the engine, and what it gets from it.

use std::sync::OnceLock;

use ifcref_model::{Instance, Model};
use ifcref_schema::{NameSet, Release};

use crate::{Code, FileName, LinkResolver, Selection, sink::Sink};

/// Checks that belong together. Each family is a folder of [`checks`](crate::checks), and is listed there.
pub(crate) trait Family: Sync {
    /// Every code that it can report on a model of `release`.
    fn codes(&self, release: Release) -> Vec<Code> {
        self.explanations(release).into_iter().map(|(code, _)| code).collect()
    }

    /// Whether it is to be started.
    fn is_needed(&self, context: Context) -> bool {
        self.codes(context.release()).into_iter().any(|code| context.selection.may_report(code))
    }

    /// The codes that it defines, each with what it means in `release`.
    fn explanations(&self, release: Release) -> Vec<(Code, String)>;

    /// What a code means in `release`, if it is one of its own.
    fn explanation(&self, code: Code, release: Release) -> Option<String> {
        self.explanations(release).into_iter().find(|(own, _)| *own == code).map(|(_, text)| text)
    }

    /// What else is known of a code, if it is one of its own.
    fn background(&self, _code: Code) -> Option<Background> {
        None
    }

    /// Reports on the file as a whole, and returns a visitor if it wants to see instances.
    fn start<'m: 'c, 'c>(
        &self,
        context: Context<'m, 'c>,
        sink: &mut Sink,
    ) -> Option<Box<dyn Visitor<'m> + 'c>>;
}

/// What stands behind one of buildingSMART's rules.
#[derive(Clone, Copy, Debug)]
pub struct Background {
    /// The version of its definition that is matched; `None` for a check of the service that is no numbered rule.
    pub version: Option<u8>,
    /// The releases that it applies to.
    pub releases: &'static [Release],
    /// Why it matters.
    pub reason: &'static str,
}

/// A family's run on one model.
pub(crate) trait Visitor<'m>: Sync {
    /// The entities whose instances it wants to see.
    fn entities(&self) -> NameSet;

    /// Checks one block's instances of those entities. Blocks are visited on all threads, in any order.
    fn visit(&self, block: Block<'m, '_>, sink: &mut Sink);

    /// Reports on the file as a whole while other threads visit the blocks, for work that is too long for `start`.
    fn visit_file(&self, _sink: &mut Sink) {}

    /// Whether it has results besides findings, and so must go on when the limit on findings is met.
    fn counts_past_limit(&self) -> bool {
        false
    }

    /// Reports what only the instances of all blocks together show.
    fn finish(self: Box<Self>, sink: &mut Sink);
}

/// What is checked, and for what.
#[derive(Clone, Copy)]
pub(crate) struct Context<'m, 'c> {
    pub(crate) model: &'m Model<'m>,
    pub(crate) file: &'c FileName,
    pub(crate) selection: &'c Selection,
    /// `None` if links are not checked.
    pub(crate) resolver: Option<&'c dyn LinkResolver>,
    pub(crate) is_in_delivery: bool,
}

impl Context<'_, '_> {
    /// The release whose declarations the model is read with.
    pub(crate) fn release(self) -> Release {
        self.model.release_or_latest()
    }
}

/// A run of instances, of a size that suits one thread.
#[derive(Clone, Copy)]
pub(crate) struct Block<'m, 'e> {
    pub(crate) model: &'m Model<'m>,
    pub(crate) number: usize,
    pub(crate) entities: &'e NameSet,
}

impl<'m> Block<'m, '_> {
    /// Those of the entities that the visitor wants, in file order.
    #[inline]
    pub(crate) fn instances(self) -> impl Iterator<Item = Instance<'m>> {
        self.model.block_where(self.number, move |entity| self.entities.contains(entity))
    }
}

/// What a visitor gathers from each block, to look at when it finishes.
pub(crate) struct PerBlock<T>(Vec<OnceLock<Vec<T>>>);

impl<T> Default for PerBlock<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T> PerBlock<T> {
    pub(crate) fn new(model: &Model) -> Self {
        Self((0..model.document().blocks().end).map(|_| OnceLock::new()).collect())
    }

    /// Call this at most once for each block.
    pub(crate) fn set(&self, block: Block, items: Vec<T>) {
        self.0[block.number].get_or_init(|| items);
    }

    /// All items, in file order.
    pub(crate) fn into_vec(self) -> Vec<T> {
        let mut all =
            Vec::with_capacity(self.0.iter().filter_map(OnceLock::get).map(Vec::len).sum());
        self.0
            .into_iter()
            .filter_map(OnceLock::into_inner)
            .for_each(|mut items| all.append(&mut items));
        all
    }
}

/// The explanations of the codes that a [`codes!`](crate::code::codes) declares.
pub(crate) fn explanations_of(explained: &[(Code, &str)]) -> Vec<(Code, String)> {
    explained.iter().map(|&(code, text)| (code, text.to_owned())).collect()
}
