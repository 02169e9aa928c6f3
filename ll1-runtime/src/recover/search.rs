//! The search for a cheapest repair, after CPCT+ (Diekmann and Tratt, "Don't Panic!").
//!
//! Repairs of one edit come first, at the error and before it. Those that get the parser going
//! again race, and the one that gets furthest wins. If there is none, or the winner fails again
//! at once, longer repairs are tried, and last of all skipping.

use alloc::vec::Vec;

use super::repair::{MAX_CHOSEN, Repair, Trial};
use super::{Broken, HISTORY, PROOF, Recovery};
use crate::lean::LeanIterator;
use crate::predicate::IMAGINED;
use crate::table::{END, Kind};

/// The most tokens that a search inserts, and the most that it deletes.
const MAX_COST: usize = 3;
/// How far a winner is followed, to see whether it only puts the error off.
pub(super) const HORIZON: usize = 16;

/// The search for one error.
pub(super) struct Search {
    /// The token that the error is at.
    pub stuck: usize,
    /// What that token was meant as, if it is broken.
    pub meant: Option<Kind>,
    /// The best repair of the rounds so far, with the token that it gets to.
    pub best: Option<Trial>,
    /// This round's repairs that have proven themselves.
    pub proven: Vec<Trial>,
    /// Single edits that get past the error, but not far enough for proof.
    unproven: Vec<Trial>,
    /// The count of steps at which this round stops looking.
    pub limit: u64,
}

impl Search {
    pub(super) fn new(stuck: usize, meant: Option<Kind>, limit: u64) -> Self {
        Self { stuck, meant, best: None, proven: Vec::new(), unproven: Vec::new(), limit }
    }

    /// Whether a repair that resumes at `token` leaves the best one's next error in the input.
    /// To delete that too would hide a second mistake rather than explain the first.
    pub(super) fn may_resume_at(&self, token: usize) -> bool {
        self.best.is_none_or(|best| token <= best.token)
    }
}

impl Recovery<'_, '_> {
    /// The best repair for the error at the token `stuck`, which is perhaps `broken`.
    /// `None` if the parser can go on nowhere in the rest of the input.
    pub(super) fn find_repair(&mut self, stuck: usize, broken: Option<Broken>) -> Option<Repair> {
        let checkpoint = self.recognizer.checkpoint();
        let mut search = Search::new(stuck, broken.map(|broken| broken.meant), 0);
        if let Some(Broken { meant, is_unclosed: true }) = broken {
            self.restore_line(&mut search, meant);
        }
        for cost in 1..=MAX_COST + 1 {
            match search.best {
                Some(best) if self.is_convincing(&best, stuck) => break,
                _ if cost <= MAX_COST => self.round(&mut search, cost),
                _ => self.resync(&mut search),
            }
        }
        let best = if broken.is_some() {
            search.best
        } else if let Some(own) = self.block_repair(stuck) {
            Some(self.prefer_block_repair(own, search.best))
        } else {
            self.relocate(stuck, search.best)
        };
        self.recognizer.rewind(checkpoint);
        best.map(|best| best.repair)
    }

    /// An unclosed string takes the rest of its line with it. That mostly closed some rules,
    /// and perhaps ended with a separator, so these repairs all count as one edit.
    fn restore_line(&mut self, search: &mut Search, meant: Kind) {
        let mut repair = Repair { deleted: 1, ..Repair::at(self.here()) };
        // An unclosed comment was meant as nothing that the parser takes.
        if meant < self.recognizer.program.terminals.invalid {
            repair = repair.and_insert(meant);
        }
        if repair.from.token != search.stuck || self.kinds[search.stuck] == END {
            return;
        }
        let Some(Trial { mut state, .. }) = self.start(repair) else { return };
        search.limit = self.limit(search, 1);
        let mut closings = Vec::from([repair]);
        while repair.inserted < MAX_CHOSEN - 1
            && let Some(kind) = self.recognizer.complete(&mut state)
        {
            repair = repair.and_insert(kind);
            closings.push(repair);
        }
        closings.iter().each(|&closing| self.attempt(search, closing, true));
        for closing in closings {
            self.each_longer(search, closing, |this, search, longer| {
                this.attempt(search, longer, true);
            });
        }
        self.judge(search);
    }

    /// When to stop looking for repairs of `cost` edits. The longer, the less likely they are.
    fn limit(&self, search: &Search, cost: usize) -> u64 {
        let work = self.recognizer.work;
        let allowance = if cost == 1 { self.budget.allowance / 2 } else { 0 };
        work + allowance + self.budget.share(search.stuck, work) / (cost * cost) as u64
    }

    /// Tries the repairs of `cost` edits.
    fn round(&mut self, search: &mut Search, cost: usize) {
        let places = if cost == 1 { HISTORY + 1 } else { 2 };
        search.limit = self.limit(search, cost);
        for back in 0..places.min(self.history.len()) {
            if self.recognizer.work < search.limit {
                self.extend(search, Repair::at(self.back(back)), cost);
            }
        }
        if cost == 2 {
            self.close_rules(search);
        }
        self.judge(search);
    }

    /// Tries the repairs of exactly `cost` edits whose insertions start as those of `repair`.
    pub(super) fn extend(&mut self, search: &mut Search, repair: Repair, cost: usize) {
        let deletable = self.kinds.len() - 1 - repair.from.token;
        let least = if repair.inserted == cost { 0 } else { cost };
        for deleted in least..=cost.min(deletable) {
            self.attempt(search, Repair { deleted, ..repair }, cost == 1);
        }
        if repair.inserted < cost {
            self.each_longer(search, repair, |this, search, longer| {
                this.extend(search, longer, cost);
            });
        }
    }

    /// Visits `repair` with each further token that the parser could take, while steps last.
    pub(super) fn each_longer(
        &mut self,
        search: &mut Search,
        repair: Repair,
        visit: impl Fn(&mut Self, &mut Search, Repair),
    ) {
        let (state, taken) = self.recognizer.settle(repair.from.state, repair.chosen(), IMAGINED);
        for kind in 1..self.recognizer.program.terminals.invalid {
            if self.recognizer.work >= search.limit {
                return;
            }
            let longer = repair.and_insert(kind);
            self.recognizer.work += 1;
            // A soft keyword that would be taken as a name is no other repair than that name.
            if self.recognizer.viable(state, &longer.chosen()[taken..], IMAGINED) == Some(kind) {
                visit(self, search, longer);
            }
        }
    }

    pub(super) fn attempt(&mut self, search: &mut Search, repair: Repair, may_guess: bool) {
        if search.may_resume_at(repair.resumes_at())
            && let Some(trial) = self.start(repair)
            && let Some(trial) = self.prove(search, trial)
            && may_guess
            && trial.token > search.stuck.max(repair.resumes_at())
        {
            search.unproven.push(trial);
        }
    }

    /// Enters `trial` for the race if it gets far enough past the error, and else gives it back.
    pub(super) fn prove(&mut self, search: &mut Search, mut trial: Trial) -> Option<Trial> {
        let (checkpoint, start) = (self.recognizer.checkpoint(), search.stuck.max(trial.token));
        if self.run_to(&mut trial, start + PROOF) {
            search.proven.push(trial);
            return None;
        }
        self.recognizer.rewind(checkpoint);
        Some(trial)
    }

    /// Races the proven repairs. The winner must clearly beat any cheaper one to take its place.
    pub(super) fn judge(&mut self, search: &mut Search) {
        let unproven = core::mem::take(&mut search.unproven);
        let Some(winner) = self.best_repair(search) else {
            search.best = search.best.or_else(|| self.guess(search, &unproven));
            return;
        };
        let lead = if winner.token == self.kinds.len() { 1 } else { PROOF };
        if search.best.is_none_or(|best| winner.token >= best.token + lead) {
            search.best = Some(winner);
        }
    }

    /// An unproven repair will do where what stops it looks like a mistake of its own.
    fn guess(&mut self, search: &Search, unproven: &[Trial]) -> Option<Trial> {
        let furthest = unproven.iter().map(|trial| trial.token).max()?;
        let trials = unproven.iter().filter(|trial| trial.token == furthest);
        let trial = *trials.min_by_key(|trial| self.rank(&trial.repair, search))?;
        let edited = trial.repair.resumes_at().max(search.stuck).saturating_sub(1);
        // The line break that ends a file sets nothing apart.
        let next = furthest - usize::from(self.kinds[furthest] == END);
        let is_apart = self.kinds[furthest] == self.recognizer.program.terminals.invalid
            || self.line_ends_between(edited, next);
        (is_apart && self.budget.take_guess(furthest)).then_some(trial)
    }

    /// Whether the next error after `best`, if there is one, is too far off to be the same one.
    fn is_convincing(&self, best: &Trial, stuck: usize) -> bool {
        let start = stuck.max(best.repair.resumes_at());
        best.token >= self.kinds.len().min(start + HORIZON)
            || self.line_ends_between(start, best.token)
    }

    fn line_ends_between(&self, first: usize, last: usize) -> bool {
        let (from, to) = (self.span(first).start, self.span(last).start);
        self.recognizer.program.terminals.line_breaks().any(self.lexed.text, from..to)
    }
}
