//! Goes over the tokens of a failed parse again, to find the parser's state just before the error.
//!
//! A parser only says that it failed, and where. Whichever cursor it had then pushes the tokens
//! that were taken into a [`Replay`], whose recognizer makes the same decisions on them. It stays a
//! few tokens behind: a decision that looked ahead at the wrong token may have misled the parser
//! that long before it failed.

use alloc::vec::Vec;

use crate::diagnose::{diagnose, look_back};
use crate::lean::LeanIterator;
use crate::lexer::Lexeme;
use crate::predicate::{IMAGINED, Oracle, Sight};
use crate::read::too_complex;
use crate::table::{END, Entry, Kind, Program, Recognizer, State, Stop};
use crate::{Error, ErrorKind, Span};

/// How many tokens the recognizer takes at a time.
const BATCH: usize = 256;

pub(crate) struct Replay<'a> {
    recognizer: Recognizer<'a>,
    /// The recognizer's state before `window`, unless it could not get there.
    state: Result<State, Error>,
    window: Vec<Lexeme>,
    /// The tokens before `window`.
    pub position: usize,
}

impl<'a> Replay<'a> {
    pub(crate) fn new(program: &'a Program<'a>, entry: Entry) -> Self {
        Self::at(program, entry.address, &[])
    }

    /// One that goes on at `address`, with a parser's `stack`.
    pub(crate) fn at(program: &'a Program<'a>, address: u32, stack: &[u32]) -> Self {
        let mut recognizer = Recognizer::new(program);
        let state = Ok(recognizer.state(address, stack));
        Self { recognizer, state, window: Vec::new(), position: 0 }
    }

    /// Adds a token that the parser took.
    pub(crate) fn push(&mut self, token: Lexeme, oracle: &Oracle<'_>) {
        self.window.push(token);
        if self.window.len() > BATCH + look_back(self.recognizer.program) {
            self.catch_up(oracle);
        }
    }

    fn catch_up(&mut self, oracle: &Oracle<'_>) {
        let settled = self.window.len().saturating_sub(look_back(self.recognizer.program));
        let kinds: Vec<Kind> = self.window.iter().map(|token| token.kind).into_vec();
        for (at, token) in self.window[..settled].iter().enumerate() {
            let Ok(state) = &mut self.state else { break };
            let sight = Sight { position: self.position + at, span: token.span };
            if !self.recognizer.shift(state, &kinds[at..], &|_, id| oracle(id, sight)) {
                self.state = Err(astray(self.recognizer.program, token.span));
            } else if self.recognizer.is_too_complex(self.recognizer.work, self.position + at) {
                self.state = Err(too_complex(token.span.start));
            }
        }
        self.window.drain(..settled);
        self.position += settled;
    }

    /// Why the parser stopped before the first of `rest`, of which there is at least one. If it
    /// had read on, the error may be as far ahead as it looked.
    pub(crate) fn error(
        &mut self,
        mut rest: &mut dyn Iterator<Item = Lexeme>,
        text: Option<&str>,
        oracle: &Oracle<'_>,
    ) -> Error {
        let mut stop = None;
        while let Some(token) = rest.next() {
            self.catch_up(oracle);
            let state = match &self.state {
                Ok(state) => *state,
                Err(error) => return error.clone(),
            };
            let (kind, span, before) = (token.kind, token.span, self.recognizer.work);
            stop.get_or_insert(span);
            self.window.push(token);
            let kinds: Vec<Kind> = self.window.iter().map(|token| token.kind).into_vec();
            let known = |at: usize, id| {
                oracle(id, Sight { position: self.position + at, span: self.window[at].span })
            };
            if self.recognizer.viable(state, &kinds, &known).is_none()
                && let Some(mut error) =
                    diagnose(&mut self.recognizer, state, (&self.window, &known), text)
            {
                // A `dedent` is shown before the line that is indented less.
                let terminals = &self.recognizer.program.terminals;
                if terminals.is_dedent(kind)
                    && error.span() == span
                    && let Some(next) = (&mut rest).find(|next| !terminals.is_dedent(next.kind))
                {
                    error.move_to(Span::new(next.span.start, next.span.start));
                }
                return error;
            } else if kind == END {
                break;
            }
            // What was only tried does not count against the limit.
            self.recognizer.work = before;
        }
        astray(self.recognizer.program, stop.unwrap_or_default())
    }
}

/// The error for when the recognizer does not do as the parser did.
pub(crate) fn astray(program: &Program<'_>, span: Span) -> Error {
    if program.asks {
        let message = "this does not fit the alternative that lookahead chose, \
            which it had to do before a predicate in that could be run";
        return Error::new(ErrorKind::UnexpectedToken, span, message.into());
    }
    let message = "the input is read differently the second time; \
        a `with` function or a token's pattern must give the same answer each time";
    Error::new(ErrorKind::InvalidToken, span, message.into())
}

/// What a parser makes of a row of tokens.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// It is a sentence.
    Accepted,
    /// The parser stops at the token with this index.
    Refused(usize),
    /// The parser stops at an operator that `nonassoc` forbids there.
    Chained,
}

/// Runs the recognizer over `tokens`, the last of which is [`END`]. The generator tries sentences
/// on its own tables with this.
pub fn recognize(program: &Program<'_>, entry: Entry, tokens: &[Kind]) -> Verdict {
    debug_assert_eq!(tokens.last(), Some(&END));
    let (mut recognizer, mut state) = (Recognizer::new(program), State::at(entry.address));
    for at in 0..tokens.len() {
        match recognizer.advance(&mut state, &tokens[at..], IMAGINED) {
            Stop::Took(_) => {}
            Stop::Barred => return Verdict::Chained,
            Stop::Refused | Stop::Undecided => return Verdict::Refused(at),
        }
    }
    Verdict::Accepted
}
