//! Gets close to an error quickly.
//!
//! The recognizer that explains an error is many times slower than a parser. So the table is first
//! run as a parser runs it, without values, and its state is copied now and then. The recognizer starts
//! from the last copy but one, which is early enough that nothing before it has seen the bad token.

use alloc::vec::Vec;

use crate::cursor::Resume;
use crate::lexer::{LexState, LexerTable, Place, TokenSource};
use crate::parser::{Fail, Limits, Parsed, Parser};
use crate::predicate::{Oracle, Sight};
use crate::span::bom_len;
use crate::table::{END, Entry, Op, Program, check};

/// The fewest tokens between two copies. It is more than a guard sees, and than a cursor splits ahead
/// before it can be told to keep its states.
const INTERVAL: usize = 160;

/// A place between two tokens, with all that it takes to go on from there.
pub(crate) struct Start<'a> {
    pub address: u32,
    /// The addresses to return to, innermost last.
    pub stack: Vec<u32>,
    pub place: Place,
    pub source: TokenSource<'a>,
}

#[derive(Clone)]
struct Snapshot {
    address: u32,
    stack: Vec<u32>,
    place: Place,
}

/// A start for the recognizer that is shortly before the first error in `text`.
pub(crate) fn approach<'a, C: Resume<'a>>(
    (text, table): (&'a str, &'a LexerTable<'a>),
    (program, entry): (&Program<'_>, Entry),
    oracle: &Oracle<'_>,
) -> Start<'a> {
    let mut parser = Parser::new(C::new(text, table, entry, ()), Limits::NONE);
    let first = Snapshot {
        address: entry.address,
        stack: Vec::new(),
        place: Place { at: bom_len(text), state: LexState::new(entry.portion) },
    };
    let mut copies = [first.clone(), first];
    parser.source_mut().keep_states();
    // Where lookahead may have guessed at a predicate, only the recognizer follows every way.
    if !program.changes {
        let _: Parsed<()> = run(program, &mut parser, &mut copies, oracle);
    }
    let [Snapshot { address, stack, place }, _] = copies;
    parser.source_mut().forget_problems();
    let source = core::mem::replace(parser.source_mut(), TokenSource::new(table));
    Start { address, stack, place, source }
}

/// Parses until that fails. `copies` has the older first.
fn run<'a, C: Resume<'a>>(
    program: &Program<'_>,
    parser: &mut Parser<C>,
    copies: &mut [Snapshot; 2],
    oracle: &Oracle<'_>,
) -> Parsed<()> {
    let (mut address, mut stack, mut wait) = (copies[0].address, Vec::new(), INTERVAL);
    loop {
        address += 1;
        match program.op(address - 1) {
            Op::Match(kind) | Op::Take(kind) => {
                parser.offer(|| program.offer(address));
                wait = wait.saturating_sub(1);
                let state = (wait == 0).then(|| parser.state_after_next());
                parser.expect(kind)?;
                // No copy is made while a choice has read on past here.
                if let Some(state) = state.filter(|_| kind != END && parser.is_past_horizon()) {
                    copy(copies, (address, &stack), Place { at: parser.mark().before, state });
                    wait = INTERVAL.max(stack.len());
                }
            }
            Op::Call(row) => {
                stack.push(address);
                address = program.lookup(row, parser.peek());
            }
            Op::LastCall(row) | Op::Jump(row) => address = program.lookup(row, parser.peek()),
            Op::Return => address = stack.pop().ok_or(Fail)?,
            Op::Step(_) | Op::Enter | Op::Leave => {}
            _ => {
                address =
                    check(program, address - 1, parser, &|_: &C, id, at: Sight| oracle(id, at))?
            }
        }
    }
}

/// Puts a new copy in the place of the older one.
fn copy(copies: &mut [Snapshot; 2], (address, stack): (u32, &[u32]), place: Place) {
    copies.swap(0, 1);
    copies[1].stack.clear();
    copies[1].stack.extend_from_slice(stack);
    (copies[1].address, copies[1].place) = (address, place);
}
