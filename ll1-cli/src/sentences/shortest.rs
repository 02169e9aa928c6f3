//! The shortest sentences, in order.
//!
//! Joining strings never gives one that comes earlier, so Dijkstra's idea applies: of all the
//! candidates of all the rules, the least is the next string of its rule. The first `n` strings
//! of a rule need only the first `n` of its parts, so no rule goes further.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use ll1_grammar::util::graph;

use crate::listing::{END, Listing, Symbol};

/// The most tokens, over all candidates, that a search may put together.
pub const MOST_WORK: usize = 100_000_000;
/// What a candidate costs on top of its tokens.
const OVERHEAD: usize = 16;

/// The node whose only string is the empty one.
const EMPTY: usize = 0;

/// A node's strings include each one of `parts[0]` followed by one of `parts[1]`.
struct Join {
    node: usize,
    parts: [usize; 2],
}

/// The length comes first, for the order. `origin` is the join, with its strings' numbers.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    len: usize,
    tokens: Vec<u16>,
    node: usize,
    origin: (usize, [usize; 2]),
}

/// A rule, a terminal, or a stretch of a production.
#[derive(Default)]
struct Node {
    strings: Vec<Vec<u16>>,
    /// The pairs that need its next string.
    waiting: Vec<(usize, [usize; 2])>,
}

struct Search {
    nodes: Vec<Node>,
    joins: Vec<Join>,
    queue: BinaryHeap<Reverse<Candidate>>,
    work: usize,
}

/// The first `count` sentences or all there are, and whether [`MOST_WORK`] cut the search short.
pub fn first(listing: &Listing, count: usize) -> (Vec<Vec<u16>>, bool) {
    let (mut search, start) = (Search::new(listing), 1 + listing.terminals.len());
    while search.nodes[start].strings.len() < count && search.work <= MOST_WORK {
        let Some(Reverse(Candidate { tokens, node, origin, .. })) = search.queue.pop() else {
            break;
        };
        let own = &mut search.nodes[node];
        if own.strings.len() == count {
            continue;
        }
        if own.strings.last() != Some(&tokens) {
            own.strings.push(tokens);
            std::mem::take(&mut own.waiting)
                .into_iter()
                .for_each(|(join, pair)| search.offer(join, pair));
        }
        let (join, [first, second]) = origin;
        search.offer(join, [first, second + 1]);
        if second == 0 {
            search.offer(join, [first + 1, 0]);
        }
    }
    let found = std::mem::take(&mut search.nodes[start].strings);
    let is_cut = found.len() < count && search.work > MOST_WORK;
    (found, is_cut)
}

impl Search {
    /// The nodes are the empty string, the terminals, the rules, and then the rest.
    fn new(listing: &Listing) -> Self {
        let rules = 1 + listing.terminals.len();
        let node = |symbol: Symbol| match symbol {
            END => EMPTY,
            Symbol::Terminal(terminal) => 1 + terminal,
            Symbol::Rule(rule) => rules + rule,
        };
        let (mut joins, mut count) = (Vec::new(), rules + listing.rules.len());
        for production in &listing.productions {
            // Joining by halves keeps a long body from costing the square of its length.
            let mut parts: Vec<usize> =
                production.body.iter().map(|&symbol| node(symbol)).collect();
            while parts.len() > 2 {
                let join = |pair: &[usize]| {
                    let &[first, second] = pair else { return pair[0] };
                    joins.push(Join { node: count, parts: [first, second] });
                    count += 1;
                    count - 1
                };
                parts = parts.chunks(2).map(join).collect();
            }
            parts.resize(2, EMPTY);
            joins.push(Join { node: rules + production.head, parts: [parts[0], parts[1]] });
        }
        let mut nodes: Vec<Node> = std::iter::repeat_with(Node::default).take(count).collect();
        for (index, node) in nodes[..rules].iter_mut().enumerate() {
            node.strings.push(Vec::from_iter(index.checked_sub(1).map(|terminal| terminal as u16)));
        }
        let mut search = Self { nodes, joins, queue: BinaryHeap::new(), work: 0 };
        (0..search.joins.len()).for_each(|join| search.offer(join, [0, 0]));
        search
    }

    /// Makes a candidate of a pair of strings, as soon as both are known.
    fn offer(&mut self, join: usize, pair: [usize; 2]) {
        let Join { node, parts } = self.joins[join];
        if let Some(side) = (0..2).find(|&side| pair[side] >= self.nodes[parts[side]].strings.len())
        {
            return self.nodes[parts[side]].waiting.push((join, pair));
        }
        let tokens = [0, 1].map(|side| &self.nodes[parts[side]].strings[pair[side]][..]).concat();
        self.work += tokens.len() + OVERHEAD;
        self.queue.push(Reverse(Candidate {
            len: tokens.len(),
            tokens,
            node,
            origin: (join, pair),
        }));
    }
}

/// Whether no rule derives itself with a token beside it. Every rule must be useful.
pub fn is_finite(listing: &Listing) -> bool {
    let mut calls = vec![Vec::new(); listing.rules.len()];
    for production in &listing.productions {
        calls[production.head].extend(production.body.iter().filter_map(|symbol| symbol.rule()));
    }
    let is_token = |symbol: &Symbol| symbol.rule().is_none() && *symbol != END;
    let with_token =
        listing.productions.iter().filter(|it| it.body.iter().any(is_token)).map(|it| it.head);
    let has_token = graph::reachable(&graph::reversed(&calls), with_token);
    let is_solid = |symbol: &Symbol| symbol.rule().map_or(is_token(symbol), |rule| has_token[rule]);
    let components = graph::components(&calls).of;
    !listing.productions.iter().any(|production| {
        let recurs = |symbol: &Symbol| {
            symbol.rule().is_some_and(|rule| components[rule] == components[production.head])
        };
        // A recursive symbol is solid if any in the body is, so it takes a second one to grow.
        production.body.iter().any(recurs)
            && production.body.iter().filter(|it| is_solid(it)).count() > 1
    })
}
