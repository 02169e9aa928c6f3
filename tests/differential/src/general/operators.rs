//! Gives a rule with operators one copy for each floor, which is the loosest level that it may take,
//! and for each set of tokens that close it.

use std::collections::BTreeMap;

use super::bnf::{Bnf, Choices, Meaning, Part, Production, Set, Symbol, production};
use crate::grammars::{Fixity, Lookahead, Token};

/// Which features the operators of a grammar have.
#[derive(Clone, Copy, Default)]
pub struct Findings {
    pub has_own_rules: bool,
    /// Whether such a rule is also used where it is no operand.
    pub has_other_uses: bool,
    pub has_guards: bool,
    pub has_closers: bool,
    /// Whether one token can start operators of two levels.
    pub has_rivals: bool,
    /// Whether the reference cannot tell what the parser does. `#![rewrite]` may take a rule instead,
    /// if all its operators have rules of their own. And an operand does not end for the sake of a
    /// rival operator or a closing token, if the loop of another rule can be empty in between.
    pub is_in_doubt: bool,
}

/// The first tokens of an alternative, by its levels on the left and on the right.
type Sides = BTreeMap<(usize, usize), Set>;

/// The nonterminals for a rule under one set of closing tokens.
#[derive(Clone, Copy)]
struct Floors {
    rule: usize,
    base: usize,
    closers: Set,
}

impl Floors {
    fn operand(self) -> usize {
        self.base
    }

    /// An operand and its operators. The list of those is the nonterminal after it.
    fn whole(self, floor: usize) -> usize {
        self.base + 1 + 2 * floor
    }
}

fn has_left(rule: usize, own: &Production<'_>) -> bool {
    own.body.first() == Some(&Symbol::Rule(rule))
}

/// The symbols after the left operand.
fn rest<'p>(rule: usize, own: &'p Production<'_>) -> &'p [Symbol] {
    &own.body[usize::from(has_left(rule, own))..]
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

    fn fixity(&self, level: usize) -> Fixity {
        self.grammar.levels[level].0
    }

    fn level(&self, token: Token, fixities: &[Fixity]) -> Option<usize> {
        let mut levels = self.grammar.levels.iter();
        levels.position(|(fixity, tokens)| fixities.contains(fixity) && tokens.contains(&token))
    }

    fn right_floor(&self, level: usize) -> usize {
        level + usize::from(self.fixity(level) != Fixity::Right)
    }

    fn sides(&self, rule: usize, own: &Production<'_>) -> Sides {
        use Fixity::{Left, NonAssoc, Postfix, Prefix, Right};
        let (rest, has_left) = (rest(rule, own), has_left(rule, own));
        let has_right = rest.last() == Some(&Symbol::Rule(rule));
        let fixities: &[&[Fixity]] = match (has_left, has_right) {
            (true, true) => &[&[Left, Right, NonAssoc]],
            (true, false) => &[&[Postfix], &[Left, Right, NonAssoc]],
            _ if has_right || self.can_end(rule, rest) && !self.start(rest).1 => &[&[Prefix]],
            _ => return Sides::new(),
        };
        let operand =
            self.last_places(rule, rest).pop().filter(|&at| rest[at] == Symbol::Rule(rule));
        let by_last = match &rest[..operand.unwrap_or(0)] {
            [_, .., Symbol::Token(last)] if !has_left => self.level(*last, &[Prefix, Right]),
            _ => None,
        };
        let named = |token: Option<Token>| {
            let any = [Left, Right, NonAssoc, Prefix, Postfix];
            self.level(token?, fixities[0]).or(self.level(token?, &any))
        };
        let mut sides = Sides::new();
        for token in (0..Set::BITS as usize).filter(|it| self.start(rest).0 >> it & 1 == 1) {
            let usual = fixities.iter().find_map(|it| self.level(token, it)).or(by_last);
            let left = own.prec.and_then(|prec| named(prec.left)).or(usual);
            let right = own.prec.and_then(|prec| named(prec.right)).or(usual);
            let both = match (has_left, has_right) {
                (false, _) => right.zip(right),
                (true, true) => left.zip(right),
                (true, false) => left.zip(right.or(left)),
            };
            if let Some(both) = both {
                *sides.entry(both).or_default() |= 1 << token;
            }
        }
        sides
    }

    /// The first tokens of the operator of `own` that have no level.
    fn unplaced(&self, rule: usize, own: &Production<'_>) -> Set {
        self.sides(rule, own).values().fold(self.start(rest(rule, own)).0, |all, it| all & !it)
    }

    fn governs(&self, rule: usize, all: &[Production<'_>]) -> bool {
        let ends = |own: &Production<'_>| own.body.last() == Some(&Symbol::Rule(rule));
        let (lefts, others): (Vec<_>, Vec<_>) = all.iter().partition(|own| has_left(rule, own));
        let is_unfit = |own: &&Production<'_>| {
            self.start(rest(rule, own)).1 || own.guard.is_some() && own.guard_place == 0
        };
        let lacks_level = lefts.iter().any(|own| self.unplaced(rule, own) != 0);
        if lefts.is_empty()
            || lefts.iter().any(is_unfit)
            || self.grammar.rewrite && lacks_level && !all.iter().any(ends)
        {
            return false;
        }
        let is_operator = |own: &&Production<'_>| {
            let is_clear = |&(left, _): &(usize, usize)| {
                own.prec.is_some()
                    || self.can_end(rule, rest(rule, own))
                    || matches!(self.fixity(left), Fixity::Left | Fixity::Postfix)
            };
            self.sides(rule, own).keys().any(is_clear)
        };
        let needs_level = |own: &&&Production<'_>| ends(own) && own.layers.len() == 1;
        lefts.iter().any(is_operator)
            || !lacks_level
                && others.iter().any(|own| !self.sides(rule, own).is_empty())
                && others.iter().filter(needs_level).all(|own| self.unplaced(rule, own) == 0)
    }

    /// `all`, with the alternatives of each rule that holds operators in place of its call. `path` has
    /// the rule under `precedence`, and then those that are being inlined.
    fn expand(
        &self,
        all: Vec<Production<'a>>,
        path: &mut Vec<usize>,
        own_rules: &mut Vec<usize>,
    ) -> Vec<Production<'a>> {
        let (rule, mut expanded) = (path[0], Vec::new());
        for outer in all {
            let kept = usize::from(has_left(rule, &outer));
            let own = match outer.body[kept..] {
                [Symbol::Rule(own)] if own < self.grammar.rules.len() && !path.contains(&own) => {
                    own
                }
                _ => {
                    expanded.push(outer);
                    continue;
                }
            };
            let copy = |inner: &Production<'a>| Production {
                body: [&outer.body[..kept], &inner.body].concat(),
                layers: [&outer.layers[..], &[(inner.layers[0].0, kept)]].concat(),
                guard_place: kept + inner.guard_place,
                prec: inner.prec.or(outer.prec),
                ..inner.clone()
            };
            let mut inner_rules = vec![own];
            path.push(own);
            let copies =
                self.expand(self.rules[own].iter().map(copy).collect(), path, &mut inner_rules);
            path.pop();
            let is_recursive = self.rules[own].iter().any(|it| {
                self.corners_without(&it.body, Some(rule)).contains(&own)
                    || !matches!(it.layers[0].0, Meaning::Written(..))
            });
            let holds_operators = if kept == 0 {
                copies.iter().any(|it| has_left(rule, it) || !self.sides(rule, it).is_empty())
            } else {
                !self.start(&[Symbol::Rule(own)]).1
                    && copies.iter().all(|it| self.unplaced(rule, it) == 0)
                    && copies
                        .iter()
                        .any(|it| it.prec.is_some() || self.can_end(rule, rest(rule, it)))
            };
            if holds_operators && !is_recursive && outer.guard.is_none() {
                expanded.extend(copies);
                own_rules.extend(inner_rules);
            } else {
                expanded.push(outer);
            }
        }
        expanded
    }

    /// Gives their floors to the operands of the inlined rule `own`, for its other callers.
    fn bind_other_uses(&mut self, floors: Floors, own: usize) {
        let is_call = |it: &Production<'_>| it.body.contains(&Symbol::Rule(own));
        let (rule, is_used) = (floors.rule, own == 0 || self.rules.iter().flatten().any(is_call));
        self.operators.has_other_uses |= is_used;
        for index in 0..self.rules[own].len() {
            let written = &self.rules[own][index];
            let is_bound = has_left(rule, written) || written.prec.is_some();
            let sides = if is_bound { self.sides(rule, written) } else { Sides::new() };
            let left_floor = |level| {
                level + usize::from(matches!(self.fixity(level), Fixity::Right | Fixity::NonAssoc))
            };
            let left = sides.keys().map(|sides| left_floor(sides.0)).min();
            let right = sides.keys().map(|sides| self.right_floor(sides.1)).min();
            let body = &mut self.rules[own][index].body;
            for (at, floor) in [(0, left), (body.len().saturating_sub(1), right)] {
                if let Some(floor) = floor.filter(|_| body[at] == Symbol::Rule(rule)) {
                    body[at] = Symbol::Rule(floors.whole(floor));
                }
            }
        }
    }

    /// Whether `rule` is a group, an option or a repetition.
    fn is_part(&self, rule: usize) -> bool {
        let is_whole = |own: &Production<'_>| matches!(own.layers[0].0, Meaning::Climb);
        rule >= self.grammar.rules.len() && self.rules[rule].first().is_some_and(|it| !is_whole(it))
    }

    /// The places of the symbols that `body` can end with, back to the last call of `rule`.
    fn last_places(&self, rule: usize, body: &[Symbol]) -> Vec<usize> {
        let is_solid =
            |at: &usize| body[*at] == Symbol::Rule(rule) || !self.start(&body[*at..=*at]).1;
        ((0..body.len()).rfind(is_solid).unwrap_or(0)..body.len()).rev().collect()
    }

    /// Whether `body` has a right operand, also within its groups, options and repetitions.
    fn can_end(&self, rule: usize, body: &[Symbol]) -> bool {
        let (mut work, mut seen) = (vec![body], Vec::new());
        while let Some(body) = work.pop() {
            for at in self.last_places(rule, body) {
                match body[at] {
                    Symbol::Rule(callee) if callee == rule => return true,
                    Symbol::Rule(callee) if self.is_part(callee) && !seen.contains(&callee) => {
                        seen.push(callee);
                        work.extend(self.rules[callee].iter().map(|own| &own.body[..]));
                    }
                    _ => {}
                }
            }
        }
        false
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
                if !copies.contains_key(&callee) {
                    let (copy, mut productions) = (self.rules.len(), self.rules[callee].clone());
                    self.rules.push(Vec::new());
                    self.parts.push(self.parts[callee]);
                    copies.insert(callee, copy);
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
            && (has_left || own.prec.is_some_and(|prec| prec.names_sides));
        if self.fixity(right) != Fixity::Postfix
            || !has_left
            || body.last() == Some(&Symbol::Rule(rule))
        {
            // An operator that belongs in the operand cannot follow it, and so end the chain.
            let operand = [
                Symbol::Rule(floors.whole(self.right_floor(right))),
                Symbol::Bar(rule, Set::MAX << right),
            ];
            self.bind(rule, &mut body, &operand[..1 + usize::from(chains)], &mut BTreeMap::new());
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
            let Some(level) = own.level.filter(|&level| level >= floor) else { continue };
            let only =
                own.only & !if self.choices == Choices::Decided { floors.closers } else { 0 };
            let operator = self.add(vec![Production {
                guard: None,
                only: Set::MAX,
                level: None,
                ..own.clone()
            }]);
            self.parts.push(Part { list: None, ..self.parts[list] });
            let body = vec![Symbol::Operator(floors.rule, level), operator, Symbol::Rule(list)];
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
