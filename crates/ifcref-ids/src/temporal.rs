//! Dates, times and durations, in the order that XML Schema gives them.

use std::cmp::Ordering;

use oxsdatatypes::{Date, DateTime, DayTimeDuration, Decimal, Time, YearMonthDuration};

#[derive(Clone, Copy, Debug)]
pub(crate) enum Temporal {
    Date(Date),
    DateTime(DateTime),
    Time(Time),
    Duration(YearMonthDuration, DayTimeDuration),
}

/// The days from which XML Schema measures durations: between them, months and years take their extreme lengths.
const STARTS: [&str; 4] =
    ["1696-09-01T00:00:00", "1697-02-01T00:00:00", "1903-03-01T00:00:00", "1903-07-01T00:00:00"];

impl Temporal {
    pub(crate) fn parse(text: &str) -> Option<Self> {
        let text = text.trim();
        (text.parse().map(Self::Date).ok())
            .or_else(|| text.parse().map(Self::DateTime).ok())
            .or_else(|| text.parse().map(Self::Time).ok())
            .or_else(|| duration(text))
    }

    /// Whether it certainly compares with `limit` in a way that `is_allowed`. `None` if they cannot be compared.
    pub(crate) fn compares(
        self,
        limit: Self,
        is_allowed: impl Fn(Ordering) -> bool,
    ) -> Option<bool> {
        let order = match (self, limit) {
            (Self::Date(own), Self::Date(limit)) => own.partial_cmp(&limit),
            (Self::DateTime(own), Self::DateTime(limit)) => own.partial_cmp(&limit),
            (Self::Time(own), Self::Time(limit)) => own.partial_cmp(&limit),
            (Self::Date(own), Self::DateTime(limit)) => {
                DateTime::try_from(own).ok()?.partial_cmp(&limit)
            }
            // A limit that is a day is met all through that day.
            (Self::DateTime(own), Self::Date(limit)) => {
                Date::try_from(own.adjust(limit.timezone_offset())?).ok()?.partial_cmp(&limit)
            }
            (Self::Duration(..), Self::Duration(..)) => {
                let holds = STARTS.map(|start| {
                    let start = start.parse().ok()?;
                    self.after(start)?.partial_cmp(&limit.after(start)?).map(&is_allowed)
                });
                return holds[0].filter(|_| holds.iter().all(|it| *it == holds[0]));
            }
            _ => None,
        };
        order.map(is_allowed)
    }

    fn after(self, start: DateTime) -> Option<DateTime> {
        let Self::Duration(months, seconds) = self else { return None };
        start.checked_add_year_month_duration(months)?.checked_add_day_time_duration(seconds)
    }

    /// Why `text` cannot be compared with this limit.
    pub(crate) fn obstacle(self, text: &str) -> &'static str {
        match (Self::parse(text), self) {
            (Some(Self::Duration(..)), Self::Duration(..)) => "that depends on the month or year",
            (Some(Self::Time(_)), Self::Time(_))
            | (Some(Self::Date(_) | Self::DateTime(_)), Self::Date(_) | Self::DateTime(_)) => {
                "that depends on the time zone, which only one of them has"
            }
            (_, Self::Date(_)) => "a date is written as 2030-12-31",
            (_, Self::DateTime(_)) => "a date and time are written as 2030-12-31T17:30:00",
            (_, Self::Time(_)) => "a time is written as 17:30:00",
            (_, Self::Duration(..)) => "a duration is written as P1Y6M or PT2H30M",
        }
    }
}

/// IfcDuration follows ISO 8601, which has weeks and fractions where XML Schema has none.
fn duration(text: &str) -> Option<Temporal> {
    const DAY: f64 = 86_400.;
    const OF_DATE: [(char, [f64; 2]); 4] =
        [('Y', [12., 0.]), ('M', [1., 0.]), ('W', [0., 7. * DAY]), ('D', [0., DAY])];
    const OF_TIME: [(char, [f64; 2]); 3] = [('H', [0., 3600.]), ('M', [0., 60.]), ('S', [0., 1.])];
    let sign = if text.starts_with('-') { -1. } else { 1. };
    let parts = text.strip_prefix(['-', '+']).unwrap_or(text).strip_prefix('P');
    let parts = parts.filter(|parts| !parts.is_empty() && !parts.ends_with('T'))?;
    let (date, time) = parts.split_once('T').unwrap_or((parts, ""));
    let (mut months, mut seconds) = (0., 0.);
    for (mut rest, units) in [(date, &OF_DATE[..]), (time, &OF_TIME)] {
        for &(letter, [in_months, in_seconds]) in units {
            let Some((digits, after)) = rest.split_once(letter) else { continue };
            let is_plain = digits.bytes().all(|it| it.is_ascii_digit() || it == b'.');
            let number = sign * digits.parse::<f64>().ok().filter(|_| is_plain)?;
            (months, seconds, rest) =
                (months + number * in_months, seconds + number * in_seconds, after);
        }
        rest.is_empty().then_some(())?;
    }
    let seconds: Decimal =
        format!("{:.9}", seconds + months.fract() * 30.436_875 * DAY).parse().ok()?;
    Some(Temporal::Duration(YearMonthDuration::new(months as i64), DayTimeDuration::new(seconds)))
}
