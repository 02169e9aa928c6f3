//! The recursive back end: one function for each rule, which peeks and follows the table.
//!
//! Groups, options and repetitions are written where they stand. Rules that call each other last,
//! round and round, are one loop; steps that would run after such a call wait in a `Vec`.

mod body;
mod dispatch;
mod layout;
mod loops;

use body::Body;
use layout::Layout;

use super::Context;
use super::code::{INLINE, join, put};
use super::signature::Signature;
use ll1_grammar::lower::{Cfg, Nonterminal, NtId, Role, TyId};
use ll1_grammar::plan::{Plan, Purpose};
use ll1_grammar::util::sort_by_key;

struct Functions<'a> {
    /// Its productions have only the steps for `purpose`.
    context: Context<'a>,
    plan: &'a Plan<'a>,
    purpose: Purpose,
    layout: Layout,
    signature: Signature,
}

/// A call of the function of the entry `rule`.
pub(super) fn call(context: Context<'_>, rule: NtId, args: &str) -> String {
    let floor = if has_floor(&context.cfg.rules[rule]) { ", 0" } else { "" };
    format!("{}({args}{floor})", context.names.functions[rule])
}

fn has_floor(rule: &Nonterminal) -> bool {
    rule.operators.is_some() || rule.role == Role::Operators
}

pub(super) fn write(context: Context<'_>, plan: &Plan<'_>, purpose: Purpose, out: &mut String) {
    let cfg: &Cfg = &plan.project(purpose);
    let (layout, signature) = (Layout::new(cfg, &plan.calls), Signature::new(context, purpose));
    let functions =
        Functions { context: Context { cfg, ..context }, plan, purpose, layout, signature };
    let mut rules: Vec<NtId> =
        cfg.ids().filter(|&rule| functions.layout.is_function[rule]).collect();
    sort_by_key(&mut rules, |&rule| cfg.rules[rule].owner);
    rules.into_iter().for_each(|rule| functions.function(rule, out));
    for number in
        (0..plan.calls.loops.members.len()).filter(|&number| functions.layout.is_machine[number])
    {
        functions.machine(number, out);
    }
}

impl Functions<'_> {
    fn ty(&self, ty: Option<TyId>) -> &str {
        match ty {
            Some(TyId::MARK) if self.purpose == Purpose::Tree => "TreeMark",
            _ => &self.context.names.types[ty.unwrap_or(TyId::UNIT)],
        }
    }

    fn function(&self, id: NtId, out: &mut String) {
        let (rule, mut body) = (&self.context.cfg.rules[id], Body::new(self));
        let names: Vec<String> = rule.params.iter().map(|&param| body.fresh(param, None)).collect();
        let params = names
            .iter()
            .zip(&rule.params)
            .map(|(name, param)| format!(", mut {name}: {}", self.ty(Some(param.ty))));
        let floor = if has_floor(rule) { ", floor: usize" } else { "" };
        let code = body.function(id, &names);
        let inline = if self.layout.is_inlined[id] { INLINE } else { "" };
        let (name, Signature { generics, params: own, .. }) =
            (&self.context.names.functions[id], &self.signature);
        put!(
            out,
            "{inline} fn {name}{generics}({own}{floor}{}) -> Parsed<{}> {{\n{code}\n}}",
            join(params, ""),
            self.ty(rule.result)
        );
        out.push_str(&body.items);
    }
}
