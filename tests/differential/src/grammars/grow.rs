//! Grows a grammar by random edits, keeping each one that the generator accepts. That reaches far
//! more tangled grammars than drawing whole ones, nearly all of which have conflicts.

use ll1_grammar::Analysed;
use ll1_grammar::diagnostic::Code;

use super::{
    Action, Alternative, END, Expr, Fixity, Grammar, Guard, Item, Lookahead, NAME, PLUS, PLUS_PLUS,
    PREDICATES, Prec, Rule, TERMINALS, Token,
};
use crate::general::General;
use crate::random::Random;

const MAX_RULES: usize = 7;
const OPERATORS: [Token; 8] = [0, 4, 6, 7, 8, 9, 10, 11];

struct Grower {
    random: Random,
    grammar: Grammar,
    /// Few tokens make for many common prefixes.
    alphabet: Vec<Token>,
    uses_ebnf: bool,
    uses_guards: bool,
    uses_predicates: bool,
    uses_greedy: bool,
    /// Whether it has negative guards and `#[prec]`, which are there to rule sentences out.
    rules_out: bool,
    /// Whether most edits add an operator.
    favours_operators: bool,
    /// What single rules may be given.
    lookaheads: Vec<Lookahead>,
}

/// The grammar for `seed`, after fewer than `edits` tries at an edit.
pub fn grow(seed: u64, edits: usize) -> Grammar {
    grown(Grower::new(Random(seed), false), seed, edits).finish(seed)
}

/// The same, with levels and many operators.
pub fn grow_operators(seed: u64, edits: usize) -> Grammar {
    let mut grower = Grower::new(Random(!seed), false);
    grower.grammar.levels = levels(&mut grower.random);
    grower.grammar.rewrite &= grower.random.one_in(2);
    grower.favours_operators = true;
    grown(grower, seed, edits).finish(seed)
}

/// The same, with far more choices that `greedy`, guards, soft keywords and levels settle. It comes
/// with a version that has had one more edit, which may have brought conflicts.
pub fn grow_settled(seed: u64, edits: usize) -> [Grammar; 2] {
    let mut grower = grown(Grower::new(Random(seed), true), seed, edits);
    let sound = grower.grammar.clone();
    grower.edit();
    grower.grammar.make_well_typed();
    [sound, grower.grammar]
}

fn grown(mut grower: Grower, seed: u64, edits: usize) -> Grower {
    // With `lookahead` nearly every edit is kept.
    let edits = if grower.grammar.lookahead.is_some() { edits / 2 } else { edits };
    for _ in 0..edits / 8 + grower.random.below(edits - edits / 8) {
        let before = grower.grammar.clone();
        (0..=grower.random.below(2)).for_each(|_| grower.edit());
        grower.grammar.make_well_typed();
        if !is_fit(&grower.grammar, seed) {
            grower.grammar = before;
        }
    }
    grower
}

/// Whether the generator takes `grammar`, and all of it is needed.
fn is_fit(grammar: &Grammar, seed: u64) -> bool {
    let text = grammar.text();
    let analyse = if grammar.soft.is_empty() { Analysed::without_lexer } else { Analysed::new };
    let analysed = std::panic::catch_unwind(|| analyse(&text));
    let analysed = analysed.unwrap_or_else(|_| panic!("LL1_SEED={seed}\n{text}"));
    let is_idle =
        |code| matches!(code, Code::Unreachable | Code::NeedlessGuard | Code::NeedlessGreedy);
    analysed.is_sound()
        && !analysed.diagnostics.iter().any(|found| is_idle(found.code))
        && !wraps_an_operand(grammar)
        && !guards_half_a_token(grammar)
        && (grammar.levels.is_empty() || General::knows_the_operators(grammar))
}

/// A guard sees `+` where the parser may go on to take `++`, and the reference splits the input once.
fn guards_half_a_token(grammar: &Grammar) -> bool {
    grammar.splits
        && grammar.tokens().contains(&PLUS_PLUS)
        && grammar
            .guards()
            .iter()
            .any(|guard| guard.tokens.iter().skip(1).any(|&token| token == PLUS))
}

/// `precedence` sees through `@` and plain parentheses to an operand or the token before it, and the reference does not.
fn wraps_an_operand(grammar: &Grammar) -> bool {
    let is_wrapper = |item: &Item| match &item.expr {
        Expr::Group(alternatives) => alternatives.len() == 1,
        other => matches!(other, Expr::Spanned(_)),
    };
    let wraps = |id: usize, items: &[Item]| {
        let is_own = |expr: &Expr| matches!(expr, Expr::Rule(rule) if *rule == id);
        let mut has_own = false;
        items
            .iter()
            .filter(|item| is_wrapper(item))
            .for_each(|item| item.expr.visit(&mut |expr| has_own |= is_own(expr)));
        has_own || items.windows(2).any(|pair| is_wrapper(&pair[0]) && is_own(&pair[1].expr))
    };
    let mut rules = (0..grammar.rules.len()).filter(|_| !grammar.levels.is_empty());
    rules.any(|id| grammar.alternatives().any(|it| wraps(id, &it.items)))
}

impl Grower {
    fn new(mut random: Random, is_settled: bool) -> Self {
        let mut alphabet = random.list(3..10, |random| random.below(TERMINALS.len()));
        let mut grammar = Grammar { rewrite: !random.one_in(3), ..Grammar::default() };
        if random.one_in(if is_settled { 2 } else { 6 }) {
            grammar.soft = (0..=random.below(2)).collect();
            alphabet.extend(grammar.soft.iter().chain(&[NAME, NAME]));
        } else {
            grammar.is_external = random.one_in(6) && !is_settled;
        }
        alphabet.extend(random.one_in(4).then_some(END));
        if random.one_in(3) {
            grammar.levels = levels(&mut random);
        }
        let ty = (!random.one_in(3)).then_some("V");
        grammar.has_state = ty.is_some() && random.one_in(3);
        let odds = if grammar.rewrite && !is_settled { 6 } else { 2 };
        let (uses_guards, uses_greedy) = (random.one_in(odds), random.one_in(odds) || is_settled);
        let uses_ebnf = !random.one_in(4);
        let (bounded, mut lookaheads) = (Lookahead::Tokens(2 + random.below(3)), Vec::new());
        match random.below(10) {
            0..4 => grammar.lookahead = Some(Lookahead::Unbounded),
            4 => grammar.lookahead = Some(bounded),
            5 => lookaheads = vec![bounded, Lookahead::Unbounded],
            _ => {}
        }
        grammar.splits = !is_settled && random.one_in(4);
        alphabet.extend([PLUS, PLUS, PLUS_PLUS].repeat(usize::from(grammar.splits)));
        let (rules_out, uses_predicates) = (!is_settled, !is_settled && random.one_in(3));
        grammar.has_extras = !is_settled && random.one_in(3);
        let mut grower = Self {
            random,
            grammar,
            alphabet,
            uses_ebnf,
            uses_guards,
            uses_predicates,
            uses_greedy,
            rules_out,
            favours_operators: false,
            lookaheads,
        };
        let first = vec![Expr::Token(grower.alphabet[0])];
        let alternatives = vec![grower.alternative(first)];
        grower.grammar.rules.push(Rule { ty, alternatives, ..Rule::default() });
        grower.grammar.make_well_typed();
        grower
    }

    /// The grammar, half the time with parameters.
    fn finish(mut self, seed: u64) -> Grammar {
        let tries = if self.random.one_in(2) { 0..8 } else { 0..0 };
        tries.into_iter().find_map(|_| self.with_parameters(seed)).unwrap_or(self.grammar)
    }

    /// The grammar with a parameter in place of one literal in some rules, if that is fit.
    fn with_parameters(&mut self, seed: u64) -> Option<Grammar> {
        let literals =
            Vec::from_iter(self.grammar.tokens().into_iter().filter(|&token| token < NAME));
        if literals.is_empty() || self.grammar.rules.len() == 1 {
            return None;
        }
        let (mut written, own) = (self.grammar.clone(), *self.random.pick(&literals));
        written.parameter =
            Some((own, vec![own, *self.random.pick(&literals), self.random.below(NAME)]));
        let last = written.rules.len() - 1;
        (1..=last).for_each(|rule| {
            written.rules[rule].has_parameter = rule == last || !self.random.one_in(3)
        });
        let expanded = written.expanded();
        is_fit(&expanded, seed).then_some(expanded)
    }

    fn edit(&mut self) {
        let is_operator = self.favours_operators && !self.random.one_in(3);
        let rules =
            if is_operator && !self.random.one_in(4) { 1 } else { self.grammar.rules.len() };
        let rule = self.random.below(rules);
        let mut alternatives = self.grammar.rules[rule].alternatives.clone();
        let chosen = self.random.below(alternatives.len());
        let items = &mut alternatives[chosen].items;
        let place = self.random.below(items.len() + 1);
        match if is_operator { 5 } else { self.random.below(12) } {
            0 | 1 => {
                items.insert(place, Item { is_bound: self.random.one_in(2), expr: self.expr(2) })
            }
            2 | 3 if self.grammar.rules.len() < MAX_RULES => {
                let end = place + self.random.below(items.len() - place + 1);
                let expr = Expr::Rule(self.grammar.rules.len());
                let call = Item { is_bound: !self.random.one_in(4), expr };
                let moved = items.splice(place..end, [call]).map(|item| item.expr).collect();
                self.add_rule(moved);
            }
            4 if self.uses_ebnf && place < items.len() => {
                items[place].expr = self.wrap(items[place].expr.clone(), 1);
            }
            5..=8 if !self.grammar.levels.is_empty() => {
                let operator = self.operator(rule);
                let operator = self.in_own_rule(rule, operator);
                alternatives.insert(self.random.below(alternatives.len() + 1), operator);
            }
            5 => {
                let corner = Expr::Rule(self.random.below(self.grammar.rules.len()));
                alternatives.push(self.starting_with(vec![corner]));
            }
            _ => {
                let all: Vec<&Alternative> = self.grammar.alternatives().collect();
                let model = &self.random.pick(&all).items;
                let prefix = model.iter().take(self.random.below(4)).map(|item| item.expr.clone());
                let added = self.starting_with(prefix.collect());
                alternatives.insert(chosen, added);
            }
        }
        self.grammar.rules[rule].alternatives = alternatives;
        self.grammar.rules[rule].is_greedy |= self.uses_greedy && self.random.one_in(3);
        if !self.lookaheads.is_empty() && self.random.one_in(8) {
            self.grammar.rules[rule].lookahead = Some(*self.random.pick(&self.lookaheads));
        }
    }

    fn add_rule(&mut self, body: Vec<Expr>) {
        let ty = *self.random.pick(&[Some("V"), Some("V"), Some("W"), None]);
        let (ty, is_transparent) = (ty.filter(|_| self.grammar.is_typed()), self.random.one_in(6));
        let [has_label, names_nodes] =
            [3, 5].map(|odds| self.rules_out && self.random.one_in(odds));
        let alternatives = vec![self.alternative(body)];
        self.grammar.rules.push(Rule {
            ty,
            is_transparent,
            has_label,
            names_nodes,
            alternatives,
            ..Rule::default()
        });
    }

    fn operator(&mut self, rule: usize) -> Alternative {
        let (fixity, operators) = self.random.pick(&self.grammar.levels).clone();
        let other = self.random.pick(&self.grammar.levels).1[0];
        let choices =
            [*self.random.pick(&operators), other].map(|token| plain(vec![Expr::Token(token)]));
        let mut body = match self.random.below(6) {
            0 => vec![Expr::Group(choices.to_vec())],
            1 if self.grammar.rules.len() < MAX_RULES => {
                self.add_rule(vec![Expr::Group(choices.to_vec())]);
                vec![Expr::Rule(self.grammar.rules.len() - 1)]
            }
            // This is application, as in `f x`.
            2 if self.rules_out && self.random.one_in(2) => Vec::new(),
            _ => vec![choices[0].items[0].expr.clone()],
        };
        let has_no_token = body.is_empty();
        if self.random.one_in(4) {
            let closer = if self.random.one_in(2) { other } else { self.token() };
            body.extend([Expr::Rule(rule), Expr::Token(closer)]);
        }
        if fixity != Fixity::Prefix {
            body.insert(0, Expr::Rule(rule));
        }
        body.extend((fixity != Fixity::Postfix).then_some(Expr::Rule(rule)));
        if self.uses_greedy && self.random.one_in(3) {
            let tail =
                [Expr::Token(self.token()), Expr::Rule(rule)][..1 + self.random.below(2)].to_vec();
            body.push(Expr::Optional(Expr::Group(vec![plain(tail)]).into()));
            self.grammar.rules[rule].is_greedy = true;
        }
        let place = usize::from(fixity != Fixity::Prefix);
        let guard = self.random.one_in(3).then(|| Guard { place, ..self.guard(&body[place..]) });
        let has_prec = self.rules_out && (has_no_token || self.random.one_in(4));
        let prec = has_prec.then(|| self.prec(other));
        Alternative { prec, guard: guard.unwrap_or_default(), ..self.alternative(body) }
    }

    /// One that gives one side, or both, the level of `token`.
    fn prec(&mut self, token: Token) -> Prec {
        let (token, other) = (Some(token), Some(self.random.pick(&self.grammar.levels).1[0]));
        match self.random.below(6) {
            0 => Prec { left: token, right: None, names_sides: true },
            1 => Prec { left: None, right: token, names_sides: true },
            2 => Prec { left: token, right: other, names_sides: true },
            _ => Prec { left: token, right: token, names_sides: false },
        }
    }

    /// Now and then moves an `operator` of `rule`, with or without its left operand, into a new
    /// rule. Gives the alternative that `rule` is to have.
    fn in_own_rule(&mut self, rule: usize, mut operator: Alternative) -> Alternative {
        if self.grammar.rules.len() >= MAX_RULES || !self.random.one_in(3) {
            return operator;
        }
        let mut body = vec![Expr::Rule(self.grammar.rules.len())];
        let first = operator.items.first().map(|item| &item.expr);
        if matches!(first, Some(&Expr::Rule(own)) if own == rule) && self.random.one_in(3) {
            body.insert(0, operator.items.remove(0).expr);
            operator.guard.place = 0;
        }
        self.add_rule(Vec::new());
        self.grammar.rules.last_mut().expect("it was added").alternatives = vec![operator];
        self.alternative(body)
    }

    fn starting_with(&mut self, mut body: Vec<Expr>) -> Alternative {
        body.extend((0..self.random.below(3)).map(|_| self.expr(2)));
        Alternative { guard: self.guard(&body), ..self.alternative(body) }
    }

    fn alternative(&mut self, body: Vec<Expr>) -> Alternative {
        let random = &mut self.random;
        let action = Action { sees_span: !random.one_in(3), is_fallible: random.one_in(8) };
        let items =
            body.into_iter().map(|expr| Item { is_bound: !random.one_in(3), expr }).collect();
        Alternative {
            items,
            action: (!random.one_in(4)).then_some(action),
            ..Alternative::default()
        }
    }

    fn guard(&mut self, body: &[Expr]) -> Guard {
        let predicate =
            (self.uses_predicates && self.random.one_in(2)).then(|| self.random.below(PREDICATES));
        if !self.uses_guards || self.random.one_in(2) {
            return Guard { predicate, ..Guard::default() };
        }
        let is_negative = self.rules_out && self.random.one_in(3);
        let guess = |n| match body.get(n).filter(|_| !is_negative || n == 0) {
            Some(Expr::Token(token)) => *token,
            _ => *self.random.pick(&self.alphabet),
        };
        let mut guard: Vec<Token> = (0..4).map(guess).collect();
        guard.truncate(*self.random.pick(&[1, 2, 2, 2, 3, 4]));
        Guard { tokens: guard, predicate, is_negative, place: 0 }
    }

    fn token(&mut self) -> Token {
        *self.random.pick(&self.alphabet)
    }

    fn expr(&mut self, depth: usize) -> Expr {
        match self.random.below(7) {
            0 | 1 if self.uses_ebnf && depth > 0 => {
                let inner = self.expr(depth - 1);
                self.wrap(inner, depth - 1)
            }
            2 | 3 => Expr::Rule(self.random.below(self.grammar.rules.len())),
            _ => Expr::Token(self.token()),
        }
    }

    fn wrap(&mut self, inner: Expr, depth: usize) -> Expr {
        match self.random.below(8) {
            0 | 1 => Expr::Optional(inner.into()),
            2 => Expr::Spanned(inner.into()),
            3..=5 => {
                let separator = self.random.one_in(2).then(|| self.token());
                let (at_least_one, may_trail) = (self.random.one_in(2), self.random.one_in(2));
                Expr::Repeat { item: inner.into(), at_least_one, separator, may_trail }
            }
            _ => {
                let mut bodies = vec![vec![inner]];
                bodies.resize(1 + self.random.below(3), Vec::new());
                let choice = |mut body: Vec<Expr>| {
                    body.extend((0..self.random.below(3)).map(|_| self.expr(depth)));
                    Alternative { guard: self.guard(&body), ..plain(body) }
                };
                Expr::Group(bodies.into_iter().map(choice).collect())
            }
        }
    }
}

fn plain(body: Vec<Expr>) -> Alternative {
    let items = body.into_iter().map(|expr| Item { is_bound: false, expr }).collect();
    Alternative { items, ..Alternative::default() }
}

/// A token has at most one level before an operand, and one after.
fn levels(random: &mut Random) -> Vec<(Fixity, Vec<Token>)> {
    use Fixity::{Left, NonAssoc, Postfix, Prefix, Right};
    let mut unused = [OPERATORS.to_vec(), OPERATORS.to_vec()];
    random.list(1..5, |random| {
        let fixity = *random.pick(&[Left, Left, Right, NonAssoc, Prefix, Postfix]);
        let unused = &mut unused[usize::from(fixity == Prefix)];
        (fixity, random.list(1..3, |random| unused.swap_remove(random.below(unused.len()))))
    })
}
