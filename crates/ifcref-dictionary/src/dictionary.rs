//! The codes of one classification system.

use std::{cmp::Reverse, fmt, sync::Arc};

use foldhash::HashMap;
use ifcref_model::Reference;
use ifcref_schema::e;
use ifcref_words::{folded, letters};

use crate::Entry;

/// How often a successor that was itself withdrawn is followed.
const SUCCESSORS: usize = 16;
/// How many codes on either side in alphabetical order are an unknown code's neighbours.
const NEIGHBOURS: usize = 32;
/// How many of a code's characters are compared to find its nearest.
const COMPARED_CHARACTERS: usize = 64;

/// The codes of one classification system.
pub struct Dictionary {
    /// The system's name.
    pub name: String,
    /// Sorted by [`letters`], with current codes before withdrawn ones.
    entries: Vec<(String, Entry)>,
    /// The codes that a workbook holds as numbers, by their bits.
    numbers: HashMap<u64, Vec<usize>>,
}

/// What a dictionary makes of a reference's code and name.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Status<'d> {
    /// Both are right, or it has no name.
    Current(&'d Entry),
    /// The name is not this entry's title.
    WrongTitle(&'d Entry),
    /// The code is this entry's but for letter case and separators.
    Spelling(&'d Entry),
    /// The code was given up.
    Withdrawn(&'d Entry),
    /// The dictionary lacks it.
    Unknown,
}

impl Status<'_> {
    /// As the register writes it.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Current(_) => "current",
            Self::WrongTitle(_) => "wrong-title",
            Self::Spelling(_) => "spelling",
            Self::Withdrawn(_) => "withdrawn",
            Self::Unknown => "unknown",
        }
    }
}

/// The dictionary of the system that has this name, whatever its letter case and spaces.
pub fn for_system<'d>(dictionaries: &'d [Arc<Dictionary>], name: &str) -> Option<&'d Dictionary> {
    let name = folded(name);
    dictionaries.iter().map(|it| &**it).find(|it| folded(&it.name) == name)
}

/// Whether two codes of the same [`letters`] are parted at the same places, or one is not parted. 1.11 is not 11.1.
fn are_parted_alike(one: &str, other: &str) -> bool {
    let lengths = |code: &str| {
        let parts = code.split(|it: char| !it.is_alphanumeric()).filter(|part| !part.is_empty());
        Vec::from_iter(parts.map(|part| part.chars().count()))
    };
    let (one, other) = (lengths(one), lengths(other));
    one == other || one.len() == 1 || other.len() == 1
}

impl Dictionary {
    /// Entries may repeat a code, each with a title that then counts.
    pub fn new(name: String, entries: impl IntoIterator<Item = Entry>) -> Self {
        let mut entries =
            Vec::from_iter(entries.into_iter().map(|entry| (letters(&entry.code), entry)));
        entries.sort_by(|one, other| {
            (&one.0, one.1.is_withdrawn).cmp(&(&other.0, other.1.is_withdrawn))
        });
        let mut numbers = HashMap::<_, Vec<_>>::default();
        for (place, (_, entry)) in entries.iter().enumerate().filter(|(_, (_, it))| it.is_number) {
            ifcref_table::number(&entry.code)
                .inspect(|it| numbers.entry(it.to_bits()).or_default().push(place));
        }
        Self { name, entries, numbers }
    }

    /// Looks a code up. A code that is both current and withdrawn is current.
    pub fn status(&self, code: &str, name: Option<&str>) -> Status<'_> {
        let key = letters(code);
        let from = &self.entries[self.entries.partition_point(|it| it.0 < key)..];
        let alike =
            from.iter().take(NEIGHBOURS * NEIGHBOURS).take_while(|it| it.0 == key).map(|it| &it.1);
        // A workbook that holds 21.10 as a number no longer says which zeros the code has.
        let number = (!self.numbers.is_empty() && !code.contains(','))
            .then(|| ifcref_table::number(code))
            .flatten();
        let equal_numbers =
            number.and_then(|it| self.numbers.get(&it.to_bits())).into_iter().flatten();
        let same = alike
            .clone()
            .filter(|it| it.code == code)
            .chain(equal_numbers.map(|&it| &self.entries[it].1));
        let mut current = same.clone().filter(|it| !it.is_withdrawn);
        if let Some(first) = current.clone().next() {
            let name = name.map(folded).filter(|name| !name.is_empty());
            let is_titled = |it: &&Entry| {
                it.title.is_empty() || name.as_ref().is_none_or(|name| folded(&it.title) == *name)
            };
            return current.find(is_titled).map_or(Status::WrongTitle(first), Status::Current);
        }
        match same
            .chain(alike.filter(|it| !key.is_empty() && are_parted_alike(&it.code, code)))
            .next()
        {
            Some(entry) if entry.is_withdrawn => Status::Withdrawn(entry),
            Some(entry) => Status::Spelling(entry),
            None => Status::Unknown,
        }
    }

    /// Looks up a reference of its system. `None` for one without a code, as the system itself is.
    pub fn status_of(&self, reference: Reference) -> Option<Status<'_>> {
        let code = reference.identification().filter(|code| !code.trim().is_empty())?;
        (!reference.instance().is(e::IfcClassification))
            .then(|| self.status(&code, reference.name().as_deref()))
    }

    /// The entry of a code that is current.
    pub fn current(&self, code: &str) -> Option<&Entry> {
        if let Status::Current(entry) = self.status(code, None) { Some(entry) } else { None }
    }

    /// What has taken a withdrawn code's place by now: a code with its title, or else what the dictionary says.
    pub fn successor<'d>(&'d self, withdrawn: &'d Entry) -> Option<(&'d str, &'d str)> {
        let mut said = withdrawn.successor.as_deref()?;
        for _ in 0..SUCCESSORS {
            // A table may give the successor's title after its code, but `A or B` is a code that was split.
            let titled = said.split_once(' ').filter(|(_, rest)| !rest.starts_with("or "));
            let statuses =
                [said, titled.map_or(said, |(code, _)| code)].map(|code| self.status(code, None));
            match statuses.into_iter().find(|it| *it != Status::Unknown) {
                Some(Status::Current(entry)) => return Some((&entry.code, &entry.title)),
                Some(Status::Withdrawn(Entry { successor: Some(next), .. })) => said = next,
                _ => break,
            }
        }
        Some((said, ""))
    }

    /// The current code that differs least from one that is unknown. It is sought among all codes if the search
    /// `is_thorough`, and otherwise among its neighbours in alphabetical order.
    pub fn nearest(&self, code: &str, is_thorough: bool) -> Option<&Entry> {
        let start = |key: &str| String::from_iter(key.chars().take(COMPARED_CHARACTERS));
        let key = start(&letters(code));
        let place = self.entries.partition_point(|it| it.0 < key);
        let reach = if is_thorough { self.entries.len() } else { NEIGHBOURS };
        let around = place.saturating_sub(reach)..self.entries.len().min(place + reach);
        let distance = |&at: &usize| {
            let other = &self.entries[at].0;
            let shared = key.bytes().zip(other.bytes()).take_while(|(own, its)| own == its).count();
            let other = &other[..other.floor_char_boundary(COMPARED_CHARACTERS)];
            (strsim::osa_distance(&key, other), Reverse(shared), at.abs_diff(place))
        };
        around
            .filter(|&at| !self.entries[at].1.is_withdrawn)
            .min_by_key(distance)
            .map(|at| &self.entries[at].1)
    }

    /// How many entries it has.
    pub fn size(&self) -> usize {
        self.entries.len()
    }
}

impl fmt::Debug for Dictionary {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Dictionary").field("name", &self.name).finish_non_exhaustive()
    }
}
