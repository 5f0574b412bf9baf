//! What the reader found wrong, as data. The wording is the caller's.

use crate::Span;

/// A place where the file's meaning is uncertain or lost.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    /// The cause.
    pub kind: FaultKind,
    /// The text at fault.
    pub span: Span,
    /// Whether it lies in a record that the reader kept.
    pub in_record: bool,
}

/// The cause of a [`Fault`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FaultKind {
    /// The file ends before its closing line.
    Truncated,
    /// Git's conflict markers.
    MergeConflict,
    /// A string runs on past the end of its record.
    UnclosedString,
    /// An apostrophe where no string can begin or end.
    StrayApostrophe,
    /// `/*` with no `*/` after it.
    UnclosedComment,
    /// A `\S\`, `\X2\` or `\X4\` escape that cannot be decoded.
    BadEscape,
    /// What a program prints for infinity or "not a number".
    NotANumber,
    /// A number beyond 64 bits.
    NumberTooLarge,
    /// A typed value such as `LENGTH(12,5)`.
    DecimalComma,
    /// A typed value with no value or several.
    TypedValueCount,
    /// Text that is no value.
    BadValue,
    /// Nothing between two commas.
    EmptyValue,
    /// Two values with no comma between.
    MissingComma,

    /// More parentheses open than close.
    UnclosedList,
    /// Text after the parenthesis that closes the record.
    TextAfterRecord,
    /// The next record begins before this one ends.
    UnfinishedRecord,
    /// A statement that is whole but for its semicolon.
    MissingSemicolon,
    /// A record that does not begin `#id=NAME(`.
    BadRecordStart,
    /// `#0`, or an id beyond 64 bits.
    BadId,
    /// An id that the record at `first` already has.
    DuplicateId {
        /// The offset of the record that keeps the id.
        first: usize,
    },
    /// An `@` name in a file without a REFERENCE section.
    UndefinedValueName,
    /// The name of a constant, such as `@PI`, in a file that is not of edition 3.
    Constant,
    /// Text between records.
    StrayText,
    /// Text after the closing line.
    TextAfterEnd,
    /// A section keyword is missing before this place.
    MissingKeyword(&'static str),
    /// A section keyword that does not belong here.
    MisplacedKeyword,
    /// Past [`NESTING_DEPTH`](crate::limits::NESTING_DEPTH).
    TooDeep,
    /// Past [`RECORD_BYTES`](crate::limits::RECORD_BYTES).
    TooLong,
}

impl FaultKind {
    /// Whether it is about a name for a value, which some files may have.
    pub(crate) fn is_name(self) -> bool {
        matches!(self, Self::UndefinedValueName | Self::Constant)
    }
}

/// A departure from the standard whose meaning is certain.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Deviation {
    /// The file begins with a UTF-8 byte-order mark.
    ByteOrderMark,
    /// The file is in UTF-16.
    Utf16,
    /// A string holds unescaped characters beyond ASCII.
    RawUnicode,
    /// A string holds bytes that are not UTF-8, and are read as Windows-1252.
    RawWindows1252,
    /// A string holds a tab or another control character.
    RawControl,
    /// A string holds a backslash that is not doubled.
    LoneBackslash,
    /// An escape is in lower case, empty, or holds a surrogate pair.
    LooseEscape,
    /// A name, an enumeration item or a binary is not in upper case.
    LowerCase,
    /// A real lacks its point or its leading digit, or has a lower-case `e`.
    LooseReal,
    /// A semicolon that ends nothing.
    ExtraSemicolon,
    /// NUL or Ctrl-Z bytes follow the closing line.
    Padding,
}

impl Deviation {
    /// Every deviation.
    pub(crate) const ALL: [Self; 11] = [
        Self::ByteOrderMark,
        Self::Utf16,
        Self::RawUnicode,
        Self::RawWindows1252,
        Self::RawControl,
        Self::LoneBackslash,
        Self::LooseEscape,
        Self::LowerCase,
        Self::LooseReal,
        Self::ExtraSemicolon,
        Self::Padding,
    ];
}

/// How often a [`Deviation`] occurs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tally {
    /// The number of tokens that have it.
    pub count: usize,
    /// The first of them.
    pub first: Span,
    /// How many of them are strings that can be read in two ways.
    pub(crate) ambiguous: usize,
    /// How many others are strings with raw text beyond ASCII, whose reading depends on the code page.
    pub(crate) beyond_ascii: usize,
}

/// A [`Tally`] for each deviation.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Tallies([Tally; Deviation::ALL.len()]);

impl Tallies {
    #[cold]
    pub(crate) fn note(&mut self, deviation: Deviation, span: Span) {
        self.note_string(deviation, span, true, false);
    }

    #[cold]
    pub(crate) fn note_string(
        &mut self,
        deviation: Deviation,
        first: Span,
        is_ascii: bool,
        is_ambiguous: bool,
    ) {
        let (ambiguous, beyond_ascii) = (is_ambiguous.into(), (!is_ascii && !is_ambiguous).into());
        self.add(deviation, Tally { count: 1, first, ambiguous, beyond_ascii });
    }

    pub(crate) fn of(&self, deviation: Deviation) -> Tally {
        self.0[deviation as usize]
    }

    pub(crate) fn forget(&mut self, deviation: Deviation) {
        self.0[deviation as usize] = Tally::default();
    }

    /// Adds occurrences that come later in the file.
    pub(crate) fn add(&mut self, deviation: Deviation, later: Tally) {
        let tally = &mut self.0[deviation as usize];
        if tally.count == 0 {
            tally.first = later.first;
        }
        tally.count += later.count;
        tally.ambiguous += later.ambiguous;
        tally.beyond_ascii += later.beyond_ascii;
    }

    pub(crate) fn seen(&self) -> impl Iterator<Item = (Deviation, Tally)> {
        Deviation::ALL.into_iter().zip(self.0).filter(|(_, tally)| tally.count > 0)
    }
}
