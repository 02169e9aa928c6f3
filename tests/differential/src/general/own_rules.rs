//! Operators that stand in rules of their own.

use super::bnf::{Bnf, Meaning, Production, Symbol};
use super::levels::{Sides, has_left, rest};
use super::operators::Floors;
use crate::grammars::Fixity;

impl<'a> Bnf<'a> {
    /// `all`, with the alternatives of each rule that holds operators in place of its call. `path` has
    /// the rule under `precedence`, and then those that are being inlined.
    pub(super) fn expand(
        &self,
        all: Vec<Production<'a>>,
        path: &mut Vec<usize>,
        own_rules: &mut Vec<usize>,
    ) -> Vec<Production<'a>> {
        let (rule, mut expanded) = (path[0], Vec::new());
        for outer in all {
            let kept = usize::from(has_left(rule, &outer));
            let own = match outer.body[kept..] {
                [Symbol::Rule(own)] if own < self.grammar.rules.len() && !path.contains(&own) => {
                    own
                }
                _ => {
                    expanded.push(outer);
                    continue;
                }
            };
            let copy = |inner: &Production<'a>| Production {
                body: [&outer.body[..kept], &inner.body].concat(),
                layers: [&outer.layers[..], &[(inner.layers[0].0, kept)]].concat(),
                guard_place: kept + inner.guard_place,
                prec: inner.prec.or(outer.prec),
                ..inner.clone()
            };
            let mut inner_rules = vec![own];
            path.push(own);
            let copies =
                self.expand(self.rules[own].iter().map(copy).collect(), path, &mut inner_rules);
            path.pop();
            let is_recursive = self.rules[own].iter().any(|it| {
                self.corners_without(&it.body, Some(rule)).contains(&own)
                    || !matches!(it.layers[0].0, Meaning::Written(..))
            });
            let holds_operators = if kept == 0 {
                copies.iter().any(|it| has_left(rule, it) || !self.sides(rule, it).is_empty())
            } else {
                !self.start(&[Symbol::Rule(own)]).1
                    && outer.prec.is_none()
                    && !self.operands(rule).contains(&own)
                    && copies.iter().all(|it| self.unplaced(rule, it) == 0)
                    && copies
                        .iter()
                        .any(|it| it.prec.is_some() || self.can_end(rule, rest(rule, it)))
            };
            if holds_operators && !is_recursive && outer.guard.is_none() {
                expanded.extend(copies);
                own_rules.extend(inner_rules);
            } else {
                expanded.push(outer);
            }
        }
        expanded
    }

    pub(super) fn is_reachable(&self, rule: usize) -> bool {
        let (mut found, mut next) = (vec![0], 0);
        while let Some(&id) = found.get(next) {
            for symbol in self.rules[id].iter().flat_map(|own| &own.body) {
                if let Symbol::Rule(callee) = *symbol {
                    found.extend((!found.contains(&callee)).then_some(callee));
                }
            }
            next += 1;
        }
        found.contains(&rule)
    }

    /// The nonterminals that are a whole alternative of `rule`, or of one of those.
    fn operands(&self, rule: usize) -> Vec<usize> {
        let (mut found, mut next) = (vec![rule], 0);
        while let Some(&id) = found.get(next) {
            for own in &self.rules[id] {
                if let [Symbol::Rule(callee)] = own.body[..] {
                    found.extend((!found.contains(&callee)).then_some(callee));
                }
            }
            next += 1;
        }
        found
    }

    /// Gives their floors to the operands of the inlined rule `own`, for its other callers.
    pub(super) fn bind_other_uses(&mut self, floors: Floors, own: usize) {
        let rule = floors.rule;
        for index in 0..self.rules[own].len() {
            let written = &self.rules[own][index];
            let has_left = has_left(rule, written);
            let is_bound = has_left || written.prec.is_some();
            let sides = if is_bound { self.sides(rule, written) } else { Sides::new() };
            let left_floor = |level| {
                level + usize::from(matches!(self.fixity(level), Fixity::Right | Fixity::NonAssoc))
            };
            let left = sides.keys().map(|sides| left_floor(sides.0)).min();
            let right = sides.keys().map(|sides| self.right_floor(sides.1)).min();
            let body = &mut self.rules[own][index].body;
            for (at, floor) in [(0, left), (body.len().saturating_sub(1), right)] {
                if let Some(floor) = floor.filter(|_| body[at] == Symbol::Rule(rule)) {
                    body[at] = Symbol::Rule(floors.whole(floor));
                }
            }
            if let Some(&(left, _)) = sides.keys().next().filter(|_| has_left) {
                body.insert(1, Symbol::Operator(rule, left));
            }
        }
    }
}
