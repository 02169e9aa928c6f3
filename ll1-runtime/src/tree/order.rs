//! Puts the nodes, which were noted as they ended, in the order in which they start.

use alloc::vec::Vec;
use core::hint::select_unpredictable;

use super::{Branch, HOLE};
use crate::table::Entry;

/// The nodes of a finished tree, under a root that covers all its `leaves`.
pub(super) fn finish(mut branches: Vec<Branch>, entry: Entry, leaves: u32) -> Vec<Branch> {
    drop_holes(&mut branches);
    if !entry.transparent {
        branches.pop();
    }
    branches.push(Branch { kind: entry.root, from: 0, to: leaves, link: 0, parent: 0 });
    into_preorder(&mut branches);
    branches
}

/// Before, a node's `link` is its first descendant. Its new place is that number (the nodes wholly
/// before it) plus its depth, so going backwards no node is overwritten before it is read.
///
/// Each round either reads a node onto the stack of ancestors or writes the top one out. Which
/// it is depends on the shape of the tree, which no processor can predict, so both are done by
/// selecting rather than by branching.
fn into_preorder(branches: &mut [Branch]) {
    let (mut unread, mut depth) = (branches.len() - 1, 0);
    // Each with its first descendant, and with `link` and `parent` already final.
    let mut open = Vec::from([(Branch { link: branches.len() as u32, ..branches[unread] }, 0)]);
    let mut first = 0;
    for _ in 0..2 * unread {
        if open.len() == depth + 1 {
            open.resize(2 * depth + 16, open[0]);
        }
        let (top, next) = (open[depth].0, unread.saturating_sub(1));
        let (is_done, place) = (first == unread, first + depth);
        let mut child = branches[next];
        let child_first = child.link as usize;
        // An empty node stands after the token before it, but never outside its parent.
        child.to = child.to.max(top.from).min(top.to);
        child.from = child.from.min(child.to);
        (child.parent, child.link) = (place as u32, (unread + depth + 1) as u32);
        open[depth + 1] = (child, child_first);
        // Until the top is done, this slot has just been read and is free.
        branches[select_unpredictable(is_done, place, next)] = top;

        first = select_unpredictable(is_done, open[depth.saturating_sub(1)].1, child_first);
        depth = select_unpredictable(is_done, depth.wrapping_sub(1), depth + 1);
        unread = select_unpredictable(is_done, unread, next);
    }
    branches[0] = open[0].0;
}

/// Removes the reserved nodes that were never filled in.
fn drop_holes(branches: &mut Vec<Branch>) {
    let numbered = branches.iter().zip(0..);
    let holes: Vec<u32> = numbered.filter(|(b, _)| b.kind == HOLE).map(|(_, n)| n).collect();
    if !holes.is_empty() {
        branches.retain_mut(|branch| {
            branch.link -= holes.partition_point(|&hole| hole < branch.link) as u32;
            branch.kind != HOLE
        });
    }
}
