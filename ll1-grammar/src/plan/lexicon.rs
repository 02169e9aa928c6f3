//! The DFA in the runtime's format.

use ll1_runtime::__internal::{Kind, LexerTable, Offer, Pattern, U16s, U32s};

use super::TerminalData;
use crate::decision::Offers;
use crate::lexer::{Lexer, Shape};
use crate::resolve::Grammar;
use crate::util::LeanIterator;

/// What a [`LexerTable`] borrows.
pub struct LexerTableData {
    pub ascii: Vec<u8>,
    pub range_starts: Vec<u8>,
    pub range_classes: Vec<u8>,
    pub blocks: Vec<u8>,
    pub classes: usize,
    pub next: Vec<u8>,
    pub states: Vec<u8>,
    pub peeks: Vec<u8>,
    pub starts: Vec<u16>,
    pub soft: Vec<Kind>,
    pub guards: Vec<Offer>,
}

fn halves(numbers: impl IntoIterator<Item = usize>) -> Vec<u8> {
    let mut bytes = Vec::new();
    for number in numbers {
        bytes.push(number as u8);
        bytes.push((number >> 8) as u8);
    }
    bytes
}

/// The range that each block of the first plane starts in, unless the ranges are too few to need that.
fn blocks(starts: &[u32]) -> Vec<usize> {
    let end = if starts.len() > 4 { starts[starts.len() - 1].min(0xffff) } else { 0 };
    let firsts = (0..end.div_ceil(LexerTable::BLOCK)).map(|block| block * LexerTable::BLOCK);
    firsts.map(|first| starts.partition_point(|&start| start <= first).saturating_sub(1)).into_vec()
}

impl LexerTableData {
    pub fn new(grammar: &Grammar, lexer: &Lexer, shape: &Shape, offers: &Offers) -> Self {
        let (dfa, alphabet) = (&lexer.dfa, &lexer.dfa.alphabet);
        let (from_one, mut rows) =
            (|pattern: &Option<usize>| pattern.map_or(0, |it| it + 1), lexer.patterns.len() + 1..);
        let state = |(state, inside): (usize, &Option<(usize, usize)>)| {
            let kind =
                |pattern: usize| usize::from(grammar.target_kind(lexer.patterns[pattern].target));
            let (kind, body) = inside.map_or((0, 0), |(pattern, body)| (kind(pattern), body));
            let row = if dfa.peeks[state].is_empty() { None } else { rows.next() };
            [row.unwrap_or(from_one(&dfa.accepts[state])), kind, body]
        };
        let wide = alphabet.ascii_ranges();
        Self {
            ascii: halves(('\0'..'\u{80}').map(|c| alphabet.class_of(c))),
            range_starts: alphabet.starts[wide..]
                .iter()
                .flat_map(|start| start.to_le_bytes())
                .into_vec(),
            range_classes: halves(alphabet.classes[wide..].iter().copied()),
            blocks: halves(blocks(&alphabet.starts[wide..])),
            classes: alphabet.count,
            next: halves(dfa.next.concat()),
            states: halves(shape.inside.iter().enumerate().flat_map(state)),
            peeks: halves(dfa.peeks.iter().flatten().map(from_one)),
            soft: lexer.offered.iter().map(|token| token.0 as Kind).into_vec(),
            guards: offers.guards.clone(),
            starts: dfa.starts.iter().map(|&start| start as u16).into_vec(),
        }
    }

    /// Lends the lexicon to `run`. It has no `with` functions, as those are Rust.
    pub fn view<T>(
        &self,
        grammar: &Grammar,
        lexer: &Lexer,
        terminals: &TerminalData,
        run: impl FnOnce(&LexerTable<'_>) -> T,
    ) -> T {
        let keywords = lexer.patterns.iter().map(|pattern| &pattern.keywords);
        let keywords: Vec<Vec<(&str, Kind)>> = keywords
            .map(|own| {
                own.iter().map(|(word, terminal)| (word.as_str(), terminal.0 as Kind)).into_vec()
            })
            .into_vec();
        let patterns = lexer.patterns.iter().zip(&keywords).map(|(pattern, keywords)| Pattern {
            kind: grammar.target_kind(pattern.target),
            keywords,
            with: None,
            mode: pattern.mode as u16,
            change: pattern.change,
        });
        run(&LexerTable {
            terminals: terminals.view(),
            ascii: U16s::new(&self.ascii),
            range_starts: U32s::new(&self.range_starts),
            range_classes: U16s::new(&self.range_classes),
            blocks: U16s::new(&self.blocks),
            classes: self.classes,
            next: U16s::new(&self.next),
            states: U16s::new(&self.states),
            peeks: U16s::new(&self.peeks),
            starts: &self.starts,
            modes: grammar.modes.len(),
            soft: &self.soft,
            guards: &self.guards,
            patterns: &patterns.into_vec(),
            ignore_case: grammar.options.ignore_case,
        })
    }
}
