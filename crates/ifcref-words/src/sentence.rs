//! A sentence that keeps its values apart from its words.

use std::fmt;

/// Stands in a sentence for the value that the model has.
pub const FOUND: char = '\u{1}';
/// Stands for what that value should be.
pub const REQUIRED: char = '\u{2}';
/// Stands for a second instance, such as the one that has the same GlobalId.
pub const OTHER: char = '\u{3}';

/// What is wrong, as words that many findings share and the values that fill their gaps.
///
/// The gaps are control characters, which text from a model cannot hold once it is [`printable`](crate::printable).
#[derive(Clone, Debug, Default)]
pub struct Sentence {
    /// The words, with any of [`FOUND`], [`REQUIRED`] and [`OTHER`] among them.
    pub words: String,
    /// What the model has. The words need not mention it.
    pub found: Option<String>,
    /// What it should have. The words need not mention it.
    pub required: Option<String>,
    /// What fills [`OTHER`].
    pub other: Option<String>,
}

impl Sentence {
    /// Words whose gaps are yet to be filled.
    pub fn new(words: impl Into<String>) -> Self {
        Self { words: words.into(), ..Self::default() }
    }

    /// Fills [`FOUND`].
    pub fn found(self, value: impl ToString) -> Self {
        Self { found: Some(value.to_string()), ..self }
    }

    /// Fills [`REQUIRED`].
    pub fn required(self, value: impl ToString) -> Self {
        Self { required: Some(value.to_string()), ..self }
    }

    /// Fills [`OTHER`].
    pub fn other(self, value: impl ToString) -> Self {
        Self { other: Some(value.to_string()), ..self }
    }
}

impl<T: Into<String>> From<T> for Sentence {
    fn from(words: T) -> Self {
        Self::new(words)
    }
}

impl fmt::Display for Sentence {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let values = [&self.found, &self.required, &self.other].map(Option::as_deref);
        let mut text = String::new();
        fill(&self.words, values, &mut text);
        f.write_str(&text)
    }
}

/// Appends the words with their gaps filled by the found, the required and the other value.
pub fn fill(mut words: &str, values: [Option<&str>; 3], text: &mut String) {
    while let Some(gap) =
        memchr::memchr3(FOUND as u8, REQUIRED as u8, OTHER as u8, words.as_bytes())
    {
        let value = values[usize::from(words.as_bytes()[gap] - FOUND as u8)];
        debug_assert!(value.is_some(), "nothing fills a gap in {words:?}");
        text.extend([&words[..gap], value.unwrap_or_default()]);
        words = &words[gap + 1..];
    }
    text.push_str(words);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_from_a_model_makes_no_gap() {
        let name = crate::quoted("a\u{1}{found}");
        let sentence =
            Sentence::new(format!("{name} is {FOUND}, not {REQUIRED}")).found(1).required(2);
        assert_eq!(sentence.to_string(), r#""a\u{1}{found}" is 1, not 2"#);
    }
}
