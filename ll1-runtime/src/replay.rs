//! Goes over the tokens of a failed parse again, to find the parser's state just before the error.
//!
//! A parser only says that it failed, and where. Whichever cursor it had then pushes the tokens
//! that were taken into a [`Replay`], whose recognizer makes the same decisions on them. It stays a
//! few tokens behind: a decision that looked ahead at the wrong token may have misled the parser
//! that long before it failed.

use alloc::vec::Vec;

use crate::diagnose::{diagnose, look_back};
use crate::lexer::Lexeme;
use crate::table::{END, Entry, Kind, Op, Program, Recognizer, State};
use crate::{Error, ErrorKind, Span};

/// How many tokens the recognizer takes at a time.
const BATCH: usize = 256;

pub(crate) struct Replay<'a> {
    recognizer: Recognizer<'a>,
    /// The recognizer's state before `window`; `None` if it refused a token that the parser took.
    state: Option<State>,
    window: Vec<Lexeme>,
}

impl<'a> Replay<'a> {
    pub(crate) fn new(program: &'a Program<'a>, entry: Entry) -> Self {
        let state = Some(State::at(entry.address));
        Self { recognizer: Recognizer::new(program), state, window: Vec::new() }
    }

    /// Adds a token that the parser took.
    pub(crate) fn push(&mut self, token: Lexeme) {
        self.window.push(token);
        if self.window.len() > BATCH + look_back(self.recognizer.program) {
            self.catch_up();
        }
    }

    fn catch_up(&mut self) {
        let settled = self.window.len().saturating_sub(look_back(self.recognizer.program));
        let kinds: Vec<Kind> = self.window.iter().map(|token| token.kind).collect();
        for at in 0..settled {
            self.state = self.state.and_then(|mut state| {
                self.recognizer.shift(&mut state, &kinds[at..]).then_some(state)
            });
        }
        self.window.drain(..settled);
    }

    /// Why the parser stopped before the first of `rest`, of which there is at least one.
    pub(crate) fn error(
        &mut self,
        rest: &mut dyn Iterator<Item = Lexeme>,
        text: Option<&str>,
    ) -> Error {
        self.catch_up();
        let stop = self.window.len();
        self.window.extend(rest.take(self.recognizer.program.lookahead));
        let found =
            self.state.and_then(|state| diagnose(&mut self.recognizer, state, &self.window, text));
        found.map(|(_, error)| error).unwrap_or_else(|| {
            let message = "the input is read differently the second time; \
                a `with` function or a token's pattern must give the same answer each time";
            let span = self.window.get(stop).map_or(Span::default(), |token| token.span);
            Error::new(ErrorKind::InvalidToken, span, message.into())
        })
    }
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
    match (0..tokens.len()).find(|&at| !recognizer.shift(&mut state, &tokens[at..])) {
        None => Verdict::Accepted,
        Some(_) if matches!(recognizer.next_op(state), Op::Forbid(_)) => Verdict::Chained,
        Some(at) => Verdict::Refused(at),
    }
}
