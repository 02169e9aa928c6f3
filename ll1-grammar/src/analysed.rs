//! The pipeline from text to conflicts. `explain` runs it again to try out each fix.

use crate::analysis::{self, Conflicts, Recursion, Sets};
use crate::diagnostic::{Code, Diagnostic};
use crate::lexer::{self, Lexer};
use crate::lower::{self, Cfg, SymbolKind};
use crate::resolve::{self, Grammar, TermId};
use crate::rewrite::{self, Abandoned};
use crate::{limits, syntax};

/// All that is known about a grammar, whether or not it is LL(1).
pub struct Analysed {
    /// The grammar exactly as written.
    pub written: Grammar,
    /// The same, with each broken part replaced by a terminal of its own.
    pub grammar: Grammar,
    /// `None` under `#![tokens]`, after some errors, and if it was not asked for.
    pub lexer: Option<Lexer>,
    /// The productions after `precedence` and `#![rewrite]`.
    pub cfg: Cfg,
    pub sets: Sets,
    /// The left recursion that is left.
    pub recursions: Vec<Recursion>,
    pub conflicts: Conflicts,
    pub abandoned: Vec<Abandoned>,
    /// Everything but the left recursion and the conflicts.
    pub diagnostics: Vec<Diagnostic>,
}

impl Analysed {
    pub fn new(text: &str) -> Self {
        Self::run(text, true)
    }

    /// Conflicts do not depend on the lexer, so a fix is tried without building it.
    pub fn without_lexer(text: &str) -> Self {
        Self::run(text, false)
    }

    fn run(text: &str, wants_lexer: bool) -> Self {
        let mut diagnostics = Vec::new();
        let file = syntax::parse(text, &mut diagnostics);
        let written = resolve::resolve(text, &file, &mut diagnostics);
        let grammar = resolve::well_formed(&written, &mut diagnostics);
        let wants_lexer = wants_lexer && grammar.options.tokens.is_none();
        let lexer = wants_lexer.then(|| lexer::build(text, &grammar, &mut diagnostics)).flatten();
        let mut cfg = lower::lower(text, &grammar, &mut diagnostics);
        let abandoned = rewrite::rewrite(&grammar, &mut cfg, &mut diagnostics);
        let sets = Sets::new(&cfg);
        let mut recursions = analysis::left_recursion(&cfg, &sets);
        let conflicts = Conflicts::new(
            &cfg,
            &sets,
            &recursions,
            lexer.as_ref().map_or(&[], |lexer| &lexer.soft),
        );
        if diagnostics.iter().any(|diagnostic| diagnostic.code == Code::RewriteTooLarge) {
            recursions.retain(|recursion| recursion.obstacle.is_some());
        }
        let mut analysed = Self {
            written,
            grammar,
            lexer,
            cfg,
            sets,
            recursions,
            conflicts,
            abandoned,
            diagnostics,
        };
        analysed.check_productions();
        analysed.check_sizes();
        if analysed.is_sound() {
            analysed.check_progress();
        }
        if analysed.is_sound() {
            analysed.check_idle();
        }
        analysed
    }

    /// Whether a parser can be made.
    pub fn is_sound(&self) -> bool {
        self.is_ll1() && !self.diagnostics.iter().any(Diagnostic::is_error)
    }

    /// Whether one token decides every choice, given what the grammar asks for.
    pub fn is_ll1(&self) -> bool {
        self.recursions.is_empty() && self.conflicts.open.is_empty()
    }

    /// For each terminal, the token that it is where it is no keyword; or nothing.
    pub fn soft(&self) -> &[TermId] {
        self.lexer.as_ref().map_or(&[], |lexer| &lexer.soft)
    }

    /// Finds guards that can never hold, and a `$` that something would have to follow.
    fn check_productions(&mut self) {
        for rule in self.cfg.ids().filter(|&rule| self.sets.reachable[rule]) {
            for production in &self.cfg.rules[rule].productions {
                if let Some(guard) = &production.guard
                    && !guard.tokens[0].is_empty()
                    && !guard.tokens[0].overlaps(&self.sets.predict(rule, production))
                {
                    let error =
                        Diagnostic::new(Code::BadGuard, guard.loc, "this guard can never hold");
                    let note = "a guard names the next tokens, from the first that its alternative would take";
                    self.diagnostics
                        .push(error.here("the alternative cannot start like this").note(note));
                }
                let is_end = |symbol: &lower::Symbol| symbol.kind == SymbolKind::Token(TermId::END);
                let Some(end) = production.body.iter().position(is_end) else { continue };
                let follower = self.sets.follow[rule].iter().find(|&next| next != TermId::END);
                if follower.is_some() || production.last_symbol() != Some(end) {
                    let message = "`$` is the end of the input, so nothing can come after it";
                    let mut error =
                        Diagnostic::new(Code::MisplacedEnd, production.body[end].loc, message);
                    if let Some(next) = follower {
                        let next = self.grammar.terminals[next].shown();
                        error =
                            error.here(format!("but {next} can follow")).help(resolve::LAST_LINE);
                    }
                    self.diagnostics
                        .push(error.help("for a dollar sign in the input, write `\"$\"`"));
                }
            }
        }
    }

    fn check_progress(&mut self) {
        if !self.sets.first.iter().any(|first| first.contains(TermId::END)) {
            return;
        }
        for rule in analysis::endless_loops(&self.cfg, &self.sets) {
            let message = "at the end of the input this would go round for ever";
            let error = Diagnostic::new(Code::RepeatsNothing, self.cfg.rules[rule].loc, message)
                .note("matching `$` reads nothing, so the end is still next afterwards")
                .help("match `$` once, after the repetition, or leave it out: the start rule needs none");
            self.diagnostics.push(error);
        }
    }

    fn check_sizes(&mut self) {
        let shortest = analysis::shortest(&self.cfg);
        let sizes = self
            .cfg
            .ids()
            .filter_map(|id| Some((shortest[id]?.len.max(shortest[id]?.size / 10), id)));
        if let Some((_, id)) = sizes.filter(|&(size, _)| size > limits::SHORTEST_SENTENCE).min() {
            let (rule, limit) =
                (&self.grammar.rules[self.cfg.rules[id].owner], limits::SHORTEST_SENTENCE);
            let message = format!(
                "the shortest match of `{}` is over the limit of {limit} tokens",
                rule.name
            );
            self.diagnostics.push(Diagnostic::new(Code::TooLarge, rule.loc, message));
        }
    }

    /// Warns of each `greedy` and guard that resolves nothing.
    fn check_idle(&mut self) {
        let reached =
            || self.cfg.ids().filter(|&id| self.sets.reachable[id]).map(|id| &self.cfg.rules[id]);
        let own = self.grammar.rules.iter().filter_map(|rule| rule.greedy);
        let greedy = self
            .grammar
            .options
            .greedy
            .into_iter()
            .chain(own)
            .map(|loc| (loc, Code::IdleGreedy, "`greedy`"));
        let guards = reached()
            .flat_map(|rule| &rule.productions)
            .filter_map(|production| production.guard.as_ref());
        let guards = guards.map(|guard| (guard.loc, Code::IdleGuard, "guard"));
        for (loc, code, what) in
            greedy.chain(guards).filter(|(loc, ..)| !self.conflicts.useful.contains(loc))
        {
            let warning = Diagnostic::new(code, loc, format!("this {what} resolves no conflict"));
            self.diagnostics.push(warning.help("remove it"));
        }
    }
}
