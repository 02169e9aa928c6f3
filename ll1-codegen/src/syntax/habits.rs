//! Notation from other tools, and how to write the same here.

use super::reader::Reader;
use super::{Name, rust};
use crate::diagnostic::{Code, Diagnostic};
use crate::input::Loc;

fn habit(loc: Loc, message: &str, help: impl Into<String>) -> Box<Diagnostic> {
    Diagnostic::new(Code::ForeignNotation, loc, message).help(help).into()
}

/// `{ x }` as the repetition of Wirth's EBNF.
pub(crate) fn braces(text: &str, loc: Loc) -> Box<Diagnostic> {
    let inner = text[loc.start + 1..loc.end - 1].trim();
    let help = format!("for zero or more, write `{}*`", operand(inner));
    habit(loc, "braces hold an action here, and do not repeat", help)
}

/// Whether the inside of braces can only be symbols, as in `{ "," item }`: no Rust has a string
/// next to a name or to another string.
pub(super) fn is_symbols(code: &str) -> bool {
    let tokens: Vec<&str> = rust::code_tokens(code).map(|(_, token)| token).take(2).collect();
    let is_literal = |token: &str| {
        token.len() > 2 && token.starts_with(['"', '\'']) && token.ends_with(['"', '\''])
    };
    let is_name =
        |token: &str| syn::parse_str::<syn::Ident>(token).is_ok() && !["b", "c"].contains(&token);
    match tokens[..] {
        [a, b] if is_literal(a) => is_literal(b) || is_name(b),
        [a, b] => is_literal(b) && is_name(a),
        _ => false,
    }
}

fn operand(symbols: &str) -> String {
    if symbols.contains([' ', '|']) { format!("({symbols})") } else { symbols.to_owned() }
}

impl Reader<'_> {
    /// The error for a word that cannot stand in an alternative.
    pub(super) fn stray(&self) -> Box<Diagnostic> {
        let (rest, here) = (self.rest(), self.here());
        let side_by_side = "put the symbols side by side: `a b`";
        match rest.as_bytes() {
            [b'=', b'>', ..] => habit(
                Loc::new(self.at, self.at + 2),
                "an action does not follow `=>` here, as it does in LALRPOP",
                "put it in braces: `a:term \"+\" b:term { a + b }`",
            ),
            [b'<', ..] if rest.lines().next().is_some_and(|line| line.contains('>')) => habit(
                here,
                "a binding has no angle brackets here, as it has in LALRPOP",
                "write `name:symbol`",
            ),
            [b'[', ..] => match rust::find_outside(&rest[1..], |rest| rest.starts_with(']')) {
                Some(len) => habit(
                    Loc::new(self.at, self.at + len + 2),
                    "square brackets do not make something optional here",
                    format!("write `{}?`", operand(rest[1..=len].trim())),
                ),
                None => self.expected("a symbol"),
            },
            [b'~', ..] => {
                habit(here, "a sequence has no `~` here, as it has in pest", side_by_side)
            }
            [b',', ..] => habit(
                here,
                "a sequence has no `,` here, as it has in ISO EBNF",
                format!("{side_by_side}; for a comma in the input, write `\",\"`"),
            ),
            [b'/', next, ..] if *next != b'*' => habit(
                here,
                "a choice is not written `/` here, as it is in a PEG",
                "write `a | b`; for a slash in the input, write `\"/\"`",
            ),
            [b'.', b'.', ..] => habit(
                Loc::new(self.at, self.at + 2),
                "a rule has no ranges of characters here",
                "declare a token: `token DIGIT = r\"[0-9]\";`",
            ),
            [first, ..] if first.is_ascii_punctuation() && !b"/;)".contains(first) => {
                let help = format!(
                    "this grammar is in EBNF notation, as a rule has a type or a quoted terminal, \
                     so every terminal needs quotes: `\"{}\"`",
                    char::from(*first).escape_default()
                );
                self.expected("a symbol").help(help).into()
            }
            _ => self.expected("a symbol"),
        }
    }

    /// The error for a rule that does not start with a head, and its name if it has one.
    pub(super) fn bad_head(&mut self) -> (Option<Name>, Box<Diagnostic>) {
        if self.sees("%") {
            let help = "declare tokens with `token NUM = r\"[0-9]+\";` and operators with \
                        `precedence { left \"+\"; }`; the first rule is the start rule";
            return (
                None,
                habit(self.here(), "there are no `%` directives here, as in yacc", help),
            );
        }
        let Some(name) = self.name() else {
            return (None, self.expected("a rule or a declaration"));
        };
        let (line, arrow) = (self.rest().split(';').next().unwrap_or(""), self.here());
        let write = format!("write `{} -> a b | c;`", name.text);
        let error = match line.as_bytes() {
            [b':', ..] if line.contains("->") => {
                let loc = Loc::new(self.at + 1, self.at + line.find("->").unwrap_or(1));
                Diagnostic::new(Code::Syntax, loc, "expected a Rust type between `:` and `->`")
                    .into()
            }
            [b':', next, ..] if *next != b'=' && line.contains(" = ") => habit(
                arrow,
                "a rule's body does not follow `=` here, as it does in LALRPOP",
                format!("write `{}: Type -> a:x b:y {{ action }} | z;`", name.text),
            ),
            [b':', ..] => habit(arrow, "a rule has an arrow here, where yacc has `:`", write),
            [b'=', ..] => {
                habit(arrow, "a rule has an arrow here, where pest and EBNF have `=`", write)
            }
            [b'<', b'-', ..] => habit(arrow, "a rule has `->` here, where a PEG has `<-`", write),
            _ => self.expected(&format!("`->` after `{}`", name.text)),
        };
        (Some(name), error)
    }

    /// Moves past the rest of a rule that has a mistake in it.
    pub(super) fn skip_rule(&mut self) {
        while !self.is_done() && self.eat(";").is_none() {
            let braces = self.rest().strip_prefix('{');
            let close = braces.and_then(|inner| rust::find_outside(inner, |r| r.starts_with('}')));
            let len = match close {
                Some(close) => close + 2,
                None if self.sees("{") || self.sees("/*") => self.rest().len(),
                None => self.here().len(),
            };
            self.advance(len);
            let mut ahead = *self;
            let is_foreign = ahead.name().is_some() && ahead.sees("=") && !ahead.sees("=>");
            if self.starts_line && (self.sees_item() || is_foreign) {
                return;
            }
        }
    }
}
