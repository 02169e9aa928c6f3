//! New rules in the user's own notation: without left recursion, and with common prefixes factored.
//!
//! Only rules without types, bindings, guards and actions are redrafted, as those would be lost.

use crate::model::Model;
use crate::problem::Problem;
use ll1_grammar::Analysed;
use ll1_grammar::diagnostic::{Code, Edits};
use ll1_grammar::resolve::{Grammar, Rule, RuleId};
use ll1_grammar::source::{Loc, Source};
use ll1_grammar::syntax::Notation;
use ll1_grammar::util::{list, sort_by_key, ticks};

/// The most rules, and the most alternatives of one, that are worth showing.
const RULES: usize = 8;
const ALTERNATIVES: usize = 24;
/// A longer rule gets a line for each alternative.
const WIDTH: usize = 72;

/// The items of an alternative, each as it is written.
type Items = Vec<String>;

#[derive(Clone, PartialEq)]
struct Drafted {
    /// The rule that it replaces, or is split off from.
    owner: RuleId,
    name: String,
    alternatives: Vec<Items>,
}

pub(super) struct Draft {
    rules: Vec<Drafted>,
    /// Whether new names may have primes, which Rust's tokens cannot.
    has_primes: bool,
    is_recursion: bool,
}

impl Draft {
    /// The rules of `problem` anew, with the rules that its rivals start with put in place of
    /// their names `depth` times over. For left recursion, a `depth` of 1 takes the rules last first.
    /// `None` if that changes nothing or is too long.
    pub(super) fn new(
        source: &Source,
        model: &Model<'_>,
        problem: &Problem<'_>,
        depth: usize,
    ) -> Option<Self> {
        let grammar = &model.analysed.grammar;
        let owners = Some(problem.owners(model)).filter(|owners| owners.len() <= RULES)?;
        let written: Vec<Drafted> =
            owners.iter().map(|&rule| read(source, grammar, rule)).collect::<Option<_>>()?;
        let has_primes = !source.is_tokens && grammar.notation != Notation::Ebnf;
        let mut draft =
            Self { rules: written.clone(), has_primes, is_recursion: problem.recursion.is_some() };
        if draft.is_recursion {
            (depth < written.len().min(2)).then_some(())?;
            if depth == 1 {
                draft.rules.reverse();
            }
            draft.remove_recursion(grammar)?;
        }
        for _ in (0..depth).filter(|_| problem.recursion.is_none()) {
            draft.inline(source, model, problem)?;
        }
        let mut next = 0;
        while next < draft.rules.len() {
            draft.factor(grammar, next);
            next = Some(next + 1).filter(|_| draft.rules.len() <= RULES)?;
        }
        draft.rules.retain(|rule| !written.contains(rule));
        sort_by_key(&mut draft.rules, |rule| rule.owner);
        (!draft.rules.is_empty()).then_some(draft)
    }

    /// The textbook's method: each rule gets the earlier ones put in, then loses its own recursion.
    fn remove_recursion(&mut self, grammar: &Grammar) -> Option<()> {
        for index in 0..self.rules.len() {
            for earlier in 0..index {
                let earlier = self.rules[earlier].clone();
                self.rules[index].substitute(&earlier)?;
            }
            let Drafted { owner, name, alternatives } = self.rules[index].clone();
            let (rounds, others): (Vec<Items>, _) =
                alternatives.into_iter().partition(|items| items.first() == Some(&name));
            let rounds = Vec::from_iter(
                rounds.iter().map(|items| &items[1..]).filter(|rest| !rest.is_empty()),
            );
            let tail = Vec::from_iter((!rounds.is_empty()).then(|| self.fresh(grammar, &name)));
            self.rules[index].alternatives =
                others.iter().map(|items| [&items[..], &tail].concat()).collect();
            let alternatives =
                rounds.iter().map(|rest| [rest, &tail[..]].concat()).chain([Vec::new()]).collect();
            self.rules.extend(tail.first().map(|name| Drafted {
                owner,
                name: name.clone(),
                alternatives,
            }));
        }
        Some(())
    }

    /// Puts in the highest rule that an alternative starts with and that can start with the tokens.
    fn inline(&mut self, source: &Source, model: &Model<'_>, problem: &Problem<'_>) -> Option<()> {
        let (grammar, own) = (&model.analysed.grammar, &mut self.rules[0]);
        let firsts =
            Vec::from_iter(own.alternatives.iter().filter_map(|items| Some(plain(items.first()?))));
        let clashes = |&id: &usize| {
            firsts.contains(&grammar.rules[id].name)
                && id != own.owner.0
                && (model.analysed.sets.first[id].overlaps(&problem.tokens) || model.len[id] == 0)
        };
        let highest =
            (0..grammar.rules.len()).filter(clashes).max_by_key(|&id| model.height[id])?;
        own.substitute(&read(source, grammar, RuleId(highest))?)
    }

    fn factor(&mut self, grammar: &Grammar, index: usize) {
        let Drafted { owner, name, alternatives: mut rest } = self.rules[index].clone();
        let mut factored = Vec::new();
        while let Some(first) = rest.first().cloned() {
            let is_alike = |items: &Items| {
                *items == first || items.first() == first.first() && items[0] != name
            };
            let (mut alike, others): (Vec<Items>, _) = rest.into_iter().partition(is_alike);
            rest = others;
            alike.retain(|items| *items != first);
            let shared = alike
                .iter()
                .map(|items| items.iter().zip(&first).take_while(|(a, b)| a == b).count());
            let Some(shared) = shared.min() else {
                factored.push(first);
                continue;
            };
            let part = self.fresh(grammar, &name);
            factored.push([&first[..shared], std::slice::from_ref(&part)].concat());
            let alternatives = Vec::from_iter(
                [&first].into_iter().chain(&alike).map(|items| items[shared..].to_vec()),
            );

            self.rules.push(Drafted { owner, name: part, alternatives });
        }
        sort_by_key(&mut factored, Vec::is_empty);
        self.rules[index].alternatives = factored;
    }

    /// A name like `name` that is not in use.
    fn fresh(&self, grammar: &Grammar, name: &str) -> String {
        let (stem, close) = name.strip_suffix('>').map_or((name, ""), |stem| (stem, ">"));
        let stem = stem.trim_end_matches(['\'', '’', '′']);
        let mut names = (1..).map(|count| match count {
            _ if self.has_primes => format!("{stem}{}{close}", "'".repeat(count)),
            ..=26 if grammar.notation == Notation::Compact => {
                char::from(b'Z' + 1 - count as u8).to_string()
            }
            1 => format!("{stem}_rest{close}"),
            _ => format!("{stem}_rest{count}{close}"),
        });
        let is_free = |name: &String| {
            let name = plain(name);
            let names = grammar.rules.iter().map(|rule| &rule.name);
            !self.has(&name)
                && !names
                    .chain(grammar.terminals.iter().map(|t| &t.name))
                    .any(|other| *other == name)
        };
        names.find(is_free).unwrap_or_default()
    }

    pub(super) fn has(&self, name: &str) -> bool {
        self.rules.iter().any(|rule| plain(&rule.name) == name)
    }

    /// What to do, the new rules, and the changes that put them in place of the old.
    pub(super) fn write(
        &self,
        source: &Source,
        grammar: &Grammar,
        greedy: &[String],
    ) -> (String, String, Edits) {
        let (mut names, mut texts, mut edits) = (Vec::new(), Vec::new(), Vec::new());
        for drafted in self.rules.chunk_by(|a, b| a.owner == b.owner) {
            let old = &grammar.rules[drafted[0].owner];
            let lines = drafted.iter().map(|rule| {
                let mark = if greedy.contains(&plain(&rule.name)) { "#[greedy]\n" } else { "" };
                format!("{mark}{}", rule.write(source, grammar))
            });
            let text = Vec::from_iter(lines).join("\n");
            let new = [text.clone()].into_iter().chain(std::iter::repeat(String::new()));
            edits.extend(old.definitions.iter().map(|&loc| with_number(source, loc)).zip(new));
            names.push(ticks(&old.name));
            texts.push(text);
        }
        let lead = match list(names, "and") {
            names if self.is_recursion => format!("write {names} without left recursion"),
            names => format!("left-factor {names}, so that what its alternatives share comes once"),
        };
        (lead, texts.join("\n"), edits)
    }

    /// Whether the changed text is read as it was meant. In textbook notation a new rule could
    /// tip the guess at where rules or symbols end.
    pub(super) fn is_read_back(&self, before: &Grammar, after: &Grammar) -> bool {
        let lengths =
            |rule: &Rule| Vec::from_iter(rule.alternatives.iter().map(|alt| alt.items.len()));
        let kept = before.rules.iter().filter(|rule| !self.has(&rule.name)).map(lengths);
        let is_right = |drafted: &Drafted| {
            let name = plain(&drafted.name);
            let rule = after.rules.iter().find(|rule| rule.name == name);
            rule.is_some_and(|rule| {
                lengths(rule).into_iter().eq(drafted.alternatives.iter().map(Vec::len))
            })
        };
        self.rules.iter().all(is_right)
            && kept.eq(after.rules.iter().filter(|rule| !self.has(&rule.name)).map(lengths))
    }
}

impl Drafted {
    /// Puts the alternatives of `other` wherever one of these starts with it.
    fn substitute(&mut self, other: &Self) -> Option<()> {
        let expand = |items: &Items| match items.split_first() {
            Some((first, rest)) if *first == other.name => {
                other.alternatives.iter().map(|start| [start, rest].concat()).collect()
            }
            _ => vec![items.clone()],
        };
        self.alternatives = self.alternatives.iter().flat_map(expand).collect();
        (self.alternatives.len() <= ALTERNATIVES).then_some(())
    }

    /// The rule with the arrow, spacing and terminator that the grammar uses.
    fn write(&self, source: &Source, grammar: &Grammar) -> String {
        let old =
            grammar.rules[self.owner].definitions.first().map_or("", |&loc| source.slice(loc));
        let arrows =
            ["→", "::=", "->"].into_iter().filter_map(|arrow| Some((old.find(arrow)?, arrow)));
        let head = format!("{} {} ", self.name, arrows.min().map_or("->", |(_, arrow)| arrow));
        let terminator = grammar.rules.iter().find_map(|rule| {
            let ends = Loc::new(rule.alternatives.last()?.loc.end, rule.definitions.last()?.end);
            source.text.get(ends.range())?.chars().next_back().filter(|end| ";.".contains(*end))
        });
        let (gap, pad) = match grammar.notation {
            Notation::Compact => ("", " "),
            Notation::Textbook => (" ", " "),
            Notation::Ebnf => (" ", ""),
        };
        let bodies = self
            .alternatives
            .iter()
            .map(|items| if items.is_empty() { "ε".to_owned() } else { items.join(gap) });
        let bodies = Vec::from_iter(bodies);
        let bar = match head.len() + bodies.join(" | ").len() > WIDTH {
            true => format!("\n{:>1$} ", "|", head.chars().count() - 1),
            false => " | ".to_owned(),
        };
        format!(
            "{head}{}{}",
            bodies.join(&bar),
            terminator.map_or(String::new(), |end| format!("{pad}{end}"))
        )
    }
}

fn read(source: &Source, grammar: &Grammar, owner: RuleId) -> Option<Drafted> {
    let rule = Some(&grammar.rules[owner]).filter(|rule| rule.ty.is_none() && !rule.is_broken)?;
    let alternatives = rule.alternatives.iter().map(|alt| {
        let is_plain = alt.action.is_none()
            && alt.guard.is_none()
            && alt.items.iter().all(|item| item.binding.is_none());
        is_plain.then(|| {
            alt.items.iter().map(|item| source.verbatim(item.expr.loc).to_owned()).collect()
        })
    });
    let alternatives =
        alternatives.collect::<Option<Vec<_>>>().filter(|all| all.len() <= ALTERNATIVES)?;
    Some(Drafted { owner, name: source.slice(rule.loc).to_owned(), alternatives })
}

/// A name as the grammar knows it, from how it is written.
fn plain(name: &str) -> String {
    name.trim_start_matches("r#")
        .trim_matches(['<', '>'])
        .replace(['’', '′'], "'")
        .replace(' ', "-")
}

/// A definition with the number that stands before it on its line, if there is one.
fn with_number(source: &Source, loc: Loc) -> Loc {
    let before = source.text[..loc.start].rsplit('\n').next().unwrap_or("").trim_start();
    let is_number = before.chars().all(|c| c.is_ascii_digit() || "().: \t".contains(c));
    Loc::new(loc.start - if is_number { before.len() } else { 0 }, loc.end)
}

/// A remark on the rules that a change leaves without a use.
pub(super) fn unused(before: &Analysed, after: &Analysed) -> String {
    let is_new = |message: &String| before.diagnostics.iter().all(|old| old.message != *message);
    let warnings =
        after.diagnostics.iter().filter(|d| d.code == Code::Unreachable && is_new(&d.message));
    let rules = warnings
        .filter_map(|warning| after.grammar.rules.iter().find(|rule| rule.loc == warning.loc()));
    match list(rules.map(|rule| ticks(&rule.name)), "and") {
        names if names.is_empty() => names,
        names => format!(", and drop {names}"),
    }
}
