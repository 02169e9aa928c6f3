//! The sets of NFA states that are the DFA's states.
//!
//! Without lazy repetition their order does not matter. With it, threads stand in *ranks*: one that
//! leaves the repetition keeps its rank, and one that goes round again comes after it. Inside the
//! repetition every choice is ranked, as the regex crate ranks it. When a thread accepts, those of
//! later ranks that came through the same repetition are dropped. For `/\*.*?\*/` after `/* a *`:
//!
//! ```text
//! rank 0   waits for `/`       on `/` it accepts, which drops the others
//! rank 1   waits for `*/`
//! rank 2   inside `.*?`
//! ```

use super::nfa::{Nfa, State};
use super::{DEAD, Pattern};
use crate::util::{HashMap, HashSet, LeanIterator, LeanVec};

/// A thread has its NFA state in the low bits, and above them the first lazy repetition that it met.
const STATE_BITS: u32 = 32;
/// Stands between two ranks.
const NEXT_RANK: u64 = u64::MAX;
/// Stands first in a subset in which a soft token wins as soon as it matches.
const PROBING: u64 = u64::MAX - 1;

pub(super) struct Subsets<'a> {
    nfa: &'a Nfa,
    patterns: &'a [Pattern],
    /// The classes of each of the NFA's sets, ascending; and how many there are in all.
    classes: &'a [Vec<usize>],
    count: usize,
    pub list: Vec<Vec<u64>>,
    /// By subset, and also by the threads before their closure, which saves most closures.
    numbers: [HashMap<Vec<u64>, usize>; 2],
    /// By NFA state, the last closure that a thread without a repetition was seen in.
    seen: Vec<usize>,
    pub work: usize,
}

fn state(thread: u64) -> usize {
    thread as u32 as usize
}

fn moved(thread: u64, to: usize) -> u64 {
    thread >> STATE_BITS << STATE_BITS | to as u64
}

impl<'a> Subsets<'a> {
    pub(super) fn new(
        nfa: &'a Nfa,
        patterns: &'a [Pattern],
        classes: &'a [Vec<usize>],
        count: usize,
    ) -> Self {
        let (list, numbers, seen) =
            (vec![Vec::new()], Default::default(), vec![0; nfa.states.len()]);
        Self { nfa, patterns, classes, count, list, numbers, seen, work: 0 }
    }

    /// The number of the subset that starts at `entries`.
    pub(super) fn first(
        &mut self,
        entries: impl Iterator<Item = usize>,
        is_probing: bool,
    ) -> usize {
        self.number(&Vec::of(
            is_probing.then_some(PROBING).into_iter().chain(entries.map(|it| it as u64)),
        ))
    }

    fn is_soft(&self, thread: u64) -> bool {
        thread < PROBING && self.patterns[self.nfa.owners[state(thread)]].soft.is_some()
    }

    /// The subsets that each class leads to from the one with this `number`. Then the pattern that
    /// wins there: before each class and the end, or just once if that makes no difference.
    pub(super) fn row(&mut self, number: usize) -> (Vec<usize>, Vec<Option<usize>>) {
        let (nfa, subset) = (self.nfa, self.list[number].clone());
        let ends = |thread: &&u64| {
            **thread < PROBING && !matches!(nfa.states[state(**thread)], State::Step(..))
        };
        let owner = |thread: &u64| nfa.owners[state(*thread)];
        let is_probing = subset.first() == Some(&PROBING);
        if let Some(soft) = subset.iter().filter(ends).find(|&&it| is_probing && self.is_soft(it)) {
            return (vec![DEAD; self.count], vec![Some(owner(soft))]);
        }
        let mut targets = vec![Vec::new(); self.count + 1];
        let mut winners = vec![subset.iter().filter(ends).map(owner).min()];
        if subset
            .iter()
            .all(|&it| it >> STATE_BITS == 0 && !matches!(nfa.states[state(it)], State::Peek(..)))
        {
            for &thread in &subset {
                if let State::Step(set, target) = nfa.states[state(thread)] {
                    self.classes[set].iter().each(|&class| targets[class].push(target as u64));
                }
            }
        } else {
            winners = targets
                .iter_mut()
                .enumerate()
                .map(|(class, targets)| self.step(&subset, class, targets))
                .into_vec();
        }
        (targets[..self.count].iter().map(|targets| self.number(targets)).into_vec(), winners)
    }

    /// Adds what `subset` becomes on `class` to `targets`, and gives the pattern that wins before it.
    fn step(&mut self, subset: &[u64], class: usize, targets: &mut Vec<u64>) -> Option<usize> {
        let (mut winner, mut finished, mut dropped) = (None::<usize>, Vec::new(), 0);
        let has = |set: usize| self.classes[set].binary_search(&class).is_ok();
        for &thread in subset {
            match self.nfa.states.get(state(thread)).filter(|_| thread < PROBING) {
                None => {
                    dropped = finished.len();
                    targets.push_all(
                        (thread == PROBING || targets.last().is_some_and(|&it| it < PROBING))
                            .then_some(thread),
                    );
                }
                Some(_) if finished[..dropped].contains(&(thread >> STATE_BITS)) => {}
                Some(&State::Step(set, target)) => {
                    targets.push_all(has(set).then_some(moved(thread, target)))
                }
                Some(&State::Peek(set, is_wanted)) if has(set) != is_wanted => {}
                Some(_) => {
                    winner = winner.into_iter().chain([self.nfa.owners[state(thread)]]).min();
                    finished
                        .push_all(Some(thread >> STATE_BITS).filter(|&repetition| repetition != 0));
                }
            }
        }
        self.work += subset.len() / 4;
        winner
    }

    fn number(&mut self, threads: &[u64]) -> usize {
        self.work += threads.len();
        if threads.iter().all(|&thread| thread >= PROBING) {
            return DEAD;
        } else if let Some(&number) = self.numbers[1].get(threads) {
            return number;
        }
        let subset = self.closure(threads);
        self.work += 4 * subset.len();
        let number = *self.numbers[0].get_or(subset, |subset| {
            self.list.push(subset.clone());
            self.list.len() - 1
        });
        self.numbers[1].insert(threads.to_vec(), number);
        number
    }

    /// The threads that read or accept, among those that `from` leads to without reading; each rank
    /// ascending.
    fn closure(&mut self, from: &[u64]) -> Vec<u64> {
        let is_probing = from[0] == PROBING && from.iter().any(|&thread| self.is_soft(thread));
        let (mut subset, mut seen) = (Vec::of(is_probing.then_some(PROBING)), HashSet::default());
        let mut ranks = Vec::of(from.rsplit(|&thread| thread >= PROBING).map(<[u64]>::to_vec));
        while let Some(mut work) = ranks.pop() {
            let start = subset.len();
            while let Some(thread) = work.pop() {
                let is_plain = thread >> STATE_BITS == 0;
                let is_new = match is_plain {
                    true => {
                        std::mem::replace(&mut self.seen[state(thread)], self.work) != self.work
                    }
                    false => seen.insert(thread),
                };
                match &self.nfa.states[state(thread)] {
                    _ if !is_new => {}
                    State::Fork(targets) => {
                        work.push_all(targets.iter().map(|&to| moved(thread, to)))
                    }
                    &State::Prefer { first, second } => {
                        let thread = if is_plain { (thread + 1) << STATE_BITS } else { thread };
                        work.push(moved(thread, first));
                        ranks.push(vec![moved(thread, second)]);
                    }
                    _ => subset.push(thread),
                }
            }
            subset[start..].sort_unstable();
            subset.push_all((subset.len() > start).then_some(NEXT_RANK));
        }
        subset.pop_if(|last| *last == NEXT_RANK);
        subset
    }

    /// The pattern that is found in the most different situations.
    pub(super) fn culprit(&self) -> usize {
        let owner = |thread: u64| self.nfa.owners.get(state(thread));
        let parts = self.list.iter().flat_map(|subset| {
            subset.chunk_by(|&a, &b| owner(a) == owner(b) || b == NEXT_RANK || a == NEXT_RANK)
        });
        let mut counts = vec![0; self.patterns.len()];
        parts
            .collect::<HashSet<_>>()
            .iter()
            .filter_map(|part| owner(part[0]))
            .each(|&it| counts[it] += 1);
        (0..counts.len()).max_by_key(|&pattern| counts[pattern]).unwrap_or(0)
    }
}
