//! Each match of a `skip` is one leaf, with or without an error in the input.

fn skipped<'t, K>(tree: &'t ll1::Tree<'_, K>) -> Vec<&'t str> {
    tree.root().preorder().filter(|node| node.is_trivia()).map(|leaf| leaf.text()).collect()
}

both!(one_space_at_a_time { skip SP = " "; s -> "a" "b"; } {
    for input in ["a   b", "a   b?"] {
        assert_eq!(skipped(&tree(input)), [" "; 3]);
    }
});

both!(a_run_that_only_some_blanks_continue { skip r"[ \t] *"; s -> "a" "b"; } {
    for input in ["a  \t b", "a  \t b?"] {
        assert_eq!(skipped(&tree(input)), ["  ", "\t "]);
    }
});

both!(white_space_beyond_ascii { s -> "a" "b"; } {
    for input in ["a  \u{a0} b", "a  \u{a0} b?"] {
        assert_eq!(skipped(&tree(input)), ["  \u{a0} "]);
    }
});

both!(properties_of_segmentation_and_age {
    token WORD = r"\p{Word_Break=ALetter}+";
    token SIGN = r"[\p{Age=6.0}--\p{Age=5.2}]";
    s: (&str, &str) -> word:WORD sign:SIGN { (word, sign) };
} {
    assert_eq!(parse("größe ₹").unwrap(), ("größe", "₹"));
    assert!(parse("größe €").is_err());
});
