//! A syntax checker for Lua 5.4, which reports every mistake in a file.
//!
//! `cargo run --example lua -- FILE…` prints each file's tree, or its errors.
//! With `--count` first, it prints `<number of errors> <path>` for each file instead.

mod syntax;

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use syntax::SyntaxKind;

fn main() -> ExitCode {
    let mut arguments = std::env::args_os().skip(1).peekable();
    let only_count = arguments.next_if(|argument| argument == "--count").is_some();
    let paths: Vec<PathBuf> = arguments.map(PathBuf::from).collect();
    if paths.is_empty() {
        eprintln!("usage: lua [--count] FILE...");
        return ExitCode::from(2);
    }
    let mut status = 0;
    for path in &paths {
        match check(path, only_count) {
            Ok(errors) => status = status.max(u8::from(errors > 0 && !only_count)),
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => break,
            Err(error) => {
                eprintln!("error: {}: {error}", path.display());
                status = 2;
            }
        }
    }
    ExitCode::from(status)
}

/// Reports on one file, and returns its number of errors.
fn check(path: &Path, only_count: bool) -> io::Result<usize> {
    // Lua allows any bytes in strings and comments, and only ASCII elsewhere,
    // so replacing those that are not UTF-8 never changes the verdict.
    let bytes = std::fs::read(path)?;
    let text = String::from_utf8_lossy(&bytes);
    let source = without_first_line_comment(&text);
    let tree = syntax::tree(source);

    // Lexers do not know where they are, so the place of a `#!` line is checked here.
    let shebang = tree.root().children_of_kind(SyntaxKind::SHEBANG).next();
    let is_misplaced = shebang.is_some() && !without_bom(source).starts_with("#!");
    let errors = tree.errors().len() + usize::from(is_misplaced);

    let (mut out, path) = (BufWriter::new(io::stdout().lock()), path.display());
    if only_count {
        writeln!(out, "{errors} {path}")?;
    } else if errors == 0 {
        write!(out, "{tree}")?;
    } else {
        if is_misplaced {
            writeln!(io::stderr(), "error: nothing may come before the `#!` line of {path}\n")?;
        }
        for error in tree.errors() {
            writeln!(io::stderr(), "{}", error.render(&path, source))?;
        }
    }
    out.flush().map(|()| errors)
}

/// Lua ignores any first line that starts with `#`, though the grammar knows only `#!`.
/// The line break stays, so that line numbers do.
fn without_first_line_comment(text: &str) -> &str {
    match without_bom(text).strip_prefix('#') {
        Some(rest) if !rest.starts_with('!') => rest.trim_start_matches(|c| c != '\n'),
        _ => text,
    }
}

fn without_bom(text: &str) -> &str {
    text.strip_prefix('\u{feff}').unwrap_or(text)
}
