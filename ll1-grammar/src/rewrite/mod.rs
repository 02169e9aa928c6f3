//! Productions to productions that one token can choose between, as far as the grammar asks.
//!
//! Afterwards the language is the same, except that `precedence` has chosen among the meanings of
//! its operators, and every step runs in the same order on the same values. What could not be
//! rewritten is left as it was, for the analysis to report.

mod corner;
mod factor;
mod left_recursion;
mod precedence;

pub use factor::Abandoned;

use crate::analysis::{self, Sets};
use crate::diagnostic::{Code, Diagnostic};
use crate::lower::Cfg;
use crate::resolve::Grammar;
use crate::util::LeanVec;

/// Returns the rules that factoring gave up on. It does not try again those that are `hopeless`,
/// which come from another version of the same grammar.
pub fn rewrite(
    grammar: &Grammar,
    cfg: &mut Cfg,
    hopeless: &[Abandoned],
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Abandoned> {
    if grammar.options.rewrite {
        cfg.firsts = Sets::new(cfg).first;
    }
    if !grammar.levels.is_empty() {
        precedence::apply(grammar, cfg, diagnostics);
    }
    if grammar.options.rewrite {
        left_recursion::remove(cfg, diagnostics);
    }
    strays(cfg, diagnostics);
    if grammar.options.rewrite { factor::factor(cfg, hopeless) } else { Vec::new() }
}

/// Reports each `#[prec]`, and each guard after a first symbol, that has found no operator. In
/// left recursion that is left, that error will do.
fn strays(cfg: &Cfg, diagnostics: &mut Vec<Diagnostic>) {
    let productions = || cfg.rules.iter().flat_map(|rule| &rule.productions);
    if productions().all(|it| it.prec.is_none() && it.operator_guard.is_none()) {
        return;
    }
    let sets = Sets::new(cfg);
    let recursive =
        Vec::of(analysis::left_recursion(cfg, &sets).into_iter().flat_map(|it| it.members));
    for rule in cfg.ids().filter(|rule| sets.reachable[*rule] && !recursive.contains(rule)) {
        for production in &cfg.rules[rule].productions {
            diagnostics.push_all(production.operator_guard.as_ref().map(|guard| {
                let message = "a guard must come first in its alternative, or after a left operand";
                Diagnostic::new(Code::BadGuard, guard.loc, message).help(
                    "to test the tokens from here, make the guard and the rest a group: `(&(…) …)`",
                )
            }));
            diagnostics.push_all(production.prec.as_ref().map(|prec| {
                Diagnostic::new(Code::BadAttribute, prec.loc, "this alternative has no operator to give a level")
                    .note("`precedence` governs a left-recursive rule's alternatives that begin or end with the rule")
            }));
        }
    }
}
