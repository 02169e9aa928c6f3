//! Nothing in the user's scope, and no name in the grammar, trips the generated code.

both!(awkward_rule_and_binding_names {
    token token = "[0-9]";
    pub match: String -> input:self p:skip span:tree state:E_prime { [input, p, span, state].concat() };
    pub self: String -> t:token { t.to_owned() };
    pub skip: String -> "s" mode { "skip".to_owned() };
    pub tree: String -> r#type:"t" soft precedence { r#type.to_owned() };
    E_prime: String -> "e" { "e".to_owned() };
    mode -> ; soft -> ; precedence -> error; error -> Self?; Self -> "!";
} {
    assert_eq!(parse_match("1 s t ! e").unwrap(), "1skipte");
    assert_eq!(parse_self("2").unwrap(), "2");
    assert_eq!(parse_tree("t").unwrap(), "t");
    assert_eq!(tree("1 s t e").root().kind(), SyntaxKind::Match);
});

#[test]
fn a_prime_and_its_spelling_are_two_rules() {
    ll1::ll1_grammar!("E' -> a E_prime ; E_prime -> b ;");
    assert_eq!(crate::support::shape(&parse_E_prime("a b").unwrap()), "E'(a E_prime(b))");
}

#[allow(dead_code, non_camel_case_types)]
mod shadowed {
    type Result = u8;
    struct Option;
    struct Vec;
    struct Some;
    struct None;
    struct Ok;
    struct Err;
    struct Box;
    struct Error;
    struct Parser(u8);
    struct T;
    trait Iterator {}
    trait Default {}
    mod core {}
    mod std {}

    both!(prelude {
        token N = "[0-9]";
        s: Result -> all:item* last:"!"? {? u8::try_from(all.len() + last.map_or(0, str::len)) };
        item: Parser -> &(N N) N N { Parser(2) } | N { Parser(1) };
    } {
        assert_eq!(parse("1 2 3 !").unwrap(), 3);
    });
}
