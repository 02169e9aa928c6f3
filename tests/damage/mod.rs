//! Seeded damage to source text, and what must hold of the tree whatever the damage.

use std::ops::Range;

use ll1::{Node, Tree};

/// SplitMix64.
pub struct Random(pub u64);

impl Random {
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((mixed ^ mixed >> 31) % bound as u64) as usize
    }

    pub fn pick<'a, T>(&mut self, items: &'a [T]) -> &'a T {
        &items[self.below(items.len())]
    }
}

/// Text to put in place of a range.
#[derive(Clone, Debug)]
pub struct Mutation {
    pub range: Range<usize>,
    pub text: String,
}

impl Mutation {
    /// Deletes `token`, or inserts one of `words` before it, or replaces it with one.
    pub fn new(random: &mut Random, token: Range<usize>, words: &[&str]) -> Self {
        let word = format!(" {} ", random.pick(words));
        match random.below(3) {
            0 => Self { range: token, text: " ".to_owned() },
            1 => Self { range: token.start..token.start, text: word },
            _ => Self { range: token, text: word },
        }
    }

    pub fn apply(&self, source: &str) -> String {
        [&source[..self.range.start], &self.text, &source[self.range.end..]].concat()
    }
}

/// Where the tokens are that the parser saw.
pub fn tokens<K>(tree: &Tree<'_, K>) -> Vec<Range<usize>> {
    let tokens = tree.root().preorder().filter(|node| node.is_token() && !node.is_trivia());
    tokens.map(|token| token.span().into()).collect()
}

/// The leaves spell `source`, the errors are in order, and damage shows in both or in neither.
pub fn assert_lossless<K>(tree: &Tree<'_, K>, source: &str) {
    let leaves = || tree.root().preorder().filter(Node::is_token);
    assert!(leaves().map(|leaf| leaf.text()).collect::<String>() == source, "{source:?}");
    assert!(tree.errors().is_sorted_by_key(|error| error.span().start), "{source:?}");
    let is_marked = leaves().any(|leaf| leaf.is_error() || leaf.is_missing());
    assert_eq!(is_marked, !tree.errors().is_empty(), "{source:?}");
}
