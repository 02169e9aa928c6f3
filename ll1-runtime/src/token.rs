//! The way in for other lexers.

use alloc::boxed::Box;
use alloc::format;
use core::fmt::Debug;
use core::ops::Range;

use crate::Span;

/// An item from your own lexer, for a grammar with `#![tokens(K)]`.
///
/// It is implemented for `(K, Range<usize>)` and `(Result<K, E>, Range<usize>)`, which is what
/// logos's `.spanned()` yields. Implement it for a token type of another shape:
///
/// ```
/// # use ll1_runtime as ll1;
/// enum Kind { Plus, Number(i64) }
/// struct Lexeme { kind: Kind, start: usize, len: usize }
///
/// impl ll1::Token<Kind> for Lexeme {
///     fn span(&self) -> ll1::Span {
///         ll1::Span::new(self.start, self.start + self.len)
///     }
///     fn into_kind(self) -> Result<Kind, Box<dyn std::error::Error + Send + Sync>> {
///         Ok(self.kind)
///     }
/// }
/// ```
pub trait Token<K> {
    /// Where the token stands in the source text.
    fn span(&self) -> Span;

    /// The value that the grammar's `token` declarations are matched against.
    ///
    /// # Errors
    ///
    /// The lexer's error, which becomes a parse error at the token's span.
    fn into_kind(self) -> Result<K, Box<dyn core::error::Error + Send + Sync>>;
}

impl<K> Token<K> for (K, Range<usize>) {
    fn span(&self) -> Span {
        self.1.clone().into()
    }

    fn into_kind(self) -> Result<K, Box<dyn core::error::Error + Send + Sync>> {
        Ok(self.0)
    }
}

/// The error is shown by its `Debug` form, as that is all that logos asks of its errors.
impl<K, E: Debug> Token<K> for (Result<K, E>, Range<usize>) {
    fn span(&self) -> Span {
        self.1.clone().into()
    }

    fn into_kind(self) -> Result<K, Box<dyn core::error::Error + Send + Sync>> {
        self.0.map_err(|error| match format!("{error:?}").as_str() {
            "()" => "invalid token".into(),
            shown => format!("invalid token: {shown}").into(),
        })
    }
}
