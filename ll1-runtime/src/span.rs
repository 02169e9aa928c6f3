//! Places in the input.

use core::fmt;
use core::ops::Range;

/// A range of the input, in bytes.
///
/// ```
/// # use ll1_runtime as ll1;
/// let span = ll1::Span::new(4, 7);
/// assert_eq!(&"let sum"[span.range()], "sum");
/// assert_eq!(std::ops::Range::from(span), 4..7);
/// ```
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Span {
    /// The offset of the first byte.
    pub start: usize,
    /// The offset just past the last byte.
    pub end: usize,
}

impl Span {
    /// The bytes `start..end`.
    #[must_use]
    pub const fn new(start: usize, end: usize) -> Self {
        Self { start, end }
    }

    /// The same bytes as a range, to slice the input with.
    #[must_use]
    pub const fn range(self) -> Range<usize> {
        self.start..self.end
    }

    /// The number of bytes.
    #[must_use]
    pub const fn len(self) -> usize {
        self.end.saturating_sub(self.start)
    }

    /// Whether the span covers no text.
    #[must_use]
    pub const fn is_empty(self) -> bool {
        self.len() == 0
    }
}

impl fmt::Debug for Span {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}..{}", self.start, self.end)
    }
}

impl From<Span> for Range<usize> {
    fn from(span: Span) -> Self {
        span.range()
    }
}

impl From<Range<usize>> for Span {
    fn from(range: Range<usize>) -> Self {
        Self::new(range.start, range.end)
    }
}

/// A value and the text that it came from: what `@x` gives in a grammar.
///
/// ```
/// # use ll1_runtime as ll1;
/// let name = ll1::Spanned { value: "sum", span: ll1::Span::new(4, 7) };
/// assert_eq!(name.span.len(), name.value.len());
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Spanned<T> {
    /// The value of `x`.
    pub value: T,
    /// The text that `x` matched, without the skipped text around it.
    pub span: Span,
}

/// The greatest character boundary of `text` that is at most `offset`.
pub(crate) fn floor_boundary(text: &str, offset: usize) -> usize {
    let mut offset = offset.min(text.len());
    while !text.is_char_boundary(offset) {
        offset -= 1;
    }
    offset
}

/// The length of the byte-order mark that `text` starts with, if any.
pub(crate) fn bom_len(text: &str) -> usize {
    if text.starts_with('\u{feff}') { 3 } else { 0 }
}

/// What ends a line of the input.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum LineBreaks {
    /// LF, with or without a CR before it.
    Lf,
    /// That, or a CR alone, as under a layout.
    LfOrCr,
}

impl LineBreaks {
    /// The start of the line after each line break that ends within `range` of `text`.
    pub(crate) fn starts(
        self,
        text: &str,
        range: Range<usize>,
    ) -> impl DoubleEndedIterator<Item = usize> {
        let bytes = text.as_bytes();
        let is_break = move |&at: &usize| match bytes.get(at) {
            Some(b'\n') => true,
            Some(b'\r') => self == Self::LfOrCr && bytes.get(at + 1) != Some(&b'\n'),
            _ => false,
        };
        range.filter(is_break).map(|at| at + 1)
    }

    /// Whether a line ends within `range` of `text`.
    pub(crate) fn any(self, text: &str, range: Range<usize>) -> bool {
        self.starts(text, range).next().is_some()
    }

    /// How many lines end within `range` of `text`.
    pub(crate) fn count(self, text: &str, range: Range<usize>) -> usize {
        if self == Self::LfOrCr && text[range.clone()].contains('\r') {
            return self.starts(text, range).count();
        }
        // This counts in bytes, so that the compiler can count many at once.
        let count =
            |chunk: &[u8]| chunk.iter().fold(0_u8, |count, &byte| count + u8::from(byte == b'\n'));
        text.as_bytes()[range].chunks(192).map(|chunk| usize::from(count(chunk))).sum()
    }
}

/// Turns offsets into lines and columns. Ascending offsets cost one pass over the text in all.
pub(crate) struct LineCounter<'a> {
    text: &'a str,
    pub breaks: LineBreaks,
    offset: usize,
    position: (usize, usize),
}

impl<'a> LineCounter<'a> {
    pub(crate) fn new(text: &'a str, breaks: LineBreaks) -> Self {
        Self { text, breaks, offset: bom_len(text), position: (1, 1) }
    }

    pub(crate) fn locate(&mut self, offset: usize) -> (usize, usize) {
        let offset = floor_boundary(self.text, offset).max(bom_len(self.text));
        if offset < self.offset {
            *self = Self::new(self.text, self.breaks);
        }
        let (text, passed, (line, column)) = (self.text, self.offset..offset, self.position);
        self.position = match self.breaks.starts(text, passed.clone()).next_back() {
            Some(start) => {
                (line + self.breaks.count(text, passed), 1 + text[start..offset].chars().count())
            }
            None => (line, column + text[passed].chars().count()),
        };
        self.offset = offset;
        self.position
    }
}
