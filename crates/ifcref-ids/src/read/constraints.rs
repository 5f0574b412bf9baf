//! Reads simple values and restrictions.

use std::cmp::Ordering::{Greater, Less};

use super::*;
use crate::{
    constraint::{Bound, Constraint},
    literal::Literal,
    pattern::{Parsed, PatternError},
};

const PARTS: [&str; 9] = [
    "enumeration",
    "pattern",
    "minInclusive",
    "maxInclusive",
    "minExclusive",
    "maxExclusive",
    "length",
    "minLength",
    "maxLength",
];

/// XML Schema allows each of the four kinds once.
const MOST_BOUNDS: usize = 4;

/// All of an element's text, which comments may divide.
fn text_of(node: Node) -> String {
    node.children().filter(Node::is_text).filter_map(|it| it.text()).collect()
}

impl Reader {
    /// `None` if the element is absent or empty.
    pub(super) fn constraint(&mut self, node: Option<Node>) -> Result<Option<Constraint>, Message> {
        let Some(node) = node else { return Ok(None) };
        let simple = match self.children(node, ["simpleValue", "restriction"])? {
            [Some(_), Some(second)] => {
                return self.error(
                    second,
                    "here are both a simpleValue and a restriction",
                    "keep one",
                );
            }
            [None, Some(restriction)] => return self.restriction(restriction).map(Some),
            [Some(simple), None] => self.children(simple, []).map(|[]| simple)?,
            [None, None] => node,
        };
        let (text, at) =
            (text_of(simple), self.shifted(simple.first_child().unwrap_or(simple).range()));
        // Line breaks around a value come from formatting the XML.
        let is_indented = text.contains('\n') && !text.trim().contains('\n');
        let value = if is_indented || simple == node { text.trim() } else { &text };
        if value.is_empty() {
            self.notices.add(
                self.at(simple),
                "an empty value is read as no constraint",
                "delete the element, or fill it in",
            );
            return Ok(None);
        }
        if simple == node {
            self.notices.add(
                at.clone(),
                "text without a `simpleValue` around it is read as one",
                "put it in a simpleValue",
            );
        } else if is_indented {
            self.notices.add(
                at.clone(),
                "line breaks around a simpleValue are left out",
                "write the value on the line of its tags",
            );
        }
        Ok(Some(Constraint::new(vec![Literal::new(value, at.clone())], at)))
    }

    fn restriction(&mut self, node: Node) -> Result<Constraint, Message> {
        let (mut choices, mut patterns, mut bounds, mut length) =
            (Vec::new(), Vec::new(), Vec::new(), None);
        for part in elements(node).filter(|&part| name(part) != "annotation") {
            if !PARTS.contains(&name(part)) {
                return self.unknown(part, &PARTS);
            }
            let Some(value) = part.attribute("value") else {
                return self.error(
                    part,
                    format!("this `{}` has no value", name(part)),
                    "give it the attribute value=\"…\"",
                );
            };
            let literal = Literal::new(value, self.attribute_at(part, "value"));
            match name(part) {
                "enumeration" => choices.push(literal),
                "pattern" => patterns.push(self.pattern(value, literal.at)?),
                kind if kind.ends_with("clusive") && bounds.len() == MOST_BOUNDS => {
                    return self.error(
                        part,
                        format!("this restriction has over {MOST_BOUNDS} bounds"),
                        "give each kind of bound once",
                    );
                }
                kind if kind.ends_with("clusive") => {
                    let side = if kind.starts_with("min") { Greater } else { Less };
                    let Some(bound) = Bound::new(value, side, kind.ends_with("Inclusive")) else {
                        return Err(Message::new(
                            literal.at,
                            format!(
                                "the bound {} is no number, date, time or duration",
                                quoted(value)
                            ),
                            "write a number with a decimal point, in SI units, or a date as 2030-12-31",
                        ));
                    };
                    bounds.push(bound);
                }
                kind => {
                    let Ok(number) = value.trim().parse::<usize>() else {
                        return Err(Message::new(
                            literal.at,
                            format!("the length {} is no whole number", quoted(value)),
                            "give a number of characters",
                        ));
                    };
                    let (least, most) =
                        length.map_or((0, usize::MAX), std::ops::RangeInclusive::into_inner);
                    length =
                        Some(
                            if kind == "maxLength" { least } else { number }
                                ..=if kind == "minLength" { most } else { number },
                        );
                }
            }
        }
        let mut constraint = Constraint::new(choices, self.at(node));
        if !patterns.is_empty() {
            let compiled = self.patterns.compile(&patterns);
            constraint.patterns = Some(compiled.map_err(|error| refusal(error, self.at(node)))?);
        }
        (constraint.bounds, constraint.length) = (bounds, length);
        Ok(constraint)
    }

    fn pattern(&mut self, source: &str, at: Range<usize>) -> Result<Parsed, Message> {
        let parsed = self.patterns.parse(source).map_err(|error| refusal(error, at.clone()))?;
        if parsed.has_anchors {
            self.notices.add(at.clone(), "`^` and `$` in a pattern are read as anchors, where the standard takes them as characters", "leave them out, as a pattern always matches the whole value");
        }
        if parsed.has_special_groups {
            self.notices.add(at, "groups that begin with `(?` are read as in other dialects, and the standard has none", "other programs may refuse the file");
        }
        Ok(parsed)
    }
}

fn refusal(error: PatternError, at: Range<usize>) -> Message {
    match error {
        PatternError::Malformed(reason) => Message::new(
            at,
            format!("this pattern cannot be read: {reason}"),
            "write it as an XML Schema pattern; any text is `.*`",
        ),
        PatternError::TooLarge(reason) => Message::new(
            at,
            format!("this pattern is past a limit: {reason}"),
            "use maxLength for a number of characters, and enumerations for a list of values",
        ),
    }
}
