//! The one loop that splits text into tokens.
//!
//! The parser, the replay that explains an error, and the tree for recovery all get their tokens
//! from [`TokenSource::next_token`], so they cannot disagree. The generated [`Scanner`] is only a
//! faster way to the same matches.

use alloc::collections::BTreeSet;
use alloc::vec::Vec;

use super::{LexError, Lexeme, LexerTable, Record, Scanner, UNSETTLED};
use crate::Span;
use crate::span::bom_len;
use crate::table::{END, Kind};

#[derive(Clone, Copy)]
pub(super) struct ModeFrame {
    pub mode: u16,
    /// The frame to return to, from 1.
    pub below: usize,
    pub opener: (Kind, Span),
}

/// The modes as they were at some place, to go back to.
#[derive(Clone, Copy)]
pub(crate) struct SourceMark {
    top: usize,
    pinned: usize,
}

/// The lexer's state between tokens. The place in the text is the caller's to keep.
pub(crate) struct TokenSource<'a> {
    pub(super) table: &'a LexerTable<'a>,
    /// A linked stack, so that leaving a mode need not destroy what a [`SourceMark`] goes back to.
    pub(super) modes: Vec<ModeFrame>,
    /// The current frame of `modes`, from 1; 0 in the main mode.
    pub(super) top: usize,
    /// How many frames a mark may still need.
    pub(super) pinned: usize,
    /// Offsets and states from which no token can be finished.
    pub(super) dead_ends: BTreeSet<(usize, usize)>,
    /// The end of the text that `dead_ends` covers. The scanner, which cannot use them, stays out.
    pub(super) overrun: usize,
    /// What was wrong with the last match that had something wrong.
    pub(super) problem: Option<LexError>,
}

impl<'a> TokenSource<'a> {
    pub(crate) fn new(table: &'a LexerTable<'a>) -> Self {
        let dead_ends = BTreeSet::new();
        Self { table, modes: Vec::new(), top: 0, pinned: 0, dead_ends, overrun: 0, problem: None }
    }

    pub(crate) fn table(&self) -> &'a LexerTable<'a> {
        self.table
    }

    /// Where the tokens of `text` start: after its byte-order mark, which is skipped text.
    pub(crate) fn start(&self, text: &str, record: &mut impl Record) -> usize {
        let start = bom_len(text);
        if start > 0 {
            record.skipped(self.table.terminals.invalid + 1, start);
        }
        start
    }

    /// Keeps the present modes until [`reset`](Self::reset) goes back to them.
    pub(crate) fn mark(&mut self) -> SourceMark {
        SourceMark { top: self.top, pinned: core::mem::replace(&mut self.pinned, self.modes.len()) }
    }

    pub(crate) fn reset(&mut self, mark: SourceMark) {
        self.modes.truncate(self.pinned);
        (self.top, self.pinned) = (mark.top, mark.pinned);
    }

    #[inline]
    pub(super) fn mode(&self) -> u16 {
        self.top.checked_sub(1).map_or(0, |top| self.modes[top].mode)
    }

    /// The kind, start and end of the first token from `at` on. `record` hears of the skipped text
    /// before it.
    ///
    /// A `FUSED` caller is the parser itself. It stops at the first invalid token, and it scans a
    /// token that the first byte settles only on taking it, so the end of such a token is not found.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn next_token<S: Scanner, R: Record, const FUSED: bool>(
        &mut self,
        text: &str,
        mut at: usize,
        record: &mut R,
    ) -> (Kind, usize, usize) {
        let invalid = if FUSED { S::TERMINALS.invalid } else { self.table.terminals.invalid };
        while at < text.len() {
            let mut found = (UNSETTLED, at);
            // Invalid text can overrun in any grammar, but the parser never gets past it.
            if FUSED && !S::OVERRUNS || at >= self.overrun {
                found = S::scan(if S::MODES { self.mode().into() } else { 0 }, text.as_bytes(), at);
            }
            let (kind, end) =
                if found.0 == UNSETTLED { self.longest_match(text, at) } else { found };
            if kind <= invalid {
                return (kind, at, end);
            }
            if !FUSED {
                self.problem = None;
            }
            record.skipped(kind, end);
            at = skip_blanks::<S, R>(text, end, record);
            if FUSED && settled::<S>(text, at) != UNSETTLED {
                return (settled::<S>(text, at), at, at);
            }
        }
        (END, at, at)
    }

    /// The whole of the first token from `at` on, with whatever is wrong with it. A mode that is
    /// still open at the end of the input is wrong with that end.
    #[inline]
    pub(crate) fn lexeme<S: Scanner>(
        &mut self,
        text: &str,
        at: usize,
        record: &mut impl Record,
    ) -> Lexeme {
        let (kind, start, end) = self.next_token::<S, _, false>(text, at, record);
        let problem = match self.top.checked_sub(1).filter(|_| kind == END) {
            Some(top) => {
                Some(self.modes[top].opener).map(|(meant, span)| LexError::Unclosed { meant, span })
            }
            None => self.problem.take(),
        };
        Lexeme { kind, span: Span::new(start, end), problem }
    }
}

/// The kind of the token at `at`, if its first byte settles it; otherwise [`UNSETTLED`].
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn settled<S: Scanner>(text: &str, at: usize) -> Kind {
    text.as_bytes().get(at).map_or(UNSETTLED, |&byte| S::SETTLED[usize::from(byte)])
}

/// Passes over white space without the DFA, unless `record` would then hear of other matches than
/// the DFA finds.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn skip_blanks<S: Scanner, R: Record>(text: &str, at: usize, record: &mut R) -> usize {
    if R::KEEPS_SKIPPED && S::BLANKS == UNSETTLED {
        return at;
    }
    let end = S::blanks(text.as_bytes(), at);
    if R::KEEPS_SKIPPED && end != at {
        // The match may go on with white space beyond ASCII.
        if text.as_bytes().get(end).is_some_and(|byte| !byte.is_ascii()) {
            return at;
        }
        record.skipped(S::BLANKS, end);
    }
    end
}
