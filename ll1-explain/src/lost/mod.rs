//! Finds sentences of the rules that the parser refuses.
//!
//! An LL(1) parser accepts exactly its grammar's language. `greedy`, a guard, a soft keyword or a
//! level of precedence settles a choice that one token does not, and may settle it wrongly: with
//! `#[greedy] s -> "a"* "a" "b"` the loop takes every `a`, and `a b` is refused. But it need not: a
//! greedy `else` only picks one of two trees. No algorithm can always tell which, so this is a search.
//!
//! 1. A refused sentence has a first place where its derivation takes one production and the
//!    parser's decision another. `partings` lists all such places, from the decisions.
//! 2. From each, `search` goes on with both: the derivation in every way, shortest first, and the
//!    parser as its decisions say, on the tokens that the derivation gives. If the two come to have
//!    the same symbols left, nothing is lost there. If the parser gets stuck, something is.
//! 3. `confirm` completes the sentence, and tries it on the runtime's own recognizer. Only then is it reported.

mod confirm;
mod instances;
mod message;
mod partings;
mod search;

use ll1_grammar::Analysed;
use ll1_grammar::analysis::Sets;
use ll1_grammar::decision::Decisions;
use ll1_grammar::diagnostic::Code;
use ll1_grammar::lower::NtId;
use ll1_grammar::resolve::{RuleId, TermId};
use ll1_grammar::util::TermSet;

use self::instances::Instances;
pub(crate) use self::message::warning;
use self::partings::Partings;
pub(crate) use self::partings::is_possible;
use self::search::Search;
use crate::model::Model;
use crate::paths::Paths;
use crate::problem::Problem;
use crate::recognizer::Recognizer;

/// The states that the search may make: some for any grammar, more for each choice that is in
/// doubt and for each production, and no more than a limit. This is spent on grammars that build, so it is small.
const BUDGET: usize = 6_000;
const BUDGET_PER_PLACE: usize = 1_000;
const BUDGET_PER_ROW: usize = 30;
const MOST_BUDGET: usize = 60_000;

/// A sentence that the parser refuses, and where it goes wrong.
pub(crate) struct Loss {
    /// As the lexer gives them, so a name may be a soft keyword.
    pub sentence: Vec<TermId>,
    /// The rule that the parse starts at.
    pub entry: RuleId,
    /// The tokens before the wrong choice.
    pub at: usize,
    /// The nonterminal of [`Analysed::cfg`] that makes the choice.
    pub rule: NtId,
    /// The production that the sentence needs, and the one that the parser takes, if it takes one.
    pub needed: usize,
    pub taken: Option<usize>,
    pub cause: Cause,
}

impl Loss {
    /// The token on which the parser goes wrong.
    pub(crate) fn next(&self) -> TermId {
        self.sentence.get(self.at).copied().unwrap_or(TermId::END)
    }

    /// The choice, with the production that is taken and the one that is needed as its rivals.
    pub(crate) fn choice<'a>(&self, model: &Model<'_>) -> Problem<'a> {
        let productions = [self.taken.unwrap_or(self.needed), self.needed];
        let tokens = TermSet::from_iter([self.next()]);
        Problem::between(model, Code::LostInput, self.rule, productions, &tokens)
    }
}

/// What makes the parser choose as it does.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Cause {
    Greedy,
    /// The guard of the production that is taken holds.
    GuardHolds,
    /// The guard of the production that is needed does not.
    GuardFails,
    /// The next token is this soft keyword, which the sentence has as a name.
    Soft(TermId),
    /// An operand takes no looser operator, although no loop around it can.
    Level,
    /// The next token closes an inner operand, where the sentence has it as an operator.
    Closer,
}

/// At most one loss for each choice in the user's grammar, among those in the rules that are
/// `is_wanted` and not under `allow`.
pub(crate) fn losses(
    analysed: &Analysed,
    decisions: &Decisions,
    is_wanted: &dyn Fn(RuleId) -> bool,
) -> Vec<Loss> {
    let is_allowed = analysed.grammar.options.allowed.contains(&Code::LostInput);
    if is_allowed || !is_possible(analysed) {
        return Vec::new();
    }
    let instances = Instances::new(decisions);
    let sets = Sets::new(&instances.cfg);
    let model = Model::of(analysed, &instances.cfg, &sets);
    let partings = Partings::new(&model, &instances, is_wanted);
    if partings.list.is_empty() {
        return Vec::new();
    }
    let (paths, recognizer) = (Paths::new(&model), Recognizer::new(analysed, decisions));
    let budget = MOST_BUDGET
        .min(BUDGET + BUDGET_PER_PLACE * partings.places + BUDGET_PER_ROW * model.rows.len());
    Search::new(&paths, &instances, &partings, &recognizer).run(budget)
}
