//! The parser's productions, with one nonterminal for each rule and minimum level that it is called
//! with. Then a stack of plain symbols is the parser's whole state.

use ll1_grammar::decision::{Decisions, Next};
use ll1_grammar::lower::{Cfg, MinLevel, Nonterminal, NtId, Production, SymbolKind};
use ll1_grammar::resolve::TermId;
use ll1_grammar::util::SortedMap;

use crate::model::Model;

pub(super) struct Instances<'a> {
    pub decisions: &'a Decisions,
    /// Without steps, and without the operators that a minimum level rules out. The instances at
    /// level zero have the numbers of their rules.
    pub cfg: Cfg,
    /// The rule and the minimum level of each.
    pub of: Vec<(NtId, usize)>,
    /// For each, the indices that its productions have in that rule.
    pub indices: Vec<Vec<usize>>,
}

/// How the parser stops.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Halt {
    /// It needs another token.
    Waits,
    /// Its stack is empty.
    Returns,
    Fails,
}

impl<'a> Instances<'a> {
    pub(super) fn new(decisions: &'a Decisions) -> Self {
        let mut of = Vec::from_iter(decisions.cfg.ids().map(|rule| (rule, 0)));
        let (mut cfg, mut indices, mut numbers) =
            (Cfg::default(), Vec::new(), SortedMap::default());
        cfg.entries.clone_from(&decisions.cfg.entries);
        while let Some(&(id, min_level)) = of.get(indices.len()) {
            let (rule, mut own, mut productions) =
                (&decisions.cfg.rules[id], Vec::new(), Vec::new());
            for (index, production) in rule.productions.iter().enumerate() {
                if production.level.is_some_and(|level| level < min_level) {
                    continue;
                }
                let mut body = Vec::from_iter(production.symbols().cloned());
                for symbol in &mut body {
                    let SymbolKind::Rule(mut callee, level) = symbol.kind else { continue };
                    let instance = (callee, level.resolve(min_level));
                    if instance.1 > 0 {
                        callee = *numbers.get_or(instance, || {
                            of.push(instance);
                            NtId(of.len() - 1)
                        });
                    }
                    symbol.kind = SymbolKind::Rule(callee, MinLevel::Any);
                }
                let only = production.only.clone();
                productions.push(Production {
                    body,
                    only,
                    ..Production::new(production.origins[0])
                });
                own.push(index);
            }
            let plain = Nonterminal::new(String::new(), rule.owner, rule.role, rule.loc);
            cfg.rules.push(Nonterminal { productions, ..plain });
            indices.push(own);
        }
        Self { decisions, cfg, of, indices }
    }

    /// The rule of [`Decisions::cfg`], and the index there, of the production that is `row`.
    pub(super) fn source(&self, model: &Model<'_>, row: usize) -> (NtId, usize) {
        let instance = model.rows[row].rule;
        (self.of[instance].0, self.indices[instance][row - model.rows_of(instance).start])
    }

    pub(super) fn production(&self, model: &Model<'_>, row: usize) -> &'a Production {
        let (rule, index) = self.source(model, row);
        &self.decisions.cfg.rules[rule].productions[index]
    }

    /// The decision of `instance` on `tokens`; `None` if it needs more of them.
    pub(super) fn choose(&self, instance: usize, tokens: &[TermId]) -> Option<Next> {
        let (rule, min_level) = self.of[instance];
        let end = tokens.last().filter(|&&last| last == TermId::END);
        self.decisions.of[rule].choose(min_level, &|ahead| tokens.get(ahead).or(end).copied())
    }

    /// Runs the parser, whose next symbol is the last of `stack`, and removes the `tokens` that it
    /// takes. It does not know of `nonassoc`, since what that refuses is not lost.
    pub(super) fn run(
        &self,
        model: &Model<'_>,
        stack: &mut Vec<usize>,
        tokens: &mut Vec<TermId>,
    ) -> Halt {
        let mut taken = 0;
        let halt = loop {
            let Some(&next) = tokens.get(taken) else { break Halt::Waits };
            let Some(&symbol) = stack.last() else { break Halt::Returns };
            if let Some(wanted) = model.token(symbol) {
                if !model.matches(next, wanted) {
                    break Halt::Fails;
                }
                stack.pop();
                taken += usize::from(next != TermId::END);
                continue;
            }
            let index = match self.choose(symbol, &tokens[taken..]) {
                Some(Next::Take(index)) => self.indices[symbol].partition_point(|&own| own < index),
                Some(_) => break Halt::Fails,
                None => break Halt::Waits,
            };
            stack.pop();
            stack.extend(model.rows[model.row(NtId(symbol), index)].body.iter().rev());
        };
        tokens.drain(..taken);
        halt
    }
}
