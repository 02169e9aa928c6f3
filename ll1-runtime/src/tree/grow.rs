//! Noting nodes as they end, so that children come before their parent.

use alloc::vec::Vec;

use super::{Branch, HOLE};
use crate::parser::{Fail, Parsed};
use crate::table::{Kind, TreeStep};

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

/// The nodes that have ended so far.
#[derive(Default)]
pub struct Nodes {
    pub(crate) branches: Vec<Branch>,
    /// The leaf after the last token taken.
    pub(crate) taken: u32,
}

/// A cursor that builds a tree.
pub trait Grow {
    /// The nodes, and the leaf of the next token.
    fn nodes(&mut self) -> (&mut Nodes, usize);

    /// The place where a node that starts now will start.
    #[inline(always)]
    fn open(&mut self) -> TreeMark {
        let (nodes, next) = self.nodes();
        TreeMark { leaf: next as u32, branch: nodes.branches.len() as u32 }
    }

    /// As [`open`](Self::open), and reserves room for nodes that may turn out to end here.
    #[inline]
    fn reserve(&mut self, holes: u32) -> TreeMark {
        let mark = self.open();
        for hole in 0..holes {
            self.close(mark.shift(hole), HOLE);
        }
        mark
    }

    /// Makes a node of all that came since `start`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn close(&mut self, start: TreeMark, kind: Kind) {
        let Nodes { branches, taken } = self.nodes().0;
        branches.push(Branch { kind, from: start.leaf, to: *taken, link: start.branch, parent: 0 });
    }

    /// Makes the node reserved at `hole` one of all that came between `start` and it.
    fn close_late(&mut self, start: TreeMark, hole: TreeMark, kind: Kind) {
        let branch = &mut self.nodes().0.branches[hole.branch as usize];
        (branch.kind, branch.from, branch.link) = (kind, start.leaf, start.branch);
    }

    /// Runs a step of a table, which keeps its marks on `marks`.
    #[inline(always)]
    fn step(&mut self, marks: &mut Vec<TreeMark>, step: u32) -> Parsed<()> {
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
