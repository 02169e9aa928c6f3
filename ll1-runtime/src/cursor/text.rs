//! The built-in lexer, fused with the parser.
//!
//! No token is built. Where its first byte settles the next token's kind, that is all that is
//! read, and the token is scanned when it is taken, by code that knows which token it is.

use alloc::collections::VecDeque;
use core::marker::PhantomData;

use super::{Cursor, Mark};
use crate::diagnose::{LOOK_BACK, Seen, WINDOW, diagnose, lookahead};
use crate::lexer::{GIVE_UP, Lexicon, Scanner, UNSETTLED, Walker};
use crate::parser::{Fail, Parsed};
use crate::span::bom_len;
use crate::table::{END, Entry, Kind, MAX_GUARD, Program, Recognizer, State};
use crate::{Error, Span};

/// A cursor over text, split by the scanner `S`.
pub struct Text<'input, S> {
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
    scanner: PhantomData<S>,
}

impl<'input, S: Scanner> Text<'input, S> {
    /// A cursor at the start of `text`.
    pub fn new(text: &'input str, lexicon: &'static Lexicon<'static>) -> Self {
        let start = bom_len(text);
        let mut cursor = Self {
            text,
            kind: END,
            start,
            end: start,
            last_end: start,
            lexicon,
            walker: Walker::new(lexicon),
            ahead: (usize::MAX, [END; MAX_GUARD]),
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

    /// Finds the first token from `at` on.
    #[inline(never)]
    fn seek(&mut self, mut at: usize) {
        let bytes = self.text.as_bytes();
        loop {
            at = S::blanks(bytes, at);
            self.start = at;
            let Some(&byte) = bytes.get(at) else {
                (self.kind, self.end) = (END, at);
                return;
            };
            self.kind = S::SETTLED[usize::from(byte)];
            if self.kind != UNSETTLED {
                return;
            }
            (self.kind, at) = self.walker.next::<S>(self.text, at);
            if self.kind <= S::TERMINALS.invalid {
                self.end = at;
                return;
            }
        }
    }

    /// The end of the next token, which the scanner gave up on.
    #[cold]
    fn finish_slowly(&mut self) -> Parsed<usize> {
        let (kind, end) = self.walker.walk(self.text, self.start);
        if kind == self.kind { Ok(end) } else { Err(Fail) }
    }

    fn look_ahead(&mut self) {
        let here = (self.kind, self.start, self.end, self.walker.top);
        self.ahead = (self.start, [self.kind; MAX_GUARD]);
        for n in 1..MAX_GUARD {
            let end = match S::finish(self.kind, self.text.as_bytes(), self.start, self.end) {
                GIVE_UP => self.walker.walk(self.text, self.start).1,
                end => end,
            };
            self.seek(end);
            self.ahead.1[n] = self.kind;
        }
        (self.kind, self.start, self.end, self.walker.top) = here;
    }
}

impl<S: Scanner> Cursor for Text<'_, S> {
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
        match bytes.get(end).map(|&byte| S::SETTLED[usize::from(byte)]) {
            None | Some(UNSETTLED) => self.seek(end),
            Some(kind) => (self.kind, self.start) = (kind, end),
        }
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
