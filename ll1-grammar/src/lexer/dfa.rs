//! The subset construction.

use std::collections::VecDeque;

use ll1_runtime::__internal::PROBE;

use super::nfa::Nfa;
use super::subsets::Subsets;
use super::{Alphabet, Pattern};
use crate::limits;
use crate::resolve::Target;
use crate::util::{LeanIterator, TermSet};

/// The state that accepts nothing and leads nowhere.
pub const DEAD: usize = 0;

/// States are numbered in 16 bits at run time, and so are classes.
const MAX_STATES: usize = 65_000;
/// Bounds the size of the table, and the time, when states are few but large.
const MAX_CELLS: usize = 4_000_000;

#[derive(Clone, Debug)]
pub struct Dfa {
    pub alphabet: Alphabet,
    /// The next state, by state and class.
    pub next: Vec<Vec<usize>>,
    /// The pattern that wins in each state.
    pub accepts: Vec<Option<usize>>,
    /// In place of that, for a state that looks at the next character: the one that wins before each
    /// class, and before the end. Empty for the others.
    pub peeks: Vec<Vec<Option<usize>>>,
    /// The first state, by offer and mode.
    pub starts: Vec<usize>,
}

/// The pattern most to blame for an automaton that is too large, and the limit that it passed.
pub(super) struct Overflow {
    pub pattern: usize,
    pub limit: String,
}

impl Dfa {
    /// Each of the `offers` has the soft tokens that it looks for, and any others that it leaves out.
    pub(super) fn new(
        patterns: &[Pattern],
        modes: usize,
        offers: &[TermSet],
    ) -> Result<Self, Overflow> {
        let (mut nfa, mut entries) = (Nfa::default(), vec![Vec::new(); modes]);
        for (index, pattern) in patterns.iter().enumerate() {
            let overflow =
                || Overflow { pattern: index, limit: format!("{} NFA states", limits::NFA_STATES) };
            entries[pattern.mode]
                .push((pattern, nfa.add(&pattern.hir, index).ok_or_else(overflow)?));
        }
        let (alphabet, classes) = Alphabet::new(&nfa.sets);
        if alphabet.count > limits::CHARACTER_CLASSES {
            let pattern = nfa.owner_of_most_ranges();
            let limit = format!("{} classes of characters", limits::CHARACTER_CLASSES);
            return Err(Overflow { pattern, limit });
        }
        let spelt: usize =
            patterns.iter().filter_map(|p| p.literal.as_ref()).map(String::len).sum();
        let limit = (limits::DFA_STATES + spelt).min(MAX_STATES).min(MAX_CELLS / alphabet.count);

        let (mut subsets, mut starts) =
            (Subsets::new(&nfa, patterns, &classes, alphabet.count), Vec::new());
        for (number, offer) in offers.iter().enumerate() {
            for entries in &entries {
                let entries = entries.iter().filter(|(pattern, _)| match pattern.target {
                    Target::Terminal(token) => offer.contains(token) == pattern.soft.is_some(),
                    Target::Skip(_) => true,
                });
                starts.push(subsets.first(
                    entries.map(|entry| entry.1),
                    number == usize::from(PROBE) && !offer.is_empty(),
                ));
            }
        }
        let (mut next, mut accepts, mut peeks) = (Vec::new(), Vec::new(), Vec::new());
        while next.len() < subsets.list.len() {
            if subsets.list.len() > limit || subsets.work > 4 * MAX_CELLS {
                return Err(Overflow {
                    pattern: subsets.culprit(),
                    limit: format!("{limit} DFA states"),
                });
            }
            let (row, mut winners) = subsets.row(next.len());
            let is_fixed = winners.iter().all(|winner| *winner == winners[0]);
            accepts.push(winners[0].filter(|_| is_fixed));
            winners.truncate(if is_fixed { 0 } else { usize::MAX });
            peeks.push(winners);
            next.push(row);
        }
        Ok(Self { alphabet, next, accepts, peeks, starts })
    }

    /// The patterns that can win in `state`.
    pub fn winners(&self, state: usize) -> impl Iterator<Item = usize> {
        self.peeks[state].iter().chain([&self.accepts[state]]).flatten().copied()
    }

    /// The state after `text`.
    pub fn run(&self, from: usize, text: &str) -> usize {
        text.chars().fold(from, |state, c| self.next[state][self.alphabet.class_of(c)])
    }

    /// Whether some pattern of `mode` can match just `text`, under the first offer.
    pub(super) fn matches(&self, mode: usize, text: &str) -> bool {
        self.winners(self.run(self.starts[mode], text)).next().is_some()
    }

    /// Each state that `start` leads to, with a shortest text that leads there, the shortest first.
    pub(super) fn shortest_texts(&self, start: usize) -> impl Iterator<Item = (usize, String)> {
        let (mut is_seen, mut queue) =
            (vec![false; self.next.len()], VecDeque::from([(start, String::new())]));
        std::iter::from_fn(move || {
            let (state, text) = queue.pop_front()?;
            for (class, &next) in self.next[state].iter().enumerate() {
                if !std::mem::replace(&mut is_seen[next], true) {
                    queue.push_back((next, format!("{text}{}", self.alphabet.example(class))));
                }
            }
            Some((state, text))
        })
    }

    /// The live states that each state leads to.
    pub fn edges(&self) -> Vec<Vec<usize>> {
        let distinct = |row: &Vec<usize>| {
            let mut targets = row.clone();
            targets.retain(|&target| target != DEAD);
            targets.sort_unstable();
            targets.dedup();
            targets
        };
        self.next.iter().map(distinct).into_vec()
    }
}
