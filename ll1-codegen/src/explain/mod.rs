//! Conflicts and left recursion to diagnostics.

use crate::analysis::ConflictKind;
use crate::diagnostic::{Code, Diagnostic};
use crate::front::Analysed;
use crate::input::Source;

pub fn explain(_source: &Source, analysed: &Analysed) -> Vec<Diagnostic> {
    let cfg = &analysed.cfg;
    let recursions = analysed.recursions.iter().map(|recursion| {
        let name = &cfg.rules[cfg.rules[recursion.cycle[0].rule].owner.0].name;
        Diagnostic::new(
            Code::LeftRecursion,
            recursion.cycle[0].symbol(cfg).loc,
            format!("`{name}` is left-recursive"),
        )
    });
    let conflicts = analysed.conflicts.open.iter().map(|conflict| {
        let rule = &cfg.rules[conflict.rule];
        let [a, b] = conflict.productions.map(|index| rule.productions[index].trail[0].loc);
        let code = match conflict.kind {
            ConflictKind::FirstFirst => Code::FirstFirst,
            ConflictKind::FirstFollow => Code::FirstFollow,
            ConflictKind::BothEmpty => Code::BothEmpty,
        };
        let tokens = conflict.tokens.iter().map(|token| analysed.grammar.terminals[token].shown());
        let message =
            format!("`{}` cannot choose on {}", rule.name, crate::util::list(tokens, "or"));
        Diagnostic::new(code, a, message).label(b, "")
    });
    recursions.chain(conflicts).collect()
}
