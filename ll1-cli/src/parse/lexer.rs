//! The runtime's lexer, over tables built in memory.

use std::sync::atomic::{AtomicBool, Ordering};

use ll1_grammar::lexer::{self, Shape};
use ll1_grammar::plan::{LexerTableData, Plan, ProgramData, Purpose, TerminalData, portions};
use ll1_runtime::__internal::{
    BoxError, Lexed, LexerTable, NoScanner, Portion, UNKNOWN, recovery_moves,
};
use ll1_runtime::Span;

use crate::console::{Failure, Outcome};
use crate::load::Loaded;

/// Whether a token was handed to a `with` function. Those are plain function pointers, so the
/// stand-in has nowhere else to say so.
static REACHED_RUST: AtomicBool = AtomicBool::new(false);

#[derive(Clone, Copy)]
pub struct Token<'a> {
    /// Its terminal; one past the last for text that no token matches.
    pub kind: usize,
    /// The terminal that a soft keyword may also be; otherwise `kind` again.
    pub also: usize,
    pub text: &'a str,
    pub span: Span,
}

impl Token<'_> {
    pub fn is(&self, terminal: usize) -> bool {
        terminal == self.kind || terminal == self.also
    }
}

pub struct Lexer<'a> {
    loaded: &'a Loaded,
    pub built: &'a lexer::Lexer,
    data: LexerTableData,
    terminals: TerminalData,
    /// How much of a laid-out text the start rule stands for.
    portion: Portion,
    /// What says where soft tokens are on offer. A grammar that does not build has them nowhere.
    parser: Option<(ProgramData, Plan<'a>)>,
}

impl<'a> Lexer<'a> {
    pub fn new(loaded: &'a Loaded) -> Outcome<Self> {
        let grammar = &loaded.analysed.grammar;
        if let Some(ty) = grammar.options.tokens {
            return Err(Failure::misuse(format!(
                "this grammar takes its tokens from a lexer in Rust, `#![tokens({})]`, which the \
                 command cannot run; try it from a Rust test",
                loaded.source.slice(ty)
            )));
        }
        let built = loaded.analysed.lexer.as_ref().ok_or_else(|| loaded.has_errors())?;
        let decisions = loaded.analysed.decisions.as_ref();
        let offers = decisions.map(|it| it.offers.clone()).unwrap_or_default();
        let data = LexerTableData::new(grammar, built, &Shape::new(grammar, built), &offers);
        let plan = decisions
            .filter(|_| !built.offered.is_empty())
            .map(|it| Plan::new(grammar, &built.soft, it));
        let parser = plan.map(|plan| (plan.program(Purpose::Recognize, false), plan));
        let portions = portions(grammar, &loaded.analysed.cfg, &loaded.analysed.sets);
        let portion = portions.first().copied().unwrap_or_default();
        Ok(Self {
            loaded,
            built,
            data,
            parser,
            portion,
            terminals: TerminalData::new(grammar, &built.soft),
        })
    }

    /// The text as the parser splits it, through any errors.
    fn split<'t>(&self, text: &'t str) -> Lexed<'t> {
        self.with_table(text, |lexed, table| {
            let Some((data, plan)) = &self.parser else { return lexed };
            let (program, entry) = (data.view(plan), data.entries[0]);
            Lexed::split_by(&program, entry, text, table)
                .unwrap_or_else(|| recovery_moves(&program, entry, lexed, table, UNKNOWN).lexed)
        })
    }

    /// Lends `run` the table, with the text as that alone splits it.
    pub fn with_table<'t, T>(
        &self,
        text: &'t str,
        run: impl FnOnce(Lexed<'t>, &LexerTable<'_>) -> T,
    ) -> T {
        self.lend_table(|table| run(Lexed::split::<NoScanner>(text, table, self.portion), table))
    }

    pub fn lend_table<T>(&self, run: impl FnOnce(&LexerTable<'_>) -> T) -> T {
        self.data.view(&self.loaded.analysed.grammar, self.built, &self.terminals, |lexicon| {
            let mut patterns = lexicon.patterns.to_vec();
            for (pattern, _) in
                patterns.iter_mut().zip(&self.built.patterns).filter(|it| it.1.with.is_some())
            {
                pattern.with = Some(stand_in);
            }
            run(&LexerTable { patterns: &patterns, ..*lexicon })
        })
    }

    /// The tokens, of which the last is the end of the input. Fails if one of them needs Rust.
    pub fn tokens<'t>(&self, text: &'t str) -> Outcome<Vec<Token<'t>>> {
        REACHED_RUST.store(false, Ordering::Relaxed);
        let lexed = self.split(text);
        if REACHED_RUST.load(Ordering::Relaxed) {
            let functions = self.built.patterns.iter().filter_map(|pattern| pattern.with);
            let functions =
                functions.map(|loc| format!("`with {}`", self.loaded.source.slice(loc)));
            return Err(Failure::misuse(format!(
                "the input has a token that ends where Rust code says, {}, which the command cannot run",
                ll1_grammar::util::list(functions, "or")
            )));
        }
        let tokens = lexed.tokens().map(|(kind, span)| {
            let kind = usize::from(kind);
            let also = self.built.soft.get(kind).map_or(kind, |token| token.0);
            Token { kind, also, text: &text[span.range()], span }
        });
        Ok(tokens.collect())
    }
}

fn stand_in(_matched: &str, _rest: &str) -> Result<usize, Option<BoxError>> {
    REACHED_RUST.store(true, Ordering::Relaxed);
    Ok(0)
}
