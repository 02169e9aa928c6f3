//! Text to a syntax tree.
//!
//! Afterwards the notation is settled, and both are in one tree with locations. A rule with a
//! syntax error is kept, as `broken`, so that its uses cause no further errors.

mod ast;
mod declaration;
mod ebnf;
mod empties;
mod foreign;
mod guard;
mod head;
mod other_tools;
mod reader;
pub mod rust;
mod textbook;

pub use ast::*;
pub use declaration::FIXITIES;
pub use ebnf::SUFFIXES;
pub use foreign::{Tool, is_latex, other_tool};
pub use other_tools::braces;
pub use reader::{ANGLES, ARROWS, EMPTY, Reader, is_subscript};
pub use textbook::{is_word, pasted};

use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::source::Loc;
use crate::util::LeanVec;

/// Reads a grammar in either notation.
pub fn parse(text: &str, diagnostics: &mut Vec<Diagnostic>) -> File {
    if text.len() > limits::SOURCE_BYTES {
        let message = format!("the grammar is over the limit of {} bytes", limits::SOURCE_BYTES);
        diagnostics.push(Diagnostic::new(Code::TooLarge, Loc::default(), message));
        return File::default();
    }
    // The textbook reader takes any text, and stands down at the first sign of EBNF.
    let (file, mut found) = textbook::parse(text).unwrap_or_else(|| ebnf::parse(text));
    if file.forced_notation(text).is_none() {
        empties::check(&file, &mut found);
    }
    foreign::sum_up(text, &file, &mut found);
    diagnostics.push_all(found);
    file
}

/// Whether `text` is read in EBNF notation, however its `*`, `+` and `?` are spaced.
pub fn is_ebnf(text: &str) -> bool {
    text.len() > limits::SOURCE_BYTES || textbook::is_plainly_ebnf(text)
}
