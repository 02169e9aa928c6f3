//! Earley's parser, which takes any context-free grammar and gives all its parses as a forest.

use std::collections::{BTreeSet, HashMap, VecDeque};

use ll1_grammar::analysis::Sets;
use ll1_grammar::resolve::TermId;

use super::forest::{Forest, Way};
use super::lexer::Token;
use crate::listing::{END, Listing, Symbol};

/// The most ways, over all nodes, that a forest may have.
pub const MOST_WAYS: usize = 5_000_000;

pub enum Refusal {
    /// No parse gets past this token, where these terminals were wanted.
    Rejected(usize, BTreeSet<usize>),
    /// The forest outgrew [`MOST_WAYS`] at this token.
    TooLarge(usize),
}

/// A production that has been matched from the token `origin` as far as its `dot`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Item {
    production: usize,
    dot: usize,
    origin: usize,
}

/// What ends at one token. Each item and rule has a node of the forest.
#[derive(Default)]
struct Column {
    /// First in, first out, so that a node's first way is a shallow one.
    agenda: VecDeque<(Item, usize)>,
    items: HashMap<Item, usize>,
    /// By rule and origin.
    finished: HashMap<(usize, usize), usize>,
}

struct Chart<'a> {
    listing: &'a Listing,
    forest: Forest,
    ways: usize,
    /// By token and rule, the items that need the rule there.
    waiting: HashMap<(usize, usize), Vec<(Item, usize)>>,
    column: Column,
}

pub fn parse(listing: &Listing, sets: &Sets, tokens: &[Token<'_>]) -> Result<Forest, Refusal> {
    // Finishing a rule only before a token in its FOLLOW keeps right recursion linear.
    let follows = |rule: usize, at: usize| {
        [tokens[at].kind, tokens[at].also]
            .iter()
            .any(|&kind| sets.follow[rule].contains(TermId(kind)))
    };
    match Chart::run(listing, tokens, follows) {
        // Without that at the failing token, all that could have come there is found.
        Err(Refusal::Rejected(stop, _)) => {
            Chart::run(listing, tokens, |rule, at| at == stop || follows(rule, at))
        }
        outcome => outcome,
    }
}

impl Chart<'_> {
    fn run(
        listing: &Listing,
        tokens: &[Token<'_>],
        may_finish: impl Fn(usize, usize) -> bool,
    ) -> Result<Forest, Refusal> {
        let mut chart = Chart {
            listing,
            forest: Forest::default(),
            ways: 0,
            waiting: HashMap::new(),
            column: Column::default(),
        };
        chart.waiting.insert((0, 0), Vec::new());
        chart.predict(0, 0);
        let mut at = 0;
        loop {
            let (mut scanned, mut expected) = (Vec::new(), BTreeSet::new());
            while let Some((item, node)) = chart.column.agenda.pop_front() {
                let production = &listing.productions[item.production];
                match production.body.get(item.dot) {
                    None if may_finish(production.head, at) => chart.finish(item, node),
                    None => {}
                    Some(&Symbol::Rule(rule)) => chart.wait(rule, at, item, node),
                    Some(&END) if tokens[at].is(0) => chart.advance(item, node, None),
                    Some(&Symbol::Terminal(terminal)) if tokens[at].is(terminal) => {
                        scanned.push((item, node))
                    }
                    Some(&Symbol::Terminal(terminal)) => expected.extend([terminal]),
                }
                if chart.ways > MOST_WAYS {
                    return Err(Refusal::TooLarge(at));
                }
            }
            let whole = std::mem::take(&mut chart.column).finished.get(&(0, 0)).copied();
            if let Some(root) = whole.filter(|_| tokens[at].is(0)) {
                return Ok(Forest { root, ..chart.forest });
            }
            if scanned.is_empty() {
                expected.extend(whole.map(|_| 0));
                return Err(Refusal::Rejected(at, expected));
            }
            scanned.into_iter().for_each(|(item, node)| chart.advance(item, node, None));
            at += 1;
        }
    }

    fn add(&mut self, item: Item, way: Way) {
        let node = *self.column.items.entry(item).or_insert_with(|| {
            self.column.agenda.push_back((item, self.forest.nodes.len()));
            self.forest.add()
        });
        self.forest.nodes[node].push(way);
        self.ways += 1;
    }

    fn predict(&mut self, rule: usize, origin: usize) {
        for &production in &self.listing.rules[rule].productions {
            self.add(Item { production, dot: 0, origin }, Way::Start(production as u32));
        }
    }

    /// Moves the dot over a token, or over the rule at the node `child`.
    fn advance(&mut self, item: Item, node: usize, child: Option<usize>) {
        let way =
            child.map_or(Way::Same(node as u32), |child| Way::Then(node as u32, child as u32));
        self.add(Item { dot: item.dot + 1, ..item }, way);
    }

    fn wait(&mut self, rule: usize, at: usize, item: Item, node: usize) {
        if !self.waiting.contains_key(&(at, rule)) {
            self.predict(rule, at);
        }
        self.waiting.entry((at, rule)).or_default().push((item, node));
        if let Some(&empty) = self.column.finished.get(&(rule, at)) {
            self.advance(item, node, Some(empty));
        }
    }

    fn finish(&mut self, item: Item, node: usize) {
        let (rule, fresh) =
            (self.listing.productions[item.production].head, self.forest.nodes.len());
        let finished =
            *self.column.finished.entry((rule, item.origin)).or_insert_with(|| self.forest.add());
        self.forest.nodes[finished].push(Way::Same(node as u32));
        if finished == fresh {
            for (item, node) in self.waiting.get(&(item.origin, rule)).cloned().unwrap_or_default()
            {
                self.advance(item, node, Some(finished));
            }
        }
    }
}
