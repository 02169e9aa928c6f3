//! What a cursor over text notes as it goes: nothing, or the leaves of a tree.

use alloc::vec::Vec;

use crate::table::Kind;
use crate::tree::{Leaf, Nodes};

/// Hears of every token and stretch of skipped text, in order.
pub trait Record {
    /// Skipped text has been passed.
    #[inline(always)]
    fn skipped(&mut self, _kind: Kind, _end: usize) {}

    /// A token has been taken.
    #[inline(always)]
    fn token(&mut self, _kind: Kind, _end: usize) {}

    /// How much has been noted.
    fn noted(&self) -> usize {
        0
    }

    /// Forgets all but the first `noted`, after a look ahead.
    fn forget(&mut self, _noted: usize) {}
}

impl Record for () {}

/// A tree that is built in the same pass that splits the text.
pub struct Sapling {
    pub(crate) leaves: Vec<Leaf>,
    pub(crate) nodes: Nodes,
}

impl Sapling {
    /// With a first guess at the room that `len` bytes of text need.
    pub(crate) fn new(len: usize) -> Self {
        let nodes = Nodes { branches: Vec::with_capacity(len / 32), taken: 0 };
        Self { leaves: Vec::with_capacity(len / 8), nodes }
    }
}

impl Record for Sapling {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn skipped(&mut self, kind: Kind, end: usize) {
        self.leaves.push(Leaf { end: end as u32, kind, missing: false });
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn token(&mut self, kind: Kind, end: usize) {
        self.skipped(kind, end);
        self.nodes.taken = self.leaves.len() as u32;
    }

    fn noted(&self) -> usize {
        self.leaves.len()
    }

    fn forget(&mut self, noted: usize) {
        self.leaves.truncate(noted);
    }
}
