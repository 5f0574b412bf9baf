//! Reads an IDS file as people and editors write them. Namespaces, the order of elements and the header do not count.

mod constraints;
mod facets;
mod text;

use std::ops::Range;

use ifcref_schema::{Fit, Release};
use ifcref_words::{joined, quoted};
use roxmltree::Node;

pub use self::text::decode;
use crate::{
    Cardinality, Facet, Ids, Message, Requirement, Specification, audit,
    message::{Notices, suggestion},
    pattern::Compiler,
};

/// Reads the text of an IDS file. It fails where the meaning is not certain.
pub fn parse(text: &str) -> Result<Ids, Message> {
    let (document, skipped) = text::xml(text)?;
    let mut reader = Reader { skipped, ..Reader::default() };
    let mut specifications = reader.root(document.root_element())?;
    if !reader.is_draft {
        specifications
            .iter_mut()
            .flat_map(|it| &mut it.requirements)
            .for_each(refuse_draft_booleans);
    }
    specifications.iter().for_each(|it| audit::specification(it, &mut reader.notices));
    reader.notices.0.sort_by_key(|notice| notice.at.start);
    Ok(Ids { specifications, notices: reader.notices.0 })
}

/// The standard's test cases let no boolean meet `TRUE`. Where that would let a model pass in silence, as in an
/// applicability or a prohibition, it keeps the meaning that its author gave it.
fn refuse_draft_booleans(requirement: &mut Requirement) {
    let value = match &mut requirement.facet {
        _ if requirement.cardinality == Cardinality::Prohibited => return,
        Facet::Attribute(facet) => &mut facet.value,
        Facet::Property(facet) => &mut facet.value,
        _ => return,
    };
    let choices = value.iter_mut().flat_map(|it| &mut it.choices);
    choices.filter(|it| it.is_draft_boolean()).for_each(|it| it.boolean = None);
}

#[derive(Default)]
struct Reader {
    /// Where the XML begins in the text.
    skipped: usize,
    notices: Notices,
    patterns: Compiler,
    /// Whether the file was written for a version before 1.0.
    is_draft: bool,
}

fn name<'x>(node: Node<'x, '_>) -> &'x str {
    node.tag_name().name()
}

fn elements<'x, 't>(node: Node<'x, 't>) -> impl Iterator<Item = Node<'x, 't>> {
    node.children().filter(Node::is_element)
}

/// An attribute's value without surrounding spaces; `None` if it is empty.
fn attribute<'x>(node: Node<'x, '_>, name: &str) -> Option<&'x str> {
    node.attributes()
        .find(|it| it.name() == name)
        .map(|it| it.value().trim())
        .filter(|value| !value.is_empty())
}

impl Reader {
    fn shifted(&self, range: Range<usize>) -> Range<usize> {
        self.skipped + range.start..self.skipped + range.end
    }

    /// Where an element's name is.
    fn at(&self, node: Node) -> Range<usize> {
        let tag = &node.document().input_text()[node.range()];
        self.shifted(
            node.range().start
                ..node.range().start + tag.find([' ', '\t', '\r', '\n', '/', '>']).unwrap_or(1),
        )
    }

    fn attribute_at(&self, node: Node, name: &str) -> Range<usize> {
        node.attributes()
            .find(|it| it.name() == name)
            .map_or(self.at(node), |it| self.shifted(it.range()))
    }

    fn error<T>(
        &self,
        node: Node,
        message: impl AsRef<str>,
        help: impl AsRef<str>,
    ) -> Result<T, Message> {
        Err(Message::new(self.at(node), message, help))
    }

    fn unknown<T>(&self, node: Node, known: &[&str]) -> Result<T, Message> {
        let help = suggestion(name(node), known, &format!("here IDS has {}", joined(known, "and")));
        self.error(node, format!("the element {} does not belong here", quoted(name(node))), help)
    }

    /// The child with each of the names. Any other, and any repeat, is an error.
    fn children<'x, 't, const N: usize>(
        &self,
        node: Node<'x, 't>,
        names: [&str; N],
    ) -> Result<[Option<Node<'x, 't>>; N], Message> {
        let mut found = [None; N];
        for child in elements(node) {
            let Some(place) = names.iter().position(|known| *known == name(child)) else {
                return self.unknown(child, &names);
            };
            if found[place].replace(child).is_some() {
                return self.error(
                    child,
                    format!("`{}` is given twice", names[place]),
                    "keep one; for a choice of values, use a restriction with enumerations",
                );
            }
        }
        Ok(found)
    }

    /// Warns of attributes that are not read, as a misspelled one would change the meaning in silence.
    fn expect_attributes(&mut self, node: Node, known: &[&str]) {
        for odd in
            node.attributes().filter(|it| it.namespace().is_none() && !known.contains(&it.name()))
        {
            let message =
                format!("the attribute {} of `{}` is not read", quoted(odd.name()), name(node));
            self.notices.add(
                self.shifted(odd.range()),
                message,
                suggestion(odd.name(), known, "delete it"),
            );
        }
    }

    fn draft_form(&mut self, at: Range<usize>, old: &str, new: &str) {
        self.is_draft = true;
        self.notices.add(
            at,
            format!("{old} comes from a draft of IDS, and is read as {new}"),
            "save the file as IDS 1.0",
        );
    }

    fn root(&mut self, root: Node) -> Result<Vec<Specification>, Message> {
        if name(root) != "ids" {
            return self.error(
                root,
                format!(
                    "this is no IDS file: it begins with {}, and not with `ids`",
                    quoted(name(root))
                ),
                "name an Information Delivery Specification",
            );
        }
        let location = attribute(root, "schemaLocation").unwrap_or_default();
        self.is_draft = location.contains("/0.9") || location.contains("ids_0");
        let [info, list] = self.children(root, ["info", "specifications"])?;
        info.inspect(|&info| self.info(info));
        let mut specifications = Vec::new();
        for node in list.into_iter().flat_map(elements) {
            if name(node) != "specification" {
                return self.unknown(node, &["specification"]);
            }
            specifications.push(self.specification(node, specifications.len())?);
        }
        if specifications.is_empty() {
            return self.error(
                list.unwrap_or(root),
                "the file has no specification",
                "add one, as a check of nothing would always pass",
            );
        }
        Ok(specifications)
    }

    /// Nothing in the header changes what is checked, but other programs refuse a file for it.
    fn info(&mut self, info: Node) {
        const FIELDS: [&str; 8] = [
            "title",
            "copyright",
            "version",
            "description",
            "author",
            "date",
            "purpose",
            "milestone",
        ];
        let ranks = Vec::from_iter(
            elements(info).map(|field| FIELDS.iter().position(|known| *known == name(field))),
        );
        if !ranks.is_sorted() || ranks.contains(&None) {
            self.notices.add(
                self.at(info),
                "the header's fields are not in the standard's order",
                format!("other programs need {}", joined(FIELDS, "and")),
            );
        }
        let is_address =
            |text: &str| text.split_once('@').is_some_and(|(_, domain)| domain.contains('.'));
        if let Some(author) = elements(info)
            .find(|&field| name(field) == "author" && !field.text().is_some_and(is_address))
        {
            self.notices.add(
                self.at(author),
                "the author is no e-mail address",
                "other programs refuse the file for that",
            );
        }
    }

    fn specification(&mut self, node: Node, place: usize) -> Result<Specification, Message> {
        self.expect_attributes(
            node,
            &[
                "name",
                "ifcVersion",
                "identifier",
                "description",
                "instructions",
                "minOccurs",
                "maxOccurs",
            ],
        );
        let [Some(applicability), requirements] =
            self.children(node, ["applicability", "requirements"])?
        else {
            return self.error(
                node,
                "this specification has no `applicability`",
                "say which instances it is for",
            );
        };
        self.expect_attributes(applicability, &["minOccurs", "maxOccurs"]);
        let cardinality = match (self.occurrence(applicability)?, self.occurrence(node)?) {
            (Some(own), Some(other)) if own != other => {
                return self.error(
                    applicability,
                    "minOccurs and maxOccurs here contradict those of the specification",
                    "keep only those of `applicability`",
                );
            }
            (None, Some(other)) => {
                self.draft_form(
                    self.at(node),
                    "minOccurs or maxOccurs on a specification",
                    "that of its applicability",
                );
                other
            }
            (own, _) => own.unwrap_or(Cardinality::Required),
        };
        let mut facets: Vec<_> = elements(applicability)
            .map(|it| self.applicable_facet(it))
            .collect::<Result<_, _>>()?;
        facets.sort_by_key(|facet| !matches!(facet, Facet::Entity(_)));
        let mut wanted: Vec<Requirement> = requirements
            .into_iter()
            .flat_map(elements)
            .map(|it| self.requirement(it))
            .collect::<Result<_, _>>()?;
        if let Some(node) =
            requirements.filter(|_| cardinality == Cardinality::Prohibited && !wanted.is_empty())
        {
            self.notices.add(
                self.at(node),
                "the requirements of a prohibited specification are not checked",
                "move them to its applicability, or make it optional",
            );
            wanted.clear();
        }
        let text = |name| attribute(node, name).map(str::to_owned);
        Ok(Specification {
            name: text("name")
                .or(text("identifier"))
                .unwrap_or_else(|| format!("specification {}", place + 1)),
            identifier: text("identifier"),
            description: text("description"),
            instructions: text("instructions"),
            releases: self.releases(node),
            cardinality,
            applicability: facets,
            requirements: wanted,
            at: self.at(node),
        })
    }

    fn releases(&mut self, node: Node) -> Vec<Release> {
        let mut releases = Vec::new();
        for version in attribute(node, "ifcVersion")
            .unwrap_or_default()
            .split([' ', ',', ';'])
            .filter(|it| !it.is_empty())
        {
            let identified = ifcref_schema::identify(version);
            if identified.is_none_or(|(_, fit)| fit != Fit::Exact) {
                let reading = identified.map_or("is passed over".to_owned(), |(release, _)| {
                    format!("is read as {release}")
                });
                self.notices.add(
                    self.attribute_at(node, "ifcVersion"),
                    format!("the version {} {reading}", quoted(version)),
                    "IDS knows IFC2X3, IFC4 and IFC4X3_ADD2",
                );
            }
            releases.extend(
                identified
                    .map(|(release, _)| release)
                    .filter(|release| !releases.contains(release)),
            );
        }
        releases
    }

    /// What minOccurs and maxOccurs say, if either is given.
    fn occurrence(&mut self, node: Node) -> Result<Option<Cardinality>, Message> {
        let (least, most) = (attribute(node, "minOccurs"), attribute(node, "maxOccurs"));
        let number = |text: Option<&str>| {
            if text == Some("unbounded") {
                Some(u64::MAX)
            } else {
                text.unwrap_or("1").parse::<u64>().ok()
            }
        };
        let cardinality = match (number(least), number(most)) {
            _ if least.or(most).is_none() => return Ok(None),
            (Some(0), Some(0)) => Cardinality::Prohibited,
            (Some(1), Some(0)) if least.is_none() => Cardinality::Prohibited,
            (Some(0), Some(1..)) => Cardinality::Optional,
            (Some(1), Some(1..)) => Cardinality::Required,
            _ => {
                let help = "use 1 and unbounded for required, 0 and unbounded for optional, or 0 and 0 for prohibited";
                return self.error(
                    node,
                    "IDS gives these minOccurs and maxOccurs no meaning",
                    help,
                );
            }
        };
        if name(node) == "applicability"
            && most.is_some_and(|most| !matches!(most, "0" | "unbounded"))
        {
            self.notices.add(
                self.attribute_at(node, "maxOccurs"),
                "IDS cannot count instances, so this maxOccurs is read as unbounded",
                "write unbounded",
            );
        }
        Ok(Some(cardinality))
    }
}
