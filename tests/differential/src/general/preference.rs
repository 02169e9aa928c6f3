//! Which of two derivations of one input the manual promises.
//!
//! A parser meets the choices of a derivation in a fixed order. So the first choice at which two
//! derivations differ says which one it gives.

use std::cmp::Ordering;

use super::bnf::{Bnf, Meaning, Production};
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
    /// Whether the user's rule ends here.
    is_last: bool,
    is_before_keyword: bool,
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
            self.visit(root, root, usize::MAX, &mut choices);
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
        // Left recursion through several rules, or through a repetition, mixes their alternatives in no
        // promised order.
        let is_in_cycle = |&&rule: &&usize| {
            let is_own = self.bnf.parts[rule].owner == self.bnf.parts[a.rule].owner;
            self.corners[rule].contains(if is_own { &rule } else { &a.rule })
        };
        let is_repetition =
            |&rule: &usize| matches!(self.bnf.rules[rule][0].layers[0].0, Meaning::List);
        if a.rule != b.rule && a.production.and(b.production).is_some()
            || self.corners[a.rule].iter().filter(is_in_cycle).any(is_repetition)
        {
            return None;
        }
        let by_order = Some(a.written.cmp(&b.written)).filter(|order| order.is_ne());
        if self.bnf.parts[a.rule].lookahead == Some(Lookahead::Unbounded) {
            return by_order;
        }
        let grammar = self.bnf.grammar;
        let (first, second) = if a.class < b.class { (a, b) } else { (b, a) };
        // Factoring joins an option with what follows it, or puts it off until a soft keyword decides.
        let may_be_factored = grammar.rewrite
            && self.bnf.parts[a.rule].list.is_none()
            && (!second.is_last || !grammar.soft.is_empty());
        match (first.class, second.class) {
            (Class::Guarded, Class::Guarded) => by_order,
            (Class::Starts, Class::Empty) if may_be_factored => None,
            // That depends on whether the word could also follow as a keyword.
            (Class::Empty, Class::Name) if !first.is_before_keyword => None,
            _ => Some(a.class.cmp(&b.class)).filter(|order| order.is_ne()),
        }
    }

    /// Left recursion counts as a repetition, so its choices are made from the bottom up. `end` is
    /// where the user's rule around `top` ends.
    fn visit(&self, root: &Derivation, top: &Derivation, end: usize, choices: &mut Vec<Choice>) {
        let Node::Production { rule, .. } = top.node else { return };
        let end = if rule < self.bnf.grammar.rules.len() { top.tokens.end } else { end };
        let is_recursive = |node: &Derivation| match node.node {
            Node::Production { rule: own, .. } => self.corners[own].contains(&rule),
            Node::Token(_) => false,
        };
        let mut spine = vec![top];
        while let Some(first) =
            spine[spine.len() - 1].children.first().filter(|it| is_recursive(it))
        {
            spine.push(first);
        }
        for (height, node) in spine.iter().rev().enumerate() {
            let children = &node.children[usize::from(height > 0)..];
            let at = children.first().map_or(node.tokens.end, |child| child.tokens.start);
            choices.push(Choice { is_last: at == end, ..self.choice(root, node, at) });
            children.iter().for_each(|child| self.visit(root, child, end, choices));
        }
        if self.corners[rule].contains(&rule) {
            choices.push(Choice {
                rule,
                production: None,
                written: (Class::Starts, usize::MAX),
                class: Class::Empty,
                is_last: true,
                is_before_keyword: self.is_keyword(root, top.tokens.end),
            });
        }
    }

    /// Whether `root` takes the token `at` as a soft keyword.
    fn is_keyword(&self, root: &Derivation, at: usize) -> bool {
        terminal_at(root, at).is_some_and(|it| self.bnf.grammar.soft.contains(&it))
    }

    /// The choice of the production of `node`, which is made before the token `at`.
    fn choice(&self, root: &Derivation, node: &Derivation, at: usize) -> Choice {
        let Node::Production { rule, index } = node.node else {
            unreachable!("a token is no choice")
        };
        let own = &self.bnf.rules[rule][index];
        let is_soft = self.tokens.get(at).is_some_and(|it| self.bnf.grammar.soft.contains(it));
        let mut class = match own.guard {
            Some(_) => Class::Guarded,
            None if at == node.tokens.end => Class::Empty,
            None if is_soft && terminal_at(root, at) == Some(NAME) => Class::Name,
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
        let is_before_keyword = self.is_keyword(root, at);
        Choice { rule, production: Some(index), written, class, is_last: false, is_before_keyword }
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
