//! Shows a rewrite as a unified diff. The changed spans are known, so nothing is compared.

use std::io::{self, IsTerminal, Write};

use ifcref_check::words::printable;
use ifcref_spf::{Document, Rewrite};
use memchr::{memchr, memrchr};

const CONTEXT_LINES: usize = 3;

/// Whole lines of the old text, and what replaces them.
struct Change {
    start: usize,
    end: usize,
    new: Vec<u8>,
}

pub(crate) fn write(
    out: &mut impl Write,
    path: &str,
    document: &Document,
    rewrite: &Rewrite,
) -> io::Result<()> {
    let (text, line_break) = (document.text(), document.source().line_break());
    let changes = changes(text, line_break, rewrite);
    if changes.is_empty() {
        return Ok(());
    }
    let lines = |text| <[u8]>::split_inclusive(text, move |&byte| byte == line_break);
    let context_length = |lines: &mut dyn Iterator<Item = &[u8]>| {
        lines.take(CONTEXT_LINES).map(<[u8]>::len).sum::<usize>()
    };
    let are_near = |one: &Change, next: &Change| {
        lines(&text[one.end..next.start]).nth(2 * CONTEXT_LINES).is_none()
    };

    // The tab ends a name that has spaces.
    let tab = if path.contains(' ') { "\t" } else { "" };
    writeln!(out, "--- a/{path}{tab}\n+++ b/{path}{tab}")?;
    let (mut locator, mut shift, is_terminal) = (document.locator(), 0, io::stdout().is_terminal());
    for hunk in changes.chunk_by(are_near) {
        let start = hunk[0].start - context_length(&mut lines(&text[..hunk[0].start]).rev());
        let (mut rows, mut done) = (Vec::new(), start);
        for change in hunk {
            let parts = [
                (b' ', &text[done..change.start]),
                (b'-', &text[change.start..change.end]),
                (b'+', &change.new),
            ];
            rows.extend(
                parts
                    .into_iter()
                    .flat_map(|(sign, part)| lines(part).map(move |line| (sign, line))),
            );
            done = change.end;
        }
        rows.extend(lines(&text[done..]).take(CONTEXT_LINES).map(|line| (b' ', line)));

        let [old, new] =
            [b'+', b'-'].map(|other| rows.iter().filter(|(sign, _)| *sign != other).count());
        let line = locator.line(start);
        writeln!(out, "@@ -{line},{old} +{},{new} @@", line.saturating_add_signed(shift))?;
        shift += new as isize - old as isize;
        for (sign, line) in rows {
            out.write_all(&[sign])?;
            write_line(out, line, is_terminal)?;
        }
    }
    Ok(())
}

fn changes(text: &[u8], line_break: u8, rewrite: &Rewrite) -> Vec<Change> {
    let mut changes = Vec::new();
    let mut splices = rewrite.splices().peekable();
    let line_end =
        |from: usize| memchr(line_break, &text[from..]).map_or(text.len(), |at| from + at + 1);
    while let Some(&(first, _)) = splices.peek() {
        let start = memrchr(line_break, &text[..first.start]).map_or(0, |at| at + 1);
        let (mut new, mut done, mut end) = (Vec::new(), start, line_end(first.end));
        while let Some((span, replacement)) =
            splices.next_if(|(span, _)| span.start < end || *span == first)
        {
            new.extend([&text[done..span.start], replacement].concat());
            done = span.end;
            if done >= end {
                end = line_end(done);
            }
        }
        new.extend(&text[done..end]);
        changes.push(Change { start, end, new });
    }
    changes
}

/// In a pipe, bytes that are not UTF-8 and carriage returns at the end are kept, so that the patch applies.
pub(crate) fn write_line(out: &mut impl Write, line: &[u8], is_terminal: bool) -> io::Result<()> {
    let content = line.strip_suffix(b"\n").unwrap_or(line);
    let content = content.strip_suffix(b"\r").unwrap_or(content);
    for chunk in content.utf8_chunks() {
        write!(out, "{}", chunk.valid().split('\t').map(printable).collect::<Vec<_>>().join("\t"))?;
        out.write_all(if is_terminal && !chunk.invalid().is_empty() {
            "\u{FFFD}".as_bytes()
        } else {
            chunk.invalid()
        })?;
    }
    out.write_all(match &line[content.len()..] {
        b"" => b"\n\\ No newline at end of file\n",
        b"\r\n" => b"\r\n",
        _ => b"\n",
    })
}
