//! Turns the states that were found into the runtime's, and says how far each fork reads.

use super::automaton::{Automaton, Target, Thread};
use super::stacks::{Site, Stacks};
use super::{Automata, Fork, Scan, Skip, State, bounded, order};
use crate::lower::Role;
use crate::resolve::{Lookahead, TermId};
use crate::util::{LeanIterator, LeanVec, SortedMap, SortedSet, graph};

/// How the automaton's results become those of one fork.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Outcomes {
    /// For each of the automaton's candidates, its place in the fork.
    places: Vec<u32>,
    /// Sets of candidates that it leaves undecided, each with the one that a single token would have
    /// picked. Any other set is simulated.
    settled: Vec<(u64, usize)>,
}

/// What can come of a state.
#[derive(Clone, Default)]
struct Summary {
    /// The candidates that it can take; of many, a few.
    takes: SortedSet<usize>,
    undecided: SortedSet<u64>,
    /// The most tokens that it reads; `None` if there is no limit.
    tokens: Option<usize>,
}

pub(super) struct Finisher<'a, 'g> {
    stacks: &'a mut Stacks<'g>,
    own: &'a Automaton,
    automata: &'a mut Automata,
    /// By state.
    summaries: Vec<Summary>,
    numbers: SortedMap<(usize, Outcomes), u32>,
    /// Whether the tokens ahead can depend on the candidate, as they do with soft tokens.
    has_offers: bool,
}

impl<'a, 'g> Finisher<'a, 'g> {
    pub(super) fn new(
        stacks: &'a mut Stacks<'g>,
        own: &'a Automaton,
        automata: &'a mut Automata,
        has_offers: bool,
    ) -> Self {
        let targets = |state: usize| own.drafts[state].targets();
        let edges =
            (0..own.drafts.len()).map(|state| targets(state).filter_map(Target::state).into_vec());
        let (components, mut summaries) =
            (graph::components(&Vec::of(edges)), vec![Summary::default(); own.drafts.len()]);
        for members in &components.members {
            let mut summary = Summary {
                tokens: (!components.cyclic[members[0]]).then_some(1),
                ..Summary::default()
            };
            let (mut last, all) = (None, members.iter().flat_map(|&state| targets(state)));
            for target in all.filter(|&target| last.replace(target) != Some(target)) {
                let own = summary_of(&summaries, target);
                summary.takes.extend(own.takes.iter().copied().take(if summary.takes.len() < 2 {
                    2
                } else {
                    0
                }));
                summary.undecided.extend(own.undecided.iter().copied());
                summary.tokens =
                    summary.tokens.zip(own.tokens).map(|(most, own)| most.max(own + 1));
            }
            members.iter().each(|&state| summaries[state] = summary.clone());
        }
        Self { stacks, own, automata, summaries, numbers: SortedMap::default(), has_offers }
    }

    /// The fork for each first token, or `None` for a conflict.
    pub(super) fn forks(mut self) -> Vec<(TermId, Option<Fork>)> {
        self.own.roots.iter().map(|&(token, root)| (token, self.fork(token, root))).into_vec()
    }

    fn fork(&mut self, token: TermId, root: Target) -> Option<Fork> {
        let Summary { undecided, tokens, .. } = summary_of(&self.summaries, root);
        let tokens = tokens.map(|tokens| tokens + 1);
        let lookahead = self.own.choice.lookahead;
        let has_predicate = |candidate: &usize| {
            self.own.guards[*candidate].as_ref().is_some_and(|it| it.predicate.is_some())
        };
        let asking = (0..self.own.guards.len().min(64))
            .filter(has_predicate)
            .fold(0, |bits, it| bits | 1_u64 << it);
        let (mut settled, mut reach) = (Vec::new(), None);
        match lookahead {
            _ if undecided.is_empty() => reach = tokens,
            Lookahead::Unbounded => {}
            Lookahead::Tokens(k) if self.is_decided_in_context(token, k) => reach = Some(k),
            Lookahead::Tokens(_) => {
                for &left in undecided.iter() {
                    match left & !asking {
                        rest if rest == left || left == u64::MAX => {
                            settled.push((left, self.settle(token, left)?))
                        }
                        rest if rest.count_ones() > 1 => drop(self.settle(token, rest)?),
                        _ => {}
                    }
                }
            }
        }
        let entries = order::entries(self.stacks, self.own, token);
        // Only a simulation can follow a promise or an offer. It prefers the same candidate.
        if self.has_offers || entries.iter().any(order::Entry::is_promise) {
            settled.clear();
        }
        // With `k` tokens, an operator that an operand can take is never left to the loop around it.
        let rule = &self.stacks.source.rules[self.stacks.instances.of[self.own.choice.instance].0];
        let is_climbing = rule.role == Role::Operators
            && lookahead != Lookahead::Unbounded
            && undecided.is_empty()
            && !self.has_offers;
        let is_lossy = is_climbing || !settled.is_empty();
        let mut places = vec![0; self.own.candidates.len()];
        for (place, entry) in entries.iter().enumerate().filter(|(_, entry)| !entry.is_promise()) {
            places[entry.candidate] = place as u32;
        }
        let scan = self.write(root, &Outcomes { places, settled });
        let indices = &self.stacks.instances.indices[self.own.choice.instance];
        let candidates: Vec<usize> =
            entries.iter().map(|entry| indices[self.own.candidates[entry.candidate]]).collect();
        let exits = entries.iter().enumerate().filter_map(|(place, it)| Some((place, it.exit?)));
        Some(match scan {
            Scan::Take(only) => Fork { is_lossy, ..Fork::sure(candidates[only as usize]) },
            _ => Fork {
                candidates,
                exits: exits.collect(),
                scan,
                reach: if is_lossy { tokens } else { reach },
                may_simulate: !undecided.is_empty() && (!is_lossy || asking != 0),
                is_lossy,
            },
        })
    }

    fn is_decided_in_context(&mut self, token: TermId, k: usize) -> bool {
        let (stacks, Automaton { choice, candidates, .. }) = (&mut *self.stacks, self.own);
        let (rule, after) = (choice.instance, stacks.after(choice.instance));
        let threads = candidates.iter().enumerate().map(|(candidate, &body)| Thread {
            candidate,
            is_guarded: false,
            stack: stacks.push_from(Site { rule, body, at: 0 }, after),
        });
        let threads = threads.into_vec();
        bounded::is_decided(stacks, rule, threads, token, k)
    }

    /// The one of the candidates `left` that a rule without `lookahead` would take on `token`, unless
    /// that has a conflict there. Their guards are known to hold.
    fn settle(&self, token: TermId, left: u64) -> Option<usize> {
        let (stacks, Automaton { choice, candidates, guards, .. }) = (&*self.stacks, self.own);
        let left = Vec::of(
            (0..candidates.len().min(64)).filter(|it| left != u64::MAX && left >> it & 1 == 1),
        );
        let body = |candidate: &usize| &stacks.bodies[choice.instance][candidates[*candidate]];
        match Vec::of(left.iter().copied().filter(|&it| guards[it].is_some()))[..] {
            [only] => Some(only),
            [] if !choice.open.contains(token) => {
                let keyword = left.iter().find(|it| body(it).starts.contains(token));
                let is_followed = choice.follow.contains(token);
                let empty = left.iter().find(|it| body(it).is_nullable && is_followed);
                let name = left.iter().find(|it| body(it).starts.contains(stacks.name(token)));
                keyword.or(empty).or(name).copied()
            }
            _ => None,
        }
    }

    /// Adds the states that `root` leads to, and gives it as the runtime has it.
    fn write(&mut self, root: Target, outcomes: &Outcomes) -> Scan {
        let mut work = Vec::new();
        let scan = self.scan(root, outcomes, &mut work);
        while let Some((state, number)) = work.pop() {
            let draft = &self.own.drafts[state];
            let (targets, otherwise) = (draft.cases.clone(), draft.otherwise);
            let (mut cases, mut counts) = (Vec::new(), SortedMap::<Scan, usize>::default());
            for (token, target) in targets {
                let scan = self.scan(target, outcomes, &mut work);
                *counts.or_default(scan) += usize::from(matches!(scan, Scan::Take(_)));
                cases.push((token, scan));
            }
            // Any candidate will do for a token that none can take: the parser then finds the error.
            let usual = counts
                .into_iter()
                .filter(|it| it.1 > 0)
                .max_by_key(|it| it.1)
                .map_or(Scan::Take(0), |it| it.0);
            let otherwise =
                otherwise.map_or(usual, |target| self.scan(target, outcomes, &mut work));
            cases.retain(|case| case.1 != otherwise);
            self.automata.states[number as usize] = State { cases, otherwise };
        }
        scan
    }

    /// A state that is new is given a number, and added to `work`.
    fn scan(&mut self, target: Target, outcomes: &Outcomes, work: &mut Vec<(usize, u32)>) -> Scan {
        let take = |candidate: usize| Scan::Take(outcomes.places[candidate]);
        let leaf = |left: &u64| {
            outcomes.settled.iter().find(|it| it.0 == *left).map_or(Scan::Simulate, |it| take(it.1))
        };
        let state = match target {
            Target::Take(candidate) => return take(candidate),
            Target::Undecided(left) => return leaf(&left),
            Target::State(state) | Target::Skip(_, state) => state,
        };
        // A state with one outcome need not be read.
        let Summary { takes, undecided, .. } = &self.summaries[state];
        let mut scans = takes.iter().copied().map(take).chain(undecided.iter().map(leaf));
        let first = scans.next().unwrap_or(Scan::Simulate);
        if scans.all(|scan| scan == first) {
            return first;
        }
        let states = &mut self.automata.states;
        let then = Scan::State(*self.numbers.get_or((state, outcomes.clone()), || {
            work.push((state, states.len() as u32));
            states.push(State { cases: Vec::new(), otherwise: Scan::Simulate });
            states.len() as u32 - 1
        }));
        let Target::Skip(brackets, _) = target else { return then };
        self.automata.skips.push(Skip { brackets, then });
        Scan::Skip(self.automata.skips.len() as u32 - 1)
    }
}

fn summary_of(summaries: &[Summary], target: Target) -> Summary {
    let leaf = Summary { tokens: Some(0), ..Summary::default() };
    match target {
        Target::Take(candidate) => Summary { takes: SortedSet::from_iter([candidate]), ..leaf },
        Target::Undecided(left) => Summary { undecided: SortedSet::from_iter([left]), ..leaf },
        Target::State(state) => summaries[state].clone(),
        Target::Skip(_, state) => Summary { tokens: None, ..summaries[state].clone() },
    }
}
