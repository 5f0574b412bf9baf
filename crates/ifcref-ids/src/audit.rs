//! Finds what can never match, which would otherwise pass or fail without a word of why.

use ifcref_schema::{self as schema, Name, Release, Schema, Type, a};
use ifcref_words::{joined, quoted};

use crate::{
    Facet, Specification,
    constraint::Constraint,
    facets::{Attribute, Entity, Property},
    literal::{Datum, Literal},
    message::{Notices, suggestion},
};

/// One specification under audit.
struct Audit<'a> {
    releases: &'a [Release],
    notices: &'a mut Notices,
}

pub(crate) fn specification(it: &Specification, notices: &mut Notices) {
    if it.applicability.is_empty() {
        notices.add(
            it.at.clone(),
            format!("{} applies to nothing, as its applicability is empty", quoted(&it.name)),
            "add an entity facet",
        );
    }
    let mut audit = Audit {
        releases: if it.releases.is_empty() { Release::ALL } else { &it.releases },
        notices,
    };
    let selected = if let Some(Facet::Entity(entity)) = it.applicability.first() {
        Some(entity)
    } else {
        None
    };
    for facet in it.applicability.iter().chain(it.requirements.iter().map(|it| &it.facet)) {
        match facet {
            _ if audit.notices.is_full() => return,
            Facet::Entity(entity) => audit.entity(entity),
            Facet::PartOf(part_of) => audit.entity(&part_of.entity),
            Facet::Attribute(attribute) => audit.attribute(attribute, selected),
            Facet::Property(property) => audit.property(property),
            Facet::Classification(_) | Facet::Material(_) => {}
        }
    }
}

impl Audit<'_> {
    fn named_releases(&self) -> String {
        joined(self.releases, "or")
    }

    /// The declarations of the entities that a facet selects, or of all, in each release.
    fn declarations(&self, facet: Option<&Entity>) -> Vec<&'static schema::Entity> {
        let of_release = |&release: &Release| {
            let wanted = facet.map(|facet| facet.candidates(release));
            Schema::of(release)
                .entities()
                .filter(move |it| wanted.is_none_or(|wanted| wanted.contains(it.name)))
        };
        self.releases.iter().flat_map(of_release).collect()
    }

    fn entity(&mut self, facet: &Entity) {
        for Literal { text, at, .. } in &facet.name.choices {
            let name = Name::from_keyword(text.as_bytes());
            let declared = Vec::from_iter(
                self.releases.iter().filter_map(|&release| Schema::of(release).entity(name)),
            );
            let is_mapped = || {
                self.releases.contains(&Release::Ifc2x3)
                    && Schema::of(Release::Ifc2x3)
                        .entity(Name::from_keyword(format!("{text}TYPE").as_bytes()))
                        .is_some()
            };
            if self.notices.is_full() {
                return;
            } else if declared.is_empty() && !is_mapped() {
                let elsewhere = Release::ALL
                    .iter()
                    .find(|&&release| Schema::of(release).entity(name).is_some());
                let help = elsewhere.map_or_else(
                    || {
                        suggestion(
                            text,
                            self.declarations(None).iter().map(|it| it.name.keyword()),
                            "use the name of an entity, in capitals",
                        )
                    },
                    |release| format!("{release} has it"),
                );
                self.notices.add(
                    at.clone(),
                    format!("{} is no entity of {}", quoted(text), self.named_releases()),
                    help,
                );
            } else if !declared.is_empty() && declared.iter().all(|it| it.is_abstract) {
                self.notices.add(
                    at.clone(),
                    format!("{text} is abstract, and in IDS its subtypes do not count"),
                    "list the subtypes that are meant",
                );
            }
        }
        let declarations = self.declarations(Some(facet));
        if declarations.is_empty() && facet.name.choices.is_empty() {
            self.notices.add(
                facet.name.at.clone(),
                format!("no entity of {} is {}", self.named_releases(), facet.name),
                "entities are written in capitals, as in IFCWALL.*",
            );
        }
        self.predefined_types(facet, &declarations);
    }

    fn predefined_types(
        &mut self,
        facet: &Entity,
        declarations: &[&'static schema::Entity],
    ) -> Option<()> {
        let wanted = facet.predefined_type.as_ref().filter(|_| !declarations.is_empty())?;
        let types = facet
            .name
            .choices
            .iter()
            .map(|it| Name::from_keyword(format!("{}TYPE", it.text).as_bytes()));
        let types = types.flat_map(|name| {
            self.releases.iter().filter_map(move |&release| Schema::of(release).entity(name))
        });
        let attributes = declarations
            .iter()
            .copied()
            .chain(types)
            .flat_map(|it| it.attributes)
            .filter(|it| it.name == a::PredefinedType);
        let items = Vec::from_iter(
            attributes
                .filter_map(|it| {
                    if let Type::Enumeration(kinds) = it.kind { Some(kinds.items) } else { None }
                })
                .flatten()
                .copied(),
        );
        for Literal { text, at, .. } in wanted
            .choices
            .iter()
            .filter(|it| !items.contains(&&*it.text))
            .take(crate::limits::NOTICES)
        {
            let message = format!(
                "{} is no predefined type of {} in {}, so it matches only a user-defined one",
                quoted(text),
                facet.name.as_name(),
                self.named_releases()
            );
            self.notices.add(
                at.clone(),
                message,
                suggestion(text, &items, "that is fine if it is meant"),
            );
        }
        None
    }

    fn attribute(&mut self, facet: &Attribute, selected: Option<&Entity>) {
        let declarations = self.declarations(selected);
        let attributes = || declarations.iter().flat_map(|it| it.attributes);
        let kinds = Vec::from_iter(
            attributes()
                .filter(|it| {
                    facet.name.allows(&Datum::Text(it.name.as_str().into())) != Some(false)
                })
                .map(|it| it.kind),
        );
        if kinds.is_empty() && !declarations.is_empty() {
            let owner = selected.map_or("any entity".to_owned(), |entity| entity.name.as_name());
            let help = suggestion(
                facet.name.exact().unwrap_or_default(),
                attributes().map(|it| it.name.as_str()),
                "IDS checks no inverse or derived attributes; a property needs a property facet",
            );
            self.notices.add(
                facet.name.at.clone(),
                format!(
                    "{} is no explicit attribute of {owner} in {}",
                    facet.name.as_name(),
                    self.named_releases()
                ),
                help,
            );
        }
        facet.value.as_ref().inspect(|value| self.value(value, &facet.name.as_name(), &kinds));
    }

    fn property(&mut self, facet: &Property) {
        let declared = |name| {
            self.releases.iter().filter_map(move |&release| Schema::of(release).declared(name))
        };
        let is_data_type = |kind: &Type| matches!(kind, Type::Defined(_) | Type::Enumeration(_));
        let mut kinds = Vec::new();
        if let Some((keyword, at)) = &facet.data_type {
            kinds.extend(declared(Name::from_keyword(keyword.as_bytes())).filter(is_data_type));
            if kinds.is_empty() {
                let known = Name::all()
                    .filter(|&name| declared(name).any(|kind| is_data_type(&kind)))
                    .map(Name::keyword);
                let help = suggestion(
                    keyword,
                    known,
                    "use a type such as IFCLABEL, IFCBOOLEAN or IFCLENGTHMEASURE",
                );
                self.notices.add(
                    at.clone(),
                    format!("{} is no data type of {}", quoted(keyword), self.named_releases()),
                    help,
                );
            }
        }
        let holder = facet.data_type.as_ref().map_or("", |(keyword, _)| keyword);
        facet.value.as_ref().inspect(|value| self.value(value, holder, &kinds));
    }

    /// `kinds` are the types that the value can have; none if that is not known.
    fn value(&mut self, value: &Constraint, holder: &str, kinds: &[Type]) {
        let bases = || kinds.iter().map(|kind| kind.base());
        let may_be_boolean =
            kinds.is_empty() || bases().any(|base| matches!(base, Type::Boolean | Type::Logical));
        if let Some(capital) = value
            .choices
            .iter()
            .find(|it| may_be_boolean && it.boolean.is_some() && it.text.contains(['T', 'F']))
        {
            self.notices.add(
                capital.at.clone(),
                "booleans with capitals are also read as true and false",
                "write booleans in lower case, as other programs need them",
            );
        }
        let Some(first) = bases().next() else { return };
        let help = |text: &str| match first {
            Type::Boolean | Type::Logical => "write true or false".to_owned(),
            Type::Integer => "write a whole number without a point".to_owned(),
            Type::Real | Type::Number => {
                "write a number with a decimal point and no unit, in SI units".to_owned()
            }
            Type::Enumeration(it) => suggestion(
                text,
                it.items,
                &format!("use one of {}", joined(it.items.iter().take(12), "or")),
            ),
            _ => "IDS can only ask whether an object, a list or a select is there".to_owned(),
        };
        for choice in value
            .choices
            .iter()
            .filter(|choice| !bases().any(|base| can_take(base, choice)))
            .take(crate::limits::NOTICES)
        {
            self.notices.add(
                choice.at.clone(),
                format!("{holder} can never be {}", quoted(&choice.text)),
                help(&choice.text),
            );
        }
        let is_text = |base| matches!(base, Type::String(_) | Type::Enumeration(_));
        if (value.patterns.is_some() || value.length.is_some()) && !bases().any(is_text) {
            self.notices.add(
                value.at.clone(),
                format!("{holder} is no text, so it never matches a pattern or a length"),
                "use an enumeration or bounds",
            );
        }
    }
}

fn can_take(base: Type, value: &Literal) -> bool {
    match base {
        Type::String(bounds) => bounds.allows(value.text.chars().count()),
        Type::Integer => value.integer.is_some(),
        Type::Real | Type::Number => value.real.is_some(),
        Type::Boolean | Type::Logical => value.boolean.is_some(),
        Type::Enumeration(enumeration) => enumeration.items.contains(&&*value.text),
        _ => false,
    }
}
