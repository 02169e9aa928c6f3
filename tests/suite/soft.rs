//! Soft tokens that are no keywords, and the patterns that go with them.

// Each warning about a grammar here is allowed by name, or is a fault.
#![deny(deprecated)]

use ll1::ErrorKind;

use crate::support::{expected, shape, spelling, tokens};

both!(a_shift_closes_two_lists {
    token NAME = r"[a-zA-Z]+";
    soft ">>";
    s -> "let" ty | NAME ((">>" | ">") NAME)*;
    ty -> NAME ("<" ty ">")?;
} {
    assert_eq!(shape(&parse("let A<B<C>>").unwrap()), "s(let ty(A < ty(B < ty(C) >) >))");
    assert_eq!(shape(&parse("a >> b > c").unwrap()), "s(a >> b > c)");
    assert!(parse("a > > b").is_err());
    let error = parse("let A<B>>").unwrap_err();
    assert_eq!((error.span().range(), expected(&error)), (8..9, vec!["end of input"]));
});

both!(each_alternative_splits_in_its_own_way {
    #![lookahead]
    token NAME = r"[a-zA-Z]+";
    soft ">>";
    all -> (s ";")*;
    s -> ty NAME | e;
    ty -> NAME ("<" ty ">")? ("[" "]")?;
    e -> (NAME | "(" s ")") ++ ("<" | ">>");
} {
    let shape = |input| shape(&parse(input).unwrap());
    assert_eq!(shape("A<B<C>>[] x;"), "all(s(ty(A < ty(B < ty(C) >) > [ ]) x) ;)");
    assert_eq!(shape("a<b<c>>(d>>e);"), "all(s(e(a < b < c >> ( s(e(d >> e)) ))) ;)");
    let broken = tree("A<B<C>>[] x y;\na<b<c>>(d);\nA<B<C>>[] x;\na<b<c>> ;");
    let lines = Vec::from_iter(broken.errors().iter().map(|it| it.line_column().unwrap()));
    assert_eq!(lines, [(1, 13), (4, 9)]);
    assert_eq!(expected(&broken.errors()[1]), ["`(`", "`[`", "NAME"]);
});

both!(a_slash_divides_or_starts_a_pattern {
    token NAME = r"[a-z]+";
    token REGEX = r"/[^/\n]+/";
    soft REGEX;
    all -> (e ";")*;
    e -> (NAME | REGEX) ++ "/";
} {
    assert_eq!(shape(&parse("a / b / /c;'/;").unwrap()), "all(e(a / b / /c;'/) ;)");
    // After the repair, the rest is split as the parser needs it.
    let text = "a b;\n/'/ / c; d / e / f;";
    assert_eq!((tree(text).errors().len(), spelling(&tree(text))), (1, text.to_owned()));
    assert!(shape(&tree(text)).ends_with("e(/'/ / c) ; e(d / e / f) ;)"));
});

both!(dots_and_numbers {
    fragment DIGITS = r"[0-9]+";
    token INT = r"(?&DIGITS)";
    token FLOAT = r"(?&DIGITS)\.((?&DIGITS)|(?!\.))";
    soft FLOAT;
    e -> atom ++ "..";
    #[transparent] atom -> INT | FLOAT | "t" ("." INT)*;
} {
    assert_eq!(shape(&parse("1..2. ..t.0.1..3.5").unwrap()), "e(1 .. 2. .. t . 0 . 1 .. 3.5)");
});

both!(a_line_break_ends_a_statement_where_one_can_end {
    token NAME = r"[a-z]+";
    soft "\n";
    all -> s ** "\n";
    s -> NAME "=" term ++ "+";
    #[transparent] term -> NAME | "(" term ++ "+" ")";
} {
    assert_eq!(shape(&parse("a =\n b + \n(c\n+ d) \ne = f").unwrap()), "all(s(a = b + ( c + d )) \n s(e = f))");
});

both!(a_token_that_is_not_on_offer_is_named {
    token KEY = r"[a-z]+";
    token NUM = r"[0-9]+(\.[0-9]+)?";
    soft KEY NUM;
    s -> KEY "=" NUM | &(KEY ":" NUM) KEY ":" NUM;
} {
    assert!(parse("a : 1.5").is_ok());
    let error = parse("1.5 = a").unwrap_err();
    assert_eq!((error.kind(), error.span().range()), (ErrorKind::UnexpectedToken, 0..3));
});

both!(modes_switch_and_share_tokens {
    token NAME = r"[a-z]+";
    token "<" push(tag);
    mode tag { token NAME switch(rest); }
    mode rest { token NAME; skip " "; token ">" pop; }
    s -> (NAME | "<" NAME+ ">")*;
} {
    assert!(parse("a <b c> d").is_ok() && parse("< b>").is_err());
    assert_eq!(parse("<b c").unwrap_err().kind(), ErrorKind::Unclosed);
});

// Each of these would take hours if a token's worth of text were read again at every token.
both!(lexing_stays_linear {
    #![lookahead]
    skip r"(?s)/\*.*?\*/| ";
    token RUN = r"a+(?=b)";
    token REST = r"[^\n]+";
    token REGEX = r"/[^\n]*!";
    soft REST REGEX;
    all -> ("a" | RUN | "/" | "*" | "x" "y" | "x" "z" | "=" REST | "(" REGEX? ")")*;
} {
    for piece in ["a", "/* ", "x y", "()/"] {
        assert!(parse(&piece.repeat(100_000)).is_ok());
    }
    assert_eq!(tree(&"x y a a a a (/ ".repeat(2_000)).errors()[0].span().start, 13);
});

both!(a_line_break_that_can_end_a_statement_does {
    #![lookahead]
    token N = "[a-z]+";
    soft "\n";
    file -> (statement "\n")*;
    statement -> "return" N | "return" | N | N "=" N;
} {
    let outline = |text| shape(&tree(text)).replace('\n', ";");
    assert_eq!(outline("return\nb\n"), "file(statement(return) ; statement(b))");
    assert_eq!(outline("return b\n"), "file(statement(return b))");
    assert_eq!(outline("a\n= b\n"), "file(statement(a = b))");
    assert!(outline("return\nb\na b\n").starts_with("file(statement(return) ; statement(b) ;"));
});

both!(a_soft_pattern_wins_a_tie_with_a_literal_that_cannot_stand_there {
    #![no_skip]
    token V = r"[^\n]+";
    soft V;
    all -> (h "\n")*;
    h -> "a" " " ":" V | "b" (V | ":");
} {
    for (text, last) in [("a : \n", "V"), ("a ::\n", "V"), ("a :a\n", "V"), ("b:\n", ":"), ("bb\n", "V")] {
        let tree = parse(text).unwrap();
        assert_eq!(tokens(&tree).iter().rev().nth(1).unwrap().0, last, "{text:?}");
    }
    assert_eq!(tree("a ::\nb\na : \n").errors().len(), 1);
});

both!(a_literal_that_another_alternative_takes_keeps_its_tie {
    #![lookahead]
    token V = r"[^\n]+";
    soft V;
    h -> "a" V "\n" | "a" ":" "\n";
} {
    assert_eq!(tokens(&parse("a:\n").unwrap())[1].0, ":");
    assert_eq!(tokens(&parse("aa\n").unwrap())[1].0, "V");
});
