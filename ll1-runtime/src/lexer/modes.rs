//! The stack of modes.

use super::source::{Frame, LexState, TokenSource};
use super::{LexError, ModeChange};
use crate::Span;
use crate::lean::LeanIterator;
use crate::table::{END, Kind};

impl TokenSource<'_> {
    #[inline]
    pub(super) fn mode(&self) -> usize {
        self.state.mode.into()
    }

    /// Does what `token` does to the modes.
    #[inline(always)]
    pub(super) fn change_mode(&mut self, change: ModeChange, token: (Kind, Span)) {
        let (mode, opener) = match change {
            ModeChange::Stay => return,
            ModeChange::Pop => {
                self.leave_mode();
                return;
            }
            ModeChange::Push(mode) => (mode, token),
            ModeChange::Switch(mode) => (mode, self.leave_mode().unwrap_or((END, token.1))),
        };
        self.state.top = self.enter(Frame { mode, below: self.state.top, opener });
        self.state.mode = mode;
    }

    /// Returns to the mode before, if there is one, and gives the token that opened this.
    #[inline(always)]
    fn leave_mode(&mut self) -> Option<(Kind, Span)> {
        let Frame { below, opener, .. } = self.frames[self.state.top.checked_sub(1)?];
        self.state.mode = below.checked_sub(1).map_or(0, |below| self.frames[below].mode);
        self.state.top = below;
        self.tidy();
        Some(opener)
    }

    /// What is wrong with the end of `text`, if a quote, a bracket or the like has opened a mode that
    /// is still open. A token such as `=` may enter a mode too, but nobody would say that it is unclosed.
    #[cold]
    pub(super) fn unclosed_mode(&self, text: &str) -> Option<LexError> {
        let Frame { mode, opener: (meant, span), .. } =
            self.frames[self.state.top.checked_sub(1)?];
        let (opener, mut patterns) = (&text[span.range()], self.table.patterns.iter());
        let is_delimiter = opener.contains(['"', '\'', '`', '(', '[', '{', '<'])
            || opener.contains("/*")
            || meant > self.table.terminals.invalid
            || !opener.is_empty()
                && patterns
                    .any(|it| (it.kind, it.mode, it.change) == (meant, mode, ModeChange::Pop));
        (meant != END && is_delimiter).then_some(LexError::Unclosed { meant, span })
    }

    /// The state `after` some tokens that a repair has `deleted`, as if they had not been there.
    pub(crate) fn without(&mut self, [before, after]: [LexState; 2], deleted: &[Kind]) -> LexState {
        LexState { lines: self.lines_without([before.lines, after.lines], deleted), ..before }
    }

    /// `state` after a token of `kind` that a repair has inserted.
    pub(crate) fn with(&mut self, state: LexState, kind: Kind) -> LexState {
        let table = self.table;
        self.state = state;
        table.terminals.layout.iter().each(|layout| self.state.lines.pass(layout, kind));
        if table.modes > 1 {
            let mut own = table
                .patterns
                .iter()
                .filter(|it| it.kind == kind && usize::from(it.mode) == self.mode());
            self.change_mode(
                own.next().map_or(ModeChange::Stay, |it| it.change),
                (kind, Span::default()),
            );
        }
        self.state
    }
}
