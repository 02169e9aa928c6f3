//! A grammar without conflicts to what both back ends, and the `ll1` command, work from.
//!
//! Afterwards each choice has its row of the table, and each call is known to be a list, a level
//! of nesting, or neither. The same productions can be had with only the steps for one purpose,
//! and as the runtime's tables.

mod calls;
mod leaves;
mod lexicon;
mod production;
mod program;
mod project;
mod stacks;

pub use calls::Calls;
pub use lexicon::LexiconData;
pub use program::{ProgramData, TerminalData};
pub use project::Purpose;
pub use stacks::{Access, StackStep, Work};

use crate::Analysed;
use crate::analysis::{self, Row, Sets, Shortest};
use crate::diagnostic::Diagnostic;
use crate::lower::Cfg;
use crate::resolve::{Grammar, TermId};
use crate::rewrite;

pub struct Plan<'a> {
    pub grammar: &'a Grammar,
    /// With every step. [`Plan::project`] keeps the numbers of rules and productions.
    pub cfg: Cfg,
    pub rows: Vec<Row>,
    pub calls: Calls,
    pub terminals: TerminalData,
    shortest: Vec<Option<Shortest>>,
}

impl<'a> Plan<'a> {
    /// `analysed` must be sound.
    pub fn new(analysed: &'a Analysed) -> Result<Self, Box<Diagnostic>> {
        let (grammar, soft, mut cfg) = (&analysed.grammar, analysed.soft(), analysed.cfg.clone());
        rewrite::specialise(&mut cfg, &analysed.sets, soft)?;
        cfg.prune();
        let copied = (cfg.rules.len() > analysed.cfg.rules.len()).then(|| Sets::new(&cfg));
        let rows = analysis::table(&cfg, copied.as_ref().unwrap_or(&analysed.sets), soft);

        // A guard that asks for a name also takes a soft keyword.
        let guards = cfg
            .rules
            .iter_mut()
            .flat_map(|rule| &mut rule.productions)
            .filter_map(|p| p.guard.as_mut());
        for tokens in guards.flat_map(|guard| &mut guard.tokens) {
            let keywords = (0..soft.len()).filter(|&keyword| tokens.contains(soft[keyword]));
            tokens.add(&keywords.map(TermId).collect());
        }
        let (calls, shortest) = (Calls::new(&cfg), analysis::shortest(&cfg));
        Ok(Self {
            grammar,
            terminals: TerminalData::new(grammar, soft),
            cfg,
            rows,
            calls,
            shortest,
        })
    }

    /// The name of each kind of node, as `Node::name` gives it.
    pub fn names(&self) -> Vec<&'a str> {
        let terminals = self.grammar.terminals.iter().map(|terminal| terminal.name.as_str());
        let skips = self.grammar.skips.iter().map(|skip| skip.name.as_str());
        terminals
            .chain(["error"])
            .chain(skips)
            .chain(self.grammar.rules.iter().map(|rule| rule.name.as_str()))
            .collect()
    }
}
