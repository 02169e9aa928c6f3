//! A calculator: `cargo run --example calc -- "2 * (3 + 4)"`.

use std::process::ExitCode;

ll1::ll1_grammar! {
    token NUM "a number" = r"[0-9]+(\.[0-9]+)?([eE][+-]?[0-9]+)?";

    precedence {
        left "+" "-";
        left "*" "/";
        prefix "-";
        right "^";
    }

    expr: f64
        -> a:expr "+" b:expr { a + b }
        |  a:expr "-" b:expr { a - b }
        |  a:expr "*" b:expr { a * b }
        |  a:expr "/" b:expr {? if b == 0.0 { Err("division by zero") } else { Ok(a / b) } }
        |  a:expr "^" b:expr { a.powf(b) }
        |  "-" a:expr { -a }
        |  "(" expr ")"
        |  n:NUM {? n.parse::<f64>() };
}

fn main() -> ExitCode {
    let words: Vec<_> = std::env::args_os().skip(1).collect();
    if words.is_empty() {
        eprintln!("usage: calc EXPRESSION");
        return ExitCode::from(2);
    }
    let input = words.iter().map(|word| word.to_string_lossy()).collect::<Vec<_>>().join(" ");
    match parse(&input) {
        Ok(value) => println!("{value}"),
        Err(error) => {
            eprint!("{}", error.render("expression", &input));
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}
