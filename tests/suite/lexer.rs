//! The built-in lexer.

use ll1::{ErrorKind, Span};

use crate::support::{expected, on_small_stack, shape, spelling, tokens};

both!(a_failed_long_match_backs_up { s -> ("=" | "==" | "==>>" | ">")*; } {
    assert_eq!(tokens(&parse("==>").unwrap()), [("==", 0..2), (">", 2..3)]);
    assert_eq!(tokens(&parse("==>>=").unwrap()), [("==>>", 0..4), ("=", 4..5)]);
});

both!(a_keyword_is_no_prefix_of_a_name { token NAME = "[a-z]+"; s -> "if" NAME; } {
    let error = parse("iffy").unwrap_err();
    assert_eq!((error.span(), expected(&error)), (Span::new(0, 4), vec!["`if`"]));
    assert_eq!(tokens(&parse("if iffy").unwrap()), [("if", 0..2), ("NAME", 3..7)]);
});

both!(long_keywords {
    token NAME = "[a-z_]+";
    s -> ("exactly_fifteen" | "exactly_sixteen_" | "a_keyword_of_twenty_two" | NAME)*;
} {
    let input = "exactly_fifteen exactly_sixteen_ exactly_sixteen a_keyword_of_twenty_two_ a_keyword_of_twenty_two";
    let tree = parse(input).unwrap();
    let names: Vec<&str> = tokens(&tree).into_iter().map(|(name, _)| name).collect();
    assert_eq!(names, ["exactly_fifteen", "exactly_sixteen_", "NAME", "NAME", "a_keyword_of_twenty_two"]);
});

both!(no_span_splits_a_character { #![notation(ebnf)] token ANY = r"."; s -> ANY*; } {
    assert_eq!(tokens(&parse("ß€").unwrap()), [("ANY", 0..2), ("ANY", 2..5)]);
});

both!(ties_go_to_literals_then_to_earlier_patterns {
    token HEX = "[0-9a-f]+";
    token WORD = "[a-z]+";
    s -> (HEX | WORD | "add")*;
} {
    assert_eq!(tokens(&parse("add bad bag").unwrap()), [("add", 0..3), ("HEX", 4..7), ("WORD", 8..11)]);
});

both!(white_space_that_no_token_claims_is_skipped { s -> ("a" "\n")*; } {
    assert_eq!(shape(&parse("\u{feff} a \n \u{a0}\ta\n  ").unwrap()), "s(a \n a)");
    assert!(parse("a\n \n").is_err());
});

both!(no_skip { #![no_skip] s -> "a" "b"; } {
    assert!(parse("ab").is_ok());
    assert_eq!(parse("a b").unwrap_err().span(), Span::new(1, 2));
});

both!(long_tokens_and_many_skips_need_no_stack {
    skip r"\s+";
    skip r"#[^\n]*";
    token STRING = r#""([^"\\]|\\.)*""#;
    s: usize -> text:STRING { text.len() };
} {
    on_small_stack(|| {
        let input = "#\n".repeat(1_000_000) + "\"" + &"a\\n".repeat(350_000) + "\"";
        assert_eq!(parse(&input).unwrap(), 1_050_002);
    });
});

// These would take hours if each token searched the rest of the input.
both!(longest_match_is_linear {
    token LONG = "a*b";
    skip r"/\*([^*]|\*+[^*/])*\*+/";
    s: usize -> all:(LONG | "a" | "/" | "*" | " ")* { all.len() };
} {
    assert_eq!(parse(&"a".repeat(1_000_000)).unwrap(), 1_000_000);
    assert_eq!(parse(&"/* ".repeat(100_000)).unwrap(), 300_000);
    assert_eq!(parse(&("a".repeat(100_000) + "?")).unwrap_err().span().start, 100_000);
    assert_eq!(tree(&("a".repeat(100_000) + "?")).errors().len(), 1);
});

both!(invalid_text_is_split_in_linear_time { token LONG = "(ab)*c"; s -> LONG ";"; } {
    let input = "ab".repeat(150_000);
    assert_eq!(spelling(&tree(&input)), input);
});

both!(ignore_case {
    #![ignore_case]
    token NAME = r"\w+";
    s: Vec<&str> -> ("select" | "größe" | "<>" | "%x")+ { Vec::new() } | "names" NAME*;
} {
    assert!(parse("SELECT SeLeCt GRÖßE <> %X").is_ok());
    assert_eq!(parse("NAMES selects").unwrap(), ["selects"]);
    assert!(parse("names Select").is_err());
});

both!(soft_keywords_depend_on_what_can_follow_here {
    token NAME = "[a-z]+";
    soft "type" "end";
    s -> &("type" NAME) "type" NAME | NAME "=" NAME | "[" names "end" | "(" names ")";
    #[allow(lost_input)]
    names -> NAME*;
} {
    let names = |input| Vec::from_iter(tokens(&parse(input).unwrap()).iter().map(|t| t.0.to_owned()));
    assert_eq!(names("type type"), ["type", "NAME"]);
    assert_eq!(names("type = end"), ["NAME", "=", "NAME"]);
    assert_eq!(names("[ type end"), ["[", "NAME", "end"]);
    assert_eq!(names("( type end )"), ["(", "NAME", "NAME", ")"]);
    assert_eq!(expected(&parse("( a").unwrap_err()), ["`)`", "NAME"]);
});

both!(a_guard_on_a_name_beats_a_soft_keyword {
    token NAME = "[a-z]+";
    soft "quit";
    command: &str -> &(NAME "=") NAME "=" NAME { "set" } | "quit";
} {
    assert_eq!(["quit = now", "quit"].map(|input| parse(input).unwrap()), ["set", "quit"]);
});

fn fence(open: &str, rest: &str) -> Result<usize, &'static str> {
    rest.find(open).map(|at| at + open.len()).ok_or("no closing fence")
}

fn nested_comment(_: &str, rest: &str) -> Option<usize> {
    let mut depth = 1;
    let closes = |&(_, brace): &(usize, &str)| {
        depth += if brace == "{" { 1 } else { -1 };
        depth == 0
    };
    rest.match_indices(['{', '}']).find(closes).map(|(at, _)| at + 1)
}

fn one_byte(_: &str, _: &str) -> usize {
    1
}

both!(with_functions {
    skip " +";
    skip r"\{" with nested_comment;
    token CODE = "`+" with fence;
    token ESCAPE = r"\\" with one_byte;
    s: Vec<&str> -> (CODE | ESCAPE)*;
} {
    assert_eq!(parse(r"``a`b`` {x{y}} \n").unwrap(), ["``a`b``", r"\n"]);
    assert_eq!(parse(" ``a`").unwrap_err().to_string(), "1:2: no closing fence");
    assert_eq!(parse(" {{}").unwrap_err().to_string(), "1:2: unclosed comment");
    for out_of_bounds in [r"\", r"\é"] {
        assert_eq!(parse(out_of_bounds).unwrap_err().kind(), ErrorKind::InvalidToken);
        assert_eq!(spelling(&tree(out_of_bounds)), out_of_bounds);
    }
});

both!(modes_nest {
    token NAME = "[a-z]+";
    token "\"" push(string);
    token "}" pop;
    mode string {
        token TEXT = r#"[^"{]+"#;
        token "{" push(main);
        token "\"" pop;
    }
    value: String -> n:NAME { n.to_uppercase() } | "\"" parts:part* "\"" { parts.concat() };
    part: String -> t:TEXT { t.to_owned() } | "{" value "}";
} {
    assert_eq!(parse(r#" "a { b } {"c {d}"}" "#).unwrap(), "a B c D");
    assert_eq!(parse(r#" "a {b}"#).unwrap_err().to_string(), "1:2: unclosed `\"`");
});

both!(a_lazy_repetition_tries_its_alternatives_in_order {
    token S = r#""(\\.|.)*?""#;
    token C = r"'(\\?.)+?'";
    s -> (S | C | ";")*;
} {
    assert_eq!(tokens(&parse(r#""a\"b" "\\" "c""#).unwrap()), [("S", 0..6), ("S", 7..11), ("S", 12..15)]);
    assert_eq!(tokens(&parse(r"'a\'b';'c'").unwrap()), [("C", 0..6), (";", 6..7), ("C", 7..10)]);
    assert_eq!(tokens(&parse(r#""a\";"#).unwrap()), [("S", 0..4), (";", 4..5)]);
});

both!(case_is_ignored_one_letter_at_a_time {
    #![ignore_case]
    token NAME = r"\pL+";
    s -> ("größe" | "οδός" | "ok" | NAME)*;
} {
    let tree = parse("GRÖßE GRÖẞE GRÖSSE ΟΔΌΣ OK O\u{212a}").unwrap();
    let names = Vec::from_iter(tokens(&tree).into_iter().map(|(name, _)| name));
    assert_eq!(names, ["größe", "größe", "NAME", "οδός", "ok", "NAME"]);
});
