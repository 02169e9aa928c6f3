//! Tokens for the ends of lines and for changes of indentation.
//!
//! The DFA matches every line break as a `newline`. Here one that ends no line becomes skipped text,
//! and the first token of a line is held back for the empty tokens that its indentation calls for:
//!
//! ```text
//! if a:⏎          if a : newline
//!     b⏎          indent b newline dedent
//! # on c⏎
//! c               c newline
//! ```
//!
//! An `indent` stands directly before the first token of its block, and a `dedent` directly after the
//! last. So the blank lines and comments around a block are outside it.

use super::source::{Frame, SourceMark, TokenSource};
use super::{LexError, NoScanner, Record, Scanner};
use crate::Span;
use crate::table::{END, Kind, Terminals};

/// The kinds that `layout` names.
#[derive(Clone, Copy, Debug)]
pub struct Layout<'a> {
    /// It ends each line that has a token.
    pub newline: Kind,
    /// `indent` and `dedent`, if indentation counts.
    pub blocks: Option<[Kind; 2]>,
    /// Line breaks between one of these pairs do not count.
    pub brackets: &'a [[Kind; 2]],
}

/// How much of a laid-out text the rule stands for that a parse starts from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Portion {
    /// Lines, each with its `newline`.
    #[default]
    WholeLines,
    /// The rule cannot end in `newline`, so the last line gets none unless it is inside a block.
    LastLineOpen,
    /// The rule has no token of the layout at all, so indentation does not count either.
    PartOfLine,
}

/// What the text so far means for the layout of the rest.
#[derive(Clone, Copy, Default)]
pub(super) struct Lines {
    /// The frame of the innermost block, from 1.
    pub block: usize,
    /// The brackets that are open, and the `dedent`s that are still to come.
    depth: u32,
    dedents: u32,
    /// Whether the current line has had a token. If not, the lexer is at the start of a line.
    has_token: bool,
    portion: Portion,
}

impl Lines {
    /// The lines at the start of a text.
    pub(super) fn new(portion: Portion) -> Self {
        Self { portion, ..Self::default() }
    }

    #[inline]
    pub(super) fn pass(&mut self, layout: &Layout<'_>, kind: Kind) {
        if layout.brackets.iter().any(|pair| pair[0] == kind) {
            self.depth = self.depth.saturating_add(1);
        } else if layout.brackets.iter().any(|pair| pair[1] == kind) {
            self.depth = self.depth.saturating_sub(1);
        }
    }
}

/// The first token of a line, or the end of the input.
struct First {
    kind: Kind,
    span: Span,
    indentation: Span,
    /// The state before it, which is pinned until the caller lets go of it.
    before: SourceMark,
}

/// The characters that indent a line.
const BLANKS: [char; 3] = [' ', '\t', '\x0c'];

/// The blanks of the line that starts at `line`. A form feed starts them anew.
#[inline]
fn indentation(text: &str, line: usize) -> Span {
    let mut span = Span::new(line, line);
    while let Some(&blank @ (b' ' | b'\t' | b'\x0c')) = text.as_bytes().get(span.end) {
        span.end += 1;
        if blank == b'\x0c' {
            span.start = span.end;
        }
    }
    span
}

impl TokenSource<'_> {
    /// As [`next_token`](Self::next_token) under a layout. `from` is the end of the token before.
    pub(super) fn laid_out<S: Scanner, R: Record, const FUSED: bool>(
        &mut self,
        text: &str,
        mut from: usize,
        record: &mut R,
    ) -> (Kind, usize, usize) {
        let Terminals { layout: Some(layout), invalid, .. } = S::terminals(self.table) else {
            return self.next_match::<S, R, FUSED>(text, from, record);
        };
        loop {
            let lines = self.state.lines;
            if let Some([_, dedent]) = layout.blocks.filter(|_| lines.dedents > 0) {
                self.state.lines.dedents -= 1;
                return (dedent, from, from);
            }
            let (heard, modes) = (record.heard(), (self.state.top, self.state.mode));
            let (own, next) = if lines.has_token {
                let mut at = from;
                let (kind, start, end) = loop {
                    at = self.skip_blanks::<S, R>(text, at, record);
                    match self.next_match::<S, R, FUSED>(text, at, record) {
                        (kind, _, end) if kind == layout.newline && lines.depth > 0 => at = end,
                        found => break found,
                    }
                    record.skipped(invalid + 1, at);
                };
                let is_at_end = kind == END && lines.depth == 0;
                if kind == layout.newline || is_at_end && self.offers(layout.newline) {
                    self.state.lines.has_token = false;
                    if lines.portion == Portion::WholeLines
                        || lines.block != 0
                        || self.has_more_lines(text, end)
                    {
                        return (layout.newline, start, end);
                    }
                    // The rule has no use for this line break, so it is skipped as a blank line is.
                    from = start;
                    continue;
                } else if !is_at_end || lines.block == 0 {
                    self.state.lines.pass(&layout, kind);
                    return (kind, start, end);
                }
                (Span::default(), start)
            } else {
                let First { kind, span, indentation, before } =
                    self.first_of_line::<S, R, FUSED>(&layout, text, from, record);
                if text[indentation.range()] == *self.text_of(text, lines.block) {
                    (self.pinned, self.state.lines.has_token) = (before.pinned, kind != END);
                    self.state.lines.pass(&layout, kind);
                    return (kind, span.start, span.end);
                }
                self.reset(before);
                (indentation, span.start)
            };
            self.problem = None;
            if let Some(kind) = self.change_block(text, own) {
                self.state.lines.has_token = true;
                return (kind, next, next);
            } else if (self.state.top, self.state.mode) == modes {
                // The skipped text comes after the `dedent`s, and is split again then.
                record.forget(heard);
            } else {
                // The skipped text has changed the mode, so it cannot be split again.
                (from, self.state.lines.has_token) = (next, true);
            }
        }
    }

    /// The first token after the start of a line at `at`. Nothing in a line's indentation is a token.
    fn first_of_line<S: Scanner, R: Record, const FUSED: bool>(
        &mut self,
        layout: &Layout<'_>,
        text: &str,
        mut at: usize,
        record: &mut R,
    ) -> First {
        let invalid = S::terminals(self.table).invalid;
        let counts = layout.blocks.is_some() && self.state.lines.portion != Portion::PartOfLine;
        let indentation_at = |line| if counts { indentation(text, line) } else { Span::default() };
        let mut own = indentation_at(at);
        loop {
            at = self.skip_blanks::<S, R>(text, at, record);
            let (before, mode) = (self.mark(), self.mode());
            if at == text.len() {
                return First {
                    kind: END,
                    span: Span::new(at, at),
                    indentation: Span::default(),
                    before,
                };
            }
            let (mut kind, mut end) = if at < own.end.min(self.refused_end) {
                (invalid + 1, own.end)
            } else {
                self.match_at::<S, FUSED>(text, at)
            };
            if kind == layout.newline {
                (kind, own) = (invalid + 1, indentation_at(end));
            } else if kind > invalid {
                if end > own.end
                    && mode == 0
                    && let Some(line) = self.line_after(&text[at..end])
                {
                    own = indentation_at(at + line);
                }
            } else if at < own.end {
                self.reset(before);
                self.refused_end = end;
                (kind, end) = (invalid + 1, own.end);
            } else {
                return First { kind, span: Span::new(at, end), indentation: own, before };
            }
            (self.pinned, self.problem) = (before.pinned, None);
            record.skipped(kind, end);
            at = end;
        }
    }

    /// Where a new line starts in the `skipped` text. One does if that text ends in a line break
    /// that it merely runs into, as white space and `#.*\n` do. A skip that needs its line break,
    /// such as `\\\n`, joins two lines.
    #[inline]
    fn line_after(&self, skipped: &str) -> Option<usize> {
        let line = skipped.trim_end_matches(BLANKS);
        let (before, after) = line.split_at(line.trim_end_matches(['\n', '\r']).len());
        let is_new = !after.is_empty()
            && (before.is_empty() || self.skips(&[before]) || self.skips(&[before, "a", after]));
        is_new.then_some(line.len())
    }

    /// Whether the text of all these `parts` is one match of a skip.
    #[cold]
    fn skips(&self, parts: &[&str]) -> bool {
        self.kind_of(parts).is_some_and(|kind| kind > self.table.terminals.invalid)
    }

    /// Whether any token comes after the start of a line at `at`.
    #[cold]
    fn has_more_lines(&mut self, text: &str, at: usize) -> bool {
        let Some(layout) = &self.table.terminals.layout else { return true };
        let mark = self.mark();
        let next = self.first_of_line::<NoScanner, (), false>(layout, text, at, &mut ());
        (self.pinned, self.problem) = (next.before.pinned, None);
        self.reset(mark);
        next.kind != END
    }

    /// Whether a line break would be matched as `newline`, which may be soft.
    fn offers(&self, newline: Kind) -> bool {
        self.kind_of(&["\n"]) == Some(newline)
    }

    /// The kind of the pattern that wins the text of all these `parts`, under the present offer.
    fn kind_of(&self, parts: &[&str]) -> Option<Kind> {
        let mut state = self.first(self.offer);
        for part in parts {
            for (at, _) in part.char_indices() {
                state = self.table.step(state, part, at).0;
            }
        }
        self.table.accepts(state, "", 0).map(|pattern| self.table.patterns[pattern].kind)
    }

    #[inline]
    fn text_of<'t>(&self, text: &'t str, block: usize) -> &'t str {
        // An empty slice of `text` is quicker to compare than `""`, which points at no memory.
        &text[block.checked_sub(1).map_or(0..0, |block| self.frames[block].opener.1.range())]
    }

    fn below(&self, block: usize) -> usize {
        block.checked_sub(1).map_or(0, |block| self.frames[block].below)
    }

    /// Goes to the block that has the indentation `own`. Gives the token that says so, unless that is
    /// some `dedent`s. A line that fits no block stays in the nearest, under an indentation of its own.
    fn change_block(&mut self, text: &str, own: Span) -> Option<Kind> {
        let (wanted, mut block) = (&text[own.range()], self.state.lines.block);
        let [indent, _] = self.table.terminals.layout?.blocks?;
        let mut kind = Some(indent);
        if !wanted.starts_with(self.text_of(text, block))
            || wanted == self.text_of(text, self.below(block))
        {
            let mut around =
                core::iter::successors(Some(block), |&it| (it != 0).then(|| self.below(it)));
            let target = around.find(|&it| self.text_of(text, it) == wanted);
            let is_left = |this: &Self, block: usize| match target {
                Some(target) => block != target,
                None => {
                    this.frames[block - 1].opener.0 == END
                        || this.text_of(text, this.below(block)).len() > wanted.len()
                }
            };
            while block != 0 && is_left(self, block) {
                self.state.lines.dedents += u32::from(self.frames[block - 1].opener.0 != END);
                block = self.below(block);
            }
            kind = target.is_none().then_some(END);
        }
        self.state.lines.block = block;
        self.tidy();
        self.state.lines.block = self.enter(Frame { mode: 0, below: block, opener: (kind?, own) });
        if kind == Some(END) {
            self.problem = Some(LexError::Indentation);
            return Some(self.table.terminals.invalid);
        }
        kind
    }

    /// The lines `after` some tokens that a repair has `deleted`, as if they had not been there.
    pub(super) fn lines_without(
        &mut self,
        [before, mut after]: [Lines; 2],
        deleted: &[Kind],
    ) -> Lines {
        let Some(layout) = &self.table.terminals.layout else { return after };
        after.depth = before.depth;
        after.has_token |= deleted == [layout.newline];
        let [indents, dedents] = layout.blocks.map_or([0; 2], |kinds| {
            kinds.map(|kind| deleted.iter().filter(|it| **it == kind).count())
        });
        if let Some(block) = after.block.checked_sub(1).filter(|_| indents > dedents) {
            let frame = self.frames[block];
            after.block = self.enter(Frame { opener: (END, frame.opener.1), ..frame });
        }
        after
    }
}
