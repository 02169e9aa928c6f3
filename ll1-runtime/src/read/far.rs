//! Scans that go far, and the limit on their work.
//!
//! Choices nest, and each would read again what the one around it has read. So where each bracket
//! ends is remembered, and so is the outcome of a long scan, at a few places along its way.

use alloc::format;
use alloc::vec::Vec;

use super::brackets::{Brackets, UNCERTAIN};
use super::precedents::Precedents;
use super::simulate::Simulation;
use super::{Ahead, NEAR, Reader, Scan, Scanning};
use crate::lean::LeanIterator;
use crate::map::{Key, Map};
use crate::table::{Kind, Program};
use crate::{Error, ErrorKind, Span};

/// The steps that reading on may take: so many for any input, and so many more for each token.
const FIRST_STEPS: u64 = 4_000_000;
const STEPS_PER_TOKEN: u64 = 500;
/// A long scan leaves a mark once in this many tokens.
const STRIDE: usize = 32;

pub(crate) enum Failure {
    /// No candidate fits.
    Syntax,
    TooComplex,
}

/// Whether `work` steps are too many for an input of which `tokens` have been seen.
pub(crate) fn is_too_complex(work: u64, tokens: usize) -> bool {
    work > FIRST_STEPS + STEPS_PER_TOKEN * tokens as u64
}

pub(crate) fn too_complex(at: usize) -> Error {
    let message = format!(
        "the input is too complex: looking ahead took over the limit of {FIRST_STEPS} steps, and \
         {STEPS_PER_TOKEN} for each token"
    );
    Error::new(ErrorKind::TooComplex, Span::new(at, at), message)
}

#[derive(Default)]
pub(crate) struct Far {
    brackets: Brackets,
    /// By position and state, what the automaton comes to from there.
    outcomes: Map,
    /// The marks that the scan in progress has passed.
    marks: Vec<Key>,
    simulation: Simulation,
    precedents: Precedents,
    /// The position after the furthest token that has been looked at.
    pub horizon: usize,
    work: u64,
}

/// Finishes a scan.
pub(super) fn read(
    reader: &mut Reader,
    program: &Program<'_>,
    scanning: Scanning,
    tokens: &mut dyn Ahead,
) -> Result<u32, Failure> {
    let position = tokens.position();
    let (bar, far) = (reader.bar_at(position), reader.far.get_or_insert_default());
    if position >= far.horizon {
        far.brackets.forget();
        far.outcomes.clear();
        far.simulation.forget();
        tokens.lattice().into_iter().each(|lattice| lattice.forget());
    }
    let (outcome, read) = far.scan(program, scanning, tokens).ok_or(Failure::Syntax)?;
    (reader.looked, far.horizon) = (read, far.horizon.max(position + read));
    match outcome {
        _ if is_too_complex(far.work, far.horizon) => Err(Failure::TooComplex),
        Scan::Take(candidate) => Ok(candidate),
        _ => {
            let Far { simulation, precedents, brackets, work, horizon, .. } = &mut **far;
            let (fork, context) = ((scanning.fork, bar), &reader.context[..]);
            let (outcome, read) = precedents.find(fork, context, tokens).unwrap_or_else(|| {
                let run =
                    simulation.run(program, fork, context, (tokens, brackets), (work, *horizon));
                precedents.add(fork, context, tokens, &run);
                (run.outcome, run.read)
            });
            (reader.looked, *horizon) = (read.max(reader.looked), (*horizon).max(position + read));
            outcome
        }
    }
}

impl Far {
    /// What the automaton comes to, after how many tokens. `None` if a bracket is never closed.
    fn scan(
        &mut self,
        program: &Program<'_>,
        scanning: Scanning,
        tokens: &mut dyn Ahead,
    ) -> Option<(Scan, usize)> {
        let (automata, position) = (program.automata.as_ref()?, tokens.position());
        let (Scanning { mut next, mut read, .. }, mut steps, mut stride) =
            (scanning, scanning.read, 0);
        self.marks.clear();
        loop {
            steps += 1;
            match next {
                Scan::State(state) => {
                    let at = position + read;
                    if steps > NEAR && core::mem::replace(&mut stride, at / STRIDE) != at / STRIDE {
                        let mark = (at as u64, u64::from(state));
                        if let Some(outcome) = self.outcomes.get(mark) {
                            next = Scan::decode(outcome);
                            break;
                        }
                        self.marks.push(mark);
                    }
                    next = tokens.certain(read).map_or(Scan::Simulate, |kind| {
                        Scan::decode(automata.states.get(state, kind))
                    });
                    read += 1;
                }
                Scan::Skip(skip) => {
                    let [open, close, then] =
                        [0, 1, 2].map(|at| automata.skips.get(skip as usize * 3 + at));
                    let kinds = [open as Kind, close as Kind, program.terminals.invalid];
                    (next, read) = match self.brackets.closer(read - 2, kinds, tokens)? {
                        UNCERTAIN => (Scan::Simulate, read),
                        closer => (Scan::decode(then), closer + 1),
                    };
                }
                Scan::Take(_) | Scan::Simulate => break,
            }
        }
        for &mark in &self.marks {
            self.outcomes.insert(mark, next.encode());
        }
        self.work += steps as u64;
        Some((next, read))
    }
}
