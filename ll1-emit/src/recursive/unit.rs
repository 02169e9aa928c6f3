//! One set of functions: all those for values, or all those for a tree.

use ll1_grammar::lower::{Nonterminal, Role, TyId};
use ll1_grammar::plan::{Plan, Purpose};

use super::layout::Layout;
use crate::context::Context;
use crate::signature::Signature;

pub(super) struct Unit<'a> {
    /// Its productions have only the steps for `purpose`.
    pub context: Context<'a>,
    pub plan: &'a Plan<'a>,
    pub purpose: Purpose,
    pub layout: Layout,
    pub signature: Signature,
}

impl Unit<'_> {
    pub(super) fn ty(&self, ty: Option<TyId>) -> &str {
        match ty {
            Some(TyId::MARK) if self.purpose == Purpose::Tree => "TreeMark",
            _ => &self.context.names.types[ty.unwrap_or(TyId::UNIT)],
        }
    }
}

/// Whether the function of `rule` takes a minimum level of operators.
pub(super) fn has_min_level(rule: &Nonterminal) -> bool {
    rule.operators.is_some() || rule.role == Role::Operators
}
