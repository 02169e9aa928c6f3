//! The runtime's table driver, over tables built in memory.

use ll1_grammar::analysis::Sets;
use ll1_grammar::lower::{ActionId, NtId, Step, Symbol};
use ll1_grammar::plan::{Plan, ProgramData, Purpose, Work};
use ll1_runtime::__internal::{
    Buffered, Cursor, Limits, Moves, NoScanner, Parser, Splitter, TreeGrammar, UNKNOWN, drive,
    recovery_moves,
};

use super::lexer::{Lexer, Token};
use super::trace::Trace;
use super::tree::Tree;
use super::{Mistake, Parsed};
use crate::listing::Listing;
use crate::load::Loaded;

pub struct Driver<'a> {
    /// With the steps of [`announce`] in place of its own.
    plan: Plan<'a>,
    pub listing: Listing,
    sets: Sets,
    names: Vec<&'a str>,
    kinds: Vec<usize>,
    building: ProgramData,
    announcing: ProgramData,
}

impl<'a> Driver<'a> {
    /// `None` unless the grammar is sound.
    pub fn new(loaded: &'a Loaded) -> Option<Self> {
        let analysed = &loaded.analysed;
        let mut plan = Plan::new(&analysed.grammar, &analysed.soft, analysed.decisions.as_ref()?);
        let (names, building) = (plan.names(), plan.program(Purpose::Tree, false));
        let (listing, sets) =
            (Listing::new(&loaded.source, plan.grammar, &plan.cfg), Sets::new(&plan.cfg));
        announce(&mut plan, &listing);
        let (kinds, announcing) =
            ((0..names.len()).collect(), plan.program(Purpose::Values, false));
        Some(Self { plan, listing, sets, names, kinds, building, announcing })
    }

    fn grammar<'t>(&'t self, program: &'t ProgramData) -> TreeGrammar<'t, usize> {
        TreeGrammar { program: program.view(&self.plan), names: &self.names, kinds: &self.kinds }
    }

    /// The tree and every error, as the generated `tree` gives them.
    pub fn parse<'t>(&'t self, lexer: &Lexer<'_>, name: &str, text: &'t str) -> Parsed<'t> {
        let (grammar, entry) = (self.grammar(&self.building), self.building.entries[0]);
        let tree = self.strict(lexer, text).unwrap_or_else(|_| {
            lexer.with_table(text, |lexed, table| {
                grammar.recover(lexed, Some(table), entry, UNKNOWN)
            })
        });
        let mistakes = tree.errors().iter().map(|error| Mistake::from_runtime(error, name, text));
        Parsed {
            mistakes: mistakes.collect(),
            trees: vec![Tree::copy(&tree, &self.names, text)],
            ..Parsed::default()
        }
    }

    /// The moves up to the end or the first error.
    pub fn trace(&self, lexer: &Lexer<'_>, text: &str, tokens: &[Token<'_>]) -> Trace {
        let Derived { productions, looks, failure } = self.derive(lexer, text);
        let stop = failure
            .map(|at| tokens.partition_point(|token| token.span.start < at).min(tokens.len() - 1));
        // The driver takes a default where the textbook's table has a blank, and fails later.
        let trace = Trace::replay(&self.listing, &productions, &[], stop, |id| {
            let (head, index) =
                (self.listing.productions[id].head, self.listing.productions[id].index);
            let predict =
                self.sets.predict(NtId(head), &self.plan.cfg.rules[head].productions[index]);
            predict.iter().any(|terminal| stop.is_some_and(|stop| tokens[stop].is(terminal.0)))
        });
        trace.with_looks(&looks)
    }

    /// Whether the grammar has predicates. They cannot be run, so only recovery, which follows both
    /// answers, is sure to find a parse.
    pub fn asks(&self) -> bool {
        !self.plan.cfg.predicates.is_empty()
    }

    /// The moves to the end of the input, through any errors.
    pub fn recovering_trace(&self, lexer: &Lexer<'_>, text: &str) -> Trace {
        let (program, entry) = (self.grammar(&self.announcing).program, self.announcing.entries[0]);
        let Moves { steps, edits, .. } = lexer.with_table(text, |lexed, table| {
            recovery_moves(&program, entry, lexed, table, UNKNOWN)
        });
        let derivation = Vec::from_iter(steps.into_iter().flat_map(|step| self.announced(step)));
        Trace::replay(&self.listing, &derivation, &edits, None, |_| true)
    }

    /// The tree or the first error, as the generated `parse` gives them.
    pub fn strict<'t>(
        &'t self,
        lexer: &Lexer<'_>,
        text: &'t str,
    ) -> Result<ll1_runtime::Tree<'t, usize>, ll1_runtime::Error> {
        let (grammar, entry) = (self.grammar(&self.building), self.building.entries[0]);
        lexer.lend_table(|table| {
            grammar.parse_text::<Buffered<'_, NoScanner, _>>(
                (text, table),
                entry,
                Limits::NONE,
                |it| grammar.drive(entry, it, UNKNOWN),
            )
        })
    }

    fn announced(&self, step: u32) -> impl Iterator<Item = usize> {
        self.announcing.steps[step as usize].iter().filter_map(|step| match step.work {
            Work::Step(Step::Action(production), _) => Some(production.0),
            _ => None,
        })
    }

    fn derive(&self, lexer: &Lexer<'_>, text: &str) -> Derived {
        let (grammar, entry) = (self.grammar(&self.announcing), self.announcing.entries[0]);
        let mut derived = Derived::default();
        lexer.lend_table(|table| {
            let parser =
                &mut Parser::new(Buffered::<NoScanner>::new(text, table, entry, ()), Limits::NONE);
            let outcome = drive(
                &grammar.program,
                entry.address,
                (parser, &mut ()),
                |parser, (), step| {
                    derived.looks.push(parser.take_looked());
                    derived.productions.extend(self.announced(step));
                    derived.looks.resize(derived.productions.len(), 0);
                    Ok(())
                },
                |_, _, _, _| None,
            );
            derived.looks.push(parser.take_looked());
            derived.failure = outcome.err().map(|_| parser.mark().to(parser.mark()).end);
        });
        derived
    }
}

/// What the driver does with an input.
#[derive(Default)]
struct Derived {
    productions: Vec<usize>,
    /// The tokens that it read to choose each, or zero; then those that it read before it failed.
    looks: Vec<usize>,
    /// The offset at which it fails.
    failure: Option<usize>,
}

/// Replaces the work on values by one action at the start of each production, with its number.
fn announce(plan: &mut Plan<'_>, listing: &Listing) {
    for (rule, named) in plan.cfg.rules.iter_mut().zip(&listing.rules) {
        (rule.params, rule.result) = (Vec::new(), None);
        for (production, &id) in rule.productions.iter_mut().zip(&named.productions) {
            let body = &mut production.body;
            body.retain(|it| !it.is_silent());
            body.iter_mut().for_each(|symbol| (symbol.args, symbol.out) = (Vec::new(), None));
            body.insert(0, Symbol::step(Step::Action(ActionId(id)), Vec::new(), None, rule.loc));
            production.result = None;
        }
    }
}
