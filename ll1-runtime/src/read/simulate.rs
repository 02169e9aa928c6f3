//! Runs the candidates of a fork side by side, without actions, until one is left.
//!
//! A candidate's own thread is *outside* the graph of calls: it stands on the parser's real stack,
//! and its note is its place in the fork. When it returns it goes on in the real caller, so the
//! choice is made in the full context. If two such threads come to one place, all that can follow
//! one can follow the other, and only that of the earlier candidate goes on. So an ambiguous
//! choice ends as soon as the readings meet. A call that returns just where a frame of the parser does is
//! as good as that frame, so its threads are moved outside, to meet those that are there.
//!
//! With soft tokens, each thread reads the text under its own offer. Those that are at the earliest
//! gap and read the same token there run together, and the others wait. A candidate that skips a
//! token which another takes, such as a soft line break, ranks below that one from then on.
//!
//! A thread runs the predicates that it comes to, until it passes an action that may change the state.
//! From there on it takes both answers.
//!
//! If only one thread takes an opening bracket, what is inside cannot tell the candidates apart, so it
//! jumps to the closing one.
//!
//! Where each finished call ended is remembered. A later choice inside this one then jumps over
//! those calls, and pays only for its own level.

use alloc::vec::Vec;
use core::cmp::Reverse;

use super::Ahead;
use super::brackets::{Brackets, UNCERTAIN};
use super::far::{Failure, is_too_complex};
use super::stacks::{Client, OUTSIDE, Stacks, Thread};
use super::threads::{End, Facts, NONE, Threads, union};
use crate::cursor::Gap;
use crate::lean::{LeanIterator, LeanVec};
use crate::lexer::Offer;
use crate::map::Key;
use crate::table::{Bar, END, Kind, Op, Program};

/// A simulation over fewer tokens is quicker done again than remembered.
const WORTH_REMEMBERING: usize = 8;

/// What a simulation has come to.
pub(super) struct Simulated {
    /// The candidate that is left.
    pub outcome: Result<u32, Failure>,
    /// The tokens that it took to find out.
    pub read: usize,
    /// How often it has returned to a caller of the parser's; `None` if the outcome depends on more
    /// than those callers and the tokens read.
    pub frames: Option<usize>,
}

#[derive(Default)]
pub(super) struct Simulation {
    stacks: Stacks,
    threads: Threads,
    running: Vec<Thread>,
}

/// One token of a simulation.
struct Step<'a> {
    threads: &'a mut Threads,
    tokens: &'a mut dyn Ahead,
    context: &'a [u32],
    /// The tokens since the fork, or under soft tokens about as many.
    read: usize,
    /// The token, the gaps around it, and an offer under which it is read.
    next: Kind,
    gaps: [Gap; 2],
    offer: Offer,
    has_lattice: bool,
    is_inside: bool,
    /// Whether a predicate has been run.
    has_asked: bool,
    /// The tokens that guards have looked at.
    seen: usize,
    /// As in [`Simulated`].
    frames: Option<usize>,
    /// The best candidate that has come to the end of the input.
    accepted: Option<u32>,
}

impl Client for Step<'_> {
    fn ahead(&mut self, places: u32) -> Option<Kind> {
        self.seen = self.seen.max(self.read + places as usize + 1);
        let Some(lattice) = self.tokens.lattice() else {
            return Some(self.tokens.at(self.read + places as usize));
        };
        Some(lattice.guarded(self.gaps[1], places as usize).unwrap_or(self.next))
    }

    fn answer(&mut self, predicate: u32) -> Option<bool> {
        (self.has_asked, self.frames) = (true, None);
        let places = self.places()?;
        self.tokens.ask(predicate, places)
    }

    fn changed(&mut self, bar: Bar) -> Bar {
        Bar(Bar::CHANGED).then(bar)
    }

    fn took(&mut self, thread: Thread, _: Kind) {
        self.threads.taken.push(thread);
    }

    fn intercepts(&mut self, row: u32, caller: Thread, agenda: &mut Vec<Thread>) -> bool {
        let Some(mut at) = self.threads.known.get(self.key(row, caller.bar)) else { return false };
        self.frames = None;
        while let Some(&End { gap, offer, bar, next }) = self.threads.ends.get(at as usize) {
            match gap == self.gaps[0] {
                true => agenda.push(Thread { bar: bar.then(caller.bar), ..caller }),
                false => self.threads.wait(gap, Thread { bar, ..caller }, offer),
            }
            at = next;
        }
        true
    }

    fn called(&mut self, row: u32, bar: Bar) {
        self.threads.facts.push(Facts {
            key: Some(self.key(row, bar)),
            ends: NONE,
            serves: [NONE, 0],
            frame: None,
        });
    }

    fn returns(&mut self, thread: Thread) -> Option<Thread> {
        let Threads { facts, ends, .. } = &mut *self.threads;
        if let Some(facts) = facts.get_mut(thread.call as usize) {
            let next = core::mem::replace(&mut facts.ends, ends.len() as u32);
            ends.push(End { gap: self.gaps[0], offer: self.offer, bar: thread.bar, next });
            return None;
        }
        let returns = self.context.len() + 1 - (thread.call - OUTSIDE) as usize;
        self.frames = self.frames.map(|frames| frames.max(returns));
        let Some(depth) = (thread.call - OUTSIDE).checked_sub(1) else {
            let accepted =
                self.accepted.into_iter().chain((self.next == END).then_some(thread.note));
            self.accepted = accepted.min_by_key(|&candidate| self.threads.rank(candidate));
            return None;
        };
        Some(Thread { address: self.context[depth as usize], call: OUTSIDE + depth, ..thread })
    }

    fn defers(&mut self, mut thread: Thread) -> bool {
        if self.is_inside
            && let Some(&Facts { frame: Some(call), serves: [note, _], .. }) =
                self.threads.facts.get(thread.call as usize)
        {
            self.dropped(thread);
            thread = Thread { call, note, ..thread };
        }
        let defers = self.is_inside && thread.call >= OUTSIDE;
        self.threads.deferred.push_all(defers.then_some(thread));
        defers
    }

    fn outranks(&self, first: Thread, second: Thread) -> bool {
        self.threads.rank(first.note) <= self.threads.rank(second.note)
    }

    fn dropped(&mut self, thread: Thread) {
        self.threads.deserted.push(thread.call);
    }
}

impl Simulation {
    /// Forgets the calls of earlier simulations, which the parser is past.
    pub(super) fn forget(&mut self) {
        self.threads.known.clear();
    }

    /// Runs the candidates of `fork`. `context` and `bar` are the parser's. The steps are added to
    /// `work`, which the `horizon` must allow.
    pub(super) fn run(
        &mut self,
        program: &Program<'_>,
        (fork, bar): (u32, Bar),
        context: &[u32],
        (tokens, brackets): (&mut dyn Ahead, &mut Brackets),
        (work, horizon): (&mut u64, usize),
    ) -> Simulated {
        let Self { stacks, threads, running } = self;
        threads.ends.truncate(if threads.known.is_empty() { 0 } else { usize::MAX });
        let (kept, position) = (threads.ends.len(), tokens.position());
        stacks.calls.clear();
        stacks.callers.clear();
        threads.facts.clear();
        threads.jumpers.clear();
        threads.landings.clear();
        threads.taken.clear();
        threads.deserted.clear();
        threads.skips.clear();
        let (next, gaps) = (tokens.at(0), tokens.lattice().map(|lattice| lattice.here()));
        let (has_lattice, gaps) =
            (gaps.is_some(), gaps.unwrap_or([position as Gap, position as Gap + 1]));
        let mut step = Step {
            threads,
            tokens,
            context,
            read: 0,
            next,
            gaps,
            offer: 0,
            has_lattice,
            is_inside: false,
            has_asked: false,
            seen: 0,
            frames: Some(0),
            accepted: None,
        };
        let count = if let Op::Fork { count, .. } = program.op(fork) { count } else { 0 };
        stacks.begin(0);
        for note in 0..count {
            let (address, call) =
                (program.candidate(fork, note)[1], OUTSIDE + context.len() as u32);
            stacks.run(program, next, Thread { address, call, note, bar }, &mut step);
        }
        let mut old_calls = 0;
        let outcome = loop {
            let first_new = core::mem::replace(&mut old_calls, stacks.calls.len());
            step.threads.find_served(stacks, first_new);
            // A thread that is moved outside would miss the actions of the callers that it leaves.
            if !program.changes {
                step.threads.find_frames(program, stacks, first_new, context);
            }
            *work += core::mem::take(&mut stacks.work) + step.threads.landings.len() as u64;
            let live = step.threads.live().map(|thread| step.threads.serves(thread));
            let is_over = step.threads.taken.is_empty() && step.threads.landings.is_empty();
            match live.chain(step.accepted.map(|it| [it; 2])).reduce(union) {
                None => break Err(Failure::Syntax),
                Some([first, last]) if first == last || is_over => break Ok(first),
                _ if is_too_complex(*work, horizon.max(position + step.read)) => {
                    break Err(Failure::TooComplex);
                }
                _ if step.skip_bracket(program, brackets).is_none() => break Err(Failure::Syntax),
                _ => step.advance(program, stacks, running, work),
            }
        };
        // What a predicate has said may not hold for a later choice.
        let (read, frames) = (step.seen.max(step.read + 1), step.frames);
        match outcome.is_ok() && read >= WORTH_REMEMBERING && !step.has_asked {
            true => threads.remember(stacks),
            false => threads.ends.truncate(kept),
        }
        Simulated { outcome, read, frames }
    }
}

impl Step<'_> {
    fn key(&self, row: u32, bar: Bar) -> Key {
        (self.gaps[0] ^ u64::from(self.next) << 48, u64::from(row) << 32 | u64::from(bar.0))
    }

    /// The tokens between the fork and this one, unless they depend on the offer.
    fn places(&mut self) -> Option<usize> {
        self.tokens.lattice().map_or(Some(self.read), |it| it.places_to(self.gaps[0]))
    }

    /// Moves a lone thread that has opened a bracket to the end of that. `None` if it has no end.
    fn skip_bracket(&mut self, program: &Program<'_>, brackets: &mut Brackets) -> Option<()> {
        if let [thread] = self.threads.taken[..]
            && self.threads.landings.is_empty()
            && !program.changes
            && let Some(&[open, close]) =
                program.automata?.brackets.iter().find(|it| it[0] == self.next)
            && let Some(address) = program.after_closer(thread.address, [open, close])
            && let Some(opener) = self.places()
            && self.tokens.certain(opener) == Some(open)
            && let closer =
                brackets.closer(opener, [open, close, program.terminals.invalid], self.tokens)?
            && closer != UNCERTAIN
        {
            let plain = (self.tokens.position() + closer + 1) as Gap;
            let after = self.tokens.lattice().map_or(plain, |it| it.after(closer));
            (self.read, self.gaps, self.frames) = (closer, [after - 1, after], None);
            self.threads.taken[0].address = address;
        }
        Some(())
    }

    /// Moves to the earliest token that a thread is waiting for, and puts its threads in `running`.
    fn gather(&mut self, program: &Program<'_>, running: &mut Vec<Thread>, work: &mut u64) {
        let (threads, [before, after]) = (&mut *self.threads, self.gaps);
        let landing = threads.landings.peek().map(|landing| landing.0.0);
        let gap = landing.filter(|&gap| gap < after || threads.taken.is_empty()).unwrap_or(after);
        running.clear();
        core::mem::swap(running, &mut threads.taken);
        let (mut lattice, mut first) =
            (if self.has_lattice { self.tokens.lattice() } else { None }, None);
        // Whether a thread with this offer reads the same token as the first.
        let mut joins = |offer: Offer| match (&mut lattice, first) {
            (None, _) => true,
            (_, Some((known, _))) if known == offer => true,
            (Some(lattice), _) => {
                let token = lattice.token(gap, offer, work);
                first.get_or_insert((offer, token)).1 == token
            }
        };
        let mut others = Vec::new();
        running.retain(|&thread| {
            let offer = program.offer(thread.address);
            let is_now = after == gap && joins(offer);
            others.push_all((!is_now).then_some((after, thread, offer)));
            is_now
        });
        while let Some(&Reverse((_, index))) = threads.landings.peek().filter(|it| it.0.0 == gap) {
            threads.landings.pop();
            match threads.jumpers[index] {
                (thread, offer) if joins(offer) => running.push(thread),
                (thread, offer) => others.push((gap, thread, offer)),
            }
        }
        if let Some(lattice) = lattice.filter(|_| gap > before && !others.is_empty())
            && let Some((_, token)) = first
        {
            let mut starts: Vec<_> = running.iter().map(|&thread| (token.start, thread)).collect();
            for &(_, thread, offer) in others.iter().filter(|other| other.0 == gap) {
                starts.push((lattice.token(gap, offer, work).start, thread));
            }
            threads.note_skips(gap, &starts);
        }
        others.into_iter().each(|(gap, thread, offer)| threads.wait(gap, thread, offer));
        self.read +=
            if first.is_some() { usize::from(gap > before) } else { (gap - before) as usize };
        let (offer, next, end) = match first {
            Some((offer, token)) => (offer, token.kind, token.end),
            None => (0, self.tokens.at(self.read), gap + 1),
        };
        (self.offer, self.next, self.gaps) = (offer, next, [gap, end]);
    }

    /// Runs the threads on the next token that any of them is waiting for.
    fn advance(
        &mut self,
        program: &Program<'_>,
        stacks: &mut Stacks,
        running: &mut Vec<Thread>,
        work: &mut u64,
    ) {
        self.gather(program, running, work);
        self.is_inside = true;
        stacks.begin(0);
        for &thread in &*running {
            if !self.defers(thread) {
                stacks.run(program, self.next, thread, self);
            }
        }
        running.clear();
        core::mem::swap(running, &mut self.threads.deferred);
        running.sort_unstable_by_key(|thread| self.threads.rank(thread.note));
        self.is_inside = false;
        running.iter().each(|&thread| stacks.run(program, self.next, thread, self));
    }
}
