//! Random grammars, compiled for both back ends and run by the `ll1` command,
//! against the general parser.

use std::path::Path;

use ll1_differential::batch::{self, Job};
use ll1_differential::command;
use ll1_differential::general::General;
use ll1_differential::grammars::{Grammar, grow, grow_operators};
use ll1_differential::inputs::inputs;
use ll1_differential::random::seeds;
use ll1_differential::report::{Report, same};

/// Grammars in one program.
const BATCH: usize = 54;

#[test]
#[ignore = "compiles a batch of parsers"]
fn back_ends_agree_with_the_general_parser() {
    let (mut report, folder) =
        (Report::default(), Path::new(env!("CARGO_TARGET_TMPDIR")).join("grammars"));
    let ll1 = command::build();
    for seeds in Vec::from_iter(seeds(54)).chunks(BATCH) {
        let grow =
            |&seed: &u64| if seed % 4 == 3 { grow_operators(seed, 40) } else { grow(seed, 60) };
        let grammars: Vec<Grammar> = seeds.iter().map(grow).collect();
        let (mut cases, mut jobs) = (Vec::new(), Vec::new());
        for (&seed, grammar) in seeds.iter().zip(&grammars) {
            let general = General::new(grammar);
            let inputs = inputs(&general, seed, 100, 25);
            jobs.extend(["recursive", "table"].map(|backend| Job {
                grammar: format!("#![backend({backend})] {}", grammar.text()),
                call: grammar.call(),
                inputs: inputs.iter().map(|input| input.text.clone()).collect(),
            }));
            general.features().for_each(|feature| report.count(feature));
            cases.push((seed, general, inputs));
        }
        for ((seed, general, inputs), answers) in
            cases.iter().zip(batch::run(&folder, &jobs).chunks(2))
        {
            let text = general.grammar.text();
            // The command has only the built-in lexer, and runs no predicate.
            let has_lexer = !general.grammar.is_external && !general.grammar.has_predicates();
            let interpreted =
                has_lexer.then(|| command::parse(&ll1, &folder.join("command"), &text, inputs));
            for (n, input) in inputs.iter().enumerate() {
                let (recursive, table) = (&answers[0][n], &answers[1][n]);
                let outcome =
                    report.tally(recursive, general.check(input, recursive)).and_then(|()| {
                        same(
                            "table against recursive",
                            &format!("{table:?}"),
                            &format!("{recursive:?}"),
                        )
                    });
                let by_command = |trees: &Vec<String>| same("the command", &trees[n], &table.tree);
                let outcome = outcome.and(interpreted.as_ref().map_or(Ok(()), by_command));
                report.record(*seed, &text, &input.text, outcome);
            }
        }
    }
    report.finish();
}
