//! What another macro passes to a grammar means what it would in Rust.

pub struct Wrapped(pub i64);

pub fn to_bang(_: &str, rest: &str) -> Option<usize> {
    rest.find('!')
}

macro_rules! scaled {
    ($factor:expr, $first:item, $body:block) => {
        both!(an_expression_keeps_its_grouping {
            s: i64
                -> "a" { 5 * $factor }
                |  "b" {? $first Ok::<_, String>(FIVE * $factor) }
                |  "c" { i64::from(-$factor) }
                |  "d" $body;
        } {
            assert_eq!(["a", "b", "c", "d"].map(|input| parse(input).unwrap()), [15, 15, -3, 4]);
        });
    };
}
scaled!(1 + 2, const FIVE: i64 = 5;, { 2 + 2 });

macro_rules! with_own_lexer {
    ($offset:expr, $small:pat, $len:expr, $list:ty) => {
        both!(so_does_one_in_a_token_or_a_type {
            #![tokens(i64)]
            token SMALL: i64 = n @ $small => n * $offset;
            token LARGE: $list = n if n.abs() > 10 * $offset => <$list>::from([n]);
            s: [i64; 2 * $len] -> a:SMALL b:LARGE { [a, b[0], 0, 0] };
        } {
            assert_eq!(parse([(2, 0..1), (31, 1..2)]).unwrap(), [6, 31, 0, 0]);
            assert!(parse([(2, 0..1), (13, 1..2)]).is_err());
        });
    };
}
with_own_lexer!(1 + 2, 1 | 2, 1 + 1, Vec<i64>);

macro_rules! forwarded {
    ($(#[$meta:meta])* $vis:vis $name:ident, $life:lifetime) => {
        both!(paths_docs_and_visibility {
            $(#[$meta])*
            token SHOUT = "[A-Z]" with $crate::fragments::to_bang;
            $(#[$meta])*
            s: $crate::fragments::Wrapped -> t:$name "!" { $crate::fragments::Wrapped(t.len() as i64) };
            $(#[$meta])*
            $vis $name: &$life str -> SHOUT;
        } {
            assert_eq!((parse("Hey!").unwrap().0, parse_shout("H!").is_err()), (3, true));
        });
    };
}
forwarded!(
    /// A comment.
    #[doc = concat!("And ", "more.")]
    pub(crate) shout, 'input
);

mod restricted {
    #![deny(private_interfaces, missing_docs)]

    pub(super) struct Local;

    ll1::ll1_grammar!(
        r#"#[doc = "One."] pub(super) one: Local -> "a" { Local };
        pub(in crate::fragments) two: Local -> "b" one;
        pub(self) three: Local -> "c" one;"#
    );
}

#[test]
fn a_restricted_rule_gets_its_function() {
    assert!(restricted::parse("a").is_ok() && restricted::parse_two("b a").is_ok());
}
