//! Reads simple values and restrictions.

use std::cmp::Ordering::{Greater, Less};

use super::*;
use crate::{
    constraint::{Bound, Constraint, Literal},
    limits,
    pattern::{PatternError, Translation},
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

/// All of an element's text, which comments may divide.
fn text_of(node: Node) -> String {
    node.children().filter(Node::is_text).filter_map(|it| it.text()).collect()
}

impl Reader {
    /// `None` if the element is absent or empty.
    pub(super) fn constraint(&mut self, node: Option<Node>) -> Result<Option<Constraint>, Remark> {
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

    fn restriction(&mut self, node: Node) -> Result<Constraint, Remark> {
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
                kind if kind.ends_with("clusive") => {
                    let is_moment = value.starts_with(|first: char| first.is_ascii_digit())
                        && value.contains(['-', ':']);
                    if literal.real.is_none() && !is_moment && !literal.is_duration() {
                        return Err(Remark::new(
                            literal.at,
                            format!(
                                "the bound {} is no number, date, time or duration",
                                quoted(value)
                            ),
                            "write a number with a decimal point, in SI units",
                        ));
                    }
                    bounds.push(Bound {
                        limit: literal,
                        side: if kind.starts_with("min") { Greater } else { Less },
                        is_inclusive: kind.ends_with("Inclusive"),
                    });
                }
                kind => {
                    let Ok(number) = value.trim().parse::<usize>() else {
                        return Err(Remark::new(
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
        (constraint.patterns, constraint.bounds, constraint.length) = (patterns, bounds, length);
        Ok(constraint)
    }

    fn pattern(&mut self, source: &str, at: Range<usize>) -> Result<Arc<Pattern>, Remark> {
        if let Some(known) = self.patterns.get(source) {
            return Ok(known.clone());
        }
        let malformed = |reason: String| {
            Remark::new(
                at.clone(),
                format!("this pattern cannot be read: {reason}"),
                "write it as an XML Schema pattern; any text is `.*`",
            )
        };
        if self.patterns.len() == limits::PATTERNS {
            return Err(Remark::new(
                at,
                format!("the file has more than {} patterns", limits::PATTERNS),
                "split it, or use enumerations",
            ));
        }
        let translation = Translation::of(source).map_err(malformed)?;
        let mut pattern = Pattern::new(source, &translation, limits::PATTERN_BYTES);
        if matches!(pattern, Err(PatternError::TooLarge))
            && self.large_patterns < limits::LARGE_PATTERNS
        {
            self.large_patterns += 1;
            pattern = Pattern::new(source, &translation, limits::LARGE_PATTERN_BYTES);
        }
        let pattern = Arc::new(pattern.map_err(|error| match error {
            PatternError::Malformed(reason) => malformed(reason),
            PatternError::TooLarge => Remark::new(
                at.clone(),
                "this pattern takes too much memory",
                "use maxLength instead of a large number of repeats",
            ),
        })?);
        if translation.has_anchors {
            self.notices.add(at.clone(), "`^` and `$` in a pattern are read as anchors, where the standard takes them as characters", "leave them out, as a pattern always matches the whole value");
        }
        if translation.has_special_groups {
            self.notices.add(at, "groups that begin with `(?` are read as in other dialects, and the standard has none", "other programs may refuse the file");
        }
        self.patterns.insert(source.to_owned(), pattern.clone());
        Ok(pattern)
    }
}
