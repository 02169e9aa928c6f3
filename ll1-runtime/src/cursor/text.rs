//! The built-in lexer, fused with the parser.
//!
//! No token is built. Where its first byte settles the next token's kind, that is all that is
//! read, and the token is scanned when it is taken, by code that knows which token it is.

use alloc::vec::Vec;
use core::marker::PhantomData;

use super::{Cursor, Mark, Resume, Splitter};
use crate::approach::{Start, approach};
use crate::lexer::{
    LexState, LexerTable, NoScanner, Offer, Record, Scanner, TokenSource, UNSETTLED,
};
use crate::parser::{Fail, Parsed};
use crate::predicate::{Answers, Sight};
use crate::replay::{Replay, astray};
use crate::table::{END, Entry, Kind, Program};
use crate::tree::{BuildTree, Nodes, TreeRecorder};
use crate::{Error, Span, recover};

/// A cursor over text, split by the scanner `S`, which tells `R` of all that it passes.
pub struct Text<'input, S, R = ()> {
    text: &'input str,
    kind: Kind,
    start: usize,
    /// The end of the next token, unless its first byte settled it.
    end: usize,
    last_end: usize,
    source: TokenSource<'input>,
    /// The start of a token and the kinds from it on, as several decisions may look from there.
    ahead: (usize, Vec<Kind>),
    answers: Answers,
    record: R,
    scanner: PhantomData<S>,
}

impl<'input, S: Scanner, R: Record> Splitter<'input, R> for Text<'input, S, R> {
    fn new(
        text: &'input str,
        table: &'input LexerTable<'input>,
        entry: Entry,
        mut record: R,
    ) -> Self {
        let mut source = TokenSource::new(table);
        source.offer = entry.offer;
        let start = source.start(text, entry.portion, &mut record);
        let mut cursor = Self {
            text,
            kind: END,
            start,
            end: start,
            last_end: start,
            source,
            ahead: (start, Vec::new()),
            answers: Answers::default(),
            record,
            scanner: PhantomData,
        };
        cursor.seek(start);
        cursor
    }

    fn into_record(self) -> R {
        self.record
    }
}

impl<'input, S: Scanner, R: Record> Text<'input, S, R> {
    /// Takes the next token, which must be the terminal `kind`, and gives its text.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn take(&mut self, kind: Kind) -> Parsed<&'input str> {
        let start = self.start;
        self.expect(kind)?;
        self.text.get(start..self.last_end).ok_or(Fail)
    }

    /// The text at `span`.
    #[inline]
    pub fn slice(&self, span: Span) -> &'input str {
        self.text.get(span.range()).unwrap_or("")
    }

    /// Moves to the first token from `at` on. What is not inlined hands the position back in
    /// registers, as the next scan would otherwise have to wait for it to pass through memory.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn seek(&mut self, at: usize) {
        (self.kind, self.start) = match self.source.settled::<S>(self.text, at) {
            UNSETTLED => self.search(at),
            kind => (kind, at),
        };
    }

    /// The kind and start of the first token from `at` on. It is apart from `scan`, so that white
    /// space before a settled token does not pay for setting up the DFA.
    #[inline(never)]
    fn search(&mut self, at: usize) -> (Kind, usize) {
        // So this calls nothing that comes back, and has no registers to save. A layout must see
        // the blanks.
        if S::LAYOUT || self.record.is_full() {
            return self.scan(at);
        }
        let at = self.source.skip_blanks::<S, R>(self.text, at, &mut self.record);
        match self.source.settled::<S>(self.text, at) {
            UNSETTLED => self.scan(at),
            kind => (kind, at),
        }
    }

    /// As [`search`](Self::search), by running the DFA.
    #[inline(never)]
    fn scan(&mut self, at: usize) -> (Kind, usize) {
        let (kind, start, end) =
            self.source.next_token::<S, R, true>(self.text, at, &mut self.record);
        self.end = end;
        (kind, start)
    }

    /// The end of the next token, which the scanner gave up on.
    #[cold]
    fn finish_slowly(&mut self) -> Parsed<usize> {
        let (kind, end) = self.source.longest_match(self.text, self.start);
        if kind == self.kind { Ok(end) } else { Err(Fail) }
    }

    #[inline(never)]
    fn next_end(&mut self) -> usize {
        match self.source.finish::<S>(self.kind, self.text, self.start, self.end) {
            Some(end) => end,
            None => self.source.longest_match(self.text, self.start).1,
        }
    }

    /// Finds the kinds of the next token and the `count` after it, and then goes back.
    fn look_ahead(&mut self, count: usize) {
        let here = (self.kind, self.start, self.end);
        let (modes, heard, offer) = (self.source.mark(), self.record.heard(), self.source.offer);
        self.ahead.0 = self.start;
        self.ahead.1.clear();
        self.ahead.1.push(self.kind);
        for places in 1..=count {
            let end = self.next_end();
            self.source.offer = self.source.table().guard_offer(places);
            self.seek(end);
            self.ahead.1.push(self.kind);
        }
        (self.kind, self.start, self.end) = here;
        self.source.reset(modes);
        self.source.offer = offer;
        self.record.forget(heard);
    }
}

impl<'input, S: Scanner> Resume<'input> for Text<'input, S> {
    fn source_mut(&mut self) -> &mut TokenSource<'input> {
        &mut self.source
    }

    fn state_after_next(&self) -> LexState {
        self.source.state
    }
}

impl<S> BuildTree for Text<'_, S, TreeRecorder> {
    #[inline(always)]
    fn nodes(&mut self) -> (&mut Nodes, usize) {
        (&mut self.record.nodes, self.record.leaves.len())
    }
}

impl<S: Scanner, R: Record> Cursor for Text<'_, S, R> {
    #[inline(always)]
    fn peek(&self) -> Kind {
        self.kind
    }

    #[inline]
    fn ahead(&mut self, n: usize) -> Kind {
        if self.ahead.0 != self.start || self.ahead.1.len() <= n {
            self.look_ahead(n);
        }
        self.ahead.1[n]
    }

    #[inline(always)]
    fn offer(&mut self, offer: impl FnOnce() -> Offer) {
        if S::OFFERS {
            self.source.offer = offer();
        }
    }

    #[inline]
    fn sight(&mut self, n: usize) -> Option<(Sight, usize)> {
        let end = if self.kind == END { self.start } else { self.next_end() };
        let sight = Sight { position: self.start, span: Span::new(self.start, end) };
        (n == 0).then(|| (sight, sight.offset_key()))
    }

    #[inline(always)]
    fn answers(&mut self) -> &mut Answers {
        &mut self.answers
    }

    #[inline(always)]
    fn position(&self) -> usize {
        self.start
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn expect(&mut self, kind: Kind) -> Parsed<()> {
        if !S::terminals(self.source.table()).matches(self.kind, kind) {
            return Err(Fail);
        }
        if kind == END {
            return Ok(());
        }
        let end = match self.source.finish::<S>(kind, self.text, self.start, self.end) {
            Some(end) => end,
            None => self.finish_slowly()?,
        };
        // An empty token leaves the start as it is.
        if S::LAYOUT {
            self.ahead.1.clear();
        }
        self.last_end = end;
        self.record.token(kind, end);
        self.seek(end);
        Ok(())
    }

    #[inline]
    fn mark(&self) -> Mark {
        Mark { before: self.last_end, start: self.start }
    }

    fn source(&self) -> Option<&str> {
        Some(self.text)
    }

    fn syntax_error(&mut self, program: &Program<'_>, entry: Entry) -> Error {
        explain::<S, Text<'_, S>>(
            self.text,
            self.source.table(),
            self.start,
            (program, entry),
            &self.answers,
        )
    }
}

/// Splits `text` again, to explain why the parser stopped before the token at `stop`.
pub(super) fn explain<'a, S: Scanner, C: Resume<'a>>(
    text: &'a str,
    table: &'a LexerTable<'a>,
    stop: usize,
    (program, entry): (&Program<'_>, Entry),
    answers: &Answers,
) -> Error {
    let oracle = |id, sight: Sight| answers.get(sight.offset_key(), id);
    let start = approach::<C>((text, table), (program, entry), &oracle);
    if S::OFFERS {
        return recover::first_error(program, entry, (text, start), &oracle)
            .unwrap_or_else(|| astray(program, Span::new(stop, stop)));
    }
    let Start { address, stack, place, mut source } = start;
    let (mut replay, mut at) = (Replay::at(program, address, &stack), place.at);
    source.state = place.state;
    let tokens = core::iter::repeat_with(|| {
        let token = source.lexeme::<NoScanner>(text, at, &mut ());
        at = token.span.end;
        token
    });
    let mut tokens = tokens.peekable();
    while let Some(taken) = tokens.next_if(|token| token.span.start < stop && token.kind != END) {
        replay.push(taken, &oracle);
    }
    replay.error(&mut tokens, Some(text), &oracle)
}
