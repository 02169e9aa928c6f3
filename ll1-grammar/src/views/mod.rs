//! The types of `#![ast]`, which are *views* of the lossless tree.
//!
//! A tree holds no names for a node's children. So a struct has the *places* that its alternatives
//! have for a child, as an automaton, and the runtime walks that along the children to find the ones
//! in a *field*. Recovery makes only trees of the grammar, so that works after errors too. For
//! `left:e "-" right:e | "-" right:e`:
//!
//! ```text
//! start ─┬─ e (left) ── "-" ── e (right)
//!        └─ "-" ── e (right)
//! ```

mod fields;
mod places;

pub use fields::method_name;
use ll1_runtime::__internal::Kind;

use crate::diagnostic::{Code, Diagnostic};
use crate::resolve::{Grammar, RuleId, Sym, camel};
use crate::syntax::{Alternative, Expr, ExprKind, Item};
use crate::util::{HashMap, LeanIterator, LeanVec, graph};

#[derive(Clone, Debug)]
pub struct View {
    /// The first rule that has it.
    pub rule: RuleId,
    /// That of its nodes. An enum's are only wrapped around one of its variants.
    pub kind: Kind,
    /// The alternatives that it stands for, each as a rule and a place in that.
    pub alternatives: Vec<(RuleId, usize)>,
    /// The views that it can be; empty for a struct.
    pub variants: Vec<usize>,
    /// The first is the start, where there is no child.
    pub places: Vec<Place>,
    pub fields: Vec<Field>,
}

#[derive(Clone, Debug, Default)]
pub struct Place {
    /// What a child there can be.
    pub kinds: Vec<Kind>,
    pub field: Option<usize>,
    /// The places that the next child can have, in order.
    pub next: Vec<usize>,
    pub can_end: bool,
}

#[derive(Clone, Debug)]
pub struct Field {
    pub name: String,
    /// Without one, it gives plain nodes.
    pub view: Option<usize>,
    pub is_list: bool,
    /// What it stands for in the grammar.
    pub shown: String,
}

/// The views, while their places and fields are not known yet.
struct Outline<'a> {
    grammar: &'a Grammar,
    views: Vec<View>,
    /// By rule: the view of a child that is such a rule, unless its own children stand there.
    of_rule: Vec<Option<usize>>,
    /// By rule and place in it, for the alternatives with `#[node]`.
    of_alternative: HashMap<(RuleId, usize), usize>,
}

pub fn views(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) -> Vec<View> {
    let mut outline = Outline::new(grammar, diagnostics);
    for index in 0..outline.views.len() {
        let (known, view) = (diagnostics.len(), &outline.views[index]);
        if view.variants.is_empty() && known <= crate::limits::DIAGNOSTICS {
            let (mut places, occupants) = places::wire(&outline, view).unwrap_or_else(|error| {
                diagnostics.push(*error);
                Default::default()
            });
            let fields = fields::gather(grammar, &mut places, &occupants, diagnostics);
            grammar.point_at_use(view.rule, &mut diagnostics[known..]);
            (outline.views[index].places, outline.views[index].fields) = (places, fields);
        }
    }
    outline.views
}

/// The rule that is all there is to `alternative`.
fn lone_rule(alternative: &Alternative<Sym>) -> Option<RuleId> {
    match alternative.items[..] {
        [Item { binding: None, expr: Expr { kind: ExprKind::Symbol(Sym::Rule(rule)), .. } }]
            if alternative.node.is_none() =>
        {
            Some(rule)
        }
        _ => None,
    }
}

/// Which rules are enums: each alternative has `#[node]`, or is one rule that has a view.
fn find_enums(grammar: &Grammar) -> Vec<bool> {
    let lone =
        |rule: usize| grammar.rules[rule].alternatives.iter().filter_map(lone_rule).map(|it| it.0);
    let all = 0..grammar.rules.len();
    let cyclic = graph::components(&Vec::of(all.clone().map(|rule| lone(rule).into_vec()))).cyclic;
    let may_be = |&rule: &usize| {
        let alternatives = &grammar.rules[rule].alternatives;
        !cyclic[rule]
            && !alternatives.is_empty()
            && alternatives.iter().all(|it| it.node.is_some() || lone_rule(it).is_some())
    };
    let needs = |rule| (rule, lone(rule).filter(|&it| grammar.rules[it].is_transparent).into_vec());
    graph::least_model(all.len(), &Vec::of(all.filter(may_be).map(needs)))
}

impl<'a> Outline<'a> {
    fn new(grammar: &'a Grammar, diagnostics: &mut Vec<Diagnostic>) -> Self {
        let (views, of_rule, of_alternative) = Default::default();
        let (mut outline, is_enum) =
            (Self { grammar, views, of_rule, of_alternative }, find_enums(grammar));
        let mut named = HashMap::default();
        for (id, rule) in (0..).map(RuleId).zip(&grammar.rules) {
            let (has_view, is_root) =
                (is_enum[id] || !rule.is_transparent, id.0 == 0 || rule.visibility.is_some());
            let own = (has_view || is_root).then(|| outline.add(id, grammar.rule_kind(id)));
            outline.of_rule.push(own.filter(|_| has_view));
            for (index, alternative) in rule.alternatives.iter().enumerate() {
                own.iter().each(|&own| outline.views[own].alternatives.push((id, index)));
                let Some(kind) =
                    alternative.node.as_ref().and(grammar.alternative_kind(id, alternative))
                else {
                    continue;
                };
                let view = *named.get_or(kind, |_| outline.add(id, kind));
                outline.views[view].alternatives.push((id, index));
                outline.of_alternative.insert((id, index), view);
            }
            if !is_enum[id]
                && !rule.is_transparent
                && rule.alternatives.iter().any(|it| it.node.is_some())
            {
                let is_variant = |it: &Alternative<Sym>| {
                    it.node.is_some()
                        || lone_rule(it)
                            .is_some_and(|it| is_enum[it] || !grammar.rules[it].is_transparent)
                };
                diagnostics.push_all(rule.alternatives.iter().find(|it| !is_variant(it)).map(
                    |odd| {
                        let message = format!(
                            "this alternative has no name in the enum `{}`",
                            camel(rule.stem())
                        );
                        let error = Diagnostic::new(Code::BadNode, odd.loc, message);
                        error.help(
                            "give it a `#[node(Name)]`, as another alternative of the rule has",
                        )
                    },
                ));
            }
        }
        for (id, rule) in (0..).map(RuleId).zip(&grammar.rules).filter(|it| is_enum[it.0]) {
            let mut variants = Vec::new();
            for (index, alternative) in rule.alternatives.iter().enumerate() {
                let named = outline.of_alternative.get(&(id, index)).copied();
                let view = named.or_else(|| outline.of_rule[lone_rule(alternative)?]);
                variants.push_all(view.filter(|view| !variants.contains(view)));
            }
            outline.of_rule[id]
                .iter()
                .each(|&own| outline.views[own].variants.clone_from(&variants));
        }
        outline
    }

    fn add(&mut self, rule: RuleId, kind: Kind) -> usize {
        let (alternatives, variants, places, fields) = Default::default();
        self.views.push(View { rule, kind, alternatives, variants, places, fields });
        self.views.len() - 1
    }

    /// The kinds of a child that is `rule`, which has a view.
    fn kinds(&self, rule: RuleId) -> Vec<Kind> {
        let (mut kinds, mut rules, mut done) = (Vec::new(), vec![rule], 0);
        while let Some(&rule) = rules.get(done) {
            for alternative in &self.grammar.rules[rule].alternatives {
                match self.grammar.alternative_kind(rule, alternative) {
                    Some(kind) => kinds.push_all((!kinds.contains(&kind)).then_some(kind)),
                    None => rules.push_all(lone_rule(alternative).filter(|it| !rules.contains(it))),
                }
            }
            done += 1;
        }
        kinds
    }
}
