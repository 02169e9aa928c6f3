//! What recovery does without a repair: it skips to a token that some rule on the stack can go
//! on with, and finishes the rules above that one in the shortest way.

use alloc::vec::Vec;

use super::{Point, Recovery};
use crate::diagnose::lookahead;
use crate::table::{END, State};

/// How many tokens may be made up in order to reach a rule that can go on.
const MAX_MISSING: usize = 16;
/// How many tokens the parser must then take. One alone is too often a coincidence.
const PROOF: usize = 3;

impl Recovery<'_, '_> {
    /// Returns the state and token to go on from, or `None` if the parse is complete.
    pub(super) fn resync(&mut self, from: Point) -> Option<(State, usize)> {
        let mut states = Vec::from([from.state]);
        let mut state = from.state;
        while states.len() <= MAX_MISSING && self.recognizer.complete(&mut state).is_some() {
            states.push(state);
        }
        for token in from.token..self.kinds.len() - 1 {
            if self.credit(token) == 0
                || self.kinds[token] == self.recognizer.program.terminals.invalid
            {
                continue;
            }
            if let Some(missing) = states.iter().position(|&state| self.goes_on(state, token)) {
                return Some((self.skip(from, token, missing), token));
            }
        }
        self.give_up(from)
    }

    /// Skips the rest of the input, and finishes every rule.
    pub(super) fn give_up(&mut self, from: Point) -> Option<(State, usize)> {
        self.skip(from, self.kinds.len() - 1, usize::MAX);
        None
    }

    fn goes_on(&mut self, mut state: State, token: usize) -> bool {
        let checkpoint = self.recognizer.checkpoint();
        let mut proof = (token..self.kinds.len()).take(PROOF);
        let goes_on = proof.all(|token| {
            self.recognizer.work += 1;
            let tokens = lookahead(self.kinds[token..].iter().copied());
            // An input that is also cut short is no reason to throw its last tokens away.
            tokens[0] == END || self.recognizer.shift(&mut state, &tokens)
        });
        self.recognizer.rewind(checkpoint);
        goes_on
    }

    /// Deletes the tokens up to `token`, and makes up at most `missing` others in their place.
    fn skip(&mut self, from: Point, token: usize, missing: usize) -> State {
        self.notes.truncate(from.noted);
        for skipped in from.token..token {
            self.edit(skipped, None);
        }
        let mut state = from.state;
        for _ in 0..missing {
            match self.noting(|recognizer| recognizer.complete(&mut state)) {
                Some(kind) => self.edit(token, Some(kind)),
                None => break,
            }
        }
        state
    }
}
