//! The DFA in the runtime's format.

use ll1_runtime::__private::{Kind, LexerTable, Pattern, U16s, U32s};

use super::TerminalData;
use crate::lexer::{Lexer, Shape};
use crate::resolve::Grammar;

/// What a [`LexerTable`] borrows.
pub struct LexerTableData {
    pub ascii: Vec<u8>,
    pub range_starts: Vec<u8>,
    pub range_classes: Vec<u8>,
    pub classes: usize,
    pub next: Vec<u8>,
    pub states: Vec<u8>,
    pub starts: Vec<u16>,
}

fn halves(numbers: impl IntoIterator<Item = usize>) -> Vec<u8> {
    let mut bytes = Vec::new();
    for number in numbers {
        bytes.push(number as u8);
        bytes.push((number >> 8) as u8);
    }
    bytes
}

impl LexerTableData {
    pub fn new(grammar: &Grammar, lexer: &Lexer, shape: &Shape) -> Self {
        let (dfa, alphabet) = (&lexer.dfa, &lexer.dfa.alphabet);
        let state = |(accepts, inside): (&Option<usize>, &Option<(usize, usize)>)| {
            let kind =
                |pattern: usize| usize::from(grammar.target_kind(lexer.patterns[pattern].target));
            let (kind, body) = inside.map_or((0, 0), |(pattern, body)| (kind(pattern), body));
            [accepts.map_or(0, |pattern| pattern + 1), kind, body]
        };
        let wide = alphabet.ascii_ranges();
        Self {
            ascii: halves(('\0'..'\u{80}').map(|c| alphabet.class_of(c))),
            range_starts: alphabet.starts[wide..]
                .iter()
                .flat_map(|start| start.to_le_bytes())
                .collect(),
            range_classes: halves(alphabet.classes[wide..].iter().copied()),
            classes: alphabet.count,
            next: halves(dfa.next.concat()),
            states: halves(dfa.accepts.iter().zip(&shape.inside).flat_map(state)),
            starts: dfa.starts.iter().map(|&start| start as u16).collect(),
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
                own.iter().map(|(word, terminal)| (word.as_str(), terminal.0 as Kind)).collect()
            })
            .collect();
        let patterns = lexer.patterns.iter().zip(&keywords).map(|(pattern, keywords)| Pattern {
            kind: grammar.target_kind(pattern.target),
            keywords,
            with: None,
            change: pattern.change,
        });
        run(&LexerTable {
            terminals: terminals.view(),
            ascii: U16s::new(&self.ascii),
            range_starts: U32s::new(&self.range_starts),
            range_classes: U16s::new(&self.range_classes),
            classes: self.classes,
            next: U16s::new(&self.next),
            states: U16s::new(&self.states),
            starts: &self.starts,
            patterns: &patterns.collect::<Vec<_>>(),
            ignore_case: grammar.options.ignore_case,
        })
    }
}
