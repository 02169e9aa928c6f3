//! Gives a rule with operators one copy for each floor, which is the loosest level that it may take,
//! and for each set of tokens that close it.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use super::bnf::{Bnf, Meaning, Part, Production, Set, Symbol, production};
use super::levels::{Sides, has_left, rest};
use crate::grammars::{Fixity, Lookahead};

/// Which features the operators of a grammar have.
#[derive(Clone, Copy, Default)]
pub struct Findings {
    pub has_own_rules: bool,
    /// Whether such a rule is also used where it is no operand.
    pub has_other_uses: bool,
    pub has_guards: bool,
    pub has_closers: bool,
    /// Whether something optional can follow a right operand.
    pub has_tails: bool,
    /// Whether one token can start operators of two levels.
    pub has_rivals: bool,
    /// Whether the reference cannot tell what the parser does. `#![rewrite]` may take a rule instead,
    /// if all its operators have rules of their own. And an operand does not end for the sake of a
    /// rival operator or a closing token, if the loop of another rule can be empty in between.
    pub is_in_doubt: bool,
}

/// The nonterminals for a rule under one set of closing tokens.
#[derive(Clone, Copy)]
pub struct Floors {
    pub rule: usize,
    base: usize,
    closers: Set,
}

impl Floors {
    fn operand(self) -> usize {
        self.base
    }

    /// An operand and its operators. The list of those is the nonterminal after it.
    pub fn whole(self, floor: usize) -> usize {
        self.base + 1 + 2 * floor
    }
}

impl<'a> Bnf<'a> {
    pub fn apply_levels(&mut self) {
        let mut inlined = Vec::new();
        for rule in 0..self.grammar.rules.len() {
            let (written, mut own_rules) = (self.rules[rule].clone(), Vec::new());
            let expanded = self.expand(written.clone(), &mut vec![rule], &mut own_rules);
            let is_governed = self.governs(rule, &written);
            if !own_rules.is_empty() && self.governs(rule, &expanded) {
                self.operators.has_own_rules = true;
                self.operators.is_in_doubt |= self.grammar.rewrite && !is_governed;
                let lookaheads =
                    own_rules.iter().chain([&rule]).map(|&id| self.parts[id].lookahead);
                self.parts[rule].lookahead = lookaheads.max().flatten();
                self.rules[rule].clone_from(&expanded);
                let is_used = |own: &usize| {
                    self.is_reachable(*own) && self.rules[*own].iter().any(|it| has_left(rule, it))
                };
                self.operators.has_other_uses |= own_rules.iter().any(is_used);
                let floors = self.stratify(rule, expanded);
                inlined.extend(own_rules.into_iter().map(|own| (floors, own)));
            } else if is_governed {
                self.stratify(rule, written);
            }
        }
        for (floors, own) in inlined {
            self.bind_other_uses(floors, own);
        }
        self.find_starts();
        let is_governed = |rule: &usize| matches!(self.rules[*rule][0].layers[0].0, Meaning::First);
        let governed = Vec::from_iter((0..self.grammar.rules.len()).filter(is_governed));
        self.operators.is_in_doubt |= (self.operators.has_rivals || self.operators.has_closers)
            && governed.len() > 1
            && governed.iter().any(|&rule| self.start(&[Symbol::Rule(rule)]).1);
    }

    /// Puts `operand` for each right operand in `body`. The parts that have one are copied, and
    /// `copies` has those made so far.
    fn bind(
        &mut self,
        rule: usize,
        body: &mut Vec<Symbol>,
        operand: &[Symbol],
        copies: &mut BTreeMap<usize, usize>,
    ) {
        for at in self.last_places(rule, body) {
            let Symbol::Rule(callee) = body[at] else { continue };
            if callee == rule {
                body.splice(at..=at, operand.iter().cloned());
            } else if self.is_part(callee) {
                if let Entry::Vacant(entry) = copies.entry(callee) {
                    let (copy, mut productions) = (self.rules.len(), self.rules[callee].clone());
                    self.rules.push(Vec::new());
                    self.parts.push(self.parts[callee]);
                    entry.insert(copy);
                    for own in &mut productions {
                        self.bind(rule, &mut own.body, operand, copies);
                    }
                    self.rules[copy] = productions;
                }
                body[at] = Symbol::Rule(copies[&callee]);
            }
        }
    }

    /// The nonterminals for `rule` under `closers`, which are added to `all` if they are new.
    fn floors(&mut self, rule: usize, closers: Set, all: &mut Vec<Floors>) -> Floors {
        all.iter().copied().find(|it| it.closers == closers).unwrap_or_else(|| {
            let floors = Floors { rule, base: self.rules.len(), closers };
            self.rules.resize(floors.whole(self.grammar.levels.len() + 1), Vec::new());
            self.parts.resize(self.rules.len(), self.parts[rule]);
            all.push(floors);
            floors
        })
    }

    /// The inner operands of `rule` that one of the `operators` closes. Each is given as the
    /// nonterminal, the production and the place where it stands, and its closing tokens.
    fn closed_operands(&self, rule: usize, operators: Set) -> Vec<([usize; 3], Set)> {
        let (mut found, mut seen, mut next) = (Vec::new(), vec![rule], 0);
        while let Some(&id) = seen.get(next) {
            for (index, own) in self.rules[id].iter().enumerate() {
                for (at, symbol) in own.body.iter().enumerate() {
                    let &Symbol::Rule(callee) = symbol else { continue };
                    seen.extend(
                        (self.is_part(callee) && !seen.contains(&callee)).then_some(callee),
                    );
                    let (first, is_empty) = self.start(&own.body[at + 1..]);
                    let is_inner = callee == rule && !is_empty && (at > 0 || id != rule);
                    if is_inner
                        && first & operators != 0
                        && !self.corners(&own.body[at + 1..]).contains(&rule)
                    {
                        found.push(([id, index, at], first & operators));
                    }
                }
            }
            next += 1;
        }
        found
    }

    fn stratify(&mut self, rule: usize, written: Vec<Production<'a>>) -> Floors {
        let lefts = || written.iter().filter(|own| has_left(rule, own));
        let unguarded = lefts().filter(|own| own.guard.is_none());
        let operators = unguarded.fold(0, |all, own| all | self.start(rest(rule, own)).0);
        self.operators.has_guards |= lefts().any(|own| own.guard.is_some());
        let all_sides: Vec<Sides> = written.iter().map(|own| self.sides(rule, own)).collect();
        let unplaced: Vec<Set> = written.iter().map(|own| self.unplaced(rule, own)).collect();
        let may_close = match self.parts[rule].lookahead {
            Some(Lookahead::Unbounded) => true,
            own => !self.grammar.rewrite || own.is_none() && !self.grammar.rules[rule].is_greedy,
        };
        self.rules[rule] = written;
        let (closed, mut all) = (self.closed_operands(rule, operators), Vec::new());
        let open = self.floors(rule, 0, &mut all);
        for ([id, index, at], closers) in closed.into_iter().filter(|_| may_close) {
            self.operators.has_closers = true;
            let whole = self.floors(rule, closers, &mut all).whole(0);
            self.rules[id][index].body[at] = Symbol::Rule(whole);
        }
        // Until the copies have their productions, they stand for the rule itself.
        for floors in &all {
            self.rules[floors.whole(0)] =
                vec![production(vec![Symbol::Rule(rule)], Meaning::Climb)];
        }
        self.find_starts();
        for floors in all {
            let (mut operands, mut list) = (Vec::new(), Vec::new());
            for (rank, own) in self.rules[rule].clone().into_iter().enumerate() {
                if all_sides[rank].is_empty() {
                    operands.push(own.clone());
                } else if !has_left(rule, &own) && unplaced[rank] != 0 {
                    operands.push(Production { only: unplaced[rank], ..own.clone() });
                }
                for (&sides, &only) in &all_sides[rank] {
                    let operator =
                        self.operator(floors, Production { only, rank, ..own.clone() }, sides);
                    if has_left(rule, &own) { list.push(operator) } else { operands.push(operator) }
                }
            }
            self.rules[floors.operand()] = operands;
            (0..=self.grammar.levels.len()).for_each(|floor| self.climb(floors, floor, &list));
        }
        self.rules[rule] = vec![production(vec![Symbol::Rule(open.whole(0))], Meaning::First)];
        self.find_starts();
        open
    }

    /// `own` without its left operand, and with the right ones that its two levels give it.
    fn operator(
        &mut self,
        floors: Floors,
        own: Production<'a>,
        sides: (usize, usize),
    ) -> Production<'a> {
        let (rule, (left, right)) = (floors.rule, sides);
        let (has_left, mut body) = (has_left(rule, &own), rest(rule, &own).to_vec());
        let chains = self.fixity(right) == Fixity::NonAssoc
            && match has_left {
                true => left == right || body.last() == Some(&Symbol::Rule(rule)),
                false => own.prec.is_some_and(|prec| prec.names_sides),
            };
        if self.fixity(right) != Fixity::Postfix
            || !has_left
            || body.last() == Some(&Symbol::Rule(rule))
        {
            self.operators.has_tails |= self.last_places(rule, &body).len() > 1;
            // An operator that belongs in the operand cannot follow it.
            let floor = self.right_floor(right);
            let bar = Symbol::Bar(rule, Set::MAX << if chains { right } else { floor });
            let operand = [Symbol::Rule(floors.whole(floor)), bar];
            let count = 1 + usize::from(chains || self.operators.has_other_uses);
            self.bind(rule, &mut body, &operand[..count], &mut BTreeMap::new());
        }
        body.extend(chains.then_some(Symbol::Bar(rule, 1 << right)));
        Production { body, guard_place: 0, level: has_left.then_some(left), ..own }
    }

    /// Makes the whole for `floor` an operand and any number of those `operators` that it may take.
    fn climb(&mut self, floors: Floors, floor: usize, operators: &[Production<'a>]) {
        let (whole, list) = (floors.whole(floor), floors.whole(floor) + 1);
        let body = vec![Symbol::Rule(floors.operand()), Symbol::Rule(list)];
        self.rules[whole] = vec![production(body, Meaning::Climb)];
        self.parts[list].list = Some((floor, floors.closers));
        for own in operators {
            let is_rival = |other: &Production<'_>| {
                other.level != own.level
                    && self.spellings(other.only) & self.spellings(own.only) != 0
            };
            self.operators.has_rivals |= operators.iter().any(is_rival);
            // An operator that is too loose is never taken, but its guard still beats the others.
            let level = own.level.expect("a left operand");
            if level < floor && own.guard.is_none() {
                continue;
            }
            let is_closed = self.parts[list].lookahead.is_none() && own.guard.is_none();
            let only = if is_closed { own.only & !floors.closers } else { own.only };
            let operator = self.add(vec![Production {
                guard: None,
                only: Set::MAX,
                level: None,
                ..own.clone()
            }]);
            self.parts.push(Part { list: None, ..self.parts[list] });
            let never = Symbol::Ahead(vec![0], true);
            let check = if level < floor { never } else { Symbol::Operator(floors.rule, level) };
            let body = vec![check, operator, Symbol::Rule(list)];
            let (guard, rank, level) = (own.guard, own.rank, own.level);
            self.rules[list].push(Production {
                guard,
                only,
                rank,
                level,
                ..production(body, Meaning::List)
            });
        }
        self.rules[list]
            .push(Production { rank: usize::MAX, ..production(Vec::new(), Meaning::List) });
    }
}
