//! Finds the bracket or keyword that a missing token would have closed.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::iter::successors;

use crate::diagnose::quote;
use crate::lean::LeanVec;
use crate::span::LineBreaks;
use crate::{Node, Span, Tree};

const BRACKETS: [(char, char); 3] = [('(', ')'), ('[', ']'), ('{', '}')];

/// A token that recovery made up.
pub(crate) struct Missing {
    /// The number of the error that it was made up for.
    pub error: usize,
    pub is_literal: bool,
}

/// Gives each error the opener of the first of its `missing` tokens that closes something, and
/// puts the lines of what is far from it into its message.
pub(crate) fn point_at_openers<K>(tree: &mut Tree<'_, K>, missing: &[Missing], breaks: LineBreaks) {
    let mut open: [Vec<Span>; 3] = Default::default();
    let mut openers: Vec<(usize, Span)> = Vec::new();
    let mut missing = missing.iter().peekable();
    for leaf in tree.root().preorder().filter(|node| node.is_token() && !node.is_trivia()) {
        if missing.peek().is_none() {
            break;
        }
        let name = leaf.name();
        let closed = BRACKETS.iter().position(|&(_, close)| name.starts_with(close));
        let bracket = closed.and_then(|pair| open[pair].pop());
        if let Some(pair) = BRACKETS.iter().position(|&(opening, _)| name.ends_with(opening)) {
            open[pair].push(leaf.span());
        }
        if let Some(token) = missing.next_if(|_| leaf.is_missing()).filter(|m| m.is_literal) {
            let opener = bracket.or_else(|| Some(opener_in_rule(leaf)?.span()));
            openers
                .push_all(opener.filter(|span| !span.is_empty()).map(|span| (token.error, span)));
        }
    }
    let text = tree.text;
    let starts = Vec::of(breaks.starts(text, 0..text.len()));
    let line = |span: Span| 1 + starts.partition_point(|&start| start <= span.start);
    let mut openers = openers.into_iter().peekable();
    for (number, error) in tree.errors.iter_mut().enumerate() {
        let own = core::iter::from_fn(|| openers.next_if(|it| it.0 == number));
        let opener = own
            .map(|it| it.1)
            .filter(|span| span.start < error.span().start)
            .reduce(|first, _| first);
        let Some(remark) = &error.0.remark else { continue };
        let (is_earlier, place, own) = (remark.is_earlier, line(remark.span), line(error.span()));
        let named = opener
            .filter(|&it| line(it) != own)
            .map(|it| format!("the {} on line {}", quote(&text[it.range()]), line(it)));
        let place =
            if is_earlier && place != own { format!(" on line {place}") } else { String::new() };
        error.0.reword(&place, named.as_deref());
        error.0.related = opener.map(|span| (span, "opened here"));
    }
}

/// The literal that starts the rule of `closer`, if the two look like a pair: mirror images such
/// as `<%` and `%>`, or keywords around other rules, such as `repeat` and `until`.
fn opener_in_rule<K>(closer: Node<'_, K>) -> Option<Node<'_, K>> {
    let rule = closer.parent()?;
    let first = first_literal(rule)?;
    if !is_word(closer) {
        return first.name().chars().rev().map(mirror).eq(closer.name().chars()).then_some(first);
    }
    let before = successors(closer.prev_sibling(), Node::prev_sibling).find(is_symbol)?;
    let is_last = !successors(closer.next_sibling(), Node::next_sibling).any(|n| is_symbol(&n));
    // A keyword in the middle of a rule closes something only if that is a block of lines.
    let is_block = match (is_last, before.is_token()) {
        (true, true) => {
            before != first
                || closer.name().get(..3).is_some_and(|it| it.eq_ignore_ascii_case("end"))
        }
        (true, false) => true,
        (false, _) => {
            let mut between = successors(first.next_sibling(), Node::next_sibling).take(2);
            between.any(|node| node.is_trivia() && node.text().contains(['\n', '\r']))
        }
    };
    // In `function f(…) … end`, the rule that `end` ends may well start at the bracket.
    let keyword = [Some(first), rule.parent().and_then(first_literal)].into_iter().flatten();
    keyword.filter(|_| is_block).find(|&node| is_word(node))
}

fn first_literal<K>(rule: Node<'_, K>) -> Option<Node<'_, K>> {
    let first = rule.children().find(is_symbol)?;
    (first.is_token() && first.name().eq_ignore_ascii_case(first.text())).then_some(first)
}

fn is_symbol<K>(node: &Node<'_, K>) -> bool {
    !node.is_trivia() && !node.is_error()
}

fn is_word<K>(literal: Node<'_, K>) -> bool {
    literal.name().contains(char::is_alphabetic)
}

fn mirror(c: char) -> char {
    let mut pairs = BRACKETS.into_iter().chain([('<', '>')]);
    pairs.find(|&(opening, _)| opening == c).map_or(c, |(_, closing)| closing)
}
