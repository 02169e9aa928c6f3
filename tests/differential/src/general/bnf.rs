//! The grammar as written, as plain productions. Left recursion, common prefixes and ambiguity
//! all stay. Levels, guards and `greedy` become conditions on the tokens ahead.

use std::collections::BTreeMap;

use crate::grammars::{Alternative, Expr, Fixity, Grammar, Token};

/// One bit for each token.
pub type Set = u16;

#[derive(Clone, PartialEq, Eq)]
pub enum Symbol {
    Token(Token),
    Rule(usize),
    /// Matches nothing, if whether the next tokens are in these sets is as the flag says.
    Ahead(Vec<Set>, bool),
}

/// What a production makes of the values of its tokens and rules.
#[derive(Clone, Copy)]
pub enum Meaning<'a> {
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
}

#[derive(Clone)]
pub struct Production<'a> {
    pub body: Vec<Symbol>,
    pub meaning: Meaning<'a>,
    guard: &'a [Token],
}

/// The first nonterminals are the grammar's rules.
pub struct Bnf<'a> {
    grammar: &'a Grammar,
    pub rules: Vec<Vec<Production<'a>>>,
    /// For each nonterminal its FIRST set, and whether it can be empty.
    starts: Vec<(Set, bool)>,
}

fn production(body: Vec<Symbol>, meaning: Meaning<'_>) -> Production<'_> {
    Production { body, meaning, guard: &[] }
}

impl<'a> Bnf<'a> {
    /// With `decides`, guards and `greedy` rule out the choices that they beat.
    pub fn new(grammar: &'a Grammar, decides: bool) -> Self {
        let rules = vec![Vec::new(); grammar.rules.len()];
        let mut bnf = Self { grammar, rules, starts: Vec::new() };
        for (id, rule) in grammar.rules.iter().enumerate() {
            for (n, alternative) in rule.alternatives.iter().enumerate() {
                let production = bnf.sequence(alternative, Meaning::Written(id, n));
                bnf.rules[id].push(production);
            }
        }
        bnf.find_starts();
        let count = if grammar.levels.is_empty() { 0 } else { grammar.rules.len() };
        let left_recursive: Vec<usize> = (0..count).flat_map(|rule| bnf.stratify(rule)).collect();
        bnf.find_starts();
        for rule in (0..bnf.rules.len()).filter(|rule| decides && !left_recursive.contains(rule)) {
            bnf.decide(rule);
        }
        bnf
    }

    fn add(&mut self, productions: Vec<Production<'a>>) -> Symbol {
        self.rules.push(productions);
        Symbol::Rule(self.rules.len() - 1)
    }

    fn sequence(&mut self, alternative: &'a Alternative, meaning: Meaning<'a>) -> Production<'a> {
        let body = alternative.items.iter().map(|item| self.symbol(&item.expr)).collect();
        Production { body, meaning, guard: &alternative.guard }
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
                guard: &[],
                ..self.sequence(alternative, Meaning::Group(alternative))
            };
            Production { body: body(self.add(vec![inner])), meaning, guard: &alternative.guard }
        };
        alternatives.iter().map(choice).collect()
    }

    fn find_starts(&mut self) {
        let mut before = std::mem::replace(&mut self.starts, vec![(0, false); self.rules.len()]);
        before.clear();
        while before != self.starts {
            before.clone_from(&self.starts);
            for rule in 0..self.rules.len() {
                let starts = self.rules[rule].iter().map(|own| self.start(&own.body));
                self.starts[rule] = starts.fold((0, false), |a, b| (a.0 | b.0, a.1 | b.1));
            }
        }
    }

    fn start(&self, body: &[Symbol]) -> (Set, bool) {
        body.iter().rev().fold((0, true), |(after, is_empty), symbol| match symbol {
            Symbol::Token(token) => (1 << token, false),
            Symbol::Rule(rule) if self.starts[*rule].1 => (self.starts[*rule].0 | after, is_empty),
            Symbol::Rule(rule) => self.starts[*rule],
            Symbol::Ahead(..) => (after, is_empty),
        })
    }

    fn decide(&mut self, rule: usize) {
        let (mut guards, mut taken) = (Vec::new(), 0);
        for own in &self.rules[rule] {
            let (first, is_empty) = self.start(&own.body);
            let mut sets: Vec<Set> = own.guard.iter().map(|token| 1 << token).collect();
            match sets.first_mut() {
                Some(set) if !is_empty => *set &= first,
                None if !is_empty => taken |= first,
                _ => {}
            }
            guards.push(sets);
        }
        for (index, own) in guards.iter().enumerate() {
            let rivals = guards.iter().filter(|sets| !sets.is_empty());
            let mut conditions: Vec<Symbol> = match own.is_empty() {
                true => rivals.map(|sets| Symbol::Ahead(sets.clone(), false)).collect(),
                false => vec![Symbol::Ahead(own.clone(), true)],
            };
            if own.is_empty()
                && self.grammar.is_greedy()
                && self.start(&self.rules[rule][index].body).1
            {
                conditions.push(Symbol::Ahead(vec![taken], false));
            }
            self.rules[rule][index].body.splice(..0, conditions);
        }
    }

    fn level(&self, token: Token, fixities: &[Fixity]) -> Option<usize> {
        let mut levels = self.grammar.levels.iter();
        levels.position(|(fixity, tokens)| fixities.contains(fixity) && tokens.contains(&token))
    }

    /// The first tokens of `operator` by level: by the first of `fixities` that gives them one.
    fn levels(
        &self,
        rule: usize,
        operator: &[Symbol],
        fixities: &[&[Fixity]],
    ) -> BTreeMap<usize, Set> {
        let operand =
            self.last_places(rule, operator).pop().filter(|&at| operator[at] == Symbol::Rule(rule));
        let by_last = match (fixities, &operator[..operand.unwrap_or(0)]) {
            ([[Fixity::Prefix]], [_, .., Symbol::Token(last)]) => {
                self.level(*last, &[Fixity::Prefix, Fixity::Right])
            }
            _ => None,
        };
        let mut levels = BTreeMap::new();
        for token in
            (0..Set::BITS as usize).filter(|token| self.start(operator).0 >> token & 1 == 1)
        {
            if let Some(level) = fixities.iter().find_map(|it| self.level(token, it)).or(by_last) {
                *levels.entry(level).or_default() |= 1 << token;
            }
        }
        levels
    }

    /// The places of the symbols that `body` can end with, back to the last call of `rule`.
    fn last_places(&self, rule: usize, body: &[Symbol]) -> Vec<usize> {
        let is_solid =
            |at: &usize| body[*at] == Symbol::Rule(rule) || !self.start(&body[*at..=*at]).1;
        ((0..body.len()).rfind(is_solid).unwrap_or(0)..body.len()).rev().collect()
    }

    /// `body` with `operand` for each call of `rule` that can come last, also within its groups,
    /// options and repetitions. Those are copied; `copies` has the ones made so far.
    fn bind(
        &mut self,
        rule: usize,
        body: &mut [Symbol],
        operand: usize,
        copies: &mut BTreeMap<usize, usize>,
    ) {
        for at in self.last_places(rule, body) {
            let Symbol::Rule(callee) = body[at] else { continue };
            if callee >= self.grammar.rules.len() && !copies.contains_key(&callee) {
                let (copy, mut productions) = (self.rules.len(), self.rules[callee].clone());
                self.rules.push(Vec::new());
                copies.insert(callee, copy);
                productions
                    .iter_mut()
                    .for_each(|own| self.bind(rule, &mut own.body, operand, copies));
                self.rules[copy] = productions;
            }
            body[at] = Symbol::Rule(if callee == rule {
                operand
            } else {
                *copies.get(&callee).unwrap_or(&callee)
            });
        }
    }

    /// Whether `bind` would find an operand in `body`.
    fn can_end(&self, rule: usize, body: &[Symbol], seen: &mut Vec<usize>) -> bool {
        self.last_places(rule, body).into_iter().any(|at| match body[at] {
            Symbol::Rule(callee)
                if callee >= self.grammar.rules.len() && !seen.contains(&callee) =>
            {
                seen.push(callee);
                self.rules[callee].iter().any(|own| self.can_end(rule, &own.body, seen))
            }
            ref other => *other == Symbol::Rule(rule),
        })
    }

    /// Gives a rule with operators one copy for each floor: a left-recursive chain of the
    /// operators from that level up, which none of them may follow. Returns the chains.
    fn stratify(&mut self, rule: usize) -> Vec<usize> {
        let (own, floors) = (Symbol::Rule(rule), self.grammar.levels.len() + 1);
        let (base, written) = (self.rules.len(), self.rules[rule].clone());
        let (whole, chain) = (|floor| base + 2 * floor, |floor| base + 2 * floor + 1);
        self.rules.resize(whole(floors) + 1, Vec::new());
        let (mut operands, mut operators, mut is_governed) = (Vec::new(), Vec::new(), false);
        for written in written {
            use Fixity::{Left, NonAssoc, Postfix, Prefix, Right};
            let has_left = written.body.first() == Some(&own);
            let rest = &written.body[usize::from(has_left)..];
            let can_end = self.can_end(rule, rest, &mut Vec::new());
            let fixities: &[&[Fixity]] = match (has_left, rest.last() == Some(&own)) {
                (true, _) if self.start(rest).1 => return Vec::new(),
                (true, true) => &[&[Left, Right, NonAssoc]],
                (true, false) => &[&[Postfix], &[Left, Right, NonAssoc]],
                (false, is_last) if is_last || can_end && !self.start(rest).1 => &[&[Prefix]],
                (false, _) => &[],
            };
            let levels = self.levels(rule, rest, fixities);
            if !has_left {
                let placed = levels.values().fold(0, |all, tokens| all | tokens);
                let body = [&[Symbol::Ahead(vec![placed], false)], rest].concat();
                operands.push(Production { body, ..written.clone() });
            }
            for (level, tokens) in levels {
                let fixity = self.grammar.levels[level].0;
                is_governed |= has_left && (can_end || matches!(fixity, Left | Postfix));
                let mut body = [&[Symbol::Ahead(vec![tokens], true)], rest].concat();
                if fixity != Postfix {
                    let operand = whole(level + usize::from(fixity != Right));
                    self.bind(rule, &mut body, operand, &mut BTreeMap::new());
                }
                let copy = Production { body, ..written.clone() };
                if has_left { operators.push((level, tokens, copy)) } else { operands.push(copy) }
            }
        }
        if !is_governed {
            return Vec::new();
        }
        let none_of = |levels: std::ops::Range<usize>| {
            let own = operators.iter().filter(|(level, ..)| levels.contains(level));
            Symbol::Ahead(vec![own.fold(0, |set, (_, tokens, _)| set | tokens)], false)
        };
        for floor in 0..floors {
            let body = vec![Symbol::Rule(chain(floor)), none_of(floor..floors)];
            self.rules[whole(floor)] = vec![production(body, Meaning::First)];
            let mut links = vec![production(vec![Symbol::Rule(whole(floors))], Meaning::First)];
            for (level, _, mut link) in
                operators.iter().filter(|(level, ..)| *level >= floor).cloned()
            {
                link.body.insert(0, Symbol::Rule(chain(floor)));
                let is_nonassoc = self.grammar.levels[level].0 == Fixity::NonAssoc;
                link.body.extend(is_nonassoc.then(|| none_of(level..level + 1)));
                links.push(link);
            }
            self.rules[chain(floor)] = links;
        }
        self.rules[whole(floors)] = operands;
        self.rules[rule] = vec![production(vec![Symbol::Rule(whole(0))], Meaning::First)];
        (0..floors).map(chain).collect()
    }
}
