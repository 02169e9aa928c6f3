//! Leftmost derivations, and the sentences and trees that they give.

use super::model::{Model, Site};
use ll1_grammar::lower::{Ending, Guard, Production, Step, Symbol, SymbolKind};
use ll1_grammar::resolve::{RuleId, TermId};
use ll1_grammar::util::{LeanIterator, LeanVec};
use ll1_runtime::__internal::Bar;

/// Symbols that one derivation may run through.
const SYMBOLS: usize = 1_000_000;

/// How each nonterminal is derived, from the top and from left to right: by a row, or all the way
/// down by its shortest match. Those that are left over at the end take their shortest too.
#[derive(Clone, Default)]
pub(super) struct Expansions(pub Vec<Option<usize>>);

impl Expansions {
    /// Goes down through `sites`, outermost first, keeping what comes before each short.
    pub(super) fn descend(&mut self, model: &Model<'_>, sites: &[Site]) {
        for site in sites {
            self.0.push(Some(site.row));
            self.pass(model, &model.rows[site.row].body[..site.at]);
        }
    }

    /// Keeps `symbols` short.
    pub(super) fn pass(&mut self, model: &Model<'_>, symbols: &[usize]) {
        self.0.push_all(symbols.iter().filter(|&&symbol| symbol < model.top).map(|_| None));
    }
}

/// A part of a tree, which lists its nodes after their children.
#[derive(Clone, Copy)]
pub(super) enum Entry {
    Token,
    /// One of the user's rules, and the index at which its children start.
    Node(RuleId, usize),
    /// Room for a node that was in doubt and did not come.
    Hole,
}

/// A sentence with its tree. The end of the input is in neither.
pub(super) struct Derivation {
    pub entry: RuleId,
    pub tokens: Vec<TermId>,
    pub tree: Vec<Entry>,
    /// The guard of each production that has one, with the tokens before it.
    guards: Vec<(usize, Guard)>,
    /// The last bar, with the tokens before it.
    bar: (usize, Bar),
    /// Whether it takes an operator that `precedence` rules out.
    breaks_level: bool,
}

struct Frame<'a> {
    rest: std::slice::Iter<'a, Symbol>,
    /// The place in the tree for each variable that holds a mark.
    marks: Vec<(usize, usize)>,
    is_shortest: bool,
    min_level: usize,
}

impl Derivation {
    /// `None` if a rule never finishes, or the sentence is too long to be of use.
    pub(super) fn new(model: &Model<'_>, expansions: &Expansions) -> Option<Self> {
        let mut expansions = expansions.0.iter().copied();
        let entry = *model.rows[expansions.next()??].body.first()?;
        let (tokens, tree, guards, bar) = Default::default();
        let mut done =
            Self { entry: RuleId(entry), tokens, tree, guards, bar, breaks_level: false };
        let mut enter = |(rule, min_level): (usize, usize),
                         is_shortest: bool,
                         args: &[usize],
                         done: &mut Self| {
            let pick = if is_shortest { None } else { expansions.next().flatten() };
            let production: &Production = model.production(pick.or(model.shortest[rule])?)?;
            let params = model.cfg.rules[rule].params.iter().map(|param| param.id);
            let marks = params.zip(args.iter().copied()).into_vec();
            done.guards.push_all(production.guard.clone().map(|guard| (done.tokens.len(), guard)));
            done.breaks_level |= production.level.is_some_and(|level| level < min_level);
            Some(Frame {
                rest: production.body.iter(),
                marks,
                is_shortest: pick.is_none(),
                min_level,
            })
        };
        let mut frames = vec![enter((entry, 0), false, &[], &mut done)?];
        for _ in 0..SYMBOLS {
            let Some(frame) = frames.last_mut() else { return Some(done) };
            let Some(symbol) = frame.rest.next() else {
                frames.pop();
                continue;
            };
            let mark = |id| frame.marks.iter().find(|mark| mark.0 == id).map_or(0, |mark| mark.1);
            let args = Vec::of(symbol.args.iter().map(|arg| mark(arg.id)));
            if let SymbolKind::Rule(callee, min_level) = symbol.kind {
                let callee = enter(
                    (callee.0, min_level.resolve(frame.min_level)),
                    frame.is_shortest,
                    &args,
                    &mut done,
                )?;
                frames.push(callee);
            } else if let Some(place) = done.apply(symbol.kind, &args) {
                frame.marks.push_all(symbol.out.map(|out| (out.id, place)));
            }
        }
        None
    }

    /// Whether its guards are sure to hold, and `precedence` allows its operators.
    pub(super) fn keeps_to_conditions(&self, soft: &[TermId]) -> bool {
        !self.breaks_level
            && self.guards.iter().all(|(at, guard)| {
                guard.predicate.is_none() && guard.spelt(soft).holds(&self.tokens[*at..])
            })
    }

    /// Takes a token or a step, and returns the place in the tree if it gives a mark.
    fn apply(&mut self, kind: SymbolKind, args: &[usize]) -> Option<usize> {
        match (kind, args) {
            (SymbolKind::Token(token), _) if token != TermId::END => {
                self.tokens.push(token);
                self.tree.push(Entry::Token);
            }
            (SymbolKind::Step(Step::Mark { holes }), _) => {
                self.tree.push_all(vec![Entry::Hole; holes]);
                return Some(self.tree.len() - holes);
            }
            (SymbolKind::Step(Step::Shift(holes)), [place]) => return Some(place + holes),
            (SymbolKind::Step(Step::Close(Ending { rule, .. })), &[start]) => {
                self.tree.push(Entry::Node(rule, start));
            }
            (SymbolKind::Step(Step::CloseLate(Ending { rule, .. })), &[start, hole]) => {
                *self.tree.get_mut(hole)? = Entry::Node(rule, start);
            }
            (SymbolKind::Step(Step::Bar(bar)), _) => {
                let old = if self.bar.0 == self.tokens.len() { self.bar.1 } else { Bar::default() };
                self.bar = (self.tokens.len(), old.and(bar));
            }
            (SymbolKind::Step(Step::Operator(level)), _) => {
                self.breaks_level |= self.bar.0 == self.tokens.len() && self.bar.1.stops(level);
            }
            _ => {}
        }
        None
    }
}
