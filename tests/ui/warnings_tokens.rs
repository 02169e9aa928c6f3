// Warnings, made errors so that they can be seen, in the token form.

#![deny(deprecated)]

mod w001 {
    ll1::ll1_grammar! {
        s -> "a";
        spare -> "b";
    }
}

mod w002 {
    ll1::ll1_grammar! {
        S -> aSb | c
    }
}

mod w003 {
    ll1::ll1_grammar! {
        sum -> term "+" trem;
        term -> "n";
    }
}

mod w004 {
    ll1::ll1_grammar! {
        #[greedy]
        s -> "a"* "b";
    }
}

mod w005 {
    ll1::ll1_grammar! {
        s -> &("a" "b") "a" "b" | "c";
    }
}

mod w006 {
    ll1::ll1_grammar! {
        #[greedy]
        s -> "a"* "a" "b";
    }
}

mod w007 {
    ll1::ll1_grammar! {
        #![allow(lost_input)]
        s -> &("a") "a" "b" | "a" "c";
    }
}

mod w008 {
    ll1::ll1_grammar! {
        #![lookahead]
        s -> "if" s ("else" s)? | "go";
    }
}

mod w009 {
    ll1::ll1_grammar! {
        token KEY = r"[a-z]+";
        token TEXT = r"[^=\n][^\n]*";
        pair -> KEY "=" TEXT;
    }
}

mod w010 {
    ll1::ll1_grammar! {
        precedence { left "+"; prefix "-"; }
        e -> e "+" e | "1";
    }
}

fn main() {}
