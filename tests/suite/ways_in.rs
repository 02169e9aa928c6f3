//! Tokens, a string and a file all take the same language.

use crate::support::shape;

#[test]
fn the_textbook_grammar_as_a_string() {
    ll1::ll1_grammar!(
        "E -> T E' ; E' -> + T E' | ε ; T -> F T' ; T' -> * F T' | ε ; F -> ( E ) | id ;"
    );
    let tree = parse_E("id + id * id").unwrap();
    assert_eq!(shape(&tree), "E(T(F(id) T'()) E'(+ T(F(id) T'(* F(id) T'())) E'()))");
}

#[test]
fn textbook_notation_as_tokens() {
    ll1::ll1_grammar! {
        block -> { stmt-list }
        stmt-list -> stmt ; stmt-list |
        stmt -> id := ( num ) | block
    }
    assert_eq!(
        shape(&parse("{ id := (num); }").unwrap()),
        "block({ stmt-list(stmt(id := ( num )) ; stmt-list()) })"
    );
}

#[test]
fn an_explicit_end() {
    ll1::ll1_grammar!("S -> L $\n L -> a L | ε");
    assert_eq!(shape(&parse("a a").unwrap()), "S(L(a L(a L())))");
    assert_eq!(tree("a ? a").errors().len(), 1);
}

#[test]
fn actions_in_a_raw_string_see_the_scope() {
    const BASE: usize = 10;
    ll1::ll1_grammar!(
        r#"#![state(usize)] s: usize -> all:"x"* { *state += span.end; BASE + all.len() };"#
    );
    let mut end = 0;
    assert_eq!((parse("x x", &mut end).unwrap(), end), (12, 3));
}

#[test]
fn a_file_with_braces_inside_its_actions() {
    ll1::ll1_grammar!(file = "tests/suite/grammars/sum.ll1");
    assert_eq!(parse("1 + 20").unwrap(), 21);
}

#[test]
fn a_file_in_utf16_with_crlf_and_spaces_in_its_name() {
    ll1::ll1_grammar!(file = "tests/suite/grammars/sum saved on Windows.ll1");
    assert_eq!(parse("1 + 20").unwrap(), 21);
}

#[test]
fn fragments_from_another_macro() {
    macro_rules! constant {
        ($rule:ident, $ty:ty, $word:literal, $value:expr) => {
            ll1::ll1_grammar! { $rule: $ty -> $word { $value }; }
        };
    }
    constant!(answer, Option<u8>, "life", Some(6 * 7));
    assert_eq!(parse_answer("life").unwrap(), Some(42));
}
