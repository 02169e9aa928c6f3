// Mistakes in reading a grammar, in the string form.

mod e002 {
    ll1::ll1_grammar!(r#"
        pair -> "(" key "," ;
        key -> "k" | * ;
    "#);
}

mod e003 {
    ll1::ll1_grammar!(r#"
        list -> "[" item "]"
        item -> "x";
    "#);
}

mod e004 {
    ll1::ll1_grammar!(r#"
        list -> "x" { "," "x" };
    "#);
}

mod e005 {
    ll1::ll1_grammar!(r#"
        skip r"\s+";
    "#);
}

mod e006 {
    ll1::ll1_grammar!(r#"
        #![rewirte]
        s -> "x";
    "#);
}

mod e007 {
    ll1::ll1_grammar!(r#"
        a -> b b b b b b b b b b;
        b -> c c c c c c c c c c;
        c -> d d d d d d d d d d;
        d -> e e e e e e e e e e;
        e -> f f f f f f f f f f;
        f -> x x x x x x x x x x;
    "#);
}

fn main() {}
