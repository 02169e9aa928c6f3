//! The input split into leaves, which is the first half of building a tree.

use alloc::vec::Vec;

use crate::cursor::{Classifier, classify};
use crate::diagnose::{LOOK_BACK, Seen, WINDOW, diagnose, lookahead};
use crate::lexer::{Fault, Lexicon, Scanner, Walker};
use crate::span::{bom_len, floor_boundary};
use crate::table::{END, Entry, Kind, Program, Recognizer, State};
use crate::{Error, Span, Token};

/// The longest input that a tree holds; a longer one becomes a single invalid leaf.
pub(super) const MAX_LEN: usize = u32::MAX as usize - 1;

/// A token or a stretch of skipped text. It starts where the leaf before it ends.
#[derive(Clone, Copy)]
pub(crate) struct Leaf {
    /// `u32::MAX` stands for the end of the text.
    pub end: u32,
    pub kind: Kind,
    /// Whether recovery made it up.
    pub missing: bool,
}

pub(crate) fn leaf_start(leaves: &[Leaf], text: &str, index: usize) -> usize {
    match index.checked_sub(1).map_or(0, |before| leaves[before].end) {
        u32::MAX => text.len(),
        end => end as usize,
    }
}

/// Text and its leaves. The last leaf is an empty one of kind [`END`].
pub struct Lexed<'a> {
    pub(crate) text: &'a str,
    pub(crate) leaves: Vec<Leaf>,
    /// Ascending by leaf.
    faults: Vec<(usize, Fault)>,
    /// The soft keywords that the parser took as other tokens, with their own kinds.
    retagged: Vec<(usize, Kind)>,
    invalid: Kind,
    /// Where an error at the end of the input is.
    end: usize,
    /// The last leaves that a guard saw, so that long skipped stretches are crossed once.
    seen: Option<(usize, [Kind; crate::table::MAX_GUARD])>,
}

impl<'a> Lexed<'a> {
    fn new(text: &'a str, invalid: Kind) -> Self {
        let (leaves, faults, retagged) = (Vec::new(), Vec::new(), Vec::new());
        let mut lexed =
            Self { text, leaves, faults, retagged, invalid, end: text.len(), seen: None };
        if lexed.is_too_large() {
            lexed.push(invalid, u32::MAX as usize);
            lexed.push(END, u32::MAX as usize);
        } else {
            lexed.leaves.reserve(text.len() / 8 + 2);
        }
        lexed
    }

    /// Splits `text` with the built-in lexer.
    pub fn split<S: Scanner>(text: &'a str, lexicon: &Lexicon<'_>) -> Self {
        let mut lexed = Self::new(text, lexicon.terminals.invalid);
        if lexed.is_too_large() {
            return lexed;
        }
        let (mut walker, mut at) = (Walker::new(lexicon), bom_len(text));
        if at > 0 {
            lexed.push(lexed.invalid + 1, at);
        }
        while at < text.len() {
            let (kind, end) = walker.next::<S>(text, at, true);
            if walker.fault.is_some() {
                lexed.blame(walker.fault.take());
            }
            lexed.push(kind, end);
            at = end;
        }
        lexed.blame(walker.unclosed_mode());
        lexed.push(END, at);
        lexed
    }

    /// Lays the user's tokens over `text`. The gaps between them become skipped text, and
    /// spans that overlap or stray are cut to fit, so that the tree is lossless all the same.
    pub fn gather<K, C: Classifier<K>>(
        text: &'a str,
        items: impl Iterator<Item: Token<K>>,
    ) -> Self {
        let mut lexed = Self::new(text, C::TERMINALS.invalid);
        if lexed.is_too_large() {
            return lexed;
        }
        let (gap, mut at) = (lexed.invalid + 1, 0);
        for item in items {
            let (seen, _) = classify(item, C::classify, lexed.invalid);
            let start = floor_boundary(text, seen.span.start).max(at);
            if start > at {
                lexed.push(gap, start);
            }
            at = floor_boundary(text, seen.span.end).max(start);
            lexed.blame(seen.fault);
            lexed.push(seen.kind, at);
        }
        lexed.end = at;
        if at < text.len() {
            lexed.push(gap, text.len());
        }
        lexed.push(END, text.len());
        lexed
    }

    pub(crate) fn is_too_large(&self) -> bool {
        self.text.len() > MAX_LEN
    }

    #[inline(always)]
    fn push(&mut self, kind: Kind, end: usize) {
        self.leaves.push(Leaf { end: end as u32, kind, missing: false });
    }

    #[cold]
    fn blame(&mut self, fault: Option<Fault>) {
        self.faults.extend(fault.map(|fault| (self.leaves.len(), fault)));
    }

    /// The kind and span of each token, the end included, without the skipped text.
    pub fn tokens(&self) -> impl Iterator<Item = (Kind, Span)> {
        self.tokens_from(0).map(|index| (self.leaves[index].kind, self.span(index)))
    }

    /// The leaves from `index` on that the parser sees.
    pub(crate) fn tokens_from(&self, index: usize) -> impl Iterator<Item = usize> {
        (index..self.leaves.len()).filter(|&index| self.leaves[index].kind <= self.invalid)
    }

    pub(crate) fn token_after(&mut self, index: usize, n: usize) -> Kind {
        let kinds = match self.seen {
            Some((from, kinds)) if from == index => kinds,
            _ => lookahead(self.tokens_from(index).map(|index| self.leaves[index].kind)),
        };
        self.seen = Some((index, kinds));
        kinds[n]
    }

    pub(crate) fn span(&self, index: usize) -> Span {
        let start = |index| leaf_start(&self.leaves, self.text, index);
        match self.leaves[index].kind {
            END => Span::new(self.end, self.end),
            _ => Span::new(start(index), start(index + 1)),
        }
    }

    pub(crate) fn seen(&self, index: usize) -> Seen {
        let fault = self.faults.binary_search_by_key(&index, |&(leaf, _)| leaf).ok();
        let fault = fault.map(|found| self.faults[found].1.clone());
        Seen { kind: self.leaves[index].kind, span: self.span(index), fault }
    }

    #[cold]
    pub(crate) fn retag(&mut self, index: usize, kind: Kind) {
        self.retagged.push((index, core::mem::replace(&mut self.leaves[index].kind, kind)));
    }

    /// Undoes what a failed parse did to soft keywords.
    pub(crate) fn restore_tags(&mut self) {
        for (index, kind) in self.retagged.drain(..) {
            self.leaves[index].kind = kind;
        }
    }

    /// Why a parser stopped at the leaf `stop`.
    pub(crate) fn first_error(&self, program: &Program<'_>, entry: Entry, stop: usize) -> Error {
        let tokens: Vec<usize> = self.tokens_from(0).collect();
        let settled = tokens.partition_point(|&index| index < stop).saturating_sub(LOOK_BACK);
        let (mut recognizer, mut state) = (Recognizer::new(program), State::at(entry.address));
        for n in 0..settled {
            let kinds = tokens[n..].iter().map(|&index| self.leaves[index].kind);
            recognizer.shift(&mut state, &lookahead(kinds));
        }
        let window: Vec<Seen> =
            tokens[settled..].iter().take(WINDOW).map(|&i| self.seen(i)).collect();
        diagnose(&mut recognizer, state, &window, Some(self.text)).1
    }
}
