//! Counts what a run covered, and shows its smallest failures.

use std::collections::BTreeMap;

use crate::general::Verdict;
use crate::observe::{LOST, Observation};

/// The share of refusals, and of trees, that the reference may leave unchecked.
const MOST_UNCHECKED: f64 = 0.05;

/// How the results of one sort were judged.
#[derive(Debug, Default)]
struct Tally {
    all: usize,
    warned: usize,
    /// By reason.
    unchecked: BTreeMap<&'static str, usize>,
}

#[derive(Default)]
pub struct Report {
    counts: BTreeMap<&'static str, usize>,
    refusals: Tally,
    trees: Tally,
    /// The shortest message for each seed.
    failures: BTreeMap<u64, String>,
}

impl Report {
    /// Panics unless each of `features` has been counted, in a run of the usual cases.
    pub fn require(&self, features: &[&str]) {
        for feature in features.iter().filter(|_| std::env::var_os("LL1_COUNT").is_none()) {
            assert!(self.counts.contains_key(feature), "no case {feature}");
        }
    }

    pub fn count(&mut self, what: &'static str) {
        *self.counts.entry(what).or_default() += 1;
    }

    pub fn record(&mut self, seed: u64, grammar: &str, input: &str, outcome: Result<(), String>) {
        self.count("inputs");
        let Err(problem) = outcome else { return };
        let message = format!("LL1_SEED={seed}\n{grammar}input: {input:?}\n{problem}\n");
        if self.failures.get(&seed).is_none_or(|known| known.len() > message.len()) {
            self.failures.insert(seed, message);
        }
    }

    /// Counts the `verdict` on what a parser `found`, and passes on a failure.
    pub fn tally(
        &mut self,
        found: &Observation,
        verdict: Result<Verdict, String>,
    ) -> Result<(), String> {
        let is_refused = found.refusal().is_some() || found.parsed == LOST;
        let tally = if is_refused { &mut self.refusals } else { &mut self.trees };
        tally.all += 1;
        let reason = match verdict? {
            _ if found.parsed == LOST => "lookahead could not run a predicate in time",
            Verdict::Unchecked(reason) => reason,
            verdict => {
                tally.warned += usize::from(verdict == Verdict::Warned);
                return Ok(());
            }
        };
        *tally.unchecked.entry(reason).or_default() += 1;
        Ok(())
    }

    /// Panics if anything failed, or if a run of the usual cases has left too much unchecked.
    pub fn finish(self) {
        println!("{:?}", self.counts);
        let tallies = [("refusals", &self.refusals), ("trees", &self.trees)];
        for (sort, tally) in tallies.into_iter().filter(|(_, tally)| tally.all > 0) {
            println!("{sort}: {tally:?}");
            let share = tally.unchecked.values().sum::<usize>() as f64 / tally.all as f64;
            let is_usual = std::env::var_os("LL1_COUNT").is_none() && self.failures.is_empty();
            assert!(!is_usual || share <= MOST_UNCHECKED, "{share:.3} of the {sort} are unchecked");
        }
        let mut failures: Vec<String> = self.failures.into_values().collect();
        failures.sort_by_key(String::len);
        let count = failures.len();
        assert!(count == 0, "{count} cases fail:\n\n{}", failures[..count.min(5)].join("\n"));
    }
}

pub fn same(what: &str, found: &str, wanted: &str) -> Result<(), String> {
    match found == wanted {
        true => Ok(()),
        false => Err(format!("{what}\n   found: {found}\n  wanted: {wanted}")),
    }
}
