//! A macro's tokens as text.
//!
//! The text comes from the tokens and their spacing. Their lines and columns make a second text,
//! which messages show.
//!
//! Tokens can leave the grammar in doubt, nearly always in textbook notation, where lines end rules:
//! `end-if` and `end - if` are the same three tokens. The spacing then has a guess, which gives way
//! to the layout as written if the compiler knows it.

use proc_macro2::{LineColumn, TokenStream, TokenTree};

use super::spacing::{Gap, Spacing};
use super::tokens::{Class, Token, flatten};
use ll1_grammar::source::{Loc, Source};
use ll1_grammar::syntax::{self, Notation};
use ll1_grammar::util::LeanIterator;

/// Text, and the offset of each token in it.
#[derive(Clone, Default)]
struct Layout {
    text: String,
    starts: Vec<usize>,
}

/// The grammar that `stream` spells, and every token tree with its place in that.
pub(super) fn source(stream: TokenStream, path: &str) -> (Source, Vec<(Loc, TokenTree)>) {
    let flat = flatten(stream);
    let (tokens, spacing) = (&flat.tokens, Spacing::of(&flat.tokens));
    let as_ebnf = from_spacing(tokens, &spacing.gaps, Gap::Tight);
    let is_ebnf = syntax::is_ebnf(&as_ebnf.text);
    let written = as_written(tokens, &spacing.gaps);
    let read = match &written {
        Some(written) if spacing.is_guess || !is_ebnf => written.clone(),
        // With no places to go by, `item +` is taken for `item+` wherever that makes it EBNF.
        _ if is_ebnf
            || syntax::parse(&as_ebnf.text, &mut Vec::new()).notation == Notation::Ebnf =>
        {
            as_ebnf
        }
        _ => from_spacing(tokens, &spacing.gaps, Gap::Space),
    };
    let trees = flat.trees.into_iter().map(|(range, tree)| {
        let last = range.end - 1;
        (Loc::new(read.starts[range.start], read.starts[last] + tokens[last].text.len()), tree)
    });
    let trees = trees.into_vec();
    let mut source = Source::of_tokens(path, read.text);
    if let Some(written) = written {
        let steps = read.starts.into_iter().zip(written.starts).into_vec();
        source.show_as(written.text, steps, tokens[0].span.start().line);
    }
    (source, trees)
}

impl Layout {
    fn push(&mut self, lines: usize, spaces: usize, token: &Token) {
        self.text.push_str(&"\n".repeat(lines));
        self.text.push_str(&" ".repeat(spaces));
        self.starts.push(self.text.len());
        self.text.push_str(&token.text);
    }

    fn push_after(&mut self, gap: Gap, token: &Token) {
        self.push(usize::from(gap == Gap::Line), usize::from(gap == Gap::Space), token);
    }
}

/// `suffix` is what stands for [`Gap::Suffix`].
fn from_spacing(tokens: &[Token], gaps: &[Gap], suffix: Gap) -> Layout {
    let mut layout = Layout::default();
    for (at, token) in tokens.iter().enumerate() {
        let gap = if gaps[at] == Gap::Suffix { suffix } else { gaps[at] };
        layout.push_after(if at == 0 { Gap::Joined } else { gap }, token);
    }
    layout
}

/// Each token at its own line and column; `None` if the tokens have no places of their own.
/// A token that another macro has brought from elsewhere gets its gap from the spacing.
fn as_written(tokens: &[Token], gaps: &[Gap]) -> Option<Layout> {
    let (mut layout, mut last) = (Layout::default(), None::<(LineColumn, Class)>);
    let mut has_places = tokens.len() == 1;
    for (token, &gap) in tokens.iter().zip(gaps) {
        let (start, end) = (token.span.start(), token.span.end());
        let follows = last.is_some_and(|(last_end, _)| last_end <= start && start < end);
        match last {
            None => layout.push(0, start.column, token),
            Some(_) if gap == Gap::Suffix && !follows => layout.push_after(Gap::Space, token),
            Some(_) if gap == Gap::Joined || !follows => layout.push_after(gap, token),
            Some((last, _)) if last.line < start.line => {
                layout.push(start.line - last.line, start.column, token);
            }
            Some((_, Class::Doc)) => layout.push_after(Gap::Line, token),
            Some((last, _)) => layout.push(0, start.column - last.column, token),
        }
        (has_places, last) = (has_places || follows, Some((end, token.class)));
    }
    has_places.then_some(layout)
}
