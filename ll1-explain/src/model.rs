//! The productions as rows of small integers, which unoptimised code can search quickly.

use ll1_grammar::Analysed;
use ll1_grammar::analysis;
use ll1_grammar::lower::{Floor, NtId, Production, Symbol, SymbolKind};
use ll1_grammar::resolve::TermId;
use ll1_grammar::util::{TermSet, graph};

/// The length of what never finishes. Sums of lengths stay far from overflow.
pub(super) const ENDLESS: u64 = 1 << 22;

/// Symbols are numbered: the nonterminals, then [`top`](Self::top), then the terminals.
pub(super) struct Model<'a> {
    pub analysed: &'a Analysed,
    /// A rule above all others: an entry, then the end of the input.
    pub top: usize,
    pub rows: Vec<Row>,
    /// The rows of nonterminal `n` are `offsets[n]..offsets[n + 1]`.
    offsets: Vec<usize>,
    /// Where each nonterminal is called. The last operand of an operator is left out, as it is
    /// for the levels to say what goes on from there.
    pub calls: Vec<Vec<Site>>,
    /// For each nonterminal, the row that gives its shortest match.
    pub shortest: Vec<Option<usize>>,
    /// For each symbol, the tokens in its shortest match.
    pub len: Vec<u64>,
    /// FIRST of each symbol and FOLLOW of each nonterminal. Terminals may share a bit.
    pub first: Vec<u128>,
    pub follow: Vec<u128>,
    /// For each symbol, no less than that of any symbol that it can start with.
    pub height: Vec<usize>,
}

/// A production without its steps.
pub(super) struct Row {
    pub rule: usize,
    pub body: Vec<usize>,
    /// The shortest match of each prefix of the body, the empty and the whole included.
    sums: Vec<u64>,
}

/// One symbol of one row.
#[derive(Clone, Copy)]
pub(super) struct Site {
    pub row: usize,
    pub at: usize,
}

fn bits(set: &TermSet) -> u128 {
    set.iter().fold(0, |bits, terminal| bits | 1 << (terminal.0 % 128))
}

impl<'a> Model<'a> {
    pub(super) fn new(analysed: &'a Analysed) -> Self {
        let (cfg, sets) = (&analysed.cfg, &analysed.sets);
        let (top, terminals) = (cfg.rules.len(), 0..analysed.grammar.terminals.len());
        let shortest = analysis::shortest(cfg);
        let len = shortest.iter().map(|s| s.map_or(ENDLESS, |s| (s.len as u64).min(ENDLESS)));
        let corners = analysis::corners(cfg, sets);
        let starts = corners.iter().map(|own| own.iter().map(|c| c.callee.0).collect());
        let height = graph::components(&Vec::from_iter(starts)).of.into_iter().map(|h| h + 1);
        let own_bits = terminals.clone().map(|terminal| 1 << (terminal % 128));
        let mut model = Self {
            analysed,
            top,
            rows: Vec::new(),
            offsets: vec![0],
            calls: vec![Vec::new(); top + 1],
            shortest: Vec::new(),
            len: len.chain([1]).chain(terminals.clone().map(|_| 1)).collect(),
            first: sets.first.iter().map(bits).chain([0]).chain(own_bits).collect(),
            follow: sets.follow.iter().map(bits).chain([0]).collect(),
            height: height.chain([0]).chain(terminals.map(|_| 0)).collect(),
        };
        for (id, rule) in cfg.rules.iter().enumerate() {
            model.shortest.push(shortest[id].map(|s| model.rows.len() + s.production));
            for production in &rule.productions {
                model.add_row(id, production.symbols().map(|symbol| symbol.kind));
            }
            model.offsets.push(model.rows.len());
        }
        for &entry in &cfg.entries {
            let body = [SymbolKind::Rule(entry, Floor::Lowest), SymbolKind::Token(TermId::END)];
            model.add_row(top, body.into_iter());
        }
        model.offsets.push(model.rows.len());
        model
    }

    fn add_row(&mut self, rule: usize, symbols: impl Iterator<Item = SymbolKind>) {
        let (mut body, mut sums) = (Vec::new(), vec![0]);
        let is_reached = rule == self.top || self.analysed.sets.reachable[rule];
        for (at, symbol) in symbols.enumerate() {
            body.push(match symbol {
                SymbolKind::Token(terminal) => self.terminal(terminal),
                SymbolKind::Rule(callee, floor) => {
                    let is_call = is_reached && !matches!(floor, Floor::Operand(_));
                    self.calls[callee].extend(is_call.then_some(Site { row: self.rows.len(), at }));
                    callee.0
                }
                SymbolKind::Step(_) => continue,
            });
            sums.push(sums[at] + self.len[body[at]]);
        }
        self.rows.push(Row { rule, body, sums });
    }

    pub(super) fn terminal(&self, terminal: TermId) -> usize {
        self.top + 1 + terminal.0
    }

    pub(super) fn rows_of(&self, rule: usize) -> std::ops::Range<usize> {
        self.offsets[rule]..self.offsets[rule + 1]
    }

    pub(super) fn row(&self, rule: NtId, production: usize) -> usize {
        self.offsets[rule] + production
    }

    /// `None` for a row of [`top`](Self::top).
    pub(super) fn production(&self, row: usize) -> Option<&'a Production> {
        let rule = self.rows[row].rule;
        self.analysed.cfg.rules.get(rule)?.productions.get(row - self.offsets[rule])
    }

    pub(super) fn symbol(&self, site: Site) -> Option<&'a Symbol> {
        self.production(site.row)?.symbols().nth(site.at)
    }

    /// The fewest tokens before `site` in its row.
    pub(super) fn before(&self, site: Site) -> u64 {
        self.rows[site.row].sums[site.at]
    }

    /// The fewest tokens after `site` in its row.
    pub(super) fn after(&self, site: Site) -> u64 {
        let sums = &self.rows[site.row].sums;
        sums[sums.len() - 1] - sums[site.at + 1]
    }
}
