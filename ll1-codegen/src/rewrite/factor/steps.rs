//! Which pending steps can run while several ways are still open, and how the others wait.

use super::item::Item;
use crate::input::Loc;
use crate::lower::{Cfg, Step, Symbol, SymbolKind, TyId};

/// What running a step early would disturb.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Effect {
    /// Nothing: it only makes a value.
    None,
    /// It reads or writes the end of the tree, so it keeps its order among such steps.
    Tree,
    /// It is the user's code, and keeps its order among such steps.
    Action,
    /// It belongs to a node that was reserved: it must not run in vain, but has no order.
    Reserved,
}

fn effect(symbol: &Symbol) -> Effect {
    match symbol.kind {
        SymbolKind::Step(Step::Mark { .. } | Step::Close { .. }) => Effect::Tree,
        SymbolKind::Step(Step::Action(_)) => Effect::Action,
        SymbolKind::Step(Step::CloseLate { .. } | Step::Shift(_)) => Effect::Reserved,
        _ => Effect::None,
    }
}

pub(super) fn has_pending_action(item: &Item) -> bool {
    item.pending.iter().any(|step| effect(step) == Effect::Action)
}

fn is_ready(item: &Item, index: usize) -> bool {
    let (step, own) = (&item.pending[index], effect(&item.pending[index]));
    let is_ordered = matches!(own, Effect::Tree | Effect::Action);
    item.has_arguments(step)
        && !(is_ordered && item.pending[..index].iter().any(|s| effect(s) == own))
}

/// The place in `item` of a ready step that does the same as `step`.
fn twin(item: &Item, step: &Symbol) -> Option<usize> {
    let ty = |symbol: &Symbol| symbol.out.map(|out| out.ty);
    (0..item.pending.len()).find(|&index| {
        let other = &item.pending[index];
        other.kind == step.kind
            && other.args == step.args
            && ty(other) == ty(step)
            && is_ready(item, index)
    })
}

/// Moves to `body` every step that can run now: one that all the ways agree on, or one that has
/// no effect and takes no value away from another way.
pub(super) fn hoist(items: &mut [Item], body: &mut Vec<Symbol>) {
    let mut last_mark = None;
    while let Some(step) = runnable(items) {
        // Two marks with nothing but marks between them are the same place.
        let is_mark = step.kind == SymbolKind::Step(Step::Mark { holes: 0 });
        let known = last_mark.filter(|_| is_mark);
        for item in items.iter_mut() {
            if let Some(index) = twin(item, &step) {
                let own = item.pending.remove(index).out;
                item.replace(own, known.or(step.out));
            }
        }
        if effect(&step) == Effect::Tree {
            last_mark = known.or(step.out).filter(|_| is_mark);
        }
        body.extend(known.is_none().then_some(step));
    }
}

fn runnable(items: &[Item]) -> Option<Symbol> {
    let ready = items.iter().flat_map(|item| {
        (0..item.pending.len())
            .filter(|&index| is_ready(item, index))
            .map(|index| &item.pending[index])
    });
    let mut ready = ready.filter(|step| {
        let is_harmless =
            effect(step) == Effect::None || step.kind == SymbolKind::Step(Step::Mark { holes: 0 });
        let spares = |item: &Item| step.args.iter().all(|&arg| arg.ty.is_copy() || !item.uses(arg));
        items.iter().all(|item| twin(item, step).is_some() || is_harmless && spares(item))
    });
    ready.next().cloned()
}

/// Lets the steps that are still pending wait past the next symbol: one mark keeps this place,
/// with room for the nodes that any of the ways would have ended here.
pub(super) fn freeze(cfg: &mut Cfg, items: &mut [Item], loc: Loc, body: &mut Vec<Symbol>) {
    if !items.iter().flat_map(|item| &item.pending).any(|step| effect(step) == Effect::Tree) {
        return;
    }
    let (place, mut holes) = (cfg.var(TyId::MARK), 0);
    for item in items {
        let mut used = 0;
        for step in std::mem::take(&mut item.pending) {
            let shift = |out| Symbol::step(Step::Shift(used), vec![place], out, step.loc);
            match step.kind {
                SymbolKind::Step(Step::Mark { holes }) => {
                    item.pending.push(shift(step.out));
                    used += holes;
                }
                SymbolKind::Step(Step::Close { rule, alternative }) => {
                    let hole = cfg.var(TyId::MARK);
                    let close = Step::CloseLate { rule, alternative };
                    item.pending.extend([
                        shift(Some(hole)),
                        Symbol::step(close, vec![step.args[0], hole], None, step.loc),
                    ]);
                    used += 1;
                }
                _ => item.pending.push(step),
            }
        }
        holes = holes.max(used);
    }
    body.push(Symbol::step(Step::Mark { holes }, Vec::new(), Some(place), loc));
}
