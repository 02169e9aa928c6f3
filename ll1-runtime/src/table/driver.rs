//! The table back end's main loop.

use alloc::vec::Vec;

use super::{Op, Program};
use crate::cursor::Cursor;
use crate::parser::{Fail, Parsed, Parser};

/// Runs `program` from `address` to the end of the input, handing each [`Op::Step`] to `step`.
///
/// The stack holds the rest of each unfinished production as one address.
#[inline]
pub fn drive<C: Cursor>(
    program: &Program<'_>,
    mut address: u32,
    parser: &mut Parser<C>,
    mut step: impl FnMut(&mut Parser<C>, u32) -> Parsed<()>,
) -> Parsed<()> {
    let mut stack = Vec::new();
    loop {
        let op = program.op(address);
        address += 1;
        match op {
            Op::Match(kind) => parser.expect(kind)?,
            Op::Call(row) | Op::LastCall(row) => {
                stack.push(address);
                address = program.lookup(row, parser.peek());
            }
            Op::Jump(row) => address = program.lookup(row, parser.peek()),
            Op::Return => address = stack.pop().ok_or(Fail)?,
            Op::Take(_) => {
                if let Op::Step(number) = program.op(address) {
                    address += 1;
                    step(parser, number)?;
                }
            }
            Op::Step(number) => step(parser, number)?,
            Op::Enter => parser.count_level()?,
            Op::Leave => parser.leave(),
            Op::Forbid(set) if program.contains(set, parser.peek()) => return Err(Fail),
            Op::Forbid(_) => {}
            Op::Guard(len) => {
                let guard = address - 1;
                let holds =
                    (0..len as usize).all(|n| program.guard_allows(guard, n, parser.ahead(n)));
                address = program.guard_target(guard, holds);
            }
            Op::Accept => return parser.expect_end(),
            Op::Fail => return Err(Fail),
        }
    }
}
