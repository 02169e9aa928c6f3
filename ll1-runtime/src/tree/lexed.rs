//! The input split into leaves, which is the first half of building a tree.

use alloc::vec::Vec;

use crate::cursor::{Buffered, Splitter, classify};
use crate::lean::LeanVec;
use crate::lexer::{
    LexError, Lexeme, LexerTable, NoScanner, Portion, Record, Scanner, TokenSource,
};
use crate::parser::{Limits, Parser};
use crate::predicate::Oracle;
use crate::replay::Replay;
use crate::span::floor_boundary;
use crate::table::{END, Entry, Kind, Program, drive};
use crate::{Error, Span, Token};

/// The longest input that a tree holds; a longer one becomes a single invalid leaf.
pub(super) const MAX_LEN: usize = u32::MAX as usize - 1;

/// A token or a stretch of skipped text. It starts where the leaf before it ends.
#[derive(Clone, Copy)]
pub(crate) struct Leaf {
    /// `u32::MAX` stands for the end of the text.
    pub end: u32,
    pub kind: Kind,
    /// Whether recovery made it up.
    pub missing: bool,
}

pub(crate) fn leaf_start(leaves: &[Leaf], text: &str, index: usize) -> usize {
    match index.checked_sub(1).map_or(0, |before| leaves[before].end) {
        u32::MAX => text.len(),
        end => end as usize,
    }
}

/// Text and its leaves. The last leaf is an empty one of kind [`END`].
pub struct Lexed<'a> {
    pub(crate) text: &'a str,
    pub(crate) leaves: Vec<Leaf>,
    /// Ascending by leaf.
    errors: Vec<(usize, LexError)>,
    /// The soft keywords that the parser took as other tokens, with their own kinds.
    retagged: Vec<(usize, Kind)>,
    invalid: Kind,
    /// Where an error at the end of the input is.
    end: usize,
}

impl Record for Vec<Leaf> {
    const KEEPS_SKIPPED: bool = true;

    #[inline(always)]
    fn skipped(&mut self, kind: Kind, end: usize) {
        self.push(Leaf { end: end as u32, kind, missing: false });
    }

    fn heard(&self) -> usize {
        self.len()
    }

    fn forget(&mut self, heard: usize) {
        self.truncate(heard);
    }
}

impl<'a> Lexed<'a> {
    fn new(text: &'a str, invalid: Kind) -> Self {
        let (leaves, errors, retagged) = (Vec::new(), Vec::new(), Vec::new());
        let mut lexed = Self { text, leaves, errors, retagged, invalid, end: text.len() };
        if lexed.is_too_large() {
            lexed.push(invalid, u32::MAX as usize);
            lexed.push(END, u32::MAX as usize);
        } else {
            lexed.leaves.reserve(text.len() / 8 + 2);
        }
        lexed
    }

    /// With no tokens yet, and all before `at` as skipped text.
    pub(crate) fn after(text: &'a str, at: usize, invalid: Kind) -> Self {
        let leaves = Vec::from([Leaf { end: at as u32, kind: invalid + 1, missing: false }]);
        Self { text, leaves, errors: Vec::new(), retagged: Vec::new(), invalid, end: text.len() }
    }

    /// Splits `text` with the built-in lexer.
    pub fn split<S: Scanner>(text: &'a str, table: &LexerTable<'_>, portion: Portion) -> Self {
        let mut lexed = Self::new(text, table.terminals.invalid);
        if lexed.is_too_large() {
            return lexed;
        }
        let mut source = TokenSource::new(table);
        let mut at = source.start(text, portion, &mut lexed.leaves);
        loop {
            let lexeme = source.lexeme::<S>(text, at, &mut lexed.leaves);
            at = lexeme.span.end;
            if lexed.add(lexeme) == END {
                return lexed;
            }
        }
    }

    /// Splits `text` as a parser does that runs `program`, unless that refuses it. Predicates count as
    /// possibly true.
    pub fn split_by(
        program: &Program<'_>,
        entry: Entry,
        text: &'a str,
        table: &LexerTable<'_>,
    ) -> Option<Self> {
        let mut lexed =
            Some(Self::new(text, table.terminals.invalid)).filter(|it| !it.is_too_large())?;
        let parser = Parser::new(
            Buffered::<NoScanner, _>::new(text, table, entry, lexed.leaves),
            Limits::NONE,
        );
        let run = |parser: &mut _| {
            drive(program, entry.address, (parser, &mut ()), |_, (), _| Ok(()), |_, (), _, _| None)
        };
        lexed.leaves = parser.attempt(run).ok()?.into_record();
        lexed.push(END, text.len());
        Some(lexed)
    }

    /// Adds a token, and gives its kind.
    #[inline(always)]
    pub(crate) fn add(&mut self, Lexeme { kind, span, problem }: Lexeme) -> Kind {
        if problem.is_some() {
            self.blame(problem);
        }
        self.push(kind, span.end);
        kind
    }

    /// Keeps only so many `leaves`.
    pub(crate) fn truncate(&mut self, leaves: usize) {
        self.leaves.truncate(leaves);
        self.errors.truncate(self.errors.partition_point(|error| error.0 < leaves));
    }

    /// Lays the user's tokens over `text`. The gaps between them become skipped text, and
    /// spans that overlap or stray are cut to fit, so that the tree is lossless all the same.
    /// Each token that is not skipped goes to `keep`.
    pub fn gather<K>(
        text: &'a str,
        items: impl Iterator<Item: Token<K>>,
        (classifier, invalid): (impl Fn(&K) -> Kind, Kind),
        mut keep: impl FnMut(Option<K>),
    ) -> Self {
        let mut lexed = Self::new(text, invalid);
        if lexed.is_too_large() {
            return lexed;
        }
        let (gap, mut at) = (lexed.invalid + 1, 0);
        for item in items {
            let (lexeme, token) = classify(item, &classifier, invalid);
            if lexeme.kind <= invalid {
                keep(token);
            }
            let start = floor_boundary(text, lexeme.span.start).max(at);
            if start > at {
                lexed.push(gap, start);
            }
            at = floor_boundary(text, lexeme.span.end).max(start);
            lexed.blame(lexeme.problem);
            lexed.push(lexeme.kind, at);
        }
        lexed.end = at;
        if at < text.len() {
            lexed.push(gap, text.len());
        }
        lexed.push(END, text.len());
        lexed
    }

    pub(crate) fn is_too_large(&self) -> bool {
        self.text.len() > MAX_LEN
    }

    #[inline(always)]
    fn push(&mut self, kind: Kind, end: usize) {
        self.leaves.push(Leaf { end: end as u32, kind, missing: false });
    }

    #[cold]
    fn blame(&mut self, problem: Option<LexError>) {
        self.errors.push_all(problem.map(|problem| (self.leaves.len(), problem)));
    }

    /// The kind and span of each token, the end included, without the skipped text.
    pub fn tokens(&self) -> impl Iterator<Item = (Kind, Span)> {
        self.tokens_from(0).map(|index| (self.leaves[index].kind, self.span(index)))
    }

    /// The leaves from `index` on that the parser sees.
    pub(crate) fn tokens_from(&self, index: usize) -> impl Iterator<Item = usize> {
        (index..self.leaves.len()).filter(|&index| self.leaves[index].kind <= self.invalid)
    }

    pub(crate) fn span(&self, index: usize) -> Span {
        let start = |index| leaf_start(&self.leaves, self.text, index);
        match self.leaves[index].kind {
            END => Span::new(self.end, self.end),
            _ => Span::new(start(index), start(index + 1)),
        }
    }

    pub(crate) fn lexeme(&self, index: usize) -> Lexeme {
        let problem = self.errors.binary_search_by_key(&index, |&(leaf, _)| leaf).ok();
        let problem = problem.map(|found| self.errors[found].1.clone());
        Lexeme { kind: self.leaves[index].kind, span: self.span(index), problem }
    }

    #[cold]
    pub(crate) fn retag(&mut self, index: usize, kind: Kind) {
        self.retagged.push((index, core::mem::replace(&mut self.leaves[index].kind, kind)));
    }

    /// Undoes what a failed parse did to soft keywords.
    pub(crate) fn restore_tags(&mut self) {
        for (index, kind) in self.retagged.drain(..) {
            self.leaves[index].kind = kind;
        }
    }

    /// Why a parser stopped at the leaf `stop`.
    pub(crate) fn first_error(
        &self,
        program: &Program<'_>,
        entry: Entry,
        stop: usize,
        oracle: &Oracle<'_>,
    ) -> Error {
        let mut replay = Replay::new(program, entry);
        for index in self.tokens_from(0).take_while(|&index| index < stop) {
            replay.push(self.lexeme(index), oracle);
        }
        replay.error(
            &mut self.tokens_from(stop).map(|index| self.lexeme(index)),
            Some(self.text),
            oracle,
        )
    }
}
