//! Calls of the macro that try to name a grammar file in some other way than `file = "path"`.

use proc_macro2::{Span, TokenTree};

use super::tokens::{string_literal, visible};

/// The place of such a mistake in `trees`, and what to write instead.
pub(super) fn check(trees: &[TokenTree]) -> Result<(), (Span, String)> {
    let is = |tree: &TokenTree, mark| matches!(tree, TokenTree::Punct(p) if p.as_char() == mark);
    let is_path = |trees: &[TokenTree]| {
        trees.iter().all(|tree| matches!(tree, TokenTree::Ident(_)) || is(tree, ':'))
    };
    let (span, problem) = match trees {
        [TokenTree::Ident(key), equals, value @ ..] if key == "file" && is(equals, '=') => {
            let span = value.first().unwrap_or(equals).span();
            (
                span,
                "`file =` takes one string literal: a macro cannot expand or evaluate Rust".into(),
            )
        }
        [path @ .., name, bang, TokenTree::Group(_)] if is(bang, '!') && is_path(path) => {
            (name.span(), format!("`{name}!` is not expanded inside `ll1_grammar!`"))
        }
        [TokenTree::Ident(name)] if !name.to_string().contains(char::is_lowercase) => {
            (name.span(), format!("a macro cannot see the value of `{name}`"))
        }
        [TokenTree::Ident(key), .., last] if key == "file" && trees.len() <= 3 => match trees {
            [_, colon, _] if !is(colon, ':') => return Ok(()),
            _ => (last.span(), "`file` needs `=` before its path".into()),
        },
        [only] if string_literal(only).is_some_and(|text| is_file_name(&text.value)) => {
            (only.span(), "a string by itself is the grammar's text, and not a path".into())
        }
        _ => return Ok(()),
    };
    let path = file_name_in(trees).unwrap_or("src/grammar.ll1".into());
    let help = format!(
        "write `ll1_grammar!(file = {path:?})`, with the path from the crate's `Cargo.toml`; \
         for a path that must be computed, use `ll1_codegen::Build` in `build.rs`"
    );
    Err((span, format!("{problem}\nhelp: {help}")))
}

fn is_file_name(text: &str) -> bool {
    text.ends_with(".ll1") && !text.contains(['>', '=', '→', '\n'])
}

/// The last string literal in `trees` or one level down, if it looks like a grammar file.
fn file_name_in(trees: &[TokenTree]) -> Option<String> {
    let last = match trees.last()? {
        TokenTree::Group(group) => visible(group.stream()).pop()?,
        other => other.clone(),
    };
    let name = string_literal(&last)?.value;
    is_file_name(&name).then(|| name.trim_start_matches('/').to_owned())
}
