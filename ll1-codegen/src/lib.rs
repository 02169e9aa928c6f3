//! The generator behind [ll1](https://docs.rs/ll1), and its API for build scripts.

#[cfg(feature = "build")]
mod build_script;

#[cfg(feature = "build")]
#[doc(hidden)]
pub use build_script::write_if_changed;
#[cfg(feature = "build")]
pub use build_script::{Build, BuildError};

// The stages of the pipeline are public for the macro and the `ll1` command
// alone, which pin this crate's exact version: any release may change them.
#[doc(hidden)]
pub mod analysis;
#[doc(hidden)]
pub mod compile;
#[doc(hidden)]
pub mod emit;
#[doc(hidden)]
pub mod explain;
#[doc(hidden)]
pub mod front;
#[doc(hidden)]
pub mod input;
#[doc(hidden)]
pub mod lexer;
#[doc(hidden)]
pub mod lower;
#[doc(hidden)]
pub mod output;
#[doc(hidden)]
pub mod plan;
#[doc(hidden)]
pub mod resolve;
#[doc(hidden)]
pub mod rewrite;
#[doc(hidden)]
pub mod syntax;

#[doc(hidden)]
pub mod diagnostic;
#[doc(hidden)]
pub mod limits;
#[doc(hidden)]
pub mod util;
