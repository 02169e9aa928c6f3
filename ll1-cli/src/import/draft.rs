//! A grammar between its reader and the printer.

use std::collections::HashSet;

use ll1_grammar::syntax::{self, Alternative, ExprKind, Fixity, Word};

/// The most lines that one remark lists.
const LINES: usize = 200;

#[derive(Clone, Default)]
pub struct Draft {
    /// The comments before and after all else.
    pub header: Vec<String>,
    pub footer: Vec<String>,
    pub attributes: Vec<&'static str>,
    /// Whether its notation promises a parser for every sentence, so that it is no exercise in LL(1).
    pub is_general: bool,
    pub tokens: Vec<Declaration>,
    pub modes: Vec<String>,
    pub soft: Vec<Expr>,
    /// The levels of precedence, loosest first.
    pub levels: Vec<(Fixity, Vec<Expr>)>,
    /// The first is the start rule. Several may have one name.
    pub rules: Vec<Rule>,
    /// Whether the start rule was not the first, and nothing named it.
    pub is_start_guessed: bool,
    /// What could not be carried over.
    pub remarks: Vec<(Place, String)>,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Place {
    pub path: String,
    pub line: usize,
}

/// The comments that go with a line.
#[derive(Clone, Default)]
pub struct Notes {
    pub above: Vec<String>,
    pub after: Vec<String>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Sort {
    Token,
    Skip,
    Fragment,
}

#[derive(Clone)]
pub struct Declaration {
    pub sort: Sort,
    /// May be empty. That of a literal only goes into a comment.
    pub name: String,
    pub pattern: String,
    /// The text by which rules know it, in place of its name and pattern.
    pub literal: Option<String>,
    /// Such as `push(m)`; or empty.
    pub change: String,
    pub mode: Option<String>,
    pub notes: Notes,
}

#[derive(Clone, Default)]
pub struct Rule {
    pub name: String,
    pub alternatives: Vec<Vec<Expr>>,
    pub is_transparent: bool,
    pub comments: Vec<String>,
    /// For each alternative; or empty.
    pub notes: Vec<Notes>,
    /// For each alternative, its place among all those of this name if `lookahead` is to give the
    /// same trees; or empty.
    pub ranks: Vec<usize>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Expr {
    /// A rule, or else a terminal that matches its own spelling.
    Name(String),
    /// A declared token, or a level.
    Token(String),
    Literal(String),
    End,
    /// `&($)`, which starts its alternative.
    AtEnd,
    /// `#[prec(…)]`, `#[prec(right = …)]` and `#[node(…)]`, which do too.
    Prec(Box<Expr>),
    RightPrec(Box<Expr>),
    Node(String),
    Labelled(String, Box<Expr>),
    Group(Vec<Vec<Expr>>),
    /// With `?`, `*` or `+`.
    Suffixed(Box<Expr>, char),
}

/// The names that are in use.
pub struct Names(HashSet<String>);

impl Names {
    pub fn new<'a>(taken: impl IntoIterator<Item = &'a str>) -> Self {
        Self(taken.into_iter().map(str::to_owned).collect())
    }

    /// `name`, with a number if it is in use.
    pub fn fresh(&mut self, name: &str) -> String {
        self.fresh_by(name, "_")
    }

    pub fn fresh_by(&mut self, name: &str, gap: &str) -> String {
        let mut names =
            [name.to_owned()].into_iter().chain((2..).map(|n| format!("{name}{gap}{n}")));
        names.find(|name| self.0.insert(name.clone())).unwrap_or_default()
    }
}

impl Declaration {
    pub fn pattern(sort: Sort, name: &str, pattern: String) -> Self {
        let (literal, change, mode, notes) = Default::default();
        Self { sort, name: name.to_owned(), pattern, literal, change, mode, notes }
    }
}

impl Rule {
    pub fn new(name: String, alternatives: Vec<Vec<Expr>>) -> Self {
        Self { name, alternatives, ..Self::default() }
    }

    /// All its expressions, at any depth.
    pub fn exprs(&self) -> Vec<&Expr> {
        let (mut all, mut next) = (Vec::from_iter(self.alternatives.iter().flatten()), 0);
        while let Some(&expr) = all.get(next) {
            match expr {
                Expr::Labelled(_, inner) | Expr::Suffixed(inner, _) => all.push(inner),
                Expr::Group(inner) => all.extend(inner.iter().flatten()),
                _ => {}
            }
            next += 1;
        }
        all
    }
}

impl Expr {
    /// `items` as one expression.
    pub fn of(mut items: Vec<Self>) -> Self {
        if items.len() == 1 { items.remove(0) } else { Self::Group(vec![items]) }
    }

    pub fn unlabelled(&self) -> &Self {
        if let Self::Labelled(_, inner) = self { inner } else { self }
    }

    /// Applies `change` to all inside it, and then to itself.
    fn change(&mut self, change: &mut impl FnMut(&mut Self)) {
        match self {
            Self::Labelled(_, inner) | Self::Suffixed(inner, _) => inner.change(change),
            Self::Group(inner) => inner.iter_mut().flatten().for_each(|it| it.change(change)),
            _ => {}
        }
        change(self);
    }
}

impl Draft {
    /// The rules of a grammar that has nothing else, such as one from a slide; otherwise `None`.
    pub fn of_plain(file: &syntax::File) -> Option<Self> {
        let rule = |rule: &syntax::RuleDecl| {
            let alternatives = alternatives(&rule.alternatives).filter(|_| rule.ty.is_none())?;
            Some(Rule::new(rule.name.text.clone(), alternatives))
        };
        let is_bare = file.tokens.is_empty() && file.levels.is_empty() && file.soft.is_empty();
        let rules = file.rules.iter().map(rule).collect::<Option<_>>().filter(|_| is_bare)?;
        Some(Self { rules, ..Self::default() })
    }

    pub fn remark(&mut self, place: &Place, remark: String) {
        self.remarks.push((place.clone(), remark));
    }

    pub fn remarks_at(&mut self, place: &Place, remarks: impl Iterator<Item = String>) {
        remarks.for_each(|remark| self.remark(place, remark));
    }

    /// One remark that says `what` of all these `lines`, if there are any.
    pub fn left_out(&mut self, path: &str, what: &str, mut lines: Vec<usize>) {
        lines.sort_unstable();
        lines.dedup();
        for lines in lines.chunks(LINES) {
            let all = Vec::from_iter(lines.iter().map(usize::to_string)).join(", ");
            let remark =
                if lines.len() > 1 { format!("{what}, on lines {all}") } else { what.to_owned() };
            self.remark(&Place { path: path.to_owned(), line: lines[0] }, remark);
        }
    }

    pub fn change_exprs(&mut self, mut change: impl FnMut(&mut Expr)) {
        let items = self.rules.iter_mut().flat_map(|it| &mut it.alternatives).flatten();
        items.for_each(|it| it.change(&mut change));
    }

    /// Sorts the alternatives that have [`ranks`](Rule::ranks), each with its notes.
    pub fn sort_alternatives(&mut self) {
        let (mut places, mut ranked) = (Vec::new(), Vec::new());
        for (index, rule) in self.rules.iter().enumerate() {
            for (place, &rank) in rule.ranks.iter().enumerate() {
                places.push((rule.name.clone(), index, place));
                let own = (rule.alternatives[place].clone(), rule.notes[place].clone());
                ranked.push(((rule.name.clone(), rank), own));
            }
        }
        places.sort();
        ranked.sort_by(|a, b| a.0.cmp(&b.0));
        for ((_, index, place), (_, (items, notes))) in places.into_iter().zip(ranked) {
            let rule = &mut self.rules[index];
            (rule.alternatives[place], rule.notes[place]) = (items, notes);
        }
    }

    /// The rules that some other rule uses.
    pub fn used(&self) -> HashSet<&str> {
        let calls = self.rules.iter().flat_map(|rule| {
            rule.exprs().into_iter().filter_map(|expr| match expr {
                Expr::Name(name) if *name != rule.name => Some(name.as_str()),
                _ => None,
            })
        });
        calls.collect()
    }

    /// Starts at the first rule that no other uses and that has the end of the input, if there is one.
    pub fn guess_start(&mut self) {
        let used = self.used();
        let is_top =
            |rule: &Rule| !used.contains(rule.name.as_str()) && rule.exprs().contains(&&Expr::End);
        if let Some(place) = self.rules.iter().position(is_top) {
            self.rules[..=place].rotate_right(1);
            self.is_start_guessed = place > 0;
        }
    }

    /// Moves the rule `name` to the top.
    pub fn start_at(&mut self, name: &str) -> Result<(), String> {
        self.rules.sort_by_key(|rule| rule.name != name);
        match self.rules.first().is_some_and(|first| first.name == name) {
            true => Ok(()),
            false => Err(format!("the start rule `{name}` is not defined")),
        }
    }
}

fn alternatives(all: &[Alternative<Word>]) -> Option<Vec<Vec<Expr>>> {
    let alternative = |it: &Alternative<Word>| {
        let items = it.items.iter().map(|item| expr(&item.expr).filter(|_| item.binding.is_none()));
        items.collect::<Option<_>>().filter(|_| {
            it.guard.is_none() && it.prec.is_none() && it.node.is_none() && it.action.is_none()
        })
    };
    all.iter().map(alternative).collect()
}

fn expr(written: &syntax::Expr<Word>) -> Option<Expr> {
    let suffixed = |inner, sign| Some(Expr::Suffixed(Box::new(expr(inner)?), sign));
    match &written.kind {
        ExprKind::Symbol(Word::Name(name)) => Some(Expr::Name(name.clone())),
        ExprKind::Symbol(Word::Literal(text)) => Some(Expr::Literal(text.clone())),
        ExprKind::Symbol(Word::End) => Some(Expr::End),
        ExprKind::Group(inner) => alternatives(inner).map(Expr::Group),
        ExprKind::Optional(inner) => suffixed(inner, '?'),
        ExprKind::Repeat(repeat) if repeat.separator.is_none() => {
            suffixed(&repeat.item, if repeat.at_least_one { '+' } else { '*' })
        }
        ExprKind::Symbol(Word::Use(_)) | ExprKind::Repeat(_) | ExprKind::Spanned(_) => None,
    }
}
