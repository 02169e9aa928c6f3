//! Many stacks at once, as a graph in which they share what they can.
//!
//! A *thread* is one way to go on: an address, and a *call* that it returns from. All threads that
//! call one row at one token share that call, which has a list of *callers*: the threads that go on
//! when it returns. So a rule runs once at a place however many alternatives need it there. In
//! `s -> e "=" e | e ";"` after the first token of `e`:
//!
//! ```text
//! thread: inside e ── call of e ─┬─ caller: • "=" e
//!                                └─ caller: • ";"
//! ```
//!
//! In a list of lists, `s -> b*; b -> c+;`, a new call of `b` starts at each item and none ends. But they
//! all go on in the same way. So where threads are many, one is dropped if an earlier one *covers* it.
//!
//! Calls and callers are only ever added, and a call gets callers only at its own token, so a list
//! of threads stays valid whatever is done later.

use alloc::vec::Vec;

use super::Scan;
use crate::map::{Key, Map};
use crate::table::{Bar, END, Kind, Op, Program};

/// In place of a call, this and a number: a stack that is not in the graph.
pub(super) const OUTSIDE: u32 = 1 << 31;
const NONE: u32 = u32::MAX;
/// With more places and calls than this at one token, covered threads are looked for at the next.
const CROWD: usize = 64;
/// The most earlier threads that one is compared with, and the most pairs of callers for each.
const RIVALS: u32 = 4;
const PAIRS: u32 = 128;

#[derive(Clone, Copy)]
pub(super) struct Thread {
    pub address: u32,
    pub call: u32,
    /// For the [`Client`] to use. It is zero at the start of a call.
    pub note: u32,
    pub bar: Bar,
}

#[derive(Clone, Copy)]
pub(super) struct Call {
    /// Its first caller and its last.
    pub callers: [u32; 2],
    /// The note with which it has returned at its own token, or [`NONE`].
    empty: u32,
    /// The bar of such a return, as far as it [outlasts tokens](Bar::CHANGED).
    changed: Bar,
}

#[derive(Clone, Copy)]
pub(super) struct Caller {
    pub thread: Thread,
    next: u32,
}

/// What the threads are run for.
pub(super) trait Client {
    /// The token so many places after the next, if it is known.
    fn ahead(&mut self, places: u32) -> Option<Kind>;
    /// What a predicate says of the next token, if that is known.
    fn answer(&mut self, predicate: u32) -> Option<bool>;
    /// The bar of a thread after an action that may have changed the state.
    fn changed(&mut self, bar: Bar) -> Bar {
        bar
    }
    /// A thread has taken the next token as the terminal `kind`, which may be the end.
    fn took(&mut self, thread: Thread, kind: Kind);
    /// A thread has met an operator that is barred.
    fn barred(&mut self) {}
    /// The note of `thread` once it has started on the production at its address.
    fn started(&mut self, thread: Thread) -> u32 {
        thread.note
    }
    /// The note of `caller`, once its call has returned with the note `inner`.
    fn resumed(&mut self, caller: Thread, _inner: u32) -> u32 {
        caller.note
    }
    /// Whether the client sees to this call of `row` itself, by adding to `agenda` or later.
    fn intercepts(&mut self, _row: u32, _caller: Thread, _agenda: &mut Vec<Thread>) -> bool {
        false
    }
    /// A call has been added.
    fn called(&mut self, _row: u32, _bar: Bar) {}
    /// A thread returns from its call. If that is outside, this gives the thread that goes on.
    fn returns(&mut self, _thread: Thread) -> Option<Thread> {
        None
    }
    /// Whether the client keeps back this thread, which a call has returned to, to run it later.
    fn defers(&mut self, _thread: Thread) -> bool {
        false
    }
    /// Whether, of two callers at one place outside, the first is all that matters.
    fn outranks(&self, _first: Thread, _second: Thread) -> bool {
        true
    }
    /// A thread ends here, as an earlier one covers it.
    fn dropped(&mut self, _thread: Thread) {}
}

#[derive(Default)]
pub(super) struct Stacks {
    pub calls: Vec<Call>,
    pub callers: Vec<Caller>,
    /// Calls, returns and threads so far.
    pub work: u64,
    /// The places that threads have been at, and the calls that they have made, at this token.
    seen: Map,
    agenda: Vec<Thread>,
    /// Whether there has been only one thread at this token, which cannot meet another.
    is_alone: bool,
    /// The pairs of callers that may still be compared in vain at this token.
    patience: u32,
    /// The calls that were made at earlier tokens.
    old_calls: u32,
}

/// What a [`Map`] knows a thread by.
#[inline(always)]
fn key(place: u32, call: u32, bar: Bar) -> Key {
    (u64::from(call) << 32 | u64::from(place), bar.0.into())
}

/// The candidate that the automaton of a lossy fork takes, unless it needs a token that is not known.
fn scan(program: &Program<'_>, fork: u32, client: &mut impl Client) -> Option<u32> {
    let (mut next, mut read) = (Scan::first(program, fork), 0);
    while let Scan::State(state) = next {
        read += 1;
        next = Scan::decode(program.automata?.states.get(state, client.ahead(read)?));
    }
    if let Scan::Take(candidate) = next { Some(candidate) } else { None }
}

impl Stacks {
    /// Goes on to the next token, which `count` threads will be run on.
    pub(super) fn begin(&mut self, count: usize) {
        let crowd = self.seen.len();
        self.patience = if crowd > CROWD { PAIRS + crowd as u32 / 8 } else { 0 };
        self.seen.clear();
        (self.is_alone, self.old_calls) = (count == 1, self.calls.len() as u32);
    }

    /// The callers of `call`, in the order in which they came.
    pub(super) fn callers(&self, call: u32) -> impl Iterator<Item = Thread> {
        let first = self.callers.get(self.calls[call as usize].callers[0] as usize);
        core::iter::successors(first, |it| self.callers.get(it.next as usize)).map(|it| it.thread)
    }

    /// Adds a call with one caller.
    pub(super) fn add_call(&mut self, caller: Thread) -> u32 {
        self.calls.push(Call {
            callers: [self.callers.len() as u32; 2],
            empty: NONE,
            changed: Bar::default(),
        });
        self.callers.push(Caller { thread: caller, next: NONE });
        self.calls.len() as u32 - 1
    }

    pub(super) fn add_caller(&mut self, call: u32, caller: Thread) {
        let new = self.callers.len() as u32;
        let last = core::mem::replace(&mut self.calls[call as usize].callers[1], new);
        self.callers[last as usize].next = new;
        self.callers.push(Caller { thread: caller, next: NONE });
    }

    #[inline(always)]
    fn is_first(&mut self, place: u32, thread: Thread) -> bool {
        self.is_alone || self.seen.insert(key(place, thread.call, thread.bar), 0).is_none()
    }

    #[inline(always)]
    fn is_new(&mut self, thread: Thread, client: &mut impl Client) -> bool {
        // A call that was made at this token may yet get more callers.
        let may_be_covered = self.patience > 0 && !self.is_alone && thread.call < self.old_calls;
        self.is_first(thread.address, thread)
            && !(may_be_covered && self.is_covered(thread, client))
    }

    /// Whether an earlier thread at its address can go on in every way that `thread` can.
    #[inline(never)]
    fn is_covered(&mut self, thread: Thread, client: &mut impl Client) -> bool {
        for rank in 1..=RIVALS {
            // No call has such a number.
            let place = key(thread.address, u32::MAX - rank, thread.bar);
            let Some(rival) = self.seen.insert(place, thread.call) else { break };
            let mut pairs = PAIRS;
            let covers = self.covers(rival, thread.call, &mut pairs, client);
            self.work += u64::from(PAIRS - pairs);
            if covers {
                client.dropped(thread);
                return true;
            }
            self.patience = self.patience.saturating_sub(PAIRS - pairs);
        }
        false
    }

    /// Whether `call` returns to everywhere that `other` does, as far as so many `pairs` can show.
    fn covers(&self, call: u32, other: u32, pairs: &mut u32, client: &impl Client) -> bool {
        self.callers(other).all(|second| {
            for first in self.callers(call) {
                let Some(left) = pairs.checked_sub(1) else { break };
                *pairs = left;
                let covers = match first.call.max(second.call) {
                    _ if first.address != second.address => false,
                    OUTSIDE.. => first.call == second.call && client.outranks(first, second),
                    _ => {
                        first.call == second.call
                            || self.covers(first.call, second.call, pairs, client)
                    }
                };
                if covers {
                    return true;
                }
            }
            false
        })
    }

    /// Runs `thread`, which is between two tokens or at a candidate, and all that it splits
    /// into. Each takes the token `next` or ends. Of two that meet, the first goes on.
    pub(super) fn run(
        &mut self,
        program: &Program<'_>,
        next: Kind,
        thread: Thread,
        client: &mut impl Client,
    ) {
        self.agenda.push(thread);
        while let Some(thread) = self.agenda.pop() {
            self.work += 1;
            let mut going = match program.op(thread.address) {
                Op::Test(_) | Op::Ask(_) | Op::Fork { .. } | Op::Fail => {
                    self.decide(program, thread, client)
                }
                _ => self.is_new(thread, client).then_some(thread),
            };
            while let Some(thread) = going {
                going = self.step(program, next, thread, client);
            }
        }
    }

    /// Runs one instruction, and gives the thread that goes on at once.
    #[inline(always)]
    fn step(
        &mut self,
        program: &Program<'_>,
        next: Kind,
        thread: Thread,
        client: &mut impl Client,
    ) -> Option<Thread> {
        let after = Thread { address: thread.address + 1, ..thread };
        match program.op(thread.address) {
            // The end of the input is never used up.
            Op::Match(END) if next == END => return Some(after),
            Op::Match(kind) | Op::Take(kind) if program.terminals.matches(next, kind) => {
                client.took(Thread { bar: thread.bar.then(Bar::default()), ..after }, kind);
            }
            Op::Accept if next == END => client.took(thread, END),
            Op::Match(_) | Op::Take(_) | Op::Accept | Op::Fail => {}
            Op::Test(_) | Op::Ask(_) | Op::Fork { .. } => {}
            Op::Bar(bar) => return Some(Thread { bar: thread.bar.and(bar), ..after }),
            Op::Change => return Some(Thread { bar: client.changed(thread.bar), ..after }),
            Op::Operator(number) if thread.bar.stops(number) => {
                if number < Bar::NO_CHAIN {
                    client.barred();
                }
            }
            Op::Call(row) => return self.call(program, (row, next), after, client),
            Op::Jump(row) | Op::LastCall(row) => {
                self.work += 1;
                let thread = Thread { address: program.lookup(row, next), ..thread };
                return self.decide(program, thread, client);
            }
            Op::Return => return self.finish(thread, client),
            _ => return Some(after),
        }
        None
    }

    /// Follows the tests and forks from the address of `thread` to the start of a production. The
    /// other ways that are open go on the agenda, still undecided, so that they run in order.
    #[inline(always)]
    fn decide(
        &mut self,
        program: &Program<'_>,
        mut thread: Thread,
        client: &mut impl Client,
    ) -> Option<Thread> {
        loop {
            thread.address = match program.op(thread.address) {
                Op::Fail => return None,
                Op::Fork { count, is_lossy } => {
                    let taken = is_lossy.then(|| scan(program, thread.address, client)).flatten();
                    let (first, end) = taken.map_or((0, count), |only| (only, only + 1));
                    self.is_alone &= end == first + 1;
                    for candidate in (first + 1..end).rev() {
                        self.postpone(
                            program,
                            program.candidate(thread.address, candidate)[1],
                            thread,
                            client,
                        );
                    }
                    program.candidate(thread.address, first)[1]
                }
                Op::Test(ahead) => match client.ahead(ahead) {
                    Some(kind) => program.after_test(thread.address, kind),
                    None => self.both_ways(program, thread, client),
                },
                Op::Ask(id) => {
                    match (thread.bar.0 < Bar::CHANGED).then(|| client.answer(id)).flatten() {
                        Some(holds) => program.branches(thread.address)[usize::from(!holds)],
                        None => self.both_ways(program, thread, client),
                    }
                }
                _ if !self.is_new(thread, client) => return None,
                _ => return Some(Thread { note: client.started(thread), ..thread }),
            };
        }
    }

    /// Where the test at the address of `thread` goes on if it holds. The other way is postponed.
    fn both_ways(
        &mut self,
        program: &Program<'_>,
        thread: Thread,
        client: &mut impl Client,
    ) -> u32 {
        let [then, otherwise] = program.branches(thread.address);
        self.is_alone = false;
        self.postpone(program, otherwise, thread, client);
        then
    }

    fn postpone(
        &mut self,
        program: &Program<'_>,
        address: u32,
        thread: Thread,
        client: &mut impl Client,
    ) {
        let mut thread = Thread { address, ..thread };
        if !matches!(program.op(address), Op::Test(_) | Op::Ask(_) | Op::Fork { .. }) {
            thread.note = client.started(thread);
        }
        self.agenda.push(thread);
    }

    #[inline(always)]
    fn call(
        &mut self,
        program: &Program<'_>,
        (row, next): (u32, Kind),
        caller: Thread,
        client: &mut impl Client,
    ) -> Option<Thread> {
        self.work += 1;
        let address = program.lookup(row, next);
        if address == Program::FAIL || client.intercepts(row, caller, &mut self.agenda) {
            return None;
        }
        // No call has this number, so the key is none of a thread's.
        let (own, new) = (key(row, u32::MAX, caller.bar), self.calls.len() as u32);
        if let Some(call) = if self.is_alone { None } else { self.seen.insert(own, new) } {
            self.add_caller(call, caller);
            let inner = Some(self.calls[call as usize].empty).filter(|&note| note != NONE)?;
            let bar = self.calls[call as usize].changed.then(caller.bar);
            let thread = Thread { note: client.resumed(caller, inner), bar, ..caller };
            return self.is_new(thread, client).then_some(thread);
        }
        client.called(row, caller.bar);
        let call = self.add_call(caller);
        self.decide(program, Thread { address, call, note: 0, bar: caller.bar }, client)
    }

    #[inline(always)]
    fn finish(&mut self, thread: Thread, client: &mut impl Client) -> Option<Thread> {
        self.work += 1;
        // No thread is ever at the address of `Fail`, so that stands for the end of a call.
        self.is_first(Program::FAIL, thread).then_some(())?;
        let outer = client.returns(thread);
        if thread.call >= OUTSIDE {
            return outer.filter(|&outer| self.is_first(outer.address, outer));
        }
        let call = &mut self.calls[thread.call as usize];
        if thread.call >= self.old_calls {
            (call.empty, call.changed) = (thread.note, thread.bar.then(call.changed));
        }
        let (mut at, waiting) = (call.callers[0], self.agenda.len());
        self.is_alone &= call.callers[0] == call.callers[1];
        while let Some(&Caller { thread: caller, next }) = self.callers.get(at as usize) {
            let resumed =
                Thread { note: client.resumed(caller, thread.note), bar: thread.bar, ..caller };
            if self.is_alone {
                return Some(resumed);
            } else if !client.defers(resumed) {
                self.agenda.push(resumed);
            }
            at = next;
        }
        self.agenda[waiting..].reverse();
        None
    }
}
