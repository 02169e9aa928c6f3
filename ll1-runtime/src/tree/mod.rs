//! The lossless syntax tree: two flat arrays, so that nothing about it recurses.

mod build;
mod lexed;
mod node;
mod nodes;
mod prune;
mod recorder;
#[cfg(feature = "serde")]
mod serialize;
mod view;
mod walk;

use alloc::vec::Vec;
use core::fmt;

pub use build::TreeGrammar;
pub(crate) use build::drive_tree;
pub(crate) use lexed::Leaf;
pub use lexed::Lexed;
pub use node::Node;
pub(crate) use nodes::make_room;
pub use nodes::{BuildTree, Nodes, TreeMark};
pub use recorder::TreeRecorder;
pub use view::{NO_FIELD, Place, children_in, kind_number, wrapped};
pub use walk::{Children, Preorder, Walk, WalkEvent};

use crate::Error;
use crate::table::Kind;

/// The kind of a node that is reserved but not filled in.
pub(crate) const HOLE: Kind = Kind::MAX;

/// The outline stops indenting here, as its size would grow with the square of the depth.
const MAX_INDENT: usize = 64;

/// The node of a rule.
#[derive(Clone, Copy)]
pub(crate) struct Branch {
    pub kind: Kind,
    /// Its leaves are `from..to`, its descendants' included. With no tokens, `from` is the next
    /// token and `to` follows the one before, so `from >= to`.
    pub from: u32,
    pub to: u32,
    /// Its first descendant, or itself if it has none.
    pub first: u32,
    pub parent: u32,
    /// The next branch of the same parent; for the last of them, the first.
    pub next: u32,
}

/// A lossless syntax tree, whose nodes have kinds of type `K`: a grammar's `SyntaxKind`.
///
/// Its leaves, skipped text included, spell the input exactly, also after errors. It has one
/// node for each application of a rule that the grammar's author wrote. `Display` gives an
/// indented outline without the skipped text; `{:#}` shows that too, and every span.
///
/// ```
/// # use ll1_runtime as ll1;
/// fn comments<'t, K: Copy>(tree: &'t ll1::Tree<'_, K>) -> Vec<&'t str> {
///     let trivia = tree.root().preorder().filter(|node| node.is_trivia());
///     trivia.map(|node| node.text()).filter(|text| text.starts_with("//")).collect()
/// }
/// ```
#[derive(Clone)]
pub struct Tree<'input, K> {
    pub(crate) text: &'input str,
    names: &'input [&'input str],
    kinds: &'input [K],
    invalid: Kind,
    pub(crate) leaves: Vec<Leaf>,
    /// Children before parents, so the root is last.
    branches: Vec<Branch>,
    pub(crate) errors: Vec<Error>,
    recovery_work: u64,
}

/// The steps that recovery took for `tree`, by which tests bound its work.
pub fn recovery_work<K>(tree: &Tree<'_, K>) -> u64 {
    tree.recovery_work
}

impl<K> Tree<'_, K> {
    /// The node of the start rule. It covers the whole input.
    #[must_use]
    pub fn root(&self) -> Node<'_, K> {
        Node::branch(self, self.branches.len() as u32 - 1)
    }

    /// The mistakes in the input, in order.
    #[must_use]
    pub fn errors(&self) -> &[Error] {
        &self.errors
    }

    /// The leaf that holds the byte at `offset`, or `None` past the end of the input.
    /// [`Node::ancestors`] gives the rules around it.
    #[must_use]
    pub fn node_at(&self, offset: usize) -> Option<Node<'_, K>> {
        if offset >= self.text.len() {
            return None;
        }
        let ended = |leaf: &Leaf| leaf.end != u32::MAX && leaf.end as usize <= offset;
        let leaf = self.leaves.partition_point(ended) as u32;
        // The first branch to end after the leaf either holds it, or starts the next child.
        let mut parent = self.branches.partition_point(|branch| branch.to <= leaf) as u32;
        let mut next = parent;
        while self.branches[parent as usize].from > leaf {
            (next, parent) = (parent, self.branches[parent as usize].parent);
        }
        Some(Node::leaf(self, leaf, parent, next))
    }

    fn offset(&self, leaf: u32) -> usize {
        lexed::leaf_start(&self.leaves, self.text, leaf as usize)
    }
}

impl<K> fmt::Display for Tree<'_, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut depth = 0;
        for event in self.root().walk() {
            let WalkEvent::Enter(node) = event else {
                depth -= 1;
                continue;
            };
            if f.alternate() || !node.is_trivia() {
                write!(f, "{:1$}", "", depth.min(MAX_INDENT) * 2)?;
                if depth > MAX_INDENT {
                    write!(f, "[{depth}] ")?;
                }
                node.outline(f)?;
            }
            depth += 1;
        }
        Ok(())
    }
}

impl<K> fmt::Debug for Tree<'_, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self:#}")?;
        self.errors.iter().try_for_each(|error| writeln!(f, "error: {error}"))
    }
}
