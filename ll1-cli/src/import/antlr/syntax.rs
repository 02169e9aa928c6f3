//! Reads one file of ANTLR 4.

use ll1_runtime::{Span, Spanned};

use crate::import::term::Term;
use crate::import::{code, pattern};

/// A name with its value, of an option, or with its argument, of a lexer command.
pub type Setting<'a> = (&'a str, &'a str);

pub enum Item<'a> {
    Options(Vec<Setting<'a>>),
    Imports(Vec<&'a str>),

    Mode(&'a str),
    Rule(Rule<'a>),
    Other,
}

pub struct Rule<'a> {
    pub name: &'a str,
    pub is_fragment: bool,
    pub options: Vec<Setting<'a>>,
    pub alternatives: Vec<Spanned<Alternative<'a>>>,
}

pub struct Alternative<'a> {
    pub items: Vec<Term>,
    pub is_right: bool,
    pub commands: Vec<Setting<'a>>,
    pub label: Option<&'a str>,
}

/// The target code that was passed over.
#[derive(Default)]
pub struct Code {
    pub actions: Vec<Span>,
    pub predicates: Vec<Span>,
    /// `<assoc=right>` where ANTLR 4 ignores it.
    pub misplaced: Vec<Span>,
}

ll1_macro::ll1_grammar! {
    #![state(Code)]
    #![max_depth(50)]
    #![lookahead(2)]

    skip r"\s+";
    skip COMMENT "a comment" = r"//[^\n]*|(?s:/\*.*?\*/)";
    token OPTIONS "`options`" = r"options\s*\{";
    token TOKENS "`tokens`" = r"tokens\s*\{";
    token CHANNELS "`channels`" = r"channels\s*\{";
    token NAME "a name" = r"[\pL_]\w*";
    token NUMBER "a number" = r"[0-9]+";
    token LITERAL "a literal" = r"'([^'\\\n]|\\.)*'";
    token SET "a set" = r"\[([^\]\\]|\\.)*\]";
    token ARGUMENTS "arguments" = r"\[([^\[\]]|\[[^\[\]]*\])*\]";
    token CODE "code in braces" = r"\{" with code;
    soft ARGUMENTS;

    file: (Spanned<&'input str>, Vec<Spanned<Item<'input>>>)
        -> ("lexer" | "parser")? "grammar" name:@NAME ";" items:@item* { (name, items) };

    item: Item<'input>
        -> all:options { Item::Options(all) }
        |  "import" names:imported ++ "," ";" { Item::Imports(names) }

        |  (TOKENS | CHANNELS) NAME **? "," "}" { Item::Other }
        |  named_action { Item::Other }
        |  "mode" name:NAME ";" { Item::Mode(name) }
        |  rule:rule { Item::Rule(rule) };
    imported: &'input str -> name:NAME other:("=" NAME)? { other.unwrap_or(name) };
    options: Vec<Setting<'input>> -> OPTIONS all:(setting ";")* "}" { all };
    setting: Setting<'input> -> name:NAME "=" value:value { (name, value) };
    value: &'input str -> name:NAME ("." NAME)* { name } | LITERAL | NUMBER | CODE;
    named_action -> "@" ((NAME | "lexer" | "parser") "::")? NAME action;
    action -> CODE { state.actions.push(span) };
    arguments -> (ARGUMENTS | SET) { state.actions.push(span) };

    rule: Rule<'input>
        -> fragment:"fragment"? name:NAME arguments? options:prequel* ":" alternatives:@alternative ++ "|" ";" handler* {
            Rule { name, is_fragment: fragment.is_some(), options: options.concat(), alternatives }
        };
    prequel: Vec<Setting<'input>>
        -> options
        |  ("returns" | "locals") arguments { Vec::new() }
        |  "throws" NAME ++ "," { Vec::new() }
        |  named_action { Vec::new() };
    handler -> "catch" arguments action | "finally" action;

    alternative: Alternative<'input>
        -> marks:marks? items:element* commands:("->" command ++ ",")? label:("#" NAME)? {
            let is_right = marks.is_some_and(|all| all.contains(&("assoc", Some("right"))));
            let items = items.into_iter().filter(|it| *it != Term::EMPTY).collect();
            Alternative { items, is_right, commands: commands.unwrap_or_default(), label }
        };
    command: Setting<'input>
        -> name:(NAME | "mode") argument:("(" (NAME | NUMBER) ")")? { (name, argument.unwrap_or("")) };
    marks: Vec<(&'input str, Option<&'input str>)> -> "<" all:(NAME ("=" value)?) ++ "," ">" { all };
    idle_marks -> all:marks { state.misplaced.extend(all.contains(&("assoc", Some("right"))).then_some(span)) };

    element: Term
        -> label:(NAME ("=" | "+="))? atom:atom sign:sign? {
            let term = sign.into_iter().fold(atom, |atom, (sign, is_lazy)| atom.repeat(sign, is_lazy));
            label.into_iter().fold(term, |term, label| Term::Labelled(label.to_owned(), term.into()))
        }
        |  CODE predicate:"?"? marks? {
            if predicate.is_some() { &mut state.predicates } else { &mut state.actions }.push(span);
            Term::EMPTY
        };
    sign: (char, bool)
        -> sign:("?" | "*" | "+") lazy:"?"? { (sign.chars().next().unwrap_or('?'), lazy.is_some()) };
    atom: Term
        -> name:NAME idle_marks? { if name == "EOF" { Term::End } else { Term::Name(name.to_owned()) } }
        |  text:LITERAL idle_marks? { literal(text) }
        |  first:LITERAL ".." last:LITERAL { range(first, last) }
        |  text:SET { set_of(text, Term::range) }
        |  "." marks? { Term::Any }
        |  "~" inner:atom { Term::Not(inner.into()) }
        |  "(" (options? named_action* ":")? all:alternative ++ "|" ")" {
            let mut all = Vec::from_iter(all.into_iter().map(|it| Term::sequence(it.items)));
            if all.len() == 1 { all.remove(0) } else { Term::Choice(all) }
        };
}

/// What stands between the quotes or brackets of `text`. A property has its own text and no code,
/// and a `-` that is not escaped has neither.
fn units(text: &str) -> Vec<(Option<u32>, &str)> {
    let (mut units, mut rest) = (Vec::new(), &text[1..text.len() - 1]);
    while let Some(first) = rest.chars().next() {
        let escaped = rest.strip_prefix('\\').and_then(|it| it.chars().next());
        let braces = rest.get(2..).filter(|it| it.starts_with('{')).and_then(|_| rest.find('}'));
        let hex = |digits: Option<&str>| u32::from_str_radix(digits?, 16).ok();
        let (code, len) = match (escaped, braces) {
            (Some('p' | 'P'), Some(end)) => (None, end + 1),
            (Some('u' | 'x'), Some(end)) => (hex(rest.get(3..end)).or(Some(0xFFFD)), end + 1),
            (Some('u'), None) if hex(rest.get(2..6)).is_some() => (hex(rest.get(2..6)), 6),
            (Some(c), _) => {
                let control = "btnfr".find(c).map(|place| [8, 9, 10, 12, 13][place]);
                (control.or(Some(c.into())), 1 + c.len_utf8())
            }
            (None, _) => (Some(first.into()), first.len_utf8()),
        };
        units.push((code, &rest[..len]));
        rest = &rest[len..];
    }
    units
}

fn literal(text: &str) -> Term {
    let mut halves = Vec::new();
    for code in units(text).into_iter().filter_map(|unit| unit.0) {
        match char::from_u32(code) {
            Some(c) => halves.extend(c.encode_utf16(&mut [0; 2]).iter()),
            None => halves.push(code as u16),
        }
    }
    String::from_utf16(&halves).map_or(Term::NEVER, Term::Text)
}

fn range(first: &str, last: &str) -> Term {
    let code = |text| units(text).first().and_then(|unit| unit.0).unwrap_or(0);
    Term::range(code(first), code(last))
}

/// The set in brackets that `text` is, as ANTLR or a [`Term::Set`] writes it. `range` makes each part.
pub fn set_of(text: &str, range: fn(u32, u32) -> Term) -> Term {
    let (units, mut body) = (units(text), String::new());
    let mut rest = &units[..];
    loop {
        let (part, len) = match *rest {
            [(Some(first), _), (_, "-"), (Some(last), _), ..] => (range(first, last), 3),
            [(Some(only), _), ..] => (range(only, only), 1),
            [(None, property), ..] => (Term::Set(property.to_owned()), 1),
            [] => return if body.is_empty() { Term::NEVER } else { Term::Set(body) },
        };
        body.extend(pattern::set(&part));
        rest = &rest[len..];
    }
}
