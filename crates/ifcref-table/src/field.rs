//! A cell that was read, and what a spreadsheet may have done to its value.

use compact_str::CompactString;
use ifcref_words::{printable_lines, quoted, trimmed};

use crate::{csv::without_guards, cut_to_fit};

/// How a file holds a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// As text in a workbook, which is what was typed.
    Text,
    /// In a text file, where a number or a date looks like text.
    Untyped,
    /// The same, in a code page that is not known.
    Uncertain,
    /// As a number, whose zeros at either end are lost.
    Number,
    /// As a date. Its text is then `YYYY-MM-DD`.
    Date,
    /// As an error, a time, or a formula without a result.
    Error,
}

/// A cell that is not blank.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Field {
    text: CompactString,
    /// How the file holds it.
    pub form: Form,
}

const ERRORS: [&str; 7] = ["#NAME?", "#REF!", "#VALUE!", "#N/A", "#DIV/0!", "#NUM!", "#NULL!"];
/// How the months begin in English, German, Dutch and French.
const MONTHS: [&[&str]; 12] = [
    &["jan", "janv"],
    &["feb", "févr"],
    &["mar", "mär", "mrz", "mrt", "mars"],
    &["apr", "avr"],
    &["may", "mai", "mei"],
    &["jun", "juin"],
    &["jul", "juil"],
    &["aug", "août"],
    &["sep", "sept"],
    &["oct", "okt"],
    &["nov"],
    &["dec", "dez", "déc"],
];

/// A number with a decimal point or comma.
pub fn number(text: &str) -> Option<f64> {
    let has_digit = text.contains(|it: char| it.is_ascii_digit());
    text.replace(',', ".").parse().ok().filter(|number: &f64| has_digit && number.is_finite())
}

/// The two or three numbers of what could be a date, in their order, and whether it names its month.
fn date_parts(text: &str) -> Option<(Vec<u32>, bool)> {
    let is_time = |word: &&str| word.contains(':') || ["AM", "PM"].contains(word);
    let words = text.split(' ').filter(|word| !is_time(word));
    let (mut parts, mut names_month) = (Vec::new(), false);
    for part in
        words.flat_map(|word| word.split(['.', '-', '/', ','])).filter(|it| !it.is_empty()).take(4)
    {
        let month = || MONTHS.iter().position(|names| names.contains(&&*part.to_lowercase()));
        let number = part.parse().ok().filter(|_| part.len() <= 4);
        names_month |= number.is_none();
        parts.push(number.or_else(|| Some(month()? as u32 + 1))?);
    }
    (2..=3).contains(&parts.len()).then_some((parts, names_month))
}

impl Field {
    /// `None` for a blank. Spaces at the ends, and the guards against formulas, are taken off.
    pub(crate) fn new(text: &str, form: Form) -> Option<Self> {
        let text = Some(trimmed(text)).filter(|text| !text.is_empty())?;
        let form = if form == Form::Untyped && ERRORS.contains(&text) { Form::Error } else { form };
        let text = if text.contains(['\'', '\r']) {
            trimmed(&without_guards(text)).into()
        } else {
            text.into()
        };
        Some(Self { text, form })
    }

    /// As it stands, whether or not that is what somebody meant.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Whether it is this very value, as a table is written with it.
    pub fn is(&self, value: &str) -> bool {
        let written = || {
            let mut text = printable_lines(value);
            cut_to_fit(&mut text);
            Self::new(&text, Form::Text)
        };
        self.text == value || written().is_some_and(|it| it.text == self.text)
    }

    /// Whether a spreadsheet could have made it of this value by opening and saving a file.
    pub fn may_be_damaged(&self, value: &str) -> bool {
        let (value, text) = (trimmed(value), self.text());
        let is_number = || {
            // A spreadsheet takes zeros away, or shows a long number with an exponent. It adds zeros only to a whole one.
            let tolerance = if text.contains(['E', 'e']) { 5e-3 } else { 1e-14 };
            let is_equal = |(own, its): (f64, f64)| (own - its).abs() <= tolerance * its.abs();
            let is_shorter =
                text.len() <= value.len() || value.contains(['E', 'e']) || value.starts_with('.');
            let without_groups = || value.len() > 4 && value.replace(['.', ','], "") == text;
            is_shorter && number(text).zip(number(value)).is_some_and(is_equal) || without_groups()
        };
        // A column's format may give a whole number decimals, or part its thousands.
        let is_formatted = || {
            let ends = [".0", ",0", ".00", ",00"];
            let whole = ends.iter().find_map(|end| text.strip_suffix(end)).unwrap_or(text);
            let groups = whole.split([',', '.', ' ', '\u{A0}', '\u{202F}', '\'']);
            value.bytes().all(|byte| byte.is_ascii_digit())
                && groups.clone().skip(1).all(|group| group.len() == 3)
                && String::from_iter(groups) == value
        };
        let is_date = || {
            let Some(((mut own, _), (its, _))) = date_parts(text).zip(date_parts(value)) else {
                return false;
            };
            let mut take = |part: u32| {
                own.iter().position(|own| own % 100 == part % 100).map(|at| own.remove(at))
            };
            self.looks_like_a_date() && its.into_iter().all(|part| take(part).is_some())
        };
        // Saving in a code page puts a question mark for each character that it lacks.
        let has_lost_characters = || {
            let is_kept = |(own, its): (char, char)| own == its || own == '?' && !its.is_ascii();
            text.chars().count() == value.chars().count()
                && text.chars().zip(value.chars()).all(is_kept)
        };
        let is_truth = matches!(text, "TRUE" | "FALSE") && text.eq_ignore_ascii_case(value);
        match self.form {
            Form::Text => text.contains('?') && has_lost_characters(),
            Form::Error => text == value,
            _ => is_truth || is_number() || is_formatted() || is_date() || has_lost_characters(),
        }
    }

    /// As a spreadsheet writes one: with a month's name, a year of four digits, or slashes.
    fn looks_like_a_date(&self) -> bool {
        let is_date = |(parts, names_month): (Vec<u32>, bool)| match parts[..] {
            [_, _] => names_month,
            [first, second, third] => {
                let is_year = |it| (1900..2100).contains(&it);
                let is_day = |one: u32, other: u32| {
                    (1..=12).contains(&one.min(other)) && one.max(other) <= 31
                };
                is_year(first) && is_day(second, third)
                    || is_day(first, second)
                        && (is_year(third) || names_month || self.text.contains('/'))
            }
            _ => false,
        };
        self.form == Form::Date
            || self.form != Form::Text && date_parts(&self.text).is_some_and(is_date)
    }

    /// Its text. The error says why that may not be what somebody typed, and what to do.
    pub fn as_text(&self) -> Result<&str, String> {
        const AS_TEXT: &str = "format the column as text, and type it again";
        let shown = quoted(&self.text);
        match self.form {
            Form::Error => Err(format!("holds {shown}, which is no value")),
            Form::Uncertain => Err(format!(
                "holds {shown} in a code page that is not known; save the sheet as UTF-8, or name it with --encoding"
            )),
            Form::Date => Err(format!("has been turned into the date {}; {AS_TEXT}", self.text)),
            Form::Number if self.text.len() > 15 || self.text.contains('.') => Err(format!(
                "has been turned into the number {}, which may have lost digits; {AS_TEXT}",
                self.text
            )),
            _ => Ok(&self.text),
        }
    }

    /// Like [`as_text`](Self::as_text), for a value that is never meant as a date or as a number with an exponent.
    pub fn as_code(&self) -> Result<&str, String> {
        let text = self.as_text()?;
        let has_exponent =
            self.form == Form::Untyped && text.contains("E+") && number(text).is_some();
        match has_exponent || self.looks_like_a_date() {
            true => Err(format!(
                "holds {}, which a spreadsheet has probably made of a code; use a workbook whose column is formatted as text",
                quoted(text)
            )),
            false => Ok(text),
        }
    }

    /// As `YYYY-MM-DD`, if it is a date that can be read in one way only.
    pub fn as_date(&self) -> Result<String, String> {
        let read = || {
            let (year, month, day) = match date_parts(&self.text)? {
                (parts, _) if let [year @ 1000..=9999, month, day] = parts[..] => {
                    (year, month, day)
                }
                (parts, names_month) if let [one, other, year @ 1000..=9999] = parts[..] => {
                    let is_month_first = names_month
                        && !self.text.starts_with(|it: char| it.is_ascii_digit())
                        || other > 12;
                    let is_clear = names_month
                        || self.text.contains('.')
                        || one == other
                        || one.max(other) > 12;
                    is_clear.then_some(if is_month_first {
                        (year, one, other)
                    } else {
                        (year, other, one)
                    })?
                }
                _ => return None,
            };
            let is_leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
            let days = [31, 28 + u32::from(is_leap), 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
            (1..=*days.get((month as usize).checked_sub(1)?)?)
                .contains(&day)
                .then(|| format!("{year:04}-{month:02}-{day:02}"))
        };
        read().ok_or_else(|| {
            format!(
                "holds {}, which is no date or could be two; write it as YYYY-MM-DD",
                quoted(&self.text)
            )
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn untyped(text: &str) -> Field {
        Field::new(text, Form::Untyped).unwrap()
    }

    #[test]
    fn what_a_spreadsheet_makes_of_a_value_is_told_from_an_edit() {
        let damaged = [
            ("21.10", "21.1"),
            ("21.10", "21,1"),
            ("007", "7"),
            ("2.1", "02. Jan"),
            ("2-1", "1-Feb"),
            ("21.10", "21.10.2026"),
            ("2026-03-01", "3/1/2026"),
            ("123456789012", "1.23457E+11"),
            ("1.100", "1100"),
            ("Łódź", "?ód?"),
            ("true", "TRUE"),
        ];
        for (value, cell) in damaged {
            assert!(untyped(cell).may_be_damaged(value), "{value} {cell}");
        }
        for (value, cell) in [
            ("21.1", "21.10"),
            ("2.1", "1.2"),
            ("2.1", "2.1.3"),
            ("7", "8"),
            ("2026-03-01", "3/2/2026"),
            ("a", "?"),
        ] {
            assert!(!untyped(cell).may_be_damaged(value), "{value} {cell}");
        }
        assert!(!Field::new("21.1", Form::Text).unwrap().may_be_damaged("21.10"));
    }

    #[test]
    fn a_code_or_a_date_is_taken_only_where_it_is_certain() {
        for (cell, is_code) in [
            ("2.1.3", true),
            ("23-11", true),
            ("21.10", true),
            ("2-Jan", false),
            ("1.2.2026", false),
            ("1E+05", false),
        ] {
            assert_eq!(untyped(cell).as_code().is_ok(), is_code, "{cell}");
        }
        let dates = [
            "2026-03-13",
            "13.03.2026",
            "3/13/2026",
            "13/3/2026 0:00",
            "13-Mar-2026",
            "Mar 13, 2026",
        ];
        assert!(dates.iter().all(|it| untyped(it).as_date().as_deref() == Ok("2026-03-13")));
        assert!(
            ["1/2/2026", "2026-02-29", "13.03.26", "soon"]
                .iter()
                .all(|it| untyped(it).as_date().is_err())
        );
    }
}
