//! logos and LALRPOP.

use super::{Value, lexer::Token};
use crate::cursor::{LalrpopError, triples};

lalrpop_util::lalrpop_mod!(grammar, "/json/grammar.rs");

/// Accepts or rejects `input`.
pub fn check(input: &str) -> Result<(), LalrpopError<Token>> {
    grammar::CheckParser::new().parse(input, triples(input))
}

/// The value that `input` spells.
pub fn build(input: &str) -> Result<Value<'_>, LalrpopError<Token>> {
    grammar::ValueParser::new().parse(input, triples(input))
}
