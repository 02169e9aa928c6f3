//! Turns a rule with operators into one precedence-climbing loop.
//!
//! Each call of such a rule has a *minimum level*, and takes only the operators of that level and
//! tighter ones. A right operand is called one level above its operator if that associates to the
//! left, and at the same level if to the right. With `left "+"; right "^"; prefix "-";` as levels
//! 0, 1 and 2, and `⟨n⟩` for the minimum level of a call:
//!
//! ```text
//! e -> e "+" e | e "^" e | "-" e | N       e⟨n⟩         -> operand operators⟨n⟩
//!                                          operand      -> "-" e⟨3⟩ | N
//!                                          operators⟨n⟩ -> level0 operators⟨n⟩     if n ≤ 0
//!                                                        | level1 operators⟨n⟩     if n ≤ 1
//!                                                        | ε
//!                                          level0       -> "+" e⟨1⟩
//!                                          level1       -> "^" e⟨1⟩
//! ```
//!
//! In `1 + 2 + 3` the call `e⟨1⟩` for `2` leaves the second `+` to its caller, so the sum nests to
//! the left. The value so far is a parameter of `operators`, so actions run as in the written rule.
//!
//! The middle operand of `e "between" e "and" e` calls a copy of all these rules, whose loop has
//! `and` among its [`closers`](crate::lower::Nonterminal::closers).

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use ll1_runtime::__internal::Bar;

use super::levels::{Levels, Shape, Sides, needs_level};
use super::operands::{Inner, RightOperand};
use super::own_rules::OwnRules;
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::lower::{Cfg, MinLevel, Nonterminal, NtId, Production, Role, Step, Symbol};
use crate::resolve::{Grammar, Lookahead, TermId};
use crate::rewrite::corner::{add_tail, finish, start_mark, without_corner};
use crate::source::Loc;
use crate::syntax::Fixity;
use crate::util::TermSet;

/// What the rewrites of all the rules share.
pub(super) struct Climbing {
    /// For each level, whether some operator has it.
    pub is_used: Vec<bool>,
    /// By rule and level, the number of one of its rounds, for operators that are used apart.
    pub numbers: BTreeMap<(NtId, usize), u32>,
    /// The next number by which a [`Bar`] can know a round.
    next_number: u32,
    /// The symbols that copies for closing tokens may still take.
    room: usize,
}

/// One production of the loop: a choice among the operators that it need not tell apart.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Round {
    /// The place of its alternative, counted from 1; or 0 if the operators of a level share it.
    alternative: usize,
    /// The level of its operators on their left.
    level: usize,
    /// As in [`Operator`].
    nonassoc: Option<usize>,
}

/// An alternative, for those of its first tokens that give it the same levels.
struct Operator {
    production: Production,
    shape: Shape,
    /// `None` if it is no operator.
    sides: Option<Sides>,
    /// Its level on the right, if that is `nonassoc` and so may not come straight after it.
    nonassoc: Option<usize>,
    /// `None` unless it has a left operand.
    round: Option<Round>,
}

impl Operator {
    /// Whether its rule must bar tighter operators too, although one token decides there.
    ///
    /// After an error, both answers of a predicate are followed. And an operator with two levels sets a
    /// bar for a loop further out, which outlasts the bars on the way there only if they overlap.
    fn needs_wider_bars(&self) -> bool {
        self.production.operator_guard.as_ref().is_some_and(|guard| guard.predicate.is_some())
            || self.nonassoc.is_some() && self.nonassoc != self.round.map(|round| round.level)
    }
}

/// A rule that is being rewritten.
struct Builder<'a> {
    levels: &'a Levels<'a>,
    rule: NtId,
    own_rules: &'a OwnRules,
    operators: Vec<Operator>,
    /// The rounds from the loosest up. They have the numbers from `first_number` on.
    rounds: Vec<Round>,
    first_number: u32,
    /// Whether a `nonassoc` operator also bars the [tighter](Self::tighter) ones.
    bars_tighter: bool,
}

impl Climbing {
    pub(super) fn new(grammar: &Grammar) -> Self {
        let is_used = vec![false; grammar.levels.len()];
        Self {
            is_used,
            numbers: BTreeMap::new(),
            next_number: Bar::NO_OPERATOR + 1,
            room: limits::REWRITE_SYMBOLS,
        }
    }

    /// Rewrites `rule`, into which `own_rules` have been inlined.
    pub(super) fn rewrite(
        &mut self,
        levels: &mut Levels<'_>,
        cfg: &mut Cfg,
        rule: NtId,
        own_rules: &OwnRules,
        diagnostics: &mut Vec<Diagnostic>,
    ) {
        for production in &cfg.rules[rule].productions {
            let known = diagnostics.len();
            diagnostics.extend(levels.no_level(cfg, rule, production));
            for origin in &production.origins {
                levels.grammar.point_at_use(origin.rule, &mut diagnostics[known..]);
            }
        }
        let Nonterminal { lookahead, loc, .. } = cfg.rules[rule];
        let copies = close_inner_operands(levels, cfg, rule, &mut self.room);
        let productions = std::mem::take(&mut cfg.rules[rule].productions);
        let operators = operators(levels, cfg, rule, productions);
        for sides in operators.iter().filter_map(|operator| operator.sides) {
            self.is_used[sides.left] = true;
            self.is_used[sides.right] = true;
        }
        let mut rounds: Vec<Round> = operators.iter().filter_map(|it| it.round).collect();
        rounds.sort_by_key(|round| (round.level, *round));
        rounds.dedup();
        let first_number = self.next_number;
        let bars_tighter = lookahead.reads() || operators.iter().any(Operator::needs_wider_bars);
        let builder =
            Builder { levels, rule, own_rules, operators, rounds, first_number, bars_tighter };

        let may_promise = lookahead.reads() && (!copies.is_empty() || builder.has_rivals());
        let nonassoc: BTreeSet<usize> =
            builder.operators.iter().filter_map(|it| it.nonassoc).collect();
        let barred =
            nonassoc.into_iter().flat_map(|level| [builder.same(level), builder.tighter(level)]);
        let all = (may_promise || own_rules.are_used_apart).then(|| builder.numbers(0..usize::MAX));
        let checked: Vec<_> = barred.chain(all).filter(|numbers| !numbers.is_empty()).collect();
        if !checked.is_empty() {
            self.next_number += builder.rounds.len() as u32;
        }
        for round in builder.rounds.iter().filter(|_| own_rules.are_used_apart) {
            self.numbers.insert((rule, round.level), builder.same(round.level).start);
        }
        if self.next_number > Bar::NUMBERS {
            let message = "`precedence` makes the grammar too large";
            diagnostics.push(Diagnostic::new(Code::TooLarge, loc, message).note(format!(
                "up to {} operators may be in rules that have `nonassoc` or rival operators",
                Bar::NUMBERS - 1
            )));
        }
        builder.build(cfg, rule, TermSet::default(), &checked);
        for (closers, copy) in copies {
            builder.build(cfg, copy, closers, &checked);
        }
    }
}

/// Points each inner operand whose closing token is also an operator at a copy of `rule`, and
/// returns the copies by their closing tokens. They have no productions yet.
///
/// If the copies would take more symbols than `room` has, there are none, and the choices that they
/// would have settled stay conflicts.
fn close_inner_operands(
    levels: &mut Levels<'_>,
    cfg: &mut Cfg,
    rule: NtId,
    room: &mut usize,
) -> BTreeMap<TermSet, NtId> {
    let Nonterminal { lookahead, greedy, .. } = cfg.rules[rule];
    // Factoring cannot share a call of the rule with a call of its copy. So where it may run, only a
    // choice that would otherwise be a conflict gets a copy.
    let may_close = !levels.grammar.options.rewrite
        || lookahead == Lookahead::Unbounded
        || !lookahead.reads() && greedy.is_none();
    let mut operators = TermSet::default();
    for production in &cfg.rules[rule].productions {
        let shape = Shape::of(rule, production);
        if may_close && shape.has_left_operand() && production.operator_guard.is_none() {
            operators.add(&levels.sets.first_of(shape.operator(production)));
        }
    }
    let mut by_closers: BTreeMap<TermSet, Vec<Inner>> = BTreeMap::new();
    for inner in levels.operands(rule).inner(cfg) {
        let closers = inner.closers.intersection(&operators);
        if !closers.is_empty() {
            by_closers.entry(closers).or_default().push(inner);
        }
    }
    let size = cfg.rules[rule].symbols().count().saturating_mul(by_closers.len());
    let mut copies = BTreeMap::new();
    let Some(left) = room.checked_sub(size) else { return copies };
    *room = left;
    for (closers, operands) in by_closers {
        let copy = NtId(cfg.rules.len());
        cfg.rules.push(Nonterminal { productions: Vec::new(), ..cfg.rules[rule].clone() });
        for inner in operands {
            inner.call(cfg, copy);
        }
        copies.insert(closers, copy);
    }
    levels.grow(cfg);
    let sets = &mut levels.sets;
    for &copy in copies.values() {
        (sets.first[copy], sets.nullable[copy]) = (sets.first[rule].clone(), sets.nullable[rule]);
    }
    copies
}

/// Splits the `productions` of `rule` by their levels. What lacks a level that it needs has had its
/// error, and is left out.
fn operators(
    levels: &Levels<'_>,
    cfg: &Cfg,
    rule: NtId,
    productions: Vec<Production>,
) -> Vec<Operator> {
    let (mut all, is_ordered) = (Vec::new(), cfg.rules[rule].lookahead == Lookahead::Unbounded);
    for (index, production) in productions.into_iter().enumerate() {
        let (shape, placement) =
            (Shape::of(rule, &production), levels.place(cfg, rule, &production));
        let is_split = placement.placed.len() + usize::from(!placement.unplaced.is_empty()) > 1;
        let for_tokens =
            |tokens| Production { only: is_split.then_some(tokens), ..production.clone() };
        let is_plain = placement.placed.is_empty() || !placement.unplaced.is_empty();
        if is_plain && !needs_level(cfg, rule, &production) {
            let prec = production.prec.clone().filter(|_| !production.has_unknown_level());
            let production = Production { prec, ..for_tokens(placement.unplaced) };
            all.push(Operator { production, shape, sides: None, nonassoc: None, round: None });
        }
        for (sides, tokens) in placement.placed {
            let can_chain = match shape {
                Shape::Infix => true,
                Shape::Postfix => sides.left == sides.right,
                Shape::Atom | Shape::Prefix => {
                    production.prec.as_ref().is_some_and(|it| it.names_sides)
                }
            };
            let nonassoc =
                Some(sides.right).filter(|&it| can_chain && levels.fixity(it) == Fixity::NonAssoc);
            // A level's operators share a round, unless the loop must tell them apart.
            let is_apart = is_ordered || production.operator_guard.is_some();
            let alternative = if is_apart { index + 1 } else { 0 };
            let round = shape.has_left_operand().then_some(Round {
                alternative,
                level: sides.left,
                nonassoc,
            });
            let production = for_tokens(tokens);
            all.push(Operator { production, shape, sides: Some(sides), nonassoc, round });
        }
    }
    all
}

impl Builder<'_> {
    /// Whether one token may start operators of two levels. A soft keyword may start any.
    fn has_rivals(&self) -> bool {
        let mut by_level: BTreeMap<usize, TermSet> = BTreeMap::new();
        for Operator { production, shape, round, .. } in &self.operators {
            let Some(round) = round else { continue };
            let first = || self.levels.sets.first_of(shape.operator(production));
            by_level
                .entry(round.level)
                .or_default()
                .add(&production.only.clone().unwrap_or_else(first));
        }
        let mut seen = TermSet::default();
        by_level.values().any(|tokens| {
            let is_soft = |token: TermId| self.levels.grammar.terminals[token].soft.is_some();
            let overlaps = seen.overlaps(tokens) || tokens.iter().any(is_soft);
            seen.add(tokens);
            overlaps
        })
    }

    /// The numbers of the rounds that have one of these `levels`.
    fn numbers(&self, levels: Range<usize>) -> Range<u32> {
        let number = |level| {
            self.first_number + self.rounds.partition_point(|round| round.level < level) as u32
        };
        number(levels.start)..number(levels.end)
    }

    /// The rounds that may not come after an operator with this `nonassoc` level on its right.
    fn same(&self, nonassoc: usize) -> Range<u32> {
        self.numbers(nonassoc..nonassoc + 1)
    }

    /// The rounds that may not come after the last operand of such an operator: also the tighter ones,
    /// which belong in that operand.
    ///
    /// A parser that follows several ways could otherwise end the operand early, and so get round the bar.
    fn tighter(&self, nonassoc: usize) -> Range<u32> {
        if self.bars_tighter && !self.same(nonassoc).is_empty() {
            self.numbers(nonassoc..usize::MAX)
        } else {
            0..0
        }
    }

    /// Makes `host`, which is the rule or a copy of it, a loop that stops at the `closers`. The
    /// rounds whose numbers are `checked` give way to a bar.
    fn build(&self, cfg: &mut Cfg, host: NtId, closers: TermSet, checked: &[Range<u32>]) {
        let Nonterminal { loc, result, .. } = cfg.rules[host];
        let operand = cfg.add_part(host, Role::Operand, loc, Vec::new(), result);
        let operators = add_tail(cfg, host, host, Role::Operators);
        cfg.rules[operators].closers = closers;
        let bar_after = |nonassoc: Option<usize>| bar(self.same(nonassoc?), loc);
        let mut rounds: BTreeMap<Round, NtId> = BTreeMap::new();
        for operator in &self.operators {
            let (mut production, mut part) = (self.bound(cfg, host, operator), operand);
            if let Some(round) = operator.round {
                part =
                    *rounds.entry(round).or_insert_with(|| add_tail(cfg, host, host, Role::Level));
                production = without_corner(&production, &cfg.rules[part].params);
            } else {
                production.body.extend(bar_after(operator.nonassoc));
            }
            cfg.rules[part].greedy = cfg.rules[part].greedy.or(self.own_rules.greedy);
            cfg.rules[part].productions.push(production);
        }
        for (round, part) in rounds {
            let place = self.rounds.partition_point(|it| (it.level, *it) < (round.level, round));
            let number = Some(self.first_number + place as u32)
                .filter(|number| checked.iter().any(|numbers| numbers.contains(number)));
            let production = iteration(cfg, operators, part, number, bar_after(round.nonassoc));
            let level = Some(round.level);
            cfg.rules[operators].productions.push(Production { level, ..production });
        }
        let finish = finish(cfg, operators);
        let mut whole = Production::new(finish.origins[0]);
        cfg.rules[operators].productions.push(finish);
        let (start, value) = (start_mark(cfg, &mut whole), result.map(|ty| cfg.var(ty)));
        whole.body.push(Symbol::call(operand, Vec::new(), value, loc));
        let args = [start].into_iter().chain(value).collect();
        cfg.end_with(&mut whole, operators, MinLevel::Inherited, args);
        (cfg.rules[host].productions, cfg.rules[host].operators) = (vec![whole], Some(operators));
    }

    /// The production of `operator`, with calls of `host` at their minimum level for right operands.
    fn bound(&self, cfg: &mut Cfg, host: NtId, operator: &Operator) -> Production {
        let Operator { production, shape, sides, nonassoc, .. } = operator;
        let Some(Sides { right, .. }) = *sides else { return production.clone() };
        let mut copy = Production { prec: None, ..production.clone() };
        if *shape != Shape::Postfix || self.levels.fixity(right) != Fixity::Postfix {
            let from = production.body.len() - shape.operator(production).len();
            let min_level = self.levels.right_minimum(right);
            let barred = match nonassoc.map(|level| self.tighter(level)).filter(|it| !it.is_empty())
            {
                Some(barred) => barred,
                None if self.own_rules.are_used_apart => self.numbers(min_level..usize::MAX),
                None => 0..0,
            };
            let operand = RightOperand { host, min_level, then: bar(barred, cfg.rules[host].loc) };
            self.levels.operands(self.rule).bind(cfg, &mut copy.body, from, &operand);
        }
        copy
    }
}

/// The step that bars the rounds with these `numbers`, unless there are none.
fn bar(numbers: Range<u32>, loc: Loc) -> Option<Symbol> {
    (!numbers.is_empty()).then(|| Symbol::step(Step::Bar(Bar::on(numbers)), Vec::new(), None, loc))
}

/// The production of the loop `operators` that takes one of the operators in `part`. A bar on its
/// `number` stops it, and afterwards it may set a `bar` itself.
fn iteration(
    cfg: &mut Cfg,
    operators: NtId,
    part: NtId,
    number: Option<u32>,
    bar: Option<Symbol>,
) -> Production {
    let (params, loc) = (cfg.rules[operators].params.clone(), cfg.rules[operators].loc);
    let first = &mut cfg.rules[part].productions[0];
    let (guard, origins) = (first.guard.take(), first.origins.clone());
    let mut iteration = Production { guard, origins, ..Production::new(first.origins[0]) };
    let value = cfg.rules[part].result.map(|ty| cfg.var(ty));
    let check = |number| Symbol::step(Step::Operator(number), Vec::new(), None, loc);
    iteration.body.extend(number.map(check));
    iteration.body.push(Symbol::call(part, params.clone(), value, loc));
    iteration.body.extend(bar);
    let args = [params[0]].into_iter().chain(value).collect();
    cfg.end_with(&mut iteration, operators, MinLevel::Inherited, args);
    iteration
}
