//! The parser, and the one function that its lexer needs.

ll1::ll1_grammar!(file = "examples/lua/lua.ll1");

/// Finds the `]==]` with as many `=` as the `[==[` that ends `opener`.
fn long_bracket(opener: &str, rest: &str) -> Option<usize> {
    let closer = opener.trim_start_matches('-').replace('[', "]");
    rest.find(&closer).map(|at| at + closer.len())
}
