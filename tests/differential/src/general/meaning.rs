//! The tree, the value and the order of actions that a derivation stands for.

use std::ops::Range;

use ll1_runtime::Span;

use super::bnf::{Bnf, Meaning};
use super::derivations::{Derivation, Node};
use crate::grammars::{END, Grammar, TERMINALS};
use crate::inputs::Input;
use crate::observe::{Observation, Show, V, act, action_error, list, take_log, try_act};

/// A derivation in the shape of the grammar as written.
pub struct Tree<'a> {
    meaning: Meaning<'a>,
    tokens: Range<usize>,
    children: Vec<Tree<'a>>,
}

impl<'a> Tree<'a> {
    pub fn new(bnf: &Bnf<'a>, derivation: &Derivation) -> Self {
        Self::after(bnf, None, derivation)
    }

    /// The same, with a `left` operand before the children of `derivation`.
    fn after(bnf: &Bnf<'a>, left: Option<Self>, derivation: &Derivation) -> Self {
        let start = left.as_ref().map_or(derivation.tokens.start, |left| left.tokens.start);
        let tokens = start..derivation.tokens.end;
        let layers = match derivation.node {
            Node::Token(END) => &vec![(Meaning::List, 0)],
            Node::Token(token) => &vec![(Meaning::Token(token), 0)],
            Node::Production { rule, index } => &bnf.rules[rule][index].layers,
        };
        if let (Meaning::Climb, [operand, list]) = (layers[0].0, &derivation.children[..]) {
            let (mut left, mut list) = (Self::new(bnf, operand), list);
            while let [operator, rest] = &list.children[..] {
                (left, list) = (Self::after(bnf, Some(left), operator), rest);
            }
            return left;
        }
        let own = derivation.children.iter().map(|child| Self::new(bnf, child));
        let mut children: Vec<Self> = left.into_iter().chain(own).collect();
        for &(meaning, before) in layers.iter().rev() {
            let inner = children.split_off(before);
            let start = children.last().map_or(tokens.start, |last| last.tokens.end);
            children.push(Self { meaning, tokens: start..tokens.end, children: inner });
        }
        children.remove(0)
    }
}

pub struct Reading<'a> {
    pub grammar: &'a Grammar,
    pub input: &'a Input,
}

impl Reading<'_> {
    pub fn observe(&self, root: &Tree<'_>) -> Observation {
        // A rule with operators is a chain of productions above its node.
        let mut top = root;
        while let Meaning::First = top.meaning {
            top = &top.children[0];
        }
        let tree = list(self.nodes(top));
        let parsed = match self.grammar.is_typed() {
            true => self.value(root).unwrap_or_else(action_error),
            false => tree.clone(),
        };
        Observation { parsed, log: take_log(), tree, details: String::new() }
    }

    fn span(&self, node: &Tree<'_>) -> Span {
        Input::cover(&self.input.spans[node.tokens.clone()])
    }

    fn nodes(&self, parent: &Tree<'_>) -> Vec<String> {
        let nodes = |node: &Tree<'_>| match (node.meaning, self.span(node).show()) {
            (Meaning::Token(token), span) => vec![format!("{}{span}", TERMINALS[token])],
            (Meaning::Written(rule, n), span) => match self.grammar.node(rule, n) {
                Some(name) => vec![format!("{name}{span}({})", list(self.nodes(node)))],
                None => self.nodes(node),
            },
            _ => self.nodes(node),
        };
        parent.children.iter().flat_map(nodes).collect()
    }

    /// Fails with the span of a fallible action.
    fn value(&self, node: &Tree<'_>) -> Result<String, Span> {
        let values = node.children.iter().map(|child| self.value(child));
        let (values, span) = (values.collect::<Result<Vec<_>, _>>()?, self.span(node));
        let text = &self.input.text[span.range()];
        Ok(match node.meaning {
            Meaning::Token(_) => text.show(),
            Meaning::Written(rule, alternative) => {
                return self.written(rule, alternative, values, span);
            }
            Meaning::Group(alternative) if self.grammar.gives_text(alternative) => text.show(),
            Meaning::Group(alternative) => match &self.grammar.fields(alternative)[..] {
                [only] => values[*only].clone(),
                fields => format!("({})", list(fields.iter().map(|&field| values[field].clone()))),
            },
            Meaning::First | Meaning::Climb => values[0].clone(),
            Meaning::Last => values[1].clone(),
            Meaning::Spanned => values[0].clone() + &span.show(),
            Meaning::Some => format!("Some({})", values[0]),
            Meaning::None => "None".to_owned(),
            Meaning::List => list(values.into_iter().filter(|value| !value.is_empty())),
            Meaning::Brackets => format!("[{}]", values[0]),
        })
    }

    fn written(
        &self,
        rule: usize,
        n: usize,
        values: Vec<String>,
        span: Span,
    ) -> Result<String, Span> {
        let alternative = &self.grammar.rules[rule].alternatives[n];
        let mut items = alternative.items.iter().zip(values);
        let Some(action) = alternative.action else {
            let valued = items.find(|(item, _)| self.grammar.is_valued(&item.expr));
            return Ok(valued.map(|(_, value)| value).unwrap_or_default());
        };
        let bound: Vec<V> = items.filter(|(item, _)| item.is_bound).map(|(_, v)| V(v)).collect();
        let bound: Vec<&dyn Show> = bound.iter().map(|value| value as _).collect();
        let (label, seen) =
            (format!("r{}.{n}", self.grammar.number(rule)), action.sees_span.then_some(span));
        match action.is_fallible {
            true => try_act::<V>(&label, seen, &bound).map(|value| value.0).map_err(|_| span),
            false => Ok(act::<V>(&label, seen, &bound).0),
        }
    }
}
