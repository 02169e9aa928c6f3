//! Sets Rust tokens out as text again, each at its own line and column.

use proc_macro2::{Delimiter, Group, LineColumn, Spacing, Span, TokenStream, TokenTree};

use super::Loc;

#[derive(Default)]
pub(super) struct Layout {
    pub text: String,
    pub lines_before: usize,
    /// Every token tree, at every depth, in the order in which they start.
    pub trees: Vec<(Loc, TokenTree)>,
    /// Where the last token ended in its file.
    end: Option<LineColumn>,
    is_joint: bool,
    in_comment: bool,
}

impl Layout {
    pub(super) fn of(tokens: TokenStream) -> Self {
        let mut layout = Self::default();
        // Each open group with its place in `trees`, and the tokens still to come in it.
        let mut open = vec![(None::<(Group, usize)>, reversed(tokens))];
        while let Some((group, rest)) = open.last_mut() {
            match rest.pop() {
                Some(hash) if doc_text(&hash, rest.last()).is_some() => {
                    let doc = doc_text(&hash, rest.pop().as_ref()).unwrap_or_default();
                    layout.doc_comment(&doc, hash.span());
                }
                Some(TokenTree::Group(inner)) => {
                    let start = layout.put(delimiters(&inner).0, inner.span_open());
                    layout.trees.push((Loc::new(start, start), inner.clone().into()));
                    let tokens = reversed(inner.stream());
                    open.push((Some((inner, layout.trees.len() - 1)), tokens));
                }
                Some(tree) => {
                    let start = layout.put(&tree.to_string(), tree.span());
                    layout.is_joint =
                        matches!(&tree, TokenTree::Punct(p) if p.spacing() == Spacing::Joint);
                    layout.trees.push((Loc::new(start, layout.text.len()), tree));
                }
                None => {
                    if let Some((group, index)) = group {
                        layout.put(delimiters(group).1, group.span_close());
                        layout.trees[*index].0.end = layout.text.len();
                    }
                    open.pop();
                }
            }
        }
        layout
    }

    fn doc_comment(&mut self, doc: &str, span: Span) {
        self.put(&format!("///{}", doc.replace('\n', "\n///")), span);
        self.in_comment = true;
    }

    /// Writes `text` where `span` says, and returns its offset. Tokens from another macro, or
    /// from a tool that knows no positions, just get a space between them.
    fn put(&mut self, text: &str, span: Span) -> usize {
        if text.is_empty() {
            return self.text.len();
        }
        let start = span.start();
        let (lines, spaces) = match self.end {
            None => {
                self.lines_before = start.line.saturating_sub(1);
                (0, start.column)
            }
            Some(end) if start.line > end.line => (start.line - end.line, start.column),
            Some(_) if self.in_comment => (1, 0),
            Some(end) if end <= start && start < span.end() => (0, start.column - end.column),
            Some(_) => (0, usize::from(!self.is_joint)),
        };
        self.text.push_str(&"\n".repeat(lines));
        self.text.push_str(&" ".repeat(spaces));
        self.text.push_str(text);
        (self.end, self.is_joint, self.in_comment) = (Some(span.end()), false, false);
        self.text.len() - text.len()
    }
}

fn reversed(tokens: TokenStream) -> Vec<TokenTree> {
    let mut trees = Vec::from_iter(tokens);
    trees.reverse();
    trees
}

fn delimiters(group: &Group) -> (&'static str, &'static str) {
    match group.delimiter() {
        Delimiter::Parenthesis => ("(", ")"),
        Delimiter::Brace => ("{", "}"),
        Delimiter::Bracket => ("[", "]"),
        Delimiter::None => ("", ""),
    }
}

/// The text of a doc comment, which rustc hands over as `#` and `[doc = "…"]`.
fn doc_text(hash: &TokenTree, next: Option<&TokenTree>) -> Option<String> {
    let (TokenTree::Punct(hash), Some(TokenTree::Group(group))) = (hash, next) else { return None };
    if hash.as_char() != '#' || group.delimiter() != Delimiter::Bracket {
        return None;
    }
    match Vec::from_iter(group.stream()).as_slice() {
        [TokenTree::Ident(name), _, text] if name == "doc" => {
            syn::parse2::<syn::LitStr>(text.clone().into()).ok().map(|text| text.value())
        }
        _ => None,
    }
}
