//! The whole pipeline, from a source to diagnostics and code. Every way in comes through here.

use crate::diagnostic::{Code, Diagnostic};
use crate::front::Analysed;
use crate::input::Source;
use crate::plan::Plan;
use crate::util::sort_by_key;
use crate::{emit, explain, limits};

/// The errors and warnings for a grammar, in the order of the text.
pub fn diagnostics(source: &Source, analysed: &Analysed) -> Vec<Diagnostic> {
    let mut all = analysed.diagnostics.clone();
    all.extend(explain::explain(source, analysed));
    // Errors come first for the cut, so that no number of warnings can hide them all.
    sort_by_key(&mut all, |diagnostic| (!diagnostic.is_error(), diagnostic.loc(), diagnostic.code));
    all.dedup_by(|a, b| (a.loc(), a.code, &a.message) == (b.loc(), b.code, &b.message));
    all.truncate(limits::DIAGNOSTICS);
    sort_by_key(&mut all, |diagnostic| diagnostic.loc().start);
    all
}

/// The diagnostics, and the parser; or stubs in its place if any of them is an error.
pub fn compile(source: &Source) -> (Vec<Diagnostic>, emit::Code) {
    let analysed = Analysed::new(&source.text);
    let mut diagnostics = diagnostics(source, &analysed);
    if analysed.is_sound() {
        match Plan::new(&analysed) {
            Ok(plan) => return (diagnostics, emit::parser(&source.text, &analysed, plan)),
            Err(error) => diagnostics.push(*error),
        }
    }
    // From the lexer's errors on, none leaves a name or a type in doubt.
    let are_types_known = diagnostics.iter().all(|diagnostic| {
        diagnostic.code >= Code::BadPattern && diagnostic.code != Code::BadDeclaration
    });
    (diagnostics, emit::stubs(&source.text, &analysed, are_types_known))
}

/// The same for a Rust file, which also needs every type to be well formed.
#[cfg(feature = "build")]
pub fn compile_for_file(source: &Source) -> (Vec<Diagnostic>, emit::Code) {
    let (mut diagnostics, code) = compile(source);
    diagnostics.extend(crate::output::check_types(source, &code));
    sort_by_key(&mut diagnostics, |diagnostic| diagnostic.loc().start);
    (diagnostics, code)
}
