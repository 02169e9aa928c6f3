//! What several tests look at.

use std::ops::Range;

use ll1::{Error, Tree, WalkEvent};

/// The tree on one line, as `rule(child child)`, without skipped text.
pub fn shape<K>(tree: &Tree<'_, K>) -> String {
    let mut shape = String::new();
    for event in tree.root().walk() {
        match event {
            WalkEvent::Enter(node) if node.is_trivia() => {}
            WalkEvent::Enter(node) if node.is_token() => shape += &format!("{} ", node.text()),
            WalkEvent::Enter(node) => shape += &format!("{}(", node.name()),
            WalkEvent::Leave(node) if node.is_token() => {}
            WalkEvent::Leave(_) => shape = shape.trim_end().to_owned() + ") ",
        }
    }
    shape.trim_end().to_owned()
}

/// The name and span of each token.
pub fn tokens<'t, K>(tree: &'t Tree<'_, K>) -> Vec<(&'t str, Range<usize>)> {
    let tokens = tree.root().preorder().filter(|node| node.is_token() && !node.is_trivia());
    tokens.map(|token| (token.name(), token.span().range())).collect()
}

/// What the leaves spell.
pub fn spelling<K>(tree: &Tree<'_, K>) -> String {
    tree.root().preorder().filter(|node| node.is_token()).map(|leaf| leaf.text()).collect()
}

/// The span of the first node called `name`.
pub fn span_of<K>(tree: &Tree<'_, K>, name: &str) -> Range<usize> {
    tree.root().preorder().find(|node| node.name() == name).unwrap().span().range()
}

pub fn expected(error: &Error) -> Vec<&str> {
    error.expected().collect()
}

/// Runs `test` on a thread with the 2 MiB of stack that Rust gives one by default.
pub fn on_small_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(2 << 20).spawn(test).unwrap().join().unwrap();
}
