//! A context-free grammar whose productions remember where they came from.

use super::{Arguments, Guard, MinLevel, Step, Symbol, SymbolKind, TyId, Types, Var};
use crate::resolve::{Lookahead, RuleId, snake};
use crate::source::Loc;
use crate::syntax::{self, Binding, Prec};
use crate::util::{HashMap, LeanIterator, SortedSet, TermSet, graph};
use ll1_syntax::index_type;

index_type!(
    /// A nonterminal: a rule that the user wrote, or one that stands for part of such a rule.
    NtId
);
index_type!(
    /// An action in [`Cfg::actions`].
    ActionId
);

#[derive(Clone, Debug, Default)]
pub struct Cfg {
    pub rules: Vec<Nonterminal>,
    /// Where parses start: the start rule, then the `pub` ones.
    pub entries: Vec<NtId>,
    pub types: Types,
    pub actions: Vec<Action>,
    pub predicates: Vec<Predicate>,
    /// For each of the user's rules, the tokens that it starts with, if a rewrite may have removed it.
    pub firsts: Vec<TermSet>,
    /// For each terminal, the type that it is declared with.
    pub token_types: Vec<Option<TyId>>,
    /// For each of the user's rules, the parameters that its type has.
    pub arguments: Vec<Arguments>,
    vars: usize,
}

#[derive(Clone, Debug)]
pub struct Nonterminal {
    /// The owner's name; for an auxiliary rule, with a word for its role. Not unique.
    pub name: String,
    /// The user's rule that it is, or is part of.
    pub owner: RuleId,
    pub role: Role,
    /// The name of the user's rule, or the part of it that this stands for.
    pub loc: Loc,
    pub params: Vec<Var>,
    pub result: Option<TyId>,
    /// The attribute that makes it greedy.
    pub greedy: Option<Loc>,
    pub lookahead: Lookahead,
    /// For a rule under `precedence`, the loop over its operators.
    pub operators: Option<NtId>,
    /// For a rule under `precedence`, the tokens that start an optional tail after an operand.
    pub tails: TermSet,
    /// For the loop over the operators of an inner operand, the tokens that close that operand. On
    /// those the loop would rather end, although they also start an operator.
    pub closers: TermSet,
    /// The soft tokens that can follow it, where it was copied to make that exact.
    pub soft_follow: Option<TermSet>,
    /// The user's rules that it can start with, though a rewrite has removed their calls.
    pub inlined: Vec<RuleId>,
    pub productions: Vec<Production>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Written,
    Group,
    Optional,
    /// A part of a repetition.
    Loop,
    /// Under `precedence`: the alternatives that do not start with the rule itself.
    Operand,
    /// Under `precedence`: the loop that takes operators down to the caller's minimum level.
    Operators,
    /// Under `precedence`: the operators of one level, with their right operands.
    Level,
    /// What may come after a left-recursive rule's first symbol.
    Tail,
    /// What may come after a common prefix.
    Rest,
    /// One bracketed alternative, which `plan` has moved out of its rule.
    Nested,
}

#[derive(Clone, Debug)]
pub struct Production {
    pub body: Vec<Symbol>,
    pub result: Option<Var>,
    pub guard: Option<Guard>,
    /// The guard after a left operand, until a rewrite takes that operand away.
    pub operator_guard: Option<Guard>,
    /// For each side, the levels that list what its `#[prec]` names, until one is given it.
    pub prec: Option<Prec<Vec<usize>>>,
    /// The only tokens to take it on, for an operator that has several levels, or a call that
    /// factoring inlined for the other tokens.
    pub only: Option<TermSet>,
    /// In a loop over operators: it is taken only if the minimum level is at most this.
    pub level: Option<usize>,
    /// The choices in the user's grammar that lead to it, outermost first; never empty. Where
    /// factoring joined several productions, these are the first one's. The origins of two rival
    /// productions first differ at the user's two alternatives.
    pub origins: Vec<Origin>,
}

/// One choice in the user's grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Origin {
    /// The rule that it is written in.
    pub rule: RuleId,
    pub choice: Choice,
    pub loc: Loc,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Choice {
    /// An alternative of the rule.
    Alternative,
    /// An alternative of a group.
    GroupAlternative,
    /// An option is there, or a repetition goes round; the place is that of the whole.
    Take,
    /// An option is left out, or a repetition stops.
    Skip,
    /// A left-recursive rule takes no more; the place is its name.
    Finish,
}

/// A piece of the user's code, and what it is given.
#[derive(Clone, Debug)]
pub struct Action {
    /// Its result has this rule's type.
    pub rule: RuleId,
    /// `None` for one that gives its one parameter as it is.
    pub code: Option<syntax::Action>,
    pub params: Vec<(Binding, TyId)>,
    pub sees_span: bool,
    pub sees_state: bool,
    /// Whether its alternative ends in anything but a token, so that the next token says where it ends.
    pub is_open_ended: bool,
    pub loc: Loc,
}

/// A condition in Rust.
#[derive(Clone, Debug)]
pub struct Predicate {
    pub rule: RuleId,
    pub code: syntax::Action,
    pub sees_next: bool,
}

impl Action {
    pub fn is_fallible(&self) -> bool {
        self.code.is_some_and(|code| code.is_fallible)
    }
}

impl Nonterminal {
    pub fn new(name: String, owner: RuleId, role: Role, loc: Loc) -> Self {
        let (params, productions) = (Vec::new(), Vec::new());
        let (result, greedy, operators, soft_follow) = (None, None, None, None);
        Self {
            name,
            owner,
            role,
            loc,
            params,
            result,
            greedy,
            lookahead: Lookahead::default(),
            operators,
            tails: TermSet::default(),
            closers: TermSet::default(),
            soft_follow,
            inlined: Vec::new(),
            productions,
        }
    }

    pub fn symbols(&self) -> impl Iterator<Item = &Symbol> {
        self.productions.iter().flat_map(|production| &production.body)
    }
}

impl Production {
    pub fn new(origin: Origin) -> Self {
        Self {
            body: Vec::new(),
            result: None,
            guard: None,
            operator_guard: None,
            prec: None,
            only: None,
            level: None,
            origins: vec![origin],
        }
    }

    pub fn has_predicate(&self) -> bool {
        self.guard.as_ref().is_some_and(|guard| guard.predicate.is_some())
    }

    /// Whether its `#[prec]` names something that no level lists.
    pub fn has_unknown_level(&self) -> bool {
        self.prec.iter().flat_map(Prec::levels).any(Vec::is_empty)
    }

    /// The tokens and nonterminals, without the steps.
    pub fn symbols(&self) -> impl DoubleEndedIterator<Item = &Symbol> + Clone {
        self.body.iter().filter(|symbol| !symbol.is_step())
    }

    /// Whether it calls a rule between a first and a last token.
    pub fn is_bracketed(&self) -> bool {
        let mut calls = self.symbols().map(|symbol| symbol.callee().is_some());
        calls.next() == Some(false)
            && calls.next_back() == Some(false)
            && calls.any(|is_call| is_call)
    }

    /// The place in the body of the first token or nonterminal.
    pub fn corner(&self) -> Option<usize> {
        self.body.iter().position(|symbol| !symbol.is_step())
    }

    /// The place in the body of the last token or nonterminal.
    pub fn last_symbol(&self) -> Option<usize> {
        self.body.iter().rposition(|symbol| !symbol.is_step())
    }

    pub fn rename(&mut self, mut rename: impl FnMut(Var) -> Var) {
        let vars = self.body.iter_mut().flat_map(Symbol::vars_mut).chain(&mut self.result);
        vars.each(|var| *var = rename(*var));
    }
}

impl Cfg {
    pub fn ids(&self) -> impl Iterator<Item = NtId> + use<> {
        (0..self.rules.len()).map(NtId)
    }

    pub fn var(&mut self, ty: TyId) -> Var {
        self.vars += 1;
        Var { id: self.vars, ty }
    }

    pub(super) fn add_action(&mut self, action: Action) -> ActionId {
        self.actions.push(action);
        ActionId(self.actions.len() - 1)
    }

    /// Adds an auxiliary rule, with no productions yet, as a part of `whole`.
    pub fn add_part(
        &mut self,
        whole: NtId,
        role: Role,
        loc: Loc,
        params: Vec<Var>,
        result: Option<TyId>,
    ) -> NtId {
        let Nonterminal { owner, greedy, lookahead, .. } = self.rules[whole];
        let own = &self.rules[owner.0].name;
        let own = if own.contains('<') { &snake(own) } else { own };
        let name = format!("{own}_{}", format!("{role:?}").to_lowercase());
        self.rules.push(Nonterminal {
            params,
            result,
            greedy,
            lookahead,
            ..Nonterminal::new(name, owner, role, loc)
        });
        NtId(self.rules.len() - 1)
    }

    /// Ends `production` with a call of `rule`, whose result is then its own.
    pub fn end_with(
        &mut self,
        production: &mut Production,
        rule: NtId,
        min_level: MinLevel,
        args: Vec<Var>,
    ) {
        production.result = self.rules[rule].result.map(|ty| self.var(ty));
        let (kind, loc) = (SymbolKind::Rule(rule, min_level), self.rules[rule].loc);
        production.body.push(Symbol { kind, args, out: production.result, offer: 0, loc });
    }

    /// One production of the rule with `params`, to stand in place of `call`: it has variables of
    /// its own, and its result is the variable that replaces the call's.
    pub fn instantiate(
        &mut self,
        params: &[Var],
        production: &Production,
        call: &Symbol,
    ) -> Production {
        let mut copy = production.clone();
        let mut names: HashMap<Var, Var> =
            params.iter().copied().zip(call.args.iter().copied()).collect();
        copy.rename(|var| *names.get_or(var, |_| self.var(var.ty)));
        for symbol in &mut copy.body {
            if let (
                SymbolKind::Rule(_, min_level @ MinLevel::Inherited),
                SymbolKind::Rule(_, outer),
            ) = (&mut symbol.kind, call.kind)
            {
                *min_level = outer;
            }
        }
        copy
    }

    /// For each nonterminal, those that it calls.
    pub fn calls(&self) -> Vec<Vec<usize>> {
        let callees =
            |rule: &Nonterminal| rule.symbols().filter_map(|s| Some(s.callee()?.0)).into_vec();
        self.rules.iter().map(callees).into_vec()
    }

    pub fn reachable(&self) -> Vec<bool> {
        graph::reachable(&self.calls(), self.entries.iter().map(|entry| entry.0))
    }

    /// Empties the nonterminals that no parse can reach.
    pub fn prune(&mut self) {
        let reachable = self.reachable();
        let rules = self.rules.iter_mut().zip(reachable);
        rules.filter(|(_, reached)| !reached).each(|(rule, _)| rule.productions.clear());
    }

    /// Whether each production uses only its rule's parameters and the variables that it has set.
    /// Every rewrite must keep this so.
    pub fn sets_variables_before_use(&self) -> bool {
        let is_sound = |rule: &Nonterminal, production: &Production| {
            let mut known: SortedSet<usize> = rule.params.iter().map(|param| param.id).collect();
            for symbol in &production.body {
                if !symbol.args.iter().all(|arg| known.contains(&arg.id)) {
                    return false;
                }
                known.extend(symbol.out.map(|out| out.id));
            }
            production.result.is_none_or(|result| known.contains(&result.id))
        };
        self.rules.iter().all(|rule| rule.productions.iter().all(|it| is_sound(rule, it)))
    }

    /// Which nonterminals may run an action or a predicate, and so must wait for the actions before them.
    pub fn acts(&self) -> Vec<bool> {
        let is_action = |symbol: &Symbol| matches!(symbol.kind, SymbolKind::Step(Step::Action(_)));
        let acts = |rule: &Nonterminal| {
            rule.symbols().any(is_action) || rule.productions.iter().any(Production::has_predicate)
        };
        let acting = (0..self.rules.len()).filter(|&id| acts(&self.rules[id]));
        graph::reachable(&graph::reversed(&self.calls()), acting)
    }
}
