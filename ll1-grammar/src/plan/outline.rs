//! Moves the recursive alternatives of a rule into functions of their own, so that what is left of
//! the rule can be inlined.
//!
//! In `value -> NUM | STRING | "null" | "[" value* "]"` most values are single tokens, yet each
//! would be a call, since a recursive function cannot be inlined. With `"[" value* "]"` outlined,
//! `value` is small and no longer calls itself.

use super::{Calls, Plan};
use crate::analysis;
use crate::decision::{Decision, Next};
use crate::lower::{MinLevel, Production, Role};

/// The fewest alternatives of one symbol that make it worth while.
const SIMPLE: usize = 3;

impl Plan<'_> {
    /// The language, the values and the decisions stay as they are.
    pub(super) fn outlined(mut self) -> Self {
        let count = self.cfg.rules.len();
        for id in self.cfg.ids() {
            let rule = &self.cfg.rules[id];
            let simple =
                rule.productions.iter().filter(|production| production.symbols().count() == 1);
            if rule.role != Role::Written || !self.calls.is_counted(id) || simple.count() < SIMPLE {
                continue;
            }
            let rule = rule.clone();
            for (index, production) in
                rule.productions.iter().enumerate().filter(|(_, p)| p.is_bracketed())
            {
                let nested = self.cfg.add_part(id, Role::Nested, rule.loc, Vec::new(), rule.result);
                self.cfg.rules[nested]
                    .productions
                    .push(Production { guard: None, ..production.clone() });
                self.decisions.push(Decision::only(Next::Take(0)));
                let mut call = Production { body: Vec::new(), ..production.clone() };
                self.cfg.end_with(&mut call, nested, MinLevel::Any, Vec::new());
                self.cfg.rules[id].productions[index] = call;
            }
        }
        if self.cfg.rules.len() > count {
            (self.calls, self.shortest) = (Calls::new(&self.cfg), analysis::shortest(&self.cfg));
        }
        self
    }
}
