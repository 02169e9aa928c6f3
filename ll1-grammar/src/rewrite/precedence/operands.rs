//! Finds the operands of an alternative.
//!
//! A *right operand* is a call of the rule itself that the alternative can end with. Mostly that is
//! just its last symbol. But in `"if" e "then" e ("else" e)?` either of two calls can be last, and
//! one of them is inside an option, which is a rule of its own by now. Such a rule is copied, as
//! the same alternative may be needed at several levels.
//!
//! An *inner operand* is a call that a token of the alternative closes, as `then` does above.

use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BTreeSet};

use crate::analysis::Sets;
use crate::lower::{Cfg, MinLevel, NtId, Role, Symbol, SymbolKind};
use crate::util::TermSet;

pub(super) struct Operands<'a> {
    pub sets: &'a Sets,
    /// The rule under `precedence`.
    pub rule: NtId,
}

/// An inner operand, by its place in a production of the rule or of one of its parts.
pub(super) struct Inner {
    rule: NtId,
    production: usize,
    place: usize,
    /// The tokens that can come after it there.
    pub closers: TermSet,
}

impl Inner {
    /// Makes it a call of `callee`.
    pub(super) fn call(&self, cfg: &mut Cfg, callee: NtId) {
        let production = &mut cfg.rules[self.rule].productions[self.production];
        production.body[self.place].kind = SymbolKind::Rule(callee, MinLevel::Any);
    }
}

/// What the right operands of one alternative become.
pub(super) struct RightOperand {
    /// The rule to call, which is the one under `precedence` or a copy of it.
    pub host: NtId,
    pub min_level: usize,
    /// A step that is to follow the call.
    pub then: Option<Symbol>,
}

impl Operands<'_> {
    /// The places in `symbols` of the calls that can come last, from the right.
    pub(super) fn last_calls(&self, symbols: &[Symbol]) -> Vec<(usize, NtId)> {
        let mut calls = Vec::new();
        for (place, symbol) in symbols.iter().enumerate().rev().filter(|(_, it)| !it.is_step()) {
            let Some(callee) = symbol.callee() else { break };
            calls.push((place, callee));
            if callee == self.rule || !self.sets.nullable[callee] {
                break;
            }
        }
        calls
    }

    /// Whether `symbols` can end with the rule, directly or in a group, option or repetition.
    pub(super) fn can_end(&self, cfg: &Cfg, symbols: &[Symbol]) -> bool {
        let (mut work, mut seen) = (self.last_calls(symbols), BTreeSet::new());
        while let Some((_, callee)) = work.pop() {
            if callee == self.rule {
                return true;
            } else if is_part(cfg, callee) && seen.insert(callee) {
                for production in &cfg.rules[callee].productions {
                    work.extend(self.last_calls(&production.body));
                }
            }
        }
        false
    }

    /// Replaces the right operands in `body`, from the place `from` on, with `operand`.
    pub(super) fn bind(
        &self,
        cfg: &mut Cfg,
        body: &mut Vec<Symbol>,
        from: usize,
        operand: &RightOperand,
    ) {
        let mut rest = body.split_off(from);
        self.bind_before(cfg, &mut rest, TermSet::default(), operand, &mut BTreeMap::new());
        body.append(&mut rest);
    }

    /// `tail` is what may come after `symbols` in their alternative, and `copies` has the parts that
    /// have been copied for it so far.
    fn bind_before(
        &self,
        cfg: &mut Cfg,
        symbols: &mut Vec<Symbol>,
        mut tail: TermSet,
        operand: &RightOperand,
        copies: &mut BTreeMap<NtId, NtId>,
    ) {
        for (place, callee) in self.last_calls(symbols) {
            if callee == self.rule {
                let level = if tail.is_empty() { MinLevel::Operand } else { MinLevel::BeforeTail };
                symbols[place].kind = SymbolKind::Rule(operand.host, level(operand.min_level));
                symbols.splice(place + 1..place + 1, operand.then.clone());
                cfg.rules[operand.host].tails.add(&tail);
            } else if self.can_end(cfg, &symbols[place..=place]) {
                if let Entry::Vacant(entry) = copies.entry(callee) {
                    let (copy, mut productions) =
                        (NtId(cfg.rules.len()), cfg.rules[callee].productions.clone());
                    cfg.rules.push(cfg.rules[callee].clone());
                    entry.insert(copy);
                    for production in &mut productions {
                        self.bind_before(cfg, &mut production.body, tail.clone(), operand, copies);
                    }
                    cfg.rules[copy].productions = productions;
                }
                symbols[place].kind = SymbolKind::Rule(copies[&callee], MinLevel::Any);
            }
            tail.add(&self.sets.first[callee]);
        }
    }

    /// The inner operands of the rule, also those in its groups, options and repetitions. Another
    /// operand closes nothing, so the first `e` of `"if" e e` is none.
    pub(super) fn inner(&self, cfg: &Cfg) -> Vec<Inner> {
        let (mut found, mut work, mut seen) = (Vec::new(), vec![self.rule], BTreeSet::new());
        while let Some(rule) = work.pop() {
            for (index, production) in cfg.rules[rule].productions.iter().enumerate() {
                for (place, symbol) in production.body.iter().enumerate() {
                    let Some(callee) = symbol.callee() else { continue };
                    if is_part(cfg, callee) && seen.insert(callee) {
                        work.push(callee);
                    }
                    let is_left = rule == self.rule && production.corner() == Some(place);
                    let rest = &production.body[place + 1..];
                    if callee == self.rule
                        && !is_left
                        && !self.sets.is_nullable(rest)
                        && !self.can_start(cfg, rest)
                    {
                        let closers = self.sets.first_of(rest);
                        found.push(Inner { rule, production: index, place, closers });
                    }
                }
            }
        }
        found
    }

    /// Whether `symbols` can start with the rule, directly or through any other rule.
    fn can_start(&self, cfg: &Cfg, symbols: &[Symbol]) -> bool {
        let (mut work, mut seen) = (vec![symbols], BTreeSet::new());
        while let Some(symbols) = work.pop() {
            for callee in self.sets.leading(symbols).filter_map(|(_, symbol)| symbol.callee()) {
                if callee == self.rule {
                    return true;
                } else if seen.insert(callee) {
                    work.extend(cfg.rules[callee].productions.iter().map(|it| &it.body[..]));
                }
            }
        }
        false
    }
}

fn is_part(cfg: &Cfg, rule: NtId) -> bool {
    matches!(cfg.rules[rule].role, Role::Group | Role::Optional | Role::Loop)
}
