//! Mistakes other than conflicts: each gets one message, and a sound grammar gets none.

use ll1_codegen::compile::compile;
use ll1_codegen::diagnostic::Style;
use ll1_codegen::input::Source;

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
        ("list -> a rest\nrest : b", "2:W002"),
    ] {
        assert_eq!(found(grammar), expected, "{grammar}");
    }
}

#[test]
fn sound_grammars_get_no_warning() {
    for grammar in [
        "S -> d | e",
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
