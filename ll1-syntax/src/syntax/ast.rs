//! The syntax tree. Rust code (types, actions, patterns) is kept as its place in the text.

use crate::source::Loc;
use crate::util::{LeanIterator, LeanVec};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Notation {
    #[default]
    Textbook,
    /// Textbook notation in which each letter is a symbol.
    Compact,
    Ebnf,
}

#[derive(Clone, Debug, Default)]
pub struct File {
    pub notation: Notation,
    pub attributes: Vec<Attribute>,
    pub tokens: Vec<TokenDecl>,
    /// The name and the pattern of each.
    pub fragments: Vec<[Name; 2]>,
    pub soft: Vec<(Word, Loc)>,
    pub layout: Option<LayoutDecl>,
    pub modes: Vec<Name>,
    /// The levels of `precedence`, loosest first.
    pub levels: Vec<LevelDecl>,
    pub rules: Vec<RuleDecl>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Name {
    pub text: String,
    pub loc: Loc,
}

/// `#[name]` or `#![name(argument)]`.
#[derive(Clone, Debug)]
pub struct Attribute {
    pub name: Name,
    pub argument: Option<Loc>,
    pub loc: Loc,
}

/// A symbol before names are resolved.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Word {
    Name(String),
    Literal(String),
    /// `$`
    End,
    Use(Box<Use>),
}

/// `name<a, b>`: a rule with parameters, and its arguments. Two are equal if they are at one place.
#[derive(Clone, Debug)]
pub struct Use {
    pub name: Name,
    pub args: Vec<Expr<Word>>,
}

impl Word {
    /// Those of a [`Use`].
    pub fn arguments(&self) -> &[Expr<Self>] {
        if let Self::Use(used) = self { &used.args } else { &[] }
    }
}

impl PartialEq for Use {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl Eq for Use {}

impl std::hash::Hash for Use {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.name.text.hash(state);
    }
}

/// `token …;` or `skip …;`
#[derive(Clone, Debug)]
pub struct TokenDecl {
    pub is_skip: bool,
    pub name: Option<(Word, Loc)>,
    pub label: Option<String>,
    pub ty: Option<Loc>,
    pub body: TokenBody,
    pub with: Option<Loc>,
    pub change: Option<ModeChange>,
    /// The mode whose block it stands in.
    pub mode: Option<Name>,
    pub loc: Loc,
}

#[derive(Clone, Debug)]
pub enum TokenBody {
    /// A literal, which is its own pattern; or a name, which has the pattern that it has elsewhere.
    Itself,
    /// A regular expression, with the place of its literal.
    Pattern(Name),
    Rust(RustToken),
    /// There was a syntax error.
    Broken,
}

/// `PATTERN if CONDITION => VALUE`, for a token of the user's lexer.
#[derive(Clone, Copy, Debug)]
pub struct RustToken {
    pub pattern: Loc,
    pub condition: Option<Loc>,
    pub value: Option<Loc>,
}

#[derive(Clone, Debug)]
pub enum ModeChange {
    Push(Name),
    Switch(Name),
    Pop,
}

/// `layout { … }`
#[derive(Clone, Debug, Default)]
pub struct LayoutDecl {
    /// The name and the label of `newline`, `indent` and `dedent`.
    pub tokens: [Option<(Name, Option<String>)>; 3],
    pub brackets: Vec<[(Word, Loc); 2]>,
    /// Its keyword, and all of it.
    pub loc: Loc,
    pub whole: Loc,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fixity {
    Left,
    Right,
    NonAssoc,
    Prefix,
    Postfix,
}

#[derive(Clone, Debug)]
pub struct LevelDecl {
    pub fixity: Fixity,
    pub operators: Vec<(Word, Loc)>,
    /// From its first word to its last operator.
    pub loc: Loc,
}

/// What stands before a rule's name.
#[derive(Clone, Debug, Default)]
pub struct Preamble {
    pub docs: Vec<Doc>,
    pub attributes: Vec<Attribute>,
    /// `pub`, `pub(crate)` or the like.
    pub visibility: Option<Loc>,
}

#[derive(Clone, Debug)]
pub enum Doc {
    /// What follows `///`.
    Line(String),
    /// The Rust after `#[doc =`.
    Expr(Loc),
}

#[derive(Clone, Debug)]
pub struct RuleDecl {
    pub preamble: Preamble,
    pub name: Name,
    pub params: Vec<Name>,
    /// What parse errors call it.
    pub label: Option<String>,
    pub ty: Option<Loc>,
    pub alternatives: Vec<Alternative<Word>>,
    /// From the name to the end, with the terminator if there is one.
    pub loc: Loc,
    pub is_broken: bool,
}

/// An alternative of a rule or of a group, over symbols of type `S`.
#[derive(Clone, Debug)]
pub struct Alternative<S> {
    pub prec: Option<Prec<Word>>,
    /// What `#[node(…)]` names.
    pub node: Option<Name>,
    pub guard: Option<Guard<S>>,
    pub items: Vec<Item<S>>,
    pub action: Option<Action>,
    /// Without the action. For an empty alternative, its `ε` or the `|` or arrow before it.
    pub loc: Loc,
}

/// `#[prec(X)]` or `#[prec(left = X, right = Y)]`, with an `L` for what names a level.
#[derive(Clone, Debug)]
pub struct Prec<L> {
    pub left: Option<L>,
    pub right: Option<L>,
    /// Whether it has the second form. The first gives both sides the same level.
    pub names_sides: bool,
    pub loc: Loc,
}

impl<L> Prec<L> {
    pub fn levels(&self) -> impl Iterator<Item = &L> {
        self.left.iter().chain(&self.right)
    }

    pub fn map<M>(&self, mut change: impl FnMut(&L) -> M) -> Prec<M> {
        let (left, right) = (self.left.as_ref().map(&mut change), self.right.as_ref().map(change));
        Prec { left, right, names_sides: self.names_sides, loc: self.loc }
    }
}

impl<L: std::fmt::Display> std::fmt::Display for Prec<L> {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match (&self.left, &self.right) {
            (Some(both), _) if !self.names_sides => write!(out, "#[prec({both})]"),
            (Some(left), Some(right)) => write!(out, "#[prec(left = {left}, right = {right})]"),
            (Some(left), None) => write!(out, "#[prec(left = {left})]"),
            (None, Some(right)) => write!(out, "#[prec(right = {right})]"),
            (None, None) => Ok(()),
        }
    }
}

/// `&(a (b | c))`, a predicate `&{ … }`, or one of each.
#[derive(Clone, Debug)]
pub struct Guard<S> {
    /// For each of the next tokens, what it may be. Empty if there is only a predicate.
    pub tokens: Vec<Vec<(S, Loc)>>,
    pub predicate: Option<Action>,
    /// Whether it is `!(…)`, which holds when the tokens are not these.
    pub is_negative: bool,
    /// The items before it: none, or the left operand of an operator.
    pub place: usize,
    pub loc: Loc,
}

impl<S> Guard<S> {
    /// What stands before its bracket.
    pub fn sign(&self) -> char {
        if self.is_negative { '!' } else { '&' }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Action {
    /// Between the braces, without the `?`.
    pub code: Loc,
    pub is_fallible: bool,
    pub loc: Loc,
}

#[derive(Clone, Debug)]
pub struct Item<S> {
    pub binding: Option<Binding>,
    pub expr: Expr<S>,
}

#[derive(Clone, Debug)]
pub struct Binding {
    pub name: Name,
    pub is_mut: bool,
}

#[derive(Clone, Debug)]
pub struct Expr<S> {
    pub kind: ExprKind<S>,
    pub loc: Loc,
}

#[derive(Clone, Debug)]
pub enum ExprKind<S> {
    Symbol(S),
    Group(Vec<Alternative<S>>),
    Optional(Box<Expr<S>>),
    Repeat(Box<Repeat<S>>),
    Spanned(Box<Expr<S>>),
}

#[derive(Clone, Debug)]
pub struct Repeat<S> {
    pub item: Expr<S>,
    pub at_least_one: bool,
    pub separator: Option<Expr<S>>,
    /// Whether one separator may come after the last item.
    pub allows_trailing: bool,
}

impl File {
    /// What `#![notation(…)]` asks for. `text` is the grammar's.
    pub fn forced_notation(&self, text: &str) -> Option<Notation> {
        let attribute = self.attributes.iter().find(|it| it.name.text == "notation")?;
        match &text[attribute.argument?.range()] {
            "textbook" => Some(Notation::Textbook),
            "compact" => Some(Notation::Compact),
            "ebnf" => Some(Notation::Ebnf),
            _ => None,
        }
    }
}

impl<S> Alternative<S> {
    /// Plain symbols in a row.
    pub fn of_symbols(symbols: impl IntoIterator<Item = (S, Loc)>, loc: Loc) -> Self {
        let item = |(symbol, loc)| Item { binding: None, expr: Expr::symbol(symbol, loc) };
        Self {
            prec: None,
            node: None,
            guard: None,
            items: symbols.into_iter().map(item).into_vec(),
            action: None,
            loc,
        }
    }

    /// Calls `visit` on this and on the alternatives of every group inside it.
    pub fn visit_alternatives<'a>(&'a self, visit: &mut dyn FnMut(&'a Self)) {
        visit(self);
        self.visit(&mut |expr| {
            if let ExprKind::Group(inner) = &expr.kind {
                inner.iter().each(&mut *visit);
            }
        });
    }

    /// Calls `visit` on every expression, outer ones first.
    pub fn visit<'a>(&'a self, visit: &mut impl FnMut(&'a Expr<S>)) {
        self.items.iter().each(|item| item.expr.visit(visit));
    }
}

impl<S> Expr<S> {
    pub fn symbol(symbol: S, loc: Loc) -> Self {
        Self { kind: ExprKind::Symbol(symbol), loc }
    }

    /// How deeply it nests, if each symbol has these `arguments`.
    pub fn height(&self, arguments: fn(&S) -> &[Self]) -> usize {
        let (mut work, mut height) = (vec![(self, 0)], 0);
        while let Some((expr, depth)) = work.pop() {
            height = height.max(depth);
            let inner: Vec<&Self> = match &expr.kind {
                ExprKind::Symbol(symbol) => arguments(symbol).iter().into_vec(),
                ExprKind::Group(alts) => {
                    alts.iter().flat_map(|a| &a.items).map(|i| &i.expr).into_vec()
                }
                ExprKind::Optional(inner) | ExprKind::Spanned(inner) => vec![inner],
                ExprKind::Repeat(repeat) => {
                    [&repeat.item].into_iter().chain(&repeat.separator).into_vec()
                }
            };
            work.push_all(inner.into_iter().map(|inner| (inner, depth + 1)));
        }
        height
    }

    /// Calls `visit` on this and every expression inside it.
    pub fn visit<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        visit(self);
        match &self.kind {
            ExprKind::Symbol(_) => {}
            ExprKind::Group(alternatives) => alternatives.iter().each(|alt| alt.visit(visit)),
            ExprKind::Optional(inner) | ExprKind::Spanned(inner) => inner.visit(visit),
            ExprKind::Repeat(repeat) => {
                repeat.item.visit(visit);
                repeat.separator.iter().each(|separator| separator.visit(visit));
            }
        }
    }
}
