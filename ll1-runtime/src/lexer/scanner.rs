//! What the generated code of a DFA offers, and the short cuts that a cursor takes with it.

use super::{LexerTable, Record, TokenSource};
use crate::table::{Kind, Terminals};

/// In place of a kind: the scanner leaves this token to the table.
pub const UNSETTLED: Kind = Kind::MAX;

/// In place of a kind and an end: the scanner leaves this token to the table.
pub const GIVE_UP: (Kind, usize) = (UNSETTLED, 0);

/// The end of what the scanner has found, unless it gave up.
#[inline(always)]
pub fn end_of((kind, end): (Kind, usize)) -> Option<usize> {
    if kind == UNSETTLED { None } else { Some(end) }
}

/// Added to the number of a pattern, in place of its kind: it has matched, and its `with` function or
/// its change of mode is still to come.
pub const ACTIVE: Kind = 1 << 15;

/// The DFA as code.
pub trait Scanner {
    /// The terminals, again, so that they are constants on the hot path.
    const TERMINALS: Terminals<'static>;
    /// Whether there is more than one mode.
    const MODES: bool = false;
    /// Whether there are soft tokens, other than keywords.
    const OFFERS: bool = false;
    /// Whether `scan` can give [`ACTIVE`].
    const ACTS: bool = false;
    /// Whether there may be a [`Layout`](super::Layout).
    const LAYOUT: bool = false;
    /// Whether a failed long match can read any distance past the token that wins.
    const OVERRUNS: bool = false;
    /// By mode and byte, the only token that starts with it, if that token is scanned only when it
    /// is taken; otherwise [`UNSETTLED`].
    const SETTLED: &'static [[Kind; 256]] = &[];
    /// By mode, the kind of the skipped text that `blanks` passes over, if a run of that is one match;
    /// otherwise [`UNSETTLED`].
    const BLANKS: &'static [Kind] = &[];
    /// Whether such a match can go on beyond ASCII.
    const WIDE_BLANKS: bool = false;

    /// The terminals of `table`.
    #[inline(always)]
    fn terminals<'a>(_table: &LexerTable<'a>) -> Terminals<'a> {
        Self::TERMINALS
    }

    /// Whether `kind` is one of [`LexerTable::soft`].
    #[inline(always)]
    fn is_soft(_table: &LexerTable<'_>, _kind: Kind) -> bool {
        false
    }

    /// Passes over white space, or some of it.
    #[inline(always)]
    fn blanks(_mode: usize, _bytes: &[u8], at: usize) -> usize {
        at
    }

    /// The kind and end of the token or skipped text at `at`; or [`ACTIVE`], or [`UNSETTLED`].
    /// `start` is a place in [`LexerTable::starts`].
    #[inline(always)]
    fn scan(_start: usize, _bytes: &[u8], at: usize) -> (Kind, usize) {
        (UNSETTLED, at)
    }

    /// The end of the token at `at`: found now if it was settled, and otherwise `scanned`. `None`
    /// leaves it to the table.
    #[inline(always)]
    fn finish(
        _mode: usize,
        _kind: Kind,
        _bytes: &[u8],
        _at: usize,
        scanned: usize,
    ) -> Option<usize> {
        Some(scanned)
    }
}

/// Leaves every token to the table: for splitting text by tables that were built at run time.
pub struct NoScanner;

impl Scanner for NoScanner {
    const TERMINALS: Terminals<'static> =
        Terminals { invalid: 0, labels: "", soft: &[], layout: None };
    const LAYOUT: bool = true;
    const OFFERS: bool = true;

    fn terminals<'a>(table: &LexerTable<'a>) -> Terminals<'a> {
        table.terminals
    }

    fn is_soft(table: &LexerTable<'_>, kind: Kind) -> bool {
        table.soft.contains(&kind)
    }
}

impl TokenSource<'_> {
    /// The mode, as a constant where there is only one.
    #[inline(always)]
    pub(super) fn mode_for<S: Scanner>(&self) -> usize {
        if S::MODES { self.mode() } else { 0 }
    }

    /// The kind of the token at `at`, if its first byte settles it; otherwise [`UNSETTLED`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn settled<S: Scanner>(&self, text: &str, at: usize) -> Kind {
        match (S::SETTLED.get(self.mode_for::<S>()), text.as_bytes().get(at)) {
            (Some(kinds), Some(&byte)) => kinds[usize::from(byte)],
            _ => UNSETTLED,
        }
    }

    /// The end of the last token found, unless the scanner gives up. Unless that was [`settled`](Self::settled), it
    /// is `scanned`; if it was, `scanned` is no further than its `start`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn finish<S: Scanner>(
        &self,
        kind: Kind,
        text: &str,
        start: usize,
        scanned: usize,
    ) -> Option<usize> {
        // It may have led to a mode in which its kind is settled.
        if S::MODES && scanned > start {
            return Some(scanned);
        }
        S::finish(self.mode_for::<S>(), kind, text.as_bytes(), start, scanned)
    }

    /// Passes over white space without the DFA, unless `record` would then hear of other matches than
    /// the DFA finds.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn skip_blanks<S: Scanner, R: Record>(
        &self,
        text: &str,
        at: usize,
        record: &mut R,
    ) -> usize {
        let mode = self.mode_for::<S>();
        let kind = S::BLANKS.get(mode).copied().unwrap_or(UNSETTLED);
        if R::KEEPS_SKIPPED && kind == UNSETTLED {
            return at;
        }
        let end = S::blanks(mode, text.as_bytes(), at);
        if R::KEEPS_SKIPPED && end != at {
            if S::WIDE_BLANKS && text.as_bytes().get(end).is_some_and(|byte| !byte.is_ascii()) {
                return at;
            }
            record.skipped(kind, end);
        }
        end
    }
}
