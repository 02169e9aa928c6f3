//! The `layout` declaration in the runtime's format, and what it means for each entry.

use ll1_runtime::__internal::{Kind, Layout, Portion};

use crate::analysis::Sets;
use crate::lower::{Cfg, NtId, SymbolKind};
use crate::resolve::{self, Grammar, TermId};
use crate::util::{TermSet, graph};

/// What a [`Layout`] borrows.
pub(super) struct LayoutData {
    newline: Kind,
    blocks: Option<[Kind; 2]>,
    brackets: Vec<[Kind; 2]>,
}

impl LayoutData {
    pub(super) fn new(layout: &resolve::Layout) -> Self {
        let kinds = |pair: [TermId; 2]| pair.map(|token| token.0 as Kind);
        Self {
            newline: layout.newline.0 as Kind,
            blocks: layout.blocks.map(kinds),
            brackets: layout.brackets.iter().copied().map(kinds).collect(),
        }
    }

    pub(super) fn view(&self) -> Layout<'_> {
        Layout { newline: self.newline, blocks: self.blocks, brackets: &self.brackets }
    }
}

/// For each entry of `cfg`, how much of a laid-out text it stands for.
pub fn portions(grammar: &Grammar, cfg: &Cfg, sets: &Sets) -> Vec<Portion> {
    let Some(layout) = &grammar.layout else {
        return vec![Portion::WholeLines; cfg.entries.len()];
    };
    // For each rule, the tokens that it can have anywhere, and those that it can end with.
    let mut used = vec![TermSet::default(); cfg.rules.len()];
    let (mut last, mut ends_with) = (used.clone(), vec![Vec::new(); cfg.rules.len()]);
    for id in cfg.ids() {
        for production in &cfg.rules[id].productions {
            sets.each_symbol(production, |symbol, _, is_last| match symbol.kind {
                SymbolKind::Token(token) => {
                    used[id].insert(token);
                    if is_last {
                        last[id].insert(token);
                    }
                }
                SymbolKind::Rule(callee, _) if is_last => ends_with[id].push(callee.0),
                _ => {}
            });
        }
    }
    let (used, last) = (graph::close(used, &cfg.calls()), graph::close(last, &ends_with));
    let own: TermSet = layout.blocks.into_iter().flatten().chain([layout.newline]).collect();
    let portion = |&entry: &NtId| {
        if !used[entry].overlaps(&own) {
            Portion::PartOfLine
        } else if last[entry].contains(layout.newline) || last[entry].without(&own).is_empty() {
            Portion::WholeLines
        } else {
            Portion::LastLineOpen
        }
    };
    cfg.entries.iter().map(portion).collect()
}
