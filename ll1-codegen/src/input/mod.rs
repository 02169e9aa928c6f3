//! The four ways in, each brought to one form.
//!
//! Afterwards a grammar is a [`Source`]: text, and what is needed to turn a place in that text
//! back into the user's own file, line and tokens. Every later stage sees only the text, so all
//! the ways in take the same language.

mod file;
mod invocation;
mod layout;
mod misuse;
mod source;
mod spacing;
mod tokens;

pub use file::{decode, read};
pub use invocation::{Form, Input};
pub use source::{Loc, Source};
