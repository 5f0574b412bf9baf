//! One instance, with its attributes by name and what refers to it.

use std::io::{self, Write};

use ifcref_model::{Instance, Model};
use ifcref_schema::Presence;
use ifcref_spf::{Condition, InstanceId, Kind, Value};
use ifcref_words::{mention, printable};

/// A name, and the lines that stand beside it.
type Field = (String, Vec<String>);

/// Writes an instance of the model at `path`.
pub fn write_instance(out: &mut impl Write, it: Instance, path: &str) -> io::Result<()> {
    let line = it.model().document().locator().line(it.record().start());
    writeln!(out, "{}  ({path}:{line})", printable(&it.to_string()))?;
    let sections = [
        ("", attributes(it)),
        ("Inverses\n", inverses(it)),
        ("Also referred to by\n", other_referrers(it)),
    ];
    let width = sections
        .iter()
        .flat_map(|(_, fields)| fields)
        .map(|(name, _)| name.len())
        .max()
        .unwrap_or(0);
    for (heading, fields) in sections.iter().filter(|(_, fields)| !fields.is_empty()) {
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
    let mut fields = std::collections::BTreeMap::<String, Vec<String>>::new();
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
