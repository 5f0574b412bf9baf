//! Turns a one-line sketch into a model, and validates it.
//!
//! A sketch is records separated by `;`, which get the ids 1, 2, 3 and so on. `IfcWall(Name='A')`
//! names the attributes that matter, or gives the first ones in order. The rest are `$` where they
//! are optional, and something well-typed where they are not. Instances may nest, and an abstract
//! entity stands for its simplest subtype. What is in upper case goes into the file as it is.

use ifcref_check::{Request, Selection, check};
use ifcref_model::Model;
use ifcref_schema::{Entity, Name, Presence, Release, Schema, Type, a};
use ifcref_spf::Source;

const SHORTHANDS: [(&str, &str); 10] = [
    ("point2", "IfcCartesianPoint((0.,0.))"),
    ("point3", "IfcCartesianPoint((0.,0.,0.))"),
    ("direction2", "IfcDirection((1.,0.))"),
    ("direction3", "IfcDirection((1.,0.,0.))"),
    ("up", "IfcDirection((0.,0.,1.))"),
    ("curve2", "IfcPolyline((point2,point2))"),
    ("curve3", "IfcPolyline((point3,point3))"),
    ("area", "IfcCircleProfileDef(.AREA.)"),
    ("outline", "IfcCircleProfileDef(.CURVE.)"),
    ("context", "IfcGeometricRepresentationContext()"),
];

/// A finding that outlives its model.
#[derive(Debug)]
pub(crate) struct Found {
    pub(crate) code: String,
    pub(crate) instance: u64,
    pub(crate) message: String,
    pub(crate) help: String,
    /// What was found, and what is required.
    pub(crate) values: [Option<String>; 2],
    /// The text under its span.
    pub(crate) at: String,
}

/// The findings of a sketch, with the opt-in lints.
pub(crate) fn findings(release: Release, sketch: &str) -> Vec<Found> {
    findings_in(release, &records(release, sketch))
}

/// The instances on which a sketch has findings with this code.
pub(crate) fn flagged(release: Release, code: &str, sketch: &str) -> Vec<u64> {
    with_code(&findings(release, sketch), code)
}

pub(crate) fn with_code(findings: &[Found], code: &str) -> Vec<u64> {
    let mut ids: Vec<_> =
        findings.iter().filter(|found| found.code == code).map(|found| found.instance).collect();
    ids.sort_unstable();
    ids
}

/// The findings of a DATA section that is written out.
pub(crate) fn findings_in(release: Release, records: &str) -> Vec<Found> {
    selected_in(&file(release, records), &["default", "ref/unused", "ref/duplicate"])
}

/// A whole file around a DATA section, with a header that buildingSMART's service finds no fault in.
pub(crate) fn file(release: Release, records: &str) -> String {
    let view = ["CoordinationView_V2.0", "ReferenceView_V1.2", "ReferenceView"][release as usize];
    format!(
        "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION(('ViewDefinition [{view}]'),'2;1');\n\
         FILE_NAME('','2020-01-01T00:00:00',(''),(''),'','A - B - 1.0','');\nFILE_SCHEMA(('{release}'));\n\
         ENDSEC;\nDATA;\n{records}ENDSEC;\nEND-ISO-10303-21;\n"
    )
}

/// The findings of a file that have one of these codes.
pub(crate) fn selected_in(text: &str, codes: &[&str]) -> Vec<Found> {
    let source = Source::from_bytes(text);
    let model = Model::read(&source);
    let selection = Selection {
        select: codes.iter().map(|code| code.parse().unwrap()).collect(),
        ..Selection::default()
    };
    let report = check(&model, Request::new("", &selection));
    let found = report.findings.iter().map(|finding| Found {
        code: finding.code().to_string(),
        instance: finding.instance().map_or(0, |instance| instance.id),
        message: finding.message(),
        help: finding.help(),
        values: [finding.found(), finding.required()].map(|value| value.map(str::to_owned)),
        at: text[finding.span().start..finding.span().end].to_owned(),
    });
    found.collect()
}

/// The sketch with each choice in `<a|b|c>` made. A shorter choice repeats its last.
pub(crate) fn variants(sketch: &str) -> Vec<String> {
    let pieces = || sketch.split(['<', '>']).map(|piece| piece.split('|'));
    let count = pieces().map(Iterator::count).max().unwrap();
    assert!(count > 1, "{sketch} has no choice");
    (1..=count).map(|n| pieces().filter_map(|piece| piece.take(n).last()).collect()).collect()
}

/// The DATA section for a sketch.
pub(crate) fn records(release: Release, sketch: &str) -> String {
    let parts = split(sketch, ';');
    let mut builder =
        Builder { schema: Schema::of(release), records: vec![String::new(); parts.len()] };
    for (place, part) in parts.into_iter().enumerate() {
        let part = expanded(part);
        builder.records[place] = match part.starts_with("Ifc") {
            true => builder.record(part),
            false => builder.expand(part),
        };
    }
    (1..).zip(builder.records).map(|(id, record)| format!("#{id}={record};\n")).collect()
}

pub(crate) fn entity(release: Release, name: &str) -> &'static Entity {
    find(Schema::of(release), name)
}

fn find(schema: &Schema, name: &str) -> &'static Entity {
    let entity = schema.entity(Name::from_keyword(name.to_uppercase().as_bytes()));
    entity.unwrap_or_else(|| panic!("there is no {name}"))
}

fn expanded(text: &str) -> &str {
    SHORTHANDS.iter().find(|(short, _)| *short == text).map_or(text, |(_, long)| long)
}

/// Splits outside of parentheses and strings.
fn split(text: &str, separator: char) -> Vec<&str> {
    let (mut depth, mut is_quoted) = (0, false);
    let is_separator = |character| {
        match character {
            '\'' => is_quoted = !is_quoted,
            '(' if !is_quoted => depth += 1,
            ')' if !is_quoted => depth -= 1,
            _ => {}
        }
        character == separator && depth == 0 && !is_quoted
    };
    text.split(is_separator).map(str::trim).filter(|part| !part.is_empty()).collect()
}

/// `Head(a,b)` as its head and arguments.
fn call(text: &str) -> Option<(&str, Vec<&str>)> {
    let (head, inside) = text.strip_suffix(')')?.split_once('(')?;
    Some((head, split(inside, ',')))
}

struct Builder {
    schema: &'static Schema,
    records: Vec<String>,
}

impl Builder {
    fn expand(&mut self, value: &str) -> String {
        let value = expanded(value);
        match call(value) {
            Some(_) if value.starts_with("Ifc") => {
                let record = self.record(value);
                self.records.push(record);
                format!("#{}", self.records.len())
            }
            Some((head, members)) => {
                let members: Vec<_> = members.iter().map(|member| self.expand(member)).collect();
                format!("{head}({})", members.join(","))
            }
            None => value.to_owned(),
        }
    }

    fn record(&mut self, text: &str) -> String {
        let (name, arguments) = call(text).unwrap_or_else(|| panic!("{text} is no record"));
        let mut entity = find(self.schema, name);
        if entity.is_abstract {
            entity = self.schema.entity(self.simplest(entity.name)).unwrap();
        }
        let mut given = vec![None; entity.attributes.len()];
        for (place, argument) in arguments.into_iter().enumerate() {
            match split(argument, '=')[..] {
                [key, value] => {
                    let place = entity.attributes.iter().position(|own| own.name.as_str() == key);
                    given[place.unwrap_or_else(|| panic!("{name} has no {key}"))] = Some(value);
                }
                _ => given[place] = Some(argument),
            }
        }
        let values = entity.attributes.iter().zip(given).map(|(attribute, given)| {
            match (given, attribute.presence) {
                (Some(value), _) => self.expand(value),
                (None, Presence::Optional) => "$".to_owned(),
                (None, Presence::Derived) => "*".to_owned(),
                _ if attribute.name == a::GlobalId => format!("'{:022}'", self.unique_number()),
                _ => self.fitting(attribute.kind),
            }
        });
        format!("{}({})", entity.name.keyword(), values.collect::<Vec<_>>().join(","))
    }

    /// Grows with each record that is finished or begun in its place.
    fn unique_number(&self) -> usize {
        self.records.len() + self.records.iter().filter(|record| !record.is_empty()).count()
    }

    fn fitting(&mut self, kind: Type) -> String {
        match kind {
            Type::Integer => "1".to_owned(),
            Type::Real | Type::Number => "1.".to_owned(),
            Type::Boolean | Type::Logical => ".T.".to_owned(),
            Type::String(_) => "'A'".to_owned(),
            Type::Binary(_) => "\"0FF\"".to_owned(),
            Type::Enumeration(enumeration) => format!(".{}.", enumeration.items[0]),
            Type::Defined(defined) => self.fitting(defined.underlying),
            Type::Entity(entity) => self.expand(&format!("{}()", entity.name)),
            Type::Select(select) => match self.schema.declared(self.simplest(select.name)) {
                Some(entity @ Type::Entity(_)) => self.fitting(entity),
                other => {
                    let other = other.unwrap();
                    format!("{}({})", other.name().unwrap().keyword(), self.fitting(other))
                }
            },
            Type::Aggregate(list) => {
                // Points and directions are 3D.
                let size = if list.bounds.max == 3 { 3 } else { list.bounds.min };
                let members: Vec<_> = (0..size).map(|_| self.fitting(list.element)).collect();
                format!("({})", members.join(","))
            }
        }
    }

    /// The member of a family that needs the fewest values.
    fn simplest(&self, family: Name) -> Name {
        let needs = |name| match self.schema.declared(name)? {
            Type::Select(_) | Type::Entity(Entity { is_abstract: true, .. }) => None,
            Type::Entity(entity) => Some(
                entity.attributes.iter().filter(|it| it.presence == Presence::Required).count(),
            ),
            _ => Some(0),
        };
        let members = Name::all().filter(|&name| self.schema.family(family).contains(name));
        let rated = members.filter_map(|name| Some((needs(name)?, name)));
        rated.min_by_key(|&(needs, name)| (needs, name.as_str())).unwrap().1
    }
}
