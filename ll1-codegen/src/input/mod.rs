//! A call of the macro to a [`Source`](ll1_grammar::Source).
//!
//! Afterwards a grammar is text, whether it was tokens, a string or a file. Every later stage sees
//! only that text, so all the ways in take the same language.

mod invocation;
mod layout;
mod misuse;
mod spacing;
mod tokens;

pub use invocation::{Form, Input};
