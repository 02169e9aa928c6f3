//! The one loop that splits text into tokens.
//!
//! The parser, the replay that explains an error, and the tree for recovery all get their tokens
//! from [`TokenSource::next_token`], so they cannot disagree. The generated [`Scanner`] is only a
//! faster way to the same matches.

use alloc::vec::Vec;

use super::layout::{Lines, Portion};
use super::{ACTIVE, LexError, Lexeme, LexerTable, Offer, Record, Scanner, UNSETTLED};
use crate::Span;
use crate::map::Map;
use crate::span::bom_len;
use crate::table::{END, Kind};

/// A mode that has been entered, or a block of indented lines.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    pub mode: u16,
    /// The frame to return to, from 1.
    pub below: usize,
    /// The token that opened it, or [`END`] if none needs to close it. A block has its indentation.
    pub opener: (Kind, Span),
}

/// All that the text so far means for the splitting of the rest.
#[derive(Clone, Copy, Default)]
pub(crate) struct LexState {
    /// The frame of the current mode, from 1; 0 in the main mode.
    pub(super) top: usize,
    /// That frame's mode.
    pub(super) mode: u16,
    pub(super) lines: Lines,
}

impl LexState {
    /// The state at the start of a text.
    pub(crate) fn new(portion: Portion) -> Self {
        Self { lines: Lines::new(portion), ..Self::default() }
    }
}

/// A place between two tokens.
#[derive(Clone, Copy, Default)]
pub(crate) struct Place {
    pub at: usize,
    pub state: LexState,
}

/// A state to go back to.
#[derive(Clone, Copy)]
pub(crate) struct SourceMark {
    state: LexState,
    pub(super) pinned: usize,
}

/// The lexer's state between tokens. The place in the text is the caller's to keep.
pub(crate) struct TokenSource<'a> {
    pub(super) table: &'a LexerTable<'a>,
    /// Linked stacks, so that leaving a frame need not destroy what a [`SourceMark`] goes back to.
    pub(super) frames: Vec<Frame>,
    pub(crate) state: LexState,
    /// The soft tokens that the parser can take next.
    pub(crate) offer: Offer,
    /// How many frames a mark may still need.
    pub(super) pinned: usize,
    /// By offset and state from which no token can be finished, a place in `failures`.
    pub(super) dead_ends: Map,
    /// The state and the offset at which each such search got stuck.
    pub(super) failures: Vec<(usize, usize)>,
    /// The end of the text that `dead_ends` covers. The scanner, which cannot use them, stays out.
    pub(super) overrun: usize,
    /// The end of the last token that was refused because it starts in a line's indentation. No
    /// indentation before there is matched, or a token of many lines would be read once for each.
    pub(super) refused_end: usize,
    /// What was wrong with the last match that had something wrong.
    pub(super) problem: Option<LexError>,
}

impl<'a> TokenSource<'a> {
    pub(crate) fn new(table: &'a LexerTable<'a>) -> Self {
        let (frames, state, dead_ends, failures) = Default::default();
        Self {
            table,
            frames,
            state,
            offer: 0,
            pinned: 0,
            dead_ends,
            failures,
            overrun: 0,
            refused_end: 0,
            problem: None,
        }
    }

    /// One in which every [`LexState`] stays valid.
    pub(crate) fn persistent(table: &'a LexerTable<'a>) -> Self {
        Self { pinned: usize::MAX, ..Self::new(table) }
    }

    /// From now on it is [`persistent`](Self::persistent).
    pub(crate) fn keep_states(&mut self) {
        self.pinned = usize::MAX;
    }

    /// Forgets what went wrong so far, in order to find it again.
    pub(crate) fn forget_problems(&mut self) {
        (self.dead_ends, self.failures, self.overrun, self.problem) = Default::default();
    }

    pub(crate) fn table(&self) -> &'a LexerTable<'a> {
        self.table
    }

    /// Goes to where the tokens of `text` start: after its byte-order mark, which is skipped text.
    pub(crate) fn start(
        &mut self,
        text: &str,
        portion: Portion,
        record: &mut impl Record,
    ) -> usize {
        self.state = LexState::new(portion);
        let start = bom_len(text);
        if start > 0 {
            record.skipped(self.table.terminals.invalid + 1, start);
        }
        start
    }

    /// Keeps the present state until [`reset`](Self::reset) goes back to it.
    #[inline]
    pub(crate) fn mark(&mut self) -> SourceMark {
        let pinned = self.pinned.max(self.frames.len());
        SourceMark { state: self.state, pinned: core::mem::replace(&mut self.pinned, pinned) }
    }

    #[inline]
    pub(crate) fn reset(&mut self, mark: SourceMark) {
        self.frames.truncate(self.pinned);
        (self.state, self.pinned) = (mark.state, mark.pinned);
    }

    /// Adds `frame`, and gives its number.
    #[inline]
    pub(super) fn enter(&mut self, frame: Frame) -> usize {
        self.frames.push(frame);
        self.frames.len()
    }

    /// Frees the frames that have been left.
    #[inline]
    pub(super) fn tidy(&mut self) {
        self.frames.truncate(self.state.top.max(self.state.lines.block).max(self.pinned));
    }

    /// The first state under `offer`.
    pub(super) fn first(&self, offer: Offer) -> usize {
        self.table.starts[usize::from(offer) * self.table.modes + self.mode()].into()
    }

    /// The token at `place` under `offer`, and the place after it.
    pub(crate) fn lexeme_at<S: Scanner>(
        &mut self,
        text: &str,
        place: Place,
        offer: Offer,
        record: &mut impl Record,
    ) -> (Lexeme, Place) {
        (self.state, self.offer) = (place.state, offer);
        let lexeme = self.lexeme::<S>(text, place.at, record);
        let at = lexeme.span.end;
        (lexeme, Place { at, state: self.state })
    }

    /// The kind, start and end of the first token from `at` on. `record` hears of the skipped text
    /// before it. Under a layout, `at` must be the end of the token before.
    ///
    /// A `FUSED` caller is the parser itself. It stops at the first invalid token, and it scans a
    /// token that the first byte settles only on taking it, so the end of such a token is not found.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn next_token<S: Scanner, R: Record, const FUSED: bool>(
        &mut self,
        text: &str,
        at: usize,
        record: &mut R,
    ) -> (Kind, usize, usize) {
        if S::LAYOUT {
            self.laid_out::<S, R, FUSED>(text, at, record)
        } else {
            self.next_match::<S, R, FUSED>(text, at, record)
        }
    }

    /// The same, as if there were no layout.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn next_match<S: Scanner, R: Record, const FUSED: bool>(
        &mut self,
        text: &str,
        mut at: usize,
        record: &mut R,
    ) -> (Kind, usize, usize) {
        let invalid = S::terminals(self.table).invalid;
        while at < text.len() {
            let (kind, end) = self.match_at::<S, FUSED>(text, at);
            if kind <= invalid {
                return (kind, at, end);
            }
            if !FUSED {
                self.problem = None;
            }
            record.skipped(kind, end);
            at = self.skip_blanks::<S, R>(text, end, record);
            if FUSED && self.settled::<S>(text, at) != UNSETTLED {
                return (self.settled::<S>(text, at), at, at);
            }
        }
        (END, at, at)
    }

    /// The kind and end of the token or skipped text at `at`, which is before the end of `text`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn match_at<S: Scanner, const FUSED: bool>(
        &mut self,
        text: &str,
        at: usize,
    ) -> (Kind, usize) {
        let mut found = (UNSETTLED, at);
        // Invalid text can overrun in any grammar, but the parser never gets past it.
        if FUSED && !S::OVERRUNS || at >= self.overrun {
            let offer = if S::OFFERS { usize::from(self.offer) } else { 0 };
            let start = if S::MODES { offer * self.table.modes + self.mode() } else { offer };
            found = S::scan(start, text.as_bytes(), at);
        }
        match found {
            (UNSETTLED, _) => self.longest_match(text, at),
            (number @ ACTIVE.., end) if S::ACTS => {
                let pattern = &self.table.patterns[usize::from(number - ACTIVE)];
                self.act(pattern, text, Span::new(at, end))
            }
            found => found,
        }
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
        let problem =
            (kind == END).then(|| self.unclosed_mode(text)).flatten().or(self.problem.take());
        Lexeme { kind, span: Span::new(start, end), problem }
    }
}
