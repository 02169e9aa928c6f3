//! All the ways in which soft tokens can split the text ahead, for alternatives that run side by side.
//! After `List<List<T`, one reads `>>` and another `>`:
//!
//! ```text
//! • ─ > ─ • ─ > ─ • ─ x ─ •
//! └───── >> ──────┘
//! ```

use alloc::vec::Vec;

use crate::lexer::{LexState, Offer, Place, Scanner, TokenSource};
use crate::map::Map;
use crate::table::Kind;

/// A place between two tokens, by a number that grows along the text.
pub type Gap = u64;

/// The low bits of a [`Gap`], which count the empty tokens at its offset.
const EMPTY_BITS: u32 = 16;

/// A token that comes after some gap.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Edge {
    /// The terminal that it is.
    pub kind: Kind,
    /// The offset at which it starts, after any skipped text.
    pub start: usize,
    /// The gap after it.
    pub end: Gap,
}

/// The text ahead of a cursor.
pub trait Lattice {
    /// The gaps before and after the next token.
    fn here(&mut self) -> [Gap; 2];

    /// The token after `gap` under `offer`. The bytes read are added to `work`.
    fn token(&mut self, gap: Gap, offer: Offer, work: &mut u64) -> Edge;

    /// The kind of the token so many `places` after the one that ends at `gap`, as a guard sees it.
    fn guarded(&mut self, mut gap: Gap, places: usize) -> Option<Kind> {
        let mut kind = None;
        for place in 1..=places {
            let token = self.token(gap, self.guard_offer(place), &mut 0);
            (kind, gap) = (Some(token.kind), token.end);
        }
        kind
    }

    /// The tokens from the next one up to `gap`, if none of them depends on the offer.
    fn places_to(&mut self, gap: Gap) -> Option<usize>;

    /// The gap after the token so many `places` after the next, which is known to be certain.
    fn after(&self, places: usize) -> Gap;

    /// The offer for the token so many `places` after the next, as a guard sees it.
    fn guard_offer(&self, places: usize) -> Offer;

    /// Frees what is known of the text that the parser is past.
    fn forget(&mut self);
}

/// The gap after a token that ends at `end`, and that comes after `gap`.
#[inline]
pub(super) fn after(gap: Gap, end: usize) -> Gap {
    ((end as u64) << EMPTY_BITS).max(gap + 1)
}

/// The tokens that have been split so far.
#[derive(Default)]
pub(super) struct Edges {
    /// By gap, a place in `states`. If two ways to a gap differ in their state, the first counts.
    gaps: Map,
    states: Vec<LexState>,
    /// By gap and offer, a place in `tokens`.
    known: Map,
    tokens: Vec<Edge>,
}

impl Edges {
    pub(super) fn add_gap(&mut self, gap: Gap, state: LexState) {
        if self.gaps.insert((gap, 0), self.states.len() as u32).is_none() {
            self.states.push(state);
        }
    }

    /// As [`Lattice::token`], at a gap that has been added. `source` is left as it was.
    pub(super) fn token<S: Scanner>(
        &mut self,
        source: &mut TokenSource<'_>,
        text: &str,
        (gap, offer): (Gap, Offer),
        work: &mut u64,
    ) -> Edge {
        if let Some(known) = self.known.insert((gap, offer.into()), self.tokens.len() as u32) {
            return self.tokens[known as usize];
        }
        let (before, at) = ((source.state, source.offer), (gap >> EMPTY_BITS) as usize);
        let state = self.gaps.get((gap, 0)).map_or(before.0, |it| self.states[it as usize]);
        let (lexeme, place) = source.lexeme_at::<S>(text, Place { at, state }, offer, &mut ());
        (source.state, source.offer) = before;
        *work += (place.at - at) as u64 / 16;
        let token = Edge { kind: lexeme.kind, start: lexeme.span.start, end: after(gap, place.at) };
        self.add_gap(token.end, place.state);
        self.tokens.push(token);
        token
    }

    pub(super) fn clear(&mut self) {
        self.gaps.clear();
        self.states.clear();
        self.known.clear();
        self.tokens.clear();
    }
}
