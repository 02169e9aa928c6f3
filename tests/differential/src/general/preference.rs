//! Which of two derivations of one input the manual promises.
//!
//! A parser meets the choices of a derivation in a fixed order. So the first choice at which two
//! derivations differ says which one it gives.

use std::cmp::Ordering;

use super::bnf::{Bnf, Production};
use super::derivations::{Derivation, Node};
use crate::grammars::{Lookahead, NAME, Token};

/// What one token makes of a production, best first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Class {
    Guarded,
    /// It ends an inner operand at the token that closes it.
    Closes,
    Starts,
    Empty,
    /// It takes a soft keyword as a name.
    Name,
}

/// One choice of a derivation.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Choice {
    rule: usize,
    /// `None` where left recursion ends.
    production: Option<usize>,
    /// Where it stands under `lookahead`, lowest first.
    written: (Class, usize),
    /// Where it stands without.
    class: Class,
}

pub struct Preference<'a, 'g> {
    pub bnf: &'a Bnf<'g>,
    /// For each nonterminal, those that it can start with.
    pub corners: &'a [Vec<usize>],
    pub tokens: &'a [Token],
}

impl Preference<'_, '_> {
    /// For each of the `rivals`, which derive the same tokens, whether the parser may give it.
    pub fn unbeaten(&self, rivals: &[&Derivation]) -> Vec<bool> {
        let choices = |root: &&Derivation| {
            let mut choices = Vec::new();
            self.visit(root, root, &mut choices);
            choices
        };
        let all = Vec::from_iter(rivals.iter().map(choices));
        let beats = |a: &[Choice], b: &[Choice]| self.compare(a, b) == Some(Ordering::Less);
        all.iter().map(|own| !all.iter().any(|other| beats(other, own))).collect()
    }

    /// Whether the parser takes `a` or `b`; `None` if the manual does not say.
    fn compare(&self, a: &[Choice], b: &[Choice]) -> Option<Ordering> {
        let (a, b) =
            a.iter().zip(b).find(|(a, b)| (a.rule, a.production) != (b.rule, b.production))?;
        // Left recursion through several rules mixes their alternatives, in no promised order.
        if a.rule != b.rule && a.production.and(b.production).is_some() {
            return None;
        }
        let by_order = Some(a.written.cmp(&b.written)).filter(|order| order.is_ne());
        let grammar = self.bnf.grammar;
        let by_token = match (a.class, b.class) {
            (Class::Guarded, Class::Guarded) => by_order,
            // Factoring can put this choice off until a soft keyword decides it.
            (Class::Starts, Class::Empty) | (Class::Empty, Class::Starts)
                if grammar.rewrite && !grammar.soft.is_empty() =>
            {
                None
            }
            (a, b) => Some(a.cmp(&b)).filter(|order| order.is_ne()),
        };
        if self.bnf.parts[a.rule].lookahead == Some(Lookahead::Unbounded) {
            by_order
        } else {
            by_token
        }
    }

    /// Left recursion counts as a repetition, so its choices are made from the bottom up.
    fn visit(&self, root: &Derivation, top: &Derivation, choices: &mut Vec<Choice>) {
        let Node::Production { rule, .. } = top.node else { return };
        let is_recursive = |child: &&Derivation| matches!(child.node, Node::Production { rule: own, .. } if self.corners[own].contains(&rule));
        let corner = |node: &&'_ Derivation| {
            node.children.first().map(|it| &**it).filter(is_recursive).is_some()
        };
        let mut spine = vec![top];
        while let Some(node) = spine.last().filter(|node| corner(node)) {
            spine.push(&node.children[0]);
        }
        for (height, node) in spine.iter().rev().enumerate() {
            let children = &node.children[usize::from(height > 0)..];
            choices.push(self.choice(root, node, children));
            children.iter().for_each(|child| self.visit(root, child, choices));
        }
        if self.corners[rule].contains(&rule) {
            let written = (Class::Starts, usize::MAX);
            choices.push(Choice { rule, production: None, written, class: Class::Empty });
        }
    }

    /// The choice of the production of `node`, of which `children` are yet to be parsed.
    fn choice(
        &self,
        root: &Derivation,
        node: &Derivation,
        children: &[std::rc::Rc<Derivation>],
    ) -> Choice {
        let Node::Production { rule, index } = node.node else {
            unreachable!("a token is no choice")
        };
        let own = &self.bnf.rules[rule][index];
        let at = children.first().map_or(node.tokens.end, |child| child.tokens.start);
        let is_keyword = self.tokens.get(at).is_some_and(|it| self.bnf.grammar.soft.contains(it));
        let mut class = match own.guard {
            Some(_) => Class::Guarded,
            None if at == node.tokens.end => Class::Empty,
            None if is_keyword && terminal_at(root, at) == Some(NAME) => Class::Name,
            None => Class::Starts,
        };
        let mut written = rank(own);
        // A list of operators that ends gives way to whatever takes the token.
        if let Some((floor, closers)) = self.bnf.parts[rule].list.filter(|_| own.level.is_none()) {
            let closes = |token: &Token| self.bnf.spellings(closers) >> token & 1 == 1;
            match self.operator_at(root, self.bnf.parts[rule].owner, at) {
                Some(outer) if outer.level < Some(floor) => {
                    written = rank(outer);
                    class = if outer.guard.is_some() { Class::Guarded } else { class };
                }
                None if self.tokens.get(at).is_some_and(closes) => {
                    (written, class) = ((Class::Closes, 0), Class::Closes);
                }
                _ => {}
            }
        }
        Choice { rule, production: Some(index), written, class }
    }

    /// The operator of the rule `owner` that starts with the token `at`, if there is one.
    fn operator_at(&self, node: &Derivation, owner: usize, at: usize) -> Option<&Production<'_>> {
        let Node::Production { rule, index } = node.node else { return None };
        let own = &self.bnf.rules[rule][index];
        if own.level.is_some() && self.bnf.parts[rule].owner == owner && node.tokens.start == at {
            return Some(own);
        }
        self.operator_at(node.children.iter().find(|it| it.tokens.contains(&at))?, owner, at)
    }
}

fn rank(own: &Production<'_>) -> (Class, usize) {
    (if own.guard.is_some() { Class::Guarded } else { Class::Starts }, own.rank)
}

/// The terminal that the token `at` is taken as.
fn terminal_at(node: &Derivation, at: usize) -> Option<Token> {
    match node.node {
        Node::Token(token) => Some(token),
        _ => terminal_at(node.children.iter().find(|it| it.tokens.contains(&at))?, at),
    }
}
