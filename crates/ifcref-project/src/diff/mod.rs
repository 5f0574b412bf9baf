//! Shows a rewrite as a unified diff. The changed spans are known, so nothing is compared.

mod binary;

use std::{
    borrow::Cow,
    io::{self, Write},
    path::Path,
};

use ifcref_links::relative_to;
use ifcref_report::Out;
use ifcref_spf::{Rewrite, Span};
use ifcref_words::printable;
use memchr::{memchr, memchr_iter, memrchr};

use crate::{
    Input, git,
    paths::{absolute, canonical, repository_above},
};

const CONTEXT_LINES: usize = 3;

/// A text, and the spans of it that are replaced.
struct Edited<'t> {
    text: &'t [u8],
    line_break: u8,
    splices: Vec<(Span, Cow<'t, [u8]>)>,
}

/// Whole lines of the old text, and what replaces them.
struct Change {
    start: usize,
    end: usize,
    new: Vec<u8>,
}

/// A terminal gets text that is safe to show. A pipe or file gets a patch that `git apply` takes.
pub fn write(out: &mut Out, input: &Input, rewrite: &Rewrite) -> io::Result<()> {
    if rewrite.is_empty() {
        return Ok(());
    }
    // Git applies no patch through a symlink, so the patch names the file behind it.
    let (source, file) = (
        rewrite.document().source(),
        canonical(&input.path.absolute).unwrap_or(input.path.absolute.clone()),
    );
    let here = absolute(Path::new("."))?;
    // Patches to one ZIP file would not apply one after another, so they are for the folder that it unpacks to.
    let archive = input.path.archive.as_deref();
    let (path, is_terminal) = (patch_path(archive.unwrap_or(&here), &file), out.medium.is_terminal);
    if !is_terminal && !source.is_compressed() {
        let (mut patch, splices) = (Vec::new(), rewrite.encoded_splices());
        Edited { text: source.stored(), line_break: b'\n', splices }
            .write(&path, |line| patch.write_all(line))?;
        if is_safe(&patch) {
            return out.write_all(&patch);
        }
    }
    // Where the bytes cannot stand in a patch as text, this is a comment for the reader, and a binary patch follows.
    let (mark, splices) = (
        if is_terminal { "" } else { "# " },
        rewrite.splices().map(|(span, new)| (span, new.into())),
    );
    let edited =
        Edited { text: source.text(), line_break: source.line_break(), splices: splices.collect() };
    edited.write(&path, |line| writeln!(out, "{mark}{}", shown_line(line)))?;
    if is_terminal {
        return Ok(());
    }
    let mut new = Vec::new();
    rewrite.write_as_stored(&mut new).map_err(io::Error::other)?;
    // Unlike in a plain patch, these paths start from the top of the repository.
    let path = patch_path(archive.or(repository_above(&here)).unwrap_or(&here), &file);
    writeln!(out, "diff --git {} {}", quoted("a", &path), quoted("b", &path))?;
    binary::write(out, source.stored(), &new, git::uses_sha256())
}

/// Whether a patch can do no harm where it ends up in a terminal or a log after all.
fn is_safe(patch: &[u8]) -> bool {
    let is_plain = |text: &str| {
        text.lines().flat_map(|line| line.split('\t')).all(|part| printable(part) == part)
    };
    patch.utf8_chunks().all(|chunk| is_plain(chunk.valid()))
}

/// One line without its end, safe for a terminal.
pub fn shown_line(line: &[u8]) -> String {
    let line = String::from_utf8_lossy(line);
    line.trim_end_matches(['\r', '\n']).split('\t').map(printable).collect::<Vec<_>>().join("\t")
}

fn patch_path(folder: &Path, file: &Path) -> Vec<u8> {
    relative_to(folder, file)
        .iter()
        .map(|name| name.as_encoded_bytes())
        .collect::<Vec<_>>()
        .join(&b'/')
}

/// A file's name in a patch's header, quoted as git does where it must be.
fn quoted(side: &str, path: &[u8]) -> String {
    let is_plain = |byte: u8| !byte.is_ascii_control() && !matches!(byte, b'"' | b'\\');
    if let Ok(path) = str::from_utf8(path)
        && path.bytes().all(is_plain)
        && printable(path) == path
    {
        return format!("{side}/{path}");
    }
    let escape = |&byte: &u8| {
        if is_plain(byte) && byte.is_ascii() {
            char::from(byte).to_string()
        } else {
            format!("\\{byte:03o}")
        }
    };
    format!("\"{side}/{}\"", path.iter().map(escape).collect::<String>())
}

impl Edited<'_> {
    /// Hands each line of the diff, with its end, to `emit`.
    fn write(&self, path: &[u8], mut emit: impl FnMut(&[u8]) -> io::Result<()>) -> io::Result<()> {
        let (text, line_break, changes) = (self.text, self.line_break, self.changes());
        let lines = |text| <[u8]>::split_inclusive(text, move |&byte| byte == line_break);
        let are_near = |one: &Change, next: &Change| {
            lines(&text[one.end..next.start]).nth(2 * CONTEXT_LINES).is_none()
        };
        // The tab ends a name that has spaces.
        let tab = if path.contains(&b' ') { "\t" } else { "" };
        emit(format!("--- {}{tab}\n", quoted("a", path)).as_bytes())?;
        emit(format!("+++ {}{tab}\n", quoted("b", path)).as_bytes())?;
        let (mut line, mut counted, mut shift) = (1, 0, 0);
        for hunk in changes.chunk_by(are_near) {
            let context = lines(&text[..hunk[0].start]).rev().take(CONTEXT_LINES);
            let start = hunk[0].start - context.map(<[u8]>::len).sum::<usize>();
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
            line += memchr_iter(line_break, &text[counted..start]).count();
            counted = start;
            emit(
                format!("@@ -{line},{old} +{},{new} @@\n", line.saturating_add_signed(shift))
                    .as_bytes(),
            )?;
            shift += new as isize - old as isize;
            for (sign, row) in rows {
                let is_ended = row.ends_with(&[line_break]);
                emit(&[&[sign][..], row, if is_ended { b"" } else { b"\n" }].concat())?;
                if !is_ended {
                    emit(b"\\ No newline at end of file\n")?;
                }
            }
        }
        Ok(())
    }

    fn changes(&self) -> Vec<Change> {
        let (text, mut changes, mut splices) =
            (self.text, Vec::new(), self.splices.iter().peekable());
        let line_end = |from: usize| {
            memchr(self.line_break, &text[from..]).map_or(text.len(), |at| from + at + 1)
        };
        while let Some(&&(first, _)) = splices.peek() {
            let start = memrchr(self.line_break, &text[..first.start]).map_or(0, |at| at + 1);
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
}
