//! Factors common prefixes, by the subset construction.
//!
//! A state is the set of ways in which a rule may go on; each becomes an auxiliary rule that
//! receives the values found so far. Where two ways clash, the rule that one starts with is
//! inlined, until they start alike or apart. States that come round again close a loop, which is
//! how prefixes that run through repetitions merge. Steps that only some ways have wait until the
//! others have dropped out.

mod item;
mod steps;
mod subset;

use subset::{Failure, Policy, Subsets};

use crate::analysis::{Sets, corners, left_recursion};
use crate::lower::{Cfg, Floor, Nonterminal, NtId, Role, SymbolKind};
use crate::resolve::RuleId;
use crate::util::{TermSet, graph};

/// Factoring a rule can show a clash with what follows it, which is then its callers' to mend.
const ROUNDS: usize = 4;
/// Symbols that may be looked at for one try at one rule, and for a whole grammar.
const STEPS: usize = 200_000;
const ALL_STEPS: usize = 2_000_000;

/// A rule in which factoring went past its limits, and so left a clash.
#[derive(Clone, Debug)]
pub struct Abandoned {
    pub rule: RuleId,
    /// The rules that it had inlined by then.
    pub inlined: Vec<RuleId>,
}

/// What is known of the grammar before a round.
struct Facts {
    rules: Vec<Nonterminal>,
    sets: Sets,
    acts: Vec<bool>,
    /// The tokens on which a nonterminal may go on where it could also finish.
    open: Vec<TermSet>,
    /// The same, without looking into other rules of the user's.
    open_locally: Vec<TermSet>,
    /// Greater than that of any nonterminal that it can start with.
    height: Vec<usize>,
}

pub(super) fn factor(cfg: &mut Cfg) -> Vec<Abandoned> {
    let (mut abandoned, mut steps) = (Vec::new(), ALL_STEPS);
    // The first policy still worth trying for each nonterminal.
    let mut first_policy: Vec<usize> = Vec::new();
    for _ in 0..ROUNDS {
        let Some(facts) = Facts::new(cfg) else { break };
        first_policy.resize(cfg.rules.len(), 0);
        let mut is_changed = false;
        for rule in cfg.ids().filter(|&rule| facts.sets.reachable[rule]) {
            let policies = Policy::ALL.into_iter().enumerate().skip(first_policy[rule]);
            for (number, policy) in
                policies.take_while(|&(_, policy)| facts.has_clash(rule, policy))
            {
                let count = cfg.rules.len();
                let budget = STEPS.min(steps) + 20 * facts.rules[rule].symbols().count();
                let (outcome, spent) = Subsets::run(cfg, &facts, rule, policy, budget);
                steps = steps.saturating_sub(spent);
                first_policy[rule] = number + usize::from(outcome.is_err());
                match outcome {
                    Ok(is_clean) => {
                        // A clash that is left would only be found again.
                        let next = if is_clean { number } else { Policy::ALL.len() };
                        first_policy.resize(cfg.rules.len(), next);
                        (first_policy[rule], is_changed) = (next, true);
                        break;
                    }
                    Err(Failure::Limit(inlined)) => {
                        abandoned.push(Abandoned { rule: facts.rules[rule].owner, inlined })
                    }
                    Err(Failure::Clash) => {}
                }
                cfg.rules.truncate(count);
            }
        }
        cfg.prune();
        if !is_changed {
            break;
        }
    }
    abandoned
}

impl Facts {
    /// `None` while there is left recursion, as inlining would not end.
    fn new(cfg: &Cfg) -> Option<Self> {
        let sets = Sets::new(cfg);
        if !left_recursion(cfg, &sets).is_empty() {
            return None;
        }
        let starts: Vec<Vec<usize>> = corners(cfg, &sets)
            .iter()
            .map(|own| own.iter().map(|corner| corner.callee.0).collect())
            .collect();
        let (open, open_locally) = (open(cfg, &sets, true), open(cfg, &sets, false));
        let height = graph::components(&starts).of;
        Some(Self { rules: cfg.rules.clone(), acts: cfg.acts(), open, open_locally, height, sets })
    }

    /// Whether `call` could go on with one of the tokens that may come `after` it.
    fn runs_into(&self, call: SymbolKind, after: &TermSet, policy: Policy) -> bool {
        match (call, policy) {
            (SymbolKind::Rule(rule, Floor::Lowest), Policy::Follow) => {
                self.open[rule].overlaps(after)
            }
            (SymbolKind::Rule(rule, Floor::Lowest), Policy::Local) => {
                self.open_locally[rule].overlaps(after)
            }
            _ => false,
        }
    }

    /// Whether `rule` has a clash of a sort that `policy` works on. The loops of `precedence`
    /// stay as they are.
    fn has_clash(&self, id: NtId, policy: Policy) -> bool {
        let rule = &self.rules[id];
        if rule.role == Role::Operators || rule.operators.is_some() {
            return false;
        }
        let (mut taken, mut empty, mut clashes) = (TermSet::default(), 0, false);
        for production in &rule.productions {
            self.sets.each_call(production, |call, _, after, _| {
                clashes |= self.runs_into(call.kind, after, policy)
            });
            if production.guard.is_none() {
                let starts = self.sets.starts(production);
                clashes |= taken.overlaps(&starts);
                taken.add(&starts);
                empty += usize::from(self.sets.is_nullable(&production.body));
            }
        }
        clashes || empty > 1
    }
}

fn open(cfg: &Cfg, sets: &Sets, through_written: bool) -> Vec<TermSet> {
    let count = cfg.rules.len();
    let (mut open, mut ends_with) = (vec![TermSet::default(); count], vec![Vec::new(); count]);
    for (id, rule) in cfg
        .rules
        .iter()
        .enumerate()
        .filter(|(_, rule)| through_written || rule.role != Role::Written)
    {
        for production in &rule.productions {
            if sets.nullable[id] && production.guard.is_none() {
                open[id].add(&sets.starts(production));
            }
            sets.each_call(production, |call, callee, _, is_last| {
                let is_operand = matches!(call.kind, SymbolKind::Rule(_, Floor::Operand(_)));
                ends_with[id].extend((is_last && !is_operand).then_some(callee.0));
            });
        }
    }
    graph::close(open, &ends_with)
}
