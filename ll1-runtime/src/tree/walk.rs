//! Iterators over a tree. None keeps a stack, so depth costs them nothing.

use core::iter::FusedIterator;

use super::Node;

/// The iterator of [`Node::children`].
#[derive(Clone, Debug)]
pub struct Children<'tree, K>(pub(super) Option<Node<'tree, K>>);

impl<'tree, K> Iterator for Children<'tree, K> {
    type Item = Node<'tree, K>;

    fn next(&mut self) -> Option<Self::Item> {
        let node = self.0?;
        self.0 = node.next_sibling();
        Some(node)
    }
}

impl<K> FusedIterator for Children<'_, K> {}

/// One step of a [`Walk`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WalkEvent<'tree, K> {
    /// The node comes next, before its children.
    Enter(Node<'tree, K>),
    /// The node's children are done.
    Leave(Node<'tree, K>),
}

/// The iterator of [`Node::walk`].
///
/// ```
/// # use ll1_runtime as ll1;
/// fn height<K>(node: ll1::Node<'_, K>) -> usize {
///     let (mut depth, mut height) = (0, 0);
///     for event in node.walk() {
///         match event {
///             ll1::WalkEvent::Enter(_) => depth += 1,
///             ll1::WalkEvent::Leave(_) => depth -= 1,
///         }
///         height = depth.max(height);
///     }
///     height
/// }
/// ```
#[derive(Clone, Debug)]
pub struct Walk<'tree, K> {
    top: Node<'tree, K>,
    next: Option<WalkEvent<'tree, K>>,
}

impl<'tree, K> Walk<'tree, K> {
    pub(super) fn new(top: Node<'tree, K>) -> Self {
        Self { top, next: Some(WalkEvent::Enter(top)) }
    }
}

impl<'tree, K> Iterator for Walk<'tree, K> {
    type Item = WalkEvent<'tree, K>;

    fn next(&mut self) -> Option<Self::Item> {
        use WalkEvent::{Enter, Leave};
        let event = self.next.take()?;
        self.next = match &event {
            Enter(node) => Some(node.first_child().map_or(Leave(*node), Enter)),
            Leave(node) if *node == self.top => None,
            Leave(node) => node.next_sibling().map(Enter).or_else(|| node.parent().map(Leave)),
        };
        Some(event)
    }
}

impl<K> FusedIterator for Walk<'_, K> {}

/// The iterator of [`Node::preorder`].
#[derive(Clone, Debug)]
pub struct Preorder<'tree, K>(pub(super) Walk<'tree, K>);

impl<'tree, K> Iterator for Preorder<'tree, K> {
    type Item = Node<'tree, K>;

    fn next(&mut self) -> Option<Self::Item> {
        self.0.find_map(|event| match event {
            WalkEvent::Enter(node) => Some(node),
            WalkEvent::Leave(_) => None,
        })
    }
}

impl<K> FusedIterator for Preorder<'_, K> {}
