//! Tokens that carry no place, as rust-analyzer hands them over, give the same parser.

use std::path::Path;

use ll1_codegen::compile::compile;
use ll1_codegen::input::Input;
use ll1_grammar::Source;
use proc_macro2::{Group, Punct, Spacing, Span, TokenStream, TokenTree};

/// The pairs of marks that stay joint there: those within Rust's own operators.
const JOINT: [&str; 20] = [
    "::", "->", "=>", "==", "!=", "<=", ">=", "&&", "||", "+=", "-=", "*=", "/=", "..", ".=", "<<",
    ">>", "<-", "|=", "&=",
];

fn without_places(tokens: TokenStream) -> TokenStream {
    let trees = Vec::from_iter(tokens);
    let strip = |(at, tree): (usize, &TokenTree)| {
        let mut tree = match tree {
            TokenTree::Group(group) => {
                Group::new(group.delimiter(), without_places(group.stream())).into()
            }
            TokenTree::Punct(punct) if punct.as_char() != '\'' => {
                let pair = format!("{punct}{}", trees.get(at + 1).unwrap_or(tree));
                let is_joint = punct.spacing() == Spacing::Joint && JOINT.contains(&&*pair);
                let spacing = if is_joint { Spacing::Joint } else { Spacing::Alone };
                Punct::new(punct.as_char(), spacing).into()
            }
            other => other.clone(),
        };
        tree.set_span(Span::call_site());
        tree
    };
    trees.iter().enumerate().map(strip).collect()
}

/// The codes of the diagnostics, and the parser.
fn outcome(source: &Source) -> (Vec<&'static str>, String) {
    let (diagnostics, code) = compile(source);
    (diagnostics.iter().map(|found| found.code.as_str()).collect(), code.machine)
}

fn by_tokens(tokens: TokenStream) -> Source {
    Input::new(tokens, "main.rs", Path::new(".")).map_err(|(_, cause)| cause).unwrap().source
}

#[track_caller]
fn assert_alike(grammar: &str) {
    let (tokens, wanted): (TokenStream, _) =
        (grammar.parse().unwrap(), outcome(&Source::new("g.ll1", grammar)));
    for source in [by_tokens(without_places(tokens.clone())), by_tokens(tokens)] {
        assert!(outcome(&source) == wanted, "{grammar}\nis read as\n{}", source.text);
    }
}

#[test]
fn every_grammar_of_the_manual_and_the_examples() {
    let (root, mut count) = (Path::new(env!("CARGO_MANIFEST_DIR")).join(".."), 0);
    let pages = std::fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    for page in pages.chain([root.join("README.md")]) {
        let page = std::fs::read_to_string(page).unwrap_or_default().replace("\r\n", "\n");
        for call in page.split("ll1_grammar! {\n").skip(1) {
            assert_alike(call.split_once("\n}\n").unwrap().0);
            count += 1;
        }
    }
    assert!(count >= 20, "{count}");
    for file in ["json/json", "lua/lua", "query/query", "interpreter/src/script"] {
        assert_alike(&std::fs::read_to_string(root.join(format!("examples/{file}.ll1"))).unwrap());
    }
}

#[test]
fn what_must_touch_and_what_must_not() {
    for grammar in [
        r#"#![rewrite] #[greedy] s -> "a"+ ++ "," "b" **? ";" "c"* ** "." "d" ++? "!";"#,
        r#"token A-B = "a"; mode in-string { token C = "c"; } a-b: u8 -> x:c-d { x - x }; c-d: u8 -> A-B { 1 };"#,
        r#"s -> "x" end-if <long name>; <long name> -> "y";"#,
        "block -> { stmt-list }\nstmt-list -> stmt ; stmt-list |\nstmt -> id := ( num ) | block",
        "E -> T - E | id - id | - + T\nT -> ( E ) * F\nF -> x",
        "(1) <s> ::= a <a-b>\n(2) <a-b> ::= b\n(3) <a-b> --> c",
        "1. S -> a T\n2. T -> b",
        "A -> x B ; B -> y",
        "stmt -> id = e ;\ne -> t + t\nt -> id",
        "layout { newline NL; }\ntoken N = \"n\";\nf -> item+;\nitem -> N NL;",
        "# a comment\nS -> a S | b",
        "#![rewrite]\ntoken N = \"n\";\nskip \" \";\nS -> S N | N",
        "/// One.\n/// Two.\npub(crate) s -> \"a\" | \"a\";",
    ] {
        assert_alike(grammar);
    }
}

/// These pairs are the same tokens, so only their layout tells them apart.
#[test]
fn textbook_notation_keeps_the_layout_that_is_known() {
    for grammar in [
        "S -> end-if",
        "S -> end - if",
        "S -> a\n-> b",
        "S -> a -> b",
        "layout { newline NL; } token N = \"n\"; f -> N + NL;",
        "layout { newline NL; } token N = \"n\"; f -> N+ NL;",
        "S -> a := b",
        "S -> a : = b",
    ] {
        let written = by_tokens(grammar.parse().unwrap());
        assert!(outcome(&written) == outcome(&Source::new("g.ll1", grammar)), "{grammar}");
    }
}
