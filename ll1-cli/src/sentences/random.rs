//! Random derivations.

use fastrand::Rng;
use ll1_grammar::analysis::Shortest;

use crate::listing::{END, Listing, Symbol};

/// The most random choices that a sentence starts with. After them each rule takes its shortest way.
const MOST_CHOICES: u32 = 200;
const PLENTY: u32 = 16;
/// The most symbols in one derivation.
pub const MOST_SYMBOLS: usize = 2_000_000;

/// The terminals of a sentence, unless it outgrows the limit. `shortest` is by rule.
pub fn sentence(
    listing: &Listing,
    shortest: &[Option<Shortest>],
    rng: &mut Rng,
) -> Option<Vec<u16>> {
    // Each part gets a share of the choices, as from one pool the leftmost would take them all.
    // Shares round up, so that every rule can come up however deep it lies.
    let (mut tokens, mut stack) = (Vec::new(), vec![(Symbol::Rule(0), rng.u32(1..=MOST_CHOICES))]);
    for _ in 0..MOST_SYMBOLS {
        match stack.pop() {
            None => return Some(tokens),
            Some((END, _)) => {}
            Some((Symbol::Terminal(terminal), _)) => tokens.push(terminal as u16),
            Some((Symbol::Rule(rule), choices)) => {
                let own = &listing.rules[rule].productions;
                let index = if choices == 0 {
                    shortest[rule]?.production
                } else {
                    choose(listing, own, choices, rng)
                };
                let body = &listing.productions[own[index]].body;
                let left = choices.saturating_sub(u32::from(own.len() > 1));
                let share = left.div_ceil(parts(body).max(1));
                stack.extend(body.iter().rev().map(|&symbol| (symbol, share)));
            }
        }
    }
    None
}

fn parts(body: &[Symbol]) -> u32 {
    body.iter().filter(|symbol| symbol.rule().is_some()).count() as u32
}

/// A place in `productions`. With plenty of choices left, one that uses none of them is drawn
/// again, or most sentences would be a token or two.
fn choose(listing: &Listing, productions: &[usize], choices: u32, rng: &mut Rng) -> usize {
    let mut draw = || rng.u32(..productions.len() as u32) as usize;
    let first = draw();
    if choices > PLENTY && parts(&listing.productions[productions[first]].body) == 0 {
        draw()
    } else {
        first
    }
}
