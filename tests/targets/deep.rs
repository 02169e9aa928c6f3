//! Parsers for `.ci/targets`. Each function parses brackets that nest `depth` deep, and gives 0 for
//! success, 1 for `TooDeep` and 2 for any other error.

#![cfg_attr(target_os = "none", no_std)]

extern crate alloc;

use alloc::string::String;

fn brackets(depth: usize) -> String {
    "[".repeat(depth) + "1" + &"]".repeat(depth)
}

fn verdict<T>(result: Result<T, ll1::Error>) -> u32 {
    result.err().map_or(0, |error| if error.kind() == ll1::ErrorKind::TooDeep { 1 } else { 2 })
}

#[unsafe(no_mangle)]
pub extern "C" fn large_values(depth: usize) -> u32 {
    ll1::ll1_grammar! {
        token N = "[0-9]";
        value: [u64; 256]
            -> "[" a:value b:("," value)? "]" { core::hint::black_box(b.unwrap_or(a)) }
            |  n:N {? n.parse::<u64>().map(|n| [n; 256]) };
    }
    verdict(parse(&brackets(depth)))
}

/// Each level is a trip through many rules, whose frames the engine keeps on a stack of its own.
#[unsafe(no_mangle)]
pub extern "C" fn many_rules(depth: usize) -> u32 {
    ll1::ll1_grammar! {
        a -> b ("a" b)*; b -> c ("b" c)*; c -> d ("c" d)*; d -> e ("d" e)*; e -> f ("e" f)*;
        f -> g ("f" g)*; g -> h ("g" h)*; h -> i ("h" i)*; i -> j ("i" j)*; j -> k ("j" k)*;
        k -> l ("k" l)*; l -> m ("l" m)*; m -> n ("m" n)*; n -> o ("n" o)*; o -> p ("o" p)*;
        p -> q ("p" q)*; q -> r ("q" r)*; r -> s ("r" s)*; s -> t ("s" t)*; t -> u ("t" u)*;
        u: () -> "[" a "]" | "1";
    }
    let text = brackets(depth);
    if tree(&text).errors().is_empty() { verdict(parse(&text)) } else { 2 }
}
