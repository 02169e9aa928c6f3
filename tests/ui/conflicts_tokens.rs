// Conflicts, in the token form.

mod e301 {
    ll1::ll1_grammar! {
        S -> a b | a c;
    }
}

mod e302 {
    ll1::ll1_grammar! {
        stmt -> "if" "c" stmt ("else" stmt)? | "go";
    }
}

mod e303 {
    ll1::ll1_grammar! {
        s -> "a"* | "b"*;
    }
}

mod e304 {
    ll1::ll1_grammar! {
        sum -> sum "+" "n" | "n";
    }
}

mod e305 {
    ll1::ll1_grammar! {
        precedence { left "+"; }
        e -> e "+" e | e "*" e | "n";
    }
}

mod e306 {
    ll1::ll1_grammar! {
        token NAME = r"[a-z]+";
        soft "a" "b" "c" "d" "e" "f" "g" "h" "i" "j" "k" "l" "m";
        a -> "<" b "a"? | ">" b;    b -> "<" c "b"? | ">" c;    c -> "<" d "c"? | ">" d;
        d -> "<" e "d"? | ">" e;    e -> "<" f "e"? | ">" f;    f -> "<" g "f"? | ">" g;
        g -> "<" h "g"? | ">" h;    h -> "<" i "h"? | ">" i;    i -> "<" j "i"? | ">" j;
        j -> "<" k "j"? | ">" k;    k -> "<" l "k"? | ">" l;    l -> "<" m "l"? | ">" m;
        m -> "<" names "m"? | ">" names;
        names -> NAME*;
    }
}

fn main() {}
