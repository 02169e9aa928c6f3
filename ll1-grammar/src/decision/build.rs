//! Builds the decision of one nonterminal. On each token, the first of these that applies wins:
//!
//! 1. A production whose guard holds.
//! 2. A production without a guard that starts with the token. That is all there is to `greedy`.
//! 3. For a soft keyword that cannot follow the rule, the production that starts with a name.
//! 4. The empty production. It is taken on every other token, not only on those in FOLLOW, which
//!    keeps the table small; a wrong token is still never consumed.

use super::{Decision, Next, Node};
use crate::analysis::Sets;
use crate::lower::{Cfg, NtId, Production};
use crate::resolve::TermId;
use crate::util::{SortedMap, TermSet};

/// The most tokens that are listed for a production that could be the default.
const WIDE: usize = 8;

/// The productions that are tried on one token.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Cell {
    /// Taken if no guard holds; without one, the default is.
    plain: Option<usize>,
    guarded: Vec<usize>,
}

pub(super) struct Builder<'a> {
    cfg: &'a Cfg,
    sets: &'a Sets,
    /// Each soft keyword, with the token that it is where it is no keyword.
    keywords: Vec<(TermId, TermId)>,
}

impl<'a> Builder<'a> {
    pub(super) fn new(cfg: &'a Cfg, sets: &'a Sets, soft: &[TermId]) -> Self {
        let pairs = soft.iter().enumerate().map(|(keyword, &token)| (TermId(keyword), token));
        Self { cfg, sets, keywords: pairs.filter(|(keyword, token)| keyword != token).collect() }
    }

    /// Only the productions whose index `is_usable` are chosen.
    pub(super) fn decision(&self, id: NtId, is_usable: &dyn Fn(usize) -> bool) -> Decision {
        let productions = &self.cfg.rules[id].productions;
        let mut default = (0..productions.len()).find(|&index| {
            let is_fit = productions.len() == 1 || self.sets.is_nullable(&productions[index].body);
            is_fit && productions[index].guard.is_none() && is_usable(index)
        });
        let mut cases: SortedMap<Cell, TermSet> = SortedMap::default();
        for (token, mut cell) in self.cells(id, default.is_some(), is_usable) {
            cell.plain = cell.plain.filter(|&plain| Some(plain) != default);
            if cell != Cell::default() {
                cases.or_default(cell).insert(token);
            }
        }
        let mut cases = Vec::from_iter(cases);
        if default.is_none() {
            default = self.widest_call(productions, &cases).and_then(|at| cases.remove(at).0.plain);
        }

        let otherwise = default.map_or(Next::Fail, Next::Take);
        let (mut decision, mut branches) = (Decision::only(otherwise), Vec::new());
        for (cell, tokens) in cases {
            let mut next = otherwise;
            for &index in cell.plain.iter().chain(cell.guarded.iter().rev()) {
                next = self.conditions(&mut decision, &productions[index], index, next);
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
                    for token in starts.iter() {
                        cells.or_default(token).plain.get_or_insert(index);
                    }
                }
                Some(guard) => {
                    let is_nullable = self.sets.is_nullable(&production.body);
                    for token in
                        guard.tokens[0].iter().filter(|&it| is_nullable || starts.contains(it))
                    {
                        cells.or_default(token).guarded.push(index);
                    }
                }
            }
        }
        let follow = rule.soft_follow.as_ref().unwrap_or(&self.sets.follow[id]);
        for &(keyword, token) in &self.keywords {
            let Some(as_name) = cells.get(&token).cloned() else { continue };
            let own = cells.or_default(keyword);
            own.guarded.extend(as_name.guarded);
            own.guarded.sort_unstable();
            own.guarded.dedup();
            if own.plain.is_none() && !(has_default && follow.contains(keyword)) {
                own.plain = as_name.plain;
            }
        }
        cells
    }

    /// The tests that take `production`, which has this `index`, once its first token is there.
    fn conditions(
        &self,
        decision: &mut Decision,
        production: &Production,
        index: usize,
        otherwise: Next,
    ) -> Next {
        let mut then = Next::Take(index);
        if let Some(level) = production.level {
            then = decision.add(Node::Level { level, then, otherwise });
        }
        let guard = production.guard.as_ref().map_or(&[][..], |guard| &guard.tokens);
        for ahead in (1..guard.len()).rev() {
            // A guard that asks for a name also takes a soft keyword.
            let mut tokens = guard[ahead].clone();
            for &(keyword, _) in self.keywords.iter().filter(|pair| guard[ahead].contains(pair.1)) {
                tokens.insert(keyword);
            }
            then = decision.add(Node::Token { ahead, cases: vec![(tokens, then)], otherwise });
        }
        then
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
    fn add(&mut self, node: Node) -> Next {
        self.nodes.push(node);
        Next::Node(self.nodes.len() - 1)
    }
}
