//! The derivations in a chart, earliest first: by the productions that they take, from the top down
//! and from left to right.

use std::collections::BTreeMap;
use std::ops::Range;
use std::rc::Rc;

use super::bnf::Symbol;
use super::earley::{Chart, Item, Place, START};
use crate::grammars::Token;

pub struct Derivation {
    pub node: Node,
    pub tokens: Range<usize>,
    pub children: Vec<Rc<Derivation>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Node {
    /// A token, taken as this terminal.
    Token(Token),
    Production {
        rule: usize,
        index: usize,
    },
}

/// Some derivations in a row, after the productions that they take.
type Row = (Vec<usize>, Vec<Rc<Derivation>>);

/// Says for each of some derivations of one rule and span whether it is worth keeping.
pub type Sieve<'s> = &'s dyn Fn(&[&Derivation]) -> Vec<bool>;

/// Derivations of the whole input.
pub struct Listed {
    pub derivations: Vec<Rc<Derivation>>,
    /// Whether some are missing that the sieve would have kept.
    pub is_cut: bool,
}

struct Lister<'a, 'c> {
    chart: &'c Chart<'a>,
    most: usize,
    sieve: Sieve<'c>,
    is_cut: bool,
    /// The ways to match what is before the dot of an item, at a place. One that is being worked
    /// out has none, so no rule derives just itself.
    known: BTreeMap<(Place, Item), Vec<Row>>,
    derived: BTreeMap<(usize, Place, Place), Vec<Row>>,
}

/// The first derivations, at `most` so many, that are made of parts which the `sieve` keeps.
pub fn earliest(chart: &Chart<'_>, most: usize, sieve: Sieve<'_>) -> Listed {
    let (known, derived) = Default::default();
    let mut lister = Lister { chart, most, sieve, is_cut: false, known, derived };
    let all = chart.finishes().flat_map(|end| lister.derive(0, START, end)).collect();
    let derivations = lister.sift(all).into_iter().flat_map(|row| row.1).collect();
    Listed { derivations, is_cut: lister.is_cut }
}

/// The sieve that keeps everything.
pub fn keep_all(all: &[&Derivation]) -> Vec<bool> {
    vec![true; all.len()]
}

impl Lister<'_, '_> {
    fn first(&mut self, mut rows: Vec<Row>) -> Vec<Row> {
        rows.sort_by(|a, b| a.0.cmp(&b.0));
        self.is_cut |= rows.len() > self.most;
        rows.truncate(self.most);
        rows
    }

    /// Each of `rows` is one derivation.
    fn sift(&mut self, mut rows: Vec<Row>) -> Vec<Row> {
        if rows.len() > 1 {
            let mut kept =
                (self.sieve)(&Vec::from_iter(rows.iter().map(|row| &*row.1[0]))).into_iter();
            rows.retain(|_| kept.next() == Some(true));
        }
        self.first(rows)
    }

    fn derive(&mut self, rule: usize, from: Place, to: Place) -> Vec<Row> {
        if let Some(known) = self.derived.get(&(rule, from, to)) {
            return known.clone();
        }
        let mut found = Vec::new();
        for (production, own) in self.chart.bnf.rules[rule].iter().enumerate() {
            for (order, children) in
                self.children(Item { rule, production, dot: own.body.len(), origin: from }, to)
            {
                let node = Node::Production { rule, index: production };
                let whole = Derivation { node, tokens: from.0..to.0, children };
                found.push(([&[production], &order[..]].concat(), vec![Rc::new(whole)]));
            }
        }
        let found = self.sift(found);
        self.derived.insert((rule, from, to), found.clone());
        found
    }

    fn children(&mut self, item: Item, to: Place) -> Vec<Row> {
        let Some(places) = self.chart.items.get(&(to, item)) else { return Vec::new() };
        let Some(dot) = item.dot.checked_sub(1) else { return vec![Row::default()] };
        if let Some(known) = self.known.get(&(to, item)) {
            return known.clone();
        }
        self.known.insert((to, item), Vec::new());
        let (before, mut found) = (Item { dot, ..item }, Vec::new());
        for &from in places {
            let lasts = match self.chart.next(before) {
                Some(&Symbol::Token(token)) => {
                    let (node, tokens) = (Node::Token(token), from.0..to.0);
                    vec![(
                        Vec::new(),
                        vec![Rc::new(Derivation { node, tokens, children: Vec::new() })],
                    )]
                }
                Some(&Symbol::Rule(rule)) => self.derive(rule, from, to),
                _ => vec![Row::default()],
            };
            for (count, first) in self.children(before, from).into_iter().enumerate() {
                // A pair comes after every pair of earlier ones.
                self.is_cut |= lasts.len() > self.most / (count + 1);
                let lasts = lasts.iter().take(self.most / (count + 1));
                found.extend(lasts.map(|last| {
                    ([&first.0[..], &last.0].concat(), [&first.1[..], &last.1].concat())
                }));
            }
        }
        let found = self.first(found);
        self.known.insert((to, item), found.clone());
        found
    }
}
