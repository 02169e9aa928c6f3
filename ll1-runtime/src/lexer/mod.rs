//! The built-in lexer: one DFA, held twice. The [`LexerTable`] takes any text. A [`Scanner`] is the
//! same DFA as code, for the common cases only: it hands over to the table where a token is broken,
//! or must be backed out of.
//!
//! The DFA has a first state for each mode and each *offer*: a set of soft tokens that the parser can
//! take at some place. The generator works out which offer comes after each token of each production.

mod keywords;
mod layout;
mod longest_match;
mod modes;
mod record;
mod scanner;
mod source;
mod wide;

pub use keywords::Keywords;
pub use layout::{Layout, Portion};
pub use record::Record;
pub use scanner::{ACTIVE, GIVE_UP, NoScanner, Scanner, UNSETTLED, end_of};
pub(crate) use source::{LexState, Place, TokenSource};

use crate::Span;
use crate::action::Extended;
use crate::error::SharedError;
use crate::table::{Kind, Terminals, U16s, U32s};

/// A token with its place, from this lexer or the user's.
#[derive(Clone)]
pub(crate) struct Lexeme {
    pub kind: Kind,
    pub span: Span,
    pub problem: Option<LexError>,
}

/// What is wrong with a token, or may be.
#[derive(Clone)]
pub(crate) enum LexError {
    /// The token `meant` starts here and never ends. When a shorter token matches instead (`/`
    /// of `/*`), this matters only if the parser then fails close by.
    Unclosed { meant: Kind, span: Span },
    /// The token `meant` holds a character that it may not, at this offset.
    Malformed { meant: Kind, at: usize },
    /// The user's code refused the token.
    Refused { meant: Kind, cause: SharedError },
    /// No token matches the first letter of this word, which has several.
    Word,
    /// The line of the next token is indented as no open block is.
    Indentation,
}

/// The number of a set of soft tokens. Offer 0 has none.
pub type Offer = u16;

/// The offer of every soft token.
pub const ALL: Offer = 1;

/// As [`ALL`], but the first soft token that matches wins at once. So what wins here, if it is not
/// soft, wins under every offer.
pub const PROBE: Offer = 2;

/// A `with` function: given the match and the rest of the text, how much more to take.
pub type With = fn(&str, &str) -> Extended;

/// The DFA as a table. It reads characters by class; state 0 is dead.
#[derive(Clone, Copy)]
pub struct LexerTable<'a> {
    /// The terminals.
    pub terminals: Terminals<'a>,
    /// The class of each ASCII character.
    pub ascii: U16s<'a>,
    /// The first code point of each range above ASCII, ascending from 0x80.
    pub range_starts: U32s<'a>,
    /// The class of each such range.
    pub range_classes: U16s<'a>,
    /// The range of the first code point of each [`BLOCK`](Self::BLOCK), for as many as are worth it.
    pub blocks: U16s<'a>,
    /// The number of classes.
    pub classes: usize,
    /// The next state, by state and class.
    pub next: U16s<'a>,
    /// Three numbers for each state: the pattern that it accepts, from 1, or past the last pattern a
    /// row of `peeks`; and if it is inside a
    /// delimited token such as a string, that token's kind and the state that reads its body.
    pub states: U16s<'a>,
    /// For a state that looks at the next character: the pattern that it accepts, from 1, before each
    /// class and before the end.
    pub peeks: U16s<'a>,
    /// The first state, by offer and mode.
    pub starts: &'a [u16],
    /// The number of modes.
    pub modes: usize,
    /// The tokens that only some offers have.
    pub soft: &'a [Kind],
    /// The offers for the tokens after the next, as a guard sees them.
    pub guards: &'a [Offer],
    /// What the accepting states accept.
    pub patterns: &'a [Pattern<'a>],
    /// Whether keywords match in any ASCII letter case.
    pub ignore_case: bool,
}

/// What happens when a pattern is the longest match.
#[derive(Clone, Copy)]
pub struct Pattern<'a> {
    /// The kind of token.
    pub kind: Kind,
    /// Literals that this pattern also matches, and which beat it.
    pub keywords: &'a [(&'a str, Kind)],
    /// The function that finds the token's end.
    pub with: Option<With>,
    /// The mode that it is matched in.
    pub mode: u16,
    /// The mode for the tokens after it.
    pub change: ModeChange,
}

/// What a token does to the stack of modes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ModeChange {
    /// Nothing.
    Stay,
    /// Enters this mode.
    Push(u16),
    /// Puts this mode in place of the current one.
    Switch(u16),
    /// Returns to the mode before.
    Pop,
}

impl LexerTable<'_> {
    /// Whether a repair can change how the text after it is split.
    pub(crate) fn is_directed(&self) -> bool {
        !self.soft.is_empty() || self.terminals.layout.is_some() || self.modes > 1
    }

    /// The offer that finds tokens which no offer could change. A grammar with soft tokens has one
    /// only if it reads on; otherwise its [`PROBE`] is the same as no offer.
    pub(crate) fn probe(&self) -> Option<Offer> {
        let starts = |offer: Offer| &self.starts[usize::from(offer) * self.modes..][..self.modes];
        if self.soft.is_empty() { Some(0) } else { (starts(PROBE) != starts(0)).then_some(PROBE) }
    }

    /// The offer for the token so many `places` after the next, as a guard sees it.
    pub(crate) fn guard_offer(&self, places: usize) -> Offer {
        self.guards.get(places - 1).copied().unwrap_or(0)
    }

    /// The class of the character at `at`, and its length.
    #[inline]
    fn class(&self, text: &str, at: usize) -> Option<(usize, usize)> {
        if let Some(&byte @ ..0x80) = text.as_bytes().get(at) {
            return Some((self.ascii.get(usize::from(byte)), 1));
        }
        self.class_beyond(text, at)
    }

    #[inline(never)]
    fn class_beyond(&self, text: &str, at: usize) -> Option<(usize, usize)> {
        self.wide_class(text.as_bytes(), at).map(|(class, end)| (class, end - at))
    }

    /// The state after the character at `at`, and that character's length; dead at the end.
    #[inline]
    fn step(&self, state: usize, text: &str, at: usize) -> (usize, usize) {
        self.class(text, at)
            .map_or((0, 0), |(class, len)| (self.next.get(state * self.classes + class), len))
    }

    /// The pattern that wins in `state`, if the match ends at `at`.
    #[inline]
    fn accepts(&self, state: usize, text: &str, at: usize) -> Option<usize> {
        let pattern = self.states.get(state * 3).checked_sub(1)?;
        let Some(row) = pattern.checked_sub(self.patterns.len()) else { return Some(pattern) };
        let class = self.class(text, at).map_or(self.classes, |(class, _)| class);
        self.peeks.get(row * (self.classes + 1) + class).checked_sub(1)
    }

    /// The delimited token that `state` is inside, and the state that reads its body.
    fn inside(&self, state: usize) -> Option<(Kind, usize)> {
        let body = self.states.get(state * 3 + 2);
        (body != 0).then(|| (self.states.get(state * 3 + 1) as Kind, body))
    }
}
