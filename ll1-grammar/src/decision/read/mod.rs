//! The choices of rules that have `lookahead`.
//!
//! On each token, the *candidates* of a rule are the productions that could be right there. Where
//! there are several it has a [`Fork`], with an automaton over the tokens that follow. For
//! `s -> m* "class" | m* NAME "(" args ")" ";" | m* NAME "(" args ")" "{" "}"` on `m`:
//!
//! ```text
//!   ┌ m ┐
//!   └─ • ─ "class" ─ take 0
//!      └── NAME ─ "(" ─ skip to its ")" ─┬─ ";" ─ take 1
//!                                        └─ "{" ─ take 2
//! ```
//!
//! The automaton may allow more than the grammar does, as it looks neither inside brackets nor at
//! which caller is the real one. Where that leaves several candidates, or it grows too large, the
//! runtime simulates them; under `lookahead(k)` that is a conflict.

mod automaton;
mod bounded;
mod brackets;
mod choice;
mod finish;
mod follow;
mod order;
mod stacks;

use std::cmp::Reverse;
use std::collections::BinaryHeap;

pub use ll1_runtime::__internal::Scan;

pub use self::order::Exit;

use self::automaton::{Automaton, Builder};
use self::choice::Choice;
use self::finish::Finisher;
use self::stacks::Stacks;
use crate::analysis::{Conflicts, Instances, Sets};
use crate::lower::{Cfg, NtId, spellings};
use crate::resolve::{Lookahead, TermId};
use crate::util::{LeanIterator, LeanVec, SortedMap, TermSet};

/// The steps that the automata of rules that read on may take together: some for any grammar, more
/// for each fork, and no more than a limit.
const BUDGET: usize = 200_000;
const BUDGET_PER_FORK: usize = 7_000;
const MOST_BUDGET: usize = 3_000_000;
/// Those that one automaton for `k` tokens may take.
const BOUNDED_BUDGET: usize = 2_000_000;

/// How much goes into the automata that only spare the parser a simulation.
#[derive(Clone, Copy)]
pub enum Effort {
    Full,
    Least,
}

/// The candidates on some tokens, and how to choose among them.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Fork {
    /// Indices of productions, best first. That which ends a loop over operators may come several
    /// times, with different `exits`.
    pub candidates: Vec<usize>,
    /// The places among the candidates that have a condition on what takes the token.
    pub exits: Vec<(usize, Exit)>,
    /// What to do after the first token.
    pub scan: Scan,
    /// The most tokens that it reads, if there is a limit.
    pub reach: Option<usize>,
    /// Whether its automaton can leave the choice to a simulation.
    pub may_simulate: bool,
    /// Whether some input that its tokens do not decide goes to a guard, `greedy`, a keyword or an operand.
    /// No fork is lossy in a grammar with offers, as it could not know which tokens come next.
    pub is_lossy: bool,
}

/// The automata of all forks.
#[derive(Clone, Debug, Default)]
pub struct Automata {
    pub states: Vec<State>,
    pub skips: Vec<Skip>,
    /// The pairs of terminals that nest in every sentence.
    pub brackets: Vec<[TermId; 2]>,
}

#[derive(Clone, Debug)]
pub struct State {
    pub cases: Vec<(TermId, Scan)>,
    pub otherwise: Scan,
}

#[derive(Clone, Copy, Debug)]
pub struct Skip {
    pub brackets: [TermId; 2],
    pub then: Scan,
}

/// What the rules with `lookahead` do on each token.
#[derive(Default)]
pub struct Readings {
    /// By rule and token: a fork for each minimum level of a call that has a candidate there.
    pub(super) forks: SortedMap<NtId, SortedMap<TermId, Vec<(usize, Fork)>>>,
    pub(super) automata: Automata,
    /// The steps that they took to work out.
    pub work: usize,
    /// By rule, the terminals on which its `k` tokens do not decide.
    undecided: SortedMap<NtId, TermSet>,
}

impl Readings {
    /// `cfg` has no left recursion. `soft` gives for each terminal the token that it is where it is
    /// no keyword. The grammar `has_offers` if it has other soft tokens.
    pub fn new(
        cfg: &Cfg,
        conflicts: &Conflicts,
        soft: &[TermId],
        has_offers: bool,
        effort: Effort,
    ) -> Self {
        let mut readings = Self::default();
        if !cfg.rules.iter().any(|rule| rule.lookahead.reads()) {
            return readings;
        }
        let instances = Instances::new(cfg);
        let sets = Sets::new(&instances.cfg);
        let mut stacks = Stacks::new(cfg, &instances, &sets, soft);
        let reading = instances
            .cfg
            .ids()
            .filter(|&it| sets.reachable[it] && cfg.rules[instances.of[it].0].lookahead.reads());
        let mut choices = Vec::new();
        for instance in reading {
            let (rule, min_level) = instances.of[instance];
            let mut open = TermSet::default();
            conflicts.open.iter().filter(|it| it.rule == rule).each(|it| open.add(&it.tokens));
            let choice = Choice::new(&mut stacks, instance.0, spellings(&open, soft));
            let forks = readings.forks.or_default(rule);
            for (candidates, tokens) in choice.candidates(&stacks) {
                let [only] = candidates[..] else {
                    choices.push((Automaton::new(&stacks, choice.clone(), candidates), tokens));
                    continue;
                };
                let fork = Fork::sure(instances.indices[instance][only]);
                tokens.iter().each(|token| forks.or_default(token).push((min_level, fork.clone())));
            }
        }
        let brackets = brackets::closers(cfg, soft);
        build(&mut stacks, &brackets, &mut choices, effort);
        readings.automata.brackets.push_all(brackets.into_iter().map(<[_; 2]>::from));
        for (automaton, _) in &choices {
            let (rule, min_level) = instances.of[automaton.choice.instance];
            for (token, fork) in
                Finisher::new(&mut stacks, automaton, &mut readings.automata, has_offers).forks()
            {
                match fork {
                    Some(fork) => {
                        readings.forks.or_default(rule).or_default(token).push((min_level, fork))
                    }
                    None => {
                        let name =
                            soft.get(token.0).copied().filter(|_| !conflicts.clash_on(rule, token));
                        readings.undecided.or_default(rule).insert(name.unwrap_or(token));
                    }
                }
            }
        }
        Self { work: stacks.work, ..readings }
    }

    /// The forks of `rule`, each with the token that it is for.
    pub fn forks(&self, rule: NtId) -> impl Iterator<Item = (TermId, &Fork)> {
        let by_token = self.forks.get(&rule).into_iter().flat_map(SortedMap::iter);
        by_token.flat_map(|(&token, forks)| forks.iter().map(move |fork| (token, &fork.1)))
    }

    /// The terminals on which `rule` still has its conflicts; `None` if it has them all.
    pub fn undecided(&self, cfg: &Cfg, rule: NtId) -> Option<TermSet> {
        cfg.rules[rule]
            .lookahead
            .reads()
            .then(|| self.undecided.get(&rule).cloned().unwrap_or_default())
    }
}

/// Builds each automaton for its first tokens. One for `k` tokens is needed whole. The others only
/// spare the parser a simulation, and share one budget, which goes to the states that rank best.
fn build(
    stacks: &mut Stacks<'_>,
    brackets: &SortedMap<TermId, TermId>,
    all: &mut [(Automaton, TermSet)],
    effort: Effort,
) {
    for (own, tokens) in all.iter_mut().filter(|it| it.0.choice.lookahead != Lookahead::Unbounded) {
        let (mut builder, mut done) =
            (Builder { end: stacks.work + BOUNDED_BUDGET, stacks, brackets, own }, 0);
        builder.begin(tokens);
        while done < builder.own.drafts.len() {
            builder.expand(done);
            done += 1;
        }
    }
    let budget = match effort {
        Effort::Full => MOST_BUDGET.min(BUDGET + BUDGET_PER_FORK * all.len()),
        Effort::Least => 0,
    };
    let (end, mut queue) = (stacks.work + budget, BinaryHeap::new());
    let reading =
        (0..all.len()).filter(|&index| all[index].0.choice.lookahead == Lookahead::Unbounded);
    queue.extend(reading.map(|index| Reverse((0, None, index))));
    while let Some(Reverse((_, state, index))) = queue.pop() {
        let (own, tokens) = &mut all[index];
        let (known, mut builder) = (own.drafts.len(), Builder { stacks, brackets, own, end });
        match state {
            Some(state) => builder.expand(state),
            None => builder.begin(tokens),
        }
        queue.extend(
            (known..own.drafts.len()).map(|state| Reverse((own.rank(state), Some(state), index))),
        );
    }
}

impl Fork {
    /// One with nothing to choose.
    fn sure(production: usize) -> Self {
        Self {
            candidates: vec![production],
            exits: Vec::new(),
            scan: Scan::Take(0),
            reach: Some(1),
            may_simulate: false,
            is_lossy: false,
        }
    }

    /// The candidate that its automaton takes, given the token so many places after the next; the
    /// best one where it would skip or simulate. `None` if it needs a token that is not known.
    pub(super) fn guess(
        &self,
        automata: &Automata,
        token: &dyn Fn(usize) -> Option<TermId>,
    ) -> Option<usize> {
        let (mut scan, mut ahead) = (self.scan, 0);
        while let Scan::State(state) = scan {
            ahead += 1;
            let (state, next) = (&automata.states[state as usize], token(ahead)?);
            scan = state
                .cases
                .iter()
                .find(|case| case.0 == next)
                .map_or(state.otherwise, |case| case.1);
        }
        Some(if let Scan::Take(candidate) = scan { candidate as usize } else { 0 })
    }
}
