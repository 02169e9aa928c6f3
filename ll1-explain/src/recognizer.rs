//! The runtime's own recognizer, on tables that are built here.

use std::cell::OnceCell;

use ll1_grammar::Analysed;
use ll1_grammar::decision::Decisions;
use ll1_grammar::plan::{Plan, ProgramData, Purpose};
use ll1_grammar::resolve::{RuleId, TermId};
use ll1_grammar::util::LeanIterator;
use ll1_runtime::__internal::{END, Kind, Verdict, recognize};

pub(crate) struct Recognizer<'a> {
    analysed: &'a Analysed,
    decisions: &'a Decisions,
    /// Made for the first sentence, as there is often none to try.
    tables: OnceCell<(ProgramData, Plan<'a>)>,
}

impl<'a> Recognizer<'a> {
    pub(crate) fn new(analysed: &'a Analysed, decisions: &'a Decisions) -> Self {
        Self { analysed, decisions, tables: OnceCell::new() }
    }

    /// A chain of `nonassoc` operators is meant to be refused, and does not count.
    pub(crate) fn refuses(&self, entry: RuleId, sentence: &[TermId]) -> bool {
        matches!(self.verdict(entry, sentence), Verdict::Refused(_))
    }

    /// What the generated parser for the rule `entry` makes of `sentence`.
    pub(crate) fn verdict(&self, entry: RuleId, sentence: &[TermId]) -> Verdict {
        let grammar = &self.analysed.grammar;
        let (program, plan) = self.tables.get_or_init(|| {
            let plan = Plan::new(grammar, &self.analysed.soft, self.decisions);
            (plan.program(Purpose::Recognize, false), plan)
        });
        let mut kinds: Vec<Kind> = sentence.iter().map(|token| token.0 as Kind).into_vec();
        kinds.push(END);
        let entry = grammar.entries().position(|rule| rule == entry).unwrap_or(0);
        recognize(&program.view(plan), program.entries[entry], &kinds)
    }
}
