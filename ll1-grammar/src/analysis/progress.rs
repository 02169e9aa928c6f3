//! Finds loops that never end at the end of the input.
//!
//! Matching `$` reads nothing, so in `s -> (&($) e)*; e -> $;` the parser would go round for ever,
//! although no rule there is nullable or left-recursive. With only `$` ahead each rule has one
//! production that it takes, so it is enough to follow those and see whether a rule comes up again
//! inside itself.

use super::Sets;
use crate::lower::{Cfg, NtId, Production, SymbolKind};
use crate::resolve::TermId;

/// What calling a rule does at the end of the input.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Outcome {
    Unknown,
    Running,
    Returns,
    Stops,
}

/// A rule of each such loop.
pub fn endless_loops(cfg: &Cfg, sets: &Sets) -> Vec<NtId> {
    let (mut outcomes, mut found) = (vec![Outcome::Unknown; cfg.rules.len()], Vec::new());
    for root in cfg.ids().filter(|&rule| sets.reachable[rule]) {
        // Each rule that is running, with the number of its symbols that have returned.
        let mut stack = Vec::from_iter((outcomes[root] == Outcome::Unknown).then_some((root, 0)));
        while let Some((rule, done)) = stack.pop() {
            outcomes[rule] = Outcome::Running;
            let next = taken_at_end(cfg, sets, rule).map(|taken| taken.body.get(done));
            let outcome = match next.map(|symbol| symbol.map(|symbol| symbol.kind)) {
                Some(None) => {
                    outcomes[rule] = Outcome::Returns;
                    continue;
                }
                Some(Some(SymbolKind::Token(TermId::END) | SymbolKind::Step(_))) => {
                    Outcome::Returns
                }
                Some(Some(SymbolKind::Rule(callee, _))) => {
                    found.extend((outcomes[callee] == Outcome::Running).then_some(callee));
                    if outcomes[callee] == Outcome::Unknown {
                        stack.extend([(rule, done), (callee, 0)]);
                        continue;
                    }
                    outcomes[callee]
                }
                _ => Outcome::Stops,
            };
            match outcome {
                Outcome::Returns => stack.push((rule, done + 1)),
                _ => outcomes[rule] = Outcome::Stops,
            }
        }
    }
    found
}

fn taken_at_end<'a>(cfg: &'a Cfg, sets: &Sets, rule: NtId) -> Option<&'a Production> {
    let rank = |production: &Production| {
        let mut guard = production.guard.iter().flat_map(|guard| &guard.tokens);
        let starts = sets.starts(production).contains(TermId::END);
        let is_possible = starts || sets.is_nullable(&production.body);
        (is_possible && guard.all(|tokens| tokens.contains(TermId::END)))
            .then_some((production.guard.is_some(), starts))
    };
    let ranked = cfg.rules[rule].productions.iter().filter_map(|it| Some((rank(it)?, it)));
    ranked.max_by_key(|&(rank, _)| rank).map(|(_, production)| production)
}
