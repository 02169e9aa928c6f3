//! The search for a cheapest repair, after CPCT+ (Diekmann and Tratt, "Don't Panic!").
//!
//! Repairs of one edit are tried first, at the error and before it; then longer ones, at the
//! error. Those that get the parser going again run on side by side, and the one that gets
//! furthest wins.

use alloc::vec::Vec;

use super::{Point, Recovery};
use crate::diagnose::lookahead;
use crate::table::{END, Kind, State};

/// How many tokens past the error a repair must get the parser.
const PROOF: usize = 3;
/// The most edits in one repair.
const MAX_COST: usize = 3;
/// The most steps for finding repairs for one error, and again for ranking them.
const MAX_STEPS: u64 = 400_000;

/// At `from`, insert some tokens and delete the next few. One of each is a replacement.
#[derive(Clone, Copy)]
pub(super) struct Repair {
    from: Point,
    inserts: [Kind; MAX_COST],
    inserted: usize,
    deleted: usize,
}

impl Repair {
    fn resumes_at(&self) -> usize {
        self.from.token + self.deleted
    }
}

/// A repair that is being tried out, and where the parser has got with it.
struct Runner {
    repair: Repair,
    state: State,
    token: usize,
}

impl Recovery<'_, '_> {
    /// The best repair for the error at the token `stuck`, which was perhaps `meant` as another.
    pub(super) fn find_repair(&mut self, stuck: usize, meant: Option<Kind>) -> Option<Repair> {
        let checkpoint = self.recognizer.checkpoint();
        let mut best = None;
        for cost in 1..=MAX_COST {
            let limit = self.recognizer.work + (self.credit(stuck) / 4).min(MAX_STEPS);
            let mut runners = Vec::new();
            let reach = if cost == 1 { self.history.len() } else { self.history.len().min(2) };
            for back in 1..=reach {
                let from = self.history[self.history.len() - back];
                let repair = Repair { from, inserts: [END; MAX_COST], inserted: 0, deleted: 0 };
                self.extend(repair, cost, (stuck, limit), &mut runners);
            }
            runners.sort_by_key(|runner| self.rank(&runner.repair, stuck, meant));
            best = self.race(runners, stuck);
            if best.is_some() {
                break;
            }
        }
        self.recognizer.rewind(checkpoint);
        best
    }

    /// Adds the repairs of exactly `cost` edits that start as `repair` does and prove themselves.
    fn extend(&mut self, repair: Repair, cost: usize, goal: (usize, u64), found: &mut Vec<Runner>) {
        let (stuck, limit) = goal;
        let deletable = self.kinds.len() - 1 - repair.from.token;
        let least = if repair.inserted == cost { 0 } else { cost };
        for deleted in least..=cost.min(deletable) {
            let repair = Repair { deleted, ..repair };
            let proven = (stuck + PROOF).max(repair.resumes_at() + PROOF);
            if let Some(state) = self.insert(&repair) {
                let mut runner = Runner { repair, state, token: repair.resumes_at() };
                if self.run_to(&mut runner, proven) {
                    found.push(runner);
                }
            }
        }
        if repair.inserted == cost {
            return;
        }
        for kind in 1..self.recognizer.program.terminals.invalid {
            if self.recognizer.work >= limit {
                return;
            }
            let mut longer = Repair { inserted: repair.inserted + 1, ..repair };
            longer.inserts[repair.inserted] = kind;
            self.recognizer.work += 1;
            if self
                .recognizer
                .viable(repair.from.state, &longer.inserts[..longer.inserted])
                .is_some()
            {
                self.extend(longer, cost, goal, found);
            }
        }
    }

    /// The tokens that a guard sees from the insertion numbered `n`.
    fn tokens_from(&self, repair: &Repair, n: usize) -> [Kind; crate::table::MAX_GUARD] {
        let inserts = &repair.inserts[n..repair.inserted];
        lookahead(inserts.iter().chain(&self.kinds[repair.resumes_at()..]).copied())
    }

    fn insert(&mut self, repair: &Repair) -> Option<State> {
        let mut state = repair.from.state;
        for n in 0..repair.inserted {
            let tokens = self.tokens_from(repair, n);
            self.recognizer.shift(&mut state, &tokens).then_some(())?;
        }
        Some(state)
    }

    /// Whether the parser takes every token before `goal`, or accepts.
    fn run_to(&mut self, runner: &mut Runner, goal: usize) -> bool {
        while runner.token < goal.min(self.kinds.len()) {
            self.recognizer.work += 1;
            let tokens = lookahead(self.kinds[runner.token..].iter().copied());
            if !self.recognizer.shift(&mut runner.state, &tokens) {
                return false;
            }
            runner.token += 1;
        }
        true
    }

    /// Among repairs that get equally far, the least is best: nearest to the error, then true to
    /// what a broken token was meant as, then the one that changes least and invents least.
    fn rank(&self, repair: &Repair, stuck: usize, meant: Option<Kind>) -> impl Ord + use<> {
        let terminals = &self.recognizer.program.terminals;
        let inserts = &repair.inserts[..repair.inserted];
        // A name or a number is a fairer guess for an operand than some particular keyword.
        let literals = inserts.iter().filter(|&&k| terminals.label(k).starts_with('`')).count();
        (
            stuck.abs_diff(repair.from.token),
            meant.is_some_and(|meant| inserts != [meant]),
            repair.inserted + repair.deleted,
            repair.deleted,
            literals,
        )
    }

    /// Runs the repairs on together, and gives the first of those that get furthest.
    fn race(&mut self, mut runners: Vec<Runner>, stuck: usize) -> Option<Repair> {
        let mut goal = runners.iter().map(|runner| runner.token).max()?;
        let (start, mut best) = (self.recognizer.work, runners[0].repair);
        // A long race earns steps as it goes, since the winner is sure to get that far.
        while self.recognizer.work - start < self.credit(stuck.max(goal)).min(MAX_STEPS * 8) {
            runners.retain_mut(|runner| self.run_to(runner, goal));
            if (goal - stuck).is_power_of_two() || goal - stuck <= 2 * PROOF {
                self.drop_duplicates(&mut runners);
            }
            let Some(leader) = runners.first() else { break };
            best = leader.repair;
            if runners.len() == 1 || goal >= self.kinds.len() {
                break;
            }
            goal += 1;
        }
        Some(best)
    }

    /// Runners in the same state at the same token will get equally far, so the first stays.
    fn drop_duplicates(&mut self, runners: &mut Vec<Runner>) {
        let mut kept: Vec<State> = Vec::new();
        runners.retain(|runner| {
            self.recognizer.work += kept.len() as u64 / 4;
            let is_new = !kept.iter().any(|&state| self.recognizer.same(state, runner.state));
            kept.extend(is_new.then_some(runner.state));
            is_new
        });
    }

    /// Makes the edits, and returns the state and token after them.
    pub(super) fn apply(&mut self, repair: &Repair) -> (State, usize) {
        self.notes.truncate(repair.from.noted);
        for token in repair.from.token..repair.resumes_at() {
            self.edit(token, None);
        }
        let mut state = repair.from.state;
        for n in 0..repair.inserted {
            let tokens = self.tokens_from(repair, n);
            self.noting(|recognizer| recognizer.shift(&mut state, &tokens));
            self.edit(repair.resumes_at(), Some(tokens[0]));
        }
        (state, repair.resumes_at())
    }
}
