//! The parts of the reference view that only the other crates of ifcref use.

use std::borrow::Cow;

use ifcref_schema::a;
use ifcref_spf::WriteError;

use super::{Address, Form, IDENTIFICATION, LOCATION, notation, reference_kind};
use crate::{Instance, Model, Reference, Value, prelude::*};

/// Lists a [`Model`]'s references in parts.
#[easy_ext::ext(ReferencesExt)]
pub impl<'s> Model<'s> {
    /// The references of one block, in file order.
    #[inline]
    fn references_in(&self, block: usize) -> impl Iterator<Item = Reference<'_>> {
        let mut direct = self.block(block).filter_map(Reference::direct).peekable();
        let mut indirect = self.indirect.in_block(block);
        std::iter::from_fn(
            #[inline(always)]
            move || match indirect {
                [entry, rest @ ..]
                    if direct.peek().is_none_or(|next| entry.holder < next.instance.handle) =>
                {
                    indirect = rest;
                    Some(Reference::of_entry(self, entry))
                }
                _ => direct.next(),
            },
        )
    }

    /// The references whose entity is none of the [`reference_entities`](crate::reference_entities).
    fn indirect_references(&self) -> impl Iterator<Item = Reference<'_>> {
        self.indirect.entries.iter().map(|entry| Reference::of_entry(self, entry))
    }
}

/// What the other crates of ifcref need of a [`Reference`].
#[easy_ext::ext(ReferenceExt)]
pub impl<'m> Reference<'m>
where
    Self: Copy,
{
    /// Like [`new`](Reference::new), for the [`reference_entities`](crate::reference_entities).
    #[inline]
    fn direct(instance: Instance<'m>) -> Option<Reference<'m>> {
        reference_kind(instance.entity()).map(|kind| Self { instance, kind, indirect: None })
    }

    /// Whether it is a path in a property of a drawing.
    fn is_drawing_asset(self) -> bool {
        matches!(self.form(), Some(Form::Asset { .. }))
    }

    /// Whether a mechanical model assigns it a file name, which then can be nothing else.
    fn is_part_file(self) -> bool {
        matches!(self.form(), Some(Form::PartFile { assignment: Some(_) }))
    }

    /// For a facet of a notation, the codes of the items above its own, from the top down.
    #[inline]
    fn parent_codes(self) -> Option<Vec<Cow<'m, str>>> {
        self.facet().map(notation::parent_codes)
    }

    /// The value that holds its location.
    #[inline]
    fn location_value(self) -> Value<'m> {
        match self.form() {
            Some(Form::Asset { .. }) => self.instance.get(a::NominalValue),
            Some(Form::PartFile { assignment }) => Address::new(self.instance, assignment).name,
            _ => self.instance.get_any(&LOCATION),
        }
    }

    /// The value that holds its identification.
    #[inline]
    fn identification_value(self) -> Value<'m> {
        match self.form() {
            Some(Form::Notation { facet }) => self.instance.model.at(facet).get(a::NotationValue),
            Some(Form::PartFile { .. }) => Address::new(self.instance, None).document_id,
            _ => self.instance.get_any(&IDENTIFICATION),
        }
    }

    /// Fails if its location was read by a guess, which must not be written back.
    fn ensure_certain(self) -> Result<(), WriteError> {
        let source = match self.form() {
            Some(Form::PartFile { assignment }) => {
                Address::new(self.instance, assignment).source.map(|(_, text)| text)
            }
            _ => None,
        };
        let mut strings =
            [self.location_value()].into_iter().chain(source).filter_map(Value::content);
        strings.try_for_each(|string| self.instance.model.document.ensure_certain(string.span()))
    }
}
