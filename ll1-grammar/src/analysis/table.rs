//! The LL(1) table of a grammar without open conflicts, as both back ends follow it.
//!
//! An empty production is taken on every token that starts no other, not only on those in FOLLOW.
//! A wrong token is still never consumed, and `greedy` needs nothing more.

use super::Sets;
use crate::lower::{Cfg, NtId, Production};
use crate::resolve::TermId;
use crate::util::{SortedMap, TermSet};

/// The choice between one nonterminal's productions.
#[derive(Clone, Debug, Default)]
pub struct Row {
    /// Their tokens are disjoint.
    pub arms: Vec<Arm>,
    /// The production for all other tokens; without one they are errors.
    pub default: Option<usize>,
}

#[derive(Clone, Debug)]
pub struct Arm {
    pub tokens: TermSet,
    /// The first of these whose guard holds is taken.
    pub guarded: Vec<usize>,
    /// Then this, or else the row's default.
    pub plain: Option<usize>,
}

/// The most tokens that are listed for a production that could be the default.
const WIDE: usize = 8;

type Cell = (Vec<usize>, Option<usize>);

/// `soft` gives for each terminal the token that it is where it is no keyword.
pub fn table(cfg: &Cfg, sets: &Sets, soft: &[TermId]) -> Vec<Row> {
    let keywords = soft.iter().enumerate().map(|(keyword, &token)| (TermId(keyword), token));
    let keywords: Vec<(TermId, TermId)> =
        keywords.filter(|(keyword, token)| keyword != token).collect();
    cfg.ids().map(|rule| row(cfg, sets, rule, &keywords)).collect()
}

fn row(cfg: &Cfg, sets: &Sets, id: NtId, keywords: &[(TermId, TermId)]) -> Row {
    let rule = &cfg.rules[id];
    let is_only = rule.productions.len() == 1;
    let default = rule.productions.iter().position(|production| {
        production.guard.is_none() && (is_only || sets.is_nullable(&production.body))
    });
    let mut cells: SortedMap<TermId, Cell> = SortedMap::default();
    for (index, production) in rule.productions.iter().enumerate() {
        let starts = sets.starts(production);
        match &production.guard {
            None => starts.iter().for_each(|token| cells.or_default(token).1 = Some(index)),
            Some(guard) => {
                let is_nullable = sets.is_nullable(&production.body);
                let tokens =
                    guard.tokens[0].iter().filter(|&token| is_nullable || starts.contains(token));
                tokens.for_each(|token| cells.or_default(token).0.push(index));
            }
        }
    }
    let follow = rule.soft_follow.as_ref().unwrap_or(&sets.follow[id]);
    for &(keyword, token) in keywords {
        let Some((guarded, plain)) = cells.get(&token).cloned() else { continue };
        let own = cells.or_default(keyword);
        // Unguarded, the keyword wins wherever it can be taken; a guard that holds beats it.
        own.0.extend(guarded);
        own.0.sort_unstable();
        own.0.dedup();
        if own.1.is_none() && !(default.is_some() && follow.contains(keyword)) {
            own.1 = plain;
        }
    }
    let mut arms: SortedMap<(Option<usize>, Vec<usize>), TermSet> = SortedMap::default();
    for (token, (guarded, plain)) in cells {
        let plain = plain.filter(|&plain| Some(plain) != default);
        if plain.is_some() || !guarded.is_empty() {
            arms.or_default((plain, guarded)).insert(token);
        }
    }
    let arms = arms.into_iter().map(|((plain, guarded), tokens)| Arm { tokens, guarded, plain });
    let mut row = Row { arms: arms.collect(), default };
    if default.is_none() {
        hand_on_widest(&mut row, &rule.productions, sets);
    }
    row
}

/// A production that starts with another rule can leave it to that rule to refuse a token. As the
/// default it needs no cells, so a chain of rules does not list the same tokens at every link.
fn hand_on_widest(row: &mut Row, productions: &[Production], sets: &Sets) {
    let hands_on = |arm: &Arm| {
        let production = &productions[arm.plain.filter(|_| arm.guarded.is_empty())?];
        let callee = production.symbols().next()?.callee()?;
        (production.only.is_none() && !sets.nullable[callee]).then(|| arm.tokens.iter().count())
    };
    let widths =
        row.arms.iter().enumerate().filter_map(|(index, arm)| Some((hands_on(arm)?, index)));
    if let Some((_, widest)) = widths.max().filter(|&(width, _)| width > WIDE) {
        row.default = row.arms.remove(widest).plain;
    }
}
