//! A scripting language with 24 keywords and 11 levels of precedence. `parse` makes its [`Block`].

mod ast;
pub mod by_hand;
pub mod lalrpop;
pub mod lelwel;
mod lexer;
pub mod pest;

pub use ast::{BinaryOp, Block, Expr, Stmt, UnaryOp};
