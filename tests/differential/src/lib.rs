//! Random grammars and token sets, and references that share no code with the generator.
//!
//! `cargo test -p ll1-differential` checks tables built in memory. With `-- --ignored` it also
//! compiles batches of parsers. Case `n` depends on `n` alone, so a failure can be run again.
//!
//! | Variable | Meaning |
//! |---|---|
//! | `LL1_SEED` | The first case; 0 if unset. |
//! | `LL1_COUNT` | How many cases each test takes. |
//! | `LL1_RELEASE` | If set, batches are compiled with optimisation. |

pub mod batch;
pub mod command;
pub mod general;
pub mod grammars;
pub mod inputs;
pub mod layout;
pub mod memory;
pub mod observe;
pub mod random;
pub mod report;
pub mod sentences;
pub mod token_sets;
