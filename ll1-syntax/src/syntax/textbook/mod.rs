//! Rules in textbook notation.
//!
//! What a word means depends on the whole grammar: on which names are heads, and on how most
//! rules end. So the rules are first cut into rough pieces, and those are then refined.

mod lookalikes;
mod pieces;
mod terminators;
mod words;

use pieces::{Draft, Piece, Shape};

use super::reader::EMPTY;
use super::{Alternative, File, Notation, RuleDecl, Word};
use crate::diagnostic::Diagnostic;

/// `None` if the grammar is in EBNF notation.
pub(super) fn parse(text: &str) -> Option<(File, Vec<Diagnostic>)> {
    let (mut file, mut drafts, mut diagnostics) = pieces::cut(text)?;
    let forced = forced_notation(text, &file);
    terminators::strip(&mut drafts, &mut diagnostics);
    file.notation = words::refine(text, &file, &mut drafts, forced, &mut diagnostics);
    file.rules = drafts.into_iter().map(into_rule).collect();
    Some((file, diagnostics))
}

pub(super) fn is_ebnf(text: &str) -> bool {
    pieces::cut(text).is_none()
}

fn forced_notation(text: &str, file: &File) -> Option<Notation> {
    let attribute = file.attributes.iter().find(|attribute| attribute.name.text == "notation")?;
    match &text[attribute.argument?.range()] {
        "textbook" => Some(Notation::Textbook),
        "compact" => Some(Notation::Compact),
        "ebnf" => Some(Notation::Ebnf),
        _ => None,
    }
}

fn into_rule(Draft { mut rule, arrow, pieces, .. }: Draft) -> RuleDecl {
    let bars = pieces.iter().filter(|piece| piece.shape == Shape::Bar).map(|bar| bar.loc);
    let bodies = pieces.split(|piece| piece.shape == Shape::Bar);
    for (opener, body) in [arrow].into_iter().chain(bars).zip(bodies).filter(|_| !rule.is_broken) {
        let ends = body.first().zip(body.last());
        let loc = ends.map_or(opener, |(first, last)| (first.loc.start..last.loc.end).into());
        let symbols = body.iter().filter_map(|piece| Some((symbol(piece)?, piece.loc)));
        rule.alternatives.push(Alternative::of_symbols(symbols, loc));
    }
    rule
}

fn symbol(Piece { shape, text, .. }: &Piece) -> Option<Word> {
    match shape {
        Shape::Word if EMPTY.contains(&text.as_str()) => None,
        Shape::Word | Shape::Bracketed => Some(Word::Name(text.clone())),
        Shape::Quoted if text.is_empty() => None,
        Shape::Punctuation if text == "$" || text == "$$" => Some(Word::End),
        Shape::Quoted | Shape::Punctuation | Shape::Bar => Some(Word::Literal(text.clone())),
    }
}
