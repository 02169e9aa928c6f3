//! The `match` on the next token.

use crate::code::{join, put};
use crate::names::Names;
use ll1_grammar::util::TermSet;

/// The most arms that compile to comparisons; more become a jump through a table.
const COMPARED: usize = 3;

pub(super) struct Arm {
    pub tokens: TermSet,
    /// A match guard with its `if`, or nothing.
    pub condition: String,
    pub code: String,
}

/// Statements that run the first of `arms` that takes the next token, or else `default`.
///
/// Processors predict a comparison much better than a jump through a table. So a choice that is
/// a little too wide for comparisons is halved first, by testing one bit.
pub(super) fn dispatch(names: &Names, arms: &[Arm], default: &str) -> String {
    let is_plain =
        |arm: &Arm| arm.condition.is_empty() && arm.tokens.iter().all(|token| token.0 < 64);
    if !(COMPARED + 1..=2 * COMPARED + 1).contains(&arms.len()) || !arms.iter().all(is_plain) {
        return one_match(names, "", arms, default);
    }
    let (first, second) = arms.split_at(arms.len().div_ceil(2));
    let (last, others) = (&first[first.len() - 1], &first[..first.len() - 1]);
    let tokens = join(
        first.iter().flat_map(|arm| arm.tokens.iter()).map(|token| names.terminal(token)),
        ", ",
    );
    let half = format!(
        "next if is_among(next, &[{tokens}]) => {},\n",
        one_match(names, "", others, &last.code)
    );
    one_match(names, &half, &[], &one_match(names, "", second, default))
}

/// `before` is the text of arms that come first.
fn one_match(names: &Names, before: &str, arms: &[Arm], default: &str) -> String {
    let mut text = before.to_owned();
    for Arm { tokens, condition, code } in arms {
        put!(text, "{}{condition} => {{\n{code}\n}}", names.any_of(tokens));
    }
    if text.is_empty() {
        default.to_owned()
    } else {
        format!("match p.peek() {{\n{text}_ => {{ {default} }}\n}}")
    }
}
