//! Reads facets.

use super::*;
use crate::{constraint::Constraint, facets::*, literal::Literal};

const FACETS: [&str; 6] =
    ["entity", "attribute", "classification", "property", "material", "partOf"];

impl Reader {
    pub(super) fn applicable_facet(&mut self, node: Node) -> Result<Facet, Message> {
        let Requirement { mut facet, cardinality, .. } = self.requirement(node)?;
        if cardinality != Cardinality::Required {
            return self.error(
                node,
                "a facet of the applicability cannot be optional or prohibited",
                "move it to the requirements, or take its cardinality out",
            );
        }
        if let Facet::Entity(entity) = &mut facet {
            self.capitalize(&mut entity.name);
        }
        Ok(facet)
    }

    /// `IfcWall` would match nothing, which lets a model pass in silence. Other programs take it for `IFCWALL`.
    fn capitalize(&mut self, name: &mut Constraint) {
        let is_mixed =
            |choice: &&Literal| choice.text.contains(|letter: char| letter.is_ascii_lowercase());
        if let Some(mixed) = name.choices.iter().find(is_mixed).filter(|_| name.patterns.is_none())
        {
            self.notices.add(
                mixed.at.clone(),
                "this entity is read as if it were in capitals",
                "write entities in capitals, as in IFCWALL",
            );
            let choices = name
                .choices
                .iter()
                .map(|choice| Literal::new(&choice.text.to_ascii_uppercase(), choice.at.clone()));
            *name = Constraint::new(choices.collect(), name.at.clone());
        }
    }

    pub(super) fn requirement(&mut self, node: Node) -> Result<Requirement, Message> {
        const SHARED: [&str; 6] =
            ["cardinality", "instructions", "uri", "minOccurs", "maxOccurs", "use"];
        let (mut facet, own): (_, &[&str]) = match name(node) {
            "entity" => (Facet::Entity(self.entity(node)?), &[]),
            "attribute" => {
                let [name, value] = self.children(node, ["name", "value"])?;
                (
                    Facet::Attribute(Attribute {
                        name: self.needed(node, name, "name")?,
                        value: self.constraint(value)?,
                    }),
                    &[],
                )
            }
            "classification" => {
                let [system, value] = self.children(node, ["system", "value"])?;
                (
                    Facet::Classification(Classification {
                        system: self.constraint(system)?,
                        value: self.constraint(value)?,
                    }),
                    &[],
                )
            }
            "property" => {
                (Facet::Property(self.property(node)?), &["dataType", "datatype", "measure"])
            }
            "material" => (
                Facet::Material(Material {
                    value: self.constraint(self.children(node, ["value"])?[0])?,
                }),
                &[],
            ),
            "partOf" => (Facet::PartOf(self.part_of(node)?), &["relation"]),
            _ => return self.unknown(node, &FACETS),
        };
        self.expect_attributes(node, &[&SHARED, own].concat());
        let cardinality = self.cardinality(node)?;
        match &mut facet {
            // The standard's test cases let nothing meet a required `IfcWall`.
            Facet::Entity(_) if cardinality == Cardinality::Required => {}
            Facet::Entity(entity) | Facet::PartOf(PartOf { entity, .. }) => {
                self.capitalize(&mut entity.name)
            }
            _ => {}
        }
        Ok(Requirement {
            facet,
            cardinality,
            instructions: attribute(node, "instructions").map(str::to_owned),
        })
    }

    fn cardinality(&mut self, node: Node) -> Result<Cardinality, Message> {
        let Some(word) = attribute(node, "cardinality").or(attribute(node, "use")) else {
            let occurrence = self.occurrence(node)?;
            occurrence.inspect(|_| {
                self.draft_form(
                    self.at(node),
                    "minOccurs or maxOccurs on a facet",
                    "its cardinality",
                )
            });
            return Ok(occurrence.unwrap_or(Cardinality::Required));
        };
        Ok(match &*word.to_ascii_lowercase() {
            "required" => Cardinality::Required,
            "optional" => Cardinality::Optional,
            "prohibited" => Cardinality::Prohibited,
            _ => {
                let help = suggestion(
                    word,
                    ["required", "optional", "prohibited"],
                    "use required, optional or prohibited",
                );
                return Err(Message::new(
                    self.attribute_at(node, "cardinality"),
                    format!("{} is no cardinality", quoted(word)),
                    help,
                ));
            }
        })
    }

    fn needed(
        &mut self,
        facet: Node,
        child: Option<Node>,
        field: &str,
    ) -> Result<Constraint, Message> {
        match self.constraint(child)? {
            Some(constraint) => Ok(constraint),
            None => self.error(
                child.unwrap_or(facet),
                format!("this `{}` has no `{field}`", name(facet)),
                format!("give `{field}` a simpleValue or a restriction"),
            ),
        }
    }

    fn entity(&mut self, node: Node) -> Result<Entity, Message> {
        let [name, predefined_type] = self.children(node, ["name", "predefinedType"])?;
        Ok(Entity::new(self.needed(node, name, "name")?, self.constraint(predefined_type)?))
    }

    fn property(&mut self, node: Node) -> Result<Property, Message> {
        let [set, base_name, old_name, value] =
            self.children(node, ["propertySet", "baseName", "name", "value"])?;
        match (base_name, old_name) {
            (Some(_), Some(old)) => {
                return self.error(
                    old,
                    "this property has both a `baseName` and a `name`",
                    "keep `baseName`",
                );
            }
            (None, Some(old)) => {
                self.draft_form(self.at(old), "the `name` of a property", "its `baseName`")
            }
            _ => {}
        }
        let data_type = ["dataType", "datatype", "measure"]
            .into_iter()
            .find_map(|key| Some((key, attribute(node, key)?)));
        let data_type = data_type.map(|(key, written)| {
            let (keyword, at) = (written.to_ascii_uppercase(), self.attribute_at(node, key));
            if key != "dataType" || keyword != written {
                self.draft_form(at.clone(), "this form of a data type", "a `dataType` in capitals");
            }
            (keyword, at)
        });
        Ok(Property {
            set: self.needed(node, set, "propertySet")?,
            name: self.needed(node, base_name.or(old_name), "baseName")?,
            value: self.constraint(value)?,
            data_type,
        })
    }

    fn part_of(&mut self, node: Node) -> Result<PartOf, Message> {
        let [Some(entity)] = self.children(node, ["entity"])? else {
            return self.error(
                node,
                "this `partOf` has no `entity`",
                "say what the instance is to be a part of",
            );
        };
        let entity = if elements(entity)
            .any(|child| matches!(name(child), "simpleValue" | "restriction"))
        {
            self.draft_form(self.at(entity), "an `entity` without `name` in `partOf`", "that name");
            Entity::new(self.needed(node, Some(entity), "entity")?, None)
        } else {
            self.entity(entity)?
        };
        let Some(written) = attribute(node, "relation") else {
            return Ok(PartOf { entity, relation: None });
        };
        let names_all = |keywords: &str| {
            written
                .split_whitespace()
                .all(|word| keywords.split(' ').any(|known| known.eq_ignore_ascii_case(word)))
        };
        match Relation::ALL.iter().find(|(_, keywords)| names_all(keywords)) {
            Some(&(relation, _)) => Ok(PartOf { entity, relation: Some(relation) }),
            None => {
                let known = Relation::ALL.map(|(_, keywords)| keywords);
                let help = suggestion(written, known, &format!("use {}", joined(known, "or")));
                Err(Message::new(
                    self.attribute_at(node, "relation"),
                    format!("{} is no relation of IDS", quoted(written)),
                    help,
                ))
            }
        }
    }
}
