//! What an error says.

use ll1::{Error, ErrorKind, Span};

use crate::support::expected;

#[test]
fn an_error_can_cross_threads() {
    fn size<E: std::error::Error + Send + Sync + 'static>() -> usize {
        size_of::<E>()
    }
    assert_eq!(size::<Error>(), size_of::<usize>());
}

both!(trailing_input { s -> "on" | "off"; } {
    let error = parse("on off").unwrap_err();
    assert_eq!((error.span(), error.kind()), (Span::new(3, 6), ErrorKind::UnexpectedToken));
    assert_eq!(error.to_string(), "1:4: expected end of input, found `off`");
});

both!(follow_does_not_leak_into_expected { s -> "[" v "]" | "{" v "}"; v -> "n" "!"?; } {
    for input in ["[n", "[n}"] {
        assert_eq!(expected(&parse(input).unwrap_err()), ["`!`", "`]`"]);
    }
    assert_eq!(parse("[n").unwrap_err().to_string(), "1:3: expected `!` or `]`, found end of input");
});

both!(tokens_go_by_label_or_name {
    token NUM "a number" = "[0-9]+";
    token ID = "[a-z]+";
    s -> (NUM | ID | "+")?;
} {
    let error = parse("?").unwrap_err();
    assert_eq!(expected(&error), ["`+`", "ID", "a number", "end of input"]);
    assert_eq!(error.kind(), ErrorKind::InvalidToken);
});

both!(lines_columns_and_carets { s -> ("k" | "漢")*; } {
    let error = parse("k\r\nk\r\n?").unwrap_err();
    assert_eq!((error.span().start, error.line_column()), (6, Some((3, 1))));
    assert_eq!(parse("k\rk\r?").unwrap_err().line_column(), Some((1, 5)));

    let source = "\u{feff}k\r\n\t漢 k ?\r\nk";
    let error = parse(source).unwrap_err();
    assert_eq!(error.line_column(), Some((2, 6)));
    let lines = [
        "error: expected `k`, `漢` or end of input, found `?`",
        " --> in.txt:2:6",
        "  |",
        "2 |     漢 k ?",
        "  |          ^",
    ];
    assert_eq!(error.render("in.txt", source), lines.join("\n") + "\n");

    let long = format!("{} ? {}", "k ".repeat(100_000), "k ".repeat(100_000));
    assert!(parse(&long).unwrap_err().render("long", &long).len() < 600);
    assert!(error.render("the wrong source", "é").starts_with("error: expected"));
});

both!(expected_sees_through_guards {
    token N = "[a-z]+";
    s -> &(N "." N "=") N "." N "=" N | N "!";
} {
    assert!(parse("a.b = c").is_ok() && parse("a!").is_ok());
    assert_eq!(expected(&parse("a ?").unwrap_err()), ["`!`", "`.`"]);
    // The guard fails and the rival stops at the dot, but the text is good up to the `!`.
    let error = parse("a.b !").unwrap_err();
    assert_eq!((error.span(), expected(&error)), (Span::new(4, 5), vec!["`=`"]));
});

both!(unclosed_tokens_are_reported_at_their_start {
    skip r"\s+";
    skip r"/\*([^*]|\*+[^*/])*\*+/";
    token STRING "a string" = r#""([^"\\\n]|\\["n])*""#;
    s -> STRING ++ ("/" | "*");
} {
    for (input, message) in [
        ("\"a\" * \"b\nc", "1:7: unclosed string"),
        ("\"a\" /* b \n c", "1:5: unclosed comment"),
    ] {
        let error = parse(input).unwrap_err();
        assert_eq!((error.kind(), error.to_string().as_str()), (ErrorKind::Unclosed, message));
    }
    assert_eq!(parse(r#""a\qb""#).unwrap_err().span(), Span::new(0, 6));
});

both!(an_action_is_not_blamed_for_what_a_mistake_cut_short {
    token N = "[a-z]+";
    token NUM = "[0-9]+";
    token TEXT = r#""[^"]*""#;
    all: () -> (pair ";" | "=" byte TEXT?)* { () };
    pair: () -> names:N* {? if names.len() == 2 { Ok(()) } else { Err("need two") } };
    byte: u8 -> n:NUM {? n.parse::<u8>() };
} {
    for text in ["a ? b;", "a b; a = b;", "a", "a \"b;", "= 256?", "= 256 \"a"] {
        assert_eq!(parse(text).unwrap_err(), tree(text).errors()[0], "{text:?}");
    }
    let far = format!("a; {}?", "a b;".repeat(500));
    for text in ["a;", "a b c; ?", "a b; ;", "= 256", "= 256 7", &far] {
        assert_eq!(parse(text).unwrap_err().kind(), ErrorKind::Action, "{text:?}");
    }
});

both!(nor_is_it_under_lookahead_and_soft_tokens {
    #![lookahead]
    token N = "[a-z]+";
    soft ">>";
    all: () -> (pair ">>" | "(" N* ")" | "(" N* "]")* { () };
    pair: () -> names:N+ {? if names.len() == 2 { Ok(()) } else { Err("need two") } };
} {
    for text in ["(a] a ? b >>", "a ) b >>"] {
        assert_eq!(parse(text).unwrap_err(), tree(text).errors()[0], "{text:?}");
    }
    assert_eq!(parse("a >> (").unwrap_err().kind(), ErrorKind::Action);
});

both!(nor_is_it_with_another_lexer {
    #![tokens(char)]
    token "a" = 'a';
    token ";" = ';';
    all: () -> pair ";" { () };
    pair: () -> all:"a"* {? if all.len() == 2 { Ok(()) } else { Err("need two") } };
} {
    let error = |text: &str| parse(text.char_indices().map(|(at, c)| (c, at..at + 1))).unwrap_err();
    assert_eq!((error("a?a;").kind(), error("a?a;").span()), (ErrorKind::InvalidToken, Span::new(1, 2)));
    assert_eq!(error("a;?").kind(), ErrorKind::Action);
});
