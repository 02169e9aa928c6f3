//! Generated code with its holes filled: as tokens for the macro, or as a formatted file.

mod expand;
#[cfg(feature = "build")]
mod file;
mod splice;

pub use expand::{Call, expand};
#[cfg(feature = "build")]
pub use file::{check_types, format};
