//! A keyword with its values.

use std::fmt;

use ifcref_spf::{self as spf, Condition};

use crate::{Instance, Model, Value};

/// A keyword and its values: an entity of the header, or one part of an instance.
#[derive(Clone)]
pub struct SimpleRecord<'m> {
    model: &'m Model<'m>,
    keyword: &'m str,
    values: spf::Values<'m>,
}

impl<'m> SimpleRecord<'m> {
    /// Its keyword as the file writes it, such as `FILE_NAME` or `SI_UNIT`.
    pub fn keyword(&self) -> &'m str {
        self.keyword
    }

    /// Its values in order, without copying.
    pub fn values(&self) -> impl Iterator<Item = Value<'m>> + Clone + use<'m> {
        let model = self.model;
        self.values.clone().map(move |written| Value::new(model, written))
    }

    pub(crate) fn new(model: &'m Model<'m>, record: spf::Record<'m>) -> Self {
        Self { model, keyword: record.keyword(), values: record.values() }
    }

    pub(crate) fn parts_of(instance: Instance<'m>) -> impl Iterator<Item = Self> {
        let Instance { model, record, .. } = instance;
        let is_complex = record.condition() == Condition::Complex;
        let parts = record.values().take_while(move |_| is_complex).filter_map(move |part| {
            Some(Self { model, keyword: part.keyword()?, values: part.typed()?.1.members()? })
        });
        let whole = (!is_complex).then(|| match record.keyword() {
            // A complex instance that was read as the one IFC entity that it means.
            "" => Self { keyword: instance.entity().keyword(), ..Self::new(model, record) },
            _ => Self::new(model, record),
        });
        parts.chain(whole)
    }
}

impl fmt::Debug for SimpleRecord<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.keyword)?;
        f.debug_list().entries(self.values()).finish()
    }
}
