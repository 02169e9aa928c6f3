//! `precedence`, `greedy` and guards.

use crate::support::{expected, shape};

both!(every_sort_of_operator {
    token N = "[a-z]";
    precedence {
        right "=";
        right "?";
        prefix "NOT";
        nonassoc "<" ">";
        left "+" "-";
        left "*";
        prefix "-";
        right "^";
        postfix "!" "(" "[";
    }
    e: String
        -> a:e "=" b:e { format!("({a}={b})") }
        |  a:e "?" b:e ":" c:e { format!("({a}?{b}:{c})") }
        |  op:("NOT" | "-") a:e { format!("({op}{a})") }
        |  a:e op:("<" | ">" | "^") b:e { format!("({a}{op}{b})") }
        |  a:e op:arithmetic b:e { format!("({a}{op}{b})") }
        |  a:e "!" { format!("({a}!)") }
        |  f:e "(" all:e ** "," ")" { format!("{f}<{}>", all.join(",")) }
        |  a:e "[" b:e "]" { format!("{a}[{b}]") }
        |  "(" e ")"
        |  n:N { n.to_owned() };
    arithmetic: &str -> "+" | "-" | "*";
} {
    for (input, grouped) in [
        ("a-b-c*d", "((a-b)-(c*d))"),
        ("a=b=c", "(a=(b=c))"),
        ("a^b^c", "(a^(b^c))"),
        ("-a^b*c", "((-(a^b))*c)"),
        ("a^-b*c", "((a^(-b))*c)"),
        ("NOT a<b+c", "(NOT(a<(b+c)))"),
        ("a?b=c:d?e:f", "(a?(b=c):(d?e:f))"),
        ("-f(a,b+c)[d]!", "(-(f<a,(b+c)>[d]!))"),
        ("(a<b)<c", "((a<b)<c)"),
    ] {
        assert_eq!(parse(input).unwrap(), grouped);
    }
    let error = parse("x = a<b>c").unwrap_err();
    assert_eq!(error.span().start, 7);
    assert!(expected(&error).contains(&"`+`") && !expected(&error).contains(&"`<`"));
    assert_eq!(shape(&tree("a+b*c")), "e(e(a) arithmetic(+) e(e(b) arithmetic(*) e(c)))");
});

both!(greedy_takes_the_nearest_else { #[greedy] s -> "if" s ("else" s)? | "x"; } {
    assert_eq!(shape(&parse("if if x else x").unwrap()), "s(if s(if s(x) else s(x)))");
});

both!(greedy_reaches_the_rules_that_a_rule_ends_with { #[greedy] s -> "if" s rest | "x"; rest -> "else" s | ; } {
    assert_eq!(shape(&parse("if if x else x").unwrap()), "s(if s(if s(x) rest(else s(x))) rest())");
});

both!(guards_look_ahead {
    token N = "[a-z]+";
    s: &str
        -> &(N ("=" | "+=")) N ("=" | "+=") N { "assignment" }
        |  &(N ":") N ":" { "label" }
        |  N (&("," N) "," N)* ","? { "list" };
} {
    assert_eq!(["a += b", "a:", "a", "a, b,"].map(|s| parse(s).unwrap()), ["assignment", "label", "list", "list"]);
});
