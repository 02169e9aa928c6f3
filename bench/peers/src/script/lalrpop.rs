//! logos and LALRPOP.

use super::{Block, lexer::Token};
use crate::cursor::{LalrpopError, triples};

lalrpop_util::lalrpop_mod!(grammar, "/script/grammar.rs");

/// The program that `input` spells.
pub fn parse(input: &str) -> Result<Block<'_>, LalrpopError<Token>> {
    grammar::ProgramParser::new().parse(input, triples(input))
}
