//! Whether a changed grammar is rid of a problem, and has not paid for it elsewhere.

use crate::example::Findings;
use crate::model::Model;
use crate::problem::Problem;
use ll1_grammar::Analysed;
use ll1_grammar::analysis::Conflict;
use ll1_grammar::diagnostic::Code;
use ll1_grammar::lower::{NtId, Production, SymbolKind};
use ll1_grammar::resolve::{TermId, Terminal};
use ll1_grammar::util::SortedSet;

pub(super) enum Verdict {
    Gone,
    /// All that is left is tokens that can continue or follow the rules with these names.
    NeedsGreedy(Vec<String>),
    Failed,
}

/// A rule's name, with a token that it cannot decide on or `None` if it is left-recursive, and
/// the code for that. Names stay the same from one text to another, where numbers do not.
type Trouble<'a> = (&'a str, Option<&'a str>, Code);

fn troubles<'a>(analysed: &'a Analysed, except: &[&Conflict]) -> SortedSet<Trouble<'a>> {
    let Analysed { grammar, cfg, .. } = analysed;
    let name = |rule: NtId| grammar.rules[cfg.rules[rule].owner].name.as_str();
    let members = analysed.recursions.iter().flat_map(|recursion| &recursion.members);
    let mut troubles = SortedSet::from_iter(members.map(|&m| (name(m), None, Code::LeftRecursion)));
    let is_excepted = |conflict| except.iter().any(|&other| std::ptr::eq(other, conflict));
    for conflict in analysed.conflicts.open.iter().filter(|&conflict| !is_excepted(conflict)) {
        let code = crate::problem::code(conflict.kind);
        let tokens = conflict.tokens.iter().map(|token| grammar.terminals[token].name.as_str());
        troubles.extend(tokens.map(|token| (name(conflict.rule), Some(token), code)));
    }
    troubles
}

pub(super) fn verdict(
    model: &Model<'_>,
    problem: &Problem<'_>,
    findings: &Findings,
    after: &Analysed,
) -> Verdict {
    let (before, grammar) = (model.analysed, &model.analysed.grammar);
    let errors =
        |analysed: &Analysed, code| analysed.diagnostics.iter().filter(|d| d.code == code).count();
    if after
        .diagnostics
        .iter()
        .any(|d| d.is_error() && errors(after, d.code) > errors(before, d.code))
    {
        return Verdict::Failed;
    }
    let owners = problem.owners(model);
    let is_owner = |name: &str| owners.iter().any(|&rule| grammar.rules[rule].name == name);
    let is_token =
        |name: &str| problem.tokens.iter().any(|token| grammar.terminals[token].name == name);
    let is_other = |&(rule, token, code): &Trouble<'_>| {
        !(is_owner(rule) && code == problem.code && token.is_none_or(is_token))
    };
    let others =
        SortedSet::from_iter(troubles(before, &problem.caused).iter().copied().filter(is_other));
    // Another rule that was in trouble may now be so on other tokens: that is for its own error.
    let is_elsewhere = |&(rule, token, _): &Trouble<'_>| {
        let was_troubled = || others.binary_search_by(|other| other.0.cmp(rule)).is_ok();
        !is_owner(rule) && !token.is_some_and(is_token) && was_troubled()
    };
    let left = Vec::from_iter(
        troubles(after, &[]).iter().copied().filter(|t| !others.contains(t) && !is_elsewhere(t)),
    );
    if left.iter().any(|trouble| trouble.2 != Code::FirstFollow) {
        return Verdict::Failed;
    } else if !left.is_empty() {
        return Verdict::NeedsGreedy(
            SortedSet::from_iter(left.iter().map(|t| t.0.to_owned())).to_vec(),
        );
    }
    let ambiguous = findings.ambiguity.iter().map(|[one, _]| &one.tokens);
    let mut sentences = findings.ways.iter().map(|way| &way.sentence).chain(ambiguous);
    let is_accepted = |sentence: &Vec<TermId>| {
        let find = |old: &Terminal| {
            after
                .grammar
                .terminals
                .iter()
                .position(|t| (&t.name, t.class) == (&old.name, old.class))
        };
        let tokens: Option<Vec<_>> =
            sentence.iter().map(|&token| find(&grammar.terminals[token]).map(TermId)).collect();
        tokens.is_some_and(|tokens| {
            after.cfg.entries.iter().any(|&entry| may_accept(after, entry, &tokens))
        })
    };
    if sentences.all(is_accepted) { Verdict::Gone } else { Verdict::Failed }
}

/// `greedy` removes any clash, even where that loses input, so the examples are parsed again.
/// Running into some other problem of the grammar proves nothing, and counts as success.
fn may_accept(analysed: &Analysed, entry: NtId, tokens: &[TermId]) -> bool {
    let Analysed { cfg, sets, .. } = analysed;
    let (mut stack, mut at) = (vec![SymbolKind::Rule(entry, ll1_grammar::lower::Floor::Lowest)], 0);
    while let Some(symbol) = stack.pop() {
        let peek = |ahead: usize| tokens.get(at + ahead).copied().unwrap_or(TermId::END);
        let rule = match symbol {
            SymbolKind::Token(token) if token != peek(0) => return false,
            SymbolKind::Rule(rule, _) => rule,
            _ => {
                at += 1;
                continue;
            }
        };
        if analysed.conflicts.open.iter().any(|c| c.rule == rule && c.tokens.contains(peek(0)))
            || analysed.recursions.iter().any(|recursion| recursion.members.contains(&rule))
        {
            return true;
        }
        let rank = |production: &Production| {
            let mut guard =
                production.guard.iter().flat_map(|guard| guard.tokens.iter().enumerate());
            let starts = sets.starts(production).contains(peek(0));
            let is_possible = starts || sets.is_nullable(&production.body);
            (is_possible && guard.all(|(ahead, set)| set.contains(peek(ahead))))
                .then_some((production.guard.is_some(), starts))
        };
        let ranked = cfg.rules[rule].productions.iter().filter_map(|p| Some((rank(p)?, p)));
        let Some((_, production)) = ranked.max_by_key(|&(rank, _)| rank) else { return false };
        stack.extend(production.symbols().rev().map(|symbol| symbol.kind));
    }
    at >= tokens.len()
}
