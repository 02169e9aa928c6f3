//! The recursive back end: one function for each rule, which follows that rule's decision.
//!
//! Groups, options and repetitions are written where they stand. Rules whose productions end by
//! calling each other are one loop, so that a list takes no stack; steps that would run after such
//! a call wait in a `Vec`.

mod body;
mod dispatch;
mod functions;
mod layout;
mod loops;
mod productions;
mod statements;
mod unit;

pub(crate) use functions::{call, write};
