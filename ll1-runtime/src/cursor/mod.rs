//! Where a parser gets its tokens: from text, from the user's lexer, or from a tree's leaves.

mod kind_log;
mod lexed;
mod stream;
mod text;

pub use lexed::LexedCursor;
pub(crate) use stream::classify;
pub use stream::{Classifier, Stream};
pub use text::Text;

use crate::parser::Parsed;
use crate::table::{Entry, Kind, Program};
use crate::{Error, Span};

/// A position in a sequence of tokens.
pub trait Cursor {
    /// The kind of the next token.
    fn peek(&self) -> Kind;

    /// The kind of the token `n` places after the next, for a decision that looks that far.
    fn ahead(&mut self, n: usize) -> Kind;

    /// Takes the next token, which must be the terminal `kind`.
    fn expect(&mut self, kind: Kind) -> Parsed<()>;

    /// The place between the last token and the next.
    fn mark(&self) -> Mark;

    /// The text, if the cursor has it.
    fn source(&self) -> Option<&str>;

    /// Why the parser could not go on from here.
    fn syntax_error(&mut self, program: &Program<'_>, entry: Entry) -> Error;
}

/// A place between two tokens, with the skipped text between them.
#[derive(Clone, Copy)]
pub struct Mark {
    /// The end of the token before.
    before: usize,
    /// The start of the token after.
    pub(crate) start: usize,
}

impl Mark {
    /// The span of the tokens from here to `end`. With none, it is empty, after the token before.
    #[inline]
    pub fn to(self, end: Self) -> Span {
        Span::new(self.start.min(end.before), end.before)
    }
}
