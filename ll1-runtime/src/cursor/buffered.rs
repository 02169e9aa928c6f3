//! The built-in lexer, for a grammar that reads on: it splits a batch of tokens at a time, so that
//! those which choices look at are not split again when they are taken. A batch ends before a token
//! that depends on the offer.

use alloc::vec::Vec;
use core::marker::PhantomData;

use super::lattice::{self, Edge, Edges, Gap};
use super::text::explain;
use super::{Cursor, Lattice, Mark, Resume, Splitter};
use crate::lexer::{LexState, LexerTable, Offer, Record, Scanner, TokenSource, UNSETTLED};
use crate::parser::{Fail, Parsed};
use crate::predicate::{Answers, Sight};
use crate::table::{END, Entry, Kind, Program};
use crate::tree::{BuildTree, Nodes, TreeRecorder};
use crate::{Error, Span};

const BATCH: usize = 128;

#[derive(Clone, Copy)]
struct Slot {
    span: Span,
    /// What the record had heard before it.
    leaf: u32,
    kind: Kind,
}

/// A cursor over text, split by the scanner `S`, which tells `R` of all that it passes.
pub struct Buffered<'input, S, R = ()> {
    text: &'input str,
    source: TokenSource<'input>,
    /// Some tokens that are taken, the next, and some after it. Nothing comes after the end of the
    /// input, or after an invalid token.
    slots: Vec<Slot>,
    /// The place of the next token in `slots`, and its kind.
    next: usize,
    kind: Kind,
    /// The tokens before those in `slots`.
    dropped: usize,
    last_end: usize,
    /// With soft tokens, modes or layout: the gap before the next token, and the gap and the state after each slot.
    gap: Gap,
    afters: Vec<(Gap, LexState)>,
    /// Whether the token after the slots is known to depend on the offer.
    is_at_split: bool,
    /// The offer under which to split ahead, if that can be done.
    probe: Option<Offer>,
    edges: Edges,
    /// What `places_to` has given last.
    last_places: usize,
    answers: Answers,
    record: R,
    scanner: PhantomData<S>,
}

impl<'input, S: Scanner, R: Record> Splitter<'input, R> for Buffered<'input, S, R> {
    fn new(
        text: &'input str,
        table: &'input LexerTable<'input>,
        entry: Entry,
        mut record: R,
    ) -> Self {
        let mut source =
            if S::OFFERS { TokenSource::persistent(table) } else { TokenSource::new(table) };
        source.offer = entry.offer;
        let (last_end, scanner) = (source.start(text, entry.portion, &mut record), PhantomData);
        let (slots, next, kind, dropped, gap, afters, is_at_split, edges) = Default::default();
        let mut cursor = Self {
            text,
            source,
            slots,
            next,
            kind,
            dropped,
            last_end,
            gap,
            afters,
            is_at_split,
            probe: table.probe(),
            edges,
            last_places: 0,
            answers: Answers::default(),
            record,
            scanner,
        };
        cursor.kind = cursor.arrive();
        cursor
    }

    fn into_record(self) -> R {
        self.record
    }
}

impl<'input, S: Scanner, R: Record> Buffered<'input, S, R> {
    /// Takes the next token, which must be the terminal `kind`, and gives its text.
    #[inline]
    pub fn take(&mut self, kind: Kind) -> Parsed<&'input str> {
        let span = self.slots[self.next].span;
        self.expect(kind)?;
        self.text.get(span.range()).ok_or(Fail)
    }

    /// The text at `span`.
    #[inline]
    pub fn slice(&self, span: Span) -> &'input str {
        self.text.get(span.range()).unwrap_or("")
    }

    /// The kind of the next token, which is in no slot yet.
    #[inline(never)]
    fn arrive(&mut self) -> Kind {
        if !S::OFFERS {
            return self.fill(0).unwrap_or(END);
        }
        self.dropped += core::mem::take(&mut self.next);
        self.slots.clear();
        self.afters.clear();
        self.is_at_split = false;
        let (kind, span) = self.split(self.last_end);
        self.keep(kind, span);
        kind
    }

    /// Splits on to the token `n` places after the next, or as far as can be, and gives its kind.
    #[inline(never)]
    fn fill(&mut self, n: usize) -> Option<Kind> {
        let last =
            self.slots.last().map_or((self.last_end, UNSETTLED), |it| (it.span.end, it.kind));
        let probe = if S::OFFERS { self.probe? } else { 0 };
        let ((mut at, mut kind), offer) = (last, core::mem::replace(&mut self.source.offer, probe));
        let (table, invalid) = (self.source.table(), S::terminals(self.source.table()).invalid);
        let is_last = |kind| kind == END || kind == invalid;
        if self.next * 2 >= self.slots.len() && !is_last(kind) {
            self.slots.drain(..self.next);
            self.afters.drain(..self.next.min(self.afters.len()));
            self.dropped += core::mem::take(&mut self.next);
        }
        while self.slots.len() <= self.next + n + BATCH && !is_last(kind) && !self.is_at_split {
            let (state, heard, span);
            (state, heard) = (self.source.state, self.record.heard());
            (kind, span) = self.split(at);
            if S::OFFERS && (kind == invalid || S::is_soft(table, kind)) {
                (self.source.state, self.is_at_split) = (state, true);
                self.record.forget(heard);
                break;
            }
            self.keep(kind, span);
            at = span.end;
        }
        self.source.offer = offer;
        self.slots.get(self.next + n).map(|slot| slot.kind).or((!self.is_at_split).then_some(kind))
    }

    #[inline(always)]
    fn keep(&mut self, kind: Kind, span: Span) {
        self.slots.push(Slot { span, leaf: self.record.heard() as u32, kind });
        if S::OFFERS || S::MODES || S::LAYOUT {
            let before = self.afters.last().map_or(self.gap, |last| last.0);
            self.afters.push((lattice::after(before, span.end), self.source.state));
        }
        if kind != END {
            self.record.skipped(kind, span.end);
        }
    }

    /// The first token from `at` on.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn split(&mut self, at: usize) -> (Kind, Span) {
        // A layout must see the blanks.
        let at = if S::LAYOUT {
            at
        } else {
            self.source.skip_blanks::<S, R>(self.text, at, &mut self.record)
        };
        let (kind, start, end) = match self.source.settled::<S>(self.text, at) {
            UNSETTLED => self.source.next_token::<S, R, true>(self.text, at, &mut self.record),
            kind => (kind, at, at),
        };
        let (kind, end) = match self.source.finish::<S>(kind, self.text, start, end) {
            Some(end) => (kind, end),
            None => self.source.longest_match(self.text, start),
        };
        (kind, Span::new(start, end))
    }
}

impl<'input, S: Scanner> Resume<'input> for Buffered<'input, S> {
    fn source_mut(&mut self) -> &mut TokenSource<'input> {
        &mut self.source
    }

    fn state_after_next(&self) -> LexState {
        self.afters.get(self.next).map(|after| after.1).unwrap_or_default()
    }
}

impl<S> BuildTree for Buffered<'_, S, TreeRecorder> {
    #[inline(always)]
    fn nodes(&mut self) -> (&mut Nodes, usize) {
        (&mut self.record.nodes, self.slots[self.next].leaf as usize)
    }
}

impl<S: Scanner, R: Record> Cursor for Buffered<'_, S, R> {
    #[inline(always)]
    fn peek(&self) -> Kind {
        self.kind
    }

    #[inline(always)]
    fn ahead(&mut self, n: usize) -> Kind {
        self.certain(n).unwrap_or_else(|| {
            let gap = self.after(0);
            self.guarded(gap, n).unwrap_or(END)
        })
    }

    #[inline(always)]
    fn certain(&mut self, n: usize) -> Option<Kind> {
        match self.slots.get(self.next + n) {
            Some(slot) => Some(slot.kind),
            None => self.fill(n),
        }
    }

    fn lattice(&mut self) -> Option<&mut dyn Lattice> {
        if S::OFFERS { Some(self) } else { None }
    }

    #[inline(always)]
    fn offer(&mut self, offer: impl FnOnce() -> Offer) {
        if S::OFFERS {
            self.source.offer = offer();
        }
    }

    #[inline]
    fn sight(&mut self, n: usize) -> Option<(Sight, usize)> {
        self.certain(n)?;
        let sight =
            Sight { position: self.position() + n, span: self.slots.get(self.next + n)?.span };
        Some((sight, sight.offset_key()))
    }

    #[inline(always)]
    fn answers(&mut self) -> &mut Answers {
        &mut self.answers
    }

    #[inline(always)]
    fn position(&self) -> usize {
        self.dropped + self.next
    }

    #[inline]
    fn expect(&mut self, kind: Kind) -> Parsed<()> {
        if !S::terminals(self.source.table()).matches(self.kind, kind) {
            return Err(Fail);
        }
        if kind != END {
            let Slot { span, leaf, .. } = self.slots[self.next];
            self.record.took(leaf, kind);
            if S::OFFERS {
                self.gap = self.afters[self.next].0;
            }
            (self.last_end, self.next) = (span.end, self.next + 1);
            self.kind = match self.slots.get(self.next) {
                Some(slot) => slot.kind,
                None => self.arrive(),
            };
        }
        Ok(())
    }

    #[inline]
    fn mark(&self) -> Mark {
        Mark { before: self.last_end, start: self.slots[self.next].span.start }
    }

    fn source(&self) -> Option<&str> {
        Some(self.text)
    }

    fn syntax_error(&mut self, program: &Program<'_>, entry: Entry) -> Error {
        explain::<S, Buffered<'_, S>>(
            self.text,
            self.source.table(),
            self.mark().start,
            (program, entry),
            &self.answers,
        )
    }
}

impl<S: Scanner, R: Record> Lattice for Buffered<'_, S, R> {
    fn here(&mut self) -> [Gap; 2] {
        [self.gap, self.after(0)]
    }

    fn after(&self, places: usize) -> Gap {
        self.afters[self.next + places].0
    }

    fn token(&mut self, gap: Gap, offer: Offer, work: &mut u64) -> Edge {
        if let Some(places @ 1..) = self.places_to(gap) {
            self.certain(places);
            if let Some(slot) = self.slots.get(self.next + places) {
                return Edge { kind: slot.kind, start: slot.span.start, end: self.after(places) };
            }
            self.edges.add_gap(gap, self.afters[self.next + places - 1].1);
        }
        self.edges.token::<S>(&mut self.source, self.text, (gap, offer), work)
    }

    fn places_to(&mut self, gap: Gap) -> Option<usize> {
        // Mostly it is the gap that was asked for last, or the one after that.
        for places in [self.last_places, self.last_places + 1, 1] {
            if places > 0 && self.afters.get(self.next + places - 1).is_some_and(|it| it.0 == gap) {
                self.last_places = places;
                return Some(places);
            }
        }
        while gap != self.gap {
            let count = self.afters.len() - self.next;
            match self.afters[self.next..].binary_search_by_key(&gap, |after| after.0) {
                Ok(before) => {
                    self.last_places = before + 1;
                    return Some(before + 1);
                }
                Err(place)
                    if place == count
                        && self.fill(count).is_some()
                        && self.afters.len() - self.next > count => {}
                Err(_) => return None,
            }
        }
        Some(0)
    }

    fn guard_offer(&self, places: usize) -> Offer {
        self.source.table().guard_offer(places)
    }

    fn forget(&mut self) {
        self.edges.clear();
    }
}
