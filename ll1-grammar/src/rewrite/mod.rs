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

use crate::diagnostic::Diagnostic;
use crate::lower::Cfg;
use crate::resolve::Grammar;

/// Returns the rules that factoring gave up on. It does not try again those that are `hopeless`,
/// which come from another version of the same grammar.
pub fn rewrite(
    grammar: &Grammar,
    cfg: &mut Cfg,
    hopeless: &[Abandoned],
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Abandoned> {
    if !grammar.levels.is_empty() {
        precedence::apply(grammar, cfg, diagnostics);
    }
    if !grammar.options.rewrite {
        return Vec::new();
    }
    left_recursion::remove(cfg, diagnostics);
    factor::factor(cfg, hopeless)
}
