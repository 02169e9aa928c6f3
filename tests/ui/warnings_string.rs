// Warnings, made errors so that they can be seen, in the string form.

#![deny(deprecated)]

mod w001 {
    ll1::ll1_grammar!(r#"
        s -> "a";
        spare -> "b";
    "#);
}

mod w002 {
    ll1::ll1_grammar!(r#"
        S -> aSb | c
    "#);
}

mod w003 {
    ll1::ll1_grammar!(r#"
        sum -> term "+" trem;
        term -> "n";
    "#);
}

mod w004 {
    ll1::ll1_grammar!(r#"
        #[greedy]
        s -> "a"* "b";
    "#);
}

mod w005 {
    ll1::ll1_grammar!(r#"
        s -> &("a" "b") "a" "b" | "c";
    "#);
}

mod w006 {
    ll1::ll1_grammar!(r#"
        #[greedy]
        s -> "a"* "a" "b";
    "#);
}

mod w007 {
    ll1::ll1_grammar!(r#"
        #![allow(lost_input)]
        s -> &("a") "a" "b" | "a" "c";
    "#);
}

mod w008 {
    ll1::ll1_grammar!(r#"
        #![lookahead]
        s -> "if" s ("else" s)? | "go";
    "#);
}

mod w009 {
    ll1::ll1_grammar!(r#"
        token KEY = r"[a-z]+";
        token TEXT = r"[^=\n][^\n]*";
        pair -> KEY "=" TEXT;
    "#);
}

mod w010 {
    ll1::ll1_grammar!(r#"
        precedence { left "+"; prefix "-"; }
        e -> e "+" e | "1";
    "#);
}

fn main() {}
