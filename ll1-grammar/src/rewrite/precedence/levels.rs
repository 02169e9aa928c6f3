//! The levels of an operator.
//!
//! An operator has a level on each side. The left one says which operands it can follow: only one
//! whose minimum level is no higher. The right one sets the minimum level of its own last operand.
//! Both are usually that of the token that starts the operator.

use std::collections::BTreeMap;

use super::operands::Operands;
use crate::analysis::Sets;
use crate::diagnostic::{Code, Diagnostic};
use crate::lower::{Cfg, NtId, Production, Symbol, SymbolKind};
use crate::resolve::{Grammar, Level, Sym, TermId, TerminalClass};
use crate::syntax::Fixity;
use crate::util::{TermSet, list, ticks};

/// Whether an alternative's first and last symbols are the rule under `precedence`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Shape {
    Atom,
    Prefix,
    Infix,
    Postfix,
}

impl Shape {
    pub(super) fn of(rule: NtId, production: &Production) -> Self {
        let mut is_own = production.symbols().map(|symbol| symbol.callee() == Some(rule));
        match (is_own.next(), is_own.next_back()) {
            (Some(true), Some(true)) => Self::Infix,
            (Some(true), _) => Self::Postfix,
            (_, Some(true)) => Self::Prefix,
            _ => Self::Atom,
        }
    }

    pub(super) fn has_left_operand(self) -> bool {
        matches!(self, Self::Infix | Self::Postfix)
    }

    /// The symbols of `production` from its operator on.
    pub(super) fn operator(self, production: &Production) -> &[Symbol] {
        match production.corner().filter(|_| self.has_left_operand()) {
            Some(corner) => &production.body[corner + 1..],
            None => &production.body,
        }
    }
}

/// Whether none of `productions` ends with `rule`.
pub(super) fn is_list(rule: NtId, productions: &[Production]) -> bool {
    productions.iter().all(|it| matches!(Shape::of(rule, it), Shape::Atom | Shape::Postfix))
}

/// The two levels of an operator. A prefix operator has its right level on both sides.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Sides {
    pub left: usize,
    pub right: usize,
}

/// The tokens that an alternative's operator can start with, sorted by the levels that they give it.
#[derive(Default)]
pub(super) struct Placement {
    pub placed: BTreeMap<Sides, TermSet>,
    pub unplaced: TermSet,
}

pub(super) struct Levels<'a> {
    pub grammar: &'a Grammar,
    /// The sets of the productions as written.
    pub sets: Sets,
    /// The tokens of each level.
    tokens: Vec<TermSet>,
}

impl<'a> Levels<'a> {
    pub(super) fn new(grammar: &'a Grammar, cfg: &Cfg) -> Self {
        let sets = Sets::new(cfg);
        let tokens_of = |level: &Level| {
            let mut tokens = TermSet::default();
            for (symbol, _) in &level.operators {
                match *symbol {
                    Sym::Terminal(terminal) => tokens.insert(terminal),
                    Sym::Rule(rule) => tokens.add(&sets.first[rule.0]),
                }
            }
            tokens
        };
        Self { grammar, tokens: grammar.levels.iter().map(tokens_of).collect(), sets }
    }

    /// Gives the nonterminals that have been added to `cfg` a place in the sets, with no first tokens.
    pub(super) fn grow(&mut self, cfg: &Cfg) {
        self.sets.reachable.resize(cfg.rules.len(), true);
        self.sets.nullable.resize(cfg.rules.len(), false);
        self.sets.first.resize(cfg.rules.len(), TermSet::default());
    }

    pub(super) fn fixity(&self, level: usize) -> Fixity {
        self.grammar.levels[level].fixity
    }

    pub(super) fn operands(&self, rule: NtId) -> Operands<'_> {
        Operands { sets: &self.sets, rule }
    }

    /// The minimum level of the last operand of an operator that has the level `right` on its right.
    pub(super) fn right_minimum(&self, right: usize) -> usize {
        right + usize::from(self.fixity(right) != Fixity::Right)
    }

    /// Whether `rule` becomes a loop if it has these `productions`.
    ///
    /// A left-recursive list that no `left` or `postfix` level mentions is left to `#![rewrite]`. So
    /// is one whose items only happen to start with some operators, and recursion that no loop can
    /// stand for.
    pub(super) fn governs(&self, cfg: &Cfg, rule: NtId, productions: &[Production]) -> bool {
        let (mut has_operator, mut has_left, mut has_prefix) = (false, false, false);
        let mut lacks_left_level = false;
        for production in productions {
            let (shape, placement) =
                (Shape::of(rule, production), self.place(cfg, rule, production));
            let operator = shape.operator(production);
            if !shape.has_left_operand() {
                has_prefix |= !placement.placed.is_empty();
                continue;
            } else if production.guard.is_some() || self.sets.is_nullable(operator) {
                return false;
            }
            let has_operand = self.operands(rule).can_end(cfg, operator);
            let counts = |sides: &Sides| {
                has_operand
                    || !self.grammar.options.rewrite
                    || matches!(self.fixity(sides.left), Fixity::Left | Fixity::Postfix)
            };
            has_operator |= shape == Shape::Infix
                || production.prec.is_some()
                || placement.placed.keys().any(counts);
            has_left = true;
            lacks_left_level |= !placement.unplaced.is_empty();
        }
        if self.grammar.options.rewrite && lacks_left_level && is_list(rule, productions) {
            return false;
        }
        has_operator || has_left && has_prefix && self.places_all(cfg, rule, productions)
    }

    /// Whether each of `productions` that needs a level has one.
    pub(super) fn places_all(&self, cfg: &Cfg, rule: NtId, productions: &[Production]) -> bool {
        productions.iter().all(|production| {
            !needs_level(cfg, rule, production)
                || self.place(cfg, rule, production).unplaced.is_empty()
        })
    }

    /// The levels of `production` as an operator of `rule`. An alternative such as
    /// `"if" e "then" e ("else" e)?` is a prefix operator if it has a level.
    pub(super) fn place(&self, cfg: &Cfg, rule: NtId, production: &Production) -> Placement {
        use Fixity::{Left, NonAssoc, Postfix, Prefix, Right};
        let shape = Shape::of(rule, production);
        let fixities: &[&[Fixity]] = match shape {
            Shape::Atom if !self.operands(rule).can_end(cfg, &production.body) => &[],
            Shape::Atom if self.sets.is_nullable(&production.body) => &[],
            Shape::Atom | Shape::Prefix => &[&[Prefix]],
            Shape::Infix => &[&[Left, Right, NonAssoc]],
            Shape::Postfix => &[&[Postfix], &[Left, Right, NonAssoc]],
        };
        let by_last = (fixities == [[Prefix]]).then(|| self.level_of_last_token(rule, production));
        // A token such as `-` may be listed twice, and then the shape decides.
        let named = |levels: &Option<Vec<usize>>| {
            let (levels, fitting) = (levels.as_ref()?, fixities.first()?);
            let fits = |level: &&usize| fitting.contains(&self.fixity(**level));
            levels.iter().find(fits).or(levels.first()).copied()
        };
        let prec = production.prec.as_ref();
        let named_left = prec.and_then(|prec| named(&prec.left));
        let named_right = prec.and_then(|prec| named(&prec.right));
        let mut placement = Placement::default();
        for token in self.sets.first_of(shape.operator(production)).iter() {
            let usual = fixities.iter().find_map(|fixities| self.level(token, fixities));
            let usual = usual.or(by_last.flatten());
            let (left, right) = (named_left.or(usual), named_right.or(usual));
            let sides = match shape {
                Shape::Atom | Shape::Prefix => right.zip(right),
                Shape::Infix => left.zip(right),
                Shape::Postfix => left.zip(right.or(left)),
            };
            match sides {
                Some((left, right)) => {
                    placement.placed.entry(Sides { left, right }).or_default().insert(token)
                }
                None => placement.unplaced.insert(token),
            }
        }
        placement
    }

    fn level(&self, token: TermId, fixities: &[Fixity]) -> Option<usize> {
        let mut levels = self.tokens.iter().zip(&self.grammar.levels);
        levels
            .position(|(tokens, level)| tokens.contains(token) && fixities.contains(&level.fixity))
    }

    /// `NAME "=" e` starts with no operator, so it may take its level from the `=`.
    fn level_of_last_token(&self, rule: NtId, production: &Production) -> Option<usize> {
        let (operand, _) =
            self.operands(rule).last_calls(&production.body).pop().filter(|it| it.1 == rule)?;
        let mut before = production.body[..operand].iter().rev().filter(|symbol| !symbol.is_step());
        match (before.next()?.kind, before.next()) {
            (SymbolKind::Token(token), Some(_)) => {
                self.level(token, &[Fixity::Prefix, Fixity::Right])
            }
            _ => None,
        }
    }

    /// The error for `production` of `rule`, if it lacks a level that it needs.
    pub(super) fn no_level(
        &self,
        cfg: &Cfg,
        rule: NtId,
        production: &Production,
    ) -> Option<Diagnostic> {
        if let Some(prec) = production.prec.as_ref().filter(|_| production.has_unknown_level()) {
            let error =
                Diagnostic::new(Code::NoLevel, prec.loc, "no level of `precedence` lists this");
            return Some(error.help("add it to the block, as in `left SHIFT;` or `prefix NEG;`"));
        }
        let unplaced = self.place(cfg, rule, production).unplaced;
        let terminals = unplaced.iter().map(|token| &self.grammar.terminals[token]);
        let terminals: Vec<_> =
            terminals.filter(|terminal| terminal.class != TerminalClass::Placeholder).collect();
        if terminals.is_empty() || !needs_level(cfg, rule, production) {
            return None;
        }
        let shape = Shape::of(rule, production);
        let (sort, fixity, others) = match shape {
            Shape::Atom | Shape::Prefix => ("prefix", "prefix", ""),
            Shape::Infix => ("infix", "left", ", or the same with `right` or `nonassoc`"),
            Shape::Postfix => ("postfix", "postfix", ""),
        };
        let written: String = terminals.iter().map(|it| format!(" {}", it.spelling())).collect();
        let names = list(terminals.iter().map(|terminal| ticks(&terminal.name)), "or");
        let first = shape.operator(production).iter().find(|symbol| !symbol.is_step())?;
        let message = format!("the {sort} operator {names} has no level");
        let mut error = Diagnostic::new(Code::NoLevel, first.loc, message);
        if is_list(rule, &cfg.rules[rule].productions) {
            error = error.help("if this rule is a list, add `#![rewrite]` to the grammar");
        }
        error = error.help(format!("add `{fixity}{written};` to the `precedence` block{others}"));
        if first.callee().is_some() {
            error = error.help(format!(
                "or add `{fixity} LEVEL;`, and put `#[prec(LEVEL)]` before the whole alternative"
            ));
        }
        Some(error.note("the levels are listed loosest first"))
    }
}

/// An alternative of another rule may end with `rule` and be no operator, as `"fn" e` in a rule for
/// atoms is. Its last operand then takes every operator.
pub(super) fn needs_level(cfg: &Cfg, rule: NtId, production: &Production) -> bool {
    match Shape::of(rule, production) {
        Shape::Atom => false,
        Shape::Prefix => production.origins.iter().all(|it| it.rule == cfg.rules[rule].owner),
        Shape::Infix | Shape::Postfix => true,
    }
}
