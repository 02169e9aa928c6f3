//! Levels of precedence for left-recursive rules.
//!
//! In ANTLR each alternative that starts or ends with its own rule is a level, and the first binds
//! tightest. A level lists the operator's tokens where they tell it from all others, and else has a name.
//!
//! Two more things keep ANTLR's trees. Where two operators fit, it tries those with a right operand
//! first, so `e '(' e ')'` moves after `e e`. And an operand inside an alternative takes every operator,
//! so the middle one of `e 'between' e 'and' e` is called through a transparent rule.

use std::collections::{HashMap, HashSet};

use ll1_grammar::syntax::Fixity;

use super::Placed;
use super::starts::Starts;
use crate::import::draft::{Draft, Expr, Names, Rule};

struct Operator {
    rule: usize,
    alternative: usize,
    fixity: Fixity,
    /// Those that it starts with, if they are written out.
    tokens: Option<Vec<Expr>>,
    /// All that it can start with after its left operand. A prefix operator has none.
    starts: HashSet<Expr>,
}

/// The operators of `rule`, which has this `index`, loosest first.
fn operators(index: usize, rule: &Rule, written: &Placed<'_>, starts: &Starts) -> Vec<Operator> {
    let is_own = |item: &Expr| matches!(item.unlabelled(), Expr::Name(name) if *name == rule.name);
    let operator = |(alternative, items): (usize, &Vec<Expr>)| {
        let items = &items[usize::from(matches!(items.first(), Some(Expr::Node(_))))..];
        let ends = [items.first(), items.last().filter(|_| items.len() > 1)];
        let fixity = match ends.map(|it| it.is_some_and(is_own)) {
            [true, true] if written.rule.alternatives[alternative].value.is_right => Fixity::Right,
            [true, true] => Fixity::Left,
            [true, false] => Fixity::Postfix,
            [false, true] => Fixity::Prefix,
            [false, false] => return None,
        };
        let own = &items[usize::from(fixity != Fixity::Prefix)..];
        let starts = if fixity == Fixity::Prefix { HashSet::new() } else { starts.of(own).tokens };
        Some(Operator {
            rule: index,
            alternative,
            fixity,
            tokens: own.first().and_then(tokens),
            starts,
        })
    };
    let all: Vec<_> = rule.alternatives.iter().enumerate().rev().filter_map(operator).collect();
    // A list needs no levels, and a rule that is not left-recursive has none.
    let are_all = |fixity| all.iter().all(|it| it.fixity == fixity);
    if are_all(Fixity::Prefix) || are_all(Fixity::Postfix) { Vec::new() } else { all }
}

/// The first rules of `draft` are the `written` ones.
pub fn add_levels(draft: &mut Draft, written: &[Placed<'_>], names: &mut Names) {
    let starts = Starts::new(&draft.rules);
    let rules = draft.rules.iter().zip(written).enumerate();
    let operators: Vec<Operator> = rules
        .flat_map(|(index, (rule, written))| operators(index, rule, written, &starts))
        .collect();

    let mut uses: HashMap<_, usize> = HashMap::new();
    let keys = |it: &Operator| {
        let is_prefix = it.fixity == Fixity::Prefix;
        Vec::from_iter(it.tokens.iter().flatten().map(|token| (is_prefix, token.clone())))
    };
    operators.iter().flat_map(keys).for_each(|key| *uses.entry(key).or_default() += 1);
    for operator in &operators {
        let level =
            operator.tokens.clone().filter(|_| keys(operator).iter().all(|key| uses[key] == 1));
        let level = level.unwrap_or_else(|| {
            let rule = &mut draft.rules[operator.rule];
            let items = &mut rule.alternatives[operator.alternative];
            let name = match items.first() {
                Some(Expr::Node(label)) => label.clone(),
                _ => format!("{}_{}", rule.name, operator.alternative + 1),
            };
            let name = Expr::Token(names.fresh(&shouted(&name)));
            items.insert(0, Expr::Prec(name.clone().into()));
            vec![name]
        });
        draft.levels.push((operator.fixity, level));
    }

    for own in operators.chunk_by(|a, b| a.rule == b.rule) {
        let rule = &mut draft.rules[own[0].rule];
        let whole = free_inner_operands(rule, own, &draft.levels, &starts, names);
        if put_binary_first(rule, own) {
            let remark = format!(
                "`{}` has a postfix operator that starts as a looser binary one does; where both fit after a right operand, the tree may differ from ANTLR's",
                rule.name
            );
            draft.remark(&written[own[0].rule].place, remark);
        }
        draft.rules.extend(whole);
    }
}

/// Moves the postfix operators after the last binary one that starts as an earlier one of them does.
/// Says whether there is such a one.
fn put_binary_first(rule: &mut Rule, operators: &[Operator]) -> bool {
    let postfix = || operators.iter().filter(|it| it.fixity == Fixity::Postfix);
    let has_earlier_rival = |binary: &&Operator| {
        postfix()
            .any(|it| it.alternative < binary.alternative && !it.starts.is_disjoint(&binary.starts))
    };
    let binary = operators.iter().filter(|it| it.fixity != Fixity::Postfix);
    let Some(last) = binary.filter(has_earlier_rival).map(|it| it.alternative).max() else {
        return false;
    };
    let moving = postfix().map(|it| it.alternative).filter(|&alternative| alternative < last);
    for (moved, alternative) in moving.enumerate() {
        rule.alternatives[alternative..=last - moved].rotate_left(1);
        rule.notes[alternative..=last - moved].rotate_left(1);
    }
    true
}

/// Calls through a transparent rule each operand that ll1 would end sooner than ANTLR does. Gives that
/// rule, if it is needed.
fn free_inner_operands(
    rule: &mut Rule,
    operators: &[Operator],
    levels: &[(Fixity, Vec<Expr>)],
    starts: &Starts,
    names: &mut Names,
) -> Option<Rule> {
    let own = Expr::Name(rule.name.clone());
    let mut calls = Calls {
        own: &own,
        starts,
        operators: operators.iter().flat_map(|it| &it.starts).collect(),
        is_bound: false,
        found: Vec::new(),
    };
    let binding = levels.iter().filter(|level| matches!(level.0, Fixity::Prefix | Fixity::Right));
    let binding: HashSet<&Expr> = binding.flat_map(|level| &level.1).collect();
    for (alternative, items) in rule.alternatives.iter_mut().enumerate() {
        let fixity = operators.iter().find(|it| it.alternative == alternative).map(|it| it.fixity);
        // For ll1, `'-' e '!'?` is a prefix operator too, if another one has given `-` a level.
        calls.is_bound = fixity.is_none()
            && (0..items.len()).any(|at| {
                starts
                    .of(&items[at..])
                    .tokens
                    .iter()
                    .any(|it| binding.contains(it) && items[at] != own)
            });
        let marks =
            items.iter().take_while(|it| matches!(it, Expr::Node(_) | Expr::Prec(_))).count();
        let left = usize::from(fixity.is_some_and(|it| it != Fixity::Prefix));
        calls.find(&mut items[marks + left..], &[]);
    }
    calls.found.first()?;
    let name = names.fresh(&format!("{}_whole", rule.name));
    for call in calls.found {
        *call = Expr::Name(name.clone());
    }
    Some(Rule { is_transparent: true, ..Rule::new(name, vec![vec![own]]) })
}

/// A search for the calls of a rule, in its own alternatives, that would end too soon.
struct Calls<'a, 'r> {
    own: &'a Expr,
    starts: &'a Starts,
    /// The tokens that can follow a left operand.
    operators: HashSet<&'a Expr>,
    /// Whether ll1 would bind a call that ends this alternative, though ANTLR does not.
    is_bound: bool,
    found: Vec<&'r mut Expr>,
}

impl<'r> Calls<'_, 'r> {
    /// `after` is what follows `items` in their alternative.
    fn find(&mut self, items: &'r mut [Expr], after: &[Expr]) {
        let all = [items, after].concat();
        for (at, item) in items.iter_mut().enumerate() {
            let after = &all[at + 1..];
            if item == self.own {
                let next = self.starts.of(after);
                let is_closed = next.tokens.iter().any(|token| self.operators.contains(token));
                let ends_too_soon = if next.is_nullable { self.is_bound } else { is_closed };
                self.found.extend(ends_too_soon.then_some(item));
                continue;
            }
            match item {
                Expr::Labelled(_, inner) | Expr::Suffixed(inner, _) => {
                    self.find(std::slice::from_mut(&mut **inner), after);
                }
                Expr::Group(inner) => inner.iter_mut().for_each(|items| self.find(items, after)),
                _ => {}
            }
        }
    }
}

fn tokens(item: &Expr) -> Option<Vec<Expr>> {
    match item.unlabelled() {
        token @ (Expr::Token(_) | Expr::Literal(_)) => Some(vec![token.clone()]),
        Expr::Group(all) => {
            Some(all.iter().map(|it| tokens(it.first()?)).collect::<Option<Vec<_>>>()?.concat())
        }
        _ => None,
    }
}

/// `MulDiv` as `MUL_DIV`.
fn shouted(name: &str) -> String {
    let mut text = String::new();
    for (c, before) in name.chars().zip("_".chars().chain(name.chars())) {
        text.extend((c.is_uppercase() && before.is_lowercase()).then_some('_'));
        text.extend(c.to_uppercase());
    }
    text
}
