//! Makes patterns of lexical rules.
//!
//! A rule that another uses becomes a fragment. What a pattern cannot say is first taken out of the
//! term: recursion is written out to some depth, and the empty string is removed.

use std::cell::Cell;
use std::collections::{HashMap, HashSet};

use regex_automata::nfa::thompson::Config;
use regex_automata::nfa::thompson::pikevm::{Cache, PikeVM};

use super::term::{Term, escaped, in_brackets};

/// The set of all characters.
pub const ANY: &str = r"\s\S";

/// The longest chain of rules, and the most terms that are visited for one pattern.
const MAX_DEPTH: usize = 100;
const MAX_STEPS: usize = 50_000;
/// The most memory for a [`Matcher`].
const MAX_BYTES: usize = 10 << 20;

/// The lexical rules of a grammar.
pub struct Patterns {
    rules: HashMap<String, Term>,
    recursive: HashSet<String>,
    /// How often a rule may be inside itself.
    nesting: usize,
    steps: Cell<usize>,
    losses: Cell<Losses>,
}

/// What a pattern lacks of its term.
#[derive(Clone, Copy, Default)]
pub struct Losses {
    /// The depth at which a rule was cut off, or 0.
    pub nesting: usize,
    /// An exception or a negation of more than one character.
    pub exception: bool,
    pub size: bool,
    pub undefined: bool,
}

impl Losses {
    /// A remark for each, on the rule `name`.
    pub fn remarks(self, name: &str) -> impl Iterator<Item = String> {
        let all = [
            (
                self.nesting > 0,
                format!(
                    "`{name}` nests, which a pattern can do only {} deep; a `with` function has no limit",
                    self.nesting
                ),
            ),
            (
                self.exception,
                format!(
                    "`{name}` matches more than before, as a pattern can only leave out single characters"
                ),
            ),
            (self.size, format!("`{name}` is too large for a pattern, and part of it is left out")),
            (
                self.undefined,
                format!("`{name}` uses a rule that is not defined, and that part is left out"),
            ),
        ];
        all.into_iter().filter_map(|(is_lost, remark)| is_lost.then_some(remark))
    }
}

impl Patterns {
    pub fn new(rules: impl IntoIterator<Item = (String, Term)>, nesting: usize) -> Self {
        let rules = HashMap::from_iter(rules.into_iter().map(|(name, term)| {
            let term = as_loop(&name, term);
            (name, term)
        }));
        let mut this = Self {
            rules,
            recursive: HashSet::new(),
            nesting,
            steps: 0.into(),
            losses: Cell::default(),
        };
        let is_recursive =
            |(name, term): &(&String, &Term)| this.used_by([*term]).contains(name.as_str());
        this.recursive = this.rules.iter().filter(is_recursive).map(|it| it.0.clone()).collect();
        this
    }

    /// The rules that `terms` use, however indirectly.
    pub fn used_by<'a>(&'a self, terms: impl IntoIterator<Item = &'a Term>) -> HashSet<&'a str> {
        let (mut used, mut work) = (HashSet::new(), Vec::from_iter(terms));
        while let Some(term) = work.pop() {
            work.extend(
                term.names()
                    .filter(|&name| used.insert(name))
                    .filter_map(|name| self.rules.get(name)),
            );
        }
        used
    }

    pub fn is_recursive(&self, name: &str) -> bool {
        self.recursive.contains(name)
    }

    /// The fragments that `tokens` need, in a form that [`text`] takes.
    pub fn fragments<'a>(
        &self,
        tokens: impl Iterator<Item = &'a Term>,
    ) -> HashMap<String, (Term, Losses)> {
        let (mut all, mut work) =
            (HashMap::new(), Vec::from_iter(tokens.flat_map(Term::names).map(str::to_owned)));
        while let Some(name) = work.pop() {
            all.entry(name).or_insert_with_key(|name| {
                let fragment =
                    self.measured(|| self.plain(&self.rules[name], &mut Vec::new(), false));
                work.extend(fragment.0.names().map(str::to_owned));
                fragment
            });
        }
        all
    }

    /// `term` in that form for a token, which cannot be empty. With `is_whole`, it uses no fragment.
    pub fn token(&self, term: &Term, is_whole: bool) -> (Term, Losses) {
        self.measured(|| {
            let whole = self.plain(term, &mut Vec::new(), true);
            let is_whole = is_whole || is_nullable(&whole) || whole.leaves().contains(&&Term::End);
            self.steps.set(0);
            without_empty(&ends_last(
                if is_whole { whole } else { self.plain(term, &mut Vec::new(), false) },
                true,
            ))
        })
    }

    /// What the rule `name` is after loops have taken the place of simple recursion.
    pub fn rule(&self, name: &str) -> Option<&Term> {
        self.rules.get(name)
    }

    /// What would stand in brackets for `term`, if that is one character.
    pub fn set(&self, term: &Term) -> Option<String> {
        set(&self.measured(|| self.plain(term, &mut Vec::new(), true)).0)
    }

    pub fn is_nullable(&self, term: &Term) -> bool {
        is_nullable(&self.measured(|| self.plain(term, &mut Vec::new(), true)).0)
    }

    pub fn matches(&self, term: &Term, input: &str) -> bool {
        matches(&self.token(term, true).0, input)
    }

    /// Whether some match of `term` starts with `c`.
    pub fn can_start(&self, term: &Term, c: char) -> bool {
        can_start(&self.token(term, true).0, c)
    }

    fn measured(&self, make: impl FnOnce() -> Term) -> (Term, Losses) {
        self.steps.set(0);
        (make(), self.losses.take())
    }

    fn lose(&self, mark: impl FnOnce(&mut Losses)) {
        let mut losses = self.losses.get();
        mark(&mut losses);
        self.losses.set(losses);
    }

    /// `term` without recursion, labels and negation. `open` are the rules that it is inside.
    fn plain<'a>(&'a self, term: &'a Term, open: &mut Vec<&'a str>, is_whole: bool) -> Term {
        self.steps.set(self.steps.get() + 1);
        let parts = |open: &mut _, is_whole| {
            Vec::from_iter(term.parts().iter().map(|it| self.plain(it, open, is_whole)))
        };
        match term {
            Term::Name(name) => self.named(name, open, is_whole),
            Term::Text(text) if text.is_empty() => Term::EMPTY,
            Term::Text(_) | Term::Set(_) | Term::Any | Term::End => term.clone(),
            Term::Sequence(_) | Term::Labelled(..) => Term::sequence(parts(open, is_whole)),
            Term::Choice(_) => Term::choice(parts(open, is_whole)),
            Term::Repeat { sign, is_lazy, .. } => {
                Term::sequence(parts(open, is_whole)).repeat(*sign, *is_lazy)
            }
            Term::Not(_) => match Term::choice(parts(open, true)) {
                never if never == Term::NEVER => Term::Any,
                inner => {
                    set(&inner).map(|set| Term::Set(format!("[^{set}]"))).unwrap_or_else(|| {
                        self.lose(|it| it.exception = true);
                        Term::Any
                    })
                }
            },
            Term::Except(both) => {
                match &parts(open, true).iter().map(set).collect::<Vec<_>>()[..] {
                    [Some(all), Some(but)] => Term::Set(format!("[[{all}]--[{but}]]")),
                    _ => {
                        self.lose(|it| it.exception = true);
                        self.plain(&both[0], open, is_whole)
                    }
                }
            }
        }
    }

    fn named<'a>(&'a self, name: &'a str, open: &mut Vec<&'a str>, is_whole: bool) -> Term {
        let Some(rule) = self.rules.get(name) else {
            self.lose(|it| it.undefined = true);
            return Term::NEVER;
        };
        let is_trivial = spelling(rule).is_some() || *rule == Term::NEVER;
        if open.len() > MAX_DEPTH || self.steps.get() > MAX_STEPS {
            self.lose(|it| it.size = true);
            return Term::NEVER;
        } else if !(is_whole || is_trivial || self.is_recursive(name)) {
            return Term::Name(name.to_owned());
        } else if open.iter().filter(|&&it| it == name).count() >= self.nesting {
            self.lose(|it| it.nesting = self.nesting);
            return Term::NEVER;
        }
        open.push(name);
        let term = self.plain(rule, open, is_whole);
        open.pop();
        term
    }
}

/// Tells whether a term that uses no fragment matches the whole of a text.
pub struct Matcher(PikeVM, Cache);

impl Matcher {
    pub fn new(term: &Term) -> Option<Self> {
        let text = text(term).replace(&text(&Term::End), "$");
        let config =
            PikeVM::builder().thompson(Config::new().nfa_size_limit(Some(MAX_BYTES))).clone();
        let regex = config.build(&format!("^({text})$")).ok()?;
        let cache = regex.create_cache();
        Some(Self(regex, cache))
    }

    pub fn matches(&mut self, text: &str) -> bool {
        self.0.is_match(&mut self.1, text)
    }
}

/// Whether `term`, which uses no fragment, matches all of `input`.
pub fn matches(term: &Term, input: &str) -> bool {
    Matcher::new(term).is_some_and(|mut it| it.matches(input))
}

fn can_start(term: &Term, c: char) -> bool {
    match term {
        Term::Text(text) => text.starts_with(c),
        Term::Sequence(items) => {
            let optional = items.iter().take_while(|it| is_nullable(it)).count();
            items.iter().take(optional + 1).any(|it| can_start(it, c))
        }
        Term::Choice(_) | Term::Repeat { .. } => term.parts().iter().any(|it| can_start(it, c)),
        _ => matches(term, &c.to_string()),
    }
}

/// The rule `name`, with a repetition for the alternatives that start or end with it.
fn as_loop(name: &str, term: Term) -> Term {
    let own = Term::Name(name.to_owned());
    let optional = own.clone().repeat('?', false);
    let (mut before, mut rest, mut after) = (Vec::new(), Vec::new(), Vec::new());
    for alternative in term.clone().into_alternatives() {
        match &alternative.clone().into_items()[..] {
            [first, items @ ..] if *first == own => after.push(Term::sequence(items.to_vec())),
            [items @ .., last] if *last == own || *last == optional => {
                before.push(Term::sequence(items.to_vec()));
                rest.extend((*last == optional).then(|| Term::sequence(items.to_vec())));
            }
            _ => rest.push(alternative),
        }
    }
    let star = |all| Term::choice(all).repeat('*', false);
    let looped = Term::sequence([star(before), Term::choice(rest), star(after)]);
    if term.names().any(|it| it == name) && looped.names().all(|it| it != name) {
        looped
    } else {
        term
    }
}

/// A pattern can look for the end of the input only at its own end.
fn ends_last(term: Term, is_last: bool) -> Term {
    match term {
        Term::End if !is_last => Term::NEVER,
        Term::Sequence(items) => {
            let count = items.len();
            Term::sequence((1..).zip(items).map(|(n, item)| ends_last(item, is_last && n == count)))
        }
        Term::Choice(all) => Term::choice(all.into_iter().map(|it| ends_last(it, is_last))),
        Term::Repeat { item, sign, is_lazy } => {
            let may_end =
                is_last && sign == '+' && is_nullable(&item) && item.leaves().contains(&&Term::End);
            let repeated = ends_last(*item, false).repeat(sign, is_lazy);
            Term::choice([repeated, if may_end { Term::End } else { Term::NEVER }])
        }
        other => other,
    }
}

/// Whether `term` can be empty, if its fragments cannot.
fn is_nullable(term: &Term) -> bool {
    match term {
        Term::Sequence(items) => items.iter().all(is_nullable),
        Term::Choice(all) => all.iter().any(is_nullable),
        Term::Repeat { item, sign, .. } => *sign != '+' || is_nullable(item),
        other => *other == Term::End,
    }
}

fn without_empty(term: &Term) -> Term {
    match term {
        _ if !is_nullable(term) => term.clone(),
        Term::Sequence(items) => Term::choice((0..items.len().min(MAX_DEPTH)).map(|first| {
            Term::sequence(
                [without_empty(&items[first])].into_iter().chain(items[first + 1..].to_vec()),
            )
        })),
        Term::Choice(all) => Term::choice(all.iter().map(without_empty)),
        Term::Repeat { item, sign: '?', .. } => without_empty(item),
        Term::Repeat { item, is_lazy, .. } => without_empty(item).repeat('+', *is_lazy),
        _ => Term::NEVER,
    }
}

/// What would stand in brackets for a term from [`Patterns`], if that is one character.
pub fn set(term: &Term) -> Option<String> {
    match term {
        Term::Set(set) => Some(set.clone()),
        Term::Any => Some(ANY.to_owned()),
        Term::Text(text) => text.parse().ok().map(in_brackets),
        Term::Choice(all) if !all.is_empty() => all.iter().map(set).collect(),
        _ => None,
    }
}

/// How the letters of a fixed text may be written.
#[derive(Clone, Copy, PartialEq)]
pub enum Case {
    NoLetters,
    Exact,
    Any,
}

/// The one text that `term` matches, but for letter case.
pub fn spelling(term: &Term) -> Option<(String, Case)> {
    let case = |text: &str| {
        if text.to_lowercase() == text.to_uppercase() { Case::NoLetters } else { Case::Exact }
    };
    match term {
        Term::Text(text) => Some((text.clone(), case(text))),
        Term::Sequence(items) if !items.is_empty() => {
            items.iter().try_fold((String::new(), Case::NoLetters), |(text, case), item| {
                let (more, own) = spelling(item)?;
                let case = if case == Case::NoLetters { own } else { case };
                (own == case || own == Case::NoLetters).then(|| (text + &more, case))
            })
        }
        _ => match Vec::from_iter(set(term)?.chars())[..] {
            [c] | ['\\', c @ ('\\' | '[' | ']' | '^' | '-' | '&' | '~')] => {
                Some((c.into(), case(&c.to_string())))
            }
            [a, b] if a != b && a.eq_ignore_ascii_case(&b) => {
                Some((a.to_ascii_lowercase().into(), Case::Any))
            }
            _ => None,
        },
    }
}

/// The pattern for a term from [`Patterns`].
pub fn text(term: &Term) -> String {
    let grouped = |term: &Term, is_tight: bool| {
        if is_tight { text(term) } else { format!("({})", text(term)) }
    };
    if let Some(words) = caseless_words(term) {
        return format!("(?i-u:{})", words.join("|"));
    }
    match (term, set(term)) {
        (Term::Text(text), _) => text.chars().map(|c| escaped(c, r"\.+*?()|[]{}^$")).collect(),
        (Term::Set(set), _) if is_bracketed(set) => set.clone(),
        (_, Some(set)) => format!("[{set}]"),
        (Term::Name(name), _) => format!("(?&{name})"),
        (Term::End, _) => r"(?![\s\S])".to_owned(),
        (Term::Choice(all), _) if all.is_empty() => r"[^\s\S]".to_owned(),
        (Term::Choice(all), _) => Vec::from_iter(all.iter().map(text)).join("|"),
        (Term::Repeat { item, sign, is_lazy }, _) => {
            let is_one = set(item).is_some() || matches!(**item, Term::Name(_));
            format!("{}{sign}{}", grouped(item, is_one), if *is_lazy { "?" } else { "" })
        }
        _ => {
            let is_tight = |item| set(item).is_some() || !matches!(item, &Term::Choice(_));
            term.parts().iter().map(|item| grouped(item, is_tight(item))).collect()
        }
    }
}

/// The patterns for the words that `term` chooses among, if it takes each in any case of ASCII's letters.
fn caseless_words(term: &Term) -> Option<Vec<String>> {
    let all = if let Term::Choice(all) = term { all } else { std::slice::from_ref(term) };
    let words = all.iter().map(spelling).collect::<Option<Vec<_>>>()?;
    let fits = words.iter().all(|(word, case)| word.is_ascii() && *case != Case::Exact)
        && words.iter().any(|(word, case)| word.len() > 1 && *case == Case::Any);
    fits.then(|| words.into_iter().map(|(word, _)| text(&Term::Text(word))).collect())
}

/// Whether `set` is one pair of brackets already.
fn is_bracketed(set: &str) -> bool {
    let (mut depth, mut is_escaped) = (0, false);
    let mut closes = set.char_indices().filter(|&(_, c)| {
        depth += i32::from(!is_escaped && c == '[') - i32::from(!is_escaped && c == ']');
        is_escaped = !is_escaped && c == '\\';
        depth == 0
    });
    set.starts_with('[') && closes.next().is_some_and(|(at, _)| at + 1 == set.len())
}
