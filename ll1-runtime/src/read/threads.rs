//! The threads of a simulation between two tokens, and what it knows of their calls.

use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::cmp::Reverse;

use super::stacks::{OUTSIDE, Stacks, Thread};
use crate::cursor::Gap;
use crate::lean::LeanVec;
use crate::lexer::Offer;
use crate::map::{Key, Map};
use crate::table::{Bar, Op, Program};

pub(super) const NONE: u32 = u32::MAX;

/// The first and the last candidate that something serves.
pub(super) type Range = [u32; 2];

/// A place where a call has returned, in a list of them.
#[derive(Clone, Copy)]
pub(super) struct End {
    pub gap: Gap,
    /// The offer under which the token there was read.
    pub offer: Offer,
    pub bar: Bar,
    pub next: u32,
}

/// What the simulation knows of a call in its graph.
pub(super) struct Facts {
    /// `None` once it is known to be unfinished.
    pub key: Option<Key>,
    /// The last of its ends.
    pub ends: u32,
    pub serves: Range,
    /// The stack outside that it is as good as, if there is one.
    pub frame: Option<u32>,
}

#[derive(Default)]
pub(super) struct Threads {
    /// By call.
    pub facts: Vec<Facts>,
    /// The threads that have taken the token.
    pub taken: Vec<Thread>,
    /// Those outside that must wait until all inside have run, so as to run in order.
    pub deferred: Vec<Thread>,
    /// Those that wait for a later gap, each with its offer; and by that gap, its index there.
    pub jumpers: Vec<(Thread, Offer)>,
    pub landings: BinaryHeap<Reverse<(Gap, usize)>>,
    /// The calls that have lost a thread, and so may lack some of their ends.
    pub deserted: Vec<u32>,
    /// The ends of calls in this simulation, and of those that are remembered.
    pub ends: Vec<End>,
    /// By gap, token, row and bar: the last end of a call that is known to have no others.
    pub known: Map,
    /// By candidate, the first gap at which it has skipped a token that a rival took. That is
    /// [`Gap::MAX`] if it has not, as for those past the end of the list.
    pub skips: Vec<Gap>,
}

impl Threads {
    pub(super) fn serves(&self, thread: &Thread) -> Range {
        self.facts.get(thread.call as usize).map_or([thread.note; 2], |facts| facts.serves)
    }

    /// Of two candidates that fit the input, the one with the lower rank is taken.
    pub(super) fn rank(&self, candidate: u32) -> (Reverse<Gap>, u32) {
        (Reverse(self.skips.get(candidate as usize).copied().unwrap_or(Gap::MAX)), candidate)
    }

    /// Notes the candidates whose threads all skip the first token after `gap`. `starts` has each
    /// thread there, with the offset of the token that it reads.
    pub(super) fn note_skips(&mut self, gap: Gap, starts: &[(usize, Thread)]) {
        let first = starts.iter().map(|&(start, _)| start).min();
        let (mut takers, mut skippers) = (Vec::new(), Vec::new());
        for (start, thread) in starts {
            let group = if Some(*start) == first { &mut takers } else { &mut skippers };
            let [first, last] = self.serves(thread);
            group.push(first as usize..=last as usize);
        }
        for candidate in skippers.into_iter().flatten() {
            if !takers.iter().any(|served| served.contains(&candidate)) {
                self.skips.resize(self.skips.len().max(candidate + 1), Gap::MAX);
                self.skips[candidate] = self.skips[candidate].min(gap);
            }
        }
    }

    pub(super) fn wait(&mut self, gap: Gap, thread: Thread, offer: Offer) {
        self.landings.push(Reverse((gap, self.jumpers.len())));
        self.jumpers.push((thread, offer));
    }

    pub(super) fn live(&self) -> impl Iterator<Item = &Thread> {
        self.taken.iter().chain(self.landings.iter().map(|landing| &self.jumpers[landing.0.1].0))
    }

    /// Works out whom the calls from `first` on serve. A caller may be a later call than its callee.
    pub(super) fn find_served(&mut self, stacks: &Stacks, first: usize) {
        let (mut is_first_round, mut is_unsettled) = (true, true);
        while core::mem::take(&mut is_unsettled) {
            for call in first..self.facts.len() {
                let mut serves = self.facts[call].serves;
                for caller in stacks.callers(call as u32) {
                    serves = union(serves, self.serves(&caller));
                    is_unsettled |= is_first_round && (call as u32..OUTSIDE).contains(&caller.call);
                }
                is_unsettled |= !is_first_round && self.facts[call].serves != serves;
                self.facts[call].serves = serves;
            }
            is_first_round = false;
        }
    }

    /// Works out which of the calls from `first` on are as good as a frame of `context`.
    pub(super) fn find_frames(
        &mut self,
        program: &Program<'_>,
        stacks: &Stacks,
        first: usize,
        context: &[u32],
    ) {
        // A frame's address is after the instructions that end its call.
        let back = |address: u32| {
            let end = (address..).find(|&at| !matches!(program.op(at), Op::Leave | Op::Step(_)))?;
            (program.op(end) == Op::Frame(0)).then_some(end + 1)
        };
        let mut is_unsettled = true;
        while core::mem::take(&mut is_unsettled) {
            for call in first..self.facts.len() {
                let mut frames = stacks.callers(call as u32).map(|caller| {
                    let below = self
                        .facts
                        .get(caller.call as usize)
                        .map_or(Some(caller.call), |it| it.frame)?;
                    (*context.get((below - OUTSIDE) as usize)? == back(caller.address)?)
                        .then_some(below + 1)
                });
                let frame =
                    frames.next().flatten().filter(|&it| frames.all(|other| other == Some(it)));
                is_unsettled |= core::mem::replace(&mut self.facts[call].frame, frame) != frame;
            }
        }
    }

    /// Remembers the calls in which no thread is left, as they have had all their ends.
    pub(super) fn remember(&mut self, stacks: &Stacks) {
        let mut open = Vec::of(self.live().map(|thread| thread.call));
        open.append(&mut self.deserted);
        while let Some(call) = open.pop() {
            if let Some(facts) = self.facts.get_mut(call as usize).filter(|it| it.key.is_some()) {
                facts.key = None;
                open.push_all(stacks.callers(call).map(|caller| caller.call));
            }
        }
        for (key, ends) in self.facts.iter().filter_map(|facts| Some((facts.key?, facts.ends))) {
            self.known.insert(key, ends);
        }
    }
}

pub(super) fn union(a: Range, b: Range) -> Range {
    [a[0].min(b[0]), a[1].max(b[1])]
}
