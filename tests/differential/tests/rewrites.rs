//! Shapes that `#![rewrite]` must make LL(1), and ones on which it must give up.

use ll1_differential::memory::with_parser;
use ll1_grammar::Analysed;

/// Each input gives the tree beside it, written without spans, or `error`.
fn parses(rules: &str, cases: &[(&str, &str)]) {
    with_parser(&format!("#![rewrite] {rules}"), |parse| {
        for (input, wanted) in cases {
            let tree =
                parse(input).tree.replace(|c: char| "@.".contains(c) || c.is_ascii_digit(), "");
            let found = if tree.starts_with("error") { "error" } else { &tree.replace(',', " ") };
            assert_eq!(found, *wanted, "{input:?} by {rules}");
        }
    });
}

#[test]
fn indirect_left_recursion_goes_in_any_order() {
    let mut rules = [
        r#"exp -> call | index | "x";"#,
        r#"call -> exp "<" ">";"#,
        r#"index -> exp "[" exp "]";"#,
    ];
    for order in 0..6 {
        rules.swap(order % 2, order % 2 + 1);
        let tree = "exp(index(exp(call(exp(x) < >)) [ exp(x) ]))";
        parses(&format!("s -> exp; {}", rules.concat()), &[("x<>[x]", tree), ("x[]", "error")]);
        parses(&rules.concat(), &[("x[", "error")]);
    }
}

#[test]
fn prefixes_merge_through_rules() {
    let rules = r#"s -> a "x" | b "y"; a -> "k"; b -> "k";"#;
    parses(rules, &[("k x", "a(k) x"), ("k y", "b(k) y"), ("k", "error")]);
}

#[test]
fn prefixes_merge_through_loops() {
    let cases = [("k;k", "x(k) ; x(k)"), ("k;", "x(k) ;"), ("k;;", "error")];
    parses(r#"s -> x (";" x)* ";"?; x -> "k";"#, &cases);

    let cases = [("k;k;y", "x(k) ; x(k) ; y"), ("k;k", "x(k) ; x(k)"), ("k;", "error")];
    parses(r#"s -> (x ";")* "y" | x (";" x)*; x -> "k";"#, &cases);
}

/// The expressions of C: `unary` has a common prefix of its own, and nests in itself after it.
#[test]
fn a_rule_is_inlined_only_where_it_clashes() {
    let rules = r#"
        cast -> unary | "<" "int" ">" cast;
        unary -> "x" | "<" cast ">" | "size" unary | "size" "<" "int" ">";"#;
    let cases = [
        ("size size <int>", "unary(size unary(size < int >))"),
        ("<int> size <x>", "< int > cast(unary(size unary(< cast(unary(x)) >)))"),
    ];
    parses(rules, &cases);
}

/// Both ways through `list` come from one alternative of `s`, and each needs a span of its own.
#[test]
fn ways_that_split_keep_their_own_values() {
    let rules = r#"#![rewrite]
        s: V -> v:list "c" { act("s", Some(span), &[&v]) };
        list: V -> "c" "a" { act("some", None, &[]) } | { act("none", None, &[]) };"#;
    with_parser(rules, |parse| {
        assert_eq!(parse("c").parsed, "s@0..1(none())");
        assert_eq!(parse("c a c").parsed, "s@0..5(some())");
    });
}

#[test]
fn what_no_lookahead_decides_is_refused_and_left_small() {
    for rules in [
        r#"s -> a | b; a -> "(" a ")" | "x"; b -> "(" b "]" | "x";"#,
        r#"s -> a* "x" | b* "y"; a -> "k"; b -> "k";"#,
        r#"s -> "a" s "a" | "b" s "b" | ;"#,
        r#"s -> a "x"* "x"? | b "x"* "x"?; a -> "k"; b -> "k";"#,
        r#"s -> ("a" | "b")* "a" x x x x x x x x x x x x x x x x x x x x; x -> "a" | "b";"#,
    ] {
        let analysed = Analysed::new(&format!("#![rewrite] {rules}"));
        assert!(analysed.recursions.is_empty(), "{rules}");
        assert!(!analysed.conflicts.open.is_empty(), "{rules}");
        assert!(analysed.cfg.rules.len() < 50, "{rules}");
    }
}
