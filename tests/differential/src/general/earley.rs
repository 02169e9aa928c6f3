//! Earley's parser, which takes any context-free grammar.

use std::collections::{BTreeMap, BTreeSet};

use super::bnf::{Bnf, Set, Symbol};
use crate::grammars::{END, Token};

/// A token, the terminals that it may be taken as, and if it is in the input the predicates that hold.
pub type Word = (Token, Set, Option<Set>);

/// The tokens so far, and the rule and the levels of the operators that are barred.
pub type Place = (usize, (usize, Set));
pub const START: Place = (0, (0, 0));

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Item {
    pub rule: usize,
    pub production: usize,
    pub dot: usize,
    pub origin: Place,
}

pub struct Chart<'a> {
    pub bnf: &'a Bnf<'a>,
    pub len: usize,
    at_end: Option<Set>,
    /// The items at each place, each with the places that it was at before its last symbol.
    pub items: BTreeMap<(Place, Item), Vec<Place>>,
    /// By rule and place: the items that call it there, and the places where it ends.
    callers: BTreeMap<(usize, Place), Vec<Item>>,
    pub ends: BTreeMap<(usize, Place), BTreeSet<Place>>,
    agenda: Vec<(Place, Item)>,
}

impl<'a> Chart<'a> {
    /// Unless the input `is_whole`, any tokens may come after it.
    pub fn new(bnf: &'a Bnf<'a>, words: &[Word], is_whole: bool) -> Self {
        Self::ending(bnf, words, is_whole, Some(0))
    }

    /// The same, where these predicates hold `at_end`, if that is known.
    pub fn ending(bnf: &'a Bnf<'a>, words: &[Word], is_whole: bool, at_end: Option<Set>) -> Self {
        let (items, callers, ends, agenda) = Default::default();
        let mut chart = Self { bnf, len: words.len(), at_end, items, callers, ends, agenda };
        chart.predict(0, START);
        while let Some((at, item)) = chart.agenda.pop() {
            if is_whole || at.0 < words.len() {
                chart.step(item, at, &words[at.0..], is_whole);
            }
        }
        chart
    }

    /// Whether every token was taken.
    pub fn is_viable(&self) -> bool {
        self.items.last_key_value().is_some_and(|((place, _), _)| place.0 == self.len)
    }

    /// The places at which the whole input is matched.
    pub fn finishes(&self) -> impl Iterator<Item = Place> {
        self.ends.get(&(0, START)).into_iter().flatten().copied().filter(|end| end.0 == self.len)
    }

    pub fn accepts(&self) -> bool {
        self.finishes().next().is_some()
    }

    pub fn next(&self, item: Item) -> Option<&'a Symbol> {
        self.bnf.rules[item.rule][item.production].body.get(item.dot)
    }

    fn add(&mut self, at: Place, item: Item) -> &mut Vec<Place> {
        self.items.entry((at, item)).or_insert_with(|| {
            self.agenda.push((at, item));
            Vec::new()
        })
    }

    fn advance(&mut self, item: Item, from: Place, to: Place) {
        self.add(to, Item { dot: item.dot + 1, ..item }).push(from);
    }

    fn predict(&mut self, rule: usize, at: Place) {
        for production in 0..self.bnf.rules[rule].len() {
            self.add(at, Item { rule, production, dot: 0, origin: at });
        }
    }

    fn step(&mut self, item: Item, at: Place, ahead: &[Word], is_whole: bool) {
        // `None` if that depends on tokens that are not known.
        let agrees = |sets: &[Set]| {
            let ends = std::iter::repeat_n(END, if is_whole { sets.len() } else { 0 });
            let mut pairs = sets.iter().zip(ahead.iter().map(|word| word.0).chain(ends));
            let agrees = pairs.all(|(set, token)| set >> token & 1 == 1);
            (!agrees || is_whole || ahead.len() >= sets.len()).then_some(agrees)
        };
        let verdict = |condition: &Symbol| match condition {
            Symbol::Ahead(sets, wanted) => agrees(sets).map(|agrees| agrees == *wanted),
            Symbol::Predicate(id) => ahead
                .first()
                .map_or(self.at_end, |word| word.2)
                .map(|holding| holding >> id & 1 == 1),
            _ => None,
        };
        let passes = match self.next(item) {
            Some(Symbol::Token(token))
                if ahead.first().is_some_and(|it| it.1 >> token & 1 == 1) =>
            {
                return self.advance(item, at, (at.0 + 1, START.1));
            }
            Some(Symbol::Token(token)) => *token == END && ahead.is_empty(),
            Some(Symbol::Not(conditions)) => conditions.iter().any(|it| verdict(it) != Some(true)),
            Some(condition @ (Symbol::Ahead(..) | Symbol::Predicate(_))) => {
                verdict(condition) != Some(false)
            }
            Some(Symbol::Operator(rule, level)) => at.1.0 != *rule || at.1.1 >> level & 1 == 0,
            Some(Symbol::Bar(rule, levels)) => {
                let old = if at.1.0 == *rule { at.1.1 } else { 0 };
                return self.advance(item, at, (at.0, (*rule, old | levels)));
            }
            Some(&Symbol::Rule(rule)) => {
                self.callers.entry((rule, at)).or_default().push(item);
                let ends = self.ends.get(&(rule, at)).cloned().unwrap_or_default();
                ends.into_iter().for_each(|end| self.advance(item, at, end));
                return self.predict(rule, at);
            }
            None => {
                let call = (item.rule, item.origin);
                if self.ends.entry(call).or_default().insert(at) {
                    let callers = self.callers.get(&call).cloned().unwrap_or_default();
                    callers.into_iter().for_each(|caller| self.advance(caller, item.origin, at));
                }
                return;
            }
        };
        if passes {
            self.advance(item, at, at);
        }
    }
}
