//! The grammar while it is being rewritten.

use std::collections::HashSet;

use ll1_grammar::lower::Cfg;
use ll1_grammar::resolve::snake;
use ll1_grammar::util::graph;

use crate::bnf::{Bnf, Symbol};
use crate::load::Loaded;

/// A new name has up to this many primes; after that, a number.
const MOST_PRIMES: usize = 4;

pub type Body = Vec<Symbol>;

#[derive(Clone)]
pub struct Rules {
    /// The start rule is first.
    pub all: Vec<Rule>,
    /// The names in use, as Rust spells them: `E'` and `E_prime` would clash.
    taken: HashSet<String>,
}

#[derive(Clone)]
pub struct Rule {
    pub name: String,
    /// A rule with none has been removed.
    pub alternatives: Vec<Body>,
    /// The written rule that it is, or came from.
    pub owner: usize,
    pub role: Role,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Free,
    /// `precedence` or a guard chooses among its alternatives, so they must stay as they are.
    Fixed,
    /// No rule but a guard, which matches nothing. Its name is its text.
    Guard,
}

impl Rules {
    /// `cfg` is the grammar as written.
    pub fn new(loaded: &Loaded, cfg: &Cfg) -> Self {
        let bnf = Bnf::new(&loaded.source, &loaded.analysed.written, cfg);
        let (mut all, mut guards) = (Vec::new(), Vec::new());
        for (id, (rule, lowered)) in bnf.rules.iter().zip(&cfg.rules).enumerate() {
            let (owner, mut alternatives) = (lowered.owner.0, Vec::new());
            let mut is_fixed = id == owner && loaded.analysed.cfg.rules[id].operators.is_some();
            for (&production, lowered) in rule.productions.iter().zip(&lowered.productions) {
                let mut body = bnf.productions[production].body.clone();
                if let Some(guard) = &lowered.guard {
                    body.insert(0, Symbol::Rule(cfg.rules.len() + guards.len()));
                    let name = loaded.source.verbatim(guard.loc).to_owned();
                    guards.push(Rule {
                        name,
                        alternatives: vec![Vec::new()],
                        owner,
                        role: Role::Guard,
                    });
                    is_fixed = true;
                }
                alternatives.push(body);
            }
            let role = if is_fixed { Role::Fixed } else { Role::Free };
            all.push(Rule { name: rule.name.clone(), alternatives, owner, role });
        }
        let names =
            all.iter().map(|rule| &rule.name).chain(bnf.terminals.iter().map(|it| &it.name));
        Self { taken: names.map(|name| snake(name)).collect(), all: [all, guards].concat() }
    }

    /// Adds a rule that is named after `like`, as `E'` is after `E`.
    pub fn add(&mut self, like: usize, alternatives: Vec<Body>) -> usize {
        let Rule { name, owner, .. } = &self.all[like];
        let stem = name.trim_end_matches('\'');
        let primed = (name.len() - stem.len() + 1..=MOST_PRIMES)
            .map(|primes| format!("{stem}{}", "'".repeat(primes)));
        let mut names = primed.chain((MOST_PRIMES + 1..).map(|number| format!("{stem}_{number}")));
        let name = names.find(|name| self.taken.insert(snake(name))).unwrap_or_default();
        self.all.push(Rule { name, alternatives, owner: *owner, role: Role::Free });
        self.all.len() - 1
    }

    /// Which rules derive a string of terminals; without `terminals`, the empty string.
    fn derives(&self, terminals: bool) -> Vec<bool> {
        let mut clauses = Vec::new();
        for (id, rule) in self.all.iter().enumerate() {
            let usable = rule
                .alternatives
                .iter()
                .filter(|body| terminals || body.iter().all(|it| it.rule().is_some()));
            clauses.extend(usable.map(|body| (id, calls(body).collect())));
        }
        graph::least_model(self.all.len(), &clauses)
    }

    pub fn nullable(&self) -> Vec<bool> {
        self.derives(false)
    }

    pub fn reachable(&self, roots: impl IntoIterator<Item = usize>) -> Vec<bool> {
        let callees = |rule: &Rule| rule.alternatives.iter().flat_map(|body| calls(body)).collect();
        graph::reachable(&self.all.iter().map(callees).collect::<Vec<_>>(), roots)
    }

    /// Removes the other rules, and every alternative that uses one of them.
    pub fn keep(&mut self, kept: &[bool]) {
        for (rule, &is_kept) in self.all.iter_mut().zip(kept) {
            rule.alternatives.retain(|body| is_kept && calls(body).all(|callee| kept[callee]));
        }
    }

    pub fn drop_unfinishing(&mut self) {
        self.keep(&self.derives(true));
    }

    /// Whether some rule is used but has no alternative left, which no notation can say.
    pub fn has_gap(&self) -> bool {
        let mut used =
            self.all.iter().flat_map(|rule| &rule.alternatives).flat_map(|body| calls(body));
        used.any(|rule| self.all[rule].alternatives.is_empty())
    }

    /// The rules to print, each new one after the rule that it came from.
    pub fn printed(&self) -> Vec<usize> {
        let is_printed =
            |&id: &usize| self.all[id].role != Role::Guard && !self.all[id].alternatives.is_empty();
        let mut order: Vec<usize> = (0..self.all.len()).filter(is_printed).collect();
        order.sort_by_key(|&id| self.all[id].owner);
        order
    }
}

fn calls(body: &[Symbol]) -> impl Iterator<Item = usize> {
    body.iter().filter_map(|symbol| symbol.rule())
}

/// The bodies without repeats, in order.
pub fn distinct(mut bodies: Vec<Body>) -> Vec<Body> {
    let mut seen = HashSet::new();
    bodies.retain(|body| seen.insert(body.clone()));
    bodies
}
