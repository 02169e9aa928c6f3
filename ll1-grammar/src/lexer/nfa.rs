//! Thompson's construction.

use regex_syntax::hir::{ClassUnicode, Hir, HirKind};

use super::pattern::{one_character, peek, unicode};
use crate::limits;
use crate::util::{HashMap, LeanIterator};

/// Inclusive ranges of code points, ascending.
pub(super) type Chars = Vec<(u32, u32)>;

pub(super) enum State {
    /// On a character of the set with this number, go to that state.
    Step(usize, usize),
    /// Go to any of these, reading nothing.
    Fork(Vec<usize>),
    /// A choice of a lazy repetition, or inside one: it goes on at `second` only if nothing comes of
    /// `first`.
    Prefer {
        first: usize,
        second: usize,
    },
    Accept,
    /// Accept, if whether the next character is of this set is as the flag says.
    Peek(usize, bool),
}

#[derive(Default)]
pub(super) struct Nfa {
    /// The states of one pattern are contiguous.
    pub states: Vec<State>,
    /// The pattern of each state.
    pub owners: Vec<usize>,
    pub sets: Vec<Chars>,
    numbers: HashMap<Chars, usize>,
    /// The number of each class in a pattern, by its address, as counted repetition meets it often.
    classes: HashMap<*const Hir, usize>,
    /// How many lazy repetitions are around the part that is being compiled.
    lazy_depth: usize,
    work: usize,
}

impl Nfa {
    /// Adds the pattern numbered `owner`, and gives its first state; `None` past the limit.
    pub(super) fn add(&mut self, hir: &Hir, owner: usize) -> Option<usize> {
        let accept = self.push(State::Accept);
        let start = self.compile(hir, accept)?;
        self.owners.resize(self.states.len(), owner);
        Some(start)
    }

    /// The pattern whose sets have the most ranges of characters.
    pub(super) fn owner_of_most_ranges(&self) -> usize {
        let mut ranges = vec![0; self.owners.last().map_or(0, |last| last + 1)];
        for (state, &owner) in self.states.iter().zip(&self.owners) {
            if let State::Step(set, _) = state {
                ranges[owner] += self.sets[*set].len();
            }
        }
        (0..ranges.len()).max_by_key(|&pattern| ranges[pattern]).unwrap_or(0)
    }

    fn push(&mut self, state: State) -> usize {
        self.states.push(state);
        self.states.len() - 1
    }

    fn set(&mut self, chars: Chars) -> usize {
        *self.numbers.get_or(chars, |chars| {
            self.sets.push(chars.clone());
            self.sets.len() - 1
        })
    }

    /// The state from which `hir` leads to `next`.
    fn compile(&mut self, hir: &Hir, mut next: usize) -> Option<usize> {
        self.work += 1;
        if self.states.len().max(self.work / 4) > limits::NFA_STATES {
            return None;
        }
        match hir.kind() {
            HirKind::Empty | HirKind::Look(_) => {}
            HirKind::Literal(literal) => {
                for c in String::from_utf8_lossy(&literal.0).chars().rev() {
                    let set = self.set(vec![(c.into(), c.into())]);
                    next = self.push(State::Step(set, next));
                }
            }
            HirKind::Class(class) => {
                let known = self.classes.get(&std::ptr::from_ref(hir)).copied();
                let set = known.unwrap_or_else(|| self.set(chars(&unicode(class))));
                self.classes.insert(hir, set);
                next = self.push(State::Step(set, next));
            }
            HirKind::Capture(capture) => match peek(hir) {
                Some((inner, is_wanted)) => {
                    let set = self.set(chars(&one_character(inner)?));
                    next = self.push(State::Peek(set, is_wanted));
                }
                None => next = self.compile(&capture.sub, next)?,
            },
            HirKind::Concat(parts) => {
                next = parts.iter().try_rfold(next, |next, part| self.compile(part, next))?
            }
            HirKind::Alternation(parts) => {
                let starts: Vec<usize> =
                    parts.iter().map(|part| self.compile(part, next)).collect::<Option<_>>()?;
                next = if self.lazy_depth == 0 {
                    self.push(State::Fork(starts))
                } else {
                    let prefer = |second, first| self.push(State::Prefer { first, second });
                    starts.into_iter().rev().reduce(prefer)?
                };
            }
            HirKind::Repetition(repetition) => {
                let (exit, mut required) = (next, repetition.min);
                let around = self.lazy_depth;
                self.lazy_depth += usize::from(!repetition.greedy);
                let choice = |again| match (repetition.greedy, around) {
                    (true, 0) => State::Fork(vec![again, exit]),
                    (true, _) => State::Prefer { first: again, second: exit },
                    (false, _) => State::Prefer { first: exit, second: again },
                };
                for _ in required..repetition.max.unwrap_or(0) {
                    let again = self.compile(&repetition.sub, next)?;
                    next = self.push(choice(again));
                }
                if repetition.max.is_none() {
                    let fork = self.push(State::Fork(Vec::new()));
                    let again = self.compile(&repetition.sub, fork)?;
                    self.states[fork] = choice(again);
                    next = if required == 0 { fork } else { again };
                    required = required.saturating_sub(1);
                }
                for _ in 0..required {
                    next = self.compile(&repetition.sub, next)?;
                }
                self.lazy_depth = around;
            }
        }
        Some(next)
    }
}

fn chars(class: &ClassUnicode) -> Chars {
    class.iter().map(|range| (range.start().into(), range.end().into())).into_vec()
}
