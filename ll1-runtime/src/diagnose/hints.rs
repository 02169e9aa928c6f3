//! Guesses at the mistake that the few tokens before an error are enough for: a mistyped keyword,
//! and a token left out at the end of a line. They are all that `parse` adds to an error. Recovery
//! puts its own finding in their place.

use alloc::vec::Vec;

use super::{BLAME, is_misspelling, name, noun};
use crate::Error;
use crate::Span;
use crate::lean::LeanVec;
use crate::lexer::Lexeme;
use crate::predicate::IMAGINED;
use crate::remark::Guess;
use crate::table::{END, Kind, Recognizer, State};

/// `window` starts at `state` and ends in the token of `error`, in whose place `wanted` could stand.
pub(super) fn add(
    error: &mut Error,
    recognizer: &mut Recognizer<'_>,
    state: State,
    (window, wanted): (&[Lexeme], &[Kind]),
    text: &str,
) {
    let (terminals, last) = (recognizer.program.terminals, window.len() - 1);
    let kinds = Vec::of(window.iter().map(|token| token.kind));
    let shown = |token: &Lexeme| name(&terminals, token.kind, text.get(token.span.range()));
    for (index, token) in window.iter().enumerate().rev().take(BLAME + 1) {
        let word = text.get(token.span.range()).unwrap_or("");
        let labels = (0..terminals.invalid).zip(terminals.labels.lines());
        let mut near = labels.filter(|(_, label)| is_misspelling(word, label));
        let mut fits = |keyword: Kind| {
            let kinds = [&kinds[..index], &[keyword], &kinds[index + 1..]].concat();
            recognizer.viable(state, &kinds[..=index], IMAGINED) == Some(keyword)
                && recognizer.viable(state, &kinds, IMAGINED).is_some()
        };
        if let Some((_, keyword)) = near.find(|it| !terminals.is_literal(token.kind) && fits(it.0))
        {
            let guess = Guess::Misspelt { word: shown(token), keyword: keyword.into() };
            return error.0.assume(guess, token.span, index < last);
        }
    }

    let [.., before, found] = window else { return };
    if found.kind != END && !terminals.line_breaks().any(text, before.span.end..found.span.start) {
        return;
    }
    let fitting = wanted.iter().filter(|&&kind| {
        let kinds = [&kinds[..last], &[kind, found.kind]].concat();
        recognizer.viable(state, &kinds, IMAGINED).is_some()
    });
    let fitting = Vec::of(fitting.map(|&kind| terminals.label(kind)));
    let only = fitting.first().copied().filter(|only| fitting.len() == 1 && only.starts_with('`'));
    if let Some(what) = ["`;`", "`,`"].into_iter().find(|it| fitting.contains(it)).or(only) {
        let guess = Guess::Missing { what: noun(what).into(), before: shown(found) };
        error.0.hint(guess, Span::new(before.span.end, before.span.end));
    }
}
