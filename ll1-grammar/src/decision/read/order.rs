//! The order in which a fork prefers its candidates, where several fit the input.
//!
//! Those with a guard come first. Otherwise a rule that reads on goes by the written order, and one
//! with `k` tokens by what a single token would pick.
//!
//! A loop over operators needs more. Take `e -> e "-" e | "-" e | #[prec(APP)] e e` on `a - b - c`.
//! After `b`, the subtraction is too loose for the operand, so its candidates are only to apply `b`
//! to `-c`, or to end. But subtraction is written first, and must win. So an *exit* stands in its
//! place: the operand ends, on condition that a loop around it then takes that very operator.

use super::automaton::Automaton;
use super::stacks::Stacks;
use crate::lower::{Production, Role, Step, SymbolKind};
use crate::resolve::{Lookahead, TermId};
use ll1_runtime::__internal::Bar;

/// A way to end a loop over operators.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Exit {
    /// The number of the operator that is to take the token, or [`Bar::NO_OPERATOR`]. The exit is
    /// closed if an inner loop has left the token to another.
    pub operator: u32,
    /// Whether it bars all other operators, for the loops around it.
    pub is_promise: bool,
}

/// A candidate of a fork.
pub(super) struct Entry {
    /// Its place among the automaton's candidates.
    pub candidate: usize,
    pub exit: Option<Exit>,
}

/// What entries are sorted by.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    Guarded(usize),
    Closes,
    Starts(usize),
    /// It is empty, and the token can follow the rule.
    Follows(usize),
    /// It takes a soft keyword as a name.
    Name(usize),
}

/// The number by which a bar knows this production of a loop over operators, if one ever does.
fn operator_number(production: &Production) -> Option<u32> {
    match production.body.first()?.kind {
        SymbolKind::Step(Step::Operator(number)) => Some(number),
        _ => None,
    }
}

/// The candidates of `own` on `token`, best first.
pub(super) fn entries(stacks: &Stacks<'_>, own: &Automaton, token: TermId) -> Vec<Entry> {
    let Automaton { choice, candidates, .. } = own;
    let (id, min_level) = stacks.instances.of[choice.instance];
    let (rule, is_ordered) = (&stacks.source.rules[id], choice.lookahead == Lookahead::Unbounded);
    let mut ranked = Vec::new();
    for (candidate, &body) in candidates.iter().enumerate() {
        let index = stacks.instances.indices[choice.instance][body];
        let body = &stacks.bodies[choice.instance][body];
        let rank = if rule.productions[index].guard.is_some() {
            Rank::Guarded(index)
        } else if is_ordered || body.starts.contains(token) {
            Rank::Starts(index)
        } else if body.is_nullable && choice.follow.contains(token) {
            Rank::Follows(index)
        } else {
            Rank::Name(index)
        };
        ranked.push((rank, Entry { candidate, exit: None }));
    }
    let ends = |&body: &usize| stacks.production(choice.instance, body).level.is_none();
    let is_numbered = |it: &Production| it.level.is_none() || operator_number(it).is_some();
    let end = candidates.iter().position(ends);
    if let Some(end) =
        end.filter(|_| rule.role == Role::Operators && rule.productions.iter().all(is_numbered))
    {
        let mut exits = Vec::new();
        if rule.closers.contains(token) || rule.closers.contains(stacks.name(token)) {
            exits.push((Rank::Closes, Bar::NO_OPERATOR));
        }
        // The instance at level zero has the rule's own number, and all its productions.
        for (index, production) in rule.productions.iter().enumerate() {
            let starts = stacks.spellings(&stacks.bodies[id.0][index].starts);
            let is_loose = production.level.is_some_and(|level| level < min_level);
            let rank = match production.guard {
                _ if !is_loose || !starts.contains(token) => continue,
                Some(_) => Rank::Guarded(index),
                None if is_ordered => Rank::Starts(index),
                None => continue,
            };
            exits.extend(operator_number(production).map(|number| (rank, number)));
        }
        // After the last operator that the loop can take, the plain way to end does as well.
        let last = ranked.iter().filter(|it| it.1.candidate != end).map(|it| it.0).max();
        exits.retain(|exit| Some(exit.0) < last);
        // Every promised operator can be taken at level zero, so no promise gets past that.
        ranked[end].1.exit =
            (min_level == 0).then_some(Exit { operator: Bar::NO_OPERATOR, is_promise: false });
        for (rank, operator) in exits {
            let exit = Some(Exit { operator, is_promise: true });
            ranked.push((rank, Entry { candidate: end, exit }));
        }
    }
    ranked.sort_by_key(|(rank, _)| *rank);
    ranked.into_iter().map(|(_, entry)| entry).collect()
}

impl Entry {
    pub(super) fn is_promise(&self) -> bool {
        self.exit.is_some_and(|exit| exit.is_promise)
    }
}
