//! The grammar as written, as plain productions. Left recursion, common prefixes and ambiguity
//! all stay. Levels, guards and `greedy` become conditions on the tokens ahead.

use super::operators::Findings;
use crate::grammars::{Alternative, Expr, Grammar, Guard, Lookahead, NAME, Prec, Token};

/// One bit for each token.
pub type Set = u16;

#[derive(Clone, PartialEq, Eq)]
pub enum Symbol {
    Token(Token),
    Rule(usize),
    /// Matches nothing, if whether the next tokens are in these sets is as the flag says.
    Ahead(Vec<Set>, bool),
    /// Matches nothing, if this predicate holds.
    Predicate(usize),
    /// Matches nothing, unless all of these conditions hold.
    Not(Vec<Symbol>),
    /// Bars the operators of a rule that have these levels, until the next token is taken.
    Bar(usize, Set),
    /// Matches nothing, if this rule's operators of this level are not barred.
    Operator(usize, usize),
}

/// What guards and `greedy` do.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Choices {
    /// Nothing.
    Free,
    /// They rule out the productions that they beat.
    Decided,
    /// A guard rules out its own production, or else puts it before those without one. In a rule that
    /// [has one token](Bnf::has_one_token) it also rules out the productions that it beats.
    Ordered,
}

/// What a production makes of the values of its tokens and rules.
#[derive(Clone, Copy)]
pub enum Meaning<'a> {
    /// No production, but a token, taken as this terminal.
    Token(Token),
    /// This alternative of this rule.
    Written(usize, usize),
    Group(&'a Alternative),
    First,
    Last,
    Spanned,
    Some,
    None,
    /// A list: empty, or an item and the rest.
    List,
    Brackets,
    /// An operand and a list of operators, each of which takes all before it as its left operand.
    Climb,
}

#[derive(Clone)]
pub struct Production<'a> {
    pub body: Vec<Symbol>,
    /// Its meaning, after those of the alternatives that it was inlined into. Each comes with the
    /// number of children that stand before its own.
    pub layers: Vec<(Meaning<'a>, usize)>,
    pub guard: Option<&'a Guard>,
    /// The symbols before the guard.
    pub guard_place: usize,
    pub prec: Option<Prec>,
    /// The tokens that it may start with.
    pub only: Set,
    /// Its place among its rivals as they are written.
    pub rank: usize,
    /// In a list of operators, its level on the left.
    pub level: Option<usize>,
}

/// What a nonterminal is part of.
#[derive(Clone, Copy)]
pub struct Part {
    pub owner: usize,
    pub lookahead: Option<Lookahead>,
    /// For a list of operators, the loosest level that it takes, and the tokens that close it.
    pub list: Option<(usize, Set)>,
}

/// The first nonterminals are the grammar's rules.
pub struct Bnf<'a> {
    pub grammar: &'a Grammar,
    pub choices: Choices,
    pub rules: Vec<Vec<Production<'a>>>,
    pub parts: Vec<Part>,
    /// What was found out about the operators.
    pub operators: Findings,
    /// For each nonterminal its FIRST set, and whether it can be empty.
    starts: Vec<(Set, bool)>,
}

pub fn production(body: Vec<Symbol>, meaning: Meaning<'_>) -> Production<'_> {
    let layers = vec![(meaning, 0)];
    Production {
        body,
        layers,
        guard: None,
        guard_place: 0,
        prec: None,
        only: Set::MAX,
        rank: 0,
        level: None,
    }
}

/// `set`, and the soft keywords if it has a name and these have not been told from names.
fn spellings(grammar: &Grammar, choices: Choices, set: Set) -> Set {
    let soft = grammar.soft.iter().filter(|_| set >> NAME & 1 == 1 && choices != Choices::Decided);
    soft.fold(set, |set, token| set | 1 << token)
}

fn guard_of(alternative: &Alternative) -> Option<&Guard> {
    Some(&alternative.guard).filter(|guard| guard.is_some())
}

impl<'a> Bnf<'a> {
    pub fn new(grammar: &'a Grammar, choices: Choices) -> Self {
        let rules = vec![Vec::new(); grammar.rules.len()];
        let part = |(owner, lookahead)| Part { owner, lookahead, list: None };
        let parts = grammar.lookaheads().enumerate().map(part).collect();
        let (operators, starts) = Default::default();
        let mut bnf = Self { grammar, choices, rules, parts, operators, starts };
        for (id, rule) in grammar.rules.iter().enumerate() {
            for (n, alternative) in rule.alternatives.iter().enumerate() {
                let production = bnf.sequence(alternative, Meaning::Written(id, n));
                bnf.rules[id].push(production);
            }
            bnf.parts.resize(bnf.rules.len(), bnf.parts[id]);
        }
        bnf.find_starts();
        if !grammar.levels.is_empty() {
            bnf.apply_levels();
        }
        for rule in 0..bnf.rules.len() {
            // The rules of one left recursion all look as far as any of them does.
            let corners = bnf.corners(&[Symbol::Rule(rule)]).into_iter();
            let cycle = corners.filter(|&it| bnf.corners(&[Symbol::Rule(it)]).contains(&rule));
            bnf.parts[rule].lookahead = cycle.map(|it| bnf.parts[it].lookahead).max().flatten();
            if bnf.parts[rule].list.is_none() {
                bnf.rules[rule].iter_mut().enumerate().for_each(|(rank, own)| own.rank = rank);
            }
            match choices {
                Choices::Free => {}
                Choices::Decided => bnf.decide(rule),
                Choices::Ordered if bnf.has_one_token(rule) => bnf.decide(rule),
                Choices::Ordered => bnf.order(rule),
            }
            for own in bnf.rules[rule].iter_mut().filter(|own| own.only != Set::MAX) {
                own.body
                    .insert(0, Symbol::Ahead(vec![spellings(grammar, choices, own.only)], true));
            }
        }
        bnf
    }

    /// The nonterminals that can come first in `body`, directly or further down.
    pub fn corners(&self, body: &[Symbol]) -> Vec<usize> {
        self.corners_without(body, None)
    }

    /// The same, without going into the rule `avoided`.
    pub fn corners_without(&self, body: &[Symbol], avoided: Option<usize>) -> Vec<usize> {
        let (mut found, mut work) = (Vec::from_iter(avoided), vec![body]);
        while let Some(body) = work.pop() {
            for at in (0..body.len()).take_while(|&at| self.start(&body[..at]).1) {
                if let Symbol::Rule(rule) = body[at]
                    && !found.contains(&rule)
                {
                    found.push(rule);
                    work.extend(self.rules[rule].iter().map(|own| &own.body[..]));
                }
            }
        }
        found
    }

    /// Whether the parser chooses among the very productions of `rule`, by one token and the guards.
    pub fn has_one_token(&self, rule: usize) -> bool {
        self.parts[rule].lookahead.is_none()
            && !self.rules[rule].iter().any(|own| self.corners(&own.body).contains(&rule))
    }

    /// Whether a production with a negative guard, or with a predicate alone, can be empty.
    pub fn has_empty_negative(&self) -> bool {
        let mut all = self.rules.iter().flatten();
        all.any(|own| {
            own.guard.is_some_and(|guard| guard.is_negative || guard.tokens.is_empty())
                && self.start(&own.body).1
        })
    }

    pub fn add(&mut self, productions: Vec<Production<'a>>) -> Symbol {
        self.rules.push(productions);
        Symbol::Rule(self.rules.len() - 1)
    }

    fn sequence(&mut self, alternative: &'a Alternative, meaning: Meaning<'a>) -> Production<'a> {
        let body = alternative.items.iter().map(|item| self.symbol(&item.expr)).collect();
        let (guard, guard_place) = (guard_of(alternative), alternative.guard.place);
        Production { guard, guard_place, prec: alternative.prec, ..production(body, meaning) }
    }

    fn symbol(&mut self, expr: &'a Expr) -> Symbol {
        let productions = match expr {
            Expr::Token(token) => return Symbol::Token(*token),
            Expr::Rule(rule) => return Symbol::Rule(*rule),
            Expr::Group(_) => self.choices(expr, None, Meaning::First),
            Expr::Spanned(inner) => vec![production(vec![self.symbol(inner)], Meaning::Spanned)],
            Expr::Optional(inner) => {
                let none = production(Vec::new(), Meaning::None);
                [self.choices(inner, None, Meaning::Some), vec![none]].concat()
            }
            Expr::Repeat { item, at_least_one, separator, may_trail } => {
                let (more, stop) = (self.rules.len(), vec![production(Vec::new(), Meaning::List)]);
                self.rules.push(Vec::new());
                let items = self.choices(item, Some(Symbol::Rule(more)), Meaning::List);
                let any = [items.clone(), stop.clone()].concat();
                self.rules[more] = any.clone();
                let (any, some) = (self.add(any), self.add(items));
                if let Some(separator) = separator {
                    let next = if *may_trail { &any } else { &some };
                    let body = vec![Symbol::Token(*separator), next.clone()];
                    self.rules[more] = [vec![production(body, Meaning::Last)], stop].concat();
                }
                vec![production(vec![if *at_least_one { some } else { any }], Meaning::Brackets)]
            }
        };
        self.add(productions)
    }

    /// One production for each alternative of `expr`, so that its guard also beats leaving it out.
    fn choices(
        &mut self,
        expr: &'a Expr,
        then: Option<Symbol>,
        meaning: Meaning<'a>,
    ) -> Vec<Production<'a>> {
        let body = |first| [first].into_iter().chain(then.clone()).collect();
        let Expr::Group(alternatives) = expr else {
            return vec![production(body(self.symbol(expr)), meaning)];
        };
        let choice = |alternative: &'a Alternative| {
            let inner = Production {
                guard: None,
                ..self.sequence(alternative, Meaning::Group(alternative))
            };
            Production {
                guard: guard_of(alternative),
                ..production(body(self.add(vec![inner])), meaning)
            }
        };
        alternatives.iter().map(choice).collect()
    }

    pub fn find_starts(&mut self) {
        let mut before = std::mem::replace(&mut self.starts, vec![(0, false); self.rules.len()]);
        before.clear();
        while before != self.starts {
            before.clone_from(&self.starts);
            for rule in 0..self.rules.len() {
                let starts = self.rules[rule].iter().map(|own| self.start_of(own));
                self.starts[rule] = starts.fold((0, false), |a, b| (a.0 | b.0, a.1 | b.1));
            }
        }
    }

    pub fn start(&self, body: &[Symbol]) -> (Set, bool) {
        body.iter().rev().fold((0, true), |(after, is_empty), symbol| match symbol {
            Symbol::Token(token) => (1 << token, false),
            Symbol::Rule(rule) if self.starts[*rule].1 => (self.starts[*rule].0 | after, is_empty),
            Symbol::Rule(rule) => self.starts[*rule],
            _ => (after, is_empty),
        })
    }

    pub fn start_of(&self, own: &Production<'_>) -> (Set, bool) {
        let (first, is_empty) = self.start(&own.body);
        (first & own.only, is_empty)
    }

    pub fn spellings(&self, set: Set) -> Set {
        spellings(self.grammar, self.choices, set)
    }

    /// What must hold for `guard` to.
    fn conditions(&self, guard: &Guard) -> Vec<Symbol> {
        let sets = Vec::from_iter(guard.tokens.iter().map(|&token| self.spellings(1 << token)));
        let tokens = (!sets.is_empty()).then_some(Symbol::Ahead(sets, !guard.is_negative));
        tokens.into_iter().chain(guard.predicate.map(Symbol::Predicate)).collect()
    }

    fn order(&mut self, rule: usize) {
        self.rules[rule].sort_by_key(|own| own.guard.is_none());
        for index in 0..self.rules[rule].len() {
            let conditions = self.rules[rule][index].guard.map(|guard| self.conditions(guard));
            let Production { body, guard_place, .. } = &mut self.rules[rule][index];
            body.splice(*guard_place..*guard_place, conditions.unwrap_or_default());
        }
    }

    fn decide(&mut self, rule: usize) {
        // For each production with a guard, that it does not win; and the tokens of the others.
        let (mut unbeaten, mut taken) = (Vec::new(), 0);
        for (index, own) in self.rules[rule].iter().enumerate() {
            let (first, is_empty) = self.start_of(own);
            match own.guard {
                Some(guard) => {
                    let mut wins = self.conditions(guard);
                    match &mut wins[0] {
                        Symbol::Ahead(sets, true) => {
                            sets[0] = self.spellings(
                                1 << guard.tokens[0] & if is_empty { Set::MAX } else { first },
                            )
                        }
                        _ => wins.push(Symbol::Ahead(vec![self.spellings(first)], true)),
                    }
                    unbeaten.push((index, Symbol::Not(wins)));
                }
                None if is_empty => {}
                None => taken |= first,
            }
        }
        for index in 0..self.rules[rule].len() {
            let own = &self.rules[rule][index];
            let is_greedy = match self.parts[rule].list {
                Some(_) => !self.operators.has_guards,
                None => self.grammar.is_greedy() && !self.grammar.rewrite,
            };
            let yields = own.guard.is_none() && is_greedy && self.start(&own.body).1;
            let rivals = unbeaten.iter().filter(|rival| own.guard.is_none() || rival.0 < index);
            // A list of operators ends if one that is too loose for it wins.
            let floor = self.parts[rule].list.filter(|_| own.level.is_none()).map(|list| list.0);
            let rivals = rivals.filter(|rival| self.rules[rule][rival.0].level >= floor);
            let mut conditions = Vec::from_iter(rivals.map(|rival| rival.1.clone()));
            conditions.extend(own.guard.into_iter().flat_map(|guard| self.conditions(guard)));
            conditions.extend(yields.then(|| Symbol::Ahead(vec![taken], false)));
            self.rules[rule][index].body.splice(..0, conditions);
        }
    }
}
