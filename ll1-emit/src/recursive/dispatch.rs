//! A decision as a `match` on the next token, in which each production is written once.

use ll1_grammar::decision::{Decision, Next, Node};
use ll1_grammar::util::{SortedMap, TermSet};

use super::statements::{Block, Expr};
use crate::code::join;
use crate::names::Names;

/// The most arms that compile to comparisons; more become a jump through a table.
const COMPARED: usize = 3;

struct Arm {
    tokens: TermSet,
    /// The further tests, all of which must hold.
    tests: Vec<String>,
}

/// `min_level` is an expression for that of the call, and `production` gives the code of one.
pub(super) fn dispatch(
    names: &Names,
    decision: &Decision,
    min_level: &str,
    production: &mut dyn FnMut(usize) -> Block,
) -> Block {
    let arms = arms(names, decision, min_level);
    let is_plain =
        arms.iter().all(|(_, arm)| arm.tests.is_empty() && arm.tokens.iter().all(|it| it.0 < 64));
    let (mut written, mut tokens) = (Vec::new(), Vec::new());
    for ((_, index), arm) in arms {
        let guard = if arm.tests.is_empty() {
            String::new()
        } else {
            format!(" if {}", arm.tests.join(" && "))
        };
        written.push((names.any_of(&arm.tokens) + &guard, production(index)));
        tokens.push(arm.tokens);
    }
    let default = match decision.first_token().1 {
        Next::Take(index) => production(index),
        _ => Block::default().ending("return Err(Fail)".to_owned()),
    };
    if !is_plain || !(COMPARED + 1..=2 * COMPARED + 1).contains(&written.len()) {
        return on_next_token(written, default);
    }
    // Processors predict a comparison much better than a jump through a table. So a choice that is
    // a little too wide for comparisons is halved first, by testing one bit.
    let second = written.split_off(written.len().div_ceil(2));
    let kinds = tokens[..written.len()].iter().flat_map(TermSet::iter).map(|it| names.terminal(it));
    let pattern = format!("token if is_among(token, &[{}])", join(kinds, ", "));
    let last = written.pop().map(|(_, last)| last).unwrap_or_default();
    on_next_token(vec![(pattern, on_next_token(written, last))], on_next_token(second, default))
}

fn on_next_token(mut arms: Vec<(String, Block)>, default: Block) -> Block {
    if arms.is_empty() {
        return default;
    }
    arms.push(("_".to_owned(), default));
    Expr::Match("p.peek()".to_owned(), arms).into()
}

/// The arm of each production but the default, by whether it has no tests and then by index.
///
/// After the first token, a decision is a chain: a run of tests that all fail to the same place is
/// the condition of one production, and that place is the rest of the chain.
fn arms(names: &Names, decision: &Decision, min_level: &str) -> SortedMap<(bool, usize), Arm> {
    let (mut arms, (cases, default)) = (SortedMap::default(), decision.first_token());
    for &(ref tokens, mut rest) in cases {
        while rest != default {
            let (mut next, mut tests) = (std::mem::replace(&mut rest, default), Vec::new());
            while let Next::Node(node) = next {
                let (test, then, otherwise) = match &decision.nodes[node] {
                    Node::Level { level, then, otherwise } => {
                        (format!("{min_level} <= {level}"), *then, *otherwise)
                    }
                    Node::Token { ahead, cases, otherwise } => {
                        debug_assert_eq!(cases.len(), 1, "a test in a chain has one case");
                        let test =
                            format!("matches!(p.ahead({ahead}), {})", names.any_of(&cases[0].0));
                        (test, cases[0].1, *otherwise)
                    }
                };
                debug_assert!(tests.is_empty() || rest == otherwise);
                tests.push(test);
                (next, rest) = (then, otherwise);
            }
            if let Next::Take(index) = next {
                let key = (tests.is_empty(), index);
                arms.get_or(key, || Arm { tokens: TermSet::default(), tests }).tokens.add(tokens);
            }
        }
    }
    arms
}
