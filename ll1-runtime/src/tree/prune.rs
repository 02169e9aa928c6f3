//! Takes out of a tree the statements that recovery made up only to fill an indented block.

use alloc::vec;
use alloc::vec::Vec;

use super::nodes::drop_holes;
use super::{HOLE, Tree};
use crate::table::Kind;

impl<K> Tree<'_, K> {
    /// Where a whole block is missing, removes all that is between its `indent` and its `dedent`.
    pub(super) fn empty_missing_blocks(&mut self, [indent, dedent]: [Kind; 2]) {
        let (mut is_kept, mut open) = (vec![true; self.leaves.len()], Vec::new());
        for (index, leaf) in self.leaves.iter().enumerate() {
            if !leaf.missing {
                open.clear();
            } else if leaf.kind == indent {
                open.push(index);
            } else if let Some(start) = open.pop_if(|_| leaf.kind == dedent) {
                is_kept[start + 1..index].fill(false);
            }
        }
        if !is_kept.contains(&false) {
            return;
        }
        // The new number of each leaf, and of the place after the last.
        let mut numbers = vec![0];
        for (index, &is_kept) in is_kept.iter().enumerate() {
            numbers.push(numbers[index] + u32::from(is_kept));
        }
        for own in 0..self.branches.len() {
            let branch = &mut self.branches[own];
            let (had_tokens, first) = (branch.from < branch.to, branch.first as usize);
            (branch.from, branch.to) = (numbers[branch.from as usize], numbers[branch.to as usize]);
            if had_tokens && branch.from == branch.to {
                for gone in &mut self.branches[first..=own] {
                    gone.kind = HOLE;
                }
            }
        }
        drop_holes(&mut self.branches);
        let mut is_kept = is_kept.into_iter();
        self.leaves.retain(|_| is_kept.next() == Some(true));
    }
}
