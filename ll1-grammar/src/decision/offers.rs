//! Which soft tokens the lexer is to look for at each place.
//!
//! After a token, those are the ones that the rest of its production can start with, and if that can be
//! empty, those that can follow its rule. [`soft`](super::soft) has made the latter exact.

use ll1_runtime::__internal::Offer;

use super::{Decisions, Node};
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::lower::SymbolKind;
use crate::util::{LeanIterator, LeanVec, SortedMap, TermSet};

#[derive(Clone, Debug, Default)]
pub struct Offers {
    /// The runtime's own first. Empty for a grammar with no soft tokens but keywords.
    pub sets: Vec<TermSet>,
    /// For the first token of each entry.
    pub entries: Vec<Offer>,
    /// For each token after the next: those that some guard lists there.
    pub guards: Vec<Offer>,
}

/// Gives each token its offer of the `soft` tokens.
pub(super) fn assign(decisions: &mut Decisions, soft: &TermSet) -> Result<Offers, Box<Diagnostic>> {
    let probe = if decisions.reads() { soft.clone() } else { TermSet::default() };
    let (mut sets, mut numbers) =
        (vec![TermSet::default(), soft.clone(), probe], SortedMap::default());
    numbers.insert(Vec::new(), 0);
    let mut number = |tokens: &TermSet| {
        let tokens = tokens.intersection(soft);
        *numbers.get_or(Vec::of(tokens.iter()), || {
            sets.push(tokens);
            (sets.len() - 1) as Offer
        })
    };
    let guards = listed(decisions).iter().map(&mut number).into_vec();
    let Decisions { cfg, sets: analysis, .. } = decisions;
    let entries = cfg.entries.iter().map(|&entry| number(&analysis.first[entry])).into_vec();
    for rule in &mut cfg.rules {
        for production in &mut rule.productions {
            let mut offers = Vec::new();
            analysis.each_symbol(production, |symbol, after, is_last| {
                let mut next = rule.soft_follow.clone().filter(|_| is_last).unwrap_or_default();
                next.add(after);
                offers.push(if let SymbolKind::Token(_) = symbol.kind { number(&next) } else { 0 });
            });
            production
                .body
                .iter_mut()
                .rev()
                .zip(offers)
                .each(|(symbol, offer)| symbol.offer = offer);
        }
    }
    if sets.len() > limits::OFFERS {
        let message = format!(
            "soft tokens can come next in over {} combinations, which is the limit",
            limits::OFFERS
        );
        return Err(Diagnostic::new(Code::TooLarge, cfg.rules[0].loc, message).into());
    }
    Ok(Offers { sets, entries, guards })
}

/// For each token after the next, the terminals that a guard tests it for.
fn listed(decisions: &Decisions) -> Vec<TermSet> {
    let mut listed =
        vec![TermSet::default(); decisions.of.iter().map(|it| it.lookahead()).max().unwrap_or(0)];
    for decision in &decisions.of {
        for node in &decision.nodes {
            if let Node::Token { ahead, cases, .. } = node {
                cases.iter().each(|(tokens, _)| listed[*ahead].add(tokens));
            }
        }
    }
    listed.into_iter().skip(1).into_vec()
}
