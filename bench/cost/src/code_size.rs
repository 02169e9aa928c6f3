//! Release code added by a JSON parser, and what `tree` adds when it is called and when it is not.

use std::env::consts::EXE_SUFFIX;
use std::process::Command;

use crate::scratch::{Scratch, ll1_dependency, output, read};
use crate::{BACKENDS, Result, against_limit, print_row, verdict};

/// The modules of the runtime that only `tree` needs.
const TREE_MODULES: [&str; 2] = ["ll1_runtime::tree", "ll1_runtime::recover"];

const NO_PARSER: &str = "
pub fn parse(text: &str) -> Result<Value<'_>, &str> { Ok(Value::String(text)) }";

const PEST_PARSER: &str = "mod pest; pub use pest::build as parse;";

const CALL_TREE: &str = "std::hint::black_box(tree(&text));";

/// What is measured of a release binary.
struct Binary {
    bytes: f64,
    tree_symbols: usize,
}

pub fn measure() -> Result<()> {
    let pest = "pest = \"2\"\npest_derive = \"2\"";
    let scratch = Scratch::new(&format!("{}\n{pest}", ll1_dependency()))?;
    std::fs::create_dir(scratch.path("src/json"))?;
    let grammar = read("bench/peers/src/json/grammar.pest")?;
    scratch.write("src/json/grammar.pest", &grammar)?;
    scratch.write("src/pest.rs", &read("bench/peers/src/json/pest.rs")?)?;

    let empty = build(&scratch, NO_PARSER, "")?.bytes;
    let pest = build(&scratch, PEST_PARSER, "")?.bytes - empty;
    println!("release code and data added for JSON (bytes)");
    print_row("pest", &format!("{pest:9}"));
    for backend in BACKENDS {
        let parser = ll1_parser(backend)?;
        let uncalled = build(&scratch, &parser, "")?;
        let added = uncalled.bytes - empty;
        let ratio = against_limit(added, pest, 1.0);
        print_row(&format!("ll1 {backend}"), &format!("{added:9} {ratio}"));
        print_tree(&uncalled, &build(&scratch, &parser, CALL_TREE)?)?;
    }
    Ok(())
}

fn print_tree(uncalled: &Binary, called: &Binary) -> Result<()> {
    let (added, symbols) = (called.bytes - uncalled.bytes, called.tree_symbols);
    let cells = format!("{added:9}   {symbols} symbols");
    print_row("  more when `tree` is called", &cells);
    if symbols == 0 {
        let modules = TREE_MODULES.join(" or ");
        return Err(format!("`tree` has no symbol in {modules}, so a count says nothing").into());
    }
    let left = uncalled.tree_symbols;
    let cells = format!("{left:9}   target: none   {}", verdict(left == 0));
    print_row("  its symbols when it is not", &cells);
    Ok(())
}

/// Items that define `parse` and `tree` by the JSON grammar whose speed is measured.
pub fn ll1_parser(backend: &str) -> Result<String> {
    let macros = read("bench/src/grammars/json.rs")?;
    Ok(format!("#[macro_use] mod grammars {{\n{macros}}}\njson_build!({backend});"))
}

/// Writes a program that builds a value with `parser`, prints any error, and then does `more`.
pub fn write_json_program(scratch: &Scratch, parser: &str, more: &str) -> Result<()> {
    scratch.write("src/value.rs", &read("bench/peers/src/json/value.rs")?)?;
    let program = format!(
        r#"#![allow(unused)]
        mod value;
        use value::Value;
        {parser}
        fn main() {{
            let text = std::io::read_to_string(std::io::stdin()).unwrap();
            if let Err(error) = std::hint::black_box(parse(&text)) {{
                eprintln!("{{error}}");
            }}
            {more}
        }}"#
    );
    scratch.write("src/main.rs", &program)
}

fn build(scratch: &Scratch, parser: &str, more: &str) -> Result<Binary> {
    write_json_program(scratch, parser, more)?;
    output(scratch.cargo("build").arg("--release"))?;
    let path = scratch.path(&format!("target/release/scratch{EXE_SUFFIX}"));

    // Below a heading, the first two columns are code and data, without the symbol table.
    let sizes = output(Command::new("size").arg(&path))?;
    let columns = sizes.lines().nth(1).ok_or("`size` printed no figures")?;
    let columns = columns.split_whitespace().take(2).map(str::parse::<f64>);
    let bytes = columns.sum::<std::result::Result<_, _>>()?;

    let symbols = output(Command::new("nm").arg("-C").arg(&path))?;
    let of_tree = |line: &&str| TREE_MODULES.iter().any(|module| line.contains(module));
    Ok(Binary { bytes, tree_symbols: symbols.lines().filter(of_tree).count() })
}
