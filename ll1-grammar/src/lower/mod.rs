//! The grammar as written to plain productions.
//!
//! Afterwards a production is a row of symbols with no operators in it. Work on values and on
//! the tree is among those symbols, as steps that match nothing, and values pass between symbols
//! in variables. So a rewrite that keeps the order of the steps keeps the user's values and tree.
//! The first nonterminals are the user's rules, by the same numbers.

mod cfg;
mod exprs;
mod guard;
mod symbol;
mod types;

pub use cfg::*;
pub use guard::{Guard, spellings};
pub use symbol::*;
pub use types::{Arguments, Ty, TyId, Types};

use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::resolve::{Grammar, Rule, RuleId, Sym, Terminal, TerminalClass};
use crate::source::Loc;
use crate::syntax::{self, Alternative, ExprKind, Item, rust};
use crate::util::{LeanIterator, TermSet};

struct Lowering<'a> {
    text: &'a str,
    grammar: &'a Grammar,
    cfg: Cfg,
    /// The rule being lowered.
    rule: RuleId,
    alternatives: usize,
    diagnostics: &'a mut Vec<Diagnostic>,
}

pub fn lower(text: &str, grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) -> Cfg {
    let mut cfg = Cfg::default();
    for (index, rule) in grammar.rules.iter().enumerate() {
        let greedy = grammar.options.greedy.or(rule.greedy);
        let written = Nonterminal::new(rule.name.clone(), RuleId(index), Role::Written, rule.loc);
        let lookahead = rule.lookahead.map_or(grammar.options.lookahead, |own| own.0);
        cfg.rules.push(Nonterminal { greedy, lookahead, ..written });
    }
    let declared = |terminal: &Terminal| Some(cfg.types.written(text, terminal.ty?, &Vec::new()));
    cfg.token_types = grammar.terminals.iter().map(declared).into_vec();
    cfg.entries = grammar.entries().map(|rule| NtId(rule.0)).into_vec();
    let mut lowering =
        Lowering { text, grammar, cfg, rule: RuleId(0), alternatives: 0, diagnostics };
    (0..grammar.rules.len()).each(|index| lowering.find_type(RuleId(index)));
    for (index, rule) in grammar.rules.iter().enumerate() {
        let known = lowering.diagnostics.len();
        lowering.rule = RuleId(index);
        let productions = rule.alternatives.iter().map(|alt| lowering.alternative(alt)).into_vec();
        lowering.cfg.rules[index].productions = productions;
        grammar.point_at_use(RuleId(index), &mut lowering.diagnostics[known..]);
    }
    lowering.cfg
}

impl Lowering<'_> {
    /// The types of the rules that its arguments name are known, as they come before it.
    fn find_type(&mut self, id: RuleId) {
        let (rule, mut arguments) = (&self.grammar.rules[id], Vec::new());
        let Some(ty) = rule.ty else { return self.cfg.arguments.push(arguments) };
        let (rules, predicates) = (self.cfg.rules.len(), self.cfg.predicates.len());
        for (name, argument) in rule.instance.iter().flat_map(|instance| &instance.args) {
            if rust::mentions(&self.text[ty.range()], name) {
                arguments.push((name.clone(), self.value(argument, &mut Vec::new()).ty));
            }
        }
        self.cfg.rules.truncate(rules);
        self.cfg.predicates.truncate(predicates);
        if !arguments.is_empty()
            && self.cfg.types.substituted(self.text, ty, &arguments).len() > limits::USE_BYTES
        {
            let message = format!(
                "with its arguments written out, this type is over the limit of {} bytes",
                limits::USE_BYTES
            );
            self.diagnostics.push(Diagnostic::new(Code::TooLarge, ty, message));
            arguments.clear();
        }
        let result = self.cfg.types.written(self.text, ty, &arguments);
        self.cfg.rules[id.0].result = Some(result).filter(|&ty| ty != TyId::UNIT);
        self.cfg.arguments.push(arguments);
    }

    /// `mark`, the symbols, the action, and `close`.
    fn alternative(&mut self, alternative: &Alternative<Sym>) -> Production {
        let (loc, result) = (alternative.loc, self.cfg.rules[self.rule.0].result);
        let mut production = self.start(Some(alternative), Choice::Alternative, loc);
        let body = &mut production.body;
        let start = self.mark(loc, body);
        production.result = match (alternative.action, result) {
            (Some(action), _) => self.with_action(alternative, action, start, body),
            (None, Some(result)) => Some(self.pass_through(alternative, result, body)),
            (None, None) => {
                alternative.items.iter().each(|item| self.skip(&item.expr, body));
                None
            }
        };
        let kind = self.grammar.alternative_kind(self.rule, alternative);
        let close = Step::Close(Ending { rule: self.rule, alternative: self.alternatives, kind });
        self.alternatives += 1;
        production.body.push(Symbol::step(close, vec![start], None, loc));
        production
    }

    fn with_action(
        &mut self,
        alternative: &Alternative<Sym>,
        action: syntax::Action,
        start: Var,
        body: &mut Vec<Symbol>,
    ) -> Option<Var> {
        let (mut args, mut params) = (Vec::new(), Vec::new());
        for Item { binding, expr } in &alternative.items {
            let Some(binding) = binding else {
                self.skip(expr, body);
                continue;
            };
            if let ExprKind::Symbol(symbol) = expr.kind {
                self.check_binding(symbol, binding.name.loc);
            }
            let value = self.value(expr, body);
            params.push((binding.clone(), value.ty));
            args.push(value);
        }
        let sees = |word| {
            rust::mentions(&self.text[action.code.range()], word)
                && !params.iter().any(|(binding, _)| binding.name.text == word)
        };
        let (sees_span, sees_state) =
            (sees("span"), sees("state") && self.grammar.options.state.is_some());
        if sees_span || action.is_fallible {
            args.insert(0, self.span(start, alternative.loc, body));
        }
        let result = self.cfg.rules[self.rule.0].result;
        let (rule, code) = (self.rule, Some(action));
        let id = self.cfg.add_action(Action {
            rule,
            code,
            params,
            sees_span,
            sees_state,
            is_open_ended: !alternative.items.last().is_some_and(|last| ends_in_token(&last.expr)),
            loc: action.loc,
        });
        let out = result.map(|ty| self.cfg.var(ty));
        body.push(Symbol::step(Step::Action(id), args, out, action.loc));
        out
    }

    /// Refuses to bind a rule, or a token of the user's lexer, that has no type.
    fn check_binding(&mut self, symbol: Sym, loc: Loc) {
        let (name, help) = match symbol {
            Sym::Rule(rule) => {
                let Rule { name, ty: None, is_broken: false, .. } = &self.grammar.rules[rule]
                else {
                    return;
                };
                (name, format!("give it one: `{name}: Type -> …`"))
            }
            Sym::Terminal(_) if self.grammar.options.tokens.is_none() => return,
            Sym::Terminal(terminal) => {
                let Terminal { name, ty: None, class: TerminalClass::Token, .. } =
                    &self.grammar.terminals[terminal]
                else {
                    return;
                };
                let declaration = format!("token {name}: Type = Pattern(value) => value;");
                (name, format!("give it one: `{declaration}`; for its span, bind `@{name}`"))
            }
        };
        let message = format!("`{name}` has no type, so there is no value to bind");
        self.diagnostics.push(Diagnostic::new(Code::BadBinding, loc, message).help(help));
    }

    /// An alternative without an action gives the value of its one valued symbol.
    fn pass_through(
        &mut self,
        alternative: &Alternative<Sym>,
        result: TyId,
        body: &mut Vec<Symbol>,
    ) -> Var {
        let items = &alternative.items;
        let valued = |keep: &dyn Fn(&Item<Sym>) -> bool| -> Vec<usize> {
            (0..items.len()).filter(|&index| keep(&items[index])).into_vec()
        };
        let is_unit = |item: &Item<Sym>| matches!(item.expr.kind, ExprKind::Symbol(Sym::Rule(r)) if self.cfg.rules[r.0].result.is_none());
        let mut chosen = valued(&|item| self.is_valued(&item.expr) && !is_unit(item));
        if chosen.is_empty() {
            chosen = valued(&|item| {
                item.binding.is_some() || result == TyId::TEXT && self.is_text(&item.expr)
            });
        }
        if chosen.len() != 1 {
            self.missing_action(alternative, chosen.len());
            items.iter().each(|item| self.skip(&item.expr, body));
            return self.step(Step::Tuple, Vec::new(), result, alternative.loc, body);
        }
        let (before, after) = (&items[..chosen[0]], &items[chosen[0] + 1..]);
        before.iter().each(|item| self.skip(&item.expr, body));
        let (value, loc) = (self.value(&items[chosen[0]].expr, body), items[chosen[0]].expr.loc);
        after.iter().each(|item| self.skip(&item.expr, body));
        if value.ty == result {
            return value;
        }
        let binding =
            syntax::Binding { name: syntax::Name { text: "value".into(), loc }, is_mut: false };
        let (rule, params) = (self.rule, vec![(binding, value.ty)]);
        let id = self.cfg.add_action(Action {
            rule,
            code: None,
            params,
            sees_span: false,
            sees_state: false,
            is_open_ended: false,
            loc,
        });
        self.step(Step::Convert(id), vec![value], result, loc, body)
    }

    fn missing_action(&mut self, alternative: &Alternative<Sym>, values: usize) {
        if self.has_mistake(alternative) {
            return;
        }
        let rule = &self.grammar.rules[self.rule];
        let ty = rule.ty.map_or("", |ty| &self.text[ty.range()]);
        let bound = alternative.items.iter().zip(('a'..='z').cycle()).map(|(item, letter)| {
            let text = &self.text[item.expr.loc.range()];
            match &item.binding {
                Some(binding) => format!("{}:{text} ", binding.name.text),
                None if self.is_valued(&item.expr) => format!("{letter}:{text} "),
                None => format!("{text} "),
            }
        });
        let values = if values == 0 { "no value".to_owned() } else { format!("{values} values") };
        let message =
            format!("this alternative needs an action to make the `{ty}` of `{}`", rule.name);
        let error = Diagnostic::new(Code::MissingAction, alternative.loc, message)
            .note(format!(
                "without an action it gives the value of its one valued symbol, but it has {values}"
            ))
            .help(format!("write `{}{{ … }}`", bound.collect::<String>()));
        self.diagnostics.push(error);
    }

    /// Whether something in `alternative` already has an error, which leaves its type unknown.
    fn has_mistake(&self, alternative: &Alternative<Sym>) -> bool {
        let mut found = false;
        alternative.visit(&mut |expr| {
            found |= match expr.kind {
                ExprKind::Symbol(Sym::Rule(rule)) => self.grammar.rules[rule].is_broken,
                ExprKind::Symbol(Sym::Terminal(terminal)) => {
                    self.grammar.terminals[terminal].class == TerminalClass::Placeholder
                }
                _ => false,
            }
        });
        found
    }

    /// A production with nothing in it yet, but for the conditions of `written`.
    fn start(
        &mut self,
        written: Option<&Alternative<Sym>>,
        choice: Choice,
        loc: Loc,
    ) -> Production {
        let terminals = |choices: &Vec<(Sym, Loc)>| {
            let terminal = |&(symbol, _): &(Sym, Loc)| match symbol {
                Sym::Terminal(terminal) => Some(terminal),
                Sym::Rule(_) => None,
            };
            choices.iter().filter_map(terminal).collect()
        };
        let mut production = Production::new(Origin { rule: self.rule, choice, loc });
        if let Some(guard) = written.and_then(|it| it.guard.as_ref()) {
            let (tokens, is_negative) = match &guard.tokens[..] {
                [] => (vec![TermSet::default()], true),
                tokens => (tokens.iter().map(terminals).into_vec(), guard.is_negative),
            };
            let predicate = guard.predicate.map(|code| self.predicate(code));
            let own = if guard.place == 0 {
                &mut production.guard
            } else {
                &mut production.operator_guard
            };
            *own = Some(Guard { tokens, is_negative, predicate, loc: guard.loc });
        }
        let levels = &self.grammar.levels;
        production.prec = written.and_then(|it| it.prec.as_ref()).map(|prec| {
            prec.map(|word| {
                (0..levels.len()).filter(|&it| levels[it].words.contains(word)).collect()
            })
        });
        production
    }

    /// The number of the predicate with this `code`, which the instances of a rule share.
    fn predicate(&mut self, code: syntax::Action) -> usize {
        let (all, text) = (&mut self.cfg.predicates, &self.text[code.code.range()]);
        all.iter().position(|known| known.code.loc == code.loc).unwrap_or_else(|| {
            all.push(Predicate { rule: self.rule, code, sees_next: rust::mentions(text, "next") });
            all.len() - 1
        })
    }

    /// Appends a step that gives a value of type `ty`.
    fn step(
        &mut self,
        step: Step,
        args: Vec<Var>,
        ty: TyId,
        loc: Loc,
        body: &mut Vec<Symbol>,
    ) -> Var {
        let out = self.cfg.var(ty);
        body.push(Symbol::step(step, args, Some(out), loc));
        out
    }

    fn mark(&mut self, loc: Loc, body: &mut Vec<Symbol>) -> Var {
        self.step(Step::Mark { holes: 0 }, Vec::new(), TyId::MARK, loc, body)
    }

    /// The span from the mark `start` to the end of `body`.
    fn span(&mut self, start: Var, loc: Loc, body: &mut Vec<Symbol>) -> Var {
        let end = self.mark(loc, body);
        self.step(Step::Span, vec![start, end], TyId::SPAN, loc, body)
    }
}

/// Whether the last thing that `expr` matches is always a token that it names itself.
fn ends_in_token(expr: &syntax::Expr<Sym>) -> bool {
    match &expr.kind {
        ExprKind::Symbol(symbol) => matches!(symbol, Sym::Terminal(_)),
        ExprKind::Spanned(inner) => ends_in_token(inner),
        ExprKind::Group(alternatives) => alternatives
            .iter()
            .all(|it| it.items.last().is_some_and(|last| ends_in_token(&last.expr))),
        ExprKind::Optional(_) | ExprKind::Repeat(_) => false,
    }
}
