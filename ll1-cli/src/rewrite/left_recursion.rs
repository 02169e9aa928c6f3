//! Removes left recursion by ordered substitution.
//!
//! The textbook's algorithm is only sure to work without empty rules. It is tried first, as its
//! result is the one that a reader expects. If recursion is left, it runs again with each
//! alternative split so as to start with a symbol that cannot be empty, which always works.

use std::collections::HashMap;

use ll1_grammar::limits::REWRITE_SYMBOLS;
use ll1_grammar::util::graph::{self, Components};

use super::rules::{Body, Role, Rules, distinct};
use crate::bnf::Symbol;

/// The rules grew by more than [`REWRITE_SYMBOLS`].
pub struct TooLarge;

struct Removal {
    rules: Rules,
    /// Each rule's place in the order of substitution.
    rank: Vec<usize>,
    nullable: Vec<bool>,
    /// For a nullable rule, the rule that matches the same but for the empty string.
    solid: HashMap<usize, usize>,
    /// The nullable rules whose solid form has no alternatives yet.
    pending: Vec<usize>,
    room: usize,
}

/// The rules in `order` are substituted first.
pub fn remove(rules: &Rules, order: &[usize]) -> Result<Rules, TooLarge> {
    let mut plain = Removal::new(rules, order);
    if plain.substitute(false).is_ok() && !plain.cycles().cyclic.contains(&true) {
        return Ok(plain.rules);
    }
    let mut careful = Removal::new(rules, order);
    careful.split_recursive()?;
    careful.substitute(true)?;
    let used = careful.rules.reachable(0..rules.all.len());
    careful.rules.keep(&used);
    Ok(careful.rules)
}

impl Removal {
    fn new(rules: &Rules, order: &[usize]) -> Self {
        let rank = |id| order.iter().position(|&rule| rule == id).unwrap_or(order.len() + id);
        Self {
            rules: rules.clone(),
            rank: (0..rules.all.len()).map(rank).collect(),
            nullable: rules.nullable(),
            solid: HashMap::new(),
            pending: Vec::new(),
            room: REWRITE_SYMBOLS,
        }
    }

    fn add(&mut self, like: usize, is_nullable: bool) -> usize {
        self.rank.push(self.rank[like]);
        self.nullable.push(is_nullable);
        self.rules.add(like, Vec::new())
    }

    fn join(&mut self, front: &[Symbol], back: &[Symbol]) -> Result<Body, TooLarge> {
        self.room = self.room.checked_sub(front.len() + back.len() + 1).ok_or(TooLarge)?;
        Ok([front, back].concat())
    }

    /// The symbols of `body` that can come first.
    fn leading<'a>(&self, body: &'a [Symbol]) -> &'a [Symbol] {
        let solid = body.iter().position(|it| !it.rule().is_some_and(|rule| self.nullable[rule]));
        &body[..solid.map_or(body.len(), |at| at + 1)]
    }

    /// The groups of rules that can start with each other.
    fn cycles(&self) -> Components {
        let corners = self.rules.all.iter().map(|rule| {
            let bodies = rule.alternatives.iter().filter(|_| rule.role == Role::Free);
            bodies.flat_map(|body| self.leading(body)).filter_map(|symbol| symbol.rule()).collect()
        });
        graph::components(&corners.collect::<Vec<_>>())
    }

    fn substitute(&mut self, is_careful: bool) -> Result<(), TooLarge> {
        let cycles = self.cycles();
        for mut members in cycles.members.into_iter().filter(|members| cycles.cyclic[members[0]]) {
            members.sort_by_key(|&rule| self.rank[rule]);
            for (index, &rule) in members.iter().enumerate() {
                members[..index].iter().try_for_each(|&earlier| self.inline(earlier, rule))?;
                self.remove_direct(rule, is_careful)?;
            }
        }
        Ok(())
    }

    /// Puts the alternatives of `earlier` wherever it starts an alternative of `rule`.
    fn inline(&mut self, earlier: usize, rule: usize) -> Result<(), TooLarge> {
        let mut bodies = Vec::new();
        for body in std::mem::take(&mut self.rules.all[rule].alternatives) {
            if body.first() != Some(&Symbol::Rule(earlier)) {
                bodies.push(body);
                continue;
            }
            for front in self.rules.all[earlier].alternatives.clone() {
                bodies.push(self.join(&front, &body[1..])?);
            }
        }
        self.rules.all[rule].alternatives = bodies;
        Ok(())
    }

    /// `A -> A α | β` becomes `A -> β A'` and `A' -> α A' | ε`.
    fn remove_direct(&mut self, rule: usize, is_careful: bool) -> Result<(), TooLarge> {
        let bodies = distinct(self.rules.all[rule].alternatives.clone()).into_iter();
        let (recursive, mut bases): (Vec<Body>, _) =
            bodies.partition(|body| body.first() == Some(&Symbol::Rule(rule)));
        let mut rounds: Vec<Body> =
            recursive.iter().filter(|body| body.len() > 1).map(|body| body[1..].to_vec()).collect();
        if is_careful {
            rounds = self.split(&rounds)?;
            self.fill_pending()?;
        }
        if !rounds.is_empty() && !bases.is_empty() {
            let tail = self.add(rule, true);
            bases.iter_mut().chain(&mut rounds).for_each(|body| body.push(Symbol::Rule(tail)));
            rounds.push(Vec::new());
            self.rules.all[tail].alternatives = rounds;
        }
        self.rules.all[rule].alternatives = bases;
        Ok(())
    }

    /// Leaves no symbol that can be empty at the start of a left-recursive rule's alternatives.
    /// One that is nullable becomes `A -> A' | ε`, and `A'` is the recursive one.
    fn split_recursive(&mut self) -> Result<(), TooLarge> {
        let cyclic = self.cycles().cyclic;
        for rule in (0..cyclic.len()).filter(|&rule| cyclic[rule]) {
            let bodies = match self.nullable[rule] {
                true => vec![vec![self.solid(Symbol::Rule(rule))], Vec::new()],
                false => self.split(&self.rules.all[rule].alternatives.clone())?,
            };
            self.fill_pending()?;
            self.rules.all[rule].alternatives = bodies;
        }
        Ok(())
    }

    /// Bodies that match the same but for the empty string, and start with a solid symbol.
    fn split(&mut self, bodies: &[Body]) -> Result<Vec<Body>, TooLarge> {
        let mut split = Vec::new();
        for body in bodies {
            for (at, &first) in self.leading(body).iter().enumerate() {
                let first = self.solid(first);
                split.push(self.join(&[first], &body[at + 1..])?);
            }
        }
        Ok(distinct(split))
    }

    fn solid(&mut self, symbol: Symbol) -> Symbol {
        let Some(rule) = symbol.rule().filter(|&rule| self.nullable[rule]) else { return symbol };
        if !self.solid.contains_key(&rule) {
            let like = if self.rules.all[rule].role == Role::Guard {
                self.rules.all[rule].owner
            } else {
                rule
            };
            let solid = self.add(like, false);
            self.solid.insert(rule, solid);
            self.pending.push(rule);
        }
        Symbol::Rule(self.solid[&rule])
    }

    fn fill_pending(&mut self) -> Result<(), TooLarge> {
        while let Some(rule) = self.pending.pop() {
            let bodies = self.split(&self.rules.all[rule].alternatives.clone())?;
            self.rules.all[self.solid[&rule]].alternatives = bodies;
        }
        Ok(())
    }
}
