//! The symbols of a production.

use super::{ActionId, NtId, TyId};
use crate::resolve::{RuleId, TermId};
use crate::source::Loc;

/// A value in a production: a parameter, or set once by a symbol. Unless its type is `Copy`,
/// it is used at most once.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Var {
    pub id: usize,
    pub ty: TyId,
}

#[derive(Clone, Debug)]
pub struct Symbol {
    pub kind: SymbolKind,
    pub args: Vec<Var>,
    /// Where its value goes, if anything wants it.
    pub out: Option<Var>,
    /// What the user wrote for it.
    pub loc: Loc,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum SymbolKind {
    Token(TermId),
    Rule(NtId, Floor),
    /// Matches nothing.
    Step(Step),
}

/// The loosest operator that a rule under `precedence` may take. Other rules ignore it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Floor {
    /// Any.
    Lowest,
    /// One of this level or a tighter one, as the rule is the last operand of another.
    Operand(usize),
    /// The caller's own floor.
    Same,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Step {
    /// The place that the parser is at. In a tree it also reserves `holes` nodes, for
    /// alternatives that may have ended here but are still in doubt.
    Mark {
        holes: usize,
    },
    /// From a mark, the same place after this many of its reserved nodes.
    Shift(usize),
    /// From the mark of its start, ends a node here.
    Close {
        rule: RuleId,
        alternative: usize,
    },
    /// From the marks of its start and of a reserved node, fills that node in.
    CloseLate {
        rule: RuleId,
        alternative: usize,
    },
    /// From two marks, the span between them.
    Span,
    /// From its span, if it takes one, and its bound values, the user's value.
    Action(ActionId),
    /// From a value, the same as the rule's type, which is spelt differently.
    Convert(ActionId),
    /// From a span, its text.
    Text,
    /// The text of a literal, for a lexer that gives none.
    Spelling(TermId),
    /// From a value and a span, a `Spanned`.
    Spanned,
    Some,
    None,
    NewList,
    /// From a list and a value, the longer list.
    Push,
    /// From a list, its `Vec`.
    EndList,
    Tuple,
    /// Fails if the next token is in this one of [`Cfg::forbidden`](super::Cfg::forbidden).
    Forbid(usize),
}

impl Symbol {
    pub fn step(step: Step, args: Vec<Var>, out: Option<Var>, loc: Loc) -> Self {
        Self { kind: SymbolKind::Step(step), args, out, loc }
    }

    pub fn call(rule: NtId, args: Vec<Var>, out: Option<Var>, loc: Loc) -> Self {
        Self { kind: SymbolKind::Rule(rule, Floor::Lowest), args, out, loc }
    }

    pub fn is_step(&self) -> bool {
        matches!(self.kind, SymbolKind::Step(_))
    }

    /// The nonterminal, if it is one.
    pub fn callee(&self) -> Option<NtId> {
        match self.kind {
            SymbolKind::Rule(rule, _) => Some(rule),
            _ => None,
        }
    }

    /// Its arguments, then its result.
    pub fn vars_mut(&mut self) -> impl Iterator<Item = &mut Var> {
        self.args.iter_mut().chain(&mut self.out)
    }
}
