// A type error points at an inline action, and names the line of one in a string.

mod inline {
    ll1::ll1_grammar! {
        digit: u32 -> "0" { 0 }
                    | "1" { "one" };
    }
}

mod string {
    ll1::ll1_grammar!(r#"
        digit: u32 -> "0" { 0 }
                    | "1" { "one" };
    "#);
}

fn main() {}
