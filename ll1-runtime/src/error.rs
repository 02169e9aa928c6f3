//! What a failed parse gives.

use alloc::boxed::Box;
use alloc::string::{String, ToString};
use core::fmt;

use crate::Span;
use crate::remark::Remark;
use crate::span::{LineBreaks, LineCounter};

/// An error from the user's code: an action, a `with` function or a lexer.
pub type BoxError = Box<dyn core::error::Error + Send + Sync>;

/// The same, in a form that can be cloned.
#[cfg(target_has_atomic = "ptr")]
pub(crate) type SharedError = alloc::sync::Arc<dyn core::error::Error + Send + Sync>;

/// Without atomics nothing can be both shared and `Send`, so a clone has only the message.
#[cfg(not(target_has_atomic = "ptr"))]
pub(crate) struct SharedError(BoxError);

#[cfg(not(target_has_atomic = "ptr"))]
const _: () = {
    impl From<BoxError> for SharedError {
        fn from(error: BoxError) -> Self {
            Self(error)
        }
    }

    impl Clone for SharedError {
        fn clone(&self) -> Self {
            Self(self.0.to_string().into())
        }
    }

    impl core::ops::Deref for SharedError {
        type Target = dyn core::error::Error + Send + Sync;

        fn deref(&self) -> &Self::Target {
            &*self.0
        }
    }
};

/// What went wrong, from [`Error::kind`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A token that cannot come next.
    UnexpectedToken,
    /// The input ended too early.
    UnexpectedEnd,
    /// Text that no token matches, or an error from your lexer or a `with` function.
    InvalidToken,
    /// A string, comment or the like that never ends. The span starts where it does.
    Unclosed,
    /// A fallible action returned `Err`; `source()` gives that error.
    Action,
    /// The input nests more deeply than the grammar's limit.
    TooDeep,
    /// The input is too long for a [`Tree`](crate::Tree).
    TooLarge,
    /// Under `lookahead`, telling the alternatives apart took more work than the input's length allows.
    TooComplex,
}

/// A mistake in the input, with its place.
///
/// `Display` gives one line, such as ``2:7: expected `)` or `+`, found end of input``;
/// [`render`](Self::render) gives a snippet.
///
/// ```
/// # use ll1_runtime as ll1;
/// fn report(error: &ll1::Error, source: &str) {
///     if error.kind() == ll1::ErrorKind::UnexpectedEnd {
///         eprintln!("go on with one of: {:?}", error.expected().collect::<Vec<_>>());
///     } else {
///         eprint!("{}", error.render("input.txt", source));
///     }
/// }
/// ```
#[derive(Clone)]
pub struct Error(pub(crate) Box<Details>);

#[derive(Clone)]
pub(crate) struct Details {
    pub kind: ErrorKind,
    pub span: Span,
    pub line_column: Option<(usize, usize)>,
    /// What the lines were counted by.
    pub breaks: LineBreaks,
    /// What the parser expected and found, without any remark.
    pub message: String,
    /// If the message sums up a long list, where that ends in it.
    pub summary: Option<usize>,
    /// One label a line: a broken file can have very many errors, each with many labels.
    pub expected: String,
    /// The text that gets the carets: the span, or the whole word that it starts.
    pub marked: Span,
    /// What the lexer took the text for, where the message leaves that in doubt; or empty.
    pub reading: String,
    pub remark: Option<Remark>,
    /// One more place to show, such as the token that a missing closer would have matched.
    pub related: Option<(Span, &'static str)>,
    pub source: Option<SharedError>,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, span: Span, message: String) -> Self {
        Self(Box::new(Details {
            kind,
            span,
            line_column: None,
            breaks: LineBreaks::Lf,
            message,
            expected: String::new(),
            reading: String::new(),
            summary: None,
            marked: span,
            remark: None,
            related: None,
            source: None,
        }))
    }

    pub(crate) fn caused_by(kind: ErrorKind, span: Span, source: SharedError) -> Self {
        let mut error = Self::new(kind, span, source.to_string());
        error.0.source = Some(source);
        error
    }

    /// Gives the error another span, before it is located.
    pub(crate) fn move_to(&mut self, span: Span) {
        (self.0.span, self.0.marked) = (span, span);
    }

    pub(crate) fn locate(&mut self, lines: &mut LineCounter<'_>) {
        self.0.line_column = Some(lines.locate(self.0.span.start));
        self.0.breaks = lines.breaks;
    }

    /// What went wrong.
    #[must_use]
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// What `Display` gives after the position.
    #[must_use]
    pub fn message(&self) -> &str {
        self.0.remark.as_ref().map_or(&self.0.message, |remark| &remark.text)
    }

    /// Each span that [`render`](Self::render) marks, with the words that it puts there.
    ///
    /// The first starts where [`span`](Self::span) does, and its words may be empty. The others show
    /// where the mistake is likely to be, and what was left open. One that marks a gap is empty.
    pub fn labels(&self) -> impl Iterator<Item = (Span, &str)> + Clone {
        let Details { marked, reading, remark, related, .. } = &*self.0;
        let remark = remark.as_ref().map(|remark| (remark.span, remark.label.as_str()));
        let (own, other) = match remark {
            Some((span, words)) if span.start == marked.start => (words, None),
            Some(_) => ("", remark),
            None => (reading.as_str(), None),
        };
        [Some((*marked, own)), other, *related].into_iter().flatten()
    }

    /// The text at fault. It is empty at the end of the input.
    #[must_use]
    pub fn span(&self) -> Span {
        self.0.span
    }

    /// The line and column where the span starts, from 1, in characters.
    ///
    /// `None` when the parser saw tokens from another lexer, and never the text.
    #[must_use]
    pub fn line_column(&self) -> Option<(usize, usize)> {
        self.0.line_column
    }

    /// Exactly the terminals that could have come next: a literal in backticks, a token by its
    /// label or name, and `end of input`. Empty unless the error is one of syntax.
    pub fn expected(&self) -> impl Iterator<Item = &str> + Clone {
        self.0.expected.lines()
    }

    /// The same error, whose `source()` is `None`.
    ///
    /// `Display` already has the message of your action, `with` function or lexer. A reporter that
    /// prints the whole chain of sources, as anyhow's `{:#}` does, would show it a second time.
    #[must_use]
    pub fn without_source(mut self) -> Self {
        self.0.source = None;
        self
    }

    /// The error as a compiler would show it: the message, then the line of `source` with
    /// carets under the span. `path` only names the input.
    #[must_use]
    pub fn render(&self, path: impl fmt::Display, source: &str) -> String {
        crate::render::render(self, &path, source)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.line_column {
            Some((line, column)) => write!(f, "{line}:{column}: ")?,
            None => write!(f, "byte {}: ", self.0.span.start)?,
        }
        f.write_str(self.message())
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Error({:?} at {:?}, \"{self}\")", self.0.kind, self.0.span)
    }
}

/// Errors are equal when they report the same mistake, whatever recovery made of it.
impl PartialEq for Error {
    fn eq(&self, other: &Self) -> bool {
        let (a, b) = (&self.0, &other.0);
        (a.kind, a.span, &a.message, &a.expected) == (b.kind, b.span, &b.message, &b.expected)
    }
}

impl Eq for Error {}

impl core::error::Error for Error {
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        self.0.source.as_deref().map(|source| source as _)
    }
}
