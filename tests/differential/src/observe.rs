//! What a parser did, as text. Each compiled batch gets a copy of this file, so it uses nothing
//! but the runtime.

use std::cell::RefCell;
use std::io::Read;
use std::ops::Range;

use ll1_runtime::{Error, ErrorKind, Node, Span, Spanned, Tree};

/// Separates the inputs of a batch, and its answers.
pub const RECORD: char = '\x1e';
/// Separates the parts of a record.
pub const FIELD: char = '\x1f';

thread_local!(static LOG: RefCell<Vec<String>> = const { RefCell::new(Vec::new()) });

thread_local! {
    /// The input with its address, and the furthest offset at which `parse` has run a predicate.
    static INPUT: RefCell<(String, usize, usize)> = const { RefCell::new((String::new(), 0, 0)) };
}

/// How far `parse` must agree with `tree`. It does not run the predicates on a way that later tokens
/// rule out, and lookahead cannot run every predicate in time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Promise {
    SameErrors,
    SameInput,
    NoMoreInput,
}

/// What an [`Observation`] has for the value where [`Promise::NoMoreInput`] was needed.
pub const LOST: &str = "lost";

/// Comes before each parse of a grammar with predicates.
pub fn begin(input: &str) {
    INPUT.set((input.to_owned(), input.as_ptr().addr(), 0));
}

/// Whether the predicate `id` holds for a token at `offset`.
pub fn holds(id: usize, offset: usize) -> bool {
    (offset + 3).pow(2) / (id + 2) % 3 != id
}

/// Every predicate. None holds at the end of the input.
pub fn ask(id: usize, next: &str) -> bool {
    INPUT.with_borrow_mut(|(_, address, furthest)| {
        let offset = next.as_ptr().addr() - *address;
        *furthest = offset.max(*furthest);
        !next.is_empty() && holds(id, offset)
    })
}

/// Every action that changes the state. Panics if a predicate that comes after it has been run.
pub fn changed(span: Span) {
    INPUT.with_borrow(|(input, _, furthest)| {
        let between = input.get(span.end..*furthest).unwrap_or("");
        assert!(
            span.start == span.end || between.trim().is_empty(),
            "a predicate was run before {span:?}"
        );
    });
}

/// Panics unless `validate` has said what `tree` does.
pub fn assert_validates<K>(verdict: Result<(), Error>, tree: &Tree<'_, K>, promise: Promise) {
    assert_agrees(verdict.as_ref().err(), tree, promise);
}

fn assert_agrees<K>(error: Option<&Error>, tree: &Tree<'_, K>, promise: Promise) {
    let first = tree.errors().first();
    if promise != Promise::SameErrors {
        let is_lost = promise == Promise::NoMoreInput && error.is_some();
        return assert!(
            is_lost || first.is_some() == error.is_some(),
            "`tree` and `parse` differ: {first:?} {error:?}"
        );
    }
    // With another lexer `parse` never sees the text, so only the messages may differ.
    let gist = |error: &Error| (error.kind(), error.span(), error.show());
    assert_eq!(first.map(gist), error.map(gist), "`tree` and `parse` differ");
    assert!(
        first == error || error.is_some_and(|error| error.line_column().is_none()),
        "{first:?} {error:?}"
    );
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Observation {
    /// The value or the error of `parse`.
    pub parsed: String,
    /// The actions that ran, in order.
    pub log: String,
    /// The outline of `tree`, or its first error.
    pub tree: String,
    /// What only has to be the same in both back ends: messages, empty spans and recovery.
    pub details: String,
}

impl Observation {
    /// Takes the log, and panics if `tree` breaks a promise that holds for every input.
    pub fn new<T: Show, K>(input: &str, parsed: Result<T, Error>, tree: &Tree<'_, K>) -> Self {
        Self::promising(Promise::SameErrors, input, parsed, tree)
    }

    /// The same for a grammar that may `promise` less.
    pub fn promising<T: Show, K>(
        promise: Promise,
        input: &str,
        parsed: Result<T, Error>,
        tree: &Tree<'_, K>,
    ) -> Self {
        let leaves = tree.root().preorder().filter(|node| node.children().next().is_none());
        assert_eq!(leaves.map(|leaf| leaf.text()).collect::<String>(), input, "not lossless");
        let error = parsed.as_ref().err();
        let is_syntax = error.is_none_or(|error| error.kind() != ErrorKind::Action);
        if is_syntax {
            assert_agrees(error, tree, promise);
        }
        let is_lost = error.is_some()
            && (is_syntax || promise == Promise::NoMoreInput)
            && tree.errors().is_empty();
        Self {
            details: format!("{error:?} {tree:?}"),
            parsed: if is_lost {
                LOST.to_owned()
            } else {
                parsed.map_or_else(|error| error.show(), |value| value.show())
            },
            log: take_log(),
            tree: tree.errors().first().map_or_else(|| tree.show(), Show::show),
        }
    }

    /// The offset and the expected tokens of the first error of `tree`, if it has one.
    pub fn refusal(&self) -> Option<(usize, Vec<&str>)> {
        let (start, list) = self.tree.strip_prefix("error at ")?.split_once(", expected ")?;
        let (mut labels, mut rest) = (Vec::new(), list);
        while !rest.is_empty() {
            // No label ends within its first three characters, and one of them is a comma.
            let end = rest[3..].find(',').map_or(rest.len(), |at| at + 3);
            labels.push(&rest[..end]);
            rest = rest.get(end + 1..).unwrap_or("");
        }
        Some((start.parse().ok()?, labels))
    }

    pub fn encode(self) -> String {
        [self.parsed, self.log, self.tree, self.details].join(&FIELD.to_string())
    }

    pub fn decode(record: &str) -> Self {
        let mut fields = record.split(FIELD);
        let mut next = || fields.next().unwrap_or_default().to_owned();
        Self { parsed: next(), log: next(), tree: next(), details: next() }
    }

    /// Runs `parser`. A panic becomes an observation that nothing expects.
    pub fn catching(parser: impl FnOnce() -> Self) -> Self {
        std::panic::catch_unwind(std::panic::AssertUnwindSafe(parser)).unwrap_or_else(|panic| {
            let parsed = format!("panic: {:?}", panic.downcast_ref::<String>());
            Self { log: take_log(), tree: parsed.clone(), parsed, ..Self::default() }
        })
    }
}

/// Panics unless the skipped text of a valid input is cut into the same leaves in `longer`, which
/// is the tree of that input with a mistake after it. The last match may take in the mistake.
pub fn assert_same_leaves<K>(input: &str, tree: &Tree<'_, K>, longer: &Tree<'_, K>) {
    let spans = |tree: &Tree<'_, K>, is_wanted: fn(&Node<'_, K>) -> bool| {
        let leaves = tree.root().preorder().filter(|node| node.is_token() && is_wanted(node));
        Vec::from_iter(leaves.map(|leaf| leaf.span()).filter(|span| span.end < input.len()))
    };
    let is_token = |leaf: &Node<'_, K>| !leaf.is_trivia();
    if tree.errors().is_empty() && spans(tree, is_token) == spans(longer, is_token) {
        let (valid, invalid) = (spans(tree, |_| true), spans(longer, |_| true));
        assert!(valid.starts_with(&invalid), "the skipped text differs: {valid:?} {invalid:?}");
    }
}

pub fn take_log() -> String {
    LOG.take().join(" ")
}

pub trait Show {
    fn show(&self) -> String;
}

/// The two types of rules. Neither is `Clone`, so no parser can use a value twice.
pub struct V(pub String);
pub struct W(pub String);

/// What an action can give.
pub trait Value {
    fn new(text: String) -> Self;
}

macro_rules! values {
    ($($ty:ident)*) => {$(
        impl Value for $ty {
            fn new(text: String) -> Self {
                Self(text)
            }
        }
        impl Show for $ty {
            fn show(&self) -> String {
                self.0.clone()
            }
        }
    )*};
}
values!(V W);

impl Value for () {
    fn new(_: String) {}
}

/// Every action: logs its call, and gives the same text.
pub fn act<T: Value>(label: &str, span: Option<Span>, values: &[&dyn Show]) -> T {
    let values = list(values.iter().map(|value| value.show()));
    let call = format!("{label}{}({values})", span.map_or(String::new(), |span| span.show()));
    LOG.with_borrow_mut(|log| log.push(call.clone()));
    T::new(call)
}

/// Every fallible action. It fails now and then, by its place in the log.
pub fn try_act<T: Value>(
    label: &str,
    span: Option<Span>,
    values: &[&dyn Show],
) -> Result<T, &'static str> {
    let value = act(label, span, values);
    if LOG.with_borrow(Vec::len) % 5 == 4 { Err("refused") } else { Ok(value) }
}

/// A `with` function that takes up to two more characters, short of a `;` or the last of Unicode.
pub fn two_more(_matched: &str, rest: &str) -> usize {
    rest.chars().take(2).take_while(|c| !matches!(c, ';' | '\u{10ffff}')).map(char::len_utf8).sum()
}

pub fn list(parts: impl IntoIterator<Item = String>) -> String {
    Vec::from_iter(parts).join(",")
}

pub fn syntax_error(start: usize, mut expected: Vec<String>) -> String {
    expected.sort();
    format!("error at {start}, expected {}", list(expected))
}

pub fn action_error(span: Span) -> String {
    format!("refused{}", span.show())
}

impl Show for Error {
    fn show(&self) -> String {
        match self.kind() {
            ErrorKind::Action => action_error(self.span()),
            ErrorKind::Unclosed => "unclosed".to_owned(),
            _ => syntax_error(self.span().start, self.expected().map(String::from).collect()),
        }
    }
}

/// An empty span may be anywhere in the skipped text around it.
impl Show for Span {
    fn show(&self) -> String {
        if self.start == self.end { "@".to_owned() } else { format!("@{:?}", self.range()) }
    }
}

impl<K> Show for Tree<'_, K> {
    fn show(&self) -> String {
        children(self.root())
    }
}

fn children<K>(node: Node<'_, K>) -> String {
    list(node.children().filter(|child| !child.is_trivia()).map(|child| {
        let head = format!("{}{}", child.name(), child.span().show());
        if child.is_token() { head } else { format!("{head}({})", children(child)) }
    }))
}

impl Show for &str {
    fn show(&self) -> String {
        format!("{self:?}")
    }
}

impl<T: Show> Show for Option<T> {
    fn show(&self) -> String {
        self.as_ref().map_or("None".to_owned(), |value| format!("Some({})", value.show()))
    }
}

impl<T: Show> Show for Vec<T> {
    fn show(&self) -> String {
        format!("[{}]", list(self.iter().map(Show::show)))
    }
}

impl<T: Show> Show for Spanned<T> {
    fn show(&self) -> String {
        self.value.show() + &self.span.show()
    }
}

macro_rules! tuples {
    ($(($($ty:ident $index:tt)*))*) => {$(
        impl<$($ty: Show),*> Show for ($($ty,)*) {
            fn show(&self) -> String {
                format!("({})", list([$(self.$index.show()),*]))
            }
        }
    )*};
}
tuples!(() (A 0 B 1) (A 0 B 1 C 2) (A 0 B 1 C 2 D 3));

/// A token of another lexer: the words between spaces.
pub struct Word<'input>(pub &'input str);

pub fn words(input: &str) -> impl Iterator<Item = (Word<'_>, Range<usize>)> {
    input.split_whitespace().map(|word| {
        let start = word.as_ptr().addr() - input.as_ptr().addr();
        (Word(word), start..start + word.len())
    })
}

/// The main function of a batch: answers each record of a parser's number and an input.
pub fn serve(parsers: &[fn(&str) -> Observation]) {
    let mut requests = String::new();
    std::io::stdin().read_to_string(&mut requests).expect("the inputs");
    for (parser, input) in requests.split(RECORD).filter_map(|record| record.split_once(FIELD)) {
        let parser = parsers[parser.parse::<usize>().expect("a parser's number")];
        print!("{}{RECORD}", Observation::catching(|| parser(input)).encode());
    }
}
