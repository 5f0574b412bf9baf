//! Checks the order of a file's sections, and finds its merge conflicts.

use crate::{Fault, FaultKind, Span, tape::Mark};

/// The stretch from each `<<<<<<<` to its `>>>>>>>`, and the marker to report for it.
pub(crate) fn conflicts(marks: &[(Mark, Span)], text_length: usize) -> Vec<(Span, Span)> {
    let mut conflicts: Vec<(Span, Span)> = Vec::new();
    let mut is_open = false;
    for &(mark, marker) in marks {
        match (mark, conflicts.last_mut().filter(|_| is_open)) {
            (Mark::ConflictStart, open) => {
                open.into_iter().for_each(|(stretch, _)| stretch.end = marker.start);
                conflicts.push(((marker.start..text_length).into(), marker));
                is_open = true;
            }
            (Mark::ConflictEnd, Some((stretch, _))) => {
                stretch.end = marker.end;
                is_open = false;
            }
            (Mark::ConflictMiddle | Mark::ConflictEnd, None) => conflicts.push((marker, marker)),
            _ => {}
        }
    }
    conflicts
}

/// The stages of a file, each entered by its keyword.
const STAGES: [(Mark, &str); 6] = [
    (Mark::Start, "ISO-10303-21;"),
    (Mark::Header, "HEADER;"),
    (Mark::EndSection, "ENDSEC;"),
    (Mark::Data, "DATA;"),
    (Mark::EndSection, "ENDSEC;"),
    (Mark::End, "END-ISO-10303-21;"),
];
const IN_HEADER: usize = 2;
const BETWEEN_SECTIONS: usize = 3;
const IN_DATA: usize = 4;
const AFTER_DATA: usize = 5;

/// A section keyword or a run of records, as it occurs in a file.
pub(crate) enum Event {
    Mark(Mark),
    HeaderEntities,
    Instances,
    EndOfText,
}

/// Reports the first keyword of each run that is missing, and each that is out of place.
pub(crate) fn order_faults(events: impl Iterator<Item = (Event, Span)>) -> Vec<Fault> {
    let mut faults = Vec::new();
    // The number of stages that have been entered.
    let mut entered = 0;
    for (event, span) in events {
        let mut report = |kind| faults.push(Fault { kind, span, in_record: false });
        if entered == AFTER_DATA && matches!(event, Event::Mark(Mark::Data) | Event::Instances) {
            entered = BETWEEN_SECTIONS;
        }
        let (needed, entered_after) = match event {
            Event::HeaderEntities => (IN_HEADER, IN_HEADER),
            Event::Instances => (IN_DATA, IN_DATA),
            Event::EndOfText if entered < STAGES.len() => {
                report(FaultKind::Truncated);
                continue;
            }
            // Edition 3 allows a file without a DATA section.
            Event::Mark(Mark::End) if entered == BETWEEN_SECTIONS => (entered, STAGES.len()),
            Event::Mark(Mark::Data) if entered == IN_DATA => (AFTER_DATA, IN_DATA),
            Event::Mark(Mark::EndSection) if entered == BETWEEN_SECTIONS => {
                report(FaultKind::MisplacedKeyword);
                continue;
            }
            Event::Mark(
                mark @ (Mark::Start | Mark::Header | Mark::EndSection | Mark::Data | Mark::End),
            ) => {
                let Some(stage) = (entered..STAGES.len()).find(|&stage| STAGES[stage].0 == mark)
                else {
                    report(FaultKind::MisplacedKeyword);
                    continue;
                };
                (stage, stage + 1)
            }
            Event::Mark(_) | Event::EndOfText => continue,
        };
        if entered < needed {
            report(FaultKind::MissingKeyword(STAGES[entered].1));
        } else if entered > needed {
            report(FaultKind::MisplacedKeyword);
        }
        entered = entered_after;
    }
    faults
}
