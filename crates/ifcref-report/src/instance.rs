//! One instance, with its attributes by name, its type, place and properties, and what refers to it.

use std::{
    collections::BTreeMap,
    io::{self, Write},
};

use ifcref_model::{
    Instance, Model,
    views::{materials, properties, structure},
};
use ifcref_schema::{Presence, a, e};
use ifcref_spf::{Condition, InstanceId, Kind, Value};
use ifcref_words::{bare, mention, printable, property_value};

/// A longer name pushes its own value aside, and not those of the others.
const WIDEST_NAME: usize = 60;

/// A name, and the lines that stand beside it.
type Field = (String, Vec<String>);

/// Writes an instance of the model at `path`.
pub fn write_instance(out: &mut impl Write, it: Instance, path: &str) -> io::Result<()> {
    let line = it.model().document().locator().line(it.record().start());
    writeln!(out, "{}  ({path}:{line})", printable(&it.to_string()))?;
    let sections = [
        ("", attributes(it)),
        ("Through relationships\n", related(it)),
        ("Properties\n", property_lines(it)),
        ("Inverses\n", inverses(it)),
        ("Also referred to by\n", other_referrers(it)),
    ];
    for (heading, fields) in sections.iter().filter(|(_, fields)| !fields.is_empty()) {
        let lengths = fields.iter().map(|(name, _)| name.chars().count());
        let width = lengths.max().unwrap_or(0).min(WIDEST_NAME);
        write!(out, "{heading}")?;
        for (name, lines) in fields {
            let names = [name.as_str()].into_iter().chain(std::iter::repeat(""));
            names.zip(lines).try_for_each(|(name, line)| {
                writeln!(out, "  {name:width$}  {}", printable(line))
            })?;
        }
    }
    Ok(())
}

/// Whether [`write_instance`] may leave values out, or give them the wrong names.
pub fn is_misshapen(it: Instance) -> bool {
    it.declaration().is_some_and(|entity| entity.attributes.len() != it.record().arity())
        || !matches!(it.record().condition(), Condition::Sound | Condition::Complex)
}

fn attributes(it: Instance) -> Vec<Field> {
    let declared = it
        .declaration()
        .filter(|_| it.model().release().is_some())
        .map_or(&[][..], |entity| entity.attributes);
    let field = |(position, value): (usize, Value)| {
        let lines = match (value.kind(), declared.get(position)) {
            (Kind::Derived, Some(attribute)) if attribute.presence == Presence::Derived => {
                vec!["* (derived)".to_owned()]
            }
            (Kind::List, _) if value.references().next().is_some() => value
                .members()
                .into_iter()
                .flatten()
                .map(|member| format_value(it.model(), member))
                .collect(),
            _ => vec![format_value(it.model(), value)],
        };
        (
            declared
                .get(position)
                .map_or_else(|| (position + 1).to_string(), |attribute| attribute.name.to_string()),
            lines,
        )
    };
    it.record().values().enumerate().map(field).collect()
}

fn related(it: Instance) -> Vec<Field> {
    let holder = materials::holder(it);
    let parts = holder.into_iter().flat_map(materials::associated).flat_map(materials::definitions);
    let materials = parts.filter(|part| part.is(e::IfcMaterial));
    let source = if holder == Some(it) { "" } else { FROM_TYPE };
    let storey = structure::storey(it).filter(|&storey| storey != it);
    let container = structure::container(it).filter(|&container| Some(container) != storey);
    let fields = [
        ("Type", Vec::from_iter(properties::type_of(it).map(mention))),
        ("Material", materials.map(|material| mention(material) + source).collect()),
        ("Storey", Vec::from_iter(storey.map(mention))),
        ("Container", Vec::from_iter(container.map(mention))),
    ];
    let filled = fields.into_iter().filter(|(_, lines)| !lines.is_empty());
    filled.map(|(name, lines)| (name.to_owned(), lines)).collect()
}

const FROM_TYPE: &str = "  (from its type)";

/// Its own, and those of its type that it does not override.
fn property_lines(it: Instance) -> Vec<Field> {
    let mut fields = BTreeMap::<String, Vec<String>>::new();
    for (holder, source) in
        properties::type_of(it).map(|it| (it, FROM_TYPE)).into_iter().chain([(it, "")])
    {
        let mut of_holder = BTreeMap::<String, Vec<String>>::new();
        for set in properties::own_sets(holder) {
            for member in properties::members(set).instances() {
                let name = format!("{}.{}", bare(set.get(a::Name)), bare(member.get(a::Name)));
                of_holder.entry(name).or_default().push(property_value(member) + source);
            }
        }
        fields.append(&mut of_holder);
    }
    fields.into_iter().collect()
}

fn format_value(model: &Model, value: Value) -> String {
    match (value.string(), value.reference(), value.members(), value.typed()) {
        (Some(text), ..) => format!("\"{text}\""),
        (_, Some(id), ..) => {
            model.instance(id.0).map_or_else(|| format!("{id} (missing)"), mention)
        }
        (_, _, Some(members), _) => format!(
            "({})",
            members.map(|member| format_value(model, member)).collect::<Vec<_>>().join(", ")
        ),
        (.., Some((_, content))) if content.kind() == Kind::List => {
            format!("{}{}", value.keyword().unwrap_or_default(), format_value(model, content))
        }
        (.., Some((_, content))) => {
            format!("{}({})", value.keyword().unwrap_or_default(), format_value(model, content))
        }
        _ => String::from_utf8_lossy(value.raw_text()).into_owned(),
    }
}

fn inverses(it: Instance) -> Vec<Field> {
    let declared = it.declaration().map_or(&[][..], |entity| entity.inverses);
    let fields = declared.iter().map(|inverse| {
        (
            inverse.name.to_string(),
            it.referred_by(inverse.source, inverse.attribute).map(mention).collect::<Vec<_>>(),
        )
    });
    fields.filter(|(_, lines)| !lines.is_empty()).collect()
}

/// The instances that refer to `it` through an attribute that has no inverse, by attribute.
fn other_referrers(it: Instance) -> Vec<Field> {
    let (id, inverses) =
        (InstanceId(it.id()), it.declaration().map_or(&[][..], |entity| entity.inverses));
    let mut fields = BTreeMap::<String, Vec<String>>::new();
    for referrer in it
        .model()
        .instances()
        .filter(|other| other.record().values().references().any(|target| target == id))
    {
        for (position, _) in referrer
            .record()
            .values()
            .enumerate()
            .filter(|(_, value)| value.references().any(|target| target == id))
        {
            let attribute = referrer
                .declaration()
                .and_then(|entity| entity.attributes.get(position))
                .map(|attribute| attribute.name);
            if !inverses
                .iter()
                .any(|inverse| Some(inverse.attribute) == attribute && referrer.is(inverse.source))
            {
                fields
                    .entry(
                        attribute
                            .map_or_else(|| (position + 1).to_string(), |name| name.to_string()),
                    )
                    .or_default()
                    .push(mention(referrer));
            }
        }
    }
    fields.into_iter().collect()
}
