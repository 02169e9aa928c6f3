//! Where `greedy`, guards, soft keywords, `precedence` and rewriting meet.

// Each warning about a grammar here is allowed by name, or is a fault.
#![deny(deprecated)]

use std::cell::Cell;

use ll1::ErrorKind;

use crate::support::shape;

both!(an_optional_tail_keeps_the_level {
    precedence { left "and"; left "like"; }
    #[greedy] #[allow(lost_input)]
    e: String
        -> a:e "and" b:e { format!("({a} and {b})") }
        |  a:e "like" b:e c:("escape" "c")? { format!("({a} like {b}{})", if c.is_some() { " c" } else { "" }) }
        |  "1" { "1".to_owned() };
} {
    assert_eq!(parse("1 like 1 and 1").unwrap(), "((1 like 1) and 1)");
    assert_eq!(parse("1 and 1 like 1 escape c and 1").unwrap(), "((1 and (1 like 1 c)) and 1)");
    assert_eq!(parse("1 like 1 like 1 escape c").unwrap(), "((1 like 1) like 1 c)");
    assert!(parse("1 like 1 and 1 escape c").is_err());
});

both!(so_does_an_optional_else {
    precedence { left ";"; prefix "if"; left "+"; }
    #[greedy] #[allow(lost_input)]
    e -> e ";" e | e "+" e | "if" e "then" e ("else" e)? | "1";
} {
    let shape = |input| shape(&parse(input).unwrap());
    assert_eq!(shape("if 1 then 1 ; 1"), "e(e(if e(1) then e(1)) ; e(1))");
    assert_eq!(shape("if 1 then 1 else 1 ; 1"), "e(e(if e(1) then e(1) else e(1)) ; e(1))");
    assert_eq!(shape("if 1 then 1 else 1 + 1"), "e(if e(1) then e(1) else e(e(1) + e(1)))");
    assert_eq!(shape("if 1 ; 1 then 1 + 1"), "e(if e(e(1) ; e(1)) then e(e(1) + e(1)))");
});

both!(a_guard_on_other_tokens_does_not_stop_factoring {
    #![rewrite]
    token ID = "[a-z]+";
    item -> ID "." "*" | e;
    e -> ID | &("(" "select") "(" "select" ")" | "(" e ")";
} {
    let shape = |input| shape(&parse(input).unwrap());
    assert_eq!(shape("t . *"), "item(t . *)");
    assert_eq!(shape("t"), "item(e(t))");
    assert_eq!(shape("( select )"), "item(e(( select )))");
    assert_eq!(shape("( t )"), "item(e(( e(t) )))");
});

both!(operators_that_start_alike_share_a_nonassoc_level {
    #![rewrite]
    precedence { nonassoc "not" "in" "like"; }
    e -> e "not"? "in" "(" e ")" | e "not"? "like" e | "1";
} {
    let shape = |input| shape(&parse(input).unwrap());
    assert_eq!(shape("1 not in (1 like 1)"), "e(e(1) not in ( e(e(1) like e(1)) ))");
    assert_eq!(shape("1 not like 1"), "e(e(1) not like e(1))");
    assert!(parse("1 in (1) like 1").is_err());
});

both!(a_guard_tells_a_soft_keyword_from_a_name {
    token NAME = "[a-z]+";
    soft "yield";
    s: u8 -> &("yield" NAME) "yield" NAME { 1 } | NAME "=" NAME { 2 };
} {
    let inputs = ["yield a", "yield yield", "yield = a", "a = yield"];
    assert_eq!(inputs.map(|input| parse(input).unwrap()), [1, 1, 2, 2]);
});

thread_local!(static CALLS: Cell<usize> = const { Cell::new(0) });

/// Takes two more bytes the first time, and none after that.
fn fickle(_: &str, _: &str) -> usize {
    if CALLS.replace(CALLS.get() + 1) == 0 { 2 } else { 0 }
}

both!(a_function_that_changes_its_answer_gives_an_error {
    token ODD = "<" with fickle;
    s: () -> ODD "a" "b" { () };
} {
    let error = parse("<bba a").unwrap_err();
    assert!(matches!(error.kind(), ErrorKind::InvalidToken), "{error}");
    assert!(error.to_string().contains("must give the same answer each time"), "{error}");
});
