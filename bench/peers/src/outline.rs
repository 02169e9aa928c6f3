//! A form in which the lossless trees of different libraries can be compared.

use std::ops::Range;

/// What a library says of one node.
pub enum Shape<Children> {
    /// An application of the named rule.
    Rule(String, Children),
    /// A token that the grammar reads.
    Token(Range<usize>),
    /// Blanks or a comment.
    Trivia(Range<usize>),
}

/// The rules and tokens of a tree in preorder, each with its depth.
///
/// Libraries hang trivia on different nodes, so trivia counts only towards `spelled`.
#[derive(Debug, Default, PartialEq)]
pub struct Outline {
    /// Every node but trivia.
    pub entries: Vec<(usize, Entry)>,
    /// How many bytes of the input the leaves spell before the first gap or overlap.
    pub spelled: usize,
}

/// A node of an [`Outline`].
#[derive(Debug, PartialEq)]
pub enum Entry {
    /// The name of a rule.
    Rule(String),
    /// The bytes of a token.
    Token(Range<usize>),
}

impl Outline {
    /// Walks the tree under `root`.
    pub fn of<N, C: Iterator<Item = N>>(root: N, shape: impl Fn(N) -> Shape<C>) -> Self {
        let mut outline = Outline::default();
        let mut pending = vec![(0, root)];
        while let Some((depth, node)) = pending.pop() {
            match shape(node) {
                Shape::Rule(name, children) => {
                    outline.entries.push((depth, Entry::Rule(name)));
                    let first = pending.len();
                    pending.extend(children.map(|child| (depth + 1, child)));
                    pending[first..].reverse();
                }
                Shape::Token(span) => {
                    outline.spell(&span);
                    outline.entries.push((depth, Entry::Token(span)));
                }
                Shape::Trivia(span) => outline.spell(&span),
            }
        }
        outline
    }

    fn spell(&mut self, leaf: &Range<usize>) {
        if leaf.start == self.spelled {
            self.spelled = leaf.end;
        }
    }
}
