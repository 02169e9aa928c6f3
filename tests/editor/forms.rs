//! What rust-analyzer hands to a macro otherwise than rustc does. Each grammar's generated items are
//! used, so that a wrong reading shows as an error.

mod hyphens {
    ll1::ll1_grammar! {
        #![rewrite]
        token LONG-NAME = "[a-z]+";
        /// Docs.
        #[greedy]
        pub(crate) word-list: Vec<Vec<&str>> -> "(" LONG-NAME+ ++? "," ")";
        pub other-list -> word-list ** ";" | &("!" "!") "!" "!" | "!";
    }
    pub fn kinds() -> [SyntaxKind; 2] {
        assert!(parse_other_list("").is_ok() && parse_word_list("(a)").is_ok());
        [SyntaxKind::LONG_NAME, SyntaxKind::WordList]
    }
}

mod slide {
    ll1::ll1_grammar! {
        block -> { stmt-list }
        stmt-list -> stmt ; stmt-list |
        stmt -> id := E | var : type | block
        E -> id - id | ( E ) | - + E
    }
    pub const KINDS: [SyntaxKind; 3] = [SyntaxKind::COLON_EQ, SyntaxKind::MINUS, SyntaxKind::PLUS];
}

mod backus {
    ll1::ll1_grammar! {
        (1) <if statement> ::= if <sum> then x
        (2) <sum> ::= n <sum-rest>
        (3) <sum-rest> ::= + n <sum-rest> | ε
    }
    pub const KINDS: [SyntaxKind; 2] = [SyntaxKind::IfStatement, SyntaxKind::SumRest];
}

mod fragments {
    pub struct Value(pub i64);

    macro_rules! scaled {
        ($(#[$meta:meta])* $vis:vis $name:ident, $ty:ty, $factor:expr) => {
            ll1::ll1_grammar! {
                $(#[$meta])* $vis $name: $crate::fragments::Value -> n:one {? Ok(Value(n * $factor)) };
                one: $ty -> "a" { 5 * $factor };
            }
        };
    }
    scaled!(#[doc = concat!("Scaled", ".")] pub(crate) all, i64, 1 + 2);
}

fn main() {
    let _ = (hyphens::kinds(), slide::KINDS, backus::KINDS, fragments::parse_all("a"));
}
