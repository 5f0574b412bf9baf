//! Places in a file, and the names of its instances.

use std::{fmt, ops::Range};

/// A range of bytes in the text of a file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    /// The offset of the first byte.
    pub start: usize,
    /// The offset after the last byte.
    pub end: usize,
}

impl Span {
    /// The span as a range, for slicing.
    #[inline]
    pub fn range(self) -> Range<usize> {
        self.start..self.end
    }

    /// Whether all of `other` lies in this span.
    pub fn contains(self, other: Span) -> bool {
        self.start <= other.start && other.end <= self.end
    }
}

impl From<Range<usize>> for Span {
    #[inline]
    fn from(Range { start, end }: Range<usize>) -> Self {
        Self { start, end }
    }
}

/// The number after `#` that names an instance within its file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct InstanceId(pub u64);

impl fmt::Display for InstanceId {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "#{}", self.0)
    }
}

impl InstanceId {
    /// Reads a `#123` token. `None` if the number needs more than 64 bits.
    #[inline]
    pub(crate) fn from_token(token: &[u8]) -> Option<Self> {
        let mut digits = token[1..].iter().map(|digit| u64::from(digit & 0xF));
        if token.len() < 20 {
            return Some(Self(digits.fold(0, |number, digit| number * 10 + digit)));
        }
        digits.try_fold(0u64, |number, digit| number.checked_mul(10)?.checked_add(digit)).map(Self)
    }
}
