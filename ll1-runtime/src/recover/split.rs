//! Splits the text again as recovery goes, where the tokens depend on the parser or on a repair.
//!
//! The tokens up to the parser's are the real ones. Those after it are split with no soft token on
//! offer, as far as they are needed: they are what a repair deletes, and what progress is measured in.
//! A trial splits the text for itself.

use alloc::vec::Vec;

use super::Recovery;
use super::repair::{Repair, Trial};
use crate::lean::{LeanIterator, LeanVec};
use crate::lexer::{Lexeme, LexerTable, NoScanner, Offer, Place, Portion, TokenSource};
use crate::predicate::Sight;
use crate::table::{END, Kind, State};
use crate::tree::Lexed;

/// How many tokens are split beyond those that are asked for. No search looks further unasked.
const MARGIN: usize = 48;
/// The most ways to split that are followed at a time, and the most steps to choose among them.
const WAYS: usize = 16;
const STEPS: usize = 256;

pub(super) struct Splitting<'r> {
    source: TokenSource<'r>,
    /// The place before each token, and the one after the last.
    places: Vec<Place>,
    /// The leaves before the first token, or the skipped text that belongs to that.
    first: usize,
    /// The states of other ways to split that came to an end further on, each with its offset.
    rivals: Vec<(usize, State)>,
}

impl<'r> Splitting<'r> {
    /// Takes the tokens out of `lexed`, unless they do not depend on the parser.
    pub(super) fn new(
        table: &'r LexerTable<'r>,
        portion: Portion,
        lexed: &mut Lexed<'_>,
    ) -> Option<Self> {
        (table.is_directed() && !lexed.is_too_large()).then(|| {
            let mut source = TokenSource::persistent(table);
            lexed.truncate(0);
            let at = source.start(lexed.text, portion, &mut lexed.leaves);
            let place = Place { at, state: source.state };
            Self::at(source, place, lexed)
        })
    }

    /// It goes on from `place`, which is where the leaves of `lexed` end. `source` is persistent.
    pub(super) fn at(source: TokenSource<'r>, place: Place, lexed: &Lexed<'_>) -> Self {
        Self { source, places: Vec::from([place]), first: lexed.leaves.len(), rivals: Vec::new() }
    }

    /// The token at `place` under `offer`, and the place after it.
    fn token(&mut self, text: &str, place: Place, offer: Offer, work: &mut u64) -> (Lexeme, Place) {
        let (lexeme, after) = self.source.lexeme_at::<NoScanner>(text, place, offer, &mut ());
        *work += (after.at - place.at) as u64 / 32;
        (lexeme, after)
    }
}

impl Recovery<'_, '_> {
    fn push_token(&mut self, offer: Offer) {
        let Some(Splitting { source, places, .. }) = &mut self.splitting else { return };
        let (lexeme, after) = source.lexeme_at::<NoScanner>(
            self.lexed.text,
            places[self.kinds.len()],
            offer,
            &mut self.lexed.leaves,
        );
        places.push(after);
        self.leaves.push(self.lexed.leaves.len());
        self.kinds.push(self.lexed.add(lexeme));
    }

    /// Makes sure that the tokens go on well past `token`, or else to the end.
    pub(super) fn reach(&mut self, token: usize) {
        while self.kinds.len() < token.saturating_add(MARGIN) && self.kinds.last() != Some(&END) {
            self.push_token(0);
        }
    }

    /// Splits `token` for the parser in `state`, and the tokens that a guard may see after it.
    /// Returns the state that is to take it.
    pub(super) fn split_for(&mut self, state: State, token: usize) -> State {
        let Some(Splitting { source, places, first, .. }) = &mut self.splitting else {
            return state;
        };
        let (table, place) = (source.table(), places[token]);
        places.truncate(token + 1);

        self.lexed.truncate(token.checked_sub(1).map_or(*first, |before| self.leaves[before] + 1));
        self.leaves.truncate(token);
        self.kinds.truncate(token);
        let mut ended = Vec::new();
        let (offer, state) = self.choose(state, place, &mut ended);
        if let Some(Splitting { rivals, .. }) = &mut self.splitting {
            rivals.retain(|rival| rival.0 >= place.at);
            rivals.push_all(ended);
        }
        self.push_token(offer);
        for places in 1..self.recognizer.program.lookahead {
            if self.kinds.last() != Some(&END) {
                self.push_token(table.guard_offer(places));
            }
        }
        state
    }

    /// The ways of `state` that read the same token at `place`, each group with one of its offers.
    /// As in a simulation, those that take a soft token come before those that skip it.
    fn readings(&mut self, state: State, place: Place) -> Vec<(Offer, State)> {
        let offers = self.recognizer.offers(state);
        let (Some(splitting), [_, _, ..]) = (&mut self.splitting, &offers[..]) else {
            return Vec::from([(offers.first().copied().unwrap_or(0), state)]);
        };
        let mut groups: Vec<((usize, Kind, usize), Vec<Offer>)> = Vec::new();
        for offer in offers {
            let (Lexeme { kind, span, .. }, after) =
                splitting.token(self.lexed.text, place, offer, &mut self.recognizer.work);
            let token = (span.start, kind, after.at);
            let later = groups.partition_point(|group| group.0.0 <= span.start);
            match groups.iter_mut().find(|group| group.0 == token) {
                Some(group) => group.1.push(offer),
                None => groups.insert(later, (token, Vec::from([offer]))),
            }
        }
        let narrow = |offers: &[Offer]| {
            if groups.len() == 1 { state } else { self.recognizer.narrow(state, offers) }
        };
        groups
            .iter()
            .map(|group| group.1[0])
            .zip(groups.iter().map(|group| &group.1[..]).map(narrow))
            .into_vec()
    }

    /// Of the [`readings`](Self::readings), the first of those that get furthest. Adds the ways
    /// that were seen to end to `ended`, with their offsets.
    fn choose(
        &mut self,
        state: State,
        place: Place,
        ended: &mut Vec<(usize, State)>,
    ) -> (Offer, State) {
        let readings = self.readings(state, place);
        if let [only] = readings[..] {
            return only;
        }
        let mut ways =
            Vec::of(readings.iter().enumerate().map(|(first, &reading)| (first, reading, place)));
        let (mut best, mut steps) = ((0, 0), 0..STEPS);
        // Once one has come to the end, only an earlier one can beat it.
        let is_open = |way: usize, first: usize, best: (usize, usize)| {
            if best.0 == usize::MAX { way < best.1 } else { way != first }
        };
        while steps.next().is_some() && ways.iter().any(|way| is_open(way.0, ways[0].0, best)) {
            let earliest =
                (0..ways.len()).min_by_key(|&way| (ways[way].2.at, ways.len() - way)).unwrap_or(0);
            let (first, (offer, state), place) = ways.remove(earliest);
            let Some((kind, state, after)) = self.take(state, place, offer) else {
                ended.push((place.at, state));
                continue;
            };
            let reached = if kind == END { usize::MAX } else { after.at };
            if (reached, best.1) > (best.0, first) {
                best = (reached, first);
            }
            let next = if kind == END { Vec::new() } else { self.readings(state, after) };
            for reading in next.into_iter().rev() {
                ways.insert(earliest, (first, reading, after));
            }
            ways.truncate(WAYS);
        }
        // The one that is left may have got no further yet, and may be about to fail.
        let Some(&(first, (mut offer, mut state), mut place)) =
            ways.first().filter(|_| best.0 != usize::MAX)
        else {
            return readings[best.1];
        };
        for _ in 0..STEPS {
            match self.take(state, place, offer) {
                Some((kind, _, after)) if kind == END || after.at > best.0 => break,
                Some((_, next, after)) => {
                    ((offer, state), place) = (self.readings(next, after)[0], after)
                }
                None => {
                    ended.push((place.at, state));
                    return readings[best.1];
                }
            }
        }
        readings[first]
    }

    /// The states in which other ways to split come to `token`.
    pub(super) fn rivals(&self, token: usize) -> Vec<State> {
        let Some(Splitting { places, rivals, .. }) = &self.splitting else { return Vec::new() };
        rivals.iter().filter(|rival| rival.0 == places[token].at).map(|rival| rival.1).into_vec()
    }

    /// The token at `place`, and the state and the place after it, if the parser takes it.
    fn take(
        &mut self,
        mut state: State,
        place: Place,
        offer: Offer,
    ) -> Option<(Kind, State, Place)> {
        let (splitting, work) = (self.splitting.as_mut()?, &mut self.recognizer.work);
        let (Lexeme { kind, span, .. }, after) =
            splitting.token(self.lexed.text, place, offer, work);
        let (mut kinds, mut ahead) = (Vec::from([kind]), after);
        for places in 1..self.recognizer.program.lookahead {
            let offer = splitting.source.table().guard_offer(places);
            let (token, after) = splitting.token(self.lexed.text, ahead, offer, work);
            kinds.push(token.kind);
            ahead = after;
        }
        let known = |_, id| (self.oracle)(id, Sight { position: place.at, span });
        self.recognizer.shift(&mut state, &kinds, &known).then_some((kind, state, after))
    }

    /// Whether `trial` takes its next token.
    pub(super) fn advance(&mut self, trial: &mut Trial) -> bool {
        if self.splitting.is_none() {
            let mut state = trial.state;
            let is_taken = self.shift(&mut state, trial.token);
            if is_taken {
                (trial.state, trial.token) = (state, trial.token + 1);
            }
            return is_taken;
        }
        let (offer, state) = self.choose(trial.state, trial.place, &mut Vec::new());
        let Some((kind, state, place)) = self.take(state, trial.place, offer) else { return false };
        (trial.state, trial.place) = (state, place);
        // An empty token passes one like it, and any other all that end within it.
        let mut may_be_empty = true;
        while self.kinds.get(trial.token).is_some_and(|&own| own != END || kind == END) {
            let span = self.span(trial.token);
            let is_beyond = span.end > place.at
                || span.start == place.at && (!may_be_empty || self.kinds[trial.token] != kind);
            if is_beyond && kind != END {
                break;
            }
            (trial.token, may_be_empty) = (trial.token + 1, false);
            self.reach(trial.token);
        }
        true
    }

    /// The place after the tokens that `repair` deletes.
    pub(super) fn place_after(&mut self, repair: &Repair) -> Place {
        let Some(Splitting { source, places, .. }) = &mut self.splitting else {
            return Place::default();
        };
        let (from, to) = (repair.from.token, repair.resumes_at());
        self.recognizer.work +=
            source.table().terminals.layout.map_or(0, |_| repair.deleted as u64 / 8);
        let state = source.without([places[from].state, places[to].state], &self.kinds[from..to]);
        Place { state, ..places[to] }
    }

    /// `place` after a repair has inserted `kind` there.
    pub(super) fn place_with(&mut self, place: Place, kind: Kind) -> Place {
        let splitting = self.splitting.as_mut();
        Place {
            state: splitting.map_or(place.state, |it| it.source.with(place.state, kind)),
            ..place
        }
    }

    /// Lets `token` be split from `place`.
    pub(super) fn resume_from(&mut self, token: usize, place: Place) {
        if let Some(Splitting { places, rivals, .. }) = &mut self.splitting {
            places[token] = place;
            rivals.clear();
        }
    }
}
