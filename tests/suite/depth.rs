//! Lists take any length; nesting has a limit; nothing overflows the stack.

use ll1::ErrorKind;

use crate::support::{on_small_stack, spelling};

struct Nest(#[allow(dead_code)] Option<Box<Nest>>);

fn brackets(depth: usize) -> String {
    "[".repeat(depth) + &"]".repeat(depth)
}

both!(deep_nesting_is_an_error { n: Nest -> "[" inner:n? "]" { Nest(inner.map(Box::new)) }; } {
    on_small_stack(|| {
        assert!(parse(&brackets(1_000)).is_ok());
        let input = brackets(200_000);
        let error = parse(&input).err().unwrap();
        assert_eq!(error.kind(), ErrorKind::TooDeep);
        assert!(error.to_string().contains("limit of 1000") && error.to_string().contains("max_depth"));

        let tree = tree(&input).clone();
        assert!(tree.errors().is_empty());
        assert_eq!(spelling(&tree), input);
        assert!(tree.to_string().len() < 100_000_000);
    });
});

both!(a_level_is_one_trip_round_the_rules {
    #![max_depth(10)]
    e -> t ("+" t)*;
    t -> f ("*" f)*;
    f -> "(" e ")" | "x";
} {
    let nested = |depth| "(".repeat(depth) + "x" + &")".repeat(depth);
    assert!(parse(&nested(10)).is_ok());
    assert!(parse(&vec![nested(10); 50].join("+")).is_ok());
    assert_eq!(parse(&nested(11)).unwrap_err().kind(), ErrorKind::TooDeep);
});

both!(large_values_and_a_high_limit_still_cannot_overflow {
    #![max_depth(5_000)]
    n: [u64; 1024] -> "[" inner:n? "]" { inner.unwrap_or([0; 1024]) };
} {
    on_small_stack(|| {
        assert!(parse(&brackets(5)).is_ok());
        assert_eq!(parse(&brackets(100_000)).unwrap_err().kind(), ErrorKind::TooDeep);
    });
});

both!(lists_take_any_length {
    #![rewrite]
    precedence { left "+"; }
    token N = "[0-9]";
    pub sum: u32 -> a:sum "+" b:sum { a + b } | one;
    pub left: u32 -> a:left "," b:one { a + b } | one;
    pub right: u32 -> a:one b:right { a + b } | { 0 };
    pub factored: u32 -> a:one "," b:factored { a + b } | one;
    pub optional: u32 -> a:one b:("," optional)? { a + b.unwrap_or(0) };
    one: u32 -> N { 1 };
} {
    on_small_stack(|| {
        let ones = vec!["1"; 100_000];
        assert_eq!(parse_sum(&ones.join("+")).unwrap(), 100_000);
        assert_eq!(parse_right(&ones.join(" ")).unwrap(), 100_000);
        for parse in [parse_left, parse_factored, parse_optional] {
            assert_eq!(parse(&ones.join(",")).unwrap(), 100_000);
        }
    });
});

both!(a_textbook_tail_is_a_list { E -> id R ; R -> + id R | ; } {
    on_small_stack(|| {
        let input = vec!["id"; 100_000].join("+");
        assert_eq!(parse(&input).unwrap().node_at(input.len() - 1).unwrap().ancestors().count(), 100_000);
    });
});
