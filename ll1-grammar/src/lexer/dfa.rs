//! The subset construction.

use std::collections::{HashMap, HashSet};

use super::nfa::{Nfa, State};
use super::{Alphabet, Pattern};
use crate::limits;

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
    /// The first state of each mode.
    pub starts: Vec<usize>,
}

/// The pattern most to blame for an automaton that is too large, and the limit that it passed.
pub(super) struct Overflow {
    pub pattern: usize,
    pub limit: String,
}

impl Dfa {
    pub(super) fn new(patterns: &[Pattern], modes: usize) -> Result<Self, Overflow> {
        let (mut nfa, mut entries) = (Nfa::default(), vec![Vec::new(); modes]);
        for (index, pattern) in patterns.iter().enumerate() {
            let overflow =
                || Overflow { pattern: index, limit: format!("{} NFA states", limits::NFA_STATES) };
            entries[pattern.mode].push(nfa.add(&pattern.hir, index).ok_or_else(overflow)?);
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

        let mut subsets = Subsets::new(&nfa);
        let starts = entries.iter().map(|entries| subsets.number(entries)).collect();
        let (mut next, mut accepts) = (Vec::new(), Vec::new());
        while let Some(subset) = subsets.list.get(next.len()).cloned() {
            if subsets.list.len() > limit || subsets.work > 4 * MAX_CELLS {
                return Err(Overflow {
                    pattern: subsets.culprit(),
                    limit: format!("{limit} DFA states"),
                });
            }
            let mut targets = vec![Vec::new(); alphabet.count];
            for &state in &subset {
                if let State::Step(set, target) = nfa.states[state] {
                    classes[set].iter().for_each(|&class| targets[class].push(target));
                }
            }
            let accepting =
                subset.iter().find(|&&state| matches!(nfa.states[state], State::Accept));
            accepts.push(accepting.map(|&state| nfa.owners[state]));
            next.push(targets.iter().map(|targets| subsets.number(targets)).collect());
        }
        Ok(Self { alphabet, next, accepts, starts })
    }

    /// The state after `text`.
    pub fn run(&self, from: usize, text: &str) -> usize {
        text.chars().fold(from, |state, c| self.next[state][self.alphabet.class_of(c)])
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
        self.next.iter().map(distinct).collect()
    }
}

struct Subsets<'a> {
    nfa: &'a Nfa,
    list: Vec<Vec<usize>>,
    /// By subset, and also by the NFA states before their closure, which saves most closures.
    numbers: [HashMap<Vec<usize>, usize>; 2],
    seen: Vec<bool>,
    work: usize,
}

impl<'a> Subsets<'a> {
    fn new(nfa: &'a Nfa) -> Self {
        Self {
            nfa,
            list: vec![Vec::new()],
            numbers: Default::default(),
            seen: vec![false; nfa.states.len()],
            work: 0,
        }
    }

    fn number(&mut self, states: &[usize]) -> usize {
        self.work += states.len();
        if states.is_empty() {
            return DEAD;
        } else if let Some(&number) = self.numbers[1].get(states) {
            return number;
        }
        let subset = self.nfa.closure(states, &mut self.seen);
        self.work += 4 * subset.len();
        let number = *self.numbers[0].entry(subset).or_insert_with_key(|subset| {
            self.list.push(subset.clone());
            self.list.len() - 1
        });
        self.numbers[1].insert(states.to_vec(), number);
        number
    }

    /// The pattern that is found in the most different situations.
    fn culprit(&self) -> usize {
        let owner = |state: usize| self.nfa.owners[state];
        let parts =
            self.list.iter().flat_map(|subset| subset.chunk_by(|&a, &b| owner(a) == owner(b)));
        let mut counts = vec![0; self.nfa.owners.last().map_or(0, |last| last + 1)];
        parts.collect::<HashSet<_>>().iter().for_each(|part| counts[owner(part[0])] += 1);
        (0..counts.len()).max_by_key(|&pattern| counts[pattern]).unwrap_or(0)
    }
}
