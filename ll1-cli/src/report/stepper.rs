//! The parse of `--input`: its tree, and the data that `stepper.js` steps through.

use serde_json::{Value, json};

use super::drawing;
use super::html::escape;
use crate::listing::{END, Listing, Reader::Person};
use crate::parse::Parsed;
use crate::parse::trace::{Move, Trace, input_names};
use crate::parse::tree::{Sort, Tree};

/// A larger tree is not drawn.
const MOST_NODES: usize = 5_000;

pub fn html(parsed: &Parsed<'_>, listing: &Listing, text: &str) -> String {
    let mut html = format!("<pre>{}</pre>\n", escape(text));
    for mistake in &parsed.mistakes {
        html +=
            &format!("<pre class=\"error\">error: {}</pre>\n", escape(mistake.rendered.trim_end()));
    }
    let (Some(trace), Some(tree)) = (&parsed.trace, parsed.trees.first()) else { return html };
    if let Some(count) = parsed.count {
        html += &format!(
            "<p>No table can drive this grammar. The input has {count}, and these are the moves of the first.</p>\n"
        );
    }
    html += include_str!("stepper.html");
    html += &match tree.0.len() {
        ..=MOST_NODES => format!(
            "<div class=\"scroll\">{}</div>\n",
            drawing::svg(tree, &appearances(tree, trace, listing))
        ),
        nodes => format!("<p>The tree has {nodes} nodes; up to {MOST_NODES} are drawn.</p>\n"),
    };
    // No `<` may stand in a script, where it could start `</script>` or `<!--`.
    let data = data(parsed, trace, listing).to_string().replace('<', "\\u003c");
    html + &format!(
        "<script type=\"application/json\" id=\"moves\">{data}</script>\n<script>\n{}</script>\n",
        include_str!("stepper.js")
    )
}

fn data(parsed: &Parsed<'_>, trace: &Trace, listing: &Listing) -> Value {
    let cells = trace.cells.iter().map(|&(symbol, under)| {
        json!([listing.name(symbol, Person), under, symbol.rule().is_some()])
    });
    let steps = trace.steps.iter().map(|step| {
        json!([
            step.top,
            step.position,
            trace.describe(step, listing, Person).replace(" -> ", " → ")
        ])
    });
    json!({"cells": cells.collect::<Value>(), "steps": steps.collect::<Value>(), "input": input_names(listing, &parsed.tokens, Person)})
}

/// For each node, the move that makes it. After a rewrite the moves no longer follow the tree's
/// rules, and a rule then appears with its first token.
fn appearances(tree: &Tree<'_>, trace: &Trace, listing: &Listing) -> Vec<usize> {
    let (mut expansions, mut matches) = (Vec::new(), Vec::new());
    for (index, step) in trace.steps.iter().enumerate() {
        match (step.action, trace.cells[step.top].0) {
            (Move::Match, symbol) if symbol != END => matches.push(index),
            (Move::Expand(id), _) => {
                let rule = &listing.rules[listing.productions[id].head];
                expansions.extend(rule.has_node.then_some((index, rule.name.as_str())));
            }
            _ => {}
        }
    }
    let rules = tree.0.iter().filter(|node| node.sort == Sort::Rule);
    let is_in_step = rules.zip(&expansions).all(|(node, &(_, name))| node.name == name)
        && !listing.productions.iter().any(|production| production.condition.is_some());
    let (mut expansions, mut matches) =
        (expansions.iter().map(|&(index, _)| index), matches.into_iter().peekable());
    let steps = tree.0.iter().map(|node| match node.sort {
        Sort::Token(_) => matches.next(),
        Sort::Rule if is_in_step => expansions.next(),
        _ => matches.peek().copied(),
    });
    steps.map(|step| step.unwrap_or(trace.steps.len() - 1)).collect()
}
