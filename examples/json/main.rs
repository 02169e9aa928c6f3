//! Reads a JSON file and prints it compactly: `cargo run --example json -- FILE`.

mod value;

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

fn main() -> ExitCode {
    let paths: Vec<PathBuf> = std::env::args_os().skip(1).map(PathBuf::from).collect();
    let [path] = &paths[..] else {
        eprintln!("usage: json FILE");
        return ExitCode::from(2);
    };
    let text = match std::fs::read_to_string(path) {
        Ok(text) => text,
        Err(error) => {
            eprintln!("error: {}: {error}", path.display());
            // A file that is not UTF-8 was read well enough to know that it is not JSON.
            return ExitCode::from(if error.kind() == io::ErrorKind::InvalidData { 1 } else { 2 });
        }
    };
    match value::parse(&text) {
        Ok(value) => writeln!(io::stdout(), "{value}").map_or(2, |()| 0).into(),
        Err(error) => {
            eprint!("{}", error.render(path.display(), &text));
            ExitCode::FAILURE
        }
    }
}
