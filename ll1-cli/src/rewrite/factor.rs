//! Left factoring, longest common prefix first.

use std::cmp::Reverse;

use super::rules::{Body, Role, Rules, distinct};
use crate::bnf::Symbol;

/// `A -> α β | α γ` becomes `A -> α A'` and `A' -> β | γ`. As `α` is the longest such prefix, `A'`
/// needs no factoring itself.
pub fn factor(rules: &mut Rules) {
    for rule in 0..rules.all.len() {
        if rules.all[rule].role != Role::Free {
            continue;
        }
        let bodies = distinct(std::mem::take(&mut rules.all[rule].alternatives));
        // Sorted, alternatives with a common prefix stand together. Each keeps its written place.
        let mut sorted: Vec<(Body, usize)> = bodies.into_iter().zip(0..).collect();
        sorted.sort_unstable();
        while let Some((start, len)) = longest_prefix(&sorted) {
            let mut prefix = sorted[start].0[..len].to_vec();
            let count =
                sorted[start..].iter().take_while(|(body, _)| body.starts_with(&prefix)).count();
            let mut group: Vec<(Body, usize)> = sorted.drain(start..start + count).collect();
            let place = group.iter().map(|&(_, place)| place).min().unwrap_or(0);
            group.sort_by_key(|(body, place)| (body.len() == len, *place));
            let rests = group.iter().map(|(body, _)| body[len..].to_vec()).collect();
            prefix.push(Symbol::Rule(rules.add(rule, rests)));
            sorted.insert(start, (prefix, place));
        }
        sorted.sort_by_key(|&(_, place)| place);
        rules.all[rule].alternatives = sorted.into_iter().map(|(body, _)| body).collect();
    }
}

/// The first alternative that has the longest common prefix, and its length.
fn longest_prefix(sorted: &[(Body, usize)]) -> Option<(usize, usize)> {
    let common = |pair: &[(Body, usize)]| {
        pair[0].0.iter().zip(&pair[1].0).take_while(|(a, b)| a == b).count()
    };
    sorted
        .windows(2)
        .map(common)
        .enumerate()
        .filter(|&(_, len)| len > 0)
        .min_by_key(|&(_, len)| Reverse(len))
}
