//! Finds the bracket or keyword that a missing token would have closed.

use alloc::vec::Vec;

use crate::{Node, Span, Tree};

const BRACKETS: [(char, char); 3] = [('(', ')'), ('[', ']'), ('{', '}')];

/// Gives each error the opener of the first of its `missing` tokens that closes something.
pub(crate) fn point_at_openers<K>(tree: &mut Tree<'_, K>, missing: &[(u32, usize)]) {
    if missing.is_empty() {
        return;
    }
    let mut open: [Vec<Node<'_, K>>; 3] = Default::default();
    let mut openers: Vec<(usize, Span)> = Vec::new();
    let mut missing = missing.iter();
    for leaf in tree.root().preorder().filter(|node| node.is_token() && !node.is_trivia()) {
        let name = leaf.name();
        let opener = match BRACKETS.iter().position(|&(_, close)| name.starts_with(close)) {
            Some(pair) => open[pair].pop().map(|opener| opener.span()),
            None if leaf.is_missing() => block_start(leaf),
            None => None,
        };
        if let Some(pair) = BRACKETS.iter().position(|&(opening, _)| name.ends_with(opening)) {
            open[pair].push(leaf);
        }
        if let Some(&(_, error)) = leaf.is_missing().then(|| missing.next()).flatten() {
            openers.extend(opener.filter(|span| !span.is_empty()).map(|span| (error, span)));
        }
    }
    for (error, span) in openers {
        if let Some(error) = tree.errors.get_mut(error).filter(|e| span.start < e.span().start) {
            error.0.opener.get_or_insert(span);
        }
    }
}

/// For a keyword that ends its rule, such as `end`: the literal that starts that rule.
fn block_start<K>(closer: Node<'_, K>) -> Option<Span> {
    let rule = closer.parent()?;
    let first = rule.children().find(|child| !child.is_trivia())?;
    let is_keyword = closer.name().chars().all(char::is_lowercase) || closer.name() == "END";
    let is_last = !core::iter::successors(closer.next_sibling(), Node::next_sibling)
        .any(|sibling| !sibling.is_trivia() && !sibling.is_error());
    let is_literal = first.is_token() && first.name().eq_ignore_ascii_case(first.text());
    (is_keyword && is_last && is_literal).then(|| first.span())
}
