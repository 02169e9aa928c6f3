//! A grammar's productions as the command lists them: numbered in written order, under names that
//! tell every symbol apart. Rules and terminals keep the numbers that they have in the generator.

use std::collections::{HashMap, HashSet};

use ll1_grammar::Source;
use ll1_grammar::lower::{self, Cfg, MinLevel, Nonterminal, Role, SymbolKind};
use ll1_grammar::resolve::{Grammar, TerminalClass, snake};

pub use ll1_explain::textbook::Symbol;

/// `$`
pub const END: Symbol = Symbol::Terminal(0);

pub struct Listing {
    pub terminals: Vec<Terminal>,
    pub rules: Vec<Rule>,
    /// In written order, with the auxiliary ones after the rule that they are part of.
    pub productions: Vec<Production>,
}

pub struct Terminal {
    /// As a tree has it.
    pub name: String,
    /// For JSON: in quotes if another symbol has the same name.
    key: String,
    /// For people: also in quotes if it would look like part of the notation.
    shown: String,
}

pub struct Rule {
    pub name: String,
    /// What an auxiliary rule, or one use of a rule with parameters, stands for.
    pub meaning: Option<String>,
    /// The name of its nodes, and whether it makes them.
    pub node: String,
    pub has_node: bool,
    /// The user's rule that it is, or is a copy of, which has a function in recursive descent.
    pub function: Option<String>,
    /// In the generator's order. None, if a rewrite left the rule unused.
    pub productions: Vec<usize>,
}

pub struct Production {
    pub head: usize,
    pub body: Vec<Symbol>,
    /// Its place among the head's productions.
    pub index: usize,
    /// What a guard or `precedence` adds to the table's choice.
    pub condition: Option<String>,
    /// What its `#[node]` names.
    pub node: Option<String>,
}

/// Who a name is for.
#[derive(Clone, Copy)]
pub enum Reader {
    Person,
    Program,
}

impl Listing {
    pub fn new(source: &Source, grammar: &Grammar, cfg: &Cfg) -> Self {
        let (mut rules, mut productions) = (rules(source, grammar, cfg), Vec::new());
        for (head, index) in written_order(grammar, cfg) {
            let production = &cfg.rules[head].productions[index];
            let body = production.body.iter().filter_map(|symbol| match symbol.kind {
                SymbolKind::Token(terminal) => Some(Symbol::Terminal(terminal.0)),
                SymbolKind::Rule(rule, _) => Some(Symbol::Rule(rule.0)),
                SymbolKind::Step(_) => None,
            });
            let condition = condition(source, production);
            rules[head].productions.push(productions.len());
            let mut written =
                grammar.rules.get(head).into_iter().flat_map(|rule| &rule.alternatives);
            let node = written
                .find(|it| it.loc == production.origins[0].loc)
                .and_then(|it| Some(it.node.as_ref()?.text.clone()));
            productions.push(Production { head, body: body.collect(), index, condition, node });
        }
        Self { terminals: terminals(grammar), rules, productions }
    }

    pub fn name(&self, symbol: Symbol, reader: Reader) -> &str {
        match (symbol, reader) {
            (Symbol::Rule(rule), _) => &self.rules[rule].name,
            (Symbol::Terminal(terminal), Reader::Person) => &self.terminals[terminal].shown,
            (Symbol::Terminal(terminal), Reader::Program) => &self.terminals[terminal].key,
        }
    }

    /// The name of the node that `rule` makes by `production`, if it makes one.
    pub fn node<'a>(
        &'a self,
        rule: usize,
        production: Option<&'a Production>,
        is_root: bool,
    ) -> Option<&'a str> {
        let Rule { node, has_node, .. } = &self.rules[rule];
        production.and_then(|it| it.node.as_deref()).or((*has_node || is_root).then_some(node))
    }

    /// `a B c`, or `ε`.
    pub fn string(&self, symbols: &[Symbol], reader: Reader) -> String {
        let names: Vec<&str> = symbols.iter().map(|&symbol| self.name(symbol, reader)).collect();
        if names.is_empty() { "ε".to_owned() } else { names.join(" ") }
    }

    /// `A -> a B c`
    pub fn production(&self, production: usize, reader: Reader) -> String {
        let Production { head, body, .. } = &self.productions[production];
        format!("{} -> {}", self.rules[*head].name, self.string(body, reader))
    }

    /// The rules that have productions, in the order of their first.
    pub fn heads(&self) -> impl Iterator<Item = usize> {
        self.productions.iter().filter(|first| first.index == 0).map(|first| first.head)
    }
}

/// Each production's rule and place there.
fn written_order(grammar: &Grammar, cfg: &Cfg) -> Vec<(usize, usize)> {
    let mut order = Vec::new();
    for (id, rule) in cfg.rules.iter().enumerate() {
        let owner = &grammar.rules[rule.owner];
        let is_as_written =
            id == rule.owner.0 && rule.productions.len() == owner.alternatives.len();
        for index in 0..rule.productions.len() {
            let alternative = if is_as_written {
                owner.alternatives.get(index)
            } else {
                owner.alternatives.last()
            };
            order.push((alternative.map_or(owner.loc, |it| it.loc).start, id, index));
        }
    }
    order.sort_unstable();
    order.into_iter().map(|(_, id, index)| (id, index)).collect()
}

fn terminals(grammar: &Grammar) -> Vec<Terminal> {
    let named =
        grammar.terminals.iter().filter(|terminal| terminal.class != TerminalClass::Literal);
    let names =
        named.map(|terminal| &terminal.name).chain(grammar.rules.iter().map(|rule| &rule.name));
    let names: HashSet<&String> = names.collect();
    let terminals = grammar.terminals.iter().map(|terminal| {
        let name = &terminal.name;
        let is_taken = match terminal.class {
            TerminalClass::Literal => {
                names.contains(name) || name.len() > 2 && name.starts_with('"')
            }
            class => class == TerminalClass::Placeholder,
        };
        let quoted = || format!("{name:?}");
        let key = if is_taken { quoted() } else { name.clone() };
        let shown = if is_taken || ["->", "→"].contains(&name.as_str()) {
            quoted()
        } else {
            visible(name)
        };
        Terminal { name: name.clone(), key, shown }
    });
    terminals.collect()
}

fn rules(source: &Source, grammar: &Grammar, cfg: &Cfg) -> Vec<Rule> {
    let terminals = grammar.terminals.iter().map(|terminal| terminal.name.clone());
    let mut taken: HashSet<String> =
        terminals.chain(grammar.rules.iter().map(|rule| rule.name.clone())).collect();
    let (mut rules, mut numbers) = (Vec::new(), HashMap::<String, usize>::new());
    for (id, rule) in cfg.rules.iter().enumerate() {
        let (owner, is_written) = (&grammar.rules[rule.owner], id == rule.owner.0);
        let mut name = owner.name.clone();
        if !is_written || owner.instance.is_some() {
            let stem = if rule.name.contains('<') {
                snake(&rule.name)
            } else {
                rule.name.replace('\'', "_prime")
            };
            let number = numbers.entry(stem.clone()).or_insert(1);
            name.clone_from(&stem);
            while !taken.insert(name.clone()) {
                *number += 1;
                name = format!("{stem}{number}");
            }
        }
        rules.push(Rule {
            name,
            meaning: (!is_written)
                .then(|| meaning(source, rule, &owner.name))
                .or_else(|| owner.instance.as_ref().map(|_| owner.name.clone())),
            node: owner.stem().to_owned(),
            has_node: rule.role == Role::Written && !owner.is_transparent,
            function: (rule.role == Role::Written).then(|| {
                if owner.instance.is_some() { snake(&owner.name) } else { owner.name.clone() }
            }),
            productions: Vec::new(),
        });
    }
    rules
}

fn meaning(source: &Source, rule: &Nonterminal, owner: &str) -> String {
    let text = one_line(source.verbatim(rule.loc));
    match rule.role {
        Role::Written if rule.soft_follow.is_none() => {
            format!("{owner}, where a token that is also an operator closes it")
        }
        Role::Written => format!("{owner}, where other soft keywords can follow it"),
        Role::Group => format!("the group {text} in {owner}"),
        Role::Optional => format!("the option {text} in {owner}"),
        Role::Loop => format!("part of the repetition {text} in {owner}"),
        Role::Operand => format!("the alternatives of {owner} that do not start with {owner}"),
        Role::Operators => format!("the operators after an operand of {owner}"),
        Role::Level => format!("the operators of one level of {owner}"),
        Role::Tail => format!("what may follow the start of the left-recursive {owner}"),
        Role::Rest => format!("what may follow a common prefix in {owner}"),
        Role::Nested => format!("a bracketed alternative of {owner}"),
    }
}

fn condition(source: &Source, production: &lower::Production) -> Option<String> {
    let guard = production.guard.as_ref();
    let guard = guard.map(|guard| format!("if {}", one_line(source.verbatim(guard.loc))));
    let level = production.level.map(|level| format!("level {}", level + 1));
    let min_level = production.symbols().find_map(|symbol| match symbol.kind {
        SymbolKind::Rule(_, MinLevel::Operand(min_level) | MinLevel::BeforeTail(min_level)) => {
            Some(format!("last operand from level {} up", min_level + 1))
        }
        _ => None,
    });
    guard.into_iter().chain(level).chain(min_level).reduce(|all, one| format!("{all}; {one}"))
}

/// A name, in quotes if it would not show, or would look like the empty string.
pub fn visible(name: &str) -> String {
    let is_unclear = name == "ε" || name.contains(|c: char| c.is_whitespace() || c.is_control());
    if is_unclear { format!("{name:?}") } else { name.to_owned() }
}

fn one_line(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ").replace(char::is_control, "\u{fffd}")
}
