//! What the rules say about the tokens that can stand next to each other.

use crate::analysis::Sets;
use crate::lower::{Cfg, SymbolKind};
use crate::resolve::TermId;
use crate::source::Loc;
use crate::util::{SortedMap, TermSet};

/// For each terminal, those that can come after it, and a place where it is used.
pub(super) type Neighbours = SortedMap<TermId, (TermSet, Loc)>;

pub(super) fn neighbours(cfg: &Cfg, sets: &Sets) -> Neighbours {
    let mut all = Neighbours::default();
    for rule in cfg.ids().filter(|&rule| sets.reachable[rule]) {
        for production in &cfg.rules[rule].productions {
            sets.each_symbol(production, |symbol, after, is_last| {
                if let SymbolKind::Token(token) = symbol.kind {
                    let followers = &mut all.get_or(token, || (TermSet::default(), symbol.loc)).0;
                    followers.add(after);
                    if is_last {
                        followers.add(&sets.follow[rule]);
                    }
                }
            });
        }
    }
    all
}
