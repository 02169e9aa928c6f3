//! Fixes as changes to the grammar's text. Each is made and analysed before it is offered.

mod check;
mod guard;
mod levels;
mod rules;

use check::Verdict;
use rules::Draft;

use super::example::Findings;
use super::model::Model;
use super::problem::Problem;
use super::race::Lookahead;
use ll1_grammar::Analysed;
use ll1_grammar::analysis::Sets;
use ll1_grammar::diagnostic::{self, Code, Edits};
use ll1_grammar::lower::{Cfg, lower};
use ll1_grammar::source::{Loc, Source};
use ll1_grammar::util::{SortedMap, list, sort_by_key, ticks};

/// What all the trials for one grammar may cost, in bytes of text analysed.
const BYTES: usize = 300_000;
/// How many conflicts may be looked at in judging the trials, each of which goes through them all.
const CHECKS: usize = 50_000;
/// What a trial costs beyond its text.
const TRIAL: usize = 200;
/// The most rules that are put in place of their names to bring out a common prefix.
const INLINED: usize = 3;

const REWRITE: &str = "#![rewrite]\n";

/// A change that removes a problem.
#[derive(Default)]
pub(super) struct Fix {
    /// What to do, as a sentence; and the grammar text that it leads up to, if any.
    pub lead: String,
    pub text: String,
    pub edits: Edits,
}

/// A change to try, which `#[greedy]` may have to complete.
enum Plan {
    Nothing,
    Rules(Draft),
    Rewrite,
    /// A `precedence` block, and whether `#![rewrite]` comes with it.
    Levels(String, bool),
    Guards(Edits, String),
}

pub(super) struct Fixer<'a> {
    source: &'a Source,
    model: &'a Model<'a>,
    /// One `#![rewrite]` may serve many problems, and is analysed once.
    trials: SortedMap<Edits, Analysed>,
    /// The productions before any rewriting, once they are needed.
    plain: Option<(Cfg, Sets)>,
    bytes_left: usize,
    checks_left: usize,
    is_rewriting_slow: bool,
}

impl<'a> Fixer<'a> {
    pub(super) fn new(source: &'a Source, model: &'a Model<'a>) -> Self {
        let is_rewriting_slow = model.analysed.abandoned.len() > 1;
        Self {
            source,
            model,
            trials: SortedMap::default(),
            plain: None,
            bytes_left: BYTES,
            checks_left: CHECKS,
            is_rewriting_slow,
        }
    }

    /// At most two that work, the most helpful first.
    pub(super) fn fixes(
        &mut self,
        problem: &Problem<'_>,
        findings: &Findings,
        steps: &mut usize,
    ) -> Vec<Fix> {
        let (source, model) = (self.source, self.model);
        let (is_ambiguous, can_rewrite) =
            (findings.ambiguity.is_some(), !model.analysed.grammar.options.rewrite);
        let mut plans = Vec::new();
        let plain = || {
            let cfg = lower(&source.text, &model.analysed.grammar, &mut Vec::new());
            let sets = Sets::new(&cfg);
            (cfg, sets)
        };
        if is_ambiguous
            && let Some(block) = levels::block(model, problem, self.plain.get_or_insert_with(plain))
        {
            plans.push(Plan::Levels(block.clone(), false));
            plans.extend(can_rewrite.then_some(Plan::Levels(block, true)));
        }
        if is_ambiguous && problem.code == Code::FirstFollow {
            plans.push(Plan::Nothing);
        }
        let depths = (0..=INLINED).filter(|_| self.bytes_left > source.text.len());
        plans.extend(
            depths.filter_map(|depth| Draft::new(source, model, problem, depth)).map(Plan::Rules),
        );
        let mut fixes =
            Vec::from_iter(plans.iter().find_map(|plan| self.complete(plan, problem, findings)));
        // Rewriting is the dearest trial, and does little for an ambiguity that new rules do not.
        let is_drafted = plans.iter().any(|plan| matches!(plan, Plan::Rules(_)));
        if can_rewrite && !(is_ambiguous && (is_drafted || !fixes.is_empty())) {
            fixes.extend(self.complete(&Plan::Rewrite, problem, findings));
        }
        if let (Lookahead::Tokens(k), ..2) = (findings.lookahead, fixes.len())
            && let Some((edits, text)) = guard::guards(source, model, problem, k, steps)
        {
            fixes.extend(self.complete(&Plan::Guards(edits, text), problem, findings));
        }
        fixes
    }

    /// `plan` as it is if it works, or else with the `#[greedy]` that makes it work.
    fn complete(&mut self, plan: &Plan, problem: &Problem<'_>, findings: &Findings) -> Option<Fix> {
        let mut greedy = Vec::new();
        for _ in 0..2 {
            let mut fix = self.write(plan, &greedy);
            sort_by_key(&mut fix.edits, |edit| edit.0);
            let (model, before) = (self.model, self.model.analysed);
            let count = before.conflicts.open.len() + before.recursions.len();
            self.checks_left = self.checks_left.checked_sub(count)?;
            let after = if fix.edits.is_empty() { before } else { self.trial(&fix.edits)? };
            if let Plan::Rules(draft) = plan {
                draft.is_read_back(&before.grammar, &after.grammar).then_some(())?;
                fix.lead += &rules::unused(before, after);
            }
            match check::verdict(model, problem, findings, after) {
                Verdict::Gone => return Some(self.finish(fix, plan, &greedy, findings)),
                Verdict::NeedsGreedy(rules) if findings.ambiguity.is_some() => greedy = rules,
                _ => return None,
            }
        }
        None
    }

    /// Factoring that runs to its limits takes as long as all else together, so it is done once.
    fn trial(&mut self, edits: &Edits) -> Option<&Analysed> {
        if self.trials.get(edits).is_none() {
            let text = diagnostic::apply(&self.source.text, edits);
            let is_rewritten =
                self.model.analysed.grammar.options.rewrite || text.starts_with(REWRITE);
            (!(is_rewritten && self.is_rewriting_slow)).then_some(())?;
            self.bytes_left = self.bytes_left.checked_sub(text.len() + TRIAL)?;
            let after = Analysed::without_lexer(&text);
            let rewriting =
                if is_rewritten { 3 * text.len() + 100 * after.cfg.rules.len() } else { 0 };
            self.bytes_left = self.bytes_left.saturating_sub(rewriting);
            self.is_rewriting_slow |= !after.abandoned.is_empty();
            self.trials.insert(edits.clone(), after);
        }
        self.trials.get(edits)
    }

    /// `plan`, with `#[greedy]` on the rules that have these names.
    fn write(&self, plan: &Plan, greedy: &[String]) -> Fix {
        let at_top = |text: &str| vec![(Loc::default(), format!("{text}\n"))];
        let (lead, text, mut edits) = match plan {
            Plan::Nothing => Default::default(),
            Plan::Rules(draft) => draft.write(self.source, &self.model.analysed.grammar, greedy),
            Plan::Rewrite => (
                "start the grammar with `#![rewrite]`".to_owned(),
                String::new(),
                at_top(REWRITE.trim_end()),
            ),
            Plan::Levels(block, rewrite) => {
                let text = format!("{}{block}", if *rewrite { REWRITE } else { "" });
                (
                    "start the grammar with the levels of its operators, loosest first".to_owned(),
                    text.clone(),
                    at_top(&text),
                )
            }
            Plan::Guards(edits, text) => (
                "let the parser look further ahead here, with a guard".to_owned(),
                text.clone(),
                edits.clone(),
            ),
        };
        let is_drafted = |name: &String| matches!(plan, Plan::Rules(draft) if draft.has(name));
        let rules = self.model.analysed.grammar.rules.iter();
        let rules = Vec::from_iter(
            rules.filter(|rule| greedy.contains(&rule.name) && !is_drafted(&rule.name)),
        );
        for rule in &rules {
            let visibility = rule.visibility.filter(|loc| loc.start < rule.loc.start);
            let at = visibility.unwrap_or(rule.loc).start;
            edits.push((Loc::new(at, at), "#[greedy] ".to_owned()));
        }
        let names = list(rules.iter().map(|rule| ticks(&rule.name)), "and");
        let marks =
            (!rules.is_empty()).then(|| format!("put `#[greedy]` before the rule for {names}"));
        let leads = marks.into_iter().chain(Some(lead).filter(|lead| !lead.is_empty()));
        Fix { lead: Vec::from_iter(leads).join(", and "), text, edits }
    }

    /// Adds what the fix does to the grammar's meaning.
    fn finish(&self, mut fix: Fix, plan: &Plan, greedy: &[String], findings: &Findings) -> Fix {
        let names = list(greedy.iter().map(|name| ticks(name)), "or");
        match plan {
            _ if !greedy.is_empty() => {
                fix.lead += &format!(
                    "; this chooses one meaning, in which a token that can continue {names} always does"
                );
            }
            Plan::Levels(..) => fix.lead += "; this chooses one meaning, so check the order",
            _ if findings.ambiguity.is_some() => fix.lead += "; this chooses one meaning",
            Plan::Rewrite if self.model.analysed.grammar.is_typed => {
                fix.lead +=
                    ", which rearranges the rules for you and keeps their actions and values";
            }
            Plan::Rewrite => {
                fix.lead +=
                    ", which rearranges the rules for you and keeps the trees as you wrote them"
            }
            _ => {}
        }
        fix.lead.extend((!fix.text.is_empty()).then_some(':'));
        fix
    }
}
