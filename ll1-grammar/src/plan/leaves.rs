//! Lets the leaves of a recursive rule cost no call.
//!
//! In `value -> NUM | STRING | "null" | "[" value* "]"` most values are leaves, yet each would be a
//! call of the recursive function. With the bracketed alternatives in rules of their own, what is
//! left is small and does not recurse, so it is inlined where it is used.

use super::{Calls, Plan};
use crate::analysis::{self, Row};
use crate::lower::{Floor, Production, Role};

/// The fewest leaves that make it worth while.
const LEAVES: usize = 3;

impl Plan<'_> {
    /// Moves such alternatives out. The language, the values and the rows stay as they are.
    pub fn set_leaves_apart(&mut self) {
        let count = self.cfg.rules.len();
        for id in self.cfg.ids() {
            let rule = &self.cfg.rules[id];
            let leaves =
                rule.productions.iter().filter(|production| production.symbols().count() == 1);
            if rule.role != Role::Written || !self.calls.is_counted(id) || leaves.count() < LEAVES {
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
                self.rows.push(Row { arms: Vec::new(), default: Some(0) });
                let mut call = Production { body: Vec::new(), ..production.clone() };
                self.cfg.end_with(&mut call, nested, Floor::Lowest, Vec::new());
                self.cfg.rules[id].productions[index] = call;
            }
        }
        if self.cfg.rules.len() > count {
            (self.calls, self.shortest) = (Calls::new(&self.cfg), analysis::shortest(&self.cfg));
        }
    }
}
