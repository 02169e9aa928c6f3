//! Lets a soft pattern win its tie with a literal that the parser cannot take there.
//!
//! With a soft `VALUE = r"[^\n]+"` and the rule `KEY "=" VALUE`, the value of `a==` is also the literal
//! `=`, which wins a tie. So the place after `=` gets an offer of its own, which leaves that literal
//! out. Text is split differently only where it would have been refused.

use super::checks::alone;
use super::places::neighbours;
use super::{Lexer, Pattern};
use crate::decision::Decisions;
use crate::limits;
use crate::lower::SymbolKind;
use crate::resolve::{Target, TermId};
use crate::util::{HashMap, TermSet};
use ll1_runtime::__internal::Offer;

/// Adds those offers to `decisions`. Returns every offer with the literals that it leaves out beside
/// its soft tokens.
pub(super) fn leave_out_literals(lexer: &Lexer, decisions: &mut Decisions) -> Vec<TermSet> {
    let ties: Vec<(TermId, TermSet)> = lexer
        .patterns
        .iter()
        .filter_map(|pattern| Some((pattern.soft?, literals_in(lexer, pattern)?)))
        .collect();
    // Under `lookahead` another alternative may take the literal, and must not get a new rival.
    let anywhere = decisions.reads().then(|| neighbours(&decisions.cfg, &decisions.sets));
    let Decisions { cfg, sets, offers, .. } = decisions;
    let (mut all, mut numbers) = (offers.sets.clone(), HashMap::<TermSet, Offer>::default());
    let mut narrow = |offer: Offer, next: &TermSet| {
        let soft = offers.sets[usize::from(offer)].clone();
        // A soft keyword can be taken wherever its token can.
        let is_wanted =
            |literal: TermId| next.contains(literal) || next.contains(lexer.soft[literal.0]);
        let tied =
            ties.iter().filter(|(token, _)| soft.contains(*token)).flat_map(|it| it.1.iter());
        let mut own: TermSet = tied.filter(|&literal| !is_wanted(literal)).collect();
        if own.is_empty() || all.len() >= limits::OFFERS {
            return offer;
        }
        own.add(&soft);
        *numbers.get_or(own, |own| {
            all.push(own.clone());
            offers.sets.push(soft);
            (all.len() - 1) as Offer
        })
    };
    for (offer, &entry) in offers.entries.iter_mut().zip(&cfg.entries) {
        *offer = narrow(*offer, &sets.first[entry]);
    }
    for (rule, follow) in cfg.rules.iter_mut().zip(&sets.follow) {
        for production in &mut rule.productions {
            let mut narrowed = Vec::new();
            sets.each_symbol(production, |symbol, after, is_last| {
                let mut next = after.clone();
                if is_last {
                    next.add(follow);
                }
                if let (SymbolKind::Token(token), Some(anywhere)) = (symbol.kind, &anywhere)
                    && let Some((followers, _)) = anywhere.get(&token)
                {
                    next.add(followers);
                }
                narrowed.push(narrow(symbol.offer, &next));
            });
            for (symbol, offer) in production.body.iter_mut().rev().zip(narrowed) {
                symbol.offer = offer;
            }
        }
    }
    all
}

/// The literals that are not soft and that the pattern `soft` matches too.
fn literals_in(lexer: &Lexer, soft: &Pattern) -> Option<TermSet> {
    let dfa = alone(soft)?;
    let rivals = lexer.patterns.iter().filter(|it| it.soft.is_none() && it.mode == soft.mode);
    let matched = rivals.filter_map(|rival| match (&rival.literal, rival.target) {
        (Some(text), Target::Terminal(literal)) if dfa.matches(soft.mode, text) => Some(literal),
        _ => None,
    });
    Some(matched.collect())
}
