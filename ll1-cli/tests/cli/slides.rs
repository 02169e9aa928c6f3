//! Textbook grammars whose plain reading nobody can have meant, and those that keep it.

use crate::run::{analysis, on, parse, productions, spelt_out};

#[track_caller]
fn reads(grammar: &str, expected: &str) -> String {
    assert_eq!(productions(grammar), spelt_out(&expected.replace("; ", "\n")), "{grammar}");
    on(grammar, "analyze").err
}

#[test]
fn a_corrected_reading_is_reported() {
    for (grammar, expected, report) in [
        (
            "S → TR\nT → number | (S)\nR → +S | ε",
            "S -> T R; T -> number | ( S ); R -> + S | ε",
            "kept whole: `number`",
        ),
        ("S → whileEdoS | aSb\nE → int", "S -> while E do S | a S b; E -> int", "`aSb` as `a S b`"),
        ("S → aS | NUM | banana", "S -> a S | NUM | b a n a n a", "`banana` as"),
        ("A1 → B2C1end\nB2 → x\nC1 → y", "A1 -> B2 C1 end; B2 -> x; C1 -> y", "`B2 C1 end`"),
        ("E → TE1\nE1 → +TE1 | ε\nT → id", "E -> T E1; E1 -> + T E1 | ε; T -> id", "`T E1`"),
        (
            "<loop> ::= loop c <body>\n<body> ::= x",
            "loop -> \"loop\" c body; body -> x",
            "`loop` is read as a terminal",
        ),
        ("<s> ::= id <id>\n<id> ::= id", "s -> \"id\" id; id -> \"id\"", "could never finish"),
        ("S → xSy, S → ε", "S -> x S y | ε", "the end of the rule"),
        ("S → Ax | y,\nA → z.", "S -> A x | y; A -> z", "the end of the rule"),
        ("A → +A / ε\nA → / x / y", "A -> + A | ε | / x | y", "is read as `|`"),
    ] {
        let err = reads(grammar, expected);
        assert!(err.contains("W002") && err.contains(report), "{grammar}\n{err}");
    }
}

#[test]
fn brackets_that_cannot_be_terminals_are_notation() {
    for (grammar, good, bad) in [
        ("S → xS(y|ε) | z", "x x z y", "x z ( y"),
        ("S → (a|b)*c", "a b b c", "a * c"),
        ("<e> ::= <t> { (+ | -) <t> }\n<t> ::= [ - ] n | ( <e> )", "n + ( - n - n )", "n { + n }"),
        ("list -> item { , item }", "item , item , item", "item { , item }"),
        (r#"token N = r"[a-z]+"; token D = r"[0-9]+"; s -> (N | D)*;"#, "7 e", "( e"),
        (r#"token N = r"[a-z]+"; token D = r"[0-9]+"; s -> (N D)* D+;"#, "e 7 7 7", "e 7"),
    ] {
        parse(grammar, good, "--all").exits(0).says("W002");
        parse(grammar, bad, "--all").exits(1);
    }
}

#[test]
fn a_doubtful_reading_stays_with_a_warning() {
    for (grammar, expected, report) in [
        ("s → xsy | ε", "s -> xsy | ε", "write `x s y`"),
        ("S → a S | eps | ε", "S -> a S | eps | ε", "`eps` is read as a terminal"),
        ("E → λ x . E | x", "E -> x . E | x", "`λ` is read as nothing"),
        ("S → aS | null", "S -> a S | null", "`null` is read as a terminal"),
        ("s -> \"a\" s | empty;", "s -> a s | empty", "`empty` is read as a terminal"),
        ("S → a # some note", "S -> a # some note", "for a comment"),
        ("s -> \"a\" t; # some note\nt -> \"b\";", "s -> a t; t -> b", "read as a comment"),
        ("<a> ::= <b> b\n<b> ::= c", "a -> b b; b -> c", "is read as the rule"),
    ] {
        assert!(reads(grammar, expected).contains(report), "{grammar}");
    }
}

#[test]
fn a_sensible_grammar_keeps_its_reading_in_silence() {
    for (grammar, expected) in [
        ("s -> yes | no", "s -> yes | no"),
        ("S → N runs\nN → Nancy | Tom", "S -> N runs; N -> Nancy | Tom"),
        ("P → ( | ) | [ | ]", "P -> ( | ) | [ | ]"),
        ("S → ( S | ) S | ε", "S -> ( S | ) S | ε"),
        ("S → ⟨S⟩ S | ε", "S -> ⟨ S ⟩ S | ε"),
        ("⟨noun phrase⟩ → the ⟨noun⟩\n⟨noun⟩ → cat", "noun-phrase -> the noun; noun -> cat"),
        ("A → a B₁\nB₁ → x", "A -> a B₁; B₁ -> x"),
        ("S → a S | #epsilon", "S -> a S | ε"),
        ("s -> \"a\" s | #epsilon;", "s -> a s | ε"),
        ("L → id ,\nL → id", "L -> id , | id"),
        (
            "block → do { stmts }\nstmts → s stmts | ε",
            "block -> do { stmts }; stmts -> s stmts | ε",
        ),
        ("S → a # S | E #\nE → b", "S -> a # S | E #; E -> b"),
        ("#![notation(compact)]\nS → aS | int", "S -> a S | i n t"),
        ("#![notation(textbook)]\nS → x (y | z) S,\nS → a", "S -> x ( y | z ) S , | a"),
    ] {
        assert_eq!(reads(grammar, expected), "", "{grammar}");
    }
    assert!(
        !reads("Stmt → Expression\nExpr → x", "Stmt -> Expression; Expr -> x").contains("W002")
    );
    on("A₁ → a A₁ | ε", "generate").exits(0).prints("fn parse_A1");
}

#[test]
fn a_last_dollar_is_the_end_unless_it_is_a_token() {
    let lists = "S → ( L ) | a\nL → S R\nR → , S R | ε";
    parse(lists, "(a,a)$", "").exits(0).says("the end of the input");
    parse(lists, "(a,$a)", "").exits(1);
    assert_eq!(analysis("s -> \"a\" \"$\";")["ll1"], true);
    assert_eq!(parse("s -> \"a\" \"$\";", "a$", "").exits(0).err, "");
}

#[test]
fn suffixes_beside_a_layout_are_ebnf() {
    let with_layout = |rules| format!(r#"layout {{ newline NL; }} token N = r"[a-z]+"; {rules}"#);
    for (rules, input) in [
        ("f -> item+; item -> N NL;", "a\nb\n"),
        ("f -> line*; line -> N+ NL;", "a b\nc\n"),
        ("f -> N? NL;", "a\n"),
    ] {
        assert_eq!(parse(&with_layout(rules), input, "").exits(0).err, "");
    }
    for (rules, input) in [
        ("f -> N + N NL;", "a + b\n"),
        ("f -> N+N NL;", "a + b\n"),
        ("f -> N+ N NL;", "a + b\n"),
        ("f -> N ++ NL;", "a ++\n"),
        ("f -> N* = N NL;", "a * = b\n"),
        ("f -> N? t NL; t -> N * N;", "a ? b * c\n"),
        ("#![notation(textbook)] f -> N+ NL;", "a +\n"),
    ] {
        parse(&with_layout(rules), input, "").exits(0);
    }
}
