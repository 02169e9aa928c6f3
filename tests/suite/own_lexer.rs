//! Tokens from another lexer.

use std::cell::Cell;
use std::ops::Range;

use ll1::{ErrorKind, Span};

use crate::support::{expected, shape, spelling};

/// Neither `Clone` nor `Copy`.
enum Tok<'a> {
    Sign(char),
    Number(Box<i64>),
    Word(&'a str),
    Blank,
}

#[derive(Debug)]
struct Stray;

/// One token for each character.
fn lex(text: &str) -> impl Iterator<Item = (Result<Tok<'_>, Stray>, Range<usize>)> {
    text.char_indices().map(|(at, c)| {
        let token = match c {
            '0'..='9' => Ok(Tok::Number(Box::new(i64::from(c as u8 - b'0')))),
            'a'..='z' => Ok(Tok::Word(&text[at..=at])),
            ' ' => Ok(Tok::Blank),
            '?' => Err(Stray),
            _ => Ok(Tok::Sign(c)),
        };
        (token, at..at + c.len_utf8())
    })
}

both!(values_errors_and_trees {
    #![tokens(Tok<'input>)]
    skip Tok::Blank;
    token "+" = Tok::Sign('+');
    token "-" = Tok::Sign('-');
    token "(" = Tok::Sign('(');
    token ")" = Tok::Sign(')');
    token "=" = Tok::Sign('=');
    token "z" = Tok::Word(word) if *word == "z";
    token NUM "a number": i64 = Tok::Number(n) => *n;
    token WORD: &'input str = Tok::Word(word) => word;
    precedence { left "+" "-"; }
    s: (&str, i64) -> &(WORD "=") name:WORD "=" value:e { (name, value) } | value:e { ("", value) };
    e: i64
        -> a:e op:("+" | "-") b:e { if op == "+" { a + b } else { a - b } }
        |  "(" e ")" | NUM | "z" { 0 } | WORD { span.start as i64 };
} {
    assert_eq!(parse(lex("a = 9 - (2 + z)")).unwrap(), ("a", 7));
    assert_eq!(parse(lex("  a + 1")).unwrap(), ("", 3));
    assert_eq!(parse([(Tok::Number(Box::new(4)), 0..1)]).unwrap().1, 4);

    let error = parse(lex("a )")).unwrap_err();
    assert_eq!(expected(&error), ["`+`", "`-`", "`=`", "end of input"]);
    assert_eq!((error.span(), error.line_column()), (Span::new(2, 3), None));
    assert!(error.render("in", "a )").contains("in:1:3"));
    let error = parse(lex("1 + ?")).unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::InvalidToken, Span::new(4, 5)));
    assert!(error.to_string().contains("Stray"));
    assert_eq!(parse(lex("1 *")).unwrap_err().kind(), ErrorKind::InvalidToken);

    let long = "(1".to_owned() + &"+1".repeat(200_000);
    assert_eq!(expected(&parse(lex(&long)).unwrap_err()), ["`)`", "`+`", "`-`"]);

    let pulled = Cell::new(0);
    assert!(parse(lex("1)23456").inspect(|_| pulled.set(pulled.get() + 1))).is_err());
    assert_eq!(pulled.get(), 2);

    assert_eq!(shape(&tree("1 + a", lex("1 + a"))), "s(e(e(1) + e(a)))");
    let broken = tree("(1 ? + ", lex("(1 ? + "));
    assert_eq!((spelling(&broken).as_str(), broken.errors()[0].span()), ("(1 ? + ", Span::new(3, 4)));
});

both!(a_tree_is_lossless_whatever_the_spans {
    #![tokens(char)]
    #![notation(ebnf)]
    token A = 'a';
    s -> A*;
} {
    #[allow(clippy::reversed_empty_ranges)]
    let tokens = [('a', 1..2), ('a', 1..3), ('a', 5..4), ('a', 6..99)];
    assert_eq!(spelling(&parse("xaé yz", tokens).unwrap()), "xaé yz");
});
