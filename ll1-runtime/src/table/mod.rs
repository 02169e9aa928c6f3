//! The LL(1) table, and the two machines that run it: the driver, which parses, and the
//! recognizer, which tries tokens on stacks that cost nothing to copy.

mod bar;
mod driver;
mod lengths;
mod program;
mod recognizer;
mod single;

pub use bar::Bar;
pub(crate) use driver::check;
pub use driver::drive;
pub(crate) use lengths::Lengths;
pub use program::{Entry, Op, Program, Sparse, TreeStep};
pub(crate) use recognizer::{Checkpoint, Machine, Recognizer, Run, State, Stop};

use crate::lexer::Layout;
use crate::span::LineBreaks;

/// The number of a terminal, or in a tree of any kind of node.
///
/// [`END`] comes first, then the grammar's terminals, then [`Terminals::invalid`], then the kinds
/// of skipped text (white space first), then the rules.
pub type Kind = u16;

/// The end of the input.
pub const END: Kind = 0;

/// Whether `kind` is one of `kinds`, which are constants below 64, by testing one bit.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn is_among(kind: Kind, kinds: &[Kind]) -> bool {
    let bits = kinds.iter().fold(0_u64, |bits, &kind| bits | 1 << kind);
    bits.checked_shr(kind.into()).is_some_and(|bits| bits & 1 != 0)
}

/// What the parser knows about its terminals.
#[derive(Clone, Copy)]
pub struct Terminals<'a> {
    /// The kind of text that is no token; also the number of terminals.
    pub invalid: Kind,
    /// How messages name each terminal and each kind of skipped text, one a line.
    pub labels: &'a str,
    /// For each terminal, the token that it is where it is no keyword: itself, unless it is
    /// soft. Empty when none is.
    pub soft: &'a [Kind],
    /// How lines and indentation become tokens, if they do.
    pub layout: Option<Layout<'a>>,
}

impl<'a> Terminals<'a> {
    /// Whether a token of kind `found` can be taken as the terminal `wanted`.
    #[inline(always)]
    pub(crate) fn matches(&self, found: Kind, wanted: Kind) -> bool {
        found == wanted || self.soft.get(usize::from(found)) == Some(&wanted)
    }

    /// What ends a line of the input.
    pub(crate) fn line_breaks(&self) -> LineBreaks {
        if self.layout.is_some() { LineBreaks::LfOrCr } else { LineBreaks::Lf }
    }

    /// Whether `kind` is the `indent` of the layout.
    pub(crate) fn is_indent(&self, kind: Kind) -> bool {
        self.layout.and_then(|layout| layout.blocks).is_some_and(|[indent, _]| kind == indent)
    }

    /// Whether `kind` is the `dedent` of the layout.
    pub(crate) fn is_dedent(&self, kind: Kind) -> bool {
        self.layout.and_then(|layout| layout.blocks).is_some_and(|[_, dedent]| kind == dedent)
    }

    /// Whether `kind` is always spelt the same.
    pub(crate) fn is_literal(&self, kind: Kind) -> bool {
        self.label(kind).starts_with('`')
    }

    pub(crate) fn label(&self, kind: Kind) -> &'a str {
        self.labels.lines().nth(usize::from(kind)).unwrap_or("")
    }
}

/// Little-endian `u32`s in a byte string, which rustc reads far faster than an array of numbers.
#[derive(Clone, Copy)]
pub struct U32s<'a>(&'a [[u8; 4]]);

impl<'a> U32s<'a> {
    /// Views `bytes` as words.
    pub const fn new(bytes: &'a [u8]) -> Self {
        Self(bytes.as_chunks().0)
    }

    #[inline(always)]
    pub(crate) fn get(self, index: usize) -> u32 {
        u32::from_le_bytes(self.0[index])
    }

    #[inline(always)]
    pub(crate) fn try_get(self, index: usize) -> Option<u32> {
        self.0.get(index).map(|&word| u32::from_le_bytes(word))
    }

    /// The number of leading words for which `before` holds.
    pub(crate) fn partition_point(self, before: impl Fn(u32) -> bool) -> usize {
        self.0.partition_point(|&word| before(u32::from_le_bytes(word)))
    }
}

/// Little-endian `u16`s in a byte string.
#[derive(Clone, Copy)]
pub struct U16s<'a>(&'a [[u8; 2]]);

impl<'a> U16s<'a> {
    /// Views `bytes` as half words.
    pub const fn new(bytes: &'a [u8]) -> Self {
        Self(bytes.as_chunks().0)
    }

    #[inline(always)]
    pub(crate) fn get(self, index: usize) -> usize {
        usize::from(u16::from_le_bytes(self.0[index]))
    }

    #[inline(always)]
    pub(crate) fn try_get(self, index: usize) -> Option<usize> {
        self.0.get(index).map(|&half| u16::from_le_bytes(half).into())
    }
}
