//! A settings format whose blocks are made by indentation, parsed over a logos lexer.
//!
//! `cargo run --example outline -- examples/outline/sample.outline` prints each setting
//! under its full name, or every error in the file.

mod syntax;

use std::process::ExitCode;

use syntax::{Tokens, Value};

fn main() -> ExitCode {
    let Some(path) = std::env::args_os().nth(1) else {
        eprintln!("usage: outline FILE");
        return ExitCode::from(2);
    };
    let read = std::fs::read_to_string(&path);
    let Ok(source) = read.inspect_err(|error| eprintln!("error: {}: {error}", path.display()))
    else {
        return ExitCode::from(2);
    };
    match syntax::parse(Tokens::new(&source)) {
        Ok(entries) => {
            entries.iter().for_each(|(key, value)| print(key, value));
            ExitCode::SUCCESS
        }
        Err(first) => {
            // `tree` goes on after a mistake. It finds none if `parse` only hit the depth limit.
            let tree = syntax::tree(&source, Tokens::new(&source));
            let errors = if tree.errors().is_empty() { &[first] } else { tree.errors() };
            errors.iter().for_each(|error| eprintln!("{}", error.render(path.display(), &source)));
            ExitCode::FAILURE
        }
    }
}

fn print(name: &str, value: &Value<'_>) {
    match value {
        Value::Integer(number) => println!("{name} = {number}"),
        Value::Text(text) => println!("{name} = {text:?}"),
        Value::List(items) if items.is_empty() => println!("{name} = []"),
        Value::List(items) => {
            items.iter().enumerate().for_each(|(n, item)| print(&format!("{name}[{n}]"), item));
        }
        Value::Section(entries) => {
            entries.iter().for_each(|(key, value)| print(&format!("{name}.{key}"), value));
        }
    }
}
