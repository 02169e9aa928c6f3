//! Any text as a grammar: diagnostics that can be shown, or a parser that can be written.

#![no_main]

use ll1_codegen::render::{Render, Style};
use ll1_codegen::{compile, output};
use ll1_grammar::Source;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let source = Source::new("fuzz.ll1", text);
    let (diagnostics, code) = compile::compile_for_file(&source);
    for diagnostic in &diagnostics {
        for (loc, _) in &diagnostic.labels {
            assert!(source.text.get(loc.range()).is_some(), "misplaced: {diagnostic:?}");
        }
        for style in [Style::Plain, Style::Pointed] {
            assert!(!diagnostic.render(&source, style).is_empty());
        }
    }
    if !diagnostics.iter().any(|diagnostic| diagnostic.is_error())
        && let Err(cause) = output::format(&source, &code, "::ll1")
    {
        panic!("the generated code is not Rust: {cause}");
    }
    // Otherwise the text of every run is kept, for the places of its tokens.
    proc_macro2::extra::invalidate_current_thread_spans();
});
