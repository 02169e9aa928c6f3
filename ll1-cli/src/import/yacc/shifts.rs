//! Puts a rule's alternatives in the order in which `lookahead` gives yacc's trees.
//!
//! Where a rule could end or go on, yacc goes on, unless levels say otherwise. Under `lookahead` the
//! first alternative that fits wins. So the longer one must come first, as `ELSE s` before `%empty`.
//! With `IF s | IF s ELSE s` it is the other way round: the outer `IF` chooses first, and must
//! leave the `ELSE` to the inner one.

use ll1_grammar::syntax::Fixity;

use super::rules::{Body, Rules};

/// A rule with more alternatives stays as it is, since each pair is compared.
const MOST_ALTERNATIVES: usize = 1_000;

/// For each alternative, its place among those of its rule, best first.
pub fn ranks(rules: &Rules<'_>) -> Vec<usize> {
    let mut ranks = vec![0; rules.bodies.len()];
    for head in &rules.heads {
        let own = rules.alternatives(head);
        let bodies = Vec::from_iter(own.iter().map(|&index| &rules.bodies[index]));
        for (rank, place) in order(rules, &bodies).into_iter().enumerate() {
            ranks[own[place]] = rank;
        }
    }
    ranks
}

/// The places of the `bodies` of one rule, best first.
fn order<'a>(rules: &Rules<'a>, bodies: &[&'a Body]) -> Vec<usize> {
    if bodies.len() > MOST_ALTERNATIVES {
        return (0..bodies.len()).collect();
    }
    // An alternative that only names a rule with one alternative stands for that one.
    let spelt_out = |body: &'a Body| match &body.symbols[..] {
        [only] => match rules.rule(only).map(|rule| rules.flattened(rule, &body.head)).as_deref() {
            Some(&[inner]) => &rules.bodies[inner],
            _ => body,
        },
        _ => body,
    };
    let (forms, mut order) = (Vec::from_iter(bodies.iter().copied().map(spelt_out)), Vec::new());
    for (index, body) in bodies.iter().enumerate() {
        let is_beaten = |&other: &usize| {
            longer_wins(rules, &body.head, forms[index], forms[other]) == Some(true)
                || longer_wins(rules, &body.head, forms[other], forms[index]) == Some(false)
        };
        order.insert(order.iter().position(is_beaten).unwrap_or(order.len()), index);
    }
    order
}

/// Whether `longer` must come before `shorter` in the rule `head`. `None` unless it can go on where
/// `shorter` ends.
fn longer_wins<'a>(
    rules: &Rules<'a>,
    head: &str,
    longer: &'a Body,
    shorter: &'a Body,
) -> Option<bool> {
    let common = if rules.is_nullable(&shorter.symbols) { &[][..] } else { &shorter.symbols };
    let rest = longer.symbols.strip_prefix(common).filter(|rest| !rules.is_nullable(rest))?;
    if common.is_empty() && rules.rule(&rest[0]) == Some(head) {
        return None;
    }
    let reduces = rules.prec(shorter).is_some_and(|prec| {
        let own = rules.level(prec);
        let mut levels = rules.first(&rest[0]).into_iter().filter_map(|token| rules.level(token));
        levels.any(|next| {
            own > Some(next) || own == Some(next) && rules.fixity(prec) == Some(Fixity::Left)
        })
    });
    Some(!reduces && !rules.can_end_with(common, head))
}
