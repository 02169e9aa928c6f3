//! An LL(1) parser generator. Write a grammar in [`ll1_grammar!`], and get a fast parser with a
//! built-in lexer, typed results, exact errors and a lossless tree. A grammar that one token of
//! lookahead cannot parse is a compile error, with an example input and a fix, unless it asks for more.
//!
//! ```
//! ll1::ll1_grammar! {
//!     token NUM "a number" = r"[0-9]+";
//!
//!     list: Vec<u32> -> "[" number ** "," "]";
//!     number: u32 -> n:NUM {? n.parse::<u32>() };
//! }
//!
//! assert_eq!(parse("[1, 2, 3]").unwrap(), [1, 2, 3]);
//! assert_eq!(parse("[1 2]").unwrap_err().to_string(), "1:4: expected `,` or `]`, found `2`");
//! ```
//!
//! The page of [`ll1_grammar!`] is the reference for grammars and tokens. Parsers need `alloc`,
//! but not `std`.

#![no_std]

#[doc(hidden)]
pub use ll1_macro::ll1_grammar_in as __grammar;
pub use ll1_runtime::*;

/// Generates a parser from a grammar.
///
/// This is two pages of the manual. The others, which they name, are in the crate's `docs` folder.
///
#[cfg_attr(all(doc, not(doctest)), doc = ll1_macro::manual_pages!(grammar tokens))]
#[macro_export]
macro_rules! ll1_grammar {
    ($($grammar:tt)*) => {
        $crate::__grammar! { $crate $($grammar)* }
    };
}

/// The examples in the README and the rest of the manual, as doctests.
#[cfg(doctest)]
mod manual {
    macro_rules! pages {
        ($($name:ident $path:literal)*) => {$(
            #[doc = include_str!($path)]
            mod $name {}
        )*};
    }

    pages! {
        readme "../README.md"
        ast "../docs/ast.md"
        backends "../docs/backends.md"
        comparison "../docs/comparison.md"
        conflicts "../docs/conflicts.md"
        errors "../docs/errors.md"
        grammar "../docs/grammar.md"
        lookahead "../docs/lookahead.md"
        parameters "../docs/parameters.md"
        operators "../docs/operators.md"
        predicates "../docs/predicates.md"
        recipes "../docs/recipes.md"
        reporters "../docs/reporters.md"
        recovery "../docs/recovery.md"
        tokens "../docs/tokens.md"
        trees "../docs/trees.md"
        tutorial "../docs/tutorial.md"
    }
}
