//! Types, bindings, actions and state.

use std::collections::HashMap;
use std::error::Error as _;

use ll1::{ErrorKind, Span, Spanned};

#[derive(Default)]
struct Env(HashMap<String, f64>);

impl Env {
    fn set(&mut self, name: &str, value: f64) {
        self.0.insert(name.to_owned(), value);
    }

    fn get(&self, name: &str) -> Option<f64> {
        self.0.get(name).copied()
    }
}

fn compare(op: &str, a: f64, b: f64) -> f64 {
    f64::from(u8::from(if op == "<" { a < b } else { a == b }))
}

both!(calculator_with_variables {
    #![state(Env)]

    skip r"\s+";
    skip r"//[^\n]*";
    token NUM "a number" = r"[0-9]+(\.[0-9]+)?";
    token NAME "a name" = r"\p{XID_Start}\p{XID_Continue}*";

    precedence {
        nonassoc "<" "==";
        left "+" "-";
        left "*" "/";
        prefix "-";
        right "^";
    }

    program: Vec<f64> -> stmt **? ";";

    stmt: f64
        -> "let" name:NAME "=" value:expr { state.set(name, value); value }
        |  expr;

    /// Documents `parse_expr`.
    pub expr: f64
        -> a:expr op:("<" | "==") b:expr { compare(op, a, b) }
        |  a:expr "+" b:expr { a + b }
        |  a:expr "-" b:expr { a - b }
        |  a:expr "*" b:expr { a * b }
        |  a:expr "/" b:expr { a / b }
        |  a:expr "^" b:expr { a.powf(b) }
        |  "-" a:expr { -a }
        |  "(" expr ")"
        |  n:NUM {? n.parse::<f64>() }
        |  name:NAME {? state.get(name).ok_or("unknown name") };
} {
    let mut env = Env::default();
    let values = parse("let größe = 2 ^ 3; // eight\n größe - 1 < 8; -größe / 4;", &mut env);
    assert_eq!(values.unwrap(), [8.0, 1.0, -2.0]);
    assert_eq!(parse_expr("größe == 8", &mut env).unwrap(), 1.0);
    assert_eq!(parse_program("", &mut env).unwrap(), []);
    let error = parse("1 +\n nope", &mut env).unwrap_err();
    assert_eq!((error.kind(), error.to_string().as_str()), (ErrorKind::Action, "2:2: unknown name"));
    assert_eq!(parse("1 < 2 < 3", &mut env).unwrap_err().span(), Span::new(6, 7));
});

type Pairs<'a> = Vec<(&'a str, u8)>;

both!(every_form_gives_its_value {
    token W = "[a-z]";
    token D = "[0-9]";
    digit: u8 -> d:D {? d.parse::<u8>() };
    pub option: (Option<u8>, Option<&str>) -> d:digit? m:"!"? { (d, m) };
    pub star: Vec<u8> -> digit*;
    pub plus: Vec<&str> -> (W | "?")+ { Vec::new() } | "#" all:(W | "?")+ { all };
    pub pairs: Pairs<'input> -> (W "=" digit) ** ",";
    pub strict: Vec<u8> -> digit ++ ("," | ";");
    pub trailing: Vec<u8> -> digit ++? ",";
    pub phrase: &str -> ("NOT" "IN" | "IN");
    pub spanned: Vec<Spanned<u8>> -> @digit*;
    pub whole: Spanned<Vec<u8>> -> "<" @(digit*) ">";
    pub sum: u8 -> mut total:digit rest:("+" digit)* { total += rest.iter().sum::<u8>(); total };
} {
    assert_eq!(parse_option("1 !").unwrap(), (Some(1), Some("!")));
    assert_eq!(parse_option("").unwrap(), (None, None));
    assert_eq!(parse_star("1 2 3 4 5 6").unwrap(), [1, 2, 3, 4, 5, 6]);
    assert_eq!(parse_plus("# a ? b").unwrap(), ["a", "?", "b"]);
    assert!(parse_plus("#").is_err());
    assert_eq!(parse_pairs("a=1, b=2").unwrap(), [("a", 1), ("b", 2)]);
    assert!(parse_pairs("a=1,").is_err());
    assert_eq!(parse_strict("1,2;3").unwrap(), [1, 2, 3]);
    assert_eq!(parse_trailing("1,2,").unwrap(), [1, 2]);
    assert!(parse_trailing(",").is_err() && parse_trailing("1,,").is_err());
    assert_eq!(parse_phrase(" NOT  IN ").unwrap(), "NOT  IN");
    assert_eq!(parse_spanned(" 7").unwrap(), [Spanned { value: 7, span: Span::new(1, 2) }]);
    assert_eq!(parse_whole("< 1 2 >").unwrap().span, Span::new(2, 5));
    assert_eq!(parse_sum("1+2+3").unwrap(), 6);
});

#[derive(Debug, PartialEq)]
struct Custom;

impl std::fmt::Display for Custom {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("custom")
    }
}

impl std::error::Error for Custom {}

fn not_send() -> Result<u8, Box<dyn std::error::Error>> {
    Err("local".into())
}

both!(fallible_actions_take_any_error {
    token D = "[0-9]+";
    s: u8
        -> "ok" {? Ok(1) }
        |  "question" d:D {? let n: u8 = d.parse()?; if n > 9 { Err("big".into()) } else { Ok(n) } }
        |  "custom" {? Err(Custom) }
        |  "string" {? Err(format!("at {span:?}")) }
        |  "local" {? not_send() }
        |  "early" d:D { if d == "0" { return 100; } 1 };
} {
    assert_eq!(parse("ok").unwrap(), 1);
    assert_eq!(parse("early 0").unwrap(), 100);
    assert_eq!(parse("question 10").unwrap_err().to_string(), "1:1: big");
    let overflow = parse(" question 300 ").unwrap_err();
    assert!(overflow.source().unwrap().is::<std::num::ParseIntError>());
    assert_eq!(overflow.span(), Span::new(1, 13));
    assert_eq!(parse("custom").unwrap_err().source().unwrap().downcast_ref(), Some(&Custom));
    assert_eq!(parse(" string").unwrap_err().to_string(), "1:2: at 1..7");
    assert_eq!(parse("local").unwrap_err().to_string(), "1:1: local");
});

both!(actions_run_innermost_first_even_when_unbound {
    #![state(Vec<&'input str>)]
    token W = "[a-z]";
    s -> item* { state.push("all") };
    item: u8 -> w:W { state.push(w); 0 } | "(" item item ")" { state.push("pair"); 0 };
} {
    let mut log = Vec::new();
    parse("a (b (c d)) e", &mut log).unwrap();
    assert_eq!(log, ["a", "b", "c", "d", "pair", "pair", "e", "all"]);
});

both!(spans_leave_out_skipped_text {
    s: Vec<Span> -> a:d ";" "<" b:l ">" { vec![a, b, span] };
    d: Span -> "let" "mut"? { span };
    l: Span -> "x"* { span };
} {
    assert_eq!(parse(" let ; < > ").unwrap(), [Span::new(1, 4), Span::new(8, 8), Span::new(1, 10)]);
});

both!(types_may_be_anything {
    token W = "[a-z]+";
    s: Box<dyn Fn(&str) -> usize> -> w:W { let n = w.len(); Box::new(move |text| text.len() + n) };
    pub pointer: fn(u8) -> u8 -> "!" { |n| n + 1 };
    pub array: [u8; 2] -> "?" { [1, 2] };
    pub borrowed: std::borrow::Cow<'_, str> -> w:W { w.into() };
} {
    assert_eq!(parse("abc").unwrap()("de"), 5);
    assert_eq!(parse_pointer("!").unwrap()(1), 2);
    assert_eq!(parse_array("?").unwrap(), [1, 2]);
    assert_eq!(parse_borrowed("x").unwrap(), "x");
});
