//! The built-in lexer, fused with the parser.
//!
//! No token is built. Where its first byte settles the next token's kind, that is all that is
//! read, and the token is scanned when it is taken, by code that knows which token it is.

use alloc::collections::VecDeque;
use core::marker::PhantomData;

use super::record::{Record, Sapling};
use super::{Cursor, Mark};
use crate::diagnose::{LOOK_BACK, Seen, WINDOW, diagnose, lookahead};
use crate::lexer::{GIVE_UP, Lexicon, Scanner, UNSETTLED, Walker};
use crate::parser::{Fail, Parsed};
use crate::span::bom_len;
use crate::table::{END, Entry, Kind, MAX_GUARD, Program, Recognizer, State};
use crate::tree::{Grow, Nodes};
use crate::{Error, Span};

/// A cursor over text, split by the scanner `S`, which tells `R` of all that it passes.
pub struct Text<'input, S, R = ()> {
    text: &'input str,
    kind: Kind,
    start: usize,
    /// The end of the next token, unless its first byte settled it.
    end: usize,
    last_end: usize,
    lexicon: &'static Lexicon<'static>,
    walker: Walker<'static>,
    /// The tokens that guards saw from an offset, as several may look from the same one.
    ahead: (usize, [Kind; MAX_GUARD]),
    pub(crate) record: R,
    scanner: PhantomData<S>,
}

impl<'input, S: Scanner, R: Record> Text<'input, S, R> {
    /// A cursor at the start of `text`.
    pub fn new(text: &'input str, lexicon: &'static Lexicon<'static>, mut record: R) -> Self {
        let start = bom_len(text);
        if start > 0 {
            record.skipped(S::TERMINALS.invalid + 1, start);
        }
        let mut cursor = Self {
            text,
            kind: END,
            start,
            end: start,
            last_end: start,
            lexicon,
            walker: Walker::new(lexicon),
            ahead: (usize::MAX, [END; MAX_GUARD]),
            record,
            scanner: PhantomData,
        };
        cursor.seek(start);
        cursor
    }

    /// Takes the next token, which must be the terminal `kind`, and gives its text.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn take(&mut self, kind: Kind) -> Parsed<&'input str> {
        let start = self.start;
        self.expect(kind)?;
        self.text.get(start..self.last_end).ok_or(Fail)
    }

    /// The text at `span`.
    #[inline]
    pub fn slice(&self, span: Span) -> &'input str {
        self.text.get(span.range()).unwrap_or("")
    }

    /// Moves to the first token from `at` on. What is not inlined hands the position back in
    /// registers, as the next scan would otherwise have to wait for it to pass through memory.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn seek(&mut self, at: usize) {
        (self.kind, self.start) = match self.settled(at) {
            UNSETTLED => self.search(at),
            kind => (kind, at),
        };
    }

    /// The kind of the token at `at`, if its first byte settles it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn settled(&self, at: usize) -> Kind {
        self.text.as_bytes().get(at).map_or(UNSETTLED, |&byte| S::SETTLED[usize::from(byte)])
    }

    /// The kind and start of the first token from `at` on. It is apart from `scan`, so that white
    /// space before a settled token does not pay for setting up the DFA.
    #[inline(never)]
    fn search(&mut self, at: usize) -> (Kind, usize) {
        let at = self.pass_blanks(at);
        match self.settled(at) {
            UNSETTLED => self.scan(at),
            kind => (kind, at),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn pass_blanks(&mut self, at: usize) -> usize {
        if R::KEEPS_SKIPPED && S::BLANKS == UNSETTLED {
            return at;
        }
        let end = S::blanks(self.text.as_bytes(), at);
        if R::KEEPS_SKIPPED && end != at {
            // The match may go on with white space beyond ASCII, and is then still one leaf.
            if self.text.as_bytes().get(end).is_some_and(|byte| !byte.is_ascii()) {
                return at;
            }
            self.record.skipped(S::BLANKS, end);
        }
        end
    }

    /// As [`search`](Self::search), by running the DFA.
    #[inline(never)]
    fn scan(&mut self, mut at: usize) -> (Kind, usize) {
        while at < self.text.len() {
            let (kind, end) = self.walker.next::<S>(self.text, at, false);
            if kind <= S::TERMINALS.invalid {
                self.end = end;
                return (kind, at);
            }
            self.record.skipped(kind, end);
            at = self.pass_blanks(end);
            if self.settled(at) != UNSETTLED {
                return (self.settled(at), at);
            }
        }
        self.end = at;
        (END, at)
    }

    /// The end of the next token, which the scanner gave up on.
    #[cold]
    fn finish_slowly(&mut self) -> Parsed<usize> {
        let (kind, end) = self.walker.walk(self.text, self.start);
        if kind == self.kind { Ok(end) } else { Err(Fail) }
    }

    fn look_ahead(&mut self) {
        let (here, modes) = ((self.kind, self.start, self.end), self.walker.mark());
        let noted = self.record.noted();
        self.ahead = (self.start, [self.kind; MAX_GUARD]);
        for n in 1..MAX_GUARD {
            let end = match S::finish(self.kind, self.text.as_bytes(), self.start, self.end) {
                GIVE_UP => self.walker.walk(self.text, self.start).1,
                end => end,
            };
            self.seek(end);
            self.ahead.1[n] = self.kind;
        }
        (self.kind, self.start, self.end) = here;
        self.walker.reset(modes);
        self.record.forget(noted);
    }
}

impl<S> Grow for Text<'_, S, Sapling> {
    #[inline(always)]
    fn nodes(&mut self) -> (&mut Nodes, usize) {
        (&mut self.record.nodes, self.record.leaves.len())
    }
}

impl<S: Scanner, R: Record> Cursor for Text<'_, S, R> {
    #[inline(always)]
    fn peek(&self) -> Kind {
        self.kind
    }

    #[inline]
    fn ahead(&mut self, n: usize) -> Kind {
        if self.ahead.0 != self.start {
            self.look_ahead();
        }
        self.ahead.1[n]
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn expect(&mut self, kind: Kind) -> Parsed<()> {
        if !S::TERMINALS.matches(self.kind, kind) {
            return Err(Fail);
        }
        if kind == END {
            return Ok(());
        }
        let bytes = self.text.as_bytes();
        let end = match S::finish(kind, bytes, self.start, self.end) {
            GIVE_UP => self.finish_slowly()?,
            end => end,
        };
        self.last_end = end;
        self.record.token(kind, end);
        self.seek(end);
        Ok(())
    }

    #[inline]
    fn mark(&self) -> Mark {
        Mark { before: self.last_end, start: self.start }
    }

    fn source(&self) -> Option<&str> {
        Some(self.text)
    }

    fn syntax_error(&mut self, program: &Program<'_>, entry: Entry) -> Error {
        replay(self.text, self.lexicon, self.start, program, entry)
    }
}

/// Reads `text` again, by the tables alone, to explain why the parser stopped at `stop`.
fn replay(
    text: &str,
    lexicon: &Lexicon<'_>,
    stop: usize,
    program: &Program<'_>,
    entry: Entry,
) -> Error {
    let (mut walker, mut at) = (Walker::new(lexicon), bom_len(text));
    let mut pull = || {
        while at < text.len() {
            let (kind, end) = walker.walk(text, at);
            let seen = Seen { kind, span: Span::new(at, end), fault: walker.fault.take() };
            at = end;
            if kind <= lexicon.terminals.invalid {
                return seen;
            }
        }
        Seen { kind: END, span: Span::new(at, at), fault: walker.unclosed_mode() }
    };
    let mut window: VecDeque<Seen> = (0..WINDOW).map(|_| pull()).collect();
    let (mut recognizer, mut state) = (Recognizer::new(program), State::at(entry.address));
    while window[LOOK_BACK].span.start < stop {
        recognizer.shift(&mut state, &lookahead(window.iter().map(|seen| seen.kind)));
        window.pop_front();
        window.push_back(pull());
    }
    diagnose(&mut recognizer, state, window.make_contiguous(), Some(text)).1
}
