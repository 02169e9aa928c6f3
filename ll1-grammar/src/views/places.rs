//! The places that a struct's alternatives have for a child.
//!
//! Each part of an alternative is wired between two states, as in Thompson's construction. A
//! transparent rule is written out. Where it calls itself, it is wired back to its own two states,
//! which allows more rows of children than the grammar does, but never fewer.

use super::{Outline, Place, View};
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::resolve::{Grammar, RuleId, Sym, TermId, TerminalClass};
use crate::source::Loc;
use crate::syntax::{Alternative, Expr, ExprKind, Item, Name};
use crate::util::{LeanIterator, LeanVec, graph};
use ll1_runtime::__internal::Kind;

/// What stands at a place.
pub(super) struct Occupant<'a> {
    pub symbol: Sym,
    pub loc: Loc,
    pub view: Option<usize>,
    /// Whether it is no literal.
    pub is_named: bool,
    /// The innermost binding around it, with a number for each time that it was written out.
    pub binding: Option<(&'a Name, usize)>,
    /// Which use of a transparent rule it is in.
    pub call: Option<usize>,
}

/// Where a part goes.
#[derive(Clone, Copy)]
struct Site<'a> {
    from: usize,
    to: usize,
    binding: Option<(&'a Name, usize)>,
    /// The innermost of the rules that are being written out.
    call: Option<usize>,
}

struct Wiring<'a, 'o> {
    outline: &'o Outline<'a>,
    /// By state, those that it leads to without a child.
    links: Vec<Vec<usize>>,
    /// Each with its two states.
    places: Vec<(Place, [usize; 2])>,
    occupants: Vec<Occupant<'a>>,
    /// Each rule that is written out, and where.
    calls: Vec<(RuleId, Site<'a>)>,
    /// The leftmost part is last.
    work: Vec<(&'a Expr<Sym>, Site<'a>)>,
}

/// The places of `view`, and the occupant of each but the start.
pub(super) fn wire<'a>(
    outline: &Outline<'a>,
    view: &View,
) -> Result<(Vec<Place>, Vec<Occupant<'a>>), Box<Diagnostic>> {
    let (occupants, calls, work) = Default::default();
    let (links, places) = (vec![Vec::new(); 3], vec![(Place::default(), [2, 0])]);
    let mut wiring = Wiring { outline, links, places, occupants, calls, work };
    let (rules, site) =
        (&outline.grammar.rules, Site { from: 0, to: 1, binding: None, call: None });
    for &(rule, index) in view.alternatives.iter().rev() {
        match view.kind == outline.grammar.rule_kind(rule) {
            true => wiring.written_out(rule, index, site),
            false => wiring.sequence(&rules[rule].alternatives[index], site),
        }
    }
    while let Some((expr, site)) = wiring.work.pop() {
        wiring.expr(expr, site);
        if wiring.occupants.len() > limits::NODE_PLACES
            || wiring.links.len() > 16 * limits::NODE_PLACES
        {
            let (rule, limit) = (&rules[view.rule], limits::NODE_PLACES);
            let message = format!(
                "a node of `{}` has over {limit} places for a child, which is the limit",
                rule.name
            );
            let error = Diagnostic::new(Code::TooLarge, rule.loc, message);
            return Err(error
                .help("split the rule, or make fewer of those in it `#[transparent]`")
                .into());
        }
    }
    let Wiring { links, places, occupants, .. } = wiring;
    let finish = |(place, [_, to]): &(Place, [usize; 2])| {
        let reached = graph::reachable(&links, [*to]);
        let next = (1..places.len()).filter(|&next| reached[places[next].1[0]]).into_vec();
        Place { next, can_end: reached[1], ..place.clone() }
    };
    Ok((places.iter().map(finish).into_vec(), occupants))
}

fn is_literal(grammar: &Grammar, symbol: Sym) -> bool {
    matches!(symbol, Sym::Terminal(it) if matches!(grammar.terminals[it].class, TerminalClass::Literal | TerminalClass::End))
}

impl<'a> Wiring<'a, '_> {
    fn state(&mut self) -> usize {
        self.links.push(Vec::new());
        self.links.len() - 1
    }

    /// Two new states inside `site`, for a part that has links back.
    fn inside(&mut self, site: Site<'a>) -> Site<'a> {
        let (from, to) = (self.state(), self.state());
        self.links[site.from].push(from);
        self.links[to].push(site.to);
        Site { from, to, ..site }
    }

    fn sequence(&mut self, alternative: &'a Alternative<Sym>, site: Site<'a>) {
        // A bound group gives its literals only where it has nothing else.
        let is_named = |item: &Item<Sym>| {
            let mut is_named = false;
            item.expr.visit(&mut |expr| is_named |= matches!(expr.kind, ExprKind::Symbol(it) if !is_literal(self.outline.grammar, it)));
            is_named
        };
        let named = Vec::of(alternative.items.iter().map(is_named));
        let mut to = site.to;
        for (item, &is_named) in alternative.items.iter().zip(&named).rev() {
            let from = self.state();
            let binding = item
                .binding
                .as_ref()
                .map(|binding| (&binding.name, from))
                .or(site.binding.filter(|_| is_named || !named.contains(&true)));
            self.work.push((&item.expr, Site { from, to, binding, ..site }));
            to = from;
        }
        self.links[site.from].push(to);
    }

    /// An alternative of `rule` among the children of another node: its own node, or else its items.
    fn written_out(&mut self, rule: RuleId, index: usize, site: Site<'a>) {
        let alternative = &self.outline.grammar.rules[rule].alternatives[index];
        match self.outline.of_alternative.get(&(rule, index)) {
            Some(&view) => self.place(
                Sym::Rule(rule),
                alternative.loc,
                Some(view),
                vec![self.outline.views[view].kind],
                site,
            ),
            None => self.sequence(alternative, site),
        }
    }

    fn expr(&mut self, expr: &'a Expr<Sym>, site: Site<'a>) {
        match &expr.kind {
            ExprKind::Symbol(Sym::Terminal(TermId::END)) => self.links[site.from].push(site.to),
            &ExprKind::Symbol(symbol @ Sym::Terminal(terminal)) => {
                self.place(symbol, expr.loc, None, vec![terminal.0 as Kind], site)
            }
            &ExprKind::Symbol(symbol @ Sym::Rule(rule)) => match self.outline.of_rule[rule] {
                Some(view) => {
                    self.place(symbol, expr.loc, Some(view), self.outline.kinds(rule), site)
                }
                None => self.transparent(rule, site),
            },
            ExprKind::Group(choices) => {
                choices.iter().rev().each(|choice| self.sequence(choice, site))
            }
            ExprKind::Spanned(inner) => self.work.push((inner, site)),
            ExprKind::Optional(inner) => {
                self.links[site.from].push(site.to);
                self.work.push((inner, site));
            }
            ExprKind::Repeat(repeat) => {
                self.links[site.from].push_all((!repeat.at_least_one).then_some(site.to));
                let (item, again) = (self.inside(site), self.state());
                self.links[again].push(item.from);
                self.links[again].push_all(repeat.allows_trailing.then_some(site.to));
                match &repeat.separator {
                    Some(separator) => self.work.push((
                        separator,
                        Site { from: item.to, to: again, binding: None, ..site },
                    )),
                    None => self.links[item.to].push(again),
                }
                self.work.push((&repeat.item, item));
            }
        }
    }

    fn transparent(&mut self, rule: RuleId, site: Site<'a>) {
        let calls = std::iter::successors(site.call, |&call| self.calls[call].1.call);
        if let Some((_, outer)) = calls.map(|call| self.calls[call]).find(|call| call.0 == rule) {
            self.links[site.from].push(outer.from);
            return self.links[outer.to].push(site.to);
        }
        let own = self.inside(site);
        self.calls.push((rule, own));
        let inner = Site { call: Some(self.calls.len() - 1), ..own };
        for index in (0..self.outline.grammar.rules[rule].alternatives.len()).rev() {
            self.written_out(rule, index, inner);
        }
    }

    fn place(
        &mut self,
        symbol: Sym,
        loc: Loc,
        view: Option<usize>,
        kinds: Vec<Kind>,
        site: Site<'a>,
    ) {
        self.occupants.push(Occupant {
            symbol,
            loc,
            view,
            is_named: !is_literal(self.outline.grammar, symbol),
            binding: site.binding,
            call: site.call,
        });
        self.places.push((Place { kinds, ..Place::default() }, [site.from, site.to]));
    }
}
