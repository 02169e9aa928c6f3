//! The rules of a yacc grammar, and what its precedence declarations say of them.

use std::collections::{HashMap, HashSet};

use ll1_grammar::syntax::Fixity;
use ll1_grammar::util::graph;

use crate::import::draft::Expr;

/// One alternative.
pub struct Body {
    pub head: String,
    pub symbols: Vec<Expr>,
    /// The token that its `%prec` names.
    pub prec: Option<Expr>,
    pub line: usize,
}

pub struct Rules<'a> {
    pub bodies: &'a [Body],
    /// The names of the rules, in the order in which they first come.
    pub heads: Vec<&'a str>,
    /// By name, the places in `bodies` of a rule's alternatives.
    alternatives: HashMap<&'a str, Vec<usize>>,
    nullable: HashSet<&'a str>,
    fixities: Vec<Fixity>,
    /// The level of each token that has one, counted from the loosest.
    levels: HashMap<&'a Expr, usize>,
}

impl<'a> Rules<'a> {
    pub fn new(bodies: &'a [Body], levels: &'a [(Fixity, Vec<Expr>)]) -> Self {
        let (mut heads, mut alternatives) = (Vec::new(), HashMap::<&str, Vec<usize>>::new());
        for (index, body) in bodies.iter().enumerate() {
            heads.extend((!alternatives.contains_key(&*body.head)).then_some(&*body.head));
            alternatives.entry(&body.head).or_default().push(index);
        }
        let numbers: HashMap<&str, usize> = heads.iter().copied().zip(0..).collect();
        let number = |symbol: &Expr| match symbol {
            Expr::Name(name) => numbers.get(name.as_str()).copied(),
            _ => None,
        };
        let clause = |body: &Body| {
            Some((numbers[&*body.head], body.symbols.iter().map(number).collect::<Option<_>>()?))
        };
        let is_nullable =
            graph::least_model(heads.len(), &Vec::from_iter(bodies.iter().filter_map(clause)));
        let nullable = heads.iter().copied().filter(|head| is_nullable[numbers[head]]).collect();
        let fixities = levels.iter().map(|level| level.0).collect();
        let tokens = levels
            .iter()
            .enumerate()
            .flat_map(|(at, level)| level.1.iter().map(move |it| (it, at)));
        Self { bodies, heads, alternatives, nullable, fixities, levels: tokens.collect() }
    }

    /// The name of `symbol`, if it is a rule.
    pub fn rule(&self, symbol: &'a Expr) -> Option<&'a str> {
        match symbol {
            Expr::Name(name) if self.alternatives.contains_key(name.as_str()) => Some(name),
            _ => None,
        }
    }

    /// The places of the alternatives of `rule`.
    pub fn alternatives(&self, rule: &str) -> &[usize] {
        &self.alternatives[rule]
    }

    pub fn is_nullable(&self, symbols: &'a [Expr]) -> bool {
        symbols.iter().all(|symbol| self.rule(symbol).is_some_and(|it| self.nullable.contains(it)))
    }

    /// The places of the alternatives of `rule`, and of each rule that `step` leads to from one of
    /// them, and so on.
    fn reach(&self, rule: &'a str, step: impl Fn(&'a [Expr]) -> Option<&'a Expr>) -> Vec<usize> {
        let (mut found, mut work, mut seen) = (Vec::new(), vec![rule], HashSet::from([rule]));
        while let Some(rule) = work.pop() {
            for &index in &self.alternatives[rule] {
                let next = step(&self.bodies[index].symbols).and_then(|it| self.rule(it));
                work.extend(next.filter(|next| seen.insert(next)));
                found.push(index);
            }
        }
        found
    }

    /// The alternatives of `rule`. One that is only another rule stands for the alternatives of that,
    /// unless it is the rule `kept`.
    pub fn flattened(&self, rule: &'a str, kept: &str) -> Vec<usize> {
        let only = |symbols: &'a [Expr]| match symbols {
            [only] if self.rule(only).is_some_and(|it| it != kept) => Some(only),
            _ => None,
        };
        let mut all = self.reach(rule, only);
        all.retain(|&index| only(&self.bodies[index].symbols).is_none());
        all
    }

    /// The tokens that `symbol` starts with, leaving aside those after a rule that is empty.
    pub fn first(&self, symbol: &'a Expr) -> Vec<&'a Expr> {
        let Some(rule) = self.rule(symbol) else { return vec![symbol] };
        let bodies = self.reach(rule, <[Expr]>::first).into_iter();
        let firsts = bodies.filter_map(|index| self.bodies[index].symbols.first());
        firsts.filter(|first| self.rule(first).is_none()).collect()
    }

    /// Whether `symbols` can end with `rule`.
    pub fn can_end_with(&self, symbols: &'a [Expr], rule: &str) -> bool {
        let Some(last) = symbols.last().and_then(|it| self.rule(it)) else { return false };
        self.reach(last, <[Expr]>::last).into_iter().any(|index| self.bodies[index].head == rule)
    }

    pub fn level(&self, token: &Expr) -> Option<usize> {
        self.levels.get(token).copied()
    }

    pub fn fixity(&self, token: &Expr) -> Option<Fixity> {
        Some(self.fixities[self.level(token)?])
    }

    /// The token whose level `body` has: that of its `%prec`, or else its last.
    pub fn prec(&self, body: &'a Body) -> Option<&'a Expr> {
        let last = || body.symbols.iter().rfind(|symbol| self.rule(symbol).is_none());
        body.prec.as_ref().or_else(last).filter(|token| self.level(token).is_some())
    }
}
