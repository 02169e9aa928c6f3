//! A grammar from text, for cases that are written by hand.

use ll1_grammar::resolve::{self, Sym};
use ll1_grammar::syntax::{self, ExprKind, Word};
use ll1_grammar::{Analysed, resolve::TermId};

use super::{
    Alternative, END, Expr, Fixity, Grammar, Guard, Item, Lookahead, PLUS_PLUS, Prec, Rule,
    TERMINALS, Token,
};

struct Reader<'a> {
    text: &'a str,
    written: &'a resolve::Grammar,
}

impl Grammar {
    /// `text` has no types, and only the [`TERMINALS`]. Its predicates are `&{ 0 }`, `&{ 1 }` and so
    /// on, each position of a guard is one token, and so is each separator.
    pub fn read(text: &str) -> Self {
        let text = &format!("token NAME = r\"[a-z]+\"; token NUM = r\"[0-9]+\"; {text}");
        let written = &Analysed::without_lexer(text).written;
        let reader = Reader { text, written };
        let rules = written.rules.iter().map(|rule| Rule {
            is_greedy: rule.greedy.is_some(),
            lookahead: rule.lookahead.and_then(|own| lookahead(own.0)),
            alternatives: reader.alternatives(&rule.alternatives),
            ..Rule::default()
        });
        let levels = written.levels.iter().map(|level| {
            let fixity = match level.fixity {
                syntax::Fixity::Left => Fixity::Left,
                syntax::Fixity::Right => Fixity::Right,
                syntax::Fixity::NonAssoc => Fixity::NonAssoc,
                syntax::Fixity::Prefix => Fixity::Prefix,
                syntax::Fixity::Postfix => Fixity::Postfix,
            };
            (fixity, level.words.iter().map(word).collect())
        });
        let soft = syntax::parse(text, &mut Vec::new()).soft;
        let (splits, soft): (Vec<_>, _) =
            soft.iter().map(|it| word(&it.0)).partition(|&it| it == PLUS_PLUS);
        Self {
            rules: rules.collect(),
            levels: levels.collect(),
            soft,
            splits: !splits.is_empty(),
            rewrite: written.options.rewrite,
            lookahead: lookahead(written.options.lookahead),
            ..Self::default()
        }
    }
}

/// The token that is called `name`.
fn token(name: &str) -> Token {
    TERMINALS.iter().position(|known| *known == name).expect(name)
}

fn word(word: &Word) -> Token {
    let (Word::Name(text) | Word::Literal(text)) = word else { panic!("{word:?} is no token") };
    token(text)
}

fn lookahead(own: resolve::Lookahead) -> Option<Lookahead> {
    match own {
        resolve::Lookahead::Tokens(k) => (k > 1).then_some(Lookahead::Tokens(k)),
        resolve::Lookahead::Unbounded => Some(Lookahead::Unbounded),
    }
}

impl Reader<'_> {
    fn token(&self, symbol: Sym) -> Token {
        match symbol {
            Sym::Terminal(TermId::END) => END,
            Sym::Terminal(terminal) => token(&self.written.terminals[terminal].name),
            Sym::Rule(_) => panic!("a rule stands for a token"),
        }
    }

    fn alternatives(&self, all: &[syntax::Alternative<Sym>]) -> Vec<Alternative> {
        let guard = |guard: &syntax::Guard<Sym>| Guard {
            tokens: guard.tokens.iter().map(|choices| self.token(choices[0].0)).collect(),
            predicate: guard.predicate.map(|it| self.text[it.code.range()].trim().parse().unwrap()),
            is_negative: guard.is_negative,
            place: guard.place,
        };
        let alternative = |written: &syntax::Alternative<Sym>| Alternative {
            prec: written.prec.as_ref().map(|prec| {
                let syntax::Prec { left, right, names_sides, .. } = prec.map(word);
                Prec { left, right, names_sides }
            }),
            guard: written.guard.as_ref().map(guard).unwrap_or_default(),
            items: Vec::from_iter(
                written.items.iter().map(|it| Item { is_bound: false, expr: self.expr(&it.expr) }),
            ),
            action: None,
        };
        all.iter().map(alternative).collect()
    }

    fn expr(&self, expr: &syntax::Expr<Sym>) -> Expr {
        match &expr.kind {
            ExprKind::Symbol(Sym::Rule(rule)) => Expr::Rule(rule.0),
            ExprKind::Symbol(symbol) => Expr::Token(self.token(*symbol)),
            ExprKind::Group(alternatives) => Expr::Group(self.alternatives(alternatives)),
            ExprKind::Optional(inner) => Expr::Optional(self.expr(inner).into()),
            ExprKind::Spanned(inner) => Expr::Spanned(self.expr(inner).into()),
            ExprKind::Repeat(repeat) => Expr::Repeat {
                item: self.expr(&repeat.item).into(),
                at_least_one: repeat.at_least_one,
                separator: repeat.separator.as_ref().map(|it| match self.expr(it) {
                    Expr::Token(token) => token,
                    _ => panic!("a separator is one token"),
                }),
                may_trail: repeat.allows_trailing,
            },
        }
    }
}
