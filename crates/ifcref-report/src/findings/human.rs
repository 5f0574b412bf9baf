//! The report for people.

use std::io::{self, Write};

use anstyle::{AnsiColor, Style};
use foldhash::HashMap;
use ifcref_check::{Severity, Verdict};
use ifcref_words::count;

use super::{Checked, Reporter, Summary, specifications::Totals, verdict};
use crate::{Out, excerpt::Excerpt, snippet::Snippet};

/// How many findings of one code and specification are shown for each file.
const SHOWN_OF_EACH_CODE: usize = 3;
/// What miette draws to the left of a source line, and the two marks of a cut.
const GUTTER: usize = 14;

pub(crate) struct Human {
    shows_all: bool,
    has_colour: bool,
    width: Option<usize>,
    not_shown: usize,
    /// Each model's path and verdict. They are printed last, where they stay on the screen.
    verdicts: Vec<(String, Verdict)>,
    specifications: Totals,
}

impl Human {
    pub(crate) fn new(shows_all: bool, out: &Out) -> Self {
        Self {
            shows_all,
            has_colour: out.medium.has_colour,
            width: out.medium.width.map(|width| width.max(40)),
            not_shown: 0,
            verdicts: Vec::new(),
            specifications: Totals::default(),
        }
    }
}

impl Reporter for Human {
    fn file(&mut self, out: &mut Out, checked: &Checked) -> io::Result<()> {
        let (path, mut seen) = (checked.path.shown(), HashMap::<_, usize>::default());
        self.verdicts.extend(checked.report.verdict.map(|verdict| (path.to_string(), verdict)));
        self.specifications.add(&checked.report.specifications);
        for (finding, position) in checked.findings() {
            let seen = seen
                .entry((finding.code(), finding.origin().map(|it| it.specification)))
                .or_default();
            *seen += 1;
            if *seen > SHOWN_OF_EACH_CODE && !self.shows_all {
                self.not_shown += 1;
                continue;
            }
            let snippet = Snippet {
                path: &path,
                code: Some(&format!(
                    "{}{}",
                    finding.code(),
                    if finding.is_fixable() { " (fixable)" } else { "" }
                )),
                is_error: finding.severity() == Severity::Error,
                message: &finding.message(),
                help: &finding.help(),
                excerpts: Excerpt::of_finding(
                    checked.model,
                    finding,
                    position,
                    self.width.unwrap_or(130) - GUTTER,
                ),
            };
            // In a pipe a message stays on one line, where it can be searched for.
            writeln!(
                out,
                "{}",
                snippet.render(self.has_colour, self.width.unwrap_or(usize::from(u16::MAX)))
            )?;
        }
        Ok(())
    }

    fn finish(&mut self, out: &mut Out, summary: &Summary) -> io::Result<Option<String>> {
        for (path, verdict) in &self.verdicts {
            verdict::write(out, path, verdict)?;
        }
        let mut rows: Vec<_> = summary.by_code.iter().collect();
        rows.sort_by_key(|&(&(severity, _), &number)| std::cmp::Reverse((severity, number)));
        let digits = summary.by_code.values().max().map_or(0, |most| most.to_string().len());
        for (&(severity, code), number) in rows {
            let colour =
                if severity == Severity::Error { AnsiColor::Red } else { AnsiColor::Yellow };
            let style = if self.has_colour { colour.on_default() } else { Style::new() };
            writeln!(out, "  {number:>digits$}  {style}{:7}{style:#}  {code}", severity.as_str())?;
        }
        let mut sentences = summary.sentences();
        if self.not_shown > 0 {
            sentences.push(format!(
                "{} not shown; --all shows every one.",
                count(self.not_shown, "finding")
            ));
        }
        writeln!(out, "{}", sentences.join(" "))?;
        self.specifications.write(out).map(|()| None)
    }
}
