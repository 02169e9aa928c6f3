//! Decisions to what both back ends, and the `ll1` command, work from.
//!
//! Afterwards each call is known to be a list, a level of nesting, or neither. The productions can
//! be had with only the steps for one purpose, and as the runtime's tables. Nothing here changes
//! what is decided.

mod calls;
mod first_predicates;
mod layout;
mod lexicon;
mod outline;
mod production;
mod program;
mod project;
mod sparse;
mod stacks;
mod summaries;

pub use calls::Calls;
pub use layout::portions;
pub use lexicon::LexerTableData;
pub use program::{CallSite, ProgramData, TerminalData};
pub use project::Purpose;
pub use sparse::{AutomataData, SparseData};
pub use stacks::{Access, StackStep, Work};
pub use summaries::SummaryData;

use ll1_runtime::__internal::Portion;

use self::first_predicates::FirstPredicates;
use crate::analysis::{self, Shortest};
use crate::decision::{Decision, Decisions, Offers};
use crate::lower::{Cfg, NtId, Step, Symbol, SymbolKind};
use crate::resolve::{Backend, Grammar, TermId};
use crate::util::{LeanIterator, graph};

pub struct Plan<'a> {
    pub grammar: &'a Grammar,
    /// With every step. [`Plan::project`] keeps the numbers of rules and productions.
    pub cfg: Cfg,
    /// By nonterminal.
    pub decisions: Vec<Decision>,
    pub offers: Offers,
    pub calls: Calls,
    pub terminals: TerminalData,
    pub summaries: SummaryData,
    /// Whether some choice reads on.
    pub reads: bool,
    /// `None` unless it does, or the grammar has predicates.
    pub automata: Option<AutomataData>,
    /// By nonterminal: whether a choice inside it may be simulated, and so need to know its callers.
    needs_context: Vec<bool>,
    /// By entry.
    portions: Vec<Portion>,
    first_predicates: Option<FirstPredicates>,
    shortest: Vec<Option<Shortest>>,
}

/// The table of a generated parser, once for each use.
pub struct Tables {
    /// For `tree` and recovery.
    pub tree: ProgramData,
    /// For the errors of a grammar with types, and in the table back end for its values.
    pub syntax: Option<ProgramData>,
    /// For `#![validate]`.
    pub validate: Option<ProgramData>,
}

impl<'a> Plan<'a> {
    /// `soft` gives for each terminal the token that it is where it is no keyword.
    pub fn new(grammar: &'a Grammar, soft: &[TermId], decisions: &Decisions) -> Self {
        let cfg = decisions.cfg.clone();
        // Any fork is simulated where the tokens ahead depend on the offer.
        let has_offers = !decisions.offers.sets.is_empty();
        let simulates = |rule: &usize| {
            decisions.of[*rule].forks().any(|(.., fork)| fork.may_simulate || has_offers)
        };
        let simulating = (0..cfg.rules.len()).filter(simulates);
        Self {
            summaries: SummaryData::new(
                grammar,
                &cfg,
                &decisions.sets,
                if cfg.firsts.is_empty() { &decisions.sets.first } else { &cfg.firsts },
            ),
            reads: decisions.reads(),
            first_predicates: (!cfg.predicates.is_empty())
                .then(|| FirstPredicates::new(&cfg, &decisions.sets, soft)),
            automata: (decisions.reads() || !cfg.predicates.is_empty())
                .then(|| AutomataData::new(&decisions.automata, grammar.terminals.len())),
            needs_context: graph::reachable(&graph::reversed(&cfg.calls()), simulating),
            portions: portions(grammar, &cfg, &decisions.sets),
            grammar,
            terminals: TerminalData::new(grammar, soft),
            decisions: decisions.of.clone(),
            offers: decisions.offers.clone(),
            calls: Calls::new(&cfg),
            shortest: analysis::shortest(&cfg),
            cfg,
        }
    }

    /// What the grammar's back end is written from. The tables do not depend on how the recursive
    /// back end arranges its functions, so recovery does the same in both.
    pub fn for_backend(self) -> (Self, Tables) {
        let (is_typed, is_table) =
            (self.grammar.is_typed, self.grammar.options.backend == Backend::Table);
        let purpose = if is_table { Purpose::Values } else { Purpose::Recognize };
        let tables = Tables {
            tree: self.program(Purpose::Tree, is_table && !is_typed),
            syntax: is_typed.then(|| self.program(purpose, is_table)),
            validate: self
                .grammar
                .options
                .validate
                .then(|| self.program(Purpose::Validate, is_table)),
        };
        // Outlining would move calls away from the sites that the tables know them by.
        (if is_table || self.automata.is_some() { self } else { self.outlined() }, tables)
    }

    /// The site of the call at `place` in a production of `rule` in `cfg`, which is a projection of
    /// the plan's, if the parser must keep a frame for it. It need not where nothing is left
    /// to match, and no action is left that could change what a predicate says.
    pub fn call_site(&self, cfg: &Cfg, rule: NtId, index: usize, place: usize) -> Option<CallSite> {
        let body = &cfg.rules[rule].productions[index].body;
        let is_needed = self.needs_context.get(body[place].callee()?.0) == Some(&true);
        (is_needed && body[place + 1..].iter().any(|it| !it.is_silent() || self.changes(it)))
            .then(|| (rule, index, body[..place].iter().filter(|it| !it.is_step()).count()))
    }

    /// Whether `symbol` is an action that reading on must know of, as it may change what a predicate says.
    fn changes(&self, symbol: &Symbol) -> bool {
        let sees_state = match symbol.kind {
            SymbolKind::Step(Step::Action(action)) => {
                self.cfg.actions.get(action.0).is_some_and(|it| it.sees_state)
            }
            kind => kind == SymbolKind::Step(Step::Change),
        };
        sees_state && self.reads && !self.cfg.predicates.is_empty()
    }

    /// The name of each kind of node, as `Node::name` gives it.
    pub fn names(&self) -> Vec<&'a str> {
        let terminals = self.grammar.terminals.iter().map(|terminal| terminal.name.as_str());
        let skips = self.grammar.skips.iter().map(|skip| skip.name.as_str());
        terminals
            .chain(["error"])
            .chain(skips)
            .chain(self.grammar.nodes.iter().map(|node| node.name.text.as_str()))
            .into_vec()
    }
}
