//! What the rules say about the tokens that can stand next to each other, or in place of each other.

use crate::analysis::Sets;
use crate::lower::{Cfg, Role, Symbol, SymbolKind};
use crate::resolve::TermId;
use crate::source::Loc;
use crate::util::{SortedMap, TermSet, graph};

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

/// A token at one place in a production.
pub(super) struct Place<'a> {
    pub token: TermId,
    pub loc: Loc,
    /// The symbols after it in the production.
    pub rest: &'a [Symbol],
    /// The tokens that can come next, as far as its own rule or a rule that uses that one says.
    pub followers: TermSet,
    /// The other tokens that the parser may be able to take instead. It can take none but these.
    pub rivals: TermSet,
}

/// Visits each token of each production that can be reached.
pub(super) fn each_place(cfg: &Cfg, sets: &Sets, mut visit: impl FnMut(Place<'_>)) {
    // Each rule has two nodes in a graph: the tokens that can stand at its start, and those that it
    // can go on with where it can also end.
    let (start, end) = (|rule: usize| 2 * rule, |rule: usize| 2 * rule + 1);
    let mut tokens = vec![TermSet::default(); 2 * cfg.rules.len()];
    let (mut includes, mut places) = (vec![Vec::new(); tokens.len()], Vec::new());
    for id in cfg.ids().filter(|&id| sets.reachable[id]) {
        tokens[start(id.0)].add(&sets.first[id]);
        if sets.nullable[id] {
            tokens[start(id.0)].add(&sets.follow[id]);
            tokens[end(id.0)].add(&sets.first[id]);
        }
        for production in &cfg.rules[id].productions {
            // These are the nodes whose tokens can stand in place of the next symbol.
            let mut here = vec![start(id.0)];
            for (index, symbol) in production.body.iter().enumerate() {
                match symbol.kind {
                    SymbolKind::Token(token) => {
                        places.push((
                            id,
                            token,
                            &production.body[index..],
                            std::mem::take(&mut here),
                        ));
                    }
                    SymbolKind::Rule(callee, _) => {
                        includes[start(callee.0)].extend(&here);
                        if !sets.nullable[callee] {
                            here.clear();
                        }
                        if !here.contains(&end(callee.0)) {
                            here.push(end(callee.0));
                        }
                    }
                    SymbolKind::Step(_) => {}
                }
            }
            includes[end(id.0)].extend(here.into_iter().filter(|&node| node != start(id.0)));
        }
    }
    let (tokens, follow) = (graph::close(tokens, &includes), near_follow(cfg, sets));
    for (id, token, symbols, nodes) in places {
        let (rest, mut rivals) = (&symbols[1..], TermSet::default());
        let mut followers = sets.first_of(rest);
        if sets.is_nullable(rest) {
            followers.add(&follow[id]);
        }
        for node in nodes {
            rivals.add(&tokens[node]);
        }
        visit(Place { token, loc: symbols[0].loc, rest, followers, rivals });
    }
}

/// For each nonterminal, the part of FOLLOW that is written in its own rule or in one that uses that.
fn near_follow(cfg: &Cfg, sets: &Sets) -> Vec<TermSet> {
    // The first half of the graph has those tokens, and the second those from the own rule alone.
    let count = cfg.rules.len();
    let (mut tokens, mut includes) =
        (vec![TermSet::default(); 2 * count], vec![Vec::new(); 2 * count]);
    for id in cfg.ids().filter(|&id| sets.reachable[id]) {
        for production in &cfg.rules[id].productions {
            sets.each_call(production, |_, callee, after, is_last| {
                let edges = match cfg.rules[callee].role {
                    Role::Written => &[(callee.0, count + id.0)][..],
                    _ => &[(callee.0, id.0), (count + callee.0, count + id.0)],
                };
                for &(node, caller) in edges {
                    tokens[node].add(after);
                    if is_last {
                        includes[node].push(caller);
                    }
                }
            });
        }
    }
    let mut follow = graph::close(tokens, &includes);
    follow.truncate(count);
    follow
}
