//! The whole text of each kind of conflict, as it is printed for a grammar file.

use ll1_codegen::compile::compile;
use ll1_codegen::render::{Render, Style};
use ll1_grammar::Source;
use ll1_grammar::diagnostic::apply;

/// All that is printed for `grammar`. If that is one error, each fix must leave nothing to print.
fn printed(grammar: &str) -> String {
    let source = Source::new("grammar.ll1", grammar);
    let (diagnostics, _) = compile(&source);
    if let [only] = &diagnostics[..] {
        for fixed in only.fixes.iter().map(|fix| apply(grammar, &fix.edits)) {
            let (left, _) = compile(&Source::new("fixed.ll1", &fixed));
            assert!(left.iter().all(|left| !left.is_error()), "{fixed}\n{left:?}");
        }
    }
    Vec::from_iter(diagnostics.iter().map(|d| d.render(&source, Style::Plain))).join("\n\n")
}

macro_rules! cases {
    ($($name:ident: $grammar:expr,)*) => {$(
        #[test]
        fn $name() {
            insta::with_settings!({ omit_expression => true }, { insta::assert_snapshot!(printed($grammar)) });
        }
    )*};
}

cases! {
    common_prefix: "S -> a b | a c | a d",
    prefix_inside_other_rules: "S -> A x | B y ;\nA -> a b ;\nB -> a c ;",
    numbered_productions: "(1) <s> ::= a b\n(2) <s> ::= a c",
    dangling_else_unfactored: "stmt -> if c stmt | if c stmt else stmt | go",
    dangling_else_optional: r#"pub stmt -> "if" "c" stmt ("else" stmt)? | "go";"#,
    follow_needs_two_tokens: "S -> A a\nA -> a | ε",
    two_empty_alternatives: "S -> A | B\nA -> a | ε\nB -> b | ε",
    same_tree_both_ways: r#"s -> "a"? "a"?;"#,
    unbounded_prefix: "S -> A x | B y\nA -> ( A ) | m\nB -> ( B ) | n",
    direct_left_recursion: "E -> E + T | T\nT -> ( E ) | id",
    indirect_left_recursion: "S -> A a | b\nA -> S d | c",
    hidden_left_recursion: "#![rewrite]\nS -> B S c | d\nB -> b | ε",
    ambiguous_operators: "E -> E + E | E * E | id",
    cycle: "S -> A | a\nA -> S | b",
    conflicts_caused_by_recursion: "S -> S S | ( S ) | ε",
    typed_rules_get_a_guard: r#"token NAME = r"[a-z]+";
token NUM = r"[0-9]+";
stmt: i64 -> name:NAME "=" value:expr { value } | expr;
expr: i64 -> NAME { 0 } | NUM { 1 };"#,
    trailing_separator: r#"token STRING = r"'[^']*'";
list -> "[" STRING ** "," ","? "]";"#,
    guards_that_overlap: r#"s -> &("a" "b") "a" "b" "c" | &("a") "a" "b" "d";"#,
    after_an_operator: r#"precedence { left "+"; }
s -> e "+" ";";
e -> e "+" e | "n";"#,
    operators_in_their_own_rules: r#"e -> sum | negation | "n";
sum -> e "+" e;
negation -> "-" e;"#,
    a_prefix_in_its_own_rule_lacks_a_level: r#"precedence { left "-"; }
e -> difference | negation | "n";
difference -> e "-" e;
negation -> "-" e;"#,
    after_rewriting: r#"#![rewrite]
list -> list "," item | item;
item -> "if" item | "if" item "else" item | "x";"#,
    rewriting_gives_up: r#"#![rewrite]
s -> a "x" | b "y";
a -> "(" a ")" | "m";
b -> "(" b ")" | "n";"#,
    other_entry: r#"s -> "x";
pub t -> "a" "b" | "a" "c";"#,
}

#[test]
fn every_one_of_many_conflicts_has_an_example() {
    let uses = Vec::from_iter((0..100).map(|n| format!("k{n} r{n}"))).join(" | ");
    let rules = (0..100).map(|n| format!("r{n} -> r{n} + t | t\n"));
    let grammar = format!("s -> {uses}\n{}t -> ( s ) | id", String::from_iter(rules));
    let (diagnostics, _) = compile(&Source::new("many.ll1", &grammar));
    assert_eq!(diagnostics.iter().filter(|error| error.example.is_some()).count(), 100);
}
