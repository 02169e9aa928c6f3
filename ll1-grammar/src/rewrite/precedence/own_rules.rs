//! Brings operators that stand in rules of their own into the rule of their operands.
//!
//! ```text
//! e -> add | e tail | N          becomes          e -> e "+" e | e "*" e | N
//! add -> e "+" e
//! tail -> "*" e
//! ```
//!
//! The steps of `add` and `tail` come along, so each keeps its node and its action.

use std::collections::BTreeSet;

use super::levels::{Levels, Shape, is_list};
use crate::analysis::corner_graph;
use crate::limits;
use crate::lower::{Cfg, MinLevel, NtId, Production, Role, SymbolKind};
use crate::resolve::Lookahead;
use crate::source::Loc;
use crate::syntax::Fixity;
use crate::util::graph;

pub(super) struct Inliner<'a> {
    /// For each nonterminal as written, those that it can start with.
    corners: &'a [Vec<usize>],
    /// Each rule under `precedence`, with a rule that was inlined into it.
    inlined: Vec<(NtId, NtId)>,
    /// The symbols that may still be looked at or copied.
    room: usize,
}

/// The productions that stand for some others, and the rules that were inlined to make them.
#[derive(Default)]
struct Expansion {
    productions: Vec<Production>,
    rules: Vec<NtId>,
}

impl<'a> Inliner<'a> {
    pub(super) fn new(corners: &'a [Vec<usize>]) -> Self {
        Self { corners, inlined: Vec::new(), room: limits::REWRITE_SYMBOLS }
    }

    /// Inlines the rules that hold operators of `rule`, if `precedence` then governs it. Returns the
    /// `greedy` of one of them, which their alternatives must keep.
    pub(super) fn inline(&mut self, levels: &Levels<'_>, cfg: &mut Cfg, rule: NtId) -> Option<Loc> {
        let written = cfg.rules[rule].productions.clone();
        let Expansion { productions, rules } = self.expand(levels, cfg, written, &mut vec![rule]);
        if rules.is_empty() || !levels.governs(cfg, rule, &productions) {
            return None;
        }
        let lookahead = rules.iter().chain([&rule]).map(|&it| cfg.rules[it].lookahead).max()?;
        let written = std::mem::replace(&mut cfg.rules[rule].productions, productions);
        if levels.grammar.options.rewrite
            && !levels.governs(cfg, rule, &written)
            && is_better_rewritten(levels, cfg, rule, lookahead)
        {
            cfg.rules[rule].productions = written;
            return None;
        }
        cfg.rules[rule].lookahead = lookahead;
        if cfg.firsts.is_empty() {
            cfg.firsts.clone_from(&levels.sets.first);
        }
        for &own in &rules {
            // Messages name the rules that an operand can start with.
            let mut shapes = cfg.rules[own].productions.iter().map(|it| Shape::of(rule, it));
            if !shapes.any(Shape::has_left_operand) {
                let owner = cfg.rules[own].owner;
                cfg.rules[rule].inlined.push(owner);
            }
            self.inlined.push((rule, own));
        }
        rules.iter().find_map(|&own| cfg.rules[own].greedy)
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
            && !(is_tail && levels.sets.nullable[own])
            && !(is_tail && callee.productions.iter().any(|it| it.operator_guard.is_some()));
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
                    || !levels.place(cfg, rule, it).placed.is_empty()
            })
        };
        holds_operators.then_some(expansion)
    }

    /// Whether `own` can start with itself, other than by way of `rule`. `None` if there is no room left.
    fn is_left_recursive(&mut self, own: NtId, rule: NtId) -> Option<bool> {
        let (mut work, mut seen) = (vec![own.0], BTreeSet::from([rule.0]));
        while let Some(next) = work.pop() {
            self.room = self.room.checked_sub(self.corners[next].len())?;
            work.extend(self.corners[next].iter().filter(|&&corner| seen.insert(corner)));
        }
        Some(seen.contains(&own.0))
    }

    /// Gives their levels to the operands of inlined rules that are also used elsewhere, as `call`
    /// is in `statement -> call ";"`. A prefix operator there is bound only if it has `#[prec]`.
    pub(super) fn bind_other_uses(&self, levels: &Levels<'_>, cfg: &mut Cfg) {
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
            }
            cfg.rules[own].productions = productions;
        }
    }
}

/// Whether `#![rewrite]` can do for `rule`, whose operators have just been inlined, what a loop
/// cannot. It needs no levels, and it removes any left recursion, from whichever rule that is entered.
fn is_better_rewritten(levels: &Levels<'_>, cfg: &Cfg, rule: NtId, lookahead: Lookahead) -> bool {
    let productions = &cfg.rules[rule].productions;
    let is_reached = cfg.reachable();
    let is_entered_elsewhere = productions.iter().any(|production| {
        let mut owners = production.origins.iter().map(|origin| NtId(origin.rule.0));
        Shape::of(rule, production).has_left_operand()
            && owners.any(|own| own != rule && is_reached[own])
    });
    let corners = productions.iter().flat_map(|it| levels.sets.leading(&it.body));
    let others = corners.filter_map(|(_, it)| it.callee()).filter(|&callee| callee != rule);
    let is_recursive =
        graph::reachable(&corner_graph(cfg, &levels.sets), others.map(|it| it.0))[rule];
    is_list(rule, productions)
        || !levels.places_all(cfg, rule, productions)
        || is_recursive
        || is_entered_elsewhere && lookahead != Lookahead::Unbounded
}
