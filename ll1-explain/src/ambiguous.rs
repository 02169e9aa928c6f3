//! Finds sentences that have two trees, in a grammar whose `lookahead` lets it build regardless.
//!
//! Each choice that an automaton does not settle is searched as a conflict would be. The search
//! knows nothing of guards and levels, so a sentence counts only if both its derivations keep to
//! them, and the real parser takes it.

use ll1_grammar::Analysed;
use ll1_grammar::analysis::ConflictKind;
use ll1_grammar::decision::Decisions;
use ll1_grammar::diagnostic::{Code, Diagnostic};
use ll1_grammar::limits;
use ll1_grammar::lower::{Choice, NtId, Origin};
use ll1_grammar::resolve::{Lookahead, RuleId, TermId};
use ll1_grammar::util::{LeanIterator, LeanVec, SortedMap, TermSet};
use ll1_runtime::__internal::Verdict;

use crate::derive::Derivation;
use crate::example::two_trees;
use crate::message::{Writer, wrap};
use crate::pair_search::PairSearch;
use crate::paths::Paths;
use crate::problem::Problem;
use crate::recognizer::Recognizer;

/// The states that the search may make for one pair of productions, and for all. This is spent on
/// grammars that build, so it is small.
const BUDGET: usize = 6_000;
const TOTAL_BUDGET: usize = 50_000;
/// Of a fork's candidates, so many are paired with each other.
const CANDIDATES: usize = 8;

/// By rule and two of its productions, the preferred one first: the tokens on which both may fit.
pub(crate) type Suspects = SortedMap<(NtId, [usize; 2]), TermSet>;

/// Choices that a guard or `greedy` settles are left out, as the user has said what is meant.
pub(crate) fn suspects(analysed: &Analysed) -> Suspects {
    let (Analysed { grammar, cfg, sets, .. }, mut suspects) = (analysed, Suspects::default());
    let is_wanted = |rule: NtId| {
        let allowed =
            grammar.options.allowed.iter().chain(&grammar.rules[cfg.rules[rule].owner].allowed);
        cfg.rules[rule].lookahead == Lookahead::Unbounded
            && !{ allowed }.any(|it| *it == Code::Ambiguous)
    };
    let mut add = |rule: NtId, [a, b]: [usize; 2], token: TermId| {
        let pair = [a, b].map(|index| &cfg.rules[rule].productions[index]);
        let is_empty = |own: usize| sets.is_nullable(&pair[own].body);
        let is_greedy = is_empty(0) != is_empty(1)
            && sets.follow[rule].contains(token)
            && !sets.strict_follow[rule].contains(token);
        if !is_greedy
            && pair.iter().all(|it| {
                it.guard.as_ref().is_none_or(|guard| guard.is_negative && guard.predicate.is_none())
            })
        {
            suspects.or_default((rule, [a.min(b), a.max(b)])).insert(token);
        }
    };
    for rule in cfg.ids().filter(|&rule| is_wanted(rule)) {
        for (token, fork) in analysed.readings.forks(rule).filter(|it| it.1.may_simulate) {
            // From a promise on, `precedence` has a say, or the choice is that of a loop further out.
            let promise = fork.exits.iter().find(|(_, exit)| exit.is_promise);
            let count = promise.map_or(CANDIDATES, |&(place, _)| place.min(CANDIDATES));
            let end = promise.map(|&(place, _)| fork.candidates[place]);
            for (place, &later) in fork.candidates.iter().enumerate().take(CANDIDATES) {
                let rivals = if Some(later) == end { place.min(count) } else { place };
                for &earlier in fork.candidates[..rivals].iter().filter(|&&it| Some(it) != end) {
                    add(rule, [earlier, later], token);
                }
            }
        }
    }
    // A choice such as the dangling `else` is settled without a fork.
    for conflict in analysed
        .conflicts
        .read
        .iter()
        .filter(|it| it.kind == ConflictKind::FirstFollow && is_wanted(it.rule))
    {
        let forks = analysed.readings.forks(conflict.rule).filter(|it| it.1.candidates.len() > 1);
        let tokens = conflict.tokens.without(&forks.map(|it| it.0).collect());
        tokens.iter().each(|token| add(conflict.rule, conflict.productions, token));
    }
    suspects
}

/// At most one for each choice in the user's grammar.
pub(crate) fn warnings(
    writer: &Writer<'_>,
    paths: &Paths<'_>,
    decisions: &Decisions,
    suspects: &Suspects,
) -> Vec<Diagnostic> {
    let (model, recognizer) = (writer.model, Recognizer::new(writer.model.analysed, decisions));
    let (mut found, mut left) = (Vec::<Diagnostic>::new(), TOTAL_BUDGET);
    for (index, (&(rule, productions), tokens)) in suspects.iter().enumerate() {
        let choice = Problem::between(model, Code::Ambiguous, rule, productions, tokens);
        // Most searches end at once, and leave their share to the others.
        let share = BUDGET.min(left * 4 / (suspects.len() - index + 3));
        let mut budget = share;
        let is_real = |both: &[Derivation; 2]| {
            both.iter().all(|it| it.keeps_to_conditions(&model.analysed.soft))
                && recognizer.verdict(both[0].entry, &both[0].tokens) == Verdict::Accepted
        };
        let pair = [choice.rivals[0], choice.rivals[1]];
        let both = PairSearch::ambiguity(paths, &[pair], &mut budget, &|moves| {
            two_trees(paths, moves).filter(is_real)
        });
        left -= share - budget;
        let new = both.map(|both| writer.at_uses(&choice, warning(writer, &choice, &both)));
        found.push_all(new.filter(|new| {
            found.iter().all(|old| old.labels != new.labels && old.ambiguous != new.ambiguous)
        }));
    }
    found.truncate(limits::DIAGNOSTICS);
    found
}

fn warning(writer: &Writer<'_>, choice: &Problem<'_>, both: &[Derivation; 2]) -> Diagnostic {
    let (model, words) = (writer.model, &writer.words);
    let token = both[0]
        .tokens
        .iter()
        .copied()
        .rfind(|&it| choice.tokens.contains(it))
        .unwrap_or(TermId::END);
    let [taken, other] = [0, 1].map(|rival| choice.origin(model, rival, token));
    // A negative guard puts its alternative first, as any guard does.
    let has_guard =
        |rival: usize| model.production(choice.rivals[rival]).is_some_and(|it| it.guard.is_some());
    let (taken, other, both) = match has_guard(1) && !has_guard(0) {
        true => (other, taken, [&both[1], &both[0]]),
        false => (taken, other, [&both[0], &both[1]]),
    };
    let entry = match both[0].entry {
        RuleId(0) => String::new(),
        rule => format!(" as {}", writer.rule_name(rule)),
    };
    let title = format!("{} can be parsed{entry} in two ways", words.quoted(&both[0].tokens));
    let mut warning = Diagnostic::new(Code::Ambiguous, taken.loc, title);
    let stops = matches!(other, Origin { choice: Choice::Skip | Choice::Finish, .. });
    warning = match stops {
        true => warning.here("(1) the parser goes on here, where (2) it could stop"),
        false => warning.here("(1) the parser takes this").label(other.loc, "(2) this fits too"),
    };
    warning.ambiguous = Some(words.raw(&both[0].tokens));
    warning.notes.push(("ambiguous", writer.ambiguity(both)));
    let owner = writer.rule_name(model.cfg.rules[choice.rule].owner);
    let help = match stops {
        true => format!("if that is what you mean, put `#[greedy]` before the rule for {owner}"),
        false => format!(
            "if that is what you mean, put `#[allow(ambiguous)]` before the rule for {owner}; for the other, write (2) before (1)"
        ),
    };
    let given = format!(
        "the parser gives the first, (1) {}, and not (2) {}",
        writer.how(taken),
        writer.how(other)
    );
    warning.note(wrap(&given)).help(wrap(&help))
}
