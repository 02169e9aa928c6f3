//! Random grammars on tables built in memory, against the general parser.

use ll1_differential::general::General;
use ll1_differential::grammars::{Grammar, grow, grow_operators};
use ll1_differential::inputs::inputs;
use ll1_differential::memory::with_promise;
use ll1_differential::random::seeds;
use ll1_differential::report::Report;

fn check(report: &mut Report, seed: u64, grammar: Grammar) {
    let mut grammar = Grammar { is_external: false, ..grammar };
    grammar.make_well_typed();
    let (general, text) = (General::new(&grammar), grammar.text());
    general.features().for_each(|feature| report.count(feature));
    with_promise(&text, grammar.promise(), |parse| {
        for input in inputs(&general, seed, 150, 10) {
            let found = parse(&input.text);
            if grammar.reads_on() && general.is_ambiguous(&input.tokens) {
                report.count("ambiguous");
            }

            let outcome = report.tally(&found, general.check(&input, &found));
            report.record(seed, &text, &input.text, outcome);
        }
    });
}

#[test]
fn tables_agree_with_the_general_parser() {
    let mut report = Report::default();
    seeds(60).for_each(|seed| check(&mut report, seed, grow(seed, 40)));
    report.require(&[
        "with lookahead",
        "with some lookahead",
        "with negative guards",
        "with prec",
        "with predicates and lookahead",
        "with two uses of one rule",
        "with a soft token",
        "ambiguous",
    ]);
    report.finish();
}

#[test]
fn operators_agree_with_the_general_parser() {
    let mut report = Report::default();
    seeds(50).for_each(|seed| check(&mut report, seed, grow_operators(seed, 30)));
    report.require(&[
        "with lookahead",
        "with two levels",
        "with guards on operators",
        "with operators in their own rules",
        "with other uses of those rules",
        "with an operator that closes an operand",
        "with rival operators",
    ]);
    report.finish();
}
