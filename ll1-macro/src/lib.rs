//! The `ll1_grammar!` macro of the [ll1](https://docs.rs/ll1) parser generator.
//!
//! Most programs depend on `ll1`, which has the macro, its documentation and the runtime. With
//! this crate, also depend on `ll1-runtime`.

mod manual;

use std::path::PathBuf;

use ll1_codegen::output::{Call, expand};
use proc_macro::{Literal, Span, TokenStream, TokenTree};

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

/// The pages of the manual with these names, such as `grammar tokens`, as one string for rustdoc.
#[doc(hidden)]
#[proc_macro]
pub fn manual_pages(names: TokenStream) -> TokenStream {
    let files: Vec<String> = names.into_iter().map(|name| format!("{name}.md")).collect();
    let read = |file| std::fs::read_to_string(crate_dir().join("docs").join(file));
    match files.iter().map(read).collect::<Result<Vec<_>, _>>() {
        Ok(pages) => {
            TokenTree::from(Literal::string(&manual::relink(&pages.join("\n"), &files))).into()
        }
        Err(cause) => lex(&format!("compile_error!({:?})", cause.to_string())),
    }
}

fn crate_dir() -> PathBuf {
    std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default().into()
}

fn run(runtime: TokenStream, tokens: TokenStream) -> TokenStream {
    let file =
        tokens.clone().into_iter().next().map_or(Span::call_site(), |first| first.span()).file();
    let (tokens, runtime) = (tokens.into(), runtime.into());
    expand(&Call {
        tokens,
        runtime,
        file: &file,
        crate_dir: &crate_dir(),
        lex: |text| lex(text).into(),
    })
    .into()
}

fn lex(generated: &str) -> TokenStream {
    generated.parse().expect("generated code has balanced brackets")
}
