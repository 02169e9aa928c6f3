//! What can take the token after a rule.
//!
//! Often one taker is the very same choice, further out. After the inner statement of
//! `if a if b x • else y`, leaving out the `else` only hands it to the outer `if`. All that can come
//! after that could also come after taking it here, which is preferred. So that way is *covered*,
//! and makes no candidate. The same goes for an operator that a right operand leaves to the loop
//! around it, where `precedence` says so.

use super::stacks::{Site, Stacks, Symbol};
use crate::lower::{self, MinLevel, Role, Step, SymbolKind};
use crate::resolve::{Lookahead, TermId};
use crate::util::{LeanIterator, LeanVec, SortedSet, graph};

/// A symbol that can take the token after a rule.
#[derive(Clone, Copy)]
pub(super) struct Follower {
    pub site: Site,
    /// If it is the same choice again: one of its bodies, an operator that the inner one lacks.
    pub only: Option<usize>,
}

impl Stacks<'_> {
    /// Which instances can be empty whatever token is next.
    pub(super) fn find_surely_empty(&self) -> Vec<bool> {
        let has_soft = self.soft.iter().enumerate().any(|(keyword, token)| keyword != token.0);
        let may_be_greedy = has_soft || self.source.rules.iter().any(|rule| rule.greedy.is_some());
        let mut clauses = Vec::new();
        for (id, bodies) in self.bodies.iter().enumerate() {
            let rule = &self.source.rules[self.instances.of[id].0];
            let is_exact = rule.lookahead == Lookahead::Unbounded
                || !may_be_greedy && rule.productions.iter().all(|it| it.guard.is_none());
            for (index, body) in bodies.iter().enumerate().filter(|it| is_exact && it.1.is_nullable)
            {
                let callees = body.symbols.iter().filter_map(|symbol| match symbol {
                    Symbol::Rule(callee) => Some(*callee),
                    _ => None,
                });
                clauses.push_all(
                    self.production(id, index).guard.is_none().then(|| (id, callees.into_vec())),
                );
            }
        }
        graph::least_model(self.bodies.len(), &clauses)
    }

    /// Those of all the followers of `rule` that can take one of `readings`.
    pub(super) fn followers_on(&mut self, rule: usize, readings: [TermId; 2]) -> Vec<Site> {
        let all = self.followers[rule].take();
        let all = all
            .unwrap_or_else(|| self.walk(rule, false, false).0.iter().map(|it| it.site).into_vec());
        let symbol = |site: &Site| self.bodies[site.rule][site.body].symbols[site.at];
        let sites =
            all.iter().copied().filter(|site| self.can_take(symbol(site), readings)).into_vec();
        self.work += all.len() / 4;
        self.followers[rule] = Some(all);
        sites
    }

    /// The followers of `rule`, and whether the input can end after it. Left out are those that are
    /// covered `by_precedence`, and `by_order` of preference.
    pub(super) fn walk(
        &mut self,
        rule: usize,
        by_precedence: bool,
        by_order: bool,
    ) -> (Vec<Follower>, bool) {
        let (source, mut followers, mut can_end) = (self.instances.of[rule].0, Vec::new(), false);
        let start = (rule, by_precedence, by_order);
        let (mut work, mut seen) = (vec![start], SortedSet::from_iter([start]));
        while let Some((callee, by_precedence, by_order)) = work.pop() {
            can_end |= self.instances.cfg.entries.iter().any(|entry| entry.0 == callee);
            self.work += self.calls[callee].len();
            'calls: for &call in &self.calls[callee] {
                let mut by_precedence = by_precedence && self.keeps_precedence(call);
                let mut by_order = by_order && !self.sets_bar(call);
                let symbols = &self.bodies[call.rule][call.body].symbols;
                for (at, &symbol) in symbols.iter().enumerate().skip(call.at + 1) {
                    let site = Site { at, ..call };
                    match symbol {
                        Symbol::Rule(outer)
                            if self.instances.of[outer].0 == source
                                && (by_precedence || by_order) =>
                        {
                            let (own, theirs) =
                                (&self.instances.indices[rule], &self.instances.indices[outer]);
                            let lacking =
                                (0..theirs.len()).filter(|&body| !own.contains(&theirs[body]));
                            followers
                                .push_all(lacking.map(|body| Follower { site, only: Some(body) }));
                        }
                        _ => followers.push(Follower { site, only: None }),
                    }
                    match symbol {
                        Symbol::Rule(next) if self.sets.nullable[next] => {
                            by_order &= self.surely_empty[next];
                            by_precedence &= self.surely_empty[next]
                                || self.source.rules[source].lookahead != Lookahead::Unbounded;
                        }
                        _ => continue 'calls,
                    }
                }
                let caller = (call.rule, by_precedence, by_order);
                work.push_all(seen.insert(caller).then_some(caller));
            }
        }
        (followers, can_end)
    }

    /// Whether a bar comes after `call`. Taking a token before that is not the same as after it.
    fn sets_bar(&self, call: Site) -> bool {
        let production = self.production(call.rule, call.body);
        let is_bar = |symbol: &lower::Symbol| matches!(symbol.kind, SymbolKind::Step(Step::Bar(_)));
        // In a loop, the bar comes before the call of the next round.
        (production.level.is_none() || call.at == 0) && production.body.iter().any(is_bar)
    }

    /// Whether `call` is of an operand, or of a part of its own rule.
    fn keeps_precedence(&self, call: Site) -> bool {
        match self.production(call.rule, call.body).symbols().nth(call.at).map(|it| it.kind) {
            Some(SymbolKind::Rule(callee, MinLevel::Any)) => {
                self.source.rules[callee].role != Role::Written
            }
            Some(SymbolKind::Rule(_, MinLevel::Apart(_))) => false,
            _ => true,
        }
    }
}
