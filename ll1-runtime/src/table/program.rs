//! The format of the table. The generator writes it through the same types.

use super::{Kind, Terminals, Words};

/// A grammar as data: its productions, and the table that chooses between them.
#[derive(Clone, Copy)]
pub struct Program<'a> {
    /// The terminals.
    pub terminals: Terminals<'a>,
    /// The productions, one [`Op`] a word. Address 0 holds [`Op::Fail`].
    pub code: Words<'a>,
    /// Three words for each row: its offset in `cells`, the address to take when it has no cell
    /// for the token, and the address of its shortest production.
    pub rows: Words<'a>,
    /// The rows, overlaid. Two words a cell: the row that owns it, and an address.
    pub cells: Words<'a>,
    /// Sets of terminals, one bit for each kind up to and including the invalid one.
    pub sets: &'a [u8],
}

/// Where a parse starts.
#[derive(Clone, Copy)]
pub struct Entry {
    /// The address of code that calls the rule and accepts.
    pub address: u32,
    /// The kind of the root of the tree.
    pub root: Kind,
    /// Whether the rule makes no node of its own, so that the root must be added.
    pub transparent: bool,
}

/// One instruction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Op {
    /// Take a token of this kind.
    Match(Kind),
    /// The same, where the step after it takes the token itself, to keep its value.
    Take(Kind),
    /// Choose a production from this row, and come back here after it.
    Call(u32),
    /// A call with nothing but steps after it, to which a recognizer need not come back.
    LastCall(u32),
    /// Choose a production from this row, in place of the current one.
    Jump(u32),
    /// The end of a production.
    Return,
    /// Work on values or on the tree.
    Step(u32),
    /// Go one level deeper.
    Enter,
    /// Come back from a level.
    Leave,
    /// Fail if the next token is in this set.
    Forbid(u32),
    /// Followed by the addresses to take if it holds and if not, then by this many sets.
    Guard(u32),
    /// Succeed if the input has ended.
    Accept,
    /// The token cannot come next.
    Fail,
}

impl Op {
    /// The instruction as a word.
    pub fn encode(self) -> u32 {
        let (tag, operand) = match self {
            Self::Match(kind) => (0, kind.into()),
            Self::Call(row) => (1, row),
            Self::LastCall(row) => (2, row),
            Self::Jump(row) => (3, row),
            Self::Return => (4, 0),
            Self::Step(step) => (5, step),
            Self::Enter => (6, 0),
            Self::Leave => (7, 0),
            Self::Forbid(set) => (8, set),
            Self::Guard(len) => (9, len),
            Self::Accept => (10, 0),
            Self::Take(kind) => (11, kind.into()),
            Self::Fail => (12, 0),
        };
        operand << 4 | tag
    }
}

/// The operand of [`Op::Step`] in a program that builds a tree. These work on a stack of marks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TreeStep {
    /// Push a mark, and reserve this many nodes at it.
    Mark(u32),
    /// Pop a mark, and make a node of all that came since.
    Close(Kind),
    /// Pop the mark of a reserved node, then that of its start, and fill it in.
    CloseLate(Kind),
    /// Move the top mark past this many reserved nodes.
    Shift(u32),
    /// Push a copy of the mark at this depth.
    Copy(u32),
    /// Move the mark at this depth to the top.
    Raise(u32),
    /// Pop a mark.
    Drop,
}

impl TreeStep {
    /// The step as an operand.
    pub fn encode(self) -> u32 {
        let (tag, operand) = match self {
            Self::Mark(holes) => (0, holes),
            Self::Close(kind) => (1, kind.into()),
            Self::CloseLate(kind) => (2, kind.into()),
            Self::Shift(by) => (3, by),
            Self::Copy(depth) => (4, depth),
            Self::Raise(depth) => (5, depth),
            Self::Drop => (6, 0),
        };
        operand << 3 | tag
    }

    #[inline(always)]
    pub(crate) fn decode(step: u32) -> Self {
        let operand = step >> 3;
        match step & 7 {
            0 => Self::Mark(operand),
            1 => Self::Close(operand as Kind),
            2 => Self::CloseLate(operand as Kind),
            3 => Self::Shift(operand),
            4 => Self::Copy(operand),
            5 => Self::Raise(operand),
            _ => Self::Drop,
        }
    }
}

impl Program<'_> {
    #[inline(always)]
    pub(crate) fn op(&self, address: u32) -> Op {
        let word = self.code.get(address as usize);
        let operand = word >> 4;
        match word & 15 {
            0 => Op::Match(operand as Kind),
            1 => Op::Call(operand),
            2 => Op::LastCall(operand),
            3 => Op::Jump(operand),
            4 => Op::Return,
            5 => Op::Step(operand),
            6 => Op::Enter,
            7 => Op::Leave,
            8 => Op::Forbid(operand),
            9 => Op::Guard(operand),
            10 => Op::Accept,
            11 => Op::Take(operand as Kind),
            _ => Op::Fail,
        }
    }

    /// The table's entry: the address of a production, of a guard, or of [`Op::Fail`].
    #[inline(always)]
    pub(crate) fn lookup(&self, row: u32, kind: Kind) -> u32 {
        let cell = self.rows.get(row as usize * 3) as usize + usize::from(kind);
        if self.cells.get(cell * 2) == row {
            self.cells.get(cell * 2 + 1)
        } else {
            self.rows.get(row as usize * 3 + 1)
        }
    }

    pub(crate) fn shortest(&self, row: u32) -> u32 {
        self.rows.get(row as usize * 3 + 2)
    }

    pub(crate) fn contains(&self, set: u32, kind: Kind) -> bool {
        let stride = usize::from(self.terminals.invalid) / 8 + 1;
        self.sets[set as usize * stride + usize::from(kind / 8)] & (1 << (kind % 8)) != 0
    }

    /// Whether the token `ahead` places on passes the guard at `address`.
    pub(crate) fn guard_allows(&self, address: u32, ahead: usize, kind: Kind) -> bool {
        self.contains(self.code.get(address as usize + 3 + ahead), kind)
    }

    pub(crate) fn guard_target(&self, address: u32, holds: bool) -> u32 {
        self.code.get(address as usize + if holds { 1 } else { 2 })
    }
}
