// rustc's own lexer refuses this before the macro sees it. The README quotes the error.

ll1::ll1_grammar! { E -> T E' ; }

fn main() {}
