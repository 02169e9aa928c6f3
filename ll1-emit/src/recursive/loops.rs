//! Loops: for repetition, left recursion, operators, and a rule that ends in itself.

use super::Functions;
use super::body::{Body, Exit, Scope, arguments};
use crate::code::{join, put, tuple};
use crate::signature::Signature;
use ll1_grammar::lower::{NtId, Production, TyId, Var};
use ll1_grammar::util::SortedSet;

/// Lets an enum have the lifetime `'input` without using it. No value can be of this variant.
const NEVER: &str = "Never(Infallible, PhantomData<&'input ()>)";

/// A loop that is being written.
pub(super) struct Loop {
    number: usize,
    /// The variables that a round hands to the next, unless the loop is a machine.
    params: Vec<String>,
    /// For each place where steps are postponed: its variant of the frame, and its match arm.
    frames: Vec<(String, String)>,
}

impl Functions<'_> {
    /// The types of the results in a loop. With more than one, a result is an enum.
    fn results(&self, number: usize) -> SortedSet<TyId> {
        let members = self.plan.calls.loops.members[number].iter();
        members.map(|&member| self.context.cfg.rules[member].result.unwrap_or(TyId::UNIT)).collect()
    }

    /// A pattern or expression for the result `value` of `rule`, as its loop holds it.
    fn done(&self, rule: NtId, value: &str) -> String {
        let (number, ty) = (self.plan.calls.loops.of[rule], self.context.cfg.rules[rule].result);
        match self.results(number).len() {
            1 => value.to_owned(),
            _ => format!("Done{number}::Of{}({value})", ty.unwrap_or(TyId::UNIT).0),
        }
    }

    fn fields(&self, vars: &[Var]) -> String {
        join(vars.iter().map(|var| self.ty(Some(var.ty))), ", ")
    }

    /// The function for a loop with several heads, which is told where to start.
    pub(super) fn machine(&self, number: usize, out: &mut String) {
        let (mut body, mut arms, mut variants) = (Body::new(self), String::new(), String::new());
        body.loops.push(Loop { number, params: Vec::new(), frames: Vec::new() });
        let members = self.plan.calls.loops.members[number].iter().map(|&member| NtId(member));
        for head in members.filter(|&member| self.layout.is_head[member]) {
            let params = &self.context.cfg.rules[head].params;
            let names: Vec<String> = params.iter().map(|&param| body.fresh(param, None)).collect();
            let (pattern, code) = (
                join(names.iter().map(|name| format!("mut {name}")), ", "),
                body.choice(head, &names, Exit::Break),
            );
            put!(arms, "At{number}::Rule{}({pattern}) => {{\n{code}\n}}", head.0);
            put!(variants, "Rule{}({}),", head.0, self.fields(params));
        }
        let code = body.finish_loop(&format!("match at {{\n{arms}}}"));
        let results = self.results(number);
        let mut result = self.ty(results.first().copied()).to_owned();
        if results.len() > 1 {
            let variants = results.iter().map(|&ty| format!("Of{}({}),", ty.0, self.ty(Some(ty))));
            put!(out, "enum Done{number}<'input> {{ {} {NEVER} }}", join(variants, " "));
            result = format!("Done{number}<'input>");
        }
        let Signature { generics, params, .. } = &self.signature;
        put!(
            out,
            "enum At{number}<'input> {{ {variants} {NEVER} }}
            fn repeat_{number}{generics}({params}, mut at: At{number}<'input>) -> Parsed<{result}> {{ Ok({{ {code} }}) }}
            {}",
            body.items
        );
    }
}

impl Body<'_> {
    /// The statements of the function for `rule`, which is part of a loop.
    pub(super) fn looping_function(&mut self, rule: NtId, params: &[String]) -> String {
        let (functions, number) = (self.functions, self.functions.plan.calls.loops.of[rule]);
        if !functions.layout.is_machine[number] {
            return format!(
                "let result = {{ {} }};\nOk(result)",
                self.simple_loop(rule, params.to_vec())
            );
        }
        let call = format!(
            "repeat_{number}({}, At{number}::Rule{}({}))",
            functions.signature.args,
            rule.0,
            params.join(", ")
        );
        match functions.results(number).len() {
            1 => call,
            _ => format!(
                "match {call}? {{ {} => Ok(value), _ => Err(Fail) }}",
                functions.done(rule, "value")
            ),
        }
    }

    /// A loop in the middle of a function. It changes its variables, so it needs its own.
    pub(super) fn inline_loop(&mut self, rule: NtId, args: &[String]) -> String {
        let params = &self.functions.context.cfg.rules[rule].params;
        let names: Vec<String> = params.iter().map(|&param| self.fresh(param, None)).collect();
        let lets = join(
            names.iter().zip(args).map(|(name, arg)| format!("let mut {name} = {arg};\n")),
            "",
        );
        lets + &self.simple_loop(rule, names)
    }

    fn simple_loop(&mut self, rule: NtId, params: Vec<String>) -> String {
        let number = self.functions.plan.calls.loops.of[rule];
        self.loops.push(Loop { number, params: params.clone(), frames: Vec::new() });
        let round = self.choice(rule, &params, Exit::Break);
        self.finish_loop(&round)
    }

    /// Statements that run `round` until it breaks, and then the steps that were postponed.
    fn finish_loop(&mut self, round: &str) -> String {
        let Some(Loop { number, frames, .. }) =
            self.loops.pop().filter(|own| self.functions.layout.has_frames[own.number])
        else {
            return format!("loop {{\n{round}\n}}");
        };
        let (variants, arms): (String, String) = frames.into_iter().unzip();
        put!(
            self.items,
            "/// What a round of a loop still has to do, once the rounds after it are done."
        );
        put!(self.items, "enum Frame{number}<'input> {{ {variants} {NEVER} }}");
        format!(
            "let mut frames: Vec<Frame{number}<'input>> = Vec::new();
            let mut result = loop {{\n{round}\n}};
            while let Some(frame) = frames.pop() {{
                result = match (frame, result) {{ {arms} _ => return Err(Fail) }};
            }}
            result"
        )
    }

    /// The value that ends a loop in `rule`.
    pub(super) fn wrap(&self, rule: NtId, result: Option<String>) -> String {
        let done = self.functions.done(rule, result.as_deref().unwrap_or("()"));
        if done == "()" { String::new() } else { done }
    }

    /// Goes on with `callee`, which is part of the innermost loop. Nothing comes after this in
    /// the round, so there is no need for `continue`.
    pub(super) fn go_round(&mut self, callee: NtId, args: &[String]) -> String {
        let layout = &self.functions.layout;
        match self.loops.last().filter(|_| layout.is_head[callee]) {
            None => self.choice(callee, args, Exit::Break),
            Some(Loop { number, .. }) if layout.is_machine[*number] => {
                format!("at = At{number}::Rule{}({});", callee.0, args.join(", "))
            }
            Some(Loop { params, .. }) => {
                let changed = params
                    .iter()
                    .cloned()
                    .zip(args.iter().cloned())
                    .filter(|(param, arg)| param != arg);
                let (params, args): (Vec<String>, Vec<String>) = changed.unzip();
                if params.is_empty() {
                    String::new()
                } else {
                    format!("{} = {};", tuple(&params), tuple(&args))
                }
            }
        }
    }

    /// A statement that keeps what the steps after the call at `place` need, for later.
    pub(super) fn postpone(
        &mut self,
        rule: NtId,
        production: &Production,
        place: usize,
        scope: &Scope,
    ) -> String {
        let (call, steps) = (&production.body[place], &production.body[place + 1..]);
        let needed = steps.iter().flat_map(|step| &step.args).chain(&production.result);
        let is_earlier =
            |var: &Var| production.body[place..].iter().all(|symbol| symbol.out != Some(*var));
        let kept = SortedSet::from_iter(needed.copied().filter(is_earlier));
        let mut later: Scope =
            kept.iter().chain(&call.out).map(|&var| (var, self.fresh(var, None))).collect();
        let fields = join(arguments(&kept, &later).iter().map(|name| format!("mut {name}")), ", ");
        let value = call.out.map_or("_".to_owned(), |out| format!("mut {}", later[&out]));
        let mut code = String::new();
        steps.iter().for_each(|step| self.simple(production, step, &mut later, &mut code));
        let functions = self.functions;
        let result = functions.done(rule, production.result.map_or("()", |result| &later[&result]));
        let value = functions.done(call.callee().unwrap_or(rule), &value);

        let Some(Loop { number, frames, .. }) = self.loops.last_mut() else { return String::new() };
        let variant = format!("After{}", frames.len());
        let arm =
            format!("(Frame{number}::{variant}({fields}), {value}) => {{ {code} {result} }}\n");
        frames.push((format!("{variant}({}),", functions.fields(&kept)), arm));
        format!("frames.push(Frame{number}::{variant}({}));\n", arguments(&kept, scope).join(", "))
    }
}
