// A grammar in the wrong place gets as few errors as rustc allows.

mod twice {
    ll1::ll1_grammar! { a: u8 -> "a" { 1 }; }
    ll1::ll1_grammar! { b: u16 -> n:"b"* { n.len() as u16 }; }
}

struct Parser;

impl Parser {
    ll1::ll1_grammar! { s: u8 -> "a" { 1 }; }
}

enum Answer {
    Yes,
    No,
}

impl Answer {
    fn read(text: &str) -> Option<Self> {
        ll1::ll1_grammar! { s: Answer -> "yes" { Self::Yes } | "no" { Self::No }; }
        parse(text).ok()
    }
}

fn main() {}
