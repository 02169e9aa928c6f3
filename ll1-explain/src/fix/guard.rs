//! Guards for a choice that a few more tokens decide.
//!
//! A guard removes a conflict whatever it says, so it is offered only if it loses no input: it
//! holds on all that its alternative can start with, and on nothing that a rival can.

use std::collections::HashSet;

use super::levels::spelt;
use crate::example::SHOWN;
use crate::model::Model;
use crate::problem::{Problem, clashing};
use crate::race::survey;
use ll1_grammar::diagnostic::{Edits, apply};
use ll1_grammar::lower::{Choice, Role};
use ll1_grammar::resolve::TermId;
use ll1_grammar::source::{Loc, Source};
use ll1_grammar::syntax::Notation;
use ll1_grammar::util::{TermSet, sort_by_key};

/// The most tokens that a guard lists.
const TOKENS: usize = 12;

/// The changes that guard all the rivals but one, and the guarded alternatives as text.
pub(super) fn guards(
    source: &Source,
    model: &Model<'_>,
    problem: &Problem<'_>,
    k: usize,
    steps: &mut usize,
) -> Option<(Edits, String)> {
    let (grammar, rule) = (&model.analysed.grammar, &model.analysed.cfg.rules[problem.rule]);
    // A guard stands at the start of an alternative, where a rewritten rule no longer is.
    let is_as_written =
        !grammar.options.rewrite && !matches!(rule.role, Role::Operators | Role::Level);
    (grammar.notation == Notation::Ebnf && is_as_written && problem.rivals.len() <= SHOWN)
        .then_some(())?;
    let pairs = clashing(model, &problem.rivals, &Vec::from_iter(model.rows_of(problem.rule.0)))?;
    let mut options = Vec::new();
    for &row in &problem.rivals {
        let own = positions(model, row, k, steps)?;
        let mut needed = Some(1);
        for pair in pairs.iter().filter(|pair| pair.contains(&row)) {
            let other = positions(model, pair[usize::from(pair[0] == row)], k, steps)?;
            let apart = own.iter().zip(&other).position(|(a, b)| !a.overlaps(b));
            needed = needed.zip(apart).map(|(needed, apart)| needed.max(apart + 1));
        }
        options.extend(needed.and_then(|needed| guarded(source, model, row, &own[..needed])));
    }
    sort_by_key(&mut options, |option| option.0);
    let mut edits =
        Vec::from_iter(options.get(..problem.rivals.len() - 1)?.iter().map(|o| o.1.clone()));
    sort_by_key(&mut edits, Clone::clone);
    // Each alternative of the rule that changes is shown whole, to paste over the old one.
    let changed = grammar.rules[rule.owner].alternatives.iter().filter_map(|alternative| {
        let end = alternative.action.map_or(alternative.loc.end, |action| action.loc.end);
        let own = edits.iter().filter(|edit| alternative.loc.range().contains(&edit.0.start));
        let own = Some(Vec::from_iter(own.cloned())).filter(|own| !own.is_empty())?;
        Some(apply(&source.text[..end], &own).split_off(alternative.loc.start))
    });
    let text = Vec::from_iter(changed).join("\n");
    Some((edits, text))
}

/// The size of a guard with these `tokens`, and the change that puts it on `row`.
fn guarded(
    source: &Source,
    model: &Model<'_>,
    row: usize,
    tokens: &[TermSet],
) -> Option<(usize, (Loc, String))> {
    let production = model.production(row).filter(|p| p.guard.is_none() && p.corner().is_some())?;
    let size =
        Some(tokens.iter().flat_map(TermSet::iter).count()).filter(|&size| size <= TOKENS)?;
    let choices = tokens.iter().map(|set| {
        let names =
            Vec::from_iter(set.iter().map(|token| spelt(&model.analysed.grammar.terminals[token])));
        if names.len() == 1 { names.concat() } else { format!("({})", names.join(" | ")) }
    });
    let guard = format!("&({})", Vec::from_iter(choices).join(" "));
    // The first round of `x+` is a rule of its own, which the loop calls.
    let callee = production.symbols().next()?.callee();
    let inner = callee.filter(|callee| model.rows_of(callee.0).len() == 1);
    let origin = match production.trail.last()? {
        origin if origin.choice == Choice::Take => {
            model.production(model.row(inner?, 0))?.trail.last()?
        }
        origin => origin,
    };
    let (before, after) = (&source.text[..origin.loc.start], &source.text[origin.loc.end..]);
    let is_in_group =
        before.trim_end().ends_with(['(', '|']) && after.trim_start().starts_with([')', '|']);
    let text = match (source.slice(origin.loc), origin.choice == Choice::Alternative || is_in_group)
    {
        (symbols, true) => format!("{guard} {symbols}"),
        (symbols, false) => format!("({guard} {symbols})"),
    };
    Some((size, (origin.loc, text)))
}

/// What each of the next `k` tokens can be when `row` is the right one, in any context.
fn positions(model: &Model<'_>, row: usize, k: usize, steps: &mut usize) -> Option<Vec<TermSet>> {
    let on_top = |below: &[usize], symbols: &[usize]| {
        Vec::from_iter(below.iter().chain(symbols.iter().rev()).copied())
    };
    let (mut sets, mut seen) = (vec![TermSet::default(); k], HashSet::new());
    let mut work = vec![(on_top(&[], &model.rows[row].body), model.rows[row].rule, 0)];
    while let Some((mut stack, root, at)) = work.pop() {
        *steps = steps.checked_sub(1 + stack.len() / 16)?;
        let mut hash = (root * k + at) as u64;
        survey(model, &mut stack, root, (k - at) as u64, &mut hash);
        if at == k || !seen.insert(hash) {
            continue;
        }
        match stack.pop() {
            None if root == model.top => {
                sets[at..].iter_mut().for_each(|set| set.insert(TermId::END))
            }
            None => work.extend(model.calls[root].iter().map(|call| {
                let caller = &model.rows[call.row];
                (on_top(&[], &caller.body[call.at + 1..]), caller.rule, at)
            })),
            Some(rule) if rule < model.top => {
                work.extend(
                    model
                        .rows_of(rule)
                        .map(|row| (on_top(&stack, &model.rows[row].body), root, at)),
                );
            }
            Some(terminal) => {
                sets[at].insert(TermId(terminal - model.top - 1));
                work.push((stack, root, at + 1));
            }
        }
    }
    Some(sets)
}
