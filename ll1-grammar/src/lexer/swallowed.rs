//! Warns of a token that a longer one swallows, where a rule needs it.
//!
//! With `TEXT = r"[^\n]+"`, the rule `KEY "=" TEXT` can never start: whatever the key, and with or
//! without a space, `TEXT` also takes the `=` after it. With a token `")."`, the rule `"(" NAME ")" "."`
//! needs a space before its dot.

use ll1_runtime::__internal::ALL;

use super::checks::{alone, name, shortest_match};
use super::places::{Neighbours, Place, each_place, neighbours};
use super::{DEAD, Lexer, Pattern};
use crate::analysis::Sets;
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::lower::{Cfg, SymbolKind};
use crate::resolve::{Grammar, Target, TermId};
use crate::util::{LeanIterator, SortedMap, graph, ticks};

/// The most pairs of tokens that are tried without a space between them.
const MAX_PAIRS: usize = 200_000;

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
    let (neighbours, samples) = (neighbours(cfg, sets), samples(grammar, lexer));
    for (pattern, warning) in
        line_breaks(grammar, lexer).into_iter().chain(ties(grammar, lexer, &neighbours, &samples))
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
    for (&token, &(ref followers, loc)) in neighbours.iter() {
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
                suggest_soft(warning, grammar, pattern, swallowing)
            });
            break;
        }
    }
    // A token that no rule uses is there to refuse what it matches, such as `1..2` in Lua.
    let is_used = |by: usize| matches!(lexer.patterns[by].target, Target::Terminal(it) if neighbours.get(&it).is_some());
    // Tokens that meet only through several rules are left alone: most languages have such pairs, as
    // in Lua's `local a <const>= 1`, and mean them to need a space.
    let mut budget = MAX_PAIRS;
    each_place(cfg, sets, |place| {
        for follower in place.followers.iter().take(budget) {
            budget -= 1;
            if let Some((by, warning)) = run_together(grammar, lexer, &samples, &place, follower)
                && is_used(by)
            {
                found.get_or(by, || warning);
            }
        }
    });
    found.into_iter().map(|it| it.1).take(limits::DIAGNOSTICS).into_vec()
}

/// Adds the fix for the `pattern` of a `token` that swallows another.
fn suggest_soft(
    warning: Diagnostic,
    grammar: &Grammar,
    pattern: &Pattern,
    token: TermId,
) -> Diagnostic {
    let help = format!(
        "add `soft {};`, so that it matches only where the parser can take it",
        grammar.terminals[token].spelling()
    );
    let loc = pattern.loc.unwrap_or(warning.loc());
    warning.label(loc, "this matches more").help(help)
}

/// For each terminal that is only in the main mode and does no more than match, a shortest text.
fn samples(grammar: &Grammar, lexer: &Lexer) -> Vec<Option<String>> {
    let mut samples = vec![None; grammar.terminals.len()];
    for (state, text) in lexer.dfa.shortest_texts(with_all(grammar, lexer)) {
        if let Some(Target::Terminal(token)) =
            lexer.dfa.accepts[state].map(|it| lexer.patterns[it].target)
        {
            samples[token].get_or_insert(text);
        }
    }
    for pattern in &lexer.patterns {
        for (word, keyword) in &pattern.keywords {
            samples[*keyword] = Some(word.clone());
        }
    }
    for pattern in lexer.patterns.iter().filter(|it| it.mode != 0 || !it.is_plain()) {
        if let Target::Terminal(token) = pattern.target {
            samples[token] = None;
        }
    }
    samples
}

/// A token that the parser cannot take at `place`, but that takes both the token there and `follower`
/// if no space is between them.
fn run_together(
    grammar: &Grammar,
    lexer: &Lexer,
    samples: &[Option<String>],
    place: &Place<'_>,
    follower: TermId,
) -> Option<(usize, Diagnostic)> {
    let (dfa, own, next) =
        (&lexer.dfa, samples[place.token.0].as_ref()?, samples[follower.0].as_ref()?);
    // Everybody expects to write a space between two words.
    let is_word = |c: char| c.is_alphanumeric() || c == '_';
    if own.ends_with(is_word) && next.starts_with(is_word) {
        return None;
    }
    // Where the production spells out the follower, the tokens after that are known too.
    let row = place.rest.iter().filter(|symbol| !symbol.is_step()).map_while(|symbol| match symbol
        .kind
    {
        SymbolKind::Token(token) => samples[token.0].as_ref(),
        _ => None,
    });
    let (mut state, mut text, mut longest) = (dfa.run(dfa.starts[0], own), own.clone(), None);
    for c in [next].into_iter().chain(row.skip(1)).flat_map(|sample| sample.chars()) {
        state = dfa.next[state][dfa.alphabet.class_of(c)];
        if state == DEAD {
            break;
        }
        text.push(c);
        longest = dfa.accepts[state].map(|by| (by, text.len())).or(longest);
    }
    let (by, len) = longest.filter(|&(_, len)| len >= own.len() + next.len())?;
    let pattern @ &Pattern { target: Target::Terminal(swallowing), loc: Some(_), .. } =
        &lexer.patterns[by]
    else {
        return None;
    };
    let keyword = pattern.keywords.iter().find(|(word, _)| *word == text[..len]);
    if keyword.is_some() || swallowing == place.token || place.rivals.contains(swallowing) {
        return None;
    }
    let [first, second] = [place.token, follower].map(|it| ticks(&grammar.terminals[it].name));
    let message =
        format!("{} swallows {first} directly before {second}", name(grammar, pattern.target));
    let warning = Diagnostic::new(Code::Swallowed, place.loc, message)
        .here(format!("{} is refused here, as it is read as one token", ticks(&text[..len])));
    Some((by, suggest_soft(warning, grammar, pattern, swallowing)))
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
fn ties(
    grammar: &Grammar,
    lexer: &Lexer,
    neighbours: &Neighbours,
    samples: &[Option<String>],
) -> Vec<(usize, Diagnostic)> {
    let tie = |soft: &Pattern, token: TermId, text: &str| {
        let by = lexer.dfa.accepts[lexer.dfa.run(with_all(grammar, lexer), text)]?;
        let Pattern { target: Target::Terminal(rival), soft: None, literal: None, .. } =
            lexer.patterns[by]
        else {
            return None;
        };
        neighbours.iter().find(|(_, (next, _))| next.contains(token) && !next.contains(rival))?;
        let (own, theirs) = (&grammar.terminals[token].name, &grammar.terminals[rival].name);
        let message = format!("`{theirs}` takes {} even where only `{own}` can stand", ticks(text));
        let warning = Diagnostic::new(Code::Swallowed, soft.loc?, message)
            .label(lexer.patterns[by].loc?, "on a tie the earlier pattern wins");
        Some((by, warning.help(format!("declare `{own}` first, or add `soft {theirs};`"))))
    };
    let first_tie = |soft: &Pattern| {
        let (token, dfa) = (soft.soft.filter(|_| soft.mode == 0)?, alone(soft)?);
        let shortest = shortest_match(&dfa, 0);
        let mut texts =
            shortest.iter().chain(samples.iter().flatten().filter(|text| dfa.matches(0, text)));
        texts.find_map(|text| tie(soft, token, text))
    };
    lexer.patterns.iter().filter_map(first_tie).collect()
}
