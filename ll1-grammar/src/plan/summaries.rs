//! The rules that a parse error names in place of their first tokens, in the runtime's format.
//!
//! Each call gets two lists of the outermost rules that it can start with: those with a label, and
//! for a long message also those that have only a name.

use std::cmp::Reverse;

use crate::analysis::{Sets, corner_graph};
use crate::lower::{Cfg, NtId, Role};
use crate::resolve::{Grammar, RuleId, TermId, TerminalClass};
use crate::util::{HashMap, LeanVec, SortedSet, TermSet, graph, sort_by_key};

/// The most rules in one list.
const MOST: usize = 16;
/// The fewest first tokens that are worth a name.
const FEWEST_FIRST: usize = 3;
/// With fewer terminals, no message is long enough for names.
const FEWEST_TERMINALS: usize = 8;

/// What all of a grammar's programs share of their [`Summaries`](ll1_runtime::__internal::Summaries).
#[derive(Default)]
pub struct SummaryData {
    pub lists: Vec<u8>,
    pub firsts: Vec<u8>,
    pub labels: String,
    /// By nonterminal, the note for a call of it.
    notes: Vec<u32>,
}

impl SummaryData {
    /// `firsts` has the first tokens of each of the user's rules.
    pub(super) fn new(grammar: &Grammar, cfg: &Cfg, sets: &Sets, firsts: &[TermSet]) -> Self {
        let sizes = Vec::of(firsts.iter().map(|first| first.iter().count()));
        let is_labelled = |rule: RuleId| grammar.rules[rule].label.is_some();
        let is_named = |rule: RuleId| {
            grammar.terminals.len() >= FEWEST_TERMINALS
                && sizes[rule.0] >= FEWEST_FIRST
                && !sets.nullable[rule.0]
                && grammar.rules[rule].instance.is_none()
        };
        let all = (0..grammar.rules.len()).map(RuleId);
        let (mut rules, users) =
            (Vec::of(all.filter(|&it| is_labelled(it) || is_named(it))), users(grammar, cfg));
        // Of rules that start alike, as `expr_list`, `expr` and `term` do, the most used comes first.
        sort_by_key(&mut rules, |&rule| {
            (Reverse(sizes[rule.0]), !is_labelled(rule), Reverse(users[rule.0]))
        });
        rules.truncate(usize::from(u16::MAX / 2));
        let numbers: HashMap<RuleId, usize> = rules.iter().copied().zip(0..).collect();
        let corners = corner_graph(cfg, sets);
        let order = Vec::of(graph::components(&corners).members.into_iter().flatten());
        let mut lists = vec![Vec::new(); cfg.rules.len()];
        for is_long in [false, true] {
            let number = |rule: &RuleId| {
                numbers.get(rule).copied().filter(|_| is_long || is_labelled(*rule))
            };
            let mut starts: Vec<Vec<usize>> = vec![Vec::new(); cfg.rules.len()];
            for &id in &order {
                let rule = &cfg.rules[id];
                let own = number(&rule.owner).filter(|_| rule.role == Role::Written);
                let is_rival = |&inner: &usize| {
                    own.is_none()
                        || !is_labelled(rule.owner) && sizes[rules[inner].0] == sizes[rule.owner.0]
                };
                let inner = corners[id].iter().flat_map(|&callee| &starts[callee]);
                let inner =
                    inner.copied().chain(rule.inlined.iter().filter_map(number)).filter(is_rival);
                let all: SortedSet<usize> = inner.chain(own).collect();
                starts[id] = Vec::of(all.iter().copied().take(MOST));
                lists[id].push_all(starts[id].iter().map(|rule| rule * 2 + usize::from(is_long)));
            }
        }
        let mut data = Self { lists: vec![0; 2], ..Self::default() };
        let mut known = HashMap::from_iter([(Vec::new(), 0)]);
        for (list, &is_nullable) in
            lists.into_iter().zip(&sets.nullable).filter(|_| !rules.is_empty())
        {
            let start = *known.get_or(list, |list| {
                let start = data.lists.len() as u32 / 2;
                data.lists.push_all(
                    [list.len()].iter().chain(list).flat_map(|&it| (it as u16).to_le_bytes()),
                );
                start
            });
            data.notes.push(start * 2 + u32::from(is_nullable));
        }
        for rule in rules {
            super::program::push_set(&mut data.firsts, grammar, &firsts[rule.0]);
            let rule = &grammar.rules[rule];
            data.labels += &rule
                .label
                .clone()
                .unwrap_or_else(|| in_words(&rule.name))
                .replace(['\n', '\r'], " ");
            data.labels.push('\n');
        }
        super::program::push_set(&mut data.firsts, grammar, &operators(grammar, cfg, sets));
        data
    }

    /// The note for a call of `rule`, unless it would say nothing. One that is `copied` into its
    /// caller is read there, so whether it can match nothing is left out.
    pub(super) fn note(&self, rule: NtId, is_copied: bool) -> Option<u32> {
        self.notes.get(rule.0).map(|note| note & !u32::from(is_copied)).filter(|&note| note != 0)
    }
}

/// For each of the user's rules, how many others use it.
fn users(grammar: &Grammar, cfg: &Cfg) -> Vec<usize> {
    let (calls, mut counts) = (cfg.calls(), vec![0; grammar.rules.len()]);
    let uses = cfg.rules.iter().zip(&calls).flat_map(|(rule, callees)| {
        callees.iter().map(|&callee| (rule.owner.0, cfg.rules[callee].owner.0))
    });
    for &(user, used) in SortedSet::from_iter(uses).iter() {
        counts[used] += usize::from(user != used);
    }
    counts
}

/// The tokens that a message may call an operator: those under `precedence`, and signs that look like one.
fn operators(grammar: &Grammar, cfg: &Cfg, sets: &Sets) -> TermSet {
    let loops = cfg.rules.iter().zip(&sets.first).filter(|(rule, _)| rule.role == Role::Operators);
    let signs = grammar.terminals.iter().enumerate().filter(|(_, terminal)| {
        terminal.class == TerminalClass::Literal
            && terminal.name.chars().all(|c| "+-*/%<>=!&|^~?.".contains(c))
            && !["=", "=>", "->"].contains(&terminal.name.as_str())
    });
    loops.flat_map(|(_, first)| first.iter()).chain(signs.map(|(id, _)| TermId(id))).collect()
}

/// `if_stmt` and `IfStmt` give "an if stmt". A plural or a letter gets no article.
fn in_words(name: &str) -> String {
    if name.chars().filter(|c| c.is_alphabetic()).count() < 2 {
        return name.to_owned();
    }
    let (mut spaced, mut last) = (String::new(), ' ');
    for c in name.chars() {
        spaced.extend((c.is_uppercase() && last.is_lowercase()).then_some(' '));
        spaced.extend(c.to_lowercase());
        last = c;
    }
    let words = Vec::of(spaced.split([' ', '_', '-']).filter(|word| !word.is_empty())).join(" ");
    let is_plural =
        words.ends_with('s') && !["ss", "us", "is", "alias"].iter().any(|end| words.ends_with(end));
    let is_vowel = words.starts_with(['a', 'e', 'i', 'o', 'u'])
        && !["uni", "unary", "use"].iter().any(|start| words.starts_with(start));
    match is_vowel {
        _ if is_plural || !words.is_ascii() => words,
        true => format!("an {words}"),
        false => format!("a {words}"),
    }
}
