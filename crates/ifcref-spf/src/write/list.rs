//! Adds to and removes from a list of the file, and keeps its other bytes.

use foldhash::HashMap;

use super::{Edits, Parameter};
use crate::{
    Span, Value,
    lexer::{Lexer, Token},
};

pub(super) struct ListChange<'d> {
    list: Value<'d>,
    /// The new members, each with its text.
    added: Vec<(Parameter, String)>,
    /// For the file's members, and then the added ones.
    is_kept: Vec<bool>,
    /// Where the kept members are, by their strict text, so that a removal does not search the list.
    places: HashMap<String, Vec<usize>>,
}

impl<'d> ListChange<'d> {
    /// `None` if the value is no list.
    pub(super) fn new(list: Value<'d>) -> Option<Self> {
        let mut places = HashMap::<_, Vec<_>>::default();
        for (place, member) in list.members()?.enumerate() {
            if let Some(Ok(text)) = member.to_parameter().map(|member| member.text(0)) {
                places.entry(text).or_default().push(place);
            }
        }
        Some(Self { list, added: Vec::new(), is_kept: vec![true; list.size()?], places })
    }

    pub(super) fn add(&mut self, member: Parameter, text: String) {
        self.places.entry(text.clone()).or_default().push(self.is_kept.len());
        self.is_kept.push(true);
        self.added.push((member, text));
    }

    /// Removes each member with this strict text, and says whether there was one.
    pub(super) fn remove(&mut self, text: &str) -> bool {
        let places = self.places.remove(text).unwrap_or_default();
        places.iter().for_each(|&place| self.is_kept[place] = false);
        !places.is_empty()
    }

    fn stored(&self) -> impl Iterator<Item = (Value<'d>, bool)> {
        self.list.members().into_iter().flatten().zip(self.is_kept.iter().copied())
    }

    /// The file's members that are still there.
    pub(super) fn kept(&self) -> impl Iterator<Item = Value<'d>> {
        self.stored().filter_map(|(member, is_kept)| is_kept.then_some(member))
    }

    /// The new members that are still there.
    pub(super) fn added(&self) -> impl Iterator<Item = &(Parameter, String)> {
        let is_kept = &self.is_kept[self.is_kept.len() - self.added.len()..];
        self.added.iter().zip(is_kept).filter_map(|(member, is_kept)| is_kept.then_some(member))
    }

    pub(super) fn add_edits(&self, text: &[u8], edits: &mut Edits) {
        let added = Vec::from_iter(self.added().map(|(_, text)| text.as_str())).join(",");
        edits.change_members(text, self.list, &self.is_kept, added.as_bytes());
    }
}

impl Edits {
    /// Takes the members that are not kept out of a list, and puts those of `added`, with their commas, at its end.
    pub fn change_members(&mut self, text: &[u8], list: Value, is_kept: &[bool], added: &[u8]) {
        let (mut previous_end, mut has_member) = (None, false);
        for (member, &is_kept) in list.members().into_iter().flatten().zip(is_kept) {
            let span = member.span();
            if let Some(end) = previous_end.replace(span.end)
                && !(is_kept && has_member)
            {
                self.replace(separator(text, (end..span.start).into()), "");
            }
            if !is_kept {
                self.replace(span, "");
            }
            has_member |= is_kept;
        }
        if !added.is_empty() {
            let (bracket, comma) = (list.span().end - 1, if has_member { "," } else { "" });
            self.replace((bracket..bracket).into(), [comma.as_bytes(), added].concat());
        }
    }
}

/// All of the gap between two members or, if a comment stands there, only its comma.
fn separator(text: &[u8], gap: Span) -> Span {
    if text[gap.range()].trim_ascii() == b"," {
        return gap;
    }
    let mut lexer = Lexer::new(text, gap.start);
    while !matches!(lexer.next(), Token::Comma | Token::End) {}
    lexer.span()
}
