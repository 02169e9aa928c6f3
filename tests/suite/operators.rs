//! Operators with two levels, in rules of their own, and under `lookahead`.

use crate::support::shape;

/// The same test without `lookahead`, with two tokens of it, and with any number.
macro_rules! at_each_lookahead {
    ($name:ident { $($grammar:tt)* } $body:block) => {
        mod $name {
            #[allow(unused_imports)]
            use super::*;

            both!(one_token { $($grammar)* } $body);
            both!(two_tokens { #![lookahead(2)] $($grammar)* } $body);
            both!(reading_on { #![lookahead] $($grammar)* } $body);
        }
    };
}

at_each_lookahead!(an_operator_in_its_own_rule_has_its_level {
    token N = "[a-z]";
    precedence { left "+"; left "*" "/"; prefix "!"; postfix "?"; }
    e: String -> sum | unary | a:e b:factor { format!("({a}{b})") } | n:N { n.to_owned() };
    sum: String -> a:e "+" b:e { format!("({a}+{b})") };
    factor: String -> op:("*" | "/") b:e { format!("{op}{b}") };
    unary: String -> not | a:e "?" { format!("({a}?)") } | "(" e ")";
    not: String -> "!" a:e { format!("(!{a}@{})", span.start) };
} {
    assert_eq!(parse("a + !b? * c / (d + e) + f").unwrap(), "((a+(((!(b?)@4)*c)/(d+e)))+f)");
    assert_eq!(shape(&tree("!a+b*c")), "e(sum(e(unary(not(! e(a)))) + e(e(b) factor(* e(c)))))");
});

at_each_lookahead!(an_inner_operand_ends_at_its_closing_token {
    token N = "[a-z]";
    precedence { left "or"; left "and"; nonassoc "between"; }
    e: String
        -> a:e op:("or" | "and") b:e { format!("({a} {op} {b})") }
        |  v:e "between" a:e "and" b:e { format!("[{v} {a} {b}]") }
        |  "(" e ")"
        |  n:N { n.to_owned() };
} {
    assert_eq!(parse("v between a and b and c").unwrap(), "([v a b] and c)");
    assert_eq!(parse("v between a or b and c and d").unwrap(), "([v (a or b) c] and d)");
    assert_eq!(parse("v between (a and b) and c").unwrap(), "[v (a and b) c]");
});

at_each_lookahead!(each_side_has_a_level {
    token N = "[a-z]";
    precedence { right LOW; left "+"; left "*"; left "="; }
    e: String
        -> #[prec(right = LOW)] a:e "=" b:e { format!("({a}={b})") }
        |  #[prec(left = LOW, right = "*")] a:e "," b:e { format!("({a},{b})") }
        |  a:e op:("+" | "*") b:e { format!("({a}{op}{b})") }
        |  n:N { n.to_owned() };
} {
    assert_eq!(parse("a * b = c + d").unwrap(), "(a*(b=(c+d)))");
    assert_eq!(parse("a + b , c + d").unwrap(), "(((a+b),c)+d)");
});

at_each_lookahead!(a_chain_is_refused_by_the_level_on_the_right {
    token N = "[a-z]";
    precedence { nonassoc "<"; nonassoc "="; }
    e -> e "<" e | e "=" e | #[prec(right = "<")] "!" e | N;
} {
    assert!(parse("a < ! b = c").is_ok());
    assert_eq!(parse("! a < b").unwrap_err().span().start, 4);
    assert_eq!(parse("a = ! b < c").unwrap_err().span().start, 8);
});

at_each_lookahead!(a_tighter_operator_can_follow_the_tail_of_a_nonassoc_one {
    #![allow(lost_input)]
    token N = "[a-z]";
    precedence { nonassoc "~"; left "+"; }
    #[greedy] e -> e "~" e ("/" N)? | e "+" e | N;
} {
    assert_eq!(shape(&parse("a ~ b / c + d").unwrap()), "e(e(e(a) ~ e(b) / c) + e(d))");
    assert!(parse("a ~ b + c ~ d").is_err());
});

both!(the_operator_written_first_wins_in_an_operand_too {
    #![lookahead]
    #![allow(ambiguous)]
    token N = "[a-z]";
    precedence { left "="; left "-"; prefix "-"; left APP; }
    all: Vec<String> -> e*;
    e: String
        -> #[prec("=")] a:e "-" ">" b:e { format!("({a}->{b})") }
        |  a:e "-" b:e { format!("({a}-{b})") }
        |  "-" a:e { format!("(-{a})") }
        |  #[prec(APP)] f:e x:e { format!("({f} {x})") }
        |  n:N { n.to_owned() };
} {
    assert_eq!(parse("a - b - c").unwrap(), ["((a-b)-c)"]);
    assert_eq!(parse("f x - g y - - z").unwrap(), ["(((f x)-(g y))-(-z))"]);
    // The looser operator does not fit, so the operand does not end for its sake.
    assert_eq!(parse("a -> b - c").unwrap(), ["(a->(b-c))"]);
    assert_eq!(shape(&tree("a - b - c )")), "all(e(e(e(a) - e(b)) - e(c)) ))");
});

both!(an_inner_operand_goes_on_if_only_that_fits {
    #![lookahead]
    token N = "[a-z]";
    precedence { left "+"; left "|"; }
    e: String
        -> a:e op:("+" | "|") b:e { format!("({a}{op}{b})") }
        |  "|" a:e "|" { format!("abs{a}") }
        |  n:N { n.to_owned() };
} {
    assert_eq!(parse("|a + b| | c").unwrap(), "(abs(a+b)|c)");
    assert_eq!(parse("|a + b | c|").unwrap(), "abs(a+(b|c))");
});

both!(an_operator_keeps_its_levels_where_its_rule_is_used_apart {
    #![lookahead]
    #![allow(lost_input)]
    token N = "[a-z]";
    precedence { left "+"; prefix "-"; right "^"; }
    e -> e "+" e | "-" e | power | N;
    pub power -> e "^" e;
} {
    assert_eq!(shape(&parse_power("a^b^c").unwrap()), "power(e(a) ^ e(power(e(b) ^ e(c))))");
    assert!(["a+b^c", "a^b+c", "-a^b"].iter().all(|input| parse_power(input).is_err()));
    assert_eq!(parse_power("-a").unwrap_err().to_string(), "1:3: expected `^`, found end of input");
    assert!(parse_power("a^-b").is_ok());
});

both!(an_argument_that_ends_with_an_operand_is_no_operator {
    #![rewrite]
    token N = "[a-z]";
    precedence { left "+"; left APP; }
    #[greedy] e -> sum | application | atom;
    sum -> e "+" e;
    application -> #[prec(APP)] e atom;
    #[transparent] atom -> N | "\\" e;
} {
    let tree = parse("f \\a + b").unwrap();
    assert_eq!(shape(&tree), "e(application(e(f) \\ e(sum(e(a) + e(b)))))");
});

both!(a_postfix_operator_alone_may_be_nonassoc {
    precedence { nonassoc "is"; }
    e -> e "is" "null" | "1";
} {
    assert!(parse("1 is null").is_ok() && parse("1 is null is null").is_err());
});

both!(two_tokens_see_a_soft_line_break {
    #![lookahead(2)]
    token N = "[a-z]";
    soft "\n";
    precedence { left ".."; postfix P; }
    f -> (N "=" e "\n")*;
    e -> e ".." e | #[prec(P)] e ".." | N;
} {
    assert_eq!(shape(&parse("a = b..\nc = d\n").unwrap()), "f(a = e(e(b) ..) \n c = e(d))");
    let error = parse("a = b c").unwrap_err();
    assert_eq!(error.to_string(), "1:7: expected `..` or `\\n`, found `c`");
});
