//! A `precedence` block for the operators of a left-recursive rule.

use std::collections::BTreeSet;

use crate::model::Model;
use crate::problem::Problem;
use ll1_grammar::analysis::Sets;
use ll1_grammar::diagnostic::Edits;
use ll1_grammar::lower::{Cfg, MinLevel, NtId, Production, SymbolKind};
use ll1_grammar::resolve::TermId;
use ll1_grammar::source::{Loc, Source};
use ll1_grammar::util::{LeanVec, SortedMap, TermSet};

/// The levels that most languages have, loosest first. An operator that is not listed goes by the
/// line of its sort that has `…`.
const USUAL: [(&str, &str); 15] = [
    ("prefix", "if let fn fun lambda \\"),
    ("left", "; ,"),
    ("right", "= := += -= *= /= assign"),
    ("right", "? -> =>"),
    ("left", "|| or | ∨"),
    ("left", "&& and & ∧"),
    ("prefix", "not ¬"),
    ("left", "== != <> < > <= >= eq ne lt gt le ge"),
    ("left", "…"),
    ("left", "<< >>"),
    ("left", "+ - − plus minus add sub"),
    ("left", "* / % × ÷ times star slash mul div divide mod"),
    ("prefix", "…"),
    ("right", "^ ** ↑ pow caret"),
    ("postfix", "…"),
];

/// The productions of `rule`, and of each rule that is a whole alternative of one of those rules.
fn alternatives(cfg: &Cfg, rule: NtId) -> Vec<&Production> {
    let (mut all, mut work, mut seen) = (Vec::new(), vec![rule], BTreeSet::from([rule]));
    while let Some(rule) = work.pop() {
        for production in &cfg.rules[rule].productions {
            let only = production.symbols().next().filter(|_| production.symbols().count() == 1);
            match only.and_then(|symbol| symbol.callee()) {
                Some(callee) if seen.insert(callee) => work.push(callee),
                Some(_) => {}
                None => all.push(production),
            }
        }
    }
    all
}

/// A line for the grammar's `precedence` block, and the edit that adds it. It is for the prefix
/// operators that stand in rules of their own and have no level, which is no error.
pub(super) fn prefix_line(
    model: &Model<'_>,
    problem: &Problem<'_>,
    source: &Source,
) -> Option<(Edits, String)> {
    let (grammar, mut tokens) = (&model.analysed.grammar, TermSet::default());
    let (first, last) = (grammar.levels.first()?.loc, grammar.levels.last()?.loc);
    let owners = problem.owners(model).into_iter().map(|rule| NtId(rule.0));
    for rule in owners.filter(|&rule| model.cfg.rules[rule].operators.is_some()) {
        let operands = model.cfg.rules[rule].symbols().find_map(|symbol| symbol.callee())?;
        for production in alternatives(model.cfg, operands) {
            let symbols = Vec::from_iter(production.symbols());
            if let [operator, operand] = symbols[..]
                && operand.kind == SymbolKind::Rule(rule, MinLevel::Any)
            {
                tokens.add(&model.sets.first_of(std::slice::from_ref(operator)));
            }
        }
    }
    let spellings = Vec::from_iter(tokens.iter().map(|token| grammar.terminals[token].spelling()));
    let line = format!("prefix {}", spellings.join(" "));
    // The new line is the tightest, and stands as the first one does.
    let before = &source.text[..first.start];
    let gap = &before[before.trim_end().len()..];
    let edit = (Loc::new(last.end, last.end), format!(";{gap}{line}"));
    (!tokens.is_empty()).then(|| (vec![edit], line + ";"))
}

/// `None` if the grammar has a block already, or the problem is not one of operators.
/// `plain` has the productions as written, since `#![rewrite]` may have removed the recursion.
pub(super) fn block(
    model: &Model<'_>,
    problem: &Problem<'_>,
    (plain, sets): &(Cfg, Sets),
) -> Option<String> {
    let grammar = &model.analysed.grammar;
    let mut has_operands = problem.recursion.is_some();
    let mut levels: SortedMap<usize, Vec<TermId>> = SortedMap::default();
    for rule in problem.owners(model).into_iter().map(|rule| NtId(rule.0)) {
        for production in alternatives(plain, rule) {
            let symbols = Vec::of(production.symbols().cloned());
            let mut is_own = symbols.iter().map(|symbol| symbol.callee() == Some(rule));
            let (sorts, operator) = match (is_own.next(), is_own.next_back()) {
                (Some(true), Some(true)) => ("left right", &symbols[1..]),
                (Some(true), _) => ("postfix", &symbols[1..]),
                (_, Some(true)) => ("prefix", &symbols[..]),
                _ => continue,
            };
            has_operands |= sorts == "left right";
            for token in sets.first_of(operator).iter() {
                let find = |name: &str| {
                    let has = |names: &str| {
                        names.split(' ').any(|other| other.eq_ignore_ascii_case(name))
                    };
                    USUAL.iter().position(|&(sort, names)| sorts.contains(sort) && has(names))
                };
                let level = levels.or_default(find(&grammar.terminals[token].name).or(find("…"))?);
                level.push_all((!level.contains(&token)).then_some(token));
            }
        }
    }
    let lines = levels.iter().map(|(&level, tokens)| {
        let tokens = Vec::of(tokens.iter().map(|&token| grammar.terminals[token].spelling()));
        format!("    {} {};\n", USUAL[level].0, tokens.join(" "))
    });
    (has_operands && grammar.levels.is_empty() && !levels.is_empty())
        .then(|| format!("precedence {{\n{}}}", String::from_iter(lines)))
}
