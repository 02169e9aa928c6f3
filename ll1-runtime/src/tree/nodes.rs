//! Noting nodes as they end, so that children come before their parent.

use alloc::vec::Vec;

use super::{Branch, HOLE};
use crate::lean::LeanIterator;
use crate::parser::{Fail, Parsed};
use crate::table::{Entry, Kind, TreeStep};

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
    branches: Vec<Branch>,
    /// The leaf after the last token taken.
    pub(crate) taken: u32,
    /// A guess at the number of leaves in the whole input.
    pub(crate) expected: usize,
    /// The nodes that are reserved and not filled in.
    holes: usize,
}

impl Nodes {
    /// The nodes of the finished tree, under a root that covers all its `leaves`.
    pub(super) fn finish(mut self, entry: Entry, leaves: u32) -> Vec<Branch> {
        let root = self.drop_root(entry).unwrap_or(entry.root);
        if self.holes > 0 {
            drop_holes(&mut self.branches);
        }
        self.taken = leaves;
        self.push(TreeMark { leaf: 0, branch: 0 }, root);
        self.branches
    }

    /// Removes the node of the rule that has just been parsed from `entry`, if it made one, and gives
    /// its kind.
    pub(crate) fn drop_root(&mut self, entry: Entry) -> Option<Kind> {
        if entry.transparent {
            return None;
        }
        loop {
            match self.branches.pop()?.kind {
                HOLE => self.holes -= 1,
                kind => return Some(kind),
            }
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn push(&mut self, start: TreeMark, kind: Kind) {
        let own = self.branches.len() as u32;
        adopt(&mut self.branches, start.branch, own);
        while self.branches.len() == self.branches.capacity() {
            make_room(&mut self.branches, self.taken as usize, self.expected);
        }
        let (from, to, first) = (start.leaf, self.taken, start.branch);
        self.branches.push(Branch { kind, from, to, first, parent: own, next: own });
    }
}

/// Removes the branches of the kind [`HOLE`], and links the others anew.
pub(super) fn drop_holes(branches: &mut Vec<Branch>) {
    let numbered = branches.iter().zip(0..);
    let holes: Vec<u32> = numbered.filter(|(b, _)| b.kind == HOLE).map(|(_, n)| n).into_vec();
    branches.retain(|branch| branch.kind != HOLE);
    for own in 0..branches.len() {
        let old = branches[own].first;
        let first = old - holes.partition_point(|&hole| hole < old) as u32;
        branches[own].first = first;
        adopt(branches, first, own as u32);
    }
}

/// Links the outermost branches from `first` on as the children of the branch `own`. Done as each
/// node ends, the number of rounds is one that the processor can predict from the place.
#[cfg_attr(not(debug_assertions), inline(always))]
fn adopt(branches: &mut [Branch], first: u32, own: u32) {
    let (mut end, mut next) = (own, own);
    while end > first {
        let child = &mut branches[end as usize - 1];
        (child.parent, child.next) = (own, next);
        (next, end) = (end - 1, child.first);
    }
    if own > first {
        branches[own as usize - 1].next = next;
    }
}

/// Grows `items`, which `done` parts of `whole` have filled, to what the whole is likely to need.
/// Doubling would copy it all again near the end, and leave up to half unused.
#[cold]
pub(crate) fn make_room<T>(items: &mut Vec<T>, done: usize, whole: usize) {
    let len = items.len();
    let likely = (len as u64).saturating_mul(whole as u64) / done.max(1) as u64;
    let wanted = usize::try_from(likely + likely / 8).unwrap_or(usize::MAX);
    items.reserve_exact(wanted.clamp(len + len / 4, len.saturating_mul(16)) - len + 64);
}

/// A cursor that builds a tree.
pub trait BuildTree {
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
        self.nodes().0.holes += holes as usize;
        for hole in 0..holes {
            self.close(mark.shift(hole), HOLE);
        }
        mark
    }

    /// Makes a node of all that came since `start`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn close(&mut self, start: TreeMark, kind: Kind) {
        self.nodes().0.push(start, kind);
    }

    /// Makes the node reserved at `hole` one of all that came between `start` and it.
    fn close_late(&mut self, start: TreeMark, hole: TreeMark, kind: Kind) {
        let nodes = self.nodes().0;
        nodes.holes -= 1;
        adopt(&mut nodes.branches, start.branch, hole.branch);
        let branch = &mut nodes.branches[hole.branch as usize];
        (branch.kind, branch.from, branch.first) = (kind, start.leaf, start.branch);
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
