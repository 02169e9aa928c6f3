//! Repairs of any length: skip to a token that some rule on the stack can go on with, and finish
//! the rules above that one in the shortest way.

use alloc::vec::Vec;

use super::repair::{Repair, Trial};
use super::search::{HORIZON, Search};
use super::{Point, Recovery};
use crate::table::{END, State};

/// How many tokens may be made up in order to reach a rule that can go on.
const MAX_MISSING: usize = 16;

impl Recovery<'_, '_> {
    /// Enters for the race the repairs that finish rules and skip nothing.
    pub(super) fn close_rules(&mut self, search: &mut Search) {
        if self.has_credit(search.stuck) {
            let states = self.completions(self.here().state);
            self.resume_at(search, &states, self.here().token);
        }
    }

    /// Finds the first token to go on from, unless a repair is known, and then looks whether one
    /// of the next few does better.
    pub(super) fn resync(&mut self, search: &mut Search) {
        let (mut states, end) = (self.completions(self.here().state), self.kinds.len() - 1);
        // A start rule that can be empty is a list of some sort. If that has come to its end too
        // early, a new one is better than to skip all the rest.
        if states.len() <= MAX_MISSING && self.recognizer.viable(self.initial, &[END]).is_some() {
            states.push(self.initial);
        }
        let mut tokens = self.here().token..end;
        while search.best.is_none() {
            let Some(token) = tokens.next() else { return };
            if self.has_credit(token)
                && let Some(cut_short) = self.resume_at(search, &states, token)
            {
                // An input that is also cut short is no reason to throw its last tokens away.
                search.best = Some(cut_short);
            }
            self.judge(search);
        }
        let work = self.recognizer.work;
        let limit = work + self.budget.share(tokens.start, work);
        for token in tokens.take(HORIZON) {
            if search.may_resume_at(token) && self.recognizer.work < limit {
                self.resume_at(search, &states, token);
            }
        }
        self.judge(search);
    }

    /// Skips the rest of the input, and finishes every rule.
    pub(super) fn give_up(&mut self, from: Point) {
        let deleted = self.kinds.len() - 1 - from.token;
        self.apply(&Repair { from, deleted, inserted: usize::MAX, chosen: None });
    }

    fn has_credit(&self, token: usize) -> bool {
        self.budget.credit(token, self.recognizer.work) > 0
    }

    /// `state`, and then the state after each token of the shortest way to finish.
    pub(super) fn completions(&mut self, mut state: State) -> Vec<State> {
        let mut states = Vec::from([state]);
        while states.len() <= MAX_MISSING && self.recognizer.complete(&mut state).is_some() {
            states.push(state);
        }
        states
    }

    /// Tries to go on at `token` from each of `states`. Returns the first trial that only the
    /// end of the input kept from its proof.
    fn resume_at(&mut self, search: &mut Search, states: &[State], token: usize) -> Option<Trial> {
        if self.kinds[token] == self.recognizer.program.terminals.invalid {
            return None;
        }
        let (from, end, mut cut_short) = (self.here(), self.kinds.len() - 1, None);
        for (inserted, &state) in states.iter().enumerate() {
            // Every error leaves a mark in the tree, so a new start must skip something.
            if state == self.initial && token == from.token {
                continue;
            }
            let repair = Repair { from, deleted: token - from.token, inserted, chosen: None };
            if let Err(trial) = self.prove(search, Trial { repair, state, token, ancestor: 0 })
                && trial.token == end
                && end > search.stuck.max(token)
            {
                cut_short = cut_short.or(Some(trial));
            }
        }
        cut_short
    }
}
