//! Conflicts and left recursion to diagnostics.
//!
//! Afterwards each cause has one error, in the terms of the user's own rules: an input that
//! reaches it, why the token fits both ways, whether the grammar is ambiguous or needs more
//! lookahead, and the fixes that were tried on the text and worked. Nothing here runs for a
//! grammar that is LL(1), and every search is bounded by steps, so the output never varies.
//!
//! This is a part of [ll1](https://docs.rs/ll1), whose crates pin each other's exact version. Any
//! release may change it.

mod derive;
mod example;
mod fix;
mod message;
mod model;
mod paths;
mod problem;
mod race;
mod trees;
mod why;
mod words;

use example::Findings;
use fix::Fixer;
use message::Writer;
use model::Model;
use paths::Paths;
use race::{Lookahead, Race};

use ll1_grammar::Analysed;
use ll1_grammar::diagnostic::{Code, Diagnostic};
use ll1_grammar::source::Source;

/// States that the searches may make for one problem, and for a whole grammar.
const STEPS: usize = 60_000;
const ALL_STEPS: usize = 350_000;

/// An error for each left recursion, and for each cause of conflicts.
pub fn explain(source: &Source, analysed: &Analysed) -> Vec<Diagnostic> {
    // Past a limit of size, even a shortest example could be too long to make.
    if analysed.is_ll1() || analysed.diagnostics.iter().any(|d| d.code == Code::TooLarge) {
        return Vec::new();
    }
    let model = Model::new(analysed);
    let paths = Paths::new(&model);
    let problems = problem::gather(&paths);
    let writer = Writer { source, model: &model, words: words::Words::new(analysed) };
    let (mut fixer, mut left) = (Fixer::new(source, &model), ALL_STEPS);
    let mut errors = Vec::new();
    for (index, problem) in problems.iter().enumerate() {
        let share = STEPS.min(left / (problems.len() - index));
        let mut steps = share;
        let findings = Findings::new(&paths, problem, &mut steps);
        let fixes = fixer.fixes(problem, &findings, &mut steps);
        left -= share - steps;
        errors.push(writer.error(problem, &findings, fixes));
    }
    errors
}

/// The least k, up to 4, for which the whole grammar is LL(k). `None` if it needs more, is
/// left-recursive, or is too large to tell.
pub fn lookahead(analysed: &Analysed) -> Option<usize> {
    if !analysed.recursions.is_empty() {
        return None;
    }
    let model = Model::new(analysed);
    let (paths, mut steps, mut most) = (Paths::new(&model), ALL_STEPS, 1);
    let mut rules = Vec::from_iter(analysed.conflicts.open.iter().map(|conflict| conflict.rule));
    rules.dedup();
    for rule in rules {
        let rows = Vec::from_iter(model.rows_of(rule.0));
        let pairs = problem::clashing(&model, &rows, &rows)?;
        let Lookahead::Tokens(k) = Race::lookahead(&paths, &pairs, &mut steps) else { return None };
        most = most.max(k).max(2);
    }
    Some(most)
}
