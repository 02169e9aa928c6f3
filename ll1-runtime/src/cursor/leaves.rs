//! A cursor over text that is already split into a tree's leaves, which builds the nodes.

use alloc::vec::Vec;

use super::{Cursor, Mark};
use crate::Error;
use crate::parser::{Fail, Parsed};
use crate::table::{END, Entry, Kind, Program, Terminals, TreeStep};
use crate::tree::{Branch, HOLE, Lexed};

/// Where a node starts.
#[derive(Clone, Copy)]
pub struct TreeMark {
    leaf: u32,
    branch: u32,
}

impl TreeMark {
    /// The same place, after `holes` of the nodes reserved at it.
    #[inline]
    pub fn shift(self, holes: u32) -> Self {
        Self { branch: self.branch + holes, ..self }
    }
}

/// A cursor over leaves. Nodes are noted as they end, so children come before their parent.
pub struct Leaves<'a> {
    pub(crate) lexed: Lexed<'a>,
    pub(crate) branches: Vec<Branch>,
    /// Leaves of this kind or a later one are passed over.
    skipped: Kind,
    terminals: Terminals<'a>,
    kind: Kind,
    next: usize,
    /// The leaf after the last token taken.
    taken: u32,
}

impl<'a> Leaves<'a> {
    /// A cursor before the first token. After recovery, invalid leaves are passed over too.
    pub(crate) fn new(lexed: Lexed<'a>, terminals: Terminals<'a>, recovered: bool) -> Self {
        let skipped = terminals.invalid + Kind::from(!recovered);
        let branches = Vec::with_capacity(lexed.leaves.len() / 2);
        let mut cursor = Self { lexed, branches, skipped, terminals, kind: END, next: 0, taken: 0 };
        cursor.seek(0);
        cursor
    }

    /// The last leaf is the end of the input, which stops the search.
    #[inline(always)]
    fn seek(&mut self, mut index: usize) {
        while self.lexed.leaves[index].kind >= self.skipped {
            index += 1;
        }
        (self.next, self.kind) = (index, self.lexed.leaves[index].kind);
    }

    /// The place where a node that starts now will start.
    #[inline(always)]
    pub fn open(&self) -> TreeMark {
        TreeMark { leaf: self.next as u32, branch: self.branches.len() as u32 }
    }

    /// As [`open`](Self::open), and reserves room for nodes that may turn out to end here.
    #[inline]
    pub fn reserve(&mut self, holes: u32) -> TreeMark {
        let mark = self.open();
        for _ in 0..holes {
            self.close(self.open(), HOLE);
        }
        mark
    }

    /// Makes a node of all that came since `start`.
    #[inline(always)]
    pub fn close(&mut self, start: TreeMark, kind: Kind) {
        let (from, to) = (start.leaf, self.taken);
        self.branches.push(Branch { kind, from, to, link: start.branch, parent: 0 });
    }

    /// Makes the node reserved at `hole` one of all that came between `start` and it.
    pub fn close_late(&mut self, start: TreeMark, hole: TreeMark, kind: Kind) {
        let branch = &mut self.branches[hole.branch as usize];
        (branch.kind, branch.from, branch.link) = (kind, start.leaf, start.branch);
    }

    /// Runs a step of a table, which keeps its marks on `marks`.
    #[inline(always)]
    pub(crate) fn step(&mut self, marks: &mut Vec<TreeMark>, step: u32) -> Parsed<()> {
        let under = |marks: &[TreeMark], depth: u32| marks.len() - 1 - depth as usize;
        let mark = match TreeStep::decode(step) {
            TreeStep::Mark(holes) => self.reserve(holes),
            TreeStep::Shift(holes) => marks.pop().ok_or(Fail)?.shift(holes),
            TreeStep::Copy(depth) => marks[under(marks, depth)],
            TreeStep::Raise(depth) => marks.remove(under(marks, depth)),
            TreeStep::Close(kind) => return marks.pop().map(|m| self.close(m, kind)).ok_or(Fail),
            TreeStep::CloseLate(kind) => {
                let (hole, start) = (marks.pop().ok_or(Fail)?, marks.pop().ok_or(Fail)?);
                self.close_late(start, hole, kind);
                return Ok(());
            }
            TreeStep::Drop => return marks.pop().map(drop).ok_or(Fail),
        };
        marks.push(mark);
        Ok(())
    }
}

impl Cursor for Leaves<'_> {
    #[inline(always)]
    fn peek(&self) -> Kind {
        self.kind
    }

    fn ahead(&mut self, n: usize) -> Kind {
        self.lexed.token_after(self.next, n)
    }

    #[inline(always)]
    fn expect(&mut self, kind: Kind) -> Parsed<()> {
        if self.kind != kind {
            if !self.terminals.matches(self.kind, kind) {
                return Err(Fail);
            }
            self.lexed.retag(self.next, kind);
        }
        if kind != END {
            self.taken = self.next as u32 + 1;
            self.seek(self.next + 1);
        }
        Ok(())
    }

    fn mark(&self) -> Mark {
        let start = self.lexed.span(self.next).start;
        Mark { before: start, start }
    }

    fn source(&self) -> Option<&str> {
        Some(self.lexed.text)
    }

    fn syntax_error(&mut self, program: &Program<'_>, entry: Entry) -> Error {
        self.lexed.restore_tags();
        self.lexed.first_error(program, entry, self.next)
    }
}
