//! Makes a whole sentence of what the search found, and asks the real parser.

use ll1_grammar::decision::Next;
use ll1_grammar::resolve::{Lookahead, RuleId, TermId};
use ll1_runtime::__internal::Verdict;

use super::instances::{Halt, Instances};
use super::partings::{Parting, Partings};
use super::{Cause, Loss};
use crate::model::{Model, Site};
use crate::recognizer::Recognizer;
use ll1_grammar::util::LeanIterator;

/// The most tokens that a sentence may have.
pub(super) const LONGEST: u64 = 2_000;
/// The most ways to reach a parting that are tried.
const PREFIXES: usize = 12;

/// A derivation from a parting up to where the parser is stuck.
pub(super) struct Stuck<'a> {
    pub parting: &'a Parting,
    /// The calls that lead to the parting's rule, outermost first: those that the search had no need
    /// to choose, then those that it chose.
    pub outer: Vec<Site>,
    pub inner: Vec<Site>,
    /// The tokens since the parting.
    pub emitted: Vec<TermId>,
    /// What the derivation has left of `inner`, with the next symbol last.
    pub derivation: &'a [usize],
}

pub(super) struct Judge<'a> {
    pub model: &'a Model<'a>,
    pub instances: &'a Instances<'a>,
    pub partings: &'a Partings,
    pub recognizer: &'a Recognizer<'a>,
}

impl Judge<'_> {
    /// The loss, and whether the parting alone causes it. Adds the tokens that it parses to `spent`.
    pub(super) fn judge(&self, stuck: &Stuck<'_>, spent: &mut usize) -> Option<(Loss, bool)> {
        let (model, parting, calls) =
            (self.model, stuck.parting, [&stuck.outer[..], &stuck.inner].concat());
        let (mut before, mut rest) = (Vec::new(), self.stack_after(&stuck.outer));
        calls.iter().each(|site| before.extend(&model.rows[site.row].body[..site.at]));
        rest.extend(stuck.derivation);
        rest.reverse();
        (model.length(&before) + model.length(&rest) <= LONGEST).then_some(())?;
        let mut suffix = stuck.emitted.clone();
        model.shortest_match(&rest, &mut suffix);

        let mut tokens = [&suffix[..], &[TermId::END]].concat();
        let (cause, taken) = self.blame(parting, &tokens);
        let (rule, needed) = self.instances.source(model, parting.row);
        if taken == Some(needed) && cause != Cause::Level {
            // The parser chooses well here, and goes wrong at a later parting.
            return None;
        }
        // A negative guard is there to rule this out.
        let guard = self.instances.production(model, parting.row).guard.as_ref();
        if guard.is_some_and(|guard| {
            guard.is_negative && !guard.spelt(&model.analysed.soft).holds(&tokens)
        }) {
            return None;
        }
        // Had the parser done as the derivation does at the parting, would it have accepted?
        let mut stack = self.stack_after(&calls);
        match cause {
            Cause::Level => stack.extend(self.partings.derived(model, parting.row)),
            _ => stack.extend(model.rows[parting.row].body.iter().rev()),
        }
        let is_rest_fine = self.instances.run(model, &mut stack, &mut tokens) == Halt::Returns;

        let (rule, entry) = (
            self.instances.decisions.sources[rule],
            RuleId(model.rows[calls.first()?.row].body[0]),
        );
        let mut found = None;
        for prefix in self.prefixes(&before) {
            let (at, sentence) = (prefix.len(), [prefix, suffix.clone()].concat());
            *spent += sentence.len();
            if let Verdict::Refused(stop) = self.recognizer.verdict(entry, &sentence) {
                let loss = Loss { sentence, entry, at, rule, needed, taken, cause };
                // Only a guard can send the parser to where even the next token does not fit.
                if stop > at || stop == at && matches!(cause, Cause::GuardHolds | Cause::GuardFails)
                {
                    return Some((loss, is_rest_fine));
                }
                found.get_or_insert((loss, false));
            }
        }
        found
    }

    /// The symbols that come after `calls`, with the next one last.
    fn stack_after(&self, calls: &[Site]) -> Vec<usize> {
        let mut stack = Vec::new();
        for site in calls {
            stack.extend(self.model.rows[site.row].body[site.at + 1..].iter().rev());
        }
        stack
    }

    /// Matches of `symbols`: the shortest, then some that differ from it in one production, from
    /// the right. The parser may read the shortest in another way, and never come to the parting.
    fn prefixes(&self, symbols: &[usize]) -> Vec<Vec<TermId>> {
        let (model, mut front, mut back) = (self.model, symbols.to_vec(), Vec::new());
        let mut forms = vec![front.clone()];
        while let Some(symbol) =
            front.pop().filter(|_| forms.len() < PREFIXES && back.len() < PREFIXES)
        {
            let Some(&Some(shortest)) = model.shortest.get(symbol) else {
                back.insert(0, symbol);
                continue;
            };
            for row in model.rows_of(symbol).filter(|&row| row != shortest).take(PREFIXES / 2) {
                let body = &model.rows[row].body;
                if model.length(body) <= LONGEST {
                    forms.push([&front[..], body, &back].concat());
                }
            }
            front.extend(model.rows[shortest].body.iter().filter(|_| model.len[symbol] > 0));
        }
        let spell = |form: &Vec<usize>| {
            let mut tokens = Vec::new();
            model.shortest_match(form, &mut tokens);
            tokens
        };
        forms.iter().map(spell).into_vec()
    }

    /// Why the parser does not follow `parting` on `tokens`, and the production that it takes.
    fn blame(&self, parting: &Parting, tokens: &[TermId]) -> (Cause, Option<usize>) {
        let (instance, (rule, needed)) =
            (self.model.rows[parting.row].rule, self.instances.source(self.model, parting.row));
        let productions = &self.instances.decisions.cfg.rules[rule].productions;
        let choose = |tokens: &[TermId]| match self.instances.choose(instance, tokens) {
            Some(Next::Take(index)) => Some(index),
            _ => None,
        };
        let (taken, mut as_name) = (choose(tokens), tokens.to_vec());
        as_name[0] = self.model.analysed.soft.get(tokens[0].0).copied().unwrap_or(tokens[0]);
        let reads = self.instances.decisions.cfg.rules[rule].lookahead == Lookahead::Unbounded;
        let cause = match taken {
            _ if parting.tokens.is_none() => Cause::Level,
            _ if reads && productions[needed].guard.is_some() => Cause::GuardFails,
            Some(taken) if productions[taken].guard.is_some() => Cause::GuardHolds,
            _ if productions[needed].guard.is_some() => Cause::GuardFails,
            _ if self.instances.decisions.cfg.rules[rule].closers.contains(tokens[0]) => {
                Cause::Closer
            }
            _ if as_name != tokens && choose(&as_name) != taken => Cause::Soft(tokens[0]),
            _ => Cause::Greedy,
        };
        (cause, taken)
    }
}
