//! Gives operators their meaning, by turning each rule that `precedence` governs into a loop.
//!
//! | Module | Answers |
//! |---|---|
//! | `own_rules` | Which operators does the rule have, counting those in rules of their own? |
//! | `levels` | Which level does an operator have on its left, and which on its right? |
//! | `operands` | Which calls are its right operands, and which inner ones end at a closing token? |
//! | `climbing` | What are the productions of the loop? |

mod climbing;
mod levels;
mod operands;
mod own_rules;

use self::climbing::Climbing;
use self::levels::Levels;
use self::own_rules::Inliner;
use crate::analysis;
use crate::diagnostic::{Code, Diagnostic};
use crate::lower::{Cfg, NtId};
use crate::resolve::Grammar;
use crate::util::graph;

pub(super) fn apply(grammar: &Grammar, cfg: &mut Cfg, diagnostics: &mut Vec<Diagnostic>) {
    let mut levels = Levels::new(grammar, cfg);
    let corners = analysis::corner_graph(cfg, &levels.sets);
    let cycles = graph::components(&corners);
    let was_reached = levels.sets.reachable.clone();
    let (mut inliner, mut climbing) = (Inliner::new(&corners, &cycles), Climbing::new(grammar));
    for rule in (0..grammar.rules.len()).map(NtId).filter(|&rule| cycles.cyclic[rule]) {
        levels.grow(cfg);
        let own_rules = inliner.inline(&levels, cfg, rule);
        if levels.governs(cfg, rule, &cfg.rules[rule].productions) {
            climbing.rewrite(&mut levels, cfg, rule, &own_rules, diagnostics);
        }
    }
    levels.grow(cfg);
    inliner.bind_other_uses(&levels, cfg, &climbing.numbers);
    // The options and repetitions that were copied are no longer used.
    for (id, is_reached) in cfg.reachable().into_iter().enumerate().skip(grammar.rules.len()) {
        if !is_reached && was_reached.get(id) == Some(&true) {
            cfg.rules[id].productions.clear();
        }
    }
    // After an error, a level may be meant for something that could not be read.
    if !diagnostics.iter().any(Diagnostic::is_error) {
        let unused = grammar.levels.iter().zip(climbing.is_used).filter(|(_, is_used)| !is_used);
        diagnostics.extend(unused.map(|(level, _)| {
            Diagnostic::new(Code::UnusedLevel, level.loc, "no operator has this level")
                .note(
                    "an operator is an alternative that begins or ends with a left-recursive rule `e`;\n\
                     it stands in `e`, or in a rule that is a whole alternative of `e`",
                )
                .help("remove the level, or give it to an operator with `#[prec(…)]`")
        }));
    }
}
