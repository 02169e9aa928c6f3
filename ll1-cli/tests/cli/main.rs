//! Tests of the `ll1` binary, as a user runs it.

mod bison;
mod browser;
mod cases;
mod commands;
mod files;
mod foreign;
mod formatting;
mod hostile;
mod importing;
mod lookahead;
mod properties;
mod run;
mod slides;
mod typeset;
mod working;
