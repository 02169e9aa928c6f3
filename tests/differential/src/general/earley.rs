//! Earley's parser, which takes any context-free grammar.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::rc::Rc;

use super::bnf::{Bnf, Meaning, Symbol};
use crate::grammars::{END, Token};

/// More derivations of one stretch than this are not listed.
pub const MAX_DERIVATIONS: usize = 64;

#[derive(Clone, Copy, PartialEq, Eq)]
struct Item {
    rule: usize,
    production: usize,
    dot: usize,
    origin: usize,
}

pub struct Derivation<'a> {
    /// `None` for a token.
    pub meaning: Option<Meaning<'a>>,
    pub tokens: std::ops::Range<usize>,
    pub children: Vec<Rc<Derivation<'a>>>,
}

pub struct Chart<'a> {
    bnf: &'a Bnf<'a>,
    sets: Vec<Vec<Item>>,
    /// Each rule with a stretch that it matches.
    matches: BTreeSet<(usize, usize, usize)>,
    /// Those of them whose derivations are being listed.
    deriving: RefCell<BTreeSet<(usize, usize, usize)>>,
}

impl<'a> Chart<'a> {
    /// Unless the input `is_whole`, any tokens may come after it.
    pub fn new(bnf: &'a Bnf<'a>, tokens: &[Token], is_whole: bool) -> Self {
        let sets = vec![Vec::new(); tokens.len() + 1];
        let mut chart = Self { bnf, sets, matches: BTreeSet::new(), deriving: RefCell::default() };
        chart.predict(0, 0);
        for at in 0..tokens.len() + usize::from(is_whole) {
            let mut done = 0;
            while let Some(&item) = chart.sets[at].get(done) {
                chart.step(item, at, &tokens[at..], is_whole);
                done += 1;
            }
        }
        chart
    }

    /// Whether every token was taken.
    pub fn is_viable(&self) -> bool {
        self.sets.last().is_some_and(|set| !set.is_empty())
    }

    pub fn accepts(&self) -> bool {
        self.matches.contains(&(0, 0, self.sets.len() - 1))
    }

    fn next(&self, item: Item) -> Option<&'a Symbol> {
        self.bnf.rules[item.rule][item.production].body.get(item.dot)
    }

    fn add(&mut self, at: usize, item: Item) {
        if !self.sets[at].contains(&item) {
            self.sets[at].push(item);
        }
    }

    fn predict(&mut self, rule: usize, at: usize) {
        for production in 0..self.bnf.rules[rule].len() {
            self.add(at, Item { rule, production, dot: 0, origin: at });
        }
    }

    fn step(&mut self, item: Item, at: usize, ahead: &[Token], is_whole: bool) {
        let advanced = |item: Item| Item { dot: item.dot + 1, ..item };
        match self.next(item) {
            Some(Symbol::Token(token)) if ahead.first() == Some(token) => {
                self.add(at + 1, advanced(item))
            }
            Some(Symbol::Token(END)) if ahead.is_empty() => self.add(at, advanced(item)),
            Some(Symbol::Token(_)) => {}
            Some(&Symbol::Rule(rule)) => {
                self.predict(rule, at);
                if self.matches.contains(&(rule, at, at)) {
                    self.add(at, advanced(item));
                }
            }
            Some(Symbol::Ahead(sets, wanted)) => {
                let ends = std::iter::repeat_n(&END, if is_whole { sets.len() } else { 0 });
                let mut pairs = sets.iter().zip(ahead.iter().chain(ends));
                let agrees = pairs.all(|(set, token)| set >> token & 1 == 1);
                if agrees == *wanted || agrees && !is_whole && ahead.len() < sets.len() {
                    self.add(at, advanced(item));
                }
            }
            None if self.matches.insert((item.rule, item.origin, at)) => {
                for caller in self.sets[item.origin].clone() {
                    if self.next(caller) == Some(&Symbol::Rule(item.rule)) {
                        self.add(at, advanced(caller));
                    }
                }
            }
            None => {}
        }
    }

    /// The derivations of the whole input in which no rule derives just itself.
    pub fn derivations(&self) -> Vec<Rc<Derivation<'a>>> {
        self.derive(0, 0, self.sets.len() - 1)
    }

    fn derive(&self, rule: usize, from: usize, to: usize) -> Vec<Rc<Derivation<'a>>> {
        let mut found = Vec::new();
        if !self.deriving.borrow_mut().insert((rule, from, to)) {
            return found;
        }
        for (production, own) in self.bnf.rules[rule].iter().enumerate() {
            let item = Item { rule, production, dot: own.body.len(), origin: from };
            let node =
                |children| Derivation { meaning: Some(own.meaning), tokens: from..to, children };
            if self.sets[to].contains(&item) {
                found.extend(self.children(item, to).into_iter().map(node).map(Rc::new));
            }
        }
        self.deriving.borrow_mut().remove(&(rule, from, to));
        found.truncate(MAX_DERIVATIONS);
        found
    }

    /// The ways to match what is before the dot of `item`, which is in the set `to`.
    fn children(&self, item: Item, to: usize) -> Vec<Vec<Rc<Derivation<'a>>>> {
        let Some(dot) = item.dot.checked_sub(1) else { return vec![Vec::new()] };
        let (before, mut found) = (Item { dot, ..item }, Vec::new());
        for from in (item.origin..=to).filter(|&from| self.sets[from].contains(&before)) {
            let lasts = match self.next(before) {
                Some(Symbol::Ahead(..)) => return self.children(before, to),
                Some(Symbol::Token(END)) if from == to => {
                    let meaning = Some(Meaning::List);
                    vec![Rc::new(Derivation { meaning, tokens: to..to, children: Vec::new() })]
                }
                Some(Symbol::Token(END)) => continue,
                Some(Symbol::Token(_)) if from + 1 == to => {
                    vec![Rc::new(Derivation {
                        meaning: None,
                        tokens: from..to,
                        children: Vec::new(),
                    })]
                }
                Some(&Symbol::Rule(rule)) if self.matches.contains(&(rule, from, to)) => {
                    self.derive(rule, from, to)
                }
                _ => continue,
            };
            for firsts in self.children(before, from) {
                found.extend(
                    lasts.iter().map(|last| [&firsts[..], std::slice::from_ref(last)].concat()),
                );
            }
        }
        found.truncate(MAX_DERIVATIONS);
        found
    }
}
