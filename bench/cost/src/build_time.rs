//! A cold debug build against logos alone, and the macro's own time against that build.

use crate::scratch::{Must, Scratch, ll1_dependency, read};
use crate::{Result, against_limit, code_size, print_row};

const ROUNDS: usize = 3;

const LOGOS_MAIN: &str = r#"
mod cursor { pub trait Sentinels { const END: Self; const INVALID: Self; } }
mod lexer;
fn main() {
    let text = std::io::read_to_string(std::io::stdin()).unwrap();
    println!("{}", <lexer::Token as logos::Logos>::lexer(&text).count());
}"#;

const UNICODE_GRAMMAR: &str = r#"
skip r"\s+";
token NAME = r"[\p{XID_Start}_]\p{XID_Continue}*";
token NUMBER = r"\d+";

program -> stmt*;
stmt -> "let" NAME "=" expr ";" | "while" expr "{" stmt* "}" | "return" expr ";" | expr ";";
expr -> term (("+" | "-") term)*;
term -> NAME ("(" expr ** "," ")")? | NUMBER | "(" expr ")";
"#;

pub fn measure() -> Result<()> {
    let logos = Scratch::new("logos = \"0.16\"")?;
    logos.write("src/lexer.rs", &read("bench/peers/src/json/lexer.rs")?)?;
    logos.write("src/main.rs", LOGOS_MAIN)?;
    let ll1 = Scratch::new(&ll1_dependency())?;
    code_size::write_json_program(&ll1, &code_size::ll1_parser("recursive")?, "")?;

    let (mut theirs, mut ours) = (f64::INFINITY, f64::INFINITY);
    for _ in 0..ROUNDS {
        theirs = theirs.min(logos.cold_build(true)?);
        ours = ours.min(ll1.cold_build(true)?);
    }
    let by_path = ll1.cold_build(false)?;
    println!("cold debug build of a JSON crate (s, best of {ROUNDS})");
    print_row("logos alone", &format!("{theirs:9.2}"));
    let ratio = against_limit(ours, theirs, 1.1);
    print_row("ll1", &format!("{ours:9.2} {ratio}"));

    print_row(
        "ll1 by a path (one run)",
        &format!("{by_path:9.2} {}", against_limit(by_path, theirs, 1.1)),
    );

    println!("\nexpansion by the unoptimised macro (s), against ll1's cold build");
    let print_expansion = |name, grammar: &str, must| -> Result<()> {
        let time = ll1.passes(grammar, must)?.expansion;
        let ratio = against_limit(time, ours, 0.1);
        print_row(name, &format!("{time:9.3} {ratio}"));
        Ok(())
    };
    print_expansion("Unicode identifiers", UNICODE_GRAMMAR, Must::Compile)?;
    print_expansion("Lua", &read("examples/lua/lua.ll1")?, Must::Expand)
}
