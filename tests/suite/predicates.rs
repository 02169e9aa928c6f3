//! Guards in Rust.

use std::collections::HashSet;

use ll1::ErrorKind;

use crate::support::{expected, shape};

type Types = HashSet<String>;

fn types(names: &str) -> Types {
    names.split_whitespace().map(String::from).collect()
}

both!(a_predicate_sees_the_actions_before_it {
    #![state(Types)]
    token NAME = r"[a-z]+";
    token NUM = r"[0-9]+";
    file: String -> kinds:stmt* { kinds.into_iter().collect() };
    stmt: char
        -> "typedef" name:NAME ";" { state.insert(name.to_owned()); 't' }
        |  &{ state.contains(next) } NAME "*"? NAME ";" { 'd' }
        |  NAME ("*" (NAME | NUM))* ";" { 'e' };
} {
    assert_eq!(parse("a * b; typedef a; a * b; b * 2;", &mut types("")).unwrap(), "etde");

    // The answer that counts is the one that the predicate gave at the time.
    let error = parse("a * 1; typedef a; a * 1;", &mut types("")).unwrap_err();
    assert_eq!((error.span().start, expected(&error)), (22, vec!["NAME"]));
    let error = parse("a b; typedef a;", &mut types("")).unwrap_err();
    assert_eq!((error.span().start, expected(&error)), (2, vec!["`*`", "`;`"]));

    assert_eq!(shape(&tree("a b; b * 2;", &types("a"))), "file(stmt(a b ;) stmt(b * 2 ;))");
    let errors = |known| Vec::from_iter(tree("a * 1; b c; a x;", &types(known)).errors().iter().map(|it| it.span().start));
    assert_eq!((errors("a b"), errors("b")), (vec![4], vec![14]));
});

both!(predicates_are_tried_in_order_and_may_have_a_guard {
    token NUM = r"[0-9]+";
    s: &'static str
        -> &(NUM "!") &{ next == "0" } NUM "!" { "one" }
        |  &{ next.len() > 2 } NUM { "long" }
        |  &{ next.starts_with('1') } NUM { "teen" }
        |  "-" (&{ next != "0" } NUM) { "negative" };
} {
    assert_eq!(["0!", "123", "12", "-1"].map(|it| parse(it).unwrap()), ["one", "long", "teen", "negative"]);
    for (input, at) in [("0", 1), ("2", 0), ("-0", 1)] {
        let error = parse(input).unwrap_err();
        assert_eq!((error.span().start, &error), (at, &tree(input).errors()[0]), "{input}");
    }
});

both!(a_predicate_may_stand_on_an_operator_a_loop_or_nothing {
    #![state(bool)]
    token NAME = r"[a-z]+";
    precedence { left "in"; }
    s -> e (&{ !*state } "in" NAME)* (&{ next.is_empty() } | "." "!");
    e -> e &{ *state } "in" e | NAME;
} {
    assert_eq!(shape(&parse("a in b", &mut true).unwrap()), "s(e(e(a) in e(b)))");
    assert_eq!(shape(&parse("a in b . !", &mut false).unwrap()), "s(e(a) in b . !)");
});

both!(lookahead_runs_the_predicates_that_no_action_comes_before {
    #![lookahead]
    #![state(Types)]
    token NAME = r"[a-z]+";
    precedence { left "*"; prefix "*" CAST; }
    file: Vec<String> -> stmt*;
    stmt: String
        -> "typedef" name:NAME ";" { state.insert(name.to_owned()); "typedef".into() }
        |  ty "*"* name:NAME ";" { state.remove(name); "declaration".into() }
        |  e ";";
    ty -> &{ state.contains(next) } NAME;
    e: String
        -> a:e "*" b:e { format!("({a} * {b})") }
        |  "*" a:e { format!("*{a}") }
        |  #[prec(CAST)] "(" ty ")" a:e { format!("cast {a}") }
        |  "(" e ")"
        |  name:NAME { name.into() };
} {
    let parsed = parse("a * b; (a) * b; typedef a; a * b; x * (a) * b; a a; a * b;", &mut types(""));
    assert_eq!(parsed.unwrap(), ["(a * b)", "(a * b)", "typedef", "declaration", "(x * cast *b)", "declaration", "(a * b)"]);
    // The tokens alone rule out a declaration here, and the error still knows that `a` is no type.
    assert_eq!(expected(&parse("a )", &mut types("")).unwrap_err()), ["`*`", "`;`"]);
    assert_eq!(expected(&parse("a )", &mut types("a")).unwrap_err()), ["`*`", "`;`", "NAME"]);
});

both!(lookahead_runs_no_predicate_past_an_action_that_sees_the_state {
    #![lookahead]
    #![state(u8)]
    s: char -> step (&{ *state == 1 } "x") "y"? { 'a' } | "go" "x" "z"? { 'b' };
    step -> "go" { *state += 1; };
} {
    assert_eq!(parse("go x", &mut 0).unwrap(), 'a');
    assert_eq!(parse("go x z", &mut 0).unwrap(), 'b');
    let error = parse("go x", &mut 5).unwrap_err();
    assert_eq!((error.kind(), error.span().start), (ErrorKind::UnexpectedToken, 3));
    assert!(error.to_string().contains("predicate"), "{error}");
});

both!(a_predicate_decides_what_k_tokens_do_not {
    #![lookahead(2)]
    token NAME = r"[a-z]+";
    s: u8 -> &{ next == "t" } NAME "*" NAME { 1 } | NAME "*" NAME { 2 } | NAME "=" { 3 };
} {
    assert_eq!(["t * a", "u * a", "t ="].map(|it| parse(it).unwrap()), [1, 2, 3]);
});

both!(factoring_keeps_an_action_before_a_predicate {
    #![rewrite]
    #![state(bool)]
    s: char -> on "," checked "1" { '1' } | on "," checked "2" { '2' };
    on -> "a" { *state = true; };
    checked -> &{ *state } "x";
} {
    assert_eq!(parse("a, x 2", &mut false).unwrap(), '2');
});

both!(with_another_lexer_a_predicate_sees_the_token {
    #![tokens(char)]
    #![state(char)]
    token "," = ',';
    token LETTER = 'a'..='z';
    s -> item ++ "," (&{ *next == '?' })?;
    item -> &{ next == state } LETTER LETTER | LETTER;
} {
    let lex = |text: &'static str| text.char_indices().map(|(at, c)| (c, at..at + 1));
    assert_eq!(shape(&parse("ab,b", lex("ab,b"), &mut 'a').unwrap()), "s(item(a b) , item(b))");
    let tree = tree("bb,ab,a", lex("bb,ab,a"), &'a');
    assert_eq!(Vec::from_iter(tree.errors().iter().map(|it| it.span().start))[0], 1);
    assert!(shape(&tree).contains("item(a b)"));
});

both!(lookahead_runs_a_predicate_in_a_caller_unless_an_action_lies_between {
    #![lookahead]
    #![state(Vec<&'input str>)]
    token N = "[a-z]+";
    file -> statement*;
    statement -> "typedef" n:N ";" { state.push(n) } | e ";" | "let" declared ("(" variable ")")? ";";
    e -> atom ("(" variable ")")?;
    declared -> atom { state.clear() };
    atom -> N | N "(" ty ")";
    ty -> &{ state.contains(&next) } N;
    variable -> &{ !state.contains(&next) } N;
} {
    assert!(parse("typedef t; f(t); f(x); f(t)(x);", &mut Vec::new()).is_ok());
    // The action makes `t` a variable before the parser comes to it.
    let mut types = Vec::new();
    assert!(parse("typedef t; let f(t);", &mut types).is_ok() && types.is_empty());
});
