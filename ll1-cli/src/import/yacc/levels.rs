//! The levels of each operator.
//!
//! Between two operators, yacc compares the level of the rule before with that of the token after. A
//! rule has the level of its `%prec`, or else of its last token. So on its left an operator has the
//! level of its first token, as it has in ll1 anyway, and on its right that of its rule.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use ll1_grammar::syntax::Fixity;

use super::rules::Rules;
use crate::import::draft::{Expr, Names};

#[derive(Default)]
pub struct Marks {
    /// For each alternative that is an operator, by its place, the `#[prec]` that it needs.
    pub by_body: HashMap<usize, Option<Expr>>,
    /// A level that some of those name, which the grammar does not have yet.
    pub new_level: Option<Expr>,
    /// The alternatives that yacc's levels may cut short, by their places.
    pub cut_short: Vec<usize>,
}

/// An alternative that starts or ends with an operand.
struct Operator<'a> {
    body: usize,
    /// The symbols after its left operand; none if it has no such operand.
    after_left: &'a [Expr],
    has_right: bool,
}

pub fn marks(rules: &Rules<'_>) -> Marks {
    let symbols = rules.bodies.iter().flat_map(|body| body.symbols.iter().chain(&body.prec));
    let names =
        symbols.filter_map(|it| if let Expr::Name(name) = it { Some(&**name) } else { None });
    let unchained = Expr::Token(Names::new(names).fresh("POSTFIX"));
    let mut marks = Marks::default();
    for &head in &rules.heads {
        let operators = operators(rules, head);
        let firsts = || {
            operators.iter().filter_map(|it| it.after_left.first()).flat_map(|it| rules.first(it))
        };
        // Without these levels the rule is a list, or yacc has a conflict in it.
        if firsts().next().is_none() || firsts().any(|token| rules.level(token).is_none()) {
            continue;
        }
        marks.cut_short.extend(cut_short(rules, head, &operators, &firsts().collect()));
        for &Operator { body, after_left, has_right } in &operators {
            let is_nonassoc = |token: &Expr| rules.fixity(token) == Some(Fixity::NonAssoc);
            let mark = match (after_left.first(), rules.prec(&rules.bodies[body])) {
                // An operator that ends with a token is over, so the next one is no chain in yacc.
                (Some(symbol), _) if !has_right => {
                    rules.first(symbol).into_iter().any(is_nonassoc).then(|| {
                        marks.new_level = Some(unchained.clone());
                        Expr::RightPrec(unchained.clone().into())
                    })
                }
                (_, None) => None,
                (Some(symbol), Some(prec)) if rules.level(symbol) == rules.level(prec) => None,
                (None, Some(prec)) if !is_nonassoc(prec) => Some(Expr::Prec(prec.clone().into())),
                (_, Some(prec)) => Some(Expr::RightPrec(prec.clone().into())),
            };
            marks.by_body.insert(body, mark);
        }
    }
    marks
}

/// The alternatives of `head` in which yacc can choose between going on and ending what it has, by
/// its levels. ll1 follows both ways there. `starts` has the tokens that start an operator.
fn cut_short<'a>(
    rules: &Rules<'a>,
    head: &'a str,
    operators: &[Operator<'a>],
    starts: &HashSet<&Expr>,
) -> Vec<usize> {
    // Each alternative, with whether it has a left operand, and its symbols after that.
    let mut forms = BTreeMap::new();
    for body in rules.flattened(head, head) {
        forms.insert(body, (false, &rules.bodies[body].symbols[..]));
    }
    for operator in operators.iter().filter(|it| !it.after_left.is_empty()) {
        forms.insert(operator.body, (true, operator.after_left));
    }
    let whole: HashSet<(bool, &[Expr])> = forms.values().copied().collect();
    // The tokens that have a level and come straight after the rule somewhere.
    let pairs = rules.bodies.iter().flat_map(|body| body.symbols.windows(2));
    let followers: HashSet<&Expr> = pairs
        .filter(|pair| rules.rule(&pair[0]) == Some(head))
        .flat_map(|pair| rules.first(&pair[1]))
        .filter(|token| rules.level(token).is_some())
        .collect();
    forms.retain(|_, &mut (has_left, symbols)| {
        (1..symbols.len()).any(|at| {
            let is_after_operand =
                rules.rule(&symbols[at - 1]) == Some(head) && (has_left || at > 1);
            let could_end = whole.contains(&(has_left, &symbols[..at]));
            let goes_on_with = |tokens: &HashSet<_>| {
                rules.first(&symbols[at]).iter().any(|it| tokens.contains(it))
            };
            is_after_operand && (could_end || goes_on_with(starts))
                || could_end && (goes_on_with(starts) || goes_on_with(&followers))
        })
    });
    forms.into_keys().collect()
}

/// The operators of the rule `head`, also those in rules of their own.
fn operators<'a>(rules: &Rules<'a>, head: &'a str) -> Vec<Operator<'a>> {
    let is_operand = |symbol: &'a Expr| rules.rule(symbol) == Some(head);
    let mut found = Vec::new();
    let own: BTreeSet<usize> = rules.flattened(head, head).into_iter().collect();
    for &body in &own {
        let symbols = &rules.bodies[body].symbols;
        let has_right = symbols.len() > 1 && symbols.last().is_some_and(is_operand);
        let after_left = if symbols.first().is_some_and(is_operand) { &symbols[1..] } else { &[] };
        // In `e: e tail`, the alternatives of `tail` are the operators, if one has an operand.
        let tail = after_left
            .first()
            .filter(|_| symbols.len() == 2 && !has_right)
            .and_then(|it| rules.rule(it));
        let tails = tail.map(|tail| rules.flattened(tail, head)).unwrap_or_default();
        let tails = Vec::from_iter(tails.into_iter().map(|body| {
            let symbols = &rules.bodies[body].symbols;
            Operator {
                body,
                after_left: symbols,
                has_right: symbols.last().is_some_and(is_operand),
            }
        }));
        let is_operand_too = tails.iter().any(|it| own.contains(&it.body));
        if !is_operand_too
            && tails.iter().any(|it| it.has_right)
            && tails.iter().all(|it| !it.after_left.is_empty())
        {
            found.extend(tails);
        } else if has_right || !after_left.is_empty() {
            found.push(Operator { body, after_left, has_right });
        }
    }
    found
}
