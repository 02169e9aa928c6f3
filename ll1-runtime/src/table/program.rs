//! The format of the table. The generator writes it through the same types.

use super::{Bar, Kind, Terminals, U32s};
use crate::diagnose::Summaries;
use crate::lexer::{Offer, Portion};
use crate::read::Automata;

/// A grammar as data: its productions, and the table that chooses between them.
#[derive(Clone, Copy)]
pub struct Program<'a> {
    /// The terminals.
    pub terminals: Terminals<'a>,
    /// The productions, one [`Op`] a word. Address 0 holds [`Op::Fail`].
    pub code: U32s<'a>,
    /// For each row and token an address; and for each row, that of its shortest production.
    pub table: Sparse<'a>,
    /// Sets of terminals, one bit for each kind up to and including the invalid one.
    pub sets: &'a [u8],
    /// The most tokens that a guard or a lossy fork looks at; at least one.
    pub lookahead: usize,
    /// What it takes to read on, or to follow several ways, if the program has an [`Op::Fork`] or asks.
    pub automata: Option<Automata<'a>>,
    /// Whether it has an [`Op::Ask`].
    pub asks: bool,
    /// Whether it has an [`Op::Change`].
    pub changes: bool,
    /// The rules that messages name.
    pub summaries: Summaries<'a>,
}

/// A table of words by row and token, most of which are their row's default.
#[derive(Clone, Copy)]
pub struct Sparse<'a> {
    /// Three words for each row: its offset in `cells`, its default, and one for the table's user.
    pub rows: U32s<'a>,
    /// The rows, overlaid. Two words a cell: the row that owns it, and its value.
    pub cells: U32s<'a>,
}

impl Sparse<'_> {
    #[inline(always)]
    pub(crate) fn get(&self, row: u32, kind: Kind) -> u32 {
        let cell = self.rows.get(row as usize * 3) as usize + usize::from(kind);
        if self.cells.get(cell * 2) == row {
            self.cells.get(cell * 2 + 1)
        } else {
            self.rows.get(row as usize * 3 + 1)
        }
    }

    pub(crate) fn extra(&self, row: u32) -> u32 {
        self.rows.get(row as usize * 3 + 2)
    }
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
    /// The offer for the first token.
    pub offer: Offer,
    /// How much of a laid-out text the rule stands for.
    pub portion: Portion,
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
    /// Bar some operators from coming next.
    Bar(Bar),
    /// Fail if the operators with this number are barred.
    Operator(u32),
    /// A choice among some productions, which takes reading on. The first [`Scan`] of its
    /// automaton follows, and then two words for each, best first: its index in its rule, and an
    /// address, which may be that of its guard. In a program that asks, the number of predicates to
    /// run before it comes last, and then those.
    ///
    /// [`Scan`]: crate::read::Scan
    Fork {
        /// How many there are.
        count: u32,
        /// Whether the automaton may pass over one that would have fitted, as a guard does.
        is_lossy: bool,
    },
    /// Note that the call after this comes back to this address, for choices that read on past the
    /// end of their rule. With zero, forget the last such note.
    Frame(u32),
    /// A node of a decision, which looks at the token this many places after the next. Three words
    /// follow: a set, and the addresses to go on at if the token is in it and if not.
    Test(u32),
    /// A node of a decision that runs the predicate with this number. It has the words of a
    /// [`Test`](Self::Test), of which the set is unused.
    Ask(u32),
    /// An action that sees the state has run, so lookahead can run no predicate after this.
    Change,
    /// Succeed if the input has ended.
    Accept,
    /// The token cannot come next.
    Fail,
}

/// The low bits of an instruction. The driver tests these, which is quicker than making an [`Op`].
pub(super) mod tag {
    pub const MATCH: u32 = 0;
    pub const CALL: u32 = 1;
    pub const LAST_CALL: u32 = 2;
    pub const JUMP: u32 = 3;
    pub const RETURN: u32 = 4;
    pub const STEP: u32 = 5;
    pub const ENTER: u32 = 6;
    pub const LEAVE: u32 = 7;
    pub const BAR: u32 = 8;
    pub const TEST: u32 = 9;
    pub const ACCEPT: u32 = 10;
    pub const TAKE: u32 = 11;
    pub const FAIL: u32 = 12;
    pub const OPERATOR: u32 = 13;
    pub const FORK: u32 = 14;
    pub const FRAME: u32 = 15;
}

/// The operands with which the tag of a test means something else.
const CHANGE: u32 = 64;
const FIRST_ASK: u32 = 65;

/// Where the offer is in a word.
const OFFER_SHIFT: u32 = 20;

impl Op {
    /// One that takes a token, as a word, with the `offer` for the token after it. The word before
    /// an entry has that of its first token.
    pub fn before(self, offer: Offer) -> u32 {
        self.encode() | u32::from(offer) << OFFER_SHIFT
    }

    /// The instruction as a word.
    pub fn encode(self) -> u32 {
        let (tag, operand) = match self {
            Self::Match(kind) => (tag::MATCH, kind.into()),
            Self::Call(row) => (tag::CALL, row),
            Self::LastCall(row) => (tag::LAST_CALL, row),
            Self::Jump(row) => (tag::JUMP, row),
            Self::Return => (tag::RETURN, 0),
            Self::Step(step) => (tag::STEP, step),
            Self::Enter => (tag::ENTER, 0),
            Self::Leave => (tag::LEAVE, 0),
            Self::Bar(bar) => (tag::BAR, bar.0),
            Self::Operator(level) => (tag::OPERATOR, level),
            Self::Fork { count, is_lossy } => (tag::FORK, count << 1 | u32::from(is_lossy)),
            Self::Frame(address) => (tag::FRAME, address),
            Self::Test(ahead) => (tag::TEST, ahead),
            Self::Ask(predicate) => (tag::TEST, FIRST_ASK + predicate),
            Self::Change => (tag::TEST, CHANGE),
            Self::Accept => (tag::ACCEPT, 0),
            Self::Take(kind) => (tag::TAKE, kind.into()),
            Self::Fail => (tag::FAIL, 0),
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
    /// Added to an address, it stands for a row that has only the production there.
    pub const DIRECT: u32 = 1 << 27;

    /// The address of [`Op::Fail`].
    pub const FAIL: u32 = 0;

    /// The offer for the next token at `address`, which is just after a token or at an entry.
    #[inline(always)]
    pub(crate) fn offer(&self, address: u32) -> Offer {
        (self.code.get(address as usize - 1) >> OFFER_SHIFT) as Offer
    }

    /// The tag and the operand at `address`.
    #[inline(always)]
    pub(super) fn word(&self, address: u32) -> (u32, u32) {
        let word = self.code.get(address as usize);
        (word & 15, word >> 4)
    }

    #[inline(always)]
    pub(crate) fn op(&self, address: u32) -> Op {
        let (tag, operand) = self.word(address);
        match tag {
            tag::MATCH => Op::Match(operand as Kind),
            tag::CALL => Op::Call(operand),
            tag::LAST_CALL => Op::LastCall(operand),
            tag::JUMP => Op::Jump(operand),
            tag::RETURN => Op::Return,
            tag::STEP => Op::Step(operand),
            tag::ENTER => Op::Enter,
            tag::LEAVE => Op::Leave,
            tag::BAR => Op::Bar(Bar(operand)),
            tag::OPERATOR => Op::Operator(operand),
            tag::FORK => Op::Fork { count: operand >> 1, is_lossy: operand & 1 == 1 },
            tag::FRAME => Op::Frame(operand),
            tag::TEST if operand < CHANGE => Op::Test(operand),
            tag::TEST if operand == CHANGE => Op::Change,
            tag::TEST => Op::Ask(operand - FIRST_ASK),
            tag::ACCEPT => Op::Accept,
            tag::TAKE => Op::Take(operand as Kind),
            _ => Op::Fail,
        }
    }

    /// The table's entry: the address of a production, of a node of a decision, or of
    /// [`Op::Fail`].
    #[inline(always)]
    pub(crate) fn lookup(&self, row: u32, kind: Kind) -> u32 {
        if row >= Self::DIRECT {
            return row - Self::DIRECT;
        }
        self.table.get(row, kind)
    }

    pub(crate) fn shortest(&self, row: u32) -> u32 {
        row.checked_sub(Self::DIRECT).unwrap_or_else(|| self.table.extra(row))
    }

    /// The index and the address of a candidate of the [`Op::Fork`] at `fork`.
    #[inline(always)]
    pub(crate) fn candidate(&self, fork: u32, candidate: u32) -> [u32; 2] {
        [2, 3].map(|offset| self.code.get((fork + 2 * candidate + offset) as usize))
    }

    /// The predicates to run before the [`Op::Fork`] at `fork`, in a program that asks.
    pub(crate) fn first_predicates(&self, fork: u32) -> impl Iterator<Item = u32> {
        let list = (fork + 2 + (self.word(fork).1 & !1)) as usize;
        (1..=self.code.get(list) as usize).map(move |index| self.code.get(list + index))
    }

    /// The address after the token that closes a bracket, from just after the one that opens it.
    pub(crate) fn after_closer(&self, mut address: u32, [open, close]: [Kind; 2]) -> Option<u32> {
        let mut depth = 1;
        while depth > 0 {
            match self.op(address) {
                Op::Match(kind) | Op::Take(kind) => {
                    depth += i32::from(kind == open) - i32::from(kind == close)
                }
                Op::Call(_) | Op::Step(_) | Op::Enter | Op::Leave | Op::Frame(_) => {}
                _ => return None,
            }
            address += 1;
        }
        Some(address)
    }

    pub(crate) fn contains(&self, set: u32, kind: Kind) -> bool {
        let stride = usize::from(self.terminals.invalid) / 8 + 1;
        self.sets[set as usize * stride + usize::from(kind / 8)] & (1 << (kind % 8)) != 0
    }

    /// Where the [`Op::Test`] at `address` goes on, if the token that it looks at is `kind`.
    pub(crate) fn after_test(&self, address: u32, kind: Kind) -> u32 {
        let is_in_set = self.contains(self.code.get(address as usize + 1), kind);
        self.branches(address)[usize::from(!is_in_set)]
    }

    /// Both places where the [`Op::Test`] or [`Op::Ask`] at `address` may go on.
    pub(crate) fn branches(&self, address: u32) -> [u32; 2] {
        [2, 3].map(|offset| self.code.get(address as usize + offset))
    }
}
