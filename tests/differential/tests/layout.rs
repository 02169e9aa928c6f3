//! Random indented texts through tables and through compiled parsers, against how they were written.

use std::path::Path;

use ll1_differential::batch::{self, Job};
use ll1_differential::layout::{Sample, grammars};
use ll1_differential::memory::with_parser;
use ll1_differential::observe::Observation;
use ll1_differential::random::seeds;
use ll1_differential::report::Report;

fn record(report: &mut Report, seed: u64, grammar: &str, sample: &Sample, found: &Observation) {
    report.count(sample.mistake.as_ref().map_or("accepted", |mistake| mistake.words));
    report.record(seed, grammar, &sample.text, sample.check(found));
}

#[test]
fn tables_lay_out_text_as_it_was_written() {
    let mut report = Report::default();
    for grammar in grammars() {
        with_parser(&grammar, |parse| {
            for seed in seeds(1_000) {
                let sample = Sample::new(seed);
                record(&mut report, seed, &grammar, &sample, &parse(&sample.text));
            }
        });
    }
    report.require(&[
        "accepted",
        "expected `(`",
        "expected an indented block",
        "this line's indentation",
        "unexpected indentation",
    ]);
    report.finish();
}

#[test]
#[ignore = "compiles a batch of parsers"]
fn parsers_lay_out_text_as_it_was_written() {
    let samples: Vec<(u64, Sample)> = seeds(1_000).map(|seed| (seed, Sample::new(seed))).collect();
    let mut jobs = Vec::new();
    for grammar in grammars() {
        jobs.extend(["recursive", "table"].map(|backend| Job {
            grammar: format!("#![backend({backend})]\n{grammar}"),
            call: "Observation::new(input, parse(input), &tree(input))".to_owned(),
            inputs: samples.iter().map(|(_, sample)| sample.text.clone()).collect(),
        }));
    }
    let mut report = Report::default();
    let answers = batch::run(&Path::new(env!("CARGO_TARGET_TMPDIR")).join("layout"), &jobs);
    for (job, answers) in jobs.iter().zip(&answers) {
        for ((seed, sample), found) in samples.iter().zip(answers) {
            record(&mut report, *seed, &job.grammar, sample, found);
        }
    }
    report.finish();
}
