//! Works out a syntax error after the fact, by running the recognizer over the same tokens.
//! Every back end and recovery get their errors here, so they all give the same ones.

mod hints;
mod spelling;
mod summary;
mod words;

use alloc::vec::Vec;

pub(crate) use spelling::is_misspelling;
pub use summary::Summaries;
pub(crate) use words::{join, name, noun, quote};

use crate::Error;
use crate::lean::{LeanIterator, LeanVec};
use crate::lexer::{LexError, Lexeme};
use crate::predicate::{IMAGINED, Known};
use crate::table::{END, Kind, Program, Recognizer, State, Stop};

/// An error, with what recovery needs to know of it.
pub(crate) struct Diagnosis<'a> {
    pub error: Error,
    /// The place of its token in the window.
    pub index: usize,
    /// Whether the message says all there is to say, so that a repair would only confuse.
    pub is_explained: bool,
    /// The expected tokens that a rule stands for in the message, each with that rule's label.
    pub covered: Vec<(Kind, &'a str)>,
}

/// How many tokens before an error an unclosed token may be, and still take the blame.
const BLAME: usize = 2;

/// How many tokens before a failure must be looked at again.
pub(crate) fn look_back(program: &Program<'_>) -> usize {
    program.lookahead.max(BLAME)
}

/// The error for the first token of `window` that no input can have there; `None` if there is no
/// such token. `state` is the parser's before the window, which reaches from [`look_back`] tokens
/// before the failure to all that a decision there could see.
pub(crate) fn diagnose(
    recognizer: &mut Recognizer<'_>,
    state: State,
    (window, known): (&[Lexeme], Known<'_>),
    text: Option<&str>,
) -> Option<Error> {
    let stuck = first_refused(recognizer, state, (window, known))?;
    Some(blame(recognizer, (state, &[]), (window, known, stuck), text).error)
}

pub(crate) fn first_refused(
    recognizer: &mut Recognizer<'_>,
    state: State,
    (window, known): (&[Lexeme], Known<'_>),
) -> Option<usize> {
    let kinds: Vec<Kind> = window.iter().map(|token| token.kind).into_vec();
    (0..window.len()).find(|&n| recognizer.viable(state, &kinds[..=n], known).is_none())
}

/// As [`diagnose`], where that token is the one at `stuck`. `rivals` have come to the same place by
/// other tokens.
pub(crate) fn blame<'a>(
    recognizer: &mut Recognizer<'a>,
    (start, rivals): (State, &[State]),
    (window, known, stuck): (&[Lexeme], Known<'_>, usize),
    text: Option<&str>,
) -> Diagnosis<'a> {
    let mut kinds: Vec<Kind> = window.iter().map(|token| token.kind).into_vec();
    let unclosed = |&n: &usize| matches!(window[n].problem, Some(LexError::Unclosed { .. }));
    let index = (stuck.saturating_sub(BLAME)..stuck).find(unclosed).unwrap_or(stuck);

    let (program, token, mut wanted) = (recognizer.program, &window[index], Vec::new());
    let (state, taken) = recognizer.settle(start, &kinds[..index], known);
    let is_chained = taken == index
        && recognizer.advance(&mut { state }, &[token.kind], &|_, id| known(index, id))
            == Stop::Barred;
    for kind in 0..program.terminals.invalid {
        kinds[index] = kind;
        // Another token of the same kind might do, but the input has only one end.
        let real = index + usize::from(kind == END && token.kind == END);
        let known = |at: usize, id| (taken + at < real).then(|| known(taken + at, id)).flatten();
        let is_wanted = recognizer.viable(state, &kinds[taken..=index], &known) == Some(kind)
            || rivals
                .iter()
                .any(|&rival| recognizer.viable(rival, &[kind], IMAGINED) == Some(kind));
        wanted.push_all(is_wanted.then_some(kind));
    }
    let expected = summary::labels(&program.terminals, &wanted);
    let found =
        name(&program.terminals, token.kind, text.and_then(|it| it.get(token.span.range())));
    let explained = words::broken(&program.terminals, token, text)
        .or_else(|| is_chained.then(|| words::chained(&found, token.span)))
        .or_else(|| words::misindented(&program.terminals, token, &wanted));
    if let Some(mut error) = explained {
        error.0.expected = expected.join("\n");
        return Diagnosis { error, index, is_explained: true, covered: Vec::new() };
    }

    let (mut rules, own) = (Vec::new(), (state, &kinds[taken..index]));
    for (state, before) in rivals.iter().map(|&rival| (rival, &[][..])).chain([own]) {
        recognizer.pending(state, before, &|at, id| known(taken + at, id), &mut |address| {
            summary::starting_at(program, address, &mut rules)
        });
    }
    let listing = summary::list(program, &rules, &wanted, found.chars().count());
    let mut error =
        words::unexpected(&program.terminals, (token, &found), (&expected, &listing), text);
    error.0.expected = expected.join("\n");
    if let Some(text) = text {
        // These few tries are no part of any budget.
        let work = recognizer.work;
        hints::add(&mut error, recognizer, start, (&window[..=index], &wanted), text);
        recognizer.work = work;
    }
    Diagnosis { error, index, is_explained: false, covered: listing.covered }
}
