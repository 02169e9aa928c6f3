//! What is said of patterns, soft tokens and layout.

use ll1_codegen::compile::compile;
use ll1_grammar::Source;

#[test]
fn each_mistake_gets_one_message() {
    let doubling =
        String::from_iter((1..30).map(|n| format!("fragment F{n} = \"(?&F{0})(?&F{0})\";", n - 1)));
    for (declarations, words) in [
        (
            r#"skip "/*";"#,
            r#"this is a pattern, not a literal; for this very text, write `r"/\*"`"#,
        ),
        (r#"skip "/*.*?*/";"#, "for a block comment"),
        (r#"fragment DIGIT = "[0-9]"; token T = "(?&DIGTI)+";"#, "did you mean `DIGIT`?"),
        (r#"fragment A = "a(?&B)"; fragment B = "(?&A)?"; token T = "(?&A)";"#, "contains itself"),
        (r#"fragment A = "["; token T = "(?&A)"; token U = "(?&A)b";"#, "invalid pattern"),
        (r#"fragment A = "a(?!b)"; token T = "(?&A)c";"#, "before its end"),
        (r#"token T = "a(?=bc)";"#, "other than one character"),
        (r#"token T = "(?<=a)b";"#, "look behind"),
        (r#"token T = "a*(?=b)";"#, "the empty string"),
        (&format!("fragment F0 = \"a\"; {doubling}"), "over the limit"),
        (r#"fragment D = "[0-9]"; pub t -> D;"#, "is a fragment"),
        ("layout { newline NL; indent IN; }", "or neither"),
        (r#"layout { newline NL; brackets "("; }"#, "closing bracket"),
        ("layout { newline NL; indent IN; dedent OUT; } soft IN;", "can be soft"),
        (r#"layout { newline NL; } skip r"\s+";"#, "skips line breaks"),
        (r#"soft "\n"; skip r"\s+"; pub t -> "\n";"#, "skips line breaks"),
        ("mode m { token T; }", "no pattern in any mode"),
        (r#"token N = "[a-w]+"; token V = ".+"; soft V; pub t -> N ":" V;"#, "declare `V` first"),
        (r#"token N = "[0-9]+"; token V = ".+"; soft V; pub t -> N ":" V;"#, "declare `V` first"),
        (r#"#![no_skip] pub t -> "<" t? ">" | ">>";"#, "add `soft \">>\";`"),
    ] {
        let found = compile(&Source::new("g.ll1", &format!("s -> \"x\";\n{declarations}"))).0;
        let said = Vec::from_iter(found.iter().map(|it| {
            format!("{} {}", it.message, it.notes.iter().map(|note| &*note.1).collect::<String>())
        }));
        assert!(said.len() == 1 && said[0].contains(words), "{declarations}\n{said:#?}");
    }
}

#[test]
fn tokens_that_run_together_get_a_fix_that_works() {
    let helps = |rules: &str| {
        let found = compile(&Source::new("g.ll1", &format!("token N = \"[a-z]+\";\n{rules}"))).0;
        Vec::from_iter(found.iter().map(|it| it.notes[0].1.clone()))
    };
    for (rules, fix) in [
        (r#"s -> "(" N ")" "." | N "(" N ").";"#, r#"soft ").";"#),
        (r#"s -> "(" a ")" "."? | N "(" a ")."; a -> N*;"#, r#"soft ").";"#),
        (r#"s -> (a | "!") "." | N "(" N ")."; a -> "(" N ")";"#, r#"soft ").";"#),
        (r#"s -> "!" t | N ">>" N; t -> N ("<" t ">")?;"#, r#"soft ">>";"#),
        (r#"s -> N "." "." "." | "..." N;"#, r#"soft "...";"#),
        (r#"token NUM = "-?[0-9]+"; s -> NUM ++ "-";"#, "soft NUM;"),
        (r#"token CALL = "[a-z]+!"; s -> "=" N "!" | CALL;"#, "soft CALL;"),
    ] {
        let found = helps(rules);
        assert!(found.len() == 1 && found[0].contains(fix), "{rules}\n{found:?}");
        assert_eq!(helps(&format!("{fix} {rules}")), [""; 0], "{rules}");
    }
    // The longer token can stand there too, or the two are words.
    for rules in [
        r#"s -> e ++ "-"; e -> "-" e | "--" N | N "--"?;"#,
        r#"s -> "if" N N "else" "if" | "elseif";"#,
    ] {
        assert_eq!(helps(rules), [""; 0], "{rules}");
    }
}

#[test]
fn the_new_words_are_still_symbols() {
    for grammar in [
        "S -> very\n soft thing ;",
        "layout -> fragment switch ; fragment -> \"a\" ; switch -> \"layout\" ;",
    ] {
        assert!(
            compile(&Source::new("g.ll1", grammar)).0.iter().all(|it| !it.is_error()),
            "{grammar}"
        );
    }
}
