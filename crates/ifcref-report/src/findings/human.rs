//! The report for people.

use std::io::{self, Write};

use anstyle::{AnsiColor, Style};
use foldhash::HashMap;
use ifcref_check::{Causes, Finding, Severity};
use ifcref_spf::Position;
use ifcref_words::count;

use super::{Checked, Reporter, Summary, verdict};
use crate::{Out, Run, excerpt::Excerpt, snippet::Snippet};

/// How many findings of one code and specification are shown for each file.
const SHOWN_OF_EACH_CODE: usize = 3;
/// How many causes are.
const SHOWN_CAUSES: usize = 10;
/// What miette draws to the left of a source line, and the two marks of a cut.
const GUTTER: usize = 14;

pub(crate) struct Human {
    run: Run,
    has_colour: bool,
    width: Option<usize>,
    not_shown: usize,
}

impl Human {
    pub(crate) fn new(run: Run, out: &Out) -> Self {
        let width = out.medium.width.map(|width| width.max(40));
        Self { run, has_colour: out.medium.has_colour, width, not_shown: 0 }
    }

    fn style(&self, severity: Severity) -> Style {
        let colour = if severity == Severity::Error { AnsiColor::Red } else { AnsiColor::Yellow };
        if self.has_colour { colour.on_default() } else { Style::new() }
    }

    fn write_causes(&self, out: &mut Out, checked: &Checked, causes: &Causes) -> io::Result<()> {
        let (path, all) = (checked.path.shown(), &causes.all);
        let shown =
            &all[..if self.run.shows_all { all.len() } else { all.len().min(SHOWN_CAUSES) }];
        let which = if shown.len() < all.len() {
            format!("; the {} largest", shown.len())
        } else {
            String::new()
        };
        let (findings, number) =
            (count(causes.of_finding.len(), "finding"), count(all.len(), "cause"));
        writeln!(out, "{path} has {findings} with {number}{which}:")?;
        let digits = all[0].findings.to_string().len();
        let indent = " ".repeat(digits + 4);
        let wrapping =
            textwrap::Options::new(self.width.unwrap_or(usize::MAX).saturating_sub(indent.len()))
                .word_splitter(textwrap::WordSplitter::NoHyphenation)
                .break_words(false);
        for cause in shown {
            let (style, severity) = (self.style(cause.severity), cause.severity.as_str());
            let title = textwrap::wrap(&cause.title(), &wrapping).join(&format!("\n{indent}"));
            let elements = Some(cause.elements)
                .filter(|&it| it > 0)
                .map(|it| format!(", {}", count(it, "element")));
            let (code, elements, fix_in) =
                (cause.first.code(), elements.unwrap_or_default(), cause.fix_in.as_str());
            writeln!(out, "  {:>digits$}  {title}", cause.findings)?;
            writeln!(
                out,
                "{indent}{style}{severity}{style:#} {code}{elements}; fix in the {fix_in}"
            )?;
        }
        writeln!(out)
    }

    fn write_finding(
        &self,
        out: &mut Out,
        checked: &Checked,
        (finding, position): (&Finding, Position),
    ) -> io::Result<()> {
        let snippet = Snippet {
            path: &checked.path.shown(),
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
        )
    }

    fn write_models(&self, out: &mut Out, summary: &Summary) -> io::Result<()> {
        writeln!(out, "\nThe delivery:")?;
        let width = summary.models.iter().map(|it| it.verdict().len()).max().unwrap_or(0);
        summary.models.iter().try_for_each(|model| {
            let counts = [(model.errors, "error"), (model.warnings, "warning")]
                .into_iter()
                .filter(|it| it.0 > 0);
            let counts = String::from_iter(
                counts.map(|(number, noun)| format!(", {}", count(number, noun))),
            );
            writeln!(out, "  {:width$}  {}{counts}", model.verdict(), model.path)
        })
    }
}

impl Reporter for Human {
    fn file(&mut self, out: &mut Out, checked: &Checked, _so_far: &Summary) -> io::Result<()> {
        let causes = checked.causes();
        let leads_with_causes = causes.all.len() < causes.of_finding.len();
        if leads_with_causes {
            self.write_causes(out, checked, &causes)?;
        }
        if self.run.shows_all {
            return checked.findings().try_for_each(|it| self.write_finding(out, checked, it));
        }
        let mut seen = HashMap::<_, usize>::default();
        let is_shown = |((finding, _), _): &((&Finding, Position), &u32)| {
            let seen = seen
                .entry((finding.code(), finding.origin().map(|it| it.specification)))
                .or_default();
            *seen += 1;
            *seen <= SHOWN_OF_EACH_CODE
        };
        let mut shown = Vec::from_iter(checked.findings().zip(&causes.of_finding).filter(is_shown));
        shown.sort_by_key(|&(_, cause)| leads_with_causes.then_some(cause));
        self.not_shown += causes.of_finding.len() - shown.len();
        shown.into_iter().try_for_each(|(it, _)| self.write_finding(out, checked, it))
    }

    fn finish(&mut self, out: &mut Out, summary: &Summary) -> io::Result<Option<String>> {
        let mut sentences = summary.sentences();
        if self.run.is_brief && summary.is_clean() {
            return writeln!(out, "{}", sentences.join(" ")).map(|()| None);
        }
        for model in &summary.models {
            model.service.iter().try_for_each(|it| verdict::write(out, &model.path, it))?;
        }
        let mut rows: Vec<_> = summary.by_code.iter().collect();
        rows.sort_by_key(|&(&(severity, _), &number)| std::cmp::Reverse((severity, number)));
        let digits = summary.by_code.values().max().map_or(0, |most| most.to_string().len());
        for (&(severity, code), number) in rows {
            let style = self.style(severity);
            writeln!(out, "  {number:>digits$}  {style}{:7}{style:#}  {code}", severity.as_str())?;
        }
        if self.not_shown > 0 {
            sentences.push(format!(
                "{} not shown; --all shows every one.",
                count(self.not_shown, "finding")
            ));
        }
        writeln!(out, "{}", sentences.join(" "))?;
        let is_delivery = self.run.is_delivery && summary.models.len() > 1;
        summary.specifications.write(out, is_delivery.then_some(&summary.models))?;
        if is_delivery {
            self.write_models(out, summary)?;
        }
        Ok(None)
    }
}
