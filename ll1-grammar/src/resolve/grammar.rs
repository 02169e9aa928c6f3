//! The grammar as the user wrote it.

use ll1_runtime::__internal::{Kind, ModeChange};

use super::Generics;
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Loc;
use crate::syntax::{Alternative, Doc, Expr, Fixity, Name, Notation, TokenBody, Word, rust};
pub use crate::util::TermId;
use crate::util::{HashMap, LeanVec, ticks};
use ll1_syntax::index_type;

index_type!(
    /// A rule that the user wrote.
    RuleId
);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sym {
    Terminal(TermId),
    Rule(RuleId),
}

#[derive(Clone, Debug, Default)]
pub struct Grammar {
    pub notation: Notation,
    pub options: Options,
    /// Whether some rule has a type or an action. If none has, `parse` gives the tree.
    pub is_typed: bool,
    /// The end of the input, then the others as they first appear.
    pub terminals: Vec<Terminal>,
    /// The kinds of skipped text. The first is for all that has no name.
    pub skips: Vec<Skip>,
    /// What the lexer matches: the declarations in order, then the other literals.
    pub tokens: Vec<TokenRule>,
    pub modes: Vec<String>,
    /// The name and the pattern of each.
    pub fragments: Vec<[Name; 2]>,
    pub layout: Option<Layout>,
    /// Loosest first.
    pub levels: Vec<Level>,
    /// The start rule is first. One with parameters is here once for each list of arguments, after
    /// the others, and after any that its arguments name.
    pub rules: Vec<Rule>,
    /// One for each rule as written, then those of `#[node]`, and then those of instances.
    pub nodes: Vec<NodeKind>,
    /// The place in `nodes` of each name, in no instance or in one.
    pub node_numbers: HashMap<(String, Option<RuleId>), usize>,
}

/// A kind of node that is no leaf.
#[derive(Clone, Debug)]
pub struct NodeKind {
    pub name: Name,
    /// The instance that it is for, and the place in [`Grammar::nodes`] of the kind that it is shown as.
    pub instance: Option<(RuleId, usize)>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Backend {
    #[default]
    Recursive,
    Table,
}

/// How far a choice may look where one token does not decide it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Lookahead {
    Tokens(usize),
    Unbounded,
}

impl Default for Lookahead {
    fn default() -> Self {
        Self::Tokens(1)
    }
}

impl Lookahead {
    /// Whether it is more than one token.
    pub fn reads(self) -> bool {
        self != Self::default()
    }
}

/// The attributes of the whole grammar. A type is kept as its place.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub backend: Backend,
    pub rewrite: bool,
    pub greedy: Option<Loc>,
    pub lookahead: Lookahead,
    pub generics: Generics,
    pub state: Option<Loc>,
    /// Whether to generate the typed tree, and the functions that only accept or refuse.
    pub ast: bool,
    pub validate: bool,
    pub tokens: Option<Loc>,
    pub max_depth: usize,
    /// `None` for the default, which depends on the target.
    pub max_stack: Option<usize>,
    pub ignore_case: bool,
    pub no_skip: bool,
    pub is_notation_forced: bool,
    /// The warnings that `#![allow]` silences.
    pub allowed: Vec<Code>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TerminalClass {
    End,
    /// It matches its own name.
    Literal,
    Token,
    /// It stands in for something that has an error.
    Placeholder,
}

#[derive(Clone, Debug)]
pub struct Terminal {
    /// A token's name, or a literal's text.
    pub name: String,
    pub class: TerminalClass,
    pub label: Option<String>,
    /// The type of its value, for a token of the user's lexer.
    pub ty: Option<Loc>,
    /// Its place in a `soft` declaration.
    pub soft: Option<Loc>,
    /// Its declaration or first use.
    pub loc: Loc,
}

#[derive(Clone, Debug)]
pub struct Skip {
    pub name: String,
    pub label: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    Terminal(TermId),
    Skip(usize),
}

#[derive(Clone, Debug)]
pub struct TokenRule {
    pub target: Target,
    pub body: TokenBody,
    pub with: Option<Loc>,
    pub change: ModeChange,
    pub mode: usize,
    pub loc: Loc,
}

#[derive(Clone, Debug)]
pub struct Layout {
    pub newline: TermId,
    /// `indent` and `dedent`.
    pub blocks: Option<[TermId; 2]>,
    pub brackets: Vec<[TermId; 2]>,
}

#[derive(Clone, Debug)]
pub struct Level {
    pub fixity: Fixity,
    /// A rule stands for the tokens that it can start with.
    pub operators: Vec<(Sym, Loc)>,
    /// All that the level lists, for `#[prec]`, which may name what is no symbol.
    pub words: Vec<Word>,
    pub loc: Loc,
}

#[derive(Clone, Debug)]
pub struct Rule {
    /// With its arguments, if it has any.
    pub name: String,
    /// What parse errors call it.
    pub label: Option<String>,
    pub instance: Option<Instance>,
    /// The name in its first definition.
    pub loc: Loc,
    /// Each definition, from the name to the terminator.
    pub definitions: Vec<Loc>,
    pub docs: Vec<Doc>,
    pub ty: Option<Loc>,
    /// Its `pub`, `pub(crate)` or the like.
    pub visibility: Option<Loc>,
    pub greedy: Option<Loc>,
    /// Its own attribute, which beats the grammar's, with the place of that.
    pub lookahead: Option<(Lookahead, Loc)>,
    pub is_transparent: bool,
    /// The warnings that `#[allow]` silences.
    pub allowed: Vec<Code>,
    /// Whether an error has been reported that leaves its meaning unknown.
    pub is_broken: bool,
    pub alternatives: Vec<Alternative<Sym>>,
}

/// What makes a rule one use of a rule with parameters.
#[derive(Clone, Debug)]
pub struct Instance {
    /// The name without arguments.
    pub template: String,
    /// Each parameter's name, with its argument.
    pub args: Vec<(String, Expr<Sym>)>,
    /// The first use with these arguments, and the rule that has that.
    pub used_at: Loc,
    pub used_in: RuleId,
}

impl Terminal {
    pub(super) fn new(name: &str, class: TerminalClass, loc: Loc) -> Self {
        Self { name: name.to_owned(), class, label: None, ty: None, soft: None, loc }
    }

    /// How a grammar in EBNF notation writes it.
    pub fn spelling(&self) -> String {
        match self.class {
            TerminalClass::Literal => format!("{:?}", self.name),
            _ => self.name.clone(),
        }
    }

    /// How a parse error names it.
    pub fn shown(&self) -> String {
        match (&self.label, self.class) {
            (Some(label), _) => label.replace(['\n', '\r'], " "),
            (None, TerminalClass::End) => "end of input".to_owned(),
            (None, TerminalClass::Literal) => ticks(&self.name),
            (None, _) => self.name.clone(),
        }
    }
}

impl Rule {
    pub(super) fn new(name: &str, loc: Loc) -> Self {
        Self {
            name: name.to_owned(),
            label: None,
            instance: None,
            loc,
            definitions: Vec::new(),
            docs: Vec::new(),
            ty: None,
            visibility: None,
            greedy: None,
            lookahead: None,
            is_transparent: false,
            allowed: Vec::new(),
            is_broken: false,
            alternatives: Vec::new(),
        }
    }

    /// The name without arguments.
    pub fn stem(&self) -> &str {
        self.instance.as_ref().map_or(&self.name, |instance| &instance.template)
    }

    /// Whether `loc` is in one of its definitions.
    pub fn contains(&self, loc: Loc) -> bool {
        self.definitions.iter().any(|place| place.range().contains(&loc.start))
    }
}

/// A name as part of a Rust identifier: `E'` gives `E_prime`, `a-b` gives `a_b`, and `list<",", a>`
/// gives `list_a`.
pub fn snake(name: &str) -> String {
    let plain = |c: char| match c {
        '-' => '_',
        '₀'..='₉' => char::from(b'0' + (u32::from(c) - u32::from('₀')) as u8),
        c => c,
    };
    let name: String = name.replace('\'', "_prime").chars().map(plain).collect();
    if !name.contains('<') {
        return name;
    }
    let words = rust::code_tokens(&name)
        .map(|(_, word)| word)
        .filter(|word| rust::word_len(word) == word.len());
    Vec::of(words.take(8)).join("_")
}

/// A name as that of a Rust type: `if_stmt` gives `IfStmt`.
pub fn camel(name: &str) -> String {
    let word = |word: &str| {
        let mut letters = word.chars();
        letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect::<String>()
    };
    snake(name).split('_').map(word).collect()
}

impl Grammar {
    /// The rules that get a public function: the start rule, and each `pub` one.
    pub fn entries(&self) -> impl Iterator<Item = RuleId> + '_ {
        (0..self.rules.len())
            .map(RuleId)
            .filter(|&id| id.0 == 0 || self.rules[id].visibility.is_some())
    }

    /// Whether `allow` silences the warning `code` at `loc`: on the grammar, or on the rule there.
    pub fn allows(&self, code: Code, loc: Loc) -> bool {
        let holds = |rule: &Rule| {
            let mut places = rule.definitions.iter().chain(&rule.greedy);
            rule.allowed.contains(&code) && places.any(|place| place.range().contains(&loc.start))
        };
        !code.is_error() && (self.options.allowed.contains(&code) || self.rules.iter().any(holds))
    }

    /// The terminal that is the same as `other`, which is from another version of the grammar.
    pub fn terminal_like(&self, other: &Terminal) -> Option<TermId> {
        let is_same = |own: &Terminal| (&own.name, own.class) == (&other.name, other.class);
        self.terminals.iter().position(is_same).map(TermId)
    }

    /// The kind of text that no token matches.
    pub fn invalid_kind(&self) -> Kind {
        self.terminals.len() as Kind
    }

    pub fn target_kind(&self, target: Target) -> Kind {
        match target {
            Target::Terminal(terminal) => terminal.0 as Kind,
            Target::Skip(skip) => (self.terminals.len() + 1 + skip) as Kind,
        }
    }

    fn node_kind(&self, name: &str, rule: RuleId) -> Kind {
        let key = (name.to_owned(), self.rules[rule].instance.as_ref().map(|_| rule));
        self.target_kind(Target::Skip(self.skips.len() + self.node_numbers.get(&key).unwrap_or(&0)))
    }

    /// The kind that is named after `rule`.
    pub fn rule_kind(&self, rule: RuleId) -> Kind {
        self.node_kind(self.rules[rule].stem(), rule)
    }

    /// The kind of the node that `alternative` of `rule` makes, if it makes one.
    pub fn alternative_kind(&self, rule: RuleId, alternative: &Alternative<Sym>) -> Option<Kind> {
        match &alternative.node {
            Some(node) => Some(self.node_kind(&node.text, rule)),
            None => (!self.rules[rule].is_transparent).then(|| self.rule_kind(rule)),
        }
    }

    pub fn kind_count(&self) -> usize {
        self.terminals.len() + 1 + self.skips.len() + self.nodes.len()
    }

    /// Adds a label for the use of `rule` to each of `found` that points into it, if it has parameters.
    pub fn point_at_use(&self, rule: RuleId, found: &mut [Diagnostic]) {
        let (own, mut outer) = (&self.rules[rule], &self.rules[rule]);
        let Some(first) = &own.instance else { return };
        let mut last = first.used_at;
        while let Some(instance) = &outer.instance {
            (last, outer) = (instance.used_at, &self.rules[instance.used_in]);
        }
        for diagnostic in
            found.iter_mut().filter(|it| it.labels.iter().any(|label| own.contains(label.0)))
        {
            for (loc, remark) in [
                (first.used_at, format!("in this use of `{}`", first.template)),
                (last, "which this leads to".to_owned()),
            ] {
                if diagnostic.labels.iter().all(|label| label.0 != loc) {
                    diagnostic.labels.push((loc, remark));
                }
            }
        }
    }

    /// Whether `loc` is in a rule with parameters, where each use may have the same mistake.
    pub fn is_in_template(&self, loc: Loc) -> bool {
        self.rules.iter().any(|rule| rule.instance.is_some() && rule.contains(loc))
    }
}
