//! End-to-end tests of generated parsers. Each runs in both back ends.

/// A module with one test for each back end: the grammar, then the test's body.
macro_rules! both {
    ($name:ident { $($grammar:tt)* } $body:block) => {
        mod $name {
            #[allow(unused_imports)]
            use super::*;

            #[test]
            fn recursive() {
                ll1::ll1_grammar! { #![backend(recursive)] $($grammar)* }
                $body
            }

            #[test]
            fn table() {
                ll1::ll1_grammar! { #![backend(table)] $($grammar)* }
                $body
            }
        }
    };
}

mod ast;
mod backends;
mod choices;
mod depth;
mod errors;
mod fragments;
mod generics;
mod labels;
mod layout;
mod lexer;
mod lookahead;
mod names;
mod operators;
mod own_lexer;
mod parameters;
mod precedence;
mod predicates;
mod rewrite;
mod scope;
mod skipped;
mod soft;
mod support;
mod trees;
mod values;
mod ways_in;
mod widths;
