//! The reference: a general parser on the grammar as written.

mod bnf;
mod earley;
mod meaning;

use std::cell::RefCell;
use std::collections::HashMap;

use self::bnf::Bnf;
use self::earley::{Chart, MAX_DERIVATIONS};
use self::meaning::Reading;
use crate::grammars::{Grammar, NAME, TERMINALS, Token};
use crate::inputs::Input;
use crate::observe::{Observation, syntax_error};
use crate::report::same;

pub struct General<'a> {
    pub grammar: &'a Grammar,
    pub tokens: Vec<Token>,
    /// A rewrite moves the choices that guards and `greedy` settle, and a guard sees a soft keyword
    /// before it is known to be one. In such a grammar they are only known to drop derivations.
    pub is_exact: bool,
    bnf: Bnf<'a>,
    viable: RefCell<HashMap<Vec<Token>, bool>>,
}

impl<'a> General<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        let has_guards = !grammar.guards().is_empty();
        let is_exact = match grammar.rewrite {
            true => !has_guards && !grammar.is_greedy(),
            false => !has_guards || grammar.soft.is_empty(),
        };
        let (tokens, bnf) = (grammar.tokens(), Bnf::new(grammar, is_exact));
        Self { grammar, tokens, is_exact, bnf, viable: RefCell::default() }
    }

    /// Whether the rules alone, without `greedy`, guards or levels, derive `tokens`. Each soft
    /// keyword may be read as a name.
    pub fn derives(grammar: &Grammar, tokens: &[Token]) -> bool {
        let plain = Grammar { levels: Vec::new(), ..grammar.clone() };
        let (bnf, mut readings) = (Bnf::new(&plain, false), vec![Vec::new()]);
        for &token in tokens {
            let choices = [token].into_iter().chain(grammar.soft.contains(&token).then_some(NAME));
            let longer =
                choices.flat_map(|next| readings.iter().map(move |it| [&it[..], &[next]].concat()));
            readings = longer.filter(|it| Chart::new(&bnf, it, false).is_viable()).collect();
        }
        readings.iter().any(|reading| Chart::new(&bnf, reading, true).accepts())
    }

    /// Whether `next` can come after `prefix`.
    pub fn allows(&self, prefix: &[Token], next: Token) -> bool {
        let mut viable = self.viable.borrow_mut();
        let known = viable.entry([prefix, &[next]].concat());
        *known.or_insert_with_key(|tokens| Chart::new(&self.bnf, tokens, false).is_viable())
    }

    pub fn accepts(&self, tokens: &[Token]) -> bool {
        Chart::new(&self.bnf, tokens, true).accepts()
    }

    /// The tokens up to the first that cannot stand where it does, with soft keywords resolved.
    fn viable_prefix(&self, tokens: &[Token]) -> Vec<Token> {
        let mut prefix = Vec::new();
        for &token in tokens {
            let mut readings =
                [token].into_iter().chain(self.grammar.soft.contains(&token).then_some(NAME));
            let Some(reading) = readings.find(|&reading| self.allows(&prefix, reading)) else {
                break;
            };
            prefix.push(reading);
        }
        prefix
    }

    /// Whether a parser was right to do what was `found`.
    pub fn check(&self, input: &Input, found: &Observation) -> Result<(), String> {
        let is_unknown = !self.grammar.soft.is_empty() || found.tree.starts_with("error at");
        if !self.is_exact && is_unknown && !found.parsed.starts_with("panic") {
            return Ok(());
        }
        let tokens = self.viable_prefix(&input.tokens);
        let chart = Chart::new(&self.bnf, &tokens, true);
        if tokens.len() < input.tokens.len() || !chart.accepts() {
            return same("the error", &found.tree, &self.error(input, &tokens, chart.accepts()));
        }
        let (reading, derivations) =
            (Reading { grammar: self.grammar, input, tokens: &tokens }, chart.derivations());
        let mut verdicts = derivations.iter().map(|derivation| {
            let wanted = reading.observe(derivation);
            same("the tree", &found.tree, &wanted.tree)?;
            same("the actions", &found.log, &wanted.log)?;
            same("the value", &found.parsed, &wanted.parsed)
        });
        match self.is_exact {
            // An ambiguity may only be accepted if it makes no difference.
            true => verdicts.try_for_each(|verdict| verdict),
            false if derivations.len() == MAX_DERIVATIONS => Ok(()),
            false => verdicts.reduce(Result::or).expect("a derivation"),
        }
    }

    fn error(&self, input: &Input, prefix: &[Token], may_end: bool) -> String {
        let label = |&token: &Token| match token {
            NAME.. => TERMINALS[token].to_owned(),
            _ => format!("`{}`", TERMINALS[token]),
        };
        let expected = self.tokens.iter().filter(|&&token| self.allows(prefix, token)).map(label);
        let start = input.spans.get(prefix.len()).map_or(input.text.len(), |span| span.start);
        syntax_error(start, expected.chain(may_end.then(|| "end of input".to_owned())).collect())
    }
}
