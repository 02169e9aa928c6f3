//! Error recovery: one error for one mistake, and a whole tree for any input.
//!
//! The recognizer reads the tokens and notes each production that it takes. At an error it edits
//! the tokens: by a small repair if it finds one, and otherwise by skipping to a token that some
//! rule on the stack can go on with. The tree is then built from the notes, over the edited
//! tokens, so it is always a tree of the grammar.
//!
//! Time is linear because work is paid for: each token earns some steps, searches spend them,
//! and a debt is paid off by skipping tokens.

mod openers;
mod rebuild;
mod repair;
mod resync;
mod wording;

use alloc::collections::VecDeque;
use alloc::vec::Vec;

pub(crate) use openers::point_at_openers;

use crate::cursor::Leaves;
use crate::diagnose::{LOOK_BACK, Seen, WINDOW, diagnose, lookahead};
use crate::lexer::Fault;
use crate::span::LineCounter;
use crate::table::{END, Entry, Kind, Program, Recognizer, State};
use crate::tree::Lexed;
use crate::{Error, ErrorKind};

/// How many tokens before an error a repair may start.
const HISTORY: usize = 24;
/// The steps that recovery starts with, and those that each token adds.
const FIRST_STEPS: u64 = 1_000_000;
const STEPS_PER_TOKEN: u64 = 150;

/// The parser before one token.
#[derive(Clone, Copy)]
struct Point {
    state: State,
    token: usize,
    /// How many productions had been noted.
    noted: usize,
}

/// A change to the tokens, made for the error numbered `error`.
#[derive(Clone, Copy)]
struct Edit {
    /// The token to delete, or to insert before.
    token: usize,
    insert: Option<Kind>,
    error: usize,
}

struct Recovery<'r, 'a> {
    recognizer: Recognizer<'r>,
    lexed: &'r Lexed<'a>,
    /// The leaf and the kind of each token; the last is the end of the input.
    leaves: Vec<usize>,
    kinds: Vec<Kind>,
    /// The last few points since the last edit; the newest is where the parser stands.
    history: VecDeque<Point>,
    notes: Vec<u32>,
    edits: Vec<Edit>,
    errors: Vec<Error>,
}

/// The nodes and errors for `lexed`, and the leaf of each missing token with its error's number.
pub(crate) fn recover<'a>(
    program: &Program<'a>,
    entry: Entry,
    lexed: Lexed<'a>,
) -> (Leaves<'a>, Vec<Error>, Vec<(u32, usize)>) {
    let leaves: Vec<usize> = lexed.tokens_from(0).collect();
    let mut recovery = Recovery {
        recognizer: Recognizer::new(program),
        lexed: &lexed,
        kinds: leaves.iter().map(|&leaf| lexed.leaves[leaf].kind).collect(),
        leaves,
        history: VecDeque::new(),
        notes: Vec::new(),
        edits: Vec::new(),
        errors: Vec::new(),
    };
    recovery.recognizer.checkpoint();
    recovery.run(State::at(entry.address));

    let Recovery { leaves, notes, edits, mut errors, .. } = recovery;
    let mut lines = LineCounter::new(lexed.text);
    errors.iter_mut().for_each(|error| error.locate(&mut lines));
    let (cursor, missing) = rebuild::rebuild(program, entry, lexed, &leaves, &edits, &notes);
    (cursor, errors, missing)
}

impl Recovery<'_, '_> {
    fn run(&mut self, mut state: State) {
        let mut token = 0;
        loop {
            if self.history.len() > HISTORY {
                self.history.pop_front();
            }
            self.history.push_back(Point { state, token, noted: self.notes.len() });
            let tokens = lookahead(self.kinds[token..].iter().copied());
            if self.noting(|recognizer| recognizer.shift(&mut state, &tokens)) {
                if tokens[0] == END {
                    return;
                }
                token += 1;
                continue;
            }
            match self.handle_error() {
                Some(resumed) => (state, token) = resumed,
                None => return,
            }
            self.history.clear();
        }
    }

    /// Runs the recognizer for real: the productions that it takes are noted.
    fn noting<T>(&mut self, run: impl FnOnce(&mut Recognizer<'_>) -> T) -> T {
        self.recognizer.log = Some(core::mem::take(&mut self.notes));
        let result = run(&mut self.recognizer);
        self.notes = self.recognizer.log.take().unwrap_or_default();
        result
    }

    /// The steps that may still be spent with the parser at `token`.
    fn credit(&self, token: usize) -> u64 {
        (FIRST_STEPS + STEPS_PER_TOKEN * token as u64).saturating_sub(self.recognizer.work)
    }

    /// Reports the error that the parser has met, and edits the tokens to get past it.
    /// Returns the state and token to go on from, or `None` if the parse is complete.
    fn handle_error(&mut self) -> Option<(State, usize)> {
        let here = self.history[self.history.len() - 1];
        let from = self.history[self.history.len().saturating_sub(LOOK_BACK + 1)];
        let window = self.leaves[from.token..].iter().take(WINDOW);
        let window: Vec<Seen> = window.map(|&leaf| self.lexed.seen(leaf)).collect();
        let (index, error) =
            diagnose(&mut self.recognizer, from.state, &window, Some(self.lexed.text));
        let (stuck, edits) = (from.token + index, self.edits.len());
        let runs_to_end =
            error.kind() == ErrorKind::Unclosed && error.span().end == self.lexed.text.len();
        let meant = window[index].fault.as_ref().map(|fault| match fault {
            Fault::Unclosed { meant, .. }
            | Fault::Malformed { meant, .. }
            | Fault::Refused { meant, .. } => *meant,
        });
        self.errors.push(error);

        let resumed = if runs_to_end && stuck <= here.token {
            self.give_up(self.history[self.history.len() - 1 - (here.token - stuck)])
        } else if let Some(repair) = self.find_repair(stuck, meant) {
            Some(self.apply(&repair))
        } else {
            self.resync(here)
        };
        // A broken token explains itself, and whatever it swallowed is no second mistake.
        if meant.is_none() {
            self.word_assumption(edits);
        }
        resumed
    }

    fn edit(&mut self, token: usize, insert: Option<Kind>) {
        self.edits.push(Edit { token, insert, error: self.errors.len() - 1 });
    }
}
