//! The reference: a general parser on the grammar as written, and a judge of what a parser did.

mod bnf;
mod derivations;
mod earley;
mod judge;
mod levels;
mod meaning;
mod operators;
mod own_rules;
mod preference;
mod refusals;

use std::cell::{OnceCell, RefCell};
use std::collections::HashMap;

use ll1_runtime::Span;

use self::bnf::{Bnf, Choices};
use self::earley::{Chart, Word};
pub use self::judge::Verdict;
use crate::grammars::{Fixity, Grammar, NAME, PREDICATES, Token};
use crate::observe::holds;

pub struct General<'a> {
    pub grammar: &'a Grammar,
    pub tokens: Vec<Token>,
    /// Whether the parser must take every sentence of `bnf`. It takes no others in any case.
    ///
    /// A rewrite moves the choices that guards and `greedy` settle, and a guard sees a soft keyword
    /// before it is known to be one. In such a grammar, and where some rules look further than
    /// others, `bnf` has sentences that the parser may lose.
    is_exact: bool,
    has_predicates: bool,
    bnf: Bnf<'a>,
    /// For each nonterminal, those that it can start with.
    corners: Vec<Vec<usize>>,
    viable: RefCell<HashMap<Vec<Word>, bool>>,
    /// The rules that `lost_input` warnings point into, once they are needed.
    warned: OnceCell<Vec<usize>>,
}

/// `token`, to be taken as itself alone.
fn plain(token: Token) -> Word {
    (token, 1 << token, None)
}

/// `tokens`, of which each soft keyword may also be taken as a name.
fn either_way(grammar: &Grammar, tokens: &[Token]) -> Vec<Word> {
    let name = |token| if grammar.soft.contains(&token) { 1 << NAME } else { 0 };
    tokens.iter().map(|&token| (token, 1 << token | name(token), None)).collect()
}

impl<'a> General<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        let (guards, free) = (grammar.guards(), Bnf::new(grammar, Choices::Free));
        let is_plain = guards.is_empty() && !grammar.is_greedy();
        let reads = grammar.lookaheads().any(|own| own.is_some());
        let is_decided = is_plain
            || !grammar.rewrite
                && (guards.is_empty() || grammar.soft.is_empty())
                && !free.operators.has_guards
                && !free.has_empty_negative();
        let choices = if is_decided && !reads { Choices::Decided } else { Choices::Ordered };
        // A soft keyword that `nonassoc` bars is refused, where the reference reads it as a name.
        let bars_keyword = grammar.levels.iter().any(|(fixity, tokens)| {
            *fixity == Fixity::NonAssoc && tokens.iter().any(|it| grammar.soft.contains(it))
        });
        let is_exact = choices == Choices::Decided && !bars_keyword
            || grammar.reads_on()
            || is_plain && grammar.soft.is_empty() && grammar.levels.is_empty();
        let bnf = Bnf::new(grammar, choices);
        let corners = |rule: &Vec<bnf::Production<'_>>| {
            rule.iter().flat_map(|own| bnf.corners(&own.body)).collect()
        };
        Self {
            grammar,
            tokens: grammar.tokens(),
            is_exact,
            has_predicates: grammar.has_predicates(),
            corners: bnf.rules.iter().map(corners).collect(),
            bnf,
            viable: RefCell::default(),
            warned: OnceCell::new(),
        }
    }

    /// Whether the reference knows what `precedence` makes of `grammar`.
    pub fn knows_the_operators(grammar: &Grammar) -> bool {
        !Bnf::new(grammar, Choices::Free).operators.is_in_doubt
    }

    /// What a run counts the grammar under.
    pub fn features(&self) -> impl Iterator<Item = &'static str> + use<> {
        let found = self.bnf.operators;
        let own = [
            ("with operators in their own rules", found.has_own_rules),
            ("with other uses of those rules", found.has_other_uses),
            ("with an operator that closes an operand", found.has_closers),
            ("with rival operators", found.has_rivals),
        ];
        self.grammar.features().chain(own.into_iter().filter_map(|(name, has)| has.then_some(name)))
    }

    /// Whether the rules alone, without `greedy`, guards or levels, derive `tokens`. Each soft
    /// keyword may be read as a name.
    pub fn derives(grammar: &Grammar, tokens: &[Token]) -> bool {
        let plain = Grammar { levels: Vec::new(), ..grammar.clone() };
        Chart::new(&Bnf::new(&plain, Choices::Free), &either_way(grammar, tokens), true).accepts()
    }

    /// Whether `tokens` have more than one derivation.
    pub fn is_ambiguous(&self, tokens: &[Token]) -> bool {
        let chart = Chart::new(&self.bnf, &either_way(self.grammar, tokens), true);
        derivations::earliest(&chart, 2, &derivations::keep_all).derivations.len() > 1
    }

    /// Whether `next` can come after `prefix`.
    pub fn allows(&self, prefix: &[Token], next: Token) -> bool {
        self.is_viable(Vec::from_iter(prefix.iter().copied().chain([next]).map(plain)))
    }

    fn is_viable(&self, words: Vec<Word>) -> bool {
        let mut viable = self.viable.borrow_mut();
        *viable
            .entry(words)
            .or_insert_with_key(|words| Chart::new(&self.bnf, words, false).is_viable())
    }

    pub fn accepts(&self, tokens: &[Token]) -> bool {
        Chart::new(&self.bnf, &Vec::from_iter(tokens.iter().copied().map(plain)), true).accepts()
    }

    /// The tokens up to the first that cannot stand where it does. Unless the parser reads on, a soft
    /// keyword is one wherever it can be.
    fn viable_prefix(&self, tokens: &[Token], spans: &[Span]) -> Vec<Word> {
        let mut prefix = Vec::new();
        for ((token, either, _), span) in either_way(self.grammar, tokens).into_iter().zip(spans) {
            let holding = (0..PREDICATES).map(|id| u16::from(holds(id, span.start)) << id).sum();
            let holding = Some(holding).filter(|_| self.has_predicates);
            let readings = match self.bnf.choices {
                Choices::Decided if either != 1 << token => {
                    vec![(token, 1 << token, holding), (NAME, 1 << NAME, holding)]
                }
                _ => vec![(token, either, holding)],
            };
            let Some(reading) =
                readings.into_iter().find(|&it| self.is_viable([&prefix[..], &[it]].concat()))
            else {
                break;
            };
            prefix.push(reading);
        }
        prefix
    }
}
