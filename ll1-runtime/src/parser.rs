//! The object that generated functions work on: a cursor, the depth limit, and the reason for a
//! failure.

use alloc::format;
use core::ops::{Deref, DerefMut};

use crate::cursor::Cursor;
use crate::error::BoxError;
use crate::lean::LeanIterator;
use crate::predicate::Asker;
use crate::read::{Failure, Reader, too_complex};
use crate::span::LineCounter;
use crate::table::{Bar, END, Entry, Op, Program};
use crate::{Error, ErrorKind, Span};

/// The parse has failed. Why is worked out afterwards, so that success pays nothing for it.
#[derive(Clone, Copy, Debug)]
pub struct Fail;

/// What each generated function returns.
pub type Parsed<T> = Result<T, Fail>;

/// How deeply the input may nest.
#[derive(Clone, Copy)]
pub struct Limits {
    /// Levels of nesting.
    pub depth: usize,
    /// Bytes of the thread's stack, for the recursive back end.
    pub stack: usize,
    /// The most calls that one level takes.
    pub calls: usize,
}

/// WebAssembly keeps part of each frame on a stack of the engine's, which a program cannot measure.
/// This is a generous guess at that part, in bytes, which counts against [`Limits::stack`].
const HIDDEN_FRAME: usize = if cfg!(target_family = "wasm") { 192 } else { 0 };

impl Limits {
    /// For machines that keep their stack on the heap and build nothing that recurses.
    pub const NONE: Self = Self { depth: usize::MAX, stack: usize::MAX, calls: 0 };

    /// The stack that a parser may use unless the grammar says otherwise: three quarters of what the
    /// target's smallest usual thread has, which leaves the rest for the caller, the actions and
    /// dropping the value.
    pub const DEFAULT_STACK: usize = if cfg!(any(
        target_os = "none",
        target_os = "espidf",
        target_os = "uefi",
        target_pointer_width = "16"
    )) && !cfg!(target_family = "wasm")
    {
        12 << 10
    } else if cfg!(any(
        target_family = "wasm",
        windows,
        all(target_vendor = "apple", not(target_os = "macos"))
    )) {
        (768_u32 << 10) as usize
    } else {
        (1536_u32 << 10) as usize
    };

    /// Keeps back room for one more level, whose frames may hold many values of these `sizes`.
    pub const fn holding(self, mut sizes: &[usize]) -> Self {
        let mut size = 0_usize;
        while let [first, rest @ ..] = sizes {
            (size, sizes) = (if *first > size { *first } else { size }, rest);
        }
        let room = self.stack.saturating_sub(size.saturating_mul(32));
        let least = self.stack / 8;
        Self { stack: if room > least { room } else { least }, ..self }
    }
}

/// A parse in progress.
pub struct Parser<C> {
    cursor: C,
    levels_left: usize,
    /// Stacks grow downwards on every platform that Rust supports.
    stack_floor: usize,
    limits: Limits,
    /// Set for every failure but one of syntax.
    failure: Option<Error>,
    /// Whether that is the error of an action whose alternative could have taken more tokens.
    is_open_ended: bool,
    reader: Reader,
}

#[inline(always)]
fn stack_address() -> usize {
    let local = 0_u8;
    (&raw const local).addr()
}

impl<C: Cursor> Parser<C> {
    /// A parser that stands before the first token of `cursor`.
    pub fn new(cursor: C, limits: Limits) -> Self {
        // WebAssembly's stack ends at address zero, however much of it the caller has used.
        let lowest = if cfg!(target_family = "wasm") { limits.stack / 8 } else { 0 };
        let stack_floor =
            stack_address().saturating_sub(limits.stack).max(lowest.min(stack_address() / 2));
        let (failure, reader) = (None, Reader::default());
        Self {
            cursor,
            levels_left: limits.depth,
            stack_floor,
            limits,
            failure,
            is_open_ended: false,
            reader,
        }
    }

    /// Parses the whole input with `rule`, or says why not. `program` is the same grammar.
    #[inline]
    pub fn run<T>(
        &mut self,
        program: &Program<'_>,
        entry: Entry,
        rule: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Result<T, Error> {
        match rule(self) {
            Ok(value) if self.peek() == END => Ok(value),
            _ => Err(self.explain(program, entry)),
        }
    }

    #[cold]
    fn explain(&mut self, program: &Program<'_>, entry: Entry) -> Error {
        let mut error = match self.failure.take() {
            Some(error) if error.kind() == ErrorKind::Action => {
                self.cut_short(program, entry, error.span()).unwrap_or(error)
            }
            Some(error) => error,
            None => self.cursor.syntax_error(program, entry),
        };
        if let Some(text) = self.cursor.source() {
            error.locate(&mut LineCounter::new(text, program.terminals.line_breaks()));
        }
        error
    }

    /// The syntax error that ended the text at `span` too soon, so that an action refused it. That is
    /// text directly after it which is no token, or any token there that an open-ended alternative
    /// stopped at although nothing else can take it.
    fn cut_short(&mut self, program: &Program<'_>, entry: Entry, span: Span) -> Option<Error> {
        let next = self.cursor.mark();
        if span.end != next.before {
            return None;
        }
        let error = self.cursor.syntax_error(program, entry);
        let is_next = error.expected().next().is_some() && error.span().start <= next.start;
        let is_no_token = matches!(error.kind(), ErrorKind::InvalidToken | ErrorKind::Unclosed);
        (is_next && (is_no_token || self.is_open_ended)).then_some(error)
    }

    /// The cursor, after `rule` has parsed the whole input or has failed.
    pub(crate) fn attempt(mut self, rule: impl FnOnce(&mut Self) -> Parsed<()>) -> Result<C, C> {
        match rule(&mut self).and_then(|()| self.expect_end()) {
            Ok(()) => Ok(self.cursor),
            Err(Fail) => Err(self.cursor),
        }
    }

    pub(crate) fn into_cursor(self) -> C {
        self.cursor
    }

    pub(crate) fn expect_end(&self) -> Parsed<()> {
        if self.peek() == END { Ok(()) } else { Err(Fail) }
    }

    /// Goes one level deeper, on the thread's stack.
    #[inline]
    pub fn enter(&mut self) -> Parsed<()> {
        let hidden = (self.limits.depth - self.levels_left) * self.limits.calls * HIDDEN_FRAME;
        if stack_address().saturating_sub(hidden) < self.stack_floor {
            return Err(self.too_deep());
        }
        self.count_level()
    }

    #[inline]
    pub(crate) fn count_level(&mut self) -> Parsed<()> {
        if self.levels_left == 0 {
            return Err(self.too_deep());
        }
        self.levels_left -= 1;
        Ok(())
    }

    /// Comes back from a level.
    #[inline]
    pub fn leave(&mut self) {
        self.levels_left += 1;
    }

    #[cold]
    fn too_deep(&mut self) -> Fail {
        let Limits { depth, stack, .. } = self.limits;
        let message = match self.levels_left {
            0 => format!(
                "nesting is deeper than the limit of {depth} levels; \
                 raise it with `#![max_depth(n)]` in the grammar"
            ),
            left => format!(
                "nesting is too deep: {} levels fill the limit of {stack} bytes of stack before \
                 the `max_depth` of {depth}; raise it with `#![max_stack(bytes)]` on a larger \
                 thread, or use `#![backend(table)]`",
                depth - left
            ),
        };
        let at = self.cursor.mark().start;
        self.failure = Some(Error::new(ErrorKind::TooDeep, Span::new(at, at), message));
        Fail
    }

    /// Bars some operators until a token is taken.
    #[inline(always)]
    pub fn bar(&mut self, bar: Bar) {
        let position = self.cursor.position();
        self.reader.bar = (position, self.reader.bar_at(position).and(bar));
    }

    /// Fails if the operators with this `number` are barred.
    #[inline(always)]
    pub fn operator(&self, number: u32) -> Parsed<()> {
        if self.reader.bar_at(self.cursor.position()).stops(number) { Err(Fail) } else { Ok(()) }
    }

    /// Notes the address that the next call comes back to, for the choices inside it.
    #[inline(always)]
    pub fn push_frame(&mut self, back: u32) {
        self.reader.context.push(back);
    }

    /// Forgets that address, after the call.
    #[inline(always)]
    pub fn pop_frame(&mut self) {
        self.reader.context.pop();
    }

    /// Whether the predicate `id` can hold before the next token.
    #[inline(always)]
    pub fn ask(&mut self, id: u32, ask: impl Asker<C>) -> bool {
        self.cursor.ask(id, 0, &ask).unwrap_or(true)
    }

    /// Reads on at the fork that `row` has for the next token, and gives the index of a production.
    #[inline(never)]
    pub fn read(&mut self, program: &Program<'_>, row: u32, ask: impl Asker<C>) -> Parsed<u32> {
        let [index, mut address] = self.choose(program, program.lookup(row, self.peek()), &ask)?;
        loop {
            match program.op(address) {
                Op::Test(ahead) => {
                    address = program.after_test(address, self.ahead(ahead as usize))
                }
                Op::Ask(id) => {
                    address = program.branches(address)[usize::from(!self.ask(id, &ask))]
                }
                Op::Fail => return Err(Fail),
                _ => return Ok(index),
            }
        }
    }

    /// The index and the address of the candidate that the fork at `fork` takes.
    #[inline(always)]
    pub(crate) fn choose(
        &mut self,
        program: &Program<'_>,
        fork: u32,
        ask: &impl Asker<C>,
    ) -> Parsed<[u32; 2]> {
        if program.asks {
            program.first_predicates(fork).each(|id| _ = self.ask(id, ask));
        }
        match self.reader.choose(program, fork, &mut self.cursor, ask) {
            Ok(candidate) => Ok(program.candidate(fork, candidate)),
            Err(Failure::Syntax) => Err(Fail),
            Err(Failure::TooComplex) => {
                self.failure = Some(too_complex(self.cursor.mark().start));
                Err(Fail)
            }
        }
    }

    /// Whether no choice has read far on past the next token.
    pub(crate) fn is_past_horizon(&self) -> bool {
        self.reader.horizon() <= self.cursor.position()
    }

    /// How many tokens the last fork looked at, if there has been one since this was last asked.
    pub fn take_looked(&mut self) -> usize {
        core::mem::take(&mut self.reader.looked)
    }

    /// The value of a fallible action for the text at `span`.
    #[inline]
    pub fn check<T>(&mut self, span: Span, result: Result<T, BoxError>) -> Parsed<T> {
        result.map_err(|cause| self.action_failed(span, cause))
    }

    /// As [`check`](Self::check), for an alternative that ends in a rule, a repetition or an option.
    #[inline]
    pub fn check_open_ended<T>(&mut self, span: Span, result: Result<T, BoxError>) -> Parsed<T> {
        self.check(span, result).inspect_err(|_| self.is_open_ended = true)
    }

    #[cold]
    fn action_failed(&mut self, span: Span, cause: BoxError) -> Fail {
        self.failure = Some(Error::caused_by(ErrorKind::Action, span, cause.into()));
        Fail
    }
}

impl<C> Deref for Parser<C> {
    type Target = C;

    #[inline(always)]
    fn deref(&self) -> &C {
        &self.cursor
    }
}

impl<C> DerefMut for Parser<C> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut C {
        &mut self.cursor
    }
}
