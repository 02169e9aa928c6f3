//! The places where a derivation can do what the parser does not.

use ll1_grammar::Analysed;
use ll1_grammar::decision::Next;
use ll1_grammar::diagnostic::Code;
use ll1_grammar::lower::{NtId, Symbol, SymbolKind};
use ll1_grammar::resolve::{Lookahead, RuleId};
use ll1_grammar::util::{LeanIterator, LeanVec, SortedMap, TermSet, graph};

use super::instances::Instances;
use crate::model::Model;

/// A production that a derivation takes.
pub(super) struct Parting {
    pub row: usize,
    /// The next terminals on which the parser may take another; `None` if it takes this one, but
    /// with a minimum level on an operand that the rules do not have.
    pub tokens: Option<TermSet>,
    /// Partings that come from one place in the user's grammar have the same number here.
    pub place: usize,
}

pub(super) struct Partings {
    pub list: Vec<Parting>,
    pub places: usize,
    /// Whether `allow` has taken any off the list.
    pub is_partial: bool,
    /// For a row with an operand whose minimum level may lose input, its symbols with no minimum level on that operand.
    loosened: SortedMap<usize, Vec<usize>>,
    /// By row: whether it leads to no parting, and another such row of its rule stands for it wherever
    /// the parser and the derivation are about to parse that same rule.
    pub is_redundant: Vec<bool>,
}

/// Whether the grammar has anything that settles a choice other than by the next token.
pub(crate) fn is_possible(analysed: &Analysed) -> bool {
    let has_soft = analysed.soft.iter().enumerate().any(|(keyword, token)| keyword != token.0);
    has_soft
        || analysed.cfg.rules.iter().any(|rule| {
            let has_guard = rule.productions.iter().any(|production| production.guard.is_some());
            has_guard
                || rule.greedy.is_some()
                || !rule.closers.is_empty()
                || rule.symbols().any(|symbol| limited_callee(symbol).is_some())
        })
}

/// The rule that `symbol` calls, if it does so with a minimum level that may lose input.
fn limited_callee(symbol: &Symbol) -> Option<NtId> {
    match symbol.kind {
        SymbolKind::Rule(callee, min_level) if min_level.may_lose() => Some(callee),
        _ => None,
    }
}

impl Partings {
    pub(super) fn new(
        model: &Model<'_>,
        instances: &Instances<'_>,
        is_wanted: &dyn Fn(RuleId) -> bool,
    ) -> Self {
        let is_silenced = silenced(model.analysed, instances);
        let (mut list, mut loosened, mut places) =
            (Vec::new(), SortedMap::default(), SortedMap::default());
        let (mut is_parting, mut is_partial) = (vec![false; model.rows.len()], false);
        let rows = 0..model.rows_of(model.top).start;
        for row in rows.filter(|&row| model.sets.reachable[model.rows[row].rule]) {
            let (production, (rule, _)) =
                (instances.production(model, row), instances.source(model, row));
            let mut body = model.rows[row].body.clone();
            for (own, symbol) in body.iter_mut().zip(production.symbols()) {
                if let Some(callee) = limited_callee(symbol) {
                    *own = callee.0;
                }
            }
            let (tokens, mut found) = (doubtful_tokens(model, instances, row), Vec::new());
            found.push_all((!tokens.is_empty()).then_some(Some(tokens)));
            if body != model.rows[row].body {
                loosened.insert(row, body);
                found.push(None);
            }
            is_parting[row] = !found.is_empty();
            let allows = |rule: RuleId| {
                model.analysed.grammar.rules[rule].allowed.contains(&Code::LostInput)
            };
            if is_silenced[rule] || production.origins.iter().any(|origin| allows(origin.rule)) {
                is_partial |= is_parting[row];
            } else if is_wanted(instances.decisions.cfg.rules[rule].owner) {
                for tokens in found {
                    let (origin, count) =
                        (production.origins[production.origins.len() - 1], places.len());
                    let place = *places.get_or((origin.loc, tokens.is_none()), || count);
                    list.push(Parting { row, tokens, place });
                }
            }
        }
        let is_redundant = redundant_rows(model, &is_parting);
        Self { list, places: places.len(), is_partial, loosened, is_redundant }
    }

    /// The symbols of `row` as a derivation has them, last first.
    pub(super) fn derived<'a>(
        &'a self,
        model: &'a Model<'_>,
        row: usize,
    ) -> impl Iterator<Item = usize> {
        self.loosened.get(&row).unwrap_or(&model.rows[row].body).iter().rev().copied()
    }
}

/// The terminals that can be next where `row` is derived, and on which the decision may not lead to
/// it. Those of an open conflict are left to that conflict's error.
fn doubtful_tokens(model: &Model<'_>, instances: &Instances<'_>, row: usize) -> TermSet {
    let (instance, (rule, index)) = (model.rows[row].rule, instances.source(model, row));
    let decisions = instances.decisions;
    let guard = instances.production(model, row).guard.as_ref();
    // Reading on finds the production that fits, unless its own guard rules it out.
    let is_free = guard.is_none_or(|guard| guard.is_negative);
    if decisions.of[rule].root == Next::Take(index)
        || is_free && decisions.cfg.rules[rule].lookahead == Lookahead::Unbounded
    {
        return TermSet::default();
    }
    let mut is_read = TermSet::default();
    for (tokens, min_level, fork) in decisions.of[rule].forks().filter(|_| is_free) {
        if min_level == instances.of[instance].1
            && !fork.is_lossy
            && fork.candidates.contains(&index)
        {
            is_read.add(tokens);
        }
    }
    let mut tokens = decisions.sets.predict(rule, instances.production(model, row));
    for conflict in
        model.analysed.conflicts.open.iter().filter(|it| it.rule == decisions.sources[rule])
    {
        tokens = tokens.without(&conflict.tokens);
    }
    let is_certain = |token| {
        is_read.contains(token) || instances.choose(instance, &[token]) == Some(Next::Take(index))
    };
    let is_doubtful =
        |token| !is_certain(token) || !model.keywords[token].iter().all(|&it| is_certain(it));
    tokens.iter().filter(|&token| is_doubtful(token)).collect()
}

/// By nonterminal: whether `#[allow(lost_input)]` is on its rule, or on the `#[greedy]` rule that it
/// takes its greed from.
fn silenced(analysed: &Analysed, instances: &Instances<'_>) -> Vec<bool> {
    let (cfg, sets) = (&instances.decisions.cfg, &instances.decisions.sets);
    let allows =
        |id: NtId| analysed.grammar.rules[cfg.rules[id].owner].allowed.contains(&Code::LostInput);
    let mut ends_with = graph::reversed(&sets.ends);
    ends_with
        .iter_mut()
        .each(|callees| callees.retain(|&callee| cfg.rules[callee].greedy.is_none()));
    let roots = cfg.ids().filter(|&id| allows(id) && cfg.rules[id].greedy.is_some());
    let inherits = graph::reachable(&ends_with, roots.map(|id| id.0));
    cfg.ids().map(|id| allows(id) || inherits[id]).into_vec()
}

fn redundant_rows(model: &Model<'_>, is_parting: &[bool]) -> Vec<bool> {
    let leading =
        (0..is_parting.len()).filter(|&row| is_parting[row]).map(|row| model.rows[row].rule);
    let leads_to_parting = graph::reachable(&graph::reversed(&model.cfg.calls()), leading);
    let mut is_redundant = vec![false; is_parting.len()];
    for rule in 0..model.top {
        let is_plain = |&row: &usize| {
            !is_parting[row]
                && model.rows[row].body.iter().all(|&it| leads_to_parting.get(it) != Some(&true))
        };
        let plain = || model.rows_of(rule).filter(is_plain);
        // An empty match cannot stand for the others, as the token after it makes earlier choices.
        let length = |row: usize| model.length(&model.rows[row].body);
        let solid = plain().filter(|&row| length(row) > 0).min_by_key(|&row| length(row));
        plain().each(|row| is_redundant[row] = length(row) > 0 && Some(row) != solid);
    }
    is_redundant
}
