//! All the parses of one input, with their common parts shared.

use std::collections::VecDeque;
use std::fmt;

use ll1_grammar::util::graph;

/// The most rules that the trees of one input may have together. Empty rules can make even one
/// tree exponentially large.
pub const MOST_NODES: usize = 5_000_000;

/// A node stands for some runs of productions, each a part of a leftmost derivation. A node's
/// first way leads only to older nodes, so taking first ways always ends, cycles or not.
#[derive(Default)]
pub struct Forest {
    pub nodes: Vec<Vec<Way>>,
    pub root: usize,
}

#[derive(Clone, Copy)]
pub enum Way {
    /// Just this production.
    Start(u32),
    /// Any run of this node.
    Same(u32),
    /// A run of the first node, then one of the second.
    Then(u32, u32),
}

/// How many trees there are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Count {
    Exactly(u64),
    /// Finitely many, but too many to count.
    Huge,
    Infinite,
}

impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Exactly(1) => write!(f, "1 parse tree"),
            Self::Exactly(count) => write!(f, "{count} parse trees"),
            Self::Huge => write!(f, "over 10^19 parse trees"),
            Self::Infinite => write!(f, "infinitely many parse trees"),
        }
    }
}

impl Way {
    fn nodes(self) -> impl DoubleEndedIterator<Item = usize> {
        let nodes = match self {
            Self::Start(_) => [None, None],
            Self::Same(node) => [Some(node), None],
            Self::Then(first, second) => [Some(first), Some(second)],
        };
        nodes.into_iter().flatten().map(|node| node as usize)
    }
}

impl Forest {
    /// Adds a node with no ways yet.
    pub fn add(&mut self) -> usize {
        self.nodes.push(Vec::with_capacity(1));
        self.nodes.len() - 1
    }

    pub fn count(&self) -> Count {
        let edges: Vec<Vec<usize>> = self
            .nodes
            .iter()
            .map(|ways| ways.iter().flat_map(|way| way.nodes()).collect())
            .collect();
        let (used, components) = (graph::reachable(&edges, [self.root]), graph::components(&edges));
        let mut counts = vec![0_u64; edges.len()];
        for &node in components.members.iter().flatten().filter(|&&node| used[node]) {
            if components.cyclic[node] {
                return Count::Infinite;
            }
            let product =
                |way: &Way| way.nodes().map(|node| counts[node]).fold(1, u64::saturating_mul);
            counts[node] = self.nodes[node].iter().map(product).fold(0, u64::saturating_add);
        }
        if counts[self.root] == u64::MAX { Count::Huge } else { Count::Exactly(counts[self.root]) }
    }

    /// Up to `most` leftmost derivations, all different, as far as [`MOST_NODES`] allows.
    ///
    /// A derivation is named by the ways that it takes, up to the last that is not a first way.
    /// Raising that one, or one after it, by one gives every other name exactly once.
    pub fn derivations(&self, most: usize) -> Vec<Vec<usize>> {
        let (mut found, mut names) = (Vec::new(), VecDeque::from([Vec::<usize>::new()]));
        let mut room = MOST_NODES;
        while let Some(mut ways) = names.pop_front() {
            let (last, mut choice) = (ways.len().saturating_sub(1), 0);
            let (mut derivation, mut stack) = (Vec::new(), vec![self.root]);
            while let Some(node) = stack.pop() {
                let (own, mut taken) = (&self.nodes[node], 0);
                if own.len() > 1 {
                    ways.resize(ways.len().max(choice + 1), 0);
                    taken = ways[choice];
                    if choice >= last
                        && taken + 1 < own.len()
                        && found.len() + 1 + names.len() < most
                    {
                        names.push_back([&ways[..choice], &[taken + 1]].concat());
                    }
                    choice += 1;
                }
                match own[taken] {
                    Way::Start(_) if derivation.len() == room => return found,
                    Way::Start(production) => derivation.push(production as usize),
                    way => stack.extend(way.nodes().rev()),
                }
            }
            room -= derivation.len();
            found.push(derivation);
        }
        found
    }
}
