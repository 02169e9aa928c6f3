//! What an error says of the likely mistake, beside what the parser expected.
//!
//! After a short list of expected tokens the remark follows in brackets. It takes the place of a
//! long one, and of any list if the mistake is on an earlier line:
//!
//! ```text
//! expected `)` or `,`, found `;` (missing `)`)
//! missing `;` before `return`
//! ```

use alloc::format;
use alloc::string::String;

use crate::Span;
use crate::error::Details;

/// The most characters of a message that has room for both.
const WIDTH: usize = 108;

/// A likely mistake. Tokens are given as a message shows them.
#[derive(Clone)]
pub(crate) enum Guess {
    Missing {
        what: String,
        before: String,
    },
    /// Any token that starts this rule would do.
    MissingRule {
        rule: String,
    },
    Stray {
        what: String,
    },
    Replaced {
        what: String,
        with: String,
    },
    Misspelt {
        word: String,
        keyword: String,
    },
}

#[derive(Clone)]
pub(crate) struct Remark {
    pub guess: Guess,
    /// The text that it is about, and the words under that.
    pub span: Span,
    pub label: String,
    /// Whether the mistake is before the token of the error.
    pub is_earlier: bool,
    /// The whole message, of which so many bytes head a snippet.
    pub text: String,
    pub headline: usize,
}

impl Details {
    /// Adds a guess that the parse has borne out.
    pub(crate) fn assume(&mut self, guess: Guess, span: Span, is_earlier: bool) {
        let label = match &guess {
            Guess::Missing { what, before } if is_earlier && !span.is_empty() => {
                format!("missing {what} before {before}")
            }
            Guess::Missing { what, .. } | Guess::MissingRule { rule: what } => {
                format!("missing {what}")
            }
            Guess::Stray { what } => format!("unexpected {what}"),
            Guess::Replaced { what, with } => format!("unexpected {what}, missing {with}"),
            Guess::Misspelt { keyword, .. } => format!("did you mean {keyword}?"),
        };
        self.remark =
            Some(Remark { guess, span, label, is_earlier, text: String::new(), headline: 0 });
        self.reword("", None);
    }

    /// Adds a guess from a few tokens, which leaves a short message as it is.
    pub(crate) fn hint(&mut self, guess: Guess, span: Span) {
        self.assume(guess, span, false);
        if let Some(remark) = self.remark.as_mut().filter(|_| self.summary.is_none()) {
            (remark.text, remark.headline) = (self.message.clone(), self.message.len());
        }
    }

    /// Words the message anew. `line` says where the mistake is, and `opener` what a missing token
    /// would have closed, if those are not on the line of the error.
    pub(crate) fn reword(&mut self, line: &str, opener: Option<&str>) {
        let Some(remark) = &mut self.remark else { return };
        let expected = &self.message[..self.summary.unwrap_or(0)];
        let lead = match (&remark.guess, opener) {
            (Guess::Missing { what, .. }, Some(opener)) if !what.contains(' ') => {
                format!("missing {what} for {opener}")
            }
            (Guess::Missing { what, before }, _) if before == "end of input" => {
                format!("missing {what} at the end of the input")
            }
            // The gap may be at the end of the line before that token's.
            (Guess::Missing { what, before }, _) if !line.is_empty() => {
                format!("missing {what}{line}, before {before}")
            }
            (Guess::Missing { what, before }, _) => format!("missing {what} before {before}"),
            (Guess::MissingRule { .. }, _) => self.message.clone(),
            (Guess::Stray { what }, _) if remark.is_earlier || expected.is_empty() => {
                format!("unexpected {what}{line}")
            }
            (Guess::Stray { what }, _) => format!("unexpected {what}; {expected}"),
            (Guess::Replaced { what, with }, _) => {
                format!("expected {with} in place of {what}{line}")
            }
            (Guess::Misspelt { word, keyword }, _) => {
                format!("unexpected {word}{line}; did you mean {keyword}?")
            }
        };
        let both = match (&remark.guess, remark.is_earlier) {
            (Guess::Misspelt { .. }, true) => None,
            (_, true) if remark.span.start > self.span.start => {
                Some(format!("{} ({lead})", self.message))
            }
            // The line of the error may well be right, so what the parser expected there would mislead.
            (_, true) if !line.is_empty() => None,
            (_, true) => Some(format!("{} (earlier: {lead})", self.message)),
            (_, false) => Some(format!("{} ({})", self.message, remark.label)),
        };
        (remark.headline, remark.text) = match both {
            Some(both) if self.summary.is_none() && both.chars().count() <= WIDTH => {
                (self.message.len(), both)
            }
            _ => (lead.len(), lead),
        };
    }
}
