//! Makes classes of Unicode characters cheap.
//!
//! A regex engine works on bytes, so each `\w` would take tens of kilobytes. But a pattern tells only a few kinds of
//! character apart. Each kind outside ASCII gets one character as its stand-in, in the pattern and in the text alike.

use std::{borrow::Cow, fmt::Write, sync::Arc};

use foldhash::HashMap;
use regex_syntax::hir::{self, ClassUnicode, ClassUnicodeRange, HirKind};

use super::PatternError;
use crate::limits;

/// The place of a class among those of a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct ClassId(usize);

/// The distinct classes of one file's patterns, and the alphabets that were made of them.
#[derive(Default)]
pub(super) struct Classes {
    all: Vec<ClassUnicode>,
    /// By their expression, and whether letter case is ignored.
    ids: HashMap<(String, bool), ClassId>,
    alphabets: HashMap<Vec<ClassId>, Arc<Alphabet>>,
    size: usize,
}

/// The kinds of character that some classes tell apart.
#[derive(Debug)]
pub(super) struct Alphabet {
    /// Where each run of alike characters begins, from the end of ASCII on, with its stand-in.
    runs: Vec<(u32, char)>,
    /// Each class, as an expression over ASCII and the stand-ins.
    expressions: HashMap<ClassId, String>,
}

const PAST_ASCII: u32 = 0x80;

impl Classes {
    /// Counts work towards the file's limit, in characters of a pattern.
    pub(super) fn charge(&mut self, size: usize) -> Result<(), PatternError> {
        self.size += size;
        if self.size <= limits::TOTAL_PATTERN_SIZE {
            return Ok(());
        }
        Err(PatternError::TooLarge(format!(
            "with their repeats written out, the file's patterns have over {} characters",
            limits::TOTAL_PATTERN_SIZE
        )))
    }

    /// `expression` matches one character, in the regex crate's dialect.
    pub(super) fn add(
        &mut self,
        expression: String,
        ignores_case: bool,
    ) -> Result<ClassId, PatternError> {
        const CATEGORY_SIZE: usize = 100;
        let key = (expression, ignores_case);
        if let Some(&id) = self.ids.get(&key) {
            return Ok(id);
        }
        self.charge(key.0.len() + key.0.matches(r"\p").count() * CATEGORY_SIZE)?;
        let mut parser = regex_syntax::ParserBuilder::new().case_insensitive(ignores_case).build();
        self.all.push(match parser.parse(&key.0).map_err(PatternError::of_syntax)?.into_kind() {
            HirKind::Class(hir::Class::Unicode(class)) => class,
            HirKind::Literal(only) => ClassUnicode::new(
                String::from_utf8_lossy(&only.0).chars().map(|it| ClassUnicodeRange::new(it, it)),
            ),
            _ => ClassUnicode::empty(),
        });
        Ok(*self.ids.entry(key).or_insert(ClassId(self.all.len() - 1)))
    }

    pub(super) fn alphabet(
        &mut self,
        used: impl Iterator<Item = ClassId>,
    ) -> Result<Arc<Alphabet>, PatternError> {
        let mut ids = Vec::from_iter(used);
        ids.sort_unstable();
        ids.dedup();
        if let Some(known) = self.alphabets.get(&ids) {
            return Ok(known.clone());
        }
        let ranges: usize = ids.iter().map(|id| self.all[id.0].ranges().len()).sum();
        self.charge(ids.len().saturating_mul(ranges) / 64)?;
        let classes = Vec::from_iter(ids.iter().map(|&id| (id, &self.all[id.0])));
        let alphabet = Arc::new(Alphabet::new(&classes));
        self.alphabets.insert(ids, alphabet.clone());
        Ok(alphabet)
    }
}

impl Alphabet {
    fn new(classes: &[(ClassId, &ClassUnicode)]) -> Self {
        let ends = |range: &ClassUnicodeRange| {
            [u32::from(range.start()), u32::from(range.end()) + 1].map(|end| end.max(PAST_ASCII))
        };
        let ranges = classes.iter().flat_map(|(_, class)| class.iter());
        let mut starts = Vec::from_iter(ranges.flat_map(ends).chain([PAST_ASCII]));
        starts.sort_unstable();
        starts.dedup();
        let runs_of = |class: &ClassUnicode| {
            let places = class.iter().flat_map(|range| {
                let [from, to] = ends(range).map(|end| starts.partition_point(|&it| it < end));
                from..to
            });
            Vec::from_iter(places)
        };

        // Each class splits every kind that it has a part of.
        let (mut kinds, mut splits) = (vec![0; starts.len()], HashMap::default());
        for &(id, class) in classes {
            for run in runs_of(class) {
                let new_kind = splits.len() + 1;
                kinds[run] = *splits.entry((id, kinds[run])).or_insert(new_kind);
            }
        }
        let (mut unused, mut taken) = ('\u{80}'..=char::MAX, HashMap::default());
        let mut stand_in = |kind| *taken.entry(kind).or_insert_with(|| unused.next());
        let stand_ins =
            Vec::from_iter(kinds.into_iter().map(|it| stand_in(it).unwrap_or('\u{80}')));

        let expression = |&(id, class): &(ClassId, &ClassUnicode)| {
            let mut members = class.clone();
            members.intersect(&ClassUnicode::new([ClassUnicodeRange::new('\0', '\x7F')]));
            let others = runs_of(class).into_iter().map(|run| stand_ins[run]);
            members.union(&ClassUnicode::new(others.map(|it| ClassUnicodeRange::new(it, it))));
            (id, expression_of(&members))
        };
        let expressions = classes.iter().map(expression).collect();
        Self { runs: starts.into_iter().zip(stand_ins).collect(), expressions }
    }

    pub(super) fn expression(&self, class: ClassId) -> &str {
        &self.expressions[&class]
    }

    /// The text with each character outside ASCII replaced by its stand-in.
    pub(super) fn spell<'t>(&self, text: &'t str) -> Cow<'t, str> {
        let stand_in = |it: char| match self.runs.partition_point(|run| run.0 <= u32::from(it)) {
            0 => it,
            after => self.runs[after - 1].1,
        };
        if text.is_ascii() { text.into() } else { text.chars().map(stand_in).collect() }
    }
}

fn expression_of(class: &ClassUnicode) -> String {
    if class.ranges().is_empty() {
        return r"[^\x00-\x{10FFFF}]".to_owned();
    }
    let mut text = String::from("[");
    for range in class.iter() {
        let [start, end] = [range.start(), range.end()].map(u32::from);
        write!(text, r"\x{{{start:X}}}-\x{{{end:X}}}").expect("a string takes any text");
    }
    text + "]"
}
