//! Where a token with a lazy repetition ends.
//!
//! ANTLR follows all ways through a rule at once, in the order in which they are written. When one
//! reaches the end, it drops the later ones that have met a lazy repetition. So `'<' .*? ('>' | '>>')`
//! never takes `>>`. In ll1 the order of alternatives means nothing. This mends the usual case of that,
//! and finds the others by running ANTLR's method beside the automaton that ll1 builds.

use std::collections::{HashSet, VecDeque};

use ll1_grammar::Analysed;
use ll1_grammar::lexer::DEAD;

use crate::import::pattern::{self, Matcher};
use crate::import::term::Term;

/// The most pairs of states that are compared for one token.
const MAX_STATES: usize = 2_000;

fn has_lazy(term: &Term) -> bool {
    matches!(term, Term::Repeat { is_lazy: true, .. }) || term.parts().iter().any(has_lazy)
}

/// `term`, which uses no fragment, without the last alternatives that an earlier one always cuts short.
pub fn without_unreached(term: &Term) -> Term {
    match term {
        Term::Choice(all) => Term::choice(all.iter().map(without_unreached)),
        Term::Sequence(items) => match &items[..] {
            [before @ .., Term::Choice(ends)] if before.iter().any(has_lazy) => {
                let mut kept: Vec<Term> = Vec::new();
                for end in ends {
                    let is_cut_short = kept.iter().any(|earlier| {
                        matches!((earlier, end), (Term::Text(short), Term::Text(long)) if long.starts_with(short))
                    });
                    kept.extend((!is_cut_short).then(|| end.clone()));
                }
                Term::sequence(before.iter().cloned().chain([Term::choice(kept)]))
            }
            _ => term.clone(),
        },
        _ => term.clone(),
    }
}

/// A shortest text that is a whole token for only one of ANTLR's `rule` and ll1's `pattern`, neither of
/// which uses a fragment. With `may_refuse`, only a text that ll1 takes counts.
pub fn difference(rule: &Term, pattern: &Term, may_refuse: bool) -> Option<String> {
    if !has_lazy(rule) {
        return None;
    }
    let grammar = format!("#![no_skip] token T = {:?}; s: () -> T {{}};", pattern::text(pattern));
    let dfa = Analysed::new(&grammar).lexer?.dfa;
    let letters = (0..dfa.alphabet.count).map(|class| dfa.alphabet.example(class)).collect();
    let mut nfa = Nfa { states: vec![State::Accept], letters };
    let start = Thread { state: nfa.add(rule, ACCEPT), is_lazy: false };
    let first = (nfa.closure(vec![start]), *dfa.starts.first()?);
    let (mut seen, mut work) = (HashSet::new(), VecDeque::from([(first, String::new())]));
    while let Some(((threads, state), text)) = work.pop_front() {
        // A state that looks at the next character has no one answer.
        let is_taken = dfa.accepts[state].is_some();
        let differs = is_taken != threads.iter().any(|thread| thread.state == ACCEPT);
        if differs && (is_taken || !may_refuse) && dfa.peeks[state].is_empty() && !text.is_empty() {
            return Some(text);
        }
        for &c in &nfa.letters {
            let next = (nfa.step(&threads, c), dfa.next[state][dfa.alphabet.class_of(c)]);
            let is_over = next.0.is_empty() && next.1 == DEAD;
            if !is_over && seen.len() < MAX_STATES && seen.insert(next.clone()) {
                work.push_back((next, format!("{text}{c}")));
            }
        }
    }
    None
}

/// The number of the one [`State::Accept`].
const ACCEPT: usize = 0;

enum State {
    Accept,
    /// Takes one of the `letters`.
    Take {
        letters: Vec<char>,
        next: usize,
    },
    /// Goes on to each of `ways`, the preferred one first.
    Fork {
        ways: Vec<usize>,
        is_lazy: bool,
    },
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Thread {
    state: usize,
    /// Whether it has met a lazy repetition.
    is_lazy: bool,
}

struct Nfa {
    states: Vec<State>,
    /// One character of each class that the pattern tells apart.
    letters: Vec<char>,
}

impl Nfa {
    /// Adds the states for `term`, which lead to `next`, and gives the first.
    fn add(&mut self, term: &Term, next: usize) -> usize {
        match term {
            Term::Text(text) if text.chars().count() > 1 => {
                text.chars().rev().fold(next, |next, c| self.add(&Term::Text(c.into()), next))
            }
            Term::Sequence(items) => items.iter().rev().fold(next, |next, it| self.add(it, next)),
            Term::Choice(all) => {
                let ways = all.iter().map(|it| self.add(it, next)).collect();
                self.push(State::Fork { ways, is_lazy: false })
            }
            &Term::Repeat { ref item, sign, is_lazy } => {
                let fork = self.push(State::Accept);
                let again = self.add(item, if sign == '?' { next } else { fork });
                let ways = if is_lazy { vec![next, again] } else { vec![again, next] };
                self.states[fork] = State::Fork { ways, is_lazy };
                if sign == '+' { again } else { fork }
            }
            _ => {
                let (mut set, mut letters) = (Matcher::new(term), self.letters.clone());
                letters.retain(|c| set.as_mut().is_some_and(|set| set.matches(&c.to_string())));
                self.push(State::Take { letters, next })
            }
        }
    }

    fn push(&mut self, state: State) -> usize {
        self.states.push(state);
        self.states.len() - 1
    }

    /// The threads that wait for a character or have ended, in their order.
    fn closure(&self, mut work: Vec<Thread>) -> Vec<Thread> {
        let (mut threads, mut seen, mut has_ended) = (Vec::new(), HashSet::new(), false);
        work.reverse();
        while let Some(thread) = work.pop() {
            match &self.states[thread.state] {
                _ if !seen.insert(thread) => {}
                State::Fork { ways, is_lazy } => {
                    let is_lazy = thread.is_lazy || *is_lazy;
                    work.extend(ways.iter().rev().map(|&state| Thread { state, is_lazy }));
                }
                _ if has_ended && thread.is_lazy => {}
                _ => {
                    has_ended |= thread.state == ACCEPT;
                    threads.push(thread);
                }
            }
        }
        threads
    }

    fn step(&self, threads: &[Thread], c: char) -> Vec<Thread> {
        let mut moved = Vec::new();
        for &thread in threads {
            if let State::Take { letters, next } = &self.states[thread.state]
                && letters.contains(&c)
            {
                moved.push(Thread { state: *next, ..thread });
            }
        }
        self.closure(moved)
    }
}
