//! The least k for which a grammar is LL(k).

use ll1_explain::lookahead;
use ll1_grammar::Analysed;

#[test]
fn the_least_k_is_found() {
    for (grammar, k) in [
        ("S -> a S b | ε", Some(1)),
        ("S -> a b | a c | a d", Some(2)),
        ("S -> a | a b", Some(2)),
        ("S -> a b | a c d | a c e", Some(3)),
        ("S -> a b c d | a b c e", Some(4)),
        ("S -> a b c d e | a b c d f", None),
        // LL(2), although FOLLOW sets of two tokens would not show it.
        ("S -> a A a a | b A b a\nA -> b | ε", Some(2)),
        ("S -> A x | A y\nA -> a A | a", None),
        ("S -> i S T | a\nT -> e S | ε", None),
        ("S -> S a | b", None),
        (r#"s -> "x" ++ "," "," "end";"#, Some(2)),
    ] {
        assert_eq!(lookahead(&Analysed::new(grammar)), k, "{grammar}");
    }
}
