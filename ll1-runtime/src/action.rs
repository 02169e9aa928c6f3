//! Glue between generated code and the user's Rust.

use alloc::boxed::Box;
use alloc::string::ToString;
use core::error::Error;

use crate::error::BoxError;

/// The result of a fallible action, before its error is boxed.
///
/// `convert` is resolved by method priority. The inherent method comes first, so an action that
/// leaves its error type open (`Ok(x)`, `?`, `.into()`) gets a boxed error. Then comes
/// [`Convert`], and last [`ConvertLocal`], for errors that are not `Send`.
pub struct Outcome<T, E>(Result<T, E>);

/// Runs a fallible action as a closure, so that `?` and `return` work in it.
#[inline]
pub fn attempt<T, E>(action: impl FnOnce() -> Result<T, E>) -> Outcome<T, E> {
    Outcome(action())
}

impl<T> Outcome<T, BoxError> {
    /// The result as it is.
    #[inline]
    pub fn convert(self) -> Result<T, BoxError> {
        self.0
    }
}

/// See [`Outcome`].
pub trait Convert<T> {
    /// The result with its error boxed.
    fn convert(self) -> Result<T, BoxError>;
}

impl<T, E: Into<BoxError>> Convert<T> for Outcome<T, E> {
    #[inline]
    fn convert(self) -> Result<T, BoxError> {
        self.0.map_err(Into::into)
    }
}

/// See [`Outcome`].
pub trait ConvertLocal<T> {
    /// The result with its error's message, which is all that can cross threads.
    fn convert(self) -> Result<T, BoxError>;
}

impl<T> ConvertLocal<T> for &mut Outcome<T, Box<dyn Error>> {
    fn convert(self) -> Result<T, BoxError> {
        core::mem::replace(&mut self.0, Err("".into())).map_err(|error| error.to_string().into())
    }
}

/// How many more bytes a token takes. An error without a cause stands for an unclosed token.
pub type Extended = Result<usize, Option<BoxError>>;

/// What a `with` function may return.
#[diagnostic::on_unimplemented(
    message = "a `with` function returns how many more bytes to take",
    note = "return `Result<usize, E>`, `Option<usize>` or `usize`"
)]
pub trait Extent {
    /// The answer in one form.
    fn extent(self) -> Extended;
}

impl Extent for usize {
    fn extent(self) -> Extended {
        Ok(self)
    }
}

impl Extent for Option<usize> {
    fn extent(self) -> Extended {
        self.ok_or(None)
    }
}

impl<E: Into<BoxError>> Extent for Result<usize, E> {
    fn extent(self) -> Extended {
        self.map_err(|error| Some(error.into()))
    }
}
