//! Pairs of productions between which one token cannot decide.

use super::{Recursion, Sets};
use crate::lower::{Cfg, Guard, NtId};
use crate::resolve::TermId;
use crate::source::Loc;
use crate::util::{LeanVec, SortedSet, TermSet, graph};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ConflictKind {
    /// Both productions can start with the tokens.
    FirstFirst,
    /// The first can start with them; the second can be empty, and they can follow the rule.
    FirstFollow,
    /// Both can be empty, and the tokens can follow the rule.
    BothEmpty,
}

#[derive(Clone, Debug)]
pub struct Conflict {
    pub kind: ConflictKind,
    pub rule: NtId,
    pub productions: [usize; 2],
    pub tokens: TermSet,
}

/// What one token cannot decide in the reachable rules.
#[derive(Clone, Debug, Default)]
pub struct Conflicts {
    /// The clashes that nothing resolves. A production that clashes with several earlier ones on
    /// a token is paired with the first of them. Those that left recursion causes are left out.
    pub open: Vec<Conflict>,
    /// Those that `lookahead` resolves.
    pub read: Vec<Conflict>,
    /// The `greedy` attributes and the guards that resolve some clash.
    pub useful: SortedSet<Loc>,
}

/// A production, as far as choosing it goes.
struct Rival<'a> {
    index: usize,
    first: TermSet,
    is_nullable: bool,
    guard: Option<&'a Guard>,
}

impl Conflicts {
    /// Moves to [`read`](Self::read) each open clash, but for the tokens that are left `undecided`
    /// in its rule. That gives `None` for a rule that looks at one token.
    pub fn resolve(&mut self, undecided: &dyn Fn(NtId) -> Option<TermSet>) {
        for conflict in std::mem::take(&mut self.open) {
            let left = undecided(conflict.rule).unwrap_or_else(|| conflict.tokens.clone());
            let (open, read) =
                (conflict.tokens.intersection(&left), conflict.tokens.without(&left));
            self.read.push_all((!read.is_empty()).then_some(Conflict { tokens: read, ..conflict }));
            self.add(conflict.kind, conflict.rule, conflict.productions, open);
        }
    }

    /// `soft` gives for each terminal the token that it is where it is no keyword.
    pub fn new(cfg: &Cfg, sets: &Sets, recursions: &[Recursion], soft: &[TermId]) -> Self {
        let corners = recursions.iter().flat_map(|recursion| &recursion.corners);
        let recursive: SortedSet<(NtId, usize)> = corners.map(|c| (c.rule, c.production)).collect();
        let (mut conflicts, mut yielding) = (Self::default(), Vec::new());
        for rule in cfg.ids().filter(|&rule| sets.reachable[rule]) {
            let productions = cfg.rules[rule].productions.iter().enumerate();
            let rivals = productions.filter(|(index, _)| !recursive.contains(&(rule, *index)));
            let (guarded, plain): (Vec<Rival<'_>>, Vec<Rival<'_>>) = rivals
                .map(|(index, production)| Rival {
                    index,
                    first: sets.starts(production),
                    is_nullable: sets.is_nullable(&production.body),
                    guard: production.guard.as_ref(),
                })
                .partition(|rival| rival.guard.is_some());
            conflicts.same_start(rule, &plain);
            yielding.push_all(conflicts.against_empty(cfg, sets, rule, &plain).then_some(rule.0));
            conflicts.guards(sets, rule, &guarded, &plain, soft);
        }
        let passed = graph::reachable(&sets.ends, yielding);
        conflicts
            .useful
            .extend(cfg.ids().filter(|&id| passed[id]).filter_map(|id| cfg.rules[id].greedy));
        conflicts
    }

    /// Whether `rule` has an open clash on `token`.
    pub fn clash_on(&self, rule: NtId, token: TermId) -> bool {
        self.open.iter().any(|conflict| conflict.rule == rule && conflict.tokens.contains(token))
    }

    fn add(&mut self, kind: ConflictKind, rule: NtId, productions: [usize; 2], tokens: TermSet) {
        self.open.push_all((!tokens.is_empty()).then_some(Conflict {
            kind,
            rule,
            productions,
            tokens,
        }));
    }

    fn same_start(&mut self, rule: NtId, plain: &[Rival<'_>]) {
        let mut taken = TermSet::default();
        for later in plain {
            let mut clashing = later.first.intersection(&taken);
            for earlier in plain {
                if clashing.is_empty() {
                    break;
                }
                let tokens = clashing.intersection(&earlier.first);
                clashing = clashing.without(&tokens);
                self.add(ConflictKind::FirstFirst, rule, [earlier.index, later.index], tokens);
            }
            taken.add(&later.first);
        }
    }

    /// Returns whether `greedy` resolved a clash.
    fn against_empty(&mut self, cfg: &Cfg, sets: &Sets, rule: NtId, plain: &[Rival<'_>]) -> bool {
        let Some(empty) = plain.iter().find(|rival| rival.is_nullable) else { return false };
        let follow = &sets.follow[rule];
        // Taking the end of the input gets a loop no further, so `greedy` cannot choose it.
        let mut strict = follow.intersection(&TermSet::from_iter([TermId::END]));
        strict.add(&sets.strict_follow[rule]);
        let mut is_greedy = false;
        for rival in plain.iter().filter(|rival| rival.index != empty.index) {
            if rival.is_nullable {
                self.add(ConflictKind::BothEmpty, rule, [empty.index, rival.index], follow.clone());
                continue;
            }
            let first = rival.first.without(&cfg.rules[rule].closers);
            is_greedy |= first.without(&strict).overlaps(follow);
            let tokens = first.intersection(&strict).without(&empty.first);
            self.add(ConflictKind::FirstFollow, rule, [rival.index, empty.index], tokens);
        }
        is_greedy
    }

    /// A guard beats any unguarded rival, but two guards that can both hold clash, unless a predicate
    /// has a say.
    fn guards(
        &mut self,
        sets: &Sets,
        rule: NtId,
        guarded: &[Rival<'_>],
        plain: &[Rival<'_>],
        soft: &[TermId],
    ) {
        let predict = |rival: &Rival<'_>| {
            let mut predict =
                if rival.is_nullable { sets.follow[rule].clone() } else { TermSet::default() };
            predict.add(&rival.first);
            predict
        };
        let as_tokens = |mut terminals: TermSet| {
            terminals.add(
                &terminals.iter().filter_map(|terminal| soft.get(terminal.0).copied()).collect(),
            );
            terminals
        };
        for (position, rival) in guarded.iter().enumerate() {
            let Some(guard) = rival.guard else { continue };
            let (own, wider) = (predict(rival), as_tokens(predict(rival)));
            let mut others = plain.iter().chain(guarded).filter(|other| other.index != rival.index);
            // A negative guard is there to rule input out, whether or not it has a rival.
            if guard.is_negative
                || guard.predicate.is_some()
                || others.any(|other| as_tokens(predict(other)).overlaps(&wider))
            {
                self.useful.insert(guard.loc);
            }
            let clash = guarded[..position].iter().find_map(|earlier| {
                let other =
                    earlier.guard.filter(|other| other.predicate.or(guard.predicate).is_none())?;
                let tokens = guard.together(other, &own.intersection(&predict(earlier)));
                (!tokens.is_empty()).then_some((earlier.index, tokens))
            });
            if let Some((earlier, tokens)) = clash {
                self.add(ConflictKind::FirstFirst, rule, [earlier, rival.index], tokens);
            }
        }
    }
}
