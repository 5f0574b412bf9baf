//! Patterns in XML Schema's dialect, with what authors bring to it from other dialects.

mod alphabet;
mod syntax;

use std::sync::Arc;

use foldhash::HashMap;

pub(crate) use self::syntax::Parsed;
use self::{
    alphabet::{Alphabet, Classes},
    syntax::Piece,
};
use crate::limits;

/// The patterns of one restriction. A whole value must match one of them.
#[derive(Debug)]
pub(crate) struct Patterns {
    pub(crate) sources: Vec<String>,
    /// Texts of which every value that matches holds one, where there are such.
    pub(crate) needles: Option<Vec<String>>,
    alphabet: Arc<Alphabet>,
    engine: Engine,
}

#[derive(Debug)]
enum Engine {
    Linear(regex::Regex),
    Backtracking(fancy_regex::Regex),
}

#[derive(Debug, PartialEq)]
pub(crate) enum PatternError {
    /// It says which limit was met.
    TooLarge(String),
    Malformed(String),
}

impl Patterns {
    /// `None` if it backtracked too often to tell.
    pub(crate) fn matches(&self, text: &str) -> Option<bool> {
        let text = self.alphabet.spell(text);
        match &self.engine {
            Engine::Linear(regex) => Some(regex.is_match(&text)),
            Engine::Backtracking(regex) => regex.is_match(&*text).ok(),
        }
    }
}

/// Compiles the patterns of one file, which share their classes and one limit on their size.
#[derive(Default)]
pub(crate) struct Compiler {
    classes: Classes,
    compiled: HashMap<Vec<String>, Arc<Patterns>>,
}

impl Compiler {
    pub(crate) fn parse(&mut self, source: &str) -> Result<Parsed, PatternError> {
        Parsed::of(source, &mut self.classes)
    }

    /// Joins them into one expression, so that a value is read once however many they are.
    pub(crate) fn compile(&mut self, parsed: &[Parsed]) -> Result<Arc<Patterns>, PatternError> {
        let sources = Vec::from_iter(parsed.iter().map(|it| it.source.clone()));
        if let Some(known) = self.compiled.get(&sources) {
            return Ok(known.clone());
        }
        if self.compiled.len() == limits::PATTERNS {
            let reason = format!("the file has over {} different ones", limits::PATTERNS);
            return Err(PatternError::TooLarge(reason));
        }
        let size = within_limit(parsed.iter().map(|it| it.size).sum())?;
        self.classes.charge(size)?;
        let pieces = parsed.iter().flat_map(|it| &it.pieces);
        let alphabet = self.classes.alphabet(pieces.filter_map(Piece::class))?;
        let branches = Vec::from_iter(parsed.iter().map(|it| it.expression(&alphabet)));
        let whole = format!(r"\A(?:{})\z", branches.join("|"));
        let engine = Engine::new(&whole, size, parsed.iter().any(|it| it.looks_around))?;
        let needles = parsed.iter().map(Parsed::needle).collect();
        let patterns = Arc::new(Patterns { sources: sources.clone(), needles, alphabet, engine });
        self.compiled.insert(sources, patterns.clone());
        Ok(patterns)
    }
}

fn within_limit(size: usize) -> Result<usize, PatternError> {
    if size <= limits::PATTERN_SIZE {
        return Ok(size);
    }
    Err(PatternError::TooLarge(format!(
        "with its repeats written out, the restriction has over {} characters",
        limits::PATTERN_SIZE
    )))
}

impl Engine {
    fn new(expression: &str, size: usize, looks_around: bool) -> Result<Self, PatternError> {
        // Several times what an ordinary class takes, so that only a contrived one is refused.
        let bytes = (64 << 10) + size * 512;
        if looks_around {
            let built = fancy_regex::RegexBuilder::new(expression)
                .backtrack_limit(limits::BACKTRACKS)
                .delegate_size_limit(bytes)
                .build();
            return built
                .map(Self::Backtracking)
                .map_err(|error| PatternError::Malformed(error.to_string()));
        }
        let built =
            regex::RegexBuilder::new(expression).size_limit(bytes).dfa_size_limit(bytes).build();
        built.map(Self::Linear).map_err(|error| match error {
            regex::Error::CompiledTooBig(_) => {
                PatternError::TooLarge(format!("its classes take over {bytes} bytes"))
            }
            other => PatternError::of_syntax(other),
        })
    }
}

impl PatternError {
    /// Keeps the reason, and leaves out the translated expression, which the author never wrote.
    fn of_syntax(error: impl ToString) -> Self {
        Self::Malformed(error.to_string().rsplit("error: ").next().unwrap_or_default().to_owned())
    }
}

impl From<&str> for PatternError {
    fn from(reason: &str) -> Self {
        Self::Malformed(reason.to_owned())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn compile(compiler: &mut Compiler, sources: &[&str]) -> Result<Arc<Patterns>, PatternError> {
        let parsed = sources.iter().map(|it| compiler.parse(it)).collect::<Result<Vec<_>, _>>()?;
        compiler.compile(&parsed)
    }

    fn pattern(source: &str) -> Result<Arc<Patterns>, PatternError> {
        compile(&mut Compiler::default(), &[source])
    }

    #[test]
    fn patterns_mean_what_their_authors_do() {
        for (source, matching, other) in [
            ("DT[0-9]{2}|X", "DT01", "DT012"),
            (r"^\d+\.\d$", "10.5", "^10.5$"),
            ("a^b$c", "a^b$c", "abc"),
            (r"\$5", "$5", "5"),
            ("^(?:a|b)$|^c$", "c", "ac"),
            ("[a-z-[aeiou]]+", "xyz", "xaz"),
            ("[^a-c-[x]]", "y", "x"),
            ("[a-[a]]|b", "b", "a"),
            ("[a&&b~~]+", "&~", "c"),
            (r"[\w-.]+", "Ä_-.", "a b"),
            ("[+-][a-c-e]", "--", "+d"),
            (r"\i\c*", "_a.b", "1a"),
            (r"\p{IsBasicLatin}\P{Lu}", "aä", "aÄ"),
            (r"\p{IsThai}\p{IsGreek}\P{IsCJKSymbolsandPunctuation}", "กλ壁", "กλ。"),
            (r"[\S\s]+\/", "a\nb/", "a"),
            (".", "ä", "\r"),
            ("a.*?b}", "a-b}", "ab"),
            ("abc?d(efgh)?", "abd", "abe"),
            ("(?!.*tmp).+", "wall", "a tmp"),
            (r".*(?<!ö)", "öä", "äö"),
            (r"\w{1,255}", "a", ""),
            (r"壁\w[^床]", "壁床壁", "壁壁床"),
            ("(?i)^tür|[^a]", "TÜR", "A"),
            ("(a(?i)b)c(?i:d)e", "aBcDe", "aBCDe"),
            ("(?i)a(?-i)b", "Ab", "AB"),
        ] {
            let pattern = pattern(source).unwrap();
            assert!(pattern.needles.iter().flatten().all(|it| matching.contains(it)), "{source}");
            assert_eq!(
                (pattern.matches(matching), pattern.matches(other)),
                (Some(true), Some(false)),
                "{source}"
            );
        }
    }

    #[test]
    fn a_flag_ends_with_its_pattern() {
        let patterns = compile(&mut Compiler::default(), &["(?i)a", "b"]).unwrap();
        let matches = ["A", "b", "B"].map(|text| patterns.matches(text).unwrap());
        assert_eq!(matches, [true, true, false]);
    }

    #[test]
    fn what_is_malformed_or_unclear_is_refused() {
        let sources =
            r"(a a)|(b [a [] [z-a] *a a|+ a{ a{2,1} a{,2} a\ \b (a)\1 (?x)a \p{IsKlingon} \p{Q}";
        for source in sources.split(' ') {
            assert!(matches!(pattern(source), Err(PatternError::Malformed(_))), "{source}");
        }
    }

    #[test]
    fn only_what_is_large_is_refused_as_large() {
        let mut compiler = Compiler::default();
        for number in 0..200 {
            compile(&mut compiler, &[&format!(r"\w{{3}}-\p{{L}}{{3}}-{number}")]).unwrap();
        }
        for source in ["((a{999}){999}){999}", &r"\w".repeat(limits::PATTERN_SIZE + 1)] {
            let error = pattern(source).unwrap_err();
            assert!(matches!(error, PatternError::TooLarge(it) if it.contains("200000")));
        }
    }

    #[test]
    fn backtracking_is_limited() {
        assert_eq!(pattern("((?=a)a|a)*b").unwrap().matches(&"a".repeat(60)), None);
    }
}
