//! Tokens for lines and indentation.

#![deny(deprecated)]

use crate::support::{expected, span_of, spelling};

/// The tokens, with `;` for a line's end and braces for a block.
fn outline<K>(tree: &ll1::Tree<'_, K>) -> String {
    let tokens = tree.root().preorder().filter(|node| node.is_token() && !node.is_trivia());
    let names = [("NL", ";"), ("IN", "{"), ("OUT", "}")];
    tokens
        .map(|node| names.iter().find(|it| it.0 == node.name()).map_or(node.text(), |it| it.1))
        .collect()
}

/// What Python's rules make of `lines`, each of which is an indentation and perhaps a token.
fn reference(lines: &[(&str, bool)]) -> Option<String> {
    let (mut blocks, mut tokens) = (vec![""], String::new());
    for &(own, _) in lines.iter().filter(|line| line.1) {
        if let Some(at) = blocks.iter().position(|block| *block == own) {
            tokens += &"}".repeat(blocks.drain(at + 1..).len());
        } else {
            own.starts_with(blocks[blocks.len() - 1]).then(|| blocks.push(own))?;
            tokens += "{";
        }
        tokens += "a;";
    }
    Some(tokens + &"}".repeat(blocks.len() - 1))
}

both!(every_few_lines_agree_with_a_reference {
    layout { newline NL; indent IN; dedent OUT; }
    skip r"#[^\r\n]*";
    all -> ("a" NL | IN all OUT)*;
} {
    let choices = [("", true), (" ", true), ("  ", true), ("\t", true), (" \t", true), ("   ", false)];
    for number in 0..6_usize.pow(5) {
        let lines = Vec::from_iter((0..5).map(|place| choices[number / 6_usize.pow(place) % 6]));
        let texts = lines.iter().map(|(own, has_token)| format!("{own}{}", if *has_token { "a" } else { "# b" }));
        let end = ["\n", "\r\n", "\r", " \n\x0c", "\n\n"][number % 5];
        let text = Vec::from_iter(texts).join(end) + &end[..end.len() * (number / 5 % 2)];
        assert_eq!(parse(&text).ok().map(|tree| outline(&tree)), reference(&lines), "{text:?}");
        assert_eq!(spelling(&tree(&text)), text);
    }
});

both!(a_mistake_gets_one_error {
    #![lookahead]
    skip r"[ \t]+|\\\n";
    token NAME = r"[a-z]+";
    token TEXT = r#""[^"]*""#;
    layout { newline NL; indent IN; dedent OUT; brackets "(" ")"; }
    all -> s*;
    s -> e NL | e ":" NL IN s+ OUT;
    e -> NAME ("(" e* ")")? | TEXT;
} {
    assert_eq!(outline(&parse("a(\nb\n    c):\n  \"x\ny\"\n  d\\\n()").unwrap()), "a(bc):;{\"x\ny\";d();}");
    for (text, line, words) in [
        ("a:\n    b\n  c\n  d\n    e\nf:\n g\n", 3, "matches no open block"),
        ("a:\n\tb\n        c\n\td\ne\n", 3, "matches no open block"),
        ("a:\n b\nc\n   d\n   e\nf:\n g\n", 4, "unexpected indentation"),
        ("a:\nb\nc:\n d\n", 2, "expected an indented block"),
        ("a:\n b(c\n d:\n  e\nf\n", 3, "`)`"),
    ] {
        let tree = tree(text);
        let [error] = tree.errors() else { panic!("{text:?}: {:?}", tree.errors()) };
        assert_eq!((error.line_column().unwrap().0, spelling(&tree).as_str()), (line, text));
        assert!(error.to_string().contains(words), "{error}");
        assert_eq!(parse(text).unwrap_err().span(), error.span());
    }
});

both!(a_soft_newline_ends_only_what_can_end {
    layout { newline NL; }
    soft NL;
    all -> ("a" ++ "+" NL)*;
} {
    assert_eq!(outline(&parse("\n  a +\n\na\n a").unwrap()), "a+a;a;");
});

both!(a_block_ends_with_its_last_line {
    #![validate]
    token N = r"[a-z]+";
    layout { newline NL; indent IN; dedent OUT; }
    skip r"#[^\r\n]*";
    all: Vec<ll1::Span> -> spans:s* { spans };
    s: ll1::Span -> "if" N ":" NL IN s+ OUT { span } | N NL { span };
} {
    let block = "if a:\n  if b:\n    c # on c\n";
    for rest in ["", "\n\n", "# last", "\n# on d\nd\n", "    # deep\n\nd", "d\n"] {
        let text = format!("{block}{rest}");
        assert_eq!(parse(&text).unwrap()[0].range(), 0..block.len(), "{text:?}");
        assert_eq!(span_of(&tree(&text), "s"), 0..block.len(), "{text:?}");
        assert_eq!(span_of(&tree(&format!("{text}\n:")), "s"), 0..block.len(), "{text:?}");
        assert_eq!(validate(&text), Ok(()));
    }
});

both!(an_early_end_of_a_block_is_reported_at_the_next_line {
    layout { newline NL; indent IN; dedent OUT; }
    skip r"#[^\r\n]*";
    all -> ("a" NL | "@" NL "a" NL | IN all OUT)*;
} {
    let deep = String::from_iter((1..100).map(|depth| " ".repeat(depth) + "a\n"));
    for (text, place) in [
        ("a\n a\n  @\n\n# on a\n a\n".to_owned(), (6, 2)),
        (" @\n\n".to_owned(), (3, 1)),
        (format!("{deep}{:99}@\n# on a\na\n", ""), (102, 1)),
    ] {
        let error = parse(&text).unwrap_err();
        assert_eq!((error.line_column(), &error), (Some(place), &tree(&text).errors()[0]));
    }
});

both!(a_line_has_the_indentation_of_its_start {
    layout { newline NL; indent IN; dedent OUT; }
    skip r"(?s)/\*.*?\*/";
    skip r"\\\r?\n";
    skip "<" push(note);
    mode note { skip r"[^>\n]+|\n"; skip ">" pop; }
    all -> ("a" NL | IN all OUT)*;
} {
    for (text, wanted) in [
        ("a\n/* x\n */ a\n", "a;a;"),
        ("a\n  a\n  \\\na\n", "a;{a;a;}"),
        ("a\n  a\n\\\r\n  a\n", "a;{a;}a;"),
        ("a\n  /* x\n*/ /*\n     */ a\na", "a;{a;}a;"),
        ("a\n/* x\n */\n  a", "a;{a;}"),
        ("a\n  a\n< x\n  > a\n", "a;{a;}a;"),
    ] {
        assert_eq!(outline(&parse(text).unwrap()), wanted, "{text:?}");
    }
});

both!(a_comment_that_takes_its_line_break_joins_no_lines {
    #![allow(swallowed_token)]
    layout { newline NL; indent IN; dedent OUT; }
    skip r"#[^\n]*\n|/\*\*/\s*";
    all -> ("a" NL | IN all OUT)*;
} {
    assert_eq!(outline(&parse("a\n  a\n# x\n  a\n/**/\n  a\n  # y\na").unwrap()), "a;{a;a;a;}a;");
});

both!(no_token_takes_indentation {
    token T = r"[^:\n]+";
    layout { newline NL; indent IN; dedent OUT; }
    i -> T (":" NL IN i+ OUT | NL);
} {
    assert_eq!(outline(&parse("a:\n  b c:\n \n  \td \n  e").unwrap()), "a:;{b c:;{d ;}e;}");
});

// This would take hours if the rest of the text were matched from each line's indentation.
both!(a_token_that_is_refused_in_the_indentation_is_not_read_again {
    token RUN = r" [ a\n]*";
    layout { newline NL; indent IN; dedent OUT; }
    all -> IN ("a" RUN? NL)* OUT;
} {
    assert!(parse(&" a\n".repeat(500_000)).is_ok());
});

both!(a_block_ends_with_its_last_token_under_a_soft_newline {
    layout { newline NL; indent IN; dedent OUT; }
    soft NL;
    skip r"#[^\r\n]*";
    all -> block*;
    block -> "a" ++ "+" NL IN "b" (";" NL)? OUT;
} {
    for (text, own) in [("\na +\na\n\n  b;\n\n# x\na\n b", "a +\na\n\n  b;\n"), ("a\n  b # x\n\n", "a\n  b")] {
        let tree = parse(text).unwrap();
        assert_eq!((&text[span_of(&tree, "block")], spelling(&tree).as_str()), (own, text));
    }
});

both!(without_blocks_a_token_may_take_blanks {
    token T = r"[^\n]+";
    layout { newline NL; }
    all -> (T NL | "-" NL)*;
} {
    assert_eq!(outline(&parse("a\n  b").unwrap()), "a;  b;");
});

both!(a_rule_that_cannot_end_a_line_gets_no_last_newline {
    token N = r"[a-z]+";
    layout { newline NL; indent IN; dedent OUT; brackets "(" ")"; }
    skip r"#[^\r\n]*";
    all -> line*;
    pub line -> sum NL;
    pub sum -> (N | "(" sum ")") ++ "+";
    pub sums -> sum ++ NL;
    pub value -> sum | "do" NL IN line+ OUT;
} {
    for text in ["a+(b\n)", "a+(b)\n", "\n  a+(b) # sum\n\n# end\n"] {
        let tree = parse_sum(text).unwrap();
        assert_eq!((outline(&tree).as_str(), spelling(&tree).as_str()), ("a+(b)", text));
    }
    assert_eq!(outline(&parse_sums("a\n\nb\n\n").unwrap()), "a;b");
    assert_eq!(outline(&parse_value("a\n").unwrap()), "a");
    assert_eq!(outline(&parse_value("do\n  a").unwrap()), "do;{a;}");
    assert_eq!(outline(&parse_line("a").unwrap()), "a;");
    assert!(parse_line("  a").is_err() && parse_sums("a\n  b").is_err());
    assert_eq!(parse_sum("a\nb").unwrap_err().span().range(), 1..2);
    assert_eq!(parse_sum("a+\n").unwrap_err().kind(), ll1::ErrorKind::UnexpectedEnd);
});

both!(wrong_indentation_is_called_that_and_makes_up_no_statement {
    token N = r"[a-z]+";
    layout { newline NL; indent IN; dedent OUT; }
    skip r"#[^\r\n]*";
    all -> s*;
    s -> "if" N ":" NL IN s+ OUT | N NL;
} {
    let (missing, stray) = ("expected an indented block", "unexpected indentation");
    for (text, place, message, tokens, statements) in [
        ("if a:\n  # later\nb\n", "3:1", missing, "ifa:;{}b;", 2),
        ("if a:\n", "2:1", missing, "ifa:;{}", 1),
        ("if a:", "1:6", missing, "ifa:;{}", 1),
        ("if a:\n  if b:\n\n  # later\nc\n", "5:1", missing, "ifa:;{ifb:;{}}c;", 3),
        ("if a:\nif b:\n  c\n", "2:1", missing, "ifa:;{}ifb:;{c;}", 3),
        ("a\n  b\nc\n", "2:3", stray, "a;b;c;", 3),
        ("  a\nb\n", "1:3", stray, "a;b;", 2),
        ("if a:\n  b\n    if c:\n      d\n  e", "3:5", stray, "ifa:;{b;ifc:;{d;}e;}", 5),
    ] {
        let tree = tree(text);
        let [error] = tree.errors() else { panic!("{text:?}: {:?}", tree.errors()) };
        assert_eq!(error.to_string(), format!("{place}: {message}"));
        assert_eq!(parse(text).unwrap_err().to_string(), error.to_string());
        let count = tree.root().preorder().filter(|node| node.name() == "s").count();
        assert_eq!((outline(&tree).as_str(), count), (tokens, statements), "{text:?}");
        assert_eq!(spelling(&tree), text);
    }
    assert_eq!(expected(&parse("if a:\nb").unwrap_err()), ["IN"]);
});

both!(errors_count_the_lines_that_the_layout_has {
    token N = r"[a-z]+";
    layout { newline NL; indent IN; dedent OUT; brackets "(" ")"; }
    all -> s*;
    s -> "if" N ":" NL IN s+ OUT | N ("(" N* ")")? NL;
} {
    assert_eq!(parse("a\rb\r\nif :\r").unwrap_err().line_column(), Some((3, 4)));
    for text in ["a\nb\nif :\nc\n", "a\nif b:\n  c(d\n  e\nif f:\n  g\n", "if a\n  b\n\nc c\n"] {
        let shown = |text: &str| {
            let errors = [&[parse(text).unwrap_err()], tree(text).errors()].concat();
            Vec::from_iter(errors.iter().map(|it| format!("{it}\n{}", it.render("input", text))))
        };
        for end in ["\r", "\r\n"] {
            assert_eq!(shown(&text.replace('\n', end)), shown(text));
        }
    }
});
