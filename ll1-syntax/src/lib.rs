//! A grammar's text to its syntax tree, and the diagnostics and small tools that all stages use.
//!
//! This is a part of [ll1](https://docs.rs/ll1), whose crates pin each other's exact version. Any
//! release may change it.

#![expect(missing_docs, reason = "only ll1's own crates use these")]

pub mod diagnostic;
pub mod limits;
pub mod source;
pub mod syntax;
pub mod util;
