//! A rule that `precedence` governs becomes one precedence-climbing loop:
//!
//! ```text
//! e         -> operand operators
//! operand   -> atom | prefix e⟨level⟩
//! operators -> level operators | ε        a level is taken only down to the caller's floor
//! level     -> infix e⟨level⟩ | postfix
//! ```

use super::corner::{add_tail, finish, peel, start_mark};
use crate::analysis::Sets;
use crate::diagnostic::{Code, Diagnostic};
use crate::lower::{Cfg, Floor, NtId, Production, Role, Step, Symbol, SymbolKind};
use crate::resolve::{Grammar, Sym, TermId, TerminalClass};
use crate::syntax::Fixity;
use crate::util::{SortedMap, TermSet, list, ticks};

/// Where an alternative has its own rule.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Shape {
    Atom,
    Prefix,
    Infix,
    Postfix,
}

struct Climber<'a> {
    grammar: &'a Grammar,
    sets: Sets,
    /// The tokens of each level.
    levels: Vec<TermSet>,
}

/// An alternative's operator tokens by level, and those that have none.
type Split = (SortedMap<usize, TermSet>, TermSet);

pub(super) fn apply(grammar: &Grammar, cfg: &mut Cfg, diagnostics: &mut Vec<Diagnostic>) {
    let sets = Sets::new(cfg);
    let tokens = |&(symbol, _): &(Sym, _)| match symbol {
        Sym::Terminal(terminal) => vec![terminal],
        Sym::Rule(rule) => sets.first[rule.0].iter().collect(),
    };
    let levels = grammar
        .levels
        .iter()
        .map(|level| level.operators.iter().flat_map(tokens).collect())
        .collect();
    let climber = Climber { grammar, sets, levels };
    for rule in (0..grammar.rules.len()).map(NtId) {
        if climber.sets.reachable[rule] && climber.governs(cfg, rule) {
            climber.climb(cfg, rule, diagnostics);
        }
    }
}

fn shape(rule: NtId, production: &Production) -> Shape {
    let mut is_own = production.symbols().map(|symbol| symbol.callee() == Some(rule));
    match (is_own.next(), is_own.next_back()) {
        (Some(true), Some(true)) => Shape::Infix,
        (Some(true), _) => Shape::Postfix,
        (_, Some(true)) => Shape::Prefix,
        _ => Shape::Atom,
    }
}

/// The symbols of `production` from its operator on.
fn operator(shape: Shape, production: &Production) -> &[Symbol] {
    match (shape, production.corner()) {
        (Shape::Infix | Shape::Postfix, Some(corner)) => &production.body[corner + 1..],
        _ => &production.body,
    }
}

impl Climber<'_> {
    /// A left-recursive list that no level mentions is left to `#![rewrite]`. So is recursion
    /// that no loop can stand for.
    fn governs(&self, cfg: &Cfg, rule: NtId) -> bool {
        let shaped = || {
            cfg.rules[rule]
                .productions
                .iter()
                .map(|production| (shape(rule, production), production))
        };
        let left = || shaped().filter(|(shape, _)| matches!(shape, Shape::Infix | Shape::Postfix));
        let has_level = |(shape, production)| !self.split(shape, production).0.is_empty();
        left().all(|(shape, p)| p.guard.is_none() && !self.sets.is_nullable(operator(shape, p)))
            && left()
                .any(|(shape, production)| shape == Shape::Infix || has_level((shape, production)))
    }

    fn split(&self, shape: Shape, production: &Production) -> Split {
        let fixities: &[&[Fixity]] = match shape {
            Shape::Atom => return Split::default(),
            Shape::Prefix => &[&[Fixity::Prefix]],
            Shape::Infix => &[&[Fixity::Left, Fixity::Right, Fixity::NonAssoc]],
            Shape::Postfix => &[&[Fixity::Postfix], &[Fixity::Left]],
        };
        let mut split = Split::default();
        for token in self.sets.first_of(operator(shape, production)).iter() {
            let level = fixities.iter().find_map(|fixities| self.level(token, fixities));
            match level.or_else(|| self.level_of_last_token(shape, production)) {
                Some(level) => split.0.or_default(level).insert(token),
                None => split.1.insert(token),
            }
        }
        split
    }

    fn level(&self, token: TermId, fixities: &[Fixity]) -> Option<usize> {
        let mut levels = self.levels.iter().zip(&self.grammar.levels);
        levels
            .position(|(tokens, level)| tokens.contains(token) && fixities.contains(&level.fixity))
    }

    /// `NAME "=" e` starts with no operator, so it may take its level from the `=`.
    fn level_of_last_token(&self, shape: Shape, production: &Production) -> Option<usize> {
        let is_long_prefix = shape == Shape::Prefix && production.symbols().count() > 2;
        match production.symbols().nth_back(1).filter(|_| is_long_prefix)?.kind {
            SymbolKind::Token(token) => self.level(token, &[Fixity::Prefix, Fixity::Right]),
            _ => None,
        }
    }

    fn climb(&self, cfg: &mut Cfg, rule: NtId, diagnostics: &mut Vec<Diagnostic>) {
        let (loc, result) = (cfg.rules[rule].loc, cfg.rules[rule].result);
        let operand = cfg.add_part(rule, Role::Operand, loc, Vec::new(), result);
        let operators = add_tail(cfg, rule, rule, Role::Operators);
        let mut levels: SortedMap<usize, (NtId, TermSet)> = SortedMap::default();
        for production in std::mem::take(&mut cfg.rules[rule].productions) {
            let shape = shape(rule, &production);
            let (split, unplaced) = self.split(shape, &production);
            diagnostics.extend(self.no_level(shape, &production, &unplaced));
            if shape == Shape::Atom {
                cfg.rules[operand].productions.push(production);
                continue;
            }
            let is_split = split.len() > 1 || !unplaced.is_empty();
            for (level, tokens) in split {
                let mut copy =
                    Production { only: is_split.then(|| tokens.clone()), ..production.clone() };
                if let Some(last) = copy.last_symbol().filter(|_| shape != Shape::Postfix) {
                    let is_right = self.grammar.levels[level].fixity == Fixity::Right;
                    copy.body[last].kind =
                        SymbolKind::Rule(rule, Floor::Operand(level + usize::from(!is_right)));
                }
                let mut home = operand;
                if shape != Shape::Prefix {
                    let add = || (add_tail(cfg, rule, rule, Role::Level), TermSet::default());
                    let (part, all) = levels.get_or(level, add);
                    all.add(&tokens);
                    (home, copy) = (*part, peel(&copy, &cfg.rules[*part].params));
                }
                cfg.rules[home].productions.push(copy);
            }
        }
        for (level, (part, tokens)) in levels {
            let production = self.round(cfg, operators, part, level, tokens);
            cfg.rules[operators].productions.push(production);
        }
        let finish = finish(cfg, operators);
        let mut whole = Production::new(finish.trail[0]);
        cfg.rules[operators].productions.push(finish);
        let (start, value) = (start_mark(cfg, &mut whole), result.map(|ty| cfg.var(ty)));
        whole.body.push(Symbol::call(operand, Vec::new(), value, loc));
        cfg.end_with(
            &mut whole,
            operators,
            Floor::Same,
            [start].into_iter().chain(value).collect(),
        );
        (cfg.rules[rule].productions, cfg.rules[rule].operators) = (vec![whole], Some(operators));
    }

    /// One round of the loop: an operator of `level`, which `part` parses.
    fn round(
        &self,
        cfg: &mut Cfg,
        operators: NtId,
        part: NtId,
        level: usize,
        tokens: TermSet,
    ) -> Production {
        let (params, loc) = (cfg.rules[operators].params.clone(), cfg.rules[operators].loc);
        let mut round = Production::new(cfg.rules[part].productions[0].trail[0]);
        let value = cfg.rules[part].result.map(|ty| cfg.var(ty));
        round.level = Some(level);
        round.body.push(Symbol::call(part, params.clone(), value, loc));
        if self.grammar.levels[level].fixity == Fixity::NonAssoc {
            round.body.push(Symbol::step(Step::Forbid(cfg.forbidden.len()), Vec::new(), None, loc));
            cfg.forbidden.push(tokens);
        }
        cfg.end_with(
            &mut round,
            operators,
            Floor::Same,
            [params[0]].into_iter().chain(value).collect(),
        );
        round
    }

    fn no_level(
        &self,
        shape: Shape,
        production: &Production,
        tokens: &TermSet,
    ) -> Option<Diagnostic> {
        let terminals = tokens.iter().map(|token| &self.grammar.terminals[token]);
        let terminals: Vec<_> =
            terminals.filter(|t| t.class != TerminalClass::Placeholder).collect();
        let (sort, fixity) = match shape {
            Shape::Atom => return None,
            Shape::Prefix => ("prefix", "prefix"),
            Shape::Infix => ("infix", "left"),
            Shape::Postfix => ("postfix", "postfix"),
        };
        let written = terminals.iter().map(|terminal| match terminal.class {
            TerminalClass::Literal => format!(" {:?}", terminal.name),
            _ => format!(" {}", terminal.name),
        });
        let names = list(terminals.iter().map(|terminal| ticks(&terminal.name)), "or");
        let loc = operator(shape, production).iter().find(|symbol| !symbol.is_step())?.loc;
        let others =
            if shape == Shape::Infix { ", or the same with `right` or `nonassoc`" } else { "" };
        let help = format!(
            "add `{fixity}{};` to the `precedence` block{others}",
            written.collect::<String>()
        );
        let error = Diagnostic::new(
            Code::NoLevel,
            loc,
            format!("the {sort} operator {names} has no level"),
        );
        (!terminals.is_empty())
            .then(|| error.help(help).note("the levels are listed loosest first"))
    }
}
