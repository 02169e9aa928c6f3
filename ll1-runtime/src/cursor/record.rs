//! What a cursor over text notes as it goes: nothing, or the leaves of a tree.

use alloc::vec::Vec;

use crate::table::Kind;
use crate::tree::{Leaf, Nodes, make_room};

/// Hears of every token and stretch of skipped text, in order.
pub trait Record {
    /// Whether it matters where one match of skipped text ends and the next starts.
    const KEEPS_SKIPPED: bool = false;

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
    /// The length of the text.
    len: usize,
}

impl Sapling {
    pub(crate) fn new(len: usize) -> Self {
        Self { leaves: Vec::new(), nodes: Nodes::default(), len }
    }

    #[cold]
    fn make_room(&mut self, at: usize) {
        make_room(&mut self.leaves, at, self.len);
        let likely = self.leaves.len() as u64 * self.len as u64 / at.max(1) as u64;
        self.nodes.expected = usize::try_from(likely).unwrap_or(usize::MAX);
    }
}

impl Record for Sapling {
    const KEEPS_SKIPPED: bool = true;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn skipped(&mut self, kind: Kind, end: usize) {
        while self.leaves.len() == self.leaves.capacity() {
            self.make_room(end);
        }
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
