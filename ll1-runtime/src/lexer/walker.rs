//! The plain longest-match walk of the DFA's table, in linear time.

use alloc::collections::BTreeSet;
use alloc::vec::Vec;

use super::{Lexicon, ModeChange, Pattern, Scanner, UNSETTLED};
use crate::Span;
use crate::error::SharedError;
use crate::table::Kind;

/// Failed walks are remembered once in this many bytes.
const STRIDE: usize = 32;

/// What is wrong with a token, or may be.
#[derive(Clone)]
pub(crate) enum Fault {
    /// The token `meant` starts here and never ends. When a shorter token matches instead (`/`
    /// of `/*`), this matters only if the parser then fails close by.
    Unclosed { meant: Kind, span: Span },
    /// The token `meant` holds a character that it may not, at this offset.
    Malformed { meant: Kind, at: usize },
    /// The user's code refused the token.
    Refused { meant: Kind, cause: SharedError },
}

#[derive(Clone, Copy)]
struct ModeFrame {
    mode: u16,
    below: usize,
    opener: (Kind, Span),
}

/// The modes as they were at some place, to go back to.
#[derive(Clone, Copy)]
pub(crate) struct WalkerMark {
    top: usize,
    pinned: usize,
}

/// The lexer's state between tokens.
pub(crate) struct Walker<'a> {
    lexicon: &'a Lexicon<'a>,
    /// A linked stack, so that leaving a mode need not destroy what a [`WalkerMark`] goes back to.
    modes: Vec<ModeFrame>,
    /// The current frame of `modes`, from 1; 0 in the main mode.
    top: usize,
    /// How many frames a mark may still need.
    pinned: usize,
    /// Offsets and states from which no token can be finished. A walk that reaches one stops, so
    /// no text is searched in vain twice (Reps, "Maximal-munch tokenization in linear time").
    hopeless: BTreeSet<(usize, usize)>,
    /// The end of the text that `hopeless` covers. The scanner must stay out of it.
    overrun: usize,
    /// Set by each walk that finds one, and never cleared here.
    pub fault: Option<Fault>,
}

impl<'a> Walker<'a> {
    pub(crate) fn new(lexicon: &'a Lexicon<'a>) -> Self {
        let hopeless = BTreeSet::new();
        Self { lexicon, modes: Vec::new(), top: 0, pinned: 0, hopeless, overrun: 0, fault: None }
    }

    /// Keeps the present modes until [`reset`](Self::reset) goes back to them.
    pub(crate) fn mark(&mut self) -> WalkerMark {
        WalkerMark { top: self.top, pinned: core::mem::replace(&mut self.pinned, self.modes.len()) }
    }

    pub(crate) fn reset(&mut self, mark: WalkerMark) {
        self.modes.truncate(self.pinned);
        (self.top, self.pinned) = (mark.top, mark.pinned);
    }

    #[inline]
    fn mode(&self) -> u16 {
        self.top.checked_sub(1).map_or(0, |top| self.modes[top].mode)
    }

    /// The kind and end of the token or skipped text at `at`, which is before the end of `text`.
    /// `goes_on` says whether the caller lexes on after invalid text, which may have overrun too.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn next<S: Scanner>(
        &mut self,
        text: &str,
        at: usize,
        goes_on: bool,
    ) -> (Kind, usize) {
        if !(S::OVERRUNS || goes_on) || at >= self.overrun {
            let found = S::scan(if S::MODES { self.mode().into() } else { 0 }, text.as_bytes(), at);
            if found.0 != UNSETTLED {
                return found;
            }
        }
        self.walk(text, at)
    }

    /// The mode that is still open at the end of the input, as a fault of its opener.
    pub(crate) fn unclosed_mode(&self) -> Option<Fault> {
        let (meant, span) = self.modes[self.top.checked_sub(1)?].opener;
        Some(Fault::Unclosed { meant, span })
    }

    /// As [`next`](Self::next), by the table alone.
    #[cold]
    #[inline(never)]
    pub(crate) fn walk(&mut self, text: &str, start: usize) -> (Kind, usize) {
        let lexicon = self.lexicon;
        let first = usize::from(lexicon.starts[usize::from(self.mode())]);
        let (mut state, mut at, mut best) = (first, start, (first, start));
        let stuck = loop {
            let (next, len) = lexicon.step(state, text, at);
            if next == 0 {
                break true;
            }
            (state, at) = (next, at + len);
            if lexicon.accepts(state).is_some() {
                best = (state, at);
            } else if at <= self.overrun
                && at % STRIDE < len
                && self.hopeless.contains(&(at, state))
            {
                break false;
            }
        };
        if at - best.1 > STRIDE {
            self.remember(text, best, at);
        }
        let inside = lexicon.inside(state).filter(|_| stuck);
        match (lexicon.accepts(best.0), inside) {
            (Some(pattern), _) => {
                if let Some((meant, _)) = inside.filter(|_| ends_line(text, at)) {
                    self.fault = Some(Fault::Unclosed { meant, span: Span::new(start, at) });
                }
                self.accept(&lexicon.patterns[pattern], text, Span::new(start, best.1))
            }
            (None, Some(inside)) => self.broken(text, Span::new(start, at), inside),
            (None, None) => {
                let len = text[start..].chars().next().map_or(0, char::len_utf8);
                (lexicon.terminals.invalid, start + len)
            }
        }
    }

    /// Records that nothing is accepted on the way from `from` to `end`.
    fn remember(&mut self, text: &str, from: (usize, usize), end: usize) {
        let (mut state, mut at) = from;
        while at < end {
            let (next, len) = self.lexicon.step(state, text, at);
            (state, at) = (next, at + len);
            if at % STRIDE < len {
                self.hopeless.insert((at, state));
            }
        }
        self.overrun = self.overrun.max(end);
    }

    fn accept(&mut self, pattern: &Pattern<'_>, text: &str, mut span: Span) -> (Kind, usize) {
        let (matched, rest) = (&text[span.range()], &text[span.end..]);
        let ignore_case = self.lexicon.ignore_case;
        let spells =
            |word: &str| word == matched || ignore_case && word.eq_ignore_ascii_case(matched);
        if let Some(&(_, keyword)) = pattern.keywords.iter().find(|(word, _)| spells(word)) {
            return (keyword, span.end);
        }
        let meant = pattern.kind;
        if let Some(with) = pattern.with {
            let cause = match with(matched, rest) {
                Ok(more) if rest.is_char_boundary(more) => Ok(more),
                Ok(_) => Err(Some("a `with` function gave a length that the text lacks".into())),
                Err(cause) => Err(cause),
            };
            match cause {
                Ok(more) => span.end += more,
                // The function may have searched all the rest, so none of it is lexed again.
                Err(cause) => {
                    self.fault = Some(match cause {
                        Some(cause) => Fault::Refused { meant, cause: cause.into() },
                        None => Fault::Unclosed { meant, span },
                    });
                    return (self.lexicon.terminals.invalid, text.len());
                }
            }
        }
        match pattern.change {
            ModeChange::Stay => {}
            ModeChange::Push(mode) => {
                self.modes.push(ModeFrame { mode, below: self.top, opener: (meant, span) });
                self.top = self.modes.len();
            }
            ModeChange::Pop => {
                self.top = self.top.checked_sub(1).map_or(0, |t| self.modes[t].below);
                self.modes.truncate(self.top.max(self.pinned));
            }
        }
        (meant, span.end)
    }

    /// Makes one invalid token of a string or the like that got stuck at the end of `span`.
    /// It reads on to the closing delimiter, so that the rest of the body is not taken for code.
    fn broken(&mut self, text: &str, span: Span, (meant, body): (Kind, usize)) -> (Kind, usize) {
        let lexicon = self.lexicon;
        if ends_line(text, span.end) {
            self.fault = Some(Fault::Unclosed { meant, span });
            return (lexicon.terminals.invalid, span.end);
        }
        self.fault = Some(Fault::Malformed { meant, at: span.end });
        let (mut state, mut at) = (body, span.end);
        while lexicon.accepts(state).is_none() && !ends_line(text, at) {
            let (next, len) = lexicon.step(state, text, at);
            (state, at) = (if next == 0 { body } else { next }, at + len);
        }
        (lexicon.terminals.invalid, at)
    }
}

fn ends_line(text: &str, at: usize) -> bool {
    matches!(text.as_bytes().get(at), None | Some(b'\n' | b'\r'))
}
