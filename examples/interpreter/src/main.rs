//! A small language, parsed through a build script into a typed tree, and interpreted.
//!
//! `cargo run -p interpreter -- examples/interpreter/sample.script`

mod machine;
mod syntax;
#[cfg(test)]
mod tests;

use std::path::PathBuf;
use std::process::ExitCode;

fn main() -> ExitCode {
    let file = match std::env::args_os().nth(1).map(PathBuf::from) {
        Some(path) => match std::fs::read_to_string(&path) {
            Ok(source) => Ok((path.display().to_string(), source)),
            Err(error) => Err(format!("error: {}: {error}", path.display())),
        },
        None => Err("usage: interpreter FILE".to_owned()),
    };
    let Ok((path, source)) = file.inspect_err(|message| eprintln!("{message}")) else {
        return ExitCode::from(2);
    };
    let outcome = interpret(&path, &source, &mut |value| println!("{value}"));
    outcome.inspect_err(|message| eprint!("{message}")).map_or(1, |()| 0).into()
}

/// Parses and runs `source`. An error is the text to show.
fn interpret(path: &str, source: &str, print: &mut dyn FnMut(i64)) -> Result<(), String> {
    let program = syntax::parse(source).map_err(|error| error.render(path, source))?;
    machine::run(&program, print).map_err(|failure| {
        let line = source[..failure.span.start].matches('\n').count() + 1;
        format!("error: {path}:{line}: {}\n", failure.value)
    })
}
