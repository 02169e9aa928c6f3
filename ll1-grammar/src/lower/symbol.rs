//! The symbols of a production.

use ll1_runtime::__internal::{Bar, Kind, Offer};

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
    /// For a token, once decisions are made: the soft tokens that can come after it.
    pub offer: Offer,
    /// What the user wrote for it.
    pub loc: Loc,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum SymbolKind {
    Token(TermId),
    Rule(NtId, MinLevel),
    /// Matches nothing.
    Step(Step),
}

/// The loosest operator that a rule under `precedence` may take. Other rules ignore it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum MinLevel {
    Any,
    /// One of this level or a tighter one, as the rule is the last operand of an operator.
    Operand(usize),
    /// The same for an operand that an optional tail may follow, as in `e "like" e ("escape" C)?`.
    /// A looser operator before that tail is then refused, although the rules allow it.
    BeforeTail(usize),
    /// The same for an operand of an operator that is used apart from the loop, by the name of its
    /// own rule. No loop around it takes the looser operators, so they are refused too.
    Apart(usize),
    /// The caller's own.
    Inherited,
}

impl MinLevel {
    /// As a number, in a caller that has the minimum level `inherited`.
    pub fn resolve(self, inherited: usize) -> usize {
        match self {
            Self::Any => 0,
            Self::Operand(level) | Self::BeforeTail(level) | Self::Apart(level) => level,
            Self::Inherited => inherited,
        }
    }

    /// Whether a loop around the call takes the operators that are too loose for it.
    pub fn is_operand(self) -> bool {
        matches!(self, Self::Operand(_) | Self::BeforeTail(_))
    }

    /// Whether it can make the parser refuse a sentence of the rules.
    pub fn may_lose(self) -> bool {
        matches!(self, Self::BeforeTail(_) | Self::Apart(_))
    }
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
    Close(Ending),
    /// From the marks of its start and of a reserved node, fills that node in.
    CloseLate(Ending),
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
    /// Stands for an action that may change the state, where no action is run.
    Change,
    /// Keeps some operators from coming next, after a `nonassoc` one.
    Bar(Bar),
    /// Fails if the operators with this number are barred.
    Operator(u32),
}

/// The end of one of the user's alternatives.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Ending {
    pub rule: RuleId,
    /// Its number in the whole grammar.
    pub alternative: usize,
    /// That of its node, if it makes one.
    pub kind: Option<Kind>,
}

impl Symbol {
    pub fn step(step: Step, args: Vec<Var>, out: Option<Var>, loc: Loc) -> Self {
        Self { kind: SymbolKind::Step(step), args, out, offer: 0, loc }
    }

    pub fn call(rule: NtId, args: Vec<Var>, out: Option<Var>, loc: Loc) -> Self {
        Self { kind: SymbolKind::Rule(rule, MinLevel::Any), args, out, offer: 0, loc }
    }

    pub fn is_step(&self) -> bool {
        matches!(self.kind, SymbolKind::Step(_))
    }

    /// Whether it is a step that has no say in what is accepted.
    pub fn is_silent(&self) -> bool {
        self.is_step() && !matches!(self.kind, SymbolKind::Step(Step::Bar(_) | Step::Operator(_)))
    }

    /// Whether it is the right operand of an operator under `precedence`.
    pub fn is_operand(&self) -> bool {
        matches!(self.kind, SymbolKind::Rule(_, min_level) if min_level.is_operand())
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
