//! Builds the decision of one nonterminal. On each token, the first of these that applies wins:
//!
//! 1. A production whose guard holds; of several with predicates, the first.
//! 2. A production without a guard that starts with the token, unless that closes an inner operand.
//!    That is all there is to `greedy`.
//! 3. For a soft keyword that cannot follow the rule, the production that starts with a name.
//! 4. The empty production. It is taken on every other token, not only on those in FOLLOW, which
//!    keeps the table small; a wrong token is still never consumed.
//!
//! In a rule with `lookahead`, [`read`](super::read) has said what to do on each token instead.

use super::{Decision, Fork, Next, Node};
use crate::analysis::Sets;
use crate::lower::{Cfg, Guard, NtId, Production, spellings};
use crate::resolve::TermId;
use crate::util::{LeanIterator, LeanVec, SortedMap, SortedSet, TermSet};

/// The most tokens that are listed for a production that could be the default.
const WIDE: usize = 8;

/// The productions that are tried on one token.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Cell {
    /// Taken if no guard holds; without one, the default is.
    plain: Option<usize>,
    /// Each with whether the token leaves its guard in doubt.
    guarded: Vec<(usize, bool)>,
    /// By minimum level, if the token does not decide.
    forks: Vec<(usize, Fork)>,
}

/// By token, the forks of a rule with `lookahead`.
type Forks = SortedMap<TermId, Vec<(usize, Fork)>>;

pub(super) struct Builder<'a> {
    cfg: &'a Cfg,
    sets: &'a Sets,
    soft: &'a [TermId],
    /// Each soft keyword, with the token that it is where it is no keyword.
    keywords: Vec<(TermId, TermId)>,
}

impl<'a> Builder<'a> {
    pub(super) fn new(cfg: &'a Cfg, sets: &'a Sets, soft: &'a [TermId]) -> Self {
        let pairs = soft.iter().enumerate().map(|(keyword, &token)| (TermId(keyword), token));
        Self {
            cfg,
            sets,
            soft,
            keywords: pairs.filter(|(keyword, token)| keyword != token).into_vec(),
        }
    }

    /// Only the productions whose index `is_usable` are chosen.
    pub(super) fn decision(
        &self,
        id: NtId,
        forks: Option<&Forks>,
        is_usable: &dyn Fn(usize) -> bool,
    ) -> Decision {
        let productions = &self.cfg.rules[id].productions;
        let mut default = (0..productions.len()).find(|&index| {
            let is_fit = productions.len() == 1 || self.sets.is_nullable(&productions[index].body);
            is_fit && productions[index].guard.is_none() && is_usable(index)
        });
        let mut cases: SortedMap<Cell, TermSet> = SortedMap::default();
        let cells = match forks.filter(|_| !productions.is_empty()) {
            Some(forks) => self.read_cells(id, forks),
            None => self.cells(id, default.is_some(), is_usable),
        };
        for (token, mut cell) in cells {
            cell.plain = cell.plain.filter(|&plain| Some(plain) != default);
            if cell != Cell::default() {
                cases.or_default(cell).insert(token);
            }
        }
        let mut cases = Vec::of(cases);
        if default.is_none() {
            default = self.widest_call(productions, &cases).and_then(|at| cases.remove(at).0.plain);
        }

        let otherwise = default.map_or(Next::Fail, Next::Take);
        let (mut decision, mut branches) = (Decision::only(otherwise), Vec::new());
        for (cell, tokens) in cases {
            let mut next = otherwise;
            let plain = cell.plain.map(|index| (index, false));
            for (index, is_in_doubt) in plain.into_iter().chain(cell.guarded.into_iter().rev()) {
                // An operator that is too loose here is left to a caller, not to its rivals.
                let (production, mut then) = (&productions[index], Next::Take(index));
                if let Some(level) = production.level {
                    then = decision.add(Node::Level { level, then, otherwise });
                }
                let guard = production.guard.as_ref().filter(|_| is_in_doubt);
                then = guard
                    .map_or(then, |guard| decision.test(&guard.spelt(self.soft), 1, then, next));
                next = decision.ask(production, then, next);
            }
            if !cell.forks.is_empty() {
                next = self.read(&mut decision, productions, cell.forks, otherwise);
            }
            branches.push((tokens, next));
        }
        if !branches.is_empty() {
            decision.root = decision.add(Node::Token { ahead: 0, cases: branches, otherwise });
        }
        decision
    }

    fn cells(
        &self,
        id: NtId,
        has_default: bool,
        is_usable: &dyn Fn(usize) -> bool,
    ) -> SortedMap<TermId, Cell> {
        let (rule, mut cells) = (&self.cfg.rules[id], SortedMap::<TermId, Cell>::default());
        for (index, production) in rule.productions.iter().enumerate() {
            let starts = self.sets.starts(production);
            match &production.guard {
                _ if !is_usable(index) => {}
                None => {
                    for token in starts.without(&rule.closers).iter() {
                        cells.or_default(token).plain.get_or_insert(index);
                    }
                }
                Some(guard) => {
                    let tokens = match (guard.is_negative, self.sets.is_nullable(&production.body))
                    {
                        (false, true) => spellings(&guard.tokens[0], self.soft),
                        (false, false) => spellings(&guard.allows(&starts), self.soft),
                        (true, _) => spellings(&self.sets.predict(id, production), self.soft),
                    };
                    let guard = guard.spelt(self.soft);
                    for token in guard.allows(&tokens).iter() {
                        cells
                            .or_default(token)
                            .guarded
                            .push((index, guard.tokens[0].contains(token)));
                    }
                }
            }
        }
        let follow = rule.soft_follow.as_ref().unwrap_or(&self.sets.follow[id]);
        for &(keyword, token) in &self.keywords {
            let Some(as_name) = cells.get(&token).cloned() else { continue };
            let own = cells.or_default(keyword);
            if own.plain.is_none() && !(has_default && follow.contains(keyword)) {
                own.plain = as_name.plain;
            }
        }
        cells
    }

    fn read_cells(&self, id: NtId, forks: &Forks) -> SortedMap<TermId, Cell> {
        let (productions, mut cells) =
            (&self.cfg.rules[id].productions, SortedMap::<TermId, Cell>::default());
        for (&token, forks) in forks.iter() {
            // Where an operator is too loose for a call, the empty production is its one candidate.
            let taken =
                SortedSet::from_iter(forks.iter().flat_map(|it| it.1.candidates.iter().copied()));
            let cell = cells.or_default(token);
            if forks.iter().any(|(_, fork)| fork.candidates.len() > 1) || taken.len() > 2 {
                cell.forks.clone_from(forks);
                continue;
            }
            let (index, level) = (taken[0], productions[taken[0]].level.unwrap_or(usize::MAX));
            match &productions[index].guard {
                _ if forks.iter().any(|it| (it.1.candidates[0] == index) != (it.0 <= level)) => {
                    cell.forks.clone_from(forks)
                }
                Some(guard) => {
                    cell.guarded.push((index, guard.spelt(self.soft).tokens[0].contains(token)))
                }
                None => cell.plain = Some(index),
            }
        }
        cells
    }

    fn read(
        &self,
        decision: &mut Decision,
        productions: &[Production],
        forks: Vec<(usize, Fork)>,
        otherwise: Next,
    ) -> Next {
        let indices =
            SortedSet::from_iter(forks.iter().flat_map(|it| it.1.candidates.iter().copied()));
        let mut candidates = Vec::new();
        for &index in indices.iter() {
            let (guard, take) = (productions[index].guard.as_ref(), Next::Take(index));
            let tested =
                guard.map_or(take, |it| decision.test(&it.spelt(self.soft), 0, take, Next::Fail));
            candidates.push((index, decision.ask(&productions[index], tested, Next::Fail)));
        }
        decision.add(Node::Read { forks, candidates, otherwise })
    }

    /// The case with the most tokens whose production starts with a call. That production can be the
    /// default, as the rule that it calls refuses a wrong token. Then a chain of rules such as
    /// `sum`, `term` and `factor` does not list the same tokens at every link.
    fn widest_call(&self, productions: &[Production], cases: &[(Cell, TermSet)]) -> Option<usize> {
        let width = |(cell, tokens): &(Cell, TermSet)| {
            let production = &productions[cell.plain.filter(|_| cell.guarded.is_empty())?];
            let callee = production.symbols().next()?.callee()?;
            (production.only.is_none() && !self.sets.nullable[callee])
                .then(|| tokens.iter().count())
        };
        let widths = cases.iter().enumerate().filter_map(|(at, case)| Some((width(case)?, at)));
        widths.max().filter(|&(width, _)| width > WIDE).map(|(_, at)| at)
    }
}

impl Decision {
    /// Tests the tokens of `guard` from the place `first` on. Those before it are as it lists them.
    fn test(&mut self, guard: &Guard, first: usize, holds: Next, fails: Next) -> Next {
        let (mut then, otherwise) = if guard.is_negative { (fails, holds) } else { (holds, fails) };
        if guard.is_negative && guard.tokens[0].is_empty() {
            return holds;
        }
        for ahead in (first..guard.tokens.len()).rev() {
            then = self.add(Node::Token {
                ahead,
                cases: vec![(guard.tokens[ahead].clone(), then)],
                otherwise,
            });
        }
        then
    }

    /// Runs the predicate of `production`, if it has one. That comes before the tokens after the next
    /// are looked at, so that its answer is known to an error in those.
    fn ask(&mut self, production: &Production, then: Next, otherwise: Next) -> Next {
        let predicate = production.guard.as_ref().and_then(|guard| guard.predicate);
        predicate.map_or(then, |predicate| self.add(Node::Ask { predicate, then, otherwise }))
    }

    fn add(&mut self, node: Node) -> Next {
        self.nodes.push(node);
        Next::Node(self.nodes.len() - 1)
    }
}
