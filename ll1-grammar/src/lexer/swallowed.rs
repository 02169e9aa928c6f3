//! Warns of a token that a longer one always swallows, where a rule needs it.
//!
//! With `TEXT = r"[^\n]+"`, the rule `KEY "=" TEXT` can never start: whatever the key, and with or
//! without a space, `TEXT` also takes the `=` after it.

use ll1_runtime::__private::ALL;

use super::checks::{name, shortest_match};
use super::places::{Neighbours, neighbours};
use super::{DEAD, Lexer, Pattern};
use crate::analysis::Sets;
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::lower::Cfg;
use crate::resolve::{Grammar, Target, TermId};
use crate::util::{LeanIterator, SortedMap, graph, ticks};

/// At most one warning for each token that swallows.
pub(crate) fn swallowed(
    grammar: &Grammar,
    lexer: &Lexer,
    cfg: &Cfg,
    sets: &Sets,
) -> Vec<Diagnostic> {
    let (dfa, mut found) = (&lexer.dfa, SortedMap::<usize, Diagnostic>::default());
    let (start, edges) = (dfa.starts[0], dfa.edges());
    let skips = |state: usize| {
        dfa.accepts[state].filter(|&it| matches!(lexer.patterns[it].target, Target::Skip(_)))
    };
    let neighbours = neighbours(cfg, sets);
    for (pattern, warning) in
        line_breaks(grammar, lexer).into_iter().chain(ties(grammar, lexer, &neighbours))
    {
        found.insert(pattern, warning);
    }
    // The states of the main mode, with nothing on offer, in which each terminal ends.
    let (mut ends, is_main) =
        (SortedMap::<TermId, Vec<usize>>::default(), graph::reachable(&edges, [start]));
    for state in (0..edges.len()).filter(|&state| is_main[state]) {
        if let Some(Pattern { target: Target::Terminal(token), with: None, .. }) =
            dfa.accepts[state].map(|it| &lexer.patterns[it])
        {
            ends.or_default(*token).push(state);
        }
    }
    for (word, keyword) in
        lexer.patterns.iter().filter(|it| it.mode == 0).flat_map(|it| &it.keywords)
    {
        ends.or_default(*keyword).push(dfa.run(start, word));
    }
    let (space, reversed) = (dfa.alphabet.class_of(' '), graph::reversed(&edges));
    let gap = skips(dfa.next[start][space]).map(|_| space);
    for (token, (followers, loc)) in neighbours {
        let Some(states) = ends.get(&token) else { continue };
        let swallower = |class: usize| {
            let mut winners = states.iter().map(|&state| dfa.accepts[dfa.next[state][class]]);
            let first = winners
                .next()?
                .filter(|&it| lexer.patterns[it].target != Target::Terminal(token))?;
            winners.all(|winner| winner == Some(first)).then_some(first)
        };
        if gap.is_some_and(|gap| swallower(gap).is_none()) {
            continue;
        }
        for (follower, own) in followers.iter().filter_map(|it| Some((it, ends.get(&it)?))) {
            let leads = graph::reachable(&reversed, own.iter().copied());
            let mut firsts = (0..dfa.alphabet.count)
                .filter(|&class| dfa.next[start][class] != DEAD && leads[dfa.next[start][class]]);
            let Some(by) = firsts
                .next()
                .and_then(swallower)
                .filter(|&by| firsts.all(|it| swallower(it) == Some(by)))
            else {
                continue;
            };
            let (pattern, [first, second]) = (
                &lexer.patterns[by],
                [token, follower].map(|it| ticks(&grammar.terminals[it].name)),
            );
            let Target::Terminal(swallowing) = pattern.target else { continue };
            found.get_or(by, || {
                let message = format!(
                    "{} always swallows {first} before {second}",
                    name(grammar, pattern.target)
                );
                let warning = Diagnostic::new(Code::Swallowed, loc, message)
                    .here("the longest match is never this");
                let help = format!(
                    "add `soft {};`, so that it matches only where the parser can take it",
                    grammar.terminals[swallowing].spelling()
                );
                warning.label(pattern.loc.unwrap_or(loc), "this matches more").help(help)
            });
            break;
        }
    }
    found.into_iter().map(|it| it.1).take(limits::DIAGNOSTICS).into_vec()
}

/// The first state of the main mode with every soft token on offer.
fn with_all(grammar: &Grammar, lexer: &Lexer) -> usize {
    *lexer.dfa.starts.get(usize::from(ALL) * grammar.modes.len()).unwrap_or(&lexer.dfa.starts[0])
}

/// A skip that takes a line break along with blanks or a comment, where that is a token.
fn line_breaks(grammar: &Grammar, lexer: &Lexer) -> Option<(usize, Diagnostic)> {
    let winner = |text: &str| lexer.dfa.accepts[lexer.dfa.run(with_all(grammar, lexer), text)];
    let Target::Terminal(token) = lexer.patterns[winner("\n")?].target else { return None };
    let comments = ["# \n", "// \n", "-- \n", "; \n"].iter().filter(|_| grammar.layout.is_some());
    let mut winners = [" \n"].iter().chain(comments).filter_map(|text| winner(text));
    let skip = winners.find(|&it| matches!(lexer.patterns[it].target, Target::Skip(_)))?;
    let message = format!(
        "this skips line breaks that should be {}",
        ticks(&grammar.terminals[token].spelling())
    );
    let warning = Diagnostic::new(Code::Swallowed, lexer.patterns[skip].loc?, message);
    Some((
        skip,
        warning.help(r##"let it stop before a line break, as `r"[ \t\r]+"` and `r"#[^\n]*"` do"##),
    ))
}

/// The patterns that win a tie with a soft one, in a place where only that can stand.
fn ties(grammar: &Grammar, lexer: &Lexer, neighbours: &Neighbours) -> Vec<(usize, Diagnostic)> {
    let tie = |soft: &Pattern| {
        let (token, text) = (soft.soft.filter(|_| soft.mode == 0)?, shortest_match(soft)?);
        let by = lexer.dfa.accepts[lexer.dfa.run(with_all(grammar, lexer), &text)]?;
        let Pattern { target: Target::Terminal(rival), soft: None, literal: None, .. } =
            lexer.patterns[by]
        else {
            return None;
        };
        neighbours.iter().find(|(_, (next, _))| next.contains(token) && !next.contains(rival))?;
        let (own, theirs) = (&grammar.terminals[token].name, &grammar.terminals[rival].name);
        let message =
            format!("`{theirs}` takes {} even where only `{own}` can stand", ticks(&text));
        let warning = Diagnostic::new(Code::Swallowed, soft.loc?, message)
            .label(lexer.patterns[by].loc?, "on a tie the earlier pattern wins");
        Some((by, warning.help(format!("declare `{own}` first, or add `soft {theirs};`"))))
    };
    lexer.patterns.iter().filter_map(tie).into_vec()
}
