//! From leaves to a finished tree, by the fast way or through recovery.

use alloc::format;
use alloc::vec::Vec;

use super::{Branch, HOLE, Lexed, Tree};
use crate::cursor::Leaves;
use crate::parser::{Limits, Parsed, Parser};
use crate::table::{Entry, Kind, Program, drive};
use crate::{Error, ErrorKind, Span, recover};

/// What building a tree needs to know about a grammar whose kinds of node are `K`.
#[derive(Clone, Copy)]
pub struct TreeGrammar<'a, K> {
    /// The table, with steps that build nodes.
    pub program: Program<'a>,
    /// The name of each kind.
    pub names: &'a [&'a str],
    /// The public form of each kind.
    pub kinds: &'a [K],
}

impl<'a, K> TreeGrammar<'a, K> {
    /// The tree that `rule` builds, or the first error.
    pub fn parse(
        &self,
        lexed: Lexed<'a>,
        entry: Entry,
        limits: Limits,
        rule: impl FnOnce(&mut Parser<Leaves<'a>>) -> Parsed<()>,
    ) -> Result<Tree<'a, K>, Error> {
        if lexed.is_too_large() {
            return Err(too_large());
        }
        let mut parser = Parser::new(Leaves::new(lexed, self.program.terminals, false), limits);
        parser.run(&self.program, entry, rule)?;
        Ok(self.finish(parser.into_cursor(), entry, Vec::new()))
    }

    /// Builds the nodes by the table.
    pub fn drive(&self, entry: Entry, parser: &mut Parser<Leaves<'_>>) -> Parsed<()> {
        drive_tree(&self.program, entry, parser)
    }

    /// The tree for any input. `rule` has the first go; if it fails, by a mistake in the input or
    /// by running out of `limits`, recovery starts again from the first leaf.
    pub fn tree(
        &self,
        lexed: Lexed<'a>,
        entry: Entry,
        limits: Limits,
        rule: impl FnOnce(&mut Parser<Leaves<'a>>) -> Parsed<()>,
    ) -> Tree<'a, K> {
        let too_large = lexed.is_too_large().then(too_large);
        let mut parser = Parser::new(Leaves::new(lexed, self.program.terminals, false), limits);
        if rule(&mut parser).and_then(|()| parser.expect_end()).is_ok() {
            return self.finish(parser.into_cursor(), entry, Vec::new());
        }
        let mut lexed = parser.into_cursor().lexed;
        lexed.restore_tags();
        let (leaves, errors, closers) = recover::recover(&self.program, entry, lexed);
        let mut tree = self.finish(leaves, entry, too_large.map_or(errors, |e| [e].into()));
        recover::point_at_openers(&mut tree, &closers);
        tree
    }

    fn finish(&self, cursor: Leaves<'a>, entry: Entry, errors: Vec<Error>) -> Tree<'a, K> {
        let (mut leaves, mut branches) = (cursor.lexed.leaves, cursor.branches);
        leaves.pop();
        drop_holes(&mut branches);
        if !entry.transparent {
            branches.pop();
        }
        into_preorder(&mut branches, entry.root, leaves.len() as u32);
        let (text, invalid) = (cursor.lexed.text, self.program.terminals.invalid);
        Tree { text, names: self.names, kinds: self.kinds, invalid, leaves, branches, errors }
    }
}

fn drive_tree(program: &Program<'_>, entry: Entry, parser: &mut Parser<Leaves<'_>>) -> Parsed<()> {
    let mut marks = Vec::new();
    drive(program, entry.address, parser, |parser, step| parser.step(&mut marks, step))
}

fn too_large() -> Error {
    let message = format!("the input is too long for a tree; the limit is {} bytes", u32::MAX - 1);
    let mut error = Error::new(ErrorKind::TooLarge, Span::default(), message);
    error.0.line_column = Some((1, 1));
    error
}

/// Adds a root over all `leaves`, and reorders the nodes in place so that parents come first.
///
/// Before, a node's `link` is its first descendant. A node's new place is that number (the
/// nodes wholly before it) plus its depth, so a backward pass never overwrites an unread node.
fn into_preorder(branches: &mut Vec<Branch>, root: Kind, leaves: u32) {
    let count = branches.len() as u32 + 1;
    let root = Branch { kind: root, from: 0, to: leaves, link: count, parent: 0 };
    branches.push(root);
    // The ancestors of the node being read: each with its first descendant and its new place.
    let mut open: Vec<(Branch, u32, u32)> = Vec::new();
    let mut parent = (root, u32::MAX, 0);
    for index in (0..count - 1).rev() {
        let mut branch = branches[index as usize];
        let (first, depth) = (branch.link, open.len() as u32 + 1);
        if branch.from >= branch.to {
            branch.to = branch.to.clamp(parent.0.from, parent.0.to);
            branch.from = branch.to;
        }
        (branch.parent, branch.link) = (parent.2, index + depth + 1);
        if first < index {
            open.push(core::mem::replace(&mut parent, (branch, first, first + depth)));
            continue;
        }
        branches[(first + depth) as usize] = branch;
        while parent.1 == index
            && let Some(above) = open.pop()
        {
            branches[parent.2 as usize] = parent.0;
            parent = above;
        }
    }
    branches[0] = root;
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
