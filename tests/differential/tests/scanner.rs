//! Random token sets through the table and through the compiled, fused scanner, against a plain longest match.

use std::path::Path;

use ll1_differential::batch::{self, Job};
use ll1_differential::memory::with_parser;
use ll1_differential::observe::{Observation, list};
use ll1_differential::random::{Random, seeds};
use ll1_differential::report::{Report, same};
use ll1_differential::token_sets::{Lexeme, TokenSet, lazy_pattern};
use ll1_grammar::Analysed;
use ll1_grammar::lexer::Lexer;
use regex_automata::meta::Regex;

/// Token sets in one program.
const BATCH: usize = 40;

/// In place of the outline, the tokens of the tree, which it has even after an error.
const CALL: &str = r#"
    let tree = tree(input);
    assert_same_leaves(input, &tree, &self::tree(&format!("{input}\u{10ffff}\u{10ffff}")));
    let tokens = tree.root().preorder().filter(|node| node.is_token() && !node.is_trivia());
    let tokens = list(tokens.map(|node| format!("{}{}", node.name(), node.span().show())));
    Observation { tree: tokens, details: String::new(), ..Observation::new(input, parse(input), &tree) }
"#;

#[test]
#[ignore = "compiles a batch of parsers"]
fn scanners_take_the_longest_match() {
    let (mut report, folder) =
        (Report::default(), Path::new(env!("CARGO_TARGET_TMPDIR")).join("scanners"));
    for seeds in Vec::from_iter(seeds(40)).chunks(BATCH) {
        let sets: Vec<TokenSet> = seeds.iter().map(|&seed| TokenSet::new(seed)).collect();
        let jobs = seeds.iter().zip(&sets).map(|(&seed, set)| {
            let backend = if seed % 4 == 3 { "#![backend(table)]\n" } else { "" };
            Job {
                grammar: format!("{backend}{}", set.grammar(true)),
                call: CALL.to_owned(),
                inputs: set.inputs(seed),
            }
        });
        let jobs: Vec<Job> = jobs.collect();
        for (n, answers) in batch::run(&folder, &jobs).iter().enumerate() {
            let mut lexer = sets[n].lexer(true);
            report.count("token sets");
            for (input, found) in jobs[n].inputs.iter().zip(answers) {
                let (tokens, stuck) = lexer(input);
                report.count(if stuck.is_some() { "refused" } else { "accepted" });
                report.record(
                    seeds[n],
                    &jobs[n].grammar,
                    input,
                    check(found, &tokens, stuck, &sets[n]),
                );
            }
        }
    }
    report.finish();
}

#[test]
fn tables_take_the_longest_match() {
    let mut report = Report::default();
    for seed in seeds(12) {
        let set = TokenSet::new(seed);
        let (text, mut lexer) = (set.grammar(false), set.lexer(false));
        with_parser(&text, |parse| {
            for input in set.inputs(seed).iter().step_by(3) {
                let (found, (tokens, stuck)) = (parse(input).tree, lexer(input));
                let verdict = match stuck {
                    Some(_) if found == "unclosed" => Ok(()),
                    Some(stuck) => same(
                        "the error",
                        found.split(", expected").next().unwrap(),
                        &format!("error at {stuck}"),
                    ),
                    None => same(
                        "the tokens",
                        &found,
                        &list(
                            tokens
                                .iter()
                                .map(|(name, start, end)| format!("{name}@{start}..{end}")),
                        ),
                    ),
                };
                report.record(seed, &text, input, verdict);
            }
        });
    }
    report.finish();
}

#[test]
fn lazy_repetitions_end_where_the_regex_crate_ends_them() {
    let mut report = Report::default();
    for seed in seeds(300) {
        let random = &mut Random(seed);
        let pattern = lazy_pattern(random);
        let text = format!("#![no_skip]\ntoken T = {pattern:?};\ns -> T;\n");
        let analysed = Analysed::new(&text);
        let Some(Lexer { dfa, .. }) = analysed.lexer else {
            assert!(analysed.diagnostics.iter().any(|it| it.code.as_str() == "E205"), "{text}");
            report.count("over the limit of states");
            continue;
        };
        let regex = Regex::new(&format!("^{pattern}")).unwrap();
        for _ in 0..100 {
            let input = "a".to_owned()
                + &random.list(1..12, |random| *random.pick(&["a", "b", "c"])).concat();
            let is_match =
                |&end: &usize| dfa.accepts[dfa.run(dfa.starts[0], &input[..end])].is_some();
            let (found, wanted) =
                ((0..=input.len()).rfind(is_match), regex.find(&input).map(|it| it.end()));
            report.count(if wanted.is_some() { "matched" } else { "refused" });
            report.record(
                seed,
                &text,
                &input,
                same("the end", &format!("{found:?}"), &format!("{wanted:?}")),
            );
        }
    }
    report.require(&["matched", "refused"]);
    report.finish();
}

fn check(
    found: &Observation,
    tokens: &[Lexeme<'_>],
    stuck: Option<usize>,
    set: &TokenSet,
) -> Result<(), String> {
    let shown = || tokens.iter().map(|(name, start, end)| format!("{name}@{start}..{end}"));
    let log = Vec::from_iter(shown().map(|token| token + "()")).join(" ");
    same("the tokens of `parse`", &found.log, &log)?;
    let Some(stuck) = stuck else {
        same("the result of `parse`", &found.parsed, "()")?;
        return same("the tokens of `tree`", &found.tree, &list(shown()));
    };
    // An unclosed token up to two tokens earlier may take the blame.
    let is_unclosed = found.parsed == "unclosed";
    if !is_unclosed {
        let place = found.parsed.split(", expected").next().unwrap_or_default();
        same("the error", place, &format!("error at {stuck}"))?;
    }
    // A repair before the error may have put other soft tokens on offer.
    if set.has_soft() {
        return Ok(());
    }
    let leaves = list(shown().take(tokens.len().saturating_sub(2 * usize::from(is_unclosed))));
    // Or it may have changed the mode, so then only the tokens before it are the same.
    let repair = ["@,", "error@"].iter().filter_map(|mark| found.tree.find(mark)).min();
    let unrepaired = repair
        .filter(|_| set.has_modes())
        .map_or(usize::MAX, |at| found.tree[..at].rfind(',').unwrap_or(0));
    let end = leaves.len().min(unrepaired);
    same(
        "the first tokens of `tree`",
        found.tree.get(..end).unwrap_or(&found.tree),
        leaves.get(..end).unwrap_or(&leaves),
    )
}
