//! Finds the members of a set, and reads their values.

use std::{
    borrow::Cow,
    hash::{BuildHasher, Hasher},
    sync::Arc,
};

use ifcref_model::{Instance, Value, views::properties, views::properties::QUANTITY_VALUE};
use ifcref_schema::{self as schema, AttributeName, Type, a, e};

use crate::{
    memo::LONG,
    subject::{Reading, Subject},
};

/// The attributes that hold a property's values, each with the one that holds their unit.
const VALUES: [(AttributeName, AttributeName); 8] = [
    (a::NominalValue, a::Unit),
    (a::EnumerationValues, a::Unit),
    (a::ListValues, a::Unit),
    (a::UpperBoundValue, a::Unit),
    (a::LowerBoundValue, a::Unit),
    (a::SetPointValue, a::Unit),
    (a::DefiningValues, a::DefiningUnit),
    (a::DefinedValues, a::DefinedUnit),
];

/// The attributes of IfcRoot, which come before the properties of a predefined set.
const ROOT_ATTRIBUTES: usize = 4;

/// A property or a quantity.
#[derive(Clone)]
pub(super) struct Member<'m> {
    pub(super) name: Cow<'m, str>,
    /// Its own instance or, in a predefined set, the set.
    pub(super) holder: Instance<'m>,
    /// In a predefined set, the attribute that it is.
    pub(super) attribute: Option<&'static schema::Attribute>,
}

/// A hash that is the same whatever the letter case and the spaces around a name.
fn likeness(name: &str) -> u64 {
    let mut hasher = foldhash::fast::FixedState::default().build_hasher();
    name.trim().bytes().for_each(|byte| hasher.write_u8(byte.to_ascii_lowercase()));
    hasher.finish()
}

/// The members of a set. With a name, those that are not [alike](likeness) may be left out.
pub(super) fn members<'m>(
    set: Instance<'m>,
    name: Option<&str>,
    subject: &Subject<'m, '_>,
) -> impl Iterator<Item = Member<'m>> {
    let list = properties::members(set);
    let declared = set.declaration().filter(|_| list.written().is_none() && set.is(e::IfcRoot));
    let attributes = declared.map_or(&[][..], |entity| &entity.attributes[ROOT_ATTRIBUTES..]);
    let predefined = attributes.iter().map(move |it| Member {
        name: it.name.as_str().into(),
        holder: set,
        attribute: Some(it),
    });
    let looked_up = name.filter(|_| list.size() >= Some(LONG)).map(|it| look_up(set, it, subject));
    let all = looked_up.is_none().then(|| list.instances());
    let listed = looked_up.into_iter().flatten().chain(all.into_iter().flatten());
    predefined.chain(listed.inspect(|_| subject.work.step(1)).filter_map(Member::of))
}

fn look_up<'m>(set: Instance<'m>, name: &str, subject: &Subject<'m, '_>) -> Vec<Instance<'m>> {
    let index = subject.memos.members.of(subject.memos, set, &subject.work, || {
        subject.work.step(LONG);
        let entry = |it: Instance| Some((likeness(&it.get(a::Name).text()?), it.handle()));
        let mut entries = Vec::from_iter(properties::members(set).instances().filter_map(entry));
        entries.sort_unstable();
        Arc::from(entries)
    });
    let wanted = likeness(name);
    let from = index[index.partition_point(|entry| entry.0 < wanted)..].iter();
    from.take_while(|entry| entry.0 == wanted).map(|entry| set.model().at(entry.1)).collect()
}

impl<'m> Member<'m> {
    pub(super) fn of(holder: Instance<'m>) -> Option<Self> {
        Some(Self { name: holder.get(a::Name).text()?, holder, attribute: None })
    }

    /// Each attribute that holds its values, with the declared type if that is no select, and the one for the unit.
    fn columns(&self) -> impl Iterator<Item = (Value<'m>, Option<Type>, AttributeName)> + use<'m> {
        let it = self.holder;
        let quantity = it.declaration().filter(|_| it.is(e::IfcPhysicalSimpleQuantity));
        let declared = self.attribute.or_else(|| quantity?.attributes.get(QUANTITY_VALUE));
        let selects = match declared {
            Some(_) => &[],
            None if it.entity() == e::IfcPropertySingleValue => &VALUES[..1],
            None => &VALUES[1..],
        };
        let selects = selects.iter().map(move |&(values, unit)| (it.get(values), None, unit));
        let declared = declared.map(|own| (it.get(own.name), Some(own.kind), a::Unit));
        declared.into_iter().chain(selects.filter(|(at, ..)| at.written().is_some()))
    }

    /// Where its value is, or would be.
    pub(super) fn place(&self) -> Value<'m> {
        self.columns().next().map_or_else(|| self.holder.get(a::Name), |(at, ..)| at)
    }

    /// Those of its values that are not empty.
    pub(super) fn readings<'s, 'c>(
        &self,
        subject: &'s Subject<'m, 'c>,
    ) -> impl Iterator<Item = Reading<'m>> + use<'s, 'm, 'c> {
        let it = self.holder;
        self.columns().flat_map(move |(at, declared, unit)| {
            let of_enumeration = || it.get(a::EnumerationReference).get(a::Unit).instance();
            let unit = it.get(unit).instance().or_else(of_enumeration);
            let is_single = declared.is_some() || at.keyword().is_some();
            let members = (!is_single).then(|| at.members()).into_iter().flatten();
            let values = is_single.then_some(at).into_iter().chain(members);
            values.filter_map(move |value| subject.read(value, declared, unit))
        })
    }
}
