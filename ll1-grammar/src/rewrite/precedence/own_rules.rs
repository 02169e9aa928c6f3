//! Brings operators that stand in rules of their own into the rule of their operands.
//!
//! ```text
//! e -> add | e tail | N          becomes          e -> e "+" e | e "*" e | N
//! add -> e "+" e
//! tail -> "*" e
//! ```
//!
//! The steps of `add` and `tail` come along, so each keeps its node and its action.

use std::collections::{BTreeMap, BTreeSet};

use ll1_runtime::__internal::Bar;

use super::levels::{Levels, Shape, is_list};
use crate::analysis::corner_graph;
use crate::limits;
use crate::lower::{Cfg, MinLevel, Nonterminal, NtId, Production, Role, Step, Symbol, SymbolKind};
use crate::resolve::{Lookahead, RuleId};
use crate::source::Loc;
use crate::syntax::Fixity;
use crate::util::graph::{self, Components};

pub(super) struct Inliner<'a> {
    /// For each nonterminal as written, those that it can start with.
    corners: &'a [Vec<usize>],
    /// The cycles of `corners`.
    cycles: &'a Components,
    /// Each rule under `precedence`, with a rule that was inlined into it.
    inlined: Vec<(NtId, NtId)>,
    /// The symbols that may still be looked at or copied.
    room: usize,
}

/// What the rules that were inlined into one rule ask of it.
#[derive(Default)]
pub(super) struct OwnRules {
    /// The `greedy` of one of them, which their alternatives must keep.
    pub greedy: Option<Loc>,
    /// The furthest that any of them looks, or the rule itself.
    lookahead: Lookahead,
    /// Whether one that has a left operand is also used elsewhere.
    pub are_used_apart: bool,
}

/// The productions that stand for some others, and the rules that were inlined to make them.
#[derive(Default)]
struct Expansion {
    productions: Vec<Production>,
    rules: Vec<NtId>,
}

impl<'a> Inliner<'a> {
    pub(super) fn new(corners: &'a [Vec<usize>], cycles: &'a Components) -> Self {
        Self { corners, cycles, inlined: Vec::new(), room: limits::REWRITE_SYMBOLS }
    }

    /// Inlines the rules that hold operators of `rule`, if `precedence` then governs it.
    pub(super) fn inline(&mut self, levels: &Levels<'_>, cfg: &mut Cfg, rule: NtId) -> OwnRules {
        let written = cfg.rules[rule].productions.clone();
        let Expansion { productions, rules } = self.expand(levels, cfg, written, &mut vec![rule]);
        if rules.is_empty() || !levels.governs(cfg, rule, &productions) {
            return OwnRules::default();
        }
        let written = std::mem::replace(&mut cfg.rules[rule].productions, productions);
        let is_reached = cfg.reachable();
        let has_left = |own: NtId| {
            cfg.rules[own].productions.iter().any(|it| Shape::of(rule, it).has_left_operand())
        };
        let found = OwnRules {
            greedy: rules.iter().find_map(|&own| cfg.rules[own].greedy),
            lookahead: rules
                .iter()
                .map(|&own| cfg.rules[own].lookahead)
                .fold(cfg.rules[rule].lookahead, Ord::max),
            are_used_apart: rules.iter().any(|&own| is_reached[own] && has_left(own)),
        };
        if levels.grammar.options.rewrite
            && !levels.governs(cfg, rule, &written)
            && is_better_rewritten(levels, cfg, rule, &found)
        {
            cfg.rules[rule].productions = written;
            return OwnRules::default();
        }
        // Messages name the rules that an operand can start with.
        let starts: Vec<RuleId> =
            rules.iter().filter(|&&own| !has_left(own)).map(|&own| cfg.rules[own].owner).collect();
        (cfg.rules[rule].inlined, cfg.rules[rule].lookahead) = (starts, found.lookahead);
        if cfg.firsts.is_empty() {
            cfg.firsts.clone_from(&levels.sets.first);
        }
        self.inlined.extend(rules.into_iter().map(|own| (rule, own)));
        found
    }

    /// `path` has the rule under `precedence`, and then those that are being inlined.
    fn expand(
        &mut self,
        levels: &Levels<'_>,
        cfg: &mut Cfg,
        productions: Vec<Production>,
        path: &mut Vec<NtId>,
    ) -> Expansion {
        let mut whole = Expansion::default();
        for production in productions {
            match self.expand_one(levels, cfg, &production, path) {
                Some(part) => {
                    whole.productions.extend(part.productions);
                    whole.rules.extend(part.rules);
                }
                None => whole.productions.push(production),
            }
        }
        whole
    }

    /// `None` unless `outer` is a call of a rule that holds operators, perhaps after a left operand.
    fn expand_one(
        &mut self,
        levels: &Levels<'_>,
        cfg: &mut Cfg,
        outer: &Production,
        path: &mut Vec<NtId>,
    ) -> Option<Expansion> {
        let (rule, place) = (path[0], outer.last_symbol()?);
        let (call, is_tail) = (&outer.body[place], Shape::of(rule, outer) == Shape::Postfix);
        let own = call.callee().filter(|own| !path.contains(own))?;
        let callee = &cfg.rules[own];
        let is_fit = outer.symbols().count() == 1 + usize::from(is_tail)
            && outer.guard.is_none()
            && outer.operator_guard.is_none()
            && path.len() <= limits::NESTING
            && callee.role == Role::Written
            && callee.operators.is_none()
            && (!is_tail
                || outer.prec.is_none() && self.is_operator_only(levels, cfg, own, rule)?);
        if !is_fit || self.is_left_recursive(own, rule)? {
            return None;
        }
        let size = callee.symbols().count() + callee.productions.len() * outer.body.len();
        self.room = self.room.checked_sub(size)?;
        let mut copies = Vec::new();
        for production in callee.productions.clone() {
            let inner = cfg.instantiate(&[], &production, call);
            let mut copy = outer.clone();
            copy.rename(|var| inner.result.filter(|_| Some(var) == call.out).unwrap_or(var));
            copy.body.splice(place..=place, inner.body);
            copy.origins.extend(inner.origins);
            copy.prec = inner.prec.or(copy.prec);
            (copy.guard, copy.operator_guard) =
                if is_tail { (None, inner.guard) } else { (inner.guard, inner.operator_guard) };
            copies.push(copy);
        }
        path.push(own);
        let mut expansion = self.expand(levels, cfg, copies, path);
        path.pop();
        expansion.rules.push(own);

        let mut all = expansion.productions.iter();
        let holds_operators = if is_tail {
            let has_operand = |it: &Production| {
                levels.operands(rule).can_end(cfg, Shape::of(rule, it).operator(it))
            };
            all.any(|it| has_operand(it) || it.prec.is_some())
                && levels.places_all(cfg, rule, &expansion.productions)
        } else {
            all.any(|it| {
                Shape::of(rule, it).has_left_operand()
                    || it.has_unknown_level()
                    || !levels.place(cfg, rule, it).placed.is_empty()
            })
        };
        holds_operators.then_some(expansion)
    }

    /// Whether `own`, which stands after a left operand of `rule`, can be taken for its operator. It is
    /// none if it is an operand itself, as `atom` is in `e -> e atom | atom`.
    fn is_operator_only(
        &mut self,
        levels: &Levels<'_>,
        cfg: &Cfg,
        own: NtId,
        rule: NtId,
    ) -> Option<bool> {
        let (mut work, mut operands) = (vec![rule], BTreeSet::from([rule]));
        while let Some(next) = work.pop() {
            self.room = self.room.checked_sub(cfg.rules[next].productions.len())?;
            let units = cfg.rules[next].productions.iter().filter(|it| it.symbols().count() == 1);
            let callees = units.filter_map(|it| it.symbols().next()?.callee());
            work.extend(callees.filter(|&callee| operands.insert(callee)));
        }
        let has_late_guard =
            cfg.rules[own].productions.iter().any(|it| it.operator_guard.is_some());
        Some(!operands.contains(&own) && !levels.sets.nullable[own] && !has_late_guard)
    }

    /// Whether `own` can start with itself, other than by way of `rule`. `None` if there is no room left.
    fn is_left_recursive(&mut self, own: NtId, rule: NtId) -> Option<bool> {
        let (mut work, mut seen) = (vec![own.0], BTreeSet::from([rule.0]));
        while let Some(next) = work.pop() {
            self.room = self.room.checked_sub(self.corners[next].len())?;
            let corners = self.corners[next].iter();
            let on_cycle = corners.filter(|&&it| self.cycles.of[it] == self.cycles.of[own]);
            work.extend(on_cycle.filter(|&&corner| seen.insert(corner)));
        }
        Some(seen.contains(&own.0))
    }

    /// Gives their levels to the operands of inlined rules that are also used elsewhere, as `call`
    /// is in `statement -> call ";"`. A prefix operator there is bound only if it has `#[prec]`.
    ///
    /// `numbers` has a number for the operators of each rule and level. A bar on it keeps the left
    /// operand from ending inside a looser prefix operator, as in `-f()`.
    pub(super) fn bind_other_uses(
        &self,
        levels: &Levels<'_>,
        cfg: &mut Cfg,
        numbers: &BTreeMap<(NtId, usize), u32>,
    ) {
        let is_reached = cfg.reachable();
        for &(rule, own) in self.inlined.iter().filter(|(_, own)| is_reached[*own]) {
            let mut productions = std::mem::take(&mut cfg.rules[own].productions);
            for production in &mut productions {
                let shape = Shape::of(rule, production);
                let placed = levels.place(cfg, rule, production).placed;
                if production.prec.take().is_none() && !shape.has_left_operand() {
                    continue;
                }
                let left_minimum = |left| {
                    left + usize::from(matches!(
                        levels.fixity(left),
                        Fixity::Right | Fixity::NonAssoc
                    ))
                };
                let left = placed.keys().map(|sides| left_minimum(sides.left)).min();
                let right = placed.keys().map(|sides| levels.right_minimum(sides.right)).min();
                for (place, level) in
                    [(production.corner(), left), (production.last_symbol(), right)]
                {
                    if let Some((place, level)) = place.zip(level)
                        && production.body[place].kind == SymbolKind::Rule(rule, MinLevel::Any)
                    {
                        production.body[place].kind =
                            SymbolKind::Rule(rule, MinLevel::Apart(level));
                    }
                }
                let number =
                    placed.keys().next().and_then(|sides| numbers.get(&(rule, sides.left)));
                if let Some((corner, &number)) =
                    production.corner().zip(number).filter(|_| shape.has_left_operand())
                {
                    let check = Symbol::step(
                        Step::Operator(number + Bar::NO_CHAIN),
                        Vec::new(),
                        None,
                        production.body[corner].loc,
                    );
                    production.body.insert(corner + 1, check);
                }
            }
            cfg.rules[own].productions = productions;
        }
    }
}

/// Whether `#![rewrite]` can do for `rule`, whose operators have just been inlined, what a loop
/// cannot. It needs no levels, and it removes any left recursion, from whichever rule that is entered.
fn is_better_rewritten(levels: &Levels<'_>, cfg: &Cfg, rule: NtId, own: &OwnRules) -> bool {
    let Nonterminal { productions, greedy, .. } = &cfg.rules[rule];
    let is_ordered = own.lookahead == Lookahead::Unbounded;
    let has_guard = productions.iter().any(|it| it.guard.is_some() || it.operator_guard.is_some());
    // Without levels, only one of these can choose among the trees of `- a !`.
    let is_settled = is_ordered || has_guard || greedy.or(own.greedy).is_some();
    let corners = productions.iter().flat_map(|it| levels.sets.leading(&it.body));
    let others = corners.filter_map(|(_, it)| it.callee()).filter(|&callee| callee != rule);
    let is_recursive =
        || graph::reachable(&corner_graph(cfg, &levels.sets), others.map(|it| it.0))[rule];
    is_list(rule, productions)
        || is_settled
            && (!levels.places_all(cfg, rule, productions)
                || own.are_used_apart && !is_ordered
                || is_recursive())
}
