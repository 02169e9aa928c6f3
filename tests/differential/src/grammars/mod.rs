//! Grammars as plain data, which the references read and the generator sees only as text.

mod grow;
mod parameters;
mod print;
mod read;
mod values;

use crate::observe::Promise;

pub use grow::{grow, grow_operators, grow_settled};

/// A terminal: a place in [`TERMINALS`].
pub type Token = usize;

/// Literals, some of which a name also matches or which start alike, then the two patterns.
pub const TERMINALS: [&str; 14] =
    ["a", "b", "c", ",", "(", ")", "+", "++", "-", "<", "<=", "?", "NAME", "NUM"];
pub const PLUS: Token = 6;
pub const PLUS_PLUS: Token = 7;
pub const NAME: Token = 12;
pub const NUM: Token = 13;
/// Text that is no token.
pub const INVALID: Token = 14;
/// `$`, which is in rules and guards but in no input.
pub const END: Token = 15;

/// How many different predicates there are.
pub const PREDICATES: usize = 3;

#[derive(Clone, Default)]
pub struct Grammar {
    pub rules: Vec<Rule>,
    /// Loosest first.
    pub levels: Vec<(Fixity, Vec<Token>)>,
    pub soft: Vec<Token>,
    /// Whether `++` is soft, and so two `+` where the parser cannot take it.
    pub splits: bool,
    pub rewrite: bool,
    pub lookahead: Option<Lookahead>,
    pub has_state: bool,
    /// Whether tokens come from another lexer.
    pub is_external: bool,
    /// Whether it has `#![ast]` and `#![validate]`.
    pub has_extras: bool,
    /// What it is written as, if it is the expansion of rules with parameters.
    pub written: Option<Box<Grammar>>,
    /// The token that the rules with a parameter have that in place of, and the arguments to choose from.
    pub parameter: Option<(Token, Vec<Token>)>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Lookahead {
    Tokens(usize),
    Unbounded,
}

#[derive(Clone, Default)]
pub struct Guard {
    /// Empty if there is only a predicate, or no guard at all.
    pub tokens: Vec<Token>,
    /// Which of the [`PREDICATES`] it has.
    pub predicate: Option<usize>,
    pub is_negative: bool,
    /// The items before it: none, or a left operand.
    pub place: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fixity {
    Left,
    Right,
    NonAssoc,
    Prefix,
    Postfix,
}

#[derive(Clone, Default)]
pub struct Rule {
    pub ty: Option<&'static str>,
    pub is_greedy: bool,
    pub lookahead: Option<Lookahead>,
    pub is_transparent: bool,
    pub has_label: bool,
    /// Whether each alternative has `#[node]`.
    pub names_nodes: bool,
    pub has_parameter: bool,
    /// The rule that it is an instance of.
    pub template: Option<usize>,
    pub alternatives: Vec<Alternative>,
}

/// Inside a group it has no action and binds nothing.
#[derive(Clone, Default)]
pub struct Alternative {
    pub prec: Option<Prec>,
    pub guard: Guard,
    pub items: Vec<Item>,
    pub action: Option<Action>,
}

/// The tokens whose levels `#[prec]` names. Unless it `names_sides`, they are the same.
#[derive(Clone, Copy)]
pub struct Prec {
    pub left: Option<Token>,
    pub right: Option<Token>,
    pub names_sides: bool,
}

#[derive(Clone)]
pub struct Item {
    pub is_bound: bool,
    pub expr: Expr,
}

#[derive(Clone, Copy, Default)]
pub struct Action {
    pub sees_span: bool,
    pub is_fallible: bool,
}

#[derive(Clone)]
pub enum Expr {
    Token(Token),
    Rule(usize),
    Group(Vec<Alternative>),
    Optional(Box<Expr>),
    Spanned(Box<Expr>),
    Repeat { item: Box<Expr>, at_least_one: bool, separator: Option<Token>, may_trail: bool },
}

impl Guard {
    pub fn is_some(&self) -> bool {
        !self.tokens.is_empty() || self.predicate.is_some()
    }
}

impl Alternative {
    /// Visits the expressions at every depth.
    pub fn visit(&self, visit: &mut impl FnMut(&Expr)) {
        self.items.iter().for_each(|item| item.expr.visit(visit));
    }
}

impl Expr {
    fn visit(&self, visit: &mut impl FnMut(&Self)) {
        visit(self);
        match self {
            Self::Token(_) | Self::Rule(_) => {}
            Self::Group(alternatives) => alternatives.iter().for_each(|a| a.visit(visit)),
            Self::Optional(inner) | Self::Spanned(inner) => inner.visit(visit),
            Self::Repeat { item, separator, .. } => {
                item.visit(visit);
                separator.iter().for_each(|&token| visit(&Self::Token(token)));
            }
        }
    }
}

impl Grammar {
    pub fn alternatives(&self) -> impl Iterator<Item = &Alternative> {
        self.rules.iter().flat_map(|rule| &rule.alternatives)
    }

    /// The terminals that the grammar mentions.
    pub fn tokens(&self) -> Vec<Token> {
        let mut tokens = self.soft.clone();
        tokens.extend(self.guards().into_iter().flat_map(|guard| guard.tokens));
        tokens.extend(self.soft.first().map(|_| NAME));
        // A level alone makes no literal a token of the built-in lexer.
        let levels = self.levels.iter().filter(|_| self.is_external);
        tokens.extend(levels.flat_map(|(_, operators)| operators));
        for alternative in self.alternatives() {
            alternative.visit(&mut |expr| {
                if let Expr::Token(token) = expr {
                    tokens.push(*token);
                }
            });
        }
        tokens.retain(|&token| token != END);
        tokens.sort_unstable();
        tokens.dedup();
        tokens
    }

    pub fn guards(&self) -> Vec<Guard> {
        let mut guards = Vec::new();
        for alternative in self.alternatives() {
            guards.push(alternative.guard.clone());
            alternative.visit(&mut |expr| {
                if let Expr::Group(inner) = expr {
                    guards.extend(inner.iter().map(|inner| inner.guard.clone()));
                }
            });
        }
        guards.retain(Guard::is_some);
        guards
    }

    pub fn has_predicates(&self) -> bool {
        self.guards().iter().any(|guard| guard.predicate.is_some())
    }

    /// How far `parse` may differ from `tree`, which can run every predicate.
    pub fn promise(&self) -> Promise {
        let has_guard = self.guards().iter().any(|guard| guard.tokens.len() > 1);
        match self.lookaheads().any(|own| own.is_some()) {
            _ if !self.has_predicates() => Promise::SameErrors,
            true if self.has_state || self.has_soft_token() => Promise::NoMoreInput,
            reads if reads || has_guard => Promise::SameInput,
            _ => Promise::SameErrors,
        }
    }

    /// The number that the text has for `rule`.
    pub fn number(&self, rule: usize) -> usize {
        self.rules[rule].template.unwrap_or(rule)
    }

    /// The name of the node that alternative `n` of `rule` makes.
    pub fn node(&self, rule: usize, n: usize) -> Option<String> {
        match (&self.rules[rule], self.number(rule)) {
            (Rule { names_nodes: true, .. }, id) => Some(format!("N{id}x{}", n % 3)),
            (own, id) => (!own.is_transparent).then(|| format!("r{id}")),
        }
    }

    pub fn is_greedy(&self) -> bool {
        self.rules.iter().any(|rule| rule.is_greedy)
    }

    /// What each rule's attribute says, or else the grammar's.
    pub fn lookaheads(&self) -> impl Iterator<Item = Option<Lookahead>> {
        self.rules.iter().map(|rule| rule.lookahead.or(self.lookahead))
    }

    /// Whether every rule reads on as far as it takes.
    pub fn reads_on(&self) -> bool {
        self.lookaheads().all(|own| own == Some(Lookahead::Unbounded))
    }

    pub fn has_soft_token(&self) -> bool {
        self.splits && !self.is_external && self.tokens().contains(&PLUS_PLUS)
    }

    /// If it is not, `parse` gives the tree.
    pub fn is_typed(&self) -> bool {
        self.rules[0].ty.is_some()
    }

    /// What a run counts it under.
    pub fn features(&self) -> impl Iterator<Item = &'static str> + use<> {
        let features = [
            ("grammars", true),
            ("with rewrite", self.rewrite),
            ("with precedence", !self.levels.is_empty()),
            ("with guards", !self.guards().is_empty()),
            ("with negative guards", self.guards().iter().any(|guard| guard.is_negative)),
            ("with guards on operators", self.guards().iter().any(|guard| guard.place > 0)),
            ("with predicates", self.has_predicates()),
            ("with predicates and lookahead", self.has_predicates() && self.reads_on()),
            ("with parameters", self.written.is_some()),
            (
                "with two uses of one rule",
                (0..self.rules.len()).any(|a| (0..a).any(|b| self.number(a) == self.number(b))),
            ),
            ("with a typed tree", self.has_extras),
            ("with prec", self.alternatives().any(|it| it.prec.is_some())),
            (
                "with two levels",
                self.alternatives().any(|it| it.prec.is_some_and(|it| it.names_sides)),
            ),
            ("with lookahead", self.reads_on()),
            ("with some lookahead", !self.reads_on() && self.lookaheads().any(|own| own.is_some())),
            ("with greedy", self.is_greedy()),
            ("with `$`", self.text().contains('$')),
            ("with soft", !self.soft.is_empty()),
            ("with a soft token", self.has_soft_token()),
            ("with actions", self.is_typed()),
            ("with another lexer", self.is_external),
        ];
        features.into_iter().filter_map(|(name, has)| has.then_some(name))
    }
}
