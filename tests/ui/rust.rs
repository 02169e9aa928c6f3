// What Rust would allow in other places gets one error, which says what to write instead.

mod included {
    ll1::ll1_grammar!(include_str!("g.ll1"));
}

mod computed {
    ll1::ll1_grammar!(file = concat!(env!("OUT_DIR"), "/g.ll1"));
}

mod constant {
    ll1::ll1_grammar!(GRAMMAR);
}

mod bare_path {
    ll1::ll1_grammar!("src/g.ll1");
}

mod conditional_alternative {
    ll1::ll1_grammar! { s: u8 -> "a" { 1 } | #[cfg(feature = "b")] "b" { 2 }; }
}

mod conditional_before_the_bar {
    ll1::ll1_grammar! { s: u8 -> "a" { 1 } #[cfg(test)] | "b" { 2 }; }
}

mod conditional_token_and_rule {
    ll1::ll1_grammar! { #[cfg(test)] token A = "a"; #[cfg(test)] s -> A; }
}

mod conditional_on_a_slide {
    ll1::ll1_grammar! { S -> a | #[cfg(test)] b }
}

fn main() {}
