//! How the parser chooses among a nonterminal's productions.
//!
//! A [`Decision`] is the one account of a choice. Both back ends are generated from it, the
//! runtime's recognizer, recovery and the `ll1` command run it as a table, and the search for lost
//! input runs it as it is. So `greedy`, guards, soft keywords and `precedence` are given their
//! meaning here, once. For `s -> &(NAME "=") NAME "=" e | e` it is:
//!
//! ```text
//! token 0 ─ NAME ─ token 1 ─ "=" ─ take 0
//!    │                └ otherwise ─ take 1
//!    ├ NUM, "(" ─ take 1
//!    └ otherwise ─ fail
//! ```

mod build;
mod offers;
mod progress;
mod read;
mod soft;

pub use offers::Offers;
pub use read::{Automata, Effort, Exit, Fork, Readings, Scan};

use crate::analysis::{Recursion, Sets};
use crate::diagnostic::Diagnostic;
use crate::lower::{Cfg, NtId};
use crate::resolve::TermId;
use crate::util::{LeanIterator, LeanVec, SortedSet, TermSet};

/// A graph of tests without cycles, whose leaves are productions.
#[derive(Clone, Debug)]
pub struct Decision {
    /// A leaf, or the last node, which then tests the next token.
    pub root: Next,
    /// Each leads only to those before it.
    pub nodes: Vec<Node>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Next {
    /// The production with this index is the one.
    Take(usize),
    /// The input has an error.
    Fail,
    /// Go on with this one of [`Decision::nodes`].
    Node(usize),
}

#[derive(Clone, Debug)]
pub enum Node {
    /// Looks at the token `ahead` places after the next. The cases are disjoint.
    Token { ahead: usize, cases: Vec<(TermSet, Next)>, otherwise: Next },
    /// Asks whether the caller allows an operator of this level of `precedence`.
    Level { level: usize, then: Next, otherwise: Next },
    /// Runs one of [`Cfg::predicates`].
    Ask { predicate: usize, then: Next, otherwise: Next },
    /// Reads on, by the fork for the caller's minimum level; without one, it is `otherwise`. Each
    /// candidate has a node that checks its guard, and then takes it.
    Read { forks: Vec<(usize, Fork)>, candidates: Vec<(usize, Next)>, otherwise: Next },
}

/// All that a parser is made from: productions, and a decision for each nonterminal.
#[derive(Clone, Debug)]
pub struct Decisions {
    /// The grammar's productions, with a copy of a rule wherever a soft token needs one.
    pub cfg: Cfg,
    pub sets: Sets,
    /// For each nonterminal, the one that it is a copy of, or else itself.
    pub sources: Vec<NtId>,
    /// By nonterminal.
    pub of: Vec<Decision>,
    pub automata: Automata,
    pub offers: Offers,
}

impl Decisions {
    /// `soft` gives for each terminal the token that it is where it is no keyword, and `offered`
    /// has the other soft tokens.
    ///
    /// A grammar with conflicts gets decisions too, so that a fix for one of them can be tried: the
    /// earlier production wins, and none of the `recursions` is entered. In every case a parser that
    /// follows the decisions comes to an end.
    pub fn new(
        cfg: &Cfg,
        sets: &Sets,
        recursions: &[Recursion],
        readings: &Readings,
        (soft, offered): (&[TermId], &TermSet),
    ) -> Result<Self, Box<Diagnostic>> {
        let mut copied = cfg.clone();
        let sources = soft::specialise(&mut copied, sets, soft, offered)?;
        let sets =
            if copied.rules.len() > cfg.rules.len() { Sets::new(&copied) } else { sets.clone() };
        copied.prune();
        let corners = recursions.iter().flat_map(|recursion| &recursion.corners);
        let recursive = SortedSet::from_iter(corners.map(|it| (it.rule, it.production)));
        let builder = build::Builder::new(&copied, &sets, soft);
        let decide = |rule: NtId| {
            let is_usable = |index| !recursive.contains(&(sources[rule], index));
            builder.decision(rule, readings.forks.get(&sources[rule]), &is_usable)
        };
        let of = copied.ids().map(decide).into_vec();
        let (automata, offers) = (readings.automata.clone(), Offers::default());
        let mut decisions = Self { cfg: copied, sets, sources, of, automata, offers };
        if !offered.is_empty() {
            decisions.offers = offers::assign(&mut decisions, offered)?;
        }
        debug_assert!(decisions.of.iter().all(Decision::is_well_formed));
        progress::check(&decisions)?;
        Ok(decisions)
    }

    /// The leaf for a call of `rule` that allows the operators from `min_level` up. `token` gives the
    /// token so many places after the next; if the decision needs one that is not known, the answer
    /// is `None`. Where a fork would skip or simulate, this only guesses its best candidate, and it
    /// takes each predicate to hold.
    pub fn choose(
        &self,
        rule: NtId,
        min_level: usize,
        token: &dyn Fn(usize) -> Option<TermId>,
    ) -> Option<Next> {
        self.leaves(rule, min_level, token, false).map(|leaves| leaves[0])
    }

    /// As [`choose`](Self::choose), and with `any_answer` also the leaves if predicates do not hold.
    fn leaves(
        &self,
        rule: NtId,
        min_level: usize,
        token: &dyn Fn(usize) -> Option<TermId>,
        any_answer: bool,
    ) -> Option<Vec<Next>> {
        let (mut work, mut leaves, mut asked) =
            (vec![self.of[rule].root], Vec::new(), SortedSet::default());
        while let Some(next) = work.pop() {
            let Next::Node(node) = next else {
                leaves.push(next);
                continue;
            };
            let next = match &self.of[rule].nodes[node] {
                Node::Level { level, then, .. } if *level >= min_level => *then,
                Node::Level { otherwise, .. } => *otherwise,
                Node::Ask { then, otherwise, .. } => {
                    work.push_all((any_answer && asked.insert(node)).then_some(*otherwise));
                    *then
                }
                Node::Token { ahead, cases, otherwise } => {
                    let token = token(*ahead)?;
                    cases
                        .iter()
                        .find(|case| case.0.contains(token))
                        .map_or(*otherwise, |case| case.1)
                }
                node @ Node::Read { .. } => match node.fork(min_level) {
                    (Some(fork), nexts) => {
                        work.extend(
                            nexts.iter().filter(|_| any_answer && !self.cfg.predicates.is_empty()),
                        );
                        nexts[fork.guess(&self.automata, token)?]
                    }
                    (None, nexts) => nexts[0],
                },
            };
            work.push(next);
        }
        Some(leaves)
    }

    /// Whether some choice reads on.
    pub fn reads(&self) -> bool {
        self.of.iter().any(|decision| decision.forks().next().is_some())
    }
}

impl Decision {
    /// One with nothing to choose.
    pub fn only(next: Next) -> Self {
        Self { root: next, nodes: Vec::new() }
    }

    /// Each fork, with the next tokens and the minimum level that it is for.
    pub fn forks(&self) -> impl Iterator<Item = (&TermSet, usize, &Fork)> {
        self.first_token().0.iter().flat_map(|(tokens, next)| {
            let forks = match next {
                Next::Node(node) => match &self.nodes[*node] {
                    Node::Read { forks, .. } => &forks[..],
                    _ => &[],
                },
                _ => &[],
            };
            forks.iter().map(move |(min_level, fork)| (tokens, *min_level, fork))
        })
    }

    /// Which of `count` productions some input leads to, in a call with this `min_level`.
    pub fn reachable(&self, count: usize, min_level: usize) -> Vec<bool> {
        let (mut is_taken, mut is_seen) = (vec![false; count], vec![false; self.nodes.len()]);
        let mut work = vec![self.root];
        while let Some(next) = work.pop() {
            match next {
                Next::Take(production) => is_taken[production] = true,
                Next::Node(node) if !std::mem::replace(&mut is_seen[node], true) => {
                    match &self.nodes[node] {
                        Node::Level { level, then, .. } if *level >= min_level => work.push(*then),
                        Node::Level { otherwise, .. } => work.push(*otherwise),
                        node @ Node::Read { .. } => work.push_all(node.fork(min_level).1),
                        node => work.push_all(node.successors()),
                    }
                }
                Next::Node(_) | Next::Fail => {}
            }
        }
        is_taken
    }

    /// The productions that it takes in some call.
    pub fn leaves(&self) -> SortedSet<usize> {
        let nexts = self.nodes.iter().flat_map(Node::successors).chain([self.root]);
        nexts
            .filter_map(|next| if let Next::Take(index) = next { Some(index) } else { None })
            .collect()
    }

    /// The cases of the root, and what is done on every other token.
    pub fn first_token(&self) -> (&[(TermSet, Next)], Next) {
        match self.root {
            Next::Node(root) => match &self.nodes[root] {
                Node::Token { cases, otherwise, .. } => (cases, *otherwise),
                _ => (&[], self.root),
            },
            leaf => (&[], leaf),
        }
    }

    /// The most tokens that its guards and lossy forks look at.
    pub fn lookahead(&self) -> usize {
        let reach = |node: &Node| match node {
            Node::Token { ahead, .. } => ahead + 1,
            Node::Read { forks, .. } => {
                let lossy = forks.iter().filter(|it| it.1.is_lossy);
                lossy.filter_map(|it| it.1.reach).max().unwrap_or(0)
            }
            Node::Level { .. } | Node::Ask { .. } => 0,
        };
        self.nodes.iter().map(reach).max().unwrap_or(0)
    }

    fn is_well_formed(&self) -> bool {
        let is_ordered = |(index, node): (usize, &Node)| {
            node.successors()
                .iter()
                .all(|next| !matches!(next, Next::Node(later) if *later >= index))
        };
        let mut taken = TermSet::default();
        let mut is_new = |(tokens, _): &(TermSet, Next)| {
            let overlaps = taken.overlaps(tokens);
            taken.add(tokens);
            !overlaps
        };
        self.nodes.iter().enumerate().all(is_ordered)
            && self.first_token().0.iter().all(&mut is_new)
    }
}

impl Node {
    /// For a [`Read`](Self::Read) in a call with `min_level`: its fork if it has one, and what
    /// comes next for each candidate, or else the one thing.
    pub fn fork(&self, min_level: usize) -> (Option<&Fork>, Vec<Next>) {
        let Self::Read { forks, candidates, otherwise } = self else {
            return (None, self.successors());
        };
        let Some((_, fork)) = forks.iter().find(|fork| fork.0 == min_level) else {
            return (None, vec![*otherwise]);
        };
        let next = |index: &usize| {
            candidates.iter().find(|it| it.0 == *index).map_or(Next::Fail, |it| it.1)
        };
        (Some(fork), fork.candidates.iter().map(next).into_vec())
    }

    fn successors(&self) -> Vec<Next> {
        match self {
            Self::Token { cases, otherwise, .. } => {
                cases.iter().map(|case| case.1).chain([*otherwise]).into_vec()
            }
            Self::Level { then, otherwise, .. } | Self::Ask { then, otherwise, .. } => {
                vec![*then, *otherwise]
            }
            Self::Read { candidates, otherwise, .. } => {
                candidates.iter().map(|it| it.1).chain([*otherwise]).into_vec()
            }
        }
    }
}
