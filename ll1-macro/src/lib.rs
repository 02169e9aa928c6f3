//! The `ll1_grammar!` macro of the [ll1](https://docs.rs/ll1) parser generator.
//!
//! Most programs depend on `ll1`, which has the macro, its documentation and the runtime. With
//! this crate, also depend on `ll1-runtime`.

use std::path::PathBuf;

use ll1_codegen::output::{Call, expand};
use proc_macro::{Span, TokenStream};

/// Generates a parser from a grammar: Rust tokens, one string, or `file = "path"`.
///
/// The generated code uses `ll1_runtime`. See the macro of the same name in the `ll1` crate.
#[proc_macro]
pub fn ll1_grammar(tokens: TokenStream) -> TokenStream {
    run(lex("::ll1_runtime"), tokens)
}

/// The same, with the path of the runtime as the first token.
#[doc(hidden)]
#[proc_macro]
pub fn ll1_grammar_in(tokens: TokenStream) -> TokenStream {
    let mut tokens = tokens.into_iter();
    run(tokens.next().into_iter().collect(), tokens.collect())
}

fn run(runtime: TokenStream, tokens: TokenStream) -> TokenStream {
    let file =
        tokens.clone().into_iter().next().map_or(Span::call_site(), |first| first.span()).file();
    let crate_dir = PathBuf::from(std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default());
    let (tokens, runtime) = (tokens.into(), runtime.into());
    expand(&Call {
        tokens,
        runtime,
        file: &file,
        crate_dir: &crate_dir,
        lex: |text| lex(text).into(),
    })
    .into()
}

fn lex(generated: &str) -> TokenStream {
    generated.parse().expect("generated code has balanced brackets")
}
