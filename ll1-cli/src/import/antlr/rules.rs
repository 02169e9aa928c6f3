//! Converts the parser's rules.

use std::collections::{HashMap, HashSet};

use super::terminals::Terminals;
use super::{Placed, is_token, operators};
use crate::import::draft::{Draft, Expr, Names, Rule};
use crate::import::term::Term;

struct Converter<'a> {
    terminals: Terminals,
    draft: &'a mut Draft,
    defined: HashSet<&'a str>,
}

pub fn convert(rules: &[Placed<'_>], terminals: Terminals, draft: &mut Draft) {
    let defined = rules.iter().map(|it| it.rule.name).collect();
    let mut converter = Converter { terminals, draft, defined };
    let taken = Vec::from_iter(rules.iter().map(|it| camel_case(it.rule.name)));
    let (mut kinds, mut nodes) = (Names::new(taken.iter().map(String::as_str)), HashMap::new());
    for placed in rules {
        let (own, written) = (placed.rule.name, &placed.rule.alternatives);
        let is_own = |term: &Term| {
            matches!(term, Term::Name(_) | Term::Labelled(..))
                && term.leaves() == [&Term::Name(own.to_owned())]
        };
        let is_left_recursive = written.iter().any(|it| it.value.items.first().is_some_and(is_own));
        let mut alternatives = Vec::new();
        for alternative in written.iter().map(|it| &it.value) {
            let node = alternative.label.map(|label| {
                Expr::Node(
                    nodes
                        .entry(label)
                        .or_insert_with(|| kinds.fresh_by(&camel_case(label), ""))
                        .clone(),
                )
            });
            let mut items = Vec::from_iter(node);
            for (place, term) in alternative.items.iter().enumerate() {
                let new = converter.items(term, placed);
                // In brackets, the rule at an operator's end is no operand, and takes every operator.
                let is_kept = is_left_recursive
                    && place + 1 == alternative.items.len()
                    && matches!(term, Term::Sequence(all) if all.last().is_some_and(is_own));
                items.extend(if is_kept { vec![Expr::Group(vec![new])] } else { new });
            }
            alternatives.push(items);
        }
        let (comments, notes) = (placed.comments.clone(), placed.notes.clone());
        converter.draft.rules.push(Rule {
            comments,
            notes,
            ..Rule::new(own.to_owned(), alternatives)
        });
    }
    let Converter { mut terminals, .. } = converter;
    draft.rules.extend(terminals.helpers);
    operators::add_levels(draft, rules, &mut terminals.names);
    draft.guess_start();
}

/// A label as the name of a type.
fn camel_case(name: &str) -> String {
    let capital = |word: &str| {
        let mut chars = word.chars();
        String::from_iter(chars.next().into_iter().flat_map(char::to_uppercase).chain(chars))
    };
    let name: String = name.split('_').map(capital).collect();
    if name.starts_with(char::is_uppercase) && name != "Self" {
        name
    } else {
        format!("Node{name}")
    }
}

impl Converter<'_> {
    fn items(&mut self, term: &Term, rule: &Placed<'_>) -> Vec<Expr> {
        let place = &rule.place;
        vec![match term {
            Term::Sequence(all) => return all.iter().flat_map(|it| self.items(it, rule)).collect(),
            Term::Choice(all) if !all.is_empty() => {
                Expr::Group(all.iter().map(|it| self.items(it, rule)).collect())
            }
            Term::Name(name) if self.defined.contains(name.as_str()) => Expr::Name(name.clone()),
            Term::Name(name) if !is_token(name) => {
                self.draft.remark(place, format!("the rule `{name}` is not defined"));
                Expr::Token(name.clone())
            }
            Term::Name(_) | Term::Text(_) => {
                self.terminals.get(&self.kind(term), place, self.draft)
            }
            Term::End => Expr::End,
            Term::Any | Term::Not(_) => {
                let kinds = term.parts().iter().flat_map(Term::leaves).map(|it| self.kind(it));
                self.terminals.any_but(&Vec::from_iter(kinds), place, self.draft)
            }
            Term::Labelled(label, inner) => {
                Expr::Labelled(label.clone(), Expr::of(self.items(inner, rule)).into())
            }
            Term::Repeat { item, sign, is_lazy } => {
                let items = self.items(item, rule);
                if *is_lazy {
                    return self.lazy(items, *sign, rule.rule.name);
                }
                Expr::Suffixed(Expr::of(items).into(), *sign)
            }
            // A set is how arguments read.
            Term::Set(_) | Term::Choice(_) | Term::Except(_) => {
                self.draft.remark(place, format!("arguments in `{}` are left out", rule.rule.name));
                return Vec::new();
            }
        }]
    }

    fn kind(&self, term: &Term) -> String {
        match term {
            Term::Name(name) => name.clone(),
            Term::Text(text) => self.terminals.kind_of(text),
            _ => "EOF".to_owned(),
        }
    }

    /// A repetition that stops as soon as it can, which is so when its empty alternative comes first.
    fn lazy(&mut self, items: Vec<Expr>, sign: char, owner: &str) -> Vec<Expr> {
        if sign == '?' {
            return vec![Expr::Group(vec![Vec::new(), items])];
        }
        let name = self.terminals.names.fresh(&format!("{owner}_lazy"));
        let more = [items.clone(), vec![Expr::Name(name.clone())]].concat();
        self.terminals.helpers.push(Rule {
            is_transparent: true,
            ..Rule::new(name.clone(), vec![Vec::new(), more.clone()])
        });
        if sign == '+' { more } else { vec![Expr::Name(name)] }
    }
}
