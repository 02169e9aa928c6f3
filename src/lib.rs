//! An LL(1) parser generator. Start at [`ll1_grammar!`].

#![no_std]

#[doc(hidden)]
pub use ll1_macro::ll1_grammar_in as __grammar;
pub use ll1_runtime::*;

/// Generates a parser from a grammar.
#[macro_export]
macro_rules! ll1_grammar {
    ($($grammar:tt)*) => {
        $crate::__grammar! { $crate $($grammar)* }
    };
}
