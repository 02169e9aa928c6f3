//! The short sentences of a grammar's rules, as if it had no `greedy`, guards or levels.

use std::collections::BTreeSet;

use crate::grammars::{Alternative, END, Expr, Grammar, NAME, TERMINALS, Token};

type Sentences = BTreeSet<Vec<Token>>;

/// The most sentences that are kept for one rule or part of one: the shortest.
const KEPT: usize = 150;

/// Sentences of the first rule with at most `length` tokens. Each is given again with one of its
/// names, and with all of them, spelled as each soft keyword.
pub fn short_sentences(grammar: &Grammar, length: usize) -> Sentences {
    let mut lister = Lister { rules: vec![Sentences::new(); grammar.rules.len()], length };
    for _ in 0..2 * length + grammar.rules.len() {
        let rules =
            Vec::from_iter(grammar.rules.iter().map(|rule| lister.choice(&rule.alternatives)));
        if std::mem::replace(&mut lister.rules, rules) == lister.rules {
            break;
        }
    }
    let mut sentences = Sentences::new();
    for sentence in &lister.rules[0] {
        // `$` matches only where nothing else is left.
        let end = sentence.iter().position(|&token| token == END).unwrap_or(sentence.len());
        let (sentence, rest) = sentence.split_at(end);
        if rest.iter().any(|&token| token != END) {
            continue;
        }
        sentences.insert(sentence.to_vec());
        for &keyword in &grammar.soft {
            let respell = |is_chosen: &dyn Fn(usize) -> bool| {
                let spell =
                    |(at, &token)| if token == NAME && is_chosen(at) { keyword } else { token };
                Vec::from_iter(sentence.iter().enumerate().map(spell))
            };
            sentences.extend((0..sentence.len()).map(|chosen| respell(&|at| at == chosen)));
            sentences.insert(respell(&|_| true));
        }
    }
    sentences
}

/// Text that the grammar's lexer splits into `tokens`.
pub fn spell(tokens: &[Token]) -> String {
    let word = |&token: &Token| match TERMINALS[token] {
        "NAME" => "x",
        "NUM" => "1",
        literal => literal,
    };
    Vec::from_iter(tokens.iter().map(word)).join(" ")
}

struct Lister {
    /// The sentences of each rule that are known so far.
    rules: Vec<Sentences>,
    length: usize,
}

impl Lister {
    fn choice(&self, alternatives: &[Alternative]) -> Sentences {
        let sequence = |alternative: &Alternative| {
            alternative
                .items
                .iter()
                .fold(empty(), |so_far, item| self.then(&so_far, &self.expr(&item.expr)))
        };
        shortest(alternatives.iter().flat_map(sequence))
    }

    fn expr(&self, expr: &Expr) -> Sentences {
        match expr {
            Expr::Token(token) => [vec![*token]].into(),
            Expr::Rule(rule) => self.rules[*rule].clone(),
            Expr::Group(alternatives) => self.choice(alternatives),
            Expr::Optional(inner) => &self.expr(inner) | &empty(),
            Expr::Spanned(inner) => self.expr(inner),
            Expr::Repeat { item, at_least_one, separator, may_trail } => {
                let (item, separator) = (self.expr(item), [Vec::from_iter(*separator)].into());
                let (more, mut lists) = (self.then(&separator, &item), item);
                for _ in 0..3 {
                    lists = &lists | &self.then(&lists, &more);
                }
                if *may_trail {
                    lists = &lists | &self.then(&lists, &separator);
                }
                shortest(lists.into_iter().chain((!at_least_one).then(Vec::new)))
            }
        }
    }

    fn then(&self, firsts: &Sentences, seconds: &Sentences) -> Sentences {
        let pairs =
            firsts.iter().flat_map(|first| seconds.iter().map(move |second| (first, second)));
        let pairs = pairs.filter(|(first, second)| first.len() + second.len() <= self.length);
        shortest(pairs.map(|(first, second)| [&first[..], second].concat()))
    }
}

fn empty() -> Sentences {
    [Vec::new()].into()
}

fn shortest(sentences: impl Iterator<Item = Vec<Token>>) -> Sentences {
    let by_length = BTreeSet::from_iter(sentences.map(|sentence| (sentence.len(), sentence)));
    by_length.into_iter().take(KEPT).map(|(_, sentence)| sentence).collect()
}
