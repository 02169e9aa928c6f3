//! The tokens with which parts of a draft can start: their FIRST sets.

use std::collections::{HashMap, HashSet};

use crate::import::draft::{Expr, Rule};

#[derive(Clone, Default, PartialEq)]
pub struct Start {
    pub tokens: HashSet<Expr>,
    pub is_nullable: bool,
}

/// The start of each rule, by its name.
pub struct Starts(HashMap<String, Start>);

impl Starts {
    pub fn new(rules: &[Rule]) -> Self {
        let (mut starts, mut has_grown) = (Self(HashMap::new()), true);
        while std::mem::take(&mut has_grown) {
            // Rules mostly use those below them.
            for rule in rules.iter().rev() {
                let start = starts.of_choice(&rule.alternatives);
                has_grown |= starts.0.insert(rule.name.clone(), start.clone()) != Some(start);
            }
        }
        starts
    }

    pub fn of(&self, items: &[Expr]) -> Start {
        let mut tokens = HashSet::new();
        for item in items {
            let start = self.of_item(item);
            tokens.extend(start.tokens);
            if !start.is_nullable {
                return Start { tokens, is_nullable: false };
            }
        }
        Start { tokens, is_nullable: true }
    }

    fn of_item(&self, item: &Expr) -> Start {
        match item {
            Expr::Name(name) => self.0.get(name).cloned().unwrap_or_default(),
            Expr::Token(_) | Expr::Literal(_) | Expr::End => {
                Start { tokens: [item.clone()].into(), is_nullable: false }
            }
            Expr::Labelled(_, inner) | Expr::Suffixed(inner, '+') => self.of_item(inner),
            Expr::Suffixed(inner, _) => Start { is_nullable: true, ..self.of_item(inner) },
            Expr::Group(alternatives) => self.of_choice(alternatives),
            _ => self.of(&[]),
        }
    }

    fn of_choice(&self, alternatives: &[Vec<Expr>]) -> Start {
        let mut all = Start::default();
        for start in alternatives.iter().map(|items| self.of(items)) {
            all.tokens.extend(start.tokens);
            all.is_nullable |= start.is_nullable;
        }
        all
    }
}
