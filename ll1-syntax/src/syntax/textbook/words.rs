//! Decides where one symbol ends and the next starts: `aSb`, `E-T`, `stmt-list`.

use std::collections::HashSet;

use super::lookalikes;
use super::pieces::{Draft, Piece, Shape};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Loc;
use crate::syntax::reader::EMPTY;
use crate::syntax::{File, Notation};
use crate::util::spelling;

/// What stays whole when words are split into letters.
const WHOLE: [&str; 11] = ["id", "num", "$$", ":=", "<=", ">=", "==", "!=", "&&", "||", "->"];

/// Splits the pieces into symbols, and returns the reading taken.
pub(super) fn refine(
    text: &str,
    file: &File,
    drafts: &mut [Draft],
    forced: Option<Notation>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Notation {
    let heads: HashSet<String> = drafts.iter().map(|draft| draft.rule.name.text.clone()).collect();
    for draft in drafts.iter_mut() {
        draft.pieces = draft.pieces.iter().flat_map(|piece| split_hyphens(piece, &heads)).collect();
    }
    let notation = forced.unwrap_or_else(|| guess_notation(drafts, &heads, diagnostics));
    for draft in drafts.iter_mut().filter(|_| notation == Notation::Compact) {
        diagnostics.extend(lookalikes::split_empty(draft));
        draft.pieces = draft.pieces.iter().flat_map(|piece| split_letters(piece, &heads)).collect();
    }
    if forced.is_none() {
        diagnostics.extend(lookalikes::check(text, file, notation, drafts, &heads));
    }
    notation
}

fn guess_notation(
    drafts: &[Draft],
    heads: &HashSet<String>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Notation {
    let is_capital = |name: &str| {
        let mut letters = name.trim_end_matches('\'').chars();
        letters.next().is_some_and(char::is_uppercase) && letters.next().is_none()
    };
    if !heads.iter().all(|head| is_capital(head)) {
        return Notation::Textbook;
    }
    let words = || {
        let pieces = drafts.iter().flat_map(|draft| &draft.pieces);
        let words = pieces.filter(|piece| piece.shape == Shape::Word);
        words
            .map(|word| (word, split_letters(word, heads)))
            .filter(|(_, letters)| letters.len() > 1)
    };
    let is_glued = |letters: &[Piece]| {
        let mut capitals = letters.iter().filter(|letter| is_capital(&letter.text)).peekable();
        capitals.peek().is_some() && capitals.all(|capital| heads.contains(&capital.text))
    };
    let is_letters =
        |word: &Piece| word.text.chars().all(|c| "abcd01".contains(c)) && word.text != "add";
    let guess = |word: &Piece, reading: String, other: &str, same: &str| {
        Diagnostic::new(
            Code::GuessedReading,
            word.loc,
            format!("`{}` is read as {reading}", word.text),
        )
        .help(format!("for the other reading, start the grammar with `#![notation({other})]`"))
        .help(format!("to keep this one without the warning, use `#![notation({same})]`"))
    };
    if let Some((word, letters)) = words().find(|(_, letters)| is_glued(letters)) {
        let letters: Vec<&str> = letters.iter().map(|letter| letter.text.as_str()).collect();
        let reading = format!("`{}`: in this grammar each letter is a symbol", letters.join(" "));
        diagnostics.push(guess(word, reading, "textbook", "compact"));
        return Notation::Compact;
    }
    if let Some((word, _)) = words().find(|(word, _)| is_letters(word)) {
        diagnostics.push(guess(
            word,
            "one terminal, not one for each letter".into(),
            "compact",
            "textbook",
        ));
    }
    Notation::Textbook
}

/// The part of `piece` that starts at `at` in its text. Primes were made one byte long, so the
/// last part takes up the difference.
fn part(piece: &Piece, at: usize, text: &str) -> Piece {
    let start = piece.loc.start + at;
    let end = if at + text.len() == piece.text.len() { piece.loc.end } else { start + text.len() };
    let shape = if text == "-" { Shape::Punctuation } else { piece.shape };
    Piece { shape, text: text.to_owned(), loc: Loc::new(start, end) }
}

/// `E-T` is three symbols and `stmt-list` one: a hyphen is a minus when a head stands by it.
fn split_hyphens(piece: &Piece, heads: &HashSet<String>) -> Vec<Piece> {
    let is_minus = |part: &str| heads.contains(part) || part.chars().count() == 1;
    let is_like_a_head = || {
        let hyphenated = heads.iter().filter(|head| head.contains('-')).map(String::as_str);
        spelling::nearest(&piece.text, hyphenated, 1).is_some()
    };
    let splits = piece.shape == Shape::Word && piece.text.contains('-');
    if !splits || !piece.text.split('-').any(is_minus) || is_like_a_head() {
        return vec![piece.clone()];
    }
    let (mut parts, mut at) = (Vec::new(), 0);
    for word in piece.text.split('-') {
        parts.extend((at > 0).then(|| part(piece, at - 1, "-")));
        parts.push(part(piece, at, word));
        at += word.len() + 1;
    }
    parts
}

fn split_letters(piece: &Piece, heads: &HashSet<String>) -> Vec<Piece> {
    let splits = matches!(piece.shape, Shape::Word | Shape::Punctuation);
    if !splits || EMPTY.contains(&piece.text.as_str()) || heads.contains(&piece.text) {
        return vec![piece.clone()];
    }
    let (mut parts, mut at) = (Vec::new(), 0);
    while let Some(first) = piece.text[at..].chars().next() {
        let rest = &piece.text[at..];
        let len =
            WHOLE.iter().find(|word| rest.starts_with(*word)).map_or(first.len_utf8(), |w| w.len());
        let len = rest.len() - rest[len..].trim_start_matches('\'').len();
        parts.push(part(piece, at, &rest[..len]));
        at += len;
    }
    parts
}
