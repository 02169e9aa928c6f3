//! Fixes as changes to the grammar's text. Each is made and analysed before it is offered, and one
//! that makes the parser refuse a sentence says so.

mod check;
mod draft;
mod guard;
mod levels;
mod lookahead;
mod trial;

use check::Verdict;
use draft::Draft;
use lookahead::Reach;
use trial::{TrialParser, Trials};

use crate::example::Findings;
use crate::lost::{Cause, Loss};
use crate::message::Writer;
use crate::model::Model;
use crate::pair_search::{Lookahead, MAX_K};
use crate::problem::Problem;
use crate::recognizer::Recognizer;
use ll1_grammar::Analysed;
use ll1_grammar::analysis::Sets;
use ll1_grammar::decision::Decisions;
use ll1_grammar::diagnostic::{Code, Edits};
use ll1_grammar::lower::{Cfg, lower};
use ll1_grammar::resolve::{RuleId, TermId};
use ll1_grammar::source::{Loc, Source};
use ll1_grammar::util::{LeanIterator, LeanVec, list, sort_by_key, ticks};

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
    /// A sentence that the parser refuses after it.
    pub loses: Option<Vec<TermId>>,
    /// Whether it is `lookahead`, which leaves the rules as they are.
    pub reads_on: bool,
}

/// A change to try, which `#[greedy]` may have to complete.
enum Plan {
    Nothing,
    Rules(Draft),
    Rewrite,
    /// A `precedence` block, and whether `#![rewrite]` comes with it.
    Levels(String, bool),
    /// One more line in the `precedence` block.
    Level(Edits, String),
    Guards(Edits, String),
    /// `lookahead`, and whether `#![rewrite]` comes with it.
    Lookahead(Reach, bool),
}

pub(super) struct Fixer<'a> {
    writer: &'a Writer<'a>,
    source: &'a Source,
    model: &'a Model<'a>,
    trials: Trials<'a>,
    /// The productions before any rewriting, once they are needed.
    plain: Option<(Cfg, Sets)>,
}

impl<'a> Fixer<'a> {
    pub(super) fn new(writer: &'a Writer<'a>) -> Self {
        let Writer { source, model, .. } = *writer;
        let trials = Trials::new(&source.text, model.analysed);
        Self { writer, source, model, trials, plain: None }
    }

    /// At most two that work, the most helpful first. `lookahead`, and after it one that loses a
    /// sentence, are the last resorts.
    pub(super) fn for_conflict(&mut self, problem: &Problem<'_>, findings: &Findings) -> Vec<Fix> {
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
            plans.push_all(can_rewrite.then_some(Plan::Levels(block, true)));
        }
        if is_ambiguous && let Some((edits, line)) = levels::prefix_line(model, problem, source) {
            plans.push(Plan::Level(edits, line));
        }
        if is_ambiguous && problem.code == Code::FirstFollow {
            plans.push(Plan::Nothing);
        }
        // New rules would know nothing of the levels.
        let has_levels =
            problem.owners(model).iter().any(|rule| model.cfg.rules[rule.0].operators.is_some());
        let depths = (0..=INLINED)
            .filter(|_| !has_levels)
            .filter(|&depth| depth == 0 || self.trials.can_afford_long_shot());
        plans.push_all(
            depths.filter_map(|depth| Draft::new(source, model, problem, depth)).map(Plan::Rules),
        );
        let (mut fixes, mut lossy) = (Vec::new(), None);
        let mut first_of = |plans: &[Plan], fixes: &mut Vec<Fix>| {
            for plan in plans {
                match self.complete(plan, problem, findings) {
                    Some(fix) if fix.loses.is_none() => return fixes.push(fix),
                    fix => lossy = lossy.take().or(fix),
                }
            }
        };
        first_of(&plans, &mut fixes);
        // Rewriting is the dearest trial, and does little for an ambiguity that new rules do not.
        let is_drafted = plans.iter().any(|plan| matches!(plan, Plan::Rules(_)));
        if can_rewrite && !(is_ambiguous && (is_drafted || !fixes.is_empty())) {
            first_of(&[Plan::Rewrite], &mut fixes);
        }
        // A guard stands at the start of an alternative, where a rewritten rule no longer is.
        if let (Lookahead::Tokens(k), ..2, true) = (findings.lookahead, fixes.len(), can_rewrite) {
            first_of(&guard::plans(source, model, problem, k), &mut fixes);
        }
        if fixes.is_empty() {
            self.by_lookahead(problem, findings).into_iter().chain(lossy).into_vec()
        } else {
            fixes
        }
    }

    /// The least `lookahead` that works, if possible without losing a sentence. Left recursion also
    /// takes `#![rewrite]`.
    fn by_lookahead(&mut self, problem: &Problem<'_>, findings: &Findings) -> Option<Fix> {
        let (analysed, owners) = (self.model.analysed, problem.owners(self.model));
        let (options, rewrite) = (&analysed.grammar.options, problem.recursion.is_some());
        (!(rewrite && options.rewrite)).then_some(())?;
        let plan =
            |k, rules: &[RuleId]| Plan::Lookahead(Reach { k, rules: rules.to_vec() }, rewrite);
        let is_unset = !options.lookahead.reads()
            && owners.iter().all(|&it| analysed.grammar.rules[it].lookahead.is_none());
        let mut plans = Vec::new();
        if let Lookahead::Tokens(k @ 2..) = findings.lookahead {
            plans.push(plan(Some(k), &owners));
        }
        plans.push(plan(None, &owners));
        plans.push_all(is_unset.then(|| plan(None, &[])));
        let mut lossy = None;
        for plan in &plans {
            match self.complete(plan, problem, findings) {
                Some(fix) if fix.loses.is_none() => return Some(fix),
                fix => lossy = lossy.or(fix),
            }
        }
        // This needs no trial. Only rewriting can carry a choice from one rule into another.
        let sure = plan(None, if options.rewrite && is_unset { &[] } else { &owners });
        lossy.or_else(|| {
            (!rewrite).then(|| {
                self.finish(self.write(&sure, &[]), &sure, &[], findings.ambiguity.is_some())
            })
        })
    }

    /// The first change after which the parser takes the sentence of `loss`, and has fewer `losses`
    /// than it had.
    pub(super) fn for_loss(
        &mut self,
        loss: &Loss,
        choice: &Problem<'_>,
        losses: usize,
    ) -> Vec<Fix> {
        let before = self.model.analysed;
        let Some(decisions) = &before.decisions else { return Vec::new() };
        let (old, mut plans) = (Recognizer::new(before, decisions), Vec::new());
        if loss.cause != Cause::Level {
            plans = guard::plans(self.source, self.model, choice, MAX_K as usize);
            plans.push_all((!before.grammar.options.rewrite).then_some(Plan::Rewrite));
            plans.push(Plan::Lookahead(Reach { k: None, rules: choice.owners(self.model) }, false));
        }
        let fix = plans.iter().find_map(|plan| {
            let mut fix = self.write(plan, &[]);
            let after = self.trials.run(&fix.edits)?;
            let needless = |it: &Analysed| {
                it.diagnostics.iter().filter(|d| d.code == Code::NeedlessGreedy).count()
            };
            if needless(&after) > needless(before) {
                fix.lead += ", in place of `greedy`";
            }
            let parser = TrialParser::new(before, &after, after.decisions.as_ref()?);
            parser.accepts(loss.entry, &loss.sentence).then_some(())?;
            let left = parser.losses(&|_| true);
            let is_new = |(_, sentence): &(&str, Vec<TermId>)| !old.refuses(loss.entry, sentence);
            (left.len() < losses && !left.iter().any(is_new))
                .then(|| self.finish(fix, plan, &[], false))
        });
        Vec::of(fix)
    }

    /// `plan` as it is if it works, or else with the `#[greedy]` that makes it work.
    fn complete(&mut self, plan: &Plan, problem: &Problem<'_>, findings: &Findings) -> Option<Fix> {
        let (before, mut greedy) = (self.model.analysed, Vec::new());
        for _ in 0..2 {
            let mut fix = self.write(plan, &greedy);
            let trial =
                if fix.edits.is_empty() { None } else { Some(self.trials.run(&fix.edits)?) };
            let after = trial.as_deref().unwrap_or(before);
            if let Plan::Rules(draft) = plan {
                draft.is_read_back(&before.grammar, &after.grammar).then_some(())?;
                fix.lead += &draft::unused(before, after);
            }
            match check::verdict(self.model, problem, after) {
                Verdict::Gone => {
                    fix.loses = self.loss(problem, findings, after, &greedy)?;
                    let is_meaningless = findings
                        .ambiguity
                        .as_ref()
                        .is_some_and(|[one, _]| fix.loses.as_ref() == Some(&one.tokens));
                    // The change was to give that sentence one meaning. But `lookahead` is the last resort.
                    (!is_meaningless || matches!(plan, Plan::Lookahead(..))).then_some(())?;
                    return Some(self.finish(fix, plan, &greedy, findings.ambiguity.is_some()));
                }
                Verdict::NeedsGreedy(rules) if findings.ambiguity.is_some() => greedy = rules,
                _ => return None,
            }
        }
        None
    }

    /// A sentence that `after` loses, if it loses one; first of all the ambiguous one. `None` if no
    /// parser can be made of it.
    fn loss(
        &self,
        problem: &Problem<'_>,
        findings: &Findings,
        after: &Analysed,
        greedy: &[String],
    ) -> Option<Option<Vec<TermId>>> {
        let before = self.model.analysed;
        let partial;
        let decisions = match &after.decisions {
            Some(decisions) => decisions,
            None if !crate::lost::is_possible(after) => return Some(None),
            None => {
                partial = Decisions::new(
                    &after.cfg,
                    &after.sets,
                    &after.recursions,
                    &after.readings,
                    (&after.soft, &Default::default()),
                )
                .ok()?;
                &partial
            }
        };
        let owners = problem.owners(self.model);
        let is_changed = |name: &str| {
            let old = before.grammar.rules.iter().position(|rule| rule.name == name);
            greedy.iter().any(|rule| rule == name)
                || old.is_none_or(|old| owners.contains(&RuleId(old)))
        };
        // While other errors are left, the parser may refuse a sentence because of them.
        let parser = TrialParser::new(before, after, decisions);
        let mut losses = parser.losses(&|name| after.is_sound() || is_changed(name));
        sort_by_key(&mut losses, |(rule, _)| !is_changed(rule));
        let is_refused = |sentence: &[TermId]| {
            (after.is_sound() || !losses.is_empty())
                && before.grammar.entries().all(|entry| !parser.accepts(entry, sentence))
        };
        if let Some([one, _]) =
            findings.ambiguity.as_ref().filter(|[one, _]| is_refused(&one.tokens))
        {
            return Some(Some(one.tokens.clone()));
        }
        let mut examples = findings.branches.iter().map(|branch| &branch.sentence);
        Some(
            losses
                .first()
                .map(|loss| &loss.1)
                .or_else(|| examples.find(|it| is_refused(it)))
                .cloned(),
        )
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
            Plan::Level(edits, line) => {
                let lead = "add a level at the end of `precedence`, where it binds tightest";
                (lead.to_owned(), line.clone(), edits.clone())
            }
            Plan::Lookahead(reach, rewrite) => {
                let (mut lead, mut edits) = reach.write(&self.model.analysed.grammar);
                if *rewrite {
                    lead += ", and start the grammar with `#![rewrite]`";
                    edits.insert(0, (Loc::default(), REWRITE.to_owned()));
                }
                (lead, String::new(), edits)
            }
            Plan::Guards(edits, text)
                if edits.iter().all(|it| self.source.slice(it.0).starts_with('&')) =>
            {
                ("make the guard fit its alternative".to_owned(), text.clone(), edits.clone())
            }
            Plan::Guards(edits, text) => (
                "let the parser look further ahead here, with a guard".to_owned(),
                text.clone(),
                edits.clone(),
            ),
        };
        let is_drafted = |name: &String| matches!(plan, Plan::Rules(draft) if draft.has(name));
        let rules = self.model.analysed.grammar.rules.iter();
        let rules =
            Vec::of(rules.filter(|rule| greedy.contains(&rule.name) && !is_drafted(&rule.name)));
        edits.push_all(rules.iter().map(|rule| (lookahead::before(rule), "#[greedy] ".to_owned())));
        let names = list(rules.iter().map(|rule| ticks(&rule.name)), "and");
        let marks =
            (!rules.is_empty()).then(|| format!("put `#[greedy]` before the rule for {names}"));
        let leads = marks.into_iter().chain(Some(lead).filter(|lead| !lead.is_empty()));
        sort_by_key(&mut edits, |edit| edit.0);
        Fix {
            lead: Vec::of(leads).join(", and "),
            text,
            edits,
            loses: None,
            reads_on: matches!(plan, Plan::Lookahead(..)),
        }
    }

    /// Adds what the fix does to the grammar's meaning.
    fn finish(&self, mut fix: Fix, plan: &Plan, greedy: &[String], is_ambiguous: bool) -> Fix {
        let names = list(greedy.iter().map(|name| ticks(name)), "or");
        match plan {
            _ if !greedy.is_empty() => {
                fix.lead += &format!(
                    "; this chooses one meaning, in which a token that can continue {names} always does"
                );
            }
            Plan::Lookahead(reach, _) => fix.lead += &reach.effect(is_ambiguous),
            Plan::Levels(..) | Plan::Level(..) => {
                fix.lead += "; this chooses one meaning, so check the order"
            }
            _ if is_ambiguous => fix.lead += "; this chooses one meaning",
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
        if let Some(sentence) = &fix.loses {
            fix.lead +=
                &format!(", but the parser then refuses {}", self.writer.words.quoted(sentence));
        }
        fix.lead.extend((!fix.text.is_empty()).then_some(':'));
        fix
    }
}
