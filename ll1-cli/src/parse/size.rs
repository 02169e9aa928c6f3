//! Derivations and JSON traces repeat most of each line in the next, so their size grows with the
//! square of the input's. Past a limit they are refused before anything is written.

use super::Parsed;
use super::tree::{Sort, Tree, children};
use crate::args::{ParseFormat, Show};
use crate::console::{Failure, Outcome};

/// The most symbols, over all lines, in one derivation or trace.
const MOST_SYMBOLS: usize = 5_000_000;

pub fn check(parsed: &Parsed<'_>, shows: &[Show], format: ParseFormat) -> Outcome<()> {
    for &show in shows {
        let (what, symbols) = match show {
            Show::Leftmost | Show::Rightmost if parsed.mistakes.is_empty() => {
                let sizes =
                    parsed.trees.iter().map(|tree| derivation(tree, show == Show::Leftmost));
                ("derivation", sizes.sum())
            }
            Show::Trace if format == ParseFormat::Json => ("trace", trace(parsed)),
            _ => continue,
        };
        if symbols > MOST_SYMBOLS {
            return Err(Failure::mistake(format!(
                "the {what} has {symbols} symbols, which is over the limit of {MOST_SYMBOLS}; \
                 use a shorter input, `--show tree`, or `--show trace` as text"
            )));
        }
    }
    Ok(())
}

fn derivation(tree: &Tree<'_>, is_leftmost: bool) -> usize {
    let children = children(tree.0.iter().map(|node| node.depth));
    let (mut stack, mut form, mut total) = (vec![0], 1, 1);
    while let Some(node) = stack.pop() {
        if tree.0[node].sort == Sort::Rule {
            form = form + children[node].len() - 1;
            total += form;
            match is_leftmost {
                true => stack.extend(children[node].iter().rev()),
                false => stack.extend(&children[node]),
            }
        }
    }
    total
}

fn trace(parsed: &Parsed<'_>) -> usize {
    let Some(trace) = &parsed.trace else { return 0 };
    let mut heights = vec![1];
    trace.cells[1..].iter().for_each(|&(_, under)| heights.push(heights[under] + 1));
    trace.steps.iter().map(|step| heights[step.top] + parsed.tokens.len() - step.position).sum()
}
