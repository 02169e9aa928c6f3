//! `ll1 generate`

use ll1_codegen::{compile, output};
use ll1_grammar::diagnostic::Diagnostic;

use crate::console::{Console, Failure, Outcome, Status};
use crate::{args, load};

pub fn run(args: &args::Generate, console: &mut Console) -> Outcome {
    let is_name =
        |part: &str| !part.is_empty() && part.chars().all(|c| c.is_alphanumeric() || c == '_');
    if !args.runtime.trim_start_matches("::").split("::").all(is_name) {
        return Err(Failure::misuse("`--runtime` takes a Rust path, such as `::ll1`"));
    }
    let source = load::source(&args.grammar, console)?;
    let (diagnostics, code) = compile::compile_for_file(&source);
    console.diagnostics(&source, &diagnostics);
    if diagnostics.iter().any(Diagnostic::is_error) {
        return Ok(Status::Mistakes);
    }
    let rust = output::format(&source, &code, &args.runtime)
        .map_err(|cause| Failure::mistake(format!("in `{}`: {cause}", source.path)))?;
    console.deliver(args.output.as_deref(), &rust)?;
    Ok(Status::Fine)
}
