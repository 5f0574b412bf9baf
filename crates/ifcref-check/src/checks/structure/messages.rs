//! The wording of structural findings.

use ifcref_model::{self as model, Instance, decimal_comma};
use ifcref_schema::{Bounds, Entity, Inverse, Name, Release, Schema, Type, e};
use ifcref_spf::{Kind, Value};

use super::{codes, type_rules::TypeRule};
use crate::{
    Code, Draft,
    checks::syntax::{self, DECIMAL_COMMA_HELP},
    draft::attribute_at,
    words::{self, FOUND, OTHER, REQUIRED, Sentence, count, joined},
};

/// An enumeration or select with more choices than this is not listed in a message.
const LISTED_CHOICES: usize = 12;

fn place(it: Instance, value: Value) -> &'static str {
    attribute_at(it, value.start()).map_or("an attribute", |attribute| attribute.as_str())
}

fn release(it: Instance) -> &'static str {
    it.model().release().map_or("the schema", Release::name)
}

fn other_releases(it: Instance, fits: impl Fn(&Entity) -> bool) -> Option<String> {
    let fitting = Release::ALL
        .iter()
        .filter(|&&release| Schema::of(release).entity(it.entity()).is_some_and(&fits));
    Some(joined(fitting, "and")).filter(|releases| !releases.is_empty())
}

/// Looking for a similar name is slow, so only the first findings of a block get a suggestion.
pub(super) fn unknown_entity(it: Instance<'_>, findings_before: usize) -> Draft<'_> {
    const MOST_SUGGESTIONS: usize = 50;
    let entities =
        it.model().schema().entities().take_while(|_| findings_before < MOST_SUGGESTIONS);
    let help = match other_releases(it, |_| true) {
        Some(releases) => {
            format!("it is an entity of {releases}; check that the header names the right schema")
        }
        None => {
            match words::nearest(it.entity_name(), entities.map(|entity| entity.name.keyword())) {
                Some(keyword) => format!("did you mean {keyword}?"),
                None => {
                    "correct the name, or check that the header names the right schema".to_owned()
                }
            }
        }
    };
    Draft::about(
        codes::UNKNOWN_ENTITY,
        it,
        format!("is of an entity that {} does not have", release(it)),
        help,
    )
}

pub(super) fn abstract_entity(it: Instance<'_>) -> Draft<'_> {
    let family = it.model().schema().family(it.entity());
    let subtypes = it
        .model()
        .schema()
        .entities()
        .filter(|entity| family.contains(entity.name) && !entity.is_abstract);
    let help = format!(
        "use one of its subtypes, such as {}",
        joined(subtypes.take(3).map(|entity| entity.name), "or")
    );
    Draft::about(codes::ABSTRACT_ENTITY, it, "is of an abstract entity", help)
}

pub(super) fn complex_instance(it: Instance<'_>) -> Draft<'_> {
    let parts: Vec<&str> = it.record().values().filter_map(Value::keyword).collect();
    let parts = words::some_of(&parts, |part| words::excerpt(part.as_bytes()));
    let predicate = format!(
        "combines {parts}, which are not one {} entity with all its supertypes",
        release(it)
    );
    Draft::about(codes::COMPLEX_INSTANCE, it, predicate, "write it as one entity")
}

pub(super) fn attribute_count<'m>(it: Instance<'m>, entity: &Entity) -> Draft<'m> {
    let (actual, declared) = (it.record().values().count(), entity.attributes.len());
    if let Some(halves) = decimal_comma::in_record(it.record(), entity) {
        return split_number(it, halves);
    }
    let mut help = format!(
        "its attributes are {}",
        joined(entity.attributes.iter().map(|attribute| attribute.name), "and")
    );
    if let Some(releases) = other_releases(it, |other| other.attributes.len() == actual) {
        help = format!(
            "it has {actual} in {releases}, so the header may name the wrong schema; in {} {help}",
            release(it)
        );
    }
    Draft::about(
        codes::ATTRIBUTE_COUNT,
        it,
        Sentence::new(format!("has {FOUND}, but takes {REQUIRED}"))
            .found(count(actual, "attribute"))
            .required(declared),
        help,
    )
}

pub(super) fn split_number<'m>(
    it: Instance<'m>,
    (whole, fraction): decimal_comma::Halves,
) -> Draft<'m> {
    let predicate = Sentence::new(format!("has a decimal comma in {}: {FOUND}", place(it, whole)))
        .found([whole, fraction].map(words::literal).join(","));
    let finding =
        Draft::about(syntax::codes::DECIMAL_COMMA, it, predicate, DECIMAL_COMMA_HELP).at(whole);
    Draft { span: (whole.start()..fraction.span().end).into(), ..finding }
}

pub(super) fn not_derived<'m>(it: Instance<'m>, value: Value) -> Draft<'m> {
    let words = format!("has {FOUND} as its {}, which the schema computes", place(it, value));
    let predicate = Sentence::new(words).found(words::literal(value)).required("*");
    Draft::about(codes::DERIVED, it, predicate, "write * there")
}

pub(super) fn missing_instance<'m>(it: Instance<'m>, value: Value) -> Draft<'m> {
    let place = attribute_at(it, value.start())
        .map(|attribute| format!(" in {attribute}"))
        .unwrap_or_default();
    let help = format!("restore {FOUND}, or take the reference out");
    Draft::about(
        codes::MISSING_INSTANCE,
        it,
        Sentence::new(format!("refers to {FOUND}{place}, but the file has no such instance"))
            .found(words::literal(value)),
        help,
    )
}

/// A value of a kind that its place does not take.
pub(super) fn misfit<'m>(it: Instance<'m>, value: Value, declared: Type) -> Draft<'m> {
    let (place, needed) = (place(it, value), describe(declared));
    let is_member = !it.record().values().any(|attribute| attribute.start() == value.start());
    let is_named = |name: &str| {
        declared.name().is_some_and(|declared| declared.keyword().eq_ignore_ascii_case(name))
    };
    let help = match (value.kind(), declared) {
        (Kind::Unset, _) if is_member => {
            return Draft::about(
                codes::MISSING_VALUE,
                it,
                format!("has $ inside {place}"),
                format!("take it out, or write {needed}"),
            );
        }
        (Kind::Unset, _) => {
            return Draft::about(
                codes::MISSING_VALUE,
                it,
                Sentence::new(format!("has no {place}, which is required")).required(&needed),
                format!("set it to {needed}"),
            );
        }
        (Kind::Derived, _) => {
            let predicate = format!("has * in {place}, which the schema does not compute");
            return Draft::about(
                codes::DERIVED,
                it,
                predicate,
                format!("write {needed}, or $ if it is optional"),
            );
        }
        (Kind::Typed, _) if value.keyword().is_some_and(is_named) => {
            "write the value without its type name".to_owned()
        }
        (Kind::Integer | Kind::Real | Kind::String | Kind::Enumeration, Type::Select(select))
            if takes_typed_values(it, select.name) =>
        {
            "put the name of its type around it, as in IFCLABEL('Oak') or IFCLENGTHMEASURE(2.5)"
                .to_owned()
        }
        (_, Type::Select(select)) if select.members.len() <= LISTED_CHOICES => {
            format!("use an {}", joined(select.members, "or"))
        }
        _ => format!("replace it with {needed}"),
    };
    let shown = words::shown(model::Value::new(it.model(), value));
    Draft::about(
        codes::WRONG_TYPE,
        it,
        Sentence::new(format!("has {FOUND} in {place}, where {REQUIRED} belongs"))
            .found(shown)
            .required(needed),
        help,
    )
}

fn takes_typed_values(it: Instance, select: Name) -> bool {
    let schema = it.model().schema();
    Name::all().any(|name| schema.family(select).contains(name) && schema.entity(name).is_none())
}

fn describe(kind: Type) -> String {
    match kind {
        Type::Integer => "a whole number".to_owned(),
        Type::Real | Type::Number => "a number".to_owned(),
        Type::Boolean => ".T. or .F.".to_owned(),
        Type::Logical => ".T., .F. or .U.".to_owned(),
        Type::String(_) => "a string".to_owned(),
        Type::Binary(_) => "a binary".to_owned(),
        Type::Entity(entity) => format!("an {}", entity.name),
        Type::Select(select) => format!("an {}", select.name),
        Type::Enumeration(enumeration) => format!("an item of {}", enumeration.name),
        Type::Defined(defined) => format!("{} ({})", describe(kind.base()), defined.name),
        Type::Aggregate(aggregate) => {
            format!("a list with each member {}", describe(aggregate.element))
        }
    }
}

pub(super) fn unknown_item<'m>(
    it: Instance<'m>,
    value: Value,
    items: &[&str],
    declared: Type,
) -> Draft<'m> {
    let item = words::literal(value);
    let help = match words::nearest(&item, items).filter(|_| item.len() > 2) {
        Some(nearest) => format!("did you mean .{nearest}.?"),
        None if items.len() <= LISTED_CHOICES => {
            format!("use {}", joined(items.iter().map(|item| format!(".{item}.")), "or"))
        }
        None => format!("use one of its {} items, such as .{}.", items.len(), items[0]),
    };
    let words = format!(
        "has .{FOUND}. in {}, which is not {REQUIRED} in {}",
        place(it, value),
        release(it)
    );
    let predicate = Sentence::new(words).found(item).required(describe(declared));
    Draft::about(codes::ENUMERATION, it, predicate, help)
}

fn takes(amount: String, place: &str, bounds: Bounds) -> Sentence {
    Sentence::new(format!("has {FOUND} in {place}, which takes {REQUIRED}"))
        .found(amount)
        .required(bounds)
}

pub(super) fn width<'m>(
    it: Instance<'m>,
    value: Value,
    length: usize,
    width: Bounds,
    unit: &str,
) -> Draft<'m> {
    let predicate = takes(count(length, unit), place(it, value), width);
    Draft::about(
        codes::WIDTH,
        it,
        predicate,
        format!("shorten it to {}", count(width.max as usize, unit)),
    )
}

pub(crate) fn global_id<'m>(it: Instance<'m>, value: Value) -> Draft<'m> {
    let id = value.string().unwrap_or_default();
    let problem = match (
        id.chars().count(),
        id.chars().find(|digit| !digit.is_ascii_alphanumeric() && !"_$".contains(*digit)),
    ) {
        (22, Some(digit)) => format!("holds {}", words::quoted(&digit.to_string())),
        (22, None) => "does not begin with 0, 1, 2 or 3".to_owned(),
        (length, _) => format!("has {} instead of 22", count(length, "character")),
    };
    let help = "a GlobalId is a UUID compressed to 22 of the characters 0-9, A-Z, a-z, _ and $; generate a new one";
    Draft::about(
        codes::GLOBAL_ID,
        it,
        Sentence::new(format!("has the GlobalId {FOUND}, which {problem}"))
            .found(words::quoted(&id)),
        help,
    )
}

pub(super) fn aggregate_size<'m>(it: Instance<'m>, list: Value, bounds: Bounds) -> Draft<'m> {
    let size = list.size().unwrap_or_default();
    let is_member = !it.record().values().any(|attribute| attribute.start() == list.start());
    if is_member {
        let help = match (it.entity(), size) {
            (e::IfcCartesianPointList2D, 3) => {
                "write it as an IfcCartesianPointList3D, or take out each third coordinate"
                    .to_owned()
            }
            (e::IfcCartesianPointList3D, 2) => {
                "write it as an IfcCartesianPointList2D, or add a third coordinate to each point"
                    .to_owned()
            }
            _ => format!("give each member {bounds} values"),
        };
        let words = format!(
            "has a member with {FOUND} in {}, where each takes {REQUIRED}",
            place(it, list)
        );
        let predicate = Sentence::new(words).found(count(size, "value")).required(bounds);
        return Draft::about(codes::AGGREGATE_SIZE, it, predicate, help);
    }
    let help = match size {
        0 => "add a member; an optional list that has none is written $, and a relationship without any can be deleted".to_owned(),
        _ => format!("give the list {bounds} members"),
    };
    Draft::about(
        codes::AGGREGATE_SIZE,
        it,
        takes(count(size, "member"), place(it, list), bounds),
        help,
    )
}

pub(super) fn duplicate_member<'m>(it: Instance<'m>, member: Value, more: usize) -> Draft<'m> {
    let shown = words::shown(model::Value::new(it.model(), member));
    let more =
        if more > 0 { format!(", and has {}", count(more, "more repeat")) } else { String::new() };
    Draft::about(
        codes::DUPLICATE_MEMBER,
        it,
        Sentence::new(format!("lists {FOUND} twice in {}{more}", place(it, member))).found(shown),
        "list each member once",
    )
}

pub(super) fn inverse_count<'m>(
    it: Instance<'m>,
    inverse: &Inverse,
    members: &[Instance],
) -> Draft<'m> {
    let Inverse { name, bounds, source, attribute } = *inverse;
    let ids = words::some_of(members, |member| format!("#{}", member.id()));
    let words = match members.len() {
        0 => format!("is in the {attribute} of no {source}, but {name} needs {REQUIRED}"),
        _ => format!(
            "is in the {attribute} of {FOUND} {source} ({OTHER}), but {name} takes {REQUIRED}"
        ),
    };
    let predicate = Sentence::new(words).found(members.len()).required(bounds).other(ids);
    let help = match members.len() < bounds.min as usize {
        true => format!("refer to it from an {source}, or delete it if nothing needs it"),
        false => format!("keep it in {bounds} of them, or merge them"),
    };
    let finding =
        Draft { attribute: Some(name), ..Draft::about(codes::INVERSE_COUNT, it, predicate, help) };
    members
        .iter()
        .take(3)
        .fold(finding, |finding, member| finding.see(member.record().head(), "refers to it"))
}

pub(super) fn broken_type_rule<'m>(
    code: Code,
    it: Instance<'m>,
    value: Value,
    rule: &TypeRule,
) -> Draft<'m> {
    let place = place(it, value);
    let words = format!("has {FOUND} in {place}, but an {} must {REQUIRED}", code.family());
    let predicate = Sentence::new(words).found(words::literal(value)).required(rule.requirement());
    Draft::about(code, it, predicate, format!("correct {place}: it must {}", rule.requirement()))
        .at(value)
}
