//! What stands between the brackets of `ll1_grammar!`.

use std::path::{Path, PathBuf};

use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};

use super::tokens::{StringLiteral, string_literal, visible};
use super::{layout, misuse};
use ll1_grammar::source::{self, Loc, Source};

/// The grammar of one macro call.
pub struct Input {
    pub source: Source,
    pub form: Form,
}

/// How the grammar was given, and so what rustc can point at.
pub enum Form {
    /// Each token tree, with its place in the text.
    Tokens(Vec<(Loc, TokenTree)>),
    /// The string literal.
    String(Span),
    /// The literal that names the file, and the file.
    File(Span, PathBuf),
}

impl Input {
    /// Reads a macro's `tokens`. They stand in the file `path` of the crate in `crate_dir`.
    pub fn new(tokens: TokenStream, path: &str, crate_dir: &Path) -> Result<Self, (Span, String)> {
        let mut trees = visible(tokens.clone());
        if matches!(trees.last(), Some(TokenTree::Punct(comma)) if comma.as_char() == ',') {
            trees.pop();
        }
        if let [TokenTree::Ident(key), TokenTree::Punct(equals), value] = &trees[..]
            && key == "file"
            && equals.as_char() == '='
            && let Some(literal) = string_literal(value)
        {
            let (name, span) = (literal.value, literal.span);
            let file = crate_dir.join(&name);
            let source = source::read(&file, &name).map_err(|cause| (span, cause))?;
            return Ok(Self { source, form: Form::File(span, file) });
        }
        misuse::check(&trees)?;
        if let [only] = &trees[..]
            && let Some(literal) = string_literal(only)
        {
            let source = string_source(&literal, path);
            return Ok(Self { source, form: Form::String(literal.span) });
        }
        let (source, trees) = layout::source(tokens, path);
        Ok(Self { source, form: Form::Tokens(trees) })
    }

    /// The first and last of the user's tokens at `loc`, or the literal that holds them.
    pub fn spans(&self, loc: Loc) -> (Span, Span) {
        let trees = match &self.form {
            Form::Tokens(trees) => trees,
            Form::String(span) | Form::File(span, _) => return (*span, *span),
        };
        let inside = self.visible_trees(loc);
        match (inside.first(), inside.last()) {
            (Some(first), Some(last)) => (first.span(), last.span()),
            _ => {
                let before = trees.partition_point(|(at, _)| at.start <= loc.start);
                let span = trees.get(before.max(1) - 1).map_or(Span::call_site(), |t| t.1.span());
                (span, span)
            }
        }
    }

    /// The user's own token trees that lie wholly within `loc`; none if the grammar was text.
    pub fn trees(&self, loc: Loc) -> Vec<TokenTree> {
        self.outermost(loc, |_| true)
    }

    /// The same, with the trees of each `macro_rules!` fragment in place of its invisible group.
    pub fn visible_trees(&self, loc: Loc) -> Vec<TokenTree> {
        self.outermost(
            loc,
            |tree| !matches!(tree, TokenTree::Group(group) if group.delimiter() == Delimiter::None),
        )
    }

    fn outermost(&self, loc: Loc, is_wanted: fn(&TokenTree) -> bool) -> Vec<TokenTree> {
        let Form::Tokens(trees) = &self.form else { return Vec::new() };
        let first = trees.partition_point(|(at, _)| at.start < loc.start);
        let (mut inside, mut next) = (Vec::new(), loc.start);
        for (at, tree) in trees[first..].iter().take_while(|(at, _)| at.start < loc.end) {
            if at.start >= next && at.end <= loc.end && is_wanted(tree) {
                inside.push(tree.clone());
                next = at.end;
            }
        }
        inside
    }
}

/// The value of `literal`, with a map back to how it is written.
fn string_source(literal: &StringLiteral, path: &str) -> Source {
    let (start, text) = (literal.span.start(), literal.value.clone());
    let shown = " ".repeat(start.column) + &literal.written;
    let mut at = shown.find('"').map_or(0, |quote| quote + 1);
    let mut steps = vec![(0, at)];
    let is_raw = shown[start.column..].starts_with('r');
    for (offset, c) in text.char_indices().filter(|_| !is_raw) {
        while let Some(rest) = shown.get(at..).and_then(|rest| rest.strip_prefix("\\\n")) {
            at = shown.len() - rest.trim_start_matches([' ', '\t', '\n', '\r']).len();
            steps.push((offset, at));
        }
        let rest = shown.get(at..).unwrap_or("");
        at += match rest.as_bytes() {
            [b'\\', b'u', ..] => rest.find('}').map_or(2, |close| close + 1),
            [b'\\', b'x', ..] => 4,
            [b'\\', ..] => 2,
            _ => c.len_utf8(),
        };
        if rest.starts_with('\\') {
            steps.push((offset + c.len_utf8(), at));
        }
    }
    let mut source = Source::of_string(path, text);
    source.show_as(shown, steps, start.line);
    source
}
