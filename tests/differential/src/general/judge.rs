//! Judges what a parser did with an input.

use std::rc::Rc;

use super::General;
use super::bnf::Choices;
use super::derivations::{Derivation, earliest, keep_all};
use super::earley::{Chart, Word};
use super::meaning::{Reading, Tree};
use super::preference::Preference;
use crate::grammars::{Fixity, Lookahead, PLUS, PLUS_PLUS};
use crate::inputs::Input;
use crate::observe::{LOST, Observation};
use crate::report::same;

/// More derivations than this are not listed.
const MOST_DERIVATIONS: usize = 64;

/// What is known of a result that is not wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// It is the tree, or the error, that the manual promises.
    Right,
    /// The parser loses a sentence here, and a `lost_input` warning points at a choice on the way.
    Warned,
    /// The manual allows it, among other results. The text says why.
    Unchecked(&'static str),
}

impl General<'_> {
    /// Whether a parser was right to do what was `found`.
    pub fn check(&self, input: &Input, found: &Observation) -> Result<Verdict, String> {
        let splits = self.splits(input);
        if let [only] = &splits[..] {
            return self.check_tokens(only, found);
        }
        // The parser may have split the text in any of these ways. Its result is sure to be that of
        // one which gets further than all the others.
        let reach = |input: &Input| {
            let words = self.viable_prefix(&input.tokens, &input.spans);
            match input.spans.get(words.len()) {
                Some(span) => span.start,
                None => input.text.len() + usize::from(self.is_sentence(&words)),
            }
        };
        let furthest = splits.iter().map(reach).max().unwrap_or(0);
        let best = Vec::from_iter(splits.iter().filter(|it| reach(it) == furthest));
        let verdicts = Vec::from_iter(best.iter().map(|it| self.check_tokens(it, found)));
        let unsure = Verdict::Unchecked("a soft token can be split in several ways");
        match (&verdicts[..], found.refusal()) {
            ([Ok(verdict), others @ ..], _) if others.iter().all(|it| *it == Ok(*verdict)) => {
                Ok(*verdict)
            }
            (_, Some((start, _))) if start <= furthest => Ok(unsure),
            _ if best.iter().any(|it| self.is_any_tree(it, found)) => Ok(unsure),
            _ => verdicts.into_iter().reduce(Result::or).expect("a split"),
        }
    }

    /// The ways in which the parser may split each `++` of `input`. One that makes a choice at a time
    /// splits it just where it cannot take it whole.
    fn splits(&self, input: &Input) -> Vec<Input> {
        let can_split = self.grammar.has_soft_token() && self.tokens.contains(&PLUS);
        let is_sure = self.bnf.choices == Choices::Decided && self.grammar.guards().is_empty();
        // An operator that `nonassoc` bars is still on offer.
        let has_bars = self.grammar.levels.iter().any(|level| level.0 == Fixity::NonAssoc);
        let (mut done, mut work) = (Vec::new(), vec![(input.clone(), 0)]);
        while let Some((input, from)) = work.pop() {
            let next = (from..input.tokens.len()).find(|&at| input.tokens[at] == PLUS_PLUS);
            let taken = |at: usize| self.viable_prefix(&input.tokens[..=at], &input.spans).len();
            let Some(at) = next.filter(|&at| can_split && taken(at) >= at) else {
                done.push(input);
                continue;
            };
            let is_whole = taken(at) > at;
            work.extend((!is_whole || !is_sure).then(|| (input.split(at), at + 1)));
            work.extend((is_whole || !is_sure || has_bars).then_some((input, at + 1)));
        }
        done
    }

    pub(super) fn is_sentence(&self, words: &[Word]) -> bool {
        Chart::new(&self.bnf, words, true).accepts()
    }

    fn check_tokens(&self, input: &Input, found: &Observation) -> Result<Verdict, String> {
        let words = self.viable_prefix(&input.tokens, &input.spans);
        let chart = Chart::new(&self.bnf, &words, true);
        let is_sentence = words.len() == input.tokens.len() && chart.accepts();
        match found.refusal() {
            Some((start, expected)) => self.check_refusal(input, &words, start, &expected),
            None if is_sentence => self.check_tree(input, &chart, found),
            None => Err(format!("this is no sentence\n   found: {}", found.tree)),
        }
    }

    /// Whether what was `found` is what `derivation` stands for.
    fn compare(
        &self,
        input: &Input,
        derivation: &Derivation,
        found: &Observation,
    ) -> Result<(), String> {
        let wanted =
            Reading { grammar: self.grammar, input }.observe(&Tree::new(&self.bnf, derivation));
        same("the tree", &found.tree, &wanted.tree)?;
        if found.parsed == LOST {
            return Ok(());
        }
        same("the actions", &found.log, &wanted.log)?;
        same("the value", &found.parsed, &wanted.parsed)
    }

    /// Whether what was `found` may be that of some derivation, preferred or not.
    fn is_any_tree(&self, input: &Input, found: &Observation) -> bool {
        let words = self.viable_prefix(&input.tokens, &input.spans);
        let all = earliest(&Chart::new(&self.bnf, &words, true), MOST_DERIVATIONS, &keep_all);
        all.is_cut && !found.parsed.starts_with("panic")
            || all.derivations.iter().any(|it| self.compare(input, it, found).is_ok())
    }

    fn check_tree(
        &self,
        input: &Input,
        chart: &Chart<'_>,
        found: &Observation,
    ) -> Result<Verdict, String> {
        let compare = |derivation: &Rc<Derivation>| self.compare(input, derivation, found);
        if self.bnf.choices == Choices::Decided {
            // An ambiguity may only be accepted if it makes no difference.
            let all = earliest(chart, MOST_DERIVATIONS, &keep_all).derivations;
            return all.iter().try_for_each(compare).map(|()| Verdict::Right);
        }
        let preference =
            Preference { bnf: &self.bnf, corners: &self.corners, tokens: &input.tokens };
        let best = earliest(chart, MOST_DERIVATIONS, &|rivals| preference.unbeaten(rivals));
        let verdicts = Vec::from_iter(best.derivations.iter().map(compare));
        // A simulation passes over a derivation that a rule which looks less far would lose.
        let may_simulate = |own| match own {
            Some(Lookahead::Tokens(_)) => self.has_predicates || self.grammar.has_soft_token(),
            own => own.is_some(),
        };
        let is_mixed = !self.is_exact && self.grammar.lookaheads().any(may_simulate);
        let has_three_rivals = self.bnf.operators.has_rivals && self.bnf.operators.has_tails;
        let problem = match verdicts.iter().find_map(|verdict| verdict.clone().err()) {
            Some(problem) => problem,
            None if verdicts.is_empty() => "each derivation loses to another".to_owned(),
            None => return Ok(Verdict::Right),
        };
        let reason = if verdicts.iter().any(Result::is_ok) {
            "a rewrite has merged the choices between the trees"
        } else if !(best.is_cut || is_mixed || has_three_rivals) || !self.is_any_tree(input, found)
        {
            return Err(problem);
        } else if best.is_cut {
            "there are too many derivations to list"
        } else if is_mixed {
            "a rule that looks less far may lose the first tree"
        } else {
            "an operand that ends for a looser operator may leave the token to a tail"
        };
        Ok(Verdict::Unchecked(reason))
    }
}
