//! Conflicts and left recursion to diagnostics.

#![allow(dead_code)]

mod model;
mod paths;
mod race;

use model::Model;
use paths::Paths;
use race::{Lookahead, Race};

use crate::analysis::ConflictKind;
use crate::diagnostic::{Code, Diagnostic};
use crate::front::Analysed;
use crate::input::Source;

pub fn explain(_source: &Source, analysed: &Analysed) -> Vec<Diagnostic> {
    let cfg = &analysed.cfg;
    let recursions = analysed.recursions.iter().map(|recursion| {
        let name = &cfg.rules[cfg.rules[recursion.cycle[0].rule].owner.0].name;
        Diagnostic::new(
            Code::LeftRecursion,
            recursion.cycle[0].symbol(cfg).loc,
            format!("`{name}` is left-recursive"),
        )
    });
    let conflicts = analysed.conflicts.open.iter().map(|conflict| {
        let rule = &cfg.rules[conflict.rule];
        let [a, b] = conflict.productions.map(|index| rule.productions[index].trail[0].loc);
        let code = match conflict.kind {
            ConflictKind::FirstFirst => Code::FirstFirst,
            ConflictKind::FirstFollow => Code::FirstFollow,
            ConflictKind::BothEmpty => Code::BothEmpty,
        };
        let tokens = conflict.tokens.iter().map(|token| analysed.grammar.terminals[token].shown());
        let message =
            format!("`{}` cannot choose on {}", rule.name, crate::util::list(tokens, "or"));
        Diagnostic::new(code, a, message).label(b, "")
    });
    recursions.chain(conflicts).collect()
}

/// The least k, up to 4, for which the whole grammar is LL(k). `None` if it needs more, is
/// left-recursive, or is too large to tell.
pub fn lookahead(analysed: &Analysed) -> Option<usize> {
    if !analysed.recursions.is_empty() {
        return None;
    }
    let model = Model::new(analysed);
    let (paths, mut steps, mut most) = (Paths::new(&model), 400_000_usize, 1);
    let mut rules = Vec::from_iter(analysed.conflicts.open.iter().map(|conflict| conflict.rule));
    rules.dedup();
    for rule in rules {
        let productions = analysed.cfg.rules[rule].productions.iter().enumerate();
        let rivals = productions.map(|(index, production)| {
            (model.row(rule, index), analysed.sets.predict(rule, production), &production.guard)
        });
        let rivals = Vec::from_iter(rivals);
        for (index, (row, predict, guard)) in rivals.iter().enumerate() {
            let clashing = rivals[..index]
                .iter()
                .filter(|other| other.1.overlaps(predict) && other.2.is_some() == guard.is_some());
            let pairs = Vec::from_iter(clashing.map(|other| [other.0, *row]));
            let Lookahead::Tokens(k) = Race::lookahead(&paths, &pairs, &mut steps) else {
                return None;
            };
            most = most.max(k).max(2);
        }
    }
    Some(most)
}
