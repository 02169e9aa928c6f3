//! Errors for a lexer that is too large, and for tokens that can never win.

use super::dfa::Overflow;
use super::{Dfa, Lexer, Pattern};
use crate::diagnostic::{Code, Diagnostic};
use crate::resolve::{Grammar, Target};
use crate::util::{LeanIterator, ticks};

pub(super) fn name(grammar: &Grammar, target: Target) -> String {
    match target {
        Target::Terminal(terminal) => {
            format!("the token {}", ticks(&grammar.terminals[terminal].name))
        }
        Target::Skip(0) => "the `skip` pattern".to_owned(),
        Target::Skip(skip) => format!("the `skip` pattern `{}`", grammar.skips[skip].name),
    }
}

pub(super) fn too_large(grammar: &Grammar, patterns: &[Pattern], overflow: Overflow) -> Diagnostic {
    let culprit = patterns.get(overflow.pattern);
    let name = culprit.map_or("a mode".to_owned(), |pattern| name(grammar, pattern.target));
    let message = format!("{name} takes the lexer past the limit of {}", overflow.limit);
    Diagnostic::new(Code::HugeLexer, culprit.and_then(|pattern| pattern.loc).unwrap_or_default(), message)
        .note("counted repetition such as `{30}` multiplies states, above all after an open-ended `*`")
        .help("match more loosely and check the text in an action, or find the token's end in a `with` function")
}

pub(super) fn hidden(grammar: &Grammar, lexer: &Lexer) -> Vec<Diagnostic> {
    let mut wins = vec![false; lexer.patterns.len()];
    (0..lexer.dfa.next.len())
        .flat_map(|state| lexer.dfa.winners(state))
        .each(|pattern| wins[pattern] = true);
    let is_fallback = |target| {
        lexer
            .soft
            .iter()
            .enumerate()
            .any(|(keyword, &token)| keyword != token.0 && target == Target::Terminal(token))
    };
    let losers = lexer
        .patterns
        .iter()
        .zip(wins)
        .filter(|(pattern, wins)| !wins && !is_fallback(pattern.target));
    let errors = losers.filter_map(|(pattern, _)| {
        let message = format!("{} can never match", name(grammar, pattern.target));
        let error = Diagnostic::new(Code::HiddenToken, pattern.loc?, message);
        let Some(text) = alone(pattern).and_then(|dfa| shortest_match(&dfa, pattern.mode)) else {
            return Some(error.note("no text matches its pattern"));
        };
        let winner = &lexer.patterns
            [lexer.dfa.winners(lexer.dfa.run(lexer.dfa.starts[pattern.mode], &text)).next()?];
        let help = match winner.literal {
            Some(_) => {
                "on a tie a literal beats a pattern: use either the literal or the token, not both"
            }
            None => "on a tie the earlier pattern wins: declare this one first, or make both `soft` if they stand in different places",
        };
        let remark =
            format!("{} also matches {}, and wins", name(grammar, winner.target), ticks(&text));
        Some(
            error
                .here("all that this matches, something else wins")
                .label(winner.loc?, remark)
                .help(help),
        )
    });
    errors.take(crate::limits::DIAGNOSTICS).into_vec()
}

/// The automaton of `pattern` with no rivals.
pub(super) fn alone(pattern: &Pattern) -> Option<Dfa> {
    Dfa::new(std::slice::from_ref(pattern), pattern.mode + 1, &[pattern.soft.into_iter().collect()])
        .ok()
}

/// A shortest text that `dfa` matches in `mode`.
pub(super) fn shortest_match(dfa: &Dfa, mode: usize) -> Option<String> {
    let mut texts = dfa.shortest_texts(dfa.starts[mode]);
    texts.find(|(state, _)| dfa.winners(*state).next().is_some()).map(|(_, text)| text)
}
