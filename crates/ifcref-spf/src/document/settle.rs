//! The faults that only the whole file shows.

use std::mem;

use super::Document;
use crate::{
    Condition, Deviation, Fault, FaultKind, Handle, Record, Span,
    sections::{self, Event},
};

impl Document<'_> {
    /// Whether the header gives one of edition 3's implementation levels, `4;1` to `4;3`.
    fn is_edition_3(&self) -> bool {
        let level = self.header_value("FILE_DESCRIPTION", 1).and_then(|it| it.string());
        level.is_some_and(|level| matches!(level.trim(), "4;1" | "4;2" | "4;3"))
    }

    /// Whether the standard lets its strings hold the characters beyond ASCII that they do, unescaped.
    pub(crate) fn allows_raw_unicode(&self) -> bool {
        self.is_edition_3() && self.source.is_utf8()
    }

    /// Drops the faults and deviations that are legal in this file.
    pub(super) fn allow_edition_3(&mut self) {
        let (is_edition_3, has_references) = (self.is_edition_3(), self.has_reference_section());
        let count = self.faults.len();
        self.faults.retain(|fault| match fault.kind {
            FaultKind::Constant => !is_edition_3,
            FaultKind::UndefinedValueName => !has_references,
            _ => true,
        });
        self.has_named_values |= self.faults.len() < count;
        if self.allows_raw_unicode() {
            let raw = self.deviations.of(Deviation::RawUnicode);
            self.legal_raw_unicode =
                self.legal_raw_unicode.or((raw.count > 0).then_some(raw.first));
            self.deviations.forget(Deviation::RawUnicode);
        }
    }

    /// Adds the faults that only the whole file shows, and drops those that follow from others.
    pub(super) fn settle_faults(&mut self, repeats: Vec<(Handle, Handle)>) {
        let mut faults = mem::take(&mut self.faults);
        // A keyword that is missing right after damage is not reported, as the damage may have swallowed it.
        let damaged: Vec<usize> =
            faults.iter().filter(|fault| !fault.in_record).map(|fault| fault.span.start).collect();
        let is_truncated = faults.iter().any(|fault| fault.kind == FaultKind::Truncated);
        let is_news = |fault: &Fault| {
            let earlier_marks =
                self.marks.partition_point(|(_, mark)| mark.start < fault.span.start);
            let since = earlier_marks.checked_sub(1).map_or(0, |last| self.marks[last].1.start);
            let damage = damaged.get(damaged.partition_point(|&at| at < since));
            match fault.kind {
                FaultKind::Truncated => {
                    !is_truncated
                        && faults.last().is_none_or(|last| last.kind != FaultKind::TextAfterEnd)
                }
                FaultKind::MissingKeyword(_) => damage.is_none_or(|&at| at > fault.span.start),
                _ => true,
            }
        };
        let order: Vec<Fault> =
            sections::order_faults(self.events()).into_iter().filter(is_news).collect();
        faults.extend(order);

        self.repeated = repeats.iter().map(|&(_, keeper)| keeper).collect();
        self.repeated.sort_unstable();
        for (repeat, keeper) in repeats {
            let kind = FaultKind::DuplicateId { first: self.record(keeper).start() };
            faults.push(Fault { kind, span: self.record(repeat).head(), in_record: true });
            self.chunks[repeat.block()].entries[repeat.place()].condition = Condition::Shadowed;
        }

        let (conflicts, markers): (_, Vec<Span>) =
            sections::conflicts(&self.marks, self.text().len()).into_iter().unzip();
        self.conflicts = conflicts;

        let is_cut_by_marker = |fault: &Fault| match fault.kind {
            FaultKind::UnfinishedRecord => {
                self.text()[fault.span.end..].trim_ascii_start().starts_with(b"<<<<<<<")
            }
            FaultKind::StrayText => self.is_in_conflict(
                self.text()[..fault.span.start].trim_ascii_end().len().saturating_sub(1),
            ),
            _ => false,
        };
        faults.retain(|fault| match fault.kind {
            FaultKind::Truncated => true,
            _ => !self.is_in_conflict(fault.span.start) && !is_cut_by_marker(fault),
        });
        faults.extend(markers.into_iter().map(|span| Fault {
            kind: FaultKind::MergeConflict,
            span,
            in_record: false,
        }));
        faults.sort_by_key(|fault| fault.span.start);
        self.faults = faults;
    }

    /// The section keywords in file order, with the first record of each run of records between them.
    fn events(&self) -> impl Iterator<Item = (Event, Span)> {
        let end = self.text().trim_ascii_end().len();
        let marks = self.marks.iter().map(|&(mark, span)| (Event::Mark(mark), span));
        let mut header = self.header().peekable();
        let mut since = 0;
        marks.chain([(Event::EndOfText, Span::from(end.saturating_sub(1)..end))]).flat_map(
            move |(event, span)| {
                let entity = header.next_if(|record| record.start() < span.start);
                while header.next_if(|record| record.start() < span.start).is_some() {}
                let instance = self.first_record_from(mem::replace(&mut since, span.start));
                let instance = instance.filter(|record| {
                    record.start() < span.start && record.condition() != Condition::Elsewhere
                });
                let runs = [(Event::HeaderEntities, entity), (Event::Instances, instance)];
                runs.into_iter()
                    .filter_map(|(run, first)| Some((run, first?.head())))
                    .chain([(event, span)])
            },
        )
    }

    fn first_record_from(&self, offset: usize) -> Option<Record<'_>> {
        self.chunks.iter().skip(self.chunk_at(offset).max(1)).find_map(|chunk| {
            let earlier = chunk
                .entries
                .partition_point(|entry| chunk.start + (entry.offset as usize) < offset);
            Some(Record { chunk, entry: chunk.entries.get(earlier)? })
        })
    }
}
