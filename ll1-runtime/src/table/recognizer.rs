//! Runs the table without values, one token at a time, for errors and recovery.

use alloc::vec::Vec;

use super::{END, Kind, Op, Program};

/// A parser's whole state between two tokens.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct State {
    address: u32,
    /// The top frame, from 1; 0 for an empty stack.
    top: u32,
}

impl State {
    pub(crate) fn at(address: u32) -> Self {
        Self { address, top: 0 }
    }
}

/// Stacks are linked lists that share their tails, so a [`State`] is copied in one word.
pub(crate) struct Recognizer<'a> {
    pub program: &'a Program<'a>,
    /// Each frame is the state to return to.
    frames: Vec<State>,
    /// Whether a popped frame stays, as an older state may still need it.
    persistent: bool,
    /// The productions taken, while a caller wants them.
    pub log: Option<Vec<u32>>,
    /// Calls and returns so far, for callers that must bound their work. Other instructions
    /// differ between the back ends, which must still run out of steps at the same place.
    pub work: u64,
}

/// Why [`Recognizer::advance`] stopped.
enum Stop {
    /// The token was taken, as this terminal.
    Took(Kind),
    Refused,
    /// The test at the state's address looks past the tokens that are known.
    Undecided,
}

impl<'a> Recognizer<'a> {
    pub(crate) fn new(program: &'a Program<'a>) -> Self {
        Self { program, frames: Vec::new(), persistent: false, log: None, work: 0 }
    }

    /// From now on every state stays valid, until a [`rewind`](Self::rewind) to before it was
    /// reached. Returns the point to rewind to.
    pub(crate) fn checkpoint(&mut self) -> usize {
        self.persistent = true;
        self.frames.len()
    }

    pub(crate) fn rewind(&mut self, checkpoint: usize) {
        self.frames.truncate(checkpoint);
    }

    /// The instruction that `state` is at; after a failure, the one that failed.
    pub(crate) fn next_op(&self, state: State) -> Op {
        self.program.op(state.address)
    }

    /// Takes the first of `tokens`, which go on to [`END`] or as far as any decision looks. After a
    /// failure `state` cannot go on.
    pub(crate) fn shift(&mut self, state: &mut State, tokens: &[Kind]) -> bool {
        matches!(self.advance(state, tokens), Stop::Took(_))
    }

    /// Whether some input that starts with `tokens` gets past them, and if so the terminal that
    /// the last is taken as. A decision that looks further may go either way.
    pub(crate) fn viable(&mut self, state: State, tokens: &[Kind]) -> Option<Kind> {
        let checkpoint = self.checkpoint();
        let (mut next, mut others, mut taken) = (Some((state, 0)), Vec::new(), None);
        let mut forks = Vec::new();
        while let Some((mut state, index)) = next.take().or_else(|| others.pop()) {
            match self.advance(&mut state, &tokens[index..]) {
                Stop::Took(kind) if index + 1 < tokens.len() && kind != END => {
                    next = Some((state, index + 1));
                }
                Stop::Took(kind) => {
                    taken = Some(kind);
                    if Some(&kind) == tokens.last() {
                        break;
                    }
                }
                Stop::Refused => {}
                Stop::Undecided => {
                    for address in self.program.branches(state.address).into_iter().rev() {
                        // Two ways to one place would otherwise double the work at each test.
                        let fork = (State { address, ..state }, index);
                        if !forks.iter().rev().take(64).any(|&known| known == fork) {
                            forks.push(fork);
                            others.push(fork);
                        }
                    }
                }
            }
        }
        self.rewind(checkpoint);
        taken
    }

    /// Takes as many of `tokens` as can be taken whatever follows them, and says how many.
    pub(crate) fn settle(&mut self, mut state: State, tokens: &[Kind]) -> (State, usize) {
        self.checkpoint();
        for taken in 0..tokens.len() {
            let before = state;
            if !matches!(self.advance(&mut state, &tokens[taken..]), Stop::Took(_)) {
                return (before, taken);
            }
        }
        (state, tokens.len())
    }

    /// Takes the next token of the shortest way to finish, and returns it; `None` when finished.
    pub(crate) fn complete(&mut self, state: &mut State) -> Option<Kind> {
        loop {
            match self.program.op(state.address) {
                Op::Accept | Op::Fail => return None,
                Op::Match(kind) | Op::Take(kind) if kind != END => {
                    state.address += 1;
                    return Some(kind);
                }
                op => self.control(state, op, Program::shortest),
            }
        }
    }

    /// Whether two states will treat every input alike, as far as is quick to see.
    pub(crate) fn same(&self, mut a: State, mut b: State) -> bool {
        for _ in 0..32 {
            if a.address != b.address || a.top == b.top || a.top == 0 || b.top == 0 {
                break;
            }
            (a, b) = (self.frames[a.top as usize - 1], self.frames[b.top as usize - 1]);
        }
        a == b
    }

    fn advance(&mut self, state: &mut State, tokens: &[Kind]) -> Stop {
        let (program, next) = (self.program, tokens[0]);
        loop {
            match program.op(state.address) {
                // The end of the input is never used up.
                Op::Match(END) if next == END => state.address += 1,
                Op::Match(kind) | Op::Take(kind) if program.terminals.matches(next, kind) => {
                    state.address += 1;
                    return Stop::Took(kind);
                }
                Op::Accept if next == END => return Stop::Took(END),
                Op::Match(_) | Op::Take(_) | Op::Accept | Op::Fail => return Stop::Refused,
                Op::Forbid(set) if program.contains(set, next) => return Stop::Refused,
                Op::Test(ahead) => {
                    let end = tokens.last().filter(|&&last| last == END);
                    let Some(&kind) = tokens.get(ahead as usize).or(end) else {
                        return Stop::Undecided;
                    };
                    state.address = program.after_test(state.address, kind);
                    if let Some(last) = self.log.as_mut().and_then(|log| log.last_mut()) {
                        *last = state.address;
                    }
                }
                op => self.control(state, op, |program, row| program.lookup(row, next)),
            }
        }
    }

    /// Runs an instruction that takes no token.
    fn control(&mut self, state: &mut State, op: Op, choose: impl Fn(&Program<'a>, u32) -> u32) {
        state.address += 1;
        match op {
            Op::Call(row) | Op::LastCall(row) | Op::Jump(row) => {
                self.work += 1;
                if let Op::Call(_) = op {
                    self.frames.push(*state);
                    state.top = self.frames.len() as u32;
                }
                state.address = choose(self.program, row);
                if let Some(log) = &mut self.log {
                    log.push(state.address);
                }
            }
            Op::Return => {
                self.work += 1;
                *state = self.frames[state.top as usize - 1];
                if !self.persistent {
                    self.frames.pop();
                }
            }
            _ => {}
        }
    }
}
