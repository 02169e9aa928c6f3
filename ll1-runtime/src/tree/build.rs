//! From input to a finished tree, by the fast way or through recovery.

use alloc::format;
use alloc::vec::Vec;

use super::lexed::MAX_LEN;
use super::{BuildTree, Leaf, Lexed, Nodes, Tree, TreeRecorder};
use crate::cursor::{Cursor, LexedCursor, Splitter};
use crate::lexer::{LexerTable, Scanner};
use crate::parser::{Limits, Parsed, Parser};
use crate::predicate::Oracle;
use crate::table::{Entry, Program, drive};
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
    /// The tree that `rule` builds from `text`, or the first error.
    pub fn parse_text<'t, C: Splitter<'t, TreeRecorder>>(
        &self,
        (text, table): (&'a str, &'t LexerTable<'t>),
        entry: Entry,
        limits: Limits,
        rule: impl FnOnce(&mut Parser<C>) -> Parsed<()>,
    ) -> Result<Tree<'a, K>, Error>
    where
        'a: 't,
    {
        let mut parser = fused::<C>(text, table, entry, limits).ok_or_else(too_large)?;
        parser.run(&self.program, entry, rule)?;
        let TreeRecorder { leaves, nodes, .. } = parser.into_cursor().into_record();
        Ok(self.finish(text, leaves, nodes, entry))
    }

    /// The tree for any text. `rule` has the first go; if it fails, by a mistake in the input or
    /// by running out of `limits`, recovery starts again from the beginning.
    pub fn tree_text<S: Scanner, C: Splitter<'a, TreeRecorder>>(
        &self,
        (text, table): (&'a str, &'static LexerTable<'static>),
        entry: Entry,
        (limits, oracle): (Limits, &Oracle<'_>),
        rule: impl FnOnce(&mut Parser<C>) -> Parsed<()>,
    ) -> Tree<'a, K> {
        match fused::<C>(text, table, entry, limits)
            .and_then(|parser| parser.attempt(rule).ok())
            .map(C::into_record)
        {
            Some(TreeRecorder { leaves, nodes, .. }) => self.finish(text, leaves, nodes, entry),
            None => self.recover(
                Lexed::split::<S>(text, table, entry.portion),
                Some(table),
                entry,
                oracle,
            ),
        }
    }

    /// As [`parse_text`](Self::parse_text), for input that is already split.
    pub fn parse(
        &self,
        lexed: Lexed<'a>,
        entry: Entry,
        limits: Limits,
        rule: impl FnOnce(&mut Parser<LexedCursor<'a>>) -> Parsed<()>,
    ) -> Result<Tree<'a, K>, Error> {
        if lexed.is_too_large() {
            return Err(too_large());
        }
        let mut parser =
            Parser::new(LexedCursor::new(lexed, self.program.terminals, false), limits);
        parser.run(&self.program, entry, rule)?;
        Ok(self.finish_leaves(parser.into_cursor(), entry))
    }

    /// As [`tree_text`](Self::tree_text), for input that is already split.
    pub fn tree(
        &self,
        lexed: Lexed<'a>,
        entry: Entry,
        (limits, oracle): (Limits, &Oracle<'_>),
        rule: impl FnOnce(&mut Parser<LexedCursor<'a>>) -> Parsed<()>,
    ) -> Tree<'a, K> {
        match Parser::new(LexedCursor::new(lexed, self.program.terminals, false), limits)
            .attempt(rule)
        {
            Ok(cursor) => self.finish_leaves(cursor, entry),
            Err(mut cursor) => {
                cursor.lexed.restore_tags();
                self.recover(cursor.lexed, None, entry, oracle)
            }
        }
    }

    /// Builds the nodes by the table.
    pub fn drive<C: Cursor + BuildTree>(
        &self,
        entry: Entry,
        parser: &mut Parser<C>,
        oracle: &Oracle<'_>,
    ) -> Parsed<()> {
        drive_tree(&self.program, entry, parser, oracle)
    }

    /// The tree for any text, by recovery alone. `table` is what split it, unless the user's lexer did.
    #[cold]
    pub fn recover(
        &self,
        lexed: Lexed<'a>,
        table: Option<&LexerTable<'_>>,
        entry: Entry,
        oracle: &Oracle<'_>,
    ) -> Tree<'a, K> {
        let too_large = lexed.is_too_large().then(too_large);
        let recovered = recover::recover(&self.program, entry, lexed, table, oracle);
        let mut tree = self.finish_leaves(recovered.cursor, entry);
        tree.errors = too_large.map_or(recovered.errors, |error| [error].into());
        tree.recovery_work = recovered.work;
        recover::point_at_openers(
            &mut tree,
            &recovered.missing,
            self.program.terminals.line_breaks(),
        );
        if let Some(blocks) = self.program.terminals.layout.and_then(|layout| layout.blocks) {
            tree.empty_missing_blocks(blocks);
        }
        tree
    }

    fn finish_leaves(&self, mut cursor: LexedCursor<'a>, entry: Entry) -> Tree<'a, K> {
        cursor.lexed.leaves.pop();
        self.finish(cursor.lexed.text, cursor.lexed.leaves, cursor.nodes, entry)
    }

    fn finish(&self, text: &'a str, leaves: Vec<Leaf>, nodes: Nodes, entry: Entry) -> Tree<'a, K> {
        let branches = nodes.finish(entry, leaves.len() as u32);
        let (invalid, errors) = (self.program.terminals.invalid, Vec::new());
        Tree {
            text,
            names: self.names,
            kinds: self.kinds,
            invalid,
            leaves,
            branches,
            errors,
            recovery_work: 0,
        }
    }
}

#[inline]
pub(crate) fn drive_tree<C: Cursor + BuildTree>(
    program: &Program<'_>,
    entry: Entry,
    parser: &mut Parser<C>,
    oracle: &Oracle<'_>,
) -> Parsed<()> {
    let step = |parser: &mut Parser<C>, marks: &mut _, step| parser.step(marks, step);
    drive(program, entry.address, (parser, &mut Vec::new()), step, |_, _, id, at| oracle(id, at))
}

/// `None` if the text is too long for a tree.
fn fused<'a, C: Splitter<'a, TreeRecorder>>(
    text: &'a str,
    table: &'a LexerTable<'a>,
    entry: Entry,
    limits: Limits,
) -> Option<Parser<C>> {
    (text.len() <= MAX_LEN)
        .then(|| Parser::new(C::new(text, table, entry, TreeRecorder::new(text.len())), limits))
}

fn too_large() -> Error {
    let message = format!("the input is too long for a tree; the limit is {} bytes", u32::MAX - 1);
    let mut error = Error::new(ErrorKind::TooLarge, Span::default(), message);
    error.0.line_column = Some((1, 1));
    error
}
