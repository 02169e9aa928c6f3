//! `docs/diagnostics.md` has an entry for every code, and its examples are true.

use std::collections::BTreeSet;
use std::path::Path;

use ll1_codegen::compile::compile;
use ll1_codegen::output::{Call, expand};
use ll1_codegen::render::{Render, Style};
use ll1_grammar::Source;
use ll1_grammar::diagnostic::Code;

fn page() -> String {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../docs/diagnostics.md");
    std::fs::read_to_string(path).unwrap().replace("\r\n", "\n")
}

/// The first block of this `language` in `text`.
fn block<'a>(text: &'a str, language: &str) -> &'a str {
    let (_, rest) = text.split_once(&format!("```{language}\n")).expect(text);
    rest.split_once("```").unwrap().0
}

/// The codes that `grammar` gives. Only the macro reads a file, so that one goes through it.
fn codes(grammar: &str) -> BTreeSet<&'static str> {
    if !grammar.starts_with("file =") {
        return compile(&Source::new("g.ll1", grammar)).0.iter().map(|d| d.code.as_str()).collect();
    }
    let lex = |text: &str| text.parse().unwrap();
    let (tokens, runtime) = (lex(grammar), lex("::ll1"));
    let output = expand(&Call { tokens, runtime, file: "main.rs", crate_dir: Path::new("."), lex });
    Code::ALL
        .iter()
        .map(|code| code.as_str())
        .filter(|code| output.to_string().contains(code))
        .collect()
}

#[test]
fn each_code_has_an_entry_whose_example_gives_just_that_code() {
    let page = page();
    let entries = Vec::from_iter(page.split("\n### ").skip(1).map(|entry| (&entry[..4], entry)));
    assert_eq!(
        Vec::from_iter(entries.iter().map(|entry| entry.0)),
        Vec::from_iter(Code::ALL.iter().map(|code| code.as_str()))
    );
    for (code, entry) in entries {
        assert_eq!(codes(block(entry, "ll1")), BTreeSet::from([code]), "{entry}");
    }
}

#[test]
fn the_conflict_shown_is_what_is_printed() {
    let source = Source::new("if.ll1", "S -> i E t S S' | a\nS' -> e S | ε\nE -> b\n");
    let printed = compile(&source).0[0].render(&source, Style::Plain);
    assert_eq!(block(&page(), "text").trim_end(), printed);
}
