//! Mistakes other than conflicts: each gets one message, and a sound grammar gets none.

use ll1_codegen::compile::compile;
use ll1_codegen::render::{Render, Style};
use ll1_grammar::Source;

/// The line and code of each diagnostic.
fn found(grammar: &str) -> String {
    let source = Source::new("g.ll1", grammar);
    let diagnostics = compile(&source).0.into_iter();
    let each =
        diagnostics.map(|d| format!("{}:{}", source.line_column(d.loc().start).0, d.code.as_str()));
    Vec::from_iter(each).join(" ")
}

#[test]
fn a_grammar_for_another_tool_gets_one_error() {
    for (tool, grammar) in [
        (
            "yacc",
            "%token NUM\n%left '+'\n%%\ne : e '+' e { $$ = $1 + $3; }\n  | NUM\n  ;\n%%\nint main() { }",
        ),
        ("LaTeX", r"$$S \rightarrow aS \mid \epsilon$$"),
        ("`ll1 import", "\\begin{aligned}\nS &\\to a \\\\\nT &-> b\n\\end{aligned}"),
        ("`ll1 import", "S : A B ;\nA : 'a' A\n  | /* empty */ ;"),
        ("yacc", "e : e '+' t | t ;\nt : '(' e ')' | ID ;"),
        ("pest", "WHITESPACE = _{ \" \" }\nn = @{ ASCII_DIGIT+ }\ne = { n ~ (\"+\" ~ n)* }"),
        (
            "LALRPOP",
            "use std::fmt;\ngrammar;\npub E: i32 = {\n  <a:E> \"+\" <b:N> => a + b,\n  N,\n};\nN: i32 = \"1\" => 1;",
        ),
        ("ANTLR", "grammar G;\ne : INT ('+' INT)* EOF ;\nINT : [0-9]+ ;\nWS : [ ]+ -> skip ;"),
        (
            "EBNF",
            "(* numbers *)\nnumber = [ \"-\" ], digit, { digit } ;\ndecimal digit = \"0\" | \"1\" ;",
        ),
        ("PEG", "E <- T ('+' T)*\nT <- [0-9]+ / '(' E ')'"),
    ] {
        let source = Source::new("g.ll1", grammar);
        let printed =
            Vec::from_iter(compile(&source).0.iter().map(|d| d.render(&source, Style::Plain)));
        assert!(
            matches!(&printed[..], [only] if only.contains("[E004]") && only.contains(tool)),
            "{printed:#?}"
        );
    }
}

#[test]
fn different_mistakes_get_one_message_each() {
    let grammar = r#"token NUM = r"[0-9+";
token NAME = r"[a-z]+"
token IF = r"if|else";
all: Vec<i64> -> stmt*
stmt: i64 -> "let" NAME "=" exp ";" | "print" value | "add" value value;
value: i64 -> n:NUM => n.parse().unwrap();
args -> [value];
pair -> "a" ~ "b";
sum -> value { ("+" | "-") value }
list : value "," list ;
digit: u8 -> "0" { 0 }, "1" { 1 };
pub both -> "x" "y" | "x" "z";"#;
    let expected =
        "1:E201 2:E003 3:E204 4:E003 5:E101 6:E004 7:E004 8:E004 9:E004 10:E004 11:E004 12:E301";
    assert_eq!(found(grammar), expected);
}

#[test]
fn what_a_slide_may_mean_otherwise_gets_a_warning() {
    for (grammar, expected) in [
        ("E -> T R\nR -> + T R | eps\nT -> id", "2:W002"),
        ("E -> id E'\nE' -> + id E' | e", "2:W002"),
        ("S -> a A\nA -> b | ∈", "2:W002"),
        ("S -> a b / c", "1:W002"),
        ("S -> a B, B -> b", "1:W002"),
        ("list -> item { , item }", "1:W002"),
        ("list -> item* end", "1:W002"),
        ("S -> A* x\nA -> a", "1:W002"),
        ("E -> id – id", "1:W002"),
        ("E -> − id", "1:W002"),
        ("S -> aSb\n | eps", "1:W002 2:W002"),
        ("list -> a rest\nrest : b", "2:W002"),
    ] {
        assert_eq!(found(grammar), expected, "{grammar}");
    }
}

#[test]
fn ebnf_operators_among_declared_tokens_get_a_warning() {
    for body in [
        "T ++ NL", "T ** NL", "T ++? NL", "T **? NL", "T+ NL", "T* NL", "T? NL", "NL T *",
        "(T | NL)",
    ] {
        let grammar = format!(r#"token T = r"[a-z]+"; token NL = r"\n"; f -> {body};"#);
        assert_eq!(found(&grammar), "1:W002", "{body}");
    }
}

#[test]
fn the_help_fits_the_grammar() {
    for (grammar, advice) in [
        (r#"token W = "w+"; f -> l*; l -> W ("\n" | $);"#, "but W can follow"),
        (r#"token W = "w+"; f -> l*; l -> W ("\n" | $);"#, r#"`line **? "\n"`"#),
        (r#"token EOL = ";"; f -> "a" (EOL | EOF);"#, "the end of the input is `$`"),
        ("#![tokens(T)] token S = T::S(_); f: u8 -> s:S { 1 };", "[E106] `S` has no type"),
        ("S -> aSb | ∈", "reading without the warning, use `#![notation(compact)]`"),
        ("s -> 'x' [ 'a' [ ';' ] s ];", "write `('a' ';'? s)?`"),
        ("s -> 'x' [ (a | b) ];", "write `(a | b)?`"),
        ("s -> 'x' [ (a | b) { c d } (e) ];", "write `((a | b) (c d)* (e))?`"),
    ] {
        let source = Source::new("g.ll1", grammar);
        let printed =
            String::from_iter(compile(&source).0.iter().map(|d| d.render(&source, Style::Plain)));
        assert!(printed.replace("]:", "]").contains(advice), "{printed}");
    }
    assert_eq!(found("#![tokens(T)] token S = T::S(_); f: u8 -> a:@S b:S? { 1 };"), "");
}

#[test]
fn sound_grammars_get_no_warning() {
    for grammar in [
        "S -> d | e",
        "token N = r\"[0-9]+\"; E -> N + T | ( E ) | ++ N; T -> N*N | - N ++;",
        "value -> null | true | [ value ] | { id : value }",
        "T -> id U\nU -> / id U | ε",
        "program -> stmts $$\nstmts -> id := id stmts | ε",
        "stmt -> read id\n  | id = id",
        "S —> a S ∣ ɛ",
        "E ➝ ( E ) | id",
        r#"pair: (u8, u8) -> a:n b:n { (a, b) }; n: u8 -> "1" { u8::from(b'1') } | "2" { 2 };"#,
    ] {
        assert_eq!(found(grammar), "", "{grammar}");
    }
}

#[test]
fn counts_and_patterns_are_named() {
    for (rule, code, words) in [
        ("s -> N{3};", "E004", "has no counts"),
        ("s -> N{ 2, 5 };", "E004", "has no counts"),
        ("s -> (N{2,} N)?;", "E004", "has no counts"),
        ("s: u8 -> all:N{3} { 1 };", "E004", "has no counts"),
        ("s: u8 -> (a, b):t { a };", "E106", "not a pattern"),
        ("s: u8 -> N mut (a, (b, _)) : t { a };", "E106", "not a pattern"),
        ("s: u8 -> Some(a):t? { a };", "E106", "not a pattern"),
        ("s: u8 -> [a, ..]:t { a };", "E106", "not a pattern"),
        ("s: u8 -> Point { x, y }:t { x };", "E106", "not a pattern"),
    ] {
        let grammar = format!("token N = \"n\"; {rule} pub t -> \"t\";");
        assert_eq!(found(&grammar), format!("1:{code}"), "{rule}");
        let diagnostics = compile(&Source::new("g.ll1", &grammar)).0;
        assert!(diagnostics[0].message.contains(words), "{diagnostics:?}");
    }
    assert_eq!(found(r#"s: u8 -> "a"{3};"#), "");
    assert_eq!(found("S -> a{3}"), "1:W002");
}

#[test]
fn what_was_pasted_with_the_rules_gets_a_warning() {
    for grammar in [
        "S -> **a b**",
        "S -> (*a*) | b",
        "S -> _a_ S | b",
        "S -> `a` S | b",
        "S -> a*S*b | c",
        "(1) S -> a b   {a}",
        "S -> a B {a}\nB -> b {b}\n | c {c}",
    ] {
        assert_eq!(found(grammar), "1:W002", "{grammar}");
    }
    assert_eq!(found("S -> b A\n| A -> a |"), "2:W002");
    for grammar in [
        "P -> *P | a // **b** `c`",
        "E -> a**b | b**a",
        "name -> letter { letter }",
        "A -> x { y } | B { x }\nB -> y { x }",
        "#![notation(textbook)] S -> **a b**",
    ] {
        assert_eq!(found(grammar), "", "{grammar}");
    }
}

#[test]
fn a_rule_spelt_with_a_capital_gets_a_warning() {
    assert_eq!(found("s -> a S b | ε"), "1:W003");
    assert_eq!(found("stmt -> if c Stmt | x"), "1:W003");
    assert_eq!(found("s -> aSb | ε"), "1:W002");
    assert_eq!(found("S -> s S | n\npub n -> N"), "");
}
