//! The recognizer's machine for a table without forks and predicates, which has one stack at a time.

use alloc::vec::Vec;

use super::{Bar, Checkpoint, END, Kind, Lengths, Machine, Op, Program, Run, State, Stop};

/// Stacks are linked lists that share their tails, so a [`State`] is an address and a top frame.
#[derive(Default)]
pub(super) struct Single {
    /// Each frame is the state to return to. They are numbered from 1.
    frames: Vec<State>,
    /// Whether a popped frame stays, as an older state may still need it.
    persistent: bool,
    /// The level of the first few frames, which must be persistent.
    levels: Vec<u32>,
    lengths: Lengths,
}

impl Machine for Single {
    fn state(&mut self, address: u32, stack: &[u32]) -> State {
        let top = stack.iter().fold(0, |top, &at| {
            self.frames.push(State { at, top });
            self.frames.len() as u32
        });
        State { at: address, top }
    }

    fn advance(&mut self, mut run: Run<'_>, state: &mut State, tokens: &[Kind]) -> Stop {
        self.resume(&mut run, state, &mut Bar::default(), tokens)
    }

    fn explore(
        &mut self,
        mut run: Run<'_>,
        state: State,
        tokens: &[Kind],
        found: &mut dyn FnMut(State, Kind) -> bool,
    ) {
        let (mut next, mut others) = (Some((state, Bar::default(), 0)), Vec::new());
        let mut forks = Vec::new();
        while let Some((mut state, mut bar, index)) = next.take().or_else(|| others.pop()) {
            match self.resume(&mut run, &mut state, &mut bar, &tokens[index..]) {
                Stop::Took(kind) if index + 1 < tokens.len() && kind != END => {
                    next = Some((state, Bar::default(), index + 1));
                }
                Stop::Took(kind) if found(state, kind) => return,
                Stop::Took(_) | Stop::Refused | Stop::Barred => {}
                Stop::Undecided => {
                    for at in run.program.branches(state.at).into_iter().rev() {
                        // Two ways to one place would otherwise double the work at each test.
                        let fork = (State { at, ..state }, bar, index);
                        if !forks.iter().rev().take(64).any(|&known| known == fork) {
                            forks.push(fork);
                            others.push(fork);
                        }
                    }
                }
            }
        }
    }

    fn pending(&self, mut state: State, can_end: &mut dyn FnMut(u32) -> bool) {
        while can_end(state.at) && state.top > 0 {
            state = self.frames[state.top as usize - 1];
        }
    }

    fn complete(&mut self, mut run: Run<'_>, state: &mut State) -> Option<Kind> {
        loop {
            match run.program.op(state.at) {
                Op::Accept | Op::Fail => return None,
                Op::Match(kind) | Op::Take(kind) if kind != END => {
                    state.at += 1;
                    return Some(kind);
                }
                op => self.control(&mut run, state, op, |program, row| program.shortest(row)),
            }
        }
    }

    fn level(&mut self, program: &Program<'_>, state: State) -> u32 {
        let mut level = |state: State, levels: &[u32]| {
            let below = (state.top as usize).checked_sub(1).map_or(0, |top| levels[top]);
            below.saturating_add(self.lengths.from(program, state.at))
        };
        while self.levels.len() < state.top as usize {
            self.levels.push(level(self.frames[self.levels.len()], &self.levels));
        }
        level(state, &self.levels)
    }

    fn same(&self, mut a: State, mut b: State) -> bool {
        for _ in 0..32 {
            if a.at != b.at || a.top == b.top || a.top == 0 || b.top == 0 {
                break;
            }
            (a, b) = (self.frames[a.top as usize - 1], self.frames[b.top as usize - 1]);
        }
        a == b
    }

    fn checkpoint(&mut self) -> Checkpoint {
        self.persistent = true;
        [self.frames.len(), 0, 0, 0]
    }

    fn rewind(&mut self, [frames, ..]: Checkpoint) {
        self.frames.truncate(frames);
        self.levels.truncate(frames);
    }
}

impl Single {
    /// Runs up to the first of `tokens`. If that is undecided, `state` is at the test.
    fn resume(
        &mut self,
        run: &mut Run<'_>,
        state: &mut State,
        bar: &mut Bar,
        tokens: &[Kind],
    ) -> Stop {
        let (program, next) = (run.program, tokens[0]);
        loop {
            match program.op(state.at) {
                // The end of the input is never used up.
                Op::Match(END) if next == END => state.at += 1,
                Op::Match(kind) | Op::Take(kind) if program.terminals.matches(next, kind) => {
                    state.at += 1;
                    return Stop::Took(kind);
                }
                Op::Accept if next == END => return Stop::Took(END),
                Op::Match(_) | Op::Take(_) | Op::Accept | Op::Fail => return Stop::Refused,
                Op::Bar(new) => (*bar, state.at) = (bar.and(new), state.at + 1),
                Op::Operator(number) if bar.stops(number) => {
                    return if number < Bar::NO_CHAIN { Stop::Barred } else { Stop::Refused };
                }
                Op::Test(ahead) => {
                    let Some(kind) = Run::ahead(tokens, ahead) else { return Stop::Undecided };
                    state.at = program.after_test(state.at, kind);
                    if let Some(last) = run.log.as_mut().and_then(|log| log.last_mut()) {
                        *last = state.at;
                    }
                }
                op => self.control(run, state, op, |program, row| program.lookup(row, next)),
            }
        }
    }

    /// Runs an instruction that takes no token.
    fn control(
        &mut self,
        run: &mut Run<'_>,
        state: &mut State,
        op: Op,
        choose: impl Fn(&Program<'_>, u32) -> u32,
    ) {
        state.at += 1;
        match op {
            Op::Call(row) | Op::LastCall(row) | Op::Jump(row) => {
                *run.work += 1;
                if let Op::Call(_) = op {
                    self.frames.push(*state);
                    state.top = self.frames.len() as u32;
                }
                state.at = choose(run.program, row);
                if let Some(log) = &mut run.log {
                    log.push(state.at);
                }
            }
            Op::Return => {
                *run.work += 1;
                *state = self.frames[state.top as usize - 1];
                if !self.persistent {
                    self.frames.pop();
                }
            }
            _ => {}
        }
    }
}
