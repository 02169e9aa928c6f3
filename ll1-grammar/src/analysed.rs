//! The pipeline from text to decisions.

use crate::analysis::{self, Conflicts, Recursion, Sets};
use crate::decision::{Decisions, Effort, Readings};
use crate::diagnostic::{Code, Diagnostic};
use crate::lexer::{self, Lexer};
use crate::lower::{self, Cfg};
use crate::resolve::{self, Grammar, TermId};
use crate::rewrite::{self, Abandoned};
use crate::util::LeanVec;
use crate::views::{self, View};
use crate::{checks, syntax};

/// All that is known about a grammar, whether or not it is LL(1). Any text gives one.
pub struct Analysed {
    /// The grammar exactly as written.
    pub written: Grammar,
    /// The same, with each broken part replaced by a terminal of its own.
    pub grammar: Grammar,
    /// The types of the typed tree, under `#![ast]`.
    pub views: Vec<View>,
    /// `None` under `#![tokens]`, after some errors, and if it was not asked for.
    pub lexer: Option<Lexer>,
    /// For each terminal, the token that it is where it is no keyword; empty without a lexer.
    pub soft: Vec<TermId>,
    /// The productions after `precedence` and `#![rewrite]`.
    pub cfg: Cfg,
    /// Nullable, FIRST and FOLLOW of `cfg`.
    pub sets: Sets,
    /// The left recursion that is left.
    pub recursions: Vec<Recursion>,
    /// The choices that one token does not decide.
    pub conflicts: Conflicts,
    /// How the rules with `lookahead` decide those.
    pub readings: Readings,
    /// The rules in which factoring reached its limits.
    pub abandoned: Vec<Abandoned>,
    /// What a parser is made from; `None` unless the grammar [is sound](Self::is_sound).
    pub decisions: Option<Decisions>,
    /// Errors and warnings, without those that take a search: conflicts, left recursion and lost
    /// input are for `ll1-explain`.
    pub diagnostics: Vec<Diagnostic>,
}

/// Where the soft keywords come from.
enum Lexing<'a> {
    Build,
    Skip,
    /// The tokens are those of this grammar.
    SameAs(&'a Analysed),
}

impl Analysed {
    /// Runs every stage on `text`.
    pub fn new(text: &str) -> Self {
        Self::run(text, Lexing::Build, &[], Effort::Full)
    }

    /// The same without the work that only makes the parser fast. Some warnings come of that work.
    pub fn in_haste(text: &str) -> Self {
        Self::run(text, Lexing::Build, &[], Effort::Least)
    }

    /// The same without the lexer, which is most of the work if there are many terminals. No keyword
    /// is then soft, so two guards that overlap only by a soft keyword are not seen to conflict.
    pub fn without_lexer(text: &str) -> Self {
        Self::run(text, Lexing::Skip, &[], Effort::Full)
    }

    /// Analyses a version of this grammar that has other rules, but the same tokens. No time is
    /// spent on factoring what was `abandoned` in some version.
    pub fn variant(&self, text: &str, abandoned: &[Abandoned]) -> Self {
        Self::run(text, Lexing::SameAs(self), abandoned, Effort::Full)
    }

    fn run(text: &str, lexing: Lexing<'_>, hopeless: &[Abandoned], effort: Effort) -> Self {
        let mut diagnostics = Vec::new();
        let file = syntax::parse(text, &mut diagnostics);
        let written = resolve::resolve(text, &file, &mut diagnostics);
        let grammar = resolve::well_formed(&written, &mut diagnostics);
        let wants_views = written.options.ast && !matches!(lexing, Lexing::SameAs(_));
        let views = if wants_views { views::views(&written, &mut diagnostics) } else { Vec::new() };
        let wants_lexer = matches!(lexing, Lexing::Build) && grammar.options.tokens.is_none();
        let mut lexer =
            wants_lexer.then(|| lexer::build(text, &grammar, &mut diagnostics)).flatten();
        let soft = match (&lexer, lexing) {
            (Some(lexer), _) => lexer.soft.clone(),
            (_, Lexing::SameAs(original)) => original.soft_for(&grammar),
            _ => Vec::new(),
        };
        let offered = lexer.as_ref().map(|lexer| lexer.offered.clone()).unwrap_or_default();
        let mut cfg = lower::lower(text, &grammar, &mut diagnostics);
        let abandoned = rewrite::rewrite(&grammar, &mut cfg, hopeless, &mut diagnostics);
        let sets = Sets::new(&cfg);
        let mut recursions = analysis::left_recursion(&cfg, &sets);
        let mut conflicts = Conflicts::new(&cfg, &sets, &recursions, &soft);
        let readings = if recursions.is_empty() {
            Readings::new(&cfg, &conflicts, &soft, !offered.is_empty(), effort)
        } else {
            Readings::default()
        };
        conflicts.resolve(&|rule| readings.undecided(&cfg, rule));
        if diagnostics.iter().any(|diagnostic| diagnostic.code == Code::RewriteTooLarge) {
            recursions.retain(|recursion| recursion.obstacle.is_some());
        }
        checks::productions(&grammar, &cfg, &sets, &mut diagnostics);
        checks::sizes(&grammar, &cfg, &mut diagnostics);

        diagnostics.push_all(
            lexer.iter().flat_map(|lexer| lexer::swallowed(&grammar, lexer, &cfg, &sets)),
        );

        let mut decisions = None;
        let is_decided = recursions.is_empty() && conflicts.open.is_empty();
        if is_decided && !diagnostics.iter().any(Diagnostic::is_error) {
            debug_assert!(cfg.sets_variables_before_use());
            match Decisions::new(&cfg, &sets, &[], &readings, (&soft, &offered)) {
                Ok(mut made) if !offered.is_empty() => {
                    lexer = lexer.and_then(|it| it.offering(&grammar, &mut made, &mut diagnostics));
                    decisions = lexer.is_some().then_some(made);
                }
                Ok(made) => decisions = Some(made),
                Err(error) => diagnostics.push(*error),
            }
        }
        if let Some(decisions) = &decisions {
            checks::needless(&grammar, decisions, &conflicts, &mut diagnostics);
            checks::dead_alternatives(decisions, &mut diagnostics);
        }
        diagnostics.retain(|found| !written.allows(found.code, found.loc()));
        Self {
            written,
            grammar,
            views,
            lexer,
            soft,
            cfg,
            sets,
            recursions,
            conflicts,
            readings,
            abandoned,
            decisions,
            diagnostics,
        }
    }

    /// Whether a parser can be made.
    pub fn is_sound(&self) -> bool {
        self.decisions.is_some()
    }

    /// Whether every choice is decided, given what the grammar asks for.
    pub fn is_decided(&self) -> bool {
        self.recursions.is_empty() && self.conflicts.open.is_empty()
    }

    /// [`soft`](Self::soft) for `other`, in which the same terminals may have other numbers.
    fn soft_for(&self, other: &Grammar) -> Vec<TermId> {
        let mut soft = Vec::of((0..other.terminals.len()).map(TermId));
        let find = |own: usize| other.terminal_like(&self.grammar.terminals[own]);
        for (keyword, token) in self.soft.iter().enumerate().filter(|(own, token)| *own != token.0)
        {
            if let Some((keyword, token)) = find(keyword).zip(find(token.0)) {
                soft[keyword] = token;
            }
        }
        soft
    }
}
