//! The statements of one function.

use std::collections::HashMap;

use super::dispatch::{Arm, dispatch};
use super::layout::is_tail;
use super::loops::Loop;
use super::{Functions, has_floor};
use crate::code::{join, put};
use crate::steps;
use ll1_grammar::lower::{Floor, NtId, Production, Step, Symbol, SymbolKind, Ty, Var};
use ll1_grammar::syntax::rust;
use ll1_grammar::util::{TermSet, sort_by_key};

/// The name of each variable that is in scope.
pub(super) type Scope = HashMap<Var, String>;

/// What a production does with its result.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Exit {
    /// It is the value of the block.
    Value,
    /// It is the result of the function.
    Return,
    /// It ends the innermost loop.
    Break,
}

pub(super) struct Body<'a> {
    pub functions: &'a Functions<'a>,
    /// The loops that are being written, the innermost last.
    pub loops: Vec<Loop>,
    /// Items that the function needs beside it.
    pub items: String,
    /// The floor of the operators that may be taken here.
    floor: String,
    variables: usize,
}

impl<'a> Body<'a> {
    pub(super) fn new(functions: &'a Functions<'a>) -> Self {
        Self {
            functions,
            loops: Vec::new(),
            items: String::new(),
            floor: "floor".to_owned(),
            variables: 0,
        }
    }

    /// A new name for `var`, after the user's own for it if there is one.
    pub(super) fn fresh(&mut self, var: Var, binding: Option<&str>) -> String {
        let stem = binding.unwrap_or(match self.functions.context.cfg.types.list[var.ty] {
            Ty::Mark => "mark",
            Ty::Span => "span",
            Ty::Text => "text",
            Ty::List(_) => "list",
            _ => "value",
        });
        self.variables += 1;
        format!("{stem}_{}", self.variables)
    }

    pub(super) fn function(&mut self, rule: NtId, params: &[String]) -> String {
        match self.functions.plan.calls.loops.cyclic[rule] {
            true => self.looping_function(rule, params),
            false => self.choice(rule, params, Exit::Return),
        }
    }

    /// Statements that choose a production of `rule` and parse it.
    pub(super) fn choice(&mut self, id: NtId, args: &[String], exit: Exit) -> String {
        let (context, row) = (self.functions.context, &self.functions.plan.rows[id]);
        let rule = &context.cfg.rules[id];
        let scope: Scope = rule.params.iter().copied().zip(args.iter().cloned()).collect();
        let mut tokens = vec![TermSet::default(); rule.productions.len()];
        for arm in &row.arms {
            arm.guarded.iter().chain(&arm.plain).for_each(|&index| tokens[index].add(&arm.tokens));
        }
        let mut order: Vec<usize> = (0..tokens.len())
            .filter(|&i| !tokens[i].is_empty() && Some(i) != row.default)
            .collect();
        sort_by_key(&mut order, |&index| rule.productions[index].guard.is_none());
        let arm = |index: usize| {
            let production = &rule.productions[index];
            let (tokens, condition) =
                (std::mem::take(&mut tokens[index]), self.condition(production));
            Arm { tokens, condition, code: self.production(id, production, scope.clone(), exit) }
        };
        let arms: Vec<Arm> = order.into_iter().map(arm).collect();
        let default =
            row.default.map(|index| self.production(id, &rule.productions[index], scope, exit));
        dispatch(context.names, &arms, default.as_deref().unwrap_or("return Err(Fail);"))
    }

    fn condition(&self, production: &Production) -> String {
        let later =
            production.guard.iter().flat_map(|guard| guard.tokens.iter().enumerate().skip(1));
        let names = self.functions.context.names;
        let guard = later
            .map(|(n, tokens)| format!("::core::matches!(p.ahead({n}), {})", names.any_of(tokens)));
        let level = production.level.map(|level| format!("{} <= {level}", self.floor));
        match join(guard.chain(level), " && ") {
            none if none.is_empty() => none,
            conditions => format!(" if {conditions}"),
        }
    }

    fn production(
        &mut self,
        rule: NtId,
        production: &Production,
        mut scope: Scope,
        exit: Exit,
    ) -> String {
        let (cfg, calls) = (self.functions.context.cfg, &self.functions.plan.calls);
        let mut out = String::new();
        for (place, symbol) in production.body.iter().enumerate() {
            let SymbolKind::Rule(callee, floor) = symbol.kind else {
                self.simple(production, symbol, &mut scope, &mut out);
                continue;
            };
            let args = arguments(&symbol.args, &scope);
            if calls.is_list(cfg, rule, production, place) {
                if !is_tail(cfg, production, place) {
                    out += &self.postpone(rule, production, place, &scope);
                }
                return out + &self.go_round(callee, &args);
            }
            let (nests, call) =
                (calls.nests(cfg, rule, production, place), self.call(callee, floor, &args));
            out += if nests { "p.enter()?;\n" } else { "" };
            self.bind(production, symbol.out, &call, &mut scope, &mut out);
            out += if nests { "p.leave();\n" } else { "" };
        }
        let result = production.result.map(|result| scope[&result].clone());
        out + &match exit {
            Exit::Value => result.unwrap_or_default(),
            Exit::Return => format!("Ok({})", result.as_deref().unwrap_or("()")),
            Exit::Break => format!("break {};", self.wrap(rule, result)),
        }
    }

    /// A token or a step.
    pub(super) fn simple(
        &mut self,
        production: &Production,
        symbol: &Symbol,
        scope: &mut Scope,
        out: &mut String,
    ) {
        let (context, args) = (self.functions.context, arguments(&symbol.args, scope));
        let code = match symbol.kind {
            SymbolKind::Token(token) if symbol.out.is_some() => steps::token(context, token),
            SymbolKind::Token(token) => format!("p.expect({})?", context.names.terminal(token)),
            SymbolKind::Step(step) => steps::step(context, self.functions.purpose, step, &args),
            SymbolKind::Rule(..) => return,
        };
        if symbol.kind == SymbolKind::Step(Step::Push) {
            scope.extend(symbol.out.map(|longer| (longer, args[0].clone())));
            return put!(out, "{code};");
        }
        self.bind(production, symbol.out, &code, scope, out);
    }

    fn bind(
        &mut self,
        production: &Production,
        var: Option<Var>,
        code: &str,
        scope: &mut Scope,
        out: &mut String,
    ) {
        let Some(var) = var else { return put!(out, "{code};") };
        let cfg = self.functions.context.cfg;
        let binding = production.body.iter().find_map(|symbol| {
            let SymbolKind::Step(Step::Action(action)) = symbol.kind else { return None };
            let mut bound = symbol.args.iter().rev().zip(cfg.actions[action].params.iter().rev());
            bound.find(|(arg, _)| **arg == var).map(|(_, (binding, _))| binding.name.text.as_str())
        });
        let name = self.fresh(var, binding);
        let mutable = if matches!(cfg.types.list[var.ty], Ty::List(_)) { "mut " } else { "" };
        put!(out, "let {mutable}{name} = {code};");
        scope.insert(var, name);
    }

    /// An expression that parses `callee`.
    fn call(&mut self, callee: NtId, floor: Floor, args: &[String]) -> String {
        let functions = self.functions;
        let floor = match floor {
            Floor::Lowest => "0".to_owned(),
            Floor::Operand(level) => level.to_string(),
            Floor::Same => self.floor.clone(),
        };
        if functions.layout.is_function[callee] {
            let floor = has_floor(&functions.context.cfg.rules[callee]).then_some(&floor);
            let args = [functions.signature.args]
                .into_iter()
                .chain(floor.into_iter().chain(args).map(String::as_str));
            return format!("{}({})?", functions.context.names.functions[callee], join(args, ", "));
        }
        let outer = std::mem::replace(&mut self.floor, floor);
        let code = match functions.plan.calls.loops.cyclic[callee] {
            true => self.inline_loop(callee, args),
            false => self.choice(callee, args, Exit::Value),
        };
        self.floor = outer;
        if is_one_expression(&code) { code } else { format!("{{\n{code}\n}}") }
    }
}

/// Whether `code` is a `match` or a `loop` with no statement after it, and so needs no braces.
fn is_one_expression(code: &str) -> bool {
    let mut depth = 0;
    let mut tokens = rust::code_tokens(code).map(|(_, token)| token);
    matches!(tokens.next(), Some("match" | "loop"))
        && tokens.any(|token| {
            depth += i32::from(token == "{") - i32::from(token == "}");
            token == "}" && depth == 0
        })
        && tokens.next().is_none()
}

pub(super) fn arguments(vars: &[Var], scope: &Scope) -> Vec<String> {
    vars.iter().map(|var| scope[var].clone()).collect()
}
