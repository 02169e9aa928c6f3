//! The generator behind [ll1](https://docs.rs/ll1), and its API for build scripts.

#[cfg(feature = "build")]
mod build_script;

#[cfg(feature = "build")]
#[doc(hidden)]
pub use build_script::write_if_changed;
#[cfg(feature = "build")]
pub use build_script::{Build, BuildError};

// These are public for the macro and the `ll1` command alone, which pin this crate's exact
// version: any release may change them.
#[doc(hidden)]
pub mod compile;
#[doc(hidden)]
pub mod input;
#[doc(hidden)]
pub mod output;
#[doc(hidden)]
pub mod render;
