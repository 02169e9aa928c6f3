//! Error recovery: one error for one mistake, and a whole tree for any input.
//!
//! The recognizer reads the tokens and records each production that it takes. At an error it edits
//! the tokens, and goes on. For the JSON `[1 2, 3]`:
//!
//! ```text
//! step      module     what happens
//! error                the recognizer refuses `2`
//! search    search     tries small edits there and just before: insert `,`, delete `2`, delete `1`
//! prove     repair     keeps those after which three more tokens parse: all three
//! choose    ranking    parses on with each; all reach the end, so the likeliest wins: insert `,`
//! relocate  lines      looks for a repair that fits the indentation better: there is only one line
//! rebuild   rebuild    builds the tree from the recorded productions, over `[1 , 2, 3]`
//! ```
//!
//! If no small edit works, `resync` skips to a token that some rule on the stack can go on with. So
//! the tree is always a tree of the grammar, but for a start rule that had to begin anew, and for an
//! indented block that is missing, which `blocks` leaves empty. `noise` skips text that is not in the
//! language at all, and `budget` keeps the whole of it linear in the input. With soft tokens, modes
//! or layout, `split` makes the tokens as they are needed.

mod bigrams;
mod blocks;
mod budget;
mod endings;
mod indentation;
mod lines;
mod noise;
mod openers;
mod ranking;
mod rebuild;
mod repair;
mod resync;
mod search;
mod split;
mod wording;

use alloc::vec::Vec;

use bigrams::Bigrams;
use budget::Budget;
use openers::Missing;
pub(crate) use openers::point_at_openers;
use split::Splitting;

use crate::approach::Start;
use crate::cursor::LexedCursor;
use crate::diagnose::{Diagnosis, blame, first_refused, look_back};
use crate::lean::LeanIterator;
use crate::lexer::{LexError, Lexeme, LexerTable};
use crate::predicate::{Oracle, Sight};
use crate::read::too_complex;
use crate::span::LineCounter;
use crate::table::{END, Entry, Kind, Op, Program, Recognizer, State};
use crate::tree::Lexed;
use crate::{Error, ErrorKind, Span};

/// How many tokens before an error a repair may start, unless the indentation points further back.
const HISTORY: usize = 24;
/// How many tokens past the error a repair must get the parser. One is too often a coincidence.
const PROOF: usize = 3;

/// The parser before one token.
#[derive(Clone, Copy)]
struct Point {
    state: State,
    token: usize,
    /// How many productions had been recorded.
    recorded: usize,
}

/// A change to the tokens, made for the error numbered `error`.
#[derive(Clone, Copy)]
struct Edit {
    /// The token to delete, or to insert before.
    token: usize,
    insert: Option<Kind>,
    /// Whether what it inserts starts the line of that token, and so goes after the skipped text.
    starts_line: bool,
    error: usize,
}

/// A token that the lexer could not finish.
#[derive(Clone, Copy)]
struct Broken {
    meant: Kind,
    is_unclosed: bool,
}

struct Recovery<'r, 'a> {
    recognizer: Recognizer<'r>,
    oracle: &'r Oracle<'r>,
    initial: State,
    lexed: Lexed<'a>,
    splitting: Option<Splitting<'r>>,
    /// The leaf and the kind of each token so far. The last of all is the end of the input.
    leaves: Vec<usize>,
    kinds: Vec<Kind>,
    /// The points since the last edit, one for each token; the newest is where the parser stands.
    history: Vec<Point>,
    derivation: Vec<u32>,
    edits: Vec<Edit>,
    errors: Vec<Error>,
    bigrams: Bigrams,
    budget: Budget,
}

/// What recovery makes of an input.
pub(crate) struct Recovered<'a> {
    pub cursor: LexedCursor<'a>,
    pub errors: Vec<Error>,
    /// The tokens that were made up, in order.
    pub missing: Vec<Missing>,
    /// The steps that it took.
    pub work: u64,
}

/// What recovery did, for a trace.
pub struct Moves<'a> {
    /// The text as it was split, without the edits.
    pub lexed: Lexed<'a>,
    /// The operand of each [`Op::Step`](crate::table::Op::Step) that the recovered parse runs.
    pub steps: Vec<u32>,
    /// Each edit in order: the number of a token, and what is inserted before it; with nothing,
    /// it is deleted.
    pub edits: Vec<(usize, Option<Kind>)>,
}

/// Recovers as `tree` does, but builds nothing.
pub fn recovery_moves<'a>(
    program: &Program<'_>,
    entry: Entry,
    lexed: Lexed<'a>,
    table: &LexerTable<'_>,
    oracle: &Oracle<'_>,
) -> Moves<'a> {
    let (mut recovery, mut steps) =
        (Recovery::new(program, entry, lexed, Some(table), oracle), Vec::new());
    recovery.run(Recovery::handle_error);
    let replayed = rebuild::replay(program, entry, &recovery.derivation, &mut |op| {
        if let Op::Step(step) = op {
            steps.push(step);
        }
        Ok(())
    });
    debug_assert!(replayed.is_ok(), "the productions make a whole parse");
    let edits = recovery.edits.iter().map(|edit| (edit.token, edit.insert)).into_vec();
    Moves { lexed: recovery.lexed, steps, edits }
}

/// The first error in `text` after `start`, where the tokens depend on the parser.
pub(crate) fn first_error(
    program: &Program<'_>,
    entry: Entry,
    (text, start): (&str, Start<'_>),
    oracle: &Oracle<'_>,
) -> Option<Error> {
    let lexed = Lexed::after(text, start.place.at, program.terminals.invalid);
    if lexed.is_too_large() {
        let message = "there is a mistake soon after here; the input is too long to say which";
        return Some(Error::new(
            ErrorKind::TooLarge,
            Span::new(start.place.at, start.place.at),
            message.into(),
        ));
    }
    let mut recovery = Recovery::new(program, entry, lexed, None, oracle);
    recovery.initial = recovery.recognizer.state(start.address, &start.stack);
    recovery.splitting = Some(Splitting::at(start.source, start.place, &recovery.lexed));
    recovery.run(|this| {
        let error = this.diagnose().0.error;
        this.errors.push(error);
        None
    });
    recovery.errors.pop()
}

/// `table` is what split `lexed`, unless the user's lexer did.
pub(crate) fn recover<'a>(
    program: &Program<'a>,
    entry: Entry,
    lexed: Lexed<'a>,
    table: Option<&LexerTable<'_>>,
    oracle: &Oracle<'_>,
) -> Recovered<'a> {
    let mut recovery = Recovery::new(program, entry, lexed, table, oracle);
    recovery.run(Recovery::handle_error);
    let Recovery { lexed, leaves, derivation, edits, mut errors, bigrams, recognizer, .. } =
        recovery;
    let work = recognizer.work;
    let mut lines = LineCounter::new(lexed.text, program.terminals.line_breaks());
    errors.iter_mut().each(|error| error.locate(&mut lines));
    let cursor = rebuild::rebuild((program, entry, oracle), lexed, &leaves, &edits, &derivation);
    let missing = edits.iter().filter_map(|edit| {
        Some(Missing { error: edit.error, is_literal: bigrams.is_literal(edit.insert?) })
    });
    Recovered { cursor, errors, missing: missing.into_vec(), work }
}

impl<'r, 'a> Recovery<'r, 'a> {
    fn new(
        program: &'r Program<'r>,
        entry: Entry,
        mut lexed: Lexed<'a>,
        table: Option<&'r LexerTable<'r>>,
        oracle: &'r Oracle<'r>,
    ) -> Self {
        let mut leaves: Vec<usize> = lexed.tokens_from(0).into_vec();
        let mut kinds: Vec<Kind> = leaves.iter().map(|&leaf| lexed.leaves[leaf].kind).into_vec();
        let bigrams = Bigrams::new(&kinds, &program.terminals);
        let splitting = table.and_then(|table| Splitting::new(table, entry.portion, &mut lexed));
        if splitting.is_some() {
            leaves.clear();
            kinds.clear();
        }
        let mut recovery = Recovery {
            recognizer: Recognizer::new(program),
            oracle,
            initial: State::at(entry.address),
            lexed,
            splitting,
            bigrams,
            budget: Budget::new(program.terminals.invalid.into()),
            kinds,
            leaves,
            history: Vec::new(),
            derivation: Vec::new(),
            edits: Vec::new(),
            errors: Vec::new(),
        };
        recovery.recognizer.checkpoint();
        recovery
    }

    /// Reads all the tokens, unless `at_error` gives no state and token to go on from.
    fn run(&mut self, at_error: fn(&mut Self) -> Option<(State, usize)>) {
        let (mut state, mut token, mut spent) = (self.initial, 0, 0);
        loop {
            self.history.push(Point { state, token, recorded: self.derivation.len() });
            let work = self.recognizer.work;
            state = self.split_for(state, token);
            if self.recognizer.is_too_complex(spent, token) {
                self.give_up(self.here());
                return self.errors.push(too_complex(self.span(token).start));
            }
            if self.recording(|this| this.shift(&mut state, token)) {
                // Following every way has a limit of its own, and takes nothing from the searches.
                if self.recognizer.program.automata.is_some() {
                    spent += core::mem::replace(&mut self.recognizer.work, work) - work;
                }
                if self.kinds[token] == END {
                    return;
                }
                token += 1;
                continue;
            }
            self.reach(token);
            match at_error(self) {
                Some(resumed) => (state, token) = resumed,
                None => return,
            }
            self.history.clear();
        }
    }

    /// Whether `state` takes `token`.
    fn shift(&mut self, state: &mut State, token: usize) -> bool {
        let known = |_, id| {
            (self.oracle)(id, Sight { position: token, span: self.lexed.span(self.leaves[token]) })
        };
        self.recognizer.shift(state, &self.kinds[token..], &known)
    }

    /// Runs the recognizer for real: the productions that it takes are recorded.
    fn recording<T>(&mut self, run: impl FnOnce(&mut Self) -> T) -> T {
        self.recognizer.log = Some(core::mem::take(&mut self.derivation));
        let result = run(self);
        self.derivation = self.recognizer.log.take().unwrap_or_default();
        result
    }

    /// The point so many tokens before the parser's, or else the oldest that is known.
    fn back(&self, tokens: usize) -> Point {
        self.history[self.history.len().saturating_sub(tokens + 1)]
    }

    fn here(&self) -> Point {
        self.back(0)
    }

    fn span(&self, token: usize) -> Span {
        self.lexed.span(self.leaves[token])
    }

    /// Where a message puts `token`. That is its span, but a `dedent` is shown before the line that
    /// is indented less.
    fn shown_span(&self, token: usize) -> Span {
        let terminals = &self.recognizer.program.terminals;
        match (token..self.kinds.len()).find(|&next| !terminals.is_dedent(self.kinds[next])) {
            Some(next) if next > token => Span::new(self.span(next).start, self.span(next).start),
            _ => self.span(token),
        }
    }

    /// Reports the error that the parser has met, and edits the tokens to get past it.
    /// Returns the state and token to go on from, or `None` if the parse is complete.
    fn handle_error(&mut self) -> Option<(State, usize)> {
        let (work, edits) = (self.recognizer.work, self.edits.len());
        let (Diagnosis { mut error, index: stuck, is_explained, covered }, broken) =
            self.diagnose();
        // What follows the start of a comment that never ends is not worth parsing.
        let runs_to_end =
            error.kind() == ErrorKind::Unclosed && error.span().end == self.lexed.text.len();
        // A bracket that enters a mode is left open as any other is, perhaps long before the end.
        let is_bracket = error.kind() == ErrorKind::Unclosed
            && self.kinds[stuck] == END
            && self
                .lexed
                .text
                .get(error.span().range())
                .is_some_and(|it| it.ends_with(['(', '[', '{']));
        let broken = broken.filter(|_| !is_bracket);
        let repair = match self.budget.is_noise(self.history.len()) {
            _ if runs_to_end => None,
            true => self.skip_noise(),
            false => self.find_repair(stuck, broken),
        };
        self.budget.note(repair.map_or(usize::MAX, |it| it.inserted + it.deleted));
        let reason = repair.and_then(|repair| self.reason(&repair, stuck, &covered));
        let ends_line = repair.is_none_or(|repair| self.ends_line(&repair));
        let resumed = repair.map(|repair| (self.apply(&repair), repair.resumes_at()));
        if resumed.is_none() {
            self.give_up(self.back(self.here().token.saturating_sub(stuck)));
        }
        if let [edit] = &mut self.edits[edits..] {
            edit.starts_line = !ends_line;
        }
        // Whatever a broken token swallowed is no second mistake.
        let is_sooner = is_bracket && repair.is_some_and(|it| it.from.token < stuck);
        if (!is_explained || is_sooner)
            && let Some((guess, span)) = self.describe(&self.edits[edits..], ends_line)
        {
            error.0.assume(reason.unwrap_or(guess), span, self.edits[edits].token != stuck);
        }
        self.errors.push(error);
        self.budget.cover(self.recognizer.work - work);
        resumed
    }

    /// The error, with the number of its token, and what is wrong with that token itself.
    fn diagnose(&mut self) -> (Diagnosis<'r>, Option<Broken>) {
        let program = self.recognizer.program;
        let from = self.back(look_back(program));
        let end = self.leaves.len().min(self.here().token + program.lookahead);
        let window = self.leaves[from.token..end].iter();
        let mut window: Vec<Lexeme> = window.map(|&leaf| self.lexed.lexeme(leaf)).into_vec();
        // Errors stay in order, so what opened before the last one is not blamed for this one.
        let reported = self.errors.last().map(|error| error.span().start);
        for lexeme in &mut window {
            lexeme.problem.take_if(|problem| {
                matches!(problem, LexError::Unclosed { span, .. } if Some(span.start) <= reported)
            });
        }
        // Under soft tokens, a guard or a way that was left may have read other tokens than these.
        let oracle = self.oracle;
        let known =
            |at: usize, id| oracle(id, Sight { position: from.token + at, span: window[at].span });
        let refused = first_refused(&mut self.recognizer, from.state, (&window, &known))
            .unwrap_or(self.here().token - from.token);
        let rivals = self.rivals(from.token + refused);
        let mut diagnosis = blame(
            &mut self.recognizer,
            (from.state, &rivals),
            (&window, &known, refused),
            Some(self.lexed.text),
        );
        let broken = window[diagnosis.index].problem.as_ref().and_then(|problem| match *problem {
            LexError::Unclosed { meant, .. } => Some(Broken { meant, is_unclosed: true }),
            LexError::Malformed { meant, .. } | LexError::Refused { meant, .. } => {
                Some(Broken { meant, is_unclosed: false })
            }
            LexError::Indentation => Some(Broken { meant: END, is_unclosed: false }),
            LexError::Word => None,
        });
        diagnosis.index += from.token;
        if program.terminals.is_dedent(self.kinds[diagnosis.index]) {
            while self.kinds.last().is_some_and(|&last| program.terminals.is_dedent(last)) {
                self.reach(self.kinds.len());
            }
            diagnosis.error.move_to(self.shown_span(diagnosis.index));
        }
        (diagnosis, broken)
    }

    /// Notes an edit for the error that is being handled.
    fn edit(&mut self, token: usize, insert: Option<Kind>) {
        self.edits.push(Edit { token, insert, starts_line: false, error: self.errors.len() });
    }
}
